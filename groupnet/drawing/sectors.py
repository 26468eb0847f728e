"""One sector among its neighbours, real beside ideal. The report's script draws the same."""

from __future__ import annotations

import numbers
from collections.abc import Iterable
from typing import TYPE_CHECKING, cast

import numpy as np

from .._base.arrays import IntArray, Node
from .._base.errors import InputError
from .._base.files import PathLike
from ..groups import GroupLike, IndexedGroup
from ..ideal.group_action import GroupAction
from ..network import IndexedNetwork
from .canvas import ADDED, FIXED, REMOVED, SLIGHT, UNMARKED, Key, canvas, dot, legend, panels
from .facing import Facing
from .keys import sector_label, weight_key
from .layout import Layout, inside_ring, layout_at, letter_counts, on_ring, outwards
from .painter import Painter
from .positions import Positions, given_positions
from .scene import MAX_NODES, Scene
from .subjects import Subject, facing_of, scene_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

NEIGHBOURS = 40  # the most that are drawn
INSIDE = 8  # up to so many members stand inside the ring of their neighbours
MARKED = 0.25  # the share of its weight by which a link must differ from the ideal to be broken

_REAL_KEY = {
    "as in the ideal": UNMARKED,
    "differs a little": SLIGHT,
    "breaks the symmetry": REMOVED,
}
_IDEAL_KEY = {"also in the real one": UNMARKED, "added": ADDED}


def _members(scene: Scene, which: int | Iterable[Node]) -> IntArray:
    """Return the nodes of a sector, or of the orbits of some named nodes."""
    if isinstance(which, numbers.Number):
        return scene.members[scene.checked_sector(cast(int, which))]
    orbit = GroupAction(scene.network, scene.group, "the group").orbit
    named = scene.network.positions(cast(Iterable[Node], which), "the nodes")
    return np.flatnonzero(np.isin(orbit, orbit[named]))


def _neighbours(facing: Facing, members: IntArray) -> IntArray:
    """Return the other nodes that are linked most strongly to the members, and their partners."""
    own_weight = facing.links[members].sum(axis=0)
    weight = own_weight + own_weight[facing.partner]
    weight[members] = 0
    count = min(NEIGHBOURS, np.count_nonzero(weight))
    strongest = np.argsort(-weight, kind="stable")[:count]
    return np.setdiff1d(np.union1d(strongest, facing.partner[strongest]), members)


def _links_of_members(network: IndexedNetwork, nodes: IntArray, count: int) -> IndexedNetwork:
    """Return the network on some nodes, with only the links that touch the first ``count``."""
    part = network.induced(nodes)
    layers = [layer.where(np.minimum(layer.source, layer.target) < count) for layer in part.layers]
    return part.with_layers(layers)


def _layout(facing: Facing, nodes: IntArray, count: int) -> Layout:
    """Return the layout of some nodes, of which the first ``count`` are the members.

    The nodes stand on a ring, with partners at the same height and the members at the top. If the
    members are few and the nodes many, the members stand inside the ring instead, as *hubs*.
    """
    is_member = np.arange(len(nodes)) < count
    hub = is_member if count <= INSIDE < len(nodes) else np.zeros(len(nodes), bool)
    pair = np.minimum(nodes, facing.partner[nodes])  # a number that partners share
    hand = facing.hand[nodes]
    xy = np.zeros((len(nodes), 2))

    top_down = np.lexsort((hand, pair, facing.level[nodes], ~is_member))  # last key first
    top_down = top_down[~hub[top_down]]
    left, bottom, right = (top_down[hand[top_down] == side] for side in (-1, 0, 1))
    ring = np.r_[left, bottom, right[::-1]]
    xy[ring] = on_ring(len(ring), level=True)

    _, row = np.unique(pair[hub], return_inverse=True)
    xy[hub] = inside_ring(hand[hub], row)
    return Layout(
        xy=xy,
        radius=np.where(hub, 0.06, min(0.045, 2.7 / len(ring))),
        on_ring=~hub,
        open_side=np.where(hub, -1j, outwards(xy)),
        inscribed=False,
        letters=letter_counts(facing.network)[nodes],
    )


