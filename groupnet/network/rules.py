"""Which nodes a search may pair."""

from typing import NamedTuple

import numpy as np

from .._base.arrays import BoolArray, IntArray
from .._base.compiled import inner

UNKNOWN = -1  # a colour, or a partner


class Rules(NamedTuple):
    """Partners share a colour and differ in side, as far as those are known."""

    colour: IntArray
    side: IntArray  # 1, -1, or 0 where it is not known
    known: IntArray  # the partner; a node that must stay unpaired is its own


def by_colour(colour: IntArray) -> Rules:
    return Rules(colour, np.zeros_like(colour), np.full_like(colour, UNKNOWN))


@inner
def allowed(rules: Rules, v: int, u: int) -> bool:
    """Say whether the solver may pair two nodes."""
    alike = rules.colour[v] == rules.colour[u] or min(rules.colour[v], rules.colour[u]) == UNKNOWN
    free = rules.known[v] == UNKNOWN and rules.known[u] == UNKNOWN
    return alike and free and v != u and rules.side[v] * rules.side[u] <= 0


def permitted(rules: Rules, v: IntArray, u: IntArray) -> BoolArray:
    """Do as `allowed` does, for arrays that broadcast together."""
    first, second = rules.colour[v], rules.colour[u]
    alike = (first == second) | (first == UNKNOWN) | (second == UNKNOWN)
    free = (rules.known[v] == UNKNOWN) & (rules.known[u] == UNKNOWN)
    return alike & free & (v != u) & (rules.side[v] * rules.side[u] <= 0)
