"""The fields of a match, and what follows from them."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..._base.arrays import IntArray, Node
from ..._base.files import Json
from ...network import IndexedNetwork, Network, indexed
from ...stats import Verdict
from .layers import epsilon_of, on_one_scale, side_by_side


@dataclass(frozen=True, repr=False)
class MatchRecord:
    """`Match` documents the fields."""

    first: Network
    second: Network
    pairs: list[tuple[Node, Node]]
    confidence: list[float]
    epsilon: float
    supported: bool
    settings: Json = field(default_factory=dict)
    verdict: Verdict | None = None
    copies: int | None = None
    arrangements: int | None = None
    exhaustive: bool | None = None

    @property
    def within(self) -> bool:
        """Whether the first network was sought inside the second.

        Examples
        --------
        A short path is sought in a longer one.

        >>> import groupnet as gn
        >>> import networkx as nx
        >>> gn.match(nx.path_graph(3), nx.path_graph(5), within=True).within
        True
        """
        return bool(self.settings.get("within"))

    @property
    def unique(self) -> bool | None:
        """Whether just one set of nodes holds an exact copy of the piece.

        It is False if several sets do, or none. It is None if a limit left that undecided, and for
        a match without ``within``.

        Examples
        --------
        The bull graph has one triangle. A triangle can be laid on it in six ways.

        >>> import groupnet as gn
        >>> import networkx as nx
        >>> found = gn.match(nx.cycle_graph(3), nx.bull_graph(), within=True)
        >>> found.unique, found.arrangements
        (True, 6)
        """
        if self.copies is None or (self.copies < 2 and not self.exhaustive):
            return None
        return self.copies == 1

    @cached_property
    def scaled_epsilon(self) -> float:
        """The ε once the second network's weights are put in the units of the first.

        One animal may have more synapses than another throughout. So each layer is multiplied by
        the median ratio of the weights of the links that both have, if that lowers ε.

        Examples
        --------
        These two paths differ only by a factor of three.

        >>> import groupnet as gn
        >>> young = gn.Network([("a", "b", 2), ("b", "c", 1)])
        >>> adult = gn.Network([("a", "b", 6), ("b", "c", 3)])
        >>> found = gn.match(young, adult)
        >>> found.epsilon, found.scaled_epsilon
        (0.5, 0.0)
        """
        first, second = ends_of(self)
        partner = np.arange(len(self.first) + len(compared(self)))
        partner[first] = second
        partner[second] = first
        layers = side_by_side(indexed(self.first), compared(self))
        scaled = [on_one_scale(layer, partner, len(self.first)) for layer in layers]
        return min(epsilon_of(scaled, partner), self.epsilon)


def compared(match: MatchRecord) -> IndexedNetwork:
    """Return the part of the second network that counts: all of it, or only a piece's images."""
    second = indexed(match.second)
    if not match.within:
        return second
    return second.induced(second.positions((pair[1] for pair in match.pairs), "the pairs"))


def ends_of(match: MatchRecord) -> IntArray:
    """Return the positions of the pairs: a row of their first nodes, and a row of their second.

    The `compared` nodes of the second network are numbered after those of the first.
    """
    first = indexed(match.first).positions((pair[0] for pair in match.pairs), "the pairs")
    second = compared(match).positions((pair[1] for pair in match.pairs), "the pairs")
    return np.array([first, second + len(match.first)])
