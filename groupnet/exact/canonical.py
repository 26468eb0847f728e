"""Canonical forms and isomorphisms, through the same reductions as the exact group.

The nodes are put in *canonical order*: an order in which isomorphic networks become equal. The form
is a digest of the network written out in that order. An isomorphism pairs the nodes that have the
same place in the two networks' orders.
"""

from __future__ import annotations

import hashlib
import json
import numbers
import re
from collections.abc import Hashable

import numpy as np

from .._base.arrays import IntArray, Node
from .._base.errors import notify
from ..network import IndexedNetwork, Layer, NetworkLike, indexed
from ..network.layer import sorted_ends
from .engines import engine
from .graph import encode
from .reduce import movable_nodes, solve_movable
from .refine import Refiner

_FORM_VERSION = "2"  # must change whenever the same network would get another form
_WEIGHT_BITS = 40  # the bits of a weight that count, which make twelve digits
_FORM_PATTERN = re.compile(r"(?P<origin>[\w-]+):[0-9a-f]{64}")


class _Form(str):
    """A canonical form, which warns if it is compared with one from another engine or release."""

    __slots__ = ()
    __hash__ = str.__hash__

    def __eq__(self, other: object) -> bool:
        other_form = _FORM_PATTERN.fullmatch(other) if isinstance(other, str) else None
        origin = self.partition(":")[0]
        if other_form and other_form["origin"] != origin:
            notify(
                "the canonical forms come from different engines or releases "
                f"({other_form['origin']} and {origin}), so they differ whatever the networks"
            )
        return str.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other


def canonical_form(network: NetworkLike) -> str:
    """Return a short string that identifies a network, whatever its nodes are called.

    Two networks are *isomorphic* if renaming the nodes turns one into the other. They get the same
    string exactly if they are isomorphic. So you can sort many networks into kinds with a set or a
    dictionary, without comparing every pair.

    Directions, colours, and layers with their names all count. So do weights, to twelve digits. The
    names of the nodes and their categories do not count.

    Parameters
    ----------
    network : NetworkLike
        A :class:`Network`, or anything that :func:`load` opens.

    Returns
    -------
    str
        The canonical form. It consists of the name of the engine that computed it, and a SHA-256
        digest.

    See Also
    --------
    groupnet.isomorphism : Find which node of one network is which node of the other.

    Notes
    -----
    Compare only forms that one installation made. The two engines, nauty and BLISS, never give
    equal forms, and a form may also change with a release of groupnet. Comparing forms of different
    origins gives a :class:`Notice`.

    Examples
    --------
    Three links can be placed among four nodes in twenty ways. But these make only three different
    networks: a path, a star, and a triangle beside a lone node.

    >>> import groupnet as gn
    >>> from itertools import combinations
    >>> pairs = list(combinations(range(4), 2))
    >>> networks = [gn.Network(links, nodes=range(4)) for links in combinations(pairs, 3)]
    >>> len(networks)
    20
    >>> len({gn.canonical_form(net) for net in networks})
    3
    """
    form, _ = _form_and_order(indexed(network))
    return form


def isomorphism(first: NetworkLike, second: NetworkLike) -> dict[Node, Node] | None:
    """Find a renaming of the nodes that turns one network into another.

    Such a map is an *isomorphism*. It pairs the nodes one to one, and sends each link to a link
    with the same direction and weight, in the layer of the same name. It also keeps colours, but
    need not keep categories. Weights are compared to twelve digits.

    Parameters
    ----------
    first : NetworkLike
        The network whose nodes are mapped.
    second : NetworkLike
        The network onto whose nodes they are mapped.

    Returns
    -------
    dict or None
        The node of the second network for each node of the first, or None if there is no
        isomorphism. If the networks have symmetries, this is one of several correct answers.

    See Also
    --------
    groupnet.match : Find the best correspondence between networks that differ.
    groupnet.canonical_form : Sort many networks into isomorphic kinds.
    groupnet.Group.isomorphism : Compare two groups, and not two networks.

    Examples
    --------
    Both of these paths have one heavy link and one light link. The weights decide which end is
    which.

    >>> import groupnet as gn
    >>> letters = gn.Network([("a", "b", 2), ("b", "c", 1)])
    >>> numbers = gn.Network([(1, 2, 1), (2, 3, 2)])
    >>> gn.isomorphism(letters, numbers)
    {'a': 3, 'b': 2, 'c': 1}

    A path with two light links is a different network.

    >>> print(gn.isomorphism(letters, numbers.unweighted()))
    None
    """
    one = indexed(first)
    other = indexed(second)
    if len(one) != len(other) or one.link_count != other.link_count:
        return None
    form, order = _form_and_order(one)
    other_form, other_order = _form_and_order(other)
    if form != other_form:
        return None
    image = other_order[order.argsort()]  # `argsort` gives each node's place in the order
    return dict(zip(one.nodes, other.named(image), strict=True))


