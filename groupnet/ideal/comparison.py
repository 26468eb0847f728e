"""The edits from a real network to its ideal."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arrays import lookup
from .._base.errors import InputError, listing
from .._base.tables import Table, Tabular
from .._base.text import plural
from ..network import IndexedNetwork, Layer, Link, NetworkLike, indexed
from ..network.layer import pair_ends


@dataclass(frozen=True, repr=False)
class Comparison(Tabular):
    """The changes that turn a real network into its ideal.

    :func:`compare` returns this, and an :class:`Analysis` has one as its ``comparison``. It prints
    as a table with a row for each changed link.

    Each change is a tuple ``(source, target, real weight, ideal weight)``. If the networks have
    several layers, the layer's name follows as a fifth item.

    Attributes
    ----------
    edits : float
        The total change of weight, or L1 distance, with an undirected link counted once. Adding a
        link of weight 3 is three edits, so there can be more edits than links.
    added : tuple of tuple
        The changes for links that only the ideal network has.
    removed : tuple of tuple
        The changes for links that only the real network has.
    reweighted : tuple of tuple
        The changes for links that both networks have, with different weights.

    See Also
    --------
    groupnet.compare : Compare two networks.
    groupnet.symmetrize : Build the ideal network of a group.

    Examples
    --------
    The nodes a and c can only be exchanged if c gets a link to b too.

    >>> import groupnet as gn
    >>> real = gn.Network([("a", "b")], nodes=["a", "b", "c"])
    >>> comparison = gn.compare(real, gn.symmetrize(real, "(a c)"))
    >>> comparison.added
    (('b', 'c', 0.0, 1.0),)
    >>> comparison.edits
    1.0
    """

    edits: float
    added: tuple[Link, ...]
    removed: tuple[Link, ...]
    reweighted: tuple[Link, ...]

    def __repr__(self) -> str:
        return f"<Comparison: {summary(self)}>"

    def _table(self) -> Table:
        rows = [("added", *change) for change in self.added]
        rows += [("removed", *change) for change in self.removed]
        rows += [("reweighted", *change) for change in self.reweighted]
        columns = ["change", "source", "target", "real", "ideal"]
        if rows and len(rows[0]) > len(columns):
            columns.append("layer")
        formats = {"source": str, "target": str}
        return Table(f"Ideal network, {summary(self)}", columns, rows, formats)


def summary(comparison: Comparison) -> str:
    """Write the number of edits, and of the changes of each kind."""
    edits = float(f"{comparison.edits:.6g}")
    return (
        f"{plural(edits, 'edit')}: {plural(len(comparison.added), 'link')} added, "
        f"{len(comparison.removed):,} removed, {len(comparison.reweighted):,} reweighted"
    )


def compare(real: NetworkLike, ideal: NetworkLike) -> Comparison:
    r"""List the links in which two networks on the same nodes differ.

    The usual pair is a real network and its ideal. The number of *edits* between their weights
    :math:`A` and :math:`B` is

    .. math:: \sum_{i,j} |A_{ij} - B_{ij}| ,

    summed over all layers, with an undirected link counted once. Without weights, it is the number
    of links that are added or removed.

    Parameters
    ----------
    real : NetworkLike
        The network before the changes.
    ideal : NetworkLike
        The network after the changes. It must have the same nodes and layers, in any order.

    Returns
    -------
    Comparison
        The links that were added, removed and reweighted, and the number of edits.

    Raises
    ------
    InputError
        If the networks differ in their nodes or layers, or a layer is directed in only one of them.

    See Also
    --------
    groupnet.symmetrize : Build the ideal network of a group.
    groupnet.plot.real_and_ideal : Draw the two networks side by side.
    groupnet.match : Pair the nodes of networks whose names differ.

    Examples
    --------
    One link loses two units of weight, and one link of weight 1 is new. That makes three edits.

    >>> import groupnet as gn
    >>> before = gn.Network([("a", "b", 3), ("b", "c", 1)])
    >>> after = gn.Network([("a", "b", 1), ("b", "c", 1), ("a", "c", 1)])
    >>> comparison = gn.compare(before, after)
    >>> comparison.reweighted
    (('a', 'b', 3.0, 1.0),)
    >>> comparison.added
    (('a', 'c', 0.0, 1.0),)
    >>> comparison.edits
    3.0
    """
    return differences(indexed(real), indexed(ideal))


def _changes_of_layer(network: IndexedNetwork, old: Layer, new: Layer) -> list[Link]:
    """List the pairs whose weight differs, each as a change of a `Comparison`."""
    if old.directed != new.directed:
        raise InputError(f"layer {old.name!r} is directed in only one of the two networks")
    keys = np.union1d(old.keys, new.keys)
    before = lookup(old.keys, old.weight, keys)
    after = lookup(new.keys, new.weight, keys)
    changed = before != after
    source, target = pair_ends(keys[changed])
    columns: list[Sequence[Any]] = [
        network.named(source),
        network.named(target),
        before[changed].tolist(),
        after[changed].tolist(),
    ]
    if len(network.layers) > 1:
        columns.append([old.name] * len(source))
    return list(zip(*columns, strict=True))


def differences(real: IndexedNetwork, ideal: IndexedNetwork) -> Comparison:
    """Return the edits that turn one network into another with the same nodes and layers."""
    unshared_nodes = set(real.nodes) ^ set(ideal.nodes)
    unshared_layers = set(real.layer_names) ^ set(ideal.layer_names)
    if unshared_nodes or unshared_layers:
        unshared = sorted(map(repr, unshared_nodes or unshared_layers))
        raise InputError(f"only one of the two networks has {listing(unshared)}")
    aligned = ideal.aligned_with(real)
    changes = []
    for old, new in zip(real.layers, aligned.layers, strict=True):
        changes += _changes_of_layer(real, old, new)

    distances = []
    added = []
    removed = []
    reweighted = []
    for change in changes:
        before, after = change[2:4]
        distances.append(abs(before - after))
        if before == 0:
            added.append(change)
        elif after == 0:
            removed.append(change)
        else:
            reweighted.append(change)
    return Comparison(float(sum(distances)), tuple(added), tuple(removed), tuple(reweighted))
