"""The fewest orbits for each number of edits.

`search.budget` finds the steps of this curve. Orbits are an equitable partition, so the bounds of
fibre repair prove that some steps cannot be reached with fewer edits.

References
----------
Leifer, Phillips, Sorrentino and Makse (2022). Symmetry-driven network reconstruction through
    pseudobalanced coloring optimization.
"""

from __future__ import annotations

import itertools
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..._base.tables import Table, Tabular
from ..._base.tasks import Runner, Scheduler, Seed, seed_of
from ...drawing.charts import Curve
from ...groups import Group, as_group
from ...ideal import differences
from ...network import IndexedNetwork, Network, NetworkLike, as_network, indexed
from ...network.layer import DEFAULT_TOLERANCE
from ...search.budget import RESTARTS, Reached, within_budget
from ...search.ideals import StateIdeal
from ...search.settings import SearchSettings
from ..edits import EDIT_OF_WEIGHT
from ..fibres.equitable.search import needs_edits

PROVED = (
    "Where a step is proved, no fewer edits give so few orbits. The same edits may still give "
    "fewer orbits than the search found."
)


@dataclass(frozen=True, repr=False)
class RepairCurve(Tabular):
    """The fewest orbits that were found for each number of edits.

    :func:`repair_curve` returns this. Each attribute has an entry for each step of the curve. The
    first step is the real network, with no edits.

    Attributes
    ----------
    edits : tuple of float
        The total change of weight that each step takes.
    orbits : tuple of int
        The number of orbits at each step. A node that no symmetry moves counts as an orbit.
    ideals : tuple of Network
        The edited network of each step.
    groups : tuple of Group
        The automorphism group of each edited network.
    proved : tuple of bool
        Whether it is proved that no fewer edits give so few orbits. The same edits may still give
        fewer orbits than the search found. Orbits are an equitable partition, so the proof uses
        the lower bounds of :func:`repair_fibres`.

    See Also
    --------
    groupnet.repair_curve : Search for the curve.
    groupnet.plot.repair_curve : Draw it.

    Examples
    --------
    A path of four nodes has two orbits: its ends and its middle. After one edit, all four are
    alike.

    >>> import groupnet as gn
    >>> path = gn.Network([("a", "b"), ("b", "c"), ("c", "d")])
    >>> curve = gn.repair_curve(path, epsilon=1, restarts=2)
    >>> curve.edits, curve.orbits
    ((0.0, 1.0), (2, 1))
    """

    edits: tuple[float, ...]
    orbits: tuple[int, ...]
    ideals: tuple[Network, ...] = field(compare=False)
    groups: tuple[Group, ...] = field(compare=False)
    proved: tuple[bool, ...] = ()

    def __repr__(self) -> str:
        return f"<RepairCurve: from {self.orbits[0]} to {self.orbits[-1]} orbits>"

    def _curve(self) -> Curve:
        return Curve(self.edits, self.orbits, self.proved)

    def _table(self) -> Table:
        names = (group.name for group in self.groups)
        rows = itertools.zip_longest(self.edits, self.orbits, names, self.proved)
        columns = ["edits", "orbits", "group", "proved"]
        notes = [EDIT_OF_WEIGHT, PROVED]
        return Table("Fewest orbits found within each budget", columns, rows, notes=notes)


