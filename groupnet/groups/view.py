"""The integer view of a group, which the packages share: a shape, laid on named nodes.

A public function calls `indexed_group` once on what the user gave, and passes the view inwards.
An *item* is a position in ``names``, and a *point* is a position in ``shape``. The sectors that
have the same shape are one *kind*.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np

from .._base.arrays import IntArray, Node, classes, components, joined
from .._base.errors import InputError, TooLargeError, suggestion
from .._base.integers import product
from . import action, names
from .permutation import Permutation, unchecked_permutation
from .shape import Move, Product, Shape, Wreath, side_by_side
from .structure import shape_of

Partition: TypeAlias = list[tuple[Node, ...]]
Kind: TypeAlias = tuple[Wreath, IntArray]  # a shape of sector, and a row of items for each instance

_MAX_MATRIX_ENTRIES = 50_000_000  # generators times points: 400 MB


class SomeNames(tuple[Node, ...]):
    """The names of a group that belongs to no network.

    A name that is not among them stands for a fixed node. In a network's group it is an error.
    """

    __slots__ = ()


class IndexedGroup:
    """A group known by its ``moves`` or by its ``kinds``. The other is worked out on first use.

    ``names`` may hold nodes that the group does not move. ``order`` and ``sector_orders`` are given
    where they are known, to spare a stabiliser chain. The latter maps any one node of a sector to
    that sector's order.
    """

    def __init__(
        self,
        names: Sequence[Node],
        *,
        moves: list[Move] | None = None,
        kinds: list[Kind] | None = None,
        order: int | None = None,
        sector_orders: Mapping[Node, int] | None = None,
    ) -> None:
        self.names = names
        self._sector_orders = sector_orders or {}
        self._known_by_moves = kinds is None
        if kinds is None:
            self.moves = [move for move in moves or [] if len(move[0])]
        else:
            self.kinds = kinds
        if order is not None:
            self.order = order

    @classmethod
    def of_shape(cls, names: Sequence[Node], shape: Shape, items: IntArray) -> IndexedGroup:
        """Lay a shape on the given item for each of its points."""
        kinds = []
        for sector, starts in shape.sectors:
            points = starts[:, None] + np.arange(sector.size)
            kinds.append((sector, items[points]))
        return cls(names, kinds=kinds)

    @cached_property
    def moves(self) -> list[Move]:
        """The generators, on items."""
        return [
            (items[source], items[image])
            for shape, items in self.sector_rows
            for source, image in shape.moves
        ]

    @cached_property
    def kinds(self) -> list[Kind]:
        """The sectors, gathered by shape."""
        found: list[Kind] = []
        for moves in _overlapping(self.moves, len(self.names)):
            items = np.unique(joined([source for source, _ in moves]))
            shape, points = shape_of(move_matrix(moves, items), self._known_order(items))
            found += self.of_shape(self.names, shape, items[points]).kinds
        return merged_kinds(found)

    def _known_order(self, items: IntArray) -> int | None:
        """Return the order of the sector on these items, if it was given."""
        for node in self.named(items):
            order = self._sector_orders.get(node)
            if order:
                return order
        return None

    @cached_property
    def sector_rows(self) -> list[tuple[Wreath, IntArray]]:
        """The shape and the items of each sector, in order of their first item."""
        rows = [(shape, row) for shape, items in self.kinds for row in items]
        firsts = joined([items.min(axis=1) for _, items in self.kinds])
        return [rows[i] for i in firsts.argsort().tolist()]

    @property
    def sectors(self) -> list[IndexedGroup]:
        """Each sector as a group of its own, in order of their first item."""
        return [
            IndexedGroup(self.names, kinds=[(shape, items[None])])
            for shape, items in self.sector_rows
        ]

    @property
    def sector_count(self) -> int:
        return sum(len(items) for _, items in self.kinds)

    @cached_property
    def shape(self) -> Shape:
        """One shape for the whole group. It has a point for each node that the group moves."""
        parts = tuple((shape, len(items)) for shape, items in self.kinds)
        return side_by_side([Product(parts)])  # which shares equal shapes, and unwraps one sector

    @cached_property
    def items(self) -> IntArray:
        """The item at each point."""
        return joined([items.ravel() for _, items in self.kinds])

    @property
    def moved_items(self) -> IntArray:
        """The same items in rising order. They are found without working out the shape."""
        if self._known_by_moves:
            return np.unique(joined([source[source != image] for source, image in self.moves]))
        return np.sort(self.items)

    @cached_property
    def order(self) -> int:
        return product(shape.order ** len(items) for shape, items in self.kinds)

    @cached_property
    def name(self) -> str:
        return names.name_of((shape, len(items)) for shape, items in self.kinds)

    def orbit_count(self, size: int) -> int:
        """Count the orbits in a network of so many nodes, fixed nodes included."""
        fixed_nodes = size - self.shape.size
        longer_orbits = int(self.shape.orbit.max(initial=-1)) + 1
        return fixed_nodes + longer_orbits

    def matrix(self) -> IntArray:
        """Return the generators on the points, one to a row."""
        return move_matrix(self.moves, self.items)

    def subgroup(self, rows: IntArray, order: int | None = None) -> IndexedGroup:
        """Return the group that some permutations of the points generate."""
        return IndexedGroup(self.names, moves=row_moves(rows, self.items), order=order)

    def element(self, row: IntArray) -> Permutation:
        """Name a permutation of the points."""
        return self.permutation(self.items, self.items[row])

    def in_node_order(self, element: Permutation) -> Permutation:
        """Return an element so that it prints as the group's own list of elements has it.

        A product starts each cycle wherever its factors did, so one element could read in two ways.
        """
        source = [self.item(node) for node in element]
        image = [self.item(node) for node in element.values()]
        return self.permutation(np.array(source, np.int64), np.array(image, np.int64))

    # From names to items and points, and back

    @cached_property
    def point(self) -> dict[Node, int]:
        """The point at which each node stands, by name and by text."""
        point = {self.names[item]: i for i, item in enumerate(self.items.tolist())}
        return {str(node): i for node, i in point.items()} | point

    def point_of(self, node: Node) -> int | None:
        """Return the point of a node, given as itself or as text, or None if it is not moved."""
        point = self.point.get(node)
        return self.point.get(str(node)) if point is None else point

    def item(self, node: Node) -> int | None:
        """Find a node among the names, by itself or by its text. None stands for a fixed one."""
        point = self.point_of(node)
        if point is not None:
            return int(self.items[point])
        if not isinstance(self.names, SomeNames) and str(node) not in self._texts:
            raise InputError(f"unknown node {node!r}{suggestion(node, self.names)}")
        return None

    @cached_property
    def _texts(self) -> set[str]:
        return set(map(str, self.names))

    def rows(self, permutations: Iterable[Permutation]) -> IntArray | None:
        """Write permutations on the points. Return None if one moves any other node."""
        moves = []
        for g in permutations:
            source = list(map(self.point_of, g))
            image = list(map(self.point_of, g.values()))
            if None in source or None in image:
                return None
            moves.append((np.array(source, np.int64), np.array(image, np.int64)))
        return move_matrix(moves, np.arange(self.shape.size))

    def holds(self, permutation: Permutation) -> bool:
        """Say whether a permutation is an element."""
        rows = self.rows([permutation])
        return rows is not None and self.shape.holds(rows)

    def holds_all(self, permutations: Iterable[Permutation]) -> bool:
        """Say whether many permutations are elements.

        Each is tested sector by sector, so that the cost follows what it moves.
        """
        sectors = self.sectors
        sector_of = {node: i for i, sector in enumerate(sectors) for node in sector.point}
        for g in permutations:
            pieces: dict[int, dict[Node, Node]] = {}
            for node, image in g.items():
                number = sector_of.get(node, sector_of.get(str(node)))
                if number is None:
                    return False
                pieces.setdefault(number, {})[node] = image
            for number, piece in pieces.items():
                if not sectors[number].holds(unchecked_permutation(piece)):
                    return False
        return True

    def renumbered(
        self, nodes: Sequence[Node], sector_orders: Mapping[Node, int] | None = None
    ) -> IndexedGroup:
        """Return this group with its nodes in the order of a list that holds them all."""
        number = {node: i for i, node in enumerate(nodes)}
        new = np.array([number[node] for node in self.names], np.int64)
        return IndexedGroup(
            SomeNames(nodes),
            moves=[(new[source], new[image]) for source, image in self.moves],
            sector_orders=sector_orders,
        )

    def named(self, items: IntArray) -> tuple[Node, ...]:
        """Return the node of each item."""
        return tuple([self.names[i] for i in items.tolist()])

    @property
    def nodes(self) -> tuple[Node, ...]:
        return self.named(np.sort(self.items))

    @property
    def orbits(self) -> Partition:
        """The orbits as the shape has them, for saving a result without the import of SymPy."""
        return self.partition(self.items, self.shape.orbit)

    @property
    def generators(self) -> list[Permutation]:
        return [self.permutation(*move) for move in self.moves]

    def partition(self, items: IntArray, label: IntArray) -> Partition:
        """Name the parts, with nodes and parts in the order of ``names``."""
        order = items.argsort()
        label = action.by_first_point(label[order])
        nodes = self.named(items[order][label.argsort(kind="stable")])
        ends = np.bincount(label).cumsum().tolist()
        return [nodes[start:end] for start, end in itertools.pairwise([0, *ends])]

    def permutation(self, source: IntArray, image: IntArray) -> Permutation:
        """Name the permutation that sends some items to others."""
        order = source.argsort()
        pairs = zip(self.named(source[order]), self.named(image[order]), strict=True)
        return unchecked_permutation({node: to for node, to in pairs if node is not to})


def _overlapping(moves: list[Move], size: int) -> list[list[Move]]:
    """Gather generators into sets, so that different sets move different items."""
    sources = [source for source, _ in moves]
    firsts = np.array([source[0] for source in sources], np.int64)
    lengths = list(map(len, sources))
    label = components(size, joined(sources), firsts.repeat(lengths))
    return [[moves[i] for i in together] for together in classes(label[firsts])]


def merged_kinds(kinds: Iterable[Kind]) -> list[Kind]:
    """Return one kind for each shape, with the rows of all the given kinds that have it."""
    rows: dict[Wreath, list[IntArray]] = {}
    for shape, items in kinds:
        rows.setdefault(shape, []).append(items)
    return [(shape, np.vstack(items)) for shape, items in rows.items()]


def move_matrix(moves: Sequence[Move], points: IntArray) -> IntArray:
    """Write generators in full, on the given points in the given order."""
    if len(moves) * len(points) > _MAX_MATRIX_ENTRIES:
        raise TooLargeError(
            f"this needs {len(moves):,} generators written out on {len(points):,} nodes; "
            "ask one sector at a time"
        )
    order = points.argsort()
    ascending = points[order]
    rows = np.tile(np.arange(len(points)), (len(moves), 1))
    for row, (source, image) in zip(rows, moves, strict=True):
        columns = order[ascending.searchsorted(source)]
        row[columns] = order[ascending.searchsorted(image)]
    return rows


def row_moves(rows: IntArray, points: IntArray) -> list[Move]:
    """Return generators in short form. This undoes `move_matrix`."""
    moves = []
    for image in points[rows]:
        moved = image != points
        moves.append((points[moved], image[moved]))
    return moves


def members_of(whole: IndexedGroup, generators: list[Permutation]) -> IntArray:
    """Return elements as rows, refusing any that lies outside."""
    for g in generators:
        if not whole.holds(g):
            raise InputError(f"{g} is not an element of the group")
    rows = whole.rows(generators)
    assert rows is not None
    return rows
