"""The lines that links and arrows follow between the nodes of a layout.

They are computed with complex numbers: the point (x, y) is x + iy, and to multiply by i is to turn
a quarter anticlockwise.
"""

from typing import NamedTuple

import numpy as np

from .._base.arrays import BoolArray, ComplexArray, FloatArray, IntArray
from ..network import Layer
from .layout import Layout, as_complex, as_xy

_POINTS_PER_LINE = 13  # enough for a curve to look smooth
_MOST_OBSTACLES = 70  # among more nodes than this, no bend would clear them all
_MOST_GROWTH = 3.5  # of a line's width, from the ordinary weight to the heaviest
_FRAME = 1.3  # curves keep within this x and y, or they would leave the picture

# How far a curve's control point may move sideways, as a share of the distance between its ends.
_LINK_BENDS = np.linspace(-0.42, 0.42, 13)
_ARROW_BENDS = np.array([-0.75, -0.6, -0.45, -0.28, 0.28, 0.45, 0.6, 0.75])  # never along a link


class _Arcs(NamedTuple):
    """A quadratic Bézier curve for each link. It bends towards its control point."""

    start: ComplexArray
    control: ComplexArray
    end: ComplexArray

    def at(self, t: FloatArray) -> ComplexArray:
        """Return a row of points for each curve, where ``t`` runs from 0 to 1 along it."""
        start, control, end = (points[:, None] for points in self)
        return (1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end


def _around_nodes(layout: Layout, arcs: _Arcs, bends: FloatArray, gap: float) -> ComplexArray:
    """Return control points that bend each curve just enough to clear the nodes that it passes.

    Each of ``bends`` is tried, and the cheapest wins. There is a cost for bending, for leaving the
    frame, and for coming within ``gap`` of a node's rim.
    """
    start, control, end = arcs
    sideways = 1j * (end - start)
    options = control[:, None] + bends * sideways[:, None]  # by link and bend

    # Ties go to the outer side, and then the upper one, so that the curves keep the symmetry.
    places = as_complex(layout.xy)
    from_middle = options - places.mean()
    cost = 0.05 * np.abs(bends) - 1e-4 * np.abs(from_middle) - 1e-6 * from_middle.imag
    apex = (options + (start + end)[:, None] / 2) / 2
    cost += np.maximum(np.maximum(np.abs(apex.real), np.abs(apex.imag)) - _FRAME, 0)
    obstacles = np.flatnonzero(~layout.on_ring)
    if len(obstacles) <= _MOST_OBSTACLES:
        t = np.linspace(0, 1, 41)
        from_ends = (1 - t) ** 2 * start[:, None] + t**2 * end[:, None]
        points = from_ends[:, None] + 2 * t * (1 - t) * options[..., None]  # by link, bend and t
        for centre, radius in zip(places[obstacles], layout.radius[obstacles], strict=True):
            nearest = np.abs(points - centre).min(axis=2)
            overlap = np.maximum(radius + gap - nearest, 0)
            passes = (start != centre) & (end != centre)
            cost[passes] += overlap[passes]
    return options[np.arange(len(start)), cost.argmin(axis=1)]


def _arcs(layout: Layout, layer: Layer, whole: Layer) -> _Arcs:
    """Return each link's curve, from centre to centre. ``layer`` is a part of ``whole``."""
    start = as_complex(layout.xy[layer.source])
    end = as_complex(layout.xy[layer.target])
    span = np.maximum(np.abs(end - start), 1e-9)
    # A link between two nodes of a ring bends towards the middle, the more the longer it is.
    is_chord = layout.on_ring[layer.source] & layout.on_ring[layer.target]
    shrink = np.where(is_chord, np.clip(0.82 - 0.4 * span, 0.2, 1), 1)
    control: ComplexArray = (start + end) / 2 * shrink
    control = _around_nodes(layout, _Arcs(start, control, end), _LINK_BENDS, gap=0.015)
    if layer.directed:  # two opposite links each bend to their own left
        has_reverse = whole.weights_at(layer.target, layer.source) != 0
        control = control + np.where(has_reverse, 0.07j * (end - start) / span, 0)
    return _Arcs(start, control, end)


def _rim_to_rim(arcs: _Arcs, start_radius: FloatArray, end_radius: FloatArray) -> ComplexArray:
    """Return points along the part of each link's curve that lies outside its two nodes."""
    t = np.linspace(0, 1, 201)
    points = arcs.at(t)
    outside_source = np.abs(points - arcs.start[:, None]) >= start_radius[:, None]
    outside_target = np.abs(points - arcs.end[:, None]) >= end_radius[:, None]
    outside = outside_source & outside_target
    first = t[outside.argmax(axis=1)]
    last = 1 - t[outside[:, ::-1].argmax(axis=1)]
    return arcs.at(first[:, None] + (last - first)[:, None] * np.linspace(0, 1, _POINTS_PER_LINE))


def _self_loops(layout: Layout, nodes: IntArray) -> ComplexArray:
    """Return points along a small circle at each node's rim, away from its name."""
    centre = as_complex(layout.xy[nodes])
    direction = layout.open_side[nodes]
    if not layout.inscribed:
        direction = np.where(layout.on_ring[nodes], -direction, 1j * direction)
    circle = 1.15 + 0.45 * np.exp(1j * np.linspace(-2.0, 2.0, _POINTS_PER_LINE))
    return centre[:, None] + (direction * layout.radius[nodes])[:, None] * circle


def _arrowheads(lines: ComplexArray, length: FloatArray | float) -> ComplexArray:
    """Return the tip and the two barbs of an arrowhead at the end of each line."""
    heading = np.exp(1j * np.angle(lines[:, -1] - lines[:, -2]))
    line_length = np.abs(np.diff(lines)).sum(axis=1)
    shaft = np.minimum(length, 0.35 * line_length) * heading  # a short line may have two heads
    return lines[:, -1:] - shaft[:, None] * [0, 1 + 0.36j, 1 - 0.36j]


def curves(
    layout: Layout, whole: Layer, only: BoolArray | None = None
) -> tuple[FloatArray, FloatArray]:
    """Return each link as a line of points from rim to rim, and the corners of its arrowhead."""
    layer = whole if only is None else whole.where(only)
    arcs = _arcs(layout, layer, whole)
    lines = _rim_to_rim(arcs, layout.radius[layer.source], layout.radius[layer.target])
    is_loop = layer.source == layer.target
    lines[is_loop] = _self_loops(layout, layer.source[is_loop])
    length = min(0.065, (0.7 if layout.inscribed else 1.3) * layout.radius.min()) * np.where(
        is_loop, 0.6, 1
    )
    return as_xy(lines), as_xy(_arrowheads(lines, length))


def bends(layout: Layout, layer: Layer) -> FloatArray:
    """Return how far to the left each link's control point lies, as a share of its length."""
    start, control, end = _arcs(layout, layer, layer)
    sideways = np.where(start == end, 1, 1j * (end - start))
    return np.real((control - (start + end) / 2) / sideways)


def arrows(layout: Layout, source: IntArray, target: IntArray) -> tuple[FloatArray, FloatArray]:
    """Return bowed arrows between nodes, as `curves` does. Two opposite ones share their line."""
    lower = as_complex(layout.xy[np.minimum(source, target)])
    higher = as_complex(layout.xy[np.maximum(source, target)])
    control = _around_nodes(
        layout, _Arcs(lower, (lower + higher) / 2, higher), _ARROW_BENDS, gap=0.05
    )
    arcs = _Arcs(as_complex(layout.xy[source]), control, as_complex(layout.xy[target]))
    lines = _rim_to_rim(arcs, 1.15 * layout.radius[source], 1.15 * layout.radius[target])
    return as_xy(lines), as_xy(_arrowheads(lines, min(0.09, 1.2 * layout.radius.min())))


class WeightScale(NamedTuple):
    """The weight that gets a line of ordinary width, and the largest weight of a picture."""

    ordinary: float
    heaviest: float

    @classmethod
    def of(cls, sizes: FloatArray) -> "WeightScale":
        """Take the median as ordinary, or a lighter weight if the heaviest would not stand out."""
        if not len(sizes):
            return cls(1.0, 1.0)
        heaviest = float(sizes.max())
        ordinary = np.clip(heaviest / _MOST_GROWTH, sizes.min(), np.median(sizes))
        return cls(float(ordinary), heaviest)


def widths(layer: Layer, scale: WeightScale, links: int) -> FloatArray:
    """Return line widths in the layout's units: thinner where there are many links.

    The width grows in step with the weight, or with a lower power of it if the heaviest line would
    be too thick.
    """
    spread = max(scale.heaviest / scale.ordinary, _MOST_GROWTH)
    power = np.log(_MOST_GROWTH) / np.log(spread)
    by_weight: FloatArray = 0.002 + 0.006 * (np.abs(layer.weight) / scale.ordinary) ** power
    thinning = min(1.0, (150 / max(links, 1)) ** 0.35)
    return by_weight * thinning
