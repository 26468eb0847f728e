"""The entry point `cell_types`.

The method sees the nodes in a fixed order, so that their order in a file changes nothing.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from ...._base.arrays import Array, IntArray, Node
from ...._base.errors import InputError, TooLargeError, check_count
from ...._base.software import software
from ...._base.spelling import option, spelled
from ...._base.tasks import Seed, seed_of
from ...._base.text import plural
from ....exact import equitable_labels
from ....groups import action
from ....network import IndexedNetwork, Labels, NetworkLike, as_network, indexed
from ....network.view import sorting_key
from ..result import CellTypes
from .calibration import label_cells
from .counting import score_counts
from .labelled import UNLABELLED
from .profiles import Channels, tempered
from .stability import confidence_of, types_and_stability

_MOST_PROFILE_ENTRIES = 2 * 10**8  # with which a run takes about 8 GB


def _known_option() -> str:
    return spelled(python="known=", shell="--known-types")


def _known_labels(network: IndexedNetwork, known: str | Labels) -> Labels:
    """Return the given labels under the network's own names, and refuse too few types."""
    if isinstance(known, str):
        labels = network.column_named(known)
    elif hasattr(known, "items") and not hasattr(known, "columns"):
        labels = network.labelled(node_data={"known": known}).node_data.get("known", {})
    else:
        raise InputError(
            "known is a column's name, or a mapping from nodes to their types, such as "
            "table.set_index('node')['type']"
        )
    names = set(labels.values())
    if len(names) < 2:
        found = f"only the type {names.pop()!r}" if names else "no type"
        raise InputError(
            f"{_known_option()} names {found}; label cells of at least two types, or give "
            f"{option('count')} instead"
        )
    return labels


def _most_types(network: IndexedNetwork) -> int:
    """Return the number of types up to which the profiles fit in memory."""
    channels = sum(2 if layer.directed else 1 for layer in network.layers)
    return _MOST_PROFILE_ENTRIES // (len(network) * channels)


def _check_size(network: IndexedNetwork, classes: int) -> None:
    if classes > _most_types(network):
        raise TooLargeError(
            f"{len(network):,} cells with these layers can have up to {_most_types(network):,} "
            f"types and colours, not {classes:,}; take a part of the network, or coarser types"
        )


def _check_count(network: IndexedNetwork, count: int) -> None:
    check_count("count", count, 1)
    if count > len(network):
        raise InputError(
            f"{option('count', count)} asks for more types than the network's "
            f"{plural(len(network), 'cell')}"
        )
    colours = network.colour.max() + 1
    if count < colours:
        raise InputError(
            f"the nodes have {colours:,} colours, so they need as many types; "
            f"{option('colours', False, of='load')} ignores them"
        )
    _check_size(network, count)


def _by_node(network: IndexedNetwork, values: Array) -> dict[Node, Any]:
    return dict(zip(network.nodes, values.tolist(), strict=True))


def _from_labels(network: IndexedNetwork, known: Labels, seed: int) -> dict[str, Any]:
    """Return the fields of a result for which some cells were labelled."""
    names: list[Hashable] = sorted(set(known.values()), key=sorting_key)
    _check_size(network, len(names) + network.colour.max() + 1)
    number_of = {name: number for number, name in enumerate(names)}
    given = np.full(len(network), UNLABELLED)
    given[network.positions(known, "the known types")] = [number_of[x] for x in known.values()]
    found = label_cells(Channels.of(network), given, seed)
    contradicted = np.flatnonzero(found.suggested != found.label)
    return {
        "type_of": {node: names[k] for node, k in _by_node(network, found.label).items()},
        "confidence": _by_node(network, found.confidence.round(4)),
        "known": dict(known),
        "outliers": network.named(np.flatnonzero(found.is_outlier)),
        "contradicted": {network.nodes[i]: names[found.suggested[i]] for i in contradicted},
        "accuracy": float(found.tested_right.mean()) if len(found.tested_right) else None,
        "tested": len(found.tested_right),
    }


def _numbered_by_size(label: IntArray) -> IntArray:
    """Number the classes from 1, the largest first."""
    largest_first = np.argsort(-np.bincount(label), kind="stable")
    return np.argsort(largest_first)[label] + 1


