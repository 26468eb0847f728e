"""One self-contained web page for a result."""

from __future__ import annotations

import base64
import json
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import plot
from .._base.arrays import FloatArray
from .._base.files import Json, PathLike, write_atomically
from .._base.tables import Table, names, printable, table_of
from ..analysis import Analysis, ExactAnalysis, wording
from ..analysis.saved import Result
from ..groups import IndexedGroup, display, indexed_group
from ..ideal.measure import changes, image_of
from ..matching import Match, Mirror, mirror
from ..network import IndexedNetwork
from ..plot import canvas
from ..plot.circuits import layer_colour, side_for
from ..plot.layout import Layout, curves, labels, layout_of, widths
from ..plot.scene import Scene, draw_summary, scene_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_GENERATORS = 200
_PANELS = 12


def filled(template: str, **values: object) -> str:
    """Fill a template. Every value is escaped unless the template marks it as safe."""
    import jinja2

    loader = jinja2.PackageLoader("groupnet.report")
    options: dict[str, Any] = {
        "trim_blocks": True,
        "lstrip_blocks": True,
        "undefined": jinja2.StrictUndefined,
    }
    return (
        jinja2.Environment(loader=loader, autoescape=True, **options)
        .get_template(template)
        .render(values)
    )


def embedded(figure: Figure, kind: str = "svg") -> str:
    data = base64.b64encode(canvas.rendered(figure, kind, dpi=110)).decode()
    return f"data:image/{'svg+xml' if kind == 'svg' else kind};base64,{data}"


def _points(rows: FloatArray) -> list[str]:
    return [" ".join(f"{x:.3f},{-y:.3f}" for x, y in row) for row in rows]


def _view(scene: Scene, layout: Layout, network: IndexedNetwork) -> list[Json]:
    links = []
    for k, layer in enumerate(network.layers):
        lines, heads = map(_points, curves(layout, layer))
        width = widths(layer, scene.heaviest, scene.network.link_count).round(4)
        columns = {"s": layer.source, "t": layer.target, "w": layer.weight, "width": width}
        links += [
            {key: column[i].item() for key, column in columns.items()}
            | {"layer": k, "line": lines[i], "head": heads[i] if layer.directed else ""}
            for i in range(len(layer))
        ]
    return links


def _interactive(scene: Scene) -> Json:
    """Describe the circuit and the matrix for the page's script."""
    network, layout = scene.network, layout_of(scene)
    (order, squares), (places, reach) = scene.matrix_order, labels(layout)
    moves = [(k, g) for k, sector in enumerate(scene.group.sectors) for g in sector.generators]
    images = [image_of(network, g, "the group") for _, g in moves[:_GENERATORS]]
    views = {"real": network}
    if scene.ideal.layers != network.layers:
        views["ideal"] = scene.ideal
    return {
        "nodes": [
            {"name": printable(node), "label": canvas.short(node), "place": places[i]._asdict()}
            | {"x": layout.xy[i, 0].round(4), "y": -layout.xy[i, 1].round(4), "r": layout.radius[i]}
            | {
                "sector": k,
                "fill": fill,
                "ink": canvas.ink_on(fill if layout.inscribed else canvas.FIXED),
            }
            for i, (node, k) in enumerate(zip(network.nodes, scene.sector.tolist(), strict=True))
            for fill in [canvas.colour(k)]
        ],
        "reach": reach,
        "layers": [
            {"name": x.name, "directed": x.directed, "colour": layer_colour(k, len(network.layers))}
            for k, x in enumerate(network.layers)
        ],
        "views": {name: _view(scene, layout, shown) for name, shown in views.items()},
        "order": order.tolist(),
        "squares": squares,
        "generators": [
            {"sector": k, "text": canvas.short(g, 60), "moves": np.c_[at, image[at]].tolist()}
            | {
                "epsilon": {
                    name: float(changes(shown, image[None])[0]) for name, shown in views.items()
                }
            }
            for (k, g), image in zip(moves, images, strict=False)
            for at in [np.flatnonzero(image != np.arange(len(image)))]
        ],
    }


