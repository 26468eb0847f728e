"""A network as compiled searches read it."""

from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Array, joined
from .._base.compiled import below, inner
from .._base.errors import TooLargeError
from .layer import Layer
from .view import IndexedNetwork

BINS = 16
_MAX_ENTRIES = 60_000_000  # layers times nodes squared


class Wiring(NamedTuple):
    """Links by number. ``ends`` has the source, target, layer, weight bin and direction."""

    ends: Array
    weight: Array
    link: Array  # by layer, source and target; -1 where there is none
    start: Array  # of each node's links in ``incident``
    incident: Array


def _bins(weight: Array) -> Array:
    """Number the weights in order, pooling them by quantile where there are many."""
    _, index, counts = np.unique(weight, return_inverse=True, return_counts=True)
    if len(counts) <= BINS:
        return index
    return ((counts.cumsum() - counts / 2) * BINS // len(weight)).astype(np.int64)[index]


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


def check_size(network: IndexedNetwork, most: int, what: str) -> None:
    if len(network) > most or len(network.layers) * len(network) ** 2 > _MAX_ENTRIES:
        raise TooLargeError(
            f"{what} takes up to {most:,} nodes (fewer with many layers), and this network has "
            f"{len(network):,}; choose a part with --nodes or --layer, or use 'groupnet exact'"
        )


@inner
def any_neighbour(wiring: Wiring, node: Any, rng: Array) -> Any:
    degree = wiring.start[node + 1] - wiring.start[node]
    if degree == 0:
        return node
    link = wiring.incident[wiring.start[node] + below(rng, degree)]
    return wiring.ends[link, 0] + wiring.ends[link, 1] - node
