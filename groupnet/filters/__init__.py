"""Circulant blocks and their spectra."""

from .circulant import Circulant
from .finding import Filter, circulants

__all__ = ["Circulant", "Filter", "circulants"]
