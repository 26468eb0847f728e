"""A repair's limits, verdict, curve, dynamics, files and pictures."""

import json
import time

import networkx as nx
import numpy as np
import pytest
import structured
from hypothesis import given
from makers import equitable, fewer, mixed, seeds
from sympy.utilities.iterables import multiset_partitions

import groupnet as gn
from groupnet._base.spelling import as_flags
from groupnet._base.tasks import SERIAL
from groupnet.network import indexed
from groupnet.questions.fibres import api
from groupnet.questions.fibres.equitable import search, undirected
from groupnet.questions.fibres.equitable.problem import RepairProblem
from groupnet.questions.fibres.judging import QuickSearch, judge, spread_by_chance
from groupnet.stats.montecarlo import MonteCarloTest
from groupnet.stats.nulls import NullModel


@pytest.fixture(scope="module")
def circuit():
    return gn.load("forward-chemical", binary=True, loops=False)


@pytest.fixture(scope="module")
def repair(circuit):
    return gn.repair_fibres(circuit, count=3, samples=19)


@pytest.mark.parametrize("which", [{"count": 4}, {"classes": "category"}])
def test_without_time_there_is_a_repair_and_no_proof(which):
    net = gn.load("forward-gap", binary=True, loops=False)
    found, best = (gn.repair_fibres(net, time_limit=x, samples=0, **which) for x in (0, 600))
    assert found.lower_bound < best.edits < found.edits == found.comparison.edits
    assert best.proved and ("count" not in which or best.edits == 10)
    assert not found.proved and "time limit" in str(found) and "not proved" in found.summary


@pytest.mark.parametrize(
    ("module", "name", "which"),
    [(search, "trees", {"count": 3}), (undirected, "solve_programs", {"classes": "category"})],
)
def test_ctrl_c_keeps_the_best_so_far(monkeypatch, module, name, which):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(api, "compile_kernels", lambda: None)
    monkeypatch.setattr(module, name, interrupt)
    found = gn.repair_fibres(gn.load("forward-gap", binary=True, loops=False), jobs=1, **which)
    assert "interrupted" in found.notes[-1] and not found.proved and found.verdict is None
    assert found.edits == found.comparison.edits and ("count" not in which or found.edits < 20)


def test_a_clock_that_runs_out_at_any_moment_gives_no_false_proof(monkeypatch):
    net, outcomes = nx.gnp_random_graph(11, 0.35, seed=4), set()
    best = gn.repair_fibres(net, count=3, samples=0).edits
    for limit in (3, 12, 40, 80, 130, 200, 10_000):
        monkeypatch.setattr(time, "monotonic", iter(range(10**9)).__next__)
        found = gn.repair_fibres(net, count=3, samples=0, jobs=1, time_limit=limit)
        assert found.lower_bound <= best <= found.edits
        outcomes.add(found.proved)
    assert outcomes == {True, False}


def test_past_the_size_of_a_proof_the_heuristic_finds_planted_classes():
    net, classes = equitable(2, 160, 4, noise=12)
    found = gn.repair_fibres(net, count=4, samples=0)
    assert set(map(frozenset, found.classes)) == set(map(frozenset, classes))
    assert found.lower_bound < found.edits == 12 and "heuristic" in found.notes[0]


def test_threads_and_the_order_of_nodes_change_nothing(circuit, repair):
    turned = gn.Network(circuit.links[::-1], nodes=circuit.nodes[::-1], directed=True)
    other = gn.repair_fibres(turned, count=3, samples=19, jobs=1)
    assert set(other.ideal.links) == set(repair.ideal.links) and other.verdict == repair.verdict


def verdict_on(net, count, null="auto"):
    """The verdict alone, as the proof for a random network would take a minute."""
    view = indexed(net)
    test = MonteCarloTest(NullModel(view, null), 0.05, 0, SERIAL, repeats=19)
    return judge(QuickSearch(RepairProblem(view), count, view.colour), test, np.inf).verdict


def test_planted_classes_are_supported_and_their_shuffle_is_not():
    net, classes = equitable(24, 24, 3, directed=False, noise=3)
    for network, expected in ((net, True), (next(gn.null_networks(net, 1)), False)):
        assert gn.repair_fibres(network, classes=classes, samples=19).supported == expected
        assert verdict_on(network, 3).supported == expected


@given(seeds)
def test_the_spread_by_chance_equals_that_of_dense_blocks(seed):
    view = indexed(mixed(seed, most=8, least=4))
    label, wanted = np.random.default_rng(seed).permutation(len(view)) % 3, 0
    for layer in view.layers:
        matrix = np.where(np.eye(len(view)), np.nan, layer.dense(len(view)))
        for a, b in np.ndindex(3, 3):
            block = matrix[label == a][:, label == b]
            if block.shape[1] > 1:
                wanted += np.sqrt((len(block) - (a == b)) * np.nanvar(block)) * (block.shape[1] - 1)
    assert spread_by_chance(view, label) == pytest.approx(wanted, abs=1e-6)


def test_a_test_that_time_cuts_short_gives_no_verdict():
    view = indexed(nx.gnm_random_graph(14, 30, seed=0))
    test = MonteCarloTest(NullModel(view, "auto"), 0.05, 0, SERIAL)
    quick = QuickSearch(RepairProblem(view), 3, view.colour)
    cut, whole = (judge(quick, test, x) for x in (0, np.inf))
    assert cut.verdict is None and whole.verdict.repeats >= 5


