"""Two sides whose nodes are paired, in an order that keeps like nodes together.

The pairs come from a mirror, from a match of two networks, or from an involution of a group.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._base.arrays import BoolArray, FloatArray, IntArray, Node
from ..engine.problem import UNKNOWN, MatchingProblem, Rules, rescaled
from ..ideal.group_action import GroupAction
from ..matching.confidence import CONFIDENT
from ..matching.sides import found_sides
from ..network import IndexedNetwork
from ..network.sides import are_left_and_right, named_pairs, stated_hands
from .scene import Scene, involution

if TYPE_CHECKING:
    from scipy.sparse import csr_array

LEFT_AND_RIGHT = "left", "right"
_MOST_CLUSTERED_PAIRS = 3000  # clustering takes a dense matrix of them
_MOST_OPTIMALLY_ORDERED_PAIRS = 400  # the best order of a clustering's leaves takes cubic time


def link_sizes(network: IndexedNetwork) -> "csr_array":
    """Return the size of the weight between each two nodes, over all layers and both directions."""
    total: Any = sum(abs(layer.sparse(len(network))) for layer in network.layers)
    return total + total.T


def _like_rows_together(links: "csr_array") -> IntArray:
    """Return an order of a symmetric matrix's rows, in which neighbours are alike."""
    from scipy.cluster import hierarchy
    from scipy.sparse import csgraph

    count = links.shape[0]
    if not 2 < count <= _MOST_CLUSTERED_PAIRS:
        return csgraph.reverse_cuthill_mckee(links.tocsr(), symmetric_mode=True)
    rows = links.toarray()
    # A link to itself makes a row like those that it is linked to, and keeps it from being all 0.
    np.fill_diagonal(rows, rows.max(axis=1) + 1e-9)
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    cosine_distances = (1 - rows @ rows.T)[np.triu_indices(count, 1)].round(9).clip(0)
    optimal = count <= _MOST_OPTIMALLY_ORDERED_PAIRS
    tree = hierarchy.linkage(cosine_distances, "average", optimal_ordering=optimal)
    return hierarchy.leaves_list(tree)


class NameInk(NamedTuple):
    """A colour in which the names of some nodes are written."""

    nodes: set[Node]
    colour: str
    meaning: str


@dataclass(frozen=True)
class Facing:
    """A network whose nodes are paired across two sides."""

    network: IndexedNetwork
    partner: IntArray  # by node; an unpaired node is its own partner
    first: IntArray  # the left node of each pair
    sure: BoolArray  # by node: whether its pair can be trusted
    words: tuple[str, str]  # for a legend: what it means to be sure, and not to be
    titles: tuple[str, str] = ("one side", "the other side")
    border: int | None = None  # in a match, where the second network's nodes start
    inks: Sequence[NameInk] = ()

    @cached_property
    def links(self) -> "csr_array":
        return link_sizes(self.network)

    @cached_property
    def strength(self) -> FloatArray:
        """The weight of each node's links and of its partner's."""
        own = self.links.sum(axis=1)
        return own + own[self.partner]

    @cached_property
    def left(self) -> IntArray:
        """The left nodes from the top down, so that neighbours have like links.

        Of the two ways up, the one is taken that has more sure pairs in its upper half.
        """
        if not len(self.first):
            return self.first
        second = self.partner[self.first]
        from_pairs = self.links[self.first] + self.links[second]
        between_pairs = from_pairs[:, self.first] + from_pairs[:, second]
        nodes = self.first[_like_rows_together(between_pairs.sqrt())]
        half = len(nodes) // 2
        is_upside_down = self.sure[nodes[:half]].sum() < self.sure[nodes[::-1][:half]].sum()
        return nodes[::-1] if is_upside_down else nodes

    @property
    def right(self) -> IntArray:
        """The partners of `left`, in the same order."""
        return self.partner[self.left]

    @cached_property
    def level(self) -> FloatArray:
        """Each node's place from the top.

        An unpaired node has the weighted mean of its paired neighbours, or else the last place.
        """
        level = np.zeros(len(self.partner))
        level[self.left] = np.arange(len(self.left))
        level[self.right] = np.arange(len(self.left))
        is_paired = self.partner != np.arange(len(self.partner))
        weight_to_pairs = self.links @ is_paired
        mean_level = self.links @ level / (weight_to_pairs + 1e-300)
        if_unpaired = np.where(weight_to_pairs > 0, mean_level, len(self.left) - 1)
        return np.where(is_paired, level, if_unpaired)

    @cached_property
    def alone(self) -> IntArray:
        """The unpaired nodes, from the top down."""
        nodes = np.flatnonzero(self.partner == np.arange(len(self.partner)))
        return nodes[np.argsort(self.level[nodes], kind="stable")]

    @cached_property
    def hand(self) -> IntArray:
        """By node: -1 on the left, 1 on the right, and 0 if it is unpaired."""
        hand = np.zeros(len(self.partner), np.int64)
        hand[self.first] = -1
        hand[self.partner[self.first]] = 1
        return hand


