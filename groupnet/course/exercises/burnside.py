"""The exercises of extra A, on counting with Burnside's lemma."""

import re
from typing import Any

from ..answers import call, require, require_number


def kept_by_a_turn(answer: Any) -> None:
    slips = {
        2.0: "Each cycle chooses its own colour. How many choices does that make in all?",
        16.0: "Count the cycles, and not the beads in one cycle.",
    }
    require_number(answer, 2**2, "Write the turn as cycles. Each must have one colour.", slips)


def necklaces_of_five(answer: Any) -> None:
    slips = {
        3**5: "That counts colourings. Several colourings give one necklace.",
        3**5 / 5: "The identity is only one of five turns. What do the others keep?",
        3**5 + 4 * 3: "That is the sum. The lemma asks for the mean.",
        39.0: "That allows flipping the necklace over. Use only the five turns.",
    }
    hint = "Count the colourings that each of the five turns keeps, and take the mean."
    require_number(answer, (3**5 + 4 * 3) / 5, hint, slips)


def unlike_its_mirror_image(answer: Any) -> None:
    beads = re.sub(r"[\s,]", "", "".join(map(str, answer))).upper()
    require(re.fullmatch("[BW]{6}|[01]{6}", beads), 'Give six letters B or W, such as "BWWWWW".')
    turns = {beads[k:] + beads[:k] for k in range(6)}
    hint = "Read backwards, this is a turn of itself. Look for a necklace with no mirror line."
    require(beads[::-1] not in turns, hint)


def colourings_of_the_square(answer: Any) -> None:
    slips = {
        24.0: "That uses only the rotations. Add the four reflections.",
        (81 + 3 + 9 + 3 + 4 * 9) / 8: "The reflections are of two kinds. Count fixed corners too.",
    }
    hint = "List the eight symmetries, and count the cycles of each, fixed corners included."
    require_number(answer, (81 + 2 * 3 + 3 * 9 + 2 * 27) / 8, hint, slips)


def lesions_of_the_circuit(answer: Any) -> None:
    slips = {
        2.0**6: "That counts every lesion, though many are alike.",
        3 * 4.0: "The hub is in no sector, but it too can be removed or kept.",
    }
    hint = "In each of these sectors, only the number of removed nodes matters. It may be 0."
    require_number(answer, 3 * 4 * 2, hint, slips)


def necklaces_of_seven(answer: Any) -> None:
    for colours in 2, 3, 1, 10:
        value = call(answer, colours)
        hint = f"For k = {colours}, your function gives {value:g}. How many cycles has each turn?"
        require(abs(value - (colours**7 + 6 * colours) / 7) < 1e-6, hint)


EXERCISES = {
    "A.1": kept_by_a_turn,
    "A.2": necklaces_of_five,
    "A.3": unlike_its_mirror_image,
    "A.4": colourings_of_the_square,
    "A.5": lesions_of_the_circuit,
    "A.6": necklaces_of_seven,
}
