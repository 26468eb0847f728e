"""The figures of an analysis, and the page of its report."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ..._base.errors import InputError
from ..._base.files import PathLike
from ..._base.text import names
from ...drawing import charts, circuits, pictures
from ...drawing.canvas import INK, Style, canvas, colour, literal, new_figure, short
from ...drawing.facing import Facing, facing_of_scene
from ...drawing.painted import by_sector
from ...drawing.pictures import Picture
from ...drawing.scene import Scene, draw_summary
from ...groups import display, indexed_group
from ...network import indexed
from ...stats import SectorTest, Significance
from ...stats.notation import written_p
from ..protocol import Explorer, Page
from . import summary, wording
from .record import AnalysisRecord, ExactRecord, was_searched
from .sector import chosen_by_data

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NULL_DISTRIBUTION = (
    "Each panel is one sector. The bars show its mean ε in random networks in which each node "
    "keeps its number of links. The black line is the real network: the further left, the more "
    "symmetric. The verdict comes from a separate test."
)
_GAINS = (
    "Each panel is one pattern of links. A mode is a wave of activity across the pattern's nodes. "
    "Its gain is the factor by which the links multiply that wave."
)
_BUDGET = (
    "Fewer orbits mean more symmetry. At a filled point, it is proved that no fewer edits give so "
    "few orbits. The same edits may still give fewer orbits than the search found."
)
_BY_TYPE = "Each bar counts the sectors that have one kind of group."
_MAIN_SHARE = 1 / 4  # of the nodes: a sector that moves so many is the main finding
_WIDEST_BAR = 8  # in bins of a histogram
_MOST_PATTERNS = 6  # circulants whose gain is drawn


def analysis_scene(result: AnalysisRecord) -> Scene:
    supported = tuple(sector.supported for sector in result.sectors)
    group = indexed_group(result.group)
    return Scene(indexed(result.network), group, indexed(result.ideal), supported)


def exact_scene(result: ExactRecord) -> Scene:
    if result.network is None:
        raise InputError("a saved exact result has no network; give the network and result.group")
    network = indexed(result.network)
    return Scene(network, indexed_group(result.group), network)


def curve(result: AnalysisRecord) -> charts.Curve:
    if not result.curve:
        raise InputError("this analysis has no curve; run it with max_edits, or use repair_curve")
    edits, orbits = zip(*result.curve, strict=True)
    return charts.Curve(edits, orbits, result.curve_proved)


def _heading_of_test(result: AnalysisRecord, number: int, test: SectorTest) -> str:
    """Return a sector's verdict, or the p-value if it was given in advance and has no verdict.

    The p-value of a sector that a search chose is too small, so it is never shown.
    """
    sector = result.sectors[number]
    if was_searched(result):
        return f"chosen by search: {sector.verdict or 'no verdict'}"
    if chosen_by_data(sector):
        return f"not given: {sector.verdict or 'no verdict'}"
    if sector.verdict is not None:
        return f"verdict: {sector.verdict}"
    return f"p = {written_p(test.p_value)}"


def _draw_histogram(ax: Axes, test: SectorTest, fill: str) -> None:
    """Draw a bar for each bin that holds any networks.

    In a small network, mean ε takes only a few values, and the bins between them must be empty.
    The bars are then widened to the usual step between those values.
    """
    shares = np.divide(test.counts, sum(test.counts))
    filled = np.flatnonzero(shares)
    steps = np.diff(filled)
    usual_step = np.percentile(steps, 75, method="higher") if len(steps) else 1
    reach = min(usual_step, _WIDEST_BAR) / 2
    middles = filled + 0.5
    halfway = middles[:-1] + steps / 2
    left = np.maximum(middles - reach, np.r_[0, halfway])
    right = np.minimum(middles + reach, np.r_[halfway, np.inf])
    bin_width = test.edges[1]  # the bins are equal, and start at 0
    style: Style = {"align": "edge", "color": fill, "edgecolor": "white", "linewidth": 0.5}
    ax.bar(left * bin_width, shares[filled], (right - left) * bin_width, **style)
    ax.update_datalim([(0, 0)])  # the axis starts at perfect symmetry
    ax.autoscale_view()


def null_distribution(
    result: Significance | AnalysisRecord,
    sector: int = 0,
    *,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Draw a sector's mean ε in random networks, with a line at its real value.

    The histogram shows what chance gives. The further the line lies to its left, the more symmetric
    the real network is. In a small network, mean ε takes only a few values, and each gets one bar.

    These random networks keep only the degrees. A search also picks sectors whose line lies far to
    the left, even in a random network. So the title gives the sector's verdict, where it has one.
    Go by that.

    Parameters
    ----------
    result : Significance or Analysis
        The result of :func:`~groupnet.significance`, :func:`~groupnet.transfer` or
        :func:`~groupnet.analyze`.
    sector : int, default=0
        The sector's position in ``result.sectors``, counted from 0.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    path : PathLike, optional
        A file in which to save the figure. Its name must end in .svg, .pdf or .png.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that hold the picture.

    Raises
    ------
    InputError
        If there is no test of that sector, as after ``samples=0``.

    See Also
    --------
    groupnet.significance : Run the test.
    groupnet.Verdict : The test that allows for a search and for space.

    Examples
    --------
    RIBL and RIBR are wired exactly alike, so their line is at 0. Few random networks reach that.

    >>> import groupnet as gn
    >>> result = gn.significance("forward-gap", "(RIBL RIBR)")
    >>> ax = gn.plot.null_distribution(result)
    """
    from matplotlib.ticker import PercentFormatter

    if isinstance(result, Significance):
        tests = list(result.sectors)
    else:
        tests = [each.test for each in result.sectors if each.test]
    if sector not in range(len(tests)):
        raise InputError(f"there is no test of sector {sector!r}; {len(tests)} sectors were tested")
    test = tests[sector]
    fill = colour(sector)
    heading = f"p = {written_p(test.p_value)}"
    if not isinstance(result, Significance):
        heading = _heading_of_test(result, sector, test)
        fill = analysis_scene(result).fill(sector)
    with canvas(ax, path, 4.5, 3) as ax:
        _draw_histogram(ax, test, fill)
        ax.axvline(test.mean_epsilon, color=INK)
        ax.set(xlabel="mean ε; the line is the real network", ylabel="share of null networks")
        nodes = literal(short(names(test.nodes), 26))
        ax.set_title(f"Sector {sector + 1}: {nodes}\n{heading}", size=10)
        ax.xaxis.set_major_formatter(PercentFormatter(1))
        ax.locator_params(nbins=5)
    return ax


