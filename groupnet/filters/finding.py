"""The circulant filters of a network's sectors, or of any chosen nodes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from .._base.arrays import FloatArray, Node
from .._base.errors import TooLargeError
from .._base.tables import Table, Tabular, names
from ..groups import Group, IndexedGroup, indexed_group
from ..ideal import ideal_of
from ..ideal.blocks import sector_blocks
from ..network import IndexedNetwork, NetworkLike, indexed
from .circulant import Circulant, first_blocks, row_of_blocks
from .orders import circulant_orders

MAX_NODES = 200
_SMALL_BLOCK = 4  # nodes in a block that can be read at a glance
_FIT = 0.5  # the distance from the real weights, as a share of the circulant's own weight
_ALWAYS_KEPT = 32  # nodes


@dataclass(frozen=True, repr=False)
class Filter(Tabular):
    """Nodes in an order that makes the links among them circulant or block-circulant.

    Attributes
    ----------
    nodes, layer
        The nodes in that order, and the layer's name.
    pattern
        The :class:`Circulant` of the link pattern: 1 for a link, with self-loops left out.
    weights
        The :class:`Circulant` of the weights, or None where only the pattern is circulant.
    nearest, distance
        The circulant of that form which is nearest to the real weights, and the L1 distance
        between the two matrices.

    Examples
    --------
    >>> import groupnet as gn
    >>> (found,) = gn.circulants(gn.load("forward-gap"), ["AVBL", "AVBR"])
    >>> found.pattern, found.weights, found.distance
    (circ(0, 1), circ(0, 3), 0.0)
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


def filter_table(filters: Iterable[Filter], layered: bool) -> Table:
    def kind(pattern: Circulant) -> str:
        return pattern.kind + (f" (paper: {pattern.paper_label})" if pattern.paper_label else "")

    def short(circulant: Circulant) -> str:
        size, text = len(circulant.matrix), circulant.notation
        return text if len(text) < 110 else f"{text.partition('(')[0]}(...), {size} by {size}"

    columns: dict[str, Callable[[Filter], object]] = {
        "nodes in order": lambda f: f.nodes,
        "layer": lambda f: f.layer,
        "link pattern": lambda f: f.pattern,
        "gain": lambda f: kind(f.pattern),
        "nearest to real weights": lambda f: f.nearest,
        "distance": lambda f: f.distance,
    }
    if not layered:
        del columns["layer"]
    rows = [[get(f) for get in columns.values()] for f in filters]
    formats = {"link pattern": short, "nearest to real weights": short}
    return Table("Circulants", list(columns), rows, formats)


def telling(found: Filter) -> bool:
    """Say whether a circulant has links, fits the real weights, and says more than its group.

    A few large blocks only repeat that the group exchanges them.
    """
    count = len(row_of_blocks(found.pattern))
    simple = len(found.nodes) // count <= max(count, _SMALL_BLOCK)
    fits = found.distance <= _FIT * np.abs(found.nearest.matrix).sum()
    return bool(simple and fits and found.pattern.matrix.any())


def kept_filters(filters: Iterable[Filter]) -> list[Filter]:
    """Drop the large circulants that tell nothing, which would fill a saved result."""
    return [f for f in filters if len(f.nodes) <= _ALWAYS_KEPT or telling(f)]


def _nearest(matrix: FloatArray, count: int) -> Circulant:
    """Take the median along the cycle."""
    step = len(matrix) // count
    rows = [first_blocks(np.roll(matrix, (-k * step,) * 2, (0, 1)), count) for k in range(count)]
    return Circulant(np.median(rows, axis=0))


def filters_on(
    real: IndexedNetwork,
    ideal: IndexedNetwork,
    nodes: Sequence[Node],
    partitions: Iterable[Iterable[Iterable[Node]]] = (),
) -> Iterator[Filter]:
    """Find each layer's forms on the ideal weights, and those that only the pattern has."""
    if len(nodes) > MAX_NODES:
        raise TooLargeError(
            f"circulants are sought among up to {MAX_NODES} nodes, not {len(nodes):,}"
        )
    chosen = real.positions(nodes, "the chosen nodes")
    real, ideal = real.induced(chosen), ideal.induced(chosen)
    parts = [[ideal.positions(part, "the blocks") for part in p] for p in partitions]
    if len(nodes) < 2:
        return
    for layer, real_layer in zip(ideal.layers, real.layers, strict=True):
        weights, observed = layer.dense(len(nodes)), real_layer.dense(len(nodes))
        pattern = (weights != 0) * (1 - np.eye(len(nodes)))
        forms = circulant_orders(weights, parts)
        if not np.array_equal(pattern, weights):
            counts = {count for count, _ in forms}
            forms += [form for form in circulant_orders(pattern, parts) if form[0] not in counts]
        for count, order in forms:
            links, shared, seen = (m[np.ix_(order, order)] for m in (pattern, weights, observed))
            form, nearest = Circulant(first_blocks(shared, count)), _nearest(seen, count)
            yield Filter(
                ideal.named(order),
                layer.name,
                Circulant(first_blocks(links, count)),
                form if np.allclose(form.matrix, shared, rtol=1e-9, atol=0) else None,
                nearest,
                float(np.abs(nearest.matrix - seen).sum()),
            )


def sector_filters(
    real: IndexedNetwork,
    ideal: IndexedNetwork,
    sector: IndexedGroup,
    blocks: Sequence[Sequence[Node]],
) -> list[Filter]:
    """Look in each block, then in the whole sector."""
    found: list[Filter] = []
    if len(blocks) > 1:
        for block in (block for block in blocks if len(block) <= MAX_NODES):
            forms = sorted(filters_on(real, ideal, block), key=lambda f: len(f.pattern.row))
            found += {f.layer: f for f in forms}.values()  # the longest cycle in each layer
    if len(sector.nodes) <= MAX_NODES:
        found += filters_on(real, ideal, sector.nodes, [blocks, sector.orbits])
    distinct: dict[object, Filter] = {}
    for f in found:
        distinct.setdefault((frozenset(f.nodes), f.layer, f.pattern.notation), f)
    return list(distinct.values())


def circulants(network: NetworkLike, among: Group | Iterable[Node]) -> list[Filter]:
    """Find the orders in which blocks of the adjacency matrix are circulant or block-circulant.

    One set of nodes may have several forms. The search is complete for plain circulants unless
    the block's own group has no simple structure and over 1,000 elements.

    Parameters
    ----------
    among
        Nodes, whose links are taken as they are. Or a :class:`Group`: then each sector of up to
        200 nodes and each of its blocks is examined in the ideal network, and measured against
        the real one.

    Examples
    --------
    >>> import groupnet as gn
    >>> hubs = gn.load("forward-gap", loops=False, nodes=["AVBL", "AVBR", "RIBL", "RIBR"])
    >>> [found.pattern for found in gn.circulants(hubs, hubs.nodes)]
    [circ(0, 1, 1, 1), bcirc(circ(0, 1), circ(1, 1))]
    """
    view = indexed(network)
    if not isinstance(among, Group):
        return list(filters_on(view, view, view.named(view.positions(among, "the nodes"))))
    group = indexed_group(among)
    ideal = ideal_of(view, group)
    pairs = zip(group.sectors, sector_blocks(view, group), strict=True)
    return [f for sector, blocks in pairs for f in sector_filters(view, ideal, sector, blocks)]
