"""The figures of a fibre repair, and the page of its report."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ..._base.errors import InputError, TooLargeError
from ..._base.files import PathLike
from ..._base.text import plural
from ...drawing import charts
from ...drawing.canvas import (
    ADDED,
    INK,
    PAGE_WIDTH,
    REMOVED,
    SLIGHT,
    Style,
    canvas,
    colour,
    dot,
    legend,
    panels,
)
from ...drawing.layout import Layout, layout_at, letter_counts, on_ring, outwards
from ...drawing.links import curves
from ...drawing.painted import by_class
from ...drawing.painter import Painter, side_for
from ...drawing.pictures import Picture, anatomy_pictures
from ...drawing.positions import Positions, positions
from ...drawing.scene import Scene
from ...exact import exact_group
from ...groups import indexed_group
from ...network import IndexedNetwork, indexed
from ..protocol import Page
from . import wording
from .record import CurveRecord, RepairRecord

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_REPAIR = (
    "Each class has a colour. The circuit shows the edits, and its grey links are unchanged. In "
    "the quotient, each class is one numbered dot. A number on an arrow is the weight that one "
    "node at its head receives from the class at its tail."
)
_CURVE = (
    "Each point is the fewest edits that were found for a number of classes. A filled point is "
    "proved to be the fewest possible."
)
_MOST_CLASSES = 100  # that a drawing of the quotient has room for
_MOST_NUMBERED_LINKS = 45  # with more, the numbers would cover each other


def _scene(repair: RepairRecord) -> Scene:
    """Return a scene with the group of the repaired network, whose symmetry is then drawn."""
    ideal = indexed(repair.ideal)
    return Scene(indexed(repair.network), exact_group(ideal), ideal)


def _draw_edits(ax: Axes, scene: Scene, layout: Layout, repair: RepairRecord) -> None:
    """Draw the circuit, and mark the links that are added, removed and reweighted."""
    painter = Painter(ax, scene, layout)
    for real, ideal in zip(scene.network.layers, scene.ideal.layers, strict=True):
        before = real.weights_at(ideal.source, ideal.target)
        after = ideal.weights_at(real.source, real.target)
        painter.links(ideal, "#AAAAAA", only=before == ideal.weight)
        painter.links(ideal, SLIGHT, only=(before != ideal.weight) & (before != 0))
        painter.links(ideal, ADDED, only=before == 0, marked=True)
        painter.links(real, REMOVED, only=after == 0, marked=True, dashed=True)
    painter.nodes(by_class(scene.network, repair.classes).fills)

    changes = repair.comparison
    entries: list[tuple[str, Style]] = [
        (f"{plural(len(changes.added), 'link')} added", {"color": ADDED}),
        (f"{len(changes.removed):,} removed", {"color": REMOVED, "linestyle": "--"}),
    ]
    if changes.reweighted:
        entries.append((f"{len(changes.reweighted):,} reweighted", {"color": SLIGHT}))
    entries.append(("a colour for each class", dot(colour(0))))
    legend(ax, entries, 2)
    claim = "proved to be fewest" if repair.proved else "the fewest found"
    ax.set_title(f"The edits, {claim}", size=11)


def _write_weights(ax: Axes, layout: Layout, network: IndexedNetwork) -> None:
    """Write each link's weight on its line."""
    box = {"facecolor": "white", "pad": 1, "linewidth": 0}
    style: Style = {"ha": "center", "va": "center", "size": 9, "color": INK, "bbox": box}
    for k, layer in enumerate(network.layers):
        lines, _ = curves(layout, layer)
        # A line has 13 points. Layers write at different ones, so that their numbers stay apart.
        point = 9 - 2 * (k % 4)
        for line, weight in zip(lines, layer.weight, strict=True):
            ax.annotate(f"{weight:.3g}", tuple(line[point]), **style)