def _is_main(scene: Scene, sector: int) -> bool:
    return len(scene.members[sector]) >= _MAIN_SHARE * len(scene.network)


def _real_and_ideal(scene: Scene) -> Picture:
    caption = (
        "Each dot is a node, and the nodes of a sector share a colour. The ideal network is the "
        "real one, edited until the symmetry is exact. Links that it removes or adds are coloured. "
        "Links that it keeps are grey, though their weights may change."
    )
    if scene.doubted:
        caption += " There is not enough evidence for the pale sectors."
    return Picture("The real network and its ideal", circuits.real_and_ideal(scene), "svg", caption)


def _network_pictures(
    scene: Scene | None, facing: Facing | None, edited: bool
) -> Iterator[Picture]:
    """Yield the pictures of a network. The first is the one that shows the finding."""
    if scene is None or facing is None:
        return
    rings = list(pictures.ring_pictures(scene))
    ring_is_main = bool(rings) and _is_main(scene, rings[0][0])
    if ring_is_main:
        yield rings.pop(0)[1]
    yield from pictures.anatomy_pictures([by_sector(scene)])
    is_small = pictures.is_small(scene)
    has_main_sector = any(_is_main(scene, k) for k in range(len(scene.members)))
    if is_small:
        yield _real_and_ideal(scene) if edited else pictures.circuit_picture(scene)
    elif has_main_sector and not ring_is_main and len(facing.first):
        yield from pictures.side_pictures(facing)
    yield from (picture for _, picture in rings)
    if len(scene.network) and not is_small:
        yield pictures.quotient_picture(scene)


def _charts(result: AnalysisRecord) -> Iterator[Picture]:
    """Yield the repair curve, the null distributions and the gains, where the result has them."""
    if result.curve:
        axes = charts.draw_curve(curve(result))
        yield Picture("The fewest orbits found within each budget", axes, "svg", _BUDGET)

    tested = min(sum(s.test is not None for s in result.sectors), pictures.MOST_PANELS)
    if tested and result.settings["generators"] is not None:
        grid = pictures.grid_of_axes(tested)
        for k, axes in enumerate(grid):
            null_distribution(result, k, ax=axes)
        which = "each sector" if tested == len(result.sectors) else f"the first {tested} sectors"
        yield Picture(f"Mean ε of {which}, beside random networks", axes, "svg", _NULL_DISTRIBUTION)

    distinct = dict.fromkeys(found.pattern for found in wording.listed_filters(result))
    patterns = list(distinct)[:_MOST_PATTERNS]
    if patterns:
        for pattern, axes in zip(patterns, pictures.grid_of_axes(len(patterns)), strict=True):
            charts.filter_response(pattern, ax=axes)
        yield Picture("The gain of the circulant link patterns", axes, "svg", _GAINS)


def _sectors_by_type(result: ExactRecord, scene: Scene | None) -> Iterator[Picture]:
    """Yield a count of the sectors, unless the network is small enough to show each."""
    if result.group.order > 1 and not (scene and pictures.is_small(scene)):
        axes = new_figure(7, 4.5).add_subplot()
        draw_summary(axes, indexed_group(result.group))
        yield Picture("Sectors counted by type", axes, "svg", _BY_TYPE)


def _facing_if_drawn(scene: Scene | None) -> Facing | None:
    if scene is None or scene.network.link_count > pictures.MOST_DRAWN_LINKS:
        return None
    return facing_of_scene(scene)


def analysis_page(result: AnalysisRecord) -> Page:
    scene = analysis_scene(result)
    facing = _facing_if_drawn(scene)
    return Page(
        summary.title(result),
        tables=[("", table) for table in wording.analysis_tables(result, "all")],
        pictures=_network_pictures(scene, facing, edited=bool(result.edits)),
        explorer=Explorer("sector", scene, facing, display.formula(scene.group), _charts(result)),
    )


def exact_page(result: ExactRecord) -> Page:
    scene = None if result.network is None else exact_scene(result)
    facing = _facing_if_drawn(scene)
    of_network = _network_pictures(scene, facing, edited=False)
    return Page(
        summary.exact_title(result),
        tables=[("", wording.exact_overview(result))],
        pictures=itertools.chain(of_network, _sectors_by_type(result, scene)),
        explorer=Explorer("sector", scene, facing, display.formula(indexed_group(result.group))),
    )
