"""What a format is to the registry, and what its reader is given."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

from ..._base.errors import InputError, listing, notify
from ..._base.files import PathLike
from ...network import IndexedNetwork
from ..links import Links
from ..options import Reading
from ..tables import Rows
from ..text import decode

Attributes: TypeAlias = Mapping[str, Mapping[int, str | float]]  # by name, then by node's position


def _unpacked(path: PathLike) -> Path:
    return Path(re.sub(r"(?i)\.(gz|bz2|xz)$", "", Path(path).name))


def suffix_of(path: PathLike) -> str:
    return _unpacked(path).suffix.lower()


def stem_of(path: PathLike) -> str:
    return _unpacked(path).stem


@dataclass(frozen=True)
class File:
    """A file's unpacked content. ``place`` names it in messages, and ``suffix`` ends its name."""

    data: bytes
    place: str
    suffix: str
    reading: Reading

    @cached_property
    def text(self) -> str:
        """The content, decoded as the user says or as an XML declaration does."""
        declared = re.match(rb"<\?xml[^>]*encoding=[\"'](?!utf)([\w-]+)", self.data[:200], re.I)
        encoding = self.reading.encoding or (declared[1].decode() if declared else None)
        text = decode(self.data, self.place, encoding)
        if not text or text.isspace():
            raise InputError(f"{self.place} is empty")
        return text

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.place}, line {line}: {cause}")


@dataclass(frozen=True, kw_only=True)
class Format:
    """A kind of file. It is known by its content first, and by its name's ending otherwise.

    A binary format has ``magic``, which tests the bytes. A text format may have an ``opening``, a
    pattern that is sought in its first lines, and must take linear time; its ``name`` is what
    ``--format`` calls it. ``read`` gives links, or rows whose meaning is yet to be found, or a file
    from inside this one, or the links of each matrix of a stack. A format that groupnet writes has
    ``write``, and uses its first ending. That takes the nodes' fixed attributes, then their
    columns. Its ``escape`` refuses the text that it cannot hold.
    """

    read: Callable[[File], Links | Rows | File | list[Links]]
    name: str | None = None
    suffixes: tuple[str, ...] = ()
    magic: Callable[[bytes], bool] | None = None
    opening: str | None = None
    has_sheets: bool = False
    write: Callable[[IndexedNetwork, Attributes, Attributes], str] | None = None
    escape: Callable[[str], object] = str


def chosen_part(names: Sequence[str], wanted: str, place: str, noun: str) -> str:
    """Find the sheet, member or variable that ``--sheet`` names, in any case or by number."""
    known = {str(i): name for i, name in enumerate(names, 1)}
    for spelling in (lambda x: x.rpartition("/")[2].lower(), lambda x: x.strip().lower(), str):
        known |= {spelling(name): name for name in reversed(names)}
    if (found := known.get(wanted, known.get(wanted.strip().lower()))) is None:
        raise InputError(
            f"{place} has no {noun} {wanted!r}; it has {listing(map(repr, names), 30)}"
        )
    return found


def only_part(names: Sequence[str], plain: Sequence[str], place: str, noun: str) -> str:
    """Choose the only part that is plainly a network."""
    if len(plain) != 1:
        choices = listing(map(repr, plain or names), 30)
        raise InputError(f"{place} has several {noun}s; choose one with --sheet: {choices}")
    notify(f"{place}: read the {noun} {plain[0]!r} (--sheet changes this)")
    return plain[0]
