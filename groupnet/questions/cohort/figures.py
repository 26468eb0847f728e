"""The figures of a study, and the page of its report."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..._base.arrays import FloatArray
from ..._base.errors import InputError, check_choice
from ..._base.files import PathLike
from ..._base.text import names
from ...drawing.canvas import INK, LINK, SLIGHT, SURE, Style, canvas, literal, panels, short
from ...drawing.pictures import Picture
from ..protocol import Page
from . import wording
from .effect import Contrast, Effect
from .record import StudyRecord
from .wording import changed, level, one_sided, stated_change

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ORBITS = 15  # that get a bar
_CHANGES = 8  # orbits whose change is drawn
_TITLES = {
    "subjects": "The asymmetry of each animal",
    "orbits": "The asymmetry of each orbit",
    "effect": "How the animals differ",
    "sides": "The change of sides in each orbit",
}
_PALE = "#DDDDDD"
_GROUP_COLOURS = SLIGHT, SURE, "#009E73", "#CC79A7", "#56B4E9", "#D55E00", LINK, "#F0E442"
_OWN: Style = {"marker": "o", "color": SURE, "label": "Morisita"}
_HORN: Style = {"marker": "s", "markersize": 4, "color": LINK, "label": "Horn"}


def _about_indices(result: StudyRecord) -> str:
    sentences = []
    if result.settings["counts"]:
        sentences.append("Morisita's index subtracts the noise of Poisson counts.")
    if result.settings["underdispersed"] or not result.settings["counts"]:
        sentences.append("Horn's index subtracts no noise.")
    return " ".join(sentences)


def captions(result: StudyRecord) -> dict[str, str]:
    """Name the figures that a study has, each with its caption."""
    found = {
        "subjects": "Each animal has one point for each measure of asymmetry. The uncorrected "
        "measure includes the noise of counting, so it falls as counts grow. "
        + _about_indices(result),
        "orbits": "These orbits have the surest directional asymmetry. The dark part of a bar is "
        "directional: the animals share it. It is blue where it is significant. The pale part is "
        "fluctuating. Beside each bar is its family-wise p-value.",
    }
    effect = result.effect
    if effect:
        change = stated_change(effect.column, effect, result.settings["alpha"])
        line = "Bars are medians." if effect.groups else "The band spans the interval's slopes."
        if effect.bounds:
            line += (
                " The size is by Morisita's index; the interval and p-value allow for Horn's too."
            )
        as_measured = ""
        if result.settings.get("covariates"):
            as_measured = " The change allows for the covariates; the points are as measured."
        found["effect"] = f"Each point is an animal. The change is {change}. {line}{as_measured}"
        if effect.orbits:
            found["sides"] = (
                f"These are the orbits whose sides change most surely with {effect.column}. Each "
                "point is an animal, and gives the strength of the first node divided by that of "
                "the second. An arrow is the fitted change, and is black where that is "
                f"significant. Its size and family-wise p-value are on the right.{as_measured}"
            )
    return found


def _percent(ax: Axes, axis: str) -> None:
    from matplotlib.ticker import PercentFormatter

    getattr(ax, axis).set_major_formatter(PercentFormatter(1))


def _draw_subjects(result: StudyRecord, ax: Axes) -> None:
    """Draw each animal's asymmetry, corrected and uncorrected, against its total weight."""
    rows = [(x.weight, x.uncorrected, x.asymmetry, x.horn) for x in result.subjects]
    weight, raw, own, horn = np.array(rows, float).T
    ax.plot(weight, raw, "o", color=SLIGHT, fillstyle="none", label="uncorrected")
    index = "Morisita" if result.settings["counts"] else "Horn"
    ax.plot(weight, own, "o", color=SURE, label=index)
    if result.settings["underdispersed"]:
        ax.plot(weight, horn, linestyle="", **_HORN)
        ax.axhline(0, color=LINK, linewidth=0.5)
    ax.set(xlabel="total link weight of the animal", ylabel="asymmetry")
    low = min(np.nanmin(own), 0)
    high = np.nanmax([raw, own])
    ax.set_ylim(1.1 * low, high + 0.25 * (high - low) or 1)
    ax.locator_params(axis="x", nbins=5)
    ax.legend(
        frameon=False, fontsize=9, ncols=3, columnspacing=0.8, handletextpad=0.1, loc="upper center"
    )
    _percent(ax, "yaxis")


