"""Soft matching: how likely each node is the image of each other one, from wiring alone.

Two nodes are alike when their degrees are, and when each neighbour of one has a like node among
the neighbours of the other. Iterating that rule passes likelihood ratios along the links, as
belief propagation for graph alignment does. A node is never evidence for itself, which keeps the
iteration away from the identity.
"""

from typing import TYPE_CHECKING

import numpy as np

from .._base.arrays import FloatArray, IntArray
from .._base.tasks import checkpoint
from ..network.view import IndexedNetwork

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_CHANNELS = 8
_ROUNDS = 12
_ANCHOR = 3.0  # nats of evidence, beyond picking one node of all, that outweigh staying fixed


def channels(network: IndexedNetwork) -> list["csr_array"]:
    """Return matrices of square-rooted weights of mean 1: one for each layer, sign and side."""
    from scipy.sparse import csr_array

    found = []
    for layer in (x.where(x.source != x.target) for x in network.layers):
        for links in filter(len, (layer.where(layer.weight > 0), layer.where(layer.weight < 0))):
            source, target, weight = links.entries()
            root = np.sqrt(np.abs(weight))
            shape = (len(network), len(network))
            matrix = csr_array(((root / root.mean()).astype(np.float32), (source, target)), shape)
            found.append(matrix)
            if layer.directed:
                found.append(matrix.T.tocsr())
    return sorted(found, key=lambda matrix: -matrix.nnz)[:_CHANNELS]


def likeness(
    network: IndexedNetwork, noise: float, anchored: bool, given: tuple[int, int] | None = None
) -> FloatArray:
    """Return the share of each node (row) that goes to each image (column).

    ``noise`` is the share of links expected to have no image. With ``anchored``, a node that has
    no good partner is its own, and vouches for its neighbours: that finds symmetries that fix
    most nodes. Without it, those that move most nodes are found. The matrix is symmetric unless
    one node's image is ``given``, which singles out one permutation even in a regular network.
    """
    size, matrices = len(network), channels(network)
    colour = network.colour
    base = np.where(colour[:, None] == colour, np.float32(0), np.float32(-1e6))
    degrees = [np.asarray(matrix.sum(axis=1), np.float32) for matrix in matrices]
    for d in degrees:
        base -= (d[:, None] - d) ** 2 / (2 * noise * (d[:, None] + d) + 1)
    if given:
        base[given] = 60
    evidence = np.zeros_like(base)
    share = _balanced(base.copy(), anchored, not given)
    for _ in range(_ROUNDS):
        for matrix, d in zip(matrices, degrees, strict=True):
            checkpoint()
            ratio = matrix @ share
            ratio *= (size * (1 - noise) / np.maximum(d, 1e-9))[:, None]
            ratio += noise
            support = matrix @ np.ascontiguousarray(np.log(ratio, out=ratio).T)
            evidence += support.T if given else (support + support.T) / 2
        evidence /= 2  # half is carried over from the round before, which damps oscillation
        share = _balanced(base + evidence, anchored, not given)
    return share


def _balanced(score: FloatArray, anchored: bool, symmetric: bool) -> FloatArray:
    """Exponentiate, and scale until rows and columns add up to about 1 (Sinkhorn)."""
    np.fill_diagonal(score, np.log(len(score)) + _ANCHOR if anchored else -1e4)
    top = score.max(axis=1) / (1 + symmetric)
    score -= top[:, None]
    score -= top if symmetric else score.max(axis=0)
    share = np.exp(np.maximum(score, -40, out=score), out=score)
    rows = columns = np.ones(len(share), np.float32)
    for _ in range(12):  # einsum, since a threaded matrix product may round differently each time
        rows = 1 / np.einsum("ij,j->i", share, columns)
        if symmetric:
            rows = columns = np.sqrt(rows * columns)
        else:
            columns = 1 / np.einsum("ij,i->j", share, rows)
    share *= columns
    share *= rows[:, None]
    return share


def best_in_rows(score: FloatArray, count: int) -> IntArray:
    """List the columns of each row's highest scores, best first, leaving out the diagonal."""
    score = -score
    np.fill_diagonal(score, np.inf)
    return score.argsort(axis=1, kind="stable")[:, : max(min(count, len(score) - 1), 1)].copy()
