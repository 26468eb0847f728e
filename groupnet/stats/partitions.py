"""How well sectors, Louvain modules and classes of centrality match given categories.

Homogeneity is 1 - H(category | part) / H(category), with a permutation test. The adjusted Rand
index counts the pairs on which two partitions agree, corrected for chance.

References
----------
Rosenberg and Hirschberg (2007). V-measure: a conditional entropy-based external cluster evaluation
    measure.
Hubert and Arabie (1985). Comparing partitions.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, cast

import numpy as np

from .._base.arrays import Array, FloatArray, IntArray, Node, relabel
from .._base.errors import InputError, check_count
from .._base.tables import Table, Tabular
from .._base.tasks import Seed, seed_of
from .._base.text import plural
from ..groups import GroupLike, indexed_group
from ..groups.view import Partition
from ..network import IndexedNetwork, Labels, NetworkLike, indexed
from ..network.typed import Typed, members_of
from .notation import written_p

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Grouping: TypeAlias = GroupLike | Typed | Partition | Labels


@dataclass(frozen=True, repr=False)
class Agreement(Tabular):
    """How well several divisions of the nodes agree with the nodes' known categories.

    :func:`compare_partitions` returns this. It prints as a table with a row for each division, or
    *partition*.

    Every attribute but the first two is a dictionary with the keys ``"sectors"``, ``"orbits"``,
    ``"Louvain"`` and ``"centrality"``. For a :class:`FibreRepair`, the key ``"classes"`` takes the
    place of the first two keys. For :class:`CellTypes`, the key ``"types"`` does.

    Attributes
    ----------
    categories : dict
        The category of each node that was scored.
    centrality : dict
        Each node's eigenvector centrality, which is high if it is linked to other central nodes.
    labels : dict of dict
        For each partition, the number of the part that each node is in. A node that no symmetry
        moves is a sector and an orbit by itself.
    homogeneity : dict of float
        It is 1 if every part holds only one category, and 0 if the parts say nothing about the
        categories.
    chance : dict of float
        The mean homogeneity when the categories are shuffled. Compare with this, because small
        parts are often pure by chance.
    p_value : dict of float
        It is ``(k + 1) / (samples + 1)``, where ``k`` of the shuffles give a homogeneity at least
        as high as the real one.
    adjusted_rand : dict of float
        The adjusted Rand index. It is 1 if the parts are just the categories, and 0 on average by
        chance.

    See Also
    --------
    groupnet.compare_partitions : Compute the scores.
    groupnet.plot.partitions : Draw the partitions side by side.

    Examples
    --------
    The sector of this path is its two ends, and they are also a category.

    >>> import groupnet as gn
    >>> kinds = {"a": "end", "b": "middle", "c": "end"}
    >>> path = gn.Network([("a", "b"), ("b", "c")], categories=kinds)
    >>> scores = gn.compare_partitions(path, "(a c)")
    >>> scores.homogeneity["sectors"], scores.adjusted_rand["sectors"]
    (1.0, 1.0)
    """

    categories: dict[Node, Hashable]
    centrality: dict[Node, float]
    labels: dict[str, dict[Node, int]]
    homogeneity: dict[str, float]
    chance: dict[str, float]
    p_value: dict[str, float]
    adjusted_rand: dict[str, float]

    def _table(self) -> Table:
        rows = []
        for name, part_of in self.labels.items():
            parts = len(set(part_of.values()))
            scores = (self.homogeneity, self.chance, self.p_value, self.adjusted_rand)
            rows.append((name, parts, *(score[name] for score in scores)))
        kinds = len(set(self.categories.values()))
        two_decimals = "{:.2f}".format
        return Table(
            f"Agreement with {kinds:,} categories on {plural(len(self.categories), 'node')}",
            ["partition", "parts", "homogeneity", "by chance", "p", "adjusted Rand"],
            rows,
            {
                "homogeneity": two_decimals,
                "by chance": two_decimals,
                "p": written_p,
                "adjusted Rand": two_decimals,
            },
            ["Chance is the mean over shuffled categories; for the adjusted Rand index it is 0."],
        )

    __repr__ = Tabular.__str__


def _entropy(label: IntArray) -> float:
    share = np.bincount(label) / len(label)
    return float(-(share * np.log(share)).sum())


def homogeneity(truth: IntArray, found: IntArray) -> float:
    """Return the share of the entropy of the true labels that the found labels explain."""
    entropy = _entropy(truth)
    if not entropy:
        return 1.0
    conditional_entropy = _entropy(relabel(truth, found)) - _entropy(found)
    return 1 - conditional_entropy / entropy


def _pairs_together(label: IntArray) -> float:
    """Count the pairs of items that have the same label."""
    sizes = np.bincount(label).astype(float)
    return float((sizes * (sizes - 1) / 2).sum())


def adjusted_rand(first: IntArray, second: IntArray) -> float:
    """Return the adjusted Rand index of two partitions: 1 if they are equal, and 0 by chance."""
    in_first = _pairs_together(first)
    in_second = _pairs_together(second)
    in_both = _pairs_together(relabel(first, second))
    if in_first == in_second == in_both:
        return 1.0
    all_pairs = max(len(first) * (len(first) - 1) / 2, 1)
    expected = in_first * in_second / all_pairs
    return (in_both - expected) / ((in_first + in_second) / 2 - expected)


def _undirected_matrix(network: IndexedNetwork) -> csr_array:
    """Return the sizes of the weights, added over all layers and both directions.

    They are shares of the largest, so that their squares neither overflow nor vanish.
    """
    matrices = []
    for layer in network.layers:
        matrix = abs(layer.sparse(len(network)))
        matrices.append(matrix + matrix.T if layer.directed else matrix)
    total = sum(matrices[1:], matrices[0])
    total.data /= total.data.max(initial=0)
    return total


def _centrality(matrix: csr_array) -> FloatArray:
    """Return each node's eigenvector centrality.

    If components tie there are several leading eigenvectors, and an eigensolver would return any
    of them. So only the eigenvalue is taken from it. Inverse iteration from a constant vector then
    gives the leading eigenvector that is nearest to that constant one.
    """
    from scipy.sparse import eye_array
    from scipy.sparse.linalg import cg, eigsh

    size = matrix.shape[0]
    vector = np.full(size, size**-0.5)
    if size < 3 or not matrix.nnz:
        return vector
    eigenvalues, _ = eigsh(matrix, 1, which="LA", v0=vector)
    largest = float(f"{eigenvalues[0]:.9g}")  # without the digits that vary from run to run
    shifted = (1 + 1e-7) * eye_array(size) - matrix / largest
    for _ in range(4):
        vector, _ = cg(shifted, vector, rtol=1e-8)
        vector /= np.linalg.norm(vector)
    return np.abs(vector).round(10)


def _cut_at_gaps(values: FloatArray, count: int) -> IntArray:
    """Label values with up to so many classes, which are cut at the widest gaps."""
    distinct = np.unique(values)
    widest = np.argsort(-np.diff(distinct), kind="stable")[: count - 1]
    cuts = np.sort(distinct[widest + 1])
    return cuts.searchsorted(values, "right")


def _labelled(network: IndexedNetwork, parts: Iterable[Iterable[Node]]) -> IntArray:
    """Return the number of each node's part. A node that is in none is a part by itself."""
    label = np.arange(len(network)) + len(network)
    for k, part in enumerate(parts):
        label[network.positions(part, "the group")] = k
    return relabel(label)


