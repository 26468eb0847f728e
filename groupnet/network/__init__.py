"""The Network type, and conversion from and to networkx, NumPy and SciPy."""

from .core import Network, NetworkLike, as_network
from .layer import DEFAULT_LAYER, Layer

__all__ = ["DEFAULT_LAYER", "Layer", "Network", "NetworkLike", "as_network"]
