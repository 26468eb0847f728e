"""Drawing a network's nodes and links on axes, at the places that a layout gives them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from .._base.arrays import BoolArray, IntArray
from ..network import IndexedNetwork, Layer
from .canvas import INK, LINK, Style, ink_on, short, size_in_points
from .labels import labels, name_height
from .layout import Layout
from .links import WeightScale, arrows, curves, widths
from .scene import Scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LAYER_COLOURS = "#AA7744", "#556688", "#448866", "#995588"
_LEGIBLE_POINTS = 7  # the height of a name that can be read


def layer_colour(number: int, count: int) -> str:
    """Return the colour of the links in one of ``count`` layers. A single layer is grey."""
    return LINK if count == 1 else _LAYER_COLOURS[number % len(_LAYER_COLOURS)]


def side_for(layout: Layout, least: float | None = None) -> float:
    """Return a figure's side in inches, at which every name can be read."""
    if least is None:
        least = 4.4 if len(layout.xy) <= 8 else 5.5  # a few nodes need not fill the page
    inches_per_unit = _LEGIBLE_POINTS / 72 / name_height(layout)
    return float(np.clip(2.7 * inches_per_unit, least, 16))


class Painter:
    """Draws one scene's nodes and links on axes. Names that fit inside nodes are always written.

    Names beside the nodes are written only if ``named``. A ``margin``, in the layout's units,
    leaves room on all four sides. A ``frame`` sets half the picture's width and height instead.
    A part of a network takes the ``weight_scale`` of the whole, so that its lines can be compared.
    """

    def __init__(
        self,
        ax: Axes,
        scene: Scene,
        layout: Layout,
        *,
        named: bool = True,
        margin: float = 0,
        frame: tuple[float, float] | None = None,
        weight_scale: WeightScale | None = None,
    ) -> None:
        self._ax = ax
        self._scene = scene
        self._layout = layout
        self._weight_scale = weight_scale or scene.weight_scale
        self._writes_names = named or layout.inscribed
        self._labels, reach = labels(layout)
        if not self._writes_names:
            reach = 1.1
        reach += margin
        half_height = reach
        if not margin and not layout.on_ring.any():  # a flat layout needs less
            half_height = min(reach, np.abs(layout.xy[:, 1]).max() + 0.35)
        if frame is not None:
            reach, half_height = frame
        ax.set(xlim=(-reach, reach), ylim=(-half_height, half_height), aspect="equal")
        ax.set_axis_off()
        width, height = size_in_points(ax)
        self._points_per_unit = min(width / reach, height / half_height) / 2

    def links(
        self,
        layer: Layer,
        tint: str = LINK,
        *,
        only: BoolArray | None = None,
        marked: bool = False,
        dashed: bool = False,
    ) -> None:
        """Draw a layer's links, or only some. Marked ones stand out, and negative ones are dotted.

        A link that has a reverse in the layer bends aside, even if that reverse is not chosen.
        """
        from matplotlib.collections import LineCollection, PolyCollection

        count = self._scene.network.link_count
        lines, heads = curves(self._layout, layer, only)
        if only is not None:
            layer = layer.where(only)
        width = widths(layer, self._weight_scale, count) * self._points_per_unit
        if marked:
            width *= 1.5
            style: Style = {"alpha": 0.9, "zorder": 2}
        else:  # the more links, the fainter each
            alpha = (120 / max(count, 1)) ** 0.4
            style = {"alpha": max(min(0.8, alpha), 0.25), "zorder": 1}
        if dashed:
            dashes = ["--"] * len(layer)
        else:
            dashes = [":" if weight < 0 else "-" for weight in layer.weight]
        self._ax.add_collection(
            LineCollection(
                list(lines), colors=tint, linewidths=width, linestyles=dashes or "-", **style
            )
        )
        if layer.directed:
            arrowheads = PolyCollection(list(heads), facecolors=tint, linewidths=0, **style)
            self._ax.add_collection(arrowheads)

    def arrows(self, source: IntArray, target: IntArray, tint: str) -> None:
        """Draw a bowed arrow from each source to its target, above the links."""
        from matplotlib.collections import LineCollection, PolyCollection

        lines, heads = arrows(self._layout, source, target)
        width = min(1.8, 0.2 * self._layout.radius.min() * self._points_per_unit)
        style: Style = {"zorder": 2.5, "clip_on": False}
        self._ax.add_collection(LineCollection(list(lines), colors=tint, linewidths=width, **style))
        self._ax.add_collection(PolyCollection(list(heads), facecolors=tint, linewidths=0, **style))

    def all_links(self, network: IndexedNetwork) -> None:
        """Draw each layer in its own colour."""
        for k, layer in enumerate(network.layers):
            self.links(layer, layer_colour(k, len(network.layers)))

    def nodes(self, fills: Sequence[str]) -> None:
        """Draw each node as a disc of its colour, with its name."""
        for node, fill in enumerate(fills):
            self._draw_disc(node, fill)
            if self._writes_names:
                self._write_name(node, fill)

    def _draw_disc(self, node: int, fill: str) -> None:
        from matplotlib.patches import Circle

        x, y = self._layout.xy[node]
        radius = self._layout.radius[node]
        rim = min(0.8, 0.15 * radius * self._points_per_unit)
        if self._scene.is_supported(node):
            rim *= 2.5
        disc = Circle((x, y), radius, facecolor=fill, edgecolor=INK, linewidth=rim, zorder=3)
        self._ax.add_patch(disc)

    def _write_name(self, node: int, fill: str) -> None:
        layout = self._layout
        label = self._labels[node]
        style: Style = {
            "va": "center",
            "ha": label.align,
            "rotation": label.turn,
            "rotation_mode": "anchor",
            "size": label.height * self._points_per_unit,
            "color": ink_on(fill) if layout.inscribed else INK,
        }
        if not layout.on_ring[node] and not layout.inscribed:  # the name lies among the links
            style["bbox"] = {"facecolor": "white", "alpha": 0.8, "pad": 0.5, "linewidth": 0}
        x, y = layout.xy[node]
        name = short(self._scene.network.nodes[node])
        self._ax.text(x + label.dx, y + label.dy, name, parse_math=False, zorder=4, **style)
