"""Rows of text cells, from delimited text, a worksheet or a data frame."""

import csv
import io
import itertools
import math
import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from .._base.errors import InputError, notify
from .numbers import Numbers
from .text import check_bytes

Row: TypeAlias = tuple[int, list[str]]  # its number in the file, and its cells up to the last used
HEAD = 300  # rows from which a table's layout is judged
_COMMENT = ("#", "%")
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\{.*\}|\S+)')


@dataclass
class Rows:
    """The rows that hold something. ``head`` has the first ones, and iterating gives all, once."""

    place: str
    rest: Iterator[Row]
    unit: str = "row"
    comments: list[str] = field(default_factory=list)
    delimiter: str | None = ""

    def __post_init__(self) -> None:
        self.head = list(itertools.islice(self.rest, HEAD))

    def __iter__(self) -> Iterator[Row]:
        return itertools.chain(self.head, self.rest)

    def error(self, number: int, cause: str) -> InputError:
        return InputError(f"{self.place}, {self.unit} {number}: {cause}")

    def numbers(self) -> Numbers:
        return Numbers(self.place, self.unit, commas=self.delimiter == ";")


def words(line: str) -> list[str]:
    """Split at white space, keeping quoted names and a ``{...}`` dictionary whole."""
    if '"' not in line and "{" not in line:
        return line.split()
    return [bare or quoted.replace('""', '"') for quoted, bare in _WORD.findall(line)]


def _lines(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + 2**20) + 1 or len(text)
        yield from io.StringIO(text[start:end])
        start = end


def from_text(text: str, place: str) -> Rows:
    """Split text whose delimiter is not known."""
    filled = (line.strip(" \n") for line in _lines(text) if not line.isspace())
    sample = list(itertools.islice(filled, 5 * HEAD))
    data = [x for x in sample if not x.startswith(_COMMENT)][:HEAD]
    stated = re.fullmatch(r'"?sep=(.)"?', sample[0]) if sample else None
    delimiter = stated[1] if stated else _delimiter(data or sample)
    comments = list(itertools.takewhile(lambda line: line.startswith(_COMMENT), sample))
    rows = _split(text, place, delimiter, _marked_names(sample, delimiter, place))
    return Rows(place, itertools.islice(rows, bool(stated), None), "line", comments, delimiter)


def _delimiter(lines: list[str]) -> str | None:
    """Choose the mark that most lines have outside quotes. None stands for white space."""
    bare = [re.sub(r'"[^"]*"|\{.*\}', "x", line) for line in lines]
    counts = {mark: sum(mark in line for line in bare) for mark in "\t;,|"}
    best = max(counts, key=counts.__getitem__)
    rival = next(mark for mark in counts if counts[mark] >= 0.8 * counts[best])
    if rival != best and rival in bare[-1]:  # a title with a comma, above semicolons
        best = rival
    if not counts[best] or (2 * counts[best] < len(bare) and not all(best in x for x in bare[-2:])):
        return None
    if best == "," and all(re.fullmatch(r"([^\s,]+\s+){2}-?\d+,\d+", x) for x in bare if "," in x):
        return None  # these are decimal commas
    mixed = counts[best] < len(bare) and len({len(line.split()) for line in bare}) == 1
    return None if best == "\t" and mixed else best


def _marked_names(sample: list[str], delimiter: str | None, place: str) -> bool:
    """Say whether a line such as ``#a,#b`` is a link between hashtags, and not a comment."""
    split = [line.split(delimiter) for line in sample if line.strip()]
    width = len(split[-1]) if split else 0
    doubtful = [c for c in split[1:] if len(c) == width > 1 and re.match(r"[#%]\w", c[0])]
    as_names = any(len(c) == width > 1 and re.match(r"[#%]\w", c[1].strip()) for c in split)
    if doubtful and not as_names:
        notify(
            f"{place}: lines that start like {doubtful[0][0]!r} are skipped as comments; "
            "put such a name in double quotes to keep it"
        )
    return as_names


def _split(text: str, place: str, delimiter: str | None, marked: bool) -> Iterator[Row]:
    comment = re.compile(r" *[#%](?!\w)" if marked else r" *[#%]").match
    numbered = enumerate(_lines(text), 1)
    for number, line in numbered:
        if comment(line):
            continue
        if delimiter is None:
            cells = words(line.partition(" # ")[0])
        elif '"' in line:
            record = itertools.chain([line], (more for _, more in numbered))
            padding = re.compile(rf'(?<=[^"]") +(?={re.escape(delimiter)}|$)')
            reader = csv.reader(
                (padding.sub("", part) for part in record),
                delimiter=delimiter,
                skipinitialspace=True,
                strict=True,
            )
            try:
                cells = _trimmed(next(reader))
            except csv.Error:
                raise InputError(
                    f"{place}, line {number}: a double quote is not closed where its cell ends"
                ) from None
        else:
            cells = _trimmed(line.split(delimiter))
        if cells:
            yield number, cells


def _trimmed(cells: Iterable[str]) -> list[str]:
    kept = list(map(str.strip, cells))
    while kept and not kept[-1]:
        kept.pop()
    return kept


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
    rows = ((i, _trimmed(map(_cell, row))) for i, row in enumerate(values, first))
    return Rows(place, (row for row in rows if row[1]))


def from_frame(frame: Any, labelled: bool = False) -> Rows:
    """Convert a pandas data frame. Its index becomes a first column if it names the rows."""
    values = frame.astype(object).where(frame.notna(), None).itertuples(index=labelled, name=None)
    header = [None] * labelled + list(frame.columns)
    if header == list(range(len(header))):
        return from_values(values, "the data frame", 0)
    return from_values(itertools.chain([header], values), "the data frame", -1)


def from_workbook(data: bytes, place: str, wanted: str | None) -> dict[str, Rows]:
    """Return the wanted sheet of an Excel or OpenDocument workbook, or all that hold something."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if data.startswith(b"PK"):
            check_bytes(sum(x.file_size for x in zipfile.ZipFile(io.BytesIO(data)).filelist), place)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = book.sheet_names if wanted is None else [_sheet(book.sheet_names, wanted, place)]
        sheets = {
            name: from_values(
                book.get_sheet_by_name(name).to_python(skip_empty_area=False),
                f"{place}, sheet {name!r}" if len(book.sheet_names) > 1 else place,
            )
            for name in names
        }
    except (CalamineError, zipfile.BadZipFile, OSError) as error:
        raise InputError(f"{place} is not a workbook that can be read: {error}") from None
    return {name: rows for name, rows in sheets.items() if rows.head or wanted is not None}


def _sheet(names: list[str], wanted: str, place: str) -> str:
    known = {str(i): name for i, name in enumerate(names, 1)}
    known |= {name.strip().lower(): name for name in names} | {name: name for name in names}
    if (found := known.get(wanted, known.get(wanted.strip().lower()))) is None:
        raise InputError(f"{place} has no sheet {wanted!r}; it has {', '.join(map(repr, names))}")
    return found
