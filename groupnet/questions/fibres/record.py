"""The fields of a fibre repair and of a curve of repairs, and what follows from them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ..._base.arrays import Node
from ..._base.files import Json
from ...dynamics import Synchrony
from ...dynamics.drift import drift_within
from ...ideal import Comparison, compare
from ...network import Network, indexed
from ...stats import Agreement, Verdict
from ...stats.partitions import agreement_of
from .quotient import quotient_network

_MOST_SIMULATED_NODES = 1000  # up to here the rate model takes a second or two


@dataclass(frozen=True, repr=False)
class RepairRecord:
    """`FibreRepair` documents the fields."""

    network: Network
    ideal: Network
    classes: list[tuple[Node, ...]]
    edits: float
    lower_bound: float
    verdict: Verdict | None = None
    null_edits: float | None = None
    notes: list[str] = field(default_factory=list)
    settings: Json = field(default_factory=dict)

    @property
    def proved(self) -> bool:
        """Whether it is proved that no repair takes fewer edits."""
        return self.lower_bound >= self.edits

    @property
    def supported(self) -> bool | None:
        """Whether the network is cheaper to repair than chance would make it.

        False means that there is not enough evidence. None means that there is no verdict.
        """
        return None if self.verdict is None else self.verdict.supported

    @cached_property
    def comparison(self) -> Comparison:
        """The links that the repair adds, removes and reweights, as a :class:`Comparison`."""
        return compare(self.network, self.ideal)

    @cached_property
    def quotient(self) -> Network:
        """The repaired network with each class shrunk to one node.

        :func:`quotient_network` says what its weights mean.
        """
        return quotient_network(self.ideal, self.classes)

    @cached_property
    def agreement(self) -> Agreement | None:
        """How well the classes match the nodes' categories, as an :class:`Agreement`.

        It is None if the nodes have no categories.
        """
        view = indexed(self.network)
        return agreement_of(view, {"classes": self.classes}) if view.categories else None

    def synchrony(
        self, inputs: Iterable[Node] = (), *, scale: float | None = None, duration: float = 10.0
    ) -> Synchrony:
        """Simulate activity, and measure how far the nodes of each class drift apart.

        The real and the repaired network are both run through the rate model, as
        :func:`groupnet.synchrony` does for orbits. Rates start at 0, under a constant input of 1.

        Parameters
        ----------
        inputs : list of Node, optional
            The nodes that carry the input. By default every node receives it directly.
        scale : float, optional
            A factor for the weights. By default it is chosen so that the rates stay stable.
        duration : float, default=10.0
            How long to simulate, in units of the nodes' time constant.

        Returns
        -------
        Synchrony
            The rates in both networks, and the drift within each class.

        Raises
        ------
        InputError
            If only some nodes of a class are inputs.

        See Also
        --------
        groupnet.plot.synchrony : Draw the rates.

        Examples
        --------
        The four nodes of a path drift apart. Once they are one fibre, they stay in step.

        >>> import groupnet as gn
        >>> import networkx as nx
        >>> repair = gn.repair_fibres(nx.path_graph(4), count=1, samples=0)
        >>> run = repair.synchrony()
        >>> run.real_drift[0] > 0.01, run.ideal_drift[0] < 1e-9
        (True, True)
        """
        parts = {nodes: k for k, nodes in enumerate(self.classes) if len(nodes) > 1}
        real = indexed(self.network)
        ideal = indexed(self.ideal)
        return drift_within(
            real, ideal, parts, "class", inputs=inputs, scale=scale, duration=duration
        )

    @cached_property
    def _drift(self) -> Synchrony | None:
        """The run of the rate model that the summary and the table quote, if it is quick."""
        if len(self.classes) < len(self.network) <= _MOST_SIMULATED_NODES:
            return self.synchrony()
        return None


@dataclass(frozen=True, repr=False)
class CurveRecord:
    """`FibreCurve` documents the fields."""

    repairs: Sequence[RepairRecord]
    notes: list[str] = field(default_factory=list)
    settings: Json = field(default_factory=dict)

    @property
    def counts(self) -> list[int]:
        """A list of the number of classes that each repair is allowed."""
        return [repair.settings["count"] for repair in self.repairs]

    @property
    def edits(self) -> list[float]:
        """A list of the number of edits that each repair takes."""
        return [repair.edits for repair in self.repairs]

    @property
    def proved(self) -> list[bool]:
        """A list that says for each repair whether it is proved to be the cheapest."""
        return [repair.proved for repair in self.repairs]
