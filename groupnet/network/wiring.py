"""A network as compiled searches read it."""

from typing import NamedTuple

import numpy as np

from .._base.arrays import BoolArray, FloatArray, IntArray, joined
from .._base.compiled import Stream, below, inner
from .._base.errors import TooLargeError
from .layer import Layer
from .view import IndexedNetwork

BINS = 16  # of weights: enough to tell light from heavy, and few enough to fill in a small circuit
_MAX_ENTRIES = 60_000_000  # layers times nodes squared


class Wiring(NamedTuple):
    """The links of all layers by number, and two ways to find them."""

    source: IntArray
    target: IntArray
    layer: IntArray
    directed: BoolArray
    weight: FloatArray
    bin: IntArray  # of the weight, among those of its layer
    link: IntArray  # by layer, source and target; -1 where there is none
    start: IntArray  # of each node's links in ``incident``
    incident: IntArray


def weight_bins(weight: FloatArray) -> IntArray:
    """Number the weights in order, pooling them by quantile where there are many."""
    _, index, counts = np.unique(weight, return_inverse=True, return_counts=True)
    if len(counts) <= BINS:
        return index
    return ((counts.cumsum() - counts / 2) * BINS // len(weight)).astype(np.int64)[index]


def wiring_of(layers: list[Layer], size: int) -> Wiring:
    source, target = joined([x.source for x in layers]), joined([x.target for x in layers])
    layer = np.repeat(np.arange(len(layers)), list(map(len, layers)))
    directed = np.array([x.directed for x in layers], bool)[layer]
    number, plain, apart = np.arange(len(source)), ~directed, source != target
    link = np.full((max(len(layers), 1), size, size), -1, np.int32)
    link[layer, source, target] = number
    link[layer[plain], target[plain], source[plain]] = number[plain]
    ends = np.r_[source, target[apart]]
    return Wiring(
        source=source,
        target=target,
        layer=layer,
        directed=directed,
        weight=joined([x.weight for x in layers], np.float64),
        bin=joined([weight_bins(x.weight) for x in layers]),
        link=link,
        start=np.r_[0, np.bincount(ends, minlength=size).cumsum()],
        incident=np.r_[number, number[apart]][ends.argsort(kind="stable")],
    )


def check_size(network: IndexedNetwork, most: int, what: str) -> None:
    if len(network) > most or len(network.layers) * len(network) ** 2 > _MAX_ENTRIES:
        raise TooLargeError(
            f"{what} takes up to {most:,} nodes (fewer with many layers), and this network has "
            f"{len(network):,}; choose a part with --nodes or --layer, or use 'groupnet exact'"
        )


@inner
def any_neighbour(wiring: Wiring, node: int, rng: Stream) -> int:
    degree = wiring.start[node + 1] - wiring.start[node]
    if degree == 0:
        return node
    link = wiring.incident[wiring.start[node] + below(rng, degree)]
    return wiring.source[link] + wiring.target[link] - node
