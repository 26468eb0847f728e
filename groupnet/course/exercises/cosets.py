"""The exercises of lesson 3, on subgroups, cosets and normal subgroups."""

from typing import Any

from ...exact import automorphism_group
from ...groups import Group, Permutation
from ...network import Network
from ..answers import (
    read_group,
    read_numbers,
    read_permutation,
    read_permutations,
    read_two,
    require,
    require_symmetry,
    written,
)
from ..networks import HEXAGON, SQUARE

_TURN = Permutation("(a b c d e f)")
_MIRROR = Permutation("(b f)(c e)")


def _read_subgroup(answer: Any, network: Network) -> Group:
    group = read_group(answer, network)
    for generator in group.generators:
        require_symmetry(generator, network)
    return group


def _read_generated_subgroup(answer: Any, network: Network) -> Group:
    """Read a `Group`, or some permutations that generate one."""
    if isinstance(answer, Permutation):
        answer = [answer]
    generators = sorted(read_permutations(answer, network), key=str)
    for generator in generators:
        require_symmetry(generator, network)
    return Group(generators)


def smallest_subgroup(answer: Any) -> None:
    group = _read_subgroup(answer, HEXAGON)
    require(_TURN**2 in group, f"The subgroup must hold {_TURN**2}.")
    require(group == Group(_TURN**2), "That is a subgroup, but a smaller one will do.")


def coset_of_a_mirror(answer: Any) -> None:
    coset = read_permutations(answer, HEXAGON)
    require(len(coset) == 2, "A coset has as many elements as the subgroup.")
    require(_TURN in coset, "One element of H is the identity. What is its product with g?")
    require(_TURN * _MIRROR not in coset, "That is the left coset g * H. Apply h first, then g.")
    require(_MIRROR * _TURN in coset, f"Follow each node through {_MIRROR}, and then through g.")


def orders_that_lagrange_allows(answer: Any) -> None:
    orders = set(read_numbers(answer))
    divisors = {order for order in range(1, 21) if 20 % order == 0}
    for order in sorted(orders):
        require(order in divisors, f"Cosets of size {order:g} cannot fill a group of order 20.")
    require({1, 20} <= orders, "Remember the smallest subgroup of all, and the largest.")
    require(orders == divisors, "Those are all allowed, and so is at least one more.")


def conjugate_outside(answer: Any) -> None:
    g = read_permutation(answer, HEXAGON)
    require_symmetry(g, HEXAGON)
    conjugate = g.inverse * _MIRROR * g
    hint = f"This g gives {written(conjugate)}, which is in H. "
    require(conjugate not in Group(_MIRROR), hint + "Choose one that moves the mirror's line.")


def normal_of_order_two(answer: Any) -> None:
    group = _read_subgroup(answer, HEXAGON)
    require(group.order == 2, f"This subgroup has order {group.order}, and not 2.")
    hint = "A turn of the hexagon carries this subgroup to another one, so it is not normal."
    require(group.is_normal_in(automorphism_group(HEXAGON)), hint)


def normal_in_normal(answer: Any) -> None:
    parts = read_two(answer, "subgroups")
    small, middle = (_read_generated_subgroup(part, SQUARE) for part in parts)
    whole = automorphism_group(SQUARE)
    require(small <= middle, "K must lie inside H. Give K first.")
    require(middle.is_normal_in(whole), "Your H is not normal in the square's group.")
    require(not small.is_normal_in(whole), "Your K is normal in the square's group.")
    require(small.is_normal_in(middle), "Your K is not normal in your H.")


EXERCISES = {
    "3.1": smallest_subgroup,
    "3.2": coset_of_a_mirror,
    "3.3": orders_that_lagrange_allows,
    "3.4": conjugate_outside,
    "3.5": normal_of_order_two,
    "3.6": normal_in_normal,
}
