"""Links as a file lists them, and the one place that decides their direction and repeats."""

import re
import unicodedata
from array import array
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from .._base.arrays import Array, joined
from .._base.errors import TooLargeError, notify
from .._base.tables import plural
from ..network import DEFAULT_LAYER, IndexedNetwork, Layer, Network, as_network
from ..network.layer import pair_keys

MAX_NODES = 10_000_000
MAX_LAYERS = 1000
UNSTATED, DIRECTED, UNDIRECTED = range(3)
_KINDS = {
    "gap": r"ej|gj|gap|gap ?(junctions?|jn)|electric(al)?( synapses?)?",
    "chemical": r"chem|chemical( synapses?)?",
}


@dataclass(frozen=True)
class Reading:
    """What the user says about a file."""

    directed: bool | None = None
    sheet: str | None = None
    columns: Sequence[str] | None = None
    encoding: str | None = None


def layer_kind(name: str) -> str | None:
    """Return "gap" or "chemical" for the names that connectomes give those layers."""
    words = re.sub(r"[\s_-]+", " ", name.lower())
    return next((kind for kind, form in _KINDS.items() if re.fullmatch(form, words)), None)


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
        self.one_way = False  # links that all go one way are arcs, not an undirected list
        self.senders = False  # the columns name a sender and a receiver
        self.mirrored = False  # the format lists an undirected link both ways by nature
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
        arrays = {name: self._arrays(name) for name in self._layers}
        if len(arrays) > 1:  # where one layer is plainly directed, a one-way layer is too
            plain = (
                Layer.build("", True, *x[:3]) for k, x in arrays.items() if layer_kind(k) != "gap"
            )
            counts = map(Layer.reciprocity, plain)
            self.one_way |= any(unlike or (single and alike) for single, alike, unlike in counts)
        layers, said = [], []
        for name, columns in arrays.items():
            layer, notes = self._built(name, *columns, directed)
            layers.append(layer)
            prefix = f"layer {name!r}: " * (len(self._layers) > 1)
            said += [prefix + "; ".join(notes)] * bool(notes)
        if said:
            more = f"; and {len(said) - 4} more layers" * (len(said) > 4)
            notify(f"{self.place}: {'; '.join(said[:4])}{more}")
        if alike := _look_alikes(self.names or self.index):
            notify(f"{self.place}: {alike[0]!a} and {alike[1]!a} look alike, but are two nodes")
        if not self.index:
            notify(f"{self.place} holds no nodes")
        return as_network(
            IndexedNetwork(tuple(self.names or self.index), tuple(layers)).labelled(
                self.colours, self.categories
            )
        )

    def _arrays(self, name: str) -> tuple[Array, Array, Array, Array]:
        """Return a layer's sources, targets, weights and stated directions."""
        ends, weights = self._layers[name]
        source, target, stated = np.array(ends, np.int64).reshape(-1, 3).T
        if name in self._declared:
            stated = np.full(len(stated), self._declared[name])
        return source, target, np.array(weights), stated

    def _built(
        self,
        name: str,
        source: Array,
        target: Array,
        weight: Array,
        stated: Array,
        asked: bool | None,
    ) -> tuple[Layer, list[str]]:
        notes = []
        arcs = Layer.build(name, True, source, target, weight)
        if len(arcs) < len(weight):
            keys = np.sort(pair_keys(source, target)[weight != 0])
            if repeats := int((keys[1:] == keys[:-1]).sum()):
                notes.append(f"{plural(repeats, 'repeated link')} added up (--binary counts once)")
            if cancelled := len(keys) - repeats - len(arcs):
                notes.append(f"{plural(cancelled, 'link')} cancelled out, even with --binary")
        single, alike, unlike = arcs.reciprocity()
        kinds = set(np.flatnonzero(np.bincount(stated)).tolist()) or {self._declared.get(name, 0)}
        if kinds >= {DIRECTED, UNDIRECTED} and asked is not False:
            plain = stated == UNDIRECTED
            both = Layer.build(name, True, source[plain], target[plain], weight[plain])
            parts = zip(both.as_undirected().entries(), (source, target, weight), strict=True)
            mixed = Layer.build(name, True, *(np.r_[a, b[~plain]] for a, b in parts))
            return mixed, [*notes, "each undirected link among directed ones read as two arcs"]
        junctions = layer_kind(name) == "gap" and len(self._layers) > 1 and DIRECTED not in kinds
        if junctions:
            directed = False
            notes += ["gap junctions read as undirected"] * (UNDIRECTED not in kinds or bool(asked))
        elif asked is not None:
            directed = asked
        elif kinds - {UNSTATED}:
            directed = DIRECTED in kinds
        else:
            directed, reason = self._guessed(name, single, alike, unlike)
            kind, other = ("directed", "undirected") if directed else ("undirected", "directed")
            if single or alike or unlike:
                notes.append(f"read as {kind}, as {reason} (--{other} changes this)")
        if not directed and unlike:
            notes.append(f"the two directions differ in {plural(unlike, 'pair')}; kept the heavier")
        elif not directed and alike and UNDIRECTED in kinds and not self.mirrored:
            notes.append(
                f"{plural(alike, 'link')} listed both ways counted once (--directed keeps both)"
            )
        return arcs if directed else arcs.as_undirected(), notes

    def _guessed(self, name: str, single: int, alike: int, unlike: int) -> tuple[bool, str]:
        if layer_kind(name) == "gap":
            return False, "these are gap junctions"
        if self.senders or layer_kind(name) == "chemical":
            return True, "the links go from sender to receiver"
        if not single and not unlike:
            return False, "every link is listed both ways, and counts once"
        if alike or unlike or self.one_way:
            return True, "some links have no equal link back"
        return False, "no direction is stated and no link is listed both ways"
