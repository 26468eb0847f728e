"""Candidate generators, grown from one pair of like nodes by the votes of neighbours."""

import itertools
from collections.abc import Iterator

import numpy as np

from .._base.arrays import FloatArray, IntArray
from .._base.tasks import Runner, checkpoint
from ..exact import exact_group
from ..ideal.local import assignment_costs
from ..ideal.measure import changes, image_of
from ..network import IndexedNetwork
from ..network.wiring import wiring_of
from .annealer import Problem
from .likeness import best_in_rows, channels, likeness
from .moves import Hints
from .prices import searched_layers

_PRIOR = 2.0  # votes that a perfect likeness is worth, and that staying fixed starts with
_BARRED = -1e6
_VIEWS = ((0.05, True), (0.05, False), (0.3, True), (0.3, False))  # noise, and anchors
_BRIEF_VIEW, _BRIEF_STARTS = 1, 2  # annealing alone misses a whole mirror


def _clarity(scores: FloatArray) -> FloatArray:
    """Rate rows by their best score, and by its lead over the second."""
    second, best = np.partition(scores, -2, axis=1)[:, -2:].T
    return best + np.minimum(best - second, 2)


def _grown(
    neighbours: list[list[IntArray]], prior: FloatArray, v: int, u: int, paired: bool
) -> IntArray:
    """Send v to u, then always settle the clearest node next to a moved one."""
    checkpoint()
    size = len(prior)
    score, image = prior.copy(), np.full(size, -1)
    clarity, reached = np.full(size, -np.inf), np.zeros(size, bool)
    while True:
        for a, b in [(v, u), (u, v)] if paired and u != v else [(v, u)]:
            image[a], clarity[a], score[:, b] = b, -np.inf, _BARRED
            around = [np.array([b])]
            for lists in neighbours:
                score[lists[a][:, None], lists[b]] += 1
                around.append(lists[a])
            nodes = np.concatenate(around)
            reached[nodes] |= a != b
            nodes = nodes[reached[nodes] & (image[nodes] < 0)]
            clarity[nodes] = _clarity(score[nodes])
        while clarity[v := int(clarity.argmax())] > (now := _clarity(score[v : v + 1])[0]):
            clarity[v] = now  # its best image has been taken since
        if clarity[v] == -np.inf:
            return np.where(image < 0, np.arange(size), image)
        u = int(score[v].argmax())


def _spread(share: FloatArray) -> FloatArray:
    """Make a node as like its partners' partners as its partners: an orbit is all alike."""
    from scipy.sparse import csr_array

    strong = csr_array(np.where(share > 0.03, share, 0))
    twice = strong @ strong
    spread = share + (twice + twice @ strong + twice @ twice).toarray()
    np.fill_diagonal(spread, 1e-30)
    return spread / spread.max(axis=1, keepdims=True)


