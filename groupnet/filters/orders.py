"""Orders of nodes that make a matrix circulant or block-circulant.

A matrix is block-circulant with m blocks to a row exactly when one of its automorphisms has only
cycles of length m; the first block then holds one node of each cycle.
"""

import itertools
from collections.abc import Sequence

import numpy as np

from .._base.arrays import Array, FloatArray, IntArray
from ..exact import exact_group
from ..groups import elements
from ..groups.blocks import heaviest_blocks
from ..groups.shape import Shape, Wreath
from ..network import IndexedNetwork, Layer

_KEPT = 12  # automorphisms tried for each length of cycle


def even_cycles(matrices: Sequence[FloatArray]) -> dict[int, list[IntArray]]:
    """Return common automorphisms whose cycles have one length above 1, by that length."""
    size = len(matrices[0])
    layers = (
        Layer.build(str(k), True, m.nonzero()[0], m.nonzero()[1], m[m != 0])
        for k, m in enumerate(matrices)
    )
    group = exact_group(IndexedNetwork(tuple(range(size)), tuple(layers)))
    shape, items = group.shape, group.items
    found: dict[int, list[IntArray]] = {}
    if shape.size == size:
        small = elements.listed_semiregular(shape.matrix()) if shape.order < elements.LISTED else ()
        for length, row in (*elements.semiregular(shape).items(), *small):
            if length > 1 and len(rows := found.setdefault(length, [])) < _KEPT:
                rows.append(items[row][items.argsort()])
    return found


def _powers(first: IntArray, turn: IntArray, count: int) -> IntArray:
    return np.concatenate(
        list(itertools.accumulate([first] + [turn] * (count - 1), lambda a, g: g[a]))
    )


def _heaviest_first_block(matrix: FloatArray, turn: IntArray, count: int) -> IntArray:
    shape = Wreath((Shape(),) * len(turn), turn[None], count)
    source, target = np.nonzero(matrix)
    label = heaviest_blocks(shape, source, target, np.abs(matrix[source, target]))
    block, orbit = np.flatnonzero(label == label[0]), shape.orbit
    return block[np.sort(np.unique(orbit[block], return_index=True)[1])]


def _inner_order(blocks: Sequence[Array], pattern: Sequence[Array]) -> tuple[int, IntArray]:
    """Order the first block so that all blocks are circulant, or else the first, or its pattern."""
    size = len(blocks[0])
    for quality, matrices in enumerate((blocks, pattern, blocks[:1], pattern[:1])):
        if cycles := even_cycles(matrices):
            count = max(cycles)
            first = _heaviest_first_block(matrices[0], cycles[count][0], count)
            return 2 * quality + (count < size), _powers(first, cycles[count][0], count)
    return 8, np.arange(size)


def circulant_orders(
    matrix: FloatArray, partitions: Sequence[Sequence[IntArray]]
) -> list[tuple[int, IntArray]]:
    """Return the number of blocks and the order, for each form of a matrix.

    The plain circulant comes first. Blocks follow the given partitions where they can, and
    otherwise keep the most weight inside.
    """
    size, cycles = len(matrix), even_cycles([matrix])

    def first_row(order: IntArray) -> list[float]:
        return (-matrix[order[0], order]).tolist()

    def in_blocks(count: int, turn: IntArray, first: IntArray) -> tuple[int, list[float], IntArray]:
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
