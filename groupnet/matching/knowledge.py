"""What the user knows, checked and turned into rules: colours, sides and known pairs."""

from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from .._base.arrays import IntArray, Node
from .._base.errors import InputError, listing, notify
from ..network import IndexedNetwork, Labels
from ..network.rules import UNKNOWN, Rules

_LEFT, _RIGHT = ("l", "left", "lh"), ("r", "right", "rh")
_MIDLINE = ("m", "mid", "middle", "midline", "medial", "c", "center", "centre", "central")
_NOT_KNOWN = ("", "?", "na", "n/a", "nan", "<na>", "none", "unknown")


class Sides(NamedTuple):
    side: IntArray  # 1, -1 or 0
    midline: IntArray  # the nodes that were said to lie on it
    given: dict[Node, Hashable]
    names: dict[int, Hashable]  # of the sides 1 and -1; a side that is called left is 1


def _word(label: object) -> str:
    return str(label).strip().lower()


def _opposite(label: Hashable) -> Hashable:
    others = dict(zip(_LEFT + _RIGHT, _RIGHT + _LEFT, strict=True)) | {"a": "b"}
    other, text = others.get(_word(label), "a"), str(label)
    return other if text.islower() else other.upper() if text.isupper() else other.capitalize()


def sides_of(network: IndexedNetwork, labels: Labels | None) -> Sides:
    """Read any two labels as the sides. Words for the midline and for "unknown" are understood."""
    if labels is not None and not hasattr(labels, "items"):
        raise InputError("sides must map nodes to sides, such as {'AVAL': 'L', 'AVAR': 'R'}")
    side, midline, given = np.zeros(len(network), np.int64), [], {}
    first: dict[str, Hashable] = {}
    spellings = dict.fromkeys(_LEFT, "l") | dict.fromkeys(_RIGHT, "r")
    listed = () if labels is None else labels.items()
    for v, label in sorted({network.position(n, "the sides"): x for n, x in listed}.items()):
        if (word := _word(label)) in _NOT_KNOWN:
            continue
        given[network.nodes[v]] = label
        if word in _MIDLINE:
            midline.append(v)
            continue
        first.setdefault(word := spellings.get(word, word), label)
        side[v] = 1 if word == next(iter(first)) else -1
    if len(first) > 2:
        raise InputError(
            f"the sides have the labels {listing(map(repr, first.values()))}; use two, with "
            "'midline' for a node that has no partner and a blank where the side is not known"
        )
    one, other = [*first.values(), None, None][:2]
    one = "A" if one is None else one
    other = _opposite(one) if other is None else other
    if _word(one) in _RIGHT or _word(other) in _LEFT:
        side, one, other = -side, other, one
    return Sides(side, np.array(midline, np.int64), given, {1: one, -1: other})


def colours_of(*networks: IndexedNetwork) -> IntArray:
    """Number the colours of the nodes of one network after another."""
    numbers: dict[Hashable, int] = {None: UNKNOWN}
    labels = (network.colours.get(node) for network in networks for node in network.nodes)
    return np.array([numbers.setdefault(x, len(numbers)) for x in labels], np.int64)


def note_sided_colours(network: IndexedNetwork) -> None:
    words = set(map(_word, network.colours.values())) - {*_MIDLINE, *_NOT_KNOWN}
    if words & {*_LEFT} and words & {*_RIGHT}:
        notify(
            "the colours name left and right, and partners share a colour, so every pair lies "
            "within one side; give them with --sides (sides=) and drop them with --no-colours"
        )


def listed_pairs(known: Iterable[Sequence[Node]]) -> list[tuple[Node, ...]]:
    pairs = list(known.items() if hasattr(known, "items") else known)
    for pair in pairs:
        if not hasattr(pair, "__len__") or len(pair) != 2:
            raise InputError(f"a known pair has two nodes, not {pair!r}")
    return [tuple(pair) for pair in pairs]


def add_known(rules: Rules, pair: tuple[Node, ...], a: int, b: int) -> None:
    """Make two nodes partners, unless that contradicts something else that was given."""
    for node, own, other in zip(pair, (a, b), (b, a), strict=True):
        if rules.known[own] not in (UNKNOWN, other):
            raise InputError(f"node {node!r} has two known partners")
    if rules.colour[a] != rules.colour[b] and min(rules.colour[[a, b]]) != UNKNOWN:
        raise InputError(f"the known pair {pair!r} has two colours")
    if a != b and rules.side[a] * rules.side[b] > 0:
        raise InputError(f"the known pair {pair!r} lies on one side")
    rules.known[[a, b]] = b, a
