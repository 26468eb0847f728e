"""What symmetry means for activity: quotients, modes and the rate model."""

from .drift import Synchrony, synchrony
from .quotient import Fibres, fibres, mode_basis, quotient_network
from .rates import RateModel

__all__ = [
    "Fibres",
    "RateModel",
    "Synchrony",
    "fibres",
    "mode_basis",
    "quotient_network",
    "synchrony",
]
