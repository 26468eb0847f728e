"""Pictures of two sides whose nodes are paired: face to face, and as a matrix."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .._base.arrays import FloatArray, IntArray
from .._base.errors import InputError
from .._base.files import PathLike
from ..groups import GroupLike
from ..network import IndexedNetwork, Layer
from .canvas import (
    FIXED,
    INK,
    REMOVED,
    SURE,
    Key,
    Style,
    canvas,
    dot,
    legend,
    literal,
    pale,
    panels,
    short,
)
from .facing import Facing
from .subjects import Subject, facing_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MIRRORED = "#4A6076"  # the colour of a link whose image has a like weight

# So many links show the pattern, and do not yet hide the nodes.
_LINKS_PER_PAIR = 5
_FEWEST_LINKS = 200
_MOST_LINKS = 2400

_MOST_NAMED_PAIRS = 170  # with more, the names would be too small to read
_MOST_MATRIX_ROWS = 640  # about one for each pixel


def _facing_with_pairs(subject: Subject, group: GroupLike | None) -> Facing:
    facing = facing_of(subject, group)
    if not len(facing.first):
        raise InputError("no two nodes are paired, so there are no sides to draw")
    return facing


def _places(facing: Facing) -> FloatArray:
    """Return each node's place. Partners stand level, and the heavier, the nearer the middle."""
    rank = (-facing.strength[facing.left]).argsort(kind="stable").argsort()  # 0 for the heaviest
    x = np.zeros(len(facing.partner))
    x[facing.left] = -0.2 - 0.8 * (rank + 0.5) / len(rank)
    x[facing.right] = -x[facing.left]
    if facing.border is not None:  # in a match, an unpaired node leans to its own network's side
        x[facing.alone] = np.where(facing.alone < facing.border, -0.08, 0.08)

    depth = facing.level / max(len(facing.left) - 1, 1)
    evenly = np.linspace(0, 1, len(facing.alone) + 2)[1:-1]
    depth[facing.alone] = 0.6 * depth[facing.alone] + 0.4 * evenly  # or they would crowd together
    return np.c_[x, 1 - depth]


def _strong_links(facing: Facing) -> tuple[IntArray, IntArray, FloatArray, FloatArray]:
    """Return the source, target and weight of the links to draw, and the weights of their images.

    A link's *image* is the link between the partners of its ends. A link is chosen if it or its
    image is heavy, compared with the total weight at its two ends.
    """
    matrix = facing.links.tocoo()
    both_ways = Layer.build("", True, matrix.row, matrix.col, matrix.data)
    is_paired = facing.hand != 0
    touches_pair = is_paired[both_ways.source] | is_paired[both_ways.target]
    links = both_ways.where((both_ways.source < both_ways.target) & touches_pair)
    image_weight = both_ways.weights_at(facing.partner[links.source], facing.partner[links.target])
    strength_of_ends = facing.strength[links.source] * facing.strength[links.target]
    merit = np.maximum(links.weight, image_weight) / strength_of_ends**0.25
    count = int(np.clip(_LINKS_PER_PAIR * len(facing.left), _FEWEST_LINKS, _MOST_LINKS))
    kept = np.argsort(-merit, kind="stable")[:count]
    return links.source[kept], links.target[kept], links.weight[kept], image_weight[kept]


def _draw_links(ax: Axes, facing: Facing, xy: FloatArray) -> None:
    """Draw the strongest links, and mark those whose image has under a third of their weight."""
    from matplotlib.collections import LineCollection

    source, target, weight, image_weight = _strong_links(facing)
    lines = np.stack([xy[source], xy[target]], axis=1)
    heavy = np.percentile(np.r_[weight, 1e-300], 95)  # above 0, even if there is no link
    thinning = min(1, (600 / max(len(weight), 1)) ** 0.4)
    width = (0.25 + 1.1 * np.sqrt(weight / heavy).clip(0, 1.6)) * thinning
    lacks_image = 3 * image_weight < weight
    for chosen, tint in ((~lacks_image, _MIRRORED), (lacks_image, REMOVED)):
        ax.add_collection(
            LineCollection(list(lines[chosen]), colors=tint, linewidths=width[chosen], alpha=0.55)
        )


