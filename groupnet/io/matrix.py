"""Adjacency matrices in tables, with or without labels. Rows are sources."""

import itertools
from collections import Counter
from dataclasses import dataclass

from .._base.errors import notify
from .edges import unguarded
from .links import Links
from .numbers import is_number
from .rows import HEAD, Rows

_TOTALS = ("total", "totals", "sum", "grand total")


@dataclass(frozen=True)
class Layout:
    """The first row of numbers, the column of row labels if any, and each column's label."""

    first: int
    column: int | None
    labels: list[str]


def layout_of(rows: Rows) -> Layout | None:
    """Recognise a matrix, or return None."""
    grid = [cells for _, cells in rows.head]
    found = []
    for top, column in itertools.product(range(min(len(grid) - 1, 12)), range(4)):
        below = grid[top + 1 :]
        names = {cells[column] for cells in below if column < len(cells)} - {""}
        header = grid[top]
        if column == 0 and header[0] and max(map(len, below)) == len(header) + 1:
            header = ["", *header]  # R writes no corner cell
        labels = set(header[column + 1 :]) - {""}
        if not labels or not names or is_number(header[column]):
            continue
        body = [cell for cells in below[:40] for cell in cells[column + 1 : len(header)] if cell]
        body = [cell for cell in body if is_number(cell) or cell not in labels or header[column]]
        shared = len(names & labels)
        matching = shared >= max(2, min(len(names), len(labels)) / 2)
        cornered = not any(header[: column + 1]) and (header is grid[top] or shared == len(names))
        if (matching or cornered) and 5 * sum(map(is_number, body)) >= 3 * len(body):
            found.append(((shared, len(labels), len(names)), Layout(top + 1, column, header)))
    return max(found, key=lambda x: x[0])[1] if found else _unlabelled(rows, grid)


def _unlabelled(rows: Rows, grid: list[list[str]]) -> Layout | None:
    """Recognise a square of numbers. A small one is an edge list, unless its diagonal is 0."""
    size = len(grid[0])
    first = int(not any(map(is_number, grid[0])))
    body = grid[first:]
    square = len(body) == size or (len(grid) == HEAD and size >= len(body))
    if not square or any(len(c) != size or not all(map(is_number, c)) for c in body[:5]):
        return None
    hollow = size > 1 and all(c[i : i + 1] in (["0"], ["0.0"]) for i, c in enumerate(body))
    fractions = any("." in cell for cells in body for cell in cells[:2])
    if size <= 3 and not hollow and not fractions:
        return None
    notify(f"{rows.place}: read as an adjacency matrix (--columns 1,2 reads it as an edge list)")
    return Layout(first, None, grid[0] if first else [str(i) for i in range(size)])


def read_matrix(rows: Rows, layout: Layout) -> Links:
    links, numbers = Links(rows.place), rows.numbers()
    links.one_way = True
    start = 0 if layout.column is None else layout.column + 1
    labels = [unguarded(label) for label in layout.labels[start:]]
    for label, count in Counter(filter(None, labels)).most_common(1):
        if count > 1:
            raise rows.error(rows.head[layout.first - 1][0], f"two columns are headed {label!r}")
    totals = {label for label in labels[-1:] if label.lower() in _TOTALS}
    for label in labels:
        if label and label not in totals:
            links.node(label)
    seen: dict[str, int] = {}
    for i, (number, cells) in enumerate(itertools.islice(rows, layout.first, None)):
        if layout.column is not None:
            source = unguarded("".join(cells[layout.column : start]))
        elif i < len(labels) == len(cells):
            source = labels[i]
        else:
            raise rows.error(number, f"this row does not fit a matrix of {len(labels)} columns")
        if not source and all(
            not is_number(c) or c == x for c, x in zip(cells[start:], labels, strict=False)
        ):
            continue  # a group's title, or the labels once more
        if not source:
            raise rows.error(number, "the row has no label")
        if source.lower() in _TOTALS and (source not in labels or source in totals):
            totals.add(source)
            continue
        if seen.setdefault(source, number) != number:
            raise rows.error(number, f"{source!r} already labels {rows.unit} {seen[source]}")
        links.node(source)
        for target, cell in itertools.zip_longest(labels, cells[start:], fillvalue=""):
            if cell in ("", "0") or target in totals:
                continue
            if target:
                links.add(source, target, numbers(cell, number))
            elif cell != source and is_number(cell):
                raise rows.error(number, f"{cell!r} stands in a column that has no label")
    if layout.column is None and len(seen) < len(labels):
        raise rows.error(number, f"the matrix ends after {len(seen)} of {len(labels)} rows")
    numbers.check()
    if totals:
        notify(f"{rows.place}: skipped the sums labelled {min(totals)!r}")
    return links
