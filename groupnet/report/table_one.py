"""Table 1 of Morone and Makse (2019), with each published value beside the computed one."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from .. import datasets
from .._base.arrays import Node
from .._base.errors import InputError, check_count
from .._base.tables import Table, Tabular
from .._base.tasks import Scheduler, Seed, seed_of
from .._base.text import percent, plural
from ..groups import Group
from ..network import as_network, indexed
from ..questions.hypothesis import paper_group
from ..questions.symmetry.api import analyze
from ..questions.symmetry.result import Analysis
from ..stats import significance
from ..stats.notation import written_p

_THRESHOLD = 0.25  # the paper's limit on ε
# The paper prints percentages with one decimal. This also lets 3.745% pass as its 3.8%.
_ROUNDING = 0.0006
_COLUMNS = (
    "circuit",
    "nodes",
    "paper's group",
    "group",
    "paper's ε",
    "ε",
    "paper's p",
    "p",
    "remark",
)


class _SectorRow(NamedTuple):
    """A sector as the paper prints it, beside what is computed."""

    circuit: str
    nodes: tuple[Node, ...]
    published_group: str
    group: str
    published_epsilon: float | None
    epsilon: float
    published_p: str | None
    p: float | None

    @property
    def agrees(self) -> bool:
        published = self.published_epsilon
        return published is not None and abs(self.epsilon - published) < _ROUNDING

    @property
    def remark(self) -> str:
        if self.published_epsilon is None:
            remark = "not in the paper's table"
        else:
            remark = "ε agrees" if self.agrees else "ε differs"
        return f"{remark}; above 25%" if self.epsilon > _THRESHOLD else remark


@dataclass(frozen=True)
class TableOne(Tabular):
    """The paper's Table 1 beside the computed values. It prints, displays and converts."""

    _shown: Table

    def _table(self) -> Table:
        return self._shown

    __repr__ = Tabular.__str__


def paper_table(circuit: str | None = None, *, samples: int = 100_000, rng: Seed = 0) -> TableOne:
    """Recompute Table 1 of Morone and Makse (2019), beside the published values.

    The paper splits each of four circuits of the worm into sectors. These are the independent parts
    into which the neurons that symmetries move fall. For each sector, Table 1 gives its group, its
    uncertainty constant ε and a p-value. This function computes all three from the paper's
    generators and the bundled data.

    The sectors reproduce. Only 7 of the 23 published values of ε do, and the p-values do not.

    Parameters
    ----------
    circuit : str, optional
        The one circuit whose rows you want: ``"forward-gap"``, ``"backward-gap"``,
        ``"forward-chemical"`` or ``"backward-chemical"``. By default the table has all four.
    samples : int, default=100_000
        The number of random networks behind the p-values. No p-value can be smaller than
        1 / (samples + 1). With 0, no p-values are computed.
    rng : Seed, default=0
        A seed for the random networks, a NumPy generator, or None for a fresh seed.

    Returns
    -------
    table
        A table with a row for each sector, in the paper's order. It prints as text, and displays
        in a notebook. Its method ``to_pandas()`` returns a data frame of unrounded numbers, with
        these columns.

        ``circuit``, ``nodes``
            The name of the circuit, and the neurons of the sector.
        ``paper's group``, ``group``
            The name of the sector's group in the paper, and in groupnet.
        ``paper's ε``, ``ε``
            The published ε, and the largest ε among the sector's permutations. Both are
            fractions, so 5.3% is 0.053.
        ``paper's p``, ``p``
            The published p-value, and the computed one. The published one is text, because some
            are bounds, such as ``"<1e-6"``.
        ``remark``
            Whether the two values of ε agree, and whether ours is above the paper's limit of 25%.

    Raises
    ------
    InputError
        If ``circuit`` is not one of the four, or ``samples`` is not a whole number of 0 or more.

    See Also
    --------
    groupnet.analyze : With ``generators="paper"``, the whole analysis of one circuit.
    groupnet.epsilon : The ε of a permutation or a group.
    groupnet.significance : The test behind the computed p-values.

    Notes
    -----
    The table has one more row than the paper's. The exchange of AVAL and AVAR is a factor of the
    paper's group for the backward gap junctions, but its Table 1 leaves it out.

    The p-values treat each sector as if it had been named before anyone saw the circuit. The
    authors chose the sectors by looking, so these p-values overstate the evidence.

    The command ``groupnet paper --out DIR`` writes the same table, with the paper's figures.

    Examples
    --------
    Recompute the rows of the forward gap-junction circuit, here without p-values.

    >>> import groupnet as gn
    >>> table = gn.paper_table("forward-gap", samples=0).to_pandas()

    Five of its six values of ε agree with the paper.

    >>> print(table[["paper's group", "paper's ε", "ε", "remark"]].round(3).to_string(index=False))
    paper's group  paper's ε     ε    remark
               C2      0.000 0.000  ε agrees
               C2      0.053 0.053  ε agrees
               C2      0.096 0.096  ε agrees
               C2      0.245 0.245  ε agrees
               S5      0.055 0.011 ε differs
               D1      0.234 0.234  ε agrees
    """
    if circuit is None:
        names = list(datasets.CIRCUITS)
    elif isinstance(circuit, str) and circuit in datasets.CIRCUITS:
        names = [circuit]
    else:
        raise InputError(f"name one of the paper's circuits: {', '.join(datasets.CIRCUITS)}")
    results = {name: paper_analysis(name) for name in names}
    return TableOne(table_one(results, samples, seed_of(rng)))


