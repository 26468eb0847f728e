"""What all figures share: colours, plain text, new axes, legends and saving."""

from __future__ import annotations

import io
import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from .._base.errors import InputError
from .._base.files import PathLike, check_writable, write_atomically
from .._base.text import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# From Okabe and Ito's colours and Paul Tol's, which are made for colour-blind readers. The blue,
# orange and red of the edits are left out, so that no sector looks like an edit.
PALETTE = (
    *("#56B4E9", "#009E73", "#F0E442", "#CC79A7", "#332288", "#999933", "#882255"),
    *("#DDCC77", "#AA4499", "#225522", "#FFAABB", "#44BB99"),
)
LINE_COLOURS = tuple(fill for fill in PALETTE if fill != "#F0E442")  # a thin yellow line is lost
INK = "#222222"  # text and rims
FIXED = "#EEEEEE"  # a node that no symmetry moves
LINK = "#777777"
UNMARKED = "#999999"  # a link among others that are marked
ADDED = "#0072B2"  # a link that only the ideal network has
REMOVED = "#D55E00"  # a link that only the real network has, and whatever else needs a warning
SURE = "#0072B2"  # a confident finding, and the main colour of a chart
SLIGHT = "#E69F00"  # a less confident finding, or a small difference

PAGE_WIDTH = 8.5  # inches; a wider figure's lettering gets too small when it is fitted to a page

Style: TypeAlias = dict[str, Any]  # keywords for Matplotlib
Key: TypeAlias = list[tuple[str, Style]]  # the entries of a legend

# The formats that can be saved. A file has no date, so that its bytes are the same each time.
_METADATA: dict[str, dict[str, None]] = {
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
    "png": {},
}
_LEGEND_POINTS = 9
_untracked = ContextVar("untracked", default=False)


def colour(sector: int) -> str:
    """Return the colour of a sector's number, counted from 0. A fixed node has -1."""
    return FIXED if sector < 0 else PALETTE[sector % len(PALETTE)]


def pale(fill: str) -> str:
    """Return a colour mixed with three fifths of white, which stands for too little evidence."""
    channels = bytes(255 - (255 - channel) * 2 // 5 for channel in bytes.fromhex(fill[1:]))
    return "#" + channels.hex().upper()


def ink_on(fill: str) -> str:
    """Return the colour of text that can be read on a fill: dark on light, and white on dark."""
    red, green, blue = bytes.fromhex(fill[1:])
    brightness = 0.3 * red + 0.59 * green + 0.11 * blue
    return INK if brightness > 125 else "#FFFFFF"


def short(name: object, most: int = 14) -> str:
    """Return a name in at most so many letters, with its middle left out if need be."""
    text = printable(name)
    if len(text) <= most:
        return text
    head = most // 2
    tail = most - head - 1
    return f"{text[:head]}…{text[-tail:]}"


def literal(text: object) -> str:
    """Return text in which Matplotlib does not read dollar signs as mathematics."""
    return str(text).replace("$", r"\$")


def new_figure(width: float, height: float) -> Figure:
    """Return a figure that pyplot does not track."""
    from matplotlib.figure import Figure

    return Figure((width, height), layout="constrained")


@contextmanager
def untracked() -> Iterator[None]:
    """Keep new figures out of pyplot, so that a notebook does not show a report's pictures."""
    token = _untracked.set(True)
    try:
        yield
    finally:
        _untracked.reset(token)


def rendered(figure: Figure, kind: str, dpi: int = 170) -> bytes:
    """Return a figure as the bytes of a file, which are the same each time."""
    import matplotlib

    stream = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "groupnet"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        figure.savefig(stream, format=kind, dpi=dpi, metadata=_METADATA[kind], bbox_inches="tight")
    return stream.getvalue()


def paletted(png: bytes) -> bytes:
    """Return a picture in 256 colours, which makes it a third of the size."""
    from PIL import Image

    image = Image.open(io.BytesIO(png)).convert("RGB")
    stream = io.BytesIO()
    image.quantize(256, Image.Quantize.MAXCOVERAGE).save(stream, "png")
    return stream.getvalue()


@contextmanager
def canvas(ax: Axes | None, path: PathLike | None, width: float, height: float) -> Iterator[Axes]:
    """Provide axes to draw on, and save their figure afterwards if there is a path.

    Without ``ax`` there is a new figure, of this size in inches. Pyplot tracks it, and so shows it
    in a notebook, unless it is saved or `untracked`.
    """
    kind = Path(path or "").suffix[1:].lower()
    if path is not None:
        if kind not in _METADATA:
            raise InputError(f"cannot write {path}: end its name in .svg, .pdf or .png")
        check_writable(path)
    if ax is None and path is None and not _untracked.get():
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=(width, height), layout="constrained").add_subplot()
    elif ax is None:
        ax = new_figure(width, height).add_subplot()
    ax.spines[["top", "right"]].set_visible(False)
    yield ax
    if path is not None:
        write_atomically(path, rendered(ax.figure.figure, kind))


