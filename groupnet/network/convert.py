"""Translation between layers and the graphs and matrices of other libraries."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._base.errors import InputError, notify
from .layer import DEFAULT_LAYER, Layer
from .view import IndexedNetwork

if TYPE_CHECKING:
    import networkx as nx
    from scipy.sparse import sparray

Matrix: TypeAlias = "ArrayLike | sparray"
Matrices: TypeAlias = "Matrix | dict[str, Matrix]"

_DIRECTIONS = "groupnet_layers"  # graph attribute: whether each layer is directed


def read_networkx(
    graph: nx.Graph, weight: str | None, layer: str | None, colour: str | None, category: str | None
) -> dict[str, Any]:
    """Return the arguments of ``Network`` that describe a networkx graph."""
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(
            f"expected a Network or a networkx graph, not {type(graph).__name__}; "
            "groupnet.load opens files, data frames and bundled data sets"
        )
    links = [
        (u, v, data.get(weight, 1), str(data.get(layer, DEFAULT_LAYER)))
        for u, v, data in graph.edges(data=True)
    ]
    present = dict.fromkeys((link[3] for link in links), graph.is_directed())
    stated = graph.graph.get(_DIRECTIONS, {}) if layer else {}
    directed = {name: flag and graph.is_directed() for name, flag in stated.items()}
    if graph.is_directed() and not all(directed.values()):
        place = {node: i for i, node in enumerate(graph)}
        listed = set(links)
        for name in list(directed):  # undirected only while every link still has its opposite
            directed[name] |= any((v, u, w, k) not in listed for u, v, w, k in links if k == name)
        links = [x for x in links if directed.get(x[3], True) or place[x[0]] <= place[x[1]]]
    colours = nx.get_node_attributes(graph, colour) if colour else {}
    if colour == "colour" and not colours and (colours := nx.get_node_attributes(graph, "color")):
        notify(
            "nodes of different 'color' are never exchanged; "
            "Network.from_networkx(graph, colour=None) ignores that attribute"
        )
    return {
        "links": links,
        "nodes": graph,
        "directed": {**present, **directed} or graph.is_directed(),
        "colours": colours,
        "categories": nx.get_node_attributes(graph, category) if category else {},
    }


def write_networkx(network: IndexedNetwork) -> nx.Graph:
    """Build the simplest kind of networkx graph that holds the layers."""
    import networkx as nx

    nodes, layers, directed = network.nodes, network.layers, network.directed
    if len(layers) > 1:
        graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    else:
        graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from(nodes)
    nx.set_node_attributes(graph, network.colours, "colour")
    nx.set_node_attributes(graph, network.categories, "category")
    named = [layer.name for layer in layers] != [DEFAULT_LAYER]
    if named:
        graph.graph[_DIRECTIONS] = {layer.name: layer.directed for layer in layers}
    for layer in layers:
        arrays = layer.entries() if directed else (layer.source, layer.target, layer.weight)
        extra = {"layer": layer.name} if named else {}
        graph.add_edges_from(
            (nodes[s], nodes[t], {"weight": w, **extra})
            for s, t, w in zip(*(array.tolist() for array in arrays), strict=True)
        )
    return graph


def read_matrices(matrices: Matrices, directed: bool | None) -> tuple[int, list[Layer]]:
    """Return the number of nodes and the layers of one matrix or a mapping of them."""
    named = matrices if type(matrices) is dict else {DEFAULT_LAYER: matrices}
    read = [_read_matrix(str(name), matrix, directed) for name, matrix in named.items()]
    if len({size for size, _ in read}) != 1:
        raise InputError("give one or more matrices of the same size")
    return read[0][0], [layer for _, layer in read]


def _read_matrix(name: str, matrix: Any, directed: bool | None) -> tuple[int, Layer]:
    from scipy import sparse

    try:
        matrix = matrix if sparse.issparse(matrix) else np.asarray(matrix)
        if matrix.dtype.kind == "c":
            raise TypeError
        matrix = matrix.astype(np.float64)
    except (TypeError, ValueError):
        raise InputError("an adjacency matrix holds real numbers in rows of one length") from None
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix is square, not of shape {matrix.shape}")
    entries = sparse.coo_array(matrix)
    for i in np.flatnonzero(~np.isfinite(entries.data))[:1]:
        raise InputError(
            f"the weight in row {entries.row[i]}, column {entries.col[i]} (counted from 0) "
            f"is {entries.data[i]}, not a finite number"
        )
    layer = Layer.build(name, True, entries.row, entries.col, entries.data)
    single, _, unlike = layer.reciprocity()
    if directed is False and unlike:
        raise InputError("the matrix is not symmetric; convert it as directed, then .undirected()")
    keep_direction = bool(single or unlike) if directed is None else directed
    return matrix.shape[0], layer if keep_direction else layer.as_undirected()
