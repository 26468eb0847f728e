"""Verdicts where links follow space, modules or colours: only symmetry is supported."""

import json

import networkx as nx
import numpy as np
import pytest
import structured
from makers import planted_mirror
from structured import network, unplaced

import groupnet as gn
from groupnet.network import indexed
from groupnet.stats.fit import Fit

QUICK = {"restarts": 1, "samples": 99}


def made(make, /, seed=0, **options):
    return make(np.random.default_rng(seed), **options)


def given(net, generators, **options):
    return gn.analyze(net, generators=generators, **{"samples": 199} | options)


def class_of(nodes):
    return gn.Group([[tuple(nodes)], [tuple(nodes)[:2]]])


def test_neighbours_in_space_pass_against_degrees_alone():
    net = unplaced(made(structured.smooth, size=44))
    auto, degrees = (gn.analyze(net, null=null, **QUICK) for null in ("auto", "degrees"))
    assert (degrees.supported, degrees.verdict.null) == (True, "degrees")
    assert "merely follows space" in degrees.summary
    assert (auto.supported, auto.verdict.null, auto.verdict.approximate) == (False, "space", True)
    assert auto.sectors and not any(sector.supported for sector in auto.sectors)
    assert "lie close together, as judged from the wiring" in auto.summary
    pair = dict(zip(x := degrees.group.orbits[0], x[1:] + x[:1], strict=True))
    assert [given(net, pair, null=null).supported for null in ("auto", "degrees")] == [False, True]


@pytest.mark.slow
def test_mirrors_in_mere_structure_are_as_rare_as_the_level_allows():
    """At the level 5%, three or more of these 11 would come about once in 65 times."""
    nets = (made(make, size=48) for make in structured.TUNED + structured.SIGNED)
    verdicts = [gn.find_mirror(unplaced(net), restarts=2).verdict for net in nets]
    assert sum(x.supported for x in verdicts) < 3
    assert not any(x.supported and x.bound for x in verdicts)
    assert np.median([x.p_value for x in verdicts]) > 0.25


def test_two_networks_in_space_match_only_if_they_share_more_than_that():
    first, other = (made(structured.smooth, seed, size=40) for seed in (0, 1))
    noise = np.triu(np.random.default_rng(2).lognormal(0, 0.05, (40, 40)))
    copy = network(first.to_numpy() * (noise + noise.T))
    found = [gn.match(first, x, restarts=2) for x in (copy, other)]
    assert [(x.supported, x.verdict.null) for x in found] == [(True, "space"), (False, "space")]
    assert gn.match(first, other, restarts=2, null="degrees").supported
    assert json.loads(gn.to_json(found[0]))["verdict"]["p_value"] == 1e-4


@pytest.mark.slow
def test_a_ring_lattice_is_supported_after_the_search():
    result = gn.analyze(nx.circulant_graph(30, [1, 2]), **QUICK)
    assert (result.group.name, result.supported, result.verdict.null) == ("D30", True, "space")


def test_a_mirror_needs_no_code_for_the_pairs_that_were_known():
    net = planted_mirror(30, 150, seed=0, differing=0.65)
    known = [(v, v + 1) for v in range(0, 30, 2)]
    verdicts = [gn.find_mirror(net, known=x, restarts=2) for x in ((), known)]
    assert [x.supported for x in verdicts] == [False, True]


def test_links_between_two_colours_are_no_symmetry():
    colour, rng = np.digitize(range(130), (15, 27)), np.random.default_rng(0)
    chance = np.array([[0, 0.7, 0], [0, 0, 0], [0, 0, 0.1]])[np.ix_(colour, colour)]
    links, first = np.triu(rng.random(chance.shape) < chance), class_of(range(15))
    nets = [network(links | links.T, **x) for x in ({}, {"colour": colour})]
    plain, coloured = (given(x, first, null="degrees") for x in nets)
    assert (plain.supported, coloured.supported) == (True, False)
    assert "links between colours" in coloured.summary


def test_a_sector_holds_in_another_animal_only_beyond_space(tmp_path):
    first, pairs = structured.with_twins(
        np.random.default_rng(0), lambda rng: structured.dense(rng, 40), 1
    )
    (a, b), plain = pairs[0], made(structured.dense, size=40)
    near = int(Fit(indexed(plain), True).profiles.distances(np.array([0])).argmin())
    others = {"kin": network(first.to_numpy() * (first.to_numpy() > 1))}
    found = [given(first, f"({x} {y})", confirm_in=others) for x, y in ((a, b), (0, near))]
    assert [
        r.confirmation.networks["kin"][k].holds for r, k in zip(found, (0, 0), strict=True)
    ] == [True, False]
    printed = " ".join(str(found[0].confirmation).split())
    assert "In kin, the random networks also imitate modules and nearness" in printed
    gn.save_result(found[0], tmp_path / "r.json")
    assert gn.load_result(tmp_path / "r.json").confirmation.nulls == {"kin": "space"}


def test_an_unknown_null_model_is_refused():
    graph = nx.path_graph(3)
    for run in (gn.analyze, gn.find_mirror, lambda x, null: gn.match(x, x, null=null)):
        with pytest.raises(gn.InputError, match=r"auto, degrees.* space"):
            run(graph, null="spatial")


def test_degrees_that_force_a_symmetry_leave_it_unsupported():
    """Every graph of degree 2 is a set of rings, and has a mirror."""
    graphs = [nx.random_regular_graph(2, 24, seed=k) for k in range(4)]
    assert not any(gn.find_mirror(graph, restarts=2).supported for graph in graphs)
    assert not gn.analyze(graphs[0], null="space", **QUICK).supported


@pytest.mark.slow
def test_returned_links_are_no_mirror():
    graphs = (nx.gnm_random_graph(20, 12, seed=k).to_directed() for k in range(6))
    assert not any(gn.find_mirror(graph, restarts=2).supported for graph in graphs)


def test_loops_alone_show_no_space():
    result = gn.analyze(gn.Network([(v, v) for v in range(3)]), null="space", **QUICK)
    assert (result.group.order, result.supported) == (6, False)


def test_a_sector_that_was_not_given_says_so():
    result = given(gn.load("forward-gap"), "(RIBL RIBR)", null="space")
    assert [s.search_p_value for s in result.sectors] == [None, result.sectors[1].verdict.p_value]
    assert "Not among the given generators: sector 2" in str(result)
    title = gn.plot.null_distribution(result, 1).get_title()
    assert "not given" in title and "search" not in title


def test_the_units_of_two_networks_do_not_change_the_verdict_on_their_match():
    net = planted_mirror(12, 30, seed=0, differing=1).to_numpy() * np.arange(1, 13)
    first, *others = (gn.Network.from_numpy(scale * net) for scale in (1, 1, 1000))
    same, scaled = (gn.match(first, x, restarts=2) for x in others)
    assert same.verdict == scaled.verdict
    assert repr(scaled).startswith("<Match: 12 pairs")


def test_a_mirror_in_space_is_supported_when_it_is_given():
    """The sides share little beyond their places, which say who could be whose partner."""
    rng, image = np.random.default_rng(0), np.arange(50) ^ 1
    places = np.repeat(rng.random((25, 2)), 2, axis=0) * np.c_[1 - 2 * (image % 2), np.ones(50)]
    own, apart = rng.normal(size=(50, 50)), np.linalg.norm(places[:, None] - places, axis=2)
    noise = np.triu(own, 1) + np.triu(own, 1).T
    net = network(np.exp(-6 * apart + noise + 0.2 * noise[image][:, image]), places)
    assert given(net, {v: v ^ 1 for v in net}).supported
