"""Named groups, and every operation on the result of every other."""

import contextlib
import itertools
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from makers import fewer, group_on, permutations, seeds, symmetric

import groupnet as gn

ORDERS = {
    "1": 1,
    "C7": 7,
    "D6": 12,
    "A4": 12,
    "Q8": 8,
    "Q16": 16,
    "S7": 5040,
    "A9": math.factorial(9) // 2,
    "C2 x S3": 12,
    "C2^3": 8,
    "C2 wr C3": 24,
    "S3 wr S4": 6**4 * 24,
    "C7 : C3": 21,
    "PSL(2,7)": 168,
    "PSL(2,8)": 504,
    "PSL(3,3)": 5616,
    "PGL(2,7)": 336,
    "PΓL(2,8)": 1512,
    "M11": 7920,
    "M12": 95_040,
    "M22": 443_520,
    "M23": 10_200_960,
    "M24": 244_823_040,
}


@pytest.mark.parametrize("name", ORDERS)
def test_a_named_group_has_its_order_and_prints_its_name(name):
    group = gn.Group.named(name)
    assert group.order == group.to_sympy().order() == ORDERS[name]
    assert group.name == name


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("E8", "cannot build"),
        ("C2 x", "cannot build"),
        ("PSL(2,6)", "cannot build"),
        ("C2 . S4", "does not determine"),
        ("C8 : C2", "does not determine"),
        ("S100000", "3,000 nodes"),
        ("(" * 5000, "cannot build"),
    ],
    ids=lambda text: text[:12],
)
def test_a_name_that_gives_no_one_group_is_refused(name, cause):
    with pytest.raises(gn.InputError, match=cause):
        gn.Group.named(name)


def test_cycles_may_be_typed_as_in_a_textbook():
    with pytest.warns(gn.Notice):
        assert gn.Group(["(12)(34)", "(13)(24)"]) == gn.Group.named("V4")
    turn = gn.Permutation("(1 2 3)")
    assert (str(turn(1)), turn.sign, gn.Permutation("(a b)(c d e)").sign) == ("2", 1, -1)


@pytest.mark.parametrize("size", [6, 14, 26, 202])
def test_the_derived_subgroup_of_an_even_ring_turns_by_two(size):
    assert gn.automorphism_group(nx.cycle_graph(size)).derived_subgroup().name == f"C{size // 2}"


def test_a_group_with_hundreds_of_normal_subgroups_is_named_in_its_regular_action():
    table = gn.Group.named("C2^3 x D4").cayley_table()
    regular = gn.Group([dict(zip(table.elements, row, strict=True)) for row in table])
    assert gn.Group.named(regular.name).isomorphism(regular)


def test_an_affine_group_has_the_factors_of_its_translations_and_of_its_stabilizer():
    """Two matrices over GF(2) that generate A7, and a translation."""
    vectors, rng = np.array(list(itertools.product([0, 1], repeat=4))), np.random.default_rng(0)
    maps = (vectors @ rng.integers(2, size=(4, 4)) % 2 @ [8, 4, 2, 1] for _ in itertools.count())
    pairs = itertools.pairwise(x for x in maps if len(set(x)) == 16)
    linear = next(pair for pair in pairs if group_on(range(16), pair).order == 2520)
    group = group_on(range(16), [*linear, np.arange(16) ^ 1])
    assert group.composition_factors() == ["C2", "C2", "C2", "C2", "A7"]


def test_large_sectors_are_worked_out_from_their_shape():
    group = gn.automorphism_group(nx.balanced_tree(40, 2))
    assert group.derived_subgroup().order == group.order // 4
    assert group.derived_subgroup().name == "(S40 wr S40)'"
    assert group.sylow_subgroup(2).order == 2 ** (38 * 41)
    assert group.count_colourings(2, nodes=range(1641)) == 2 * math.comb(2 * 41 + 39, 40)


def test_a_small_group_on_many_nodes_has_the_subgroups_of_its_closed_form():
    ring = gn.Group.named("D360")
    assert [ring.sylow_subgroup(p).name for p in (2, 3, 5, 7)] == ["D8", "C9", "C5", "1"]
    turn, flip = ring.generators
    assert [ring.centralizer(g).name for g in (turn, flip, ring)] == ["C360", "C2 x C2", "C2"]


@given(seeds)
def test_burnside_counts_the_orbits_of_colourings(seed):
    group = group_on(range(7), permutations(np.random.default_rng(seed), 7, 2))
    moves = nx.empty_graph(itertools.product("rg", repeat=7))
    moves.add_edges_from(
        (x, tuple(x[g(i)] for i in range(7))) for x in list(moves) for g in group.generators
    )
    assert group.count_colourings(2, nodes=range(7)) == nx.number_connected_components(moves)


