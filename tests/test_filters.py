"""Circulants and dynamics, against closed forms and dense linear algebra."""

import itertools

import networkx as nx
import numpy as np
import pytest
import scipy.linalg
import sympy
from hypothesis import given
from makers import mixed, seeds, symmetric
from oracles import sets

import groupnet as gn
from groupnet import Circulant


def paper(name):
    return gn.analyze(gn.load(name), generators="paper", samples=0)


def forms(result, *nodes):
    return [f for s in result.sectors for f in s.circulants if set(f.nodes) == set(nodes)]


def test_the_paper_s_circulants_come_from_the_data():
    forward, high, low = paper("forward-gap"), Circulant([0, 1]), Circulant([1, 1])
    blocks = ("VB2", "DB3", "DB2", "VB1"), ("DB1", "VB4", "VB5", "VB6")
    for block in blocks:
        assert [(f.pattern, f.weights) for f in forms(forward, *block)] == [
            (Circulant([0, 1, 0, 1]), None)
        ]
    (whole,) = forms(forward, *blocks[0], *blocks[1])
    assert whole.pattern.row[0] == Circulant([0, 1, 0, 1])
    assert whole.weights is not None
    hubs = gn.circulants(forward.network.without_loops(), ["AVBL", "RIBL", "AVBR", "RIBR"])[-1]
    assert hubs.pattern.row == [high, low]
    assert sets([hubs.nodes[:2], hubs.nodes[2:]]) == sets([("AVBL", "AVBR"), ("RIBL", "RIBR")])
    backward = forms(paper("backward-gap"), "AIBL", "AIBR", "RIML", "RIMR")
    assert "bcirc(circ(0, 0), circ(1, 0))" in [f.pattern.notation for f in backward]
    assert [(c.kind, c.paper_label) for c in (high, low)] == [
        ("all-pass", "high-pass"),
        ("low-pass", "low-pass"),
    ]


@given(seeds)
def test_a_circulant_order_is_found_exactly_when_brute_force_finds_one(seed):
    rng = np.random.default_rng(seed)
    size = int(rng.integers(2, 7))
    matrix = scipy.linalg.circulant(rng.integers(2 + seed % 2, size=size))
    matrix[tuple(rng.integers(size, size=2))] += seed % 3 == 0
    order = rng.permutation(size)
    net = gn.Network.from_numpy(matrix[np.ix_(order, order)])
    arranged = (matrix[np.ix_(p, p)] for p in itertools.permutations(range(size)))
    possible = any((m == scipy.linalg.circulant(m[:, 0])).all() for m in arranged)
    found = gn.circulants(net, net.nodes)
    assert any(f.weights is not None and len(f.weights.row) == size for f in found) == possible
    for f in found:
        block = net.subnetwork(f.nodes).to_numpy()
        assert (f.pattern.matrix == (block != 0) * (1 - np.eye(size))).all()
        assert f.weights is None or (f.weights.matrix == block).all()


@given(seeds)
def test_every_form_of_every_sector_is_true(seed):
    net = symmetric(seed) if seed % 4 == 0 else mixed(seed, most=7)
    for f in gn.circulants(net, gn.automorphism_group(net)):
        block = net.subnetwork(f.nodes).to_numpy(f.layer)
        assert (f.pattern.matrix == (block != 0) * (1 - np.eye(len(block)))).all()
        assert f.distance == pytest.approx(np.abs(f.nearest.matrix - block).sum())


def test_nested_and_large_circulants_are_found_in_any_order():
    nested = Circulant([Circulant([0, 1, 2]), Circulant([3, 4, 5]), Circulant([6, 0, 7])])
    order = np.random.default_rng(0).permutation(9)
    found = gn.circulants(gn.Network.from_numpy(nested.matrix[np.ix_(order, order)]), range(9))[0]
    assert [type(block) for block in found.weights.row] == [Circulant] * 3
    cliques = nx.disjoint_union_all([nx.complete_graph(5)] * 6)
    assert len(gn.circulants(cliques, cliques)[0].pattern.row) == 30


def test_the_nearest_circulant_takes_the_median_of_each_diagonal():
    (found,) = gn.circulants(gn.Network([(0, 1, 1), (1, 2, 2), (2, 0, 7)], directed=True), range(3))
    assert (found.weights, found.nearest, found.distance) == (None, Circulant([0, 2, 0]), 6)


