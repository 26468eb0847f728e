"""The circulant filters of a network's sectors, or of any chosen nodes.

Real weights are seldom exactly circulant. So an order of the nodes is sought in the ideal network,
and the real weights in that order are then compared with the nearest circulant.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from .._base.arrays import FloatArray, IntArray, Node
from .._base.errors import TooLargeError
from .._base.tables import Table, Tabular
from .._base.text import names
from ..groups import Group, IndexedGroup, indexed_group
from ..ideal import ideal_of
from ..ideal.blocks import sector_blocks
from ..network import IndexedNetwork, NetworkLike, indexed
from .circulant import Circulant, first_blocks, row_of_blocks
from .orders import circulant_orders

MAX_NODES = 200  # among which circulants are sought
_SMALL_BLOCK = 4  # nodes in a block that can be read at a glance
_MOST_MISFIT = 0.5  # the distance from the real weights, as a share of the circulant's own weight
_ALWAYS_KEPT_NODES = 32  # a circulant of up to so many takes little room in a saved result
_LONG_NOTATION = 110  # characters, from which a table gives only a circulant's size


@dataclass(frozen=True, repr=False)
class Filter(Tabular):
    """Some nodes, in an order that makes the matrix of their links circulant.

    :func:`circulants` returns a list of these. The matrix may also be block-circulant.

    Measured weights are seldom exactly circulant, even where the links are. So a filter describes
    the pattern of the links and their weights separately. If it was found for a group, ``pattern``
    and ``weights`` describe the ideal network, while ``nearest`` and ``distance`` describe the real
    one.

    Attributes
    ----------
    nodes : tuple of Node
        The nodes, in the order of the rows and columns.
    layer : str
        The name of the layer that holds the links.
    pattern : Circulant
        The link pattern, which has 1 for a link and 0 for none. Self-loops are left out.
    weights : Circulant or None
        The weights, or None if only the pattern is circulant.
    nearest : Circulant
        The circulant, with blocks of the same size, that is nearest to the real weights.
    distance : float
        The L1 distance from ``nearest`` to the real weights: the sum of the absolute differences
        over all entries of the two matrices. An undirected link between two nodes is two entries.

    See Also
    --------
    groupnet.circulants : Find the filters of a network.
    groupnet.Circulant : The matrix, with its modes and gains.

    Examples
    --------
    This directed ring has one link that is too heavy. Its pattern is circulant, but its weights are
    not.

    >>> import groupnet as gn
    >>> ring = gn.Network([("a", "b", 2), ("b", "c", 2), ("c", "a", 5)], directed=True)
    >>> (found,) = gn.circulants(ring, ring.nodes)
    >>> found.nodes, found.pattern
    (('a', 'b', 'c'), circ(0, 1, 0))
    >>> print(found.weights)
    None

    The nearest circulant gives every link the weight 2, which is 3 less than the heavy link has.

    >>> found.nearest, found.distance
    (circ(0, 2, 0), 3.0)
    """

    nodes: tuple[Node, ...]
    layer: str
    pattern: Circulant
    weights: Circulant | None
    nearest: Circulant
    distance: float

    def __repr__(self) -> str:
        return f"<Filter: {self.pattern.notation} on {names(self.nodes)}>"

    def _table(self) -> Table:
        return filter_table([self], layered=True)


def kind_with_label(pattern: Circulant) -> str:
    """Return a circulant's kind of filter, with the paper's name for it if there is one."""
    if pattern.paper_label:
        return f"{pattern.kind} (paper: {pattern.paper_label})"
    return pattern.kind


def short_notation(circulant: Circulant) -> str:
    """Return a circulant's notation, or only its size where that would be too long."""
    notation = circulant.notation
    if len(notation) < _LONG_NOTATION:
        return notation
    kind = notation.partition("(")[0]
    size = len(circulant.matrix)
    return f"{kind}(...), {size} by {size}"


