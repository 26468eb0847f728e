"""The lists that a Group's methods return, such as cosets and subgroups, and their tables."""

from __future__ import annotations

import itertools
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from .._base.arrays import IntArray, Node
from .._base.errors import TooLargeError
from .._base.integers import brief
from .._base.tables import DataFrame, DisplayedList, Formats, Listing, Table
from .._base.text import WIDTH, plural
from . import action, conjugacy, lattice, normal, quotients
from .normal_lattice import NormalSubgroups
from .orbits import Orbits
from .permutation import Permutation, PermutationLike, as_permutation
from .view import IndexedGroup

MAX_COSETS = 100_000  # each is returned with a permutation in the names of the nodes
_MAX_COSET_ENTRIES = 50_000_000  # cosets times nodes: 400 MB
MAX_CAYLEY_ORDER = 1000  # the table has the square of this many entries
_MAX_CELL_WIDTH = 100  # characters of a permutation in a table

_SHOWN_ELEMENTS = 12  # of a coset, or generators of a subgroup
_MAX_ELEMENT_WIDTH = 60  # characters of each of those

# A name needs the group's structure, which can take seconds for a large group. So a table names all
# groups up to the first order, and those up to the second only if the groups are few.
_ALWAYS_NAMED_ORDER = 500
_MAX_NAMED_ORDER = 10**40
_FEW_GROUPS = 20

# For the elements of a printed Cayley table: e is the identity, and l and o look like digits.
_LETTERS = "eabcdfghijkmnpqrstuvwxyz"


class GroupFront(Protocol):
    """The members of `Group` that are used here. Importing `Group` itself would be circular."""

    @property
    def name(self) -> str: ...
    @property
    def order(self) -> int: ...
    @property
    def generators(self) -> list[Permutation]: ...
    @property
    def description(self) -> str: ...
    @property
    def nodes(self) -> tuple[Node, ...]: ...
    def elements(self) -> Iterator[Permutation]: ...
    def __contains__(self, permutation: PermutationLike) -> bool: ...


Wrapped = TypeVar("Wrapped", bound=GroupFront)


class TooManyElementsError(TooLargeError, TypeError):
    """A group is too large for ``len`` or ``iter``.

    Libraries such as pandas try both on whatever they show. This is a TypeError too, as they take
    that to mean that the object is not a list, and carry on.
    """


def as_length(count: int, attribute: str) -> int:
    """Return a number of elements for ``len``, or refuse one that Python cannot give."""
    if count > sys.maxsize:
        raise TooManyElementsError(
            f"{brief(count)} elements are too many for len(); .{attribute} has their exact number"
        )
    return count


def short(permutation: object, width: int = _MAX_CELL_WIDTH) -> str:
    """Return a permutation as text, cut to fit a table."""
    text = str(permutation)
    if len(text) <= width:
        return text
    ending = " ..."
    return text[: width - len(ending)] + ending


def generators_text(permutations: Sequence[Permutation]) -> str:
    """Write the first few of some permutations. Each is cut short by itself, so all are seen."""
    texts = [short(g, _MAX_ELEMENT_WIDTH) for g in permutations[:_SHOWN_ELEMENTS]]
    if len(permutations) > _SHOWN_ELEMENTS:
        texts.append("...")
    return ", ".join(texts) or "()"


def name_in_table(group: GroupFront, count: int) -> str:
    """Return a group's name for a table of ``count`` groups, or a hint if it may be too slow."""
    limit = _MAX_NAMED_ORDER if count <= _FEW_GROUPS else _ALWAYS_NAMED_ORDER
    return group.name if group.order <= limit else "(ask for .name)"


def numbers_text(numbers: Sequence[object]) -> str:
    """Write the numbers of other rows of a table."""
    return short(", ".join(map(str, numbers))) or "-"


@dataclass(frozen=True, repr=False, eq=False)
class Coset:
    """The products ``h * representative`` for h in a subgroup, the other way round if ``left``."""

    representative: Permutation
    subgroup: GroupFront
    left: bool
    _whole: IndexedGroup

    @property
    def size(self) -> int:
        return self.subgroup.order

    def __len__(self) -> int:
        return as_length(self.size, "size")

    def __iter__(self) -> Iterator[Permutation]:
        return map(self.product_with, self.subgroup.elements())

    def product_with(self, h: Permutation) -> Permutation:
        """Return the element that belongs to the subgroup's element h."""
        g = self.representative
        return self._whole.in_node_order(g * h if self.left else h * g)

    def __contains__(self, element: PermutationLike) -> bool:
        g = as_permutation(element)
        inverse = self.representative.inverse
        h = inverse * g if self.left else g * inverse
        return h in self.subgroup

    def __repr__(self) -> str:
        return f"<Coset of {short(self.representative)}: size {brief(self.size)}>"


