"""Pictures of a group itself: its lattices of subgroups, and its Cayley graph."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._base.arrays import FloatArray
from .._base.errors import TooLargeError
from .._base.files import PathLike
from .._base.integers import brief
from ..groups import Group, GroupLike, Permutation, as_group, indexed_group
from .canvas import (
    INK,
    LINE_COLOURS,
    LINK,
    Key,
    Style,
    canvas,
    colour,
    dot,
    legend,
    literal,
    pale,
    short,
)
from .lattice_layout import lattice_lines, lattice_places, shift_skipped_levels

if TYPE_CHECKING:
    import networkx as nx
    from matplotlib.axes import Axes

# Both limits are enough for S5.
MOST_SUBGROUPS = 160
_MOST_ELEMENTS = 120
# With more than these, there is no room for names.
_MOST_NAMED_SUBGROUPS = 13  # in one level
_MOST_NAMED_ELEMENTS = 24
_MOST_LISTED_GENERATORS = 3  # in one box

_BOX = {"boxstyle": "round,pad=0.25", "facecolor": "white", "edgecolor": LINK, "linewidth": 0.7}
_NORMAL_FILL = pale(colour(0))
_NORMAL_BOX = _BOX | {"facecolor": _NORMAL_FILL, "edgecolor": INK}


def _needed_generators(subgroup: Group) -> list[Permutation]:
    """Return a small group's generators without those that the earlier ones generate."""
    if subgroup.order > _MOST_ELEMENTS:
        return subgroup.generators
    needed: list[Permutation] = []
    for generator in subgroup.generators:
        if generator not in Group(needed):
            needed.append(generator)
    return needed


def _description(position: int, subgroup: Group) -> list[str]:
    """Return the lines in a subgroup's box. Number and generators tell isomorphic ones apart."""
    lines = [f"#{position}: {short(subgroup.name, 16)}", f"order {brief(subgroup.order)}"]
    generators = [short(generator, 20) for generator in _needed_generators(subgroup)]
    if len(generators) > _MOST_LISTED_GENERATORS:
        generators[_MOST_LISTED_GENERATORS - 1 :] = ["…"]
    return lines + generators


def _draw_lattice(graph: nx.DiGraph, listing: str, ax: Axes | None, path: PathLike | None) -> Axes:
    """Draw a Hasse diagram. A subgroup stands as high as the longest chain below it.

    ``listing`` names the method that lists the subgroups in the order of the graph's nodes.
    """
    import networkx as nx

    if len(graph) > MOST_SUBGROUPS:
        raise TooLargeError(f"cannot draw {len(graph):,} subgroups; draw one sector's")
    levels = [sorted(level) for level in nx.topological_generations(graph)]
    xy = lattice_places(graph, levels)
    shift_skipped_levels(graph, levels, xy)
    normal = [subgroup for subgroup, is_normal in graph.nodes(data="normal") if is_normal]
    widest = max(map(len, levels))
    named = widest <= _MOST_NAMED_SUBGROUPS
    if named:
        texts = {k: _description(k, subgroup) for k, subgroup in graph.nodes(data="group")}
        meaning = f"#k is {listing}()[k]; the cycles generate it"
    else:
        texts = {k: [f"#{k}", brief(order)] for k, order in graph.nodes(data="order")}
        meaning = f"#k is {listing}()[k]; below is its order"
    font_size = 8 if named else 6
    line_height = 1.25 * font_size / 72  # in inches
    letters = max(len(line) for lines in texts.values() for line in lines)
    width = max(4, widest * (0.5 * line_height * letters + 0.12))
    inches_per_level = max(line_height * max(map(len, texts.values())) + 0.5, width / 9)
    half_box = {}
    for k, lines in texts.items():
        inches_wide = 0.5 * line_height * max(map(len, lines)) + 0.04
        inches_high = line_height * len(lines)
        half_box[k] = inches_wide / 2 * widest / width, inches_high / 2 / inches_per_level
    routes = lattice_lines(list(graph.edges), levels, xy, half_box)
    with canvas(ax, path, width, max(3, inches_per_level * len(levels) + 0.4)) as ax:
        for corners in routes.values():
            x, y = zip(*corners, strict=True)
            ax.plot(x, y, color=LINK, linewidth=0.8 if named else 0.4, clip_on=False)
        style: Style = {"ha": "center", "va": "center", "size": font_size, "parse_math": False}
        for subgroup, lines in texts.items():
            box = _NORMAL_BOX if subgroup in normal else _BOX
            ax.text(*xy[subgroup], "\n".join(lines), bbox=box, **style)
        key: Key = [(meaning, {"linestyle": ""})]
        if normal:
            key.insert(0, ("normal", dot(_NORMAL_FILL)))
        legend(ax, key)
        ax.set(xlim=(-widest / 2, widest / 2), ylim=(-0.4, len(levels) - 0.6))
        ax.set_axis_off()
    return ax


