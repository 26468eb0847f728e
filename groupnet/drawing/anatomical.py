"""A network in its own anatomy: each node at its position."""

from __future__ import annotations

import itertools
import math
from typing import TYPE_CHECKING

import numpy as np

from .._base.arrays import FloatArray
from .._base.errors import InputError
from .._base.files import PathLike
from .._base.text import plural
from ..groups import GroupLike
from ..network import IndexedNetwork
from ..network.columns import AXES
from .canvas import INK, Style, canvas, dot, legend, literal, panels, short
from .facing import link_sizes
from .painted import Painted
from .subjects import Subject, painted_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# With more than these, lines and names would hide the nodes.
_LINKS_PER_NODE = 3
_MOST_LINKS = 3000
_MOST_JOINED_PAIRS = 400
_MOST_NAMED_NODES = 40

_MOST_KEY_ENTRIES = 8  # that fit in one row
_PANELS_PER_ROW = 3  # which are the three views of one network


def _draw_strongest_links(ax: Axes, network: IndexedNetwork, xy: FloatArray) -> None:
    from matplotlib.collections import LineCollection

    links = link_sizes(network).tocoo()
    weight = np.where(links.row < links.col, links.data, 0)  # the matrix has each link twice
    count = min(_LINKS_PER_NODE * len(network), _MOST_LINKS)
    strongest = np.argsort(-weight, kind="stable")[:count]
    ends = np.c_[links.row, links.col][strongest]
    ax.add_collection(LineCollection(list(xy[ends]), colors="#C8CDD2", linewidths=0.5))


def _draw_view(ax: Axes, painted: Painted, axes: tuple[int, ...]) -> None:
    """Draw a network by two of its coordinates, or along a line by one."""
    from matplotlib.collections import LineCollection

    network = painted.network
    assert network.coordinates is not None
    xy = np.zeros((len(network), 2))
    xy[:, : len(axes)] = network.coordinates[:, list(axes)]

    _draw_strongest_links(ax, network, xy)
    if len(painted.pairs) <= _MOST_JOINED_PAIRS:
        tints = [painted.fills[v] for v in painted.pairs[:, 0]]
        ax.add_collection(LineCollection(list(xy[painted.pairs]), colors=tints, linewidths=0.9))
    area = float(np.clip(4000 / len(network), 2, 70))
    rim = area / 140
    ax.scatter(xy[:, 0], xy[:, 1], area, painted.fills, edgecolors=INK, linewidths=rim, zorder=3)
    if len(network) <= _MOST_NAMED_NODES:
        style: Style = {"size": 7, "textcoords": "offset points", "zorder": 4}
        for node, place in zip(network.nodes, xy, strict=True):
            ax.annotate(literal(short(node)), tuple(place), (4, 4), **style)

    names = [axis for axis in AXES if network.column(axis)]
    ax.set_xlabel(painted.title + names[axes[0]])
    if len(axes) > 1:
        ax.set_ylabel(names[axes[1]])
    ax.set_aspect("equal", "datalim")
    ax.spines[["top", "right"]].set_visible(False)


def _axes_of_views(positions: FloatArray) -> list[tuple[int, ...]]:
    """Return each two of the axes along which positions differ, or a single axis."""
    varying = np.flatnonzero(np.ptp(positions, axis=0)).tolist() if len(positions) else []
    if len(varying) >= 2:
        return list(itertools.combinations(varying, 2))
    return [(varying[0] if varying else 0,)]


def anatomy(
    subject: Subject,
    group: GroupLike | None = None,
    *,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Draw each node at its position in the body, as seen along each axis.

    The positions are the columns x, y and z of the node table. A network without z has one view.
    The strongest links are drawn in grey, and a line joins each node to its partner on the other
    side.

    Parameters
    ----------
    subject : Subject
        What to draw. The nodes of a network or an analysis are coloured by sector. Those of a
        :class:`~groupnet.Mirror` or a :class:`~groupnet.Match` are coloured by the confidence of
        their pair. Those of :class:`~groupnet.CellTypes` or a :class:`~groupnet.FibreRepair` are
        coloured by class.
    group : GroupLike, optional
        The symmetries to show. By default they are those of the result, or the exact ones of the
        network.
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
        If the nodes have no positions.

    See Also
    --------
    groupnet.plot.sides : Draw the two sides, without needing positions.
    groupnet.Network.annotated : Give the nodes positions.

    Examples
    --------
    This made-up animal has two cells on each side, and one on its midline.

    >>> import groupnet as gn
    >>> links = [("eyeL", "legL"), ("eyeR", "legR"), ("legL", "tail"), ("legR", "tail")]
    >>> x = {"eyeL": -1, "eyeR": 1, "legL": -2, "legR": 2, "tail": 0}
    >>> y = {"eyeL": 3, "eyeR": 3, "legL": 1, "legR": 1, "tail": 0}
    >>> ax = gn.plot.anatomy(gn.Network(links, node_data={"x": x, "y": y}))
    """
    return draw_anatomy(painted_of(subject, group), ax, path)


def draw_anatomy(
    networks: list[Painted], ax: Axes | None = None, path: PathLike | None = None
) -> Axes:
    """Draw each network that has positions, in a panel for each two of its axes."""
    views = []
    missing = 0
    for painted in networks:
        coordinates = painted.network.coordinates
        if coordinates is not None:
            has_position = ~np.isnan(coordinates[:, 0])
            missing += int((~has_position).sum())
            views += [(painted, axes) for axes in _axes_of_views(coordinates[has_position])]
    if not views:
        raise InputError("the nodes have no positions; give a node table with x, y and perhaps z")
    columns = min(len(views), _PANELS_PER_ROW)
    rows = math.ceil(len(views) / _PANELS_PER_ROW)
    side = 4.4 if len(views) > 1 else 6.0
    with canvas(ax, path, side * columns, side * rows + 0.4) as ax:
        grid = panels(ax, len(views), columns, gap=0.2)
        for panel, (painted, axes) in zip(grid, views, strict=True):
            _draw_view(panel, painted, axes)
        first, _ = views[0]
        key = [(word, dot(fill)) for word, fill in first.key.items() if fill in first.fills]
        if len(key) > _MOST_KEY_ENTRIES:
            listed = key[: _MOST_KEY_ENTRIES - 1]
            more = len(key) - len(listed)
            key = [*listed, (f"and {more:,} more", {"linestyle": ""})]
        legend(ax, key, _MOST_KEY_ENTRIES if columns > 1 else 4)
        if missing:
            ax.set_title(f"Not shown: {plural(missing, 'node')} without a position", size=10)
    return ax
