"""Conjugacy classes, sector by sector. Symmetric tops have a closed form, and others are listed."""

import functools
import itertools
import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._base.arrays import IntArray, representatives
from .._base.errors import TooLargeError
from . import table
from .shape import Shape, Wreath

MAX_CLASSES = 20_000


class Classes(NamedTuple):
    """A row from each class, the identity first, and the classes' sizes."""

    rows: IntArray
    sizes: list[int]


def check_classes(count: int, most: int = MAX_CLASSES) -> None:
    if count > most:
        raise TooLargeError(
            f"the group has more than {most:,} conjugacy classes; ask one sector at a time, "
            "or a subgroup"
        )


def partitions(total: int, largest: int | None = None) -> Iterator[tuple[int, ...]]:
    """Yield the ways to write a number as a sum, from all ones up to itself."""
    if not total:
        yield ()
    for first in range(1, min(total, largest or total) + 1):
        yield from ((first, *rest) for rest in partitions(total - first, first))


def _count_multisets(total: int, kinds: int) -> int:
    """Count the partitions whose parts come in several kinds, or enough of them to refuse."""
    ways = [1] + [0] * (total := min(total, 60))
    for length in (k for k in range(1, total + 1) for _ in range(kinds)):
        for n in range(length, total + 1):
            ways[n] += ways[n - length]
    return ways[total]


@functools.lru_cache(maxsize=8)
def listed(shape: Wreath) -> tuple[table.ElementTable, bool]:
    """List a sector's elements. The flag says that they are written on its slots alone."""
    on_slots = shape.order == shape.top_order
    return table.ElementTable(shape.top if on_slots else shape.matrix(), shape.order), on_slots


def _of_symmetric(shape: Wreath) -> Classes:
    """A class is a set of cycles of slots, each with the class that a full turn has in a slot."""
    inner, count, width = classes_of(shape.slots[0]), len(shape.slots), shape.slots[0].size
    check_classes(_count_multisets(count, len(inner.sizes)))
    rows, sizes = [], []
    for lengths in partitions(count):
        options = (
            [
                [(length, k) for k in ks]
                for ks in itertools.combinations_with_replacement(range(len(inner.sizes)), n)
            ]
            for length, n in Counter(lengths).items()
        )
        for chosen in itertools.product(*options):
            cycles, row, start = list(itertools.chain(*chosen)), np.arange(shape.size) + width, 0
            for length, k in cycles:
                end = start + length * width
                row[end - width : end], start = start + inner.rows[k], end
            keeping = math.prod(
                (length * shape.slots[0].order // inner.sizes[k]) ** n * math.factorial(n)
                for (length, k), n in Counter(cycles).items()
            )
            rows.append(row)
            sizes.append(shape.order // keeping)
    return Classes(np.array(rows), sizes)


@functools.lru_cache(maxsize=64)
def sector_classes(shape: Wreath) -> Classes:
    if shape.symmetric:
        return _of_symmetric(shape)
    group, on_slots = listed(shape)
    rows = group.rows[representatives(group.conjugacy)]
    if on_slots:
        rows = np.arange(shape.size) + (shape.slot_start[rows] - shape.slot_start)[:, shape.slot_of]
    return Classes(rows, np.bincount(group.conjugacy).tolist())


def factors_of(shape: Shape, most: int) -> list[tuple[Wreath, int]]:
    """List each sector with its first position, unless there are too many classes."""
    check_classes(2 ** min(sum(len(starts) for _, starts in shape.sectors), 30), most)
    factors = [(sector, start) for sector, starts in shape.sectors for start in starts.tolist()]
    check_classes(math.prod(len(sector_classes(sector).sizes) for sector, _ in factors), most)
    return factors


def classes_of(shape: Shape) -> Classes:
    """Combine one class of each sector. The last sector's class changes fastest."""
    rows, sizes = np.arange(shape.size)[None], [1]
    for sector, start in factors_of(shape, MAX_CLASSES):
        own = sector_classes(sector)
        rows = rows.repeat(len(own.sizes), axis=0)
        rows[:, start : start + sector.size] = start + np.tile(own.rows, (len(sizes), 1))
        sizes = [a * b for a in sizes for b in own.sizes]
    return Classes(rows, sizes)
