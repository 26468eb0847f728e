"""The check for antisymmetry: one side is the stronger in each animal, but it may be either.

Fluctuating asymmetry is noise, so the differences between the sides should be about normal. Under
antisymmetry they have two peaks, and so a low kurtosis. That is tested for the log ratio of each
pair's strengths. It is also tested for the pairs' first principal component, which shows many pairs
that change sides together. What the column ``by`` and the covariates explain is taken out first.

Small counts give only a few ratios, which would pass for peaks. So the test is on jittered counts.

References
----------
Palmer and Strobeck (1986). Fluctuating asymmetry: measurement, analysis, patterns.
"""

from typing import NamedTuple

import numpy as np

from ..._base.arrays import FloatArray, Node
from ...stats.pvalues import holm
from . import linear
from .strengths import Strengths

_SAMPLES = 19_999  # normal ones, which give the distribution of the kurtosis
_FEWEST_DF = 3  # of the residuals; with fewer, their kurtosis is all but fixed


class Antisymmetry(NamedTuple):
    p_value: float
    pairs: tuple[tuple[Node, ...], ...]  # that show it by themselves


def _kurtosis(residuals: FloatArray) -> FloatArray:
    squares = residuals * residuals
    return np.asarray((squares * squares).mean(axis=0) / squares.mean(axis=0) ** 2)


def _residuals(model: FloatArray, responses: FloatArray) -> FloatArray:
    return responses - model @ (np.linalg.pinv(model, rcond=linear.ROUNDING) @ responses)


def _p_values(model: FloatArray, residuals: FloatArray, noise: FloatArray) -> FloatArray:
    """Return for each column how often the residuals of normal noise have as low a kurtosis."""
    null = np.sort(_kurtosis(_residuals(model, noise)))
    return np.asarray((null.searchsorted(_kurtosis(residuals), "right") + 1) / (len(null) + 1))


def antisymmetry_of(
    strengths: Strengths,
    jittered: Strengths,
    animals: list[int],
    model: FloatArray,
    alpha: float,
    seed: int,
) -> Antisymmetry | None:
    """Test some animals, which are the model's rows. Return None if no pair can be tested."""
    pairs = [nodes for nodes in strengths.orbits if len(nodes) == 2]
    of_pairs = np.ix_(animals, strengths.starts[strengths.sizes == 2])
    logs = strengths.logs[of_pairs]
    jittered_logs = jittered.logs[of_pairs]
    noise = np.random.default_rng(seed).standard_normal((len(animals), _SAMPLES))
    p_values = np.full(len(pairs), np.nan)
    standardised = np.zeros(logs.shape)
    for rows, columns in linear.patterns(logs):
        if not rows.any() or rows.sum() - np.linalg.matrix_rank(model[rows]) < _FEWEST_DF:
            continue
        spread = _residuals(model[rows], logs[rows][:, columns]).std(axis=0)
        varying = columns[spread > linear.ROUNDING]  # in the others, only the jitter would vary
        residuals = _residuals(model[rows], jittered_logs[rows][:, varying])
        p_values[varying] = _p_values(model[rows], residuals, noise[rows])
        standardised[np.ix_(np.flatnonzero(rows), varying)] = residuals / residuals.std(axis=0)
    tested = np.flatnonzero(~np.isnan(p_values))
    if not len(tested):
        return None

    component = np.linalg.svd(standardised, full_matrices=False).U[:, :1]
    # The component and the single pairs each get half of the level.
    together = 2 * _p_values(model, component, noise)[0]
    each = 2 * holm(p_values[tested])
    found = tuple(pairs[k] for k in tested[each <= alpha])
    return Antisymmetry(float(min(together, each.min(), 1)), found)
