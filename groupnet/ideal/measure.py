"""ε: the share of a network's weight that a permutation fails to preserve.

For a permutation P it is ``sum |A[i,j] - A[Pi,Pj]| / (2 sum |A[i,j]|)``, with both sums over all
layers (Morone and Makse, 2019). Colours play no part, so breaking them gets a notice.

References
----------
Morone and Makse (2019). Symmetry group factorization reveals the structure-function relation in the
    neural connectome of Caenorhabditis elegans.
"""

from __future__ import annotations

import itertools
from collections.abc import Mapping

import numpy as np

from .._base.arrays import FloatArray, IntArray
from .._base.errors import notify
from .._base.text import percent
from ..groups import GroupLike, Permutation, indexed_group
from ..groups.action import elements
from ..network import IndexedNetwork, NetworkLike, indexed
from .group_action import GroupAction
from .largest import MAX_NODES, largest_change

SLACK = 1e-12  # rounding must not carry an ε across a threshold that it equals

# The largest ε is found by trying every element, within these two limits.
_MAX_LISTED_ORDER = 5040  # all permutations of seven nodes
_MAX_LISTED_ENTRIES = 20_000_000  # elements, times links and nodes
_BATCH_ENTRIES = 500_000  # of those, held at once


class Epsilon(float):
    """A value of the uncertainty constant ε, which may be an upper bound.

    :func:`epsilon` returns this. It is a float, so you can compare it and compute with it as usual.
    For a large group, the largest ε cannot always be found. The value is then an upper bound, and
    shows at the prompt with ``<=`` in front.

    Attributes
    ----------
    exact : bool
        True if this is the value itself. False if the true value may be lower.

    See Also
    --------
    groupnet.epsilon : Compute ε, and read its definition.

    Examples
    --------
    Exchanging two motor neurons changes about 5% of the forward circuit. For one permutation, the
    value is always exact.

    >>> import groupnet as gn
    >>> value = gn.epsilon(gn.load("forward-gap"), "(VB3 VB7)")
    >>> print(f"{value:.1%}")
    5.3%
    >>> value.exact
    True
    """

    exact: bool

    def __new__(cls, value: float, exact: bool = True) -> Epsilon:
        self = super().__new__(cls, value)
        self.exact = exact
        return self

    def __repr__(self) -> str:
        return ("" if self.exact else "<= ") + super().__repr__()


def written_epsilon(value: float) -> str:
    """Write ε as a percentage, marking a bound and rounding it up."""
    if getattr(value, "exact", True):
        return percent(value)
    rounded_up = np.ceil(value * 1000 - 1e-9) / 1000
    return f"≤ {percent(rounded_up)}"


def breaks(weight: FloatArray, there: FloatArray) -> FloatArray:
    """Return each link's part in the L1 change, given the weight ``there`` at its image.

    The change also counts each unlinked pair whose image is a link. Those images hold all the
    weight that no link lands on, so ``|weight| - |there|``, summed over the links, adds them.
    """
    return np.abs(weight - there) + np.abs(weight) - np.abs(there)


def changes(network: IndexedNetwork, images: IntArray) -> FloatArray:
    """Return the ε of each row, a permutation of all nodes."""
    total = np.zeros(len(images))
    moved = (images != np.arange(len(network))).any(axis=0)
    for layer in network.layers:
        links = layer.where(moved[layer.source] | moved[layer.target])
        there = links.weights_at(images[:, links.source], images[:, links.target])
        total += breaks(links.weight, there) @ links.entry_counts
    return np.clip(total / (2 * network.total_weight or 1), 0, 1)


def warn_of_colours(action: GroupAction) -> None:
    """Give a notice if the group exchanges nodes of different colours."""
    breach = action.colour_breach()
    if breach:
        notify(f"{breach}, so it is no symmetry; ε measures the links alone")


