"""The Group type: a shape, laid on named nodes."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from .._base.arrays import Array, Node, classes, components, joined
from .._base.errors import InputError, TooLargeError
from .._base.integers import brief, product
from .._base.tables import Table, Tabular, plural
from . import action, backend, blocks, export, names, normal
from .permutation import Permutation, PermutationLike, as_permutation, with_shared_names
from .shape import Move, Product, Shape, Wreath, side_by_side
from .structure import shape_of

if TYPE_CHECKING:
    import networkx as nx

Partition: TypeAlias = list[tuple[Node, ...]]

_MAX_MATRIX = 50_000_000
_LISTED_SECTORS = 40


class Group(Tabular):
    """A permutation group on named nodes.

    Two groups are equal when they have the same elements. ``p in group`` tests membership, and
    ``small <= large`` tests for a subgroup.

    Parameters
    ----------
    generators
        Cycle strings, ``{node: image}`` mappings or :class:`Permutation` objects.

    Examples
    --------
    >>> import groupnet as gn
    >>> square = gn.Group(["(a b c d)", "(a c)"])
    >>> square.name, square.order, "(b d)" in square
    ('D4', 8, True)
    """

    _names: Sequence[Node]  # may hold nodes that the group does not move

    def __init__(self, generators: Iterable[PermutationLike] | PermutationLike = ()) -> None:
        single = isinstance(generators, str | Mapping) or not isinstance(generators, Iterable)
        given = with_shared_names(map(as_permutation, [generators] if single else generators))
        self._names = tuple(dict.fromkeys(node for g in given for node in g))
        number = {node: i for i, node in enumerate(self._names)}
        self._moves = [
            (np.array([number[n] for n in g]), np.array([number[n] for n in g.values()]))
            for g in dict.fromkeys(given)
            if g
        ]

    @classmethod
    def _of(cls, nodes: Sequence[Node], **known: Any) -> Group:
        """Build a group from its ``_moves`` or its ``_parts``, and whatever else is known."""
        group = cls.__new__(cls)
        group.__dict__.update(known, _names=nodes)
        return group

    @classmethod
    def _shaped(cls, nodes: Sequence[Node], shape: Shape, items: Array) -> Group:
        parts = [(s, items[starts[:, None] + np.arange(s.size)]) for s, starts in shape.sectors]
        return cls._of(nodes, _parts=parts)

    @cached_property
    def _moves(self) -> list[Move]:
        """The generators, on positions in ``_names``."""
        return [(row[s], row[t]) for shape, row in self._sector_rows for s, t in shape.moves]

    @cached_property
    def _parts(self) -> list[tuple[Wreath, Array]]:
        """Each kind of sector, with a row of positions in ``_names`` for each instance."""
        sources = [source for source, _ in self._moves]
        firsts = np.array([source[0] for source in sources], np.int64)
        label = components(
            len(self._names), joined(sources), firsts.repeat(list(map(len, sources)))
        )
        rows: dict[Wreath, list[Array]] = {}
        for together in classes(label[firsts]):
            moves = [self._moves[i] for i in together]
            points = np.unique(joined([source for source, _ in moves]))
            shape, order = shape_of(move_matrix(moves, points))
            for sector, items in Group._shaped(self._names, shape, points[order])._parts:
                rows.setdefault(sector, []).append(items)
        return [(sector, np.vstack(found)) for sector, found in rows.items()]

    @cached_property
    def _sector_rows(self) -> list[tuple[Wreath, Array]]:
        rows = [(shape, row) for shape, items in self._parts for row in items]
        firsts = joined([items.min(axis=1) for _, items in self._parts])
        return [rows[i] for i in firsts.argsort().tolist()]

    @cached_property
    def _placed(self) -> tuple[Shape, Array]:
        """One shape for the whole group, and the position in ``_names`` of each of its points."""
        runs = Product(tuple((shape, len(items)) for shape, items in self._parts))
        return side_by_side([runs]), joined([items.ravel() for _, items in self._parts])

    @cached_property
    def _point(self) -> dict[Node, int]:
        """The point of the whole shape at which each node stands, by name and by text."""
        point = {self._names[item]: i for i, item in enumerate(self._placed[1].tolist())}
        return {str(node): i for node, i in point.items()} | point

    def _renumbered(self, nodes: Sequence[Node]) -> Group:
        """Return this group with its nodes in the order of a list that holds them all."""
        number = {node: i for i, node in enumerate(nodes)}
        new = np.array([number[node] for node in self._names], np.int64)
        return Group._of(tuple(nodes), _moves=[(new[s], new[t]) for s, t in self._moves])

    def _named(self, positions: Array) -> tuple[Node, ...]:
        return tuple([self._names[i] for i in positions.tolist()])

    def _partition(self, items: Array, label: Array) -> Partition:
        """Name the parts, with nodes and parts in the network's order."""
        order = items.argsort()
        label = action.by_first_point(label[order])
        nodes = self._named(items[order][label.argsort(kind="stable")])
        ends = np.bincount(label).cumsum().tolist()
        return [nodes[start:end] for start, end in zip([0, *ends], ends, strict=False)]

    def _permutation(self, source: Array, image: Array) -> Permutation:
        order = source.argsort()
        pairs = zip(self._named(source[order]), self._named(image[order]), strict=True)
        return Permutation._of({node: to for node, to in pairs if node is not to})

    def _matrix(self) -> Array:
        """Return the generators on the points of the whole shape."""
        return move_matrix(self._moves, self._placed[1])

    def _rows(self, permutations: Iterable[Permutation]) -> Array | None:
        """Write permutations on the points of the whole shape, if they move no other node."""
        point, moves = self._point, []
        for g in permutations:
            found = [
                point.get(node, point.get(str(node), -1)) for pair in g.items() for node in pair
            ]
            if -1 in found:
                return None
            moves.append((np.array(found[::2], np.int64), np.array(found[1::2], np.int64)))
        return move_matrix(moves, np.arange(self._placed[0].size))

    def _subgroup(self, rows: Array, **known: Any) -> Group:
        items = self._placed[1]
        moves = [(items[items != image], image[items != image]) for image in items[rows]]
        return Group._of(self._names, _moves=[m for m in moves if len(m[0])], **known)

    def _members(self, elements: GroupLike) -> Array:
        """Return the generators of a subgroup as rows, refusing any that lies outside."""
        generators = as_group(elements).generators
        for g in generators:
            if g not in self:
                raise InputError(f"{g} is not an element of the group")
        rows = self._rows(generators)
        assert rows is not None
        return rows

    @cached_property
    def order(self) -> int:
        """The exact number of elements."""
        return product(shape.order ** len(items) for shape, items in self._parts)

    @property
    def log10_order(self) -> float:
        """The order as a power of ten, which can be printed however large it is."""
        return math.log10(self.order)

    @property
    def nodes(self) -> tuple[Node, ...]:
        """The nodes that some element moves."""
        return self._named(np.sort(self._placed[1]))

    @property
    def orbits(self) -> Partition:
        """The sets of two or more nodes that elements map onto each other."""
        return self._partition(self._placed[1], self._placed[0].orbit)

    @property
    def generators(self) -> list[Permutation]:
        """Permutations that generate the group: the given ones, or else an arbitrary choice."""
        return [self._permutation(*move) for move in self._moves]

    @property
    def sectors(self) -> list[Group]:
        """The finest factorization into normal subgroups that move disjoint sets of nodes.

        >>> import groupnet as gn
        >>> [sector.nodes for sector in gn.Group(["(a b)", "(a b)(c d)"]).sectors]
        [('a', 'b'), ('c', 'd')]
        """
        return [Group._of(self._names, _parts=[(s, row[None])]) for s, row in self._sector_rows]

    @cached_property
    def name(self) -> str:
        """The group's name up to isomorphism, such as "S5" or "C2 wr S3". Dn has order 2n."""
        return names.name_of((shape, len(items)) for shape, items in self._parts)

    @property
    def description(self) -> str:
        """The name, and whether the group acts in step on several orbits.

        >>> import groupnet as gn
        >>> gn.Group("(a b)(c d)(e f)").description
        'C2 in step on 3 orbits'
        """
        shape = self._placed[0]
        count = int(shape.orbit.max(initial=0)) + 1
        if not isinstance(shape, Wreath) or count == 1:
            return self.name
        alike = len(shape.slot_orbits) == 1 and shape.slots[0].order == 1
        return f"{self.name} {'in step ' * alike}on {count:,} orbits"

    def elements(self) -> Iterator[Permutation]:
        """Yield each element once, the identity first, computing them only as they are used.

        >>> import groupnet as gn
        >>> [str(p) for p in gn.Group("(a b c)").elements()]
        ['()', '(a b c)', '(a c b)']
        """
        items = self._placed[1]
        return (self._permutation(items, items[row]) for row in action.elements(self._matrix()))

    def block_systems(self, *, minimal: bool = True) -> list[Partition]:
        """List the proper block systems of each orbit, finest first; none if it is primitive.

        Each is a partition of one orbit. ``minimal=False`` lists all, not only the minimal ones.

        >>> import groupnet as gn
        >>> gn.Group(["(a b c d)", "(a c)"]).block_systems()
        [[('a', 'c'), ('b', 'd')]]
        """
        return [
            self._partition(row[orbit], system)
            for shape, row in self._sector_rows
            for orbit in classes(shape.orbit)
            for system in blocks.orbit_systems(shape, orbit, minimal)
        ]

    def block_hierarchy(self) -> nx.DiGraph:
        """Return how block systems nest, from single nodes up to each whole orbit.

        The graph's nodes are partitions, as tuples. An arrow leads to each next coarser one.

        >>> import groupnet as gn
        >>> [len(system) for system in gn.Group("(a b c d e f g h)").block_hierarchy()]
        [8, 4, 2, 1]
        """
        import networkx as nx

        graph = nx.DiGraph()
        for shape, row in self._sector_rows:
            for orbit in classes(shape.orbit):
                proper = blocks.orbit_systems(shape, orbit, False)
                labels = [np.arange(len(orbit)), *proper, np.zeros(len(orbit), np.int64)]
                systems = [(tuple(self._partition(row[orbit], x)), x) for x in labels]
                for i, (fine, x) in enumerate(systems):
                    coarser = [c for c, y in systems[i + 1 :] if blocks.refines(x, y)]
                    graph.add_edges_from((fine, coarse) for coarse in coarser)
        return nx.transitive_reduction(graph)

    def on_blocks(self, blocks: Iterable[Iterable[Node]]) -> Group:
        """Return the group induced on disjoint blocks. Its nodes are the blocks, as tuples.

        >>> import groupnet as gn
        >>> gn.Group(["(a b c d)", "(a c)"]).on_blocks([("a", "c"), ("b", "d")]).nodes
        (('a', 'c'), ('b', 'd'))
        """
        own = {str(node): node for node in self.nodes} | {node: node for node in self.nodes}
        parts = [tuple(own.get(n, own.get(str(n), n)) for n in block) for block in blocks]
        if own and not any(node in own for part in parts for node in part):
            raise InputError("no block holds a node that the group moves")
        if not all(parts) or len({n for part in parts for n in part}) < sum(map(len, parts)):
            raise InputError("blocks must not be empty or share a node")
        known = {frozenset(part): part for part in parts}
        induced = []
        for g in self.generators:
            images = {part: known.get(frozenset(map(g, part))) for part in parts}
            for part in (part for part, image in images.items() if image is None):
                raise InputError(f"these are not blocks: {g} maps {part} onto none of them")
            induced.append(images)
        return Group(induced)

    @cached_property
    def _normal(self) -> normal.NormalSubgroups:
        return normal.NormalSubgroups(self._placed[0])

    def normal_subgroups(self) -> list[Group]:
        """List the normal subgroups by order, the trivial group and the whole included.

        >>> import groupnet as gn
        >>> [n.name for n in gn.Group(["(a b)", "(a b c d)"]).normal_subgroups()]
        ['1', 'C2 x C2', 'A4', 'S4']
        """
        return [self._subgroup(n.generators, order=n.order) for n in self._normal.found]

    def normal_lattice(self) -> nx.DiGraph:
        """Return the lattice of normal subgroups, with an arrow to each next larger one.

        Nodes are positions in :meth:`normal_subgroups`, with attributes ``group`` and ``order``.

        >>> import groupnet as gn
        >>> list(gn.Group(["(a b)", "(a b c)"]).normal_lattice().edges)
        [(0, 1), (1, 2)]
        """
        import networkx as nx

        graph = nx.DiGraph()
        for i, group in enumerate(self.normal_subgroups()):
            graph.add_node(i, group=group, order=group.order)
        graph.add_edges_from(self._normal.covers())
        return graph

    def is_normal_in(self, group: GroupLike) -> bool:
        """Say whether this is a normal subgroup of another group.

        >>> import groupnet as gn
        >>> gn.Group("(a b)").is_normal_in(["(a b)", "(a b c)"])
        False
        """
        whole = as_group(group)
        if not self <= whole:
            return False
        rows = whole._members(self)
        inner = normal.Subgroup(rows)
        return all(inner.holds(g[rows[:, g.argsort()]]) for g in whole._matrix())

    def normal_closure(self, elements: GroupLike) -> Group:
        """Return the least normal subgroup that holds the given elements.

        >>> import groupnet as gn
        >>> gn.Group(["(a b)", "(a b c d e)"]).normal_closure("(a b c)").name
        'A5'
        """
        return self._subgroup(normal.closure(self._matrix(), self._members(elements)))

    def quotient(self, subgroup: GroupLike) -> Group:
        """Return the quotient by a normal subgroup, acting on the abstract points 0, 1, ...

        >>> import groupnet as gn
        >>> gn.Group(["(a b)", "(a b c d)"]).quotient(["(a b)(c d)", "(a c)(b d)"]).name
        'S3'
        """
        kernel = as_group(subgroup)
        rows = self._members(kernel)
        if not kernel.is_normal_in(self):
            raise InputError(f"the subgroup {kernel.name} is not normal, so it has no quotient")
        image = normal.quotient(self._matrix(), rows, self.order // kernel.order)
        return Group([dict(enumerate(row)) for row in image.tolist()])

    def composition_factors(self) -> list[str]:
        """Name the simple factors of a composition series, smallest first.

        >>> import groupnet as gn
        >>> gn.Group(["(a b)", "(a b c d e)"]).composition_factors()
        ['C2', 'A5']
        """
        return [name for _, name in sorted(normal.composition_factors(self._placed[0]))]

    def is_simple(self) -> bool:
        """Say whether the group has exactly two normal subgroups.

        >>> import groupnet as gn
        >>> gn.Group(["(a b c)", "(a b c d e)"]).is_simple()
        True
        """
        return len(self.composition_factors()) == 1

    def semidirect_splittings(self) -> list[tuple[Group, Group]]:
        """List each proper normal subgroup that has a complement, with one such complement.

        >>> import groupnet as gn
        >>> [(n.name, h.name) for n, h in gn.Group(["(a b)", "(a b c)"]).semidirect_splittings()]
        [('C3', 'C2')]
        """
        return [
            (self._subgroup(n.generators, order=n.order), self._subgroup(rows))
            for n in self._normal.found[1:-1]
            if (rows := self._normal.complement(n)) is not None
        ]

    def to_sympy(self) -> Any:
        """Return a new SymPy ``PermutationGroup``, whose point ``i`` is ``nodes[i]``.

        >>> import groupnet as gn
        >>> gn.Group(["(a b)", "(a b c)"]).to_sympy().order()
        6
        """
        return backend.sympy_group(move_matrix(self._moves, np.sort(self._placed[1])))

    def to_gap(self) -> str:
        """Return GAP code that defines the group ``G`` and the list ``nodes`` of its points' names.

        >>> import groupnet as gn
        >>> print(gn.Group("(a b c)").to_gap())
        nodes := ["a", "b", "c"];;
        G := Group([(1,2,3)], ());;
        """
        return export.gap(self.nodes, self.generators)

    def to_latex(self) -> str:
        r"""Return the name as LaTeX for math mode.

        >>> import groupnet as gn
        >>> print(gn.Group(["(a b)", "(c d)", "(c d e)"]).to_latex())
        C_{2} \times S_{3}
        """
        return export.latex(self.name)

    def __contains__(self, permutation: PermutationLike) -> bool:
        rows = self._rows([as_permutation(permutation)])
        return rows is not None and self._placed[0].holds(rows)

    def __le__(self, other: Group) -> bool:
        if not isinstance(other, Group):
            return NotImplemented
        sectors = other.sectors
        home = {node: i for i, sector in enumerate(sectors) for node in sector._point}
        for g in self.generators:  # sector by sector, so that the cost follows what g moves
            pieces: dict[int, dict[Node, Node]] = {}
            for node, image in g.items():
                pieces.setdefault(home.get(node, home.get(str(node), -1)), {})[node] = image
            if any(i < 0 or Permutation._of(p) not in sectors[i] for i, p in pieces.items()):
                return False
        return True

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Group):
            return NotImplemented
        return self.order == other.order and self <= other

    def __hash__(self) -> int:
        return hash((self.order, frozenset(map(str, self.nodes))))

    @property
    def _sector_count(self) -> int:
        return sum(len(items) for _, items in self._parts)

    @property
    def _few_sectors(self) -> bool:
        return self._sector_count <= _LISTED_SECTORS

    def _summary(self) -> str:
        moved = plural(len(self._placed[1]), "node")
        name = self.name if self._few_sectors else plural(self._sector_count, "sector")
        name = name.removesuffix(f" of order {brief(self.order)}")
        return f"{name}, order {brief(self.order)}, moving {moved}"

    def __repr__(self) -> str:
        return f"<Group: {self._summary()}>"

    def _table(self) -> Table:
        rows = ((s.description, s.order, s.nodes) for s in self.sectors)
        return Table(f"Group: {self._summary()}", ["sector", "order", "nodes"], rows)

    def _kinds(self) -> list[tuple[Group, int]]:
        """Return one sector of each shape, with the number that have it."""
        return [
            (Group._of(self._names, _parts=[(s, rows[:1])]), len(rows)) for s, rows in self._parts
        ]

    def _shown(self) -> Table:
        """Return the sectors one by one, or counted by type where they are many."""
        if self._few_sectors:
            return self._table()
        counts: Counter[tuple[str, int, int]] = Counter()
        for one, count in self._kinds():
            counts[one.description, one.order, one._placed[0].size] += count
        rows = [(*kind, count) for kind, count in counts.most_common()]
        columns = ["sector", "order", "nodes each", "count"]
        return Table(f"Group: {self._summary()}", columns, rows)

    def __str__(self) -> str:
        return self._shown().text(_LISTED_SECTORS)

    def _repr_html_(self) -> str:
        return (export.html(self.name) if self._few_sectors else "") + self._shown().html(
            _LISTED_SECTORS
        )


GroupLike: TypeAlias = Group | PermutationLike | Iterable[PermutationLike]


def as_group(group: GroupLike) -> Group:
    """Accept a Group, one permutation or a list of generators."""
    return group if isinstance(group, Group) else Group(group)


def move_matrix(moves: Sequence[Move], points: Array) -> Array:
    """Write generators in full, on the given points in the given order."""
    if len(moves) * len(points) > _MAX_MATRIX:
        raise TooLargeError(
            f"this needs {len(moves):,} generators written out on {len(points):,} nodes; "
            "ask one sector at a time"
        )
    order = points.argsort()
    ranked = points[order]
    rows = np.tile(np.arange(len(points)), (len(moves), 1))
    for row, (source, image) in zip(rows, moves, strict=True):
        row[order[ranked.searchsorted(source)]] = order[ranked.searchsorted(image)]
    return rows