def normal_lattice(
    group: GroupLike, *, ax: Axes | None = None, path: PathLike | None = None
) -> Axes:
    """Draw the normal subgroups of a group, and which lies within which.

    A subgroup is normal if relabelling the nodes by any element of the group leaves it the same.
    The trivial group is at the bottom, and the whole group at the top. A line leads up from each
    normal subgroup to the next larger ones that contain it.

    Parameters
    ----------
    group : GroupLike
        The group, with up to 160 normal subgroups.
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
        If the group has more than 160 normal subgroups.

    See Also
    --------
    groupnet.Group.normal_subgroups : List the normal subgroups.
    groupnet.plot.subgroup_lattice : Draw all subgroups.

    Examples
    --------
    The symmetries of a square have six normal subgroups.

    >>> import groupnet as gn
    >>> ax = gn.plot.normal_lattice(gn.Group(["(a b c d)", "(a c)"]))
    """
    return _draw_lattice(
        as_group(indexed_group(group)).normal_lattice(), "normal_subgroups", ax, path
    )


def subgroup_lattice(
    group: GroupLike, *, ax: Axes | None = None, path: PathLike | None = None
) -> Axes:
    """Draw all subgroups of a group, and which lies within which.

    The trivial group is at the bottom, and the whole group at the top. A line leads up from each
    subgroup to the next larger ones that contain it. Normal subgroups are filled. Each box has its
    position in ``group.subgroups()``, and its generators where there is room.

    Parameters
    ----------
    group : GroupLike
        The group, with up to 160 subgroups.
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
        If the group has more than 160 subgroups.

    See Also
    --------
    groupnet.Group.subgroups : List the subgroups.
    groupnet.plot.normal_lattice : Draw only the normal ones.

    Examples
    --------
    The symmetries of a square have ten subgroups, of which six are normal.

    >>> import groupnet as gn
    >>> ax = gn.plot.subgroup_lattice(gn.Group(["(a b c d)", "(a c)"]))
    """
    return _draw_lattice(as_group(indexed_group(group)).subgroup_lattice(), "subgroups", ax, path)


def _draw_step(ax: Axes, start: FloatArray, end: FloatArray, tint: str, directed: bool) -> None:
    """Draw a line between two elements, with an arrowhead near its middle if it is directed."""
    ax.plot([start[0], end[0]], [start[1], end[1]], color=tint, linewidth=1.3)
    if directed:
        tail = start + 0.45 * (end - start)
        head = start + 0.62 * (end - start)
        arrow = {
            "arrowstyle": "-|>",
            "color": tint,
            "shrinkA": 0,
            "shrinkB": 0,
            "mutation_scale": 15,
        }
        ax.annotate("", tuple(head), tuple(tail), arrowprops=arrow, zorder=2)


def cayley_graph(group: GroupLike, *, ax: Axes | None = None, path: PathLike | None = None) -> Axes:
    """Draw the elements of a group, joined by its generators.

    Each generator ``g`` has a colour. A line of that colour leads from each element ``p`` to the
    product ``p * g``. The line has no arrow if ``g`` is its own inverse.

    Parameters
    ----------
    group : GroupLike
        The group, with up to 120 elements.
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
        If the group has more than 120 elements.

    See Also
    --------
    groupnet.plot.cayley_table : Draw all products as a table.
    groupnet.Group.generators : The generators that are drawn.

    Examples
    --------
    A quarter turn and a reflection generate all eight symmetries of a square.

    >>> import groupnet as gn
    >>> ax = gn.plot.cayley_graph(gn.Group(["(a b c d)", "(a c)"]))
    """
    import networkx as nx
    from matplotlib.lines import Line2D

    group = as_group(indexed_group(group))
    if group.order > _MOST_ELEMENTS:
        raise TooLargeError(
            f"cannot draw {brief(group.order)} elements; the limit is {_MOST_ELEMENTS}"
        )
    elements = list(group.elements())
    generators = group.generators
    number = {element: i for i, element in enumerate(elements)}
    # For each generator, the number of the element that it leads to from each element.
    steps = [[number[p * g] for p in elements] for g in generators]
    graph = nx.empty_graph(len(elements))
    for step in steps:
        graph.add_edges_from(enumerate(step))
    xy = nx.kamada_kawai_layout(graph, pos=nx.spring_layout(graph, seed=1))
    tints = [LINE_COLOURS[k % len(LINE_COLOURS)] for k in range(len(generators))]
    side = 5 if group.order <= 12 else 7.5
    with canvas(ax, path, side, side) as ax:
        style: Style = {"ha": "center", "va": "center", "bbox": _BOX, "color": INK, "zorder": 3}
        for i, element in enumerate(elements):
            x, y = xy[i]
            if group.order <= _MOST_NAMED_ELEMENTS:
                name = literal(short(element, 40)).replace(")(", ")\n(")  # a line for each cycle
                ax.text(x, y, name, size=8, **style)
            else:
                ax.text(x, y, " ", size=2, **style)  # an empty box
        for generator, step, tint in zip(generators, steps, tints, strict=True):
            for i, j in enumerate(step):
                _draw_step(ax, xy[i], xy[j], tint, directed=generator.order > 2)
        handles = [Line2D([], [], color=tint) for tint in tints]
        ax.legend(
            handles,
            [literal(short(g, 30)) for g in generators],
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            ncols=3,
            frameon=False,
        )
        ax.set(xlim=(-1.2, 1.2), ylim=(-1.12, 1.12), aspect="equal")
        ax.set_axis_off()
    return ax