def filter_table(filters: Iterable[Filter], layered: bool) -> Table:
    """Return a table with a row for each filter. With ``layered``, it names their layers."""
    columns = ["nodes in order", "link pattern", "gain", "nearest to real weights", "distance"]
    if layered:
        columns.insert(1, "layer")
    rows = []
    for found in filters:
        gain = kind_with_label(found.pattern)
        row: list[object] = [found.nodes, found.pattern, gain, found.nearest, found.distance]
        if layered:
            row.insert(1, found.layer)
        rows.append(row)
    formats = {"link pattern": short_notation, "nearest to real weights": short_notation}
    return Table("Circulants", columns, rows, formats)


def is_informative(found: Filter) -> bool:
    """Say whether a circulant has links, fits the real weights, and says more than its group.

    A few large blocks only repeat that the group exchanges them.
    """
    count = len(row_of_blocks(found.pattern))
    block_size = len(found.nodes) // count
    has_small_blocks = block_size <= max(count, _SMALL_BLOCK)
    fits = found.distance <= _MOST_MISFIT * np.abs(found.nearest.matrix).sum()
    return bool(has_small_blocks and fits and found.pattern.matrix.any())


def kept_filters(filters: Iterable[Filter]) -> list[Filter]:
    """Drop the large circulants that tell nothing, which would fill a saved result."""
    return [
        found
        for found in filters
        if len(found.nodes) <= _ALWAYS_KEPT_NODES or is_informative(found)
    ]


def _nearest_circulant(matrix: FloatArray, count: int) -> Circulant:
    """Return the circulant of so many blocks to a row that is nearest to a matrix, in L1 distance.

    Each row of blocks is shifted back to line up with the first, and the median is taken.
    """
    block_size = len(matrix) // count
    rows = []
    for shift in range(0, len(matrix), block_size):
        shifted = np.roll(matrix, (-shift, -shift), axis=(0, 1))
        rows.append(first_blocks(shifted, count))
    return Circulant(np.median(rows, axis=0))


def _link_pattern(weights: FloatArray) -> FloatArray:
    """Return 1 where there is a link, with self-loops left out."""
    pattern = (weights != 0).astype(float)
    np.fill_diagonal(pattern, 0)
    return pattern


def _forms(weights: FloatArray, partitions: list[list[IntArray]]) -> list[tuple[int, IntArray]]:
    """Return each form of a matrix, as its number of blocks to a row and its order of the nodes.

    The weights' forms come first. Those of the link pattern follow, if they have a new number
    of blocks.
    """
    forms = circulant_orders(weights, partitions)
    pattern = _link_pattern(weights)
    if np.array_equal(pattern, weights):
        return forms
    known_counts = {count for count, _ in forms}
    for count, order in circulant_orders(pattern, partitions):
        if count not in known_counts:
            forms.append((count, order))
    return forms


def _filter_of(
    nodes: tuple[Node, ...], layer: str, ideal: FloatArray, real: FloatArray, count: int
) -> Filter:
    """Return the filter of so many blocks to a row. Both matrices are in the order of the nodes."""
    weights = Circulant(first_blocks(ideal, count))
    weights_are_circulant = np.allclose(weights.matrix, ideal, rtol=1e-9, atol=0)
    nearest = _nearest_circulant(real, count)
    return Filter(
        nodes=nodes,
        layer=layer,
        pattern=Circulant(first_blocks(_link_pattern(ideal), count)),
        weights=weights if weights_are_circulant else None,
        nearest=nearest,
        distance=float(np.abs(nearest.matrix - real).sum()),
    )


def _filters_on(
    real: IndexedNetwork,
    ideal: IndexedNetwork,
    nodes: Sequence[Node],
    partitions: Iterable[Iterable[Iterable[Node]]] = (),
) -> Iterator[Filter]:
    """Yield the filters on some nodes, layer by layer. Blocks follow the partitions if they can."""
    if len(nodes) > MAX_NODES:
        raise TooLargeError(
            f"circulants are sought among up to {MAX_NODES} nodes, not {len(nodes):,}"
        )
    chosen = real.positions(nodes, "the chosen nodes")
    real = real.induced(chosen)
    ideal = ideal.induced(chosen)
    numbered = []
    for partition in partitions:
        numbered.append([ideal.positions(part, "the blocks") for part in partition])
    if len(nodes) < 2:
        return
    for ideal_layer, real_layer in zip(ideal.layers, real.layers, strict=True):
        ideal_weights = ideal_layer.dense(len(nodes))
        real_weights = real_layer.dense(len(nodes))
        for count, order in _forms(ideal_weights, numbered):
            in_order = np.ix_(order, order)
            yield _filter_of(
                ideal.named(order),
                ideal_layer.name,
                ideal_weights[in_order],
                real_weights[in_order],
                count,
            )


