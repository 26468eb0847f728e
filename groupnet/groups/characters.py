"""Exact irreducible characters, sector by sector.

A symmetric group has the rule of Murnaghan and Nakayama. For any other sector, the characters are
the common eigenvectors of the class sums (Burnside). Those are found in floating point, and then
made exact as Dixon does: the values on the powers of an element give the whole number of times that
each root of unity is its eigenvalue.
"""

import cmath
import functools
import math
from collections import Counter
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import numpy as np

from .._base.arrays import ComplexArray, IntArray, representatives
from .._base.errors import TooLargeError
from . import backend
from .conjugacy import factors_of, listed, partitions, sector_classes
from .shape import Shape, Wreath
from .table import ElementTable

MAX_CLASSES = 5000
_MAX_WORK = 50_000_000  # classes times elements
Roots: TypeAlias = tuple[tuple[Fraction, int], ...]  # a value: shares of a turn, each so many times


class Characters(NamedTuple):
    """A row for each character, and a column for each class. Entries index the distinct values."""

    entry: IntArray
    values: list[Roots]


def _strips(parts: tuple[int, ...], length: int) -> list[tuple[tuple[int, ...], int]]:
    """Remove a border strip in every way. Return what is left of the partition, with a sign."""
    beads, found = [x + len(parts) - 1 - i for i, x in enumerate(parts)], []
    for bead in beads:
        if bead >= length and bead - length not in beads:
            moved = sorted([x for x in beads if x != bead] + [bead - length], reverse=True)
            left = tuple(filter(None, (x - len(parts) + 1 + i for i, x in enumerate(moved))))
            found.append((left, (-1) ** sum(bead - length < x < bead for x in beads)))
    return found


def _of_symmetric(degree: int) -> Characters:
    from scipy.sparse import csr_array

    number = [{x: i for i, x in enumerate(partitions(n))} for n in range(degree + 1)]

    @functools.cache
    def adding(total: int, length: int) -> "csr_array":
        rest = number[total - length]
        found = [
            (i, rest[left], sign)
            for x, i in number[total].items()
            for left, sign in _strips(x, length)
        ]
        rows, columns, signs = np.transpose(found)
        return csr_array((signs, (rows, columns)), (len(number[total]), len(rest)))

    @functools.cache
    def column(lengths: tuple[int, ...]) -> IntArray:
        return (
            adding(sum(lengths), lengths[0]) @ column(lengths[1:])
            if lengths
            else np.ones(1, np.int64)
        )

    values, entry = np.unique(
        np.transpose([column(x) for x in number[degree]])[::-1], return_inverse=True
    )
    return Characters(entry, [((Fraction(0), value),) for value in values.tolist()])


def _abelian_values(group: ElementTable) -> ComplexArray:
    """Extend the characters of a subgroup one generator at a time, by taking roots."""
    members, turns, steps = np.zeros(1, np.int64), np.zeros((1, 0)), np.zeros((1, 0))
    for generator in group.generators:
        cosets, place = [members], {element: i for i, element in enumerate(members.tolist())}
        while (following := group.times(generator, cosets[-1]))[0] not in place:
            cosets.append(following)
        power = np.arange(len(cosets)).repeat(len(members))
        reached = np.tile(turns @ steps[place[following[0]]] % 1, len(cosets))
        turns = np.c_[np.tile(turns, (len(cosets), 1)), (reached + power) / len(cosets)]
        members, steps = np.concatenate(cosets), np.c_[np.tile(steps, (len(cosets), 1)), power]
    return np.exp(2j * np.pi * (turns @ steps[members.argsort()].T % 1))


def _approximate_values(group: ElementTable, seed: int) -> ComplexArray:
    leaders, sizes = representatives(group.conjugacy), np.bincount(group.conjugacy)
    if len(leaders) == len(group):
        return _abelian_values(group)
    inverse = group.conjugacy[group.find(group.rows[leaders].argsort(axis=1))]
    real, imaginary = np.random.default_rng(seed).normal(size=(2, len(leaders))) / np.sqrt(sizes)
    parts = (
        (real + real[inverse])[group.conjugacy],
        (imaginary - imaginary[inverse])[group.conjugacy],
    )
    products = (group.conjugacy[group.times(leader)] for leader in leaders.tolist())
    matrix = np.array([np.bincount(x, parts[0]) + 1j * np.bincount(x, parts[1]) for x in products])
    matrix *= np.sqrt(sizes[:, None] / sizes)
    vectors = np.linalg.eigh(matrix if parts[1].any() else matrix.real)[1].T
    return vectors * (np.abs(vectors[:, :1]) / vectors[:, :1]) * np.sqrt(len(group) / sizes)


