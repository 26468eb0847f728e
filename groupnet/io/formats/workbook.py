"""Excel and OpenDocument workbooks."""

import io
import re
import warnings
import zipfile
from typing import Any

from ..._base.errors import InputError, Notice, notify
from ..tables import Rows, columns, matrix
from ..tables.frames import from_values
from ..text import check_bytes
from .base import File, Format

_FAILED = re.compile(
    rb'<c r="([A-Z]+)(\d+)"[^>]*?(?: t="e"|><f[ >][^<]*</f>(?:<v ?/>|<v></v>)?</c>)'
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def _read(file: File) -> Rows:
    return _only_network(from_workbook(file.data, file.place, file.reading.sheet), file.place)


def _only_network(sheets: dict[str, Rows], place: str) -> Rows:
    """Choose the only sheet, or the only one that is plainly a network."""
    if len(sheets) <= 1:
        return next(iter(sheets.values()), from_values([], place))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", Notice)
        plain = [n for n, s in sheets.items() if columns.recognised(s) or matrix.layout_of(s)]
    if len(plain) != 1:
        choices = ", ".join(map(repr, plain or sheets))
        raise InputError(f"{place} has several sheets; choose one with --sheet: {choices}")
    notify(f"{place}: read the sheet {plain[0]!r} (--sheet changes this)")
    return sheets[plain[0]]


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


WORKBOOK = Format(read=_read, suffixes=(".xlsx",), magic=is_workbook, has_sheets=True)
