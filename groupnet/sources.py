"""Open a network by name or from a file, and save one."""

import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TypeAlias

from . import datasets, io
from ._base.arrays import Node
from ._base.errors import InputError, suggestion
from ._base.files import PathLike
from ._base.tables import DataFrame
from .groups import GroupLike, Permutation, indexed_group
from .network import Network, NetworkLike, as_network, indexed

Source: TypeAlias = "PathLike | DataFrame | NetworkLike"


def load(
    source: Source,
    *,
    directed: bool | None = None,
    binary: bool = False,
    loops: bool = True,
    layer: str | Iterable[str] | None = None,
    nodes: Iterable[Node] | None = None,
    sheet: str | int | None = None,
    node_table: "PathLike | DataFrame" = None,
    columns: Sequence[str] | None = None,
    encoding: str | None = None,
    colours: bool = True,
) -> Network:
    """Open a bundled data set, a file, a pandas data frame or a networkx graph.

    What had to be assumed is said in a :class:`Notice`. Names from files are text.

    Parameters
    ----------
    source
        A name from :func:`list_datasets`, a path, a data frame or a graph.
    directed
        Read each link as an arc, or ignore direction. By default the file decides.
    binary, loops, colours
        ``binary=True`` drops weights, ``loops=False`` self-loops and ``colours=False`` colours.
    layer, nodes
        Keep only these layers, and only these nodes.
    sheet
        A workbook's sheet, by name or by number from 1.
    node_table
        A file or data frame with a column of names and one headed ``colour`` or ``category``.
    columns
        An edge list's source, target, weight and layer columns, as headings or as numbers from 1.
        The last two may be empty or left out.
    encoding
        The encoding of a text file that is not Unicode. The default is Windows-1252.

    Examples
    --------
    >>> import groupnet as gn
    >>> gn.load("varshney2011", layer="chemical", binary=True)
    <Network: 279 nodes, 2,194 links, directed>
    """
    columns = columns.split(",") if isinstance(columns, str) else columns
    reading = io.Reading(directed, None if sheet is None else str(sheet), columns, encoding)
    network = _opened(source, reading)
    if node_table is not None:
        network = io.read_node_table(network, node_table, encoding)
    if layer is not None:
        layer = [_layer(network, name) for name in ([layer] if isinstance(layer, str) else layer)]
    if nodes is not None or layer is not None:
        network = network.subnetwork(nodes, layer=layer)
    network = network if colours else network.annotated(colours={})
    network = network if loops else network.without_loops()
    return network.unweighted() if binary else network


def _opened(source: Source, reading: io.Reading) -> Network:
    bundled = isinstance(source, str) and source in datasets.NAMES
    if not bundled and (isinstance(source, str | os.PathLike) or hasattr(source, "itertuples")):
        if isinstance(source, str) and not os.path.exists(source) and Path(source).stem == source:
            hint = suggestion(source, datasets.NAMES) or "; 'groupnet datasets' lists the data sets"
            raise InputError(f"there is no file or data set called {source!r}{hint}")
        return io.read_network(source, reading)
    if reading.sheet or reading.columns:
        raise InputError("only a file has sheets and columns to choose from")
    network = datasets.network(str(source)) if bundled else as_network(indexed(source))
    if reading.directed is None:
        return network
    if reading.directed:
        return as_network(
            (view := indexed(network)).with_layers(x.as_directed() for x in view.layers)
        )
    return network.undirected()


def _layer(network: Network, wanted: str) -> str:
    """Find a layer in any letter case, or by another word for it: "gap" for "electrical"."""
    kind = io.layer_kind(wanted)
    alike = [
        name
        for name in network.layers
        if name.lower() == wanted.lower() or (kind and io.layer_kind(name) == kind)
    ]
    return alike[0] if len(alike) == 1 else wanted


def read_generators(path: PathLike, network: Network) -> list[Permutation]:
    """Read one permutation to a line."""
    found = []
    for number, line in io.read_lines(path):
        try:
            found.append(Permutation(re.sub(r"(?<=\))\s*#[^()]*$", "", line)))
            indexed(network).positions(found[-1], line)
        except InputError as error:
            raise InputError(f"{path}, line {number}: {error}") from None
    if not found:
        raise InputError(f"{path} holds no permutation; write one to a line, like (a b)(c d)")
    return found


def save(network: NetworkLike, path: PathLike, *, group: GroupLike | None = None) -> None:
    """Write a network as CSV, TSV, GraphML or GML, by the path's ending; ``.gz`` may follow.

    With a ``group``, each node gets the attributes ``sector`` and ``orbit`` for Gephi and
    Cytoscape. They are numbered from 1, and are 0 for a fixed node.

    >>> import groupnet as gn, tempfile
    >>> net = gn.load("forward-gap")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     gn.save(net, f"{folder}/circuit.graphml", group=gn.automorphism_group(net))
    ...     gn.load(f"{folder}/circuit.graphml") == net
    True
    """
    view, extra = indexed(network), {}
    if group is not None:
        moved = indexed_group(group)
        for name, parts in (("sector", [s.nodes for s in moved.sectors]), ("orbit", moved.orbits)):
            numbers = {view.position(n, "the group"): i for i, p in enumerate(parts, 1) for n in p}
            extra[name] = dict.fromkeys(range(len(view)), 0) | numbers
    io.write_network(view, path, extra)