def _form_and_order(network: IndexedNetwork) -> tuple[str, IntArray]:
    """Return a network's canonical form, and its nodes in canonical order."""
    by_name = sorted(network.layers, key=lambda layer: layer.name)
    rounded = network.with_layers(_round_weights(layer) for layer in by_name)
    palette, colour = _number_colours(network)
    order = _canonical_order(rounded, colour)
    digest = _digest(rounded, palette, colour, order)
    return _Form(f"{engine().name}-{_FORM_VERSION}:{digest}"), order


def _round_weights(layer: Layer) -> Layer:
    """Round a layer's weights, so that 0.1 + 0.2 equals 0.3. Whole numbers stay as they are."""
    is_whole = layer.weight == layer.weight.round()
    if is_whole.all():
        return layer
    mantissa, exponent = np.frexp(layer.weight)  # weight = mantissa * 2 ** exponent
    leading_bits = np.ldexp(mantissa, _WEIGHT_BITS).round()
    rounded = np.ldexp(leading_bits, exponent - _WEIGHT_BITS)
    return layer.with_weights(np.where(is_whole, layer.weight, rounded))


def _number_colours(network: IndexedNetwork) -> tuple[list[str], IntArray]:
    """Return the sorted texts of a network's colours, and each node's index into them."""
    if not network.colours:
        return [_colour_text(None)], np.zeros(len(network), np.int64)
    text_of_colour = {colour: _colour_text(colour) for colour in {None, *network.colours.values()}}
    texts = [text_of_colour[network.colours.get(node)] for node in network.nodes]
    palette = sorted(set(texts))
    number = {text: i for i, text in enumerate(palette)}
    return palette, np.array([number[text] for text in texts])


def _colour_text(colour: Hashable) -> str:
    """Return a text that is the same for equal colours, such as 2 and 2.0, in every process."""
    if isinstance(colour, tuple):
        return json.dumps([_colour_text(item) for item in colour])
    if isinstance(colour, frozenset):
        return json.dumps({"set": sorted(_colour_text(item) for item in colour)})
    if isinstance(colour, numbers.Integral | np.bool_):
        return str(int(colour))
    if isinstance(colour, numbers.Real):
        value = float(colour)
        return str(int(value)) if value.is_integer() else repr(value)
    if isinstance(colour, str):
        return repr(str(colour))  # NumPy's strings have a repr of their own
    return repr(colour)


def _canonical_order(network: IndexedNetwork, colour: IntArray) -> IntArray:
    """List the nodes in canonical order.

    Those that are alone in their cells come first, sorted by cell. The others follow, sorted by the
    rank that `reduce` gives them.
    """
    graph, colour = encode(network, tolerance=0, colour=colour)
    cell = Refiner(graph).refine(colour)
    rank = np.full(len(network), -1)
    movable = movable_nodes(cell)
    if len(movable):
        solved = solve_movable(graph, cell, movable, canonical=True)
        rank[movable] = solved.rank
    return np.lexsort((cell, rank))


def _digest(network: IndexedNetwork, palette: list[str], colour: IntArray, order: IntArray) -> str:
    """Return the SHA-256 of a network written with its nodes in an order.

    Numbers are written little-endian, so that every machine gets the same digest.
    """
    size = len(network)
    layer_headers = [(layer.name, layer.directed, len(layer)) for layer in network.layers]
    digest = hashlib.sha256(json.dumps([size, palette, layer_headers]).encode())
    digest.update(colour[order].astype("<i4").tobytes())
    place = order.argsort()
    for layer in network.layers:
        source = place[layer.source]
        target = place[layer.target]
        if not layer.directed:
            source, target = sorted_ends(source, target)
        keys = source * size + target
        if not layer.unweighted:
            weights = layer.weight[keys.argsort()]
            digest.update(b"w" + weights.astype("<f8").tobytes())
        digest.update(b"k" + np.sort(keys).astype("<i8").tobytes())
    return digest.hexdigest()