def cosets(group: IndexedGroup, part: IndexedGroup, subgroup: GroupFront, left: bool) -> Listing:
    """List the cosets of a subgroup. ``part`` is the integer view of that same subgroup."""
    count = group.order // part.order
    rest = _without_shared_sectors(group, part)
    if count > MAX_COSETS or count * len(rest.items) > _MAX_COSET_ENTRIES:
        raise TooLargeError(
            f"the subgroup has {brief(count)} cosets; the limits are {MAX_COSETS:,} cosets, and "
            f"{_MAX_COSET_ENTRIES:,} for cosets times nodes"
        )
    representatives = [Permutation()]
    if count > 1:
        within_rest = normal.Subgroup(_generators_within(part, rest))
        rows, _ = quotients.on_cosets(rest.matrix(), within_rest, count)
        if left:  # the inverses of a right coset are a left one
            rows = rows.argsort(axis=1)
        representatives = [rest.element(row) for row in rows]

    found = [Coset(g, subgroup, left, group) for g in representatives]
    return DisplayedList(found, partial(_coset_table, found))


def _coset_table(found: list[Coset]) -> Table:
    """Return a row for each coset, with its first few elements."""
    noun = "left coset" if found[0].left else "right coset"
    title = f"{plural(len(found), noun)} of size {brief(found[0].size)}"
    first_of_subgroup = list(itertools.islice(found[0], _SHOWN_ELEMENTS + 1))

    def first_elements(coset: Coset) -> str:
        return generators_text([coset.product_with(h) for h in first_of_subgroup])

    rows = ((coset.representative, first_elements(coset)) for coset in found)
    return Table(title, ["representative", "elements"], rows, {"representative": short})


def _without_shared_sectors(group: IndexedGroup, subgroup: IndexedGroup) -> IndexedGroup:
    """Return a group without the sectors that a subgroup has whole. They add no coset."""

    def key(sector: IndexedGroup) -> tuple[frozenset[str], int]:
        return frozenset(map(str, sector.nodes)), sector.order

    shared = set(map(key, subgroup.sectors))
    kept = [sector for sector in group.sectors if key(sector) not in shared]
    return IndexedGroup(group.names, kinds=[kind for sector in kept for kind in sector.kinds])


def _generators_within(subgroup: IndexedGroup, sectors: IndexedGroup) -> IntArray:
    """Return what a subgroup's generators do on the points of some sectors."""
    pieces = []
    for g in subgroup.generators:
        piece = {node: image for node, image in g.items() if sectors.point_of(node) is not None}
        if piece:
            pieces.append(Permutation(piece))
    rows = sectors.rows(pieces)
    assert rows is not None
    return rows


class ConjugacyClass(NamedTuple):
    representative: Permutation
    size: int
    order: int  # of each of its elements


def conjugacy_classes(group: IndexedGroup) -> Listing:
    """List the classes, the identity's first."""
    rows, sizes = conjugacy.classes_of(group.shape)
    found = [
        ConjugacyClass(group.element(row), size, action.element_order(row))
        for row, size in zip(rows, sizes, strict=True)
    ]
    title = plural(len(found), "conjugacy class")
    formats = {"representative": short}
    return DisplayedList(found, partial(Table, title, ConjugacyClass._fields, found, formats))


class Subgroups(DisplayedList, Generic[Wrapped]):
    """All subgroups by order. They are named only when they are shown, once for each class."""

    def __init__(
        self,
        group: IndexedGroup,
        wrap: Callable[[IndexedGroup], Wrapped],
        most: int = lattice.MAX_SUBGROUPS,
    ) -> None:
        listed = lattice.listed_for(
            "listing subgroups", group.matrix, group.order, lattice.MAX_ORDER
        )
        self.found = lattice.all_subgroups(listed, most)
        self.conjugates = Counter(subgroup.kind for subgroup in self.found)
        groups = [
            wrap(group.subgroup(listed.rows[generators], int(members.sum())))
            for members, generators, _ in self.found
        ]
        super().__init__(groups, self._all_rows)

    def _rows(self) -> Iterator[tuple[object, ...]]:
        name_of_kind: dict[int, str] = {}
        for i, (listed, group) in enumerate(zip(self.found, self._described, strict=True)):
            kind = listed.kind
            if kind not in name_of_kind:
                name_of_kind[kind] = group.name
            is_normal = self.conjugates[kind] == 1
            yield i, name_of_kind[kind], group.order, is_normal, kind, group.generators

    def _all_rows(self) -> Table:
        count = plural(len(self.found), "subgroup")
        title = f"{count}, in {len(self.conjugates):,} classes of conjugates"
        columns = ["#", "group", "order", "normal", "class", "generators"]
        return Table(title, columns, self._rows(), {"generators": generators_text})


