"""The default search: the group that gives the network its shortest description.

A network is described by a group, one weight for each orbital, and the pairs that depart from their
orbital. The manual's page on methods gives the formula.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._base.arrays import IntArray
from .._base.compiled import stream
from .._base.tasks import SERIAL, Runner
from ..groups import IndexedGroup, action
from ..network import IndexedNetwork
from .anneal import Goal
from .annealer import Annealer, Problem
from .candidates import problem_of
from .moves import ONLY_JOINS
from .prices import Prices, prices_of
from .repair import Repair, group_of
from .settings import SearchSettings

MAX_NODES = 2000
FEW_LINKS = 500  # up to here a restart takes a fraction of a second
Noise = tuple[float, float]  # in links, and in weights
NOISES = [(links, weights) for links in (0.02, 0.1, 0.25) for weights in (0.05, 0.25, 0.7)]
TRIED_NOISE = ((0.25, 0.7), (0.1, 0.25), (0.02, 0.05), (0.1, 0.7))  # restarts take them in turn

_LEAST_WORK, _WORK_PER_LINK, _MOST_LINKS = 1_000_000, 6000, 20_000
_HOT, _COLD = 2, 0.1  # in nats: at first a weak pair comes and goes, and at last it stays
_ROUNDS = 4  # of reheating
_REHEATS = (0.8, 1.1, 1.4, 1.8)  # temperatures that loosen part of a state, and keep the rest
_REPAIRS = 6
_QUICK_WORK, _QUICK_WORK_PER_LINK, _QUICK_HOT = 100_000, 1000, 1.5  # a hundredth of a second
_QUICK_NOISE = ((0.25, 0.7), (0.1, 0.25), (0.25, 0.7))  # low noise traps a short run
_WALKS, _WALK_SHARE = 24, 1 / 30  # of a restart's work
_RIVAL_NATS, _RIVAL_SHARE = 3, 0.02  # a rival's saving is this near the best, whichever is more


class Outcome(NamedTuple):
    """A state, the nats by which it shortens the description, and the noise that suits it best."""

    saving: float
    noise: Noise
    state: IntArray


@dataclass(frozen=True)
class Found:
    """Where each run of the annealer ended, the best first."""

    network: IndexedNetwork
    problem: Problem | None
    outcomes: list[Outcome]

    @property
    def saving(self) -> float:
        return self.outcomes[0].saving

    @property
    def group(self) -> IndexedGroup:
        return group_of(self.network, self.outcomes[0].state)


@dataclass(frozen=True)
class _Task:
    network: IndexedNetwork
    problem: Problem
    settings: SearchSettings

    @property
    def work(self) -> float:
        return _LEAST_WORK + _WORK_PER_LINK * min(len(self.problem.wiring.weight), _MOST_LINKS)

    @cached_property
    def prices(self) -> dict[Noise, Prices]:
        return {noise: prices_of(self.problem.wiring, *noise) for noise in NOISES}

    def annealer(self, noise: Noise, *key: int) -> Annealer:
        prices, rng = self.prices[noise], stream(self.settings.seed, *key)
        return Annealer(self.problem, prices, Goal(), self.settings.epsilon, rng)


def restarts_for(network: IndexedNetwork) -> int:
    return 16 if network.link_count <= FEW_LINKS else 8


def best_group(network: IndexedNetwork, settings: SearchSettings, runner: Runner) -> Found:
    """Search for a group whose ideal network has no sector with ε above the limit.

    Restarts explore. Then the best state so far is reheated, in rounds, which is what lets
    different seeds end at one optimum.
    """
    if len(network) < 2 or not network.link_count:
        return Found(network, None, [Outcome(0.0, NOISES[0], np.arange(len(network))[None])])
    task = _Task(network, problem_of(network, settings.seed, runner), settings)
    outcomes = _ranked(runner.map(_restart, task, range(settings.restarts), "searching"))
    for round_ in range(1, _ROUNDS + 1):
        numbers = [(round_, k) for k in range(settings.restarts // 2)]
        outcomes = _ranked(
            [*outcomes, *runner.map(_reheat, (task, outcomes[0]), numbers, "refining")]
        )
    return Found(network, task.problem, outcomes)


def quick_search(network: IndexedNetwork, settings: SearchSettings) -> list[Outcome]:
    """Search just well enough to tell a network from its null networks, the best state first.

    It is repeated hundreds of times. Its limit on ε is only estimated.
    """
    if not 0 < network.link_count <= FEW_LINKS or len(network) < 2:
        return best_group(network, replace(settings, restarts=1), SERIAL).outcomes
    task = _Task(network, problem_of(network, settings.seed, SERIAL, briefly=True), settings)
    outcomes, work = [], _QUICK_WORK + _QUICK_WORK_PER_LINK * network.link_count
    for number, noise in enumerate(_QUICK_NOISE):
        annealer = task.annealer(noise, number)
        annealer.run(work, _QUICK_HOT, _COLD)
        annealer.restore()
        annealer.run(work / 5, 0, 0, ONLY_JOINS)
        annealer.restore()
        outcomes.append(_outcome(task, annealer.image))
    annealer = task.annealer(TRIED_NOISE[1], len(outcomes))
    annealer.score()
    _try_pool(task, annealer, 0, np.random.default_rng(settings.seed))
    if annealer.score() < -max(outcome.saving for outcome in outcomes):
        annealer.run(work, 1, _COLD)
        annealer.restore()
        outcomes.append(_outcome(task, annealer.image))
    return _ranked(outcomes)


def rivals(found: Found, settings: SearchSettings, runner: Runner) -> list[IntArray]:
    """List states that describe the network about as well as the best one.

    They come from the search's own runs, and from short walks away from the best state, at the
    temperature at which each state is visited in proportion to its likelihood.
    """
    outcomes = found.outcomes
    if found.problem is not None:
        shared = _Task(found.network, found.problem, settings), outcomes[0]
        outcomes = [*outcomes, *runner.map(_walk, shared, range(_WALKS), "finding rivals")]
    least = found.saving - max(_RIVAL_NATS, _RIVAL_SHARE * found.saving)
    return [outcome.state for outcome in outcomes if outcome.saving >= least]


def _walk(shared: tuple[_Task, Outcome], number: int) -> Outcome:
    task, best = shared
    annealer = task.annealer(best.noise, _ROUNDS + 1, number)
    annealer.image = best.state
    annealer.run(task.work * _WALK_SHARE, 1, 0.5)
    return _outcome(task, annealer.image)


def _ranked(outcomes: Iterable[Outcome]) -> list[Outcome]:
    return sorted(outcomes, key=lambda outcome: -outcome.saving)


def _outcome(task: _Task, state: IntArray) -> Outcome:
    """Score a state at every level of noise."""
    annealer, lengths = Annealer(task.problem, task.prices[NOISES[0]], Goal(), 1, stream(0)), []
    for noise in NOISES:
        annealer.prices, annealer.image = task.prices[noise], state
        lengths.append(annealer.score())
    return Outcome(round(-min(lengths), 6) + 0.0, NOISES[int(np.argmin(lengths))], state)


def _restart(task: _Task, number: int) -> Outcome:
    annealer, work = task.annealer(TRIED_NOISE[number % len(TRIED_NOISE)], number), task.work
    annealer.score()
    if number // len(TRIED_NOISE) % 2:
        annealer.run(work / 5, 0, 0, ONLY_JOINS)
    _try_pool(task, annealer, work, np.random.default_rng([task.settings.seed, number]))
    return _cooled(task, annealer, work, _HOT)


def _reheat(shared: tuple[_Task, Outcome], number: tuple[int, int]) -> Outcome:
    task, best = shared
    annealer = task.annealer(best.noise, *number)
    annealer.image = best.state
    return _cooled(task, annealer, task.work / 2, _REHEATS[number[1] % len(_REHEATS)])


def _cooled(task: _Task, annealer: Annealer, work: float, hot: float) -> Outcome:
    annealer.run(work, hot, _COLD)
    annealer.restore()
    annealer.run(work / 5, 0, 0, ONLY_JOINS)
    annealer.run(work / 10, 2 * _COLD, 0)
    return _outcome(task, _within_limit(task, annealer, work / 4))


def _try_pool(task: _Task, annealer: Annealer, work: float, rng: np.random.Generator) -> None:
    """Add each candidate generator in turn and polish it. Keep it if the description shortens."""
    pool, wiring = task.problem.hints.pool[1:], task.problem.wiring
    nodes = np.arange(len(task.network))
    spanned = (pool != nodes) @ np.diff(wiring.start) + 1
    rough = task.problem.roughness[1:] + 1 / spanned
    order = np.argsort(rough * rng.uniform(0.7, 1, len(pool)), kind="stable")
    for k in order.tolist():
        annealer.restore()
        state, image = annealer.image, pool[k]
        free = 1 + np.flatnonzero((state[1:] == nodes).all(axis=1))
        if not len(free) or work < 0:
            break
        orbit = action.orbit_labels(state)
        known = (orbit[image] == orbit)[image != nodes].mean()
        if known > 0.8 and rng.random() > 4 / len(pool) + 0.2 * (known < 1):
            continue
        state[free[0]] = image
        annealer.run(polish := 300 * spanned[k] + 50 * len(nodes), 0.5, 0.1, int(free[0]))
        work -= polish
    annealer.restore()


def _within_limit(task: _Task, annealer: Annealer, work: float) -> IntArray:
    """Tighten the annealer's estimates of ε where a true sector exceeds the limit.

    In the end whole generators are dropped, down to the identity, whose sectors are exact.
    """
    identity = task.problem.identity
    for attempt in range(_REPAIRS + len(identity) + 3):
        annealer.restore()
        state = annealer.image
        beyond = Repair(task.network, state, task.settings.tolerance).beyond(task.settings.epsilon)
        if not beyond:
            return state
        for nodes, value in beyond:
            rows = 1 + np.flatnonzero((state[1:, nodes] != nodes).any(axis=1))
            factor = min(task.settings.epsilon / value, 0.95) ** (1 + attempt / 2)
            annealer.limits.row[rows] *= factor
            annealer.limits.twins[nodes] *= factor
            if attempt >= _REPAIRS - 1:
                state[rows] = identity[rows]
                rings = action.orbit_labels(state[:1])
                loose = np.isin(rings, rings[nodes])
                state[0, loose] = identity[0, loose]
        annealer.scores[0], annealer.states[0] = np.inf, identity
        annealer.run(work * (attempt < _REPAIRS - 1), 0.7, 0.05)
    return identity
