"""Node tables: a column of names, with colours, categories or sides."""

import itertools
import os
import unicodedata
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from .._base.arrays import Node
from .._base.errors import InputError, listing, notify
from .._base.files import PathLike
from .._base.tables import DataFrame, plural
from ..network import Network, indexed
from . import text
from .formats.arrow import from_arrow, is_arrow
from .formats.workbook import from_workbook, is_workbook
from .headings import find, key
from .tables import frames, rows
from .tables.names import label, unguarded

_NAMES = (r"(?:node|neuron|cell|body|root|ptroot)?(?:id|name)|node|neuron|cell|vertex", "label")
_COLOURS = (r"colou?r",)
_CATEGORIES = ("category", r"(?:super|cell|neuron)?class", r"(?:cell|neuron)?type", "group|role")
_SIDES = ("side", "hemisphere|hemi", "somaside")
_Kinds: TypeAlias = Mapping[str, Sequence[str]]  # the headings of each kind of label


def _composed(name: str) -> str:
    return unicodedata.normalize("NFC", name)


def _rows(source: "PathLike | DataFrame", encoding: str | None, kinds: _Kinds) -> rows.Rows:
    if not isinstance(source, str | os.PathLike) and hasattr(source, "itertuples"):
        named = find(list(map(str, source.columns)), _NAMES) is not None
        return frames.from_frame(source, labelled=not named and source.index.dtype.kind not in "iu")
    data, place = text.read_bytes(source), str(source)
    if is_arrow(data):
        return from_arrow(data, place)
    if not is_workbook(data):
        table = rows.from_text(text.decode(data, place, encoding), place)
        return (_header(table, kinds) is None and table.commented_header()) or table
    sheets = list(from_workbook(data, place, None).values()) or [frames.from_values([], place)]
    return next((sheet for sheet in sheets if _header(sheet, kinds) is not None), sheets[0])


def _header(table: rows.Rows, kinds: _Kinds) -> int | None:
    tops, known = enumerate(table.head[:30]), [p for patterns in kinds.values() for p in patterns]
    return next((i for i, (_, c) in tops if len(c) > 1 and find(c, known) is not None), None)


def read_node_table(
    network: Network, source: "PathLike | DataFrame", encoding: str | None = None
) -> Network:
    """Give a network's nodes the colours and categories of a table."""
    kinds = {"colours": _COLOURS, "categories": _CATEGORIES}
    needed = "'colour' (which symmetries must keep) or 'category' (which sectors are compared with)"
    return network.annotated(**_labels(network, _rows(source, encoding, kinds), kinds, needed))


def read_sides(network: Network, path: PathLike, encoding: str | None = None) -> dict[Node, str]:
    """Read the side of any of a network's nodes."""
    kinds = {"sides": _SIDES}
    return _labels(network, _rows(path, encoding, kinds), kinds, "'side'")["sides"]


def _labels(
    network: Network, table: rows.Rows, kinds: _Kinds, needed: str
) -> dict[str, dict[Node, str]]:
    if (top := _header(table, kinds)) is None:
        raise InputError(f"{table.place} has no column headed {needed}")
    header = table.head[top][1]
    wanted = {kind: find(header, patterns) for kind, patterns in kinds.items()}
    columns = {kind: i for kind, i in wanted.items() if i is not None}
    known = dict(zip(map(_composed, indexed(network).text_names()), network.nodes, strict=True))
    others = [i for i in range(len(header)) if i not in columns.values()] or [0]

    def fit(i: int) -> tuple[bool, int]:
        """The heading decides before the count does, or a column of partners might be taken."""
        cells = ("".join(cells[i : i + 1]) for _, cells in table.head[top + 1 :])
        count = sum(_composed(unguarded(cell)) in known for cell in cells)
        return count > 0 and key(header[i]) == "node", 2 * count + (i == find(header, _NAMES))

    at_name = max(others, key=fit)
    labels: dict[str, dict[Node, str]] = {kind: {} for kind in columns}
    listed, strangers = set(), []
    for number, cells in itertools.islice(table, top + 1, None):
        if len(cells) > len(header):
            raise table.error(
                number, f"{len(cells)} cells where the table has {len(header)} columns"
            )
        cells = cells + [""] * (len(header) - len(cells))
        for i in (at_name, *columns.values()) if unguarded(cells[at_name]) in known else (at_name,):
            cells[i] = label(table, number, cells[i])
        if (name := _composed(cells[at_name])) not in known:
            strangers.append(name)
            continue
        listed.add(name)
        for kind, i in columns.items():
            if cells[i] and labels[kind].setdefault(known[name], cells[i]) != cells[i]:
                raise table.error(number, f"{name!r} already has another {header[i]}")
    if not listed:
        raise InputError(
            f"column {header[at_name]!r} of {table.place} names no node of the network"
        )
    notes = [f"ignored {listing(strangers, 3)}, not in the network"] if strangers else []
    if missing := [name for name in known if name not in listed]:
        notes.append(f"no row for {plural(len(missing), 'node')} ({listing(missing, 3)})")
    if notes:
        notify(f"{table.place}: {'; '.join(notes)}")
    return labels
