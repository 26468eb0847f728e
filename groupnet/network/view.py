"""The integer view of a network, which the packages share.

A public function calls `indexed` once on what the user gave, and passes the view inwards. Node
``i`` is ``nodes[i]``, and every array of nodes holds such positions.
"""

from __future__ import annotations

import numbers
import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from .._base.arrays import FloatArray, IntArray, Node
from .._base.collection import is_collection
from .._base.errors import InputError, listing, notify, suggestion
from .._base.headings import chosen, key
from .._base.missing import is_null, missing_note, missing_words
from .._base.spelling import option
from .._base.text import plural
from .columns import AXES, Labels, NodeData, finite_float, heading_of, is_position, names_nodes
from .layer import DEFAULT_LAYER, Layer

Link: TypeAlias = tuple[Any, ...]  # source, target and weight, then the layer among several


@dataclass(frozen=True, eq=False)
class IndexedNetwork:
    """A network whose links refer to nodes by their positions in ``nodes``.

    The node names must be distinct, and no column of ``node_data`` may be empty.
    """

    nodes: tuple[Node, ...]
    layers: tuple[Layer, ...]
    node_data: NodeData = field(default_factory=dict)
    # The size of the matrix whose row numbers, from 0, serve as the node names. It is 0 if the
    # nodes have names of their own.
    matrix_size: int = 0
    # Where `load` got the network, in words. No network that is made from this one inherits that.
    origin: str = field(default="", init=False)
    # The same in a word or two, for the title of a report.
    short_origin: str = field(default="", init=False)

    def __len__(self) -> int:
        return len(self.nodes)

    # The table of node data

    def column(self, role: str) -> Labels:
        """Return the column that plays one of `columns.ROLES`, which is empty if none does."""
        heading = heading_of(role, self.node_data)
        return {} if heading is None else self.node_data[heading]

    def column_named(self, heading: str) -> Labels:
        """Return the column that the user names, in any spelling, without missing values."""
        meant = chosen(heading, self.node_data, "the node table", option("node_table", of="load"))
        return self.without_missing({meant: self.node_data[meant]})[meant]

    def without_missing(self, table: NodeData) -> dict[str, Labels]:
        """Return some columns without the words that stand for no value, and note those words."""
        kept: dict[str, Labels] = {}
        all_words: set[str] = set()
        places = []
        for heading, column in table.items():
            words = self._missing_words(heading, column)
            kept[heading] = {node: value for node, value in column.items() if value not in words}
            if any(map(str.strip, words)):
                all_words |= words
                places.append(repr(heading))
        if places:
            notify(missing_note(all_words, places), "nodes")
        return kept

    def _missing_words(self, heading: str, column: Labels) -> set[str]:
        """Return a column's words for no value. In a column of nodes, NA may be one of them."""
        words = missing_words(column.values())
        names = {word for word in words if self.find(word) is not None}
        if not names:
            return words
        others = set(column.values()) - words
        lists_nodes = bool(others) and all(self.find(value) is not None for value in others)
        return words - names if lists_nodes or names_nodes(heading) else words

    @cached_property
    def colours(self) -> Labels:
        return self.column("colour")

    @cached_property
    def categories(self) -> Labels:
        return self.column("category")

    @cached_property
    def coordinates(self) -> FloatArray | None:
        """A row for each node, with those of x, y and z that exist, or None if none does.

        A node that lacks one of them has a row of NaN.
        """
        axes = [column for column in map(self.column, AXES) if column]
        if not axes:
            return None
        points = np.empty((len(self), len(axes)))
        for k, axis in enumerate(axes):
            points[:, k] = np.array([axis.get(node, np.nan) for node in self.nodes])
        points[np.isnan(points).any(axis=1)] = np.nan
        points.flags.writeable = False
        return points

    @cached_property
    def colour(self) -> IntArray:
        """The number of each node's colour, by first appearance. Having none is a colour too."""
        if not self.colours:
            return np.zeros(len(self), np.int64)
        number: dict[Hashable, int] = {}
        colours = (self.colours.get(node) for node in self.nodes)
        return np.array([number.setdefault(colour, len(number)) for colour in colours])

    # The layers

    @cached_property
    def total_weight(self) -> float:
        """The sum of absolute values over the adjacency matrices of all layers."""
        totals = [(np.abs(layer.weight) * layer.entry_counts).sum() for layer in self.layers]
        return float(sum(totals))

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
        """Return the layer of a name. None stands for the only one."""
        if name is None and len(self.layers) == 1:
            return self.layers[0]
        if name not in self.layer_names:
            cause = "choose a layer" if name is None else f"unknown layer {name!r}"
            raise InputError(f"{cause}; the network has {listing(self.layer_names)}")
        return self.layers[self.layer_names.index(name)]

    # From names to positions, and back

    @cached_property
    def index(self) -> dict[Node, int]:
        """The position of each node."""
        return {node: i for i, node in enumerate(self.nodes)}

    @cached_property
    def _index_by_text(self) -> dict[str, int]:
        """The position of each node by its text, leaving out a text that two nodes share."""
        uses = Counter(map(str, self.nodes))
        return {str(node): i for i, node in enumerate(self.nodes) if uses[str(node)] == 1}

    def find(self, node: Node) -> int | None:
        """Return a node's position, or None. Its text serves too, so "0" finds the node 0."""
        position = self.index.get(node)
        if position is None:
            return self._index_by_text.get(str(node))
        return position

    def position(self, node: Node, place: str) -> int:
        """Return a node's position, or refuse it. ``place`` says where the user named the node."""
        position = self.find(node)
        if position is None:
            raise InputError(f"unknown node {node!r} in {place}{suggestion(node, self.nodes)}")
        return position

    def positions(self, nodes: Iterable[Node], place: str) -> IntArray:
        """Return the positions of some nodes, and refuse any that is unknown or repeated."""
        listed: Any = nodes if is_collection(nodes) else [nodes]
        positions = [self.position(node, place) for node in listed]
        distinct(self.named(positions), place)
        return np.array(positions, np.int64)

    def image_under(self, permutation: Mapping[Node, Node], place: str) -> IntArray:
        """Return the position to which a permutation of some of the nodes sends each position."""
        image = np.arange(len(self))
        image[self.positions(permutation, place)] = self.positions(permutation.values(), place)
        return image

    def named(self, positions: Iterable[int] | IntArray) -> tuple[Node, ...]:
        """Return the nodes at some positions."""
        return tuple(self.nodes[i] for i in positions)

    def text_names(self) -> list[str]:
        """Return the names as files hold them, refusing two nodes that would become one."""
        names = list(map(str, self.nodes))
        distinct(names, "the node names, once written as text")
        return names

    def links(self) -> Iterator[Link]:
        """Yield each link's source, target and weight, then its layer if there are several."""
        for layer in self.layers:
            layer_name = (layer.name,) if len(self.layers) > 1 else ()
            columns = layer.source.tolist(), layer.target.tolist(), layer.weight.tolist()
            for source, target, weight in zip(*columns, strict=True):
                yield (self.nodes[source], self.nodes[target], weight, *layer_name)

    def summary(self) -> str:
        """Return a line such as "4 nodes, 2 links, undirected, weighted"."""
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

    def with_origin(self, origin: str, short_origin: str) -> IndexedNetwork:
        """Return a copy that knows where it came from."""
        copy = replace(self)
        object.__setattr__(copy, "origin", origin)  # the class is frozen, and `replace` omits this
        object.__setattr__(copy, "short_origin", short_origin)
        return copy

    def reversed(self) -> IndexedNetwork:
        """Return the network with every link turned round."""
        return self.with_layers(
            Layer.build(layer.name, layer.directed, layer.target, layer.source, layer.weight)
            for layer in self.layers
        )

    def induced(self, positions: IntArray) -> IndexedNetwork:
        """Return the network on some of the nodes, in the order given."""
        kept = self.named(positions)
        table = {}
        for heading, column in self.node_data.items():
            kept_column = {node: column[node] for node in kept if node in column}
            if kept_column:
                table[heading] = kept_column
        number = np.full(len(self), -1)
        number[positions] = np.arange(len(positions))
        layers = tuple(layer.renumbered(number) for layer in self.layers)
        return IndexedNetwork(kept, layers, table, self.matrix_size)

    def renamed(self, names: Mapping[Node, Node]) -> IndexedNetwork:
        """Return the network with a new name for every node."""
        table = {}
        for heading, column in self.node_data.items():
            table[heading] = {names[node]: value for node, value in column.items()}
        nodes = tuple(names[node] for node in self.nodes)
        return IndexedNetwork(nodes, self.layers, table)

    def in_order(self) -> IndexedNetwork:
        """Sort nodes and layers by name, so that equal networks become the same arrays."""
        ordered = self.with_layers(sorted(self.layers, key=lambda layer: layer.name))
        order = sorted(range(len(self)), key=lambda i: sorting_key(self.nodes[i]))
        if order == list(range(len(self))):
            return ordered
        return ordered.induced(np.array(order))

    def aligned_with(self, other: IndexedNetwork) -> IndexedNetwork:
        """Put nodes and layers in the order of a network that has the same ones."""
        ordered = self.with_layers(map(self.layer, other.layer_names))
        if self.nodes is other.nodes:
            return ordered
        return ordered.induced(self.positions(other.nodes, "the other network"))

    # Node data from the user

    def labelled(
        self,
        colours: Labels | None = None,
        categories: Labels | None = None,
        node_data: NodeData | None = None,
        *,
        verbatim: bool = False,
    ) -> IndexedNetwork:
        """Return the network with a user's columns, colours and categories checked and put in.

        Each takes the place of the one that was there, and an empty one only removes that. A word
        such as NA is no value, unless the labels are ``verbatim``, as those of a saved file are.
        """
        given = {} if node_data is None else self._checked_table(node_data)
        roles: dict[str, Labels] = {}
        if colours is not None:
            roles["colour"] = self._checked_column(colours, "the colours")
        if categories is not None:
            roles["category"] = self._checked_column(categories, "the categories")
        if not verbatim:
            given = self.without_missing(given)
            roles = self.without_missing(roles)
        for heading in filter(is_position, given):
            given[heading] = _checked_axis(given[heading], f"the column {heading!r}")

        table = _merge_tables(self.node_data, given)
        for role, column in roles.items():
            _set_role(table, role, column)
        return replace(self, node_data=table)

    def _checked_table(self, node_data: NodeData) -> dict[str, Labels]:
        """Return a user's columns without blanks."""
        is_table = hasattr(node_data, "items") and all(
            isinstance(heading, str) and hasattr(column, "items")
            for heading, column in node_data.items()
        )
        if not is_table:
            raise InputError("node_data must map headings to columns, such as {'x': {'AVAL': 1.5}}")
        table: dict[str, Labels] = {}
        for heading, given in node_data.items():
            checked = self._checked_column(given, f"the column {heading!r}")
            table[heading] = {node: value for node, value in checked.items() if str(value) != ""}
        return table

    def _checked_column(self, labels: Labels, place: str) -> dict[Node, Hashable]:
        """Return a user's labels under this network's own names, without None and NaN."""
        column = {}
        entries = list(labels.items() if hasattr(labels, "items") else dict(labels).items())
        distinct((node for node, _ in entries), place)  # a pandas Series may repeat one
        for node, label in entries:
            if not isinstance(label, Hashable):
                raise InputError(f"node {node!r} in {place} has {label!r}; use text or a number")
            if not is_null(label):
                own_name = self.nodes[self.position(node, place)]
                column[own_name] = label
        return column


