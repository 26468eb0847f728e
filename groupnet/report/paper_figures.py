"""Figures 1 to 5 of Morone and Makse (2019), drawn again, with what to know about each.

A figure is a list of panels. Each panel can be drawn alone, and is then legible on a narrow page.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from .. import datasets, plot
from .._base.tables import Table, table_of
from .._base.text import percent
from ..drawing import canvas
from ..exact import automorphism_group
from ..filters import Circulant, circulants
from ..filters.finding import filter_table
from ..groups import Group
from ..ideal import comparison, epsilon
from ..network import Network
from ..questions.symmetry.result import Analysis
from ..stats import compare_partitions

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_HUBS = ("AVBL", "AVBR", "RIBL", "RIBR")
_WIDTH = 5.2  # of one picture, in inches
_CIRCUIT_HEIGHT = 6.4  # with its title and legend
_MATRIX_HEIGHT = 5.6
_SMALL_HEIGHT = 4.4  # of a picture in Figure 1


@dataclass(frozen=True)
class PaperPanel:
    """A part of a figure. ``draw`` takes ``ax``, and draws one picture there or an even number."""

    letters: str  # of the paper's panels that it shows
    caption: str
    draw: Callable[..., Axes]
    pictures: int = 1
    height: float = _CIRCUIT_HEIGHT  # of each picture

    def alone(self) -> Figure:
        """Return the panel as a figure, with its pictures in one column."""
        figure = canvas.new_figure(_WIDTH, self.height * self.pictures)
        self.draw(ax=figure.add_subplot())
        return figure


@dataclass(frozen=True)
class PaperFigure:
    """One of the paper's figures, with tables that compare it with what was published."""

    heading: str
    panels: list[PaperPanel]
    tables: list[Table]

    def whole(self) -> Figure:
        """Return all panels as one figure for print, with two pictures to a row."""
        rows = math.ceil(sum(panel.pictures for panel in self.panels) / 2)
        height = max(panel.height for panel in self.panels)
        figure = canvas.new_figure(2.3 * _WIDTH, height * rows)
        first = 1  # Matplotlib counts the cells from 1, row by row
        for panel in self.panels:
            last = first + panel.pictures - 1
            ax = panel.draw(ax=figure.add_subplot(rows, 2, (first, last)))
            ax.set_title(panel.letters, loc="left", weight="bold")
            first = last + 1
        return figure


def paper_figures(results: Mapping[str, Analysis]) -> list[PaperFigure]:
    """Return the five figures, given the analysis of each circuit under the paper's generators."""
    return [
        _figure_one(),
        _figure_two(results["forward-gap"]),
        _figure_three(results["backward-gap"]),
        _figure_four(results["forward-chemical"], results["backward-chemical"]),
        _figure_five(results),
    ]


def _figure_one() -> PaperFigure:
    whole = datasets.network("forward-gap")
    hubs = whole.subnetwork(_HUBS).without_loops()
    group = automorphism_group(hubs)
    small = partial(PaperPanel, height=_SMALL_HEIGHT)
    panels = [
        small(
            "a",
            "The gap junctions among four command neurons. The link within each left and right "
            "pair has the weight 3, and the other links have the weight 1.",
            partial(plot.circuit, hubs),
        ),
        small("b", "The same links as a matrix.", partial(plot.matrix, hubs)),
        small(
            "c",
            "The eight symmetries of this circuit. Each can be made by repeating the two in the "
            "key, and a line is one such step.",
            partial(plot.cayley_graph, group),
        ),
        PaperPanel(
            "d",
            "A pseudosymmetry of the whole forward circuit. Exchanging DB5 and DB6 changes only "
            "the marked links.",
            partial(plot.permutation, whole, "(DB5 DB6)"),
            height=_MATRIX_HEIGHT,
        ),
        small(
            "e",
            "The normal subgroups of the eight symmetries. Each lies inside those that it is "
            "joined to above.",
            partial(plot.normal_lattice, group),
        ),
        small(
            "f",
            "The two blocks of imprimitivity. Every symmetry keeps them in place, or exchanges "
            "them whole.",
            partial(plot.blocks, hubs),
        ),
        small(
            "g",
            "The circulant matrix F as a filter. It doubles the size of two waves, and removes "
            "the other two.",
            partial(plot.filter_response, Circulant([0, 1, 0, 1])),
        ),
    ]
    claims = _claims_of_figure_one(whole, hubs, group)
    return PaperFigure("Figure 1: the definitions, on four command neurons", panels, [claims])


def _claims_of_figure_one(whole: Network, hubs: Network, group: Group) -> Table:
    blocks = " | ".join(" ".join(map(str, block)) for block in group.block_systems()[0])
    pattern = circulants(hubs, _HUBS)[-1].pattern
    rows = [
        ("group of AVB and RIB", "D8, of order 8", f"{group.name}, of order {group.order}"),
        ("blocks", "AVBL AVBR | RIBL RIBR", blocks),
        ("link pattern", "bcirc(circ(0, 1), circ(1, 1))", pattern.notation),
        ("ε of (DB5 DB6)", "1/18 = 5.5%", percent(epsilon(whole, "(DB5 DB6)"))),
    ]
    order_with_loops = automorphism_group(whole.subnetwork(_HUBS)).order
    notes = [
        "The paper's D8 and our D4 are two names for the symmetries of a square. The links of RIBL "
        "and RIBR to themselves must be left out. With them, the group has only "
        f"{order_with_loops} symmetries.",
        "For this ε the paper divides by a weight of 18. We divide by the weight of the whole "
        "circuit, as the paper does in those rows of its table that reproduce.",
    ]
    return Table("", ["what", "published", "computed"], rows, notes=notes)


