"""Independent answers: brute force, dense matrices and BLISS."""

import itertools
import math

import igraph
import numpy as np


def dense(net):
    return np.array([net.to_numpy(layer) for layer in net.layers])


def as_array(net, permutation):
    index = {node: i for i, node in enumerate(net.nodes)}
    return np.array([index[permutation(node)] for node in net.nodes], dtype=int)


def dense_epsilon(matrices, image):
    moved = matrices[:, image][:, :, image]
    return np.abs(matrices - moved).sum() / (2 * np.abs(matrices).sum() or 1)


def colour_preserving(net):
    colours = [net.colours.get(node) for node in net.nodes]
    for image in itertools.permutations(range(len(net))):
        if [colours[i] for i in image] == colours:
            yield np.array(image, dtype=int)


def brute_automorphisms(net):
    matrices = dense(net)
    return {tuple(p) for p in colour_preserving(net) if dense_epsilon(matrices, p) == 0}


def subdivided(net):
    """A vertex-coloured digraph with the same group: each matrix entry becomes a vertex."""
    kinds = {}
    colour = [kinds.setdefault(("node", net.colours.get(n)), len(kinds)) for n in net.nodes]
    arcs = []
    for layer in net.layers:
        matrix = net.to_scipy(layer).tocoo()
        for i, j, weight in zip(matrix.row, matrix.col, matrix.data, strict=True):
            arcs += [(i, len(colour)), (len(colour), j)]
            colour.append(kinds.setdefault((layer, weight), len(kinds)))
    return igraph.Graph(len(colour), arcs, directed=True), colour


def bliss(net):
    """The order, and the orbits of two or more nodes."""
    graph, colour = subdivided(net)
    moves = [
        (i, j)
        for image in graph.automorphism_group(color=colour)
        for i, j in enumerate(image[: len(net)])
    ]
    parts = igraph.Graph(len(net), moves).connected_components()
    orbits = {frozenset(net.nodes[i] for i in part) for part in parts if len(part) > 1}
    return graph.count_automorphisms(color=colour), orbits


def closure(generators, degree):
    """All elements, as tuples."""
    found = [tuple(range(degree))]
    seen = set(found)
    for element in found:
        for generator in generators:
            if (product := tuple(generator[i] for i in element)) not in seen:
                seen.add(product)
                found.append(product)
    return seen


def brute_sectors(elements):
    """The least sets of moved points on which the group splits off a direct factor."""
    moved = sorted({i for element in elements for i, j in enumerate(element) if i != j})

    def splits(part):
        rest = [i for i in moved if i not in part]
        invariant = all(element[i] in part for element in elements for i in part)
        shares = ({tuple(e[i] for i in side) for e in elements} for side in (part, rest))
        return invariant and math.prod(map(len, shares)) == len(elements)

    subsets = (p for k in range(2, len(moved) + 1) for p in itertools.combinations(moved, k))
    good = [frozenset(part) for part in subsets if splits(part)]
    return {part for part in good if not any(other < part for other in good)}


def sets(parts):
    return {frozenset(part) for part in parts}
