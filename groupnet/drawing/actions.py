"""Pictures of how permutations act on a network: one permutation, and the orbits of a group."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._base.arrays import BoolArray, IntArray, classes
from .._base.errors import InputError
from .._base.files import PathLike
from .._base.text import percent, plural
from ..groups import Group, GroupLike, Permutation, PermutationLike
from ..ideal.group_action import GroupAction
from ..ideal.measure import epsilon
from ..network import Layer, as_network
from .broken import broken_by_permutation, draw_broken
from .canvas import FIXED, INK, PALETTE, UNMARKED, Key, canvas, dot, legend, literal, short
from .keys import link_key, verdict_key, weight_key
from .layout import layout_at
from .painter import Painter, side_for
from .positions import Positions, positions
from .scene import Scene
from .subjects import Subject, scene_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOVED = "#555555"  # a node that the permutation moves
_PLAIN = "#FFFFFF"  # a node that moves, but has no colour of its own
# The darkest colours come first, as lines are thin. More than these cannot be told apart.
_LINK_TINTS = "#332288", "#AA4499", "#999933", "#44BB99", "#882255", "#56B4E9", "#225522", "#FFAABB"


def permutation(
    subject: Subject,
    element: PermutationLike,
    *,
    pos: Positions | None = None,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Draw a permutation as arrows on a network, and mark the links that it breaks.

    An arrow leads from each node to its image. A link is broken if its image is missing or has
    another weight. The title counts the broken links, and gives the uncertainty constant ε.

    The layout does not depend on the permutation, so you can compare the pictures of several.

    Parameters
    ----------
    subject : Subject
        What to draw: a network, or a result of :func:`~groupnet.analyze`,
        :func:`~groupnet.analyze_exact` or :func:`~groupnet.find_mirror`.
    element : PermutationLike
        The permutation, such as ``"(a b)(c d)"``.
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

    Raises
    ------
    InputError
        If ``element`` is a group, or names a node that the network lacks.
    TooLargeError
        If the network has more than 600 nodes or 12,000 links.

    See Also
    --------
    groupnet.epsilon : Measure how much a permutation breaks.
    groupnet.plot.orbits : Draw a whole group.
    groupnet.explore : Click through the permutations of a group.

    Examples
    --------
    Exchanging two neighbouring corners of a square is no symmetry. It breaks two of the four sides.

    >>> import groupnet as gn
    >>> square = gn.Network([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")])
    >>> ax = gn.plot.permutation(square, "(a b)")
    """
    if isinstance(element, Group):
        raise InputError("expected one permutation, not a group; plot.orbits draws a group")
    element = Permutation(element)
    scene = scene_of(subject)
    scene.check_drawable()
    network = scene.network
    image = network.image_under(element, short(element, 60))
    is_moved = image != np.arange(len(network))
    broken = broken_by_permutation(network, image)
    count = sum(int((layer.lost | layer.changed).sum()) for layer in broken)
    total = sum(len(layer) for layer in network.layers)
    share = percent(epsilon(as_network(network), element))

    layout = layout_at(network, positions(scene, pos))
    side = side_for(layout)
    with canvas(ax, path, side, side + 1) as ax:
        without_verdicts = Scene(network, scene.group, scene.ideal)
        painter = Painter(ax, without_verdicts, layout, margin=0.15)
        broken_key = draw_broken(painter, broken)
        painter.arrows(np.flatnonzero(is_moved), image[is_moved], INK)
        painter.nodes(np.where(is_moved, _MOVED, FIXED).tolist())
        key: Key = []
        if is_moved.any():
            key.append(("moved", dot(_MOVED)))
            key.append(("goes to", {"color": INK, "marker": ">"}))
        if not is_moved.all():
            key.append(("fixed", dot(FIXED)))
        legend(ax, key + link_key(network) + broken_key, 3)
        verdict = f"breaks {count:,} of {plural(total, 'link')}; ε = {share}"
        ax.set_title(f"{literal(short(element, 56))}\n{verdict}", size=11)
    return ax


def orbit_fills(scene: Scene, orbits: list[IntArray]) -> list[str]:
    """Return a colour for each orbit of moved nodes, until the palette runs out.

    A sector's first orbit has the sector's colour. Its others take colours that no sector has.
    """
    spare = list(PALETTE[len(scene.members) :])
    fills = []
    for nodes in orbits:
        fill = scene.fill(scene.sector[nodes[0]])
        if fill in fills:
            fill = spare.pop(0) if spare else _PLAIN
        fills.append(fill)
    return fills