def _exact(group: ElementTable, approximate: ComplexArray) -> Characters | None:
    """Return None if the counts of eigenvalues are not plainly whole numbers."""
    entry, values = np.full(approximate.shape, -1, np.int32), list[Roots]()
    salt = np.random.default_rng(0).integers(2**62, size=len(group) + 1)
    for leader in representatives(group.conjugacy).tolist():
        if entry[0, group.conjugacy[leader]] >= 0:
            continue
        powers = [0]
        while power := int(group.times(leader, np.array(powers[-1:]))[0]):
            powers.append(power)
        order, columns = len(powers), group.conjugacy[powers]
        spectrum = np.fft.fft(approximate[:, columns]) / order
        if np.abs(spectrum - (counts := spectrum.real.round().astype(np.int64))).max() > 1e-3:
            return None
        keys, first, kind = np.unique(counts @ salt[:order], return_index=True, return_inverse=True)
        owner, root = np.nonzero(counts := counts[first])
        starts = representatives(owner)
        for power in (a for a in range(1, order + 1) if math.gcd(a, order) == 1):
            # The eigenvalues of a power are those that a conjugate character gives the element.
            twisted = np.add.reduceat(counts[owner, root] * salt[root * power % order], starts)
            entry[:, columns[power % order]] = len(values) + keys.searchsorted(twisted)[kind]
        values += [
            tuple((Fraction(int(k), order), int(x[k])) for k in x.nonzero()[0]) for x in counts
        ]
    return Characters(entry, values)


@functools.lru_cache(maxsize=16)
def _of_sector(shape: Wreath) -> Characters:
    if shape.symmetric and shape.slots[0].order == 1:
        return _of_symmetric(len(shape.slots))
    (group, on_slots), rows = listed(shape), sector_classes(shape).rows
    if len(rows) * len(group) > _MAX_WORK:
        raise TooLargeError(
            f"the characters of a sector take up to {_MAX_WORK:,} classes times elements"
        )
    tries = (_exact(group, _approximate_values(group, seed)) for seed in range(20))
    entry, values = next(found for found in tries if found)
    rows = shape.slot_of[rows[:, shape.slot_start]] if on_slots else rows
    entry = entry[:, group.conjugacy[group.find(rows)]]
    near = np.array(list(map(approximation, values))).round(6)
    rank = np.unique(-near, return_inverse=True)[1].astype(np.int32)[entry]
    rank[:, 0] *= -1  # by rising degree, and then by falling values
    return Characters(entry[np.lexsort(rank.T[::-1])], values)


def _times(first: Roots, second: Roots) -> Roots:
    found: Counter[Fraction] = Counter()
    for (a, m), (b, n) in ((x, y) for x in first for y in second):
        found[(a + b) % 1] += m * n
    return tuple(sorted(found.items()))


def characters_of(shape: Shape) -> Characters:
    """Multiply the sectors' characters. Columns follow `classes_of`, and rows rise by degree."""
    found = Characters(np.zeros((1, 1), np.int32), [((Fraction(0), 1),)])
    for k, (sector, _) in enumerate(factors_of(shape, MAX_CLASSES)):
        own, number = _of_sector(sector), dict[Roots, int]()
        if k:
            table = np.array(
                [
                    [number.setdefault(_times(a, b), len(number)) for b in own.values]
                    for a in found.values
                ],
                np.int32,
            )
            entry = table[found.entry[:, None, :, None], own.entry[:, None]]
            own = Characters(entry.reshape(entry.shape[0] * entry.shape[1], -1), list(number))
        found = own
    degrees = [found.values[k][0][1] for k in found.entry[:, 0].tolist()]
    return found._replace(entry=found.entry[sorted(range(len(degrees)), key=degrees.__getitem__)])


def approximation(value: Roots) -> complex:
    return sum((count * cmath.exp(2j * math.pi * turn) for turn, count in value), 0j)


def exact_number(value: Roots) -> backend.SympyNumber:
    """Write a value as an integer or a square root where it is one, and else as roots of unity.

    An algebraic integer is zero if all its conjugates are below 1, which makes these tests proofs.
    """
    order = math.lcm(*(turn.denominator for turn, _ in value))
    if order <= 2:
        return backend.surd(sum(-count if turn else count for turn, count in value))
    units = np.flatnonzero(np.gcd(np.arange(order), order) == 1)
    each = sum(
        count * np.exp(2j * np.pi * (units * int(turn * order) % order) / order)
        for turn, count in value
    )
    each = np.asarray(each)
    if np.abs(each - round(each[0].real)).max() < 0.5:
        return backend.surd(round(each[0].real))
    other = each[np.abs(each - each[0]).argmax()]
    total, times = round((each[0] + other).real), round((each[0] * other).real)
    if np.abs(each * each - total * each + times).max() < 0.5:
        gap = each[0] - other
        return backend.surd(total, int(np.sign(gap.real + gap.imag)), total**2 - 4 * times, 2)
    return backend.sum_of_roots(dict(value))
