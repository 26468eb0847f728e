"""Where the name of each node is written: inside its disc, or beside it and clear of the others."""

import math
from typing import NamedTuple

import numpy as np

from .._base.arrays import ComplexArray, FloatArray
from .layout import Layout, as_complex

_MOST_LEVEL_NAMES = 16  # round a ring; more are slanted
_LETTER_WIDTH = 0.68  # as a share of the height, for capitals
_DIRECTIONS = np.exp(2j * np.pi * np.arange(12) / 12)  # in which a name may stand from its node


class Label(NamedTuple):
    """A name's offset from its node, its turn in degrees, its alignment and its height."""

    dx: float
    dy: float
    turn: float
    align: str
    height: float


def _outside_ring(x: float, y: float, radius: float, height: float, level: bool) -> Label:
    """Return the label of a node on the ring: level, or else slanted away from the ring."""
    gap = radius + 0.2 * height
    align = "right" if x < 0 else "left"
    if level:
        on_axis = abs(x) <= 0.01
        return Label(gap * x, (gap + height / 2) * y, 0, "center" if on_axis else align, height)
    # Half as steep as the radius, because a name that stands on end looks upside down.
    rise = math.degrees(math.atan2(y, abs(x))) / 2
    turn = -rise if x < 0 else rise
    return Label(gap * x, (gap + 0.2 * height) * y, turn, align, height)


def name_height(layout: Layout) -> float:
    """Return the height of the names' letters, in the layout's units."""
    smallest = float(layout.radius.min())
    if layout.inscribed:
        return 2.5 * smallest / max(layout.longest, 3)
    if layout.on_ring.any():
        return min(0.1, 0.8 / layout.longest, 4.8 / int(layout.on_ring.sum()))
    return min(0.07, 0.9 / layout.longest, 1.1 * smallest)


def _overlaps(
    centres: ComplexArray, half: complex, others: ComplexArray, halves: ComplexArray
) -> FloatArray:
    """Return the area that a box shares with other boxes, for each centre that it might have.

    The size of a box is given as the step from its centre to its upper right corner.
    """
    offset = centres[:, None] - others
    width = np.maximum(half.real + halves.real - np.abs(offset.real), 0)
    height = np.maximum(half.imag + halves.imag - np.abs(offset.imag), 0)
    return (width * height).sum(axis=1)


def _beside_nodes(layout: Layout, height: float) -> dict[int, Label]:
    """Return a label for each node off the ring. Each in turn takes the place with most room."""
    places = as_complex(layout.xy)
    taken = places
    taken_halves = layout.radius * (1 + 1j)
    found = {}
    for node in np.flatnonzero(~layout.on_ring).tolist():
        half = height * complex(_LETTER_WIDTH * layout.letters[node], 1.2) / 2
        # The box touches the node with its nearest side or corner.
        across = np.clip(2 * _DIRECTIONS.real, -1, 1) * half.real
        upwards = np.clip(2 * _DIRECTIONS.imag, -1, 1) * half.imag
        offsets = (layout.radius[node] + 0.2 * height) * _DIRECTIONS + across + 1j * upwards
        others = np.arange(len(taken)) != node
        covered = _overlaps(places[node] + offsets, half, taken[others], taken_halves[others])
        # A small cost for leaving the side on which the node has most room.
        detour = np.abs(_DIRECTIONS - layout.open_side[node])
        # A name that lies nearer to another node would be taken for that one's.
        nearest = np.abs((places[node] + offsets)[:, None] - places).argmin(axis=1)
        confusion = np.where(nearest == node, 0, 0.5)
        best = offsets[np.argmin(covered / height**2 + confusion + 0.05 * detour)]
        found[node] = Label(float(best.real), float(best.imag), 0, "center", height)
        taken = np.append(taken, places[node] + best)
        taken_halves = np.append(taken_halves, half)
    return found


def labels(layout: Layout) -> tuple[list[Label], float]:
    """Return a label for each node, and half the side of the square that holds them all."""
    smallest = float(layout.radius.min())
    height = name_height(layout)
    reach = 1.03 + 1.65 * smallest
    if layout.inscribed:
        return [Label(0, 0, 0, "center", height)] * len(layout.xy), reach

    found = _beside_nodes(layout, height)
    for node, label in found.items():
        x, y = layout.xy[node].tolist()
        half_width = _LETTER_WIDTH * label.height * int(layout.letters[node]) / 2
        reach = max(reach, abs(x + label.dx) + half_width, abs(y + label.dy) + label.height)

    ring = np.flatnonzero(layout.on_ring).tolist()
    level = len(ring) <= _MOST_LEVEL_NAMES
    for node in ring:
        x, y = layout.xy[node].tolist()
        found[node] = _outside_ring(x, y, float(layout.radius[node]), height, level)
        reach = max(reach, 1.03 + smallest + _LETTER_WIDTH * height * layout.longest)
    return [found[node] for node in range(len(layout.xy))], reach
