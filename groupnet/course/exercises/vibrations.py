"""The exercises of extra B, on vibrations and characters."""

from typing import Any

import numpy as np

from ...filters import Circulant
from ..answers import read_numbers, read_pattern, require, require_number

_ROUNDING = 0.01  # so that a mode may be copied from printed output


def _is_multiple(pattern: np.ndarray, other: np.ndarray) -> bool:
    nearest = other * (pattern @ other) / (other @ other)
    return np.allclose(pattern, nearest, atol=_ROUNDING)


def mode_of_the_triangle(answer: Any) -> None:
    pattern = read_pattern(answer, 3)
    hint = "All three masses move together, so no spring is stretched. That has the eigenvalue 0."
    require(not _is_multiple(pattern, np.ones(3)), hint)
    laplacian = Circulant([2, -1, -1]).matrix
    hint = "L times your pattern is no multiple of it. Let one mass rise while another falls."
    require(_is_multiple(laplacian @ pattern, pattern), hint)


def second_mode_of_the_hexagon(answer: Any) -> None:
    pattern = read_pattern(answer, 6)
    given = np.array([2, 1, -1, -2, -1, 1])
    require(not _is_multiple(pattern, given), "That is a multiple of the given mode.")
    laplacian = Circulant([2, -1, 0, 0, 0, -1]).matrix
    hint = "That is no mode with the eigenvalue 1. Move the given numbers by a symmetry."
    require(np.allclose(laplacian @ pattern, pattern, atol=_ROUNDING), hint)


def character_of_the_hexagon(answer: Any) -> None:
    values = read_numbers(answer)
    require(len(values) == 4, "Give four numbers, one for each symmetry.")
    symmetries = "()", "(a b c d e f)", "(b f)(c e)", "(a b)(c f)(d e)"
    for symmetry, value, fixed in zip(symmetries, values, [6, 0, 2, 0], strict=True):
        require(value == fixed, f"Look again at {symmetry}. How many nodes stay in place?")


def frequencies_of_the_octahedron(answer: Any) -> None:
    slips = {
        6.0: "That is the number of modes. Those of one irreducible part share a frequency.",
        2.0: "Count the frequency 0 too.",
        10.0: "Not every row of the character table occurs. Find the multiplicities.",
    }
    require_number(answer, 3, "Split the character into irreducible ones, and count them.", slips)


def frequencies_of_methane(answer: Any) -> None:
    slips = {
        9.0: "That is the number of vibrations. Those of one irreducible part share a frequency.",
        3.0: "An irreducible part that occurs twice gives two frequencies.",
        6.0: "Take away the motions that shift or turn the whole molecule.",
    }
    require_number(answer, 4, "Follow the steps for ammonia, and add up the multiplicities.", slips)


EXERCISES = {
    "B.1": mode_of_the_triangle,
    "B.2": second_mode_of_the_hexagon,
    "B.3": character_of_the_hexagon,
    "B.4": frequencies_of_the_octahedron,
    "B.5": frequencies_of_methane,
}