def test_results_do_not_follow_sympys_random_state():
    from sympy.core.random import rng

    def found(seed):
        rng.seed(seed)
        group = gn.Group.named("PGL(2,7)")
        parts = group.sylow_subgroup(2), group.normal_closure(group.random_element(1))
        return [x.generators for x in parts]

    assert found(1) == found(2) == found(3)


def last(items, otherwise):
    return items[-1] if items else otherwise


def on_itself(group, g):
    return group.homomorphism([g.inverse * h * g for h in group.generators]).image


SUBGROUPS = [
    lambda x, g: x.centre(),
    lambda x, g: x.derived_subgroup(),
    lambda x, g: x.stabilizer(x.nodes[:1]),
    lambda x, g: x.stabilizer(x.nodes[::2], setwise=True),
    lambda x, g: x.sylow_subgroup(2),
    lambda x, g: x.sylow_subgroup(3),
    lambda x, g: x.centralizer(g),
    lambda x, g: x.normalizer(g),
    lambda x, g: x.normal_closure(g),
    lambda x, g: last(x.sectors, x),
    lambda x, g: last(x.normal_subgroups()[:-1], x),
    lambda x, g: last(x.subgroups()[:-1], x),
    lambda x, g: last(x.semidirect_splittings(), [x])[-1],
    lambda x, g: x.homomorphism(["(a b)" if h.sign < 0 else "()" for h in x.generators]).kernel,
    on_itself,
]
OTHER_GROUPS = [
    lambda x, g: x.quotient(x.normal_closure(g)),
    lambda x, g: x.on_blocks(last(x.block_systems(), x.orbits)),
    lambda x, g: gn.Group.from_sympy(x.to_sympy()),
    lambda x, g: gn.automorphism_group(x.frucht_network()),
]


def assert_consistent(group, g):
    """Each answer is checked against another that is found in a different way."""
    assert group.order == gn.Group(group.generators).order == group.to_sympy().order()
    assert group.name in repr(group) and group.name.split()[0][:1] in str(group)
    assert group._repr_html_() and group.to_latex() and group.to_gap()
    assert sum(map(len, group.orbits)) == len(group.nodes)
    assert group.is_abelian == (group.centre() == group) == (group.derived_subgroup().order == 1)
    assert group.is_simple() == (len(group.normal_subgroups()) == 2)
    assert sum(d * d for d in group.character_table().degrees) == group.order
    assert len(group.cosets(g)) * g.order == group.order == len(group.cayley_table())
    assert group.isomorphism(gn.Group(group.generators[::-1]))(g).order == g.order
    cycles = [len(h.cycles) + len(group.nodes) - len(h) for h in group.elements()]
    assert group.count_colourings(3, nodes=group.nodes) * group.order == sum(3**k for k in cycles)


@pytest.mark.slow
@fewer(20)
@given(seeds)
def test_every_operation_takes_the_result_of_every_other(seed):
    rng = np.random.default_rng(seed)
    group = gn.Group()
    while not 4 < group.order <= 48:
        group = (
            gn.automorphism_group(symmetric(int(rng.integers(10**9))))
            if seed % 2
            else group_on(range(8), permutations(rng, 8, 2))
        )
    for first in SUBGROUPS + OTHER_GROUPS:
        middle = first(group, group.random_element(rng))
        assert_consistent(middle, g := middle.random_element(rng))
        for second in SUBGROUPS + OTHER_GROUPS:
            result = second(middle, g)
            assert middle.order % result.order == 0 and result.name
            assert second in OTHER_GROUPS or result <= middle


@pytest.mark.parametrize("name", ["S12", "C2 wr S9", "M24", "D500", "C2^40"])
def test_a_large_group_gives_an_answer_or_names_the_limit(name):
    group = gn.Group.named(name)
    for operation in SUBGROUPS[:10] + SUBGROUPS[11:12]:
        with contextlib.suppress(gn.TooLargeError):
            assert group.order % operation(group, group.random_element()).order == 0


def test_a_subgroup_given_as_text_has_the_group_s_own_nodes():
    cosets = gn.Group.named("S3").cosets("(1 2)")
    assert {node for coset in cosets for element in coset for node in element} == {1, 2, 3}


def test_a_product_that_is_direct_in_disguise_counts_only_if_there_is_no_other():
    assert gn.Group.named("A5 : C2").name == "S5"
    assert gn.Group.named("S3 : C2").name == gn.Group.named("S3 x C2").name


@pytest.mark.parametrize("left", [False, True])
def test_an_element_of_a_coset_prints_as_it_does_in_the_group(left):
    square = gn.Group(["(a b c d)", "(b d)"])
    cosets = square.cosets(gn.Group(["(d b)"]), left=left)
    assert sorted(str(g) for coset in cosets for g in coset) == sorted(map(str, square))
