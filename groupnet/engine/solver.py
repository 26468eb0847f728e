"""The search for the pairing that keeps the most weight, for a mirror and for a match alike.

Each restart relaxes the problem, rounds the answer, and anneals it briefly. The best two are
relaxed again, and the best of all is reheated. A network too large for dense matrices grows by
votes instead, from its known pairs or from a pairing of its heaviest nodes.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .._base.arrays import IntArray
from .._base.compiled import stream
from .._base.errors import TooLargeError
from .._base.tasks import SERIAL, Runner, checkpoint
from ..network.rules import UNKNOWN
from .count import Quotas
from .exchanges import anneal, board_of, kept_of
from .problem import MatchingProblem
from .relaxation import Ascent
from .starts import Hint, hints, near
from .votes import candidates, greedy, grown, witnesses

MAX_NODES, MAX_LINKS, _MAX_SLOTS = 400_000, 20_000_000, 20_000_000
_DENSE_NODES = 3500  # of one network; a restart then holds about 0.3 GB
_ENOUGH_KNOWN = 0.005  # share of the nodes from which votes alone can grow a pairing

_MOST_RESTARTS, _FEWEST_RESTARTS = 16, 2
_RESTART_WORK = 1.2e9  # multiplications in one step of the ascent, summed over all restarts
_ROUNDED = 4  # shares of a row that may become its pair

_HEATS = (0.4, 0.8, 0.2, 1.6)  # in units of the chance spread of what one node keeps
_STAGES, _STAGES_PER_VOTE = 20, 7
_MOVES_PER_NODE, _FEWEST_MOVES_PER_NODE, _LINKS_VISITED = 1000, 20, 4e7  # in one reheating
_BRIEF = 0.2  # the share of those moves that a restart gets
_REHEATS = 6


class Run(NamedTuple):
    score: float
    partner: IntArray


@dataclass(frozen=True)
class _Task:
    problem: MatchingProblem
    seed: int
    quotas: Quotas | None = None


def check_size(nodes: int, links: int, layers: int, what: str) -> None:
    if nodes > MAX_NODES or links > MAX_LINKS or nodes * layers > _MAX_SLOTS:
        raise TooLargeError(
            f"{what} takes up to {MAX_NODES:,} nodes (fewer with many layers) and {MAX_LINKS:,} "
            f"links, and here are {nodes:,} and {links:,}; choose a part with --nodes or --layer"
        )


def _width(problem: MatchingProblem) -> int:
    """Return the side of the dense matrices."""
    return int(np.bincount(problem.rules.side + 1).max()) if problem.is_match else len(problem)


def restarts_for(problem: MatchingProblem) -> int:
    """Take fewer restarts where they are dear, in an even number for two cores."""
    if not len(problem):
        return _MOST_RESTARTS
    width = _width(problem)
    work = width * (len(problem.rows.node) + 100 * width)
    return int(np.clip(_RESTART_WORK // (2 * work) * 2, _FEWEST_RESTARTS, _MOST_RESTARTS))


def _annealed(task: _Task, partner: IntArray, number: int, effort: float) -> Run:
    problem, size = task.problem, len(task.problem)
    board, rng = board_of(problem, partner), stream(task.seed, number)
    spread = np.sqrt(np.square(np.square(problem.rows.weight)).sum(dtype=float) / size)
    heat = spread * _HEATS[number % len(_HEATS)] * np.r_[np.geomspace(1, 0.1, _STAGES - 2), 0, 0]
    each = min(_MOVES_PER_NODE, _LINKS_VISITED / (len(problem.rows.node) + 10 * size))
    steps = int(size * max(effort * each, _FEWEST_MOVES_PER_NODE) / _STAGES)
    for stage in range(_STAGES):
        checkpoint()
        if stage % _STAGES_PER_VOTE == 0 and (not stage or size <= 2 * _DENSE_NODES):
            nearest = candidates(problem, witnesses(problem, board.partner), SERIAL).node
        anneal(board, nearest, task.quotas is not None, heat[stage : stage + 1], steps, rng)
    return Run(round(float(kept_of(problem, board.partner).sum()), 4), board.partner)


def _polished(task: _Task, partner: IntArray, number: int) -> Run:
    if task.quotas is not None:
        partner = task.quotas.met(partner, kept_of(task.problem, partner))
    return _annealed(task, partner, number, _BRIEF)


def _restart(task: _Task, start: tuple[int, Hint]) -> Run:
    """Relax the problem, and pair greedily among each row's few highest shares."""
    (number, hint), ascent = start, Ascent(task.problem)
    share = ascent.run(hint, np.random.default_rng([task.seed, number]))
    rows, best, merit = np.arange(len(share)), [], []
    for _ in range(_ROUNDED):
        best.append(share.argmax(axis=1))
        merit.append(share[rows, best[-1]])
        share[rows, best[-1]] = -np.inf
    others = ascent.columns[np.transpose(best)]
    return _polished(task, greedy(task.problem, ascent.rows, others, np.transpose(merit)), number)


def _reheat(shared: tuple[_Task, IntArray], number: int) -> Run:
    return _annealed(*shared, number, 1)


def _ranked(runs: list[Run]) -> list[Run]:
    return sorted(runs, key=lambda run: -run.score)


def _from_nothing(task: _Task, restarts: int, runner: Runner) -> list[Run]:
    starts = list(enumerate(hints(task.problem, restarts, np.random.default_rng(task.seed))))
    return _ranked(list(runner.map(_restart, task, starts, "pairing")))


def _seeded(task: _Task, restarts: int, runner: Runner) -> IntArray:
    """Return the known pairs of a large network, and if they are few, those of its core."""
    problem, partner = task.problem, task.problem.start
    known = problem.rules.known != UNKNOWN
    if known.mean() < _ENOUGH_KNOWN:
        order = np.argsort(-problem.strength, kind="stable")
        side = problem.rules.side[order] * problem.is_match
        heaviest = np.concatenate([order[side == s][:_DENSE_NODES] for s in (-1, 0, 1)])
        core = np.union1d(heaviest, partner[heaviest])
        best = _from_nothing(_Task(problem.induced(core), task.seed), restarts, runner)[0]
        partner[core] = core[best.partner]
    return partner


def solve(
    problem: MatchingProblem, quotas: Quotas | None, restarts: int, seed: int, runner: Runner
) -> list[Run]:
    """Return where each run ended, the best first."""
    task = _Task(problem, seed, quotas)
    if len(problem) < 2 or (problem.is_match and _width(problem) == len(problem)):
        return [Run(0.0, problem.start)]
    if _width(problem) > _DENSE_NODES:
        return [_polished(task, grown(problem, _seeded(task, restarts, runner), runner), 2)]
    runs = _from_nothing(task, restarts, runner)
    again = [(restarts + k, near(run.partner)) for k, run in enumerate(runs[:2])]
    runs = _ranked([*runs, *runner.map(_restart, task, again, "pairing again")])
    numbers = range(restarts + 2, restarts + 2 + _REHEATS)
    return _ranked([*runs, *runner.map(_reheat, (task, runs[0].partner), numbers, "refining")])


def paired_off(problem: MatchingProblem, partner: IntArray, runner: Runner) -> IntArray:
    """Pair the spare nodes that have a given side, and so are not on the midline, by any votes."""
    known = np.where(problem.rules.side, witnesses(problem, partner), partner)
    if (known != UNKNOWN).all():
        return partner
    spare = replace(problem, rules=problem.rules._replace(known=known))
    return greedy(spare, np.arange(len(spare)), *candidates(spare, known, runner))
