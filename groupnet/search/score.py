"""Compiled scores of the part of a state that a move can have changed.

That part is the orbits of the touched nodes, and the orbitals of their links. Each link keeps an
equal share of its orbital's cost, and each orbit's first node keeps the orbit's, so a move is
scored by walking that part once.
"""

from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Array
from .._base.compiled import inner
from ..network.wiring import Wiring
from .moves import BIT, Trial
from .prices import Prices

COST, EXCESS, OWNER, ORBITS, MOVED = range(5)  # what is kept for each node
_BIT = 0.6931471805599453  # nats that say there is one more node in an orbit
_PER_ACTION = 1.0  # nats that say one more generator acts on an orbit


class Scratch(NamedTuple):
    """A mark equal to the current tick means that an item was seen."""

    clock: Array  # the tick, and the work done
    pair_mark: Array
    link_mark: Array
    node_mark: Array
    pairs: Array
    links: Array
    nodes: Array
    counts: Array  # by row
    log_factorial: Array


@inner
def score_orbits(trial: Trial, work: Scratch, distance: Array, limit: Array, fresh: Array) -> Any:
    """List the orbits of the touched nodes in ``work.nodes``, and score them in ``fresh``."""
    work.clock[0] += 1
    tick, found, lf = work.clock[0], 0, work.log_factorial
    for entry in range(1, trial.touched[0] + 1):
        root = trial.touched[entry] % len(trial.rows)
        if work.node_mark[root] == tick:
            continue
        first, at, acting, ringed = found, found, 0, 0
        work.node_mark[root], work.nodes[found] = tick, root
        found, cost, excess = found + 1, 0.0, 0.0
        while at < found:
            v, at = work.nodes[at], at + 1
            bits = trial.rows[v]
            acting |= bits
            for column in range(5):
                fresh[v, column] = 0
            while bits:
                row, bits = BIT[(bits & -bits) % 67], bits & (bits - 1)
                work.counts[row] += 1
                u = trial.image[row, v]
                if work.node_mark[u] != tick:
                    work.node_mark[u], work.nodes[found] = tick, u
                    found += 1
        size = found - first
        for at in range(first, found if acting & 1 else first):
            v = work.nodes[at]
            u, ring, total, cap = trial.image[0, v], 1, 0.0, limit[v]
            while u > v:  # a class is scored from its least node
                w = v
                while w != u:
                    total, w = total + distance[w, u], trial.image[0, w]
                u, ring, cap = trial.image[0, u], ring + 1, min(cap, limit[u])
            if u == v and ring > 1:
                cost += lf[size] - lf[ring] - lf[size - ring] + _PER_ACTION
                excess += max(total / (ring - 1) - (cap if ring > 2 else limit[-1]), 0.0)
                ringed = max(ringed, ring)
        owner, bits = 0, acting & ~1
        while bits:
            row, bits = BIT[(bits & -bits) % 67], bits & (bits - 1)
            moved, work.counts[row] = work.counts[row], 0
            cost += lf[size] - lf[size - moved] - lf[moved] + lf[moved - 1] + _PER_ACTION
            owner = row if owner == 0 and ringed < size else owner
        fresh[root, ORBITS] = 1
        if size > 1:
            fresh[root, COST] = cost - lf[size] + _BIT * (size - 1) - _PER_ACTION
            fresh[root, EXCESS], fresh[root, OWNER], fresh[root, MOVED] = excess, owner + 1, size
    return found


@inner
def _orbital(wiring: Wiring, trial: Trial, work: Scratch, link: Any, found: Any, stamp: Any) -> Any:
    """Append an orbital's links to ``work.links`` by weight. Return its size and their end."""
    size, ends = len(trial.rows), wiring.ends
    layer, directed, first = ends[link, 2], ends[link, 4], found
    work.clock[0] += 1
    tick, at, count = work.clock[0], 0, 1
    work.pairs[0] = ends[link, 0] << 16 | ends[link, 1]
    work.pair_mark[ends[link, 0] * size + ends[link, 1]] = tick
    while at < count:
        i, j = np.int64(work.pairs[at] >> 16), np.int64(work.pairs[at] & 0xFFFF)
        at += 1
        here = wiring.link[layer, i, j]
        if here >= 0:
            work.link_mark[here], place = stamp, found
            while place > first and wiring.weight[work.links[place - 1]] > wiring.weight[here]:
                work.links[place], place = work.links[place - 1], place - 1
            work.links[place], found = here, found + 1
        bits, second = trial.rows[i] | trial.rows[j], False
        while bits:
            row = BIT[(bits & -bits) % 67]
            a = trial.image[row, i]
            b = trial.image[row, j]
            if row == 0 and i != j:  # each end in turn changes places with its next twin
                if second:
                    a = j if b == i else i
                else:
                    b = i if a == j else j
                second = not second
            if not second:
                bits &= bits - 1
            shift = 0 if directed else max(a - b, 0)
            a -= shift
            b += shift
            if work.pair_mark[a * size + b] != tick:
                work.pair_mark[a * size + b], work.pairs[count] = tick, a << 16 | b
                count += 1
    work.clock[1] += count
    return count, found


@inner
def score_links(
    wiring: Wiring,
    trial: Trial,
    work: Scratch,
    prices: Prices,
    edits: Any,
    nodes: Any,
    fresh: Array,
) -> Any:
    """List the links of the listed nodes in ``work.links``, with their cost in ``fresh``."""
    work.clock[0] += 1
    stamp, found = work.clock[0], np.int64(0)
    for at in range(nodes):
        for k in range(wiring.start[work.nodes[at]], wiring.start[work.nodes[at] + 1]):
            link, first = wiring.incident[k], found
            if work.link_mark[link] == stamp:
                continue
            size, found = _orbital(wiring, trial, work, link, found, stamp)
            count, cost = found - first, 0.0
            if edits:
                rank, median = first + size // 2, 0.0
                if rank < found and wiring.weight[work.links[rank]] < 0:
                    median = wiring.weight[work.links[rank]]
                elif (rank := rank - (size - count)) >= first:
                    median = max(wiring.weight[work.links[rank]], 0.0)
                cost = (size - count) * abs(median)
                for i in range(first, found):
                    cost += abs(wiring.weight[work.links[i]] - median)
            else:
                layer, centre = wiring.ends[link, 2], wiring.ends[work.links[first + count // 2], 3]
                cost = (size - count) * prices.differing - (count - 1) * prices.link[link]
                cost += prices.gain[layer, centre, centre]
                for i in range(first, found):
                    cost -= prices.gain[layer, centre, wiring.ends[work.links[i], 3]]
                cost = min(cost, count * prices.differing)
            for i in range(first, found):
                fresh[work.links[i]] = cost / count
    return found


@inner
def change_at(wiring: Wiring, old: Array, new: Array, node: Any) -> Any:
    """Return how much more weight a generator loses on one node's links than it did.

    A link between two changed nodes counts at the lower one.
    """
    total = 0.0
    for k in range(wiring.start[node], wiring.start[node + 1]):
        link = wiring.incident[k]
        source, target, weight = wiring.ends[link, 0], wiring.ends[link, 1], wiring.weight[link]
        other = source + target - node
        if other < node and old[other] != new[other]:
            continue
        entries = 1.0 if wiring.ends[link, 4] or source == target else 2.0
        for sign in range(-1, 2, 2):
            a, b = (old[source], old[target]) if sign < 0 else (new[source], new[target])
            image = wiring.link[wiring.ends[link, 2], a, b]
            there = wiring.weight[image] if image >= 0 else 0.0
            total += sign * entries * (abs(weight - there) - abs(there))
    return total
