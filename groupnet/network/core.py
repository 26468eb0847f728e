"""The Network type: named nodes, optional colours, and layers of weighted links."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from .._base.arrays import Array, Node
from .._base.errors import InputError, listing, notify, suggestion
from .._base.tables import Table, Tabular, plural
from . import convert
from .layer import DEFAULT_LAYER, Layer

if TYPE_CHECKING:
    import networkx as nx

NetworkLike: TypeAlias = "Network | nx.Graph"


class Network(Tabular):
    """An immutable, sparse network. A symmetry preserves every colour, layer and weight.

    Parameters
    ----------
    links
        Tuples of source, target, then optionally a weight, then optionally a layer's name.
        Repeated links add up. A weight of zero is no link.
    nodes
        Nodes to put first, in this order. Nodes without links are given here.
    directed
        One answer for all layers, or a mapping from each layer's name to its own.
    colours
        A colour for some or all nodes. A symmetry exchanges only nodes of one colour.
    categories
        A label for some or all nodes, to compare sectors with. It does not limit symmetries.

    Examples
    --------
    >>> import groupnet as gn
    >>> gn.Network([("a", "b", 2), ("b", "c")], nodes=["d"])
    <Network: 4 nodes, 2 links, undirected, weighted>
    """

    _nodes: tuple[Node, ...]
    _layers: tuple[Layer, ...]
    _colours: dict[Node, Hashable]
    _categories: dict[Node, Hashable]

    def __init__(
        self,
        links: Iterable[Sequence[Any]] = (),
        *,
        nodes: Iterable[Node] = (),
        directed: bool | Mapping[str, bool] = False,
        colours: Mapping[Any, Hashable] | None = None,
        categories: Mapping[Any, Hashable] | None = None,
    ) -> None:
        index = {node: i for i, node in enumerate(_distinct(nodes))}
        stated = directed if isinstance(directed, Mapping) else None
        rows: dict[str, list[tuple[int, int, float]]] = {str(name): [] for name in stated or ()}
        for link in links:
            source, target, weight, name = _checked(link)
            if stated is not None and name not in rows:
                raise InputError(f"'directed' does not say whether layer {name!r} is directed")
            ends = index.setdefault(source, len(index)), index.setdefault(target, len(index))
            rows.setdefault(name, []).append((*ends, weight))
        flags = {str(name): flag for name, flag in (stated or {}).items()}
        layers = [
            Layer.build(name, flags.get(name, bool(directed)), *np.reshape(row, (-1, 3)).T)
            for name, row in (rows or {DEFAULT_LAYER: []}).items()
        ]
        self._fill(index, layers, colours, categories)

    def _fill(
        self,
        nodes: Iterable[Node],
        layers: Iterable[Layer],
        colours: Mapping[Any, Hashable] | None,
        categories: Mapping[Any, Hashable] | None,
    ) -> None:
        self._nodes, self._layers = tuple(nodes), tuple(layers)
        self._colours = self._labels(colours, "the colours")
        self._categories = self._labels(categories, "the categories")

    def _labels(self, labels: Mapping[Any, Hashable] | None, place: str) -> dict[Node, Hashable]:
        kept = {}
        for node, label in ({} if labels is None else dict(labels)).items():
            if not isinstance(label, Hashable):
                raise InputError(f"node {node!r} in {place} has {label!r}; use text or a number")
            if label is not None and label == label:  # None and NaN both mean "no label"
                kept[self._nodes[self._position(node, place)]] = label
        return kept

    @classmethod
    def _of(
        cls,
        nodes: Iterable[Node],
        layers: Iterable[Layer],
        colours: Mapping[Any, Hashable] | None = None,
        categories: Mapping[Any, Hashable] | None = None,
    ) -> Network:
        """Assemble a network from distinct nodes and finished layers."""
        network = cls.__new__(cls)
        network._fill(nodes, layers, colours, categories)
        return network

    def _with(self, layers: Iterable[Layer]) -> Network:
        return Network._of(self._nodes, layers, self._colours, self._categories)

    @cached_property
    def _index(self) -> dict[Node, int]:
        return {node: i for i, node in enumerate(self._nodes)}

    @cached_property
    def _index_by_text(self) -> dict[str, int]:
        uses = Counter(map(str, self._nodes))
        return {str(node): i for i, node in enumerate(self._nodes) if uses[str(node)] == 1}

    def _position(self, node: Node, place: str) -> int:
        """Find a node by itself or by its text, so that "(0 1)" works on integer nodes."""
        found = self._index.get(node)
        if found is None and (found := self._index_by_text.get(str(node))) is None:
            raise InputError(f"unknown node {node!r} in {place}{suggestion(node, self._nodes)}")
        return found

    def _positions(self, nodes: Iterable[Node], place: str) -> Array:
        if isinstance(nodes, str):
            nodes = [nodes]
        found = [self._position(node, place) for node in nodes]
        _distinct((self._nodes[i] for i in found), place)
        return np.array(found, np.int64)

    def _named(self, positions: Iterable[int]) -> tuple[Node, ...]:
        return tuple(self._nodes[i] for i in positions)

    def _text_names(self) -> list[str]:
        """Return the names as files hold them, refusing two nodes that would become one."""
        names = list(map(str, self._nodes))
        _distinct(names, "the node names, once written as text")
        return names

    @cached_property
    def _colour_numbers(self) -> Array:
        if not self._colours:
            return np.zeros(len(self), np.int64)
        numbers: dict[Hashable, int] = {}
        return np.array([numbers.setdefault(self._colours.get(n), len(numbers)) for n in self])

    @cached_property
    def _total_weight(self) -> float:
        """The sum of absolute values over the adjacency matrices of all layers."""
        return float(sum((np.abs(x.weight) * x.entry_counts).sum() for x in self._layers))

    def _layer(self, name: str | None) -> Layer:
        if name is None and len(self._layers) == 1:
            return self._layers[0]
        if name not in self.layers:
            cause = "choose a layer" if name is None else f"unknown layer {name!r}"
            raise InputError(f"{cause}; the network has {listing(self.layers)}")
        return self._layers[self.layers.index(name)]

    @property
    def nodes(self) -> tuple[Node, ...]:
        """The node names, in order."""
        return self._nodes

    @property
    def layers(self) -> tuple[str, ...]:
        """The layers' names."""
        return tuple(layer.name for layer in self._layers)

    @property
    def links(self) -> list[tuple[Any, ...]]:
        """Source, target and weight of each link, then its layer where there are several."""
        return list(self._links())

    def _links(self) -> Iterator[tuple[Any, ...]]:
        for x in self._layers:
            tail = (x.name,) if len(self._layers) > 1 else ()
            for s, t, w in zip(
                x.source.tolist(), x.target.tolist(), x.weight.tolist(), strict=True
            ):
                yield (self._nodes[s], self._nodes[t], w, *tail)

    @property
    def link_count(self) -> int:
        """The number of links in all layers, an undirected one counting once."""
        return sum(map(len, self._layers))

    @property
    def directed(self) -> bool:
        """Whether any layer is directed."""
        return any(layer.directed for layer in self._layers)

    @property
    def colours(self) -> dict[Node, Hashable]:
        """The colour of each node that has one."""
        return dict(self._colours)

    @property
    def categories(self) -> dict[Node, Hashable]:
        """The category of each node that has one."""
        return dict(self._categories)

    def subnetwork(
        self, nodes: Iterable[Node] | None = None, *, layer: str | Iterable[str] | None = None
    ) -> Network:
        """Keep the given nodes, in the given order, and the given layer or layers.

        >>> import groupnet as gn
        >>> gn.load("varshney2011").subnetwork(["AVBL", "AVBR", "RIBL"], layer="gap")
        <Network: 3 nodes, 4 links, undirected, weighted>
        """
        wanted = self.layers if layer is None else [layer] if isinstance(layer, str) else layer
        layers = [self._layer(name) for name in dict.fromkeys(wanted)]
        if not layers:
            raise InputError(f"choose at least one layer of {listing(self.layers)}")
        if nodes is None:
            return self._with(layers)
        chosen = self._positions(nodes, "the chosen nodes")
        number = np.full(len(self), -1)
        number[chosen] = np.arange(len(chosen))
        kept = self._named(chosen)
        labels = [{n: d[n] for n in kept if n in d} for d in (self._colours, self._categories)]
        return Network._of(kept, [x.renumbered(number) for x in layers], *labels)

    def unweighted(self) -> Network:
        """Give every link the weight 1.

        >>> import groupnet as gn
        >>> gn.Network([("a", "b", -3)]).unweighted().links
        [('a', 'b', 1.0)]
        """
        return self._with(x.with_weights(np.ones(len(x))) for x in self._layers)

    def without_loops(self) -> Network:
        """Drop self-loops.

        >>> import groupnet as gn
        >>> gn.Network([("a", "a"), ("a", "b")]).without_loops().links
        [('a', 'b', 1.0)]
        """
        return self._with(x.where(x.source != x.target) for x in self._layers)

    def undirected(self) -> Network:
        """Ignore direction. Two opposite links become one, with the weight of larger size.

        >>> import groupnet as gn
        >>> gn.Network([("a", "b", 2), ("b", "a", 2)], directed=True).undirected().links
        [('a', 'b', 2.0)]
        """
        if unlike := sum(x.reciprocity()[2] for x in self._layers if x.directed):
            notify(f"the two directions differ in {plural(unlike, 'pair')}; kept the larger weight")
        return self._with(layer.as_undirected() for layer in self._layers)

    def annotated(
        self,
        *,
        colours: Mapping[Any, Hashable] | None = None,
        categories: Mapping[Any, Hashable] | None = None,
    ) -> Network:
        """Replace the colours, the categories or both. An empty mapping removes them.

        >>> import groupnet as gn
        >>> net = gn.load("forward-gap")
        >>> net.annotated(colours=net.categories).colours["AVBL"]
        'command'
        """
        return Network._of(
            self._nodes,
            self._layers,
            self._colours if colours is None else colours,
            self._categories if categories is None else categories,
        )

    @classmethod
    def from_networkx(
        cls,
        graph: nx.Graph,
        *,
        weight: str | None = "weight",
        layer: str | None = "layer",
        colour: str | None = "colour",
        category: str | None = "category",
    ) -> Network:
        """Convert any networkx graph. Each keyword names an attribute, or is None to ignore it.

        Parallel edges of one layer add up. The spelling ``color`` stands in for ``colour``.

        >>> import groupnet as gn, networkx as nx
        >>> gn.Network.from_networkx(nx.petersen_graph())
        <Network: 10 nodes, 15 links, undirected>
        """
        return cls(**convert.read_networkx(graph, weight, layer, colour, category))

    def to_networkx(self) -> nx.Graph:
        """Return a networkx graph that :meth:`from_networkx` turns back into this network.

        Several layers give a multigraph. Beside a directed layer, an undirected link is
        listed in both directions.

        >>> import groupnet as gn
        >>> gn.load("forward-gap").to_networkx()["AVBL"]["AVBR"]
        {'weight': 3.0, 'layer': 'gap'}
        """
        return convert.write_networkx(self._nodes, self._layers, self._colours, self._categories)

    @classmethod
    def from_numpy(
        cls, matrix: Any, *, nodes: Iterable[Node] | None = None, directed: bool | None = None
    ) -> Network:
        """Convert a square matrix whose rows are sources, or a mapping from layers to matrices.

        Nodes are 0, 1, ... unless named. A symmetric matrix is undirected unless ``directed``.

        >>> import groupnet as gn
        >>> gn.Network.from_numpy([[0, 2], [0, 0]], nodes=["a", "b"])
        <Network: 2 nodes, 1 link, directed, weighted>
        """
        size, layers = convert.read_matrices(matrix, directed)
        names = _distinct(range(size) if nodes is None else nodes)
        if len(names) != size:
            raise InputError(f"{plural(len(names), 'node name')} for {plural(size, 'matrix row')}")
        return cls._of(names, layers)

    @classmethod
    def from_scipy(
        cls, matrix: Any, *, nodes: Iterable[Node] | None = None, directed: bool | None = None
    ) -> Network:
        """Convert a sparse matrix, as :meth:`from_numpy` does a dense one.

        >>> import groupnet as gn, scipy.sparse
        >>> gn.Network.from_scipy(scipy.sparse.eye_array(3)).link_count
        3
        """
        return cls.from_numpy(matrix, nodes=nodes, directed=directed)

    def to_scipy(self, layer: str | None = None) -> Any:
        """Return one layer's adjacency matrix as a CSR array. Rows are sources.

        >>> import groupnet as gn
        >>> float(gn.load("varshney2011").to_scipy("chemical").sum())
        6394.0
        """
        from scipy.sparse import csr_array

        rows, columns, values = self._layer(layer).entries()
        return csr_array((values, (rows, columns)), shape=(len(self), len(self)))

    def to_numpy(self, layer: str | None = None) -> Array:
        """Return one layer's adjacency matrix as a dense array. Rows are sources.

        >>> import groupnet as gn
        >>> gn.Network([("a", "b", 2)]).to_numpy().tolist()
        [[0.0, 2.0], [2.0, 0.0]]
        """
        return self.to_scipy(layer).toarray()

    def __len__(self) -> int:
        return len(self._nodes)

    def __iter__(self) -> Iterator[Node]:
        return iter(self._nodes)

    def __contains__(self, node: object) -> bool:
        return isinstance(node, Hashable) and node in self._index

    def __eq__(self, other: object) -> bool:
        """Networks are equal whatever the order of their nodes and layers."""
        if not isinstance(other, Network):
            return NotImplemented
        if set(self) != set(other) or set(self.layers) != set(other.layers):
            return False
        aligned = other.subnetwork(self._nodes, layer=self.layers)
        labels = (self._colours, self._categories) == (other._colours, other._categories)
        return labels and self._layers == aligned._layers

    def __hash__(self) -> int:
        return hash((frozenset(self._nodes), self.link_count))

    def _summary(self) -> str:
        kinds = ["directed" if layer.directed else "undirected" for layer in self._layers]
        if len(kinds) > 1:
            kinds = [f"{name} ({kind})" for name, kind in zip(self.layers, kinds, strict=True)]
        words = [plural(len(self), "node"), plural(self.link_count, "link"), listing(kinds)]
        words += ["weighted"] * (not all(layer.unweighted for layer in self._layers))
        return ", ".join(words + ["coloured"] * bool(self._colours))

    def __repr__(self) -> str:
        return f"<Network: {self._summary()}>"

    __str__ = __repr__

    def _table(self) -> Table:
        columns = ["source", "target", "weight", "layer"][: 3 + (len(self._layers) > 1)]
        formats = {"source": str, "target": str}
        return Table(f"Network: {self._summary()}", columns, self._links(), formats)

    def _repr_html_(self) -> str:
        return self._table().html(most=8)


def as_network(network: NetworkLike) -> Network:
    """Accept a Network or a networkx graph."""
    return network if isinstance(network, Network) else Network.from_networkx(network)


def _distinct(nodes: Iterable[Node], place: str = "the nodes") -> tuple[Node, ...]:
    listed = tuple(nodes.tolist() if isinstance(nodes, np.ndarray) else nodes)
    if len(set(listed)) < len(listed):
        raise InputError(f"node {Counter(listed).most_common(1)[0][0]!r} appears twice in {place}")
    return listed


def _checked(link: Sequence[Any]) -> tuple[Node, Node, float, str]:
    if isinstance(link, str) or not hasattr(link, "__len__") or not 2 <= len(link) <= 4:
        raise InputError(f"a link is (source, target[, weight[, layer]]), not {link!r}")
    full: list[Any] = [*link, *[1, DEFAULT_LAYER][len(link) - 2 :]]
    source, target, weight, name = full
    try:
        value = math.nan if isinstance(weight, complex) else float(weight)
    except (TypeError, ValueError, OverflowError):
        value = math.nan
    if not math.isfinite(value):
        raise InputError(
            f"the link from {source!r} to {target!r} has weight {weight!r}, not a finite number"
        )
    return source, target, value, str(name)
