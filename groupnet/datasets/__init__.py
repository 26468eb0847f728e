"""The bundled connectomes, and the paper's four circuits."""

from .catalogue import NAMES, Circuit, circuit, list_datasets, network

__all__ = ["NAMES", "Circuit", "circuit", "list_datasets", "network"]
