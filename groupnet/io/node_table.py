"""Node tables: a column of names, and any others."""

import itertools
import os
import re
import unicodedata
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from .._base.arrays import Node
from .._base.errors import InputError, listing, notify
from .._base.files import PathLike
from .._base.headings import find, key
from .._base.tables import DataFrame, plural
from ..network import Network, indexed
from ..network.columns import AXES, LABELS, ROLES, heading_of, is_position, names_nodes
from . import text
from .formats.arrow import from_arrow, is_arrow
from .formats.workbook import from_workbook, is_workbook
from .numbers import is_counter, is_number
from .tables import frames, rows
from .tables.names import label, unguarded

_NAMES = (r"(?:node|neuron|cell|body|root|ptroot)?(?:id|name)|node|neuron|cell|vertex", "label")
_TITLE_ROWS = 30


class _Header(NamedTuple):
    """A row that may head a table. The one of the highest rank does."""

    rank: tuple[int, int]  # its known headings, less one if it names a node; then its width
    table: rows.Rows
    row: int


def _composed(name: str) -> str:
    return unicodedata.normalize("NFC", name)


def tables_in(source: "PathLike | DataFrame", encoding: str | None) -> list[rows.Rows]:
    """List the tables that a source may stand for: its sheets, or its text read in two ways."""
    if not isinstance(source, str | os.PathLike) and hasattr(source, "itertuples"):
        named = find(list(map(str, source.columns)), _NAMES) is not None
        counted = source.index.dtype.kind in "iu" and source.index.name is None
        return [frames.from_frame(source, labelled=not named and not counted)]
    data, place = text.read_bytes(source), str(source)
    if is_arrow(data):
        return [from_arrow(data, place)]
    if is_workbook(data):
        return list(from_workbook(data, place, None).values()) or [frames.from_values([], place)]
    table = rows.from_text(text.decode(data, place, encoding), place)
    return [table, *filter(None, [table.commented_header()])]


def find_header(
    tables: list[rows.Rows], patterns: Iterable[str], nodes: Collection[str]
) -> _Header:
    """Find the header, below any titles. Unless a heading is known, no node may come before it."""
    known, found = re.compile("|".join(patterns)).fullmatch, []
    for table in tables:
        tops = [cells for _, cells in table.head[: 1 if table.headed else _TITLE_ROWS]]
        begun, single = False, all(len(cells) == 1 for cells in tops)
        for i, cells in enumerate(tops):
            count = sum(bool(known(key(cell))) for cell in cells) if single or cells[1:] else 0
            names = any(_composed(unguarded(cell)) in nodes for cell in cells)
            begun |= names
            if count or table.headed or not begun:
                found.append(_Header((count - names, len(cells)), table, i))
    if not found:
        raise InputError(
            f"{tables[0].place} has no header; head its columns, as in node,colour,x,y"
        )
    return max(found, key=lambda header: header.rank)


def _name_column(
    table: rows.Rows, top: int, roles: Collection[str | None], nodes: Collection[str]
) -> int:
    """Find the column that names most nodes, among those whose headings allow it."""
    header, below = table.head[top][1], table.head[top + 1 :]

    def held(i: int) -> set[str]:
        return {_composed(unguarded("".join(cells[i : i + 1]))) for _, cells in below}

    def fit(i: int) -> tuple[bool, bool, int]:
        count = sum(cell in nodes for cell in held(i))
        plain = count > 0 and key(header[i]) == "node"
        return header[i] not in roles, plain, 2 * count + (i == find(header, _NAMES))

    allowed = [
        i
        for i, heading in enumerate(header)
        if not names_nodes(heading)
        and not (is_position(heading) and any(map(is_number, held(i))))  # R heads row names X
    ]
    if not allowed:
        raise InputError(f"{table.place} has no column of names; add one headed 'node'")
    return max(allowed, key=fit)


def _data_columns(table: rows.Rows, top: int, notes: list[str]) -> dict[str, int]:
    """Leave out columns without a heading of their own, and the row numbers that R heads X."""
    header, columns = table.head[top][1], dict[str, int]()
    numbered = header[0] == "X" and "Y" not in header
    numbered &= is_counter([cells[0] for _, cells in table.head[top + 1 :]])
    for i, heading in enumerate(header):
        if i == 0 and numbered:
            notes.append("column 'X' read as row numbers")
        elif heading and columns.setdefault(heading, i) != i:
            notes.append(f"ignored a second column headed {heading!r}")
    return columns