def _draw_quotient(ax: Axes, repair: RepairRecord) -> None:
    """Draw the classes on a ring, numbered from 1, with the links of the quotient."""
    count = len(repair.classes)
    network = IndexedNetwork(tuple(range(1, count + 1)), indexed(repair.quotient).layers)
    xy = on_ring(count, clockwise=True)
    layout = Layout(
        xy=xy,
        radius=np.full(count, min(0.13, 2 / count)),
        on_ring=np.ones(count, bool),
        open_side=outwards(xy),
        letters=letter_counts(network),
        inscribed=True,
    )
    painter = Painter(ax, Scene(network, indexed_group([])), layout)
    painter.all_links(network)
    painter.nodes([colour(k) for k in range(count)])
    if network.link_count <= _MOST_NUMBERED_LINKS:
        _write_weights(ax, layout, network)
    ax.set_title("The quotient: what one node of a class receives", size=11)


def fibre_repair(
    repair: RepairRecord,
    *,
    pos: Positions | None = None,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Draw a repaired network with its edits, beside its quotient.

    Each class of nodes has a colour. The left panel marks the links that the repair changes. The
    right panel shrinks each class to one node.

    Parameters
    ----------
    repair : FibreRepair
        The result of :func:`~groupnet.repair_fibres`.
    pos : Positions, optional
        The ``(x, y)`` of each node, or ``"xy"`` to take them from the node table. By default a
        layout is chosen.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    path : PathLike, optional
        A file in which to save the figure. Its name must end in .svg, .pdf or .png.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that hold the picture.

    Raises
    ------
    TooLargeError
        If both the network and its quotient are too large to draw.

    See Also
    --------
    groupnet.repair_fibres : Make the repair.
    groupnet.plot.repair_curve : Draw the edits for every number of classes.

    Notes
    -----
    Past 600 nodes or 12,000 links, only the quotient is drawn. Past 100 classes, only the network
    is.

    Examples
    --------
    Six edits divide the forward circuit, without its weights, into six fibres.

    >>> import groupnet as gn
    >>> circuit = gn.load("forward-gap", binary=True, loops=False)
    >>> repair = gn.repair_fibres(circuit, count=6, samples=0)
    >>> ax = gn.plot.fibre_repair(repair)
    """
    if not isinstance(repair, RepairRecord):
        raise InputError(f"expected the result of repair_fibres, not {type(repair).__name__}")
    scene = _scene(repair)
    quotient_fits = len(repair.classes) <= _MOST_CLASSES
    if not scene.drawable and not quotient_fits:
        raise TooLargeError("the network and its quotient are both too large to draw")
    panel_count = 2 if scene.drawable and quotient_fits else 1
    layout = layout_at(scene.network, positions(scene, pos)) if scene.drawable else None
    side = 5.5 if layout is None else side_for(layout, least=PAGE_WIDTH / 2)
    with canvas(ax, path, panel_count * side, side + 0.9) as ax:
        parts = panels(ax, panel_count, gap=0.06)
        if layout is not None:
            _draw_edits(parts[0], scene, layout, repair)
        if quotient_fits:
            _draw_quotient(parts[-1], repair)
    return ax


def _repair_pictures(repair: RepairRecord) -> Iterator[Picture]:
    with contextlib.suppress(TooLargeError):
        yield Picture("The repair", fibre_repair(repair), "png", _REPAIR)
    yield from anatomy_pictures([by_class(indexed(repair.network), repair.classes)])


def repair_page(repair: RepairRecord) -> Page:
    main, *others = wording.repair_tables(repair)
    tables = [("The classes", main), *(("", table) for table in others)]
    return Page(wording.repair_title(repair), tables, _repair_pictures(repair))


def points(curve: CurveRecord) -> charts.Curve:
    """Return the points of a curve, as `plot.repair_curve` draws them."""
    lower_bounds = [repair.lower_bound for repair in curve.repairs]
    return charts.Curve(curve.counts, curve.edits, curve.proved, lower_bounds)


def curve_page(curve: CurveRecord) -> Page:
    picture = Picture("The curve", charts.draw_curve(points(curve)), "svg", _CURVE)
    return Page(
        wording.curve_title(curve), [("The repairs", wording.curve_table(curve))], [picture]
    )
