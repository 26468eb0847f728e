"""The Network type: named nodes, a table of data on them, and layers of weighted links.

`Network` is the public face of an `IndexedNetwork`, which holds the data and does the work.
`indexed` takes that view out of whatever a user gives, and `as_network` wraps one for the user.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from .._base.arrays import FloatArray, Node
from .._base.errors import InputError, listing, notify
from .._base.files import PathLike
from .._base.tables import DataFrame, Table, Tabular
from .._base.text import plural
from . import convert, editing
from .columns import Labels, NodeData
from .layer import DEFAULT_LAYER, Layer
from .matrices import Matrices, read_matrices
from .pooling import pooled
from .typed import Typed
from .view import IndexedNetwork, Link, distinct

if TYPE_CHECKING:
    import networkx as nx
    from scipy.sparse import csr_array

NetworkLike: TypeAlias = "Network | nx.Graph | PathLike | DataFrame | np.ndarray"
"""What a function takes as a network: a `Network`, or anything that `load` opens.

That is the name of a bundled data set, a path, a data frame, a matrix, or a networkx or igraph
graph. It is opened with `load`'s defaults, so call `load` first to read it in another way.
"""


class Network(Tabular):
    """A network of named nodes and weighted links.

    A link joins two nodes, or a node to itself, which makes a *self-loop*. It has a weight, such as
    a number of synapses. Links of different kinds lie in different *layers*, such as gap junctions
    and chemical synapses. Each layer is either directed or undirected.

    Nodes can carry data too. A node's *colour* limits the symmetries, because only nodes of one
    colour may be exchanged. Its *category* is only a label, with which the results are compared. A
    symmetry keeps every colour, and every link with its layer, direction and weight.

    A network cannot be changed. Methods such as :meth:`edited` return a new one. To read a network
    from a file, use :func:`load`.

    Parameters
    ----------
    links : iterable of tuple, default=()
        The links. Each is ``(source, target)``, ``(source, target, weight)`` or
        ``(source, target, weight, layer)``. The weight is 1 unless it is given. The weights of
        repeated links add up, and a weight of zero is no link.
    nodes : iterable of Node, default=()
        Nodes to put first, in this order. The others follow as the links mention them. A node
        without links must be given here.
    directed : bool or dict, default=False
        Whether a link leads only from its source to its target. Give one answer for all layers, or
        a mapping from each layer's name to its own answer.
    colours : Labels, optional
        A colour for some or all nodes, as ``{node: colour}``. Any hashable value can be a colour.
        The nodes that have none count as one more colour.
    categories : Labels, optional
        A label for some or all nodes, as ``{node: category}``. Sectors are compared with these
        labels, but symmetries need not keep them.
    node_data : NodeData, optional
        Any columns of data on the nodes, as ``{column: {node: value}}``. :attr:`node_data` says
        which headings have a meaning.

    Raises
    ------
    InputError
        If a link has the wrong form, a weight is not a finite number, or data are given for an
        unknown node.

    See Also
    --------
    groupnet.load : Open a file, a bundled data set, a data frame, a matrix or a graph.
    groupnet.automorphism_group : Find the exact symmetries of a network.
    groupnet.plot.circuit : Draw a network.

    Notes
    -----
    ``len(net)`` is the number of nodes. A loop over ``net`` goes through the nodes, and
    ``x in net`` tests for one.

    Two networks are equal if they have the same nodes, layers, links, colours and categories. The
    order of the nodes and of the layers does not count, and nor do other columns of node data.

    Only the links that exist are stored, so a large and sparse network takes little memory.

    Examples
    --------
    This network has a link of weight 2, a link of weight 1, and a node without links.

    >>> import groupnet as gn
    >>> net = gn.Network([("a", "b", 2), ("b", "c")], nodes=["d"])
    >>> net
    <Network: 4 nodes, 2 links, undirected, weighted>
    >>> net.nodes
    ('d', 'a', 'b', 'c')

    The next has an undirected layer and a directed one.

    >>> links = [("a", "b", 1, "gap"), ("a", "c", 3, "chemical"), ("b", "c", 3, "chemical")]
    >>> circuit = gn.Network(links, directed={"gap": False, "chemical": True})
    >>> gn.automorphism_group(circuit).orbits
    [('a', 'b')]

    Different colours forbid the exchange of a and b.

    >>> coloured = circuit.annotated(colours={"a": "sensory", "b": "motor"})
    >>> gn.automorphism_group(coloured).orbits
    []
    """

    _indexed: IndexedNetwork

    def __init__(
        self,
        links: Iterable[Sequence[Node]] = (),
        *,
        nodes: Iterable[Node] = (),
        directed: bool | Mapping[str, bool] = False,
        colours: Labels | None = None,
        categories: Labels | None = None,
        node_data: NodeData | None = None,
    ) -> None:
        unlabelled = _index_links(links, nodes, directed)
        self._indexed = unlabelled.labelled(colours, categories, node_data)

    @property
    def nodes(self) -> tuple[Node, ...]:
        """The names of the nodes, as a tuple.

        The rows and columns of every matrix follow this order.

        Examples
        --------
        Unless you give an order, nodes come as the links first mention them.

        >>> import groupnet as gn
        >>> gn.Network([("b", "c"), ("a", "b")]).nodes
        ('b', 'c', 'a')
        """
        return self._indexed.nodes

    @property
    def layers(self) -> tuple[str, ...]:
        """The names of the layers, as a tuple.

        A layer holds the links of one kind. Every network has at least one.

        Examples
        --------
        The worm's neurons are joined by gap junctions and by chemical synapses.

        >>> import groupnet as gn
        >>> gn.load("varshney2011").layers
        ('gap', 'chemical')
        """
        return self._indexed.layer_names

    @property
    def links(self) -> list[Link]:
        """The links, as a list of tuples.

        Each is ``(source, target, weight)``. If the network has several layers, the layer's name
        follows as a fourth item. An undirected link is listed once.

        See Also
        --------
        groupnet.Network.to_pandas : The links as a data frame.

        Examples
        --------
        The link between a and b was given twice, so its weights were added.

        >>> import groupnet as gn
        >>> gn.Network([("a", "b"), ("b", "a"), ("b", "c")]).links
        [('a', 'b', 2.0), ('b', 'c', 1.0)]
        """
        return list(self._indexed.links())

    @property
    def link_count(self) -> int:
        """The number of links in all layers together.

        An undirected link counts once. Weights play no part.

        Examples
        --------
        Two opposite links count as two if the network is directed.

        >>> import groupnet as gn
        >>> gn.Network([("a", "b", 5), ("b", "a", 5)], directed=True).link_count
        2
        """
        return self._indexed.link_count

    @property
    def directed(self) -> bool:
        """Whether any layer is directed.

        Examples
        --------
        The worm's chemical synapses have a direction, and its gap junctions have none.

        >>> import groupnet as gn
        >>> gn.load("varshney2011").directed
        True
        >>> gn.load("varshney2011", layer="gap").directed
        False
        """
        return self._indexed.directed

    @property
    def colours(self) -> dict[Node, Hashable]:
        """The colour of each node that has one, as a dictionary.

        A symmetry may exchange only nodes of one colour. The nodes without a colour count as one
        more colour.

        See Also
        --------
        groupnet.Network.annotated : Set or remove the colours.

        Examples
        --------
        A colour on one corner of a triangle leaves only the exchange of the other two.

        >>> import groupnet as gn
        >>> triangle = gn.Network([("a", "b"), ("b", "c"), ("c", "a")], colours={"a": "red"})
        >>> triangle.colours
        {'a': 'red'}
        >>> gn.automorphism_group(triangle).orbits
        [('b', 'c')]
        """
        return dict(self._indexed.colours)

    @property
    def categories(self) -> dict[Node, Hashable]:
        """The category of each node that has one, as a dictionary.

        A category is something that you know of a node, such as its function. Sectors are compared
        with the categories. Unlike colours, they do not limit the symmetries.

        See Also
        --------
        groupnet.Network.annotated : Set or remove the categories.

        Examples
        --------
        The paper's circuits come with the classes of their neurons.

        >>> import groupnet as gn
        >>> categories = gn.load("forward-gap").categories
        >>> categories["AVBL"], categories["VB3"]
        ('command', 'motor')
        """
        return dict(self._indexed.categories)

    @property
    def node_data(self) -> dict[str, dict[Node, Hashable]]:
        """All that is known of the nodes, as a dictionary of columns.

        It has the form ``{column: {node: value}}``, and leaves out blank values. It is a copy, so
        changing it does not change the network.

        Some headings have a meaning. The columns ``x``, ``y`` and ``z`` are positions. The column
        ``colour`` or ``color`` gives the colours. The first of ``category``, ``class``, ``type``
        and ``group`` that exists gives the categories. :doc:`/reference/node-tables` lists all such
        headings.

        See Also
        --------
        groupnet.Network.annotated : Add, replace or remove columns.

        Examples
        --------
        The column "Type" stays under its own heading, and also gives the categories.

        >>> import groupnet as gn
        >>> net = gn.Network([("a", "b")], node_data={"Type": {"a": "motor"}, "x": {"b": 2}})
        >>> net.node_data
        {'Type': {'a': 'motor'}, 'x': {'b': 2.0}}
        >>> net.categories
        {'a': 'motor'}
        """
        return {heading: dict(column) for heading, column in self._indexed.node_data.items()}

    def subnetwork(
        self, nodes: Iterable[Node] | None = None, *, layer: str | Iterable[str] | None = None
    ) -> Network:
        """Return the part of the network on some nodes, or in some layers.

        A link is kept if both its ends are among the chosen nodes, and it is in a chosen layer. The
        nodes keep their data.

        Parameters
        ----------
        nodes : iterable of Node, optional
            The nodes to keep, in the order that they will have. By default all are kept.
        layer : str or iterable of str, optional
            The name of the layer to keep, or several names. By default all are kept.

        Returns
        -------
        Network
            A new network.

        Raises
        ------
        InputError
            If a node or a layer is unknown, a node is given twice, or the list of layers is empty.

        Examples
        --------
        Cut the gap junctions among three neurons out of the whole worm.

        >>> import groupnet as gn
        >>> worm = gn.load("varshney2011")
        >>> worm.subnetwork(["AVBL", "AVBR", "RIBL"], layer="gap")
        <Network: 3 nodes, 4 links, undirected, weighted>
        """
        if layer is None:
            layer = self.layers
        elif isinstance(layer, str):
            layer = [layer]
        names = dict.fromkeys(layer)  # each once, in order
        kept = self._indexed.with_layers(self._indexed.layer(name) for name in names)
        if not kept.layers:
            raise InputError(f"choose at least one layer of {listing(self.layers)}")
        if nodes is not None:
            kept = kept.induced(self._indexed.positions(nodes, "the chosen nodes"))
        return as_network(kept)

    def pool(self, columns: str | Iterable[str] | Typed) -> Network:
        """Merge the nodes that agree in some columns of the node data.

        Each set of such nodes becomes one node, a *pool*. This turns a network of cells into a
        network of cell types, for example. The weights of the links between two pools add up. The
        links within a pool become a self-loop.

        Parameters
        ----------
        columns : str, iterable of str or CellTypes
            The headings of one or more columns of :attr:`node_data`. One string may hold several,
            with commas between them. Or give the result of :func:`cell_types`, to pool by the types
            that it found.

        Returns
        -------
        Network
            A new network with a node for each pool. A pool is named by its values, joined by ``_``.

        Raises
        ------
        InputError
            If there is no such column.

        See Also
        --------
        groupnet.quotient_network : Collapse each orbit or fibre to one node.

        Notes
        -----
        A column of node data is kept if it is constant within every pool. A column that names
        nodes, such as ``partner`` or ``next``, then names pools. A node whose pool is unknown,
        because a value is missing, stays by itself. A :class:`Notice` reports such nodes, and the
        columns that were left out.

        Examples
        --------
        Two sensory cells drive one motor cell. Pooled by type, their weights add up.

        >>> import groupnet as gn
        >>> types = {"s1": "sensory", "s2": "sensory", "m": "motor"}
        >>> links = [("s1", "m", 2), ("s2", "m", 3)]
        >>> net = gn.Network(links, directed=True, node_data={"type": types})
        >>> net.pool("type").links
        [('sensory', 'motor', 5.0)]
        """
        if isinstance(columns, Typed):
            return self.annotated(node_data={"found type": columns.type_of}).pool("found type")
        if isinstance(columns, str):
            columns = columns.split(",")
        headings = [str(column).strip() for column in columns]
        return as_network(pooled(self._indexed, headings))

    def permuted(self, permutation: str | Mapping[Any, Any] | Iterable[Iterable[Any]]) -> Network:
        """Return the network with its links moved by a permutation.

        Under the permutation :math:`g`, a link from :math:`x` to :math:`y` becomes a link from
        :math:`g(x)` to :math:`g(y)`. The nodes keep their order, and their data stay with their
        names. So the new network equals the old one exactly if the permutation is a symmetry of the
        links.

        Parameters
        ----------
        permutation : PermutationLike
            The permutation, such as ``"(a b)(c d)"``.

        Returns
        -------
        Network
            A new network. Its adjacency matrix is :math:`P A P^T`, where :math:`A` is the old one
            and :math:`P` is the permutation's matrix.

        Raises
        ------
        InputError
            If the permutation moves a node that the network lacks.

        See Also
        --------
        groupnet.epsilon : Measure how much a permutation changes the network.
        groupnet.Permutation.matrix : The matrix of a permutation.

        Examples
        --------
        Exchanging the ends of a path changes nothing.

        >>> import groupnet as gn
        >>> path = gn.Network([("a", "b"), ("b", "c")])
        >>> path.permuted("(a c)") == path
        True

        Exchanging an end with the middle gives another network, with a in the middle.

        >>> path.permuted("(a b)").links
        [('a', 'b', 1.0), ('a', 'c', 1.0)]
        """
        import groupnet  # permutations are built on this module, so they are fetched late

        image = self._indexed.image_under(groupnet.Permutation(permutation), "the permutation")
        return self._with_layers(layer.renumbered(image) for layer in self._indexed.layers)

    def edited(
        self, *, add: Iterable[Sequence[Node]] = (), remove: Iterable[Sequence[Node]] = ()
    ) -> Network:
        """Return the network with some links removed, and then others added.

        Parameters
        ----------
        add : iterable of tuple, default=()
            The links to add, each as ``(source, target)`` or ``(source, target, weight)``. If the
            network has several layers, give ``(source, target, weight, layer)``. The weight adds to
            that of a link that exists, so remove that link to replace it. An unknown name becomes a
            new node, with a :class:`Notice`.
        remove : iterable of tuple, default=()
            The links to remove. The pair ``(source, target)`` loses its link in every layer. A
            weight and a layer may follow, as in :attr:`links`, to remove only the link that has
            them. No node is ever removed.

        Returns
        -------
        Network
            A new network.

        Raises
        ------
        InputError
            If a link to remove does not exist, or a link to add needs a layer and names none.

        See Also
        --------
        groupnet.compare : List the edits between two networks.
        groupnet.Network.subnetwork : Remove nodes.

        Examples
        --------
        One more link closes a path into a triangle, which has more symmetries.

        >>> import groupnet as gn
        >>> path = gn.Network([("a", "b"), ("b", "c")])
        >>> triangle = path.edited(add=[("a", "c")])
        >>> gn.automorphism_group(path).order, gn.automorphism_group(triangle).order
        (2, 6)

        To give a link a new weight, remove it and add it in one call.

        >>> path.edited(remove=[("a", "b")], add=[("a", "b", 5)]).links
        [('a', 'b', 5.0), ('b', 'c', 1.0)]
        """
        return as_network(editing.edited(self._indexed, add, remove))

    def _with_layers(self, layers: Iterable[Layer]) -> Network:
        return as_network(self._indexed.with_layers(layers))

    def unweighted(self) -> Network:
        """Return the network with the weight 1 on every link.

        Use this to ask about the pattern of the links alone. Negative weights become 1 too.

        Returns
        -------
        Network
            A new network with the same links.

        Examples
        --------
        Unequal weights spoil the mirror symmetry of this path. Without them it has one.

        >>> import groupnet as gn
        >>> path = gn.Network([("a", "b", 3), ("b", "c", 1)])
        >>> gn.automorphism_group(path).order
        1
        >>> gn.automorphism_group(path.unweighted()).order
        2
        """
        layers = self._indexed.layers
        return self._with_layers(layer.with_weights(np.ones(len(layer))) for layer in layers)

    def without_loops(self) -> Network:
        """Return the network without its self-loops.

        A self-loop is a link from a node to itself. A symmetry must keep it like any other link.

        Returns
        -------
        Network
            A new network with the same nodes.

        Examples
        --------
        Four neurons of the forward circuit have all eight symmetries of a square, but only if the
        self-loops of RIBL and RIBR are ignored.

        >>> import groupnet as gn
        >>> hubs = gn.load("forward-gap", nodes=["AVBL", "AVBR", "RIBL", "RIBR"])
        >>> gn.automorphism_group(hubs).order
        4
        >>> gn.automorphism_group(hubs.without_loops()).order
        8
        """
        layers = self._indexed.layers
        return self._with_layers(layer.where(layer.source != layer.target) for layer in layers)

    def undirected(self) -> Network:
        """Return the network with the directions of its links ignored.

        Two opposite links become one. Their weights are not added: the link takes the weight with
        the larger absolute value, or the positive one in a tie. A :class:`Notice` says so if any
        two such weights differ.

        Returns
        -------
        Network
            A new network in which every layer is undirected.

        Examples
        --------
        The two links between a and b become one. The link from b to c loses its direction.

        >>> import groupnet as gn
        >>> net = gn.Network([("a", "b", 2), ("b", "a", 2), ("b", "c", 1)], directed=True)
        >>> net.undirected().links
        [('a', 'b', 2.0), ('b', 'c', 1.0)]
        """
        layers = self._indexed.layers
        unlike = sum(layer.reciprocity().unlike for layer in layers if layer.directed)
        if unlike:
            notify(f"the two directions differ in {plural(unlike, 'pair')}; kept the larger weight")
        return self._with_layers(layer.as_undirected() for layer in layers)

    def annotated(
        self,
        *,
        colours: Labels | None = None,
        categories: Labels | None = None,
        node_data: NodeData | None = None,
    ) -> Network:
        """Return the network with new colours, categories or other node data.

        What you give replaces what was there. All other columns of :attr:`node_data` stay.

        Parameters
        ----------
        colours : Labels, optional
            The new colours, as ``{node: colour}``. An empty dictionary removes every column whose
            heading would give colours.
        categories : Labels, optional
            The new categories, as ``{node: category}``. An empty dictionary removes every column
            whose heading would give categories.
        node_data : NodeData, optional
            Columns to add or replace, as ``{column: {node: value}}``. An empty column removes the
            column of that heading.

        Returns
        -------
        Network
            A new network with the same nodes and links.

        Raises
        ------
        InputError
            If data are given for an unknown node.

        Examples
        --------
        Turn the categories into colours, so that no symmetry can exchange a command neuron with a
        motor neuron.

        >>> import groupnet as gn
        >>> net = gn.load("forward-gap")
        >>> coloured = net.annotated(colours=net.categories)
        >>> coloured.colours["AVBL"]
        'command'

        Remove the colours again.

        >>> coloured.annotated(colours={}).colours
        {}
        """
        return as_network(self._indexed.labelled(colours, categories, node_data))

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
        """Convert a networkx or igraph graph.

        Each keyword names the attribute of the graph that holds one kind of data. Give None to
        ignore that kind.

        Parameters
        ----------
        graph : networkx.Graph or igraph.Graph
            The graph, which may be directed. The weights of parallel edges in one layer add up.
        weight : str or None, default="weight"
            The edge attribute that holds the weight. An edge without it has the weight 1.
        layer : str or None, default="layer"
            The edge attribute that holds the name of the layer.
        colour : str or None, default="colour"
            The node attribute that holds the colour, which symmetries must keep. If no node has the
            attribute "colour", the spelling "color" stands in for it.
        category : str or None, default="category"
            The node attribute that holds the category, with which results are compared.

        Returns
        -------
        Network
            A network with the graph's nodes, in the graph's order.

        Raises
        ------
        InputError
            If ``graph`` is not a graph, or a weight is not a finite number.

        See Also
        --------
        groupnet.Network.to_networkx : Convert in the other direction.

        Notes
        -----
        The node attributes ``x``, ``y`` and ``z``, or else ``pos``, are read as positions.

        Every function that takes a network also takes a graph as it is. You need this method only
        to choose other attributes.

        Examples
        --------
        Take the karate club from networkx. Ignore its weights, and use each member's club as a
        category.

        >>> import groupnet as gn
        >>> import networkx as nx
        >>> net = gn.Network.from_networkx(nx.karate_club_graph(), weight=None, category="club")
        >>> len(net), net.link_count
        (34, 78)
        >>> net.categories[0]
        'Mr. Hi'
        """
        return cls(**convert.read_networkx(graph, weight, layer, colour, category))

    def to_networkx(self) -> nx.Graph:
        """Convert the network to a networkx graph.

        Each edge has the attribute ``weight``, and also ``layer`` if the layers have names. Each
        column of :attr:`node_data` becomes a node attribute.

        Returns
        -------
        networkx.Graph
            A graph that :meth:`from_networkx` turns back into this network. It is directed if any
            layer is, and is a multigraph if there are several layers. In a directed graph, each
            undirected link is listed in both directions.

        See Also
        --------
        groupnet.Network.from_networkx : Convert in the other direction.

        Examples
        --------
        Look up a link and a node of the forward circuit in networkx.

        >>> import groupnet as gn
        >>> graph = gn.load("forward-gap").to_networkx()
        >>> graph["AVBL"]["AVBR"]
        {'weight': 3.0, 'layer': 'gap'}
        >>> graph.nodes["AVBL"]["category"]
        'command'
        """
        return convert.write_networkx(self._indexed)

    @classmethod
    def from_numpy(
        cls,
        matrix: Matrices,
        *,
        nodes: Iterable[Node] | None = None,
        directed: bool | None = None,
    ) -> Network:
        """Convert an adjacency matrix.

        The entry in row :math:`i` and column :math:`j` is the weight of the link from node
        :math:`i` to node :math:`j`. A zero is no link.

        Parameters
        ----------
        matrix : Matrices
            A square matrix. For several layers, give a mapping from each layer's name to its
            matrix.
        nodes : iterable of Node, optional
            A name for each row. By default the nodes are the integers 0, 1, 2 and so on.
        directed : bool, optional
            Whether the links are directed. By default a symmetric matrix is undirected, and any
            other is directed. With False, it is enough to fill one triangle of the matrix.

        Returns
        -------
        Network
            A network whose nodes are in the order of the rows.

        Raises
        ------
        InputError
            If a matrix is not square, holds anything but finite real numbers, or does not have one
            row for each name. Also if ``directed`` is False and two opposite entries give different
            weights to one link.

        See Also
        --------
        groupnet.Network.to_numpy : Convert in the other direction.
        groupnet.Network.from_scipy : Convert a sparse matrix.

        Examples
        --------
        This matrix is not symmetric, so its one link is directed, from a to b.

        >>> import groupnet as gn
        >>> net = gn.Network.from_numpy([[0, 2], [0, 0]], nodes=["a", "b"])
        >>> net.directed
        True
        >>> net.links
        [('a', 'b', 2.0)]
        """
        size, layers = read_matrices(matrix, directed)
        names = distinct(range(size) if nodes is None else nodes)
        if len(names) != size:
            raise InputError(f"{plural(len(names), 'node name')} for {plural(size, 'matrix row')}")
        matrix_size = size if nodes is None else 0
        view = IndexedNetwork(names, tuple(layers), matrix_size=matrix_size)
        return as_network(view, cls)

    @classmethod
    def from_scipy(
        cls,
        matrix: Matrices,
        *,
        nodes: Iterable[Node] | None = None,
        directed: bool | None = None,
    ) -> Network:
        """Convert a sparse adjacency matrix.

        The entry in row :math:`i` and column :math:`j` is the weight of the link from node
        :math:`i` to node :math:`j`.

        Parameters
        ----------
        matrix : Matrices
            A square sparse matrix. For several layers, give a mapping from each layer's name to its
            matrix.
        nodes : iterable of Node, optional
            A name for each row. By default the nodes are the integers 0, 1, 2 and so on.
        directed : bool, optional
            Whether the links are directed. By default a symmetric matrix is undirected, and any
            other is directed. With False, it is enough to fill one triangle of the matrix.

        Returns
        -------
        Network
            A network whose nodes are in the order of the rows.

        Raises
        ------
        InputError
            If a matrix is not square, holds anything but finite real numbers, or does not have one
            row for each name. Also if ``directed`` is False and two opposite entries give different
            weights to one link.

        See Also
        --------
        groupnet.Network.to_scipy : Convert in the other direction.
        groupnet.Network.from_numpy : Convert a dense matrix.

        Examples
        --------
        Ones just above the diagonal make a directed chain.

        >>> import groupnet as gn
        >>> import scipy.sparse
        >>> gn.Network.from_scipy(scipy.sparse.eye_array(3, k=1)).links
        [(0, 1, 1.0), (1, 2, 1.0)]
        """
        return cls.from_numpy(matrix, nodes=nodes, directed=directed)

    def to_scipy(self, layer: str | None = None) -> csr_array:
        """Return the adjacency matrix of one layer as a sparse array.

        The entry in row :math:`i` and column :math:`j` is the weight of the link from node
        :math:`i` to node :math:`j`. An undirected layer gives a symmetric matrix.

        Parameters
        ----------
        layer : str, optional
            The name of the layer. It may be left out if the network has only one.

        Returns
        -------
        scipy.sparse.csr_array
            The matrix, with rows and columns in the order of :attr:`nodes`.

        Raises
        ------
        InputError
            If the layer is unknown, or there are several and none is chosen.

        See Also
        --------
        groupnet.Network.to_numpy : The same matrix as a dense array.

        Examples
        --------
        The worm has 6,394 chemical synapses, which lie on 2,194 links.

        >>> import groupnet as gn
        >>> matrix = gn.load("varshney2011").to_scipy("chemical")
        >>> int(matrix.sum()), matrix.nnz
        (6394, 2194)
        """
        return self._indexed.layer(layer).sparse(len(self))

    def to_numpy(self, layer: str | None = None) -> FloatArray:
        """Return the adjacency matrix of one layer as a dense array.

        The entry in row :math:`i` and column :math:`j` is the weight of the link from node
        :math:`i` to node :math:`j`. An undirected layer gives a symmetric matrix.

        Parameters
        ----------
        layer : str, optional
            The name of the layer. It may be left out if the network has only one.

        Returns
        -------
        numpy.ndarray
            The matrix, with rows and columns in the order of :attr:`nodes`.

        Raises
        ------
        InputError
            If the layer is unknown, or there are several and none is chosen.

        See Also
        --------
        groupnet.Network.to_scipy : The same matrix as a sparse array, for large networks.
        groupnet.plot.matrix : Draw the matrix.

        Examples
        --------
        The first row holds the links that leave a.

        >>> import groupnet as gn
        >>> net = gn.Network([("a", "b", 2), ("b", "c", 3)], directed=True)
        >>> print(net.to_numpy())
        [[0. 2. 0.]
         [0. 0. 3.]
         [0. 0. 0.]]
        """
        return self._indexed.layer(layer).dense(len(self))

    def __len__(self) -> int:
        return len(self._indexed.nodes)

    def __iter__(self) -> Iterator[Node]:
        return iter(self._indexed.nodes)

    def __contains__(self, node: object) -> bool:
        return isinstance(node, Hashable) and node in self._indexed.index

    def __eq__(self, other: object) -> bool:
        """Compare nodes and layers in any order, colours and categories, but no other column."""
        if not isinstance(other, Network):
            return NotImplemented
        if set(self) != set(other) or set(self.layers) != set(other.layers):
            return False
        ours = self._indexed
        theirs = other._indexed.aligned_with(ours)
        same_labels = ours.colours == theirs.colours and ours.categories == theirs.categories
        return same_labels and ours.layers == theirs.layers

    def __hash__(self) -> int:
        return hash((frozenset(self._indexed.nodes), self.link_count))

    def __repr__(self) -> str:
        return f"<Network: {self._indexed.summary()}>"

    __str__ = __repr__

    def _table(self) -> Table:
        columns = ["source", "target", "weight"]
        if len(self.layers) > 1:
            columns.append("layer")
        formats = {"source": str, "target": str}
        return Table(f"Network: {self._indexed.summary()}", columns, self._indexed.links(), formats)

    def _repr_html_(self) -> str:
        return self._table().html(most=8)


def indexed(network: NetworkLike) -> IndexedNetwork:
    """Return the integer view of a Network, or of anything else that `load` opens.

    Every public function takes its networks through here, so all of them accept the same things.
    """
    if not isinstance(network, Network):
        import groupnet  # the readers are built on this module, so they are fetched late

        network = groupnet.load(network)
    return network._indexed  # noqa: SLF001


def as_network(view: IndexedNetwork, kind: type[Network] = Network) -> Network:
    """Return a view wrapped as a Network for the user, without copying it."""
    network = kind.__new__(kind)
    network._indexed = view  # noqa: SLF001
    return network


def _index_links(
    links: Iterable[Sequence[Node]], nodes: Iterable[Node], directed: bool | Mapping[str, bool]
) -> IndexedNetwork:
    """Return the view of a user's links. Nodes and layers come in order of first mention."""
    index = {node: i for i, node in enumerate(distinct(nodes))}
    layers_are_stated = isinstance(directed, Mapping)
    stated = {}
    if isinstance(directed, Mapping):
        stated = {str(name): is_directed for name, is_directed in directed.items()}

    rows_of_layer: dict[str, list[tuple[int, int, float]]] = {name: [] for name in stated}
    for link in links:
        source, target, weight, name = editing.checked_link(link)
        if weight is None:
            weight = 1.0
        if name is None:
            name = DEFAULT_LAYER
        if layers_are_stated and name not in stated:
            raise InputError(f"'directed' does not say whether layer {name!r} is directed")
        source_position = index.setdefault(source, len(index))
        target_position = index.setdefault(target, len(index))
        rows_of_layer.setdefault(name, []).append((source_position, target_position, weight))
    if not rows_of_layer:
        rows_of_layer[DEFAULT_LAYER] = []

    layers = []
    for name, rows in rows_of_layer.items():
        sources, targets, weights = np.reshape(rows, (-1, 3)).T
        is_directed = stated.get(name, bool(directed))
        layers.append(Layer.build(name, is_directed, sources, targets, weights))
    return IndexedNetwork(tuple(index), tuple(layers))
