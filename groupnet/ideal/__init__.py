"""How far a network is from a symmetry: ε, the symmetrizer, and real against ideal."""

from .comparison import Comparison, compare
from .measure import Epsilon, epsilon, mean_epsilon
from .symmetrizer import symmetrize

__all__ = ["Comparison", "Epsilon", "compare", "epsilon", "mean_epsilon", "symmetrize"]
