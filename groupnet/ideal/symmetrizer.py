"""The symmetrizer: the invariant network that is nearest to a real one.

Each orbital gets one weight, such as the median of its real weights. All of its pairs then take
that weight, also those that had no link.
"""

from __future__ import annotations

import numpy as np

from .._base.arrays import FloatArray, IntArray, lookup
from .._base.errors import InputError, TooLargeError, check_choice
from ..groups import GroupLike, IndexedGroup, indexed_group
from ..network import IndexedNetwork, Layer, Network, NetworkLike, as_network, indexed
from ..network.layer import pair_ends, pair_keys
from .group_action import GroupAction, Orbitals, lower_first

_MAX_PAIRS = 30_000_000  # listed in the search for new links; more would take gigabytes


def symmetrize(network: NetworkLike, group: GroupLike, *, method: str = "median") -> Network:
    """Build the ideal network, in which a given group is an exact symmetry.

    A group moves pairs of nodes onto other pairs. A set of pairs that it moves onto each other is
    an *orbital*. The group is a symmetry exactly if all pairs of each orbital have the same weight.
    So this function gives each orbital one weight, chosen from its real ones. A pair without a link
    counts as having the weight 0.

    Parameters
    ----------
    network : NetworkLike
        The real network.
    group : GroupLike
        The group, or permutations that generate it.
    method : {"median", "mean", "union"}, default="median"
        How the weight of an orbital is chosen.

        - "median" takes the median, which needs the fewest edits: the result is the nearest
          symmetric network in L1 distance. On a tie it takes the midpoint. In a layer whose weights
          are all 1 it follows the majority, and a tie keeps the link.
        - "mean" takes the mean, which keeps the total weight.
        - "union" takes the weight with the largest absolute value, which keeps every link.

    Returns
    -------
    Network
        The ideal network. Its automorphism group holds the given group, and may be larger.

    Raises
    ------
    InputError
        If the group moves a node that the network lacks, or exchanges nodes of different colours.
    TooLargeError
        If more than 30 million pairs of nodes would have to be searched for new links.

    See Also
    --------
    groupnet.compare : List the edits from the real network to the ideal one.
    groupnet.epsilon : Measure how far the group is from a symmetry of the real network.
    groupnet.analyze : Find a group, and build its ideal network.

    Examples
    --------
    The three links of this star form one orbital. Each method gives them another weight.

    >>> import groupnet as gn
    >>> star = gn.Network([("hub", "a", 1), ("hub", "b", 2), ("hub", "c", 6)])
    >>> for method in ["median", "mean", "union"]:
    ...     ideal = gn.symmetrize(star, "(a b c)", method=method)
    ...     print(method, [weight for _, _, weight in ideal.links])
    median [2.0, 2.0, 2.0]
    mean [3.0, 3.0, 3.0]
    union [6.0, 6.0, 6.0]

    This house has only one diagonal. To make left and right alike, the ideal network gets the
    other.

    >>> links = ["L1 R1", "L1 L2", "R1 R2", "L2 R2", "L2 top", "R2 top", "L1 R2"]
    >>> house = gn.Network(link.split() for link in links)
    >>> flip = "(L1 R1)(L2 R2)"
    >>> ideal = gn.symmetrize(house, flip)
    >>> gn.compare(house, ideal).added
    (('R1', 'L2', 0.0, 1.0),)

    Now each pair can even be exchanged alone, so the group is larger than the one that was asked
    for.

    >>> gn.automorphism_group(ideal).name
    'C2 x C2'

    The drawing marks the new link, and colours the nodes that the flip moves.

    >>> pos = {"L1": (0, 0), "R1": (2, 0), "L2": (0, 2), "R2": (2, 2), "top": (1, 3)}
    >>> ax = gn.plot.real_and_ideal(house, flip, pos=pos)
    """
    return as_network(ideal_of(indexed(network), indexed_group(group), method))


def ideal_of(
    network: IndexedNetwork, group: IndexedGroup, method: str = "median"
) -> IndexedNetwork:
    """Return the ideal network of a group, as `symmetrize` describes it."""
    check_choice("method", method, ("median", "mean", "union"))
    action = GroupAction(network, group)
    breach = action.colour_breach()
    if breach:
        raise InputError(breach)
    return network.with_layers(_ideal_layer(action, layer, method) for layer in network.layers)


def _shared_weights(orbitals: Orbitals, method: str) -> FloatArray:
    """Return the weight that all pairs of each orbital will have."""
    size = orbitals.size
    if method == "median":
        upper_median = orbitals.ranked(size // 2)
        if orbitals.links.unweighted:
            return upper_median
        lower_median = orbitals.ranked((size - 1) // 2)
        return (lower_median + upper_median) / 2
    lowest = orbitals.ranked(np.zeros_like(size))
    highest = orbitals.ranked(size - 1)
    if method == "union":
        return np.where(highest >= -lowest, highest, lowest)
    # Rounding must neither leave a link where weights cancel, nor change weights that are equal.
    total = np.bincount(orbitals.label, orbitals.links.weight)
    total = np.where(np.abs(total) > 1e-15 * (highest - lowest), total, 0)
    return np.where(lowest == highest, lowest, total / size)


def _pairs_between_orbits(
    orbit: IntArray, source: IntArray, target: IntArray
) -> tuple[IntArray, IntArray]:
    """Return the ends of all pairs from the orbit of some source to the orbit of its target."""
    source_orbit, target_orbit = pair_ends(np.unique(pair_keys(orbit[source], orbit[target])))
    orbit_size = np.bincount(orbit)
    counts = orbit_size[source_orbit] * orbit_size[target_orbit]
    total = int(counts.sum())
    if total > _MAX_PAIRS:
        raise TooLargeError(f"the ideal network spans {total:,} pairs; the limit is {_MAX_PAIRS:,}")

    # Number the pairs between each two orbits from 0. If the target's orbit has n nodes, pair
    # i n + j joins the i-th node of the one with the j-th node of the other.
    source_orbit = source_orbit.repeat(counts)
    target_orbit = target_orbit.repeat(counts)
    number = np.arange(total) - (counts.cumsum() - counts).repeat(counts)
    i, j = np.divmod(number, orbit_size[target_orbit])
    by_orbit = orbit.argsort(kind="stable")
    start = orbit_size.cumsum() - orbit_size  # of each orbit in that list
    return by_orbit[start[source_orbit] + i], by_orbit[start[target_orbit] + j]


def _ideal_layer(action: GroupAction, layer: Layer, method: str) -> Layer:
    """Return the layer in which every pair has its orbital's weight."""
    orbitals = action.sorted_links(layer)
    links = orbitals.links
    weight = _shared_weights(orbitals, method)

    # The pairs that an orbital lacks lie between the orbits at the ends of any of its links.
    lacks_links = (weight != 0) & (orbitals.count < orbitals.size)
    examples = orbitals.start[lacks_links]
    source, target = _pairs_between_orbits(
        action.orbit, links.source[examples], links.target[examples]
    )
    if not layer.directed:
        source, target = lower_first(source, target)
    keys = np.union1d(pair_keys(links.source, links.target), pair_keys(source, target))

    source, target = pair_ends(keys)
    orbital, _ = action.orbitals(source, target, layer.directed)
    ideal_weight = lookup(orbitals.keys, weight, orbital)
    return Layer.build(layer.name, layer.directed, source, target, ideal_weight)
