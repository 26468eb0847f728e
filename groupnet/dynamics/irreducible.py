"""The basis in which every network with a given group falls into its smallest real blocks.

A space of vectors on the nodes is *irreducible* if the group maps it to itself, and keeps no
smaller space in it but zero. How the group acts on such a space is its *representation*.

No element of the group is listed. A random matrix that is constant on each orbital commutes with
the group, so the eigenspaces of a symmetric one are irreducible. Further such matrices, the
*probes*, link the spaces that carry the same representation, and line up their bases (Murota,
Kanno, Kojima and Kojima, 2010).

If a representation of dimension d occurs in m spaces, the first basis vectors of all m span one
block, the second ones another, and so on: d equal blocks of size m. For a representation of complex
or quaternionic type, a block takes two or four vectors from each space.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._base.arrays import FloatArray, IntArray, classes, components
from .._base.tables import Table, Tabular
from .._base.text import percent, plural
from ..groups import GroupLike, IndexedGroup, indexed_group
from ..ideal.group_action import GroupAction
from ..network import IndexedNetwork, NetworkLike, indexed
from .modes import check_dense

# Shares of a matrix's size, below which rounding is to blame.
_EIGENVALUE_TOLERANCE = 1e-10  # for the gap between two eigenvalues
_PROBE_TOLERANCE = 1e-6  # for an entry or a singular value of the probes
_PROBES = 6  # enough to span the quaternions, which need four


class Irreducible(NamedTuple):
    """One real irreducible representation, and the columns of each of its equal blocks."""

    sector: int | None  # None for the trivial one, in which all orbits keep together
    dimension: int
    copies: list[FloatArray]  # the orthonormal columns of each block


def orbital_numbers(action: GroupAction, nodes: IntArray) -> IntArray:
    """Return a square matrix that numbers the orbitals of the pairs of some nodes from 0."""
    _, number = np.unique(action.orbital_matrix(nodes), return_inverse=True)
    return number.reshape(len(nodes), -1)


def _irreducible_spaces(symmetric: FloatArray, orbit: IntArray) -> list[FloatArray]:
    """Split each orbit's vectors that add up to zero into eigenspaces, and return their bases."""
    from scipy.linalg import helmert

    spaces: list[FloatArray] = []
    for members in classes(orbit):
        transverse = helmert(len(members)).T  # orthonormal columns that add up to zero
        within_orbit = symmetric[np.ix_(members, members)]
        values, vectors = np.linalg.eigh(transverse.T @ within_orbit @ transverse)
        columns = np.zeros((len(orbit), len(values)))
        columns[members] = transverse @ vectors
        tolerance = _EIGENVALUE_TOLERANCE * (1 + np.abs(values).max())
        starts = np.flatnonzero(np.diff(values) > tolerance) + 1
        spaces += np.split(columns, starts, axis=1)
    return spaces


def _equivalent_spaces(probes: FloatArray, starts: IntArray) -> list[IntArray]:
    """Return the sets of spaces that carry the same representation, which a probe links.

    ``starts`` has the first row and column of each space in the probes.
    """
    by_entry = np.abs(probes).max(axis=0)
    by_row_space = np.maximum.reduceat(by_entry, starts, axis=0)
    by_spaces = np.maximum.reduceat(by_row_space, starts, axis=1)  # the largest entry of each block
    first, second = np.nonzero(by_spaces > _PROBE_TOLERANCE * by_spaces.max())
    return classes(components(len(starts), first, second))


