"""Orbitals, the orbits of a group on ordered pairs, read off its shape without listing them."""

import functools

import numpy as np

from .._base.arrays import IntArray, classes, representatives
from .._base.errors import TooLargeError
from . import action
from .shape import Product, Shape, Wreath

_MAX_TOP = 3000
_TABLED = 64  # points; small shapes recur, and all their pairs take no longer than a few


def leading_pairs(
    shape: Shape, first: IntArray, second: IntArray
) -> tuple[IntArray, IntArray, IntArray]:
    """Return the one pair of positions that stands for each pair's orbital, and its size."""
    leader, length = _leaders(shape)
    found = leader[first], leader[second], length[first] * length[second]
    if isinstance(shape, Product):
        starts = np.array([start for _, _, start in shape.runs], np.int64)
        width = np.array([part.size for part, _, _ in shape.runs], np.int64)
        run = starts.searchsorted(first, "right") - 1
        base = first - (first - starts[run]) % width[run]
        together = np.flatnonzero(
            (base <= second) & (second < base + width[run]) & (width[run] > 1)
        )
        for chosen in (together[c] for c in classes(run[together])):
            at, part = base[chosen], shape.runs[run[chosen[0]]][0]
            a, b, size = leading_pairs(part, first[chosen] - at, second[chosen] - at)
            found[0][chosen], found[1][chosen], found[2][chosen] = a + at, b + at, size
    elif isinstance(shape, Wreath):
        _in_wreath(shape, first, second, *found)
    return found


def orbital_keys(
    shape: Shape, first: IntArray, second: IntArray, directed: bool
) -> tuple[IntArray, IntArray]:
    """Return a key for each pair's orbital, and the number of pairs in it, ordered or not."""
    if shape.size > _TABLED:
        return _keys(shape, first, second, directed)
    key, size = _key_table(shape, directed)
    return key[first, second], size[first, second]


@functools.lru_cache(maxsize=256)
def _key_table(shape: Shape, directed: bool) -> IntArray:
    pairs = np.indices((shape.size, shape.size)).reshape(2, -1)
    return np.reshape(_keys(shape, pairs[0], pairs[1], directed), (2, shape.size, shape.size))


def _keys(
    shape: Shape, first: IntArray, second: IntArray, directed: bool
) -> tuple[IntArray, IntArray]:
    a, b, size = leading_pairs(shape, first, second)
    key = a << 32 | b
    if directed:
        return key, size
    c, d, _ = leading_pairs(shape, second, first)
    back = c << 32 | d
    return np.minimum(key, back), np.where((key == back) & (a != b), size // 2, size)


def _in_wreath(
    shape: Wreath, first: IntArray, second: IntArray, a: IntArray, b: IntArray, size: IntArray
) -> None:
    """Correct ``a``, ``b`` and ``size``, which come in as those of two independent orbits."""
    slot, other = shape.slot_of[first], shape.slot_of[second]
    top_a, top_b, top_size = _top_pairs(shape, slot, other)
    home_a, home_b = shape.slot_of[a], shape.slot_of[b]
    slots = np.empty(len(shape.slots), np.int64)
    for _, members in shape.slot_orbits:
        slots[members] = len(members)
    size[:] = size // (slots[slot] * slots[other]) * top_size
    a += shape.slot_start[top_a] - shape.slot_start[home_a]
    b += shape.slot_start[top_b] - shape.slot_start[home_b]
    together = np.flatnonzero((slot == other) & (shape.slot_size[slot] > 1))
    for chosen in (together[c] for c in classes(top_a[together])):
        at, home = shape.slot_start[slot[chosen]], top_a[chosen[0]]
        i, j, inner = leading_pairs(shape.slots[home], first[chosen] - at, second[chosen] - at)
        a[chosen], b[chosen] = i + shape.slot_start[home], j + shape.slot_start[home]
        size[chosen] = inner * top_size[chosen]


def _top_pairs(
    shape: Wreath, slot: IntArray, other: IntArray
) -> tuple[IntArray, IntArray, IntArray]:
    count = len(shape.slots)
    if shape.symmetric:
        apart = (slot != other).astype(np.int64)
        return np.zeros_like(slot), apart, count * np.where(apart, count - 1, 1)
    label, leader, size = _top_orbitals(shape)
    return *divmod(leader[label[slot, other]], count), size[label[slot, other]]


@functools.lru_cache(maxsize=16)
def _top_orbitals(shape: Wreath) -> tuple[IntArray, IntArray, IntArray]:
    if len(shape.slots) > _MAX_TOP:
        raise TooLargeError(
            f"cannot list the orbitals of a group that moves {len(shape.slots):,} nodes with no "
            f"simple structure; the limit is {_MAX_TOP:,}"
        )
    label = action.pair_labels(shape.top, shape.top)
    return label, representatives(label.ravel()), np.bincount(label.ravel())


def _leaders(shape: Shape) -> tuple[IntArray, IntArray]:
    """Return the first position in each position's orbit, and the orbit's length."""
    return representatives(shape.orbit)[shape.orbit], np.bincount(shape.orbit)[shape.orbit]
