"""The automorphism group of a network."""

import numpy as np

from .._base.arrays import IntArray, joined, relabel
from ..groups import Group, IndexedGroup, as_group
from ..groups.shape import POINT
from ..network import IndexedNetwork, NetworkLike, indexed
from .graph import Graph, encode
from .reduce import Nodes, solve
from .refine import Refiner


def automorphism_group(network: NetworkLike, *, tolerance: float | None = None) -> Group:
    """Return the group of all permutations that preserve every colour, layer and weight.

    Parameters
    ----------
    network
        A :class:`Network` or a networkx graph.
    tolerance
        Weights of one layer count as equal when they differ by at most this share of their size.
        The default is 1e-9, or 0 for a layer of whole numbers.

    Examples
    --------
    >>> import groupnet as gn, networkx as nx
    >>> gn.automorphism_group(nx.petersen_graph())
    <Group: S5, order 120, moving 10 nodes>

    See Also
    --------
    analyze : Approximate symmetries.
    """
    return as_group(exact_group(indexed(network), tolerance))


def exact_group(network: IndexedNetwork, tolerance: float | None = None) -> IndexedGroup:
    graph, colour = encode(network, tolerance)
    cell = Refiner(graph)(colour)
    movable = np.flatnonzero(np.bincount(cell)[cell] > 1)
    if not len(movable):
        return IndexedGroup(network.nodes)
    nodes = Nodes(cell[movable], np.zeros(len(movable), np.int64), np.full(len(movable), POINT))
    solved = solve(graph.induced(movable), nodes)
    return IndexedGroup.of_shape(network.nodes, solved.shape[0], movable[solved.rank.argsort()])


def equitable_labels(network: IndexedNetwork, tolerance: float | None, inputs: bool) -> IntArray:
    """Label the coarsest partition in which a cell's nodes have like links to every cell.

    With ``inputs``, only the links that a node receives are compared.
    """
    if not inputs:
        graph, colour = encode(network, tolerance)
        return Refiner(graph)(colour)
    layers = [x.with_weights(x.weight_classes(tolerance).astype(float)) for x in network.layers]
    source, target, kind = zip(*(x.entries() for x in layers), strict=True)
    layer = np.repeat(np.arange(len(kind)), list(map(len, kind)))
    label = relabel(layer, joined(list(kind)).astype(np.int64))
    graph = Graph(len(network), joined(list(source)), joined(list(target)), label, label)
    return Refiner(graph, inputs=True)(network.colour)
