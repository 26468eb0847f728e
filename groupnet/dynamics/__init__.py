"""What symmetry means for activity: quotients, modes and the rate model."""

from .drift import Synchrony, synchrony
from .irreducible import IrreducibleBlocks, irreducible_blocks
from .quotient import Fibres, fibres, mode_basis, quotient_network
from .rates import RateModel

__all__ = [
    "Fibres",
    "IrreducibleBlocks",
    "RateModel",
    "Synchrony",
    "fibres",
    "irreducible_blocks",
    "mode_basis",
    "quotient_network",
    "synchrony",
]
