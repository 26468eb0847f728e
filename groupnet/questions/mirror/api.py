"""Bilateral symmetry: the left/right pairing of a network, from its wiring and any seeds.

It is the graph matching of the network with itself, among permutations of order 2.

References
----------
Pedigo, Winding, Priebe and Vogelstein (2023). Bisected graph matching improves automated pairing of
    bilaterally homologous neurons from connectomes.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from ..._base.arrays import IntArray, Node
from ..._base.errors import check_level
from ..._base.tasks import Runner, Scheduler, Seed, seed_of
from ...engine.problem import MatchingProblem, first_of_each_pair, rescaled
from ...engine.solver import check_size
from ...groups import indexed_group
from ...ideal.measure import changes
from ...matching import knowledge
from ...matching.outcome import find_pairing, in_given_order, settings_of
from ...matching.search import BriefSearch
from ...network import IndexedNetwork, Labels, NetworkLike, as_network, indexed
from ...network.rules import UNKNOWN, Rules
from ...stats.confirmation import confirm, nulls_of_others
from ...stats.montecarlo import MonteCarloTest
from ...stats.nulls import NullModel
from ..others import OtherNetworks, opened_by_name
from .result import Mirror


def find_mirror(
    network: NetworkLike,
    *,
    sides: Labels | None = None,
    fixed: int | None = None,
    known: Iterable[Sequence[Node]] = (),
    null: str = "auto",
    alpha: float = 0.05,
    confirm_in: OtherNetworks = None,
    tolerance: float | None = None,
    restarts: int | None = None,
    rng: Seed = 0,
    jobs: int | None = None,
    scheduler: Scheduler = None,
) -> Mirror:
    """Pair each node with its partner on the other side, from the wiring alone.

    Most animals have a left and a right side, and most neurons have a partner, or homologue, on the
    other side. A *mirror* is the permutation that exchanges all such pairs at once. This function
    searches for the mirror that best preserves the links. It gives each pair a confidence, and
    tests whether a random network would have as good a mirror.

    The nodes' names play no part. Partners never have two different colours, but a node without a
    colour may pair with any.

    Parameters
    ----------
    network : NetworkLike
        The network, or anything that :func:`~groupnet.load` opens.
    sides : Labels, optional
        The side of some nodes or of all, by any two labels, such as ``{"AVAL": "L", "AVAR": "R"}``.
        A node labelled ``"midline"`` stays unpaired.
    fixed : int, optional
        Leave exactly this many nodes unpaired. By default the wiring decides.
    known : list of tuple, optional
        Pairs that are certain, also called seeds. A node that is paired with itself stays unpaired.
    null : {"auto", "degrees", "space"}, default="auto"
        What the random networks behind the verdict keep. ``"degrees"`` keeps each node's number of
        links. ``"space"`` and ``"auto"`` also keep the way that near nodes are wired alike.
        :func:`analyze` has the details.
    alpha : float, default=0.05
        The level of the verdict. A finding is supported if its p-value is at most this.
    confirm_in : OtherNetworks, optional
        Other animals in which to test the mirror that is found. Their nodes must have the same
        names.
    tolerance : float, optional
        Two weights of one layer count as equal if they differ by at most this share of their size.
        The default is 1e-9, or 0 for a layer of whole numbers.
    restarts : int, optional
        The number of independent runs of the search. The default is from 2 to 16, and is lower for
        a larger network.
    rng : Seed, default=0
        The seed of the random choices. The same seed gives the same result, and None draws a fresh
        one.
    jobs : int, optional
        The number of threads. By default all cores are used.
    scheduler : Scheduler, optional
        A Dask cluster to run on, as the address of its scheduler or as a client.

    Returns
    -------
    Mirror
        The pairs with their confidences, the sides and the verdict.

    Raises
    ------
    InputError
        If ``sides`` or ``known`` names a node that the network lacks, or if the known pairs
        contradict each other, the sides or the colours.
    TooLargeError
        If the network has more than 400,000 nodes or 20 million links. With many layers, the limit
        on nodes is lower.

    See Also
    --------
    groupnet.match : Pair the nodes of two different networks.
    groupnet.analyze : Test a pairing that you already have, or search for other symmetries.
    groupnet.plot.sides : Draw the two sides.

    Examples
    --------
    A path of five nodes is its own mirror image. The middle node has no partner.

    >>> import groupnet as gn
    >>> import networkx as nx
    >>> mirror = gn.find_mirror(nx.path_graph(5), sides={0: "L"})
    >>> mirror.pairs, mirror.unpaired
    ([(0, 4), (1, 3)], (2,))

    The side of one node was enough to name the sides of the others.

    >>> mirror.sides
    {0: 'L', 1: 'L', 2: None, 3: 'R', 4: 'R'}
    """
    given = indexed(network)
    seed = seed_of(rng)
    view = given.in_order()
    model = NullModel(view, null)
    check_size(len(view), view.link_count, len(view.layers), "the search for a mirror")
    knowledge.note_sided_colours(view)
    given_sides = knowledge.sides_of(view, sides)
    known_pairs = knowledge.listed_pairs(known)
    rules = _rules_of(view, given_sides, known_pairs)
    check_level(alpha)
    other_networks = nulls_of_others(model, opened_by_name(confirm_in))

    layers = [layer.with_close_weights_merged(tolerance) for layer in view.layers]
    problem = MatchingProblem(tuple(rescaled(layer) for layer in layers), rules)
    confirmation = None
    with Runner(jobs, scheduler) as runner:
        test = MonteCarloTest(model, alpha, seed, runner)
        found = find_pairing(problem, layers, BriefSearch(rules, unpaired=fixed), restarts, test)
        if other_networks:
            permutation = dict(zip(view.nodes, view.named(found.partner), strict=True))
            group = indexed_group(permutation)
            confirmation = confirm(group, other_networks, alpha, seed, runner)

    side = _oriented(found.side, given_sides)
    first = in_given_order(first_of_each_pair(found.partner, side), view, given)
    second = found.partner[first]
    settings = settings_of(found.restarts, seed, null, alpha, tolerance, fixed=fixed)
    settings["known"] = [[str(a), str(b)] for a, b in known_pairs]
    settings["sides"] = [[str(node), str(label)] for node, label in given_sides.given.items()]
    return Mirror(
        network=as_network(given),
        pairs=list(zip(view.named(first), view.named(second), strict=True)),
        confidence=found.confidence[first].round(6).tolist(),
        epsilon=float(changes(view, found.partner[None])[0]),
        settings=settings,
        sides=_side_labels(side, given_sides, view, given),
        supported=found.verdict.supported,
        verdict=found.verdict,
        confirmation=confirmation,
    )


def _rules_of(
    view: IndexedNetwork, sides: knowledge.Sides, known_pairs: list[tuple[Node, ...]]
) -> Rules:
    """Return the rules on who may pair with whom, or refuse knowledge that contradicts itself."""
    rules = Rules(knowledge.colours_of(view), sides.side, np.full(len(view), UNKNOWN))
    rules.known[sides.midline] = sides.midline
    for pair in known_pairs:
        v = view.position(pair[0], "the known pairs")
        u = view.position(pair[1], "the known pairs")
        knowledge.add_known(rules, pair, v, u)
    return rules


def _oriented(side: IntArray, given_sides: knowledge.Sides) -> IntArray:
    """Return the sides, turned so that the first node with a side has side 1 if none was given.

    Wiring cannot tell left from right, and the names of the sides should not depend on chance.
    """
    if given_sides.side.any() or not side.any():
        return side
    side_of_first = side[side != 0][0]
    return side if side_of_first == 1 else -side


def _side_labels(
    side: IntArray, given_sides: knowledge.Sides, view: IndexedNetwork, given: IndexedNetwork
) -> dict[Node, Hashable] | None:
    """Return the name of each node's side, in the given order, or None if no node has one."""
    if not side.any() and not given_sides.given:
        return None
    names = [given_sides.names.get(number) for number in side.tolist()]
    labels: dict[Node, Hashable] = dict(zip(view.nodes, names, strict=True))
    labels.update(given_sides.given)  # the user's own labels stay as they were written
    return {node: labels[node] for node in given.nodes}
