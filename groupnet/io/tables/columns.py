"""Which columns of an edge list hold the source, target, weight and layer."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..._base.errors import InputError, listing, notify
from ..._base.tables import plural
from ..headings import LAYERS, WEIGHTS, find, key
from ..numbers import is_counter, is_number
from .rows import Row, Rows

# Pairs of headings, as patterns over lower-case letters and digits, best first.
_ID = r"(?:node|neuron|cell|vertex|body|root|ptroot|skeleton)?(?:id|name)?"
_SENDERS = (rf"{_ID}pre(?:synaptic)?{_ID}", rf"{_ID}post(?:synaptic)?{_ID}")
_NUMBERED = (r"[a-z]{4,}[1a]", r"[a-z]{4,}[2b]")  # gene1 and gene2
_ENDS = (
    (rf"{_ID}(?:source|src|from){_ID}", rf"{_ID}(?:target|dst|dest|destination|tgt|trg|to){_ID}"),
    _SENDERS,
    (r"(?:neuron|node|vertex|cell|id|name)[1a]", r"(?:neuron|node|vertex|cell|id|name)[2b]"),
    _NUMBERED,
    ("origin|sender|sendingcell|startid", "target|destination|dest|receiver|receivingcell|endid"),
)
_ALSO_NAMES = (("u", "v"), ("i", "j"), ("start", "end"), ("tail", "head"), ("parent", "child"))
_NEVER_WEIGHTS = r".*(?:id|time|timestamp|date|year)|label|key|index|row|directed|unnamed\d*|"
_TITLE_ROWS = 30


@dataclass
class Columns:
    """Positions of the columns. Links start at row ``first`` of the head."""

    first: int
    source: int = 0
    target: int = 1
    weight: int | None = None
    layer: int | None = None
    direction: int | None = None
    header: list[str] = field(default_factory=list)
    senders: bool = False


def counts_rows(rows: Sequence[Row]) -> bool:
    """Say whether the first column just numbers the rows."""
    return is_counter([cells[0] for _, cells in rows])


def _ends(header: list[str], below: Sequence[Row]) -> tuple[int, int] | None:
    nodes = {cell for _, cells in below for cell in cells}
    for pair in (*_ENDS, *_ALSO_NAMES):
        source, target = (find(header, [pattern]) for pattern in pair)
        if source is not None and target is not None:
            plain = pair is _ENDS[0] and key(header[source]) in ("source", "from")
            recurs = not {header[source], header[target]}.isdisjoint(nodes)
            recurs |= any(n[:-1] == header[source][:-1] != "" for n in nodes)  # node1, node2, node3
            stems = {key(header[i])[:-1] for i in (source, target)}
            if pair is _NUMBERED and (len(stems) > 1 or header[source].isupper() or target > 2):
                continue
            if not any(map(is_number, header)) and (plain or not recurs):
                return source, target
    return None


def recognised(rows: Rows) -> Columns | None:
    """Find a header with known ends of links, below any titles or in the last comment."""
    headers = [(i + 1, cells) for i, (_, cells) in enumerate(rows.head[:_TITLE_ROWS])]
    for comment in rows.comments[-1:]:
        cells = [cell.strip() for cell in comment.lstrip("#% ").split(rows.delimiter)]
        if rows.head and len(cells) == len(rows.head[-1][1]):
            headers.append((0, cells))
    for first, header in headers:
        above = [cells for _, cells in rows.head[: max(first - 1, 0)]]
        among_links = any(len(cells) == len(header) and all(cells) for cells in above[-2:])
        if among_links and not re.search("source|weight", " ".join(header).lower()):
            continue  # a link among links, whose nodes happen to have such names
        below = [row for row in rows.head[first:] if row[1] != header]
        if (
            below
            and all(len(cells) == len(header) + 1 for _, cells in below)
            and counts_rows(below)
        ):
            header = ["", *header]  # R writes no heading above its row numbers
        if ends := _ends(header, below):
            return Columns(first, *ends, header=header)
    return None


def values(rows: Rows, columns: Columns, position: int) -> list[str]:
    below = (cells for _, cells in rows.head[columns.first :] if cells != columns.header)
    return [cells[position] for cells in below if position < len(cells) and cells[position]]


def mostly_numbers(cells: list[str]) -> bool:
    return 2 * sum(map(is_number, cells)) >= len(cells) > 0


def _with_direction(rows: Rows, columns: Columns, header: list[str]) -> Columns:
    """Note what a header says of direction: pre and post, or a column of (Un)directed."""
    columns.header = header
    columns.senders = find(header[columns.source : columns.source + 1], _SENDERS[:1]) is not None
    for i in sorted(set(range(len(header))) - {columns.source, columns.target}):
        kinds = {value.lower() for value in values(rows, columns, i)}
        if kinds and kinds <= {"directed", "undirected"} and key(header[i]) != "layer":
            columns.direction = i
            break
    return columns


def described(rows: Rows, columns: Columns, header: list[str]) -> Columns:
    """Find the other columns of a table that has a header."""
    columns = _with_direction(rows, columns, header)
    columns.weight = find(header, WEIGHTS)
    columns.layer = find(header, LAYERS, skip=columns.direction)
    used = {columns.source, columns.target, columns.weight, columns.layer, columns.direction}
    for i in used - {None}:
        if i is not None and header[i] and [key(h) for h in header].count(key(header[i])) > 1:
            number = rows.head[max(columns.first - 1, 0)][0]
            raise rows.error(number, f"two columns are headed {header[i]!r}; rename one")
    unused = [
        i
        for i, heading in enumerate(header)
        if i not in used and heading and not re.match("source_|target_", heading)
    ]
    numeric = [
        i
        for i in unused
        if mostly_numbers(values(rows, columns, i))
        and not re.fullmatch(_NEVER_WEIGHTS, key(header[i]))
    ]
    notes = []
    if columns.weight is None and len(numeric) == 1:
        columns.weight = numeric[0]
        notes.append(f"column {header[numeric[0]]!r} read as the weight")
    if ignored := [repr(header[i]) for i in unused if i != columns.weight]:
        noun = "columns" if len(ignored) > 1 else "column"
        notes.append(f"ignored the {noun} {listing(ignored, 5)}")
    if notes:
        notify(f"{rows.place}: {'; '.join(notes)} (--columns changes this)")
    return columns


def chosen(rows: Rows, wanted: Sequence[str], header_rows: int) -> Columns:
    """Find the user's columns: by heading, or by number below a known number of header rows."""
    wanted = [str(name).strip().lower() for name in wanted]
    given = [name for name in wanted if name]
    if not 2 <= len(wanted) <= 4 or not all(wanted[:2]) or len(set(given)) < len(given):
        raise InputError("give two to four different columns: source, target, weight, layer")
    found: list[int | None]
    if all(name.isdecimal() and int(name) for name in given):
        first, found = header_rows, [int(name) - 1 if name else None for name in wanted]
        if max(map(int, given)) > (width := max(len(cells) for _, cells in rows.head)):
            raise InputError(f"{rows.place} has only {plural(width, 'column')}")
    else:
        tops = [[cell.lower() for cell in cells] for _, cells in rows.head[:_TITLE_ROWS]]
        first = next((i + 1 for i, cells in enumerate(tops) if set(given) <= set(cells)), 0)
        if not first:
            raise InputError(f"{rows.place} has no header with {listing(map(repr, given))}")
        found = [tops[first - 1].index(name) if name else None for name in wanted]
    source, target, weight, layer = [*found, None, None][:4]
    assert source is not None and target is not None
    return _with_direction(
        rows,
        Columns(first, source, target, weight, layer),
        rows.head[first - 1][1] if first else [],
    )
