"""Adjacency matrices in tables, with or without labels. Rows are sources."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ..._base.errors import notify
from ..links import Links
from ..numbers import is_counter, is_number
from .guess import konect_kind
from .names import node_name
from .rows import HEAD, Rows

_TOTALS = ("total", "totals", "sum", "grand total", "all")
_BLANK, _TRUTH = ("-", "–", "na", "n/a", "nan"), {"true": "1", "false": "0"}


@dataclass(frozen=True)
class Layout:
    """The first row of numbers, the column of row labels, and the heading of every column.

    Without a column of labels, rows are named as the columns are, and numbers start at ``start``.
    """

    first: int
    column: int | None
    header: list[str]
    start: int


def _entry(cell: str) -> bool:
    return is_number(cell) or cell.lower() in _TRUTH


def layout_of(rows: Rows) -> Layout | None:
    """Recognise a matrix, or return None."""
    grid = [cells for _, cells in rows.head]
    if not grid or konect_kind(rows):
        return None
    found = []
    for top, column in itertools.product(range(min(len(grid) - 1, 12)), range(4)):
        below = grid[top + 1 :]
        names = [cells[column] for cells in below if column < len(cells) and cells[column]]
        header = grid[top]
        if column == 0 and header[0] and max(map(len, below)) == len(header) + 1:
            header = ["", *header]  # R writes no corner cell
        labels = [label for label in header[column + 1 :] if label]
        if not labels or not names or is_number(header[column]):
            continue
        body = [cell for cells in below[:40] for cell in cells[column + 1 : len(header)] if cell]
        body = [c for c in body if header[column] or _entry(c) or c not in labels]
        shared = len({*names} & {*labels})
        matching = shared >= max(2, min(len({*names}), len(labels)) / 2)
        cornered = not any(header[: column + 1]) and header is grid[top]
        if (matching or cornered) and 2 * sum(map(_entry, body)) >= len(body):
            named = not is_counter(names) or top == 0
            score = shared if named else 0, len(labels), len({*names})
            found.append((score, Layout(top + 1, column, header, column + 1), names, labels))
    if not found:
        return _unlabelled(rows, grid)
    _, layout, names, labels = max(found, key=lambda x: x[0])
    if not is_counter(names) or sorted(names) == sorted(labels):
        return layout
    # The first column only numbers the rows: of a square, of a part of one, or of an edge list.
    if _square(rows, [cells[layout.start :] for cells in grid[layout.first :]], len(labels)):
        return replace(layout, column=layout.column if is_counter(labels) else None)
    return layout if len(labels) > 3 and all(map(str.isdecimal, labels)) else None


def _square(rows: Rows, body: list[list[str]], size: int) -> bool:
    """Recognise a square of numbers. One of three rows could as well be three links."""
    if len(body) != size and not (len(rows.head) == HEAD and size >= len(body)):
        return False
    if size < 2 or any(len(c) != size or not all(map(_entry, c)) for c in body[:5]):
        return False
    small = body[:3]
    hollow = all(c[i] in ("0", "0.0") for i, c in enumerate(small))
    binary = {cell for cells in small for cell in cells} <= {"0", "1"}
    matrix = size > 3 or hollow or binary or any("." in cell for c in small for cell in c[:2])
    if matrix:
        notify(f"{rows.place}: read as an adjacency matrix (--columns reads it as an edge list)")
    elif size == 3:
        notify(f"{rows.place}: read as three links; label the rows and columns of a matrix")
    return matrix


def _unlabelled(rows: Rows, grid: list[list[str]]) -> Layout | None:
    size = len(grid[0])
    counted = is_counter(grid[0]) and len(grid) == size + 1 > 3
    first = int(rows.headed or counted or not any(map(_entry, grid[0])))
    if not _square(rows, grid[first:], size):
        return None
    return Layout(first, None, grid[0] if first else [str(i) for i in range(size)], 0)


def _labelled_rows(
    rows: Rows, layout: Layout, labels: list[str]
) -> Iterator[tuple[int, str, list[str]]]:
    """Yield the number, label and entries of each row that belongs to the matrix."""
    seen: dict[str, int] = {}
    for i, (number, cells) in enumerate(itertools.islice(rows, layout.first, None)):
        entries = cells[layout.start :]
        if layout.column is not None:
            source = node_name(rows, number, "".join(cells[layout.column : layout.start]))
        elif i < len(labels) == len(entries):
            source = labels[i]
        else:
            raise rows.error(number, f"this row does not fit a matrix of {len(labels)} columns")
        pairs = zip(entries, labels, strict=False)
        if not source:  # a group's title, the labels once more, or column numbers
            if is_counter(list(filter(None, entries))[:9]) and i == 0 and len(labels) > 2:
                continue
            if not all(not is_number(cell) or cell == label for cell, label in pairs):
                raise rows.error(number, "the row has no label")
        elif not entries and source not in labels and not re.fullmatch(r"\w\S*", source):
            notify(f"{rows.place}: skipped the remark {source[:60]!r} in {rows.unit} {number}")
        elif seen.setdefault(source, number) != number:
            raise rows.error(number, f"{source!r} already labels {rows.unit} {seen[source]}")
        else:
            yield number, source, entries
    if layout.column is None and len(seen) < len(labels):
        raise rows.error(number, f"the matrix ends after {len(seen)} of {len(labels)} rows")


def read_matrix(rows: Rows, layout: Layout) -> Links:
    links, numbers, top = Links(rows.place), rows.numbers(), rows.head[layout.first - 1][0]
    links.one_way = True
    labels = [node_name(rows, top, label) for label in layout.header[layout.start :]]
    for label, count in Counter(filter(None, labels)).most_common(1):
        if count > 1:
            raise rows.error(top, f"two columns are headed {label!r}")
    totals = {label for label in labels[-1:] if label.lower() in _TOTALS}
    for label in labels:
        if label and label not in totals:
            links.node(label)
    columns, sources = set(links.index), set()
    for row, (number, source, entries) in enumerate(_labelled_rows(rows, layout, labels)):
        if source.lower() in _TOTALS and source not in columns:
            totals.add(source)
            continue
        links.node(source)
        sources.add(source)
        for at, (target, cell) in enumerate(itertools.zip_longest(labels, entries, fillvalue="")):
            if (
                cell in ("", "0")
                or target in totals
                or (target == source and cell.lower() in _BLANK)
            ):
                continue
            if target:
                links.add(source, target, numbers(_TRUTH.get(cell.lower(), cell), number))
            elif cell != source and is_number(cell) and (at or cell != str(row + 1)):
                raise rows.error(number, f"{cell!r} stands in a column that has no label")
    numbers.check()
    if totals:
        notify(f"{rows.place}: skipped the sums labelled {min(totals)!r}")
    if columns.isdisjoint(sources):
        notify(f"{rows.place}: read as a matrix whose rows and columns are different nodes")
    return links
