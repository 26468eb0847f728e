"""The exercises of lesson 1, on permutations."""

import re
from typing import Any

from ...exact import automorphism_group
from ...groups import Group, Permutation
from ..answers import read_network, read_permutation, read_two, require, require_symmetry, written
from ..networks import BOW_TIE, SQUARE

_TURN = Permutation("(a b c d)")
_STEPS = {"turn": _TURN, "flip": Permutation("(b d)")}


def top_to_bottom(answer: Any) -> None:
    mirror = read_permutation(answer, SQUARE)
    require(mirror != Permutation("(a b)(c d)"), "That exchanges left and right.")
    require(len(mirror) == 4, "All four corners move, so all four must appear in your cycles.")
    hint = "Each corner trades places with the one straight above or below it."
    require(mirror == Permutation("(a d)(b c)"), hint)


def across_the_bow_tie(answer: Any) -> None:
    symmetry = read_permutation(answer, BOW_TIE)
    require(symmetry("a") == "e", f"Your permutation sends a to {symmetry('a')}, and not to e.")
    require_symmetry(symmetry, BOW_TIE)


def product_by_hand(answer: Any) -> None:
    product = read_permutation(answer, SQUARE)
    p = Permutation("(a b c)")
    q = Permutation("(b c d)")
    require(product != q * p, "That is q * p. In p * q, the permutation p is applied first.")
    for node in SQUARE.nodes:
        hint = f"Follow {node} again. Where does p send it, and where does q send the result?"
        require(product(node) == q(p(node)), hint)


def path_in_the_cayley_graph(answer: Any) -> None:
    steps = re.findall(r"\w+", answer) if isinstance(answer, str) else answer
    hint = 'Give a list of steps, each of them "turn" or "flip".'
    require(isinstance(steps, list | tuple), hint)
    product = Permutation("()")
    for step in steps:
        if isinstance(step, str):
            step = _STEPS.get(step.lower())
        require(step in _STEPS.values(), hint)
        product = product * step
    hint = f"Your path ends at {written(product)}. Start at (), and follow each arrow forwards."
    require(product == Permutation("(a c)"), hint)


def two_reflections(answer: Any) -> None:
    pair = [read_permutation(part, SQUARE) for part in read_two(answer, "permutations")]
    for reflection in pair:
        require_symmetry(reflection, SQUARE)
        require(reflection not in Group(_TURN), f"{reflection} is a rotation, not a reflection.")
    order = Group(pair).order
    hint = f"These generate only {order} symmetries. Try two mirror lines at another angle."
    require(order == 8, hint)


def no_symmetry(answer: Any) -> None:
    network = read_network(answer)
    require(len(network.nodes) == 6, f"Use six nodes. Your network has {len(network.nodes)}.")
    for symmetry in automorphism_group(network).generators:
        require(not symmetry, f"{symmetry} is still a symmetry. Which link would spoil it?")


EXERCISES = {
    "1.1": top_to_bottom,
    "1.2": across_the_bow_tie,
    "1.3": product_by_hand,
    "1.4": path_in_the_cayley_graph,
    "1.5": two_reflections,
    "1.6": no_symmetry,
}
