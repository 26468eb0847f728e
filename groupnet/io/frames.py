"""Rows of text cells from worksheets, data frames and arrays."""

import io
import itertools
import math
import re
import zipfile
from collections.abc import Iterable
from typing import Any

from .._base.errors import InputError
from .rows import Rows, trimmed
from .text import check_bytes

_FAILED = re.compile(
    rb'<c r="([A-Z]+)(\d+)"[^>]*?(?: t="e"|><f[ >][^<]*</f>(?:<v ?/>|<v></v>)?</c>)'
)


def _cell(value: Any) -> str:
    """Write a stored value as text. A whole number too long for a float keeps its exponent."""
    if isinstance(value, float):
        whole = value.is_integer() and abs(value) < 1e15
        return (
            str(int(value))
            if whole
            else f"{value:.16e}"
            if 1e15 <= abs(value) < math.inf
            else str(value)
        )
    return str(int(value)) if isinstance(value, bool) else "" if value is None else str(value)


def from_values(values: Iterable[Iterable[Any]], place: str, first: int = 1) -> Rows:
    """Number the rows from ``first``. Row -1 is a header."""
    rows = ((i, trimmed(map(_cell, row))) for i, row in enumerate(values, first))
    return Rows(place, (row for row in rows if row[1]), headed=first < 0)


def from_frame(frame: Any, labelled: bool = False) -> Rows:
    """Convert a pandas data frame. Its index becomes a first column if it names the rows."""
    values = frame.astype(object).where(frame.notna(), None).itertuples(index=labelled, name=None)
    header = [None] * labelled + list(frame.columns)
    if header == list(range(len(header))) and frame.columns.name is None:
        return from_values(values, "the data frame", 0)
    return from_values(itertools.chain([header], values), "the data frame", -1)


def from_workbook(data: bytes, place: str, wanted: str | None) -> dict[str, Rows]:
    """Return the wanted sheet of an Excel or OpenDocument workbook, or all that hold something."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
        check_bytes(sum(x.file_size for x in archive.filelist) if archive else 0, place)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = book.sheet_names if wanted is None else [_sheet(book.sheet_names, wanted, place)]
        sheets = {
            name: from_values(
                _with_failures(
                    book.get_sheet_by_name(name).to_python(skip_empty_area=False),
                    _sheet_xml(archive, book.sheet_names.index(name)),
                ),
                f"{place}, sheet {name!r}" if len(book.sheet_names) > 1 else place,
            )
            for name in names
        }
    except (CalamineError, zipfile.BadZipFile, OSError) as error:
        raise InputError(f"{place} is not a workbook that can be read: {error}") from None
    return {name: rows for name, rows in sheets.items() if rows.head or wanted is not None}


def _sheet_xml(archive: zipfile.ZipFile | None, position: int) -> bytes:
    """Return the XML of an xlsx sheet, or nothing for another kind of workbook."""
    if archive is None:
        return b""
    try:
        key = re.findall(rb'<sheet [^>]*:id=("[^"]*")', archive.read("xl/workbook.xml"))[position]
        links = re.findall(rb"<Relationship [^>]*>", archive.read("xl/_rels/workbook.xml.rels"))
        target = re.findall(rb'Target="(?:/xl/)?([^"]*)"', next(x for x in links if key in x))[0]
        return archive.read(f"xl/{target.decode()}")
    except (LookupError, StopIteration):
        return b""


def _with_failures(grid: list[list[Any]], xml: bytes) -> list[list[Any]]:
    """Mark errors and formulas without a value, which would otherwise read as blank cells."""
    for letters, digits in _FAILED.findall(xml):
        row, column = (
            int(digits) - 1,
            sum((c - 64) * 26**i for i, c in enumerate(letters[::-1])) - 1,
        )
        if row < len(grid) and column < 2**14:
            grid[row] += [""] * (column + 1 - len(grid[row]))
            grid[row][column] = "#ERROR"
    return grid


def _sheet(names: list[str], wanted: str, place: str) -> str:
    known = {str(i): name for i, name in enumerate(names, 1)}
    known |= {name.strip().lower(): name for name in names} | {name: name for name in names}
    if (found := known.get(wanted, known.get(wanted.strip().lower()))) is None:
        raise InputError(f"{place} has no sheet {wanted!r}; it has {', '.join(map(repr, names))}")
    return found
