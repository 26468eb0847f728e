"""Null models, p-values, and the comparison of sectors with other partitions."""

from .nulls import null_networks
from .partitions import Agreement, compare_partitions
from .pvalues import SectorTest, Significance, significance, transfer

__all__ = [
    "Agreement",
    "SectorTest",
    "Significance",
    "compare_partitions",
    "null_networks",
    "significance",
    "transfer",
]
