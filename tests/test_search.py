import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from makers import (
    PLANTED,
    blind_recall,
    mixed,
    orbit_labels,
    planted,
    planted_mirror,
    renamed,
    seeds,
    sided,
)
from oracles import bliss, colour_preserving, dense, dense_epsilon, sets
from sklearn.metrics import adjusted_rand_score

import groupnet as gn
from groupnet._base.compiled import stream
from groupnet._base.tasks import SERIAL
from groupnet.pseudo.search.anneal import Annealer, Goal
from groupnet.pseudo.search.candidates import problem_of
from groupnet.pseudo.search.prices import prices_of
from groupnet.pseudo.search.repair import group_of

CIRCUITS = list(gn.list_datasets())[:4]


def search(net, restarts=4, **options):
    return gn.analyze(net, samples=0, restarts=restarts, **options)


def orbit_count(net, group):
    return len(net) - len(group.nodes) + len(group.orbits)


@pytest.mark.parametrize("kind", PLANTED)
def test_planted_groups_are_recovered(kind):
    number = PLANTED.index(kind)
    weights = (1, 2, -3) if number % 3 == 0 else (1,)
    net, truth = planted(
        kind, 100, seed=number, degree=10, directed=number % 2 == 1, weights=weights
    )
    assert adjusted_rand_score(truth, orbit_labels(net, search(net).group.orbits)) >= 0.95


@pytest.mark.parametrize("links", [240, 400, 900])
def test_random_graphs_have_no_sector(links):
    graphs = (nx.gnm_random_graph(60, links, seed, directed=seed == 0) for seed in range(3))
    assert [search(graph).sectors for graph in graphs] == [[], [], []]


@settings(max_examples=25)
@given(seeds)
def test_any_small_network_gives_its_ideal_s_group_within_the_limit(seed):
    net, limit = mixed(seed, most=8), (0, 0.1, 0.25, 1)[seed % 4]
    result = search(net, 1, epsilon=limit, max_edits=2 if seed % 3 == 0 else None)
    assert (result.group.order, sets(result.group.orbits)) == bliss(result.ideal)
    assert all(sector.epsilon <= limit + 1e-9 for sector in result.sectors)
    assert seed % 3 or result.edits <= 2 + 1e-9


@pytest.mark.parametrize("name", CIRCUITS)
def test_circuits(name):
    result = search(gn.load(name), epsilon=0.15)
    assert (result.group.order, sets(result.group.orbits)) == bliss(result.ideal)
    assert result.saving > 0
    assert max(sector.epsilon for sector in result.sectors) <= 0.15


@given(seeds)
def test_incremental_scores_equal_scores_from_scratch(seed):
    net = mixed(seed, most=9, least=3)
    if not net.link_count:
        return
    problem = problem_of(net, 0, SERIAL)
    prices = prices_of(problem.wiring, 0.25, 0.25)
    for goal in (Goal(), Goal(True, 2.0, 0.2, 0.5)):
        annealer = Annealer(problem, prices, goal, 0.4, stream(seed))
        assert annealer.run(20_000, 3, 1) == pytest.approx(annealer.run(0, 0, 0), abs=1e-6)
    for orbits in np.flatnonzero(np.isfinite(annealer.scores)):
        group = group_of(net, annealer.states[orbits])
        assert orbit_count(net, group) == orbits
        edits = gn.compare(net, gn.symmetrize(net, group)).edits
        assert annealer.scores[orbits] == pytest.approx(edits, abs=1e-6)


def test_a_seed_gives_one_result_whatever_the_jobs():
    net = gn.load("backward-gap")
    one, two = (gn.to_json(gn.analyze(net, restarts=4, rng=3, jobs=jobs)) for jobs in (1, 2))
    assert one == two
    assert gn.find_mirror(net, jobs=1) == gn.find_mirror(net, jobs=2)


