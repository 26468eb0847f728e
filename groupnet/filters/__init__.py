"""Inside the sectors: circulant filters, quotients and the rate model."""

from .circulant import Circulant
from .drift import Synchrony, synchrony
from .dynamics import RateModel
from .finding import Filter, circulants
from .quotient import Fibres, fibres, mode_basis, quotient_network

__all__ = [
    "Circulant",
    "Fibres",
    "Filter",
    "RateModel",
    "Synchrony",
    "circulants",
    "fibres",
    "mode_basis",
    "quotient_network",
    "synchrony",
]