def _longest_cycles(filters: Iterable[Filter]) -> list[Filter]:
    """Keep, of each layer's filters, the one with the most blocks to a row."""
    shortest_first = sorted(filters, key=lambda found: len(row_of_blocks(found.pattern)))
    last_of_layer = {found.layer: found for found in shortest_first}
    return list(last_of_layer.values())


def sector_filters(
    real: IndexedNetwork,
    ideal: IndexedNetwork,
    sector: IndexedGroup,
    blocks: Sequence[Sequence[Node]],
) -> list[Filter]:
    """Return the distinct filters within each block of a sector, and then of the whole sector."""
    filters: list[Filter] = []
    for block in blocks:
        if len(blocks) > 1 and len(block) <= MAX_NODES:
            filters += _longest_cycles(_filters_on(real, ideal, block))
    if len(sector.nodes) <= MAX_NODES:
        filters += _filters_on(real, ideal, sector.nodes, [blocks, sector.orbits])
    distinct: dict[object, Filter] = {}
    for found in filters:
        key = frozenset(found.nodes), found.layer, found.pattern.notation
        distinct.setdefault(key, found)
    return list(distinct.values())


def circulants(network: NetworkLike, among: Group | Iterable[Node]) -> list[Filter]:
    """Find orders of the nodes in which their links form a circulant matrix.

    In a circulant matrix, each row is the row above, shifted one place to the right. That only
    shows if the nodes are listed in the right order, so this function searches for the order. It
    also finds block-circulant matrices, whose entries are square blocks. Morone and Makse (2019)
    read such matrices as filters, as :doc:`/explanation/circulants` explains.

    Parameters
    ----------
    network : NetworkLike
        The real network.
    among : Group or iterable of Node
        Where to search. If you give nodes, the links among them are taken as they are. If you give
        a :class:`Group`, the search is in its ideal network, within each sector and each block of a
        sector. What it finds is then measured against the real weights.

    Returns
    -------
    list of Filter
        What was found, in each layer. One set of nodes may have several forms, with blocks of
        different sizes. The list is empty if there is none.

    Raises
    ------
    InputError
        If a node is unknown, or the group exchanges nodes of different colours.
    TooLargeError
        If more than 200 nodes are given. With a group, a larger sector or block is skipped.

    See Also
    --------
    groupnet.Filter : What each item of the list holds.
    groupnet.Circulant : The matrix, with its modes and gains.
    groupnet.Group.block_systems : The blocks of imprimitivity of a group.

    Notes
    -----
    The search finds a plain circulant whenever there is one, with one exception. It may miss one if
    the automorphism group of the chosen nodes has more than 1,000 elements and no simple structure.

    Examples
    --------
    The four hubs of the forward circuit are all linked to each other. That pattern can be read as
    one ring of four nodes, or as two pairs.

    >>> import groupnet as gn
    >>> net = gn.load("forward-gap", loops=False)
    >>> for found in gn.circulants(net, ["AVBL", "AVBR", "RIBL", "RIBR"]):
    ...     print(found.pattern.notation)
    circ(0, 1, 1, 1)
    bcirc(circ(0, 1), circ(1, 1))
    """
    view = indexed(network)
    if not isinstance(among, Group):
        nodes = view.named(view.positions(among, "the nodes"))
        return list(_filters_on(view, view, nodes))
    group = indexed_group(among)
    ideal = ideal_of(view, group)
    filters = []
    for sector, blocks in zip(group.sectors, sector_blocks(view, group), strict=True):
        filters += sector_filters(view, ideal, sector, blocks)
    return filters