class _Scores(NamedTuple):
    """The scores of one partition, as `Agreement` describes them."""

    homogeneity: float
    chance: float
    p_value: float
    adjusted_rand: float


def _scores(truth: IntArray, found: IntArray, samples: int, seed: int) -> _Scores:
    rng = np.random.default_rng(seed)
    shuffled = np.array([homogeneity(rng.permutation(truth), found) for _ in range(samples)])
    observed = round(homogeneity(truth, found), 12)
    as_high = (shuffled >= observed - 1e-9).sum()
    return _Scores(
        homogeneity=observed,
        chance=float(shuffled.mean()),
        p_value=float((as_high + 1) / (samples + 1)),
        adjusted_rand=adjusted_rand(truth, found),
    )


def _as_types(network: IndexedNetwork, given: Any) -> Partition | None:
    """Return the nodes of each type, or None if what was given can only be meant as a group."""
    if isinstance(given, Typed):
        return given.classes
    if isinstance(given, Mapping):  # a permutation gives no two nodes one image
        is_types = len(set(given.values())) < len(given) == len(network)
        return list(members_of(given).values()) if is_types else None
    if not isinstance(given, list) or not all(isinstance(part, tuple) for part in given):
        return None
    nodes = [node for part in given for node in part]
    is_types = bool(nodes) and all(isinstance(x, Hashable) and x in network.index for x in nodes)
    return given if is_types else None


