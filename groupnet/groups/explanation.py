"""What a sector's generators do, in plain words."""

import math
from collections import Counter

import numpy as np

from .._base.arrays import IntArray
from .._base.tables import names, plural, series
from . import action
from .shape import Wreath
from .view import IndexedGroup

_NAMED = 6  # nodes that a sentence spells out
_INNER = 4  # smaller symmetries that a sentence spells out


def _motion(order: int, moved: int) -> str:
    if order == 2:
        return f"a mirror of {plural(moved // 2, 'pair')}"
    return f"a rotation of order {order:,} that moves {plural(moved, 'node')}"


def _top(sector: IndexedGroup, shape: Wreath, items: IntArray) -> str:
    """Say how the sector moves its largest parts."""
    count, each = len(shape.slots), int(shape.slot_size[0])
    if not shape.symmetric:
        motions: Counter[str] = Counter()
        for row in shape.top:
            order = math.lcm(*np.bincount(action.orbit_labels(row[None])).clip(1).tolist())
            motions[_motion(order, int(shape.slot_size[row != np.arange(count)].sum()))] += 1
        return series([m if k == 1 else f"{m} ({k} ways)" for m, k in motions.items()], _INNER)
    if each == 1 and count <= _NAMED:
        return f"the exchange of {series(sector.nodes)}"
    if each == 1:
        return f"any exchange among {count:,} nodes ({names(sector.nodes, _NAMED)})"
    if count > 2:
        return f"any exchange of {count:,} sets of {each:,} nodes"
    halves = map(sector.named, items.reshape(2, -1))
    listed = " with ".join(map(names, halves))
    return _motion(2, 2 * each) + (f" ({listed})" if 2 * each <= _NAMED else "")


def explanation(sector: IndexedGroup) -> str:
    """Return what one sector holds, as a phrase such as "a mirror of 12 pairs"."""
    ((shape, items),) = sector.sector_rows
    inner = [
        names(sector.named(np.sort(items[first + start :][: part.size])), _NAMED)
        for slot, first in zip(shape.slots, shape.slot_start.tolist(), strict=True)
        for part, starts in slot.sectors
        for start in starts.tolist()
    ]
    top = _top(sector, shape, items)
    if not inner:
        return top
    listed = "; ".join(inner[:_INNER]) + ("; ..." if len(inner) > _INNER else "")
    return f"{top}, and {len(inner):,} smaller exchanges that each work alone ({listed})"
