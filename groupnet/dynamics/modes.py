"""Synchronous and transverse modes, and the size up to which dynamics use dense matrices."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from .._base.arrays import FloatArray, Node, classes
from .._base.errors import TooLargeError
from ..groups import Group
from ..ideal.parts import part_labels
from ..network import NetworkLike, indexed

MAX_DENSE = 3000  # nodes; the time for the eigenvalues of a dense matrix grows as their cube


def check_dense(size: int) -> None:
    """Refuse a network that has too many nodes for dense matrices."""
    if size > MAX_DENSE:
        raise TooLargeError(f"dynamics take up to {MAX_DENSE:,} nodes, not {size:,}; choose a part")


def mode_basis(
    network: NetworkLike, parts: Group | Iterable[Iterable[Node]]
) -> tuple[FloatArray, FloatArray]:
    """Split the patterns of activity into synchronous and transverse modes.

    A pattern of activity gives each node a number. It is *synchronous* if all nodes of each orbit
    have the same number. It is *transverse* if the numbers add up to zero on each orbit, so that it
    describes only how those nodes differ. Every pattern is the sum of one of each kind.

    If the group is a symmetry of the network, the adjacency matrix does not mix the two kinds. That
    is why nodes of one orbit can stay in step.

    Parameters
    ----------
    network : NetworkLike
        The network, whose nodes give the order of the rows.
    parts : Group or iterable of iterable of Node
        A group, whose orbits are used, or any sets of nodes that do not overlap. A node that is in
        none of them is a part by itself.

    Returns
    -------
    synchronous : numpy.ndarray
        A column for each part, which is constant on that part and zero elsewhere.
    transverse : numpy.ndarray
        The remaining columns, each of which adds up to zero on every part. All columns of the two
        matrices have the length 1, and are at right angles to each other.

    Raises
    ------
    InputError
        If a node is unknown, or is in two parts.
    TooLargeError
        If the network has more than 3,000 nodes.

    See Also
    --------
    groupnet.irreducible_blocks : Split the transverse modes further.
    groupnet.fibres : Find sets of nodes that can stay in step without a symmetry.

    Examples
    --------
    This star has two orbits, the hub and the leaves. So it has two synchronous modes.

    >>> import groupnet as gn
    >>> star = gn.Network([("hub", "a"), ("hub", "b")])
    >>> together, apart = gn.mode_basis(star, gn.automorphism_group(star))
    >>> print(together.round(2))
    [[1.   0.  ]
     [0.   0.71]
     [0.   0.71]]

    The one transverse mode is the difference between the leaves.

    >>> print(apart.round(2))
    [[ 0.  ]
     [ 0.71]
     [-0.71]]

    The links carry nothing from one kind of mode to the other.

    >>> import numpy as np
    >>> np.allclose(apart.T @ star.to_numpy() @ together, 0)
    True
    """
    from scipy.linalg import helmert

    view = indexed(network)
    size = len(view)
    check_dense(size)
    basis = np.zeros((size, size))
    synchronous = np.zeros(size, bool)
    for members in classes(part_labels(view, parts)):
        # A Helmert matrix is orthogonal. Its first row is constant, so the others add up to zero.
        basis[np.ix_(members, members)] = helmert(len(members), full=True).T
        synchronous[members[0]] = True
    return basis[:, synchronous], basis[:, ~synchronous]
