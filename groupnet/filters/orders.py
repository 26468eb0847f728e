"""Orders of nodes that make a matrix circulant or block-circulant.

A matrix is block-circulant with m blocks to a row exactly when one of its automorphisms has only
cycles of length m; the first block then holds one node of each cycle.
"""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from .._base.arrays import Array, classes
from ..exact import exact_group
from ..groups import action
from ..groups.blocks import heaviest_blocks
from ..groups.shape import Product, Shape, Wreath
from ..network import IndexedNetwork, Layer

_LISTED = 1000  # elements of a group that are looked through
_KEPT = 12  # automorphisms tried for each length of cycle


def _listed(generators: Array) -> Iterator[tuple[int, Array]]:
    """Yield elements whose cycles have one length: short words first, then random ones."""
    rng, points = np.random.default_rng(0), np.arange(generators.shape[1])
    rows = list(itertools.islice(action.elements(generators), _LISTED))
    if len(rows) == _LISTED:
        rows += itertools.accumulate(
            (rows[i] for i in rng.integers(_LISTED, size=_LISTED)), np.take
        )
    for row in rows:
        power, length = row, 1
        while (power != points).all():
            power, length = row[power], length + 1
        if (power == points).all():
            yield length, row


def _built(shape: Shape) -> dict[int, Array]:
    """Build, for each length that the structure allows, an element with only such cycles."""
    if isinstance(shape, Product):
        parts = [
            (_built(s), first + s.size * i) for s, count, first in shape.runs for i in range(count)
        ]
        lengths = set.intersection(*(set(found) for found, _ in parts))
        return {m: np.concatenate([found[m] + start for found, start in parts]) for m in lengths}
    if not isinstance(shape, Wreath):
        return {1: np.zeros(1, np.int64)}
    count, inner = len(shape.slots), {slot: _built(slot) for slot, _ in shape.slot_orbits}
    steps = [step for step in range(1, count + 1) if count % step == 0]
    turns = {count // step: np.roll(np.arange(count), -step) for step in steps}
    found = {}
    for length, top in (turns if shape.symmetric else dict(_listed(shape.top))).items():
        leaders = {c[0] for c in classes(action.orbit_labels(top[None]))}
        for m in set.intersection(*map(set, inner.values())):
            images = (
                inner[s][m] if i in leaders else np.arange(s.size)
                for i, s in enumerate(shape.slots)
            )
            found[length * m] = np.concatenate(list(images)) + shape.slot_start[top][shape.slot_of]
    return found


def even_cycles(matrices: Sequence[Array]) -> dict[int, list[Array]]:
    """Return common automorphisms whose cycles have one length above 1, by that length."""
    size = len(matrices[0])
    layers = (
        Layer.build(str(k), True, m.nonzero()[0], m.nonzero()[1], m[m != 0])
        for k, m in enumerate(matrices)
    )
    group = exact_group(IndexedNetwork(tuple(range(size)), tuple(layers)))
    shape, items = group.shape, group.items
    found: dict[int, list[Array]] = {}
    if shape.size == size:
        small = _listed(shape.matrix()) if shape.order < _LISTED else ()
        for length, row in (*_built(shape).items(), *small):
            if length > 1 and len(rows := found.setdefault(length, [])) < _KEPT:
                rows.append(items[row][items.argsort()])
    return found


def _powers(first: Array, turn: Array, count: int) -> Array:
    return np.concatenate(
        list(itertools.accumulate([first] + [turn] * (count - 1), lambda a, g: g[a]))
    )


def _heaviest_first_block(matrix: Array, turn: Array, count: int) -> Array:
    shape = Wreath((Shape(),) * len(turn), turn[None], count)
    source, target = np.nonzero(matrix)
    label = heaviest_blocks(shape, source, target, np.abs(matrix[source, target]))
    block, orbit = np.flatnonzero(label == label[0]), shape.orbit
    return block[np.sort(np.unique(orbit[block], return_index=True)[1])]


def _inner_order(blocks: Sequence[Array], pattern: Sequence[Array]) -> tuple[int, Array]:
    """Order the first block so that all blocks are circulant, or else the first, or its pattern."""
    size = len(blocks[0])
    for quality, matrices in enumerate((blocks, pattern, blocks[:1], pattern[:1])):
        if cycles := even_cycles(matrices):
            count = max(cycles)
            first = _heaviest_first_block(matrices[0], cycles[count][0], count)
            return 2 * quality + (count < size), _powers(first, cycles[count][0], count)
    return 8, np.arange(size)


def circulant_orders(
    matrix: Array, partitions: Sequence[Sequence[Array]]
) -> list[tuple[int, Array]]:
    """Return the number of blocks and the order, for each form of a matrix.

    The plain circulant comes first. Blocks follow the given partitions where they can, and
    otherwise keep the most weight inside.
    """
    size, cycles = len(matrix), even_cycles([matrix])

    def first_row(order: Array) -> list[float]:
        return (-matrix[order[0], order]).tolist()

    def in_blocks(count: int, turn: Array, first: Array) -> tuple[int, list[float], Array]:
        rows = _powers(first, turn, count).reshape(count, -1)
        blocks = [matrix[np.ix_(first, row)] for row in rows]
        pattern = [(b != 0) & (first[:, None] != row) for b, row in zip(blocks, rows, strict=True)]
        quality, inner = _inner_order(blocks, pattern)
        return quality, first_row(order := rows[:, inner].ravel()), order

    whole = [_powers(np.zeros(1, np.int64), turn, size) for turn in cycles.pop(size, [])]
    found = [(size, min(whole, key=first_row))] if whole else []
    choices = []
    for parts in partitions:
        label, count = np.zeros(size, np.int64), len(parts)
        for k, part in enumerate(parts):
            label[part] = k
        fitting = [
            (count, turn, parts[0])
            for turn in cycles.get(count, [])
            if all(np.ptp(label[turn[part]]) == 0 for part in parts)
            and len(set(_powers(parts[0], turn, count).tolist())) == size
        ]
        if fitting:
            choices.append(fitting)
    if not choices and np.ptp(matrix[~np.eye(size, dtype=bool)]) > 0:
        choices = [
            [(m, g, _heaviest_first_block(matrix, g, m)) for g in cycles[m]]
            for m in sorted(cycles)[-2:]
        ]
    for options in choices:
        tried = [in_blocks(*option) for option in options[: max(600 // size, 1)]]
        found.append((options[0][0], min(tried, key=lambda x: x[:2])[2]))
    return found