def _grid(count: int) -> tuple[Figure, list[Axes]]:
    rows = -(-count // 3)
    figure = canvas.new_figure(3.6 * min(count, 3), 2.9 * rows)
    return figure, [figure.add_subplot(rows, min(count, 3), i + 1) for i in range(count)]


def _figures(result: Result, scene: Scene | None, group: IndexedGroup) -> Iterator[tuple[str, str]]:
    """Yield the caption and image of each still figure."""
    if scene is None or not scene.drawable:
        figure = canvas.new_figure(7, 4.5)
        draw_summary(figure.add_subplot(), group)
        yield "Sectors counted by type; the network itself is not drawn", embedded(figure)
    elif isinstance(result, Analysis) and result.edits:
        figure = canvas.new_figure(2 * side_for(scene), side_for(scene) + 0.7)
        plot.real_and_ideal(scene, ax=figure.add_subplot())
        yield (
            "The real network and its ideal",
            embedded(figure, "svg" if len(scene.network) < 80 else "png"),
        )
    if not isinstance(result, Analysis):
        return
    if result.curve:
        figure = canvas.new_figure(5.5, 3.6)
        plot.repair_curve(result, ax=figure.add_subplot())
        yield "The fewest orbits found within each budget", embedded(figure)
    tested = min(sum(s.test is not None for s in result.sectors), _PANELS)
    if tested and result.settings["generators"] is not None:
        figure, axes = _grid(tested)
        for k, ax in enumerate(axes):
            plot.null_distribution(result, k, ax=ax)
        which = "each sector" if tested == len(result.sectors) else f"the first {tested} sectors"
        yield f"Mean ε of {which} on random networks with the same degrees", embedded(figure)
    patterns = [found.pattern for found in wording.listed_filters(result)]
    if patterns := list(dict.fromkeys(patterns))[:6]:
        figure, axes = _grid(len(patterns))
        for pattern, ax in zip(patterns, axes, strict=True):
            plot.filter_response(pattern, ax=ax)
        yield "The gain of the circulant link patterns", embedded(figure)


def _words(result: Result) -> tuple[str, list[Table]]:
    """Return the finding and the tables."""
    if isinstance(result, Mirror):
        return result.summary, [table_of(result), *mirror.asymmetries(result)]
    if isinstance(result, Match):
        return result.summary, [table_of(result)]
    if isinstance(result, Analysis):
        table, folded = wording.ranked_table(result)
        if folded is not None:
            table = replace(table, rows=[*table.rows, *folded.rows])
        return result.summary, [table, *wording.further_tables(result)]
    return wording.exact_finding(result), [wording.exact_overview(result)]


def save_report(result: Result, path: PathLike, *, command: str | None = None) -> None:
    """Write a result as one web page that works offline.

    The reader can select a sector, and apply a generator to see which links break. ``command``
    is shown beside the version, options and seed, as the way to repeat the run.

    >>> import groupnet as gn, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     gn.save_report(gn.analyze_exact(gn.load("forward-gap")), f"{folder}/report.html")
    """
    if isinstance(result, Match):
        scene, group = None, None
    elif isinstance(result, ExactAnalysis) and result.network is None:
        scene, group = None, indexed_group(result.group)
    else:
        scene = scene_of(result)
        group = scene.group
    finding, (first, *others) = _words(result)
    listed = first.columns[0] == "#"
    rows, notes = first.cells(1000)
    page = filled(
        "report.html",
        title="A match of two networks" if group is None else "Symmetries of the network",
        finding=finding,
        factorization="" if group is None else display.formula(group),
        heading=[printable(line) for line in first.title.splitlines()],
        columns=first.columns,
        rows=rows,
        notes=notes,
        sectors=[int(row[0].replace(",", "")) - 1 for row in rows] if listed else [],
        colour=canvas.colour,
        data=_interactive(scene) if scene and scene.drawable else None,
        figures=[] if group is None else list(_figures(result, scene, group)),
        tables=[table.html(500) for table in others],
        command=command and printable(command),
        settings={
            k: names(v, 500) if isinstance(v, list) else json.dumps(v, default=float).strip('"')
            for k, v in result.settings.items()
        },
    )
    write_atomically(path, page)
