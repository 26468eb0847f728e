"""Network files: read them as people save them, and write them for other programs."""

from .alike import note_alike
from .direction import layer_kind
from .lists import read_lines, read_names, read_pairs
from .node_table import read_node_table, read_sides, unplaced
from .options import Reading
from .reading import read_network
from .writing import check_format, write_network

__all__ = [
    "Reading",
    "check_format",
    "layer_kind",
    "note_alike",
    "read_lines",
    "read_names",
    "read_network",
    "read_node_table",
    "read_pairs",
    "read_sides",
    "unplaced",
    "write_network",
]
