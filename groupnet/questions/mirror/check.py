"""A mirror held against the pairs that the node names or node data give, which no search uses."""

from typing import NamedTuple

from ..._base.arrays import Node
from ...network import indexed
from ...network.sides import are_left_and_right, stated_pairs
from .record import MirrorRecord

Pair = tuple[Node, Node]


class PairCheck(NamedTuple):
    """How a mirror's pairs compare with the stated ones. Known pairs count nowhere."""

    source: str  # of the stated pairs, as "the node names"
    noun: str  # for one of them
    agreeing: list[Pair]  # pairs of the mirror that are stated too
    contradicting: list[Pair]  # pairs of the mirror with a node whose stated partner is another
    unchecked: list[Pair]  # pairs of the mirror whose nodes have no stated partners
    missed: list[Pair]  # stated pairs that the mirror lacks

    @property
    def stated_count(self) -> int:
        return len(self.agreeing) + len(self.missed)


def pair_check(mirror: MirrorRecord) -> PairCheck | None:
    """Compare a mirror with the stated pairs. Return None if there are none to compare."""
    network = indexed(mirror.network)
    stated = stated_pairs(network)
    known = {name for pair in mirror.settings.get("known") or () for name in pair}
    expected = [pair for pair in stated.pairs if known.isdisjoint(map(str, pair))]
    if not expected:
        return None
    found = set(map(frozenset, mirror.pairs))
    missed = [pair for pair in expected if frozenset(pair) not in found]
    noun = "left/right pair" if are_left_and_right(network, expected) else "pair"
    check = PairCheck(stated.source, noun, [], [], [], missed)

    partner_of = dict(stated.pairs) | {second: first for first, second in stated.pairs}
    for first, second in mirror.pairs:
        if str(first) in known:
            continue
        if partner_of.get(first) == second:
            check.agreeing.append((first, second))
        elif first in partner_of or second in partner_of:
            check.contradicting.append((first, second))
        else:
            check.unchecked.append((first, second))
    return check


def is_left_and_right(mirror: MirrorRecord) -> bool:
    """Say whether names, node data or the given sides show that the mirror is left and right."""
    # Only sides that the user gave are called left and right. The others are A and B.
    return are_left_and_right(indexed(mirror.network), mirror.pairs, mirror.sides)