def test_nearness_passes_for_fibres_only_if_the_null_model_ignores_it():
    net = structured.small_disc(np.random.default_rng(12))
    verdicts = [verdict_on(net, 12, null) for null in ("degrees", "auto")]
    assert [(x.null, x.supported) for x in verdicts] == [("degrees", True), ("space", False)]


def test_repaired_classes_synchronise_from_any_common_start(repair):
    assert max(repair.synchrony().ideal_drift) < 1e-9 < 0.05 < max(repair.synchrony().real_drift)
    start = {node: k for k, nodes in enumerate(repair.classes) for node in nodes}
    last = gn.RateModel(repair.ideal, [], scale=0.2).simulate([], start=start)[1][-1]
    rate = dict(zip(repair.ideal.nodes, last, strict=True))
    assert all(np.ptp([rate[v] for v in nodes]) < 1e-12 for nodes in repair.classes)


def test_classes_are_scored_against_categories(circuit, repair):
    from sklearn.metrics import homogeneity_score

    pairs = [(circuit.categories[v], k) for k, nodes in enumerate(repair.classes) for v in nodes]
    expected = homogeneity_score(*zip(*pairs, strict=True))
    assert repair.agreement.homogeneity["classes"] == pytest.approx(expected)


def test_the_curve_is_the_repair_of_each_count(circuit, tmp_path):
    curve = gn.fibre_curve(circuit)
    assert curve.edits[2:] == [6, 4, 3, 2, 2, 1, 1, 0] and all(curve.proved)
    assert curve.counts == curve.to_pandas()["classes"].tolist() == list(range(1, 11))
    gn.save_result(curve, tmp_path / "curve.json")
    assert gn.load_result(tmp_path / "curve.json") == curve
    points = gn.plot.repair_curve(curve, path=tmp_path / "curve.svg").lines[-1]
    assert points.get_label() == "proved: no fewer edits will do"
    assert points.get_ydata().tolist() == curve.edits


def test_a_repair_is_saved_drawn_and_reported(repair, tmp_path):
    gn.save_result(repair, tmp_path / "repair.json")
    assert gn.load_result(tmp_path / "repair.json") == repair
    assert json.loads(gn.to_json(repair))["verdict"]["repeats"] == 19
    quotient = gn.plot.fibre_repair(repair, path=tmp_path / "repair.svg").child_axes[1]
    numbers = sorted(x.get_text() for x in quotient.texts[len(repair.classes) :])
    assert numbers == sorted(f"{weight:g}" for *_, weight in repair.quotient.links)
    gn.save_report(repair, tmp_path / "repair.html")
    assert "It is proved" in (tmp_path / "repair.html").read_text("utf-8")


@pytest.mark.slow
@fewer(6)
@given(seeds)
def test_no_group_undercuts_a_proved_step_of_the_orbits_curve(seed):
    net = mixed(seed, 5, 4).annotated(colours={})
    curve = gn.repair_curve(net, epsilon=1, restarts=1)
    assert curve.proved[0]
    for parts in multiset_partitions(list(net.nodes)):
        ideal = gn.symmetrize(net, [[part] for part in parts if len(part) > 1])
        for cost, orbits, proved in zip(curve.edits, curve.orbits, curve.proved, strict=True):
            assert not proved or len(parts) > orbits or gn.compare(net, ideal).edits > cost - 1e-9


def test_only_some_steps_of_a_circuit_are_proved(circuit):
    curve = gn.repair_curve(circuit, max_edits=7, epsilon=1, restarts=2)
    fibres = gn.fibre_curve(circuit), gn.fibre_curve(circuit.to_networkx().reverse())
    for cost, orbits, proved in zip(curve.edits, curve.orbits, curve.proved, strict=True):
        assert proved == (cost <= max(x.edits[min(orbits, len(x.edits)) - 1] for x in fibres))
    assert set(curve.proved) == {True, False}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "either count or classes"),
        ({"count": 0}, "at least 1"),
        ({"count": 1}, "2 colours"),
        ({"classes": ["ab", "c"]}, "list of sets"),
        ({"classes": [["a", "b"]]}, "mixes colours"),
        ({"classes": [["a", "z"]]}, "unknown node 'z'"),
        ({"classes": "type"}, "type"),
        ({"count": 2, "add_only": True, "remove_only": True}, "choose one"),
        ({"count": 2, "forbid": ["a", "b"]}, "pairs of nodes"),
        ({"count": 2, "time_limit": -1}, "time_limit"),
    ],
)
def test_bad_options_are_named(options, cause):
    net = gn.Network([("a", "b"), ("b", "c")], colours={"a": 1, "b": 2, "c": 1})
    with pytest.raises(gn.InputError, match=cause):
        gn.repair_fibres(net, **options)


def test_advice_names_keywords_in_python_and_flags_in_the_shell():
    net = gn.Network([("a", "b"), ("b", "c")], colours={"a": 1, "b": 2, "c": 1})
    circuit = gn.load("forward-gap", binary=True, loops=False)

    def advice():
        said = gn.repair_fibres(circuit, count=4, time_limit=0, samples=0).notes
        for options in ({"count": 1}, {"count": 2, "add_only": True, "remove_only": True}):
            with pytest.raises(gn.InputError) as error:
                gn.repair_fibres(net, **options)
            said.append(str(error.value))
        return " ".join(said)

    in_python = advice()
    with as_flags():
        in_shell = advice()
    for keyword, flag in [
        ("a longer time_limit= may", "a longer --time-limit may"),
        ("load(colours=False) ignores", "--no-colours ignores"),
        ("add_only=True and remove_only=True", "--add-only and --remove-only"),
    ]:
        assert keyword in in_python and flag in in_shell
