"""Network files: read them as people save them, and write them for other programs."""

from .formats import read_network
from .links import Reading, layer_kind
from .node_table import read_node_table
from .text import read_lines
from .write import check_format, write_network

__all__ = [
    "Reading",
    "check_format",
    "layer_kind",
    "read_lines",
    "read_network",
    "read_node_table",
    "write_network",
]
