"""Table 1 and the content of Figures 1 to 5 of Morone and Makse (2019), recomputed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from .. import datasets, plot
from .._base.errors import InputError
from .._base.files import PathLike, write_atomically
from .._base.tables import Extent, Finding, Table, table_of
from .._base.tasks import Scheduler
from .._base.text import percent
from .._base.version import VERSION
from ..drawing import canvas
from ..exact import automorphism_group
from ..filters import circulants
from ..filters.finding import filter_table
from ..ideal import comparison, epsilon
from ..io import write_table
from ..questions.symmetry.result import Analysis
from ..stats import compare_partitions
from .html import embedded, filled
from .table_one import paper_analysis, table_one

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_HUBS = ("AVBL", "AVBR", "RIBL", "RIBR")


@dataclass(frozen=True)
class Section:
    heading: str
    tables: list[Table]
    figure: Figure | None = None


def _claims(*rows: tuple[str, str, str, str]) -> Table:
    return Table("", ["what", "published", "computed", "explanation"], rows)


def _figure_one() -> Section:
    whole = datasets.network("forward-gap")
    looped = whole.subnetwork(_HUBS)
    plain = looped.without_loops()
    square = automorphism_group(plain)
    figure = canvas.new_figure(12, 4.2)
    plot.circuit(plain, square, ax=figure.add_subplot(1, 3, 1))
    plot.cayley_graph(square, ax=figure.add_subplot(1, 3, 2))
    plot.normal_lattice(square, ax=figure.add_subplot(1, 3, 3))
    forms = circulants(plain, _HUBS)
    claims = _claims(
        (
            "group of AVB and RIB",
            "D8, of order 8",
            f"{square.name}, of order {square.order}",
            "The same group: our Dn has order 2n. Self-loops must be dropped; with them the order "
            f"is {automorphism_group(looped).order}.",
        ),
        (
            "blocks",
            "AVBL AVBR | RIBL RIBR",
            " | ".join(" ".join(map(str, b)) for b in square.block_systems()[0]),
            "",
        ),
        (
            "link pattern",
            "bcirc(H, L)",
            forms[-1].pattern.notation,
            "H is circ(0, 1) and L is circ(1, 1).",
        ),
        (
            "ε of (DB5 DB6)",
            "1/18 = 5.5%",
            percent(epsilon(whole, "(DB5 DB6)")),
            "The paper divides by a weight of 18, not by that of the whole circuit as it does in "
            "the rows of its table that reproduce.",
        ),
    )
    return Section("Figure 1: the four command neurons", [claims], figure)


def _circuit_figure(results: list[Analysis]) -> Figure:
    figure = canvas.new_figure(16, 5.8 * len(results))
    rows = figure.subplots(len(results), 2, width_ratios=(2, 1), squeeze=False)
    for result, (left, right) in zip(results, rows, strict=True):
        plot.real_and_ideal(result, ax=left)
        plot.matrix(result, ideal=True, ax=right)
    return figure


def _summary(name: str, result: Analysis) -> Table:
    printed = " x ".join(sector["name"] for sector in datasets.circuit(name).sectors)
    computed = f"{result.group.name}, of order {result.group.order:,}"
    edits = comparison.summary(result.comparison)
    return Table(f"{name}\nPublished: {printed}\nComputed:  {computed}\nAfter {edits}", [], [])


def _filters(result: Analysis, *notes: str) -> Table:
    found = [f for sector in result.sectors for f in sector.circulants if f.pattern.matrix.any()]
    return replace(filter_table(found, layered=False), notes=notes)


def _figure_five(results: dict[str, Analysis]) -> Section:
    figure = canvas.new_figure(18, 9.6)
    tables = []
    for k, name in enumerate(("forward-gap", "backward-gap")):
        plot.partitions(results[name], ax=figure.add_subplot(1, 2, k + 1))
        table = table_of(compare_partitions(results[name].network, results[name].group))
        tables.append(replace(table, title=f"{name}: {table.title}", notes=()))
    note = (
        "The paper finds that sectors follow the command and motor classes, while Louvain modules "
        "and centrality do not. It gives no score. Homogeneity measures that claim; its chance "
        "level is high for sectors, since small parts are pure for free."
    )
    return Section(
        "Figure 5: sectors, modules and centrality",
        [tables[0], replace(tables[1], notes=[note])],
        figure,
    )


def paper_sections(
    samples: int, seed: int, jobs: int | None = None, scheduler: Scheduler = None
) -> Iterator[Section]:
    """Yield Table 1, and then each of the five figures with its tables."""
    results = {name: paper_analysis(name) for name in datasets.CIRCUITS}
    table = replace(table_one(results, samples, seed, jobs, scheduler), title="")
    yield Section("Table 1: the sectors of the four circuits", [table])
    yield _figure_one()
    forward = results["forward-gap"]
    backward = results["backward-gap"]
    notes = (
        "The paper's F = circ(0, 1, 0, 1) is the link pattern of both motor blocks; their weights "
        "are not circulant. Its eigenvalue 2 makes the rate model unstable unless it is scaled.",
        "circ(0, 1), which the paper calls high-pass, has the eigenvalues 1 and -1, so it passes "
        "both modes at equal gain.",
    )
    yield Section(
        "Figure 2: forward gap junctions",
        [_summary("forward-gap", forward), _filters(forward, *notes)],
        _circuit_figure([forward]),
    )
    note = "The paper's form for AIB and RIM is bcirc(circ(0, 0), circ(1, 0))."
    yield Section(
        "Figure 3: backward gap junctions",
        [_summary("backward-gap", backward), _filters(backward, note)],
        _circuit_figure([backward]),
    )
    chemical = {name: result for name, result in results.items() if result.network.directed}
    yield Section(
        "Figure 4: chemical synapses",
        [_summary(*item) for item in chemical.items()],
        _circuit_figure(list(chemical.values())),
    )
    yield _figure_five(results)


def recompute_paper(
    folder: PathLike, samples: int, seed: int, jobs: int | None = None, scheduler: Scheduler = None
) -> Paper:
    """Write the table, the figures and a page that joins them."""
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    sections = list(paper_sections(samples, seed, jobs, scheduler))
    write_table(sections[0].tables[0], Path(folder, "table1.csv"))
    for number, section in enumerate(sections[1:], 1):
        assert section.figure is not None
        for kind in ("png", "pdf"):
            write_atomically(
                Path(folder, f"figure{number}.{kind}"), canvas.rendered(section.figure, kind, 130)
            )
    parts = []
    for section in sections:
        image = None if section.figure is None else embedded(section.figure)
        parts.append((section.heading, [table.html() for table in section.tables], image))
    command = f"groupnet paper --out DIR --samples {samples} --seed {seed}"
    write_atomically(
        Path(folder, "index.html"),
        filled("paper.html", sections=parts, version=VERSION, command=command),
    )
    return Paper(str(folder), sections)


@dataclass(frozen=True)
class Paper(Finding):
    """What the command ``paper`` prints."""

    folder: str
    sections: list[Section]

    @property
    def summary(self) -> str:
        page = Path(self.folder, "index.html")
        return f"The paper's Table 1 and five figures are recomputed. Open {page} to see them all."

    def _table(self) -> Table:
        return self.sections[0].tables[0]

    def _tables(self, extent: Extent) -> list[Table]:
        if extent == "brief":
            return [self._table()]
        tables = []
        for section in self.sections:
            tables += [Table(section.heading, [], []), *section.tables]
        return tables