class _Grower:
    """Grows candidates from one soft matching, in which the noise and the anchors are chosen."""

    def __init__(self, network: IndexedNetwork, seed: int, view: int) -> None:
        self.network, (self.noise, self.anchored) = network, _VIEWS[view]
        self.rng, matrices = np.random.default_rng([seed, view]), channels(network)
        self.neighbours = [np.split(matrix.indices, matrix.indptr[1:-1]) for matrix in matrices]
        self.degree = sum((np.diff(matrix.indptr) for matrix in matrices), np.zeros(len(network)))
        self.alike = network.colour[:, None] == network.colour
        share = likeness(network, self.noise, self.anchored)
        self.share = share if self.anchored else _spread(share)
        self.near = best_in_rows(self.share, 8)

    def _prior(self, share: FloatArray) -> FloatArray:
        prior = _PRIOR * share**0.15 - 0.05 * self.rng.random(share.shape, np.float32)
        np.fill_diagonal(prior, _PRIOR if self.anchored else _PRIOR / 2)
        return np.where(self.alike, prior, _BARRED / 2)

    def from_likest_pairs(self) -> Iterator[IntArray]:
        size, prior = len(self.network), self._prior(self.share)
        first, second = np.repeat(np.arange(size), self.near.shape[1]), self.near.ravel()
        promise = np.minimum(self.share[first, second], 0.1) * self.alike[first, second]
        promise *= np.minimum(self.degree[first], self.degree[second])
        order = np.argsort(-promise * self.rng.uniform(0.3, 1, len(promise)), kind="stable")
        tried, effort = np.zeros((2, size, size), bool), min(20 * size, 12_000)
        for k, paired in itertools.product(order[promise[order] > 1e-4].tolist(), (0, 1)):
            if effort > 0 and not tried[paired, first[k], second[k]]:
                image = _grown(self.neighbours, prior, first[k], second[k], bool(paired))
                moved = np.flatnonzero(image != np.arange(size))
                effort -= 10 + size // 20 + len(moved)
                tried[paired, moved, image[moved]] = tried[paired, image[moved], moved] = True
                yield image

    def from_guessed_pairs(self) -> Iterator[IntArray]:
        """Match again around pairs of like degree: where orbits are few, some guess is right."""
        size, degree = len(self.network), self.degree
        for _ in range(min(size // 4, 24, 1_500_000 // size**2)):
            v = int((degree * self.rng.random(size)).argmax())
            gap = np.abs(degree - degree[v]) + 1.3 * self.rng.random(size)
            u = int(np.where(self.alike[v] & (np.arange(size) != v), gap, np.inf).argmin())
            if u != v and self.alike[v, u]:
                prior = self._prior(likeness(self.network, self.noise, False, (v, u)))
                yield _grown(self.neighbours, prior, v, u, False)


def _from_view(
    shared: tuple[IndexedNetwork, int, bool], view: int
) -> tuple[IntArray, list[IntArray]]:
    """Return each node's likest others, and the best candidates."""
    network, seed, briefly = shared
    grower, size = _Grower(network, seed, view), len(network)
    grown = list(itertools.islice(grower.from_likest_pairs(), _BRIEF_STARTS if briefly else None))
    if not grower.anchored and not briefly:
        grown += grower.from_guessed_pairs()
    found = {x.tobytes(): x for x in grown if (x != np.arange(size)).sum() > 2}.values()
    best = sorted(found, key=lambda image: roughness(network, image))
    return grower.near[:, :4], best[: size // 2 if grower.anchored else 10]


def roughness(network: IndexedNetwork, image: IntArray) -> float:
    """Return about the share of the moved nodes' weight that a permutation fails to preserve."""
    moved = image != np.arange(len(image))
    spanned = sum(
        (np.abs(x.weight) * x.entry_counts)[moved[x.source] | moved[x.target]].sum()
        for x in network.layers
    )
    return float(
        (changes(network, image[None])[0] * network.total_weight + 1e-9) / (spanned + 1e-9)
    )


def problem_of(
    network: IndexedNetwork, seed: int, runner: Runner, briefly: bool = False
) -> Problem:
    """Prepare a search. ``briefly`` grows only a few candidates that move most nodes."""
    size, chosen = len(network), [_BRIEF_VIEW] if briefly else range(len(_VIEWS))
    views = list(runner.map(_from_view, (network, seed, briefly), chosen, "matching nodes"))
    exact = [] if briefly else exact_group(network).generators
    pool = [np.arange(size), *(image_of(network, g, "") for g in exact if len(g) > 2)]
    pool += [image for _, found in views for image in found]
    distance, likeness_ = _transpositions(network)
    colour = network.colour
    twins = best_in_rows(np.where(colour[:, None] == colour, likeness_, -1), 12)
    lists: list[IntArray] = [twins[:, :4], *(near for near, _ in views if not briefly)]
    near = np.hstack([np.stack(lists, axis=2).reshape(size, -1), twins[:, 4:]])
    pool = list({image.tobytes(): image for image in pool}.values())
    return Problem(
        wiring_of(searched_layers(network), size),
        colour.astype(np.int64),
        distance,
        Hints(np.ascontiguousarray(near), np.array(pool)),
        np.array([roughness(network, image) for image in pool]),
        2 * network.total_weight,
    )


def _transpositions(network: IndexedNetwork) -> tuple[FloatArray, FloatArray]:
    """Return the L1 change that each transposition makes, and the share of weight that it keeps."""
    size = len(network)
    loops, inner = assignment_costs(network, np.arange(size))
    rows, strength, own = np.zeros((size, size)), np.zeros(size), np.zeros((size, size))
    for matrix in inner:
        own += np.abs(matrix - matrix.T) - 2 * (np.abs(matrix) + np.abs(matrix.T))
        for side in (matrix, np.ascontiguousarray(matrix.T)):
            strength += np.abs(side).sum(axis=1)
            for column in side:  # nodes that share this neighbour differ by less
                at = np.flatnonzero(column)
                w = column[at]
                rows[np.ix_(at, at)] += np.abs(w[:, None] - w) - np.abs(w[:, None]) - np.abs(w)
    total = strength[:, None] + strength
    change = np.maximum(2 * (rows + total + own + loops), 0)
    return change, 1 - change / (2 * (total + loops) + 1e-300)
