"""Pictures of a network as a circuit, with every node and link."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .._base.files import PathLike
from .._base.text import plural
from ..groups import GroupLike, as_group
from ..ideal.comparison import differences
from ..network import IndexedNetwork, as_network
from ..stats import Agreement, compare_partitions
from .broken import broken_by_group, draw_broken
from .canvas import (
    ADDED,
    FIXED,
    PAGE_WIDTH,
    REMOVED,
    UNMARKED,
    canvas,
    colour,
    dot,
    is_tall,
    legend,
    panels,
    short,
    stacked_panels,
)
from .keys import link_key, sector_key, weight_key
from .layout import Layout, layout_at
from .painter import Painter, side_for
from .positions import Positions, positions
from .scene import Scene, draw_summary
from .subjects import Subject, scene_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LISTED_CATEGORIES = 8  # that a legend has room for
_MOST_NAMED_NODES = 70  # in a panel that takes a quarter of its figure


def _instead_of_circuit(scene: Scene, ax: Axes | None, path: PathLike | None) -> Axes:
    """Count the sectors by type, for a network that is too large to draw."""
    with canvas(ax, path, 5.5, 6) as ax:
        draw_summary(ax, scene.group)
    return ax


def circuit(
    subject: Subject,
    group: GroupLike | None = None,
    *,
    pos: Positions | None = None,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Draw a network so that its symmetry shows, with a colour for each sector.

    A sector is one independent part of the group, whose nodes move by themselves. If there are
    verdicts, a supported sector has a heavy rim, and one without enough evidence is pale. The width
    of a line shows the link's weight, and a dotted line is a negative weight.

    Parameters
    ----------
    subject : Subject
        What to draw: a network, or a result of :func:`~groupnet.analyze`,
        :func:`~groupnet.analyze_exact` or :func:`~groupnet.find_mirror`.
    group : GroupLike, optional
        The symmetries to show. If you give them, the links that they break are marked. By default
        they are those of the result, or the exact ones of the network.
    pos : Positions, optional
        The ``(x, y)`` of each node, or ``"xy"`` to take them from the node table. By default the
        nodes stand where :func:`layout_of` puts them.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    path : PathLike, optional
        A file in which to save the figure. Its name must end in .svg, .pdf or .png.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that hold the picture.

    See Also
    --------
    groupnet.plot.real_and_ideal : Draw the network beside its ideal.
    groupnet.plot.orbits : Colour by orbit instead.
    groupnet.plot.matrix : Draw the same sectors in the matrix of weights.

    Notes
    -----
    A network of more than 600 nodes or 12,000 links is not drawn. The figure then counts the
    sectors of each kind.

    Examples
    --------
    Draw the worm's forward circuit, with the sectors that the paper gives for it.

    >>> import groupnet as gn
    >>> result = gn.analyze("forward-gap", generators="paper", samples=0)
    >>> ax = gn.plot.circuit(result)
    """
    scene = scene_of(subject, group)
    if not scene.drawable:
        return _instead_of_circuit(scene, ax, path)
    layout = layout_at(scene.network, positions(scene, pos))
    side = side_for(layout)
    with canvas(ax, path, side, side + 0.7) as ax:
        painter = Painter(ax, scene, layout)
        if group is None:
            painter.all_links(scene.network)
            broken_key = []
        else:
            broken_key = draw_broken(painter, broken_by_group(scene.network, scene.group))
        painter.nodes(scene.node_fills())
        legend(ax, sector_key(scene) + link_key(scene.network) + broken_key, 3)
    return ax


def _mark_links(
    painter: Painter, shown: IndexedNetwork, other: IndexedNetwork, tint: str, dashed: bool
) -> int:
    """Draw a network's links, and mark those that the other one lacks. Return their number."""
    count = 0
    for layer, counterpart in zip(shown.layers, other.layers, strict=True):
        only_here = counterpart.weights_at(layer.source, layer.target) == 0
        painter.links(layer, UNMARKED, only=~only_here)
        painter.links(layer, tint, only=only_here, marked=True, dashed=dashed)
        count += int(only_here.sum())
    return count


