"""The objective, and compiled annealing over pairings.

A link and its image keep the product of their rescaled weights, and the objective is the sum of
that over all links. A link earns less if an end is unpaired, or else pairing nothing would win.
"""

import math
from typing import NamedTuple

import numpy as np

from .._base.arrays import FloatArray, IntArray
from .._base.compiled import Stream, below, inner, kernel, signed, uniform
from ..network.rules import UNKNOWN, Rules, allowed
from .problem import MatchingProblem, Rows

# A link's credit where one end is unpaired: a midline node must beat a partner that only resembles
# it. In a match a node cannot be its own image, and earns nothing alone.
_MIDLINE = 0.8
_OWN_IMAGE = 0.4  # a further factor where both ends are unpaired, as that link proves nothing
_MOVED = 6  # the most nodes that one move touches


class Board(NamedTuple):
    """A pairing, in which an unpaired node is its own partner, and the space to score moves."""

    rows: Rows
    rules: Rules
    credit: float
    partner: IntArray
    moved: IntArray  # the nodes that the present move touches
    before: IntArray  # their partners before it
    inside: IntArray  # by node: 1 if it is among them
    weights: FloatArray  # by slot: the row of one node, and otherwise 0


def board_of(problem: MatchingProblem, partner: IntArray) -> Board:
    size = len(problem)
    return Board(
        problem.rows,
        problem.rules,
        0.0 if problem.is_match else _MIDLINE,
        partner.astype(np.int64),
        np.zeros(_MOVED, np.int64),
        np.zeros(_MOVED, np.int64),
        np.zeros(size, np.int8),
        np.zeros(size * len(problem.rows.back), np.float32),
    )


@inner
def _kept_at(board: Board, v: int) -> float:
    """Add up what the links of v keep. One that leaves the moved nodes counts for both its ends."""
    rows, partner, channels = board.rows, board.partner, len(board.rows.back)
    u, total = partner[v], 0.0
    for k in range(rows.start[u * channels], rows.start[(u + 1) * channels]):
        board.weights[rows.slot[k]] = rows.weight[k]
    for k in range(rows.start[v * channels], rows.start[(v + 1) * channels]):
        j = rows.node[k]
        kept = rows.weight[k] * board.weights[rows.slot[k] - j + partner[j]]
        if partner[j] == j:
            kept *= board.credit * (_OWN_IMAGE if u == v else 1)
        total += kept * (2 - board.inside[j])
    for k in range(rows.start[u * channels], rows.start[(u + 1) * channels]):
        board.weights[rows.slot[k]] = 0
    return total * board.credit if u == v else total


@inner
def _kept(board: Board, count: int) -> float:
    """Score the moved nodes. Partners keep the same weight, so one of them is enough."""
    total = 0.0
    for i in range(count):
        v = board.moved[i]
        if board.partner[v] >= v:
            total += _kept_at(board, v) * (1 if board.partner[v] == v else 2)
    return total


@inner
def _move(board: Board, v: int, u: int, other: int, rejoin: bool) -> tuple[float, int]:
    """Pair v with u, and part ``other`` from its partner. Return the gain, and the moved count.

    With ``rejoin`` the former partners of v and u pair up, if they may.
    """
    partner, count = board.partner, signed(0)
    a, b = partner[v], partner[u]
    for node in (v, u, a, b, other, partner[other]):
        if not board.inside[node]:
            board.inside[node], board.moved[count], board.before[count] = 1, node, partner[node]
            count += 1
    gain = 0.0
    for sign in range(-1, 2, 2):
        gain += sign * _kept(board, count)
        for i in range(count):
            partner[board.moved[i]] = board.moved[i]
        if rejoin and a != v and b != u and allowed(board.rules, a, b):
            partner[a], partner[b] = b, a
        partner[v], partner[u] = u, v
    return gain, count


@inner
def _settle(board: Board, count: int, undo: bool) -> None:
    for i in range(count):
        board.inside[board.moved[i]] = 0
        if undo:
            board.partner[board.moved[i]] = board.before[i]


@inner
def _any_neighbour(rows: Rows, v: int, rng: Stream) -> int:
    low, high = rows.start[v * len(rows.back)], rows.start[(v + 1) * len(rows.back)]
    return signed(rows.node[low + below(rng, high - low)]) if high > low else v


@kernel
def anneal(
    board: Board, near: IntArray, keep_count: bool, heat: FloatArray, steps: int, rng: Stream
) -> None:
    """Try ``steps`` moves at each temperature. With ``keep_count`` the pairs stay as many."""
    partner, size = board.partner, len(board.partner)
    for step in range(len(heat) * steps):
        v, style = below(rng, size), below(rng, 16)
        u = near[v, below(rng, 1 + below(rng, near.shape[1]))]
        if style < 2:
            u = _any_neighbour(board.rows, partner[_any_neighbour(board.rows, v, rng)], rng)
        elif style == 2:
            u = below(rng, size)
        elif style == 3:
            u = v
        lonely = partner[v] == v and partner[u] == u
        other = below(rng, size) if keep_count and lonely else v
        possible = allowed(board.rules, v, u) or (u == v and board.rules.known[v] == UNKNOWN)
        if not possible or partner[v] == u or board.rules.known[other] != UNKNOWN:
            continue
        gain, count = _move(board, v, u, other, keep_count or below(rng, 8) > 0)
        change = 0
        for i in range(count):
            node = board.moved[i]
            change += signed(partner[node] == node) - signed(board.before[i] == node)
        rejected = gain < heat[step // steps] * math.log(uniform(rng))
        _settle(board, count, rejected or (keep_count and change != 0))


@kernel
def kept_by_node(board: Board, kept: FloatArray) -> None:
    """Write the weight that each node's links keep. The objective is the sum."""
    for v in range(len(kept)):
        kept[v] = _kept_at(board, v) / 2


@kernel
def margins(board: Board, nodes: IntArray, rivals: IntArray, loss: FloatArray) -> None:
    """Write what the objective would lose if each node took each of its rivals as its partner."""
    for i in range(len(nodes)):
        for k in range(rivals.shape[1]):
            v, u = nodes[i], rivals[i, k]
            if board.partner[v] != u and (u == v or allowed(board.rules, v, u)):
                gain, count = _move(board, v, u, v, u != v)
                loss[i, k] = -gain
                _settle(board, count, count > 0)


def kept_of(problem: MatchingProblem, partner: IntArray) -> FloatArray:
    kept_by_node(board_of(problem, partner), kept := np.zeros(len(problem)))
    return kept
