"""The orbits of a network's links under its exact symmetries, and the kinds of transitivity."""

from __future__ import annotations

import numpy as np

from .._base.arrays import IntArray, classes, components, joined
from .._base.errors import TooLargeError
from .._base.tables import Listing, Table
from .._base.text import plural, series
from ..exact import exact_group
from ..groups.action import by_first_point
from ..network import Layer, Link, NetworkLike, indexed
from ..network.layer import pair_keys
from .group_action import GroupAction, lower_first

_SHOWN_LINKS = 5  # of each orbit in the table


def _orbits_by_generators(action: GroupAction, layer: Layer) -> IntArray:
    """Label the orbits of links as components, where each link is joined with its images."""
    images = []
    for points, point_images in action.shape.moves:
        image = np.arange(len(action.network))
        image[action.moved[points]] = action.moved[point_images]
        source = image[layer.source]
        target = image[layer.target]
        if not layer.directed:
            source, target = lower_first(source, target)
        images.append(layer.keys.searchsorted(pair_keys(source, target)))
    links = np.tile(np.arange(len(layer)), len(images))
    return components(len(layer), links, joined(images))


def _orbit_numbers(action: GroupAction, layer: Layer) -> IntArray:
    """Number the orbits of the links of an invariant layer, in order of their first link."""
    try:
        keys, _ = action.orbitals(layer.source, layer.target, layer.directed)
    except TooLargeError:  # a large ring or the like, whose few generators can be followed
        keys = _orbits_by_generators(action, layer)
    _, label = np.unique(keys, return_inverse=True)
    return by_first_point(label)


def _exact_action(network: NetworkLike, tolerance: float | None) -> GroupAction:
    view = indexed(network)
    return GroupAction(view, exact_group(view, tolerance))


def _written_links(orbit: tuple[Link, ...], directed: bool) -> str:
    """Write the first links of an orbit, and the number of the rest."""
    mark = "→" if directed else "–"
    shown = [f"{source}{mark}{target}" for source, target, *_ in orbit[:_SHOWN_LINKS]]
    hidden = [""] * (len(orbit) - len(shown))  # `series` only counts these
    return series(shown + hidden, _SHOWN_LINKS)


def link_orbits(network: NetworkLike, *, tolerance: float | None = None) -> Listing:
    """Divide the links into sets that exact symmetries map onto each other.

    A symmetry moves links as well as nodes. Two links are in the same *orbit* if some symmetry
    sends one to the other. They then play the same part in the network.

    Parameters
    ----------
    network : NetworkLike
        The network. For approximate symmetries, give the ``ideal`` network of an :class:`Analysis`.
    tolerance : float, optional
        Two weights of one layer count as equal if they differ by at most this fraction of the
        larger one. The default is 1e-9, or 0 for a layer of whole numbers.

    Returns
    -------
    list of tuple
        The orbits, each a tuple of links in the form of :attr:`Network.links`. Every link is in one
        orbit, perhaps alone. Printing the list shows a table.

    See Also
    --------
    groupnet.Group.orbits : The orbits of the nodes.
    groupnet.is_edge_transitive : Whether all links form one orbit.
    groupnet.plot.orbits : Colour the nodes and links by their orbits.

    Examples
    --------
    In a path of four nodes, the two outer links are alike. The middle link is alone.

    >>> import groupnet as gn
    >>> path = gn.Network([("a", "b"), ("b", "c"), ("c", "d")])
    >>> for orbit in gn.link_orbits(path):
    ...     print(orbit)
    (('a', 'b', 1.0), ('c', 'd', 1.0))
    (('b', 'c', 1.0),)
    """
    action = _exact_action(network, tolerance)
    all_links = action.network.links()  # an iterator, which goes through layer after layer
    orbits = []
    rows = []
    for layer in action.network.layers:
        links = [next(all_links) for _ in range(len(layer))]
        for members in classes(_orbit_numbers(action, layer)):
            orbit = tuple(links[k] for k in members.tolist())
            weight = orbit[0][2]
            orbits.append(orbit)
            rows.append((len(orbit), layer.name, weight, _written_links(orbit, layer.directed)))
    title = f"{plural(len(orbits), 'orbit')} of links"
    return Listing(Table(title, ["size", "layer", "weight", "links"], rows), orbits)


