"""A sector with its measures, and the table of sectors."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Node
from ..._base.tables import Formats, Table, Tabular
from ..._base.text import names, percent
from ...drawing.scene import sector_fills
from ...filters import Filter
from ...filters.finding import kept_filters, sector_filters
from ...groups import Group, IndexedGroup, Permutation, as_group, display, indexed_group
from ...groups.shape import Shape
from ...ideal import Epsilon
from ...ideal.blocks import sector_blocks
from ...ideal.group_action import GroupAction
from ...ideal.measure import asymmetry_of, largest, local_of, mean_of, written_epsilon
from ...network import IndexedNetwork
from ...stats import SectorTest, Verdict
from ...stats.notation import written_p
from ...stats.verdict import marked_p, outcome_in_words

_LISTED = 8  # blocks in a cell, and nodes of each


class _Standing(NamedTuple):
    """What a sector has from its result, so that it looks the same when it is shown alone."""

    number: int
    fill: str
    searched: bool


@dataclass(frozen=True, repr=False)
class Sector(Tabular):
    """One of the independent parts into which a group divides the nodes that it moves.

    Divide the nodes that a group moves into as many parts as possible, so that each part is
    rearranged within itself, whatever happens in the others. Each part is a *sector*.

    A network's group is the direct product of the groups of its sectors. This is the paper's
    symmetry group factorization. The ``sectors`` of an :class:`Analysis` or an
    :class:`ExactAnalysis` are of this class. Each holds one factor, with what was measured of it on
    the real network.

    Attributes
    ----------
    group : Group
        The symmetries that move only these nodes.
    nodes : tuple of Node
        The nodes that the sector moves.
    name : str
        The name of its group, such as ``"C2"`` or ``"S5"``.
    description : str
        That name, with the way that the group acts, such as ``"C2 in step on 4 orbits"``.
    order : int
        The number of symmetries in its group.
    blocks : list of tuple
        Its blocks of imprimitivity, which are sets of nodes that move as wholes. Where they can,
        blocks cut across the orbits, as the two sides of a mirror do. Otherwise each orbit is
        divided by itself, and one that cannot be divided is one block. Among such divisions,
        groupnet seeks the one that keeps most weight inside the blocks.
    epsilon : Epsilon or None
        The largest uncertainty constant ε among its symmetries. It is None in an exact analysis.
    mean_epsilon : float or None
        The mean ε of its symmetries, the identity included. It is None in an exact analysis.
    asymmetry : float or None
        The share of the sector's own wiring that is broken. That wiring is the links that touch its
        nodes. The share is 0 for an exact symmetry. It is 1 if the group moves each of those links,
        but never onto another link. Unlike ε, it does not shrink as the rest of the network grows.
        It is None in an exact analysis.
    local_epsilon : float or None
        The mean ε, divided by the fraction of the network's weight that touches the sector. That
        mean counts the identity, so for a sector of order 2 this is half the asymmetry. It is None
        in an exact analysis.
    verdict : Verdict or None
        Whether the sector is more symmetric than chance. This has the p-value to publish. It is
        None if the test was skipped.
    search_p_value : float or None
        The verdict's p-value, if the sector was found in the network. It is None for a sector that
        you named, and if there is no verdict.
    stability : float or None
        How far the search's other good answers agree with this sector, from 0 to 1. It is 1 if none
        of them splits an orbit of the sector. It is None if there was no search.
    test : SectorTest or None
        A simpler test of its mean ε. It allows neither for a search, nor for near nodes being wired
        alike. It is None if the test was skipped.
    circulants : list of Filter
        The circulant matrices that the links of the sector, or of its blocks, form. One of more
        than 32 nodes is listed only if it has small blocks and fits the real weights fairly well.
        The list is empty in an exact analysis.

    See Also
    --------
    groupnet.analyze : Find and measure the sectors of a network.
    groupnet.Group.sectors : The factors of any group, without measures.
    groupnet.plot.sector : Draw one sector among its neighbours.

    Examples
    --------
    In the forward circuit, five motor neurons form a sector. They can be put in any of 120 orders.

    >>> import groupnet as gn
    >>> result = gn.analyze("forward-gap", generators="paper", samples=0)
    >>> sector = result.sectors[3]
    >>> sector.nodes, sector.order
    (('DB5', 'DB6', 'DB7', 'VB10', 'VB11'), 120)

    The worst of these breaks 1% of the circuit's weight. Of the sector's own wiring, 7% is broken.

    >>> round(sector.epsilon, 2), round(sector.asymmetry, 2)
    (0.01, 0.07)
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
    local_epsilon: float | None = None
    stability: float | None = None
    verdict: Verdict | None = None
    asymmetry: float | None = None

    @property
    def supported(self) -> bool | None:
        """Whether the sector is more symmetric than chance.

        False means that there is not enough evidence. None means that there is no verdict.
        """
        return None if self.verdict is None else self.verdict.supported

    @property
    def generators(self) -> list[Permutation]:
        """A few permutations from which all the sector's symmetries can be composed."""
        return self.group.generators

    @property
    def p_value(self) -> float | None:
        """The p-value of the sector's simple ``test``, or None if it has none.

        This is not the p-value to publish, and is often far smaller. That one is
        ``verdict.p_value``.
        """
        return None if self.test is None else self.test.p_value

    def __repr__(self) -> str:
        return f"<Sector: {self.name} on {names(self.nodes)}>"

    @property
    def _standing(self) -> _Standing | None:
        """What `numbered` gave it, or None if it is not among the sectors of a result."""
        standing: _Standing | None = vars(self).get("_in_result")
        return standing

    def _table(self) -> Table:
        if self._standing is None:
            table = sector_table([self], "")
            return replace(table, unprinted=["#", *table.unprinted])
        number, _, searched = self._standing
        return sector_table([self], f"Sector {number}", searched, first_number=number)

    def _repr_html_(self) -> str:
        html = self._table().html()
        if self._standing is None:
            return html
        swatch = f'<span style="color:{self._standing.fill}">●</span> '
        return html.replace("<p>", f"<p>{swatch}", 1)  # the first paragraph is the title


