"""The picture of each sector's blocks of imprimitivity, which its symmetries move as wholes."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._base.arrays import FloatArray, IntArray, Node
from .._base.errors import InputError
from .._base.files import PathLike
from .._base.text import plural
from ..groups import GroupLike, IndexedGroup
from ..ideal.blocks import sector_blocks
from ..ideal.group_action import GroupAction
from ..network import IndexedNetwork
from .canvas import LINK, PAGE_WIDTH, PALETTE, Key, canvas, legend, literal, panels, short
from .keys import link_key
from .labels import labels
from .layout import Layout, layout_at, on_ring
from .painter import Painter, side_for
from .scene import Scene, involution
from .subjects import Subject, scene_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PANELS_PER_ROW = 3
_MOST_ON_RING = 24  # nodes of one block; more would be too small for their names
_TITLE_INCHES = 0.55  # between two rows of panels
_SHADE = "#F1F1F1"  # behind a block


def _along_links(scene: Scene, block: IntArray) -> IntArray:
    """Return a block's nodes in depth-first order, in which few links cross on a ring.

    If all its nodes have the same degree, a block keeps its order, which may show a circulant.
    """
    import networkx as nx

    graph = nx.empty_graph(len(block))
    for layer in scene.ideal.induced(block).layers:
        graph.add_edges_from(zip(layer.source.tolist(), layer.target.tolist(), strict=True))
    if len({degree for _, degree in graph.degree}) == 1:
        return block
    return block[list(nx.dfs_preorder_nodes(graph))]


def _in_drawing_order(scene: Scene, blocks: list[IntArray], mirror: IntArray) -> list[IntArray]:
    """Return each block's nodes in their order round its ring.

    If there are just two blocks and ``mirror`` exchanges them, the second follows the first.
    """
    order, _ = scene.matrix_order
    ordered = [_along_links(scene, order[np.isin(order, block)]) for block in blocks]
    if len(ordered) == 2 and set(mirror[ordered[0]]) == set(ordered[1]):
        ordered[1] = mirror[ordered[0]]
    return ordered


def _in_unit_disc(count: int, level: bool) -> FloatArray:
    """Return places for a block's nodes: on a ring, or spread evenly if they are many."""
    if count == 1:
        return np.zeros((1, 2))
    if count <= _MOST_ON_RING:
        return on_ring(count, level=level)
    # A sunflower's spiral: each seed is a golden angle further round than the last.
    angle = np.pi * (3 - math.sqrt(5)) * np.arange(count)
    radius = np.sqrt((np.arange(count) + 0.5) / count)
    return radius[:, None] * np.c_[np.sin(angle), np.cos(angle)]


def _places(blocks: list[IntArray]) -> FloatArray:
    """Return the places of the nodes, block after block: small discs on a large ring."""
    count = len(blocks)
    size = max(map(len, blocks))
    # Half the distance between neighbouring centres is shared by a disc and the room around it.
    room = math.sin(math.pi / max(count, 2))
    radius = room / (1 + 1.5 * math.sin(math.pi / np.clip(size, 2, _MOST_ON_RING)))
    discs = []
    for centre, block in zip(on_ring(count, level=True), blocks, strict=True):
        xy = _in_unit_disc(len(block), level=count == 1 or len(block) > 2)
        if centre[0] > 1e-9:  # the right mirrors the left
            xy[:, 0] *= -1
        discs.append(centre + radius * xy)
    return np.vstack(discs)


def _discs(layout: Layout, sizes: list[int]) -> Iterator[tuple[float, float, float]]:
    """Yield x, y and the radius of a disc round each block. The nodes come block after block."""
    for xy in np.split(layout.xy, np.cumsum(sizes)[:-1]):
        x, y = xy.mean(axis=0)
        yield x, y, np.linalg.norm(xy - (x, y), axis=1).max() + 1.3 * layout.radius.max()


def _outline_blocks(ax: Axes, layout: Layout, sizes: list[int]) -> None:
    """Draw a shaded disc behind each block."""
    from matplotlib.patches import Circle

    for x, y, radius in _discs(layout, sizes):
        disc = Circle((x, y), radius, facecolor=_SHADE, edgecolor=LINK, linestyle="--", zorder=0)
        disc.set_clip_on(False)
        ax.add_patch(disc)


def _frame(layout: Layout, sizes: list[int]) -> tuple[float, float]:
    """Return half the width and half the height that the discs and the names take."""
    names, half_width = labels(layout)
    half_height = 0.0
    for name, y in zip(names, layout.xy[:, 1], strict=True):
        half_height = max(half_height, abs(y + name.dy) + name.height)
    for x, y, radius in _discs(layout, sizes):
        half_width = max(half_width, abs(x) + radius)
        half_height = max(half_height, abs(y) + radius)
    return half_width, half_height + 0.05


