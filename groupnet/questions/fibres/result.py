"""The results of `repair_fibres`, `fibre_curve` and `cell_types`."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from ..._base.files import Json
from ..._base.tables import Extent, Table
from ..._base.text import edit_count, plural
from ...drawing.charts import Curve
from ...drawing.painted import Painted, by_class, by_type
from ...network import Network, NodeData, indexed
from ..documents import as_summarized
from ..protocol import Annotated, Page, Result
from . import figures, saved, wording
from .record import CurveRecord, RepairRecord
from .types import figures as type_figures, saved as type_saved, wording as type_wording
from .types.record import TypesRecord


@dataclass(frozen=True, repr=False)
class FibreRepair(RepairRecord, Result):
    """A network that was edited so that its classes of nodes are exact fibres.

    :func:`repair_fibres` returns this. Print it, or show it in a notebook, for a summary and tables
    of the classes and the edits.

    Attributes
    ----------
    network : Network
        The real network.
    ideal : Network
        The repaired network. Other repairs may take as few edits.
    classes : list of tuple
        The nodes of each class. A node that stands alone is listed too.
    edits : float
        The total change of weight that this repair takes.
    lower_bound : float
        A number of edits that no repair can go below.
    verdict : Verdict or None
        Whether the network is cheaper to repair than random networks are. It is None if there was
        no test.
    null_edits : float or None
        The test puts a lower bound on the edits of each random network. This is the median of those
        bounds, if there are any.
    notes : list of str
        What limits the answer.
    settings : dict
        The version, options and seed that repeat the run.

    See Also
    --------
    groupnet.repair_fibres : Make a repair.
    groupnet.plot.fibre_repair : Draw it.

    Examples
    --------
    The nodes *a* and *b* receive a link from *in*, but *c* does not. One new link makes the three a
    fibre.

    >>> import groupnet as gn
    >>> fork = gn.Network([("in", "a"), ("in", "b")], nodes=["c"], directed=True)
    >>> repair = gn.repair_fibres(fork, classes=[("a", "b", "c")], samples=0)
    >>> repair.edits
    1.0

    The comparison lists that link, with its weight before and after.

    >>> repair.comparison.added
    (('in', 'c', 0.0, 1.0),)
    """

    _KIND = "repair"

    @cached_property
    def summary(self) -> str:
        """The finding in a few sentences: how many edits, whether that is least, and how sure."""
        return " ".join(wording.repair_paragraphs(self))

    def __repr__(self) -> str:
        proof = "proved" if self.proved else f"at least {self.lower_bound:,.6g}"
        classes = plural(len(self.classes), "class")
        return f"<FibreRepair: {classes}, {edit_count(self.edits)} ({proof})>"

    def _paragraphs(self) -> list[str]:
        return as_summarized(wording.repair_paragraphs(self), self.summary)

    def _table(self) -> Table:
        return wording.class_table(self)

    def _tables(self, extent: Extent) -> list[Table]:
        return wording.repair_tables(self)

    def _methods(self) -> str:
        return wording.repair_methods(self)

    def _networks(self) -> list[Network]:
        return [self.network]

    def _annotated(self, ideal: bool) -> Annotated:
        network = self.ideal if ideal else self.network
        fibre = {node: k for k, nodes in enumerate(self.classes, 1) for node in nodes}
        return Annotated(network.annotated(node_data={"fibre": fibre}))

    def _painted(self) -> list[Painted]:
        return [by_class(indexed(self.network), self.classes)]

    def _page(self) -> Page:
        return figures.repair_page(self)

    def _to_json(self) -> Json:
        return saved.write_repair(self, self.summary)

    @classmethod
    def _from_json(cls, document: Json) -> Self:
        repair = cls(**saved.read_repair(document))
        # Fill the cached property with the saved text, which names the test that its release ran.
        vars(repair)["summary"] = document["summary"]
        return repair


@dataclass(frozen=True, repr=False)
class FibreCurve(CurveRecord, Result):
    """The fewest edits that give exact fibres, for each number of classes.

    :func:`fibre_curve` returns this. It prints as a summary and a table.

    Attributes
    ----------
    repairs : list of FibreRepair
        A repair for each of :attr:`counts`. A repair may use fewer classes than it is allowed.
    notes : list of str
        What limits the answer.
    settings : dict
        The version, options and seed that repeat the run.

    See Also
    --------
    groupnet.fibre_curve : Make the curve.
    groupnet.plot.repair_curve : Draw it.

    Examples
    --------
    A star needs no edit once it may have two classes: the hub and the leaves.

    >>> import groupnet as gn
    >>> import networkx as nx
    >>> curve = gn.fibre_curve(nx.star_graph(3))
    >>> last = curve.repairs[-1]
    >>> last.classes, last.edits
    ([(0,), (1, 2, 3)], 0.0)
    """

    _KIND = "fibre_curve"

    repairs: list[FibreRepair]

    @cached_property
    def summary(self) -> str:
        """The ends of the curve, and how much of it is proved."""
        return wording.curve_summary(self)

    def __repr__(self) -> str:
        return f"<FibreCurve: {self.counts[0]} to {plural(self.counts[-1], 'class')}>"

    def _table(self) -> Table:
        return wording.curve_table(self)

    def _methods(self) -> str:
        return wording.curve_methods(self)

    def _networks(self) -> list[Network]:
        return [self.repairs[0].network]

    def _curve(self) -> Curve:
        return figures.points(self)

    def _page(self) -> Page:
        return figures.curve_page(self)

    def _to_json(self) -> Json:
        return saved.write_curve(self, self.summary)

    @classmethod
    def _from_json(cls, document: Json) -> Self:
        repairs = [FibreRepair(**fields) for fields in saved.read_repairs_of_curve(document)]
        curve = cls(repairs, document["notes"], document["settings"])
        vars(curve)["summary"] = document["summary"]
        return curve


@dataclass(frozen=True, repr=False)
class CellTypes(TypesRecord, Result):
    """The type of each cell, with the chance that it is right.

    :func:`cell_types` returns this. You can pass it on wherever there is an argument ``classes``.
    :meth:`Network.pool`, :func:`quotient_network`, :func:`compare_partitions`, :func:`plot.matrix`,
    :func:`plot.quotient` and :func:`plot.anatomy` take it too.

    Attributes
    ----------
    network : Network
        The network.
    type_of : dict
        Each node's type. A label that you gave is kept, even if the wiring contradicts it.
    confidence : dict
        An estimate of each node's chance of having the right type. A label that you gave has 1,
        unless the wiring contradicts it. If you gave no labels, the estimate assumes that the
        number of types is right.
    known : dict
        The labels that you gave.
    outliers : tuple of Node
        The nodes that fit no labelled type, or have no link. Each has the nearest type, with a low
        confidence.
    contradicted : dict
        The labelled nodes that are wired like another type, each with that other type.
    accuracy : float or None
        The share of your labels that were predicted correctly while they were hidden, which is
        cross-validation. It is None if no label could be tested.
    tested : int
        The number of labels that were tested so. A type's only label cannot be tested.
    exact : bool
        Whether the types are exact fibres, in both their inputs and their outputs. Only types that
        were found without labels can be marked so.
    count_scores : tuple or None
        How well each number of types fits, if groupnet chose the number and the types are not
        exact. It has the ``counts`` that were tried, their ``scores`` in bits per link, and the
        standard ``errors`` of those.
    settings : dict
        The version, options and seed that repeat the run.

    See Also
    --------
    groupnet.cell_types : Find the types.
    groupnet.plot.matrix : Draw the matrix, sorted by type.

    Examples
    --------
    Here each of two nodes is linked to each of four others. The larger type gets the number 1.

    >>> import groupnet as gn
    >>> import networkx as nx
    >>> types = gn.cell_types(nx.complete_bipartite_graph(2, 4), count=2)
    >>> types.members
    {1: (2, 3, 4, 5), 2: (0, 1)}

    A cell of type 1 receives a weight of 2 from type 2, and a cell of type 2 receives 4 from type
    1.

    >>> types.quotient.links
    [(2, 1, 2.0), (1, 2, 4.0)]
    """

    _KIND = "cell_types"

    @cached_property
    def summary(self) -> str:
        """The finding in a few sentences: how many types, how sure, and what is doubtful."""
        return " ".join(self._paragraphs())

    def _paragraphs(self) -> list[str]:
        return type_wording.paragraphs(self)

    def __repr__(self) -> str:
        return f"<CellTypes: {plural(len(self.type_of), 'cell')} of {plural(self.count, 'type')}>"

    def _table(self) -> Table:
        return type_wording.cell_table(self)

    def _tables(self, extent: Extent) -> list[Table]:
        return [self._table(), type_wording.type_table(self), *type_wording.doubt_tables(self)]

    def _methods(self) -> str:
        return type_wording.methods(self)

    def _networks(self) -> list[Network]:
        return [self.network]

    def _annotated(self, ideal: bool) -> Annotated:
        columns: NodeData = {"found type": self.type_of, "confidence": self.confidence}
        return Annotated(self.network.annotated(node_data=columns))

    def _painted(self) -> list[Painted]:
        return [by_type(self)]

    def _page(self) -> Page:
        return type_figures.page(self)

    def _to_json(self) -> Json:
        return type_saved.write_types(self, self.summary)

    @classmethod
    def _from_json(cls, document: Json) -> Self:
        return cls(**type_saved.read_types(document))