def numbered(sectors: list[Sector], searched: bool = False) -> list[Sector]:
    """Tell each sector of a result its number and colour, unless it has them. Return the list."""
    doubted = [k for k, sector in enumerate(sectors) if sector.supported is False]
    fills = sector_fills(len(sectors), doubted)
    for number, (sector, fill) in enumerate(zip(sectors, fills, strict=True), 1):
        # This is no field, as it is no part of the sector's value, nor of the public interface.
        vars(sector).setdefault("_in_result", _Standing(number, fill, searched))
    return sectors


def plain_sectors(network: IndexedNetwork, group: IndexedGroup) -> list[Sector]:
    """Return a group's sectors, with their names and blocks but without any measure."""
    named: dict[Shape, tuple[str, str, int]] = {}  # naming is slow, and many sectors are alike
    sectors = []
    for factor, blocks in zip(group.sectors, sector_blocks(network, group), strict=True):
        ((shape, items),) = factor.kinds
        if shape not in named:
            named[shape] = factor.name, display.description(factor), factor.order
        name, description, order = named[shape]
        nodes = group.named(np.sort(items[0]))
        sectors.append(Sector(as_group(factor), nodes, name, description, order, blocks))
    return sectors


def measured(sector: Sector, network: IndexedNetwork, ideal: IndexedNetwork) -> Sector:
    """Return a sector with its ε and asymmetry on the real network, and with its circulants."""
    factor = indexed_group(sector.group)
    on_network = GroupAction(network, factor)
    return replace(
        sector,
        epsilon=largest(on_network),
        mean_epsilon=mean_of(on_network),
        local_epsilon=local_of(on_network),
        asymmetry=asymmetry_of(on_network),
        circulants=kept_filters(sector_filters(network, ideal, factor, sector.blocks)),
    )


def chosen_by_data(sector: Sector) -> bool:
    """Say whether a sector was found in the network, and not named in advance."""
    if sector.search_p_value is not None:
        return True
    # A result of an earlier release marks such a sector only by a bound that is not approximate.
    verdict = sector.verdict
    return verdict is not None and verdict.bound and not verdict.approximate


def _written_blocks(blocks: list[tuple[Node, ...]]) -> str:
    if len(blocks) == 1:
        return "one"
    text = " ".join("{" + names(block, _LISTED) + "}" for block in blocks[:_LISTED])
    if len(blocks) > _LISTED:
        text += f" ... ({len(blocks):,})"
    return text


_FORMATS: Formats = {
    "nodes": lambda nodes: names(nodes, 16),
    "ε": written_epsilon,
    "mean ε": percent,
    "asymmetry": percent,
    "stability": "{:.2f}".format,
    "blocks": _written_blocks,
    "p-value": written_p,
}
_UNPRINTED = "local ε", "search p", "adjusted p", "p", "Holm"  # these are only in a data frame


def _cells(sector: Sector, searched: bool) -> dict[str, object]:
    """Return a sector's row of the table by headings, with None where it has no value.

    The p-values of its `SectorTest` are left out if the data chose the sector, as that spoils them.
    """
    verdict = sector.verdict
    p_of_verdict = marked_p(verdict) if verdict else sector.search_p_value
    chosen = searched or chosen_by_data(sector)
    test = None if chosen else sector.test
    return {
        "nodes": sector.nodes,
        "group": sector.description,
        "order": sector.order,
        "ε": sector.epsilon,
        "mean ε": sector.mean_epsilon,
        "asymmetry": sector.asymmetry,
        "local ε": sector.local_epsilon,
        "stability": sector.stability,
        "p-value": p_of_verdict,
        "verdict": outcome_in_words(verdict) if verdict else None,
        "blocks": sector.blocks,
        "search p": p_of_verdict if chosen else None,
        "adjusted p": None if chosen else p_of_verdict,
        "p": test.p_value if test else None,
        "Holm": test.holm if test else None,
    }


def sector_table(
    sectors: list[Sector], title: str, searched: bool = True, first_number: int = 1
) -> Table:
    """Return a table with a numbered row for each sector. A column without values is left out."""
    cells = [_cells(sector, searched) for sector in sectors]
    if cells:
        used = [heading for heading in cells[0] if any(row[heading] is not None for row in cells)]
    else:  # a script can rely on these
        used = ["nodes", "group", "order", "blocks"]
    with_numbers = enumerate(cells, first_number)
    rows = ((number, *(row[heading] for heading in used)) for number, row in with_numbers)
    unprinted = [heading for heading in _UNPRINTED if heading in used]
    return Table(title, ["#", *used], rows, _FORMATS, unprinted=unprinted)
