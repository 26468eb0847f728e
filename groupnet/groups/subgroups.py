"""The centre and the derived subgroup, worked out along a shape."""

import functools
from collections.abc import Callable

import numpy as np

from .._base.arrays import IntArray, joined
from .._base.integers import product
from . import action, backend, normal, table
from .chain import Chain
from .shape import Move, Shape, Wreath
from .structure import shape_of
from .view import IndexedGroup


def _in_each_sector(shape: Shape, moves_of: Callable[[Wreath], list[Move]]) -> list[Move]:
    return [
        (source + start, image + start)
        for sector, starts in shape.sectors
        for source, image in moves_of(sector)
        for start in starts.tolist()
    ]


def _laid(group: IndexedGroup, moves: list[Move], order: int | None = None) -> IndexedGroup:
    items = group.items
    return IndexedGroup(group.names, moves=[(items[s], items[t]) for s, t in moves], order=order)


def _top_centre(shape: Wreath) -> IntArray:
    top, order, degree = shape.top, shape.top_order, len(shape.slots)
    if action.commute(top):
        return top
    if shape.symmetric or shape.alternating:
        return top[:0]
    if len(shape.slot_orbits) == 1:  # it is fixed by where it takes one point
        chain = Chain(top, order)
        ways, fixing = chain.levels[0].reaching, chain.fixing(1)[0]
        fixed = np.flatnonzero((fixing == np.arange(degree)).all(axis=0))
        images = np.array([ways[point][fixed] for point in range(degree)]).T
        return _few(images[[chain.holds(row) for row in images]])
    if table.fits(top, order):
        group = table.ElementTable(top, order)
        return group.rows[group.generators_of(np.bincount(group.conjugacy)[group.conjugacy] == 1)]
    return backend.centre(top)


def _few(elements: IntArray) -> IntArray:
    """Choose generators from a list of all elements of a group that fixes no point."""
    chosen = elements[:0]
    while (outside := action.orbit_labels(chosen)[elements[:, 0]] != 0).any():
        chosen = np.vstack([chosen, elements[outside.argmax()]])
    return chosen


@functools.lru_cache(maxsize=256)
def _centre(shape: Wreath) -> list[Move]:
    """A central element acts alike in all slots of an orbit, and moves only slots with no group."""
    found, filled = [], []
    for slot, slots in shape.slot_orbits:
        starts = shape.slot_start[slots, None]
        found += [
            ((starts + s).ravel(), (starts + t).ravel()) for s, t in _in_each_sector(slot, _centre)
        ]
        if slot.order > 1:
            filled.append(slots)
    if len(filled) < len(shape.slot_orbits) and len(central := _top_centre(shape)):
        if filled:
            first = joined(filled)
            central = Chain(central, backend.order(central), first).fixing(len(first))[0]
        found += map(shape.lifted, action.pruned(central))
    return found


def centre(group: IndexedGroup) -> IndexedGroup:
    return _laid(group, _in_each_sector(group.shape, _centre))


@functools.lru_cache(maxsize=256)
def _top_derived(shape: Wreath) -> tuple[IntArray, int]:
    """Return generators of the top group's derived subgroup, and its index."""
    count = len(shape.slots)
    if action.commute(shape.top):
        return shape.top[:0], shape.top_order
    if shape.symmetric:
        turn = np.r_[1, 2, 0, 3:count]
        cycle = np.r_[1:count, 0] if count % 2 else np.r_[0, 2:count, 1]
        return action.pruned(np.array([turn, cycle])), 2
    if shape.alternating and count > 4:
        return shape.top, 1
    rows = normal.derived(shape.top)
    return rows, shape.top_order // shape_of(rows)[0].order


def _abelian_order(shape: Shape) -> int:
    """Return the index of the derived subgroup."""
    return product(
        (_top_derived(sector)[1] * product(_abelian_order(x) for x, _ in sector.slot_orbits))
        ** len(starts)
        for sector, starts in shape.sectors
    )


@functools.lru_cache(maxsize=256)
def _derived(shape: Wreath) -> list[Move]:
    """Beside the top's and one slot's own, a commutator acts in one slot and back in another."""
    found = list(map(shape.lifted, _top_derived(shape)[0]))
    for slot, slots in shape.slot_orbits:
        first, *others = shape.slot_start[slots[:3] if shape.symmetric else slots].tolist()
        found += [(s + first, t + first) for s, t in _in_each_sector(slot, _derived)]
        found += [
            (np.r_[s + first, t + other], np.r_[t + first, s + other])
            for s, t in slot.moves
            for other in others
        ]
    return found


def derived(group: IndexedGroup) -> IndexedGroup:
    moves = _in_each_sector(group.shape, _derived)
    return _laid(group, moves, group.order // _abelian_order(group.shape))
