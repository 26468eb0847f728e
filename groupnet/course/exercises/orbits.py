"""The exercises of lesson 2, on orbits and stabilizers."""

from typing import Any

from ...exact import automorphism_group
from ...groups import Permutation
from ...network import Network
from ..answers import (
    listed,
    read_network,
    read_node_sets,
    read_permutations,
    require,
    require_number,
    require_symmetry,
)
from ..networks import BOW_TIE, CUBE, HOUSE


def _count_orbits(network: Network) -> int:
    group = automorphism_group(network)
    return len({frozenset(group.orbit(node)) for node in network.nodes})


def orbits_of_the_house(answer: Any) -> None:
    parts = read_node_sets(answer, HOUSE)
    missing = set(HOUSE.nodes).difference(*parts)
    hint = f"You left out {listed(missing)}. Every node has an orbit, even one that never moves."
    require(not missing, hint)
    group = automorphism_group(HOUSE)
    for part in sorted(parts, key=listed):
        node = min(part, key=str)
        orbit = set(group.orbit(node))
        hint = f"Symmetries cannot send {node} to all of {listed(part)}. Compare their neighbours."
        require(part <= orbit, hint)
        require(part == orbit, f"A symmetry sends {node} to a node that you put in another orbit.")


def stabilizer_in_the_bow_tie(answer: Any) -> None:
    if isinstance(answer, list | tuple | set):
        hint = 'A stabilizer holds symmetries, and not nodes. Write each as cycles, like "(a b)".'
        require("a" not in answer, hint)
    elements = read_permutations(answer, BOW_TIE)
    for element in sorted(elements, key=str):
        require(element("a") == "a", f"{element} moves a, so it is not in the stabilizer of a.")
        require_symmetry(element, BOW_TIE)
    require(Permutation("()") in elements, "Which symmetry leaves every node in place?")
    stabilizer = automorphism_group(BOW_TIE).stabilizer("a")
    require(len(elements) == stabilizer.order, "There is more. Hold a still. What can move?")


def symmetries_of_the_prism(answer: Any) -> None:
    slips = {
        6.0: "Can a be sent to the other triangle? Can anything move while a is held still?",
        8.0: "Multiply the sizes of the orbit and the stabilizer. Do not add them.",
        36.0: "Hold a still. Only two of its three neighbours lie on a triangle with it.",
    }
    hint = "Count the places that a can go to. Then count the symmetries that hold a still."
    require_number(answer, 6 * 2, hint, slips)


def pentagon_of_the_football(answer: Any) -> None:
    slips = {5.0: "Those are the rotations. The 120 symmetries include reflections too."}
    hint = "In the theorem, you know the order of the group and the size of the orbit."
    require_number(answer, 120 / 12, hint, slips)


def cube_with_two_orbits(answer: Any) -> None:
    network = read_network(answer)
    links = {frozenset(link[:2]) for link in network.links}
    all_links = {frozenset(link[:2]) for link in CUBE.links}
    is_part_of_cube = links <= all_links and set(network.nodes) == set(CUBE.nodes)
    require(is_part_of_cube, "Start from the cube, and add no links.")
    removed = len(all_links - links)
    require(removed == 2, f"Remove exactly two links. You have removed {removed}.")
    count = _count_orbits(network)
    hint = f"This has {count} orbits, counting nodes that never move. "
    require(count == 2, hint + "All the nodes that lose a link must be alike.")


def equal_degrees_in_two_orbits(answer: Any) -> None:
    network = read_network(answer)
    degrees = {degree for _, degree in network.to_networkx().degree}
    require(len(degrees) == 1, f"Your nodes have different degrees: {listed(degrees)}.")
    hint = "All of your nodes lie in one orbit. The network need not be in one piece."
    require(_count_orbits(network) > 1, hint)


EXERCISES = {
    "2.1": orbits_of_the_house,
    "2.2": stabilizer_in_the_bow_tie,
    "2.3": symmetries_of_the_prism,
    "2.4": pentagon_of_the_football,
    "2.5": cube_with_two_orbits,
    "2.6": equal_degrees_in_two_orbits,
}
