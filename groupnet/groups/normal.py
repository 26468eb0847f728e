"""Normal subgroups, complements, quotients and composition factors, on generator matrices.

A normal subgroup of ``Sk x H`` (k of 3 or more) meets ``Ak`` in 1, ``Ak`` or, for k = 4, the
Klein group, and it holds all of ``Ak`` once one of its elements is odd on ``Sk``. So each
symmetric factor is replaced by one transposition, only that small skeleton has its elements
listed, and the layers are put back afterwards.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from .._base.arrays import BoolArray, IntArray, classes
from .._base.errors import TooLargeError
from . import action, backend, blocks, table
from .shape import Shape, Wreath
from .structure import shape_of

MAX_INDEX = 2000

# The other simple groups within the limit on listed elements; each order has only one.
_SIMPLE = {
    5616: "PSL(3,3)",
    6048: "PSU(3,3)",
    7920: "M11",
    20160: "PSL(3,4)",
    25920: "PSp(4,3)",
    29120: "Sz(8)",
    62400: "PSU(3,4)",
    95040: "M12",
} | {
    q * (q * q - 1) // math.gcd(2, q - 1): f"PSL(2,{q})"
    for q in (7, 8, 11, 13, 16, 17, 19, 23, 25, 27, 29, 31, 32, 37, 41, 43, 47, 49, 53)
}


@dataclass(frozen=True)
class _Level:
    """A normal subgroup of Sk within Ak, and what a complement to it needs of Ak."""

    order: int
    generators: list[IntArray]
    complement: list[IntArray]


@dataclass(frozen=True)
class Normal:
    """A normal subgroup: a subgroup of the skeleton, and a level in each symmetric factor."""

    order: int
    generators: IntArray
    classes: BoolArray
    inside: list[int]
    levels: tuple[int, ...]


class NormalSubgroups:
    """All normal subgroups of a shape, smallest first."""

    def __init__(self, shape: Shape) -> None:
        if sum(len(starts) for _, starts in shape.sectors) > 13:  # each subset gives one
            raise table.too_many_normal_subgroups()
        self._size = shape.size
        self._levels: list[list[_Level]] = []
        self._signs: list[int] = []  # a position that the factor's transposition moves
        skeleton, order = [], 1
        for sector, starts in shape.sectors:
            for start in starts.tolist():
                if (runs := _giant_runs(sector)) is None:
                    skeleton += [self._shifted(row, start) for row in sector.matrix()]
                    order *= sector.order
                    continue
                self._levels.append(self._levels_of(runs + start))
                self._signs.append(start)
                if sector.symmetric:
                    skeleton.append(self._cycles(runs + start, [0, 1]))
                    order *= 2
        self._table = table.ElementTable(self._stacked(skeleton), order)
        self.found = sorted(self._combined(), key=lambda normal: normal.order)

    def _stacked(self, rows: list[IntArray]) -> IntArray:
        return np.array(rows, np.int64).reshape(len(rows), self._size)

    def _shifted(self, row: IntArray, start: int) -> IntArray:
        return np.r_[:start, row + start, start + len(row) : self._size]

    def _cycles(self, runs: IntArray, *cycles: list[int]) -> IntArray:
        row = np.arange(self._size)
        for cycle in cycles:
            row[runs[cycle]] = runs[np.roll(cycle, -1)]
        return row

    def _levels_of(self, runs: IntArray) -> list[_Level]:
        degree = len(runs)
        turn = self._cycles(runs, [0, 1, 2])
        even = [turn, self._cycles(runs, list(range(1 - degree % 2, degree)))]
        levels = [_Level(1, [], even), _Level(math.factorial(degree) // 2, even, [])]
        if degree == 4:
            klein = [self._cycles(runs, [0, 1], [2, 3]), self._cycles(runs, [0, 2], [1, 3])]
            levels.insert(1, _Level(4, klein, [turn]))
        return levels

    def _combined(self) -> Iterator[Normal]:
        sizes, count = np.bincount(self._table.conjugacy), 0
        for mask, inside in self._table.normal_subgroups():
            rows = self._table.rows[inside]
            options = [
                range(len(levels))[-1:] if (rows[:, sign] != sign).any() else range(len(levels))
                for levels, sign in zip(self._levels, self._signs, strict=True)
            ]
            if (count := count + math.prod(map(len, options))) > table.MAX_NORMAL:
                raise table.too_many_normal_subgroups()
            for choice in itertools.product(*options):
                chosen = self._chosen(choice)
                order = int(sizes[mask].sum()) * math.prod(level.order for level in chosen)
                generators = [*rows, *(row for level in chosen for row in level.generators)]
                yield Normal(order, self._stacked(generators), mask, inside, choice)

    def _chosen(self, choice: tuple[int, ...]) -> list[_Level]:
        return [levels[i] for levels, i in zip(self._levels, choice, strict=True)]

    def covers(self) -> list[tuple[int, int]]:
        """List the pairs (smaller, larger) with no normal subgroup between them."""
        marks = np.array(
            [[*n.classes, *(k > i for k in n.levels for i in range(2))] for n in self.found]
        )
        holders = [int.from_bytes(np.packbits(m, bitorder="little"), "little") for m in marks.T]
        above = []
        for i, row in enumerate(marks):
            larger = ~(1 << i)
            for mark in np.flatnonzero(row):
                larger &= holders[mark]
            above.append(larger)
        pairs = []
        for i, rest in enumerate(above):
            while rest:  # the smallest of the rest is a cover, and rules out all above it
                j = (rest & -rest).bit_length() - 1
                pairs.append((i, j))
                rest &= ~(above[j] | 1 << j)
        return pairs

    def complement(self, normal: Normal) -> IntArray | None:
        lifts = self._table.complement(normal.classes[self._table.conjugacy], normal.inside)
        if lifts is None:
            return None
        extra = [row for level in self._chosen(normal.levels) for row in level.complement]
        return self._stacked([*self._table.rows[lifts], *extra])


def _giant_runs(sector: Wreath) -> IntArray | None:
    """Return the positions of each slot of a plain Sk (k > 2) or Ak (k > 4)."""
    degree = len(sector.slots)
    if len(sector.slot_orbits) > 1 or sector.slots[0].order > 1 or degree < 3:
        return None
    if sector.symmetric or (degree > 4 and sector.alternating):
        return sector.positions(np.arange(degree))
    return None


class Subgroup:
    """Order and membership for a generator matrix, through its shape."""

    def __init__(self, generators: IntArray) -> None:
        self.generators = generators
        self.shape, self._points = shape_of(generators)

    def holds(self, rows: IntArray) -> bool:
        return self.shape.holds(action.restricted(rows, self._points))


def closure(generators: IntArray, seeds: IntArray) -> IntArray:
    """Return generators of the least normal subgroup that holds the seeds."""
    found, rng = Subgroup(seeds[:0]), np.random.default_rng(0)
    waiting = list(seeds)
    for row in waiting:
        if not found.holds(row[None]):
            # Products of many conjugates reach most of a large closure in one step.
            fresh = [row]
            if len(row) > 12:
                fresh += [_far_conjugates(generators, row, rng) for _ in range(2)]
            found = Subgroup(np.vstack([found.generators, *fresh]))
            waiting += [g[x[g.argsort()]] for x in fresh for g in generators]
    return found.generators


def _far_conjugates(generators: IntArray, row: IntArray, rng: np.random.Generator) -> IntArray:
    """Multiply many random conjugates of one element."""
    pool, product = generators[np.arange(len(generators) + 4) % len(generators)], row
    for i, step in rng.integers([0, 1], len(pool), (min(10 * len(row), 3000), 2)).tolist():
        pool[i] = pool[i][pool[(i + step) % len(pool)]]
        product = product[pool[i][row[pool[i].argsort()]]]
    return product


def derived(generators: IntArray) -> IntArray:
    """Return generators of the commutator subgroup."""
    pairs = itertools.combinations(generators, 2)
    commutators = [b[a[a[b].argsort()]] for a, b in pairs]
    return closure(generators, np.array(commutators, np.int64).reshape(-1, generators.shape[1]))


def quotient(generators: IntArray, normal: IntArray, index: int) -> IntArray:
    """Return a faithful action of the quotient: on orbits if that serves, else on cosets."""
    on_orbits = action.on_blocks(generators, action.orbit_labels(normal))
    reached = shape_of(on_orbits)[0].order
    if reached == index:
        return on_orbits
    # Cosets of a larger normal subgroup add what the action on orbits misses.
    for seeds in (np.vstack([normal, derived(generators)]), normal):
        larger = Subgroup(seeds)
        if (count := shape_of(generators)[0].order // larger.shape.order) <= MAX_INDEX:
            cosets = _on_cosets(generators, larger, count)
            for candidate in (cosets, np.hstack([on_orbits, cosets + on_orbits.shape[1]])):
                if shape_of(candidate)[0].order == index:
                    return candidate
    raise TooLargeError(f"the quotient would have to act on more than {MAX_INDEX:,} cosets")


def _coset_keys(normal: Subgroup, count: int) -> Callable[[IntArray], bytes]:
    """Tell few cosets apart by membership, and many by their least element along a chain."""
    inverses: list[IntArray] = []

    def by_membership(element: IntArray) -> bytes:
        known = next((x for x in inverses if normal.holds(element[x][None])), None)
        if known is None:
            inverses.append(known := element.argsort())
        return known.tobytes()

    if count <= 16:
        return by_membership
    chain, rest = [], action.pruned(normal.generators)
    while len(rest):
        point = int((rest[0] != np.arange(rest.shape[1])).argmax())
        reaching = action.transversal(rest, rest, point)
        chain.append((list(reaching), list(reaching.values())))
        rest = backend.stabiliser(rest, [point])

    def least(element: IntArray) -> bytes:
        for points, movers in chain:
            element = element[movers[element[points].argmin()]]
        return element.tobytes()

    return least


def _on_cosets(generators: IntArray, normal: Subgroup, count: int) -> IntArray:
    leaders, key = [np.arange(generators.shape[1])], _coset_keys(normal, count)
    number, images = {key(leaders[0]): 0}, []
    for leader in leaders:
        for image in generators[:, leader]:
            images.append(number.setdefault(key(image), len(number)))
            if len(number) > len(leaders):
                leaders.append(image)
    return np.array(images, np.int64).reshape(len(leaders), len(generators)).T


def composition_factors(shape: Shape) -> list[tuple[int, str]]:
    """Return the order and name of each composition factor."""
    found: list[tuple[int, str]] = []
    for sector, starts in shape.sectors:
        own = _top_factors(sector)
        for slot, slots in sector.slot_orbits:
            own += composition_factors(slot) * len(slots)
        found += own * len(starts)
    return found


def _cyclic(order: int) -> list[tuple[int, str]]:
    return [(p, f"C{p}") for p in backend.prime_factors(order)]


def _top_factors(sector: Wreath) -> list[tuple[int, str]]:
    top, order, degree = sector.top, sector.top_order, len(sector.slots)
    if order < 60 or action.commute(top):  # solvable
        return _cyclic(order)
    if sector.symmetric or sector.alternating:
        return [(math.factorial(degree) // 2, f"A{degree}"), *_cyclic(1 + sector.symmetric)]
    if (inner := shape_of(derived(top))[0]).order < order:
        return _cyclic(order // inner.order) + composition_factors(inner)
    if len(sector.slot_orbits) > 1:
        image = action.restricted(top, classes(action.orbit_labels(top))[0])
    elif systems := blocks.transitive_systems(top, True):
        image = action.on_blocks(top, systems[0])
    else:
        return _primitive_factors(top, order)
    both = np.hstack([top, image + degree])
    kernel = backend.stabiliser(both, list(range(degree, both.shape[1])))
    return [f for part in (image, kernel) for f in composition_factors(shape_of(part)[0])]


def _primitive_factors(top: IntArray, order: int) -> list[tuple[int, str]]:
    group = table.ElementTable(top, order)
    for mask, inside in group.normal_subgroups()[1:]:
        if not mask.all():
            normal = group.rows[inside]
            image = quotient(top, normal, order // int(mask[group.conjugacy].sum()))
            return [f for part in (image, normal) for f in composition_factors(shape_of(part)[0])]
    alternating = {60: "A5", 360: "A6", 2520: "A7"}
    if group.conjugacy.max() + 1 == 14:  # PSL(3,4), of the same order, has ten classes
        alternating[20160] = "A8"
    return [(order, alternating.get(order) or _SIMPLE[order])]
