"""The paper's own method: list every permutation whose ε is at most a threshold.

Nodes get images one at a time, heaviest first. A branch ends once its cost so far, plus the
cheapest linear assignment of the remaining nodes, passes the threshold. Before starting, random
probes estimate the size of the tree (Knuth, 1975), so that a hopeless request is refused at once.

References
----------
Morone and Makse (2019). Symmetry group factorization reveals the structure-function relation in the
    neural connectome of Caenorhabditis elegans.
Lawler (1963). The quadratic assignment problem.
Knuth (1975). Estimating the efficiency of backtrack programs.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .._base.arrays import FloatArray, Node
from .._base.errors import TooLargeError, check_number
from .._base.spelling import option
from ..groups import Permutation
from ..ideal.local import assignment_costs, interaction
from ..ideal.measure import SLACK
from ..network import IndexedNetwork, NetworkLike, indexed

MAX_NODES = 40  # each branch solves a dense assignment problem in Python
MAX_BRANCHES = 5_000_000  # some minutes
_HOPELESS_BRANCHES = 1e6 * MAX_BRANCHES  # an estimate stops here, as it need not be more exact
_PROBES = 60  # branches that an estimate follows at each level
_COST_OF_OTHER_COLOUR = 1e9  # in units of ε, so far above any threshold


class _PartialPermutation(NamedTuple):
    """A permutation whose first few images are chosen. Costs are in units of ε."""

    images: tuple[int, ...]
    spent: float  # what those choices cost
    cost: FloatArray  # [i, u]: what it would add to send node i to u


class _AssignmentTree:
    """The tree of all ways to give some nodes images, cut off where ε must pass a threshold.

    Within the tree, the nodes are numbered by their place in ``nodes``.
    """

    def __init__(
        self, network: IndexedNetwork, threshold: float, nodes: Iterable[Node] | None
    ) -> None:
        check_number("epsilon", threshold, 0, 1)
        chosen = network.positions(network.nodes if nodes is None else nodes, "the chosen nodes")
        if len(chosen) > MAX_NODES:
            raise TooLargeError(
                f"cannot list the permutations of {len(chosen):,} nodes; choose up to {MAX_NODES} "
                f"with {option('nodes')}, or let analyze search for a group"
            )
        cost, matrices = assignment_costs(network, chosen)
        strength = np.abs(matrices).sum(axis=(0, 1)) + np.abs(matrices).sum(axis=(0, 2))
        order = np.argsort(-strength, kind="stable")
        scale = 2 * network.total_weight or 1
        self.nodes = chosen[order]
        self._matrices = matrices[:, order][:, :, order] / scale  # of each layer, among the nodes
        self._limit = threshold + SLACK

        colour = network.colour[self.nodes]
        cost = cost[np.ix_(order, order)] / scale
        cost[colour[:, None] != colour] += _COST_OF_OTHER_COLOUR
        self.root = _PartialPermutation(images=(), spent=0.0, cost=cost)

        estimate = self._estimate_branches()
        if estimate > MAX_BRANCHES:
            raise TooLargeError(
                f"listing the permutations of {len(chosen)} nodes with ε up to {threshold:g} would "
                f"take about 10^{math.log10(estimate):.0f} steps, and the limit is "
                f"{MAX_BRANCHES:,}; lower epsilon, or choose fewer nodes with {option('nodes')}"
            )

    def children(self, branch: _PartialPermutation) -> Iterator[_PartialPermutation]:
        """Yield a branch for each image of the next node that may stay within the threshold."""
        from scipy.optimize import linear_sum_assignment

        node = len(branch.images)
        later = slice(node + 1, None)
        free = [u for u in range(len(self.nodes)) if u not in branch.images]
        later_strength = np.abs(self._matrices[:, later, later]).sum(axis=(0, 2))[:, None]
        for image in free:
            spent = branch.spent + branch.cost[node, image]
            if spent > self._limit:
                continue
            cost = branch.cost + interaction(self._matrices, node, image)
            # The later nodes go to the rest. The links among them change by at least the
            # difference between each node's strength and its image's.
            rest = [u for u in free if u != image]
            rest_strength = np.abs(self._matrices[:, rest][:, :, rest]).sum(axis=(0, 2))
            least_cost = cost[later, rest] + np.abs(later_strength - rest_strength)
            lower_bound = least_cost[linear_sum_assignment(least_cost)].sum()
            if spent + lower_bound <= self._limit:
                yield _PartialPermutation((*branch.images, image), spent, cost)

    def leaves(self, branch: _PartialPermutation) -> Iterator[_PartialPermutation]:
        """Yield the whole permutations below a branch. What each has spent is its ε."""
        if len(branch.images) == len(self.nodes):
            yield branch
            return
        for child in self.children(branch):
            yield from self.leaves(child)

    def _estimate_branches(self) -> float:
        """Estimate the size of the tree, by following a few random branches at each level."""
        rng = np.random.default_rng(0)
        probes = [self.root]
        branches_per_probe = 1.0
        total = 1.0
        for _ in self.nodes:
            children = [child for branch in probes for child in self.children(branch)]
            total += branches_per_probe * len(children)
            if total > _HOPELESS_BRANCHES or not children:
                break
            probes = [children[i] for i in rng.permutation(len(children))[:_PROBES]]
            branches_per_probe *= len(children) / len(probes)
        return total


def pseudosymmetries(
    network: NetworkLike, epsilon: float, *, nodes: Iterable[Node] | None = None
) -> Iterator[tuple[Permutation, float]]:
    """List every permutation whose uncertainty constant ε is at most a threshold.

    This is the paper's own definition of a pseudosymmetry, applied to every permutation. The list
    is complete, so it suits only small circuits.

    The permutations need not form a group, because the product of two may lie above the threshold.
    They keep the nodes' colours, and the identity is among them.

    Parameters
    ----------
    network : NetworkLike
        The network, or anything that :func:`~groupnet.load` opens.
    epsilon : float
        The largest ε to allow, from 0 to 1. With 0, only the exact symmetries are listed.
    nodes : list of Node, optional
        Move only these nodes. By default all may move.

    Returns
    -------
    iterator of tuple
        Each is a :class:`Permutation` with its ε. They are computed as you ask for them.

    Raises
    ------
    TooLargeError
        If more than 40 nodes may move, or the search is estimated to take more than five million
        steps. This is raised at once.

    See Also
    --------
    groupnet.count_pseudosymmetries : Count them at several thresholds.
    groupnet.epsilon : Measure one permutation.
    groupnet.analyze : Search for a whole group, also in a large network.

    Examples
    --------
    The three links of this star have the weights 1, 2 and 3. Two leaves are nearly alike if their
    weights differ by 1.

    >>> import groupnet as gn
    >>> star = gn.Network([("hub", "a", 1), ("hub", "b", 2), ("hub", "c", 3)])
    >>> found = gn.pseudosymmetries(star, 0.2)
    >>> sorted((str(permutation), round(value, 3)) for permutation, value in found)
    [('()', 0.0), ('(a b)', 0.167), ('(b c)', 0.167)]
    """
    view = indexed(network)
    tree = _AssignmentTree(view, epsilon, nodes)
    in_network_order = tree.nodes.argsort()
    sources = view.named(tree.nodes[in_network_order])

    def permutation_of(leaf: _PartialPermutation) -> Permutation:
        images = tree.nodes[list(leaf.images)]
        return Permutation(dict(zip(sources, view.named(images[in_network_order]), strict=True)))

    return ((permutation_of(leaf), float(leaf.spent)) for leaf in tree.leaves(tree.root))


def count_pseudosymmetries(
    network: NetworkLike, epsilons: Sequence[float], *, nodes: Iterable[Node] | None = None
) -> list[int]:
    """Count the permutations whose ε is at most each of several thresholds.

    These are the permutations that :func:`pseudosymmetries` lists, the identity included. The
    counts show how quickly their number grows with the threshold.

    Parameters
    ----------
    network : NetworkLike
        The network, or anything that :func:`~groupnet.load` opens.
    epsilons : list of float
        The thresholds, each from 0 to 1.
    nodes : list of Node, optional
        Move only these nodes. By default all may move.

    Returns
    -------
    list of int
        The number of permutations for each threshold.

    Raises
    ------
    TooLargeError
        If more than 40 nodes may move, or the search is estimated to take more than five million
        steps.

    See Also
    --------
    groupnet.pseudosymmetries : List the permutations themselves.

    Examples
    --------
    Only the identity is an exact symmetry of this star. At a threshold of 1, all 24 permutations of
    its four nodes count.

    >>> import groupnet as gn
    >>> star = gn.Network([("hub", "a", 1), ("hub", "b", 2), ("hub", "c", 3)])
    >>> gn.count_pseudosymmetries(star, [0, 0.2, 0.4, 1])
    [1, 3, 6, 24]
    """
    for value in epsilons:
        check_number("epsilon", value, 0, 1)
    tree = _AssignmentTree(indexed(network), max(epsilons, default=0), nodes)
    values = np.fromiter((leaf.spent for leaf in tree.leaves(tree.root)), float)
    values.sort()
    return values.searchsorted(np.add(epsilons, SLACK), "right").tolist()
