"""Pairings that leave a given number of nodes unpaired."""

import numpy as np

from .._base.arrays import FloatArray, IntArray, classes, relabel, representatives
from .._base.errors import InputError, check_count
from ..network.rules import UNKNOWN, permitted
from .problem import MatchingProblem


class Quotas:
    """How many pairs to draw from each two kinds of node, a kind being a colour and a side.

    Nodes of unknown colour or side fit several kinds, so this is a small integer programme.
    """

    def __init__(self, problem: MatchingProblem, unpaired: int) -> None:
        check_count("the number of unpaired nodes", unpaired)
        rules, self._problem = problem.rules, problem
        self._free = np.flatnonzero(rules.known == UNKNOWN)
        self._kind = np.full(len(problem), -1)
        self._kind[self._free] = relabel(rules.colour[self._free] + 1, rules.side[self._free] + 1)
        self._sizes = np.bincount(self._kind[self._free])
        one = self._free[representatives(self._kind[self._free])]
        fits = permitted(rules, one[:, None], one) | np.diag(rules.side[one] == 0)
        self._ends = np.array(np.nonzero(np.triu(fits)))
        most = int((problem.start == np.arange(len(problem))).sum())
        least = most - 2 * int(self._solve(np.zeros(self._ends.shape[1]), None).sum())
        if not least <= unpaired <= most or (most - unpaired) % 2:
            raise InputError(
                f"cannot leave exactly {unpaired} of {len(problem)} nodes unpaired; choose an "
                f"{'odd' if least % 2 else 'even'} number from {least} to {most}"
            )
        self._pairs = (most - unpaired) // 2

    def _solve(self, present: FloatArray, pairs: int | None) -> IntArray:
        """Keep most of the present pairs, and add others: up to ``pairs``, or as many as fit."""
        from scipy.optimize import milp
        from scipy.sparse import csr_array, hstack

        if not (count := len(present)):
            return np.zeros(0, np.int64)
        places = self._ends.ravel(), np.tile(np.arange(count), 2)
        uses = csr_array((np.ones(2 * count), places), (len(self._sizes), count))
        limits = [(hstack([uses, uses]), 0, self._sizes)]
        if pairs is not None:
            limits.append((np.ones((1, 2 * count)), pairs, np.array(pairs)))
        bounds = 0, np.r_[present, np.full(count, np.inf)]
        found = milp(np.repeat([-2, -1], count), constraints=limits, integrality=1, bounds=bounds)
        return found.x.round().astype(np.int64).reshape(2, count).sum(axis=0)

    def met(self, partner: IntArray, merit: FloatArray) -> IntArray:
        """Part the pairs of least merit, or pair up spare nodes, until the number is right."""
        first = self._free[partner[self._free] > self._free]
        first = first[np.argsort(-merit[first], kind="stable")]
        low, high = np.sort([self._kind[first], self._kind[partner[first]]], axis=0)
        present = [first[(low == a) & (high == b)] for a, b in self._ends.T]
        quotas = self._solve(np.array([len(x) for x in present], float), self._pairs)
        found = self._problem.start
        for nodes, quota in zip(present, quotas.tolist(), strict=True):
            found[nodes[:quota]], found[partner[nodes[:quota]]] = (
                partner[nodes[:quota]],
                nodes[:quota],
            )
        spare = [
            [v for v in self._free[kind].tolist() if found[v] == v]
            for kind in classes(self._kind[self._free])
        ]
        for (a, b), nodes, quota in zip(self._ends.T, present, quotas.tolist(), strict=True):
            for _ in range(quota - len(nodes)):
                v, u = spare[a].pop(), spare[b].pop()
                found[v], found[u] = u, v
        return found
