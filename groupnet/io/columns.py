"""Which columns of an edge list hold the source, target, weight and layer."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from .._base.errors import InputError, listing, notify
from .numbers import is_number
from .rows import Row, Rows

# Pairs of headings, as patterns over lower-case letters and digits, best first.
_ID = r"(?:node|neuron|cell|vertex|body|root|ptroot|skeleton)?(?:id|name)?"
_SENDERS = (rf"{_ID}pre(?:synaptic)?{_ID}", rf"{_ID}post(?:synaptic)?{_ID}")
_ENDS = (
    (rf"{_ID}(?:source|src|from){_ID}", rf"{_ID}(?:target|dst|dest|destination|tgt|trg|to){_ID}"),
    _SENDERS,
    (r"(?:neuron|node|vertex|cell|id|name)[1a]", r"(?:neuron|node|vertex|cell|id|name)[2b]"),
    ("origin|sender|sendingcell|startid", "target|destination|dest|receiver|receivingcell|endid"),
)
_ALSO_NAMES = (("u", "v"), ("i", "j"), ("start", "end"), ("tail", "head"), ("parent", "child"))
_WEIGHTS = (
    r"(?:edge|link)?weights?",
    r"syncount|synapsecount|(?:n|num|numberof)?(?:synapses|syn)|nbr|numberofconnections",
    r"value|count|strength|w|wt",
)
_LAYERS = (
    "layer",
    r"(?:synapse|edge|link|connection|interaction)?type",
    "interaction|relation|kind",
)
_NEVER_WEIGHTS = r".*(?:id|time|timestamp|date|year)|label|key|index|"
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


def key(heading: str) -> str:
    """Reduce a heading to lower-case letters and digits, leaving out a unit in brackets."""
    return re.sub(r"\s[(\[].*[)\]]$|[\W_]", "", heading.lower())


def find(header: Sequence[str], patterns: Sequence[str], skip: object = None) -> int | None:
    """Return the first column that the earliest possible pattern matches."""
    keys = [key(heading) for heading in header]
    found = (i for p in patterns for i, k in enumerate(keys) if i != skip and re.fullmatch(p, k))
    return next(found, None)


def _ends(header: list[str], below: Sequence[Row]) -> tuple[int, int] | None:
    nodes = {cell for _, cells in below for cell in cells}
    for pair in (*_ENDS, *_ALSO_NAMES):
        source, target = (find(header, [pattern]) for pattern in pair)
        if source is not None and target is not None:
            plain = pair is _ENDS[0] and key(header[source]) in ("source", "from")
            recurs = not {header[source], header[target]}.isdisjoint(nodes)
            if not any(map(is_number, header)) and (plain or not recurs):
                return source, target
    return None


def recognised(rows: Rows) -> Columns | None:
    """Find a header with known headings, below any titles or in the last comment."""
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
        if ends := _ends(header, below):
            return _described(rows, Columns(first, *ends, header=header))
    return None


def _values(rows: Rows, columns: Columns, position: int) -> list[str]:
    below = (cells for _, cells in rows.head[columns.first :] if cells != columns.header)
    return [cells[position] for cells in below if position < len(cells) and cells[position]]


def _numeric(values: list[str]) -> bool:
    return 2 * sum(map(is_number, values)) >= len(values) > 0


def _direction(rows: Rows, columns: Columns) -> int | None:
    for i in range(len(columns.header)):
        values = {value.lower() for value in _values(rows, columns, i)}
        if values and values <= {"directed", "undirected"} and key(columns.header[i]) != "layer":
            return None if i in (columns.source, columns.target) else i
    return None


def _described(rows: Rows, columns: Columns) -> Columns:
    """Find the other columns of a table that has a header."""
    header = columns.header
    columns.senders = find([header[columns.source]], _SENDERS[:1]) is not None
    columns.direction = _direction(rows, columns)
    columns.weight = find(header, _WEIGHTS)
    columns.layer = find(header, _LAYERS, skip=columns.direction)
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
        if _numeric(_values(rows, columns, i)) and not re.fullmatch(_NEVER_WEIGHTS, key(header[i]))
    ]
    notes = []
    if columns.weight is None and len(numeric) == 1:
        columns.weight = numeric[0]
        notes.append(f"column {header[numeric[0]]!r} read as the weight")
    if ignored := [repr(header[i]) for i in unused if i != columns.weight]:
        notes.append(f"ignored the column{'s' * (len(ignored) > 1)} {listing(ignored, 5)}")
    if notes:
        notify(f"{rows.place}: {'; '.join(notes)} (--columns changes this)")
    return columns


def chosen(rows: Rows, wanted: Sequence[str]) -> Columns:
    """Find the user's columns: by heading, or by number in a table that has no header."""
    wanted = [str(name).strip() for name in wanted]
    if not 2 <= len(wanted) <= 4 or not all(wanted[:2]) or wanted[0] == wanted[1]:
        raise InputError("give two to four columns: source, target, weight, layer")
    for i, (_, cells) in enumerate(rows.head[:_TITLE_ROWS]):
        lowered = [cell.lower() for cell in cells]
        if all(name.lower() in lowered for name in wanted if name) and not wanted[0].isdecimal():
            found = [lowered.index(name.lower()) if name else None for name in wanted]
            columns = Columns(i + 1, *found, header=cells)  # type: ignore[arg-type, misc]
            columns.direction = _direction(rows, columns)
            return columns
    if not all(name.isdecimal() and int(name) for name in wanted if name):
        raise InputError(
            f"{rows.place} has no header with the columns {listing(map(repr, wanted))}"
        )
    numbers = [int(name) - 1 if name else None for name in wanted]
    titled = bool(rows.head) and _ends(rows.head[0][1], rows.head[1:]) is not None
    return Columns(int(titled), *numbers)  # type: ignore[arg-type]