def normal_subgroups(groups: Sequence[GroupFront], found: NormalSubgroups) -> DisplayedList:
    """Return the normal subgroups as a list that shows what tells them apart."""
    return DisplayedList(groups, partial(_normal_table, groups, found))


def _normal_table(groups: Sequence[GroupFront], found: NormalSubgroups) -> Table:
    below: list[list[int]] = [[] for _ in groups]
    for smaller, larger in found.covers():
        below[larger].append(smaller)
    rows = (
        (i, name_in_table(h, len(groups)), h.order, below[i], h.generators)
        for i, h in enumerate(groups)
    )
    columns = ["#", "group", "order", "just above", "generators"]
    formats: Formats = {"just above": numbers_text, "generators": generators_text}
    return Table(plural(len(groups), "normal subgroup"), columns, rows, formats)


def sectors(groups: Sequence[GroupFront]) -> DisplayedList:
    """Return the sectors as a list that shows the nodes of each."""
    return DisplayedList(groups, partial(_sector_table, groups))


def _sector_table(groups: Sequence[GroupFront]) -> Table:
    rows = ((sector.description, sector.order, sector.nodes) for sector in groups)
    return Table(plural(len(groups), "sector"), ["sector", "order", "nodes"], rows)


def splittings(pairs: Sequence[tuple[GroupFront, GroupFront]]) -> DisplayedList:
    """Return normal subgroups with their complements, as a list that shows their generators."""
    return DisplayedList(pairs, partial(_splitting_table, pairs))


def _splitting_table(pairs: Sequence[tuple[GroupFront, GroupFront]]) -> Table:
    def cells(group: GroupFront) -> tuple[object, ...]:
        return name_in_table(group, len(pairs)), group.generators

    rows = ((i, *cells(n), *cells(h)) for i, (n, h) in enumerate(pairs))
    columns = ["#", "normal N", "generators of N", "complement H", "generators of H"]
    formats = dict.fromkeys(("generators of N", "generators of H"), generators_text)
    return Table(f"{plural(len(pairs), 'splitting')} as N : H", columns, rows, formats)


class CayleyTable(DisplayedList):
    """Row i, column j holds ``elements[i] * elements[j]``."""

    def __init__(self, group: IndexedGroup) -> None:
        listed = lattice.listed_for("a Cayley table", group.matrix, group.order, MAX_CAYLEY_ORDER)
        self.elements = [group.element(row) for row in listed.rows]
        self._group = group
        self._products = listed.products.tolist()
        rows = ([self.elements[k] for k in row] for row in self._products)
        super().__init__(rows, self._first_rows)

    def _labels(self, shown: int) -> tuple[list[str], list[str]]:
        """Return a label for each element, and the notes that explain them.

        The labels are cycles if the table then fits a line. Otherwise they are letters, or numbers
        where those run out.
        """
        cycles = list(map(str, self.elements))
        column_width = max(map(len, cycles)) + 2
        if (len(self) + 1) * column_width <= WIDTH:
            return cycles, []
        is_cut = shown < len(self)
        labels = list(map(str, range(len(self)))) if is_cut else list(_LETTERS)
        notes = [", ".join(f"{labels[i]} = {short(cycles[i])}" for i in range(shown))]
        if is_cut:
            notes.append(f"Only the first {shown} of {len(self):,} elements are shown.")
        return labels, notes

    def _first_rows(self) -> Table:
        shown = min(len(self), len(_LETTERS))
        labels, notes = self._labels(shown)
        rows = []
        for i, products in enumerate(self._products[:shown]):
            rows.append([labels[i], *(labels[k] for k in products[:shown])])
        title = f"Cayley table of {self._group.name}: the row's element, and then the column's"
        return Table(title, ["*", *labels[:shown]], rows, notes=notes)

    def to_pandas(self) -> DataFrame:
        """Return the whole table, with the elements as cycle strings."""
        labels = list(map(str, self.elements))
        rows = [[labels[k] for k in row] for row in self._products]
        return Listing(Table("", labels, rows)).to_pandas().set_axis(labels)


class NodeRow(NamedTuple):
    node: Node
    orbit: int
    sector: int


def node_table(group: IndexedGroup, orbits: Orbits) -> Listing:
    """List every node with the numbers of its orbit and its sector."""
    orbit = np.zeros(len(group.names), np.int64)
    by_item = orbits.items.argsort()
    orbit[orbits.items[by_item]] = 1 + action.by_first_point(orbits.label[by_item])
    sector = np.zeros(len(group.names), np.int64)
    for number, (_, items) in enumerate(group.sector_rows, 1):
        sector[items] = number
    rows = list(map(NodeRow, group.names, orbit.tolist(), sector.tolist()))
    title = "Orbits and sectors, numbered from 1; a fixed node has 0"
    return DisplayedList(rows, partial(Table, title, NodeRow._fields, rows, {"node": str}))
