"""The fields of the result of `cell_types`, and what follows from them."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property

from ...._base.arrays import Node
from ...._base.errors import held_notes
from ...._base.files import Json
from ....network import Network, as_network, indexed
from ....network.typed import Typed
from ..quotient import quotient_network
from .counting import CountScores


@dataclass(frozen=True, repr=False)
class TypesRecord(Typed):
    """`CellTypes` documents the fields."""

    network: Network
    type_of: dict[Node, Hashable]
    confidence: dict[Node, float]
    known: dict[Node, Hashable] = field(default_factory=dict)
    outliers: tuple[Node, ...] = ()
    contradicted: dict[Node, Hashable] = field(default_factory=dict)
    accuracy: float | None = None
    tested: int = 0
    exact: bool = False
    count_scores: CountScores | None = None
    settings: Json = field(default_factory=dict)

    @property
    def _is_fitted(self) -> bool:
        return len(self.known) < len(self.type_of)

    @property
    def count(self) -> int:
        """The number of types."""
        return len(self.members)

    @property
    def count_range(self) -> tuple[int, int] | None:
        """The fewest and the most types that fit about as well as the best number does.

        They score within two standard errors of the best. It is None if you gave ``count`` or
        ``known``, or if the types are exact.
        """
        if self.count_scores is None:
            return None
        plausible = self.count_scores.within(2)
        return plausible[0], plausible[-1]

    @cached_property
    def quotient(self) -> Network:
        """The network with each type shrunk to one node.

        The link from type A to type B has the mean weight that one cell of B receives from all
        cells of A.
        """
        with held_notes():  # that the cells of a type differ needs no saying
            quotient = indexed(quotient_network(self.network, self.classes))
        type_of_class: dict[Node, Node] = {nodes: name for name, nodes in self.members.items()}
        return as_network(quotient.renamed(type_of_class))
