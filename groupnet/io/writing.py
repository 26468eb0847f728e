"""Write a network in the format that a path's ending names. It reads back as the same."""

import bz2
import functools
import gzip
import lzma
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .._base.errors import InputError, notify
from .._base.files import PathLike, check_writable, write_atomically
from .._base.tables import Table
from ..network import IndexedNetwork, Labels
from ..network.columns import LABELS, beyond_labels, is_position
from .formats import FORMATS, Attributes, Format, suffix_of
from .formats.delimited import table_text

_WRITERS = {f.suffixes[0]: f for f in FORMATS if f.write}
_PACKERS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": functools.partial(gzip.compress, mtime=0),
    ".bz2": bz2.compress,
    ".xz": lzma.compress,
}


def check_format(path: PathLike) -> None:
    """Refuse a destination before any work is spent on it."""
    if suffix_of(path) not in _WRITERS:
        raise InputError(f"cannot write {path}: end its name in {', '.join(_WRITERS)}")
    check_writable(path)


def _cells(network: IndexedNetwork, heading: str, column: Labels) -> dict[int, str | float]:
    written: Callable[[Any], str | float] = float if is_position(heading) else str
    return {network.index[node]: written(value) for node, value in column.items()}


def _columns(network: IndexedNetwork, path: PathLike, kind: Format) -> Attributes:
    """Return the columns of node data that a format can hold."""
    kept = {}
    for heading, column in beyond_labels(network.node_data).items():
        try:
            for value in (heading, *column.values()):
                kind.escape(str(value))
        except InputError as error:
            notify(f"{path}: left out the nodes' column {heading!r}, as {error}")
        else:
            kept[heading] = _cells(network, heading, column)
    return kept


def write_table(table: Table, path: PathLike) -> None:
    write_atomically(path, table_text(table))


def write_network(network: IndexedNetwork, path: PathLike, extra: Attributes) -> None:
    check_format(path)
    kind = _WRITERS[suffix_of(path)]
    assert kind.write is not None
    own = {role: _cells(network, role, network.column(role)) for role in LABELS}
    attributes = {name: values for name, values in {**own, **extra}.items() if values}
    text = kind.write(network, attributes, _columns(network, path, kind))
    data = text.encode(errors="backslashreplace")
    write_atomically(path, _PACKERS.get(Path(path).suffix.lower(), bytes)(data))
