"""Inside the sectors: circulant filters, quotients and the rate model."""

from .circulant import Circulant
from .dynamics import RateModel, Synchrony, synchrony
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
