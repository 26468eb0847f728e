"""NumPy's and SciPy's arrays, without pickles."""

import io
import math
import zipfile
import zlib

import numpy as np

from ..._base.arrays import Array
from ..._base.errors import InputError
from ...network import DEFAULT_LAYER, Network, indexed
from ..links import Links, check_nodes, numbered_links
from ..tables import Rows
from ..tables.frames import from_values
from ..text import check_bytes
from .base import File, Format


def _is_numpy(data: bytes) -> bool:
    return data.startswith(b"\x93NUMPY") or (
        data.startswith(b"PK\x03\x04") and b".npy" in data[:200]
    )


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


def _read(file: File) -> Links | Rows:
    """Read a matrix, an archive of one matrix for each layer, a SciPy matrix, or an edge array."""
    from scipy import sparse

    data, place = file.data, file.place
    try:
        if data.startswith(b"PK"):
            archive = zipfile.ZipFile(io.BytesIO(data))
            check_bytes(sum(member.file_size for member in archive.filelist), place)
            arrays = {
                n.removesuffix(".npy"): _array(archive.read(n), place) for n in archive.namelist()
            }
        else:
            arrays = {DEFAULT_LAYER: _array(data, place)}
        if {"format", "shape", "data"} <= set(arrays):
            check_nodes(int(arrays["shape"].max()), place)
            matrix = sparse.load_npz(io.BytesIO(data))
            if hasattr(matrix, "check_format"):
                matrix.check_format()
            arrays = {DEFAULT_LAYER: matrix}
        elif len(arrays) == 1:
            (only,) = arrays.values()
            if only.ndim == 2 and only.shape[0] != only.shape[1] and only.shape[1] in (2, 3):
                header = ["source", "target", "weight"][: only.shape[1]]
                return from_values([header, *only.tolist()], place, -1)
            arrays = {DEFAULT_LAYER: only}
        for name in (name for name, x in arrays.items() if x.ndim != 2 and len(arrays) > 1):
            raise InputError(f"the array {name!r} is not a matrix; each array is read as a layer")
        return numbered_links(indexed(Network.from_numpy(arrays, directed=True)), place)
    except InputError as error:
        raise error if place in str(error) else InputError(f"{place}: {error}") from None
    except (ValueError, KeyError, EOFError, SyntaxError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"{place} is not a NumPy file that can be read: {error}") from None


NUMPY = Format(read=_read, suffixes=(".npy", ".npz"), magic=_is_numpy)
