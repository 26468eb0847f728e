"""Stabilizers, cosets, classes and characters, against lists of all elements and closed forms."""

import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest
import sympy
from hypothesis import given
from makers import group_on, seeds
from scipy import stats
from sympy.combinatorics import DihedralGroup, Permutation
from textbook import TEXTBOOK

import groupnet as gn


def nested(seed):
    """A small group with wreath products and tops of several kinds, in one or two sectors."""
    rng = np.random.default_rng(seed)
    width, count = [(1, 6), (2, 3), (2, 4), (3, 2), (1, 7), (3, 3)][seed % 6]
    size, rows = width * count, []
    for _ in range(rng.integers(1, 3)):
        top = rng.permutation(count) if rng.random() < 0.6 else np.roll(np.arange(count), 1)
        rows.append(np.r_[(width * top[:, None] + np.arange(width)).ravel(), size + np.arange(3)])
        rows[-1][size:] = size + rng.permutation(3) if rng.random() < 0.4 else rows[-1][size:]
    if width > 1 and rng.random() < 0.8:
        rows.append(np.r_[np.roll(np.arange(width), 1), width : size + 3])
    group = group_on(range(size + 3), [row.tolist() for row in rows])
    return group if group.order <= 1500 else nested(seed + 1)


@given(seeds)
def test_subgroups_equal_brute_force(seed):
    group, rng = nested(seed), np.random.default_rng(seed)
    every, generators = list(group.elements()), group.generators
    chosen = [v for v in range(12) if rng.random() < 0.4]

    def elements(subgroup):
        found = set(subgroup.elements())
        assert subgroup.order == len(found)
        return found

    assert elements(group.stabilizer(chosen)) == {
        g for g in every if all(g(v) == v for v in chosen)
    }
    assert elements(group.stabilizer(chosen, True)) == {
        g for g in every if {*map(g, chosen)} == {*chosen}
    }
    assert elements(group.centre()) == {g for g in every if all(g * h == h * g for h in generators)}
    commutators = {g.inverse * h.inverse * g * h for g in every for h in generators}
    assert elements(group.derived_subgroup()) == set(gn.Group(commutators).elements())
    assert set(group.orbit(0)) == {g(0) for g in every}


@given(seeds)
def test_cosets_and_classes_divide_the_group(seed):
    group = nested(seed)
    every, part = set(group.elements()), gn.Group([group.random_element(seed)])
    for left in (False, True):
        cosets = group.cosets(part, left=left)
        assert Counter(g for coset in cosets for g in coset) == Counter(every)
        assert all(g in cosets[-1] and (g in cosets[0]) == (len(cosets) == 1) for g in cosets[-1])
    classes = group.conjugacy_classes()
    assert sum(c.size for c in classes) == group.order
    for c in classes[:: len(classes) // 4 + 1]:
        conjugates = {g.inverse * c.representative * g for g in every}
        assert len(conjugates) == c.size
        assert sum(other.representative in conjugates for other in classes) == 1


def assert_orthogonal(group):
    table = group.character_table()
    values, shares = table.to_numpy(), np.array([c.size / group.order for c in table.classes])
    assert np.allclose((values * shares) @ values.conj().T, np.eye(len(shares)), atol=1e-8)
    assert sum(d * d for d in table.degrees) == group.order
    return table


@given(seeds)
def test_characters_are_orthogonal_and_count_orbits(seed):
    table = assert_orthogonal(group := nested(seed))
    fixed = [len(group.nodes) - len(c.representative) for c in table.classes]
    assert table.multiplicities(fixed)[0] == len(group.orbits)


def test_characters_of_large_groups():
    assert max(assert_orthogonal(gn.automorphism_group(nx.star_graph(12))).degrees) == 7700
    assert (
        len(assert_orthogonal(gn.automorphism_group(nx.complete_bipartite_graph(7, 8))).degrees)
        == 15 * 22
    )
    assert_orthogonal(gn.automorphism_group(nx.cycle_graph(210)))
    assert_orthogonal(gn.automorphism_group(nx.cycle_graph(360, nx.DiGraph)))
    with pytest.raises(gn.TooLargeError, match="classes"):
        gn.automorphism_group(nx.star_graph(500)).character_table()


def test_values_are_exact():
    table = gn.Group(["(a b c)", "(a b c d e)"]).character_table()
    assert (1 + sympy.sqrt(5)) / 2 in table.values[1]
    assert "1/2+√5/2" in str(table)
    seventh = gn.automorphism_group(nx.cycle_graph(7)).character_table().values[-1]
    assert 2 * sympy.cos(2 * sympy.pi / 7) in seventh


def test_random_elements_are_uniform():
    group, rng = gn.Group(["(a b)", "(a c e)(b d f)", "(x y)"]), np.random.default_rng(0)
    counts = Counter(group.random_element(rng) for _ in range(2000))
    assert set(counts) == set(group.elements())
    assert stats.chisquare(list(counts.values())).pvalue > 0.001


def test_large_groups_are_never_listed():
    tree = gn.automorphism_group(nx.balanced_tree(4, 5))
    assert tree.stabilizer(1364).order * 4**5 == tree.order
    assert tree.random_element() in tree
    assert tree.derived_subgroup().order * 2**5 == tree.order
    assert tree.centre().order == 1
    assert len(tree.cosets(tree.stabilizer(1))) == 4
    cube = gn.automorphism_group(nx.hypercube_graph(8))
    face = [v for v in cube.nodes if not any(v[:3])]
    assert cube.stabilizer(face, setwise=True).order == 2**5 * math.factorial(5) * 6
    assert (cube.stabilizer(face[0]).order, cube.centre().order) == (math.factorial(8), 2)


def test_unknown_nodes_and_the_node_table():
    group = gn.automorphism_group(nx.star_graph(["hub", "left", "right"]))
    assert (group.orbit("hub"), gn.Group("(a b)").orbit("z")) == (("hub",), ("z",))
    with pytest.raises(gn.InputError, match="did you mean 'left'"):
        group.stabilizer("lefft")
    assert group.node_table().to_pandas().to_numpy().tolist() == [
        ["hub", 0, 0],
        ["left", 1, 1],
        ["right", 1, 1],
    ]


def test_from_sympy():
    assert gn.Group(DihedralGroup(5)).name == gn.Group(DihedralGroup(5).generators).name == "D5"
    assert gn.Group(Permutation(0, 2, 3)).generators == [gn.Permutation([[0, 2, 3]])]
    square = gn.Group(["(a b c d)", "(a c)"])
    assert gn.Group.from_sympy(square.to_sympy(), square.nodes) == square


@pytest.mark.parametrize("graph", [name for name, (_, known) in TEXTBOOK.items() if known])
def test_textbook_names(graph):
    make, name = TEXTBOOK[graph]
    assert gn.automorphism_group(make()).name == name


def test_a_power_of_a_power_is_bracketed():
    group = gn.Group(
        {(k, i): (k, i ^ bit) for i in range(8)} for k in range(3) for bit in (1, 2, 4)
    )
    assert group.to_latex() == "(C_{2}^{3})^{3}"
