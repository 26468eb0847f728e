"""Figures of networks, groups and results, drawn with Matplotlib.

Start with :func:`circuit`, which draws a network so that its symmetry shows. Most figures take a
result of :func:`~groupnet.analyze`, :func:`~groupnet.analyze_exact` or
:func:`~groupnet.find_mirror`. They also take a network, which is drawn with its exact symmetries
unless you give a ``group``. :func:`sides` and :func:`side_matrix` also take the result of
:func:`~groupnet.match`. A sector has the same colour in every figure of one group.

Each function draws on the axes ``ax``, or on a new figure, and returns the axes. With ``path`` it
also saves the figure as SVG, PDF or PNG.

A figure that places nodes freely takes ``pos``. That maps each node to (x, y) in any units, as in
networkx. Or it is ``"xy"``, for the x and y of the node table. :func:`layout_of` returns the
default positions.
"""

from .drawing.actions import orbits, permutation
from .drawing.algebra import cayley_graph, normal_lattice, subgroup_lattice
from .drawing.anatomical import anatomy
from .drawing.blocks import blocks
from .drawing.cayley_table import cayley_table
from .drawing.charts import filter_response, repair_curve, synchrony
from .drawing.circuits import circuit, partitions, real_and_ideal
from .drawing.matrices import matrix
from .drawing.positions import layout_of
from .drawing.quotients import quotient
from .drawing.rings import ring
from .drawing.sectors import sector
from .drawing.sides import side_matrix, sides
from .questions.cohort.figures import study
from .questions.fibres.figures import fibre_repair
from .questions.symmetry.figures import null_distribution

__all__ = [
    "anatomy",
    "blocks",
    "cayley_graph",
    "cayley_table",
    "circuit",
    "fibre_repair",
    "filter_response",
    "layout_of",
    "matrix",
    "normal_lattice",
    "null_distribution",
    "orbits",
    "partitions",
    "permutation",
    "quotient",
    "real_and_ideal",
    "repair_curve",
    "ring",
    "sector",
    "side_matrix",
    "sides",
    "study",
    "subgroup_lattice",
    "synchrony",
]
