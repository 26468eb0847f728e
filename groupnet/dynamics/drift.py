"""How far the nodes of an orbit drift apart under the rate model.

In the ideal network they keep exactly together. So their drift in the real one shows how much its
departure from symmetry matters for activity.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from .._base.arrays import FloatArray, IntArray, Node
from .._base.errors import InputError, check_number
from .._base.tables import Table, Tabular
from .._base.text import percent
from ..groups import GroupLike, indexed_group
from ..ideal import ideal_of
from ..network import IndexedNetwork, NetworkLike, as_network, indexed
from .rates import RateModel, check_growth, coupling_of, solve_constant_input

_TIME_STEPS = 200  # at which rates are recorded; the solution is exact at each
_DEFAULT_RADIUS = 0.5  # the spectral radius of the recurrent weights, well within stability


@dataclass(frozen=True, repr=False, eq=False)
class Synchrony(Tabular):
    """The activity of a real network and of its ideal, under the same input.

    :func:`synchrony` returns this, and so does :meth:`FibreRepair.synchrony`. It prints as a table
    of how far the nodes of each orbit drift apart. The nodes whose rates evolve, which are all but
    the inputs, are called *recurrent*.

    Attributes
    ----------
    nodes : tuple of Node
        The recurrent nodes, in the order of the columns of ``real`` and ``ideal``.
    times : numpy.ndarray
        The times at which the rates were recorded, in units of the time constant.
    real : numpy.ndarray
        The rates in the real network, with a row for each time and a column for each node.
    ideal : numpy.ndarray
        The rates in the ideal network, with a row for each time and a column for each node.
    orbits : list of tuple
        The orbits of two or more recurrent nodes.
    sectors : list of int
        For each orbit, the position of its sector in ``group.sectors``.
    real_drift : list of float
        For each orbit, the widest gap between two of its nodes at any time in the real network, as
        a fraction of the orbit's peak rate.
    ideal_drift : list of float
        The same drift in the ideal network, where it is zero but for rounding.
    scale : float
        The factor by which the weights among the recurrent nodes were multiplied.
    part : {"orbit", "class"}
        What the sets in ``orbits`` are. The classes of a :class:`FibreRepair` take the place of
        both orbits and sectors.

    See Also
    --------
    groupnet.synchrony : Run the two networks.
    groupnet.plot.synchrony : Draw the rates.

    Examples
    --------
    One input drives a with the weight 4, and b with the weight 3. So b falls short of a by a
    quarter.

    >>> import groupnet as gn
    >>> fork = gn.Network([("in", "a", 4), ("in", "b", 3)], directed=True)
    >>> result = gn.synchrony(fork, "(a b)", inputs=["in"])
    >>> result.orbits
    [('a', 'b')]
    >>> round(result.real_drift[0], 6)
    0.25

    The last rows hold the final rates. In the ideal network, both links have the weight 3.5.

    >>> print(result.real[-1].round(2), result.ideal[-1].round(2))
    [4. 3.] [3.5 3.5]
    """

    nodes: tuple[Node, ...]
    times: FloatArray
    real: FloatArray
    ideal: FloatArray
    orbits: list[tuple[Node, ...]]
    sectors: list[int]
    real_drift: list[float]
    ideal_drift: list[float]
    scale: float
    part: str = "orbit"

    def _table(self) -> Table:
        return Table(
            f"Drift within each {self.part}, as a share of peak rate "
            f"(weights scaled by {self.scale:.3g})",
            [self.part, "real", "ideal"],
            zip(self.orbits, self.real_drift, self.ideal_drift, strict=True),
            dict.fromkeys(["real", "ideal"], lambda share: percent(round(share, 10))),
        )

    __repr__ = Tabular.__str__


def synchrony(
    network: NetworkLike,
    group: GroupLike,
    *,
    inputs: Iterable[Node] = (),
    scale: float | None = None,
    duration: float = 10.0,
) -> Synchrony:
    """Measure how far the nodes of each orbit drift apart when the network is active.

    In the ideal network of a group, the nodes of an orbit receive the same input, so they keep
    exactly in step. In the real network they drift apart. The size of that drift shows how much the
    broken symmetry matters for activity.

    Both networks are run under the linear model of :class:`RateModel`. All rates start at 0, and
    the input is constant at 1.

    Parameters
    ----------
    network : NetworkLike
        The real network.
    group : GroupLike
        The group whose orbits are followed, or permutations that generate it.
    inputs : iterable of Node, default=()
        The nodes whose rates are held at 1. Each orbit must be wholly among them, or wholly
        outside. If there are none, every node receives the input directly.
    scale : float, optional
        A factor on the weights among the other nodes. By default it is chosen so that the rates
        stay stable, as the notes describe.
    duration : float, default=10.0
        How long the networks are run, in units of the time constant.

    Returns
    -------
    Synchrony
        The rates in both networks, and the drift within each orbit.

    Raises
    ------
    InputError
        If only a part of an orbit is among the inputs, if every node is an input, or if the rates
        would overflow. Also if the group exchanges nodes of different colours.
    TooLargeError
        If the network has more than 3,000 nodes.

    See Also
    --------
    groupnet.RateModel : Run one network, with any input.
    groupnet.symmetrize : The ideal network that is used.
    groupnet.plot.synchrony : Draw the rates.

    Notes
    -----
    The *spectral radius* of a matrix is the largest absolute value of its eigenvalues. The default
    scale is the largest at which neither the spectral radius of the scaled weights, nor any one of
    them, passes one half in either network. That keeps the rates stable, and makes the drift
    independent of the unit of weight.

    Examples
    --------
    The two sides of this small circuit have nearly the same weights.

    >>> import groupnet as gn
    >>> links = [("in", "L1", 4), ("in", "R1", 3), ("L1", "L2", 5), ("R1", "R2", 4)]
    >>> net = gn.Network(links, directed=True)
    >>> result = gn.synchrony(net, "(L1 R1)(L2 R2)", inputs=["in"])

    The difference between the sides grows from the first pair to the second.

    >>> for orbit, drift in zip(result.orbits, result.real_drift):
    ...     print(orbit, f"{drift:.0%}")
    ('L1', 'R1') 25%
    ('L2', 'R2') 40%

    In the ideal network, the curves of each pair lie on top of each other.

    >>> ax = gn.plot.synchrony(result)
    """
    view = indexed(network)
    symmetries = indexed_group(group)
    sector_of = {}
    for k, sector in enumerate(symmetries.sectors):
        sector_of.update(dict.fromkeys(sector.nodes, k))
    parts = {orbit: sector_of[orbit[0]] for orbit in symmetries.orbits}
    ideal = ideal_of(view, symmetries)
    return drift_within(view, ideal, parts, "orbit", inputs=inputs, scale=scale, duration=duration)


def _recurrent_parts(
    view: IndexedNetwork, parts: Mapping[tuple[Node, ...], int], noun: str, inputs: IntArray
) -> tuple[list[IntArray], list[int]]:
    """Return the positions and the numbers of the parts that are not inputs."""
    recurrent_parts = []
    numbers = []
    for part, number in parts.items():
        members = view.positions(part, "the group")
        is_input = np.isin(members, inputs)
        if not is_input.any():
            recurrent_parts.append(members)
            numbers.append(number)
        elif not is_input.all():
            raise InputError(f"make all of the {noun} {view.named(members)} inputs, or none of it")
    return recurrent_parts, numbers


def _stable_scale(couplings: list[FloatArray], recurrent: IntArray) -> float:
    """Return the largest scale at which no spectral radius, and no weight, is above the default.

    A feed-forward network has the radius 0, so there it is the weights that set the scale.
    """
    largest = 0.0
    for coupling in couplings:
        among_recurrent = coupling[:, recurrent]
        eigenvalues = np.linalg.eigvals(among_recurrent)
        largest = max(largest, np.abs(eigenvalues).max(), np.abs(among_recurrent).max())
    return float(_DEFAULT_RADIUS / largest) if largest else 1.0


def _rates_from_rest(
    coupling: FloatArray, recurrent: IntArray, inputs: IntArray, scale: float, times: FloatArray
) -> FloatArray:
    """Return the rates at each time, from 0 and under an input of 1.

    ``coupling`` has a row for each recurrent node, and a column for every node.
    """
    count = len(recurrent)
    matrix = scale * coupling[:, recurrent] - np.eye(count)
    forcing = coupling[:, inputs].sum(axis=1) if len(inputs) else np.ones(count)
    return solve_constant_input(matrix, forcing, np.zeros(count), times)


def _drifts(rates: FloatArray, columns_by_part: list[IntArray]) -> list[float]:
    """Return the widest gap within each part at any time, as a share of the part's peak rate."""
    least_peak = 1e-9 * np.abs(rates).max() + 1e-300  # in a silent part, rounding is not drift
    drifts = []
    for columns in columns_by_part:
        of_part = rates[:, columns]
        widest_gap = np.ptp(of_part, axis=1).max()
        peak = max(np.abs(of_part).max(), least_peak)
        drifts.append(float(widest_gap / peak))
    return drifts


