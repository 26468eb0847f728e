"""The subgroup that keeps a colouring of the nodes, worked out along a shape.

A stabiliser of nodes gives each its own colour, and that of a set gives them all one. Slots that
end up alike stay interchangeable, so each part returns a key: parts with equal keys have the same
shape, and an element of the group takes one to the other, position by position.
"""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from .._base.arrays import IntArray, classes, joined, relabel
from .chain import Colouring
from .shape import Product, Shape, Wreath, copies, side_by_side
from .structure import structure
from .view import IndexedGroup


class _Part(NamedTuple):
    key: int
    shape: Shape
    positions: IntArray  # in the old shape, of each position in the new


class _Known(NamedTuple):
    colouring: Colouring
    part: _Part  # its positions count through the slots' own, one slot after another


class _Stabiliser:
    def __init__(self) -> None:
        self._keys: dict[Hashable, int] = {}
        self._known: dict[Hashable, list[_Known]] = {}

    def _key(self, *description: Hashable) -> int:
        return self._keys.setdefault(description, len(self._keys))

    def part(self, shape: Shape, colour: IntArray) -> _Part:
        if (colour == colour[0]).all():
            return _Part(self._key(shape, int(colour[0])), shape, np.arange(shape.size))
        if isinstance(shape, Product):
            starts = [
                (x, first + k * x.size) for x, count, first in shape.runs for k in range(count)
            ]
        else:
            assert isinstance(shape, Wreath)
            starts = list(zip(shape.slots, shape.slot_start.tolist(), strict=True))
        parts = []
        for inner, start in starts:
            key, kept, positions = self.part(inner, colour[start : start + inner.size])
            parts.append(_Part(key, kept, positions + start))
        if isinstance(shape, Wreath) and not shape.symmetric:
            return self._under_top(shape, parts)
        shapes = [x.shape for x in parts]
        if isinstance(shape, Wreath):
            alike = classes(np.array([x.key for x in parts]))
            shapes = [copies(parts[members[0]].shape, len(members)) for members in alike]
            parts = [parts[i] for i in joined(alike)]
        key = self._key(shape, tuple(x.key for x in parts))
        return _Part(key, side_by_side(shapes), joined([x.positions for x in parts]))

    def _under_top(self, shape: Wreath, parts: list[_Part]) -> _Part:
        colour = relabel(keys := np.array([x.key for x in parts]))
        rivals = self._known.setdefault((shape, np.sort(keys).tobytes()), [])
        for rival in rivals:
            if (way := rival.colouring.carrying_to(colour)) is not None:
                break
        else:
            colouring, way = Colouring(shape.top, shape.top_order, colour), np.arange(len(parts))
            runs = np.split(np.arange(shape.size), shape.slot_start[1:])
            kept = structure(
                colouring.keeping, [(x.shape, run) for x, run in zip(parts, runs, strict=True)]
            )
            rivals.append(rival := _Known(colouring, _Part(self._key(colouring), *kept)))
        positions = joined([parts[slot].positions for slot in way])
        return rival.part._replace(positions=positions[rival.part.positions])


def keeping_colours(group: IndexedGroup, colour: IntArray) -> IndexedGroup:
    """``colour`` has a number for each item. A sector in which it is 0 stays as it is."""
    stabiliser, found = _Stabiliser(), dict[Wreath, list[IntArray]]()
    for shape, items in group.kinds:
        touched = colour[items].any(axis=1)
        if not touched.all():
            found.setdefault(shape, []).append(items[~touched])
        for row in items[touched]:
            _, kept, positions = stabiliser.part(shape, colour[row])
            for sector, rows in IndexedGroup.of_shape(group.names, kept, row[positions]).kinds:
                found.setdefault(sector, []).append(rows)
    return IndexedGroup(group.names, kinds=[(x, np.vstack(rows)) for x, rows in found.items()])