def _draw_nodes(ax: Axes, facing: Facing, xy: FloatArray) -> list[tuple[str, Style]]:
    """Draw the nodes, and return the legend's entries for their colours."""
    unpaired = facing.hand == 0
    fills = np.where(facing.sure, SURE, pale(SURE))
    fills[unpaired] = FIXED
    area = float(np.clip(2600 / len(facing.left), 4, 60)) * np.where(unpaired, 0.6, 1)
    ax.scatter(xy[:, 0], xy[:, 1], area, fills, edgecolors=INK, linewidths=0.3, zorder=3)
    sure, unsure = facing.words
    meanings = {SURE: sure, pale(SURE): unsure, FIXED: "unpaired"}
    return [(word, dot(fill)) for fill, word in meanings.items() if fill in fills]


def _write_names(ax: Axes, facing: Facing, xy: FloatArray, hand: int, font_size: float) -> None:
    """Write the names of the left side (-1) or of the right (1) in the margin, with guide lines."""
    nodes = facing.left if hand < 0 else facing.right
    x, y = xy[nodes].T
    ax.hlines(y, x, 1.03 * hand, "#DDDDDD", linewidths=0.4, zorder=0)
    style: Style = {"ha": "right" if hand < 0 else "left", "va": "center", "size": font_size}
    ink_of = {node: ink.colour for ink in facing.inks for node in ink.nodes}
    for name, height in zip(facing.network.named(nodes), y, strict=True):
        ink = ink_of.get(name, INK)
        ax.text(1.04 * hand, height, short(name, 26), color=ink, parse_math=False, **style)


def _key(facing: Facing, of_nodes: Key, named: bool) -> tuple[Key, int]:
    """Return the legend's entries, and its number of columns: nodes, links, and perhaps names."""
    image = "mirror image" if facing.border is None else "counterpart"
    of_links: Key = [
        (f"link with a {image}", {"color": _MIRRORED}),
        (f"{image} missing, or under a third as strong", {"color": REMOVED}),
    ]
    if len(np.unique(facing.links.data)) > 1:
        of_links.append(("thicker is heavier", {"color": _MIRRORED, "linewidth": 3}))
    columns = [of_nodes, of_links]
    if named and facing.inks:
        letters: Style = {"marker": r"$\mathrm{Ab}$", "markersize": 13, "markeredgewidth": 0.2}
        letters["linestyle"] = ""
        columns.append([(ink.meaning, letters | {"color": ink.colour}) for ink in facing.inks])

    # Matplotlib fills a legend column by column, so blanks bring each column to three entries.
    blank: Key = [("", {"linestyle": ""})]
    entries: Key = []
    for column in columns:
        padded = column + 2 * blank
        entries += padded[:3]
    return entries, len(columns)


