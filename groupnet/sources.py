"""Open a network by name or from a file, and save one."""

from __future__ import annotations

import contextlib
import hashlib
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeGuard

import numpy as np

from . import datasets, io
from ._base.arrays import Node
from ._base.errors import InputError, notify, suggestion
from ._base.files import PathLike
from ._base.spelling import option, spelled
from ._base.tables import DataFrame
from ._base.text import series
from .groups import GroupLike, Permutation, indexed_group
from .network import IndexedNetwork, Network, NetworkLike, as_network, indexed
from .network.convert import as_networkx

if TYPE_CHECKING:
    import networkx as nx


def is_path(source: object) -> TypeGuard[PathLike]:
    """Say whether a source is the name of a file or of a data set."""
    return isinstance(source, str | os.PathLike)


def is_single(given: object) -> bool:
    """Say whether this is one source or a collection. Graphs and data frames iterate too."""
    in_memory = hasattr(given, "nodes") or hasattr(given, "itertuples")
    return in_memory or is_path(given)


def load(
    source: NetworkLike,
    *,
    directed: bool | None = None,
    binary: bool = False,
    loops: bool = True,
    layer: str | Iterable[str] | None = None,
    nodes: Iterable[Node] | None = None,
    sheet: str | int | None = None,
    node_table: PathLike | DataFrame = None,
    columns: Sequence[str] | None = None,
    encoding: str | None = None,
    colours: bool = True,
    senders: str | None = None,
    weight: str | None = None,
    layer_by: str | None = None,
    format: str | None = None,
    pool: str | Iterable[str] | None = None,
    labels: str | None = None,
    bipartite: bool | None = None,
    skip_missing: bool = False,
) -> Network:
    r"""Open a network from a file, a bundled data set, a data frame, a matrix or a graph.

    Usually the source is all that you need to give. groupnet works out the format and the layout of
    a file, and says in a :class:`Notice` what it had to assume. Use the options to correct an
    assumption, or to keep only a part of the network.

    :doc:`/how-to/read-files` shows the common cases, and :doc:`/reference/files` describes every
    format.

    Parameters
    ----------
    source : NetworkLike
        A name from :func:`list_datasets`, the path of a file, a pandas data frame, a dense or
        sparse matrix, a networkx or igraph graph, or a :class:`Network`.
    directed : bool, optional
        If True, each link leads from its source to its target. If False, directions are ignored. By
        default the source decides.
    binary : bool, default=False
        If True, every link gets the weight 1.
    loops : bool, default=True
        If False, links from a node to itself are dropped.
    layer : str or iterable of str, optional
        The layer to keep, or several. By default all are kept.
    nodes : iterable of Node, optional
        The nodes to keep, with the links among them. By default all are kept.
    sheet : str or int, optional
        The part of the file to read: a sheet of a workbook, a member of an archive, or a MATLAB
        variable. Give its name, or its number from 1. A number also chooses one matrix of a stack,
        and ``"sc:3"`` chooses the third matrix of the variable ``sc``.
    node_table : PathLike or pandas.DataFrame, optional
        A table with a column of node names. Its other columns become :attr:`Network.node_data`, and
        the columns ``x``, ``y`` and ``z`` are positions. See :doc:`/reference/node-tables`.
    columns : sequence of str, optional
        The columns of an edge list that hold the source, the target, the weight and the layer, in
        that order. Give their headings, or their numbers from 1. The last two may be empty or left
        out.
    encoding : str, optional
        The encoding of a text file that is not Unicode. By default such a file is read as
        Windows-1252.
    colours : bool, default=True
        If False, the colours of the nodes are dropped, so that they do not limit the symmetries.
    senders : str, optional
        Where the links of a matrix start: ``"rows"`` or ``"columns"``. By default the text in the
        margins of the matrix decides, and rows send if it says nothing.

        In a list of links, a column may tell which of a row's two nodes sends. Then give
        ``"HEADING=VALUE"``. The first node sends in the rows where that column has this value, and
        the second node sends in all others.
    weight : str, optional
        The column or link attribute that holds the weight. Give ``""`` to use none. By default
        groupnet looks for one.
    layer_by : str, optional
        The column or link attribute that divides the links into layers. Give ``""`` to use none. By
        default groupnet looks for one.
    format : str, optional
        How to read a text file whose content leaves doubt. It is one of "table", "adjlist", "sif",
        "dimacs", "gdf", "gml", "graphml", "graph6", "json", "mtx" and "pajek".
    pool : str or iterable of str, optional
        Columns of the node data. Of the nodes that are kept, those that agree in these columns are
        merged into one, as by :meth:`Network.pool`.
    labels : {"rows", "columns", "both", "none"}, optional
        Which labels of a matrix in a table name its nodes. By default groupnet works that out.
    bipartite : bool, optional
        If True, the rows and the columns of a matrix are two different sets of nodes. If False,
        they are one set. If either is given, the matrix need not be square.
    skip_missing : bool, default=False
        If True, a missing weight or end, such as NaN for "not measured", is read as no link. By
        default it is refused.

    Returns
    -------
    Network
        The network. Node names that come from a file are text, even if they look like numbers.

    Raises
    ------
    InputError
        If the source cannot be found or read, or an option does not apply to it. The message names
        the cause and the place.

    See Also
    --------
    groupnet.list_datasets : The names of the bundled data sets.
    groupnet.Network : Build a network from a list of links.
    groupnet.save : Write a network to a file.

    Notes
    -----
    Every function that takes a network also takes any of these sources, and opens it with the
    defaults. Call ``load`` first if you need an option.

    A matrix without labels is joined to a node table by the numbers of its rows, or else by their
    order. Its nodes then take the table's names, unless those count from 0.

    Examples
    --------
    Open one of the paper's circuits by its name.

    >>> import groupnet as gn
    >>> gn.load("forward-gap")
    <Network: 22 nodes, 55 links, undirected, weighted>

    Take only the chemical synapses of the whole worm, and ignore their weights.

    >>> gn.load("varshney2011", layer="chemical", binary=True)
    <Network: 279 nodes, 2,194 links, directed>

    Write a small edge list, and read it.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "links.csv")
    ...     _ = path.write_text("pre,post,synapses\nA,B,3\nA,C,3\n")
    ...     net = gn.load(path, directed=True)
    >>> net.links
    [('A', 'B', 3.0), ('A', 'C', 3.0)]
    """
    (network,) = load_each(
        source,
        stacks=False,
        directed=directed,
        binary=binary,
        sheet=sheet,
        columns=columns,
        encoding=encoding,
        senders=senders,
        weight=weight,
        layer_by=layer_by,
        format=format,
        labels=labels,
        bipartite=bipartite,
        skip_missing=skip_missing,
    )
    network = _with_node_table(network, node_table, encoding)
    if layer is not None:
        wanted = [layer] if isinstance(layer, str) else layer
        layer = [_layer(network, name) for name in wanted]
    if nodes is not None or layer is not None:
        network = network.subnetwork(nodes, layer=layer)
    if not colours:
        network = network.annotated(colours={})
    if pool is not None:
        network = network.pool(pool)
    io.note_alike(network.colours.values(), "colours")
    io.note_alike(network.categories.values(), "categories")
    if not loops:
        network = network.without_loops()
    if binary:
        network = network.unweighted()
    if not is_path(source):
        return network

    # A report says where its network came from, and what was done to it.
    table = Path(node_table).name if is_path(node_table) else ""
    changes = {
        f"from its part {sheet}": sheet is not None,
        f"with the node table {table}": bool(table),
        f"in the layer {series(network.layers)}": layer is not None,
        "on chosen nodes": nodes is not None,
        "pooled by columns of the node table": pool is not None,
        "with rows and columns as two sets of nodes": bool(bipartite),
        "with missing values as no links": skip_missing,
        "without direction": directed is False,
        "without weights": binary,
        "without self-loops": not loops,
        "without colours": not colours,
    }
    origin = [_named(source), *(words for words, made in changes.items() if made)]
    short_origin = Path(source).name
    if layer is not None:
        short_origin += f" ({series(network.layers)})"
    if nodes is not None or sheet is not None:
        short_origin += " (in part)"
    return as_network(indexed(network).with_origin(", ".join(origin), short_origin))


