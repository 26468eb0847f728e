"""One description of a table, shown as text, as HTML or as a data frame.

A `Table` holds raw values, and says how to write them. A class that derives from `Tabular` returns
one from ``_table``, and can then be printed, shown in a notebook and converted with ``to_pandas``.
A `Finding` is a `Tabular` with a summary in words, and perhaps with further tables.
"""

import html
import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from .errors import InputError
from .integers import Printable, brief
from .text import CUT_MARK, WIDTH, in_full, names, paragraph, printable, wrap

DataFrame: TypeAlias = Any  # of pandas, which is optional and ships no types
Formats: TypeAlias = Mapping[str, Callable[[Any], str]]  # a function to write each column's values
Extent: TypeAlias = Literal["brief", "usual", "all"]  # how many of a result's tables to show

# A longer table is cut short for people. A data frame has all rows.
_SHOWN_ROWS = 200
# No column is wrapped more narrowly than this, even if the table is then too wide.
_MIN_COLUMN_WIDTH = 16
_COLUMN_GAP = "  "
_CELL_STYLE = "text-align:left;vertical-align:top;padding:.15em .45em"


@dataclass(frozen=True)
class Table:
    """Rows of raw values. ``formats`` says how a column is written for people.

    The ``unprinted`` columns are only in a data frame.
    """

    title: str
    columns: Sequence[str]
    rows: Iterable[Sequence[Any]]
    formats: Formats = field(default_factory=dict)
    notes: Sequence[str] = ()
    unprinted: Sequence[str] = ()

    def printed(self) -> "Table":
        """Return the table without its unprinted columns."""
        if not self.unprinted:
            return self
        is_shown = [column not in self.unprinted for column in self.columns]
        columns = list(itertools.compress(self.columns, is_shown))
        rows = [list(itertools.compress(row, is_shown)) for row in self.rows]
        return replace(self, columns=columns, rows=rows, unprinted=())

    def cells(self, most: int | None = _SHOWN_ROWS) -> tuple[list[list[str]], list[str]]:
        """Return up to ``most`` rows as text, and the notes, which say so if rows were left out.

        With None, all rows are written, and no list of names is cut short either.
        """
        if most is None:
            return self._write_rows(self.rows, whole_lists=True), list(self.notes)
        # One row more shows whether there are too many, without reading them all.
        rows = self._write_rows(itertools.islice(self.rows, most + 1), whole_lists=False)
        if len(rows) > most:
            return rows[:most], [f"Only the first {most} rows are shown.", *self.notes]
        return rows, list(self.notes)

    def _write_rows(self, rows: Iterable[Sequence[Any]], whole_lists: bool) -> list[list[str]]:
        writers = [self.formats.get(column, _write_by_type) for column in self.columns]
        written = []
        for row in rows:
            cells = zip(row, writers, strict=True)
            written.append([_write_cell(value, write, whole_lists) for value, write in cells])
        return written

    def text(self, most: int | None = _SHOWN_ROWS) -> str:
        """Return the title, the rows in aligned columns, and the notes."""
        shown = self.printed()
        rows, notes = shown.cells(most)
        lines = [printable(line) for line in self.title.splitlines()]
        if rows:
            if lines:
                lines.append("")
            lines += _aligned_lines(shown.columns, rows)
        if notes:
            lines.append("")
        for note in notes:
            lines += wrap(printable(note))
        return "\n".join(lines)

    def html(self, most: int = _SHOWN_ROWS) -> str:
        """Return the title, the rows and the notes as HTML."""
        shown = self.printed()
        rows, notes = shown.cells(most)
        parts = []
        if self.title:
            title = html.escape(self.title).replace("\n", "<br>")
            parts.append(f"<p>{title}</p>")
        if rows:
            head = _html_row(shown.columns, "th")
            body = "".join(_html_row(row, "td") for row in rows)
            content = f"<thead>{head}</thead><tbody>{body}</tbody>"
            parts.append(f'<table style="font-size:.9em">{content}</table>')
        parts += [f"<p><small>{html.escape(note)}</small></p>" for note in notes]
        # The last two classes keep MathJax away from dollar signs in users' names.
        return '<div class="groupnet tex2jax_ignore mathjax_ignore">' + "".join(parts) + "</div>"


def _write_cell(value: object, write: Callable[[Any], str], whole_lists: bool) -> str:
    if value is None:
        return "-"
    text = write(value)
    if whole_lists and CUT_MARK in text and isinstance(value, tuple | list):
        text = in_full(value)
    return printable(text)