def test_the_scale_of_the_weights_plays_no_part():
    ring = [(0, 1, 1), (1, 2, 1.1), (2, 3, 1), (3, 0, 1.2)]
    nets = (gn.Network((a, b, w * scale) for a, b, w in ring) for scale in (1, 1e-310, 1e280))
    assert len({search(net, 1).group.order for net in nets}) == 1


def test_names_play_no_part():
    blind, name = renamed(gn.load("backward-chemical"), 1)
    orbits = sets([name[node] for node in orbit] for orbit in search(blind).group.orbits)
    assert sets([("AVAL", "AVAR"), ("AVEL", "AVER"), ("AVDL", "AVDR")]) <= orbits


@pytest.mark.parametrize(
    ("name", "edits", "orbits"), list(zip(CIRCUITS, (8, 10, 7, 30), (9, 8, 6, 10), strict=True))
)
def test_repairs_beat_those_by_hand(name, edits, orbits):
    net = gn.load(name, binary=True, loops=False)
    result = search(net, 8, max_edits=edits, epsilon=1)
    assert result.edits <= edits
    assert orbit_count(net, result.group) <= orbits


@pytest.mark.parametrize("seed", range(3))
def test_the_curve_equals_brute_force_over_all_graphs_on_five_nodes(seed):
    graph = nx.gnm_random_graph(5, 3 + seed, seed)
    pairs, fewest = list(itertools.combinations(range(5), 2)), {}
    for edits in range(6):
        for flipped in itertools.combinations(pairs, edits):
            other = gn.Network(set(graph.edges) ^ set(flipped), nodes=range(5))
            fewest.setdefault(orbit_count(other, gn.automorphism_group(other)), edits)
    best = [(e, k) for k, e in fewest.items() if all(k <= j or e < f for j, f in fewest.items())]
    curve = gn.repair_curve(graph, epsilon=1, restarts=4)
    assert list(zip(curve.edits, curve.orbits, strict=True)) == sorted(best)


@pytest.mark.parametrize(
    ("run", "size"),
    [(gn.analyze, 2001), (gn.repair_curve, 601), (gn.find_mirror, 5001)],
)
def test_each_search_refuses_what_is_too_large(run, size):
    with pytest.raises(gn.TooLargeError, match=f"{size:,}; choose a part"):
        run(nx.path_graph(size))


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
    assert len(gn.find_mirror(nx.gnm_random_graph(150, 600, seed=0)).unpaired) > 75


@settings(max_examples=30)
@given(seeds)
def test_a_mirror_with_no_node_left_over_equals_brute_force(seed):
    net = mixed(seed, most=6, least=6).unweighted().annotated(colours={})
    matrices, points = dense(net), np.arange(6)
    mirrors = (p for p in colour_preserving(net) if (p[p] == points).all() and (p != points).all())
    best = min(dense_epsilon(matrices, p) for p in mirrors)
    assert gn.find_mirror(net, fixed=0, restarts=2).epsilon == pytest.approx(best)


@settings(max_examples=30)
@given(seeds)
def test_mirrors_keep_colours_and_the_number_of_unpaired_nodes(seed):
    net = mixed(seed, most=9)
    odd = sum(list(map(net.colours.get, net)).count(c) % 2 for c in (None, "r", "g"))
    fixed = odd + 2 * (len(net) > odd and seed % 2)
    mirror = gn.find_mirror(net, fixed=fixed, restarts=2)
    assert len(mirror.unpaired) == fixed
    assert all(net.colours.get(a) == net.colours.get(b) for a, b in mirror.pairs)


def test_known_pairs_are_kept_and_checked():
    ring = nx.cycle_graph(8)
    mirror = gn.find_mirror(ring, known=[(0, 0), (1, 7)])
    assert (mirror.pairs, mirror.confidence) == ([(1, 7), (2, 6), (3, 5)], [1, 1, 1])
    with pytest.raises(gn.InputError, match="node 1 has two known partners"):
        gn.find_mirror(ring, known=[(0, 1), (2, 1)])
    with pytest.raises(gn.InputError, match="even number from 0 to 8"):
        gn.find_mirror(ring, fixed=3)
