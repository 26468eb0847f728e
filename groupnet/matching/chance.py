"""Whether a pairing is more than the best of many that a search finds in any network.

By chance a link is there as often as the degrees and sides of its ends suggest. In a mirror it is
also copied from its image with some probability, and the weights of the two are correlated. The log
likelihood ratio of these models must exceed the nats that it takes to name the pairing, since one
of N pairings reaches a ratio of about N by luck.
"""

import math

import numpy as np

from .._base.arrays import FloatArray, IntArray
from ..network import Layer
from ..network.rules import UNKNOWN, Rules
from .problem import Problem

_ODDS = 20  # against chance, beyond the price of the name
# Shares of that price. Against the two kinds of chance, the best pairings of random networks reach
# about 0.6, and those of networks in space about 0.4.
_REACHED = np.array([0.8, 0.5])
_GRADES = 12  # of the cosine between two nodes' neighbours
_COPIED = np.r_[0, 1 / (1 + np.exp(-np.linspace(-4, 6, 21)))]  # the probabilities that are tried
_MOST_CORRELATED = 0.98
_SAMPLED = 200_000  # links of a layer
_SAMPLED_PAIRS, _FEWEST_SAMPLED = 4_000_000, 40  # the second counts nodes


def _chances(layer: Layer, side: IntArray, count: int) -> tuple[FloatArray, FloatArray]:
    """Return the probability of a link from each of the first nodes to each node, in two ways.

    One knows the degrees and the links between sides. The other also knows how many neighbours the
    two ends share, which is what a network in space or in clusters has in place of a mirror.
    """
    size, (own, other, _) = len(side), layer.entries()
    out, into = (np.bincount(x, minlength=size) for x in (own, other))
    block = side + 1
    between = np.bincount(3 * block[own] + block[other], minlength=9).reshape(3, 3)
    rate = between / np.maximum(np.outer(between.sum(axis=1), between.sum(axis=0)), 1)
    plain = (out[:count, None] * into * rate[block[:count, None], block]).clip(1e-12, 1)
    np.fill_diagonal(plain, 1e-12)
    links = layer.with_weights(np.ones(len(layer), np.float32)).sparse(size)
    near = links.maximum(links.T)
    degree, linked = near.sum(axis=1), near[:count].toarray()
    others = (degree[:count, None] - linked) * (degree - linked)
    shared = (near[:count] @ near).toarray()
    grade = np.ceil(_GRADES * shared / np.sqrt(others.clip(1))).astype(np.int64)
    found, expected = (
        np.bincount(grade.ravel(), x.ravel()) for x in (links[:count].toarray(), plain)
    )
    return plain, (plain * (found / (expected + 1e-12))[grade]).clip(1e-12, 1)


def _surprises(layer: Layer, size: int) -> Layer:
    """Replace each weight by its rank, less what the ranks at its two ends predict."""
    _, place, counts = np.unique(layer.weight, return_inverse=True, return_counts=True)
    left = (counts.cumsum() - counts / 2)[place] / len(layer)
    for _ in range(3):
        for which, own in enumerate((layer.source, layer.target)):
            *ends, values = layer.with_weights(left).entries()
            total, count = (np.bincount(ends[which], x, size) for x in (values, None))
            left = left - total[own] / count[own]
    return layer.with_weights(left)


def _log_ratios(layer: Layer, partner: IntArray, side: IntArray) -> FloatArray:
    """Return the ratio against both kinds of chance. The nodes are shuffled, so some are a sample.

    Each link and its image are met twice, once from either, and so count half.
    """
    layer, size = layer.where(layer.source != layer.target), len(partner)
    if not len(layer):
        return np.zeros(2)
    surprises, count = (
        _surprises(layer, size),
        min(size, max(_SAMPLED_PAIRS // size, _FEWEST_SAMPLED)),
    )
    start, end, weight = surprises.entries()
    source, target = partner[start], partner[end]
    same = ((source == start) & (target == end)) | ((source == end) & (not layer.directed))
    source, target, weight = (x[~same & (source < count)] for x in (source, target, weight))
    there = layer.weights_at(source, target) != 0
    source, target, weight = source[there], target[there], weight[there]
    correlation = (weight * surprises.weights_at(source, target)).sum() / (
        np.square(weight).sum() + 1e-9
    )
    weights = -there.sum() / 2 * math.log1p(-(np.clip(correlation, 0, _MOST_CORRELATED) ** 2))
    ratios = []
    for chance in _chances(layer, side, count):
        odds = 1 / chance[source, target] - 1
        gains = (np.log1p(p * odds).sum() + math.log1p(-p) * (~there).sum() for p in _COPIED)
        ratios.append(max(gains) + weights)
    return np.array(ratios) * size / count / (2 if layer.directed else 4)


def _price(rules: Rules) -> float:
    """Estimate the logarithm of the number of pairings, by Stirling's formula."""
    free = rules.known == UNKNOWN
    colour, side = rules.colour[free] + 1, rules.side[free] + 1
    counts = np.zeros((colour.max(initial=0) + 1, 3))
    np.add.at(counts, (colour, side), 1)
    by_colour = np.r_[[counts.sum(axis=0)], counts[1:] + counts[0]]
    options = by_colour.sum(axis=1)[colour] - by_colour[colour, side] * (side != 1)
    return float(np.log(np.maximum(options / math.e, 1)).sum() / 2)


def _moves_together(problem: Problem, partner: IntArray) -> bool:
    """Say whether moving both ends of a link keeps as much as moving one.

    Where links are local, a node and its neighbour look alike, and pairing neighbours keeps much
    of any network. It keeps less than moving just one end does, and a true mirror keeps more.
    """
    both = one = 0.0
    for layer in problem.layers:
        links = layer.where(np.arange(0, len(layer), len(layer) // _SAMPLED + 1))
        s, t = links.source, links.target
        moved = (partner[s] != s) & (partner[t] != t) & (partner[s] != t) & (s != t)
        s, t, weight = s[moved], t[moved], links.weight[moved]
        both += (weight * layer.weights_at(partner[s], partner[t])).sum()
        for ends in ((partner[s], t), (s, partner[t])):
            one += (weight * layer.weights_at(*ends)).sum() / 2
    return both >= one * (1 - 1e-9)


def beyond_chance(problem: Problem, partner: IntArray, side: IntArray) -> bool:
    ratios = sum(_log_ratios(layer, partner, side) for layer in problem.layers)
    bars = _REACHED * _price(problem.rules) + math.log(_ODDS)
    return bool((ratios > bars).all()) and _moves_together(problem, partner)
