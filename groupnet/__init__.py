"""Find and explain the exact and approximate symmetries of networks.

groupnet implements Morone and Makse, "Symmetry group factorization reveals the structure-function
relation in the neural connectome of C. elegans", Nature Communications 10, 4961 (2019).

>>> import groupnet as gn
>>> gn.automorphism_group(gn.load("forward-gap")).order
48

The names below are the public interface. Each is imported on first use, which keeps the command
line quick to start.
"""

import importlib
from typing import TYPE_CHECKING, Any

from ._base.version import VERSION as __version__

if TYPE_CHECKING:
    from . import plot
    from ._base.errors import InputError, Notice, TooLargeError
    from .analysis import Analysis, ExactAnalysis, Sector, analyze, analyze_exact
    from .datasets import list_datasets
    from .exact import automorphism_group
    from .filters import (
        Circulant,
        Fibres,
        Filter,
        RateModel,
        Synchrony,
        circulants,
        fibres,
        mode_basis,
        quotient_network,
        synchrony,
    )
    from .groups import Group, Permutation
    from .network import Network
    from .pseudo import (
        Comparison,
        Epsilon,
        Mirror,
        RepairCurve,
        compare,
        count_pseudosymmetries,
        epsilon,
        find_mirror,
        mean_epsilon,
        pseudosymmetries,
        repair_curve,
        symmetrize,
    )
    from .report import load_result, save_report, save_result, to_json
    from .sources import load, save
    from .stats import (
        Agreement,
        SectorTest,
        Significance,
        compare_partitions,
        null_networks,
        significance,
        transfer,
    )

__all__ = [
    "Agreement",
    "Analysis",
    "Circulant",
    "Comparison",
    "Epsilon",
    "ExactAnalysis",
    "Fibres",
    "Filter",
    "Group",
    "InputError",
    "Mirror",
    "Network",
    "Notice",
    "Permutation",
    "RateModel",
    "RepairCurve",
    "Sector",
    "SectorTest",
    "Significance",
    "Synchrony",
    "TooLargeError",
    "__version__",
    "analyze",
    "analyze_exact",
    "automorphism_group",
    "circulants",
    "compare",
    "compare_partitions",
    "count_pseudosymmetries",
    "epsilon",
    "fibres",
    "find_mirror",
    "list_datasets",
    "load",
    "load_result",
    "mean_epsilon",
    "mode_basis",
    "null_networks",
    "plot",
    "pseudosymmetries",
    "quotient_network",
    "repair_curve",
    "save",
    "save_report",
    "save_result",
    "significance",
    "symmetrize",
    "synchrony",
    "to_json",
    "transfer",
]

_EXPORTS = {
    "_base.errors": ["InputError", "Notice", "TooLargeError"],
    "network": ["Network"],
    "groups": ["Group", "Permutation"],
    "exact": ["automorphism_group"],
    "datasets": ["list_datasets"],
    "sources": ["load", "save"],
    "pseudo": [
        "Comparison",
        "Epsilon",
        "Mirror",
        "RepairCurve",
        "compare",
        "count_pseudosymmetries",
        "epsilon",
        "find_mirror",
        "mean_epsilon",
        "pseudosymmetries",
        "repair_curve",
        "symmetrize",
    ],
    "stats": [
        "Agreement",
        "SectorTest",
        "Significance",
        "compare_partitions",
        "null_networks",
        "significance",
        "transfer",
    ],
    "filters": [
        "Circulant",
        "Fibres",
        "Filter",
        "RateModel",
        "Synchrony",
        "circulants",
        "fibres",
        "mode_basis",
        "quotient_network",
        "synchrony",
    ],
    "analysis": ["Analysis", "ExactAnalysis", "Sector", "analyze", "analyze_exact"],
    "report": ["load_result", "save_report", "save_result", "to_json"],
    "plot": ["plot"],
}
_HOMES = {name: home for home, names in _EXPORTS.items() for name in names}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'groupnet' has no attribute {name!r}")
    module = importlib.import_module(f".{_HOMES[name]}", __name__)
    globals()[name] = module if name == _HOMES[name] else getattr(module, name)
    return globals()[name]


def __dir__() -> list[str]:
    return list(__all__)
