"""The picture of a quotient network, which has a node for each orbit or each cell type."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._base.arrays import FloatArray, IntArray, classes, rank_within
from .._base.errors import InputError
from .._base.files import PathLike
from ..groups import GroupLike
from ..ideal.group_action import GroupAction
from ..network import IndexedNetwork, indexed
from ..network.typed import Typed
from .canvas import INK, Style, canvas, colour, legend, literal, short
from .facing import link_sizes
from .keys import sector_key
from .positions import Positions, given_positions
from .scene import Scene
from .spreading import pushed_apart
from .subjects import Subject, scene_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from scipy.sparse import coo_array

_MOST_PARTS = 170  # more would leave no room for names
_LINKS_PER_PART = 2  # more would hide the layout
_THIN_RIM = 0.4
_HEAVY_RIM = 1.5
_LINK = "#AAB4BE"
LINK_OF_QUOTIENT: tuple[str, Style] = "links; thicker is heavier", {"color": _LINK, "linewidth": 2}


class _QuotientNode(NamedTuple):
    """An orbit or a cell type, and how it is drawn."""

    nodes: IntArray
    name: str
    fill: str
    rim: float = _THIN_RIM


def _orbits(scene: Scene) -> list[_QuotientNode]:
    parts = []
    for nodes in classes(GroupAction(scene.network, scene.group, "the group").orbit):
        first = nodes[0]
        name = short(scene.network.nodes[first], 26)
        if len(nodes) > 1:
            name += f" +{len(nodes) - 1:,}"
        rim = _HEAVY_RIM if scene.is_supported(first) else _THIN_RIM
        parts.append(_QuotientNode(nodes, name, scene.fill(scene.sector[first]), rim))
    return parts


def _types(network: IndexedNetwork, types: Typed) -> list[_QuotientNode]:
    return [
        _QuotientNode(network.positions(nodes, "the types"), short(name, 26), colour(k))
        for k, (name, nodes) in enumerate(types.members.items())
    ]


def _heaviest(
    network: IndexedNetwork, parts: list[_QuotientNode]
) -> tuple[list[_QuotientNode], coo_array]:
    """Return the parts that are drawn, and the weight between each two of them."""
    from scipy.sparse import csr_array

    nodes = np.concatenate([part.nodes for part in parts])
    number = np.repeat(np.arange(len(parts)), [len(part.nodes) for part in parts])
    member = csr_array((np.ones(len(nodes)), (nodes, number)))
    links = member.T @ link_sizes(network) @ member
    heaviest_first = np.argsort(-links.sum(axis=1), kind="stable")
    shown = np.sort(heaviest_first[:_MOST_PARTS])
    return [parts[k] for k in shown], links.tocsr()[shown][:, shown].tocoo()


def _strongest_links(links: coo_array) -> tuple[IntArray, IntArray, FloatArray]:
    """Return the source, target and weight of each part's strongest links to other parts."""
    no_loop = links.row != links.col
    source = links.row[no_loop]
    target = links.col[no_loop]
    weight = links.data[no_loop]
    rank = (-weight).argsort(kind="stable").argsort()  # 0 for the heaviest
    kept = rank_within(source, rank) < _LINKS_PER_PART
    return source[kept], target[kept], weight[kept]


def _places(count: int, source: IntArray, target: IntArray) -> FloatArray:
    """Lay a graph out by its distances, and push apart nodes that come too close."""
    import networkx as nx
    from scipy.sparse import csgraph, csr_array

    graph = csr_array((np.ones(len(source)), (source, target)), (count, count))
    steps = csgraph.shortest_path(graph, directed=False)
    steps[np.isinf(steps)] = steps[np.isfinite(steps)].max() + 1  # between separate components
    distances = {i: dict(enumerate(row)) for i, row in enumerate(steps)}
    place_of_node = nx.kamada_kawai_layout(nx.empty_graph(count), distances)
    xy = np.array(list(place_of_node.values()))
    return pushed_apart(xy, room=1.25 / np.sqrt(count))


