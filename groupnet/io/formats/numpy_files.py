"""NumPy's and SciPy's arrays, without pickles."""

import io
import math
import tokenize
import zipfile
from dataclasses import replace
from typing import Any

import numpy as np

from ..._base.arrays import Array
from ..._base.errors import InputError, notify
from ...network import DEFAULT_LAYER, Network, indexed
from ..links import Links, check_nodes, numbered_links
from ..tables import Rows
from ..tables.frames import from_values
from ..text import check_bytes
from .archive import ZIP_ERRORS, zip_names
from .base import File, Format, chosen_part


def _is_numpy(data: bytes) -> bool:
    names = zip_names(data)
    return data.startswith(b"\x93NUMPY") or (bool(names) and all(x.endswith(".npy") for x in names))


def _array(data: bytes, place: str) -> Array:
    """Read an array, trusting its header only as far as the data bears it out."""
    stream = io.BytesIO(data)
    modern = np.lib.format.read_magic(stream) > (1, 0)
    header = np.lib.format.read_array_header_2_0 if modern else np.lib.format.read_array_header_1_0
    shape, _, dtype = header(stream)
    if dtype.hasobject:
        raise InputError(f"{place} holds pickled objects, which are never loaded; save numbers")
    if math.prod(shape) * dtype.itemsize > len(data):
        raise InputError(f"{place} claims an array of shape {shape}, but is too short for it")
    return np.load(io.BytesIO(data), allow_pickle=False)


def matrices_of(stack: Array, place: str, usual: int = 0) -> list[Array]:
    """Split a 3-D array along its first or last axis. Only a cube needs the ``usual`` one."""
    axes = [k for k in (0, 2) if stack.ndim == 3 and stack.shape[1] == stack.shape[2 - k]]
    if not axes or not stack.size:
        raise InputError(f"{place} has the shape {stack.shape}, and is no stack of square matrices")
    if len(axes) > 1:
        notify(
            f"{place} is a cube; its {'last' if usual else 'first'} axis is read as the subjects"
        )
    return list(np.moveaxis(stack, usual if usual in axes else axes[0], 0))


def stack_links(stack: Array, file: File, usual: int) -> list[Links]:
    found = []
    for k, matrix in enumerate(matrices_of(stack, file.place, usual), 1):
        links = array_links({"": matrix}, replace(file, place=f"{file.place}, matrix {k}"))
        assert isinstance(links, Links)
        found.append(links)
    return found


def array_links(arrays: dict[str, Any], file: File) -> Links | Rows:
    """Read one matrix, dense or sparse; a matrix for each layer; or one array of links."""
    place = file.place
    try:
        for name, x in arrays.items():
            if x.ndim != 2 and len(arrays) > 1:
                raise InputError(
                    f"the array {name!r} is not a matrix; each array is read as a layer"
                )
            check_nodes(min(x.shape, default=0), place, 100 * len(file.data))
            if hasattr(x, "check_format"):
                x.check_format(full_check=True)
        if len(arrays) == 1:
            (only,) = arrays.values()
            oblong = only.ndim == 2 and only.shape[0] != only.shape[1]
            if oblong and only.shape[1] in (2, 3) and isinstance(only, np.ndarray):
                header = ["source", "target", "weight"][: only.shape[1]]
                return from_values([header, *only.tolist()], place, -1)
            arrays = {DEFAULT_LAYER: only}
        links = numbered_links(indexed(Network.from_numpy(arrays, directed=True)), place)
    except ValueError as error:
        raise error if place in str(error) else InputError(f"{place}: {error}") from None
    links.as_matrix()
    return links


def _read(file: File) -> Links | Rows | list[Links]:
    from scipy import sparse

    data, place = file.data, file.place
    try:
        if data.startswith(b"PK"):
            archive = zipfile.ZipFile(io.BytesIO(data))
            check_bytes(sum(member.file_size for member in archive.filelist), place)
            members = {name.removesuffix(".npy"): name for name in archive.namelist()}
            if file.reading.sheet is not None:
                name = chosen_part(list(members), file.reading.sheet, place, "array")
                members = {name: members[name]}
            arrays = {name: _array(archive.read(x), place) for name, x in members.items()}
        else:
            arrays = {DEFAULT_LAYER: _array(data, place)}
        if {"format", "shape", "data"} <= set(arrays):
            check_nodes(int(arrays["shape"].max()), place, 100 * len(data))
            arrays = {DEFAULT_LAYER: sparse.load_npz(io.BytesIO(data))}
    except InputError:
        raise
    except (*ZIP_ERRORS, KeyError, SyntaxError, TypeError, tokenize.TokenError) as error:
        raise InputError(f"{place} is not a NumPy file that can be read: {error}") from None
    if len(arrays) == 1 and (only := next(iter(arrays.values()))).ndim == 3:
        return stack_links(only, file, 0)
    return array_links(arrays, file)


NUMPY = Format(read=_read, suffixes=(".npy", ".npz"), magic=_is_numpy, has_sheets=True)