def real_and_ideal(
    subject: Subject,
    group: GroupLike | None = None,
    *,
    pos: Positions | None = None,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Draw the real network beside its ideal, and mark the links that differ.

    The ideal network is an edited copy of the real one, in which the symmetries are exact. The left
    panel marks the links that it removes, and the right panel those that it adds. A link that only
    changes its weight changes its width.

    Parameters
    ----------
    subject : Subject
        What to draw: a network, or a result of :func:`~groupnet.analyze`,
        :func:`~groupnet.analyze_exact` or :func:`~groupnet.find_mirror`.
    group : GroupLike, optional
        The symmetries to show. By default they are those of the result, or the exact ones of the
        network.
    pos : Positions, optional
        The ``(x, y)`` of each node, or ``"xy"`` to take them from the node table. By default the
        nodes stand where :func:`layout_of` puts them.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
        On axes that are at least twice as high as wide, the two pictures stand in one column.
    path : PathLike, optional
        A file in which to save the figure. Its name must end in .svg, .pdf or .png.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that hold the picture.

    See Also
    --------
    groupnet.plot.sector : Draw the same for one sector of a large network.
    groupnet.symmetrize : Make the ideal network.
    groupnet.compare : List the edits.

    Notes
    -----
    A network of more than 600 nodes or 12,000 links is not drawn. The figure then counts the
    sectors of each kind.

    Examples
    --------
    This ring of six nodes lacks one link, and has a stray one across it. To make turning the ring a
    symmetry takes two edits.

    >>> import groupnet as gn
    >>> links = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "e"), ("e", "f"), ("b", "d")]
    >>> ax = gn.plot.real_and_ideal(gn.Network(links), "(a b c d e f)")
    """
    scene = scene_of(subject, group)
    if not scene.drawable:
        return _instead_of_circuit(scene, ax, path)
    layout = layout_at(scene.network, positions(scene, pos))
    side = side_for(layout)
    with canvas(ax, path, 2 * side, side + 1.2) as ax:
        left, right = stacked_panels(ax, 2, gap=0.2) if is_tall(ax) else panels(ax, 2, gap=0.06)

        painter = Painter(left, scene, layout)
        removed = _mark_links(painter, scene.network, scene.ideal, REMOVED, dashed=True)
        painter.nodes(scene.node_fills())
        key = [(f"{plural(removed, 'link')} removed", {"color": REMOVED, "linestyle": "--"})]
        legend(left, key + sector_key(scene), 3)
        left.set_title("Real")

        painter = Painter(right, scene, layout)
        added = _mark_links(painter, scene.ideal, scene.network, ADDED, dashed=False)
        painter.nodes(scene.node_fills())
        key = [(f"{plural(added, 'link')} added", {"color": ADDED, "linestyle": "-"})]
        reweighted = len(differences(scene.network, scene.ideal).reweighted)
        if reweighted:
            key.append((f"{plural(reweighted, 'link')} reweighted, not marked", {"linestyle": ""}))
        legend(right, key + weight_key(scene.network), 3)
        right.set_title("Ideal")
    return ax


def _draw_scores(ax: Axes, scores: Agreement) -> None:
    """Draw three bars for each partition, in place of a network that is too large to draw."""
    measures = {
        "homogeneity": scores.homogeneity,
        "by chance": scores.chance,
        "adjusted Rand": scores.adjusted_rand,
    }
    places = np.arange(len(scores.labels))
    width = 0.27
    for k, (name, values) in enumerate(measures.items()):
        ax.bar(places + width * (k - 1), list(values.values()), width, color=colour(k), label=name)
    ax.set_xticks(places, list(scores.labels))
    ax.legend(frameon=False)


def _part_colour(scene: Scene, part: int) -> str:
    """Return the colour of one part of another partition, or that of fixed nodes for -1.

    The parts take the palette's colours that follow those of the sectors.
    """
    return FIXED if part < 0 else colour(len(scene.members) + part)


def _scored_title(scores: Agreement, name: str) -> str:
    return (
        f"{name.capitalize()}\nhomogeneity {scores.homogeneity[name]:.2f} "
        f"(chance {scores.chance[name]:.2f}), adjusted Rand {scores.adjusted_rand[name]:.2f}"
    )


def _draw_partitions(ax: Axes, scene: Scene, layout: Layout, scores: Agreement) -> None:
    """Draw the circuit four times, each coloured by another partition."""
    categories = sorted(set(scores.categories.values()), key=str)
    category_fill = {category: _part_colour(scene, k) for k, category in enumerate(categories)}
    node_fill = {node: category_fill[category] for node, category in scores.categories.items()}
    fills_by_title = {
        "Categories": [node_fill.get(node, FIXED) for node in scene.network.nodes],
        _scored_title(scores, "sectors"): scene.node_fills(),
    }
    for name in ("Louvain", "centrality"):
        parts = scores.labels[name].values()
        fills_by_title[_scored_title(scores, name)] = [_part_colour(scene, part) for part in parts]

    grid = stacked_panels(ax, 4, gap=0.2) if is_tall(ax) else panels(ax, 4, 2, 0.04, row_gap=0.27)
    for panel, (title, fills) in zip(grid, fills_by_title.items(), strict=True):
        painter = Painter(panel, scene, layout, named=len(fills) <= _MOST_NAMED_NODES)
        painter.all_links(scene.network)
        painter.nodes(fills)
        panel.set_title(title, size=10)
    listed = categories[:_MOST_LISTED_CATEGORIES]
    legend(grid[0], [(short(category), dot(category_fill[category])) for category in listed])
    legend(grid[1], sector_key(scene), 3)
    legend(grid[2], [("each colour is a module", dot(_part_colour(scene, 0)))])
    legend(grid[3], [("each colour is a class", dot(_part_colour(scene, 0)))])


def partitions(
    subject: Subject,
    group: GroupLike | None = None,
    *,
    pos: Positions | None = None,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Draw the sectors beside the nodes' categories, and beside two other partitions.

    The four panels colour the same network by category, by sector, by Louvain module and by class
    of centrality. The scores say how well each of the last three agrees with the categories. They
    are those of :func:`~groupnet.compare_partitions`.

    Parameters
    ----------
    subject : Subject
        What to draw: a network, or a result of :func:`~groupnet.analyze`,
        :func:`~groupnet.analyze_exact` or :func:`~groupnet.find_mirror`.
    group : GroupLike, optional
        The symmetries to show. By default they are those of the result, or the exact ones of the
        network.
    pos : Positions, optional
        The ``(x, y)`` of each node, or ``"xy"`` to take them from the node table. By default the
        nodes stand where :func:`layout_of` puts them.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
        On axes that are at least twice as high as wide, the four pictures stand in one column.
    path : PathLike, optional
        A file in which to save the figure. Its name must end in .svg, .pdf or .png.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that hold the picture.

    Raises
    ------
    InputError
        If the nodes have no categories.

    See Also
    --------
    groupnet.compare_partitions : Compute the scores.

    Notes
    -----
    For a network of more than 600 nodes or 12,000 links, only the scores are drawn.

    Examples
    --------
    In the forward circuit, no sector mixes command neurons with motor neurons.

    >>> import groupnet as gn
    >>> result = gn.analyze("forward-gap", generators="paper", samples=0)
    >>> ax = gn.plot.partitions(result)
    """
    scene = scene_of(subject, group)
    scores = compare_partitions(as_network(scene.network), as_group(scene.group))
    with canvas(ax, path, PAGE_WIDTH, 11.4) as ax:
        if scene.drawable:
            _draw_partitions(ax, scene, layout_at(scene.network, positions(scene, pos)), scores)
        else:
            _draw_scores(ax, scores)
    return ax