def _with_node_table(
    network: Network, node_table: PathLike | DataFrame, encoding: str | None
) -> Network:
    """Return a network joined to its node table. Without one, note if its nodes need one."""
    if node_table is not None:
        return io.read_node_table(network, node_table, encoding)
    note = io.unplaced(network)
    if note:
        notify(note)
    return network


def _named(source: PathLike) -> str:
    """Return how a report names a data set or a file: a file by its digest, without its folder."""
    if isinstance(source, str) and source in datasets.NAMES:
        return f"the data set {source} of C. elegans, from {datasets.credit(source)}"
    with contextlib.suppress(OSError):
        if Path(source).is_file():  # a pipe cannot be read again
            with open(source, "rb") as stream:
                digest = hashlib.file_digest(stream, "sha256").hexdigest()
            return f"the file {Path(source).name} (SHA-256 {digest[:12]}…)"
    return f"the file {Path(source).name}"


def load_each(
    source: NetworkLike,
    *,
    directed: bool | None = None,
    binary: bool = False,
    sheet: str | int | None = None,
    columns: Sequence[str] | None = None,
    encoding: str | None = None,
    senders: str | None = None,
    weight: str | None = None,
    layer_by: str | None = None,
    format: str | None = None,
    labels: str | None = None,
    bipartite: bool | None = None,
    skip_missing: bool = False,
    stacks: bool = True,
) -> list[Network]:
    """Open a source's one network, or each of a stack."""
    if isinstance(columns, str):
        columns = columns.split(",")
    names_column = isinstance(senders, str) and "=" in senders
    reading = io.Reading(
        directed=directed,
        binary=binary,
        sheet=None if sheet is None else str(sheet),
        columns=None if columns is None else list(map(str, columns)),
        encoding=encoding,
        senders=None if names_column else senders,
        forward=senders if names_column else None,
        weight=None if weight is None else str(weight),
        layer_by=None if layer_by is None else str(layer_by),
        format=format,
        labels=labels,
        bipartite=bipartite,
        skip_missing=skip_missing,
        stacks=stacks,
    )
    if isinstance(source, str) and source in datasets.NAMES:
        return [_with_direction(datasets.network(source), reading)]
    if isinstance(source, str):
        _check_is_no_misspelt_data_set(source)
    if is_path(source) or hasattr(source, "itertuples"):
        return io.read_networks(source, reading)
    is_array = isinstance(source, np.ndarray) or hasattr(source, "tocsr")
    if is_array and not (reading.sheet or reading.format):
        return [io.read_array(source, reading)]
    return [_with_direction(source, reading)]


