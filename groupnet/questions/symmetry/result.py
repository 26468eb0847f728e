"""The results of `analyze` and `analyze_exact`."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from ..._base.files import Json
from ..._base.tables import Extent, Table, summary_html
from ...drawing.charts import Curve
from ...drawing.scene import Scene
from ...groups import display, indexed_group
from ...network import Network
from ..methods import data_paragraph
from ..protocol import Annotated, Page, Result
from . import figures, saved, summary, wording
from .record import AnalysisRecord, ExactRecord
from .sector import numbered


@dataclass(frozen=True, repr=False)
class Analysis(AnalysisRecord, Result):
    """The pseudosymmetries of a network, with their sectors and verdicts.

    :func:`analyze` returns this. Print it, or show it in a notebook, for a summary and a table of
    the sectors.

    Attributes
    ----------
    network : Network
        The real network.
    ideal : Network
        The ideal network: an edited copy of the real one, in which the symmetries are exact.
    group : Group
        The automorphism group of the ideal network.
    sectors : list of Sector
        The factors of the group, each with its measures. After a search, the group and the sectors
        list nodes in the order of their names. Otherwise they follow the network's order.
    verdict : Verdict or None
        Whether the network as a whole is more symmetric than chance. After a search, this is the
        verdict of the best sector, so it does not vouch for the others. It is None if the test was
        skipped.
    search_p_value : float or None
        The verdict's p-value, if a search chose the group.
    confirmation : Confirmation or None
        Which sectors hold in the networks of ``confirm_in``, if any were given.
    beyond_epsilon : list of Sector
        Supported sectors that the search found but left out, because their ε is above ``epsilon``.
    saving : float or None
        The score of the default search: how much shorter the group makes a description of the
        network. It is measured in nats, and one nat is 1.44 bits. The search may still join or
        split some sectors after it has taken this score. It is None if that search did not run.
    curve : list of tuple
        With ``max_edits``, the steps ``(edits, orbits)`` up to that budget, as in a
        :class:`RepairCurve`. Otherwise it is empty.
    curve_proved : list of bool
        For each step of ``curve``, whether it is proved that no fewer edits will do.
    settings : dict
        The version, options and seed that repeat the run.

    See Also
    --------
    groupnet.analyze : Make an analysis.
    groupnet.Sector : One factor of the group.
    groupnet.save_result : Save it, to open again later.

    Examples
    --------
    The two links of this path differ, so exchanging its ends is only nearly a symmetry.

    >>> import groupnet as gn
    >>> path = gn.Network([("a", "b", 5), ("b", "c", 3)])
    >>> result = gn.analyze(path, generators="(a c)", samples=0)
    >>> result.sectors
    [<Sector: C2 on a c>]

    The ideal network gives both links one weight. That changes each by 1, which makes two edits.

    >>> result.ideal.links
    [('a', 'b', 4.0), ('b', 'c', 4.0)]
    >>> result.edits
    2.0
    """

    _KIND = "analysis"

    @cached_property
    def summary(self) -> str:
        """The finding in a few sentences: what is symmetric, how nearly, and how sure."""
        return " ".join(self._paragraphs())

    def __repr__(self) -> str:
        return f"<Analysis: {display.summary(indexed_group(self.group))}>"

    def _repr_html_(self) -> str:
        return wording.analysis_html(self, summary_html(self))

    def _paragraphs(self) -> list[str]:
        return summary.paragraphs(self)

    def _table(self) -> Table:
        return wording.analysis_table(self)

    def _tables(self, extent: Extent) -> list[Table]:
        return wording.analysis_tables(self, extent)

    def _methods(self) -> str:
        return wording.analysis_methods(self)

    def _networks(self) -> list[Network]:
        return [self.network]

    def _annotated(self, ideal: bool) -> Annotated:
        return Annotated(self.ideal if ideal else self.network, self.group)

    def _scene(self) -> Scene:
        return figures.analysis_scene(self)

    def _curve(self) -> Curve:
        return figures.curve(self)

    def _page(self) -> Page:
        return figures.analysis_page(self)

    def _to_json(self) -> Json:
        return saved.write_analysis(self, self.summary)

    @classmethod
    def _from_json(cls, document: Json) -> Self:
        return cls(**saved.read_analysis(document))


@dataclass(frozen=True, repr=False)
class ExactAnalysis(ExactRecord, Result):
    """The exact symmetries of a network, with their sectors and blocks.

    :func:`analyze_exact` returns this. It prints as a table of the sectors, or as a summary if
    there are many.

    Attributes
    ----------
    group : Group
        The automorphism group, which holds every exact symmetry.
    size : dict
        The network's numbers of ``"nodes"`` and ``"links"``, and whether it is ``"directed"``.
    settings : dict
        The version and options that repeat the run.
    network : Network or None
        The network. It is not saved with the result, so it is None in a result that was loaded.

    See Also
    --------
    groupnet.analyze_exact : Make an exact analysis.
    groupnet.Analysis : The same for pseudosymmetries.

    Examples
    --------
    Few of the forward circuit's symmetries are exact.

    >>> import groupnet as gn
    >>> result = gn.analyze_exact("forward-gap")
    >>> result.size
    {'nodes': 22, 'links': 55, 'directed': False}
    >>> result.group.order
    48
    >>> result.sectors
    [<Sector: C2 on RIBL RIBR>, <Sector: S4 on DB6 DB7 VB10 VB11>]
    """

    _KIND = "exact"

    @property
    def summary(self) -> str:
        """The finding in a sentence."""
        return summary.exact_summary(self)

    def __repr__(self) -> str:
        return f"<ExactAnalysis: {display.summary(indexed_group(self.group))}>"

    def __str__(self) -> str:
        return wording.exact_overview(self).text(display.LISTED_SECTORS)

    def _repr_html_(self) -> str:
        table = wording.exact_overview(self).html(display.LISTED_SECTORS)
        return display.formula(indexed_group(self.group)) + table

    def _table(self) -> Table:
        return wording.exact_table(self)

    def _tables(self, extent: Extent) -> list[Table]:
        return [self._table() if extent == "all" else wording.exact_overview(self)]

    def _methods(self) -> str:
        return wording.exact_methods(self)

    def _networks(self) -> list[Network]:
        return [] if self.network is None else [self.network]

    def _data(self, source: str | None) -> str:
        if self.network is not None:
            return super()._data(source)
        size = f"The network has {self.size['nodes']:,} nodes and {self.size['links']:,} links."
        return data_paragraph([size], source, [])

    def _annotated(self, ideal: bool) -> Annotated:
        assert self.network is not None  # only a loaded result lacks it
        return Annotated(self.network, self.group)

    def _scene(self) -> Scene:
        return figures.exact_scene(self)

    def _page(self) -> Page:
        return figures.exact_page(self)

    def _to_json(self) -> Json:
        return saved.write_exact(self)

    @classmethod
    def _from_json(cls, document: Json) -> Self:
        result = cls(**saved.read_exact(document))
        # The sectors are read and not computed, as their blocks need the network.
        vars(result)["sectors"] = numbered(saved.read_exact_sectors(document))
        return result
