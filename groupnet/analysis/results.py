"""What an analysis returns, and how it reads as tables."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from .._base.arrays import Node
from .._base.errors import listing
from .._base.integers import brief
from .._base.tables import Table, Tabular, names, percent, plural
from ..filters import Filter
from ..filters.finding import filter_table
from ..groups import Group, Permutation, export
from ..ideal import Comparison, Epsilon, compare
from ..ideal.blocks import sector_blocks
from ..ideal.measure import SLACK, written
from ..network import Network
from ..stats import SectorTest
from ..stats.pvalues import GENERAL_CAVEAT, SEARCH_CAVEAT, written_p


@dataclass(frozen=True, repr=False)
class Sector(Tabular):
    """One factor of the group, with what was measured of it on the real network.

    Attributes
    ----------
    group
        The sector as a :class:`Group`.
    nodes, name, description, order
        Those of the group.
    blocks
        The blocks that keep the most weight inside. A primitive orbit is one block.
    epsilon, mean_epsilon
        The largest and the mean ε of its elements. None in an exact analysis.
    test
        Its :class:`SectorTest`, or None if no samples were drawn.
    search_p_value
        The p-value that accounts for the search, or None if it was not asked for.
    circulants
        A :class:`Filter` for each circulant form of the sector and of its blocks.

    Examples
    --------
    >>> import groupnet as gn
    >>> result = gn.analyze(gn.load("forward-gap"), generators="paper", samples=0)
    >>> result.sectors[0]
    <Sector: C2 on AVBL AVBR>
    """

    group: Group = field(compare=False)
    nodes: tuple[Node, ...]
    name: str
    description: str
    order: int
    blocks: list[tuple[Node, ...]]
    epsilon: Epsilon | None = None
    mean_epsilon: float | None = None
    test: SectorTest | None = None
    search_p_value: float | None = None
    circulants: list[Filter] = field(default_factory=list)

    @property
    def generators(self) -> list[Permutation]:
        """Permutations that generate the sector."""
        return self.group.generators

    @property
    def p_value(self) -> float | None:
        """The p-value of its mean ε, which is too small if a search chose the sector."""
        return None if self.test is None else self.test.p_value

    def __repr__(self) -> str:
        return f"<Sector: {self.name} on {names(self.nodes)}>"

    def _table(self) -> Table:
        return sector_table([self], "", [GENERAL_CAVEAT] * (self.test is not None))


def _blocks(blocks: list[tuple[Node, ...]]) -> str:
    shown = " ".join(f"{{{names(block, 8)}}}" for block in blocks[:8])
    return "one" if len(blocks) == 1 else shown + f" ... ({len(blocks):,})" * (len(blocks) > 8)


def sector_table(sectors: list[Sector], title: str, notes: list[str] | None = None) -> Table:
    """Make a table of the columns that some sector has a value for."""
    columns: dict[str, Callable[[Sector], Any]] = {
        "nodes": lambda s: s.nodes,
        "group": lambda s: s.description,
        "order": lambda s: s.order,
        "ε": lambda s: s.epsilon,
        "mean ε": lambda s: s.mean_epsilon,
        "p": lambda s: s.p_value,
        "Holm": lambda s: s.test and s.test.holm,
        "search p": lambda s: s.search_p_value,
        "blocks": lambda s: s.blocks,
    }
    used = {k: get for k, get in columns.items() if any(get(s) is not None for s in sectors)}
    rows = ((i, *(get(s) for get in used.values())) for i, s in enumerate(sectors, 1))
    formats: dict[str, Callable[[Any], str]] = {"ε": written, "mean ε": percent, "blocks": _blocks}
    formats |= dict.fromkeys(["p", "Holm", "search p"], written_p)
    return Table(title, ["#", *used], rows, formats, notes or [])


@dataclass(frozen=True, repr=False)
class Analysis(Tabular):
    """The result of :func:`analyze`. It prints as the command line does.

    Attributes
    ----------
    network, ideal
        The real network, and the ideal one.
    group, sectors
        The automorphism group of the ideal network, and a :class:`Sector` for each factor.
    saving
        The nats by which the default search shortened the network's description; else None.
    search_p_value
        How often the search finds as much in a null network; None if that was not asked for.
    curve
        With ``max_edits``, the steps (edits, orbits) up to that budget.
    settings
        The version, options and seed that repeat the run.

    Examples
    --------
    >>> import groupnet as gn
    >>> result = gn.analyze(gn.load("forward-gap"), generators="paper", samples=0)
    >>> result.group.order, result.edits
    (3840, 38.0)
    """

    network: Network
    ideal: Network
    group: Group
    sectors: list[Sector]
    saving: float | None = None
    search_p_value: float | None = None
    curve: list[tuple[float, int]] = field(default_factory=list)
    settings: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def comparison(self) -> Comparison:
        """The links that the ideal network adds, removes and reweights."""
        return compare(self.network, self.ideal)

    @property
    def edits(self) -> float:
        """The L1 distance from the real network to the ideal one."""
        return self.comparison.edits

    def _finding(self) -> str:
        if not self.sectors:
            return "No symmetry was found: every node is fixed."
        worst = max((s.epsilon for s in self.sectors if s.epsilon is not None), default=0)
        edits = plural(float(f"{self.edits:.6g}"), "edit")
        return (
            f"{f'After {edits}' if self.edits else 'Without any edit'}, the network has "
            f"{_symmetries(self.group, len(self.network))}. The largest ε is {written(worst)}."
        )

    def _notes(self) -> list[str]:
        settings, notes = self.settings, []
        values = [s.epsilon for s in self.sectors if s.epsilon is not None]
        if not all(value.exact for value in values):
            notes.append("≤ marks an upper bound on ε.")
        if above := [i for i, v in enumerate(values, 1) if v > settings["epsilon"] + SLACK]:
            notes.append(
                f"Above the threshold of {percent(settings['epsilon'])}: sector {listing(above)}."
            )
        if any(s.test for s in self.sectors):
            notes.append(
                f"p compares mean ε with {plural(settings['samples'], 'random network')} of the "
                f"same degrees; Holm corrects for testing {plural(len(self.sectors), 'sector')}."
            )
            notes.append(SEARCH_CAVEAT if settings["generators"] is None else GENERAL_CAVEAT)
        if self.search_p_value is not None:
            notes.append(
                f"With the search repeated on {plural(settings['search_samples'], 'null network')},"
                f" p = {written_p(self.search_p_value)} for the whole group."
                + " The column 'search p' needs no further correction."
                * (self.saving is not None)
            )
        return notes

    def _table(self) -> Table:
        orbits = len(self.network) - len(self.group.nodes) + len(self.group.orbits)
        title = (
            f"Network: {self.network._summary()}\n"
            f"Group:   {self.group._summary()}; {plural(orbits, 'orbit')}, fixed nodes included"
        )
        return sector_table(
            self.sectors, title, self._notes() if self.sectors else [self._finding()]
        )

    def _tables(self) -> list[Table]:
        filters = [f for s in self.sectors for f in s.circulants if f.pattern.matrix.any()]
        circulants = [filter_table(filters, len(self.network.layers) > 1)] * bool(filters)
        return [self._table(), *circulants, self.comparison._table()]

    def __repr__(self) -> str:
        return f"<Analysis: {self.group._summary()}>"

    def __str__(self) -> str:
        return "\n\n".join(table.text() for table in self._tables())

    def _repr_html_(self) -> str:
        return export.html(self.group.name) + self._table().html()


def _symmetries(group: Group, size: int) -> str:
    sectors = plural(group._sector_count, "independent sector")
    moved = f"{len(group.nodes):,} of {size:,} nodes"
    return f"{brief(group.order)} symmetries in {sectors}, moving {moved}"


@dataclass(frozen=True, repr=False)
class ExactAnalysis(Tabular):
    """The result of :func:`analyze_exact`. A large one prints as a summary.

    Attributes
    ----------
    group
        The automorphism group.
    size
        The network's numbers of ``nodes`` and ``links``, and whether it is ``directed``.
    settings
        The version and options that repeat the run.
    network
        The network. It is not saved with the result, so it is None in a loaded one.

    Examples
    --------
    >>> import groupnet as gn
    >>> gn.analyze_exact(gn.load("forward-gap")).size
    {'nodes': 22, 'links': 55, 'directed': False}
    """

    group: Group
    size: dict[str, Any]
    settings: dict[str, Any]
    network: Network | None = field(default=None, compare=False)

    @cached_property
    def sectors(self) -> list[Sector]:
        """A :class:`Sector` for each factor, with its blocks."""
        assert self.network is not None  # a loaded result comes with its sectors
        return plain_sectors(self.network, self.group)

    def _finding(self) -> str:
        if self.group.order == 1:
            return "The network has no exact symmetry: every node is fixed."
        return f"The network has exactly {_symmetries(self.group, self.size['nodes'])}."

    def _title(self) -> str:
        counts = f"{plural(self.size['nodes'], 'node')}, {plural(self.size['links'], 'link')}"
        shape = self.group._placed[0]
        orbits = self.size["nodes"] - shape.size + int(shape.orbit.max(initial=-1)) + 1
        return (
            f"Network: {counts if self.network is None else self.network._summary()}\n"
            f"Group:   {self.group._summary()}; {plural(orbits, 'orbit')}, fixed nodes included"
        )

    def _table(self) -> Table:
        return sector_table(self.sectors, self._title())

    def _tables(self) -> list[Table]:
        if self.group._few_sectors:
            return [self._table()]
        return [replace(self.group._shown(), title=self._title())]

    def __repr__(self) -> str:
        return f"<ExactAnalysis: {self.group._summary()}>"

    def __str__(self) -> str:
        return self._tables()[0].text(40)

    def _repr_html_(self) -> str:
        return export.html(self.group.name) * self.group._few_sectors + self._tables()[0].html(40)


def plain_sectors(network: Network, group: Group) -> list[Sector]:
    """Describe each sector, naming each kind of sector once."""
    kinds: dict[object, tuple[str, str, int]] = {}
    found = []
    for sector, blocks in zip(group.sectors, sector_blocks(network, group), strict=True):
        shape, items = sector._parts[0]
        if shape not in kinds:
            kinds[shape] = sector.name, sector.description, sector.order
        found.append(Sector(sector, group._named(np.sort(items[0])), *kinds[shape], blocks))
    return found
