"""The integer view of a network, which the packages share.

A public function calls `indexed` once on what the user gave, and passes the view inwards. Node
``i`` is ``nodes[i]``, and every array of nodes holds such positions.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from .._base.arrays import IntArray, Node
from .._base.errors import InputError, listing, suggestion
from .._base.tables import plural
from .layer import DEFAULT_LAYER, Layer

Labels: TypeAlias = Mapping[Any, Hashable]  # of some nodes, whose names may have any type
Link: TypeAlias = tuple[Any, ...]  # source, target and weight, then the layer among several


@dataclass(frozen=True, eq=False)
class IndexedNetwork:
    """Distinct node names, finished layers, and the labels of the nodes that have one."""

    nodes: tuple[Node, ...]
    layers: tuple[Layer, ...]
    colours: Mapping[Node, Hashable] = field(default_factory=dict)
    categories: Mapping[Node, Hashable] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.nodes)

    @cached_property
    def colour(self) -> IntArray:
        """The number of each node's colour. Having none is a colour too."""
        if not self.colours:
            return np.zeros(len(self), np.int64)
        numbers: dict[Hashable, int] = {}
        return np.array([numbers.setdefault(self.colours.get(n), len(numbers)) for n in self.nodes])

    @cached_property
    def total_weight(self) -> float:
        """The sum of absolute values over the adjacency matrices of all layers."""
        return float(sum((np.abs(x.weight) * x.entry_counts).sum() for x in self.layers))

    @property
    def link_count(self) -> int:
        return sum(map(len, self.layers))

    @property
    def directed(self) -> bool:
        return any(layer.directed for layer in self.layers)

    @property
    def layer_names(self) -> tuple[str, ...]:
        return tuple(layer.name for layer in self.layers)

    @property
    def has_named_layers(self) -> bool:
        return self.layer_names != (DEFAULT_LAYER,)

    def layer(self, name: str | None) -> Layer:
        """Find a layer by name. None stands for the only one."""
        if name is None and len(self.layers) == 1:
            return self.layers[0]
        if name not in self.layer_names:
            cause = "choose a layer" if name is None else f"unknown layer {name!r}"
            raise InputError(f"{cause}; the network has {listing(self.layer_names)}")
        return self.layers[self.layer_names.index(name)]

    # From names to positions, and back

    @cached_property
    def index(self) -> dict[Node, int]:
        return {node: i for i, node in enumerate(self.nodes)}

    @cached_property
    def _index_by_text(self) -> dict[str, int]:
        uses = Counter(map(str, self.nodes))
        return {str(node): i for i, node in enumerate(self.nodes) if uses[str(node)] == 1}

    def position(self, node: Node, place: str) -> int:
        """Find a node by itself or by its text, so that "(0 1)" works on integer nodes.

        ``place`` says where the user named the node, for the message if it is unknown.
        """
        found = self.index.get(node)
        if found is None and (found := self._index_by_text.get(str(node))) is None:
            raise InputError(f"unknown node {node!r} in {place}{suggestion(node, self.nodes)}")
        return found

    def positions(self, nodes: Iterable[Node], place: str) -> IntArray:
        """Find distinct nodes."""
        if isinstance(nodes, str):
            nodes = [nodes]
        found = [self.position(node, place) for node in nodes]
        distinct((self.nodes[i] for i in found), place)
        return np.array(found, np.int64)

    def named(self, positions: Iterable[int] | IntArray) -> tuple[Node, ...]:
        return tuple(self.nodes[i] for i in positions)

    def text_names(self) -> list[str]:
        """Return the names as files hold them, refusing two nodes that would become one."""
        names = list(map(str, self.nodes))
        distinct(names, "the node names, once written as text")
        return names

    def links(self) -> Iterator[Link]:
        for x in self.layers:
            tail = (x.name,) if len(self.layers) > 1 else ()
            columns = x.source.tolist(), x.target.tolist(), x.weight.tolist()
            for source, target, weight in zip(*columns, strict=True):
                yield (self.nodes[source], self.nodes[target], weight, *tail)

    def summary(self) -> str:
        kinds = ["directed" if layer.directed else "undirected" for layer in self.layers]
        if len(kinds) > 1:
            kinds = [f"{name} ({kind})" for name, kind in zip(self.layer_names, kinds, strict=True)]
        words = [plural(len(self), "node"), plural(self.link_count, "link"), listing(kinds)]
        if not all(layer.unweighted for layer in self.layers):
            words.append("weighted")
        if self.colours:
            words.append("coloured")
        return ", ".join(words)

    # Other networks made from this one

    def with_layers(self, layers: Iterable[Layer]) -> IndexedNetwork:
        return replace(self, layers=tuple(layers))

    def labelled(
        self, colours: Labels | None = None, categories: Labels | None = None
    ) -> IndexedNetwork:
        """Check a user's colours, categories or both, and put them in place of the present ones."""
        return replace(
            self,
            colours=self.colours if colours is None else self._checked(colours, "the colours"),
            categories=(
                self.categories
                if categories is None
                else self._checked(categories, "the categories")
            ),
        )

    def _checked(self, labels: Labels, place: str) -> dict[Node, Hashable]:
        kept = {}
        for node, label in dict(labels).items():
            if not isinstance(label, Hashable):
                raise InputError(f"node {node!r} in {place} has {label!r}; use text or a number")
            if label is not None and label == label:  # None and NaN both mean "no label"
                kept[self.nodes[self.position(node, place)]] = label
        return kept

    def induced(self, positions: IntArray) -> IndexedNetwork:
        """Keep some nodes, in the order given."""
        number = np.full(len(self), -1)
        number[positions] = np.arange(len(positions))
        kept = self.named(positions)
        colours, categories = (
            {n: labels[n] for n in kept if n in labels}
            for labels in (self.colours, self.categories)
        )
        layers = tuple(layer.renumbered(number) for layer in self.layers)
        return IndexedNetwork(kept, layers, colours, categories)

    def aligned_with(self, other: IndexedNetwork) -> IndexedNetwork:
        """Put nodes and layers in the order of a network that has the same ones."""
        ordered = self.with_layers(map(self.layer, other.layer_names))
        if self.nodes is other.nodes:
            return ordered
        return ordered.induced(self.positions(other.nodes, "the other network"))


def distinct(nodes: Iterable[Node], place: str = "the nodes") -> tuple[Node, ...]:
    listed = tuple(nodes.tolist() if isinstance(nodes, np.ndarray) else nodes)
    if len(set(listed)) < len(listed):
        raise InputError(f"node {Counter(listed).most_common(1)[0][0]!r} appears twice in {place}")
    return listed
