"""Circulants, against closed forms and dense linear algebra."""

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
