"""Node names in the cells of a table."""

import re

from .rows import Rows

_ROUNDED_ID = r"\d(?:[.,]\d+)?[eE]\+(?:1[1-9]|[2-9]\d)$"
GUARDED = re.compile(r"[=+\-@#%'{]|" + _ROUNDED_ID)  # such a name is written after an apostrophe


def unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and GUARDED.match(cell, 1) else cell


def node_name(rows: Rows, number: int, cell: str) -> str:
    if "+" in cell and re.match(_ROUNDED_ID, cell):
        raise rows.error(
            number, f"the node {cell} is a long id that was rounded to a number; save ids as text"
        )
    return unguarded(cell)