def repair_curve(
    network: NetworkLike,
    *,
    max_edits: float | None = None,
    epsilon: float = 0.25,
    restarts: int | None = None,
    tolerance: float | None = None,
    rng: Seed = 0,
    jobs: int | None = None,
    scheduler: Scheduler = None,
) -> RepairCurve:
    """Search for the fewest orbits that each number of edits can give.

    An orbit is a set of nodes that symmetries exchange, so fewer orbits mean more symmetry. An edit
    changes one link's weight by 1. The curve shows how much symmetry is gained as more edits are
    allowed.

    The search is heuristic. Every step that it returns can be reached. For some steps it is proved
    that no fewer edits give so few orbits. Even then, a longer search may find fewer orbits for the
    same edits.

    Parameters
    ----------
    network : NetworkLike
        The network, or anything that :func:`~groupnet.load` opens.
    max_edits : float, optional
        End the curve at this many edits. The search then spends its effort on the last step.
    epsilon : float, default=0.25
        Leave out any step that has a sector whose ε is above this.
    restarts : int, optional
        The number of independent runs of the search. The default is 32.
    tolerance : float, optional
        Two weights of one layer count as equal if they differ by at most this share of their size.
        The default is 1e-9, or 0 for a layer of whole numbers.
    rng : Seed, default=0
        The seed of the random choices. The same seed gives the same result, and None draws a fresh
        one.
    jobs : int, optional
        The number of threads. By default all cores are used.
    scheduler : Scheduler, optional
        A Dask cluster to run on, as the address of its scheduler or as a client.

    Returns
    -------
    RepairCurve
        The steps, each with its edited network and that network's group.

    Raises
    ------
    TooLargeError
        If the network has more than 600 nodes or 1 million links.

    See Also
    --------
    groupnet.analyze : With ``max_edits``, measure and test the sectors of the last step.
    groupnet.fibre_curve : The same question for fibres, which ask less than orbits do.
    groupnet.plot.repair_curve : Draw the curve.

    Examples
    --------
    Without its weights, the forward circuit's chemical synapses fall into six orbits or fewer after
    seven edits.

    >>> import groupnet as gn
    >>> circuit = gn.load("forward-chemical", binary=True, loops=False)
    >>> curve = gn.repair_curve(circuit, max_edits=7, epsilon=1, restarts=4)
    >>> curve.orbits[-1] <= 6
    True
    """
    settings = SearchSettings(
        epsilon=epsilon,
        max_edits=max_edits,
        restarts=RESTARTS if restarts is None else restarts,
        tolerance=tolerance,
        seed=seed_of(rng),
    )
    given = indexed(network)
    in_order = given.in_order()
    with Runner(jobs, scheduler) as runner:
        reached = within_budget(in_order, settings, runner)
        curve = curve_of(in_order, settings, reached, runner)
    ideals = (indexed(ideal).aligned_with(given) for ideal in curve.ideals)
    return replace(curve, ideals=tuple(map(as_network, ideals)))


class _CurveStep(NamedTuple):
    edits: float
    orbits: int
    repair: StateIdeal


def _steps(
    network: IndexedNetwork, settings: SearchSettings, reached: list[Reached]
) -> list[_CurveStep]:
    """Return the states that have fewer orbits than any cheaper one, and ε within the limit."""

    def cheapest_first(entry: Reached) -> tuple[float, bool, int]:
        orbits, edits, _ = entry
        moves_nodes = orbits < len(network)  # the real network comes before all others
        return round(edits, 9), moves_nodes, orbits

    steps: list[_CurveStep] = []
    for orbits, _, state in sorted(reached, key=cheapest_first):
        if steps and orbits >= steps[-1].orbits:
            continue
        repair = StateIdeal(network, state, settings.tolerance)
        if steps and repair.sectors_beyond(settings.epsilon):
            continue
        edits = differences(network, repair.ideal).edits
        if steps and edits <= steps[-1].edits * (1 + 1e-9):
            steps.pop()  # the same edits buy fewer orbits
        steps.append(_CurveStep(edits, repair.group.orbit_count(len(network)), repair))
    return steps


def curve_of(
    network: IndexedNetwork, settings: SearchSettings, reached: list[Reached], runner: Runner
) -> RepairCurve:
    """Return the curve through the best of some states, and prove what steps can be proved."""
    steps = _steps(network, settings, reached)
    proved = (False,) * len(steps)
    if (settings.tolerance or 0) <= DEFAULT_TOLERANCE:  # or else orbits need not be equitable
        claims = [(step.orbits, step.edits) for step in steps]
        proved = tuple(runner.map(needs_edits, network, claims, "proving"))
    return RepairCurve(
        edits=tuple(step.edits for step in steps),
        orbits=tuple(step.orbits for step in steps),
        ideals=tuple(as_network(step.repair.ideal) for step in steps),
        groups=tuple(as_group(step.repair.group) for step in steps),
        proved=proved,
    )