@pytest.mark.parametrize(
    "row",
    [
        [0, 1, 0, 1],
        [1, 0.5, -2, 0, 3],
        [Circulant([0, 1, 2]), Circulant([1, 1, 0])],
        [[[0, 1], [1, 2]], [[3, 0], [0, 0]]],
    ],
)
def test_spectra_by_fft_and_by_sympy_solve_the_eigenproblem(row):
    c = Circulant(row)
    assert c.matrix @ c.modes == pytest.approx(c.modes * c.eigenvalues)
    assert np.poly(c.eigenvalues) == pytest.approx(np.poly(c.matrix), abs=1e-8)
    values = np.array(c.exact_eigenvalues(), complex)
    modes = np.array(sympy.Matrix.hstack(*c.exact_modes()), complex)
    assert c.matrix @ modes == pytest.approx(modes * values)
    assert values == pytest.approx(c.eigenvalues)


def test_gains_and_kinds():
    assert Circulant([0, 1, 0, 1]).exact_eigenvalues() == [2, 0, -2, 0]
    rows = ([2, -1, 0, -1], [2, 1, 0, 1], [1, 0, -1, 0], [0, 1, 0, 1], [0, 0])
    assert [Circulant(r).kind for r in rows] == [
        "high-pass",
        "low-pass",
        "band-pass",
        "band-stop",
        "zero",
    ]


def test_the_rate_model_follows_its_closed_form():
    net = gn.Network([("in", "a", 2), ("a", "a", 0.5), ("a", "in", 9)], directed=True)
    model = gn.RateModel(net, ["in"], tau=3)
    times, rates = model.simulate(1.5, start=1)
    assert rates[:, 0] == pytest.approx(6 - 5 * np.exp(-times / 6))
    assert model.steady_state(1.5) == {"a": 6}
    times, rates = model.simulate(np.sin, duration=120, steps=3000)
    assert rates[times > 100].max() == pytest.approx(2 * model.response(1)[0], rel=1e-3)


def test_a_stiff_model_and_an_ideal_that_overflows():
    model = gn.RateModel(gn.Network([("in", "a")]), ["in"], tau=1e-7)
    assert model.simulate(lambda t: t)[1][-1] == pytest.approx([10])
    with pytest.raises(gn.InputError, match="overflow"):
        gn.synchrony(gn.Network([("a", "b")], directed=True), "(a b)", scale=100)


def test_an_unstable_model_says_so():
    with pytest.warns(gn.Notice, match=r"unstable.*real part 2.*below 0\.5"):
        model = gn.RateModel(nx.cycle_graph(4), [])
    assert np.isnan(model.response()[0])
    with pytest.raises(gn.InputError, match="never settles"):
        model.steady_state()


@given(seeds)
def test_the_basis_separates_modes_and_the_quotient_has_the_synchronous_spectrum(seed):
    net = mixed(seed, most=7, least=1)
    group = gn.automorphism_group(net)
    (together, apart), quotient = gn.mode_basis(net, group), gn.quotient_network(net, group)
    basis = np.c_[together, apart]
    assert basis.T @ basis == pytest.approx(np.eye(len(net)))
    for name in net.layers:
        matrix = net.to_numpy(name)
        assert apart.T @ matrix @ together == pytest.approx(0)
        assert together.T @ matrix @ apart == pytest.approx(0)
        expected = np.poly(together.T @ matrix @ together)
        assert np.poly(quotient.to_numpy(name)) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "inputs"), [("forward-gap", ["AVBL", "AVBR"]), ("backward-chemical", [])]
)
def test_orbits_stay_synchronised_only_in_the_ideal_circuit(name, inputs):
    result = paper(name)
    run = gn.synchrony(result.network, result.group, inputs=inputs)
    assert max(run.ideal_drift) < 1e-9
    assert max(run.real_drift) > 0.1


@given(seeds)
def test_fibres_equal_plain_iteration_and_hold_the_orbits(seed):
    net = mixed(seed, most=9)
    matrices, label = [net.to_numpy(name) for name in net.layers], [net.colours.get(n) for n in net]
    for _ in net:
        seen = [
            repr(
                (
                    label[j],
                    [
                        sorted((repr(label[i]), w) for i, w in enumerate(m[:, j]) if w)
                        for m in matrices
                    ],
                )
            )
            for j in range(len(net))
        ]
        label = [seen.index(x) for x in seen]
    parts = ([n for n, x in zip(net, label, strict=True) if x == k] for k in set(label))
    found = gn.fibres(net)
    assert sets(found.fibres) == sets(part for part in parts if len(part) > 1)
    assert all(any(set(orbit) <= set(f) for f in found.fibres) for orbit in found.orbits)
