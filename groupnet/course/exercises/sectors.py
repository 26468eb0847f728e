"""The exercises of lesson 4, on direct products and sectors."""

from typing import Any

from ...exact import automorphism_group
from ..answers import (
    listed,
    read_group,
    read_network,
    read_node_sets,
    read_permutation,
    require,
    require_number,
    require_symmetry,
)
from ..networks import CRAB, SQUARE, ideal_circuit


def order_of_a_product(answer: Any) -> None:
    slips = {
        2 + 6 + 24.0: "The choices are independent, so their numbers multiply.",
        2 * 3 * 4.0: "S3 has more than 3 elements. In how many orders can three nodes stand?",
    }
    require_number(answer, 2 * 6 * 24, "Find the order of each of the three factors first.", slips)


def sectors_of_the_crab(answer: Any) -> None:
    parts = read_node_sets(answer, CRAB)
    group = automorphism_group(CRAB)
    sectors = {frozenset(sector.nodes) for sector in group.sectors}
    for part in sorted(parts, key=listed):
        fixed = part - set(group.nodes)
        require(not fixed, f"No symmetry moves {listed(fixed)}. Fixed nodes are in no sector.")
        for node in sorted(part, key=str):
            hint = f"A symmetry sends {node} out of its set. A sector is made of whole orbits."
            require(set(group.orbit(node)) <= part, hint)
        hint = f"Try every way to rearrange {listed(part)}. Must others move too, for some of them?"
        require(all(sector <= part for sector in sectors if sector & part), hint)
        require(part in sectors, f"The set {listed(part)} splits into parts that can move alone.")
    require(parts == sectors, "Some nodes that can move are in none of your sectors.")


def network_with_three_sectors(answer: Any) -> None:
    sectors = automorphism_group(read_network(answer)).sectors
    orders = sorted(sector.order for sector in sectors)
    require(orders, "This network has no symmetry but the identity, so it has no sectors.")
    hint = f"The orders of your sectors are {orders}. Parts that can trade places join one sector."
    require(orders == [2, 6, 6], hint)


def symmetry_of_the_ideal_circuit(answer: Any) -> None:
    symmetry = read_permutation(answer, ideal_circuit())
    for node, image in ("VB1", "VB6"), ("DB5", "VB11"):
        require(symmetry(node) == image, f"Your permutation does not send {node} to {image}.")
    require_symmetry(symmetry, ideal_circuit())


def stabilizer_in_the_ideal_circuit(answer: Any) -> None:
    slips = {
        3840 / 2: "That holds AVBL still. Now hold DB5 still too.",
        3840 / 5: "That holds DB5 still. Now hold AVBL still too.",
        3840 / 2 / 120: "While DB5 is held still, the other neurons of its sector can move.",
    }
    hint = "Go through the six sectors. How many elements of each are still allowed?"
    require_number(answer, 3840 / 2 / 5, hint, slips)


def product_with_one_sector(answer: Any) -> None:
    group = read_group(answer, SQUARE)
    require(group.order == 4, f"This group has order {group.order}, and not 4.")
    hint = "One element generates this group, so it is C4. In C2 × C2, each element undoes itself."
    require(all(element.order <= 2 for element in group), hint)
    hint = "This group has two sectors. No pair of nodes should be able to move alone."
    require(len(group.sectors) == 1, hint)


EXERCISES = {
    "4.1": order_of_a_product,
    "4.2": sectors_of_the_crab,
    "4.3": symmetry_of_the_ideal_circuit,
    "4.4": stabilizer_in_the_ideal_circuit,
    "4.5": network_with_three_sectors,
    "4.6": product_with_one_sector,
}
