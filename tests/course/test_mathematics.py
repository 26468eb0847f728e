"""The checks accept just what brute force finds, without groupnet's group theory."""

from itertools import combinations, permutations, product
from math import factorial

import networkx as nx
import numpy as np
import pytest

import groupnet as gn
from groupnet.course import networks
from groupnet.course.answers import WrongAnswer
from groupnet.course.exercises import EXERCISES


def passes(exercise, answer):
    try:
        EXERCISES[exercise](answer)
    except WrongAnswer:
        return False
    return True


def accepted(exercise, answers):
    return [answer for answer in answers if passes(exercise, answer)]


def all_maps(nodes):
    return [dict(zip(nodes, images, strict=True)) for images in permutations(nodes)]


def symmetries(graph):
    return list(nx.vf2pp_all_isomorphisms(graph, graph))


def count_orbits_of_colourings(maps, colours):
    nodes = list(maps[0])
    orbits = set()
    for colouring in product(range(colours), repeat=len(nodes)):
        colour = dict(zip(nodes, colouring, strict=True))
        orbits.add(min(tuple(colour[g[node]] for node in nodes) for g in maps))
    return len(orbits)


def turns(n):
    return [{node: (node + k) % n for node in range(n)} for k in range(n)]


def epsilon(graph, g):
    def weight(u, v):
        return graph[u][v].get("weight", 1) if graph.has_edge(u, v) else 0

    pairs = list(product(graph, repeat=2))
    changed = sum(abs(weight(u, v) - weight(g.get(u, u), g.get(v, v))) for u, v in pairs)
    return changed / (2 * sum(weight(u, v) for u, v in pairs))


def count_eigenvalues(matrix):
    return len(set(np.linalg.eigvalsh(matrix).round(6)))


def count_vibrations_of_methane():
    """Join all five atoms by springs, and count the frequencies other than 0."""
    atoms = np.array([[0, 0, 0], [1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]])
    stiffness = np.zeros((15, 15))
    for i, j in combinations(range(5), 2):
        stretch = np.zeros((5, 3))
        stretch[i] = atoms[i] - atoms[j]
        stretch[j] = atoms[j] - atoms[i]
        stiffness += np.outer(stretch, stretch) * (np.pi if i == 0 else 1)
    return count_eigenvalues(stiffness) - 1


def count_fixing_two_neurons():
    graph = networks.ideal_circuit().to_networkx()
    nx.set_node_attributes(
        graph, {node: node if node in ("AVBL", "DB5") else "" for node in graph}, "pin"
    )
    same_pin = nx.isomorphism.categorical_node_match("pin", "")
    same_weight = nx.isomorphism.numerical_edge_match("weight", 1)
    matcher = nx.isomorphism.GraphMatcher(graph, graph, same_pin, same_weight)
    return sum(1 for _ in matcher.isomorphisms_iter())


def count_keeping_a_pentagon():
    """The football has the icosahedron's symmetries, with a pentagon at each corner."""
    return sum(g[0] == 0 for g in symmetries(nx.icosahedral_graph()))


SMALL_CIRCUIT = nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (2, 5)])
NUMBERS = {
    "2.3": lambda: len(symmetries(nx.circular_ladder_graph(3))),
    "2.4": count_keeping_a_pentagon,
    "4.1": lambda: factorial(2) * factorial(3) * factorial(4),
    "4.4": count_fixing_two_neurons,
    "6.4": lambda: min(sum(abs(w - x / 2) for w in (5, 1, 2, 2)) for x in range(12)),
    "A.1": lambda: sum(beads == beads[2:] + beads[:2] for beads in product("BW", repeat=8)),
    "A.2": lambda: count_orbits_of_colourings(turns(5), 3),
    "A.4": lambda: count_orbits_of_colourings(symmetries(nx.cycle_graph(4)), 3),
    "A.5": lambda: count_orbits_of_colourings(symmetries(SMALL_CIRCUIT), 2),
    "B.4": lambda: count_eigenvalues(nx.laplacian_matrix(nx.octahedral_graph()).toarray()),
    "B.5": count_vibrations_of_methane,
}


@pytest.mark.parametrize("exercise", NUMBERS)
def test_just_one_count_is_accepted(exercise):
    assert accepted(exercise, range(400)) == [NUMBERS[exercise]()]


def test_the_values_of_epsilon():
    assert passes("6.1", epsilon(networks.HOUSE.to_networkx(), {"a": "b", "b": "a"}))
    square = nx.Graph()
    square.add_weighted_edges_from([(0, 1, 5), (1, 2, 1), (2, 3, 2), (3, 0, 2)])
    assert passes("6.2", epsilon(square, turns(4)[2]))


def test_the_symmetries_of_the_bow_tie_that_send_a_to_e():
    found = [g for g in symmetries(networks.BOW_TIE.to_networkx()) if g["a"] == "e"]
    assert accepted("1.2", all_maps("abcde")) == [g for g in all_maps("abcde") if g in found]


def test_the_reflections_that_generate_are_one_of_each_kind():
    pairs = accepted("1.5", combinations(symmetries(networks.SQUARE.to_networkx()), 2))
    moved = [sorted(sum(g[node] != node for node in g) for g in pair) for pair in pairs]
    assert moved == [[2, 4]] * 4


def test_eight_networks_of_six_nodes_have_no_symmetry():
    graphs = [graph for graph in nx.graph_atlas_g()[:209] if len(graph) == 6]
    assert len(graphs) == 156
    assert len(accepted("1.6", graphs)) == 8  # OEIS A003400


def test_two_orbits_are_left_when_parallel_links_of_the_cube_are_cut():
    directions = [{"ab", "cd", "ef", "gh"}, {"bc", "ad", "fg", "eh"}, {"ae", "bf", "cg", "dh"}]
    for cut in combinations(sorted(set().union(*directions)), 2):
        are_parallel = any(set(cut) <= direction for direction in directions)
        assert passes("2.5", networks.CUBE.edited(remove=map(tuple, cut))) == are_parallel


def test_the_hexagon():
    group = symmetries(networks.HEXAGON.to_networkx())
    assert accepted("3.4", group) == [g for g in group if g["a"] not in "ad"]
    half_turn = dict(zip("abcdef", "defabc", strict=True))
    assert accepted("3.5", [["()", g] for g in group]) == [["()", half_turn]]
    assert len(accepted("5.1", group)) == 4  # two for each side that touches a-b
    assert accepted("5.2", combinations("abcdef", 3)) == [tuple("ace"), tuple("bdf")]


def test_the_circulant_orders_of_a_ring_of_seven_take_equal_steps():
    walk = "acfbegd"
    expected = {"".join(walk[k * step % 7] for k in range(7)) for step in range(1, 7)}
    orders = ["a" + "".join(rest) for rest in permutations("bcdefg")]
    assert set(accepted("5.4", orders)) == expected


def test_the_mirror_has_seven_other_block_systems():
    sector = list(gn.Permutation(networks.MOTOR_MIRROR))
    assert len(accepted("5.6", combinations(sector, 4))) == 2**4 - 2


def test_the_checks_use_the_paper_s_group():
    paper = gn.analyze(networks.real_circuit(), generators="paper", samples=0)
    assert paper.group == gn.Group(networks.PAPER_GENERATORS)


def test_necklaces():
    strings = ["".join(beads) for beads in product("BW", repeat=6)]
    assert len(accepted("A.3", strings)) == 2 * 6
    assert passes("A.6", lambda k: count_orbits_of_colourings(turns(7), k) if k < 4 else 1_428_580)