def _real_and_ideal(letters: str, caption: str, result: Analysis) -> PaperPanel:
    caption += " Each sector has a colour. A link is marked if only one of the two circuits has it."
    return PaperPanel(letters, caption, partial(plot.real_and_ideal, result), pictures=2)


def _matrix(letters: str, caption: str, result: Analysis, ideal: bool = True) -> PaperPanel:
    draw = partial(plot.matrix, result, ideal=ideal)
    return PaperPanel(letters, caption, draw, height=_MATRIX_HEIGHT)


def _gap_panels(result: Analysis) -> list[PaperPanel]:
    real = (
        "The real circuit as a matrix, sorted by sector. A square is outlined where the ideal "
        "circuit's links are circulant."
    )
    return [
        _real_and_ideal("a, c", "The real circuit, and the ideal one.", result),
        _matrix("b", real, result, ideal=False),
        _matrix("d", "The ideal circuit as a matrix, in the same order.", result),
    ]


def _factorization(name: str, result: Analysis) -> Table:
    printed = " x ".join(sector["name"] for sector in datasets.circuit(name).sectors)
    lines = [
        f"The paper's group for {name} is {printed}.",
        f"The computed group is {result.group.name}, of order {result.group.order:,}.",
        f"The ideal circuit takes {comparison.summary(result.comparison)}.",
    ]
    return Table("\n".join(lines), [], [])


def _filters(result: Analysis, *notes: str) -> Table:
    found = [f for sector in result.sectors for f in sector.circulants if f.pattern.matrix.any()]
    meaning = (
        "In a circulant matrix, each row is the one above, shifted one place to the right. It is "
        "written by its first row, as circ(...), or as bcirc(...) if its entries are matrices. The "
        "distance is how much the real weights differ in all from the nearest such matrix."
    )
    return replace(filter_table(found, layered=False), notes=[meaning, *notes])


def _figure_two(result: Analysis) -> PaperFigure:
    filters = _filters(
        result,
        "In the ideal circuit, both motor blocks have the paper's link pattern F = "
        "circ(0, 1, 0, 1). Their weights are not circulant, and each real block lacks one of the "
        "four links. F has the eigenvalue 2, so the rate model is unstable unless F is scaled.",
        "The paper calls circ(0, 1) a high-pass filter. Its eigenvalues are 1 and -1, so it passes "
        "both waves with the same gain.",
    )
    tables = [_factorization("forward-gap", result), filters]
    return PaperFigure("Figure 2: forward gap junctions", _gap_panels(result), tables)


def _figure_three(result: Analysis) -> PaperFigure:
    note = "The paper's form for AIB and RIM is bcirc(circ(0, 0), circ(1, 0))."
    tables = [_factorization("backward-gap", result), _filters(result, note)]
    return PaperFigure("Figure 3: backward gap junctions", _gap_panels(result), tables)


def _figure_four(forward: Analysis, backward: Analysis) -> PaperFigure:
    panels = [
        _real_and_ideal("a", "The forward circuit, real and ideal.", forward),
        _real_and_ideal("c", "The backward circuit, real and ideal.", backward),
        _matrix("b", "The ideal forward circuit. A link runs from a row to a column.", forward),
        _matrix("d", "The ideal backward circuit. A link runs from a row to a column.", backward),
    ]
    tables = [
        _factorization("forward-chemical", forward),
        _factorization("backward-chemical", backward),
    ]
    return PaperFigure("Figure 4: chemical synapses", panels, tables)


def _figure_five(results: Mapping[str, Analysis]) -> PaperFigure:
    panels = []
    tables = []
    for letters, name in (("a, b", "forward-gap"), ("c, d", "backward-gap")):
        result = results[name]
        caption = (
            f"The circuit {name}, coloured in four ways: by the known categories, by "
            "sector, by Louvain module and by eigenvector centrality."
        )
        panels.append(PaperPanel(letters, caption, partial(plot.partitions, result), pictures=4))
        table = table_of(compare_partitions(result.network, result.group))
        tables.append(replace(table, title=f"{name}: {table.title}", notes=()))
    notes = [
        "The paper finds that sectors keep command and motor neurons apart, while Louvain modules "
        "and centrality do not. It gives no score, so these are ours.",
        "Homogeneity is 1 if no part mixes the categories. Small parts often manage that by "
        "chance, so compare it with the next column. The adjusted Rand index is 1 only if the "
        "parts are the categories themselves.",
    ]
    tables[-1] = replace(tables[-1], notes=notes)
    return PaperFigure("Figure 5: sectors, modules and centrality", panels, tables)
