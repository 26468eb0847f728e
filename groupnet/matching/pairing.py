"""Compiled annealing over pairings of nodes."""

import math

from .._base.arrays import FloatArray, IntArray
from .._base.compiled import Stream, below, inner, kernel, signed, uniform
from ..network.wiring import Wiring, any_neighbour

UNPAIRED_CREDIT = 0.55  # a link earns this share of its weight for each end that is unpaired


@inner
def _kept(
    wiring: Wiring, partner: IntArray, nodes: IntArray, count: int, inside: IntArray
) -> float:
    """Add up the weight that the pairing preserves on the links of some nodes."""
    total = 0.0
    for i in range(count):
        node = nodes[i]
        for k in range(wiring.start[node], wiring.start[node + 1]):
            link = wiring.incident[k]
            source, target = wiring.source[link], wiring.target[link]
            image = wiring.link[wiring.layer[link], partner[source], partner[target]]
            other = source + target - node
            if image >= 0 and not (other < node and inside[other]):
                a, b = wiring.weight[link], wiring.weight[image]
                share = UNPAIRED_CREDIT if partner[node] == node else 1.0
                share *= UNPAIRED_CREDIT if partner[other] == other else 1.0
                entries = 1.0 if wiring.directed[link] or source == target else 2.0
                total += share * entries * (abs(a) + abs(b) - abs(a - b)) / 2
    return total


@kernel
def anneal_pairs(
    wiring: Wiring,
    partner: IntArray,
    kind: IntArray,
    near: IntArray,
    keep_count: bool,
    heat: FloatArray,
    steps: int,
    scratch: IntArray,
    rng: Stream,
) -> float:
    """Take ``steps`` moves at each temperature, and return the weight then preserved.

    Only nodes of one ``kind`` pair up, and those of a negative kind keep their partners. With
    ``keep_count`` the number of unpaired nodes stays as it is.
    """
    size, nodes, before, inside = len(partner), scratch[0], scratch[1], scratch[2]
    for step in range(len(heat) * steps):
        v, style = below(rng, size), below(rng, 16)
        u = near[v, below(rng, 1 + below(rng, near.shape[1]))]
        if style < 8:
            u = any_neighbour(wiring, partner[any_neighbour(wiring, v, rng)], rng)
        elif style == 8:
            u = below(rng, size)
        elif style == 9 and not keep_count:
            u = v
        other = below(rng, size) if keep_count and partner[v] == v and partner[u] == u else v
        if kind[u] != kind[v] or min(kind[v], kind[other]) < 0 or partner[v] == u:
            continue
        if keep_count and (u == v or (partner[u] == u and partner[other] == other)):
            continue
        count = signed(0)
        for node in (v, u, partner[v], partner[u], other, partner[other]):
            if not inside[node]:
                inside[node], nodes[count], before[count] = 1, node, partner[node]
                count += 1
        gain = -_kept(wiring, partner, nodes, count, inside)
        a, b = partner[v], partner[u]
        for i in range(count):
            partner[nodes[i]] = nodes[i]
        if a != v and b != u and (keep_count or below(rng, 3)):
            partner[a], partner[b] = b, a
        partner[v], partner[u] = u, v
        gain += _kept(wiring, partner, nodes, count, inside)
        rejected = gain < 0 and gain < heat[step // steps] * math.log(uniform(rng))
        for i in range(count):
            inside[nodes[i]] = 0
            if rejected:
                partner[nodes[i]] = before[i]
    for node in range(size):
        nodes[node], inside[node] = node, 1
    total = _kept(wiring, partner, nodes, size, inside)
    for node in range(size):
        inside[node] = 0
    return total
