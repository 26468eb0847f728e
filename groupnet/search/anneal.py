"""Simulated annealing over sets of generators, for either objective."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._base.arrays import Array
from .._base.compiled import kernel, uniform
from .._base.tasks import checkpoint
from ..network.wiring import Wiring
from .moves import MAX_ROWS, Trial, assign, propose
from .prices import Prices
from .score import COST, EXCESS, MOVED, ORBITS, OWNER, Scratch, change_at, score_links, score_orbits

_PER_GENERATOR = 2.0  # nats
_CHUNK = 10_000_000  # work between checks for Ctrl-C: a fraction of a second
_LOST, _MOVES, _OWNS = range(3)  # what is kept for each row


class Goal(NamedTuple):
    """Description length; or, with ``edits``, orbits plus a price that rises past a budget."""

    edits: bool = False
    budget: float = 0.0
    price_within: float = 0.0
    price_beyond: float = 0.0


@dataclass(frozen=True)
class Problem:
    """What every restart shares. ``distance`` is the L1 change of each transposition."""

    wiring: Wiring
    colour: Array
    distance: Array
    near: Array
    pool: Array  # candidate generators, after the identity
    roughness: Array  # of each candidate
    scale: float  # the L1 change that makes ε equal to 1

    @property
    def identity(self) -> Array:
        size = len(self.colour)
        return np.tile(np.arange(size), (min(max(size // 4, 6), MAX_ROWS), 1))


class Annealer:
    """One restart. It keeps the best state within the limits on ε, for each number of orbits.

    Where the goal is description length, all states compete for the first place.
    """

    def __init__(
        self, problem: Problem, prices: Prices, goal: Goal, limit: float, rng: Array
    ) -> None:
        self.problem, self.prices, self.goal, self.rng = problem, prices, goal, rng
        self.image = problem.identity
        rows, size = self.image.shape
        links = len(problem.wiring.weight)
        cap = limit * problem.scale * (1 + 1e-12) if limit < 1 else np.inf
        self.row_limit = np.full(rows, cap)
        self.twin_limit = np.full(size + 1, cap)  # by node; the last is for pairs, whose ε is exact
        self.scores = np.full(size + 1 if goal.edits else 1, np.inf)
        self.states = np.tile(self.image.astype(np.int16), (len(self.scores), 1, 1))
        self._work = Scratch(
            clock=np.zeros(2, np.int64),
            pair_mark=np.zeros(size * max(size, rows), np.int64),
            link_mark=np.zeros(links, np.int64),
            node_mark=np.zeros(size, np.int64),
            pairs=np.zeros(size * size + 1, np.int32),
            links=np.zeros(links, np.int64),
            nodes=np.zeros(size, np.int64),
            counts=np.zeros(rows, np.int64),
            log_factorial=np.r_[0, np.log(np.arange(1, size + 1)).cumsum()],
        )
        self._touched = np.zeros(8 * (rows + 16) * size + 4 * size * size, np.int32)
        price = (
            20 * size if goal.edits else 5 * (float(prices.link.sum()) + 2 * links + 1)
        ) / problem.scale
        self._penalty = min(price, 1e300)

    def run(self, work: float, hot: float, cold: float, focus: int = 0) -> float:
        """Cool from one temperature to another, and return the last state's energy."""
        stages = max(math.ceil(work / _CHUNK), 1)
        for stage in range(stages):
            checkpoint()
            p, identity = self.problem, self.problem.identity
            wanted, self.image = self.image, identity.copy()
            trial = Trial(identity, np.zeros(len(p.colour), np.int64), p.colour, self._touched)
            links = np.zeros((2, len(p.wiring.weight)))
            nodes, rows = np.zeros((2, len(p.colour), 5)), np.zeros((2, len(identity), 3))
            schedule = np.array([work / stages, hot, cold, stage, stages, self._penalty], float)
            energy = _anneal(
                *(p.wiring, self.prices, self.goal, trial, self._work, p.distance, p.near, p.pool),
                *(wanted, self.image, links, nodes, rows, self.row_limit, self.twin_limit),
                *(self.scores, self.states, schedule, focus, self.rng),
            )
        return float(energy)

    def restore(self) -> None:
        """Go back to the shortest description."""
        self.image = self.states[0].astype(np.int64)


