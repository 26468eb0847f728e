"""A network's table of node data. Headings alone decide which column means what."""

import json
import math
import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

from .._base.headings import find, key

Labels: TypeAlias = Mapping[Any, Hashable]  # of some nodes, whose names may have any type
NodeData: TypeAlias = Mapping[str, Labels]

AXES = ("x", "y", "z")
LABELS = ("colour", "category")  # which every file and graph holds under these very names
ROLES = {  # the headings of each, as patterns over `key`, best first
    "colour": (r"colou?r",),
    "category": ("category", r"(?:super|cell|neuron)?class", r"(?:cell|neuron)?type", "group|role"),
    "side": ("side", "hemisphere|hemi", "somaside"),
    **{axis: (axis,) for axis in AXES},
}
COLUMNS_KEY = "groupnetcolumns"  # a graph attribute: the heading of each node attribute, as JSON


def heading_of(role: str, headings: Iterable[str]) -> str | None:
    """Find the column that plays a role. The role's own name comes before any other heading."""
    if role in (listed := list(headings)):
        return role
    return None if (at := find(listed, ROLES[role])) is None else listed[at]


def is_position(heading: str) -> bool:
    return key(heading) in AXES


def names_nodes(heading: str) -> bool:
    """Say whether a column gives another node for each node."""
    return bool(re.search("partner|homolog|mirror|contralateral|twin|^next|^image", key(heading)))


def as_position(value: Any) -> float | None:
    """Return a finite number as a float, and None for anything else."""
    try:
        number = math.nan if isinstance(value, complex) else float(value)
    except (TypeError, ValueError, OverflowError):
        return None
    return number if math.isfinite(number) else None


def beyond_labels(table: NodeData) -> NodeData:
    """Return the table, or nothing if the attributes ``colour`` and ``category`` say it all."""
    return {} if set(table) <= set(LABELS) else table


def headings_in(text: Any) -> dict[str, str] | None:
    """Read the graph attribute that marks node attributes as columns."""
    try:
        return {str(name): str(heading) for name, heading in dict(json.loads(text)).items()}
    except (ValueError, TypeError, RecursionError):
        return None
