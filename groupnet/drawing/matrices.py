"""The adjacency matrix, in the order of sectors and blocks, or of cell types."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.arrays import FloatArray, IntArray
from .._base.errors import InputError
from .._base.files import PathLike
from ..groups import GroupLike
from ..network import IndexedNetwork, as_network, indexed
from ..network.typed import Typed
from .canvas import INK, Style, canvas, colour, legend, literal, short, side_in_points
from .keys import sector_key
from .matrix_order import Square
from .scene import MAX_NODES, draw_summary
from .subjects import Subject, scene_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# In the image of a matrix, the cell of row i runs from i - 0.5 to i + 0.5.
_EDGE = -0.5
_MOST_NAMED_TYPES = 70


def _draw_weights(ax: Axes, weights: FloatArray, size: int) -> None:
    """Draw a matrix in greys, or in red and blue if it has negative weights, with a colour bar.

    ``size`` is the number of nodes. If the matrix has fewer rows, it holds mean weights.
    """
    from matplotlib.colors import LinearSegmentedColormap, PowerNorm

    top = np.abs(weights).max() or 1
    if weights.min() < 0:
        style: Style = {"cmap": "RdBu", "vmin": -top, "vmax": top}
    else:
        greys = LinearSegmentedColormap.from_list("", ["#C8C8C8", "#000000"])
        style = {"cmap": greys, "norm": PowerNorm(0.5, 0, top)}
    style["extent"] = _EDGE, size + _EDGE, size + _EDGE, _EDGE
    label = "weight" if len(weights) == size else "mean weight"
    image = ax.imshow(np.ma.masked_equal(weights, 0), interpolation="nearest", zorder=2, **style)
    bar = ax.figure.colorbar(image, cax=ax.inset_axes((1.02, 0.3, 0.025, 0.4)), label=label)
    bar.outline.set_visible(False)


def _shade(ax: Axes, sizes: list[int], fills: list[str], margin: float, alpha: float) -> None:
    """Colour successive sets of rows: on the diagonal, and in the top and left margins."""
    from matplotlib.patches import Rectangle

    start = _EDGE
    for size, fill in zip(sizes, fills, strict=True):
        style: Style = {"facecolor": fill, "linewidth": 0}
        ax.add_patch(Rectangle((start, start), size, size, alpha=alpha, **style))
        ax.add_patch(Rectangle((start, _EDGE - margin), size, margin, **style))
        ax.add_patch(Rectangle((_EDGE - margin, start), margin, size, **style))
        start += size


def _outline_squares(ax: Axes, squares: list[Square], line_width: float) -> None:
    from matplotlib.patches import Rectangle

    style: Style = {"fill": False, "edgecolor": INK, "linewidth": line_width, "zorder": 3}
    for first, rows in squares:
        corner = first + _EDGE
        ax.add_patch(Rectangle((corner, corner), rows, rows, **style))


def _name_rows(ax: Axes, names: Mapping[Any, str], size: int, margin: float, room: float) -> None:
    """Write names at some rows, along the top and the left, and frame the matrix.

    ``room`` is the number of rows that a name may cover.
    """
    font_size = min(9, 0.85 * room * side_in_points(ax) / size)
    ax.set_xticks(list(names), list(names.values()), rotation=90, size=font_size)
    ax.set_yticks(list(names), list(names.values()), size=font_size)
    ax.set(xlim=(_EDGE - margin, size + _EDGE), ylim=(size + _EDGE, _EDGE - margin))
    ax.tick_params(length=0, labeltop=True, labelbottom=False, colors=INK)
    ax.spines[:].set(visible=True, color="#BBBBBB")


def _weights_in_order(network: IndexedNetwork, order: IntArray) -> FloatArray:
    """Return the matrix of all layers. In a large network, a row is the mean of several nodes."""
    rows = min(len(order), MAX_NODES)
    row = np.argsort(order) * rows // len(order)
    totals = np.zeros(rows * rows)
    for layer in network.layers:
        source, target, weight = layer.entries()
        totals += np.bincount(row[source] * rows + row[target], weight, rows * rows)
    nodes_in_row = np.bincount(row)
    return totals.reshape(rows, rows) / np.outer(nodes_in_row, nodes_in_row)


def _draw_by_type(ax: Axes, types: Typed, layer: str | None) -> None:
    """Draw the matrix with the cells sorted by type. The largest types are named first."""
    network = indexed(types.network.subnetwork(layer=layer))
    size = len(network)
    order = network.positions([node for nodes in types.classes for node in nodes], "the types")
    sizes = [len(nodes) for nodes in types.classes]
    margin = max(size / 60, 0.3)
    _draw_weights(ax, _weights_in_order(network, order), size)
    _shade(ax, sizes, [colour(k) for k in range(len(sizes))], margin, alpha=0.1)

    starts = np.cumsum([0, *sizes])
    for draw in (ax.hlines, ax.vlines):
        draw(starts + _EDGE, _EDGE, size + _EDGE, "#BBBBBB", linewidth=0.3, zorder=1)
    middles = (starts[:-1] + starts[1:]) / 2 + _EDGE
    room = size / _MOST_NAMED_TYPES
    type_names = list(types.members)
    names: dict[float, str] = {}
    for k in np.argsort(np.negative(sizes), kind="stable"):
        if all(abs(middles[k] - taken) >= room for taken in names):
            names[middles[k]] = literal(short(type_names[k]))
    closest = np.diff(sorted(names)).min(initial=size)
    _name_rows(ax, names, size, margin, room=closest)
    ax.set_xlabel("Weights, with the cells sorted by type")


def matrix(
    subject: Subject | Typed,
    group: GroupLike | None = None,
    *,
    ideal: bool = False,
    layer: str | None = None,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Draw the matrix of weights, sorted by sector, with each sector shaded in its colour.

    A row holds the links that one node sends. A square is outlined where the ideal network's links
    form a circulant or block-circulant pattern. In a circulant, each row is the row above it,
    shifted by one place.

    Parameters
    ----------
    subject : Subject or CellTypes
        What to draw: a network, or a result of :func:`~groupnet.analyze`,
        :func:`~groupnet.analyze_exact` or :func:`~groupnet.find_mirror`. For the result of
        :func:`~groupnet.cell_types`, the cells are sorted by type instead.
    group : GroupLike, optional
        The symmetries to show. By default they are those of the result, or the exact ones of the
        network.
    ideal : bool, default=False
        Draw the weights of the ideal network, and not the real ones.
    layer : str, optional
        The one layer to draw. By default the weights of all layers are added up.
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
    InputError
        If cell types are given together with ``group`` or ``ideal``.

    See Also
    --------
    groupnet.plot.circuit : Draw the same sectors as nodes and links.
    groupnet.plot.side_matrix : Sort the matrix by left and right.
    groupnet.circulants : List the circulant matrices.

    Notes
    -----
    A network of more than 600 nodes or 12,000 links is not drawn. The figure then counts the
    sectors of each kind. Cell types are drawn at any size.

    Examples
    --------
    Draw the ideal weights of the forward circuit.

    >>> import groupnet as gn
    >>> result = gn.analyze("forward-gap", generators="paper", samples=0)
    >>> ax = gn.plot.matrix(result, ideal=True)
    """
    if isinstance(subject, Typed):
        if ideal or group is not None:
            raise InputError("cell types are drawn without a group, and have no ideal network")
        side = 7 if len(subject.classes) <= _MOST_NAMED_TYPES / 2 else 8.7
        with canvas(ax, path, side + 0.6, side) as ax:
            _draw_by_type(ax, subject, layer)
        return ax
    scene = scene_of(subject, group)
    side = 6.0
    if scene.drawable and len(scene.network) > 100:
        side = float(np.clip(len(scene.network) / 15, 8, 18))
    with canvas(ax, path, side + 0.8, side + 0.7) as ax:
        if not scene.drawable:
            draw_summary(ax, scene.group)
            return ax
        network = as_network(scene.ideal if ideal else scene.network)
        shown = indexed(network.subnetwork(layer=layer))
        size = len(shown)
        order, squares = scene.matrix_order
        margin = max(size / 60, 0.3)
        _draw_weights(ax, _weights_in_order(shown, np.array(order)), size)
        sizes = [len(nodes) for nodes in scene.members]
        _shade(ax, sizes, [scene.fill(k) for k in range(len(sizes))], margin, alpha=0.3)
        _outline_squares(ax, squares, line_width=1.6 if size < 100 else 0.6)
        names = {row: literal(short(node)) for row, node in enumerate(shown.named(order))}
        _name_rows(ax, names, size, margin, room=1)
        caption = "Ideal weights" if ideal else "Real weights"
        if squares:
            caption += "; circulants outlined"
        ax.set_xlabel(caption)
        legend(ax, sector_key(scene), drop=0.05)
    return ax
