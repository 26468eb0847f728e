"""Recognise an adjacency matrix in a table, and find its labels."""

import itertools
import re
from typing import NamedTuple

from ..._base.errors import notify
from ..._base.headings import find, key
from ..headings import LAYERS, WEIGHTS, role_of, words_of
from ..numbers import is_counter, is_number
from .guess import konect_kind
from .names import has_failed
from .rows import HEAD, Rows

TRUTH = {"true": "1", "false": "0"}
CROSSED = frozenset(
    ("x", "xx", "xxx", "×", "-", "--", "---", "–", "—", "\\", "/", "*", ".", "na", "n/a", "nan")
)
_TITLES, _MARGINS = 12, 6  # rows above the labels, and columns up to them
_Grid = list[list[str]]


class Layout(NamedTuple):
    """The first row of numbers, the column of row labels, and the heading of every column.

    Without a column of labels, rows are named as the columns are. Numbers start at ``start``.
    """

    first: int
    column: int | None
    header: list[str]
    start: int
    senders: str | None = None  # if it is known from outside the cells


def is_entry(cell: str) -> bool:
    return is_number(cell) or cell.lower() in TRUTH or has_failed(cell)


def _at(grid: _Grid, column: int) -> list[str]:
    return [cells[column] for cells in grid if column < len(cells) and cells[column]]


def text_columns(grid: _Grid, header: list[str], start: int, names: set[str]) -> list[int]:
    """List the columns that describe the rows in words, and are no node's."""
    return [
        j
        for j in range(start, len(header))
        if header[j]
        and header[j] not in names
        and (cells := [x for x in _at(grid[:40], j) if x != header[j]])
        and not any(is_entry(x) or x.lower() in CROSSED for x in cells)
    ]


def _is_numeric(below: _Grid, header: list[str], column: int, names: set[str]) -> bool:
    """Say whether most cells under the labels are numbers."""
    labels, below = set(header[column + 1 :]), below[:40]
    described = set(text_columns(below, header, column + 1, names)) if labels & names else ()
    body = [
        cell
        for cells in below
        for j, cell in enumerate(cells[column + 1 : len(header)][:HEAD], column + 1)
        if cell and j not in described and cell.lower() not in CROSSED
    ]
    body = [c for c in body if header[column] or is_entry(c) or c not in labels]
    return 2 * sum(map(is_entry, body)) >= len(body)


def _labelled(grid: _Grid) -> tuple[Layout, list[str], list[str]] | None:
    """Find labels on the left that match those on top, or that meet them in a blank corner."""
    found = []
    for top, column in itertools.product(range(min(len(grid) - 1, _TITLES)), range(_MARGINS)):
        header, below = grid[top], grid[top + 1 :]
        if column == 0 and header[0] and max(map(len, below)) == len(header) + 1:
            header = ["", *header]  # R writes no corner cell
        names, labels = _at(below, column), list(filter(None, header[column + 1 :]))
        if not labels or not names or is_number(header[column]):
            continue
        if top and column and any(header[:column]) and all(map(is_number, labels)):
            continue  # a row of entries, which match those of some column by chance
        shared = len({*names} & {*labels})
        matching = shared >= max(2, min(len({*names}), len(labels)) / 2)
        cornered = not any(header[: column + 1]) and header is grid[top]
        if (matching or cornered) and _is_numeric(below, header, column, {*names}):
            named = not is_counter(names) or top == 0
            score = shared if named else 0, len(labels), len({*names})
            found.append((score, Layout(top + 1, column, header, column + 1), names, labels))
    return max(found, key=lambda x: x[0])[1:] if found else None


def _labelled_last(grid: _Grid) -> Layout | None:
    """Find labels in one of the last columns."""
    width = max(map(len, grid))
    for top, column in itertools.product(
        range(min(len(grid) - 1, _TITLES)), range(max(width - 3, 2), width)
    ):
        header, below = grid[top], grid[top + 1 :]
        names, labels = _at(below, column), {*header[:column]} - {""}
        heading = "".join(header[column : column + 1])
        if is_number(heading) or (not heading and all(map(is_number, labels)) and len(labels) < 4):
            continue
        shared = len({*names} & labels)
        if len({*names}) == len(below) and (
            (shared > 1 and sorted(names) == sorted(header[:column]))
            or shared > max(2, len(names) / 2)
        ):
            body = [
                c
                for cells in below[:40]
                for c in cells[:column][:HEAD]
                if c and c.lower() not in CROSSED
            ]
            if 2 * sum(map(is_entry, body)) > len(body):
                return Layout(top + 1, column, header, 0)
    return None