def _check_is_no_misspelt_data_set(name: str) -> None:
    """Refuse a bare word that names no file."""
    if Path(name).stem == name and not os.path.exists(name):
        catalogue = spelled(python="list_datasets()", shell="'groupnet datasets'")
        hint = suggestion(name, datasets.NAMES) or f"; {catalogue} lists the data sets"
        raise InputError(f"there is no file or data set called {name!r}{hint}")


def _with_direction(source: object, reading: io.Reading) -> Network:
    """Return a Network or a graph as a Network, directed or not as the user asked."""
    if reading.bipartite is not None:
        raise InputError(
            f"only a matrix has rows and columns, to which {option('bipartite')} applies"
        )
    senders = reading.senders or reading.forward
    if reading.sheet or reading.columns or senders or reading.labels or reading.format:
        raise InputError("only a file has sheets, columns, senders, labels and a format to choose")
    if not isinstance(source, Network):
        source = _converted(as_networkx(source), reading)
    elif reading.weight or reading.layer_by:
        raise InputError("only a file or a graph has link attributes to choose from")
    if reading.directed is None:
        return source
    if not reading.directed:
        return source.undirected()
    view = indexed(source)
    return as_network(view.with_layers(layer.as_directed() for layer in view.layers))


def _converted(graph: nx.Graph, reading: io.Reading) -> Network:
    """Return a graph as a Network, with the chosen attributes as its weights and layers."""
    for name in filter(None, (reading.weight, reading.layer_by)):
        if not any(name in data for *_, data in graph.edges(data=True)):
            raise InputError(f"no link of the graph has the attribute {name!r}")
    weight = "weight" if reading.weight is None else reading.weight
    layer = "layer" if reading.layer_by is None else reading.layer_by
    return Network.from_networkx(graph, weight=None if reading.binary else weight, layer=layer)