class _Panel(NamedTuple):
    """One sector's part of the ideal network, with its nodes block after block."""

    part: IndexedNetwork
    layout: Layout
    sizes: list[int]  # of the blocks
    frame: tuple[float, float]  # half the width and half the height


def _panel(scene: Scene, named_blocks: list[tuple[Node, ...]], mirror: IntArray) -> _Panel:
    """Return a sector with these blocks, laid out."""
    blocks = [scene.network.positions(block, "the group") for block in named_blocks]
    blocks = _in_drawing_order(scene, blocks, mirror)
    part = scene.ideal.induced(np.concatenate(blocks))
    layout = layout_at(part, _places(blocks), zoom=2)
    sizes = [len(block) for block in blocks]
    return _Panel(part, layout, sizes, _frame(layout, sizes))


def _draw_sector(ax: Axes, scene: Scene, number: int, panel: _Panel, shape: float) -> None:
    """Draw one sector's nodes by block, with the ideal links among them.

    ``shape`` is the picture's height divided by its width. All panels share it, so that their
    titles stand level.
    """
    part, layout, sizes, (half_width, _) = panel
    frame = half_width, shape * half_width
    own_scene = Scene(part, IndexedGroup(part.nodes), part)
    painter = Painter(ax, own_scene, layout, frame=frame, weight_scale=scene.weight_scale)
    painter.all_links(part)
    painter.nodes([scene.fill(number)] * len(part))
    _outline_blocks(ax, layout, sizes)
    division = f"{plural(len(sizes), 'block')} of {' or '.join(map(str, sorted(set(sizes))))}"
    if number in scene.doubted:
        division += "; not enough evidence"
    name = literal(short(scene.group.sectors[number].name, 24))
    ax.set_title(f"Sector {number + 1}: {name}\n{division}", size=10)


def blocks(
    subject: Subject,
    group: GroupLike | None = None,
    *,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Draw each sector in a panel, with its blocks of imprimitivity outlined.

    A block is a set of nodes that moves as a whole: every symmetry sends a block onto a block. The
    links that are drawn are those of the ideal network within the sector.

    Parameters
    ----------
    subject : Subject
        What to draw: a network, or a result of :func:`~groupnet.analyze`,
        :func:`~groupnet.analyze_exact` or :func:`~groupnet.find_mirror`.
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
        If the group moves no node.
    TooLargeError
        If the network has more than 600 nodes or 12,000 links.

    See Also
    --------
    groupnet.Group.block_systems : List the ways to divide a group's nodes into blocks.
    groupnet.plot.matrix : Draw the blocks in the matrix of weights.

    Notes
    -----
    A sector may have several systems of blocks. The one that is drawn keeps most weight inside its
    blocks. It is the one that an analysis gives as the sector's ``blocks``. Only the 12 largest
    sectors are drawn.

    Examples
    --------
    One sector of the forward circuit has two blocks of four motor neurons, which trade places as
    wholes. The other sectors cannot be divided.

    >>> import groupnet as gn
    >>> result = gn.analyze("forward-gap", generators="paper", samples=0)
    >>> ax = gn.plot.blocks(result)
    """
    scene = scene_of(subject, group)
    scene.check_drawable()
    network = scene.network
    count = len(scene.members)
    if not count:
        raise InputError("the group moves no node, so there are no blocks to draw")
    largest_first = sorted(range(count), key=lambda k: -len(scene.members[k]))
    shown = sorted(largest_first[: len(PALETTE)])
    named_blocks = sector_blocks(network, scene.group)
    mirror = involution(GroupAction(network, scene.group, "the group"), len(network))

    columns = min(len(shown), _PANELS_PER_ROW)
    rows = math.ceil(len(shown) / columns)
    contents = {k: _panel(scene, named_blocks[k], mirror) for k in shown}
    least = 4.4 if columns == 1 else PAGE_WIDTH / _PANELS_PER_ROW  # a lone panel may be larger
    side = max(side_for(content.layout, least) for content in contents.values())
    side = min(side, 18 / columns)
    shape = max(content.frame[1] / content.frame[0] for content in contents.values())
    row_height = shape * side + _TITLE_INCHES
    with canvas(ax, path, side * columns, row_height * rows + 0.4) as ax:
        grid = panels(ax, len(shown), columns, gap=0.06, row_gap=_TITLE_INCHES / row_height)
        for panel, k in zip(grid, shown, strict=True):
            _draw_sector(panel, scene, k, contents[k], shape)
        key: Key = [
            ("a block", {"color": LINK, "linestyle": "--"}),
            ("ideal link", {"color": LINK}),
        ]
        if len(shown) < count:
            key.append((f"{plural(count - len(shown), 'sector')} not shown", {"linestyle": ""}))
        legend(ax, key + link_key(scene.ideal))
    return ax
