"""The one module that calls pynauty.

pynauty is given only undirected graphs without loops, on plain integers, one call at a time: its
directed mode can take factorial time, it mistakes loops, and it is not thread-safe. Labels are
written in binary across copies of the nodes, so the size grows with the logarithm of their number
(McKay and Piperno, nauty User's Guide). Its floating-point order serves only as a check.
"""

import math
import threading

import numpy as np

from .._base.arrays import IntArray, classes, relabel
from ..groups import action, backend
from .graph import Graph

_lock = threading.Lock()


def _codes(graph: Graph) -> tuple[IntArray, int, int]:
    """Return a code for each ordered pair, the bits that it needs, and the sides of a node."""
    code = relabel(graph.both_ways()[2]) + 1
    return code, int(code.max(initial=1)).bit_length(), 1 + (graph.forward != graph.backward).any()


def encoded_size(graph: Graph) -> int:
    _, bits, sides = _codes(graph)
    return graph.size * int(bits if sides == 1 else 1 + 2 * bits)


def _encoded(graph: Graph, colour: IntArray) -> object:
    """Build copies of the nodes, each tied to the first copy, with one bit's links in each.

    Where a pair looks different from its two ends, each bit has an outgoing and an incoming copy,
    and the first copy has no links of its own.
    """
    import pynauty

    source, target, _ = graph.both_ways()
    code, bits, sides = _codes(graph)
    size, total = graph.size, encoded_size(graph)
    adjacent = {v: list(range(v + size, total, size)) for v in range(size)}
    for bit in range(bits):
        out, into = (bit, bit) if sides == 1 else (2 * bit + 1, 2 * bit + 2)
        chosen = (code >> bit) & 1 == 1
        ends = (source[chosen] + out * size).tolist(), (target[chosen] + into * size).tolist()
        for a, b in zip(*ends, strict=True):
            adjacent.setdefault(a, []).append(b)
    cells = [set(cell.tolist()) for cell in classes(colour)]
    cells += [set(range(first, first + size)) for first in range(size, total, size)]
    return pynauty.Graph(total, adjacency_dict=adjacent, vertex_coloring=cells)


def automorphisms(graph: Graph, colour: IntArray) -> tuple[IntArray, int]:
    """Return generators and the exact order."""
    import pynauty

    encoded = _encoded(graph, colour)
    with _lock:
        rows, mantissa, exponent, _, _ = pynauty.autgrp(encoded)
    generators = np.array([row[: graph.size] for row in rows], np.int64).reshape(-1, graph.size)
    order = action.chain_order(generators)
    if abs(math.log10(order) - math.log10(mantissa) - exponent) > 1e-9:
        order = backend.order(generators)
    return generators, order


def canonical_order(graph: Graph, colour: IntArray) -> IntArray:
    """List the nodes in an order that depends only on the coloured graph's isomorphism class."""
    import pynauty

    encoded = _encoded(graph, colour)
    with _lock:
        listed = np.array(pynauty.canon_label(encoded))
    return listed[listed < graph.size]
