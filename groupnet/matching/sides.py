"""The sides of a pairing, from its wiring: brains have more weight within a side than across."""

from typing import TYPE_CHECKING

import numpy as np

from .._base.arrays import FloatArray, IntArray
from ..engine.problem import MatchingProblem
from ..network.rules import UNKNOWN

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_STEPS = 150  # of the power method
_CLEAR = 1.15  # times the contrast that the same links reach when their crossing is random
_LEANING = 1 / 3  # an unpaired node has a side if twice as much of its weight goes there


def _contrasts(problem: MatchingProblem, partner: IntArray, first: IntArray) -> "csr_array":
    """Between each two pairs: the weight that joins first nodes or second ones, less the rest."""
    from scipy.sparse import csr_array

    pair, shape = np.arange(len(first)), (len(problem), len(first))
    signs = np.repeat(np.array([1, -1], np.float32), len(first))
    difference = csr_array((signs, (np.r_[first, partner[first]], np.r_[pair, pair])), shape)
    links = (difference.T @ (problem.neighbours @ difference)).tocoo()
    links.data[links.row == links.col] = 0
    return links.tocsr()


def _oriented(contrast: "csr_array", given: IntArray, rng: np.random.Generator) -> FloatArray:
    """Choose the signs s that make ``s @ contrast @ s`` large, by the power method and by flips."""
    scale = abs(contrast).sum(axis=1) + 1e-9
    scale += scale.mean()  # or a few weak pairs that only link each other would lead
    lean = np.where(given, given, rng.normal(size=len(given)) / 100)
    for _ in range(_STEPS):
        lean = lean / 4 + contrast @ lean / scale
        lean = np.where(given, given, (lean / (np.abs(lean).mean() + 1e-30)).clip(-10, 10))
    if given @ (contrast @ (lean * (given == 0))) < 0:  # a few given sides cannot turn all others
        lean = np.where(given, given, -lean)
    sign = np.where(lean < 0, -1.0, 1.0)
    for _ in range(_STEPS // 5):
        flipped = (sign * (contrast @ sign) < 0) & (rng.random(len(sign)) < 0.5) & (given == 0)
        sign[flipped] *= -1
    return sign


def _inside(contrast: "csr_array", sign: FloatArray) -> float:
    return float((sign * (contrast @ sign)).sum())


def _shown(contrast: "csr_array", sign: FloatArray, rng: np.random.Generator) -> bool:
    """Say whether the sides hold more weight than they could if links crossed at random."""
    from scipy.sparse import triu

    upper = triu(contrast, format="csr")
    upper.data *= rng.choice(np.array([-1, 1], np.float32), upper.nnz)
    random = upper + upper.T
    chance = _inside(random, _oriented(random, np.zeros(len(sign), np.int64), rng))
    return _inside(contrast, sign) > min(_CLEAR * chance, 0.99 * abs(contrast).sum())


def given_sides(problem: MatchingProblem, partner: IntArray) -> IntArray:
    """Put the partner of each node that has a given side on the other one."""
    side = problem.rules.side
    return np.where(side, side, -side[partner])


def found_sides(problem: MatchingProblem, partner: IntArray, rng: np.random.Generator) -> IntArray:
    """Put partners on opposite sides, with most weight inside, where the wiring shows sides.

    Given sides stay as they are. An unpaired node gets the side that its links favour, or 0.
    """
    side, first = given_sides(problem, partner), np.flatnonzero(partner > np.arange(len(partner)))
    if (sign := side[first]).all():
        return side
    contrast = _contrasts(problem, partner, first)
    if not _shown(contrast, found := _oriented(contrast, sign, rng), rng):
        return side
    side[first], side[partner[first]] = found, -found
    lean = problem.neighbours @ side / (problem.neighbours @ np.abs(side) + 1e-9)
    leaning = (side == 0) & (problem.rules.known == UNKNOWN) & (np.abs(lean) > _LEANING)
    side[leaning] = np.sign(lean[leaning])
    return side
