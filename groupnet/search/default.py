"""The default search: the group that gives the network its shortest description.

A network is described by a group, one weight for each orbital, and the pairs that depart from their
orbital. The manual's page on methods gives the formula.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from .._base.arrays import IntArray, Node
from .._base.compiled import stream
from .._base.tasks import Runner
from ..groups import IndexedGroup, action
from ..network import IndexedNetwork
from .anneal import Goal
from .annealer import Annealer, Problem
from .candidates import problem_of
from .moves import ONLY_JOINS
from .prices import prices_of
from .repair import Repair, group_of
from .settings import SearchSettings

MAX_NODES = 2000
LINK_NOISE, WEIGHT_NOISE = (0.02, 0.1, 0.25), (0.05, 0.25, 0.7)
_TRIED_NOISE = ((0.25, 0.7), (0.1, 0.25), (0.02, 0.05), (0.1, 0.7))
_REPAIRS = 6


@dataclass(frozen=True)
class Found:
    """The best state, and the nats by which it shortens the network's description."""

    network: IndexedNetwork
    problem: Problem | None
    state: IntArray
    saving: float

    @property
    def group(self) -> IndexedGroup:
        return group_of(self.network, self.state)

    def saving_on(self, nodes: Iterable[Node]) -> float:
        """Return what the state saves on one sector alone, which is at most the whole saving."""
        if self.problem is None:
            return 0.0
        state, inside = self.problem.identity, self.network.positions(nodes, "the sector")
        state[:, inside] = self.state[:, inside]
        return min(saving_of(self.problem, state), self.saving)


@dataclass(frozen=True)
class _Task:
    network: IndexedNetwork
    problem: Problem
    settings: SearchSettings


def restarts_for(network: IndexedNetwork) -> int:
    return 16 if network.link_count <= 500 else 8


def best_group(network: IndexedNetwork, settings: SearchSettings, runner: Runner) -> Found:
    """Search for a group whose ideal network has no sector with ε above the limit."""
    if len(network) < 2 or not network.link_count:
        return Found(network, None, np.arange(len(network))[None], 0.0)
    task = _Task(network, problem_of(network, settings.seed, runner), settings)
    saving, state = max(
        runner.map(_restart, task, range(settings.restarts), "searching"), key=lambda r: r[0]
    )
    return Found(network, task.problem, state, saving)


def saving_of(problem: Problem, state: IntArray) -> float:
    """Return the nats that a state saves, at the noise levels that suit it best."""
    annealer = Annealer(problem, prices_of(problem.wiring, 0.1, 0.1), Goal(), 1, stream(0))
    lengths = []
    for link_noise in LINK_NOISE:
        for weight_noise in WEIGHT_NOISE:
            annealer.prices, annealer.image = (
                prices_of(problem.wiring, link_noise, weight_noise),
                state,
            )
            lengths.append(annealer.score())
    return round(-min(lengths), 6) + 0.0


def _restart(task: _Task, number: int) -> tuple[float, IntArray]:
    problem = task.problem
    prices = prices_of(problem.wiring, *_TRIED_NOISE[number % len(_TRIED_NOISE)])
    annealer = Annealer(
        problem, prices, Goal(), task.settings.epsilon, stream(task.settings.seed, number)
    )
    work = 1_000_000 + 6000 * min(len(problem.wiring.weight), 20_000)
    annealer.score()
    if number // len(_TRIED_NOISE) % 2:
        annealer.run(work / 5, 0, 0, ONLY_JOINS)
    _try_pool(task, annealer, work, np.random.default_rng([task.settings.seed, number]))
    annealer.run(work, 2, 0.1)
    annealer.restore()
    annealer.run(work / 5, 0, 0, ONLY_JOINS)
    annealer.run(work / 10, 0.2, 0)
    state = _within_limit(task, annealer, work / 4)
    return saving_of(problem, state), state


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
