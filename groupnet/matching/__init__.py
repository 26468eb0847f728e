"""Pairing nodes: the mirror of a network, and the correspondence of two."""

from .correspondence import Match, match
from .mirror import Mirror, find_mirror

__all__ = ["Match", "Mirror", "find_mirror", "match"]
