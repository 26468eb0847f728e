"""The exact group as a result. It stands apart from `api`, so that it starts quickly."""

from __future__ import annotations

from ..._base.version import VERSION
from ...exact import engine, exact_group
from ...groups import as_group
from ...network import NetworkLike, as_network, indexed
from ..documents import write_size
from .result import ExactAnalysis


def analyze_exact(network: NetworkLike, *, tolerance: float | None = None) -> ExactAnalysis:
    """Find a network's exact symmetries, and factorize them into sectors and blocks.

    An exact symmetry, or automorphism, is a permutation of the nodes that leaves every link as it
    was. :func:`automorphism_group` returns the group of them. This function returns that group as a
    result, which can be printed, saved and written up as a report.

    Parameters
    ----------
    network : NetworkLike
        The network, or anything that :func:`~groupnet.load` opens.
    tolerance : float, optional
        Two weights of one layer count as equal if they differ by at most this share of their size.
        The default is 1e-9, or 0 for a layer of whole numbers.

    Returns
    -------
    ExactAnalysis
        The group, and its sectors with their blocks.

    See Also
    --------
    groupnet.automorphism_group : Return the group alone.
    groupnet.analyze : Allow symmetries that hold only nearly.

    Examples
    --------
    A path of four nodes can be turned end to end. That moves all nodes at once, so there is one
    sector.

    >>> import groupnet as gn
    >>> import networkx as nx
    >>> result = gn.analyze_exact(nx.path_graph(4))
    >>> result.sectors
    [<Sector: C2 on 0 1 2 3>]

    The two halves of the path are its blocks: each moves as a whole.

    >>> result.sectors[0].blocks
    [(0, 1), (2, 3)]
    """
    view = indexed(network)
    group = exact_group(view, tolerance)
    settings = {"version": VERSION, "engine": engine().name, "tolerance": tolerance}
    return ExactAnalysis(as_group(group), write_size(as_network(view)), settings, as_network(view))
