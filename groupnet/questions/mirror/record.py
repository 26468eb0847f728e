"""The fields of a mirror, and what follows from them."""

from collections.abc import Hashable
from dataclasses import dataclass, field

import numpy as np

from ..._base.arrays import IntArray, Node
from ..._base.errors import check_count
from ..._base.files import Json
from ..._base.tables import Listing
from ...groups import Permutation
from ...network import Network, indexed
from ...stats import Confirmation, Verdict
from .asymmetry import uneven_links, uneven_pairs


@dataclass(frozen=True, repr=False)
class MirrorRecord:
    """`Mirror` documents the fields."""

    network: Network
    pairs: list[tuple[Node, Node]]
    confidence: list[float]
    epsilon: float
    settings: Json = field(default_factory=dict)
    sides: dict[Node, Hashable] | None = None
    supported: bool | None = None
    verdict: Verdict | None = None
    confirmation: Confirmation | None = None

    @property
    def unpaired(self) -> tuple[Node, ...]:
        """The nodes that have no partner, such as those on the midline."""
        paired = {node for pair in self.pairs for node in pair}
        return tuple(node for node in self.network if node not in paired)

    @property
    def permutation(self) -> Permutation:
        """The :class:`Permutation` that exchanges all pairs at once."""
        return Permutation(self.pairs)

    def least_symmetric_pairs(self, count: int = 10) -> Listing:
        """List the pairs whose two nodes differ most, allowing for how much wiring they have.

        Two nodes that were wrongly paired differ too. So check a pair's confidence before you call
        it asymmetric.

        Parameters
        ----------
        count : int, default=10
            The most pairs to list.

        Returns
        -------
        list of tuple
            A named tuple for each pair, with ``node``, ``partner``, ``local_epsilon`` and
            ``weight``. ``weight`` is that of the pair's links, and ``local_epsilon`` is the share
            of it that the mirror breaks. Each also has the attribute ``confidence``, which is no
            part of the tuple.

        See Also
        --------
        groupnet.Mirror.least_symmetric_links : The same for single links.

        Notes
        -----
        The list also shows as a table. There ``local_epsilon`` is headed "asymmetry", because it is
        on the scale of the ``asymmetry`` of a :class:`Sector`.

        Examples
        --------
        The link of *a* has weight 9, and that of its partner *d* has 7. They differ by 2 in 16.

        >>> import groupnet as gn
        >>> path = gn.Network([("a", "b", 9), ("b", "c", 4), ("c", "d", 7)])
        >>> mirror = gn.find_mirror(path, fixed=0, known=[("a", "d")])
        >>> worst = mirror.least_symmetric_pairs()[0]
        >>> worst.node, worst.partner, worst.local_epsilon
        ('a', 'd', 0.125)
        """
        check_count("count", count)
        first, _ = ends_of(self)
        confidence = np.array(self.confidence)
        return uneven_pairs(indexed(self.network), partners_of(self), first, confidence, count)

    def least_symmetric_links(self, count: int = 10) -> Listing:
        """List the links whose weight differs most from that of their mirror image.

        A link's image joins the partners of its two ends. An unpaired node is its own partner.

        Parameters
        ----------
        count : int, default=10
            The most links to list.

        Returns
        -------
        list of tuple
            A named tuple for each link, with ``source``, ``target``, ``weight``, ``image_source``,
            ``image_target``, ``image_weight`` and ``layer``. The list also shows as a table.

        See Also
        --------
        groupnet.Mirror.least_symmetric_pairs : The same for pairs of nodes.

        Examples
        --------
        The two outer links of this path are images of each other, but their weights differ.

        >>> import groupnet as gn
        >>> path = gn.Network([("a", "b", 9), ("b", "c", 4), ("c", "d", 7)])
        >>> mirror = gn.find_mirror(path, fixed=0, known=[("a", "d")])
        >>> link = mirror.least_symmetric_links()[0]
        >>> link.source, link.target, link.weight
        ('a', 'b', 9.0)
        >>> link.image_source, link.image_target, link.image_weight
        ('d', 'c', 7.0)
        """
        check_count("count", count)
        return uneven_links(indexed(self.network), partners_of(self), count)


def ends_of(mirror: MirrorRecord) -> IntArray:
    """Return the positions of the pairs: a row of their first nodes, and a row of their second."""
    nodes = (node for pair in mirror.pairs for node in pair)
    return indexed(mirror.network).positions(nodes, "the pairs").reshape(-1, 2).T


def partners_of(mirror: MirrorRecord) -> IntArray:
    """Return the position of each node's partner. An unpaired node is its own."""
    first, second = ends_of(mirror)
    partner = np.arange(len(mirror.network))
    partner[first] = second
    partner[second] = first
    return partner
