"""The command ``paper``: write Table 1 and the figures of Morone and Makse (2019) to a folder."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from .. import datasets
from .._base.errors import InputError
from .._base.files import PathLike, write_atomically
from .._base.tables import Extent, Finding, Table
from .._base.tasks import Scheduler
from .._base.version import VERSION
from ..drawing import canvas
from ..io import write_table
from .html import embedded, filled
from .paper_figures import PaperFigure, paper_figures
from .table_one import paper_analysis, table_one


def recompute_paper(
    folder: PathLike, samples: int, seed: int, jobs: int | None = None, scheduler: Scheduler = None
) -> Paper:
    """Write the table, the figures and a page that joins them."""
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    results = {name: paper_analysis(name) for name in datasets.CIRCUITS}
    table = table_one(results, samples, seed, jobs, scheduler)
    write_table(table, Path(folder, "table1.csv"))

    figures = paper_figures(results)
    for number, figure in enumerate(figures, 1):
        whole = figure.whole()
        for kind in ("png", "pdf"):
            content = canvas.rendered(whole, kind, 130)
            write_atomically(Path(folder, f"figure{number}.{kind}"), content)

    command = f"groupnet paper --out DIR --samples {samples} --seed {seed}"
    write_atomically(Path(folder, "index.html"), _page(table, figures, command))
    return Paper(str(folder), table, figures)


def _page(table: Table, figures: list[PaperFigure], command: str) -> str:
    """Return the web page. Each panel is an image of its own, so that the page fits any screen."""
    sections = []
    for figure in figures:
        panels = [(panel, embedded(panel.alone())) for panel in figure.panels]
        sections.append((figure.heading, panels, [each.html() for each in figure.tables]))
    return filled(
        "paper.html", table=table.html(), sections=sections, version=VERSION, command=command
    )


@dataclass(frozen=True)
class Paper(Finding):
    """What the command ``paper`` prints."""

    folder: str
    table: Table
    figures: list[PaperFigure]

    @property
    def summary(self) -> str:
        page = Path(self.folder, "index.html")
        return f"The paper's Table 1 and five figures are recomputed. Open {page} to see them all."

    def _table(self) -> Table:
        return self.table

    def _tables(self, extent: Extent) -> list[Table]:
        tables = [self.table]
        if extent != "brief":
            for figure in self.figures:
                tables += [Table(figure.heading, [], []), *figure.tables]
        return tables
