"""A network as compiled searches read it."""

from typing import NamedTuple

import numpy as np

from .._base.arrays import BoolArray, FloatArray, IntArray, joined
from .._base.compiled import Stream, below, inner, kernel, signed
from .._base.errors import TooLargeError
from .layer import Layer
from .view import IndexedNetwork

BINS = 16  # of weights: enough to tell light from heavy, and few enough to fill in a small circuit
NODE_BITS = 16  # two nodes are packed into 32 bits
_SLOTS_PER_LINK = 8  # at least, so that a search for an absent link mostly ends at once


class Wiring(NamedTuple):
    """The links of all layers, numbered by weight within each, and two ways to find them."""

    source: IntArray
    target: IntArray
    layer: IntArray
    directed: BoolArray
    weight: FloatArray
    bin: IntArray  # of the weight, among those of its layer
    key: IntArray  # its layer, source and target in one number
    table: IntArray  # the links by the hash of their keys, with linear probing; -1 if empty
    start: IntArray  # of each node's links in ``incident``
    incident: IntArray


def weight_bins(weight: FloatArray) -> IntArray:
    """Number the weights in order, pooling them by quantile where there are many."""
    _, index, counts = np.unique(weight, return_inverse=True, return_counts=True)
    if len(counts) <= BINS:
        return index
    return ((counts.cumsum() - counts / 2) * BINS // len(weight)).astype(np.int64)[index]


@inner
def slot_of(key: int, slots: int) -> int:
    """Return a key's first place in a table whose length is a power of 2 (Fibonacci hashing)."""
    return signed((np.uint64(key) * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(32)) & (slots - 1)


@inner
def packed(wiring: Wiring, link: int, a: int, b: int) -> int:
    """Return one number for a pair in a link's layer. Undirected ends sort without a branch."""
    shift = 0 if wiring.directed[link] else max(a - b, 0)
    return (a - shift) << NODE_BITS | (b + shift)


@inner
def link_at(wiring: Wiring, link: int, pair: int) -> int:
    """Return the link that a packed pair has in another link's layer, or -1."""
    key, table = wiring.layer[link] << 2 * NODE_BITS | pair, wiring.table
    slot = slot_of(key, len(table))
    while table[slot] >= 0 and wiring.key[table[slot]] != key:
        slot = (slot + 1) & (len(table) - 1)
    return signed(table[slot])


@kernel
def _fill(table: IntArray, keys: IntArray) -> None:
    for link in range(len(keys)):
        slot = slot_of(keys[link], len(table))
        while table[slot] >= 0:
            slot = (slot + 1) & (len(table) - 1)
        table[slot] = link


def wiring_of(layers: list[Layer], size: int) -> Wiring:
    layers = [x.where(x.weight.argsort(kind="stable")) for x in layers]
    source, target = joined([x.source for x in layers]), joined([x.target for x in layers])
    layer = np.repeat(np.arange(len(layers)), list(map(len, layers)))
    number, apart = np.arange(len(source)), source != target
    key, ends = (layer << NODE_BITS | source) << NODE_BITS | target, np.r_[source, target[apart]]
    _fill(table := np.full(1 << (_SLOTS_PER_LINK * len(key)).bit_length(), -1, np.int32), key)
    return Wiring(
        source=source,
        target=target,
        layer=layer,
        directed=np.array([x.directed for x in layers], bool)[layer],
        weight=joined([x.weight for x in layers], np.float64),
        bin=joined([weight_bins(x.weight) for x in layers]),
        key=key,
        table=table,
        start=np.r_[0, np.bincount(ends, minlength=size).cumsum()],
        incident=np.r_[number, number[apart]][ends.argsort(kind="stable")],
    )


def check_size(network: IndexedNetwork, nodes: int, links: int, what: str) -> None:
    if len(network) > nodes or network.link_count > links:
        raise TooLargeError(
            f"{what} takes up to {links:,} links and {nodes:,} nodes, and here are "
            f"{network.link_count:,} and {len(network):,}; choose a part with --nodes or --layer, "
            "or use 'groupnet mirror' or 'groupnet exact'"
        )


@inner
def any_neighbour(wiring: Wiring, node: int, rng: Stream) -> int:
    degree = wiring.start[node + 1] - wiring.start[node]
    if degree == 0:
        return node
    link = wiring.incident[wiring.start[node] + below(rng, degree)]
    return wiring.source[link] + wiring.target[link] - node
