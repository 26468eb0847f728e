"""Which side is the stronger in each animal: the nodes' strengths, compared within their orbits."""

from typing import NamedTuple

import numpy as np

from ..._base.arrays import FloatArray, IntArray, Node, classes
from ...ideal.group_action import GroupAction
from .measures import Departure, MovedPairs, strength_of, total_of_own

_DIGITS = 10  # of a logarithm; so that equal strengths are equal in any order of summing


class Strengths(NamedTuple):
    """A column for each node that the group moves. An orbit's members stand side by side."""

    logs: FloatArray  # by animal: the log strength less its orbit's mean, or NaN without links
    orbits: list[tuple[Node, ...]]

    @property
    def sizes(self) -> IntArray:
        return np.array([len(nodes) for nodes in self.orbits])

    @property
    def starts(self) -> IntArray:
        """The first column of each orbit."""
        return np.asarray(self.sizes.cumsum() - self.sizes)


def strengths_of(
    pairs: MovedPairs,
    animals: list[Departure],
    are_counts: bool,
    action: GroupAction,
    jitter: np.random.Generator | None = None,
) -> Strengths:
    """Return the centred log strengths. For a pair they are ± half the log ratio of its sides.

    Counts get half a count more, which keeps the logarithm finite and removes most of its bias.
    With other weights, a strength of 0 is taken as half that of the animal's weakest node.

    With ``jitter``, each count gets a random fraction of a count in place of the half. That makes
    the strengths continuous, for a test that would take a few tied values for peaks.
    """
    orbit = action.orbit
    orbit_size = np.bincount(orbit)[orbit]
    logs = np.full((len(animals), len(orbit)), np.nan)
    for a, animal in enumerate(animals):
        if not animal.measured:
            continue
        strength = strength_of(pairs, animal, len(orbit))
        has_links = total_of_own(orbit, strength) > 0
        if are_counts:
            fraction = 0.5 if jitter is None else 1 - jitter.random(len(orbit))
            log = np.log(strength + animal.unit * fraction)
        else:
            log = np.log(np.where(strength > 0, strength, strength[strength > 0].min() / 2))
        centred = log - total_of_own(orbit, log) / orbit_size
        logs[a, has_links] = centred[has_links].round(_DIGITS)
    moved = [members for members in classes(orbit) if len(members) > 1]
    return Strengths(logs[:, np.concatenate(moved)], [action.network.named(x) for x in moved])
