"""From an annealer's state to a group, and from that to what would be reported."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._base.arrays import IntArray, classes
from ..exact import exact_group
from ..groups import IndexedGroup, action
from ..ideal import ideal_of
from ..ideal.measure import SLACK, largest, mean_of
from ..ideal.placed import Placed
from ..network import IndexedNetwork


def group_of(network: IndexedNetwork, state: IntArray) -> IndexedGroup:
    """Return the group that a state generates."""
    rings = [ring for ring in classes(action.orbit_labels(state[:1])) if len(ring) > 1]
    moves = [(ring[:2], ring[1::-1]) for ring in rings]
    moves += [(ring, np.roll(ring, -1)) for ring in rings if len(ring) > 2]
    for row in action.pruned(state[1:].astype(np.int64)):
        moved = np.flatnonzero(row != np.arange(len(row)))
        moves.append((moved, row[moved]))
    return IndexedGroup(network.nodes, moves=moves)


@dataclass(frozen=True)
class Repair:
    """A state's ideal network, and the full group of that, which may exceed the state's."""

    network: IndexedNetwork
    state: IntArray
    tolerance: float | None

    @cached_property
    def ideal(self) -> IndexedNetwork:
        return ideal_of(self.network, group_of(self.network, self.state))

    @cached_property
    def group(self) -> IndexedGroup:
        return exact_group(self.ideal, tolerance=self.tolerance)

    def beyond(self, limit: float) -> list[tuple[IntArray, float]]:
        """List the nodes and ε of each sector whose ε, or the bound on it, is above the limit."""
        placed = (Placed(self.network, sector) for sector in self.group.sectors if limit < 1)
        found = ((p.moved, largest(p)) for p in placed if 2 * mean_of(p) > limit + SLACK)
        return [(nodes, value) for nodes, value in found if value > limit + SLACK]
