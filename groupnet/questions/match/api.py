"""The correspondence of two networks: a mirror of the network that holds one on each side.

The nodes of the second network are numbered after those of the first.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ..._base.arrays import IntArray, Node, classes
from ..._base.errors import check_level
from ..._base.tasks import Runner, Scheduler, Seed, seed_of
from ...engine.problem import MatchingProblem, rescaled
from ...engine.solver import check_size
from ...matching import knowledge
from ...matching.outcome import Pairing, find_pairing, in_given_order, settings_of
from ...matching.search import BriefSearch
from ...network import IndexedNetwork, Layer, NetworkLike, as_network, indexed
from ...network.rules import UNKNOWN, Rules
from ...stats.montecarlo import MonteCarloTest
from ...stats.nulls import NullModel
from .layers import (
    among_images,
    epsilon_of,
    joined_layers,
    joined_network,
    over_heaviest,
    shared_layers,
)
from .result import Match
from .within import Placed, check_piece, place, suggest_within


def match(
    first: NetworkLike,
    second: NetworkLike,
    known: Iterable[Sequence[Node]] = (),
    *,
    within: bool = False,
    null: str = "auto",
    alpha: float = 0.05,
    tolerance: float | None = None,
    restarts: int | None = None,
    rng: Seed = 0,
    jobs: int | None = None,
    scheduler: Scheduler = None,
) -> Match:
    """Find which node of one network is which node of another, from the wiring alone.

    Use it to carry the names of cells from one animal to another. It searches for the pairing that
    best preserves the links, and gives each pair a confidence. It also tests whether the two
    networks are more alike than chance.

    The nodes' names play no part, but layers are compared by name. Every node of the smaller
    network gets a partner, as far as the colours allow. Partners never have two different colours,
    and a node without a colour may pair with any.

    Parameters
    ----------
    first : NetworkLike
        One network. With ``within``, this is the piece to look for.
    second : NetworkLike
        The other network. With ``within``, this is the whole in which to look.
    known : list of tuple, optional
        Pairs that are certain, also called seeds. Each is a node of the first network and a node of
        the second.
    within : bool, default=False
        Find the first network inside the second. Only the links among the nodes that it is placed
        on count. The result is an exact copy if one is found, and otherwise the likeliest place.
    null : {"auto", "degrees", "space"}, default="auto"
        What the random networks behind the verdict keep. ``"degrees"`` keeps each node's number of
        links. ``"space"`` and ``"auto"`` also keep the way that near nodes are wired alike.
        :func:`analyze` has the details.
    alpha : float, default=0.05
        The level of the verdict. A finding is supported if its p-value is at most this.
    tolerance : float, optional
        Two weights of one layer count as equal if they differ by at most this share of their size.
        The default is 1e-9, or 0 for a layer of whole numbers.
    restarts : int, optional
        The number of independent runs of the search. The default is from 2 to 16, and is lower for
        larger networks. With ``within`` it is 16.
    rng : Seed, default=0
        The seed of the random choices. The same seed gives the same result, and None draws a fresh
        one.
    jobs : int, optional
        The number of threads. By default all cores are used.
    scheduler : Scheduler, optional
        A Dask cluster to run on, as the address of its scheduler or as a client.

    Returns
    -------
    Match
        The pairs with their confidences, and the verdict.

    Raises
    ------
    InputError
        If a known pair names a node that its network lacks, or contradicts another pair. With
        ``within``, also if the first network has more nodes than the second.
    TooLargeError
        If the two networks together have more than 400,000 nodes or 20 million links, or a piece
        has more than 300 nodes. The nodes of a piece times those of the whole may be at most 20
        million.

    See Also
    --------
    groupnet.find_mirror : Pair the two sides of one network.
    groupnet.isomorphism : Find an exact correspondence, or show that there is none.
    groupnet.plot.sides : Draw the two networks facing each other.

    Examples
    --------
    Two paths can be matched from either end. One known pair decides which.

    >>> import groupnet as gn
    >>> import networkx as nx
    >>> gn.match(nx.path_graph("abcd"), nx.path_graph(4), known=[("a", 3)]).pairs
    [('a', 3), ('b', 2), ('c', 1), ('d', 0)]

    A circuit of five neurons is found in the worm that it was cut from, and nowhere else there.

    >>> worm = gn.load("varshney2011", layer="chemical")
    >>> circuit = worm.subnetwork(["ASHL", "AVAL", "AVBL", "AVDL", "PVCL"])
    >>> found = gn.match(circuit, worm, within=True)
    >>> found.pairs[0], found.epsilon, found.unique
    (('ASHL', 'ASHL'), 0.0, True)
    """
    given_first = indexed(first)
    given_second = indexed(second)
    seed = seed_of(rng)
    one = given_first.in_order()
    other = given_second.in_order()
    shift = len(one)
    check_level(alpha)
    if within:
        check_piece(one, other, alpha)
    check_size(len(one) + len(other), one.link_count + other.link_count, len(one.layers), "a match")
    layer_pairs = shared_layers(one, other)
    known_pairs = knowledge.listed_pairs(known)
    knowledge.note_disjoint_colours(one, other)
    rules = _rules_of(one, other, known_pairs)

    layers = joined_layers(layer_pairs, shift)
    found: Pairing | Placed
    with Runner(jobs, scheduler) as runner:
        if within:
            piece = one.with_layers(own for own, _ in layer_pairs)
            test = MonteCarloTest(NullModel(piece, null), alpha, seed, runner)
            found = place(layer_pairs, rules, tolerance, restarts, test)
            layers = among_images(layers, found.partner, shift)
        else:
            suggest_within(one, other)
            model = NullModel(joined_network(one, other, layer_pairs), null)
            test = MonteCarloTest(model, alpha, seed, runner)
            found = _pair_all(layer_pairs, shift, rules, tolerance, restarts, test)

    in_first = in_given_order(np.flatnonzero(found.partner[:shift] >= shift), one, given_first)
    in_second = found.partner[in_first] - shift
    settings = settings_of(found.restarts, seed, null, alpha, tolerance)
    settings["known"] = [[str(a), str(b)] for a, b in known_pairs]
    if within:
        settings["within"] = True
    return Match(
        first=as_network(given_first),
        second=as_network(given_second),
        pairs=list(zip(one.named(in_first), other.named(in_second), strict=True)),
        confidence=found.confidence[in_first].round(6).tolist(),
        epsilon=epsilon_of(layers, found.partner),
        supported=found.verdict.supported,
        settings=settings,
        verdict=found.verdict,
        **(found.counts if isinstance(found, Placed) else {}),
    )


def _pair_all(
    layer_pairs: list[tuple[Layer, Layer]],
    shift: int,
    rules: Rules,
    tolerance: float | None,
    restarts: int | None,
    test: MonteCarloTest,
) -> Pairing:
    """Pair two networks on all their links. ``shift`` is the number of nodes of the first."""
    # The two networks may have different units, so each is scaled by itself before they are joined.
    rescaled_layers = joined_layers(layer_pairs, shift, rescaled)
    problem = MatchingProblem(tuple(rescaled_layers), rules, is_match=True)
    exact_layers = joined_layers(layer_pairs, shift, over_heaviest)
    exact_layers = [layer.with_close_weights_merged(tolerance) for layer in exact_layers]
    found = find_pairing(problem, exact_layers, BriefSearch(rules, is_match=True), restarts, test)
    partner = _completed(found.partner, rules)
    confidence = np.where(partner == found.partner, found.confidence, 0)  # 0 for an added pair
    return found._replace(partner=partner, confidence=confidence)


def _rules_of(
    first: IndexedNetwork, second: IndexedNetwork, known_pairs: list[tuple[Node, ...]]
) -> Rules:
    """Return the rules on who may pair with whom, in which each network is a side."""
    side = np.repeat([1, -1], [len(first), len(second)])
    rules = Rules(knowledge.colours_of(first, second), side, np.full(len(side), UNKNOWN))
    for pair in known_pairs:
        v = first.position(pair[0], "the known pairs, for the first network")
        u = second.position(pair[1], "the known pairs, for the second network")
        knowledge.add_known(rules, pair, v, len(first) + u)
    return rules


def _completed(partner: IntArray, rules: Rules) -> IntArray:
    """Return the pairing with as many of the unpaired nodes paired up as the colours allow.

    They pair within each colour first, and then those that have no colour pair with any.
    """
    partner = partner.copy()

    def pair_up(first: IntArray, second: IntArray) -> None:
        """Pair the unpaired nodes of ``first`` on side 1 with those of ``second`` on side -1."""
        first = first[(partner[first] == first) & (rules.side[first] == 1)]
        second = second[(partner[second] == second) & (rules.side[second] == -1)]
        count = min(len(first), len(second))
        partner[first[:count]] = second[:count]
        partner[second[:count]] = first[:count]

    coloured = np.flatnonzero(rules.colour != UNKNOWN)
    colourless = np.flatnonzero(rules.colour == UNKNOWN)
    for places in classes(rules.colour[coloured]):
        pair_up(coloured[places], coloured[places])
    pair_up(coloured, colourless)
    pair_up(colourless, coloured)
    pair_up(colourless, colourless)
    return partner