def sides(
    subject: Subject,
    group: GroupLike | None = None,
    *,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Draw the two sides of a network facing each other.

    Partners stand at the same height, and unpaired nodes stand between the sides. The strongest
    links are drawn, without direction or layer. A link is marked if its mirror image is missing, or
    has less than a third of its weight.

    Parameters
    ----------
    subject : Subject or Match
        What to draw, usually the result of :func:`~groupnet.find_mirror`. For a
        :class:`~groupnet.Match`, the sides are its two networks. For a network or an analysis, they
        are those of a symmetry that exchanges many nodes.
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
        If no two nodes are paired.

    See Also
    --------
    groupnet.find_mirror : Find the pairs.
    groupnet.plot.side_matrix : Draw the two sides as a matrix.
    groupnet.plot.anatomy : Draw the pairs at their positions in the body.

    Examples
    --------
    Together, the paper's symmetries of the forward circuit exchange many pairs of neurons.

    >>> import groupnet as gn
    >>> result = gn.analyze("forward-gap", generators="paper", samples=0)
    >>> ax = gn.plot.sides(result)
    """
    facing = _facing_with_pairs(subject, group)
    count = len(facing.left)
    xy = _places(facing)
    named = count <= _MOST_NAMED_PAIRS
    height = float(np.clip(count / 10.5 + 1, 4.5, 13)) if named else 10
    with canvas(ax, path, 10, height) as ax:
        _draw_links(ax, facing, xy)
        entries = _draw_nodes(ax, facing, xy)
        for hand, title in zip((-1, 1), facing.titles, strict=True):
            ax.text(0.6 * hand, 1.035, title, ha="center", size=12, parse_math=False)
            if named:
                _write_names(ax, facing, xy, hand, font_size=min(9, 60 * height / count))
        ax.set(xlim=(-1.16, 1.16), ylim=(-0.025, 1.07))
        ax.set_axis_off()
        key, columns = _key(facing, entries, named)
        legend(ax, key, columns, above=True)
    return ax


def _binned_matrix(network: IndexedNetwork, nodes: IntArray) -> FloatArray:
    """Return the matrix among some nodes, adding up neighbouring rows if they are too many."""
    side = min(len(nodes), _MOST_MATRIX_ROWS)
    row = np.full(len(network), -1)
    row[nodes] = np.arange(len(nodes)) * side // len(nodes)
    matrix = np.zeros((side, side))
    for layer in network.layers:
        source, target, weight = layer.entries()
        kept = (row[source] >= 0) & (row[target] >= 0)
        np.add.at(matrix, (row[source[kept]], row[target[kept]]), np.abs(weight[kept]))
    return matrix


def _shading(matrix: FloatArray, cells_shown: float) -> Style:
    """Return a logarithmic scale of colours. In a sparse matrix, weak links are darker."""
    from matplotlib.colors import LinearSegmentedColormap, LogNorm

    weights = matrix[matrix > 0] if matrix.any() else np.ones(1)
    low, high = np.percentile(weights, [2, 99.5])
    if low == high:
        low /= 2
    is_dense = len(weights) > cells_shown / 4
    faintest = "#F4F7FA" if is_dense else "#9DB9D5"
    return {
        "cmap": LinearSegmentedColormap.from_list("", [faintest, SURE, "#000000"]),
        "norm": LogNorm(low, high),
        "interpolation": "nearest",
    }


def _plain_ticks(bar: Axes) -> None:
    """Number a logarithmic colour bar with 1, 2, 5, 10 and so on, and not with powers."""
    from matplotlib.ticker import LogLocator, NullLocator, StrMethodFormatter

    low, high = bar.get_ylim()
    bar.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 1000 * low else (1,)))
    bar.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    bar.yaxis.set_minor_locator(NullLocator())


def side_matrix(
    subject: Subject,
    group: GroupLike | None = None,
    *,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Draw the matrix of weights, with one side first and its partners in the same order.

    A row holds the links that one node sends, added up over the layers. Unpaired nodes are left
    out. With a good mirror, the two quarters on the diagonal look alike, and so do the other two.

    Parameters
    ----------
    subject : Subject or Match
        What to draw, usually the result of :func:`~groupnet.find_mirror`. A
        :class:`~groupnet.Match` is drawn as the matrices of its two networks, side by side. For a
        network or an analysis, the sides are those of a symmetry that exchanges many nodes.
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
        If no two nodes are paired.

    See Also
    --------
    groupnet.plot.sides : Draw the two sides as nodes and links.
    groupnet.plot.matrix : Sort the matrix by sector.

    Examples
    --------
    Exchange left and right in the chemical synapses of a young worm.

    >>> import groupnet as gn
    >>> worm = gn.load("witvliet2021-1", layer="chemical")
    >>> result = gn.analyze(worm, permutations="partner", samples=0)
    >>> ax = gn.plot.side_matrix(result)
    """
    facing = _facing_with_pairs(subject, group)
    matrix = _binned_matrix(facing.network, np.r_[facing.left, facing.right])
    half = len(matrix) // 2
    rows_of_side = slice(0, half), slice(half, 2 * half)
    is_match = facing.border is not None
    # A quarter is the links from side i to side j. No link joins the two networks of a match.
    quarters = [(0, 0), (1, 1)] if is_match else [(0, 0), (0, 1), (1, 0), (1, 1)]
    shading = _shading(matrix, matrix.size * len(quarters) / 4)
    width, height = (10, 4.8) if is_match else (8.6, 8)
    with canvas(ax, path, width, height) as ax:
        for panel, (i, j) in zip(panels(ax, len(quarters), 2, gap=0.025), quarters, strict=True):
            quarter = matrix[rows_of_side[i], rows_of_side[j]]
            image = panel.imshow(np.ma.masked_equal(quarter, 0), **shading)
            panel.set(xticks=[], yticks=[])
            panel.spines[:].set(color=INK if i == j else "#BBBBBB", linewidth=0.8)
            if is_match:
                panel.set_title(literal(facing.titles[j]), size=11)
                continue
            if i == 0:
                panel.set_title(literal(f"to {facing.titles[j]}"), size=11)
            if j == 0:
                panel.set_ylabel(literal(f"from {facing.titles[i]}"), size=11)
        label = "link weight"
        if half != len(facing.left):
            label += ", summed over neighbouring nodes"
        bar = ax.figure.colorbar(image, cax=ax.inset_axes((1.01, 0.25, 0.015, 0.5)), label=label)
        bar.outline.set_visible(False)
        _plain_ticks(bar.ax)
    return ax