def _draw_real(ax: Axes, scene: Scene, layout: Layout, fills: list[str]) -> None:
    """Draw the real links, coloured by how far each is from its ideal weight."""
    painter = Painter(ax, scene, layout)
    for real, ideal in zip(scene.network.layers, scene.ideal.layers, strict=True):
        ideal_weight = ideal.weights_at(real.source, real.target)
        larger = np.maximum(np.abs(real.weight), np.abs(ideal_weight))
        difference = np.abs(real.weight - ideal_weight) / larger
        differs = difference > 1e-9
        breaks = difference > MARKED
        painter.links(real, UNMARKED, only=~differs)
        painter.links(real, SLIGHT, only=differs & ~breaks)
        painter.links(real, REMOVED, only=breaks, marked=True)
    painter.nodes(fills)
    legend(ax, [(word, {"color": tint}) for word, tint in _REAL_KEY.items()])
    ax.set_title("Real")


def _draw_ideal(ax: Axes, scene: Scene, layout: Layout, fills: list[str]) -> None:
    """Draw the ideal links, and mark those that the real network lacks."""
    painter = Painter(ax, scene, layout)
    for real, ideal in zip(scene.network.layers, scene.ideal.layers, strict=True):
        added = real.weights_at(ideal.source, ideal.target) == 0
        painter.links(ideal, UNMARKED, only=~added)
        painter.links(ideal, ADDED, only=added, marked=True)
    painter.nodes(fills)
    legend(ax, [(word, {"color": tint}) for word, tint in _IDEAL_KEY.items()])
    ax.set_title("Ideal")


def _key_of_members(scene: Scene, members: IntArray) -> Key:
    """Return an entry for each sector of the members, with its number and colour in the whole."""
    key: Key = []
    for k in np.unique(scene.sector[members]).tolist():
        words = sector_label(scene, k) if k >= 0 else "chosen, but in no sector"
        if k in scene.doubted:
            words += " (not enough evidence)"
        key.append((words, dot(scene.fill(k))))
    return key


def sector(
    subject: Subject,
    which: int | Iterable[Node] = 0,
    group: GroupLike | None = None,
    *,
    pos: Positions | None = None,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Draw one sector among its neighbours, with the real links beside the ideal ones.

    The left panel marks the real links that break the symmetry. The right panel marks the links
    that the ideal network adds. Only the 40 most strongly linked neighbours are drawn, so this
    suits a large network too.

    Parameters
    ----------
    subject : Subject
        What to draw: a network, or a result of :func:`~groupnet.analyze`,
        :func:`~groupnet.analyze_exact` or :func:`~groupnet.find_mirror`.
    which : int or Node or list of Node, default=0
        The sector's position in ``sectors``, counted from 0. Or name one node or several, and their
        orbits are drawn. That suits a mirror, whose one sector holds all its pairs.
    group : GroupLike, optional
        The symmetries to show. By default they are those of the result, or the exact ones of the
        network.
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
    InputError
        If there is no such sector or node, or more than 600 nodes are chosen.

    See Also
    --------
    groupnet.Sector : The measures of a sector.
    groupnet.plot.real_and_ideal : Draw the whole network beside its ideal.

    Examples
    --------
    See where the command neuron AVBL differs from its partner AVBR.

    >>> import groupnet as gn
    >>> result = gn.analyze("forward-gap", generators="paper", samples=0)
    >>> ax = gn.plot.sector(result, "AVBL")
    """
    scene = scene_of(subject, group)
    members = _members(scene, which)
    facing = facing_of(subject, group)
    if not 0 < len(members) <= MAX_NODES:
        raise InputError(f"choose 1 to {MAX_NODES} nodes by name; these are {len(members):,}")
    neighbours = _neighbours(facing, members)
    nodes = np.r_[members, neighbours]
    real = _links_of_members(scene.network, nodes, len(members))
    ideal = _links_of_members(scene.ideal, nodes, len(members))
    part = Scene(real, IndexedGroup(real.nodes), ideal)
    if pos is None:
        layout = _layout(facing, nodes, len(members))
    else:
        layout = layout_at(real, given_positions(real, pos))
    fills = [scene.fill(k) for k in scene.sector[members]] + [FIXED] * len(neighbours)
    side = float(np.clip(len(nodes) / 23, 5.5, 12))
    with canvas(ax, path, 2 * side, side + 1.1) as ax:
        left, right = panels(ax, 2, gap=0.04)
        _draw_real(left, part, layout, fills)
        _draw_ideal(right, part, layout, fills)
        node_key = _key_of_members(scene, members)
        if len(neighbours):
            node_key.append(("neighbours", dot(FIXED)))
        legend(ax, node_key + weight_key(real), drop=0.06)
    return ax
