"""The pictures of a report on cell types."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from ....drawing import matrices, quotients
from ....drawing.canvas import INK, SURE, canvas, pale
from ....drawing.painted import by_type
from ....drawing.pictures import Picture, anatomy_pictures
from ...protocol import Page
from . import wording
from .counting import CountScores
from .record import TypesRecord

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MATRIX = (
    "Each dot is a link, from the cell of its row to the cell of its column. Darker is heavier. "
    "The cells are sorted by type, and the coloured bands mark the types. Colours repeat if "
    "there are many. Good types cut the picture into even rectangles."
)
_QUOTIENT = (
    "Each type is merged into one dot, in its colour from the matrix. It keeps its two strongest "
    "links, in either direction. A larger dot has more cells."
)
_COUNT = (
    "How well each number of types predicts links that were left out. The band reaches two "
    "standard errors from each point. Numbers whose band touches the best score fit about as well."
)


def _draw_count(scores: CountScores) -> Axes:
    from matplotlib.ticker import MaxNLocator

    entries = list(zip(scores.scores, scores.errors, strict=True))
    low = [score - 2 * error for score, error in entries]
    high = [score + 2 * error for score, error in entries]
    with canvas(None, None, 7, 3.6) as ax:
        ax.fill_between(
            scores.counts, low, high, color=pale(SURE), linewidth=0, label="± 2 standard errors"
        )
        ax.plot(scores.counts, scores.scores, ".-", color=SURE, label="score")
        ax.axhline(max(scores.scores), color=INK, linestyle=":", linewidth=1, label="best score")
        ax.axvline(scores.chosen, color=INK, linewidth=1, label=f"chosen: {scores.chosen}")
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
        ax.set(xlabel="Number of types", ylabel="Gain over degrees, in bits per link")
        ax.legend(frameon=False)
    return ax


def _pictures(types: TypesRecord) -> Iterator[Picture]:
    yield Picture("The matrix, sorted by type", matrices.matrix(types), "png", _MATRIX)
    yield Picture("The quotient network", quotients.quotient(types), "png", _QUOTIENT)
    if types.count_scores is not None:
        yield Picture("The number of types", _draw_count(types.count_scores), "svg", _COUNT)
    yield from anatomy_pictures([by_type(types)])


def page(types: TypesRecord) -> Page:
    titled = [wording.type_table(types), *wording.doubt_tables(types)]
    tables = [(table.title, replace(table, title="")) for table in titled]
    tables.append(("The cells", wording.cell_table(types)))
    return Page(wording.title(types), tables, _pictures(types))
