"""Approximate symmetries: ε, the symmetrizer, and the searches."""

from .enumeration import count_pseudosymmetries, pseudosymmetries
from .ideal import Comparison, compare, symmetrize
from .measure import Epsilon, epsilon, mean_epsilon
from .mirror import Mirror, find_mirror
from .search import RepairCurve, repair_curve

__all__ = [
    "Comparison",
    "Epsilon",
    "Mirror",
    "RepairCurve",
    "compare",
    "count_pseudosymmetries",
    "epsilon",
    "find_mirror",
    "mean_epsilon",
    "pseudosymmetries",
    "repair_curve",
    "symmetrize",
]
