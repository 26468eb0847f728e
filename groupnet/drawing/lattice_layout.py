"""Where the boxes of a lattice of subgroups stand, and how its lines pass between them."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeAlias

import numpy as np

if TYPE_CHECKING:
    import networkx as nx

Point: TypeAlias = tuple[float, float]
Edge: TypeAlias = tuple[int, int]  # a subgroup, and a next larger one

_OUTER_GAP = 0.4  # the room for lines beside the first and the last box of a level


def lattice_places(graph: nx.DiGraph, levels: list[list[int]]) -> dict[int, Point]:
    """Return each subgroup's place. Its height is its level.

    To avoid crossings, each level is sorted by the mean place of its subgroups' neighbours, in a
    few sweeps (the barycentre rule).
    """
    neighbours = graph.to_undirected(as_view=True)
    widest = max(map(len, levels))
    xy: dict[int, Point] = {}

    def barycentre(subgroup: int) -> float:
        placed = [xy[other][0] for other in neighbours[subgroup] if other in xy]
        return float(np.mean(placed)) if placed else 0.0

    for _ in range(4):
        for height, level in enumerate(levels):
            level.sort(key=barycentre)
            step = min(widest / len(level), 1.5)
            middle = (len(level) - 1) / 2
            for k, subgroup in enumerate(level):
                xy[subgroup] = step * (k - middle), height
    return xy


def shift_skipped_levels(graph: nx.DiGraph, levels: list[list[int]], xy: dict[int, Point]) -> None:
    """Move each level that lines skip towards its own neighbours, and so out of the lines' way."""
    neighbours = graph.to_undirected(as_view=True)
    rightmost = max(x for x, _ in xy.values())
    for height, level in enumerate(levels):
        if not any(xy[lower][1] < height < xy[upper][1] for lower, upper in graph.edges):
            continue
        pull = np.mean([xy[other][0] for subgroup in level for other in neighbours[subgroup]])
        room = rightmost - max(xy[subgroup][0] for subgroup in level)
        shift = float(np.clip(pull, -room, room))
        for subgroup in level:
            xy[subgroup] = xy[subgroup][0] + shift, height


def _x_at(line: list[Point], height: float) -> float:
    """Return where a rising line is at some height."""
    x, y = zip(*line, strict=True)
    return float(np.interp(height, y, x))


def _lead_through_gaps(
    lines: list[list[Point]], sides: list[tuple[float, float]], bottom: float, top: float
) -> None:
    """Bend the lines that cross a level, so that each passes upright through its nearest gap.

    ``sides`` are the left and right of each box, in order. Lines in one gap are spread over it.
    """
    borders = np.r_[sides[0][0] - _OUTER_GAP, np.ravel(sides), sides[-1][1] + _OUTER_GAP]
    gaps = borders.reshape(-1, 2)
    middle = (bottom + top) / 2
    by_gap: dict[int, list[list[Point]]] = {}
    for line in sorted(lines, key=lambda line: _x_at(line, middle)):
        gap = int(np.abs(gaps.mean(axis=1) - _x_at(line, middle)).argmin())
        by_gap.setdefault(gap, []).append(line)
    for gap, passing in by_gap.items():
        left, right = gaps[gap]
        for line, x in zip(passing, np.linspace(left, right, len(passing) + 2)[1:-1], strict=True):
            line[-1:-1] = [(x, bottom), (x, top)]


def _meets_box(
    line: list[Point], sides: list[tuple[float, float]], bottom: float, top: float
) -> bool:
    leftmost, rightmost = sorted([_x_at(line, bottom), _x_at(line, top)])
    return any(leftmost < right and left < rightmost for left, right in sides)


def lattice_lines(
    edges: list[Edge], levels: list[list[int]], xy: dict[int, Point], half_box: dict[int, Point]
) -> dict[Edge, list[Point]]:
    """Return the corners of each line. ``half_box`` is half the width and height of each box.

    The lines are straight, except at a level where one of them would run through a box.
    """
    lines = {}
    for lower, upper in edges:
        start = xy[lower][0], xy[lower][1] + half_box[lower][1]
        end = xy[upper][0], xy[upper][1] - half_box[upper][1]
        lines[lower, upper] = [start, end]
    for height, level in enumerate(levels):
        sides = sorted((xy[k][0] - half_box[k][0], xy[k][0] + half_box[k][0]) for k in level)
        reach = max(half_box[k][1] for k in level) + 0.05
        band = height - reach, height + reach
        crossing = [lines[low, high] for low, high in edges if xy[low][1] < height < xy[high][1]]
        if any(_meets_box(line, sides, *band) for line in crossing):
            _lead_through_gaps(crossing, sides, *band)
    return lines