def _layer(network: Network, wanted: str) -> str:
    """Find a layer in any letter case, or by another word for it: "gap" for "electrical"."""
    kind = io.layer_kind(wanted)
    alike = [
        name
        for name in network.layers
        if name.lower() == wanted.lower() or (kind and io.layer_kind(name, network.layers) == kind)
    ]
    return alike[0] if len(alike) == 1 else wanted


def read_generators(path: PathLike, network: Network) -> list[Permutation]:
    """Read one permutation to a line."""
    found = []
    for number, line in io.read_lines(path):
        try:
            without_comment = re.sub(r"(?<=\))\s*#[^()]*$", "", line)
            found.append(Permutation(without_comment))
            indexed(network).positions(found[-1], line)
        except InputError as error:
            raise InputError(f"{path}, line {number}: {error}") from None
    if not found:
        raise InputError(f"{path} holds no permutation; write one to a line, like (a b)(c d)")
    return found


def save(network: NetworkLike, path: PathLike, *, group: GroupLike | None = None) -> None:
    """Write a network to a file.

    :func:`load` reads the file back as the same network, with its node names as text.

    Parameters
    ----------
    network : NetworkLike
        The network to write.
    path : PathLike
        The file to write, which is replaced if it exists. Its ending chooses the format: ``.csv``,
        ``.tsv``, ``.graphml`` or ``.gml``. Add ``.gz``, ``.bz2`` or ``.xz`` to compress it.
    group : GroupLike, optional
        A group whose sectors and orbits are written too, so that Gephi or Cytoscape can colour the
        nodes by them. Each node gets the attributes ``sector`` and ``orbit``. They count from 1,
        and are 0 for a fixed node. A table of links has a column of each for the source, and
        another for the target.

    Raises
    ------
    InputError
        If the ending is none of these, the file cannot be written, or the group moves a node that
        the network lacks.

    See Also
    --------
    groupnet.load : Read a network.
    groupnet.save_result : Write the result of an analysis.

    Examples
    --------
    Save a circuit with its exact symmetries, and read it back.

    >>> import groupnet as gn
    >>> import tempfile
    >>> net = gn.load("forward-gap")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = f"{folder}/circuit.graphml"
    ...     gn.save(net, path, group=gn.automorphism_group(net))
    ...     again = gn.load(path)
    >>> again == net
    True
    """
    view = indexed(network)
    columns = {}
    if group is not None:
        acting = indexed_group(group)
        columns["sector"] = _numbered(view, [sector.nodes for sector in acting.sectors])
        columns["orbit"] = _numbered(view, acting.orbits)
    io.write_network(view, path, columns)


def _numbered(network: IndexedNetwork, parts: Iterable[Iterable[Node]]) -> dict[int, int]:
    """Return the number of each node's part, from 1, by the node's position. Others get 0."""
    numbers = dict.fromkeys(range(len(network)), 0)
    for number, part in enumerate(parts, 1):
        for node in part:
            numbers[network.position(node, "the group")] = number
    return numbers
