"""A network as the annealer reads it, and the prices that it pays for links."""

import math
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Array, joined
from ...network import Layer, Network

_BINS = 16
_RANK_SCALE = 0.25  # an inexact copy of a weight strays about this far in quantile


class Wiring(NamedTuple):
    """Links by number. ``ends`` has the source, target, layer, weight bin and direction."""

    ends: Array
    weight: Array
    link: Array  # by layer, source and target; -1 where there is none
    start: Array  # of each node's links in ``incident``
    incident: Array


class Prices(NamedTuple):
    """The terms of the description length, in nats."""

    link: Array  # naming each link outright
    gain: Array  # by layer, orbital's bin and link's bin: what knowing the first saves
    differing: float  # a pair that departs from its orbital
    agreeing: float


def searched_layers(network: Network) -> list[Layer]:
    """Swap links and gaps in a dense layer of one weight, which changes no ε and no edit."""
    layers, size = [], len(network)
    for layer in filter(len, network._layers):
        if np.ptp(layer.weight) == 0 and 2 * layer.entry_counts.sum() > size * (size + 1):
            absent = network.to_numpy(layer.name) == 0
            source, target = np.nonzero(absent if layer.directed else np.triu(absent))
            weight = np.full(len(source), layer.weight[0])
            layer = Layer.build(layer.name, layer.directed, source, target, weight)
        layers.append(layer)
    return layers


def _bins(weight: Array) -> Array:
    """Number the weights in order, pooling them by quantile where there are many."""
    _, index, counts = np.unique(weight, return_inverse=True, return_counts=True)
    if len(counts) <= _BINS:
        return index
    return ((counts.cumsum() - counts / 2) * _BINS // len(weight)).astype(np.int64)[index]


def wiring_of(layers: list[Layer], size: int) -> Wiring:
    parts = [
        np.broadcast_arrays(x.source, x.target, k, _bins(x.weight), x.directed)
        for k, x in enumerate(layers)
    ]
    ends = np.column_stack([joined([part[i] for part in parts]) for i in range(5)]).astype(np.int64)
    source, target, layer, _, directed = ends.T
    number, plain = np.arange(len(ends)), directed == 0
    link = np.full((max(len(layers), 1), size, size), -1, np.int32)
    link[layer, source, target] = number
    link[layer[plain], target[plain], source[plain]] = number[plain]
    node, other = np.r_[source, target[source != target]], np.r_[number, number[source != target]]
    start = np.r_[0, np.bincount(node, minlength=size).cumsum()]
    weight = joined([x.weight for x in layers], np.float64)
    return Wiring(ends, weight, link, start, other[node.argsort(kind="stable")])


def prices_of(wiring: Wiring, link_noise: float, weight_noise: float) -> Prices:
    """Price links by their layer's density, and weights by their layer's histogram."""
    layers, size, _ = wiring.link.shape
    source, target, layer, bins, directed = wiring.ends.T
    price, gain = np.zeros(len(source)), np.zeros((layers, _BINS, _BINS))
    for k in np.unique(layer).tolist():
        pairs = size * (size - 1) // (1 if directed[layer == k][0] else 2)
        for places, among in ((size, source == target), (pairs, source != target)):
            if count := int((chosen := among & (layer == k)).sum()):
                ways = math.lgamma(places + 1) - math.lgamma(places - count + 1)
                price[chosen] = (ways - math.lgamma(count + 1)) / count
        share = np.bincount(bins[layer == k], minlength=_BINS) / (layer == k).sum()
        quantile = share.cumsum() - share / 2
        near = np.exp(-np.abs(quantile[:, None] - quantile) / _RANK_SCALE)
        near /= (near * share).sum(axis=1, keepdims=True)
        same = np.diag(1 / np.maximum(share, 1e-12))
        gain[k] = np.log((1 - weight_noise) * same + weight_noise * near)
    return Prices(price, gain, -math.log(link_noise), -math.log1p(-link_noise))