def _pivot(grid: _Grid, forced: bool) -> Layout | None:
    """Find a table of numbers under a named corner, whose rows and columns are different nodes."""
    top = next((i for i, cells in enumerate(grid[:_TITLES]) if len(cells) > 1), 0)
    (corner, *labels), below = grid[top], grid[top + 1 :]
    names, body = _at(below, 0), [cell for cells in below[:40] for cell in cells[1:][:HEAD]]
    if is_number(corner) or not body or not all(is_entry(cell) for cell in body if cell):
        return None
    layout = Layout(top + 1, 0, grid[top], 1)
    if forced:
        return layout
    if len({*names}) < len(below) or len({*labels}) < max(len(labels), 2):
        return None
    if find(labels, (*WEIGHTS, *LAYERS, ".*id")) is not None:
        return None
    is_end = any(map(role_of, words_of(corner)))
    if all(map(is_number, labels)):
        is_heading = is_end or re.search("id$|name|node|neuron|cell", key(corner))
        return layout if is_heading or all(map(is_number, names)) else None
    if all(map(is_number, names)):
        return layout if is_end and len(labels) > 2 else None
    sparse = any(cell in ("", "0", "0.0") for cell in body)
    return (
        layout
        if not any(map(is_number, labels)) and (is_end or sparse or len(labels) > 2)
        else None
    )


def _square(rows: Rows, body: _Grid, size: int) -> bool:
    """Recognise a square of numbers. One of three rows could as well be three links."""
    if len(body) != size and not (len(rows.head) >= HEAD and size >= len(body)):
        return False
    top = [
        ["0" if i == j and x.lower() in CROSSED else x for j, x in enumerate(c)]
        for i, c in enumerate(body[:5])
    ]
    if size < 2 or any(len(c) != size or not all(map(is_entry, c)) for c in top):
        return False
    small = top[:3]
    hollow = all(c[i] in ("0", "0.0") for i, c in enumerate(small))
    binary = {cell for cells in small for cell in cells} <= {"0", "1"}
    return size > 3 or hollow or binary or any("." in cell for c in small for cell in c[:2])


def _unlabelled(rows: Rows, grid: _Grid, forced: bool) -> Layout | None:
    """Find a square with labels on one side at most, perhaps below a title or its size."""
    size = max(map(len, grid[-2:]))
    skipped = next((i for i, cells in enumerate(grid[:_TITLES]) if len(cells) == size), 0)
    counts = [cell for cells in grid[:skipped] if all(map(str.isdecimal, cells)) for cell in cells]
    top, below = grid[skipped], grid[skipped:]
    names = _at(below, 0)
    if (
        size > 3
        and not any(map(is_entry, names))
        and _square(rows, [x[1:] for x in below], size - 1)
    ):
        every = [cells[0] for _, cells in itertools.islice(rows.keep_all(), skipped, None)]
        return Layout(skipped, 0, ["", *every], 1)
    numbered = is_counter(top) or (len({*top}) == size > 4 and all(map(str.isdecimal, top)))
    counted = numbered and len(below) == size + 1 > 3
    headed = rows.headed or counted or not any(is_entry(x) or x.lower() in CROSSED for x in top)
    if counts and counts[0] != str(size):
        return None
    if not _square(rows, below[headed:], size) and not (forced and len(below) - headed == size):
        if size == len(below) - headed == 3 and all(is_entry(x) for c in below[headed:] for x in c):
            notify(f"{rows.place}: read as three links (--senders rows reads it as a matrix)")
        return None
    if skipped:
        notify(f"{rows.place}: skipped {' '.join(grid[0])[:60]!r} above the matrix")
    return Layout(skipped + headed, None, top if headed else [str(i) for i in range(size)], 0)


def layout_of(rows: Rows, sure: bool = False, forced: bool = False) -> Layout | None:
    """Recognise a matrix, or return None.

    With ``sure``, a table that is only likely to be one is none. ``forced`` settles any doubt.
    """
    grid = [cells for _, cells in rows.head]
    if not grid or konect_kind(rows):
        return None
    if (
        (found := _labelled(grid))
        and not {*found[1]}.isdisjoint(found[2])
        and not is_counter(found[1])
    ):
        return found[0]
    if last := _labelled_last(grid):
        return last
    if not found:
        square = _unlabelled(rows, grid, forced)
        return _guessed(rows, square) if square or sure else _pivot(grid, forced)
    layout, names, labels = found
    if not is_counter(names) or sorted(names) == sorted(labels):
        return layout
    if len(grid) >= HEAD and {*names} <= {*labels}:
        return layout
    # The first column only numbers the rows: of a square, of a part of one, or of an edge list.
    if _square(rows, [cells[layout.start :] for cells in grid[layout.first :]], len(labels)):
        return _guessed(rows, layout._replace(column=layout.column if is_counter(labels) else None))
    return layout if forced or (len(labels) > 3 and all(map(str.isdecimal, labels))) else None


def _guessed(rows: Rows, layout: Layout | None) -> Layout | None:
    if layout:
        notify(f"{rows.place}: read as an adjacency matrix (--columns reads it as an edge list)")
    return layout
