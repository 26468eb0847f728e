"""What node names, such as AVAL and AVAR, and node data say about left and right.

This describes a finding, and never steers a search.
"""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .._base.arrays import Node
from .._base.headings import find
from .columns import Labels
from .view import IndexedNetwork

_RIGHT_FOR_LEFT = {"left": "right", "lh": "rh", "l": "r"}
_LEFT = re.compile(
    r"(?i:(?<![a-z])(?:left|lh|l)(?![a-z]))"  # a word of its own, as in ctx-lh-insula or L_V1
    r"|Left"  # a capitalised word within a name, as in LeftAmygdala
    r"|L$"  # a capital that ends a name, as in AVAL
)
_PARTNER_HEADINGS = "partner", r"homolog\w*", r"contralateral\w*"
# By chance, half of all pairs would join a left node to a right one. So more than half must.
_SHARE_ACROSS = 0.75


class StatedPairs(NamedTuple):
    """The pairs that a network's names or node data give."""

    pairs: list[tuple[Node, Node]]
    source: str  # for use in a sentence, as "the node names"


def named_pairs(nodes: Iterable[Node]) -> list[tuple[Node, Node]]:
    """List the pairs whose names differ only in saying left or right, with the left one first."""
    node_of_name = {str(node): node for node in nodes}
    pairs = []
    for name, node in node_of_name.items():
        for left in _LEFT.finditer(name):
            right_name = name[: left.start()] + _right_for(left[0]) + name[left.end() :]
            if right_name in node_of_name:
                pairs.append((node, node_of_name[right_name]))
                break
    return pairs


def _right_for(left: str) -> str:
    """Return the word for right that matches a word for left, in the same case."""
    right = _RIGHT_FOR_LEFT[left.lower()]
    if left.isupper():
        return right.upper()
    if left.istitle():
        return right.capitalize()
    return right


def _pairs_in_column(network: IndexedNetwork, column: Labels) -> list[tuple[Node, Node]]:
    """List the pairs of a column that gives each node's partner. Each is listed once."""
    pairs = []
    taken: set[Node] = set()
    for node, value in column.items():
        position = network.find(value)
        if position is None:
            continue
        partner = network.nodes[position]
        if partner != node and taken.isdisjoint((node, partner)):
            pairs.append((node, partner))
            taken.update((node, partner))
    return pairs


def stated_pairs(network: IndexedNetwork) -> StatedPairs:
    """Return the pairs of a column of partners, or those of the names if it says nothing else."""
    by_name = named_pairs(network.nodes)
    headings = list(network.node_data)
    index = find(headings, _PARTNER_HEADINGS)
    if index is not None:
        by_column = _pairs_in_column(network, network.node_data[headings[index]])
        if by_column and set(map(frozenset, by_column)) != set(map(frozenset, by_name)):
            return StatedPairs(by_column, f"the column {headings[index]!r}")
    return StatedPairs(by_name, "the node names")


def stated_hands(network: IndexedNetwork, given: Labels | None = None) -> dict[Node, int]:
    """Return -1 for each node that is said to be left, and 1 for each that is said to be right.

    The ``given`` sides come before the column of sides, and that comes before the names.
    """
    hands = {}
    for left, right in named_pairs(network.nodes):
        hands[left] = -1
        hands[right] = 1
    for labels in (network.column("side"), given or {}):
        for node, label in labels.items():
            word = str(label).strip().lower()
            if word in _RIGHT_FOR_LEFT:
                hands[node] = -1
            elif word in _RIGHT_FOR_LEFT.values():
                hands[node] = 1
    return hands


def are_left_and_right(
    network: IndexedNetwork, pairs: Sequence[Sequence[Node]], given: Labels | None = None
) -> bool:
    """Say whether names or node data show that some pairs exchange left and right.

    Most of the pairs must have sides for both nodes, and most of those must join the two sides.
    """
    hands = stated_hands(network, given)
    sided = [(first, second) for first, second in pairs if first in hands and second in hands]
    across = sum(hands[first] != hands[second] for first, second in sided)
    return 2 * len(sided) > len(pairs) and across >= _SHARE_ACROSS * len(sided)


def orbits_are_left_and_right(network: IndexedNetwork, orbits: Sequence[Sequence[Node]]) -> bool:
    """Say whether most nodes of some orbits lie in pairs, and those exchange left and right."""
    pairs = [orbit for orbit in orbits if len(orbit) == 2]
    paired_count = 2 * len(pairs)
    most_are_paired = 2 * paired_count > sum(map(len, orbits))
    return most_are_paired and are_left_and_right(network, pairs)
