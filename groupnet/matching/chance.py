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
from .problem import UNKNOWN, Problem, Rules

_ODDS = 20  # against chance, beyond the price of the name
_REACHED = 0.8  # of that price: the best pairings of random networks reach about 0.6
_COPIED = np.r_[0, 1 / (1 + np.exp(-np.linspace(-4, 6, 21)))]  # the probabilities that are tried
_MOST_CORRELATED = 0.98
_SAMPLED = 200_000  # links of a layer


def _density(layer: Layer, side: IntArray, source: IntArray, target: IntArray) -> FloatArray:
    """Return the probability of each given link, from the degrees and the links between sides."""
    own, other, _ = layer.entries()
    out, into = (np.bincount(x, minlength=len(side)) for x in (own, other))
    block = side + 1
    between = np.bincount(3 * block[own] + block[other], minlength=9).reshape(3, 3)
    rate = between / np.maximum(np.outer(between.sum(axis=1), between.sum(axis=0)), 1)
    mean = out[source] * into[target] * rate[block[source], block[target]]
    return mean.clip(1e-12, 1)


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


def _log_ratio(layer: Layer, partner: IntArray, side: IntArray) -> float:
    """Each link and its image are met twice, once from either, and so count half."""
    layer, step = layer.where(layer.source != layer.target), len(layer) // _SAMPLED + 1
    if not len(layer):
        return 0.0
    surprises = _surprises(layer, len(partner))
    links = surprises.where(np.arange(0, len(layer), step))
    source, target = partner[links.source], partner[links.target]
    same = (source == links.source) & (target == links.target)
    if not layer.directed:
        same |= source == links.target
    links, source, target = links.where(~same), source[~same], target[~same]
    there, density = layer.weights_at(source, target) != 0, _density(layer, side, source, target)
    gains = np.log1p(_COPIED[:, None] * (1 / density[there] - 1)).sum(axis=1)
    ratio = (gains + np.log1p(-_COPIED) * (~there).sum()).max()
    own, other = links.weight[there], surprises.weights_at(source[there], target[there])
    correlation = (own * other).sum() / (np.square(own).sum() + 1e-9)
    ratio -= there.sum() / 2 * math.log1p(-(np.clip(correlation, 0, _MOST_CORRELATED) ** 2))
    return step * float(ratio) / 2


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
    ratio = sum(_log_ratio(layer, partner, side) for layer in problem.layers)
    bar = _REACHED * _price(problem.rules) + math.log(_ODDS)
    return ratio > bar and _moves_together(problem, partner)