def _least_subspaces(commuting: FloatArray) -> list[FloatArray]:
    """Cut an irreducible space into the least pieces that its commuting maps keep.

    Those maps span the real numbers, the complex numbers or the quaternions. So each piece is
    returned as 1, 2 or 4 orthonormal columns.
    """
    size = commuting.shape[1]
    _, values, directions = np.linalg.svd(
        commuting.reshape(len(commuting), -1), full_matrices=False
    )
    spanning = directions[values > _PROBE_TOLERANCE * values[0]]
    units = np.sqrt(size) * spanning.reshape(-1, size, size)  # like 1, i, j and k
    if len(units) == 1:
        return list(np.eye(size)[:, :, None])  # each axis by itself
    pieces = []
    remaining = np.eye(size)  # the projection on what no piece covers yet
    for _ in range(size // len(units)):
        vector = remaining[remaining.diagonal().argmax()]
        piece = (units @ vector).T / np.linalg.norm(vector)
        pieces.append(piece)
        remaining -= piece @ piece.T
    return pieces


def _sector_kinds(action: GroupAction, number: int) -> Iterator[Irreducible]:
    """Yield a sector's representations apart from the trivial one, with rows for its own nodes."""
    orbital = orbital_numbers(action, action.moved)
    rng = np.random.default_rng(number)
    # Each row has a value for each orbital, so ``values[orbital]`` commutes with the group.
    values, *probe_values = rng.normal(size=(1 + _PROBES, orbital.max() + 1))
    spaces = _irreducible_spaces(values[orbital] + values[orbital.T], action.shape.orbit)

    basis = np.hstack(spaces)
    widths = np.array([space.shape[1] for space in spaces])
    starts = widths.cumsum() - widths
    spans = [slice(start, start + width) for start, width in zip(starts, widths, strict=True)]
    probes = np.array([basis.T @ row[orbital] @ basis for row in probe_values])

    for equivalent in _equivalent_spaces(probes, starts):
        first = spans[equivalent[0]]
        dimension = int(widths[equivalent[0]])
        lined_up = []
        for k in equivalent:
            # By Schur's lemma this map from the first space is orthogonal, but for a factor.
            link = max(probes[:, spans[k], first], key=np.linalg.norm)
            lined_up.append(spaces[k] @ link * np.sqrt(dimension) / np.linalg.norm(link))
        copies = []
        for piece in _least_subspaces(probes[:, first, first]):
            copies.append(np.hstack([space @ piece for space in lined_up]))
        yield Irreducible(number, dimension, copies)


def _trivial_kind(action: GroupAction) -> Irreducible:
    """Return the trivial representation, with one column that is constant on each orbit."""
    orbits = sorted(classes(action.orbit), key=min)
    columns = np.zeros((len(action.network), len(orbits)))
    for k, members in enumerate(orbits):
        columns[members, k] = len(members) ** -0.5
    return Irreducible(sector=None, dimension=1, copies=[columns])


def kinds_of(network: IndexedNetwork, group: IndexedGroup) -> list[Irreducible]:
    """Return a group's representations on all nodes: the trivial one, then each sector's."""
    size = len(network)
    check_dense(size)
    whole = GroupAction(network, group, "the group")
    kinds = [_trivial_kind(whole)] if size else []
    for number, sector in enumerate(group.sectors):
        action = GroupAction(network, sector, "the group")
        for kind in sorted(_sector_kinds(action, number), key=lambda kind: kind.dimension):
            block_size = kind.copies[0].shape[1]
            on_all_nodes = np.zeros((len(kind.copies), size, block_size))
            on_all_nodes[:, action.moved] = kind.copies
            kinds.append(kind._replace(copies=list(on_all_nodes)))
    return kinds


@dataclass(frozen=True, repr=False, eq=False)
class IrreducibleBlocks(Tabular):
    """An adjacency matrix, split into the smallest blocks that a group allows.

    :func:`irreducible_blocks` returns this. It holds a basis :math:`T`, and the square blocks on
    the diagonal of :math:`T^T A T`, where :math:`A` is the adjacency matrix. In the first block,
    the nodes of every orbit keep together. Each other block describes a way in which the nodes of
    one sector can differ.

    Attributes
    ----------
    basis : numpy.ndarray
        The matrix :math:`T`. Its columns are real and orthonormal, and come block after block. Its
        rows follow the network's nodes.
    sizes : list of int
        The number of rows of each block.
    blocks : list of numpy.ndarray
        Each block's part of ``basis.T @ A @ basis``.
    kinds : list of int
        For each block, the number of its real irreducible representation. If the group is a
        symmetry of the network, the blocks of one kind are equal.
    sectors : list of int or None
        For each block, the position of its sector in ``group.sectors``. It is None for the first
        block.
    outside : float
        The fraction of the squared weights that lies outside the blocks. It is 0 if the group is a
        symmetry of the network.

    See Also
    --------
    groupnet.irreducible_blocks : Compute the blocks.

    Examples
    --------
    A star with three leaves has one block for its two orbits. The leaves can differ in two ways,
    which give two equal blocks.

    >>> import groupnet as gn
    >>> star = gn.Network([("hub", "a"), ("hub", "b"), ("hub", "c")])
    >>> group = gn.automorphism_group(star)
    >>> found = gn.irreducible_blocks(star, group)
    >>> found.sizes, found.kinds, found.outside
    ([2, 1, 1], [0, 1, 1], 0.0)

    If one link is heavier, the symmetry is broken, and some weight falls outside the blocks.

    >>> uneven = star.edited(add=[("hub", "a", 1)])
    >>> round(gn.irreducible_blocks(uneven, group).outside, 3)
    0.111
    """

    basis: FloatArray
    sizes: list[int]
    blocks: list[FloatArray]
    kinds: list[int]
    sectors: list[int | None]
    outside: float

    def _table(self) -> Table:
        rows: list[tuple[object, ...]] = []
        for kind, copies in enumerate(classes(np.array(self.kinds, np.int64))):
            largest = max(np.linalg.eigvals(self.blocks[k]).real.max() for k in copies)
            largest = round(largest, 9) + 0.0  # adding 0.0 turns -0.0 into 0.0
            first = copies[0]
            rows.append((kind, self.sectors[first], self.sizes[first], len(copies), largest))
        outside = f"{percent(self.outside)} of the squared weight lies outside"
        title = f"{plural(len(self.sizes), 'block')}; {outside}"
        note = "Sectors count from 0. In kind 0 every orbit keeps together."
        return Table(
            title, ["kind", "sector", "size", "copies", "largest real part"], rows, notes=[note]
        )

    __repr__ = Tabular.__str__


def irreducible_blocks(
    network: NetworkLike, group: GroupLike, *, layer: str | None = None
) -> IrreducibleBlocks:
    r"""Split a network's matrix into the smallest real blocks that a group allows.

    A symmetry breaks a large linear problem into small ones. The group gives a new basis :math:`T`,
    in which any adjacency matrix :math:`A` with that symmetry is zero outside a few square blocks:

    .. math:: T^T A \, T = \operatorname{diag}(B_0, B_1, \dots, B_k) .

    Each block can then be studied by itself, and the eigenvalues of the blocks are those of
    :math:`A`. Pecora et al. (2014) use this to tell which sets of nodes can lose synchrony alone.
    These blocks belong to the group's irreducible representations. They are not its blocks of
    imprimitivity.

    Parameters
    ----------
    network : NetworkLike
        The network. It need not have the symmetry exactly.
    group : GroupLike
        The group, or permutations that generate it.
    layer : str, optional
        The layer whose matrix is split. By default the matrices of all layers are added up. The
        basis depends on the group alone, so it serves every layer.

    Returns
    -------
    IrreducibleBlocks
        The basis, the blocks, and how much of the network lies outside them.

    Raises
    ------
    InputError
        If the layer is unknown, or the group moves a node that the network lacks.
    TooLargeError
        If the network has more than 3,000 nodes.

    See Also
    --------
    groupnet.RateModel.transverse_stability : Which sector loses synchrony first.
    groupnet.mode_basis : A coarser split, into synchronous and transverse modes.
    groupnet.Group.character_table : The irreducible representations of a group.

    Notes
    -----
    The basis is real. A block has one row for each time that its real irreducible representation
    occurs. It has two for each time if that representation is of complex type, and four if it is of
    quaternionic type.

    Examples
    --------
    With all its symmetries, the matrix of a pentagon splits into single numbers. These are its
    eigenvalues.

    >>> import groupnet as gn
    >>> import networkx as nx
    >>> pentagon = nx.cycle_graph(5)
    >>> found = gn.irreducible_blocks(pentagon, gn.automorphism_group(pentagon))
    >>> sorted(round(block.item(), 3) for block in found.blocks)
    [-1.618, -1.618, 0.618, 0.618, 2.0]

    The turns alone are a smaller group, which leaves larger blocks.

    >>> gn.irreducible_blocks(pentagon, "(0 1 2 3 4)").sizes
    [1, 2, 2]
    """
    view = indexed(network)
    columns = []
    kinds = []
    sectors = []
    for number, kind in enumerate(kinds_of(view, indexed_group(group))):
        for copy in kind.copies:
            columns.append(copy)
            kinds.append(number)
            sectors.append(kind.sector)
    basis = np.hstack(columns) if columns else np.zeros((0, 0))
    sizes = [copy.shape[1] for copy in columns]
    block_of_column = np.repeat(np.arange(len(sizes)), sizes)

    layers = view.layers if layer is None else [view.layer(layer)]
    in_basis = [basis.T @ (each.sparse(len(view)) @ basis) for each in layers]
    squares = np.square(in_basis).sum(axis=0)
    is_outside = block_of_column[:, None] != block_of_column
    outside = squares[is_outside].sum() / (squares.sum() or 1)
    total = np.sum(in_basis, axis=0)
    return IrreducibleBlocks(
        basis=basis,
        sizes=sizes,
        blocks=[total[np.ix_(members, members)] for members in classes(block_of_column)],
        kinds=kinds,
        sectors=sectors,
        outside=round(float(outside), 12),
    )
