"""A module for each lesson, with a function for each exercise.

The function takes the student's answer. It returns if the answer is right, and otherwise raises
`WrongAnswer` with a hint. Where several answers are right, it tests the property that defines them.
"""

from collections.abc import Callable
from typing import Any

from . import blocks, broken, burnside, cosets, orbits, permutations, sectors, vibrations

EXERCISES: dict[str, Callable[[Any], None]] = {
    **permutations.EXERCISES,
    **orbits.EXERCISES,
    **cosets.EXERCISES,
    **sectors.EXERCISES,
    **blocks.EXERCISES,
    **broken.EXERCISES,
    **burnside.EXERCISES,
    **vibrations.EXERCISES,
}
