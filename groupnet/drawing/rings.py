"""The picture of a ring: its places, the kernels between its cell types, and their Fourier modes.

A ring's ``members`` have a row for each cell type and a column for each place. ``kernel[a, b, d]``
is the weight from a node of type a to the node of type b that lies d places further on.
"""

from __future__ import annotations

import math
from collections import Counter
from typing import TYPE_CHECKING

import numpy as np

from .._base.arrays import ComplexArray, FloatArray, IntArray
from .._base.errors import InputError
from .._base.files import PathLike
from .._base.text import plural, printable
from ..filters.rings import RingKernels, ring_members
from ..groups import GroupLike
from ..groups.explanation import ring_name
from ..groups.rings import Ring, ring_of
from ..network import IndexedNetwork
from .canvas import (
    INK,
    LINE_COLOURS,
    LINK,
    PAGE_WIDTH,
    REMOVED,
    SURE,
    Key,
    Style,
    canvas,
    legend,
    literal,
    short,
    side_in_points,
)
from .layout import as_complex, as_xy, on_ring
from .scene import Scene
from .subjects import Subject, scene_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# More than these would not be legible.
_MOST_TYPES = 10
_MOST_LINKS = 200
_MOST_NAMED_PLACES = 24
_MOST_TICK_DIGITS = 30  # below one row of cells

_FAINT = "#E4E4E4"  # guide lines


def _shared_words(network: IndexedNetwork, members: IntArray) -> list[tuple[str, ...]]:
    """Return the values that all nodes of each type share, in the columns of the node table.

    The category always counts. Another column counts only if it tells more types apart.
    """
    types = [network.named(row) for row in members]
    words: list[tuple[str, ...]] = [()] * len(types)
    columns = network.categories, network.column("side"), *network.node_data.values()
    for k, column in enumerate(columns):
        longer = []
        for so_far, nodes in zip(words, types, strict=True):
            values = {str(column.get(node, "")) for node in nodes}
            longer.append((*so_far, *values) if len(values) == 1 else so_far)
        if k == 0 or len(set(longer)) > len(set(words)):
            words = longer
    return words


def type_labels(network: IndexedNetwork, members: IntArray) -> list[str]:
    """Name each type by the node data that all its nodes share, or else after its first node."""
    labels = []
    for row, words in zip(members, _shared_words(network, members), strict=True):
        categories = {network.categories.get(node) for node in network.named(row)}
        labels.append(" ".join(filter(None, words)) if len(categories) == 1 else "")
    uses = Counter(labels)
    return [
        label if label and uses[label] == 1 else f"{label} {first}".strip()
        for label, first in zip(labels, network.named(members[:, 0]), strict=True)
    ]


def _chosen_ring(scene: Scene, which: int | None) -> tuple[int, Ring]:
    """Return a sector's number and its ring. By default it is the largest, doubted ones last."""
    if which is None:
        sizes = [len(nodes) for nodes in scene.members]
        candidates = sorted(range(len(sizes)), key=lambda k: (k in scene.doubted, -sizes[k]))
    else:
        candidates = [scene.checked_sector(which)]
    for k in candidates:
        found = ring_of(scene.group.sectors[k])
        if found:
            return k, found
    subject = "no sector is" if which is None else f"sector {which}, counted from 0, is not"
    raise InputError(f"{subject} a ring of three or more places; plot.sector draws any sector")


def _shown_types(ideal: RingKernels, labels: list[str]) -> list[int]:
    """Return the types with most weight, in order: those with most nodes first, then by label."""
    between_types = np.abs(ideal.weights[..., 0]).sum(axis=2)
    weight = (between_types + between_types.T).sum(axis=1)
    heaviest = np.argsort(-weight, kind="stable")[:_MOST_TYPES].tolist()
    return sorted(heaviest, key=lambda a: (-len(set(ideal.members[a])), labels[a]))


