"""Where the nodes of a network stand: where its symmetry shows, or where the user puts them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias

import numpy as np

from .._base.arrays import FloatArray, Node
from .._base.errors import InputError
from ..groups import GroupLike
from ..network import IndexedNetwork
from .scene import Scene
from .subjects import Subject, scene_of

Positions: TypeAlias = Mapping[Any, Any] | Literal["xy"]


def _from_node_table(network: IndexedNetwork) -> dict[Node, Any]:
    """Return the x and y of each node that has both."""
    x = network.column("x")
    y = network.column("y")
    if not x or not y:
        raise InputError('pos="xy" needs a node table with the columns x and y')
    return {node: (x[node], y[node]) for node in x if node in y}


def _checked_point(pos: Mapping[Any, Any], node: Node) -> FloatArray:
    """Return a node's x and y, and refuse anything else."""
    if node not in pos:
        raise InputError(f"pos has no position for the node {node!r}")
    message = f"the position of {node!r} must be two finite numbers, not {pos[node]!r}"
    try:
        point = np.asarray(pos[node], float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(message) from None
    if point.shape != (2,) or not np.isfinite(point).all():
        raise InputError(message)
    return point


def given_positions(network: IndexedNetwork, pos: Positions) -> FloatArray:
    """Return a row of x and y for each node, from what the user gave as ``pos``."""
    if isinstance(pos, str) and pos == "xy":
        pos = _from_node_table(network)
    if not isinstance(pos, Mapping):
        given = repr(pos) if isinstance(pos, str) else type(pos).__name__
        raise InputError(f'pos must map each node to (x, y), or be "xy"; got {given}')
    return np.array([_checked_point(pos, node) for node in network.nodes]).reshape(-1, 2)


def positions(scene: Scene, pos: Positions | None = None) -> FloatArray:
    """Return a row of x and y for each node of a scene."""
    if pos is None:
        return scene.positions
    return given_positions(scene.network, pos)


def layout_of(subject: Subject, group: GroupLike | None = None) -> dict[Node, tuple[float, float]]:
    """Return a position for each node, at which the network's symmetry can be seen.

    A rotation or reflection of the network becomes a rotation or reflection of the picture. A
    result of :func:`~groupnet.analyze` or :func:`~groupnet.find_mirror` takes the layout of its
    ideal network.

    This function draws nothing. Pass the positions as ``pos`` to another figure, or to networkx, so
    that the nodes stay in place while the links change.

    Parameters
    ----------
    subject : Subject
        A network, or a result of :func:`~groupnet.analyze`, :func:`~groupnet.analyze_exact` or
        :func:`~groupnet.find_mirror`.
    group : GroupLike, optional
        The symmetries to show. By default they are those of the result, or the exact ones of the
        network.

    Returns
    -------
    dict
        The ``(x, y)`` of each node. All lie within the unit circle.

    See Also
    --------
    groupnet.plot.circuit : Draw a network in this layout.

    Examples
    --------
    Take the positions from a ring of six nodes.

    >>> import groupnet as gn
    >>> import networkx as nx
    >>> pos = gn.plot.layout_of(nx.cycle_graph(6))
    >>> sorted(pos)
    [0, 1, 2, 3, 4, 5]

    Then draw the ring with one link cut. The nodes stay where they were.

    >>> ax = gn.plot.circuit(nx.path_graph(6), pos=pos)
    """
    scene = scene_of(subject, group)
    if not len(scene.network):
        return {}
    places = positions(scene).tolist()
    return {node: (x, y) for node, (x, y) in zip(scene.network.nodes, places, strict=True)}
