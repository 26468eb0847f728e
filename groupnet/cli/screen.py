"""What a command prints: a screenful that ends in the next thing to try, or everything."""

from __future__ import annotations

import itertools
import shlex
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from .._base.tables import Finding, Table, printed_summary, tables_of
from .._base.text import paragraph, printable

LINES = 40  # of a screen
_FIRST_ROWS = 10  # of the main table, before another table gets room
_FEWEST_ROWS = 3  # of the main table; if fewer would fit, its notes are dropped
# Flags with a value that a suggested command leaves out: they change no result, or write a file.
_NOT_REPEATED = "--jobs", "--scheduler", "--report", "--save", "--ideal", "--table", "--orbit-table"


def command_with(*added: str, command: str | None = None) -> str:
    """Return this command line with more options, and without those of `_NOT_REPEATED`."""
    kept = []
    words = iter(sys.argv[1:])
    for word in words:
        if word in _NOT_REPEATED:
            next(words, None)  # its value
        elif word.split("=")[0] not in _NOT_REPEATED:
            kept.append(word)
    if command:
        kept = [command, *kept[1:]]
    return printable(shlex.join(["groupnet", *kept, *added]))


def everything(result: Finding) -> str:
    """Return the summary and all tables, with nothing cut short."""
    tables = (table.text(None) for table in tables_of(result, "all"))
    return "\n\n".join([printed_summary(result), *tables])


def _height(*parts: str) -> int:
    """Return the lines that some texts take, with a blank line between each two."""
    return sum(part.count("\n") + 2 for part in parts if part) - 1


@dataclass
class _Screen:
    """The parts of a screenful, while it is being decided what fits."""

    summary: str
    main: Table
    others: list[tuple[str, str]]  # the title and the text of each further table
    advice: Sequence[str]
    has_table_flag: bool
    shown: list[str] = field(default_factory=list)  # the texts of those that fit

    def closing(self, rows: int) -> str:
        """Return what was left out, how to see it, and the advice."""
        left_out = [title for title, text in self.others if title and text not in self.shown]
        sentences = []
        if left_out:
            sentences.append(f"Tables not shown: {'; '.join(left_out)}.")
        if left_out or rows < len(list(self.main.rows)):
            to_save = ", or --table FILE to save the main table" if self.has_table_flag else ""
            sentences.append(f"Add --details to print everything{to_save}.")
        return "\n".join([paragraph(" ".join(sentences)), *self.advice]).strip()

    def body(self, rows: int) -> list[str]:
        return [self.summary, self.main.text(rows), *self.shown]

    def fits(self, rows: int) -> bool:
        """Say whether all fits on a screen, with so many rows of the main table."""
        return _height(*self.body(rows), self.closing(rows)) <= LINES


def _first_rows(table: Table) -> Table:
    """Return a table as it is printed, with no more rows than a screen has lines."""
    table = table.printed()
    return replace(table, rows=list(itertools.islice(table.rows, LINES)))


def screenful(result: Finding, advice: Sequence[str], *, has_table_flag: bool = True) -> str:
    """Return as much of a result as fits on a screen.

    The main table gets a few rows first. Then come the other tables that fit whole, and the main
    table gets whatever room is left.
    """
    main, *others = map(_first_rows, tables_of(result, "brief"))
    texts = [(table.title, table.text()) for table in others]
    screen = _Screen(printed_summary(result), main, texts, advice, has_table_flag)
    for _, text in texts:
        screen.shown.append(text)
        if not screen.fits(_FIRST_ROWS):
            screen.shown.pop()
    if not screen.fits(_FEWEST_ROWS):
        screen.main = replace(main, notes=[])
    rows = next((count for count in range(LINES, 0, -1) if screen.fits(count)), 0)

    closing = screen.closing(rows)
    lines = "\n\n".join(filter(None, screen.body(rows))).splitlines()
    room = LINES - _height(closing) - 1
    return "\n".join([*lines[:room], "", closing]).strip()
