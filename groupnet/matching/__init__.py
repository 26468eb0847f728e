"""Pairing nodes: the mirror of a network."""

from .mirror import Mirror, find_mirror

__all__ = ["Mirror", "find_mirror"]
