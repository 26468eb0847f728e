"""The automorphism group of a network, and its coarsest equitable partition."""

from __future__ import annotations

import numpy as np

from .._base.arrays import IntArray, joined, relabel
from ..groups import Group, IndexedGroup, as_group
from ..network import IndexedNetwork, NetworkLike, indexed
from .graph import Graph, encode
from .reduce import movable_nodes, solve_movable
from .refine import Refiner


def automorphism_group(network: NetworkLike, *, tolerance: float | None = None) -> Group:
    r"""Find all exact symmetries of a network.

    A symmetry, or *automorphism*, is a permutation of the nodes that leaves the network as it was.
    It sends each link to a link with the same layer, direction and weight, and each node to a node
    of the same colour. In terms of each layer's adjacency matrix :math:`A`, a symmetry :math:`g`
    has

    .. math:: A_{g(i)\,g(j)} = A_{ij} \quad \text{for all nodes } i \text{ and } j .

    All symmetries together form the *automorphism group*. :doc:`/explanation/automorphisms`
    explains it with pictures.

    Parameters
    ----------
    network : NetworkLike
        A :class:`Network`, or anything that :func:`load` opens.
    tolerance : float, optional
        Two weights of one layer count as equal if they differ by at most this fraction of the
        larger one. The default is 1e-9, which absorbs rounding errors, or 0 for a layer of whole
        numbers.

    Returns
    -------
    Group
        The automorphism group. It is trivial, of order 1, if the network has no symmetry but the
        identity.

    See Also
    --------
    groupnet.analyze : Find approximate symmetries, which measured networks are more likely to have.
    groupnet.analyze_exact : The same group, with a summary and tables to save or report.
    groupnet.isomorphism : Test whether two networks are the same but for their names.

    Examples
    --------
    A square has eight symmetries: four turns and four flips.

    >>> import groupnet as gn
    >>> sides = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")]
    >>> square = gn.Network(sides)
    >>> gn.automorphism_group(square)
    <Group: D4, order 8, moving 4 nodes>

    If its links lead one way round, only the turns remain.

    >>> gn.automorphism_group(gn.Network(sides, directed=True)).name
    'C4'

    A roof leaves only the mirror that exchanges left and right.

    >>> house = gn.Network([*sides, ("a", "top"), ("b", "top")])
    >>> list(gn.automorphism_group(house))
    [Permutation('()'), Permutation('(a b)(c d)')]

    The drawing gives one colour to the nodes, and to the links, that a symmetry exchanges.

    >>> ax = gn.plot.orbits(house)
    """
    return as_group(exact_group(indexed(network), tolerance))


def exact_group(network: IndexedNetwork, tolerance: float | None = None) -> IndexedGroup:
    """Return the automorphism group of a network's integer view."""
    graph, colour = encode(network, tolerance)
    cell = Refiner(graph).refine(colour)
    movable = movable_nodes(cell)
    if not len(movable):
        return IndexedGroup(network.nodes)
    solved = solve_movable(graph, cell, movable)
    nodes_by_rank = movable[solved.rank.argsort()]
    return IndexedGroup.of_shape(network.nodes, solved.shape[0], nodes_by_rank)


def equitable_labels(network: IndexedNetwork, tolerance: float | None, inputs: bool) -> IntArray:
    """Return each node's cell in the coarsest equitable partition.

    The nodes of one cell have the same number of links, of each layer, weight and direction, to
    every cell. With ``inputs``, only the links that a node receives are compared.
    """
    if inputs:
        graph = _arcs(network, tolerance)
        return Refiner(graph, inputs_only=True).refine(network.colour)
    graph, colour = encode(network, tolerance)
    return Refiner(graph).refine(colour)


def _arcs(network: IndexedNetwork, tolerance: float | None) -> Graph:
    """Return every entry of the adjacency matrices as an arc, labelled by its layer and weight.

    Self-loops and parallel arcs stay, so this graph serves only for refinement by inputs.
    """
    sources = []
    targets = []
    layer_numbers = []
    weight_classes = []
    for number, layer in enumerate(network.layers):
        classed = layer.with_weights(layer.weight_classes(tolerance).astype(float))
        source, target, weight_class = classed.entries()
        sources.append(source)
        targets.append(target)
        layer_numbers.append(np.full(len(source), number))
        weight_classes.append(weight_class.astype(np.int64))
    label = relabel(joined(layer_numbers), joined(weight_classes))
    return Graph(len(network), joined(sources), joined(targets), label, label)