def _names_with_room(
    names: list[str], points: FloatArray, font_size: float, importance: FloatArray
) -> list[int]:
    """Return which names to write at their points, so that none covers a more important one."""
    half_width = 0.31 * font_size * np.array([len(name) for name in names])
    written: list[int] = []
    for k in np.argsort(-importance, kind="stable").tolist():
        gap_x, gap_y = np.abs(points[written] - points[k]).T
        collides = (gap_x < half_width[written] + half_width[k]) & (gap_y < 1.1 * font_size)
        if not collides.any():
            written.append(k)
    return written


def quotient(
    subject: Subject | Typed,
    group: GroupLike | None = None,
    *,
    pos: Positions | None = None,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Draw a network with each orbit shrunk to one node.

    This gives an overview of a network that is too large to draw whole. A node's area shows the
    size of its orbit, and it is named after the orbit's first member. Only the two strongest links
    of each orbit are drawn. Past 170 orbits, only the heaviest orbits are.

    Parameters
    ----------
    subject : Subject or CellTypes
        What to draw: a network, or a result of :func:`~groupnet.analyze`,
        :func:`~groupnet.analyze_exact` or :func:`~groupnet.find_mirror`. For the result of
        :func:`~groupnet.cell_types`, there is a node for each type.
    group : GroupLike, optional
        The symmetries to show. By default they are those of the result, or the exact ones of the
        network.
    pos : Positions, optional
        The ``(x, y)`` of each node of the network, or ``"xy"`` to take them from the node table. An
        orbit then stands where its first member does. By default a layout is chosen.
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
        If cell types are given together with ``group``.

    See Also
    --------
    groupnet.quotient_network : Return the quotient as a network, with all its links.
    groupnet.plot.orbits : Draw the orbits without shrinking them.

    Examples
    --------
    The 22 neurons of the forward circuit shrink to ten orbits.

    >>> import groupnet as gn
    >>> result = gn.analyze("forward-gap", generators="paper", samples=0)
    >>> ax = gn.plot.quotient(result)
    """
    from matplotlib.collections import LineCollection

    if isinstance(subject, Typed):
        if group is not None:
            raise InputError("cell types are drawn without a group")
        network = indexed(subject.network)
        all_parts = _types(network, subject)
        noun = "types"
        key = []
    else:
        scene = scene_of(subject, group)
        network = scene.network
        all_parts = _orbits(scene)
        noun = "orbits"
        key = sector_key(scene)
    if not len(network):
        raise InputError("the network has no node to draw")
    parts, links = _heaviest(network, all_parts)
    source, target, weight = _strongest_links(links)
    if pos is None:
        xy = _places(len(parts), source, target)
    else:
        first_members = [part.nodes[0] for part in parts]
        xy = given_positions(network, pos)[first_members]
    side = float(np.clip(np.sqrt(len(parts)), 5, 11))
    with canvas(ax, path, side, side) as ax:
        lines = np.stack([xy[source], xy[target]], axis=1)
        width = 0.3 + 2.2 * np.sqrt(weight / weight.max(initial=1e-300))
        ax.add_collection(LineCollection(list(lines), colors=_LINK, linewidths=width))

        fills = [part.fill for part in parts]
        sizes = np.array([len(part.nodes) for part in parts])
        area = 36 * np.maximum(sizes / max(sizes.max() / 12, 1), 0.5)
        rims = [part.rim for part in parts]
        ax.scatter(xy[:, 0], xy[:, 1], area, fills, edgecolors=INK, linewidths=rims, zorder=3)

        names = [part.name for part in parts]
        font_size = 9 if len(parts) < 50 else 7
        in_points = xy / (np.ptp(xy, axis=0) + 1e-9) * 62 * side  # an inch has 72, less margins
        style: Style = {"ha": "center", "va": "bottom", "textcoords": "offset points"}
        for k in _names_with_room(names, in_points, font_size, links.sum(axis=1)):
            above_rim = 0, np.sqrt(area[k]) / 2 + 0.5
            ax.annotate(literal(names[k]), xy[k], above_rim, size=font_size, **style)

        ax.set_axis_off()
        legend(ax, [*key, LINK_OF_QUOTIENT], 3)
        if len(parts) < len(all_parts):
            ax.set_title(f"The {len(parts)} heaviest of {len(all_parts):,} {noun}", size=11)
    return ax