def facing_of_pairs(network: IndexedNetwork, ends: IntArray, confidence: list[float]) -> Facing:
    """Return the sides of some pairs. ``ends`` has a row of first nodes, and one of partners."""
    partner = np.arange(len(network))
    partner[ends] = ends[::-1]
    sure = np.zeros(len(network), bool)
    sure[ends] = np.array(confidence) >= CONFIDENT
    words = "confidence of 90% or more", "less confident"
    return Facing(network, partner, ends[0], sure, words)


def _without_arbitrary_pairs(scene: Scene, partner: IntArray, by_name: list[IntArray]) -> IntArray:
    """Return each node's partner, after undoing the pairs within sets of three or more twins.

    Twins can be exchanged freely, so no pairing of them is special. Only those are paired whose
    names suggest it. If that would leave no pair at all, ``partner`` is returned as it is.
    """
    nodes = np.arange(len(partner))
    sectors_of_twins = [
        k
        for k, (shape, _) in enumerate(scene.group.sector_rows)
        if shape.symmetric and shape.size == len(shape.slots) > 2
    ]
    is_twin = np.isin(scene.sector, sectors_of_twins)
    kept = np.where(is_twin, nodes, partner)
    for left, right in by_name:
        are_twins = is_twin[left] and scene.sector[left] == scene.sector[right]
        if are_twins and kept[left] == left and kept[right] == right:
            kept[left] = right
            kept[right] = left
    return kept if (kept != nodes).any() else partner


def _stated_sides(network: IndexedNetwork, partner: IntArray) -> IntArray:
    """Return 1 for a left node that is paired with a right one, -1 for that one, and else 0."""
    hands = stated_hands(network)
    side = np.array([-hands.get(node, 0) for node in network.nodes], np.int64)
    return np.where(side == -side[partner], side, 0)


def _left_nodes(network: IndexedNetwork, partner: IntArray, known_side: IntArray) -> IntArray:
    """Return the left node of each pair. Where the side is not known, the links decide."""
    unknown = np.full(len(network), UNKNOWN)
    layers = tuple(rescaled(layer) for layer in network.layers)
    problem = MatchingProblem(layers, Rules(unknown, known_side, unknown))
    side = found_sides(problem, partner, np.random.default_rng(0))
    comes_first = np.arange(len(network)) < partner
    is_left = np.where(side == side[partner], comes_first, side > side[partner])
    return np.flatnonzero(is_left)


def facing_of_scene(scene: Scene) -> Facing:
    """Return the sides that an involution of the group exchanges."""
    network = scene.network
    partner = involution(GroupAction(network, scene.group, "the group"), len(network))
    by_name = [network.positions(pair, "the names") for pair in named_pairs(network.nodes)]
    partner = _without_arbitrary_pairs(scene, partner, by_name)
    first = _left_nodes(network, partner, _stated_sides(network, partner))
    pairs = list(zip(network.named(first), network.named(partner[first]), strict=True))
    has_verdicts = any(supported is not None for supported in scene.supported)
    return Facing(
        network=network,
        partner=partner,
        first=first,
        sure=(scene.sector >= 0) & ~np.isin(scene.sector, scene.doubted),
        words=("in a supported sector" if has_verdicts else "in a sector", "not enough evidence"),
        titles=LEFT_AND_RIGHT if are_left_and_right(network, pairs) else Facing.titles,
    )
