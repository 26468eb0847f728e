"""Summing cells into one node for each combination of some columns' values."""

from collections.abc import Hashable, Sequence

import numpy as np

from .._base.arrays import IntArray, Node
from .._base.errors import InputError, listing, notify
from .._base.tables import plural
from .columns import Labels, names_nodes
from .view import IndexedNetwork


def pooled(network: IndexedNetwork, headings: Sequence[str]) -> IndexedNetwork:
    """A node with none of the columns stays by itself. Links inside a pool become a self-loop."""
    if not headings:
        raise InputError("name at least one column to pool by")
    columns = list(map(network.headed, headings))
    keys = [tuple(str(x.get(node, "")) for x in columns) for node in network.nodes]
    if alone := [node for node, key in zip(network.nodes, keys, strict=True) if not any(key)]:
        notify(
            f"not pooled, for lack of {listing(headings)}: {plural(len(alone), 'node')} "
            f"({listing(alone, 3)})"
        )
    keys = [key if any(key) else (str(v), *key) for v, key in zip(network.nodes, keys, strict=True)]
    index = {key: i for i, key in enumerate(dict.fromkeys(keys))}
    names: tuple[Node, ...] = tuple("_".join(filter(None, key)) for key in index)
    if len(set(names)) < len(names):
        names = tuple(map(str, index))
    number = np.array([index[key] for key in keys], np.int64)
    table = {h: _constant(network, h, number, names) for h in network.node_data}
    if varied := [heading for heading, column in table.items() if column is None]:
        notify(f"pooling left out the columns that vary within a node: {listing(varied)}")
    layers = tuple(x.renumbered(number) for x in network.layers)
    return IndexedNetwork(names, layers, {h: column for h, column in table.items() if column})


def _constant(
    network: IndexedNetwork, heading: str, number: IntArray, names: tuple[Node, ...]
) -> Labels | None:
    """Return a column of the pools, unless it varies in one. A cell's partner becomes its pool."""
    column, found = network.node_data[heading], dict[Node, Hashable]()
    images = names_nodes(heading) and any(network.find(x) is not None for x in column.values())
    for node, pool in zip(network.nodes, number.tolist(), strict=True):
        value = column.get(node)
        if images:
            if value is None or (at := network.find(value)) is None:
                continue  # the pool's other cells say where it goes
            value = names[number[at]]
        if found.setdefault(names[pool], value) != value:
            return None
    return {name: value for name, value in found.items() if value is not None}
