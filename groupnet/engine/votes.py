"""Sparse candidates, by the votes of neighbours that are already paired.

A *witness* is a node whose partner is taken as known. Each link from v to a witness votes for the
nodes that have a like link to the witness's partner. Memory grows only with the links.
"""

import math
from typing import NamedTuple

import numpy as np

from .._base.arrays import BoolArray, FloatArray, IntArray
from .._base.compiled import inner, kernel
from .._base.tasks import Runner
from ..network.rules import UNKNOWN, Rules, allowed, permitted
from .problem import MatchingProblem, Rows

CANDIDATES = 12
_BLOCK = 2048  # nodes in a task
_HUB = 5000  # a witness with more links in a channel says too little to be worth asking
_FEWEST_GROWN = 16
_LAST_ROUNDS, _MOST_ROUNDS = 3, 40  # in which all pairs are witnesses, and are decided again
_SPREADING = 1.005  # the growth in a round at which a pairing is still worth following


class Candidates(NamedTuple):
    """For each node, its likeliest partners, the best first. The node itself fills spare places."""

    node: IntArray
    likeness: FloatArray  # the cosine between their links to witnesses


class _Poll(NamedTuple):
    witness: IntArray  # the partner, or `UNKNOWN`
    reach: FloatArray  # by node: the sum of the squared weights of its links to witnesses
    votes: FloatArray  # by node; 0 between uses
    voted: IntArray  # the nodes that have votes


@inner
def _count_votes(rows: Rows, poll: _Poll, v: int) -> int:
    count, channels = 0, len(rows.back)
    for channel in range(channels):
        for k in range(rows.start[v * channels + channel], rows.start[v * channels + channel + 1]):
            image, weight = poll.witness[rows.node[k]], rows.weight[k]
            row = image * channels + rows.back[channel]
            if (
                image == UNKNOWN
                or rows.node[k] == v
                or rows.start[row + 1] - rows.start[row] > _HUB
            ):
                continue
            for m in range(rows.start[row], rows.start[row + 1]):
                u = rows.node[m]
                poll.voted[count] = u
                count += poll.votes[u] == 0
                poll.votes[u] += weight * rows.weight[m]
    return count


@kernel
def _elect(rows: Rows, rules: Rules, poll: _Poll, first: int, found: Candidates) -> None:
    for i in range(len(found.node)):
        v, best, likeness = first + i, found.node[i], found.likeness[i]
        for k in range(_count_votes(rows, poll, v)):
            u, place = poll.voted[k], len(best) - 1
            value = poll.votes[u] / math.sqrt(poll.reach[v] * poll.reach[u])
            poll.votes[u] = 0
            if value > likeness[place] and allowed(rules, v, u):
                while place and likeness[place - 1] < value:
                    best[place], likeness[place] = best[place - 1], likeness[place - 1]
                    place -= 1
                best[place], likeness[place] = u, value


def blocks_of(problem: MatchingProblem) -> list[range]:
    return [range(len(problem))[low : low + _BLOCK] for low in range(0, len(problem), _BLOCK)]


def _in_block(shared: tuple[MatchingProblem, IntArray, FloatArray], block: range) -> Candidates:
    problem, witness, reach = shared
    nodes, size = np.array(block), len(problem)
    found = Candidates(np.tile(nodes[:, None], CANDIDATES), np.zeros((len(nodes), CANDIDATES)))
    poll = _Poll(witness, reach, np.zeros(size, np.float32), np.zeros(size + 1, np.int32))
    _elect(problem.rows, problem.rules, poll, block.start, found)
    return found


def _reach(problem: MatchingProblem, trusted: BoolArray) -> FloatArray:
    return problem.squares @ trusted.astype(np.float32)


def candidates(problem: MatchingProblem, witness: IntArray, runner: Runner) -> Candidates:
    shared = problem, witness, _reach(problem, witness != UNKNOWN)
    blocks = runner.map(_in_block, shared, blocks_of(problem), "counting votes")
    return Candidates(*map(np.concatenate, zip(*blocks, strict=True)))


def witnesses(problem: MatchingProblem, partner: IntArray) -> IntArray:
    """Trust the pairs, and the nodes that are known to have no partner."""
    return np.where(partner == np.arange(len(problem)), problem.rules.known, partner)


@kernel
def _take_free(partner: IntArray, first: IntArray, second: IntArray) -> None:
    for k in range(len(first)):
        if partner[first[k]] == first[k] and partner[second[k]] == second[k]:
            partner[first[k]], partner[second[k]] = second[k], first[k]


def greedy(
    problem: MatchingProblem, nodes: IntArray, near: IntArray, merit: FloatArray
) -> IntArray:
    """Pair nodes with their candidates in order of merit, as long as both are free."""
    order = np.argsort(-merit, axis=None, kind="stable")
    first, second = nodes[order // near.shape[1]], near.ravel()[order]
    possible, partner = permitted(problem.rules, first, second), problem.start
    _take_free(partner, first[possible], second[possible])
    return partner


def grown(problem: MatchingProblem, partner: IntArray, runner: Runner) -> IntArray:
    """Grow a pairing from a few pairs. Each round keeps twice as many, the clearest ones.

    Only nodes that are each other's first choice count, and every round decides them all again.
    """
    nodes, last = np.arange(len(problem)), 0
    wanted = max(int((partner != nodes).sum()), _FEWEST_GROWN)
    reached, spreading = 0.0, False
    while last < _LAST_ROUNDS or (spreading and last < _MOST_ROUNDS):
        witness = witnesses(problem, partner)
        near, likeness = candidates(problem, witness, runner)
        best = near[:, 0]
        lead = (likeness[:, 0] - likeness[:, 1]) * np.sqrt(_reach(problem, witness != UNKNOWN))
        clarity = np.where(
            (best[best] == nodes) & (best != nodes), np.minimum(lead, lead[best]), -1
        )
        wanted = min(2 * wanted, len(problem))
        last += wanted >= len(problem)
        bar = max(np.sort(clarity)[-wanted], 0)
        partner = np.where(clarity >= bar, best, problem.start)
        likeness_now = float(likeness[partner != nodes, 0].sum())
        reached, spreading = likeness_now, likeness_now > _SPREADING * reached
    return greedy(problem, nodes, near, likeness)