def inferred(rows: Rows) -> Columns:
    """Judge the columns from their content, where no heading is known."""
    widths = [len(cells) for _, cells in rows.head]
    width = max(reversed(widths), key=widths[-20:].count)
    columns = Columns(_after_titles(rows, width))
    top, below = rows.head[columns.first][1], Columns(columns.first + 1)
    numeric = [_numeric(_values(rows, below, i) or top[i : i + 1]) for i in range(width)]
    words = [not is_number(cell) for cell in top]
    unique = not {*top[:2]} & {cell for i in (0, 1) for cell in _values(rows, below, i)}
    by_weight = any(n and w for n, w in zip(numeric[2:], words[2:], strict=False))
    all_numbers = all(is_number(v) for i in (0, 1) for v in _values(rows, below, i))
    by_ends = all_numbers and len(rows.head) > below.first
    if unique and len(rows.head) > 1 and key(top[:2][-1]) == "weight":
        raise rows.error(rows.head[columns.first][0], "the header lacks a source or a target")
    if len(top) == width and all(words) and unique and (by_weight or by_ends):
        notify(
            f"{rows.place}: {rows.unit} {rows.head[columns.first][0]} read as a header, with links "
            f"from {top[0]!r} to {top[1]!r} (--columns changes this)"
        )
        return _described(rows, Columns(below.first, header=top))
    weights = [i for i in range(2, width) if numeric[i]]
    layers = [i for i in range(2, width) if not numeric[i]]
    if konect_kind(rows):
        weights = weights[:1]  # then comes a time
    if len(weights) > 1 or len(layers) > 1:
        raise rows.error(
            rows.head[columns.first][0],
            f"cannot tell what {width} columns without a known header mean; name them with "
            "--columns SOURCE,TARGET,WEIGHT, or leave the corner of a matrix blank",
        )
    columns.weight, columns.layer = next(iter(weights), None), next(iter(layers), None)
    if layers and not top[-1].startswith("{"):
        notify(f"{rows.place}: column {layers[0] + 1} read as layers (--columns changes this)")
    return columns


def _after_titles(rows: Rows, width: int) -> int:
    """Skip leading rows of one cell, and lines of words above a table of numbers."""
    numbers = width > 1 and all(map(is_number, rows.head[-1][1][:2]))

    def title(cells: list[str]) -> bool:
        prose = rows.delimiter is None and numbers and not all(map(is_number, cells[:2]))
        return (len(cells) == 1 < width and not cells[0].isdecimal()) or (
            prose and len(cells) != width
        )

    first = next((i for i, (_, cells) in enumerate(rows.head) if not title(cells)), 0)
    if first:
        notify(f"{rows.place}: skipped the title {' '.join(rows.head[0][1])[:60]!r}")
    return first


def konect_kind(rows: Rows) -> str | None:
    """Return "sym", "asym" or "bip" from the first line of a KONECT file."""
    found = re.match(r"%\s*(sym|asym|bip)\b", "".join(rows.comments[:1]))
    return found[1] if found else None
