"""From a path or a data frame to a network."""

from .._base.errors import InputError
from .._base.files import PathLike
from .._base.tables import DataFrame
from ..network import Network
from .formats import File, format_of
from .links import Links, Reading
from .tables import Rows, frame_links, table_links
from .text import read_bytes


def read_network(source: "PathLike | DataFrame", reading: Reading) -> Network:
    is_frame = hasattr(source, "itertuples")
    links = frame_links(source, reading) if is_frame else _file_links(source, reading)
    return links.network(reading.directed)


def _file_links(path: PathLike, reading: Reading) -> Links:
    found = _content(File(read_bytes(path), str(path), reading))
    if isinstance(found, Rows):
        return table_links(found, reading)
    if reading.columns:
        raise InputError(f"{path} is not a table, so it has no columns to choose")
    return found


def _content(file: File) -> Links | Rows:
    """Read a file in a call of its own, so that its bytes are let go before its rows are read."""
    return format_of(file).read(file)
