"""How far a network is from a symmetry: ε, the symmetrizer, and real against ideal."""

from .comparison import Comparison, compare, differences
from .measure import Epsilon, epsilon, mean_epsilon
from .symmetrizer import ideal_of, symmetrize

__all__ = [
    "Comparison",
    "Epsilon",
    "compare",
    "differences",
    "epsilon",
    "ideal_of",
    "mean_epsilon",
    "symmetrize",
]
