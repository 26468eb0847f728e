"""Mirrors, against known partners and brute force."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from makers import (
    blind_recall,
    mixed,
    planted_mirror,
    seeds,
    sided,
)
from oracles import colour_preserving, dense, dense_epsilon
from scipy import special

import groupnet as gn
from groupnet._base.spelling import as_flags
from groupnet._base.tasks import SERIAL
from groupnet.engine.problem import MatchingProblem
from groupnet.engine.runs import ScoredPairing
from groupnet.engine.solver import check_size
from groupnet.matching.confidence import confidence_of, predictors_of
from groupnet.matching.search import BriefSearch
from groupnet.network import indexed
from groupnet.network.rules import by_colour


def test_the_worm_s_sides_are_found_blind():
    worm = gn.load("varshney2011")
    truth = sided(worm)
    paired = worm.subnetwork(sorted(node for pair in truth for node in pair), layer="chemical")
    assert len(truth) == 92
    assert blind_recall(paired, truth, 0)[0] >= 0.95
    assert blind_recall(worm, truth, 0, restarts=4)[0] >= 0.9


def test_a_planted_mirror():
    net = planted_mirror(300, 4000, seed=0)
    recall, mirror = blind_recall(net, {frozenset((v, v ^ 1)) for v in net}, 0, restarts=2)
    assert recall >= 0.95
    assert mirror.epsilon == pytest.approx(0.3, abs=0.03)


def test_nodes_without_a_partner_stay_unpaired():
    graph = nx.DiGraph(planted_mirror(80, 800, seed=1, differing=0.1).to_networkx())
    rng = np.random.default_rng(0)
    for middle in range(80, 90):
        graph.add_edges_from(
            (middle, v ^ side) for v in rng.choice(80, 4).tolist() for side in (0, 1)
        )
    assert set(gn.find_mirror(graph, restarts=4).unpaired) == set(range(80, 90))


def test_the_estimate_does_not_depend_on_the_verdict():
    net = planted_mirror(30, 150, seed=1, differing=0.4)
    lenient, strict = (gn.find_mirror(net, alpha=x, restarts=2) for x in (0.9, 1e-9))
    assert (lenient.supported, strict.supported) == (True, False)
    assert len(strict.pairs) >= 13
    assert (lenient.pairs, lenient.confidence) == (strict.pairs, strict.confidence)
    assert lenient.sides == strict.sides


def assert_that_a_mirror_of_six_nodes_equals_brute_force(seed):
    net = mixed(seed, most=6, least=6).unweighted().annotated(colours={})
    matrices, points = dense(net), np.arange(6)
    mirrors = (p for p in colour_preserving(net) if (p[p] == points).all() and (p != points).all())
    best = min(dense_epsilon(matrices, p) for p in mirrors)
    assert gn.find_mirror(net, fixed=0, restarts=2).epsilon == pytest.approx(best)


@pytest.mark.slow
@given(seeds)
def test_a_mirror_with_no_node_left_over_equals_brute_force(seed):
    assert_that_a_mirror_of_six_nodes_equals_brute_force(seed)


@pytest.mark.xfail(strict=True, reason="every restart ends in a local optimum, with ε = 0.375")
def test_a_mirror_whose_best_pairing_has_only_poor_neighbours():
    assert_that_a_mirror_of_six_nodes_equals_brute_force(37444517)


@pytest.mark.slow
@given(seeds)
def test_mirrors_keep_colours_and_the_number_of_unpaired_nodes(seed):
    net = mixed(seed, most=9)
    odd = sum(list(map(net.colours.get, net)).count(c) % 2 for c in (None, "r", "g"))
    fixed = odd + 2 * (len(net) > odd and seed % 2)
    mirror = gn.find_mirror(net, fixed=fixed, restarts=2)
    assert len(mirror.unpaired) == fixed
    assert all(len({*map(net.colours.get, pair)} - {None}) < 2 for pair in mirror.pairs)


def test_known_pairs_are_kept_and_checked():
    ring = nx.cycle_graph(8)
    mirror = gn.find_mirror(ring, known=[(0, 0), (1, 7)])
    assert mirror.pairs == [(1, 7), (2, 6), (3, 5)]
    assert mirror.confidence[0] == 1 > mirror.confidence[1] > 0.9
    with pytest.raises(gn.InputError, match="node 1 has two known partners"):
        gn.find_mirror(ring, known=[(0, 1), (2, 1)])
    with pytest.raises(gn.InputError, match="even number from 0 to 8"):
        gn.find_mirror(ring, fixed=3)


def two_sided(size=120, seed=0, **options):
    net = planted_mirror(size, 14 * size, seed, **options)
    return net, {frozenset((v, v ^ 1)) for v in net}


def dense_brain(size, seed):
    """Weights fall with distance over orders of magnitude, as in tractography."""
    rng = np.random.default_rng(seed)
    place = np.repeat(rng.random((size // 2, 3)), 2, axis=0)
    place[::2, 0] *= -1
    distance = np.linalg.norm(place[:, None] - place, axis=2)
    own, swap = rng.normal(size=(size, size)), np.arange(size) ^ 1
    logarithm = -6 * distance + 0.4 * (own + own[swap][:, swap]) + 0.4 * rng.normal(size=own.shape)
    return gn.Network.from_numpy(np.exp(logarithm + logarithm.T) * (distance > 0))


def test_a_dense_brain_and_its_sides():
    mirror = gn.find_mirror(dense_brain(60, 0))
    assert mirror.pairs == [(v, v + 1) for v in range(0, 60, 2)]
    assert mirror.sides == {v: "AB"[v % 2] for v in range(60)}
    assert np.median(mirror.confidence) > 0.9


def test_the_unit_of_the_weights_does_not_matter():
    net = dense_brain(30, 1)
    for scale in (1e-200, 1e200):
        assert gn.find_mirror(gn.Network.from_numpy(scale * net.to_numpy())).pairs == [
            (v, v + 1) for v in range(0, 30, 2)
        ]


def test_no_sides_where_links_cross_as_often_as_they_stay():
    half = np.random.default_rng(0).integers(200, size=(1500, 2))
    mirror = gn.find_mirror(gn.Network(np.r_[half, half ^ 1].tolist(), directed=True), restarts=2)
    assert (mirror.supported, mirror.epsilon, mirror.sides) == (True, 0, None)


def test_a_few_sides_name_them_all():
    net, truth = two_sided(crossing=0.25)
    mirror = gn.find_mirror(net, sides={1: "right", 3: "right", 4: None}, restarts=2)
    assert set(map(frozenset, mirror.pairs)) == truth
    assert np.mean([mirror.sides[v] == ("left", "right")[v % 2] for v in net]) > 0.9
    assert all((mirror.sides[a], mirror.sides[b]) == ("left", "right") for a, b in mirror.pairs)


def test_sides_of_unequal_size_and_a_midline():
    net, _ = two_sided()
    net = net.subnetwork([v for v in net if v % 2 or v >= 20])
    sides = {v: "LR"[v % 2] for v in net} | {50: "midline"}
    mirror = gn.find_mirror(net, sides=sides, restarts=2)
    assert {(v, v + 1) for v in range(20, 120, 2) if v != 50} == set(mirror.pairs)
    assert mirror.sides == sides


def test_colours_for_some_nodes_only():
    net, truth = two_sided()
    colours = {v: v // 2 % 5 for v in net if v % 3}
    assert (
        set(map(frozenset, gn.find_mirror(net.annotated(colours=colours), restarts=2).pairs))
        == truth
    )


def test_colours_that_are_sides_get_a_note():
    net = gn.Network([(0, 1), (2, 3)], colours=dict(enumerate("LLRR")))
    with pytest.warns(gn.Notice, match=r"with sides= and drop them with load\(colours=False\)$"):
        gn.find_mirror(net)
    with as_flags(), pytest.warns(gn.Notice, match="with --sides and drop them with --no-colours"):
        gn.find_mirror(net)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sides": {0: "L", 1: "R", 2: "up"}}, "'L', 'R', 'up'; use two"),
        ({"sides": {9: "L"}}, "unknown node 9 in the sides"),
        ({"sides": "LR"}, "must map nodes to sides"),
        ({"sides": {0: "L", 1: "left"}, "known": [(0, 1)]}, "lies on one side"),
        ({"sides": dict.fromkeys(range(3), "L"), "fixed": 0}, "even number from 2 to 4"),
        ({"known": [0, 1]}, "has two nodes, not 0"),
    ],
)
def test_contradictions_are_refused(options, message):
    with pytest.raises(gn.InputError, match=message):
        gn.find_mirror(nx.path_graph(4), **options)


def test_too_large_a_network_is_refused():
    with pytest.raises(gn.TooLargeError, match=r"400,001.*with load\(nodes=...\) or load\(layer="):
        gn.find_mirror(gn.Network([], nodes=range(400_001)))
    with as_flags(), pytest.raises(gn.TooLargeError, match=r"a part with --nodes or --layer$"):
        check_size(400_001, 0, 1, "a match")


@given(seeds)
def test_any_knowledge_is_obeyed(seed):
    net, rng = mixed(seed, most=9).annotated(colours={}), np.random.default_rng(seed)
    sides = {v: x for v in net if (x := rng.choice(["L", "R", "midline", ""]))}
    mirror = gn.find_mirror(net, sides=sides, restarts=2)
    assert all({sides.get(a), sides.get(b)} <= {"L", "R", None} for a, b in mirror.pairs)
    assert not any(sides.get(a, 0) == sides.get(b, 1) for a, b in mirror.pairs)
    assert sides.items() <= (mirror.sides or {}).items()
    assert all(0 <= x <= 1 for x in mirror.confidence)
    image = [net.nodes.index(mirror.permutation.get(v, v)) for v in net]
    assert mirror.epsilon == pytest.approx(dense_epsilon(dense(net), np.array(image, int)))


@pytest.mark.parametrize("name", ["varshney2011", "backward-chemical", "dense"])
def test_the_mirror_of_a_shuffled_network_is_only_a_guess(name):
    net = dense_brain(60, 0) if name == "dense" else gn.load(name)
    mirror = gn.find_mirror(next(iter(gn.null_networks(net, 1))), restarts=4)
    assert (mirror.supported, mirror.sides) == (False, None)
    assert "not enough evidence" in mirror.summary and "a best guess" in mirror.summary
    assert "no mirror" not in str(mirror) and "90% or more" not in str(mirror)


def test_confident_pairs_are_right_and_many():
    net = gn.load("witvliet2021-6")
    truth = sided(net)
    mirror = gn.find_mirror(net.subnetwork(sorted(frozenset.union(*truth))), restarts=4)
    pairs = zip(map(frozenset, mirror.pairs), mirror.confidence, strict=True)
    sure = {pair for pair, confidence in pairs if confidence >= 0.9}
    assert len(sure & truth) >= max(0.9 * len(sure), 0.5 * len(truth))


def test_twins_are_not_confident():
    half = np.random.default_rng(0).integers(40, size=(200, 2))
    twins = [(40 + 2 * k, v) for k in (0, 1) for v in (2, 7, 10, 14)]
    links = np.r_[half, twins]
    mirror = gn.find_mirror(gn.Network(np.r_[links, links ^ 1].tolist(), directed=True))
    for pair, confidence in zip(mirror.pairs, mirror.confidence, strict=True):
        assert (confidence < 0.6) == (min(pair) >= 40)


def test_a_planted_asymmetry_is_listed_first():
    net, _ = two_sided(differing=0)
    matrix, at = net.to_numpy(), net.nodes.index
    matrix[at(6), [at(v) for v in range(21, 41, 2)]] += 3
    matrix[at(6), at(21)] = 9
    mirror = gn.find_mirror(gn.Network.from_numpy(matrix, nodes=net.nodes), restarts=2)
    pair, link = mirror.least_symmetric_pairs()[0], mirror.least_symmetric_links()[0]
    assert {pair.node, pair.partner} == {6, 7}
    swap, own = [at(v ^ 1) for v in net], np.isin(net.nodes, [6, 7])
    touched = own[:, None] | own
    broken = np.abs(matrix - matrix[swap][:, swap])[touched].sum() / 2
    assert pair.local_epsilon == pytest.approx(broken / matrix[touched].sum())
    listed = mirror.least_symmetric_pairs()
    assert listed.to_pandas().loc[0, ["asymmetry", "local ε"]].tolist() == [pair.local_epsilon] * 2
    sure = dict(zip(mirror.pairs, mirror.confidence, strict=True))
    assert listed.to_pandas()["confidence"].tolist() == [sure[x[:2]] for x in listed]
    assert pair.confidence == sure[pair[:2]] and len(pair) == 4
    assert ("asymmetry" in str(listed), "local ε" in str(listed)) == (True, False)
    assert link[:6] == (6, 21, 9, 7, 20, matrix[at(7), at(20)])
    assert len(mirror.least_symmetric_links(100).to_pandas()) == 10


def test_a_large_network_grows_from_known_pairs_on_any_number_of_threads():
    net, truth = two_sided(5000)
    known = [(v, v + 1) for v in range(0, 500, 2)]
    mirror = gn.find_mirror(net, known=known, jobs=2)
    assert len(set(map(frozenset, mirror.pairs)) & truth) >= 0.98 * len(truth)
    assert mirror == gn.find_mirror(net, known=known, jobs=1)


def test_links_that_follow_space_are_no_mirror():
    graph = nx.random_geometric_graph(90, 0.35, dim=3, seed=32)
    assert not gn.find_mirror(graph, restarts=4).supported


def test_an_exact_mirror_of_a_few_nodes_is_listed_without_support():
    mirror = gn.find_mirror(nx.path_graph(5))
    assert (mirror.pairs, mirror.supported) == ([(0, 4), (1, 3)], False)
    assert mirror.summary.startswith("There is not enough evidence")
    assert "ε = 0.0%" in mirror.summary


def test_the_predictors_of_confidence_follow_their_definitions():
    """The pair 40, 41 has 12 links each: 2 mirrored, 2 to the midline, and 8 without an image."""
    partner = np.r_[np.arange(42) ^ 1, 42, 43]
    half = np.r_[
        np.random.default_rng(0).integers(40, size=(200, 2)), [(40, v) for v in (3, 8, 42, 43)]
    ]
    links = np.r_[half, partner[half], [(40 + (v > 24), v) for v in range(10, 40, 2)], [(41, 4)]]
    net = indexed(gn.Network(links.tolist(), nodes=range(44), directed=True).unweighted())
    problem, other = (
        MatchingProblem(net.layers, by_colour(net.colour)),
        np.r_[2, 3, 0, 1, partner[4:]],
    )
    runs = [
        ScoredPairing(score=s, partner=x)
        for s, x in ((100, partner), (99, other), (50, other[other]))
    ]
    margin, agreement, unpaired, shortfall = predictors_of(problem, runs, SERIAL).T
    assert agreement.tolist() == pytest.approx([2 / 3] * 4 + [1] * 40)
    assert unpaired[:42].tolist() == pytest.approx([0] * 40 + [2 / 12] * 2)
    # Unpaired, its 4 links to the midline would earn 0.8 * 0.8 * 0.4 for 0.8, and its 4 others
    # nothing. The objective counts a link at both ends.
    loss, noise = 2 * (4 * (0.8 - 0.256) + 4), 1 - 2 * 3.6 / 12 + 0.02
    assert margin[40] == margin[41] == pytest.approx(np.log1p(loss / np.sqrt(12) / noise))
    assert not shortfall.any()
    wanted = special.expit(-8.8 + margin + 6.85 * agreement - 3.9 * unpaired)
    assert confidence_of(problem, runs, SERIAL)[:42] == pytest.approx(wanted[:42])


def test_all_pairs_are_in_doubt_where_the_whole_keeps_little():
    net = planted_mirror(40, 400, seed=0, differing=0.6).unweighted()
    view, partner = indexed(net), np.array([net.nodes.index(v ^ 1) for v in net])
    problem = MatchingProblem(view.layers, by_colour(view.colour))
    shortfall = predictors_of(problem, [ScoredPairing(score=1, partner=partner)], SERIAL)[:, 3]
    assert shortfall == pytest.approx(0.7 - (1 - gn.epsilon(net, {v: v ^ 1 for v in net})))


def test_a_pair_is_as_sure_as_its_weaker_node_and_not_at_all_without_a_kept_link(monkeypatch):
    """Each of the first three pairs gives the midline a third of its weight, as is then usual."""
    partner = np.r_[np.arange(8) ^ 1, 8]
    half = np.array([(0, 2), (2, 4), (4, 0), (0, 8), (2, 8), (4, 8)])
    net = indexed(gn.Network([*half.tolist(), *partner[half].tolist()], nodes=range(9)))
    problem, runs = (
        MatchingProblem(net.layers, by_colour(net.colour)),
        [ScoredPairing(score=1, partner=partner)],
    )
    monkeypatch.setattr(
        "groupnet.matching.confidence._least_loss", lambda _, block: np.array(block) * 1.0
    )
    margin, _, unpaired, _ = predictors_of(problem, runs, SERIAL).T
    assert 0 == margin[0] == margin[1] < margin[2] == margin[3]
    assert unpaired[:6] == pytest.approx(0)
    assert (confidence_of(problem, runs, SERIAL)[:8] > 0).tolist() == [True] * 6 + [False] * 2


def test_the_brief_search_takes_only_exact_pairings_that_leave_the_set_number_unpaired():
    path = indexed(nx.path_graph(5))
    counts = [
        len(list(BriefSearch(by_colour(path.colour), unpaired=k).exact_pairings(path.layers)))
        for k in (None, 1, 3)
    ]
    assert counts[0] == counts[1] > counts[2] == 0