def epsilon(network: NetworkLike, symmetry: GroupLike) -> Epsilon:
    r"""Measure how far a permutation, or a group, is from being a symmetry.

    The *uncertainty constant* ε is the fraction of the network's weight that a permutation fails to
    keep. It is 0 for an exact symmetry, and 1 if no link lands on a link. A permutation with a
    small ε is a *pseudosymmetry* (Morone and Makse, 2019).

    For a permutation :math:`g` and the adjacency matrix :math:`A`,

    .. math:: \varepsilon(g) = \frac{\sum_{i,j} |A_{ij} - A_{g(i)\,g(j)}|}{2 \sum_{i,j} |A_{ij}|} ,

    where both sums also run over all layers. The ε of a group is the largest ε among its elements,
    so it does not depend on the choice of generators. :doc:`/explanation/pseudosymmetries` works
    through an example.

    Parameters
    ----------
    network : NetworkLike
        A :class:`Network`, or anything that :func:`load` opens.
    symmetry : GroupLike
        One permutation, as a cycle string, a mapping or a :class:`Permutation`. Or a group, as a
        :class:`Group` or a list of generators.

    Returns
    -------
    Epsilon
        A float from 0 to 1. For a large group it may be an upper bound, and then its ``exact`` is
        False.

    Raises
    ------
    InputError
        If a permutation moves a node that the network lacks.

    See Also
    --------
    groupnet.mean_epsilon : The mean over a group, which is always exact.
    groupnet.significance : Test whether a symmetry fits better than chance.
    groupnet.pseudosymmetries : List the permutations whose ε is within a limit.

    Notes
    -----
    A small ε is not evidence by itself. In a large network, exchanging any two weakly linked nodes
    changes little of the whole weight.

    ε measures the links alone. If nodes of different colours are exchanged, a :class:`Notice` says
    so.

    Examples
    --------
    The flip that exchanges left and right would be a symmetry of this house, but for its one
    diagonal. So it breaks one link in seven.

    >>> import groupnet as gn
    >>> links = ["L1 R1", "L1 L2", "R1 R2", "L2 R2", "L2 top", "R2 top", "L1 R2"]
    >>> house = gn.Network(link.split() for link in links)
    >>> flip = "(L1 R1)(L2 R2)"
    >>> round(gn.epsilon(house, flip), 3)
    0.143

    Weights count too. Exchanging the ends of this path changes each of its two links by 2, and
    twice its total weight is 8.

    >>> path = gn.Network([("a", "b", 3), ("b", "c", 1)])
    >>> gn.epsilon(path, "(a c)")
    0.5

    A group is judged by its worst element.

    >>> gn.epsilon(path, gn.Group(["(a c)", "(a b)"]))
    0.75

    The drawing marks the link of the house that the flip breaks.

    >>> pos = {"L1": (0, 0), "R1": (2, 0), "L2": (0, 2), "R2": (2, 2), "top": (1, 3)}
    >>> ax = gn.plot.permutation(house, flip, pos=pos)
    """
    view = indexed(network)
    if isinstance(symmetry, str | Mapping):
        permutation = Permutation(symmetry)
        image = view.image_under(permutation, str(permutation))
        if (view.colour != view.colour[image]).any():
            warn_of_colours(GroupAction(view, indexed_group(permutation)))
        return Epsilon(changes(view, image[None])[0])
    action = GroupAction(view, indexed_group(symmetry))
    warn_of_colours(action)
    return largest(action)


def _largest_by_listing(action: GroupAction, entries_per_element: int) -> float:
    """Return the largest ε in a group, by trying every element."""
    rows = elements(action.shape.matrix())
    batch_size = 1 + _BATCH_ENTRIES // entries_per_element
    worst = 0.0
    while batch := list(itertools.islice(rows, batch_size)):
        images = action.on_all_nodes(np.array(batch))
        worst = max(worst, changes(action.network, images).max())
    return worst