def _without_labels(network: IndexedNetwork, count: int | None, seed: int) -> dict[str, Any]:
    """Return the fields of a result for which no cell was labelled."""
    # The cells of an exact fibre are wired just alike, so there is nothing to find beyond those.
    fibre = action.by_first_point(equitable_labels(network, None, inputs=False))
    fibre_count = int(fibre.max()) + 1
    count_scores = None
    if count is None:
        _check_size(network, network.colour.max() + 1)
        most = min(len(network) // 2, fibre_count, _most_types(network))
        scores = score_counts(network, most, seed)
        if scores.counts[-1] == fibre_count:
            count = fibre_count
        else:
            count = scores.chosen
            count_scores = scores
    _check_count(network, count)
    if count == fibre_count:
        label = fibre
        confidence: Array = np.ones(len(network))
    else:
        label, stability = types_and_stability(network, int(count), seed)
        confidence = confidence_of(stability).round(4)
    return {
        "type_of": _by_node(network, _numbered_by_size(label)),
        "confidence": _by_node(network, confidence),
        "exact": bool(count == fibre_count),
        "count_scores": count_scores,
    }


def cell_types(
    network: NetworkLike,
    count: int | None = None,
    known: str | Labels | None = None,
    *,
    rng: Seed = 0,
) -> CellTypes:
    """Sort the cells of a network into types, by their wiring alone.

    Cells are of one type if they send about the same share of their weight to each type, and
    receive about the same share from each. Such types are approximate :func:`fibres`. Direction,
    weights, signs and layers all count. Cells of different colours share a type only if your labels
    say so.

    With ``known``, the other cells are labelled. With ``count``, that many types are found. With
    neither, the number of types is chosen too.

    Parameters
    ----------
    network : NetworkLike
        The network, or anything that :func:`~groupnet.load` opens.
    count : int, optional
        The number of types to find. They are numbered from 1, the largest first.
    known : str or Labels, optional
        The types of some cells: a column of the node table, or a mapping from nodes to types. A
        blank, None, NaN or a word such as "NA" or "?" is no label.
    rng : Seed, default=0
        The seed of the random choices. The same seed gives the same result, and None draws a fresh
        one.

    Returns
    -------
    CellTypes
        Each cell's type, with the chance that it is right.

    Raises
    ------
    InputError
        If both ``count`` and ``known`` are given, a label is for an unknown node, only one type is
        labelled, or there are fewer cells than ``count``.
    TooLargeError
        If there are too many types for a network of this size to fit in memory.

    See Also
    --------
    groupnet.repair_fibres : Find the fewest edits after which the types are exact.
    groupnet.compare_partitions : Score the types against the nodes' categories.
    groupnet.plot.matrix : Draw the matrix, sorted by type.

    References
    ----------
    Schwartzman et al. (2026). NTAC: neuronal type assignment from connectivity.

    Examples
    --------
    Label two command neurons and two motor neurons of the forward circuit.

    >>> import groupnet as gn
    >>> known = {"AVBL": "command", "PVCL": "command", "VB3": "motor", "DB3": "motor"}
    >>> types = gn.cell_types("forward-chemical", known=known)

    The other cells get their types from their wiring.

    >>> types.type_of["PVCR"], types.type_of["VB4"]
    ('command', 'motor')
    """
    if count is not None and known is not None:
        raise InputError(f"give {option('count')} or {_known_option()}, not both")
    if isinstance(count, str) or hasattr(count, "items"):
        raise InputError("count is the number of types; give labels as known=")
    given = indexed(network)
    if not given.link_count:
        raise InputError("the network has no link by which to tell types apart")
    seed = seed_of(rng)
    view = tempered(given.in_order())
    if known is None:
        fields = _without_labels(view, count, seed)
    else:
        fields = _from_labels(view, _known_labels(view, known), seed)
    for name in ("type_of", "confidence"):
        fields[name] = {node: fields[name][node] for node in given.nodes}
    settings = {
        **software(),
        "seed": seed,
        "count": None if count is None else int(count),
        "known": known if isinstance(known, str) else None,
    }
    return CellTypes(as_network(given), **fields, settings=settings)