def _read(
    network: Network, source: "PathLike | DataFrame", encoding: str | None, only: str | None = None
) -> tuple[dict[str, dict[Node, Hashable]], str, list[str]]:
    """Return all columns, or that of one role; then the table's place, and notes on it.

    A bad cell is refused in a column that groupnet uses by itself. Another column is left out.
    """
    known = dict(zip(map(_composed, indexed(network).text_names()), network.nodes, strict=True))
    patterns = ROLES[only] if only else itertools.chain(_NAMES, *ROLES.values())
    _, table, top = find_header(tables_in(source, encoding), patterns, known)
    header, notes = table.head[top][1], list[str]()
    used = [heading_of(role, header) for role in ([only] if only else [*LABELS, *AXES])]
    if only and used == [None]:
        raise InputError(f"{table.place} has no column headed {only!r}")
    at_name = _name_column(table, top, used, known)
    columns = {
        heading: (i, numeric)
        for heading, i in _data_columns(table, top, notes).items()
        for numeric in [is_position(heading)]
        if (heading in used or not only) and (i != at_name or (heading in used and not numeric))
    }
    data: dict[str, dict[Node, Hashable]] = {heading: {} for heading in columns}
    positions, listed, strangers = table.numbers("position"), set(), []
    for number, cells in itertools.islice(table, top + 1, None):
        if len(cells) > len(header):
            raise table.error(
                number, f"{len(cells)} cells where the table has {plural(len(header), 'column')}"
            )
        cells = cells + [""] * (len(header) - len(cells))
        if (name := _composed(label(table, number, cells[at_name]))) not in known:
            strangers.append(name)
            continue
        listed.add(name)
        for heading, (i, numeric) in list(columns.items()):
            try:
                cell = label(table, number, cells[i])
                value = positions.optional(cell, number) if numeric else cell or None
                if value is not None and data[heading].setdefault(known[name], value) != value:
                    raise table.error(number, f"{name!r} already has another {heading}")
            except InputError as error:
                if heading in used:
                    raise
                del columns[heading], data[heading]
                cause = str(error).removeprefix(f"{table.place}, ")
                notes.append(f"ignored the column {heading!r} ({cause})")
    positions.check()
    if not listed:
        raise InputError(
            f"column {header[at_name]!r} of {table.place} names no node of the network"
        )
    if strangers:
        notes.append(f"ignored {listing(strangers, 3)}, not in the network")
    notes.append(_lacking("row", [name for name in known if name not in listed]))
    return data, table.place, notes


def _lacking(noun: str, nodes: Sequence[Node]) -> str:
    return f"no {noun} for {plural(len(nodes), 'node')} ({listing(nodes, 3)})" if nodes else ""


def _tell(place: str, notes: list[str]) -> None:
    if any(notes):
        notify(f"{place}: {'; '.join(filter(None, notes))}")


def unplaced(network: Network) -> str:
    """Say which nodes have no position, if the network has any."""
    if (coordinates := (view := indexed(network)).coordinates) is None:
        return ""
    return _lacking("position", view.named(np.flatnonzero(np.isnan(coordinates[:, 0]))))


def read_node_table(
    network: Network, source: "PathLike | DataFrame", encoding: str | None = None
) -> Network:
    """Add a table's columns to a network. Its colours and categories replace the network's."""
    data, place, notes = _read(network, source, encoding)

    def labels(role: str) -> Mapping[Node, Hashable] | None:
        heading = heading_of(role, filter(data.get, data)) or heading_of(role, data)
        return None if heading is None else data[heading]

    colours, categories = map(labels, LABELS)
    network = network.annotated(colours=colours, categories=categories, node_data=data)
    _tell(place, [*notes, unplaced(network)])
    return network


def read_sides(
    network: Network, path: PathLike, encoding: str | None = None
) -> dict[Node, Hashable]:
    """Read the side of any of a network's nodes."""
    data, place, notes = _read(network, path, encoding, only="side")
    _tell(place, notes)
    (sides,) = data.values()
    return sides
