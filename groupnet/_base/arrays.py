"""Small operations on integer label arrays."""

import itertools
from collections.abc import Hashable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

IntArray: TypeAlias = NDArray[np.signedinteger[Any]]
FloatArray: TypeAlias = NDArray[np.floating[Any]]
BoolArray: TypeAlias = NDArray[np.bool_]
ComplexArray: TypeAlias = NDArray[np.inexact[Any]]  # real where it can be
Array: TypeAlias = NDArray[Any]  # of records or objects, or of a type that the caller chooses
Node: TypeAlias = Hashable


def relabel(*columns: IntArray) -> IntArray:
    """Number the distinct rows of non-negative integer columns 0, 1, ... in sorted order."""
    label = np.zeros(len(columns[0]), np.int64)
    span = 1
    for column in columns:
        width = int(column.max(initial=0)) + 1
        if span * width >= 2**62:
            label, span = _compact(label, span), len(label)
        label, span = label * width + column, span * width
    return _compact(label, span)


def _compact(label: IntArray, span: int) -> IntArray:
    if span > 4 * len(label):
        return np.unique(label, return_inverse=True)[1]
    used = np.zeros(span, bool)
    used[label] = True
    return (np.cumsum(used) - 1)[label]


def representatives(label: IntArray) -> IntArray:
    """Return the first position of each of the labels 0, 1, ..."""
    first = np.empty(int(label.max(initial=-1)) + 1, np.int64)
    first[label[::-1]] = np.arange(len(label) - 1, -1, -1)
    return first


def classes(label: IntArray) -> list[IntArray]:
    """Return the positions that hold each distinct label, in order of label."""
    order = np.argsort(label, kind="stable")
    ordered = label[order]
    cuts = [0, *((ordered[1:] != ordered[:-1]).nonzero()[0] + 1).tolist(), len(label)]
    return [order[a:b] for a, b in itertools.pairwise(cuts)] if len(label) else []


def rank_within(label: IntArray, *keys: IntArray) -> IntArray:
    """Rank each position among those with its label (0, 1, ...), ordered by the keys."""
    order = np.lexsort((*keys[::-1], label))
    counts = np.bincount(label)
    rank = np.empty(len(label), np.int64)
    rank[order] = np.arange(len(label)) - np.repeat(np.cumsum(counts) - counts, counts)
    return rank


def quantiles(values: FloatArray) -> FloatArray:
    """Return each value's rank as a share, above 0 and below 1. Ties get their mean rank."""
    _, place, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (counts.cumsum() - counts / 2)[place] / len(values)


def components(size: int, source: IntArray, target: IntArray) -> IntArray:
    """Label connected components 0, 1, ... in order of their first node."""
    if len(source) < 64 and size < 256:  # SciPy's set-up costs more than the work
        label = list(range(size))
        for a, b in zip(source.tolist(), target.tolist(), strict=True):
            low, high = sorted((label[a], label[b]))
            if low != high:
                label = [low if x == high else x for x in label]
        return relabel(np.array(label, np.int64))
    from scipy.sparse import csgraph, csr_array

    graph = csr_array((np.ones(len(source), bool), (source, target)), shape=(size, size))
    return csgraph.connected_components(graph, directed=False)[1].astype(np.int64)


def lookup(keys: IntArray, values: FloatArray, wanted: IntArray) -> FloatArray:
    """Return the value of each wanted key, or 0 where it is absent. ``keys`` is sorted."""
    if not len(keys):
        return np.zeros(wanted.shape, values.dtype)
    place = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[place] == wanted, values[place], 0)


def joined(parts: list[Array], dtype: type = np.int64) -> Array:
    """Concatenate arrays, of which there may be none."""
    return np.concatenate(parts) if parts else np.zeros(0, dtype)
