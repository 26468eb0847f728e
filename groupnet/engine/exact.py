"""Pairings that keep every link, from the exact solver. No heuristic can be trusted to find one."""

from collections.abc import Iterator, Sequence

import numpy as np

from .._base.arrays import IntArray, relabel
from .._base.errors import TooLargeError
from ..exact import exact_group
from ..groups.elements import wide_involution
from ..network import IndexedNetwork, Layer
from ..network.rules import UNKNOWN, Rules, permitted

_ROUNDING = 1e-12  # of weights that were brought to one scale


def _involution(layers: Sequence[Layer], colour: IntArray, side: IntArray) -> IntArray:
    """Each side gets a further node that is linked to all of it, so that sides move as wholes."""
    size, sided = len(colour), np.flatnonzero(side)
    sides = Layer("", False, sided, size + (side[sided] > 0), np.ones(len(sided)))
    colours = dict(enumerate([*colour.tolist(), "side", "side"]))
    network = IndexedNetwork(tuple(colours), (*layers, sides), {"colour": colours})
    partner = np.arange(size + 2)
    try:
        group = exact_group(network, _ROUNDING)
    except TooLargeError:
        return partner[:size]
    partner[group.items] = group.items[wide_involution(group.shape)]
    return partner[:size]


def exact_pairings(layers: Sequence[Layer], rules: Rules) -> Iterator[IntArray]:
    """Yield exact pairings within the rules, each of which moves as many nodes as was found.

    A node whose colour or side is not known may pair with any, which the solver cannot be told. So
    it is asked once with each of these taken strictly, and once without.
    """
    nodes, free = np.arange(len(rules.side)), rules.known == UNKNOWN
    seeds = np.where(free, 0, 1 + np.minimum(nodes, rules.known))
    blank = np.zeros_like(nodes)
    partly = [(x == unknown)[free] for x, unknown in ((rules.colour, UNKNOWN), (rules.side, 0))]
    colours, sides = (
        [x, blank][: 1 + (unknown.any() and not unknown.all())]
        for x, unknown in zip(((rules.colour + 1) * free, rules.side * free), partly, strict=True)
    )
    for colour in colours:
        for side in sides:
            partner = _involution(layers, relabel(colour, seeds), side)
            legal = np.where(free, permitted(rules, nodes, partner), partner == rules.known)
            if (partner != nodes).any() and (legal | (free & (partner == nodes))).all():
                yield partner
