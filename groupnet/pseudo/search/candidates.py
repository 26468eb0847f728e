"""Candidate generators, grown from one pair of like nodes by the votes of neighbours."""

from typing import Any

import numpy as np

from ..._base.arrays import Array
from ..._base.errors import TooLargeError
from ..._base.tasks import Runner, checkpoint
from ...exact import automorphism_group
from ...network import Network
from ..likeness import best_in_rows, channels, likeness
from ..local import assignment_costs
from ..measure import image_of
from .anneal import Problem
from .wiring import searched_layers, wiring_of

_PRIOR = 2.0  # votes that a perfect likeness is worth, and that staying fixed starts with
_VIEWS = ((0.05, True), (0.05, False), (0.3, True), (0.3, False))  # noise, and anchors
_MAX_ENTRIES = 40_000_000  # layers times nodes squared


def check_size(network: Network, most: int, what: str) -> None:
    if len(network) > most or len(network.layers) * len(network) ** 2 > _MAX_ENTRIES:
        raise TooLargeError(
            f"{what} takes up to {most:,} nodes (fewer with many layers), and this network has "
            f"{len(network):,}; choose a part with --nodes or --layer, or use 'groupnet exact'"
        )


def _grown(neighbours: list[list[Array]], prior: Array, v: int, u: int, paired: bool) -> Array:
    """Send v to u, then always settle the clearest node next to a moved one."""
    size = len(prior)
    score, image = prior.copy(), np.full(size, -1)
    clarity, reached = np.full(size, -np.inf), np.zeros(size, bool)
    while True:
        for a, b in [(v, u), (u, v)][: 1 + (paired and u != v)]:
            image[a], clarity[a], score[:, b] = b, -np.inf, -np.inf
            around = [np.array([b])]
            for lists in neighbours:
                score[lists[a][:, None], lists[b]] += 1
                around.append(lists[a])
            nodes = np.concatenate(around)
            reached[nodes] |= a != b
            nodes = nodes[reached[nodes] & (image[nodes] < 0)]
            clarity[nodes] = score[nodes].max(axis=1)
        while clarity[v := int(clarity.argmax())] > score[v, u := int(score[v].argmax())]:
            clarity[v] = score[v, u]  # its best image has been taken since
        if clarity[v] == -np.inf:
            return np.where(image < 0, np.arange(size), image)


def _from_view(shared: tuple[Network, int, int], view: int) -> tuple[Array, list[Array]]:
    """Return each node's likest others, and the generators grown from the likest pairs."""
    (network, seed, most), (noise, anchored) = shared, _VIEWS[view]
    rng, size = np.random.default_rng([seed, view]), len(network)
    share = likeness(network, noise, anchored)
    near = best_in_rows(share, 4)
    first, second = np.repeat(np.arange(size), near.shape[1]), near.ravel()
    matrices = channels(network)
    neighbours = [np.split(matrix.indices, matrix.indptr[1:-1]) for matrix in matrices]
    degree = sum((np.diff(matrix.indptr) for matrix in matrices), np.zeros(size))
    promise = np.minimum(share[first, second], 0.1) * np.minimum(degree[first], degree[second])
    order = np.argsort(-promise * rng.uniform(0.5, 1, len(promise)), kind="stable")
    prior = (share if anchored else share / share.max(axis=1, keepdims=True)) ** 0.15
    prior = _PRIOR * prior - 0.05 * rng.random(prior.shape, np.float32)
    np.fill_diagonal(prior, _PRIOR)
    prior[network._colour_numbers[:, None] != network._colour_numbers] = -np.inf
    found: list[Array] = []
    tried, effort = np.zeros((2, size, size), bool), 0
    for k in order[promise[order] > 1e-4].tolist():
        v, u = int(first[k]), int(second[k])
        for paired in (1, 0):
            if tried[paired, v, u] or prior[v, u] == -np.inf or effort > most:
                continue
            checkpoint()
            image = _grown(neighbours, prior, v, u, bool(paired))
            moved = np.flatnonzero(image != np.arange(size))
            effort += 10 + size // 20 + len(moved)
            tried[paired, moved, image[moved]] = tried[paired, image[moved], moved] = True
            found += [image] * (len(moved) > 2)
    return near, found


def problem_of(network: Network, seed: int, runner: Runner) -> Problem:
    size = len(network)
    shared = network, seed, 600 + 12 * size
    views = list(runner.map(_from_view, shared, range(len(_VIEWS)), "matching nodes"))
    exact = automorphism_group(network).generators
    pool = [np.arange(size), *(image_of(network, g, "") for g in exact if len(g) > 2)]
    pool += [image for _, found in views for image in found]
    distance, likeness_ = _transpositions(network)
    colour = network._colour_numbers
    twins = best_in_rows(np.where(colour[:, None] == colour, likeness_, -1), 12)
    lists: list[Any] = [twins[:, :4], *(near for near, _ in views)]
    near = np.hstack([np.stack(lists, axis=2).reshape(size, -1), twins[:, 4:]])
    return Problem(
        wiring_of(searched_layers(network), size),
        colour.astype(np.int64),
        distance,
        np.ascontiguousarray(near),
        np.array(list({image.tobytes(): image for image in pool}.values())),
        2 * network._total_weight,
    )


def _transpositions(network: Network) -> tuple[Array, Array]:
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
