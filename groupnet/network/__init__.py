"""The Network type, its integer view, and conversion from and to networkx, NumPy and SciPy."""

from .columns import Labels, NodeData
from .core import Network, NetworkLike, as_network, indexed
from .layer import DEFAULT_LAYER, Layer
from .view import IndexedNetwork, Link

__all__ = [
    "DEFAULT_LAYER",
    "IndexedNetwork",
    "Labels",
    "Layer",
    "Link",
    "Network",
    "NetworkLike",
    "NodeData",
    "as_network",
    "indexed",
]