def _draw_node_orbits(painter: Painter, scene: Scene, action: GroupAction) -> Key:
    """Draw the nodes with a colour for each orbit, and return the key."""
    orbits = [nodes for nodes in classes(action.orbit) if len(nodes) > 1]
    orbits.sort(key=lambda nodes: (-len(nodes), nodes[0]))
    colours = orbit_fills(scene, orbits)
    fills = np.full(len(scene.network), FIXED)
    key = []
    for nodes, fill in zip(orbits, colours, strict=True):
        fills[nodes] = fill
        if fill != _PLAIN:
            key.append(
                (f"{len(nodes)} nodes like {short(scene.network.nodes[nodes[0]])}", dot(fill))
            )
    if _PLAIN in colours:
        key.append((plural(colours.count(_PLAIN), "other orbit"), dot(_PLAIN)))
    if FIXED in fills:
        key.append(("fixed", dot(FIXED)))
    painter.nodes(fills.tolist())
    return key


class _LinkOrbit(NamedTuple):
    """The links of one layer that a group maps onto each other."""

    layer: int
    links: IntArray


def _link_name(scene: Scene, layer: Layer, link: int) -> str:
    source, target = scene.network.named([layer.source[link], layer.target[link]])
    name = f"{short(source)}{'→' if layer.directed else '–'}{short(target)}"
    return f"{name} ({short(layer.name)})" if len(scene.network.layers) > 1 else name


def _draw_link_orbits(painter: Painter, scene: Scene, action: GroupAction) -> Key:
    """Draw the links with a colour for each of their largest orbits, and return the key."""
    layers = scene.network.layers
    orbits = []
    for number, layer in enumerate(layers):
        keys, _ = action.orbitals(layer.source, layer.target, layer.directed)
        _, label = np.unique(keys, return_inverse=True)
        orbits += [_LinkOrbit(number, links) for links in classes(label)]
    orbits.sort(key=lambda orbit: -len(orbit.links))
    coloured = [orbit for orbit in orbits[: len(_LINK_TINTS)] if len(orbit.links) > 1]

    key: Key = []
    is_grey: list[BoolArray] = [np.ones(len(layer), bool) for layer in layers]
    for (number, links), tint in zip(coloured, _LINK_TINTS, strict=False):
        layer = layers[number]
        painter.links(layer, tint, only=np.isin(np.arange(len(layer)), links), marked=True)
        is_grey[number][links] = False
        key.append(
            (f"{len(links)} links like {_link_name(scene, layer, links[0])}", {"color": tint})
        )
    for layer, grey in zip(layers, is_grey, strict=True):
        painter.links(layer, UNMARKED, only=grey)
    if len(orbits) > len(coloured):
        others = plural(len(orbits) - len(coloured), "other orbit" if coloured else "orbit")
        key.append((f"{others} of links", {"color": UNMARKED}))
    return key


def orbits(
    subject: Subject,
    group: GroupLike | None = None,
    *,
    pos: Positions | None = None,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Draw a network with a colour for each orbit of nodes, and for each orbit of links.

    Two nodes are in one orbit if a symmetry sends one to the other, and so are two links. The
    largest orbits get the colours, and the legend counts the rest.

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
    path : PathLike, optional
        A file in which to save the figure. Its name must end in .svg, .pdf or .png.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that hold the picture.

    Raises
    ------
    TooLargeError
        If the network has more than 600 nodes or 12,000 links.

    See Also
    --------
    groupnet.Group.orbits : List the orbits of nodes.
    groupnet.link_orbits : List the orbits of links.
    groupnet.plot.quotient : Shrink each orbit to one node.

    Examples
    --------
    In this tree, the nodes of each level form an orbit.

    >>> import groupnet as gn
    >>> import networkx as nx
    >>> ax = gn.plot.orbits(nx.balanced_tree(2, 2))
    """
    scene = scene_of(subject, group)
    scene.check_drawable()
    action = GroupAction(scene.network, scene.group, "the group")
    layout = layout_at(scene.network, positions(scene, pos))
    side = side_for(layout)
    with canvas(ax, path, side, side + 1.2) as ax:
        painter = Painter(ax, scene, layout)
        node_key = _draw_node_orbits(painter, scene, action)
        link_orbit_key = _draw_link_orbits(painter, scene, action)
        legend(ax, node_key + verdict_key(scene) + link_orbit_key + weight_key(scene.network), 2)
        ax.set_title(f"{plural(len(np.unique(action.orbit)), 'orbit')} of nodes", size=11)
    return ax