def _checked_axis(column: Labels, place: str) -> Labels:
    """Return a column of positions as floats, and refuse what is no finite number."""
    axis = {}
    for node, value in column.items():
        number = finite_float(value)
        if number is None:
            raise InputError(f"node {node!r} in {place} has {value!r}, not a finite number")
        axis[node] = number
    return axis


def _merge_tables(old: NodeData, new: dict[str, Labels]) -> dict[str, Labels]:
    """Return the old columns updated with the new ones, without any that is empty.

    A new axis replaces the old one however each is spelled, as "X (um)" does "x".
    """
    new_axes = {key(heading) for heading in new if is_position(heading)}
    kept = {heading: column for heading, column in old.items() if key(heading) not in new_axes}
    merged = kept | new
    return {heading: column for heading, column in merged.items() if column}


def _set_role(table: dict[str, Labels], role: str, column: Labels) -> None:
    """Make a column play a role in a table. An empty one removes all that could play it."""
    if not column:
        while (heading := heading_of(role, table)) is not None:
            del table[heading]
        return
    heading = heading_of(role, table)
    if heading is None or table[heading] != column:
        table[role] = column  # the role's own name comes before any other heading


def sorting_key(node: Node) -> tuple[Any, ...]:
    """Return a key by which names of any types sort, with VB2 before VB10.

    Numbers come first, then text, tuples, sets and other objects.
    """
    if isinstance(node, str):
        # The runs of digits are at the odd places. Of two such runs, the shorter comes first.
        pieces = re.split(r"([0-9]+)", node)
        return 1, [(len(piece) if i % 2 == 1 else 0, piece) for i, piece in enumerate(pieces)]
    if isinstance(node, numbers.Real):
        return 0, node
    if isinstance(node, tuple):
        return 2, [sorting_key(item) for item in node]
    if isinstance(node, frozenset):
        return 3, sorted(sorting_key(item) for item in node)
    if type(node).__repr__ is object.__repr__:
        return 4, ""  # its repr is an address, which changes from run to run, so such objects tie
    return 4, repr(node)


def distinct(nodes: Iterable[Node], place: str = "the nodes") -> tuple[Node, ...]:
    """Return the nodes as a tuple, and refuse one that appears twice."""
    listed = tuple(nodes.tolist() if isinstance(nodes, np.ndarray) else nodes)
    if len(set(listed)) < len(listed):
        repeated, _ = Counter(listed).most_common(1)[0]
        raise InputError(f"node {repeated!r} appears twice in {place}")
    return listed
