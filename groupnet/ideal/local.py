"""The L1 change that a permutation of a few nodes makes, as a quadratic assignment problem."""

import numpy as np

from .._base.arrays import FloatArray, IntArray
from ..network import IndexedNetwork


def assignment_costs(network: IndexedNetwork, nodes: IntArray) -> tuple[FloatArray, FloatArray]:
    """Return the cost of sending node i to node u, and each layer's matrix among the nodes.

    The cost takes in self-loops and the links to all other nodes, which stay fixed. The matrices
    have a zero diagonal.
    """
    from scipy.spatial.distance import cdist

    profiles, inner = [], []
    for layer in network.layers:
        matrix = layer.sparse(len(network))
        among = matrix[nodes][:, nodes].toarray()
        profiles.append(among.diagonal()[:, None].copy())
        np.fill_diagonal(among, 0)
        inner.append(among)
        for side in (matrix[nodes], matrix.T.tocsr()[nodes]):
            profiles.append(side[:, np.setdiff1d(side.indices, nodes)].toarray())
    profile = np.hstack(profiles)
    return cdist(profile, profile, "cityblock"), np.array(inner)


def interaction(inner: FloatArray, node: int, image: int) -> FloatArray:
    """Return what sending one node to its image adds to the cost of sending i to u."""
    outgoing = np.abs(inner[:, node, :, None] - inner[:, image, None, :])
    incoming = np.abs(inner[:, :, node, None] - inner[:, None, :, image])
    return (outgoing + incoming).sum(axis=0)
