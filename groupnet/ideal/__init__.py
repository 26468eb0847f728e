"""How far a network is from a symmetry: ε, the symmetrizer, and real against ideal."""

from .alike import is_arc_transitive, is_edge_transitive, is_vertex_transitive, link_orbits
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
    "is_arc_transitive",
    "is_edge_transitive",
    "is_vertex_transitive",
    "link_orbits",
    "mean_epsilon",
    "symmetrize",
]
