"""The exercises of lesson 6, on broken symmetry and ε."""

from typing import Any

import numpy as np

from ...groups import Group, Permutation
from ...ideal import epsilon
from ...network import Network
from ..answers import (
    call,
    read_nodes,
    read_number,
    read_permutation,
    read_two,
    require,
    require_number,
)
from ..networks import CUT_WHEEL, PAPER_GENERATORS, real_circuit

_ROUNDING = 0.005  # so that a share may be given to two digits


def _require_share(answer: Any, right: float, hint: str, slips: dict[float, str]) -> None:
    require(read_number(answer) <= 1, 'ε is a share from 0 to 1. Write 0.75, 3/4 or "75%".')
    require_number(answer, right, hint, slips, _ROUNDING)


def epsilon_of_the_house(answer: Any) -> None:
    slips = {
        4 / 6: "Count each broken link once, and do not count the links that are kept.",
        3 / 6: "The link a–b lands on b–a, which is the same link.",
    }
    hint = "Write down where each of the six links lands. How many land where there is no link?"
    _require_share(answer, 2 / 6, hint, slips)


def epsilon_with_weights(answer: Any) -> None:
    slips = {
        0.0: "Every link lands on a link, but do their weights agree?",
        8 / 10: "Divide by twice the total weight.",
        4 / 20: "Add up the differences of all four links, and not of two.",
    }
    hint = "For each link, find the difference between its weight and that of its image."
    _require_share(answer, 8 / 20, hint, slips)


def product_over_the_limit(answer: Any) -> None:
    p, q = (read_permutation(part, CUT_WHEEL) for part in read_two(answer, "permutations"))
    for factor in p, q:
        share = epsilon(CUT_WHEEL, factor)
        require(share < 0.25, f"{factor} has ε = {share:.1%}, which is over the limit.")
    share = epsilon(CUT_WHEEL, p * q)
    hint = f"Their product has ε = {share:.1%}. Choose two that break different links."
    require(share > 0.25, hint)


def edits_to_the_ideal(answer: Any) -> None:
    slips = {
        2.0: "Give the sum of the changes in weight, not the ideal weight or a count of links.",
        5.0: "Did you use the mean? The ideal weight is the median.",
    }
    hint = "All four sides get one weight. Find it, and add up how far each side is from it."
    require_number(answer, 3 + 1, hint, slips)


def exchange_outside_the_group(answer: Any) -> None:
    neurons = read_nodes(answer, real_circuit())
    require(len(neurons) == 2, 'Exchange exactly two neurons, as in "(DB5 DB6)".')
    exchange = Permutation([neurons])
    require(exchange not in Group(PAPER_GENERATORS), f"{exchange} is in the paper's group.")
    share = epsilon(real_circuit(), exchange)
    require(share < 0.05, f"{exchange} has ε = {share:.1%}. Try neurons with few, light links.")


def epsilon_as_a_function(answer: Any) -> None:
    random = np.random.default_rng(0)
    for image in [0, 1, 2], [1, 0, 2], [1, 2, 3, 0], [3, 4, 0, 2, 1]:
        matrix = random.integers(0, 9, (len(image), len(image))).astype(float)
        right = epsilon(Network.from_numpy(matrix), dict(enumerate(image)))
        value = call(answer, matrix, list(image))
        is_doubled = right > 0 and np.isclose(value, 2 * right)
        require(not is_doubled, "Your values are twice as large as ε. Look at the denominator.")
        hint = f"With image = {image}, your function gives {value:.3f} where ε is {right:.3f}. "
        require(np.isclose(value, right), hint + "Both the rows and the columns must be permuted.")


EXERCISES = {
    "6.1": epsilon_of_the_house,
    "6.2": epsilon_with_weights,
    "6.3": product_over_the_limit,
    "6.4": edits_to_the_ideal,
    "6.5": exchange_outside_the_group,
    "6.6": epsilon_as_a_function,
}
