"""Formats whose nodes are numbers: Matrix Market, graph6 and NumPy."""

import io
import itertools
import math
import zipfile
import zlib

import numpy as np

from .._base.arrays import Array
from .._base.errors import InputError
from ..network import DEFAULT_LAYER, Network, indexed
from .frames import from_values
from .links import UNDIRECTED, UNSTATED, Links, check_nodes
from .rows import Rows, from_text
from .text import check_bytes


def read_matrix_market(text: str, place: str) -> Links:
    rows = from_text(text.replace("\t", " "), place)
    banner = text.lstrip().partition("\n")[0].lower().split()
    if len(banner) != 5 or banner[2] not in ("coordinate", "array") or banner[3] == "complex":
        raise rows.error(1, "expected '%%MatrixMarket matrix coordinate real general' or the like")
    sparse, symmetry = banner[2] == "coordinate", banner[4]
    number, sizes = rows.head[0] if rows.head else (1, [])
    if len(sizes) != 2 + sparse or not all(map(str.isdecimal, sizes)):
        raise rows.error(number, "expected the numbers of rows, columns and entries")
    size, width, *count = (int(cell[:18]) for cell in sizes)
    check_nodes(max(size, width), place)
    if size != width:
        raise rows.error(number, f"an adjacency matrix is square, not {size} by {width}")
    links, numbers = Links(place), rows.numbers()
    links.one_way = links.mirrored = True
    links.number_nodes(size, 1)
    sign = {"general": 0, "skew-symmetric": -1}.get(symmetry, 1)
    stated = UNDIRECTED if sign == 1 else UNSTATED
    below = {0: size * size, 1: size * (size + 1) // 2, -1: size * (size - 1) // 2}
    expected = count[0] if sparse else below[sign]
    places = ((i, j) for j in range(size) for i in range((j + (sign < 0)) * abs(sign), size))
    found, seen = 0, set()
    for found, (number, cells) in enumerate(itertools.islice(rows, 1, None), 1):
        if found > expected:
            raise rows.error(number, f"more entries than the {expected:,} that were declared")
        if not sparse:
            cells = [*(str(i + 1) for i in next(places)), *cells]
        wanted = 2 if banner[3] == "pattern" else 3
        if len(cells) < wanted or cells[0] not in links.index or cells[1] not in links.index:
            value = " and a value" * (wanted - 2)
            raise rows.error(number, f"expected a row and a column from 1 to {size}{value}")
        weight = numbers(cells[2], number) if wanted == 3 else 1.0
        pair = links.index[cells[0]], links.index[cells[1]]
        if sign and pair[0] != pair[1]:
            if pair[1] * size + pair[0] in seen:
                raise rows.error(number, f"a {symmetry} matrix lists each pair once")
            seen.add(pair[0] * size + pair[1])
            links.add(cells[1], cells[0], sign * weight, stated=stated)
        links.add(cells[0], cells[1], weight, stated=stated)
    if found < expected:
        raise rows.error(number, f"the file ends after {found:,} of {expected:,} entries")
    numbers.check()
    return links


def read_graph6(text: str, place: str) -> Links:
    """Read graph6 or sparse6."""
    import networkx as nx

    lines = text.replace(">>graph6<<", "").replace(">>sparse6<<", "").split()
    if len(lines) != 1:
        raise InputError(f"{place} holds {len(lines)} graphs; keep one graph to a file")
    code = lines[0].encode()
    values = [byte - 63 for byte in code.removeprefix(b":")]
    if not values or not all(0 <= value < 64 for value in values):
        raise InputError(f"{place}, line 1: not graph6, whose characters run from ? to ~")
    digits = (
        values[2:8] if values[:2] == [63, 63] else values[1:4] if values[0] == 63 else values[:1]
    )
    check_nodes(sum(digit << 6 * i for i, digit in enumerate(reversed(digits))), place)
    try:
        graph = (nx.from_sparse6_bytes if code[:1] == b":" else nx.from_graph6_bytes)(code)
    except (nx.NetworkXError, ValueError, IndexError) as error:
        raise InputError(f"{place}, line 1: broken graph6 ({error})") from None
    return _numbered(Network.from_networkx(graph), place, UNDIRECTED)


def _numbered(network: Network, place: str, stated: int = UNSTATED) -> Links:
    links = Links(place)
    links.number_nodes(len(network), 0)
    for layer in indexed(network).layers:
        links.add_layer(layer, stated)
    return links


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


def read_numpy(data: bytes, place: str) -> Links | Rows:
    """Read a matrix, an archive of one matrix for each layer, a SciPy matrix, or an edge array."""
    from scipy import sparse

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
        return _numbered(Network.from_numpy(arrays, directed=True), place)
    except InputError as error:
        raise error if place in str(error) else InputError(f"{place}: {error}") from None
    except (ValueError, KeyError, EOFError, SyntaxError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"{place} is not a NumPy file that can be read: {error}") from None