def is_vertex_transitive(network: NetworkLike, *, tolerance: float | None = None) -> bool:
    """Say whether the symmetries can take any node to any other.

    Such a network is *vertex-transitive*. All its nodes form one orbit, so it looks the same from
    each of them.

    Parameters
    ----------
    network : NetworkLike
        A :class:`Network`, or anything that :func:`load` opens.
    tolerance : float, optional
        Two weights of one layer count as equal if they differ by at most this fraction of the
        larger one. The default is 1e-9, or 0 for a layer of whole numbers.

    Returns
    -------
    bool
        True if all nodes form one orbit of the automorphism group.

    See Also
    --------
    groupnet.is_edge_transitive : The same question for links.
    groupnet.Group.is_transitive : The same question for a group.

    Examples
    --------
    All nodes of a ring are alike. The ends of a path differ from its middle.

    >>> import groupnet as gn
    >>> import networkx as nx
    >>> gn.is_vertex_transitive(nx.cycle_graph(5))
    True
    >>> gn.is_vertex_transitive(nx.path_graph(5))
    False

    It is not enough that all nodes have equally many links. Each node of the Frucht graph has
    three, but no two nodes are alike.

    >>> gn.is_vertex_transitive(nx.frucht_graph())
    False
    """
    view = indexed(network)
    return exact_group(view, tolerance).orbit_count(len(view)) <= 1


def _is_one_orbit(action: GroupAction, layers: list[Layer]) -> bool:
    """Say whether all links of some layers are in one orbit, which no two layers can share."""
    with_links = [layer for layer in layers if len(layer)]
    if len(with_links) > 1:
        return False
    return all((_orbit_numbers(action, layer) == 0).all() for layer in with_links)


def is_edge_transitive(network: NetworkLike, *, tolerance: float | None = None) -> bool:
    """Say whether the symmetries can take any link to any other.

    Such a network is *edge-transitive*. Links with different weights, or in different layers, are
    never alike.

    Parameters
    ----------
    network : NetworkLike
        A :class:`Network`, or anything that :func:`load` opens.
    tolerance : float, optional
        Two weights of one layer count as equal if they differ by at most this fraction of the
        larger one. The default is 1e-9, or 0 for a layer of whole numbers.

    Returns
    -------
    bool
        True if all links form one orbit of the automorphism group, or there are no links.

    See Also
    --------
    groupnet.link_orbits : List the orbits of the links.
    groupnet.is_arc_transitive : Whether the ends of the links can be chosen too.
    groupnet.is_vertex_transitive : The same question for nodes.

    Examples
    --------
    All links of a star are alike, although its nodes are not.

    >>> import groupnet as gn
    >>> import networkx as nx
    >>> star = nx.star_graph(3)
    >>> gn.is_edge_transitive(star), gn.is_vertex_transitive(star)
    (True, False)

    A triangular prism is the other way round. Some of its links lie on a triangle, and others do
    not.

    >>> prism = nx.circular_ladder_graph(3)
    >>> gn.is_edge_transitive(prism), gn.is_vertex_transitive(prism)
    (False, True)
    """
    action = _exact_action(network, tolerance)
    return _is_one_orbit(action, list(action.network.layers))


def is_arc_transitive(network: NetworkLike, *, tolerance: float | None = None) -> bool:
    """Say whether the symmetries can take any link to any other, either way round.

    An *arc* is a link with a direction, so an undirected link is two arcs. A network is
    *arc-transitive* if its symmetries can take any arc to any other. For a directed network, that
    is the same as being edge-transitive.

    Parameters
    ----------
    network : NetworkLike
        A :class:`Network`, or anything that :func:`load` opens.
    tolerance : float, optional
        Two weights of one layer count as equal if they differ by at most this fraction of the
        larger one. The default is 1e-9, or 0 for a layer of whole numbers.

    Returns
    -------
    bool
        True if all arcs form one orbit of the automorphism group, or there are no links.

    See Also
    --------
    groupnet.is_edge_transitive : The weaker property, which ignores which end is which.
    groupnet.is_vertex_transitive : The same question for nodes.

    Examples
    --------
    Any link of a cube can be laid on any other, in both directions.

    >>> import groupnet as gn
    >>> import networkx as nx
    >>> gn.is_arc_transitive(nx.cubical_graph())
    True

    The links of a star are all alike, but none can be reversed, because the hub stays in place.

    >>> gn.is_arc_transitive(nx.star_graph(3))
    False
    """
    action = _exact_action(network, tolerance)
    return _is_one_orbit(action, [layer.as_directed() for layer in action.network.layers])
