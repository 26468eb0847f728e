"""The edits from a real network to its ideal."""

from dataclasses import dataclass

import numpy as np

from .._base.arrays import lookup
from .._base.errors import InputError, listing
from .._base.tables import Table, Tabular, plural
from ..network import IndexedNetwork, Link, NetworkLike, indexed


@dataclass(frozen=True, repr=False)
class Comparison(Tabular):
    """How an ideal network differs from the real one.

    Each change is a tuple of source, target, real weight and ideal weight, then the layer where
    there are several.

    Attributes
    ----------
    edits
        The L1 distance between the networks, counting an undirected link once.
    added, removed, reweighted
        The changes of each kind.

    Examples
    --------
    >>> import groupnet as gn
    >>> real = gn.Network([("a", "b")], nodes=["c"])
    >>> gn.compare(real, gn.symmetrize(real, "(a c)")).added
    (('c', 'b', 0.0, 1.0),)
    """

    edits: float
    added: tuple[Link, ...]
    removed: tuple[Link, ...]
    reweighted: tuple[Link, ...]

    def __repr__(self) -> str:
        return f"<Comparison: {summary(self)}>"

    def _table(self) -> Table:
        kinds = ("added", "removed", "reweighted")
        rows = [(kind, *change) for kind in kinds for change in getattr(self, kind)]
        columns = ["change", "source", "target", "real", "ideal", "layer"]
        formats = {"source": str, "target": str}
        title = f"Ideal network, {summary(self)}"
        return Table(title, columns[: len(rows[0]) if rows else 5], rows, formats)


def summary(comparison: Comparison) -> str:
    return (
        f"{plural(float(f'{comparison.edits:.6g}'), 'edit')}: "
        f"{plural(len(comparison.added), 'link')} added, "
        f"{len(comparison.removed):,} removed, {len(comparison.reweighted):,} reweighted"
    )


def compare(real: NetworkLike, ideal: NetworkLike) -> Comparison:
    """List the links that the second network adds, removes and reweights.

    >>> import groupnet as gn
    >>> real = gn.load("forward-gap")
    >>> gn.compare(real, gn.symmetrize(real, "(VB3 VB7)"))
    <Comparison: 5 edits: 2 links added, 0 removed, 6 reweighted>
    """
    return differences(indexed(real), indexed(ideal))


def differences(real: IndexedNetwork, ideal: IndexedNetwork) -> Comparison:
    if odd := set(real.nodes) ^ set(ideal.nodes) or set(real.layer_names) ^ set(ideal.layer_names):
        raise InputError(f"only one of the two networks has {listing(sorted(map(repr, odd)))}")
    aligned = ideal.aligned_with(real)
    changes: list[Link] = []
    for old, new in zip(real.layers, aligned.layers, strict=True):
        if old.directed != new.directed:
            raise InputError(f"layer {old.name!r} is directed in only one of the two networks")
        keys = np.union1d(old.keys, new.keys)
        before, after = (lookup(x.keys, x.weight, keys) for x in (old, new))
        tail = (old.name,) if len(real.layers) > 1 else ()
        changes += [
            (*real.named(divmod(int(keys[i]), 2**32)), float(before[i]), float(after[i]), *tail)
            for i in np.flatnonzero(before != after)
        ]
    return Comparison(
        float(sum(abs(change[2] - change[3]) for change in changes)),
        tuple(change for change in changes if not change[2]),
        tuple(change for change in changes if not change[3]),
        tuple(change for change in changes if change[2] and change[3]),
    )
