"""Compiled degree-preserving rewiring, and the mean ε of every sector on each sample.

Every proposal is as likely as its reverse, and a rejected one counts as a step, so the chain's
limit is uniform. Swaps alone connect all undirected graphs of a degree sequence; directed graphs
also need the reversal of a triangle (Rao, Jana and Bandyopadhyay, 1996).
"""

from typing import Any

import numpy as np

from .._base.arrays import Array
from .._base.compiled import below, bits, inner, kernel

_HALF, _LOW, _ONE = np.uint64(32), np.uint64(0xFFFFFFFF), np.uint64(1)


@inner
def _undirected(ends: Array, count: Any, taken: Array, size: Any, trials: Any, rng: Array) -> Any:
    """Turn a-b and c-d into a-d and c-b."""
    accepted, halves = 0, np.uint64(2 * count)
    for _ in range(trials):
        draw = bits(rng)
        i, j = ((draw >> _HALF) * halves) >> _HALF, ((draw & _LOW) * halves) >> _HALF
        a, b, c, d = ends[i ^ _ONE], ends[i], ends[j ^ _ONE], ends[j]
        if not taken[a * size + d] | taken[c * size + b]:
            taken[a * size + b] = taken[b * size + a] = 0
            taken[c * size + d] = taken[d * size + c] = 0
            taken[a * size + d] = taken[d * size + a] = 1
            taken[c * size + b] = taken[b * size + c] = 1
            ends[i], ends[j] = d, b
            accepted += 1
    return accepted


@inner
def _directed(ends: Array, count: Any, taken: Array, size: Any, trials: Any, rng: Array) -> Any:
    """Turn a>b and c>d into a>d and c>b, or reverse a>b>d>a. Every link keeps its source."""
    accepted, links = 0, np.uint64(count)
    for _ in range(trials):
        draw = bits(rng)
        i, j = (
            (((draw >> _HALF) * links) >> _HALF) << _ONE,
            (((draw & _LOW) * links) >> _HALF) << _ONE,
        )
        a, b, c, d = ends[i], ends[i + _ONE], ends[j], ends[j + _ONE]
        if a == c:  # the graph stays, and two weights of one source change places
            ends[i + _ONE], ends[j + _ONE] = d, b
        elif b == c:
            back = taken[b * size + a] | taken[d * size + b] | taken[a * size + d]
            if taken[d * size + a] and not back:
                k = 0
                while ends[k] != d or ends[k + 1] != a:
                    k += 2
                taken[a * size + b] = taken[b * size + d] = taken[d * size + a] = 0
                taken[b * size + a] = taken[d * size + b] = taken[a * size + d] = 1
                ends[i + _ONE], ends[j + _ONE], ends[k + 1] = d, a, b
                accepted += 1
        elif not taken[a * size + d] | taken[c * size + b]:
            taken[a * size + b] = taken[c * size + d] = 0
            taken[a * size + d] = taken[c * size + b] = 1
            ends[i + _ONE], ends[j + _ONE] = d, b
            accepted += 1
    return accepted


@kernel
def sample(
    ends: Array,
    count: int,
    taken: Array,
    directed: bool,
    shuffle: bool,
    trials: int,
    holder: Array,
    weight: Array,
    orbital: Array,
    facts: Array,
    sums: Array,
    change: Array,
    rng: Array,
) -> Any:
    """Draw one sample for each row of ``change``, adding each sector's mean L1 change to it.

    ``ends`` holds two nodes for each link: first ``count`` that are rewired, then the self-loops.
    ``weight`` rises within both parts, and ``holder`` says which link has each. ``orbital`` is
    indexed by side, source and target, and 0 stands for none. ``facts`` has each orbital's sector,
    size and factor. Returns the number of accepted trials.
    """
    size, accepted = np.uint64(len(taken) ** 0.5 + 0.5), 0
    for row in range(len(change)):
        if directed:
            accepted += _directed(ends, count, taken, size, trials, rng)
        else:
            accepted += _undirected(ends, count, taken, size, trials, rng)
        for i in range(1, len(holder) if shuffle else 0):
            first = count * (i >= count)
            j = first + below(rng, i - first + 1)
            holder[i], holder[j] = holder[j], holder[i]
        for i in range(len(holder) if len(facts) > 1 else 0):
            w, source, target = weight[i], ends[2 * holder[i]], ends[2 * holder[i] + 1]
            for side in range(2):
                o = np.uint64(orbital[side, source, target])
                old = 1.0 if sums[o, 0] == row else 0.0
                seen, total, mass = old * sums[o, 1], old * sums[o, 2], old * sums[o, 3]
                spread = seen * w - total + (facts[o, 1] - seen - 1) * abs(w) - mass
                change[row, np.uint64(facts[o, 0])] += facts[o, 2] * spread
                sums[o, 0], sums[o, 1], sums[o, 2], sums[o, 3] = (
                    row,
                    seen + 1,
                    total + w,
                    mass + abs(w),
                )
    return accepted