def _draw_orbits(result: StudyRecord, ax: Axes) -> None:
    """Draw a bar for the asymmetry of each leading orbit, with its directional part dark."""
    shown = result.orbits[:_ORBITS]
    sure = len(one_sided(result))  # these come first
    own, shared = np.array([(x.asymmetry or 0, x.directional or 0) for x in shown]).clip(0).T
    at = np.arange(len(shown))
    bars = ax.barh(at, np.maximum(own, shared), color=_PALE)
    ax.barh(at, shared, color=[SURE if k < sure else LINK for k in at])
    ax.bar_label(bars, [f"p = {x.p_value:.2g}" for x in shown], padding=3, fontsize=8)
    ax.set_yticks(at, [literal(short(names(x.nodes), 15)) for x in shown], fontsize=8)
    ax.set(
        xlabel="asymmetry: directional (dark), fluctuating (pale)",
        ylim=(max(len(at), 5) - 0.4, -0.6),
    )
    ax.set_xlim(0, 1.3 * max(own.max(), shared.max()) or 1)
    ax.locator_params(axis="x", nbins=5)
    _percent(ax, "xaxis")


def _draw_compared(
    ax: Axes, values: list[Any], y: FloatArray, found: Contrast, style: Style
) -> None:
    """Draw one measure of the animals, with the groups' medians or with its slope."""
    if found.groups:
        groups = list(dict.fromkeys(values))
        x = np.array([groups.index(value) for value in values], float)
        for k in range(len(groups)):
            own = np.flatnonzero(x == k)
            ax.hlines(np.median(y[own]), k - 0.3, k + 0.3, color=INK)
            x[own] += np.linspace(-0.2, 0.2, len(own))
        ax.set_xticks(range(len(groups)), [literal(short(name)) for name in groups])
    else:
        x = np.array(values)
        middle = np.median(x)
        span = np.r_[x.min(), middle, x.max()]
        height = np.median(y - found.size * (x - middle))  # of the line, at the middle
        ax.plot(span, height + found.size * (span - middle), color=INK, linewidth=1)
        if found.interval:
            low, high = (height + slope * (span - middle) for slope in found.interval)
            ax.fill_between(span, low, high, color=style["color"], alpha=0.15, linewidth=0)
    ax.plot(x, y, linestyle="", **style)


def _draw_effect(result: StudyRecord, effect: Effect, ax: Axes) -> None:
    """Draw each animal's fluctuating asymmetry against its value in the compared column."""
    known = [x for x in result.subjects if x.value is not None and x.fluctuating is not None]
    measures = np.array([(x.fluctuating, x.horn_fluctuating) for x in known]).T
    contrasts = effect.bounds or effect.contrasts[:1]
    for y, found, style in zip(measures, contrasts, (_OWN, _HORN), strict=False):
        _draw_compared(ax, [x.value for x in known], y, found, style)
    ax.set(xlabel=literal(short(effect.column, 40)), ylabel="fluctuating asymmetry")
    ax.set_ylim(bottom=min(0, ax.get_ylim()[0]))
    title = f"p = {effect.p_value:.2g}"
    if effect.bounds:
        ax.legend(frameon=False, fontsize=9)
        agree = effect.bounds[0].size * effect.bounds[1].size > 0
        title = f"{title} by both indices" if agree else "the indices disagree"
    ax.set_title(title, size=10)
    _percent(ax, "yaxis")


def _draw_ratios(result: StudyRecord, effect: Effect, ax: Axes) -> None:
    """Draw each animal's ratio in the leading orbits, in the colour of its group or its number."""
    ratios = np.array([change.ratios for change in effect.orbits[:_CHANGES]], float)
    row, animal = np.nonzero(~np.isnan(ratios))
    x = ratios[row, animal]
    values = np.array([result.subjects[a].value for a in animal])
    style: Style = {"s": 12, "linewidths": 0, "alpha": 0.85}
    if not effect.groups:
        height = (values - values.min()) / np.ptp(values)
        points = ax.scatter(x, row + 0.3 * height, c=values, cmap="viridis", **style)
        bar = ax.figure.colorbar(points, cax=ax.inset_axes((0.5, 1.02, 0.5, 0.03)), location="top")
        bar.ax.tick_params(labelsize=8)
        bar.ax.set_ylabel(
            literal(short(effect.column)), rotation=0, ha="right", va="center", size=8
        )
        return
    groups = list(dict.fromkeys(values.tolist()))
    handles = []
    for k, name in enumerate(groups):
        own = values == name
        y = row[own] + 0.3 * k / (len(groups) - 1)
        handles.append(ax.scatter(x[own], y, color=_GROUP_COLOURS[k], **style))
    labels = [literal(short(name)) for name in groups]
    spacing: Style = {"columnspacing": 0.8, "handletextpad": 0, "borderaxespad": 0}
    place: Style = {"loc": "lower center", "bbox_to_anchor": (0.5, 1)}
    ax.legend(handles, labels, frameon=False, fontsize=8, ncols=4, **spacing, **place)