def paper_analysis(circuit: str) -> Analysis:
    """Return a circuit's ideal network and sectors under the paper's generators, without tests."""
    return analyze(datasets.network(circuit), generators="paper", samples=0)


def table_one(
    results: Mapping[str, Analysis],
    samples: int,
    seed: int,
    jobs: int | None = None,
    scheduler: Scheduler = None,
) -> Table:
    """Return the rows of some circuits, given the `paper_analysis` of each."""
    check_count("samples", samples, 0)
    rows = []
    for circuit, result in results.items():
        p_values = {}
        if samples:
            in_order = indexed(result.network).in_order()  # so that samples are those of `analyze`
            tests = significance(
                as_network(in_order),
                result.group,
                samples=samples,
                rng=seed,
                jobs=jobs,
                scheduler=scheduler,
            )
            p_values = {frozenset(test.nodes): test.p_value for test in tests.sectors}
        rows += _rows_of(circuit, result, p_values)

    notes = [*_notes_on_groups(results, rows), _note_on_epsilon(rows)]
    if samples:
        notes.append(_note_on_p(samples))
    title = "Table 1 of Morone and Makse (2019), beside groupnet's values"
    unprinted = []
    if len(results) == 1:
        title += f", for {rows[0].circuit}"
        unprinted.append("circuit")
    formats = {"paper's ε": percent, "ε": percent, "p": written_p}
    return Table(title, _COLUMNS, [(*row, row.remark) for row in rows], formats, notes, unprinted)


def _rows_of(
    circuit: str, result: Analysis, p_values: Mapping[frozenset[Node], float]
) -> list[_SectorRow]:
    rows = []
    for published in datasets.circuit(circuit).sectors:
        group = Group(published["generators"])
        (sector,) = (sector for sector in result.sectors if sector.group == group)
        percentage = published.get("epsilon")
        row = _SectorRow(
            circuit=circuit,
            nodes=sector.nodes,
            published_group=published["name"],
            group=sector.name,
            published_epsilon=None if percentage is None else percentage / 100,
            epsilon=float(sector.epsilon or 0),
            published_p=published.get("p"),
            p=p_values.get(frozenset(sector.nodes)),
        )
        rows.append(row)
    return rows


def _notes_on_groups(results: Mapping[str, Analysis], rows: list[_SectorRow]) -> list[str]:
    same = sum(result.group == paper_group(indexed(result.network)) for result in results.values())
    names = "The paper's D1 is the group C2, where it exchanges several pairs at once."
    if any(row.published_group == "D6" for row in rows):
        names += " Its D6 is C2 wr S3, the 48 symmetries of three interchangeable linked pairs."
    where = f"{same} of {plural(len(results), 'circuit')}"
    if same == len(results) == 1:
        where = "this circuit"
    return [
        f"The factorization reproduces in {where}: "
        "the ideal circuit has exactly the symmetries that the paper's generators give.",
        names,
    ]


def _note_on_epsilon(rows: list[_SectorRow]) -> str:
    agreeing = sum(row.agrees for row in rows)
    printed = sum(row.published_epsilon is not None for row in rows)
    return (
        f"For ε, {agreeing} of {printed} published values agree, to within {100 * _ROUNDING:g} of "
        "a percentage point. Ours is the largest share of the whole circuit's weight that any "
        "permutation of the sector breaks. The paper does not say which permutation it measured."
    )


def _note_on_p(samples: int) -> str:
    return (
        f"Our p compares the sector's mean ε with that in {plural(samples, 'random network')} "
        "with the same degrees and shuffled weights. The paper does not fully say how it made its "
        "random networks. Neither p allows for the sectors having been chosen by looking at these "
        "same circuits."
    )