def compare_partitions(
    network: NetworkLike,
    group: Grouping,
    *,
    categories: Labels | None = None,
    samples: int = 999,
    rng: Seed = 0,
) -> Agreement:
    """Score how well a group's sectors agree with the known categories of the nodes.

    The paper finds that sectors follow what neurons do, such as command or motor. This function
    measures that agreement, for the sectors and for the orbits. For comparison, it also scores two
    common ways to divide a network: Louvain modules, and classes of eigenvector centrality.

    Parameters
    ----------
    network : NetworkLike
        The network, or anything that :func:`~groupnet.load` opens.
    group : Grouping
        The group whose sectors and orbits are scored. To score cell types instead, give the result
        of :func:`cell_types`, its ``classes`` or its ``type_of``.
    categories : Labels, optional
        The category of each node. By default they are the network's own. A node without a category
        is not scored.
    samples : int, default=999
        How many times the categories are shuffled, to find what chance would score.
    rng : Seed, default=0
        The seed of the random choices. The same seed gives the same result, and None draws a fresh
        one.

    Returns
    -------
    Agreement
        The scores of each partition. Print it for a table.

    Raises
    ------
    InputError
        If the nodes have no categories.

    See Also
    --------
    groupnet.plot.partitions : Draw the partitions side by side.
    groupnet.cell_types : Find types of cells from their wiring.

    Notes
    -----
    Louvain modules and centrality use the sizes of the weights, over all layers and without
    direction. Centrality is cut at its widest gaps into as many classes as there are categories.

    Examples
    --------
    No sector of the forward circuit mixes command neurons with motor neurons, so their homogeneity
    is 1.

    >>> import groupnet as gn
    >>> result = gn.analyze("forward-gap", generators="paper", samples=0)
    >>> scores = gn.compare_partitions(result.network, result.group)
    >>> scores.homogeneity["sectors"]
    1.0

    Louvain modules do mix them.

    >>> scores.homogeneity["Louvain"] < 1
    True
    """
    check_count("samples", samples, 1)
    view = indexed(network).labelled(categories=categories)
    types = _as_types(view, group)
    if types is not None:
        return agreement_of(view, {"types": types}, samples, seed_of(rng))
    symmetries = indexed_group(cast(GroupLike, group))
    partitions = {
        "sectors": [sector.nodes for sector in symmetries.sectors],
        "orbits": symmetries.orbits,
    }
    return agreement_of(view, partitions, samples, seed_of(rng))


def agreement_of(
    network: IndexedNetwork, partitions: Mapping[str, Partition], samples: int = 999, seed: int = 0
) -> Agreement:
    """Score some partitions, Louvain's and that by centrality against a network's categories."""
    import networkx as nx

    categories = dict(network.categories)
    if not categories:
        raise InputError("the network has no categories; give them, or load a node table")
    scored = network.positions(categories, "the categories")
    distinct = dict.fromkeys(categories.values())
    number_of = {category: k for k, category in enumerate(distinct)}
    truth = np.array([number_of[category] for category in categories.values()])

    matrix = _undirected_matrix(network)
    modules = nx.community.louvain_communities(nx.from_scipy_sparse_array(matrix), seed=seed)
    centrality = _centrality(matrix)
    labels = {name: _labelled(network, parts) for name, parts in partitions.items()}
    labels["Louvain"] = _labelled(network, map(network.named, modules))
    labels["centrality"] = _cut_at_gaps(centrality, len(distinct))

    scores = {
        name: _scores(truth, relabel(label[scored]), samples, seed)
        for name, label in labels.items()
    }

    def by_node(values: Array) -> dict[Node, Any]:
        return dict(zip(network.nodes, values.tolist(), strict=True))

    return Agreement(
        categories=categories,
        centrality=by_node(centrality),
        labels={name: by_node(label) for name, label in labels.items()},
        homogeneity={name: score.homogeneity for name, score in scores.items()},
        chance={name: score.chance for name, score in scores.items()},
        p_value={name: score.p_value for name, score in scores.items()},
        adjusted_rand={name: score.adjusted_rand for name, score in scores.items()},
    )
