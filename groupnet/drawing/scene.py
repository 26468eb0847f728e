"""What a picture shows: a network, its ideal, and the sector of each node."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from .._base.arrays import FloatArray, IntArray
from .._base.errors import InputError, TooLargeError, check_count
from .._base.integers import brief
from ..exact import exact_group
from ..filters.finding import sector_filters
from ..groups import IndexedGroup, display
from ..groups.elements import wide_involution
from ..ideal import ideal_of
from ..ideal.blocks import sector_blocks
from ..ideal.group_action import GroupAction
from ..network import IndexedNetwork
from .canvas import PALETTE, SURE, colour, literal, pale, short
from .links import WeightScale
from .matrix_order import Square, order_sector
from .spreading import with_room_for_names
from .symmetric import symmetric_positions

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Past either of these, names cannot be read or links told apart, and `draw_summary` is used.
MAX_NODES = 600
MAX_LINKS = 12_000

_MOST_BARS = 15  # in that summary


def sector_fills(count: int, doubted: list[int]) -> list[str]:
    """Return each sector's colour. A doubted one is pale, and comes last if colours run out."""
    numbers = np.arange(count)
    is_doubted = np.isin(numbers, doubted)
    if count > len(PALETTE):
        numbers = is_doubted.argsort(kind="stable").argsort()
    fills = [colour(number) for number in numbers.tolist()]
    return [pale(fill) if doubt else fill for fill, doubt in zip(fills, is_doubted, strict=True)]


@dataclass(frozen=True)
class Scene:
    """A network with a group. Sectors are numbered from 0, in the group's order."""

    network: IndexedNetwork
    group: IndexedGroup
    known_ideal: IndexedNetwork | None = None  # if None, `ideal` computes it
    supported: tuple[bool | None, ...] = ()  # by sector, where there is a verdict

    @cached_property
    def doubted(self) -> list[int]:
        """The sectors without enough evidence."""
        return [k for k, supported in enumerate(self.supported) if supported is False]

    @cached_property
    def _fills(self) -> list[str]:
        return sector_fills(len(self.members), self.doubted)

    def fill(self, sector: int) -> str:
        """Return a sector's colour, which is pale if it has not enough evidence."""
        return colour(sector) if sector < 0 else self._fills[sector]

    def is_supported(self, node: int) -> bool:
        """Say whether a node lies in a sector that has enough evidence."""
        sector = self.sector[node]
        return bool(self.supported and sector >= 0 and self.supported[sector])

    def node_fills(self) -> list[str]:
        """Return the colour of each node, which is that of its sector."""
        return [self.fill(sector) for sector in self.sector]

    def checked_sector(self, which: int) -> int:
        """Return a sector's position, and refuse one that no sector has."""
        check_count("the sector's position", which)
        if which >= len(self.members):
            raise InputError(
                f"there is no sector {which}: there are {len(self.members)}, counted from 0"
            )
        return which

    @property
    def drawable(self) -> bool:
        """Whether every node and link can be drawn."""
        return 0 < len(self.network) <= MAX_NODES and self.network.link_count <= MAX_LINKS

    def check_drawable(self) -> None:
        """Refuse a network of which not every node and link can be drawn."""
        if not len(self.network):
            raise InputError("the network has no node to draw")
        if not self.drawable:
            raise TooLargeError(
                f"cannot draw over {MAX_NODES} nodes or {MAX_LINKS:,} links; "
                "try plot.sector or plot.quotient"
            )

    @cached_property
    def ideal(self) -> IndexedNetwork:
        """The ideal network, with its nodes in the same order as the real one."""
        if self.known_ideal is None:
            return ideal_of(self.network, self.group)
        return self.known_ideal.aligned_with(self.network)

    @cached_property
    def positions(self) -> FloatArray:
        """A row (x, y) for each node, at which the symmetry of the ideal network shows.

        There is one exception. A group that the user tries out may be far from a symmetry, and
        the ideal made from it unlike the network. Then the real network is laid out instead, if its
        exact group is at least as large as the given one.
        """
        shown = self.ideal
        group = self.group
        is_tried_out = self.known_ideal is None and not self.supported  # it comes from no result
        if is_tried_out and self.ideal.layers != self.network.layers:
            own_group = exact_group(self.network)
            if own_group.order >= group.order:
                shown = self.network
                group = own_group
        xy = symmetric_positions(shown, group)
        return with_room_for_names(xy) if self.drawable else xy

    @cached_property
    def weight_scale(self) -> WeightScale:
        """The weights that set the widths of lines, in the real and the ideal network alike."""
        layers = (*self.network.layers, *self.ideal.layers)
        sizes = np.abs(np.concatenate([layer.weight for layer in layers]))
        return WeightScale.of(sizes)

    @cached_property
    def members(self) -> list[IntArray]:
        """The positions of each sector's nodes."""
        return [self.network.positions(sector.nodes, "the group") for sector in self.group.sectors]

    @cached_property
    def sector(self) -> IntArray:
        """The sector of each node, or -1."""
        label = np.full(len(self.network), -1)
        for k, nodes in enumerate(self.members):
            label[nodes] = k
        return label

    @cached_property
    def matrix_order(self) -> tuple[IntArray, list[Square]]:
        """The nodes by sector and block, with fixed ones last, and the circulant squares."""
        order: list[int] = []
        squares = []
        blocks_by_sector = sector_blocks(self.network, self.group)
        for sector, blocks in zip(self.group.sectors, blocks_by_sector, strict=True):
            filters = sector_filters(self.network, self.ideal, sector, blocks)
            with_links = [found for found in filters if found.pattern.matrix.any()]
            nodes, own_squares = order_sector(blocks, with_links)
            squares += [(len(order) + first, rows) for first, rows in own_squares]
            order += self.network.positions(nodes, "the group").tolist()
        order += np.flatnonzero(self.sector < 0).tolist()
        return np.array(order, np.int64), squares


def involution(action: GroupAction, size: int) -> IntArray:
    """Return each node's image under an element that exchanges many pairs, or the identity."""
    image = np.arange(size)
    image[action.moved] = action.moved[wide_involution(action.shape)]
    return image


def draw_summary(ax: Axes, group: IndexedGroup) -> None:
    """Draw the number of sectors of each type, in place of a network that is too large to draw."""
    counts: Counter[str] = Counter()
    for sector, count in display.one_of_each_kind(group):
        counts[sector.name] += count
    commonest = dict(counts.most_common(_MOST_BARS))
    rows = range(len(commonest))
    bars = ax.barh(rows, list(commonest.values()), color=SURE, log=bool(commonest))
    ax.bar_label(bars, fmt="{:,.0f}", padding=3)
    ax.set_yticks(rows, [literal(short(name, 30)) for name in commonest])
    ax.set_xlim(left=0.7)
    ax.invert_yaxis()
    ax.set_xlabel("number of sectors")
    ax.set_ylabel("group of the sector")
    ax.set_title(f"The commonest of {counts.total():,} sectors; group order {brief(group.order)}")