def _draw_links(ax: Axes, members: IntArray, kernel: FloatArray, spots: ComplexArray) -> None:
    """Draw each type's strongest links, at every place. ``spots`` are where the members stand."""
    from matplotlib.collections import LineCollection

    types, places = members.shape
    is_loop = members[:, :1, None] == members
    size = np.where(is_loop, 0, np.abs(kernel))
    per_type = max(_MOST_LINKS // members.size, 2)
    largest_first = np.sort(size.reshape(types, -1))[:, ::-1]
    least_drawn = largest_first[:, :per_type][:, -1]
    is_drawn = (size >= least_drawn[:, None, None]) & (size > 0)
    t = np.linspace(0, 1, 17)
    for a, b, offset in np.argwhere(is_drawn)[:_MOST_LINKS]:
        start = spots[a, :, None]
        end = np.roll(spots[b], -offset)[:, None]
        if offset == 0:
            sideways = 0.6j
        elif 2 * offset <= places:  # clockwise
            sideways = 0.3j
        else:
            sideways = -0.3j
        lines = start + (end - start) * (t + sideways * t * (1 - t))
        width = 0.3 + 2.2 * size[a, b, offset] / size.max()
        ax.add_collection(
            LineCollection(list(as_xy(lines)), alpha=0.6, color=LINE_COLOURS[a], linewidth=width)
        )


def _name_places(ax: Axes, network: IndexedNetwork, nodes: IntArray, spots: ComplexArray) -> None:
    """Write the number of each place outside the outermost circle, with the name of its node."""
    step = math.ceil(len(nodes) / _MOST_NAMED_PLACES)
    for place in range(0, len(nodes), step):
        x = 1.07 * spots[place].real
        y = 1.1 * spots[place].imag
        if abs(x) < 0.1:
            align = "center"
        elif x > 0:
            align = "left"
        else:
            align = "right"
        name = literal(short(network.nodes[nodes[place]]))
        ax.text(x, y, f"{place}: {name}", ha=align, va="center", size=9)


def _draw_circles(
    ax: Axes, network: IndexedNetwork, members: IntArray, kernel: FloatArray, labels: list[str]
) -> None:
    """Draw the types as circles, outermost first, with their strongest links and a key."""
    from matplotlib.patches import Circle

    types, places = members.shape
    radii = np.linspace(1, max(0.36, 1.2 - 0.2 * types), types)
    spots = radii[:, None] * as_complex(on_ring(places, clockwise=True))
    _draw_links(ax, members, kernel, spots)
    area = min(90, (2.5 * side_in_points(ax) * radii[-1] / places) ** 2)
    key: list[tuple[str, Style]] = []
    for a, row in enumerate(spots):
        tint = LINE_COLOURS[a]
        ax.add_patch(Circle((0, 0), radii[a], fill=False, color=_FAINT, zorder=0))
        repeats_nodes = len(set(members[a])) < places
        fill = "white" if repeats_nodes else tint
        ax.scatter(row.real, row.imag, area, fill, edgecolors=tint, linewidths=1.5, zorder=3)
        label = short(labels[a])
        first = short(network.nodes[members[a, 0]])
        text = label if label == first else f"{label} (0: {first})"
        key.append((text, {"color": tint, "marker": "o"}))
    _name_places(ax, network, members[0], spots[0])
    ax.set(xlim=(-1.45, 1.45), ylim=(-1.18, 1.18), aspect="equal")
    ax.set_axis_off()
    legend(ax, key, 3)


def _draw_gains(ax: Axes, ideal: RingKernels) -> None:
    """Draw the size of each eigenvalue against its frequency. The higher half mirrors the lower."""
    places = ideal.members.shape[1]
    by_frequency = ideal.eigenvalues()[: places // 2 + 1]
    values = np.concatenate(by_frequency).round(9)
    frequency = np.arange(len(by_frequency)).repeat([len(own) for own in by_frequency])
    gain = np.abs(values)
    negative = values.real < 0
    style: Style = {"ls": "", "ms": 5, "clip_on": False}
    key: Key = []
    for chosen, marker, tint, label in (
        (~negative, "o", SURE, "real part ≥ 0"),
        (negative, "x", REMOVED, "real part < 0"),
    ):
        ax.plot(frequency[chosen], gain[chosen], marker=marker, color=tint, **style)
        key.append((label, {"marker": marker, "color": tint, **style}))
    ax.set(xlabel="frequency: turns round the ring", ylabel="gain: size of the eigenvalue")
    ax.set_ylim(bottom=0)
    ax.locator_params(axis="x", integer=True, min_n_ticks=2)
    ax.spines[["top", "right"]].set_visible(False)
    legend(ax, key, drop=0.19)
    ax.set_title("Modes of the ideal ring", size=11, pad=10)


class _Grid:
    """Small charts over the same ``x``, one for each two types, each with its own scale.

    The cell for the types a and b is the unit square in row a and column b. The y axis points down.
    """

    def __init__(self, ax: Axes, labels: list[str], x: IntArray) -> None:
        self._ax = ax
        self._names = [literal(short(label)) for label in labels]
        self._x = x
        self._count = len(labels)
        self._across = 0.1 + 0.8 * (np.arange(len(x)) + 0.5) / len(x)  # each x, within its cell
        self._font_size = min(9, 4 + 28 / self._count)

    def draw_bars(self, values: FloatArray) -> None:
        """Draw ``values[a, b]`` as bars in each cell."""
        width = min(12, 0.65 * side_in_points(self._ax) / self._count / len(self._x))
        for a, b in np.ndindex(self._count, self._count):
            if values[a, b].any():
                zero, scale = self._start_cell(a, b, values[a, b])
                tops = zero - scale * values[a, b]
                self._ax.vlines(b + self._across, zero, tops, LINE_COLOURS[a], lw=width)
        self._draw_frame()

    def draw_curves(self, ideal: FloatArray, real: FloatArray) -> None:
        """Draw ``ideal[a, b]`` as a curve, and ``real[a, b]`` as several dots for each x."""
        dot_style: Style = {"color": LINK, "ms": 1 + 10 / self._count, "mew": 0, "alpha": 0.7}
        for a, b in np.ndindex(self._count, self._count):
            dots = real[a, b]
            values = np.r_[ideal[a, b], dots.ravel()]
            if values.any():
                zero, scale = self._start_cell(a, b, values)
                x = b + self._across
                self._ax.vlines(x[self._x == 0], a + 0.23, a + 0.93, "#DDDDDD", lw=0.6)
                self._ax.plot(
                    x.repeat(dots.shape[1]), zero - scale * dots.ravel(), ".", **dot_style
                )
                self._ax.plot(x, zero - scale * ideal[a, b], color=LINE_COLOURS[a], lw=1.4)
        self._draw_frame()

    def _start_cell(self, a: int, b: int, values: FloatArray) -> tuple[float, float]:
        """Draw a cell's base line and write its range. Return the height of 0, and the scale."""
        low = min(0, values.min())
        high = max(0, values.max())
        scale = 0.7 / (high - low)
        zero = a + 0.93 + low * scale
        self._ax.plot([b + 0.08, b + 0.92], [zero, zero], color="#BBBBBB", lw=0.6)
        text = f"{high:,.0f}" if high >= 1000 else f"{high:.3g}"
        if low < 0:
            text = f"{low:.3g} to {text}"
        self._ax.text(b + 0.05, a + 0.04, text, size=self._font_size, va="top", color="#555555")
        return zero, scale

    def _draw_frame(self) -> None:
        """Draw the ticks, the names of rows and columns, and the lines between cells."""
        ax = self._ax
        count = self._count
        digits_of_all = len(self._x) * count * len(str(self._x[-1]))
        has_tick = self._x % math.ceil(digits_of_all / _MOST_TICK_DIGITS) == 0
        ax.set_xticks((np.arange(count)[:, None] + self._across[has_tick]).ravel())
        ax.set_xticklabels([str(x) for x in self._x[has_tick]] * count, size=self._font_size)
        ax.set_yticks(np.arange(count) + 0.5, self._names, size=9)
        slanted: Style = {"rotation": 40, "rotation_mode": "anchor"}
        style: Style = slanted if count > 4 else {"ha": "center"}
        for b, name in enumerate(self._names):
            ax.text(b + 0.5, -0.01 * count, name, size=9, va="bottom", color=INK, **style)
        ax.hlines(range(count), 0, count, _FAINT, lw=0.6)
        ax.vlines(range(count + 1), 0, count, _FAINT, lw=0.6)
        ax.set(xlim=(0, count), ylim=(count, 0))
        ax.tick_params(axis="y", length=0)
        ax.spines[["top", "right", "left"]].set_visible(False)


def _draw_kernels(ax: Axes, labels: list[str], ideal: FloatArray, real: FloatArray) -> None:
    """Draw the kernel between each two types, with the offset 0 in the middle."""
    places = ideal.shape[2]
    offsets = np.arange(places) - (places - 1) // 2
    _Grid(ax, labels, offsets).draw_curves(ideal[:, :, offsets], real[:, :, offsets])
    ax.set_xlabel(
        "Kernels from row to column:\nweight against offset in places.\n"
        "Lines are ideal, and dots are real.\nA number is the top of its cell's scale."
    )


def _draw_modes(ax: Axes, labels: list[str], modes: ComplexArray, places: int) -> None:
    """Draw the gain of each Fourier mode of the kernel between each two types."""
    frequencies = np.arange(places // 2 + 1)
    _Grid(ax, labels, frequencies).draw_bars(np.abs(modes[:, :, frequencies]))
    ax.set_xlabel(
        "Their Fourier modes:\ngain against frequency.\nA number is its cell's largest gain."
    )


def _kernels(network: IndexedNetwork, members: IntArray, layer: str | None) -> RingKernels:
    if layer is not None:
        network = network.with_layers([network.layer(layer)])
    return RingKernels.of(network, members)


def _title(scene: Scene, sector: int, found: Ring, layer: str | None, drawn: IntArray) -> str:
    notes = [f"Sector {sector + 1}: {ring_name(found)}"]
    if sector in scene.doubted:
        notes.append("not enough evidence")
    if len(scene.network.layers) > 1:
        notes.append("layers added up" if layer is None else f"layer {printable(layer)}")
    hidden = len(found.motions.items) - len(np.unique(drawn))
    if hidden:
        notes.append(f"{plural(hidden, 'node')} not drawn")
    return literal("; ".join(notes))


def ring(
    subject: Subject,
    which: int | None = None,
    group: GroupLike | None = None,
    *,
    layer: str | None = None,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Draw a sector as a ring, with the way that its links depend on distance.

    A sector is a ring if a symmetry turns its nodes through three or more places. Each orbit of
    that rotation is a *cell type*, with one node at each place. The figure has four parts:

    - The ring itself, with a circle for each type.
    - The gain of each mode, which is a wave of activity around the ring.
    - The *kernel* between each two types: a link's weight against its offset in places.
    - The Fourier modes of each kernel.

    Parameters
    ----------
    subject : Subject
        What to draw: a network, or a result of :func:`~groupnet.analyze`,
        :func:`~groupnet.analyze_exact` or :func:`~groupnet.find_mirror`.
    which : int, optional
        The sector's position in ``sectors``, counted from 0. By default it is the largest ring, and
        a supported one if there is any.
    group : GroupLike, optional
        The symmetries to show. By default they are those of the result, or the exact ones of the
        network.
    layer : str, optional
        The one layer to draw. By default the weights of all layers are added up.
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
        If the chosen sector is not a ring, or no sector is.

    See Also
    --------
    groupnet.plot.filter_response : Draw the gains of one circulant matrix.
    groupnet.plot.sector : Draw any sector.

    Notes
    -----
    Only the ten types with most weight are drawn. The gains are those of the ideal matrix among the
    ring's nodes, of all types. The wiring decides the order of the places, and which nodes share
    one. The key names each type's node at place 0.

    Examples
    --------
    In this made-up ring of eight places, each cell E excites its two neighbours and its own cell I.
    That inhibits the far side.

    >>> import groupnet as gn
    >>> links = []
    >>> for k in range(8):
    ...     links.append((f"E{k}", f"E{(k + 1) % 8}", 3))
    ...     links.append((f"E{k}", f"E{(k - 1) % 8}", 3))
    ...     links.append((f"E{k}", f"I{k}", 6))
    ...     links.append((f"I{k}", f"E{(k + 4) % 8}", -4))
    >>> ax = gn.plot.ring(gn.Network(links, directed=True))
    """
    scene = scene_of(subject, group)
    sector, found = _chosen_ring(scene, which)
    members = ring_members(scene.ideal, scene.group.sectors[sector], found)
    real = _kernels(scene.network, members, layer)
    ideal = _kernels(scene.ideal, members, layer)
    all_labels = type_labels(scene.network, members)
    shown = _shown_types(ideal, all_labels)
    labels = [all_labels[a] for a in shown]
    among_shown = np.ix_(shown, shown)
    kernel = ideal.weights[..., 0][among_shown]  # in the ideal, all places have that of place 0
    width = max(PAGE_WIDTH, 5 + 0.7 * len(shown))  # many types need more than a page
    with canvas(ax, path, width, width + 1) as ax:
        ax.set_axis_off()
        ax.set_title(_title(scene, sector, found, layer, members[shown]), size=13)
        top_left = ax.inset_axes((0, 0.6, 0.56, 0.39))
        top_right = ax.inset_axes((0.65, 0.65, 0.34, 0.29))
        bottom_left = ax.inset_axes((0.07, 0.04, 0.42, 0.41))
        bottom_right = ax.inset_axes((0.575, 0.04, 0.42, 0.41))
        _draw_circles(top_left, scene.network, members[shown], kernel, labels)
        _draw_gains(top_right, ideal)
        _draw_kernels(bottom_left, labels, kernel, real.weights[among_shown])
        _draw_modes(bottom_right, labels, ideal.modes[among_shown], found.places)
    return ax
