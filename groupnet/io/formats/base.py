"""What a format is to the registry, and what its reader is given."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

from ..._base.errors import InputError
from ..._base.files import PathLike
from ...network import IndexedNetwork
from ..links import Links, Reading
from ..tables import Rows
from ..text import decode

Attributes: TypeAlias = Mapping[str, Mapping[int, str | int]]  # by name, then by node's position


def suffix_of(path: PathLike) -> str:
    return Path(Path(path).name.lower().removesuffix(".gz")).suffix


@dataclass(frozen=True)
class File:
    """A file's unpacked content. ``place`` names it in messages."""

    data: bytes
    place: str
    reading: Reading

    @cached_property
    def text(self) -> str:
        """The content, decoded as the user says or as an XML declaration does."""
        declared = re.match(rb"<\?xml[^>]*encoding=[\"'](?!utf)([\w-]+)", self.data, re.IGNORECASE)
        encoding = self.reading.encoding or (declared[1].decode() if declared else None)
        text = decode(self.data, self.place, encoding)
        if not text[:20_000].strip():
            raise InputError(f"{self.place} is empty")
        return text


@dataclass(frozen=True, kw_only=True)
class Format:
    """A kind of file. It is known by its content first, and by its name's ending otherwise.

    A binary format has ``magic``, which tests the bytes. A text format may have an ``opening``,
    a pattern for its first characters. ``read`` gives links, or rows whose meaning is yet to be
    found. A format that groupnet writes has ``write``, and does so under its first ending.
    """

    read: Callable[[File], Links | Rows]
    suffixes: tuple[str, ...] = ()
    magic: Callable[[bytes], bool] | None = None
    opening: str | None = None
    has_sheets: bool = False
    write: Callable[[IndexedNetwork, Attributes], str] | None = None