def _make_room(ax: Axes) -> None:
    """Hide axes that will hold panels, and let them grow now, so that names are sized to fit."""
    ax.set_axis_off()
    figure = ax.figure.figure
    engine = figure.get_layout_engine()
    if engine is not None:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # the layout runs again when the figure is drawn
            engine.execute(figure)


def panels(
    ax: Axes,
    count: int,
    columns: int | None = None,
    gap: float = 0.0,
    row_gap: float | None = None,
) -> list[Axes]:
    """Split axes into a grid, row by row.

    ``gap`` is the share of each cell's width that stays empty, and ``row_gap`` that of its height.
    By default the two are equal.
    """
    columns = columns or count
    row_gap = gap if row_gap is None else row_gap
    width = 1 / columns
    height = 1 / math.ceil(count / columns)
    _make_room(ax)
    found = []
    for k in range(count):
        row, column = divmod(k, columns)
        left = column * width + gap * width / 2
        bottom = 1 - (row + 1) * height + row_gap * height / 2
        found.append(ax.inset_axes((left, bottom, width * (1 - gap), height * (1 - row_gap))))
    return found


def stacked_panels(ax: Axes, count: int, gap: float) -> list[Axes]:
    """Split axes into one column. ``gap`` is the share of each cell's height that stays empty."""
    height = 1 / count
    _make_room(ax)
    bottoms = [1 - (row + 1 - gap * 2 / 3) * height for row in range(count)]  # legends need most
    return [ax.inset_axes((0, bottom, 1, height * (1 - gap))) for bottom in bottoms]


def is_tall(ax: Axes) -> bool:
    """Say whether axes are at least twice as high as wide, so that panels fit best in a column."""
    width, height = size_in_points(ax)
    return height >= 2 * width


def side_in_points(ax: Axes) -> float:
    """Return the length of the axes' shorter side."""
    return min(size_in_points(ax))


def size_in_points(ax: Axes) -> tuple[float, float]:
    """Return the axes' width and height."""
    locator = ax.get_axes_locator()  # inset axes have one, and only it knows their place
    box = ax.get_position(original=True) if locator is None else locator(ax, None)  # type: ignore[arg-type]
    width = box.width * ax.figure.bbox.width * 72 / ax.figure.dpi
    height = box.height * ax.figure.bbox.height * 72 / ax.figure.dpi
    return float(width), float(height)


def dot(fill: str) -> Style:
    """Return the style of a legend's entry for nodes of one colour."""
    return {
        "marker": "o",
        "linestyle": "",
        "markersize": 8,
        "color": fill,
        "markeredgecolor": INK,
        "markeredgewidth": 0.5,
    }


def legend(
    ax: Axes,
    entries: Sequence[tuple[str, Style]],
    columns: int = 4,
    drop: float = 0,
    above: bool = False,
) -> None:
    """Draw a legend below the axes. Each entry is a text, and the style of its line or `dot`.

    ``drop`` lowers it by a share of the axes' height, to make room for the legends of panels.
    ``above`` puts it on top, where the reader of a tall picture sees it first.

    A legend that is too wide would squeeze the axes into a strip. So it gets fewer columns, and in
    the end smaller letters.
    """
    if not entries:
        return
    place: Style = {
        "loc": "lower center" if above else "upper center",
        "bbox_to_anchor": (0.5, 1 if above else -drop),
    }
    room = _room_for_legend(ax)
    width = _draw_legend(ax, entries, columns, _LEGEND_POINTS, place)
    worded = [(text, style) for text, style in entries if text]  # blanks only fill up columns
    while width > room and columns > 1:
        columns -= 1
        width = _draw_legend(ax, worded, columns, _LEGEND_POINTS, place)
    if width > room:
        _draw_legend(ax, worded, 1, _LEGEND_POINTS * room / width, place)


def _room_for_legend(ax: Axes) -> float:
    """Return the width in pixels of the figure, or of the axes' own columns in a grid."""
    cell = ax.get_subplotspec()
    share = 1 if cell is None else len(cell.colspan) / cell.get_gridspec().ncols
    return 0.95 * share * ax.figure.bbox.width


def _draw_legend(
    ax: Axes, entries: Sequence[tuple[str, Style]], columns: int, font_size: float, place: Style
) -> float:
    """Draw a legend in place of any earlier one, and return its width in pixels."""
    from matplotlib.lines import Line2D

    drawn = ax.legend(
        [Line2D([], [], **style) for _, style in entries],
        [text for text, _ in entries],
        ncols=columns,
        fontsize=font_size,
        frameon=False,
        columnspacing=1.0,
        handletextpad=0.3,
        **place,
    )
    for text in drawn.get_texts():
        text.set_parse_math(False)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        return drawn.get_window_extent().width
