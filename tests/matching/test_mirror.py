"""Mirrors, against known partners and brute force."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from makers import (
    blind_recall,
    mixed,
    planted_mirror,
    seeds,
    sided,
)
from oracles import colour_preserving, dense, dense_epsilon

import groupnet as gn

CIRCUITS = list(gn.list_datasets())[:4]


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