def _write_by_type(value: object) -> str:
    """Write a value of a column that has no format of its own."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return brief(value) if value > 0 else str(value)
    if isinstance(value, float):
        return f"{value:.4g}"
    if isinstance(value, tuple | list):
        return names(value)
    return str(value)


def _aligned_lines(headings: Sequence[str], rows: list[list[str]]) -> list[str]:
    """Return the lines of the headings, a rule and the rows. Long cells are wrapped."""
    all_rows = [headings, *rows]
    limit = _column_limit([max(map(len, column)) for column in zip(*all_rows, strict=True)])

    # From here on, each cell is a list of lines.
    wrapped_rows = []
    for row in all_rows:
        wrapped_rows.append([wrap(cell, limit) for cell in row])
    widths = []
    for column in zip(*wrapped_rows, strict=True):
        widths.append(max(len(line) for cell in column for line in cell))
    rule = [["-" * width] for width in widths]
    wrapped_rows.insert(1, rule)

    lines = []
    for cells in wrapped_rows:
        for pieces in itertools.zip_longest(*cells, fillvalue=""):
            padded = [piece.ljust(width) for piece, width in zip(pieces, widths, strict=True)]
            lines.append(_COLUMN_GAP.join(padded).rstrip())
    return lines


def _column_limit(natural_widths: list[int]) -> int:
    """Return the largest width to which columns can be wrapped so that the table fits a line."""
    for limit in range(WIDTH, _MIN_COLUMN_WIDTH, -1):
        table_width = sum(min(width, limit) + len(_COLUMN_GAP) for width in natural_widths)
        if table_width <= WIDTH:
            return limit
    return _MIN_COLUMN_WIDTH


def _html_row(cells: Iterable[str], tag: str) -> str:
    content = "".join(f'<{tag} style="{_CELL_STYLE}">{html.escape(cell)}</{tag}>' for cell in cells)
    return f"<tr>{content}</tr>"


class Tabular:
    """Base of everything that prints, displays and converts as a table."""

    __slots__ = ()

    def _table(self) -> Table:
        raise NotImplementedError

    def __str__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()

    def to_pandas(self) -> DataFrame:
        """Return this object's table as a pandas data frame.

        Networks, groups and results all have this method. A network's table lists its links, and a
        group's table lists its sectors. A result that prints several tables gives its main one. A
        printed table may be rounded or cut short, but the data frame has every row, with unrounded
        values.

        Returns
        -------
        pandas.DataFrame
            The whole table.

        Raises
        ------
        InputError
            If pandas is not installed.

        Examples
        --------
        The call is the same for every object. Here it gives the links of a network.

        >>> import groupnet as gn
        >>> gn.Network([("a", "b", 2), ("b", "c", 0.5)]).to_pandas()
          source target  weight
        0      a      b     2.0
        1      b      c     0.5
        """
        try:
            import pandas as pd
        except ImportError:
            raise InputError("to_pandas needs pandas: pip install pandas") from None
        table = self._table()
        rows = []
        for row in table.rows:
            rows.append([Printable(value) if _is_huge(value) else value for value in row])
        frame = pd.DataFrame(rows, columns=list(table.columns), dtype=object)
        for column in frame:
            # A column with a huge integer stays one of objects, as a float would round it.
            if not any(_is_huge(value) for value in frame[column]):
                frame[column] = frame[column].infer_objects()
        return frame


def _is_huge(value: object) -> bool:
    """Say whether a value is an integer too large for 64 bits."""
    return isinstance(value, int) and value >= 2**63


def table_of(shown: Tabular) -> Table:
    """Return the table that an object prints as, for a page that lays it out in its own way."""
    return shown._table()  # noqa: SLF001 - the hook is hidden from users, not from this module


class Finding(Tabular):
    """Base of the results of commands: a summary in words, and then tables, the main one first."""

    __slots__ = ()

    if TYPE_CHECKING:

        @property
        def summary(self) -> str: ...

    def _paragraphs(self) -> list[str]:
        """Return the summary in parts. The first gives the finding, and can stand alone."""
        return [self.summary]

    def _tables(self, extent: Extent) -> list[Table]:
        return [self._table()]

    def __str__(self) -> str:
        tables = [table.text() for table in self._tables("usual")]
        return "\n\n".join([printed_summary(self), *tables])

    def _repr_html_(self) -> str:
        return summary_html(self) + "".join(table.html() for table in self._tables("usual"))


def paragraphs_of(result: Finding) -> list[str]:
    """Return the paragraphs of a summary, the finding first."""
    return result._paragraphs()  # noqa: SLF001


def printed_summary(result: Finding) -> str:
    """Return the paragraphs of a summary, wrapped for a terminal."""
    return "\n\n".join(map(paragraph, paragraphs_of(result)))


def summary_html(result: Finding) -> str:
    """Return the paragraphs of a summary for a notebook, each as a table that has only a title."""
    return "".join(Table(text, [], []).html() for text in paragraphs_of(result))


def tables_of(result: Finding, extent: Extent) -> list[Table]:
    """Return the tables of a result, the main one first."""
    return result._tables(extent)  # noqa: SLF001


class Listing(Tabular, list[Any]):
    """A list that also shows as a table. Its items are the rows, unless others are given."""

    def __init__(self, table: Table, items: Iterable[Any] | None = None) -> None:
        self._shown = replace(table, rows=list(table.rows))
        super().__init__(self._shown.rows if items is None else items)

    def _table(self) -> Table:
        return self._shown


class DisplayedList(Listing):
    """A list that shows as a table at the prompt too. The table is made only when it is shown.

    Once the user has changed the list, the table no longer describes it, and it shows as any list.
    """

    def __init__(self, items: Iterable[Any], describe: Callable[[], Table]) -> None:
        list.__init__(self, items)
        self._described = tuple(self)
        self._describe = describe

    def _table(self) -> Table:
        return self._describe()

    def _is_unchanged(self) -> bool:
        return list(map(id, self)) == list(map(id, self._described))

    def __str__(self) -> str:
        if self and self._is_unchanged():
            return super().__str__()
        return list.__repr__(self)

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        if self and self._is_unchanged():
            return super()._repr_html_()
        return Table(str(self), columns=[], rows=[]).html()
