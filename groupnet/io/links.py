"""Nodes and links as a file lists them. Readers only collect these; `direction` judges them."""

import re
import unicodedata
from array import array
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from .._base.arrays import joined
from .._base.errors import TooLargeError, notify
from ..network import DEFAULT_LAYER, IndexedNetwork, Layer, Network, as_network
from .direction import UNSTATED, Hints, Listed, decided

MAX_NODES = 10_000_000
MAX_LAYERS = 1000


@dataclass(frozen=True)
class Reading:
    """What the user says about a file."""

    directed: bool | None = None
    sheet: str | None = None
    columns: Sequence[str] | None = None
    encoding: str | None = None


def check_nodes(count: int, place: str) -> None:
    if count > MAX_NODES:
        raise TooLargeError(f"{place} claims {count:,} nodes; the limit is {MAX_NODES:,}")


def _look_alikes(names: Collection[str]) -> tuple[str, str] | None:
    """Find two names that differ only in case, Unicode form, a final "." or ".0", or a remark."""
    seen: dict[str, str] = {}
    for name in (name for name in names if len(name) > 1 and not name.isdecimal()):
        key = re.sub(r"\.0*$| [#%] .*", "", unicodedata.normalize("NFKC", name).casefold())
        if seen.setdefault(key, name) != name:
            return seen[key], name
    return next(((name, seen[name]) for name in names if seen.get(name, name) != name), None)


class Links:
    """Collects nodes and links. Each link is stated to be directed, undirected, or neither."""

    def __init__(self, place: str) -> None:
        self.place = place
        self.index: dict[str, int] = {}
        self.names: Sequence[str] | None = None  # replace the keys of ``index``
        self.colours: dict[str, str] = {}
        self.categories: dict[str, str] = {}
        self.one_way = self.senders = self.mirrored = False  # see `Hints`
        self._layers: dict[str, tuple[array[int], array[float]]] = {}
        self._declared: dict[str, int] = {}

    def node(self, name: str) -> int:
        return self.index.setdefault(name, len(self.index))

    def number_nodes(self, count: int, first: int) -> None:
        """Declare the nodes ``first``, ``first + 1``, ..."""
        check_nodes(count, self.place)
        for number in range(first, first + count):
            self.node(str(number))

    def layer(self, name: str, stated: int = UNSTATED) -> "tuple[array[int], array[float]]":
        """Declare a layer. A stated direction overrides that of its links."""
        if stated:
            self._declared[name] = stated
        if len(self._layers) >= MAX_LAYERS and name not in self._layers:
            raise TooLargeError(
                f"{self.place} has more than {MAX_LAYERS:,} types of link, such as {name!r}; "
                "in a table, leave that column out with --columns"
            )
        return self._layers.setdefault(name, (array("i"), array("d")))

    def add(
        self,
        source: str,
        target: str,
        weight: float = 1.0,
        layer: str = DEFAULT_LAYER,
        stated: int = UNSTATED,
    ) -> None:
        index = self.index
        ends, weights = self._layers.get(layer) or self.layer(layer)
        ends.extend(
            (index.setdefault(source, len(index)), index.setdefault(target, len(index)), stated)
        )
        weights.append(weight)

    def add_layer(self, layer: Layer, stated: int = UNSTATED) -> None:
        """Add a layer's matrix entries, on nodes that are already declared."""
        source, target, weight = layer.entries()
        ends, weights = self.layer(layer.name, stated)
        ends.frombytes(np.c_[source, target, np.full(len(source), stated)].astype("i").tobytes())
        weights.frombytes(weight.tobytes())
        self.one_way = self.mirrored = True

    def linked_names(self) -> list[str]:
        """List the nodes that links mention, in order of their first mention."""
        ends = joined([np.reshape(e, (-1, 3))[:, :2].ravel() for e, _ in self._layers.values()])
        names = list(self.index)
        return [names[i] for i in ends[np.sort(np.unique(ends, return_index=True)[1])].tolist()]

    def drop_unlinked(self) -> None:
        index = {name: i for i, name in enumerate(self.linked_names())}
        number = np.array([index.get(name, -1) for name in self.index])
        for ends, _ in self._layers.values():
            pairs = np.frombuffer(ends, "i").reshape(-1, 3)[:, :2]
            pairs[:] = number[pairs]
        self.index = index

    def __len__(self) -> int:
        return sum(len(weights) for _, weights in self._layers.values())

    def network(self, directed: bool | None) -> Network:
        """Build the network, and say in one line what was assumed."""
        check_nodes(len(self.index), self.place)
        if not self._layers:
            self.layer(DEFAULT_LAYER)
        listed = [self._listed(name) for name in self._layers]
        layers, said = decided(listed, Hints(self.one_way, self.senders, self.mirrored), directed)
        if len(said) > 4:
            said[4:] = [f"and {len(said) - 4} more layers"]
        if said:
            notify(f"{self.place}: {'; '.join(said)}")
        if alike := _look_alikes(self.names or self.index):
            notify(f"{self.place}: {alike[0]!a} and {alike[1]!a} look alike, but are two nodes")
        if not self.index:
            notify(f"{self.place} holds no nodes")
        return as_network(
            IndexedNetwork(tuple(self.names or self.index), tuple(layers)).labelled(
                self.colours, self.categories
            )
        )

    def _listed(self, name: str) -> Listed:
        ends, weights = self._layers[name]
        source, target, stated = np.array(ends, np.int64).reshape(-1, 3).T
        return Listed(name, source, target, np.array(weights), stated, self._declared.get(name, 0))


def numbered_links(network: IndexedNetwork, place: str, stated: int = UNSTATED) -> Links:
    """Take the links of a network whose nodes are to be called 0, 1, ..."""
    links = Links(place)
    links.number_nodes(len(network), 0)
    for layer in network.layers:
        links.add_layer(layer, stated)
    return links