def largest(action: GroupAction, limit: float | None = None) -> Epsilon:
    """Return the largest ε among a group's elements, or an upper bound on it.

    Given a limit, it settles sooner for a bound: it only tries to tell on which side ε lies.
    """
    network = action.network
    order = action.shape.order
    mean = mean_of(action)
    bound = min(2 * mean, 1)  # by the triangle inequality, through a random element
    if mean == 0 or order == 2:  # the bound is then reached
        return Epsilon(bound)
    entries_per_element = network.link_count + len(network)
    if order <= _MAX_LISTED_ORDER and order * entries_per_element <= _MAX_LISTED_ENTRIES:
        return Epsilon(_largest_by_listing(action, entries_per_element))
    if len(action.moved) > MAX_NODES:
        return Epsilon(bound, exact=False)
    whole_change = 2 * network.total_weight  # the L1 change at which ε is 1
    change_limit = None if limit is None else limit * whole_change
    change, exact = largest_change(action, change_limit)
    return Epsilon(min(change / whole_change, bound), exact)


def exceeds(action: GroupAction, limit: float) -> float:
    """Return the largest ε, or a bound on it, if that is above a limit; and otherwise 0."""
    if 2 * mean_of(action) <= limit + SLACK:  # no ε is above twice the mean
        return 0.0
    value = largest(action, limit)
    return value if value > limit + SLACK else 0.0


def mean_of(action: GroupAction) -> float:
    """Return the mean ε over all elements of a group."""
    change = sum(action.sorted_links(layer).mean_change() for layer in action.own.layers)
    return change / (2 * action.network.total_weight or 1)


def local_of(action: GroupAction) -> float:
    """Return local ε: mean ε divided by the share of the weight that touches the moved nodes."""
    own_weight = action.own.total_weight
    if not own_weight:
        return 0.0
    return float(mean_of(action) * action.network.total_weight / own_weight)


def asymmetry_of(action: GroupAction) -> float:
    """Return how much of the weight that touches the moved nodes differs within its orbitals.

    Each orbital of s > 1 ordered pairs adds ``|a - b| / (s - 1)`` over all unordered pairs of its
    weights. Local ε divides by s instead, as it also compares each weight with itself. For a group
    of order 2 this is the Bray-Curtis dissimilarity of those weights and their images.
    """
    total = 0.0
    for layer in action.own.layers:
        orbitals = action.sorted_links(layer.as_directed())
        other_pairs = np.maximum(orbitals.size - 1, 1)
        total += (orbitals.spread() / other_pairs[orbitals.label]).sum()
    return min(float(total / (action.own.total_weight or 1)), 1.0)


def mean_epsilon(network: NetworkLike, group: GroupLike) -> float:
    r"""Return the mean of the uncertainty constant ε over all elements of a group.

    The mean includes the identity, whose ε is 0:

    .. math:: \bar\varepsilon(G) = \frac{1}{|G|} \sum_{g \in G} \varepsilon(g) .

    The largest ε in the group lies between this mean and twice this mean.

    Parameters
    ----------
    network : NetworkLike
        A :class:`Network`, or anything that :func:`load` opens.
    group : GroupLike
        The group, or permutations that generate it.

    Returns
    -------
    float
        The mean ε. It is 0 exactly if every element keeps all links and weights.

    Raises
    ------
    InputError
        If the group moves a node that the network lacks.

    See Also
    --------
    groupnet.epsilon : The largest ε in a group, and the definition of ε.

    Notes
    -----
    No element is listed. The mean follows from a formula on the group's *orbitals*, which are its
    orbits on pairs of nodes. So it is exact, however large the group's order is.

    Examples
    --------
    This group has two elements. The exchange has an ε of 0.5, and the identity has 0.

    >>> import groupnet as gn
    >>> path = gn.Network([("a", "b", 3), ("b", "c", 1)])
    >>> gn.epsilon(path, "(a c)")
    0.5
    >>> gn.mean_epsilon(path, "(a c)")
    0.25
    """
    action = GroupAction(indexed(network), indexed_group(group))
    warn_of_colours(action)
    return mean_of(action)
