"""Short lists that users write by hand: node names, and pairs of them."""

import os
import re

from .._base.arrays import Node
from .._base.errors import InputError
from .._base.files import PathLike
from ..network import Network, indexed
from .tables.rows import from_text
from .text import decode, read_bytes

_HEADINGS = {"left", "right", "node", "partner", "source", "target", "first", "second", "a", "b"}


def read_lines(path: PathLike) -> list[tuple[int, str]]:
    """Return the number and text of each line that is neither blank nor a ``#`` comment."""
    lines = enumerate(map(str.strip, decode(read_bytes(path), path).split("\n")), 1)
    return [(number, line) for number, line in lines if line and not line.startswith("#")]


def read_names(given: str) -> list[str]:
    """Read names that commas part, or a file with one or more such names to a line."""
    is_file = os.path.isfile(given) or re.fullmatch(r"[^,]*\.(txt|csv|tsv)", given)
    lines = [line for _, line in read_lines(given)] if is_file else [given]
    cells = (cell for line in lines for cell in re.findall(r'\s*"[^"]*"|[^,\t]+', line))
    if not (names := [cell.strip().strip('"') for cell in cells if cell.strip()]):
        raise InputError(f"{given!r} names no node")
    return names


def read_pairs(path: PathLike, first: Network, second: Network) -> list[tuple[Node, ...]]:
    """Read a node of each network from each row, after any header; ``(a b)`` will do as well."""
    text = re.sub(r"(?m)^ *\((.*)\) *$", r"\1", decode(read_bytes(path), path))
    table, views, pairs = from_text(text, str(path)), (indexed(first), indexed(second)), []
    for i, (number, cells) in enumerate(table):
        if i == 0 and {c.lower() for c in cells} <= _HEADINGS and cells[0] not in first:
            continue
        if len(cells) != 2:
            raise table.error(number, f"expected two nodes, not {len(cells)}")
        ends = zip(views, cells, strict=True)
        pairs.append(tuple(x.nodes[x.position(c, f"{path}, line {number}")] for x, c in ends))
    if not pairs:
        raise InputError(f"{path} holds no pair")
    return pairs
