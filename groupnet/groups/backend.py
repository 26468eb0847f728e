"""Every call to SymPy's groups, so that each of its traps is avoided in one place.

SymPy groups are built from generator matrices when needed. They are never pickled, compared or
asked whether they are normal, symmetric, dihedral or primitive: those answers are unreliable
or slow, and groupnet derives them from order and membership.
"""

import functools
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from .._base.arrays import IntArray
from .._base.errors import TooLargeError
from . import action

SympyGroup: TypeAlias = Any  # a PermutationGroup; SymPy ships no types
SympyNumber: TypeAlias = Any

MAX_DEGREE = 3000  # a stabiliser chain stores a permutation for every point
SLOW_DEGREE = 300  # past it a chain takes seconds, which a mere name is not worth


def sympy_group(generators: IntArray) -> SympyGroup:
    """Return a new SymPy group of the right degree, also where there are no generators."""
    from sympy.combinatorics import Permutation, PermutationGroup

    rows = generators.tolist() or [list(range(generators.shape[1]))]
    return PermutationGroup([Permutation(row) for row in rows])


def _chain(generators: IntArray) -> SympyGroup:
    degree = generators.shape[1]
    if degree > MAX_DEGREE:
        raise TooLargeError(
            f"this needs a stabiliser chain on {degree:,} nodes; the limit is {MAX_DEGREE:,}"
        )
    return _remembered(generators.astype(np.int64).tobytes(), generators.shape)


@functools.lru_cache(maxsize=32)
def _remembered(data: bytes, shape: tuple[int, ...]) -> SympyGroup:
    group = sympy_group(np.frombuffer(data, np.int64).reshape(shape))
    group.schreier_sims()  # finished before another thread can see it
    return group


def _matrix(group: SympyGroup, degree: int) -> IntArray:
    rows = [g.array_form + list(range(g.size, degree)) for g in group.generators]
    return action.pruned(np.array(rows, np.int64))


def order(generators: IntArray) -> int:
    generators = action.pruned(generators)
    if len(generators) < 2:
        return action.element_order(generators[0]) if len(generators) else 1
    return int(_chain(generators).order())


def contains(generators: IntArray, candidates: IntArray) -> bool:
    """Say whether the group holds every candidate."""
    from sympy.combinatorics import Permutation

    known = {row.tobytes() for row in generators}
    return all(
        row.tobytes() in known or _chain(generators).contains(Permutation(row.tolist()))
        for row in action.pruned(candidates)
    )


def centre(generators: IntArray) -> IntArray:
    return _matrix(_chain(generators).center(), generators.shape[1])


def smallest_block(group: SympyGroup, point: int, other: int) -> IntArray:
    """Return the finest block system of a transitive SymPy group that joins two points."""
    return action.by_first_point(np.array(group.minimal_block([point, other])))


def prime_factors(number: int) -> list[int]:
    """Return the prime factors in order, each as often as it divides."""
    from sympy import factorint

    return [int(p) for p in factorint(number, multiple=True)]


def is_prime(number: int) -> bool:
    return number in (2, 3, 5, 7) or (number > 10 and len(prime_factors(number)) == 1)


def surd(whole: int, sign: int = 0, square: int = 0, over: int = 1) -> SympyNumber:
    """Return ``(whole + sign * sqrt(square)) / over``."""
    from sympy import Integer, sqrt

    return (Integer(whole) + sign * sqrt(square)) / over


def sum_of_roots(counts: Mapping[Fraction, int]) -> SympyNumber:
    """Add up roots of unity, given as shares of a turn. Opposite ones make a cosine."""
    from sympy import Add, I, Rational, cos, exp, pi

    terms = []
    for turn, count in counts.items():
        angle = 2 * pi * Rational(turn.numerator, turn.denominator)
        paired = min(count, counts.get(-turn % 1, 0))
        terms += [
            paired * cos(angle if 2 * turn < 1 else 2 * pi - angle),
            (count - paired) * exp(I * angle),
        ]
    return Add(*terms)
