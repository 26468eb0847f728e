"""Whether a group, and each of its sectors, is more symmetric than chance.

A small network is searched again, quickly, and so are null networks, until the answer is plain
(Besag and Clifford, 1991). On a large one the evidence for a group bounds its p-value, whatever
search chose it. The manual's page on methods gives the argument.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._base.arrays import FloatArray, IntArray
from .._base.tasks import Runner
from ..groups import IndexedGroup
from ..network import IndexedNetwork
from ..search.default import FEW_LINKS, quick_search
from ..search.repair import Repair
from ..search.settings import SearchSettings
from .evidence import Evidence
from .nulls import null_chain
from .pvalues import Bound, Significance, written_p

_ENOUGH = 5  # null networks that do as well; at α = 0.05 a supported result then takes 99 repeats
_MOST_REPEATS = 999
_DECISIVE = 1e-6  # a bound so low that no number of repeats could add to it
_LEAST_P = 1e-300  # a bound is not allowed to round to zero
_SAVING_WEIGHT = 0.25  # on null networks the saving spreads four times as widely as the evidence


@dataclass(frozen=True)
class Verdict:
    """Whether a result or a sector is more symmetric than networks with the same degrees.

    Attributes
    ----------
    supported
        Whether the p-value is at most ``alpha``. If it is not, the symmetry could be chance.
    p_value
        It allows for the search and for the number of sectors, and needs no further correction.
    bound
        True where the p-value is a proven upper bound, and not an estimate from samples.
    repeats
        The number of null networks behind the p-value; 0 for a bound.

    Examples
    --------
    >>> import groupnet as gn
    >>> result = gn.analyze(gn.load("forward-gap"), generators="(RIBL RIBR)")
    >>> result.verdict.supported, result.verdict.repeats
    (True, 10000)
    """

    supported: bool
    p_value: float
    bound: bool
    repeats: int

    def __str__(self) -> str:
        return f"{'supported' if self.supported else 'could be chance'}, {stated_p(self)}"


def stated_p(verdict: Verdict) -> str:
    if verdict.bound:
        return f"p {written_p(Bound(verdict.p_value))}"
    return f"p = {written_p(verdict.p_value)}"


def bound_of(evidence: Evidence, group: IndexedGroup) -> float:
    """Bound a group's p-value. The bound holds for all groups at once."""
    return max(math.exp(-max(evidence(group, proven=True), 0)), _LEAST_P)


def under(whole: Verdict, sector: Verdict) -> Verdict:
    """Make a sector no surer than the whole, on which its support depends."""
    return whole if whole.p_value > sector.p_value else sector


@dataclass(frozen=True)
class Trial:
    """What the real network and every null network are put through."""

    network: IndexedNetwork
    settings: SearchSettings
    weights: str

    def scores(self, network: IndexedNetwork, number: int) -> FloatArray:
        """Search a network quickly. Return the score of the whole, and of the best sector."""
        outcomes = quick_search(network, replace(self.settings, seed=self.settings.seed + number))
        evidence, tolerance = Evidence(network, self.weights), self.settings.tolerance
        states = {outcome.saving: outcome.state for outcome in outcomes}.values()
        groups = [Repair(network, state, tolerance).group for state in states]
        sectors = {(s.nodes, s.order): s for group in groups for s in group.sectors}
        each = [-np.inf, *(evidence(sector, proven=False) for sector in sectors.values())]
        saving = outcomes[0].saving if self.settings.max_edits is None else 0
        return np.array([_best(evidence, groups[0], each) + _SAVING_WEIGHT * saving, max(each)])


def _best(evidence: Evidence, group: IndexedGroup, of_sectors: list[float]) -> float:
    """Return the evidence for a group, or for the best sector if that is more."""
    return max(*of_sectors, evidence(group, proven=False) if group.sector_count > 1 else -np.inf)


def _on_null(trial: Trial, number: int) -> FloatArray:
    null = next(null_chain(trial.network, trial.weights, trial.settings.seed, 2**31, number))
    return trial.scores(null, number)


def sequential_p_values(
    observed: FloatArray, nulls: Iterable[FloatArray], enough: float
) -> tuple[FloatArray, IntArray]:
    """Compare each score with its null scores, until ``enough`` of these are as high.

    Return the p-values, and the number of null scores that each has seen.
    """
    hits, seen = np.zeros((2, len(observed)), np.int64)
    for scores in nulls:
        open_ = hits < enough
        seen += open_
        hits += open_ & (scores >= observed - 1e-6)
        if (hits >= enough).all():
            break
    return np.where(hits >= enough, hits / np.maximum(seen, 1), (hits + 1) / (seen + 1)), seen


def after_search(
    trial: Trial, group: IndexedGroup, alpha: float, repeats: int, runner: Runner
) -> Sequence[Verdict]:
    """Judge a group that a search chose: the whole, and then each sector.

    ``repeats`` fixes the number of null networks, or is 0 to leave that to the test.
    """
    if not (sectors := group.sectors):
        return [Verdict(False, 1.0, False, 0)]
    evidence = Evidence(trial.network, trial.weights)
    bounds = np.array([bound_of(evidence, part) for part in (group, *sectors)])
    bounds[0] = bounds.min()
    verdicts = [Verdict(p <= alpha, p, True, 0) for p in bounds.tolist()]
    most = repeats or min(math.ceil(_ENOUGH / alpha - 1e-9) - 1, _MOST_REPEATS)
    decided = bounds <= min(_DECISIVE, alpha)
    small = trial.network.link_count <= FEW_LINKS and alpha >= 1 / (most + 1)
    if repeats or (small and not decided.all()):
        own = [evidence(sector, proven=False) for sector in sectors]
        column = np.r_[0, np.ones(len(own), int)]
        # Only the quick search treats real and null networks alike, so no score may pass its own.
        # A budget can force a group on the network, so there the whole answers for its own score.
        whole = np.inf if trial.settings.max_edits is None else _best(evidence, group, own)
        observed = np.minimum([whole, *own], trial.scores(trial.network, 0)[column])
        observed[decided] = np.inf
        asked = np.flatnonzero(~decided | bool(repeats))
        nulls = runner.map(_on_null, trial, range(1, most + 1), "searching null networks")
        p_values, seen = sequential_p_values(
            observed[asked], (x[column[asked]] for x in nulls), np.inf if repeats else _ENOUGH
        )
        for k, p, count in zip(asked.tolist(), p_values.tolist(), seen.tolist(), strict=True):
            verdicts[k] = Verdict(p <= alpha, p, False, count)
    return [under(verdicts[0], verdict) for verdict in verdicts]


def of_given(
    network: IndexedNetwork,
    given: IndexedGroup,
    group: IndexedGroup,
    tests: tuple[float, Significance],
    alpha: float,
    weights: str,
) -> Sequence[Verdict]:
    """Judge a group that the user named, from the p-value of that and the tests of the sectors.

    The ideal network may have further orbits. The data chose those, so they get the bound.
    """
    whole, each = tests
    named = {frozenset(network.positions(orbit, "the group").tolist()) for orbit in given.orbits}
    verdicts, evidence = [Verdict(whole <= alpha, whole, False, each.samples)], None
    for sector, test in zip(group.sectors, each.sectors, strict=True):
        if all(frozenset(network.positions(o, "").tolist()) in named for o in sector.orbits):
            verdicts.append(Verdict(test.holm <= alpha, test.holm, False, each.samples))
        else:
            evidence = evidence or Evidence(network, weights)
            verdicts.append(Verdict((p := bound_of(evidence, sector)) <= alpha, p, True, 0))
    return [under(verdicts[0], verdict) for verdict in verdicts]
