"""From a path or a data frame to a network."""

from .._base.files import PathLike
from .._base.tables import DataFrame
from ..network import Network
from .formats import File, format_of, suffix_of
from .links import Links
from .options import Reading
from .tables import Rows, frame_links, table_links
from .text import read_bytes


def read_networks(source: "PathLike | DataFrame", reading: Reading) -> list[Network]:
    """Return the one network of a file, or those of a stack."""
    if hasattr(source, "itertuples"):
        return [frame_links(source, reading).network(reading)]
    found: File | Rows | Links | list[Links]
    found = File(read_bytes(source), str(source), suffix_of(source), reading)
    while isinstance(found, File):  # each step lets go of the bytes before it
        found = format_of(found).read(found)
    found = table_links(found, reading) if isinstance(found, Rows) else found
    return [x.network(reading) for x in (found if isinstance(found, list) else [found])]