def _draw_sides(result: StudyRecord, effect: Effect, ax: Axes) -> None:
    """Draw a row for each leading orbit, with its animals and an arrow for its change."""
    from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

    shown = effect.orbits[:_CHANGES]
    sure = len(changed(result))  # these come first
    ax.set_xscale("log")
    ax.axvline(1, color=LINK, linewidth=0.5)
    _draw_ratios(result, effect, ax)
    for k, change in enumerate(shown):
        colour = INK if k < sure else "#AAAAAA"
        arrow = {"arrowstyle": "->", "color": colour, "shrinkA": 0, "shrinkB": 0}
        ax.annotate("", (change.after, k - 0.22), (change.before, k - 0.22), arrowprops=arrow)
        ax.update_datalim([(change.before, k), (change.after, k)])
        label = f"{change.gain:+.0%}\np = {change.p_value:.2g}"
        ax.text(1, k, label, transform=ax.get_yaxis_transform(), ha="right", va="center", size=7)
    ax.autoscale_view()
    low, high = ax.get_xlim()
    ax.set_xlim(low, high * (high / low) ** 0.25)  # room for the labels
    is_wide = high / low > 5
    locator = (
        LogLocator(subs=(1, 2, 5) if high / low < 100 else (1,))
        if is_wide
        else MaxNLocator(6, steps=[1, 2, 5, 10])
    )
    ax.xaxis.set(major_locator=locator, minor_locator=NullLocator())
    ax.xaxis.set_major_formatter(FuncFormatter(lambda value, _: level(value)))
    pairs = [literal(f"{short(str(x.gains), 12)} /\n{short(str(x.loses), 12)}") for x in shown]
    ax.set_yticks(range(len(shown)), pairs, fontsize=8)
    ax.set(xlabel="ratio of strengths", ylim=(max(len(shown), 4) - 0.4, -0.6))


def study(
    result: StudyRecord,
    which: str | None = None,
    *,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Draw the asymmetry of the animals in a study.

    There are up to four panels:

    - ``"subjects"`` shows each animal's asymmetry against its total weight.
    - ``"orbits"`` shows the orbits whose directional asymmetry is surest.
    - ``"effect"`` shows fluctuating asymmetry against the column ``by``.
    - ``"sides"`` shows the orbits whose stronger side changes with that column.

    Parameters
    ----------
    result : Study
        The result of :func:`groupnet.study`.
    which : {"subjects", "orbits", "effect", "sides"}, optional
        The one panel to draw. By default all that the study has are drawn.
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
        If the study does not have that panel. The last two need a study with ``by``.

    See Also
    --------
    groupnet.study : Make the study.
    groupnet.Study : The numbers that are drawn.

    Examples
    --------
    Compare left and right in eight worms, from birth to adulthood. The uncorrected asymmetry
    includes the noise of counting. Morisita's index takes that noise out, and is negative here,
    because the two sides differ less than random counts would.

    >>> import groupnet as gn
    >>> worms = [f"witvliet2021-{k}" for k in range(1, 9)]
    >>> result = gn.study(worms, permutations="partner", layer="chemical")
    >>> ax = gn.plot.study(result, "subjects")
    """
    if not isinstance(result, StudyRecord):
        raise InputError(f"expected a Study, not {type(result).__name__}")
    chosen = list(captions(result))
    if which is not None:
        check_choice("the figure", which, chosen)
        chosen = [which]
    rows = 2 if len(chosen) == 4 else 1
    columns = len(chosen) // rows
    with canvas(ax, path, 4.8 * columns, 3.8 * rows) as ax:
        each = [ax]
        if which is None:  # the names of orbits stand between the columns
            each = panels(ax, len(chosen), columns, gap=0.33, row_gap=0.25)
        for name, panel in zip(chosen, each, strict=True):
            panel.spines[["top", "right"]].set_visible(False)
            if name == "effect" and result.effect:
                _draw_effect(result, result.effect, panel)
            elif name == "sides" and result.effect:
                _draw_sides(result, result.effect, panel)
            elif name == "subjects":
                _draw_subjects(result, panel)
            else:
                _draw_orbits(result, panel)
    return ax


def page(result: StudyRecord) -> Page:
    tables = [
        ("The animals", wording.subject_table(result)),
        ("The orbits", wording.orbit_table(result)),
    ]
    if result.effect and result.effect.groups:
        tables.append(("The groups", wording.contrast_table(result.effect)))
    if result.effect and result.effect.orbits:
        tables.append(("Which side gains", wording.change_table(result.effect)))
    pictures = (
        Picture(_TITLES[name], study(result, name), "svg", caption)
        for name, caption in captions(result).items()
    )
    return Page(wording.title(result), tables, pictures, result.notes)
