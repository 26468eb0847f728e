"""The pictures of a network that reports show, each with its title and caption."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from .._base.text import printable
from ..filters.rings import MAX_RING, RingKernels, ring_members
from ..groups.rings import evident_ring
from . import anatomical, canvas, circuits, quotients, rings, sides
from .facing import LEFT_AND_RIGHT, Facing
from .painted import Painted
from .scene import Scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_PANELS = 12  # pictures of one kind
MOST_DRAWN_LINKS = 3_000_000  # a larger network gets a report without pictures
# A report draws a network as a circuit, with every link, only up to this size.
_MOST_CIRCUIT_NODES = 60
_MOST_CIRCUIT_LINKS = 600

_ANATOMY = (
    "Each node stands at its given position. The grey lines are the strongest links. A coloured "
    "line, where there is one, joins the two nodes of a pair."
)
_SIDES = (
    "Each row is a pair of nodes. Nodes with more link weight stand nearer the middle, and "
    "unpaired nodes stand in the middle. Only the strongest links are drawn. The better the "
    "pairing, the more one half of the picture reflects the other."
)
_STATED_SIDES = (
    " Names or node data decide which node of a pair is drawn on the left. Where they give no "
    "side, the place says nothing about anatomy."
)
_MATRIX = (
    "Each dot is a link, from the node of its row to the node of its column. Partners come in the "
    "same order on both sides. "
)
_MATRIX_OF_MIRROR = (
    "A mirror makes the top left square look like the bottom right one, and the top right like "
    "the bottom left."
)
_MATRIX_OF_MATCH = "A good match makes the two squares look alike."
_CIRCUIT = (
    "Each dot is a node, and each line a link. The nodes of a sector share a colour. An arrow, "
    "where there is one, gives a link's direction."
)
_QUOTIENT = (
    "Each orbit is merged into one dot, and keeps its two strongest links. A dot is named after "
    "one of its nodes, and “+3” stands for three more. A larger dot has more nodes."
)
_RING = (
    "Each circle is a cell type. Its strongest links in the ideal network are drawn in its own "
    "colour. The wiring decides the order of the places, and which nodes share one. The key names "
    "the nodes at place 0. A hollow node lies on a shorter cycle, so it is drawn more than once. "
    "Weights keep the signs that they were given, so gains allow for inhibition only if its "
    "weights are negative."
)


class Picture(NamedTuple):
    """A figure of a report. ``format`` is "svg", or "png" where there are very many marks."""

    title: str
    axes: Axes
    format: str
    caption: str = ""


def grid_of_axes(count: int) -> list[Axes]:
    """Return so many axes on a new figure, in rows of three."""
    columns = min(count, 3)
    rows = math.ceil(count / 3)
    figure = canvas.new_figure(3.6 * columns, 2.9 * rows)
    return [figure.add_subplot(rows, columns, k + 1) for k in range(count)]


def is_small(scene: Scene) -> bool:
    """Say whether a network can be drawn as a circuit, with every link."""
    network = scene.network
    return 0 < len(network) <= _MOST_CIRCUIT_NODES and network.link_count <= _MOST_CIRCUIT_LINKS


def anatomy_pictures(networks: list[Painted]) -> Iterator[Picture]:
    """Yield the networks at their positions, if they have any."""
    if any(painted.network.coordinates is not None for painted in networks):
        axes = anatomical.draw_anatomy(networks)
        yield Picture("The network in its anatomy", axes, "png", _ANATOMY)


def side_pictures(facing: Facing, remark: str = "") -> Iterator[Picture]:
    """Yield the two sides, and their matrix. The first caption opens with the remark."""
    is_match = facing.border is not None
    title = "The two networks, face to face" if is_match else "The two sides"
    caption = remark + _SIDES
    if facing.titles == LEFT_AND_RIGHT:
        title = "Left and right, face to face"
        caption += _STATED_SIDES
    yield Picture(title, sides.sides(facing), "png", caption)
    caption = _MATRIX + (_MATRIX_OF_MATCH if is_match else _MATRIX_OF_MIRROR)
    yield Picture("The links as a matrix", sides.side_matrix(facing), "png", caption)


def circuit_picture(scene: Scene) -> Picture:
    return Picture("The network", circuits.circuit(scene), "svg", _CIRCUIT)


def quotient_picture(scene: Scene) -> Picture:
    return Picture("The quotient network", quotients.quotient(scene), "png", _QUOTIENT)


def ring_pictures(scene: Scene) -> Iterator[tuple[int, Picture]]:
    """Yield pairs (sector's number, picture) for the largest rings that are not doubted.

    A ring is drawn once for each layer that links its places.
    """
    sectors = scene.group.sectors
    sizes = {k: len(nodes) for k, nodes in enumerate(scene.members) if k not in scene.doubted}
    largest_first = sorted(sizes, key=lambda k: -sizes[k])
    tried = (k for k in largest_first if 2 < sizes[k] <= MAX_RING)
    found = ((k, ring) for k in tried if (ring := evident_ring(sectors[k])))
    for k, ring in itertools.islice(found, MOST_PANELS):
        members = ring_members(scene.ideal, sectors[k], ring)
        for layer in scene.ideal.layers:
            kernels = RingKernels.of(scene.ideal.with_layers([layer]), members)
            if not kernels.weights[:, :, 1:].any():  # no link joins two different places
                continue
            title = f"Sector {k + 1} as a ring"
            if len(scene.ideal.layers) > 1:
                title += f", in the layer {printable(layer.name)}"
            yield k, Picture(title, rings.ring(scene, which=k, layer=layer.name), "png", _RING)
