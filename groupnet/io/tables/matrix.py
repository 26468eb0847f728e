"""Read an adjacency matrix whose layout is known."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator

from ..._base.errors import listing, notify
from ..links import Links
from ..numbers import is_counter, is_number
from ..options import Reading
from .layout import CROSSED, TRUTH, Layout, text_columns
from .names import has_failed, node_name
from .orientation import roles_in, senders_of
from .rows import Rows

_TOTALS = ("total", "totals", "sum", "grand total", "all")


def _labelled_rows(
    rows: Rows, layout: Layout, labels: list[str]
) -> Iterator[tuple[int, str, list[str]]]:
    """Yield the number, label and entries of each row that belongs to the matrix."""
    seen: dict[str, int] = {}  # the row of each label, or 0 while it has no entries
    number, at = 0, layout.column
    for i, (number, cells) in enumerate(itertools.islice(rows, layout.first, None)):
        entries = cells[layout.start :]
        if at is not None:
            source = node_name(rows, number, "".join(cells[at : at + 1]))
        elif i < len(labels) == len(entries):
            source = labels[i]
        else:
            raise rows.error(number, f"this row does not fit a matrix of {len(labels)} columns")
        pairs = zip(entries, labels, strict=False)
        if not source:  # a group's title, the labels once more, or column numbers
            if is_counter(list(filter(None, entries))[:9]) and i == 0 and len(labels) > 2:
                continue
            if any(
                (is_number(cell) or has_failed(cell)) and cell != label for cell, label in pairs
            ):
                raise rows.error(number, "the row has no label")
        elif not entries and source not in labels and i == 0 and roles_in(source):
            continue  # the name of the rows' axis
        elif not entries and source not in labels and not re.fullmatch(r"\w\S*", source):
            notify(f"{rows.place}: skipped the remark {source[:60]!r} in {rows.unit} {number}")
        else:
            filled = any(cell not in ("", "0", "0.0", source) for cell in entries)
            if filled and seen.get(source):
                raise rows.error(number, f"{source!r} already labels {rows.unit} {seen[source]}")
            if source in seen:
                notify(f"{rows.place}, {rows.unit} {number}: one row of {source!r} is empty")
            seen[source] = seen.get(source) or filled * max(number, 1)
            yield number, source, entries
    if at is None and len(seen) < len(labels):
        raise rows.error(number, f"the matrix ends after {len(seen)} of {len(labels)} rows")


def _column_labels(rows: Rows, layout: Layout) -> tuple[list[str], set[int]]:
    """Return the node of each column or "", and the columns that hold no entries."""
    top, header = rows.head[max(layout.first - 1, 0)][0], list(layout.header)
    below, skipped = [cells for _, cells in rows.head[layout.first :]], []
    if (at := layout.column) is not None:
        names = {cells[at] for cells in below if at < len(cells)}
        skipped = [j for j in text_columns(below, header, layout.start, names) if j != at]
        if skipped:
            ignored = listing((repr(header[j]) for j in skipped), 5)
            notify(f"{rows.place}: ignored the text under {ignored}, beside the matrix")
        skipped.append(at)
    labels = [
        "" if j in skipped else node_name(rows, top, x)
        for j, x in enumerate(header)
        if j >= layout.start
    ]
    for label, count in Counter(filter(None, labels)).most_common(1):
        if count > 1:
            raise rows.error(top, f"two columns are headed {label!r}")
    return labels, {j - layout.start for j in skipped}


def read_matrix(rows: Rows, layout: Layout, reading: Reading) -> Links:
    links, numbers = Links(rows.place), rows.numbers()
    links.as_matrix(reading.senders or layout.senders or senders_of(rows, layout))
    labels, skipped = _column_labels(rows, layout)
    totals = {label for label in labels[-1:] if label.lower() in _TOTALS}
    for label in labels:
        if label and label not in totals:
            links.node(label)
    columns, sources, zeros = set(links.index), set(), {"", "0"}
    for row, (number, source, entries) in enumerate(_labelled_rows(rows, layout, labels)):
        if source.lower() in _TOTALS and source not in columns:
            totals.add(source)
            continue
        links.node(source)
        sources.add(source)
        for at, cell in [(at, cell) for at, cell in enumerate(entries) if cell not in zeros]:
            target = labels[at] if at < len(labels) else ""
            if target in totals or at in skipped or (target == source and cell.lower() in CROSSED):
                continue
            if not target:
                if cell != source and is_number(cell) and (at or cell != str(row + 1)):
                    raise rows.error(number, f"{cell!r} stands in a column that has no label")
            elif weight := numbers(TRUTH.get(cell.lower(), cell), number):
                links.add(source, target, weight)
            else:
                zeros.add(cell)
    numbers.check()
    if totals:
        notify(f"{rows.place}: skipped the sums labelled {min(totals)!r}")
    if columns.isdisjoint(sources):
        notify(f"{rows.place}: read as a matrix whose rows and columns are different nodes")
    return links
