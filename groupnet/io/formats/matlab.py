"""MATLAB files up to version 7: a square matrix or a stack, with any list of names."""

import io
import math
import re
import struct
import warnings
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._base.errors import InputError, notify
from ..direction import kind_in_title
from ..links import Links
from ..tables import Rows
from ..text import MAX_BYTES, check_bytes
from .base import File, Format, chosen_part, only_part
from .numpy_files import array_links, stack_links

_HEADER, _ALIGNED = 128, 8
_MATRIX, _COMPRESSED = 14, 15  # types of element
_DATA = (1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18)
_CELL, _STRUCT, _OBJECT, _CHAR, _SPARSE, _LAST_NUMERIC = 1, 2, 3, 4, 5, 15  # classes of array
_DEEPEST = 20


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    at = 0
    while at < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, at)
        if kind >> 16:  # a small element, packed beside its tag
            yield kind & 0xFFFF, data[at + 4 : at + 8][: kind >> 16]
            at += 8
            continue
        if at + 8 + size > len(data):
            raise ValueError("it is cut short")
        yield kind, data[at + 8 : at + 8 + size]
        at += 8 + (size if kind == _COMPRESSED else -(-size // _ALIGNED) * _ALIGNED)


def _check_array(body: memoryview, order: str, depth: int) -> None:
    """Check the structure of an array, as SciPy trusts it, and can crash or fill the memory."""
    if not (parts := list(_elements(body, order))):
        return
    if len(parts) < 3 or len(parts[0][1]) != 8 or parts[0][0] != 6 or depth > _DEEPEST:
        raise ValueError("an array is damaged")
    flags = struct.unpack_from(f"{order}I", parts[0][1])[0]
    kind, is_complex = flags & 0xFF, bool(flags & 0x800)
    for element, part in parts:
        if element == _MATRIX:
            _check_array(part, order, depth + 1)
        elif element not in _DATA:
            raise ValueError("an array is damaged")
    if kind > _LAST_NUMERIC:
        return
    shape = np.frombuffer(parts[1][1], f"{order}i4").tolist()
    if kind > _OBJECT:
        wanted = 4 + is_complex + 2 * (kind == _SPARSE)
        if len(parts) < wanted or any(element == _MATRIX for element, _ in parts):
            raise ValueError("an array is damaged")
    if len(shape) < 2 or min(shape) < 0 or (kind != _SPARSE and math.prod(shape) > len(body)):
        raise ValueError("an array is smaller than it claims")


def _check(file: File) -> None:
    order, size = "<" if file.data[126:128] == b"IM" else ">", 0
    for kind, body in _elements(memoryview(file.data)[_HEADER:], order):
        if kind == _COMPRESSED:
            inner = zlib.decompressobj().decompress(body, MAX_BYTES + 1 - size)
            check_bytes(size := size + len(inner), file.place)
            kind, body = next(_elements(memoryview(inner), order), (0, body))
        if kind != _MATRIX:
            raise ValueError("it holds something other than arrays")
        _check_array(body, order, 0)


def _variables(found: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """List the variables, and the fields of any single struct among them."""
    for name, value in found.items():
        if getattr(value, "dtype", None) is None or name.startswith("__"):
            continue
        if value.dtype.names and value.size == 1:
            fields = {field: value[field].item() for field in value.dtype.names}
            yield from _variables(fields, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def _texts(value: Any) -> list[str]:
    """Return the rows of a character array or the cells of a list of text, and otherwise none."""
    if value.dtype.kind not in "UO" or value.size != max(value.shape, default=0):
        return []
    cells = [np.asarray(cell) for cell in value.ravel()]
    if not all(cell.dtype.kind == "U" and cell.size == 1 for cell in cells):
        return []
    return [cell.item().strip() for cell in cells]


def _read(file: File) -> Links | Rows | list[Links]:
    from scipy.io import loadmat

    place = file.place
    try:
        _check(file)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            variables = dict(_variables(loadmat(io.BytesIO(file.data))))
    except InputError:
        raise
    except Exception as error:  # SciPy raises almost any kind for a damaged file
        raise InputError(f"{place} is not a MATLAB file that can be read: {error}") from None
    arrays = {
        name: x
        for name, x in variables.items()
        if x.dtype.kind in "biufc" and x.ndim in (2, 3) and min(x.shape) > 1
    }
    if not file.reading.stacks:
        arrays = {name: x for name, x in arrays.items() if x.ndim == 2} or arrays
    if not arrays:
        raise InputError(f"{place} holds no matrix of two dimensions")
    if file.reading.sheet is not None:
        name = chosen_part(list(arrays), file.reading.sheet, place, "variable")
    elif len(arrays) == 1:
        (name,) = arrays
    else:
        square = [name for name, x in arrays.items() if x.shape[0] == x.shape[1]]
        square = [name for name in square if arrays[name].ndim == 2] or square
        name = only_part(list(arrays), square, place, "variable")
    array = arrays[name]
    found = stack_links(array, file, 2) if array.ndim == 3 else array_links({name: array}, file)
    if isinstance(found, Rows):
        return found
    lists, size = {name: _texts(value) for name, value in variables.items()}, array.shape[1]
    fitting = [k for k, x in lists.items() if len(x) == len(set(x)) == size]
    best = max(fitting, key=lambda k: bool(re.search("(?i)name|label|neuron|node", k)), default="")
    if best:
        notify(f"{place}: nodes are named by the variable {best!r}")
    for links in found if isinstance(found, list) else [found]:
        links.hints.kind, links.names = kind_in_title(name), lists.get(best)
    return found


MATLAB = Format(
    read=_read,
    magic=lambda data: data[124:128] in (b"\0\1IM", b"\1\0MI"),
    has_sheets=True,
)