def drift_within(
    view: IndexedNetwork,
    ideal: IndexedNetwork,
    parts: Mapping[tuple[Node, ...], int],
    noun: str,
    *,
    inputs: Iterable[Node],
    scale: float | None,
    duration: float,
) -> Synchrony:
    """Run the same input through a network and its ideal, and measure the drift in each part.

    ``parts`` gives each set of nodes the number by which it is coloured, and ``noun`` is what such
    a set is called. The other arguments are those of `synchrony`.
    """
    check_number("duration", duration, 1e-12)
    driven = view.positions(inputs, "the inputs")
    recurrent = np.setdiff1d(np.arange(len(view)), driven)
    if not len(recurrent):
        raise InputError("every node is an input, so no rate evolves")
    orbits, sectors = _recurrent_parts(view, parts, noun, driven)

    real_coupling = coupling_of(view)[recurrent]
    ideal_coupling = coupling_of(ideal)[recurrent]
    if scale is None:
        scale = _stable_scale([real_coupling, ideal_coupling], recurrent)
    else:
        for network in (view, ideal):
            model = RateModel(as_network(network), view.named(driven), scale=scale)
            check_growth(model.eigenvalues[0].real, duration)

    times = np.linspace(0, duration, _TIME_STEPS + 1)
    real_rates = _rates_from_rest(real_coupling, recurrent, driven, scale, times)
    ideal_rates = _rates_from_rest(ideal_coupling, recurrent, driven, scale, times)
    columns_by_part = [recurrent.searchsorted(orbit) for orbit in orbits]
    return Synchrony(
        nodes=view.named(recurrent),
        times=times,
        real=real_rates,
        ideal=ideal_rates,
        orbits=[view.named(orbit) for orbit in orbits],
        sectors=sectors,
        real_drift=_drifts(real_rates, columns_by_part),
        ideal_drift=_drifts(ideal_rates, columns_by_part),
        scale=scale,
        part=noun,
    )
