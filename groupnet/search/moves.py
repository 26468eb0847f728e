"""Compiled changes to a set of generators.

A state is a matrix of permutations. The cycles of row 0 are classes of twins, on each of which
the whole symmetric group acts. Every other row is one generator, or the identity. A move is a
series of exchanges of two images, and notes the entries that it touches.
"""

from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Array
from .._base.compiled import below, inner
from ..network.wiring import Wiring, any_neighbour

MAX_ROWS = 63  # the rows that move a node are the bits of one integer
JOINS = -1  # the focus under which every move takes a node to a class of twins
BIT = np.zeros(67, np.int64)  # powers of two differ modulo 67, so BIT[x % 67] is log2(x)
BIT[[2**row % 67 for row in range(MAX_ROWS)]] = np.arange(MAX_ROWS)


class Trial(NamedTuple):
    """The state being tried."""

    image: Array
    rows: Array  # bit r of a node is set if row r moves it
    colour: Array
    touched: Array  # their count, then entries as ``row * size + node``, perhaps repeated


@inner
def assign(trial: Trial, row: Any, node: Any, image: Any) -> None:
    trial.image[row, node] = image
    trial.rows[node] = trial.rows[node] & ~(1 << row) | np.int64(image != node) << row
    trial.touched[0] += 1
    trial.touched[trial.touched[0]] = row * len(trial.rows) + node


@inner
def _exchange(trial: Trial, row: Any, a: Any, b: Any) -> None:
    """Exchange two nodes' images, which joins their cycles or splits their one cycle."""
    if a != b and trial.colour[a] == trial.colour[b]:
        image = trial.image[row, a]
        assign(trial, row, a, trial.image[row, b])
        assign(trial, row, b, image)


@inner
def _before(trial: Trial, row: Any, node: Any) -> Any:
    before = node
    while trial.image[row, before] != node:
        before = trial.image[row, before]
    return before


@inner
def _release(trial: Trial, row: Any, node: Any) -> None:
    """Take a node out of its class of twins, or fix the whole cycle of a generator."""
    while trial.image[row, node] != node:
        before = _before(trial, row, node)
        _exchange(trial, row, node, before)
        node = before if row else node


@inner
def _suggested(wiring: Wiring, image: Array, node: Any, rng: Array) -> Any:
    """Sample neighbours of its neighbours' images, and return the best new image for a node."""
    best, most = node, -1
    for _ in range(6):
        other, kept = any_neighbour(wiring, image[any_neighbour(wiring, node, rng)], rng), 0
        for k in range(wiring.start[node], wiring.start[node + 1]):
            source, target = wiring.ends[wiring.incident[k], 0], wiring.ends[wiring.incident[k], 1]
            a = other if source == node else image[source]
            b = other if target == node else image[target]
            kept += 3 * (wiring.link[wiring.ends[wiring.incident[k], 2], a, b] >= 0)
        kept += 1000 - (wiring.start[other + 1] - wiring.start[other])
        if other != node and other != image[node] and kept > most:
            best, most = other, kept
    return best


@inner
def _any_row(bits: Any, otherwise: Any, rng: Array) -> Any:
    count = 0
    while bits:
        count += 1
        if below(rng, count) == 0:
            otherwise = BIT[(bits & -bits) % 67]
        bits &= bits - 1
    return otherwise


@inner
def propose(wiring: Wiring, trial: Trial, near: Array, pool: Array, focus: Any, rng: Array) -> None:
    """Make one random move. A positive ``focus`` confines it to that row; see also `JOINS`."""
    rows, size = trial.image.shape
    v = below(rng, size)
    u = near[v, below(rng, 1 + below(rng, near.shape[1]))] if below(rng, 8) else below(rng, size)
    spare, twins = 1 + below(rng, rows - 1), np.int64(0)
    local = trial.rows[v] | trial.rows[any_neighbour(wiring, v, rng)]
    row = focus if focus > 0 else _any_row(local & ~1, spare, rng)
    kind = 65 if focus == JOINS else below(rng, 50 if focus else 100)
    if focus > 0 and not (local >> row) & 1:
        return
    if 62 <= kind < 73:  # twins need not be joined again
        at = trial.image[twins, v]
        while at != v and at != u:
            at = trial.image[twins, at]
        if at == u:
            return
    if kind < 28 or kind >= 88:  # build cycles: one pair, one longer cycle, or a few linked pairs
        row, steps = (spare, 2 + below(rng, 3)) if kind >= 88 else (row, 1)
        alone, length = below(rng, 2), 2
        if 20 <= kind < 28:
            w = trial.image[row, any_neighbour(wiring, v, rng)]
            length, at = 1, trial.image[row, w]
            while at != w:
                length, at = length + 1, trial.image[row, at]
            length = length if length > 1 else 3
        for step in range(steps):
            last = v
            for _ in range(length - 1):
                if step or (12 <= kind < 28):
                    u = _suggested(wiring, trial.image[row], last, rng)
                for node in (v if last == v else u, u):
                    _release(trial, row, node)
                    if alone:
                        _release(trial, twins, node)
                _exchange(trial, row, last, u)
                last = u
            v = any_neighbour(wiring, v, rng)
    elif kind < 36:  # send v to a better image
        _exchange(trial, row, v, _before(trial, row, _suggested(wiring, trial.image[row], v, rng)))
    elif kind < 44:
        _release(trial, row, v)
    elif kind < 54:  # v and u change places, in this row or in all
        bits = 1 << row if kind < 50 else trial.rows[v] | trial.rows[u]
        while bits:
            row, bits = BIT[(bits & -bits) % 67], bits & (bits - 1)
            _exchange(trial, row, v, u)
            _exchange(trial, row, _before(trial, row, v), _before(trial, row, u))
    elif kind < 80:  # v leaves its twins, joins those of u, or both; perhaps it leaves a generator
        if kind >= 76:
            u = trial.image[row, v]
        if kind >= 73:
            _release(trial, row, v)
        if kind >= 57:
            _release(trial, twins, v)
        if not 57 <= kind < 62:
            _exchange(trial, twins, v, u)
    elif kind < 84:  # hand v's cycle, or the whole generator, to another row
        other = _any_row(trial.rows[u] & ~1, spare, rng)
        for node in range(v if kind < 83 else 0, v + 1 if kind < 83 else size):
            at, free = trial.image[row, node], trial.image[other, node] == node
            while at != node:
                at, free = trial.image[row, at], free and trial.image[other, at] == at
            while free and trial.image[row, at] != at:
                following = trial.image[row, at]
                assign(trial, other, at, following)
                assign(trial, row, at, at)
                at = following
    elif below(rng, size) < 40:  # replace a whole generator, by nothing or from the pool
        pick, alone = below(rng, len(pool)) if kind > 84 else 0, below(rng, 2)
        row = spare if kind > 85 else row
        for node in range(size):
            if trial.image[row, node] != pool[pick, node]:
                assign(trial, row, node, pool[pick, node])
            if alone and pool[pick, node] != node:
                _release(trial, twins, node)
