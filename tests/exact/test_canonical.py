"""Canonical forms, isomorphisms and orbits of links, against brute force and the atlas."""

import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from makers import mixed, seeds
from textbook import TEXTBOOK, latin_square, projective_plane

import groupnet as gn


def shuffled(net, seed):
    """Rename nodes, and list nodes, links and layers in another order."""
    rng, net = np.random.default_rng(seed), gn.load(net)
    name = dict(zip(net, rng.permutation(len(net)).tolist(), strict=True))
    layers = {x: net.subnetwork(layer=x) for x in net.layers[::-1]}
    links = [(name[a], name[b], w, x) for x, part in layers.items() for a, b, w in part.links]
    colours = {name[v]: x for v, x in net.colours.items()}
    directed = {x: part.directed for x, part in layers.items()}
    return gn.Network(links, nodes=range(len(net)), directed=directed, colours=colours)


def image(net, name):
    found = set()
    for layer in net.layers:
        part = net.subnetwork(layer=layer)
        ends = tuple if part.directed else frozenset
        found |= {(ends((name[a], name[b])), w, layer, part.directed) for a, b, w in part.links}
    return found, {name[v]: x for v, x in net.colours.items()}


def assert_recognised(net, seed):
    net, other = gn.load(net), shuffled(net, seed)
    assert image(net, gn.isomorphism(net, other)) == image(other, {v: v for v in other})


def test_every_graph_of_seven_nodes():
    graphs = [g for g in nx.graph_atlas_g() if len(g) == 7]
    forms = list(map(gn.canonical_form, graphs))
    assert len(set(forms)) == len(graphs) == 1044
    assert forms == [gn.canonical_form(shuffled(g, k)) for k, g in enumerate(graphs)]


def test_every_small_directed_graph_with_loops():
    matrices = (np.reshape(x, (3, 3)) for x in itertools.product((0, 1), repeat=9))
    assert (
        len({gn.canonical_form(gn.Network.from_numpy(x, directed=True)) for x in matrices}) == 104
    )


@given(seeds)
def test_one_change_against_brute_force(seed):
    net, rng = mixed(seed, most=5, least=2), np.random.default_rng(seed)
    assert_recognised(mixed(seed), seed)
    swap = dict(zip(net, rng.permutation(len(net)).tolist(), strict=True))
    other = net.annotated(colours={net.nodes[swap[v]]: x for v, x in net.colours.items()})
    wanted = image(other, {v: v for v in other})
    maps = (dict(zip(net, p, strict=True)) for p in itertools.permutations(net))
    assert (gn.canonical_form(net) == gn.canonical_form(other)) == any(
        image(net, m) == wanted for m in maps
    )


def gadgets(seed):
    """Regular pieces that refinement cannot tell apart, with trees and twins, under one hub."""
    rng = np.random.default_rng(seed)
    graph = nx.disjoint_union_all(
        nx.random_regular_graph(3, 8, int(k)) for k in rng.integers(4, size=4)
    )
    for v in list(graph):
        graph.add_edges_from([(v, (v, 0)), (v, (v, 1)), ((v, 0), (v, 2))][: seed % 4])
        graph.add_edges_from([(v, "hub")][: seed % 3])
    return nx.complement(graph) if seed % 5 == 0 else graph


@given(seeds)
def test_networks_that_reduce_in_many_steps(seed):
    assert_recognised(gadgets(seed), seed)
    assert_recognised(nx.random_labeled_tree(60, seed=seed), seed)


@pytest.mark.parametrize(
    "make",
    [
        lambda: nx.cycle_graph(5000),
        lambda: nx.grid_2d_graph(40, 41, periodic=True),
        lambda: nx.random_regular_graph(3, 4000, 0),
        lambda: projective_plane(17),
        lambda: latin_square(np.add.outer(range(12), range(12)) % 12),
        lambda: nx.cartesian_product(TEXTBOOK["Shrikhande"][0](), nx.cycle_graph(200)),
    ],
    ids=["ring", "torus", "regular", "plane", "latin", "untamed"],
)
def test_large_regular_cores(make):
    assert_recognised(make(), 0)


def test_what_counts():
    def form(weight, **options):
        return gn.canonical_form(gn.Network([("a", "b", weight), ("b", "a", 0)], **options))

    assert form(0.1 + 0.2) == form(0.3, categories={"a": 1})
    assert form(1, colours={"a": 2}) == form(1, colours={"b": 2.0})
    distinct = [
        form(1),
        form(2),
        form(1, directed=True),
        form(1, nodes="c"),
        form(1, colours={"a": 2}),
        form(1, colours={"a": 3}),
    ]
    assert len(set(distinct)) == 6
    assert gn.isomorphism(TEXTBOOK["rook"][0](), TEXTBOOK["Shrikhande"][0]()) is None
    assert gn.isomorphism(gn.Network(), gn.Network()) == {}


@given(seeds)
def test_link_orbits_against_all_elements(seed):
    net = mixed(seed, most=6).unweighted()
    every = list(gn.automorphism_group(net).elements())
    orbits = gn.link_orbits(net)
    assert sorted(map(str, itertools.chain(*orbits))) == sorted(map(str, net.links))
    for orbit in orbits:
        a, b, _, *layer = orbit[0]
        ends = tuple if net.subnetwork(layer=layer or None).directed else frozenset
        assert {ends(link[:2]) for link in orbit} == {ends((g(a), g(b))) for g in every}


@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (nx.petersen_graph(), (True, True, True)),
        (nx.circular_ladder_graph(5), (True, False, False)),
        (nx.LCF_graph(20, [5, -7, -7, 5], 5), (False, True, False)),  # Folkman's
        (nx.cycle_graph(3500), (True, True, True)),
        (nx.cycle_graph(5, nx.DiGraph), (True, True, True)),
    ],
)
def test_transitivity(graph, expected):
    tests = gn.is_vertex_transitive, gn.is_edge_transitive, gn.is_arc_transitive
    assert tuple(test(graph) for test in tests) == expected