@kernel
def _anneal(
    wiring: Wiring,
    prices: Prices,
    goal: Goal,
    trial: Trial,
    work: Scratch,
    distance: Array,
    near: Array,
    pool: Array,
    wanted: Array,
    kept: Array,
    links: Array,
    nodes: Array,
    rows: Array,
    row_limit: Array,
    twin_limit: Array,
    scores: Array,
    states: Array,
    schedule: Array,
    focus: int,
    rng: Array,
) -> Any:
    """Move from the identity to ``wanted``, then anneal. Index 0 is kept and index 1 is tried."""
    count, size = kept.shape
    data = group = excess = orbits = moved = over = plain = 0.0
    work.clock[1], trial.touched[0], forced = 0, 0, True
    for row in range(count):
        for v in range(size):
            assign(trial, row, v, wanted[row, v])
    while forced or work.clock[1] < schedule[0]:
        if not forced:
            work.clock[1] += 8
            trial.touched[0] = 0
            propose(wiring, trial, near, pool, focus, rng)
            if trial.touched[0] == 0:
                continue
        for row in range(count):
            for column in range(3):
                rows[1, row, column] = rows[0, row, column]
        work.clock[0] += 1
        for entry in range(1, trial.touched[0] + 1):
            key = trial.touched[entry]
            row, v = key // size, key % size
            if row and trial.image[row, v] != kept[row, v] and work.pair_mark[key] != work.clock[0]:
                work.pair_mark[key] = work.clock[0]
                rows[1, row, _MOVES] += np.int64(trial.image[row, v] != v) - (kept[row, v] != v)
                if row_limit[row] < np.inf:
                    rows[1, row, _LOST] += change_at(wiring, kept[row], trial.image[row], v)
        listed = score_orbits(trial, work, distance, twin_limit, nodes[1])
        linked = score_links(wiring, trial, work, prices, goal.edits, listed, links[1])
        new_data, new_group, new_excess, new_orbits, new_moved = data, group, excess, orbits, moved
        for i in range(linked):
            new_data += links[1, work.links[i]] - links[0, work.links[i]]
        for i in range(listed):
            for side in range(2):
                sign, node = 2 * side - 1, nodes[side, work.nodes[i]]
                new_group += sign * node[COST]
                new_excess += sign * node[EXCESS]
                new_orbits += sign * node[ORBITS]
                new_moved += sign * node[MOVED]
                rows[1, max(int(node[OWNER]) - 1, 0), _OWNS] += sign * (node[OWNER] > 0)
        lf = work.log_factorial
        length, new_over = new_group + lf[size] - lf[size - np.int64(new_moved)], new_excess
        for row in range(count):
            length += (
                _PER_GENERATOR * (rows[1, row, _MOVES] > 0) - lf[np.int64(rows[1, row, _OWNS])]
            )
            new_over += max(rows[1, row, _LOST] - row_limit[row], 0.0)
        new_plain = new_data + length
        if goal.edits:  # a little of the length keeps generators simple
            new_plain = new_orbits + goal.price_within * min(new_data, goal.budget) + length / 200
            new_plain += goal.price_beyond * max(new_data - goal.budget, 0.0)
        done = (schedule[3] + work.clock[1] / (schedule[0] + 1)) / schedule[4]
        rise = new_plain - plain + schedule[5] * (0.02 + done * done) * (new_over - over)
        heat = schedule[1] + (schedule[2] - schedule[1]) * min(done, 1.0)
        accepted = forced or rise <= 0 or rise < -heat * math.log(uniform(rng))
        for entry in range(trial.touched[0], 0, -1):
            row, v = trial.touched[entry] // size, trial.touched[entry] % size
            if accepted:
                kept[row, v] = trial.image[row, v]
            else:
                trial.touched[0] = entry - 1
                assign(trial, row, v, kept[row, v])
        if not accepted:
            continue
        data, group, excess, orbits, moved = new_data, new_group, new_excess, new_orbits, new_moved
        plain, over, forced = new_plain, new_over, False
        for i in range(linked):
            links[0, work.links[i]] = links[1, work.links[i]]
        for i in range(listed):
            for column in range(5):
                nodes[0, work.nodes[i], column] = nodes[1, work.nodes[i], column]
        for row in range(count):
            for column in range(3):
                rows[0, row, column] = rows[1, row, column]
        place, score = (np.int64(orbits), data) if goal.edits else (0, plain)
        if over * schedule[5] < 1e-6 and score < scores[place] - 1e-9:
            scores[place] = score
            for row in range(count):
                for v in range(size):
                    states[place, row, v] = kept[row, v]
    return plain
