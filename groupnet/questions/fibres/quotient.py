"""Nodes that act as one: the exact fibres of a network, and its quotient."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..._base.arrays import Node, classes
from ..._base.errors import notify
from ..._base.tables import Table, Tabular
from ..._base.text import plural
from ...exact import equitable_labels, exact_group
from ...groups import action
from ...ideal.parts import Parts, part_labels
from ...network import Network, NetworkLike, indexed


def quotient_network(network: NetworkLike, parts: Parts) -> Network:
    """Shrink each orbit, cell type or other part of a network to one node.

    The result is a small summary of the network. Its link from part A to part B has the total
    weight that one node of B receives from all nodes of A.

    In a real network, the nodes of B may receive different totals. The link then has their mean,
    and a :class:`Notice` says so.

    Parameters
    ----------
    network : NetworkLike
        The network, or anything that :func:`~groupnet.load` opens.
    parts : Parts
        A group for its orbits, the result of :func:`cell_types`, or a list of sets of nodes. A node
        that is in no part is a part by itself.

    Returns
    -------
    Network
        A directed network with the same layers. Each node is named by the tuple of its members.

    Raises
    ------
    InputError
        If a part names a node that the network lacks, or a node is in two parts.

    See Also
    --------
    groupnet.Network.pool : Add up all the weight between each two parts instead.
    groupnet.fibres : Find parts for which no mean is needed.
    groupnet.plot.quotient : Draw a quotient.

    Examples
    --------
    The two leaves of this star form an orbit. Each leaf receives 1 from the hub, and the hub
    receives 2 from the leaves.

    >>> import groupnet as gn
    >>> star = gn.Network([("hub", "a"), ("hub", "b")])
    >>> quotient = gn.quotient_network(star, gn.automorphism_group(star))
    >>> for source, target, weight in quotient.links:
    ...     print(source, target, weight)
    ('hub',) ('a', 'b') 1.0
    ('a', 'b') ('hub',) 2.0
    """
    from scipy.sparse import csr_array

    view = indexed(network)
    size = len(view)
    label = part_labels(view, parts)
    part_size = np.bincount(label)
    # member[v, A] is 1 if node v lies in part A.
    member = csr_array((np.ones(size), (np.arange(size), label)), shape=(size, len(part_size)))
    matrices = {}
    for layer in view.layers:
        received = member.T @ layer.sparse(size)  # by sending part and receiving node
        mean = csr_array((received @ member).multiply(1 / part_size))  # by two parts
        matrices[layer.name] = mean
        if size and abs(mean @ member.T - received).max() > 1e-9 * abs(received).max():
            notify(
                f"nodes of one part receive different input in layer {layer.name!r}; took the mean"
            )
    return Network.from_scipy(matrices, nodes=map(view.named, classes(label)), directed=True)


@dataclass(frozen=True, repr=False)
class Fibres(Tabular):
    """The exact fibres of a network, beside its orbits.

    :func:`fibres` returns this. Every orbit lies within one fibre, but a fibre may hold several
    orbits. It prints as a table of the fibres, with the number of orbits in each.

    Attributes
    ----------
    fibres : list of tuple
        The fibres of two or more nodes. With the single nodes, they form an equitable partition. If
        all links have one weight, it is the coarsest.
    orbits : list of tuple
        The orbits of two or more nodes, under the network's exact symmetries.

    See Also
    --------
    groupnet.fibres : Find the fibres.
    groupnet.FibreRepair : Fibres that are exact after some edits.

    Examples
    --------
    The nodes *b* and *c* receive the same input. No symmetry exchanges them, as only *c* sends a
    link.

    >>> import groupnet as gn
    >>> network = gn.Network([("a", "b"), ("a", "c"), ("c", "d", 2)], directed=True)
    >>> found = gn.fibres(network)
    >>> found.fibres, found.orbits
    ([('b', 'c')], [])
    """

    fibres: list[tuple[Node, ...]]
    orbits: list[tuple[Node, ...]]

    def _summary(self) -> str:
        fibres = plural(len(self.fibres), "fibre")
        orbits = plural(len(self.orbits), "orbit")
        return f"{fibres} and {orbits} of two or more nodes"

    def __repr__(self) -> str:
        return f"<Fibres: {self._summary()}>"

    def _table(self) -> Table:
        # Each orbit is counted at its first node. A node in no listed orbit is one by itself.
        later_nodes = {node for orbit in self.orbits for node in orbit[1:]}
        rows = ((fibre, len(set(fibre) - later_nodes)) for fibre in self.fibres)
        return Table(self._summary(), ["fibre", "orbits in it"], rows)


def fibres(
    network: NetworkLike, *, inputs_only: bool = True, tolerance: float | None = None
) -> Fibres:
    """Find the sets of nodes that receive exactly the same input.

    Two nodes are in one *fibre* if they receive the same links, weight for weight, from every
    fibre. Such nodes can stay in step even where no symmetry exchanges them (Morone, Leifer and
    Makse, 2020). Nodes of different colours are never in one fibre. This function returns the
    largest fibres that there are.

    It compares the links one by one, so two links of weight 1 do not stand for one of weight 2.
    :func:`repair_fibres` and :func:`fibre_curve` ask only for equal totals. So with weights, they
    may keep nodes together that this function separates.

    Parameters
    ----------
    network : NetworkLike
        The network, or anything that :func:`~groupnet.load` opens.
    inputs_only : bool, default=True
        Compare only the links that the nodes receive. With False, the links that they send must
        agree as well.
    tolerance : float, optional
        Two weights of one layer count as equal if they differ by at most this share of their size.
        The default is 1e-9, or 0 for a layer of whole numbers.

    Returns
    -------
    Fibres
        The fibres, and the orbits for comparison.

    See Also
    --------
    groupnet.repair_fibres : Edit a network so that it has fewer fibres.
    groupnet.cell_types : Find fibres that hold only nearly.
    groupnet.quotient_network : Shrink each fibre to one node.

    Examples
    --------
    The nodes *b* and *c* each receive one link from *a*.

    >>> import groupnet as gn
    >>> network = gn.Network([("a", "b"), ("a", "c"), ("c", "d", 2)], directed=True)
    >>> gn.fibres(network).fibres
    [('b', 'c')]

    But only *c* sends a link, so they differ once outputs count.

    >>> gn.fibres(network, inputs_only=False).fibres
    []
    """
    view = indexed(network)
    label = action.by_first_point(equitable_labels(view, tolerance, inputs_only))
    parts = [view.named(part) for part in classes(label) if len(part) > 1]
    return Fibres(parts, exact_group(view, tolerance).orbits)
