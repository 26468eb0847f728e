"""Tell a file's format from its content, and hand it to that reader."""

import re
import warnings
from pathlib import Path
from typing import Any

from .._base.errors import InputError, Notice, notify
from .._base.files import PathLike
from ..network import Network
from . import columns, frames, guess, matrix, numeric, rows, text
from .edges import read_edges
from .gml import read_gml
from .links import Links, Reading
from .markup import read_markup
from .pajek import read_pajek

_OTHER_FORMATS = (
    ".sif",
    ".lgl",
    ".tgf",
    ".dot",
    ".gv",
    ".dl",
    ".mat",
    ".h5",
    ".parquet",
    ".feather",
)
_SIGNS = (  # how a file starts, the endings that its name may have, and its reader
    (r"<(\?xml|!--|!DOCTYPE|graphml|gexf)", (".graphml", ".gexf", ".xml"), read_markup),
    (r"%%MatrixMarket", (".mtx",), numeric.read_matrix_market),
    (r"([%#].*\s+)*\*(vertices|network)\b", (".paj",), read_pajek),
    (r"(.*\n){0,9}?\s*graph\s*\[", (".gml",), read_gml),
    (r">>(graph|sparse)6<<", (".g6", ".s6", ".graph6", ".sparse6"), numeric.read_graph6),
)


def suffix_of(path: PathLike) -> str:
    return Path(Path(path).name.lower().removesuffix(".gz")).suffix


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_network(source: Any, reading: Reading) -> Network:
    """Read a path or a pandas data frame."""
    found = _frame(source, reading) if hasattr(source, "itertuples") else _file(source, reading)
    if isinstance(found, rows.Rows):
        found = _table(found, reading)
    elif reading.columns and not hasattr(source, "itertuples"):
        raise InputError(f"{source} is not a table, so it has no columns to choose")
    return found.network(reading.directed)


def _frame(frame: Any, reading: Reading) -> Links:
    """Take the index as the ends of links, as the rows of a matrix, or as mere row numbers."""
    numbers = all(kind.kind in "biuf" for kind in frame.dtypes)
    if frame.index.nlevels > 1:
        return _table(frames.from_frame(frame.reset_index(allow_duplicates=True)), reading)
    table = frames.from_frame(frame)
    ids = table.headed and all(str(label).isdecimal() for label in frame.columns)
    labelled = ids or frame.index.dtype.kind not in "iuf" or frame.columns.name is not None
    if numbers and labelled and not reading.columns and not columns.recognised(table):
        table = frames.from_frame(frame, labelled=True)
        return matrix.read_matrix(table, matrix.Layout(1, 0, table.head[0][1], 1))
    return _table(table, reading)


def _file(path: PathLike, reading: Reading) -> Links | rows.Rows:
    data, place = text.read_bytes(path), str(path)
    if suffix_of(path) in _OTHER_FORMATS and not reading.columns:
        raise InputError(
            f"{place}: {suffix_of(path)} is not a format that groupnet reads; try GraphML"
        )
    if data.startswith(b"\x93NUMPY") or (is_workbook(data) and b".npy" in data[:200]):
        return numeric.read_numpy(data, place)
    if is_workbook(data):
        return _sheet(frames.from_workbook(data, place, reading.sheet), place)
    if reading.sheet is not None:
        raise InputError(f"{place} is not a workbook, so it has no sheet {reading.sheet!r}")
    if re.match(rb"\x80[\x02-\x05]", data):
        raise InputError(f"{place} is a pickle, which is never loaded; save it as GraphML or CSV")
    if suffix_of(path) in (".npy", ".npz", ".xlsx"):
        raise InputError(f"{place} is damaged, or is not the kind of file that its name says")
    declared = re.match(rb"<\?xml[^>]*encoding=[\"'](?!utf)([\w-]+)", data, re.IGNORECASE)
    content = text.decode(
        data, place, reading.encoding or (declared and declared[1].decode()) or None
    )
    start = content[:20_000].lstrip()
    if not start:
        raise InputError(f"{place} is empty")
    if re.match(r'[{\[]\s*["{]', start):
        raise InputError(f"{place} is JSON; groupnet.load_result opens a saved result")
    readers = [read for sign, _, read in _SIGNS if re.match(sign, start, re.IGNORECASE)]
    readers += [read for _, suffixes, read in _SIGNS if suffix_of(path) in suffixes]
    return readers[0](content, place) if readers else rows.from_text(content, place)


def _sheet(sheets: dict[str, rows.Rows], place: str) -> rows.Rows:
    """Choose the only sheet, or the only one that is plainly a network."""
    if len(sheets) <= 1:
        return next(iter(sheets.values()), frames.from_values([], place))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", Notice)
        plain = [n for n, s in sheets.items() if columns.recognised(s) or matrix.layout_of(s)]
    if len(plain) != 1:
        choices = ", ".join(map(repr, plain or sheets))
        raise InputError(f"{place} has several sheets; choose one with --sheet: {choices}")
    notify(f"{place}: read the sheet {plain[0]!r} (--sheet changes this)")
    return sheets[plain[0]]


def _table(table: rows.Rows, reading: Reading) -> Links:
    if not table.head:
        raise InputError(f"{table.place} holds no links")
    found = columns.recognised(table)
    if reading.columns:
        header_rows = found.first if found else guess.header_rows(table)
        return read_edges(table, columns.chosen(table, reading.columns, header_rows), False)
    if found:
        return read_edges(table, columns.described(table, found, found.header), not found.first)
    if layout := matrix.layout_of(table):
        return matrix.read_matrix(table, layout)
    found = guess.inferred(table)
    return read_edges(table, found, not found.header and not guess.konect_kind(table))
