"""Write a network in the format that a path's ending names. It reads back as the same."""

import bz2
import functools
import gzip
import lzma
from collections.abc import Callable
from pathlib import Path

from .._base.errors import InputError
from .._base.files import PathLike, check_writable, write_atomically
from ..network import IndexedNetwork
from .formats import FORMATS, Attributes, suffix_of

_WRITERS = {f.suffixes[0]: f.write for f in FORMATS if f.write}
_PACKERS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": functools.partial(gzip.compress, mtime=0),
    ".bz2": bz2.compress,
    ".xz": lzma.compress,
}


def check_format(path: PathLike) -> None:
    """Refuse a destination before any work is spent on it."""
    if suffix_of(path) not in _WRITERS:
        raise InputError(f"cannot write {path}: end its name in {', '.join(_WRITERS)}")
    check_writable(path)


def write_network(network: IndexedNetwork, path: PathLike, extra: Attributes) -> None:
    check_format(path)
    labels = {"colour": network.colours, "category": network.categories}
    own = {k: {network.index[n]: str(v) for n, v in found.items()} for k, found in labels.items()}
    attributes = {name: values for name, values in {**own, **extra}.items() if values}
    data = _WRITERS[suffix_of(path)](network, attributes).encode(errors="backslashreplace")
    write_atomically(path, _PACKERS.get(Path(path).suffix.lower(), bytes)(data))
