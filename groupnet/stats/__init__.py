"""Null models, p-values, verdicts, and the comparison of sectors with other partitions."""

from .confirmation import Confirmation, transfer
from .nulls import null_networks
from .partitions import Agreement, compare_partitions
from .pvalues import SectorTest, Significance, significance
from .verdict import Verdict

__all__ = [
    "Agreement",
    "Confirmation",
    "SectorTest",
    "Significance",
    "Verdict",
    "compare_partitions",
    "null_networks",
    "significance",
    "transfer",
]
