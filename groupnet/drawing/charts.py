"""Charts: a curve of repairs, the gains of a circulant, and the rates of nodes over time."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np

from .._base.arrays import FloatArray
from .._base.files import PathLike
from ..dynamics import Synchrony
from ..filters import Circulant, Filter
from .canvas import INK, SURE, canvas, colour, panels, short

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

_MOST_NAMED_MODES = 16  # with more, their frequencies would not fit below the axis


class Curve(NamedTuple):
    """The points of a repair curve. It has ``lower_bounds`` if it gives edits against classes."""

    x: Sequence[float]
    y: Sequence[float]
    proved: Sequence[bool]  # empty if none is known to be
    lower_bounds: Sequence[float] | None = None


class HasCurve(Protocol):
    """A result that `repair_curve` can draw."""

    def _curve(self) -> Curve: ...


def repair_curve(curve: HasCurve, *, ax: Axes | None = None, path: PathLike | None = None) -> Axes:
    """Draw how much symmetry each number of edits can give.

    For orbits, the figure shows the fewest orbits that were found against the edits allowed. For
    fibres, it shows the fewest edits against the number of classes. A curve of fibres also marks
    the lower bound of each point that is not proved.

    At a filled point, it is proved that no fewer edits give so few orbits or classes. The same
    edits may still give fewer orbits than the search found.

    Parameters
    ----------
    curve : RepairCurve or FibreCurve or Analysis
        The curve. An analysis has one only if it was made with ``max_edits``.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    path : PathLike, optional
        A file in which to save the figure. Its name must end in .svg, .pdf or .png.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that hold the picture.

    See Also
    --------
    groupnet.repair_curve : Search for the curve of orbits.
    groupnet.fibre_curve : Search for the curve of fibres.

    Examples
    --------
    Each of the first few edits makes the forward circuit more symmetric.

    >>> import groupnet as gn
    >>> circuit = gn.load("forward-gap", binary=True)
    >>> curve = gn.repair_curve(circuit, max_edits=6, restarts=4)
    >>> ax = gn.plot.repair_curve(curve)
    """
    return draw_curve(curve._curve(), ax, path)


def draw_curve(curve: Curve, ax: Axes | None = None, path: PathLike | None = None) -> Axes:
    """Draw the points of a curve, as steps of orbits or as a line of edits."""
    from matplotlib.ticker import MaxNLocator

    x = np.array(curve.x, float)
    y = np.array(curve.y, float)
    proved = np.array(curve.proved or [False] * len(x))
    with canvas(ax, path, 5.5, 3.6) as ax:
        if curve.lower_bounds is None:
            ax.step(x, y, where="post", color=SURE)
            ax.set(xlabel="edits", ylabel="orbits, fixed nodes included")
            counted_axis: Axis = ax.yaxis
        else:
            ax.plot(x, y, color=SURE)
            bounds = np.array(curve.lower_bounds)
            label = "" if proved.all() else "lower bound"
            ax.plot(x[~proved], bounds[~proved], "_", color=INK, label=label)
            ax.set(xlabel="classes, at most", ylabel="edits")
            counted_axis = ax.xaxis
        for chosen, fill, label in (
            (proved, SURE, "proved: no fewer edits will do"),
            (~proved, "white", "not proved"),
        ):
            if chosen.any():
                ax.plot(x[chosen], y[chosen], "o", color=SURE, mfc=fill, label=label, clip_on=False)
        ax.legend(fontsize=9)  # framed, or its marks would pass for points of the curve
        ax.set_ylim(0, None)
        counted_axis.set_major_locator(MaxNLocator(integer=True))
    return ax


def filter_response(
    circulant: Circulant | Filter, *, ax: Axes | None = None, path: PathLike | None = None
) -> Axes:
    """Draw how strongly a circulant matrix passes each frequency.

    A circulant matrix acts on a ring of nodes. Each *mode* is a wave of activity around that ring,
    and the matrix multiplies its height by a *gain*. The title says what kind of filter that makes.

    Parameters
    ----------
    circulant : Circulant or Filter
        The matrix. For a :class:`~groupnet.Filter`, the pattern of its links is drawn, and not
        their weights.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    path : PathLike, optional
        A file in which to save the figure. Its name must end in .svg, .pdf or .png.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that hold the picture.

    See Also
    --------
    groupnet.Circulant.gains : The numbers that are drawn.
    groupnet.circulants : Find the circulant matrices in a network.
    groupnet.plot.ring : Draw a ring with several types of cell.

    Examples
    --------
    In this ring of eight, each node adds its two neighbours to twice itself. Slow waves pass, and
    the fastest wave, at frequency 4, is stopped. Frequencies 5 to 7 are the slower waves again,
    running the other way.

    >>> import groupnet as gn
    >>> ax = gn.plot.filter_response(gn.Circulant([2, 1, 0, 0, 0, 0, 0, 1]))
    """
    if isinstance(circulant, Filter):
        circulant = circulant.pattern
    gains = circulant.gains
    modes = range(len(gains))
    with canvas(ax, path, 4.5, 3) as ax:
        ax.vlines(modes, 0, gains, color=SURE)
        ax.plot(gains, "o", color=SURE, clip_on=False)
        if len(gains) <= _MOST_NAMED_MODES:
            names = [",".join(map(str, frequency)) for frequency in circulant.frequencies]
            ax.set_xticks(modes, names)
        top = 1.15 * gains.max() if gains.any() else 1
        ax.set(xlabel="frequency of the mode", ylabel="gain", ylim=(0, top))
        ax.set_xlim(-0.5, len(gains) - 0.5)
        note = f" (paper: {circulant.paper_label})" if circulant.paper_label else ""
        ax.set_title(f"{short(circulant.notation, 44)}\n{circulant.kind}{note}", size=10)
    return ax


def _draw_rates(
    ax: Axes, title: str, result: Synchrony, rates: FloatArray, drift: Sequence[float]
) -> None:
    """Draw the rate of each node in an orbit over time, in one of the two networks."""
    column = {node: i for i, node in enumerate(result.nodes)}
    for orbit, sector in zip(result.orbits, result.sectors, strict=True):
        columns = [column[node] for node in orbit]
        ax.plot(result.times, rates[:, columns], color=colour(sector), linewidth=1.2)
    ax.set(xlabel="time / τ", ylabel="rate")
    largest = max(drift, default=0)
    ax.set_title(f"{title}: largest drift in any {result.part} {largest:.0%}", size=10)
    ax.spines[["top", "right"]].set_visible(False)


def synchrony(result: Synchrony, *, ax: Axes | None = None, path: PathLike | None = None) -> Axes:
    """Draw the activity of the nodes over time, in the real and the ideal network.

    Each line is the rate of one node that lies in an orbit with others, in the colour of its
    sector. In the ideal network, the nodes of an orbit stay in step, so their lines coincide. In
    the real one they drift apart.

    Parameters
    ----------
    result : Synchrony
        The result of :func:`groupnet.synchrony` or of :meth:`groupnet.FibreRepair.synchrony`.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    path : PathLike, optional
        A file in which to save the figure. Its name must end in .svg, .pdf or .png.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that hold the picture.

    See Also
    --------
    groupnet.synchrony : Run the simulation.

    Examples
    --------
    Exchange two pairs of motor neurons in the forward circuit. Their four rates fall onto two lines
    in the ideal network.

    >>> import groupnet as gn
    >>> pairs = ["(VB3 VB7)", "(VB8 VB9)"]
    >>> run = gn.synchrony("forward-gap", pairs, inputs=["AVBL", "AVBR"])
    >>> ax = gn.plot.synchrony(run)
    """
    with canvas(ax, path, 9, 3.8) as ax:
        real, ideal = panels(ax, 2, gap=0.2)
        ideal.sharey(real)
        _draw_rates(real, "Real", result, result.real, result.real_drift)
        _draw_rates(ideal, "Ideal", result, result.ideal, result.ideal_drift)
    return ax
