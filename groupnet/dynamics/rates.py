"""The linear rate model ``tau dv/dt = -v + M v + W u``.

Each node's rate v decays by itself, and is driven by the rates of the nodes that link to it.
M holds the links among the *recurrent* nodes, whose rates evolve, and W those from the given inputs
u. As the model is linear, the eigenvalues of M tell which patterns of activity fade and which grow.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._base.arrays import ComplexArray, FloatArray, Node
from .._base.errors import InputError, check_count, check_number, notify
from .._base.tables import Listing, Table, Tabular
from .._base.text import number
from ..groups import GroupLike, IndexedGroup, indexed_group
from ..ideal.group_action import GroupAction
from ..network import IndexedNetwork, NetworkLike, indexed
from .irreducible import kinds_of, orbital_numbers
from .modes import check_dense

Rates: TypeAlias = Any  # one number, one for each node, or a mapping such as a pandas series

_STABLE_BELOW = 1 - 1e-9  # for the real part of an eigenvalue; rounding must not make 1 stable
_MAX_EXPONENT = 600  # of growth; a float overflows at about e⁷⁰⁹


def coupling_of(network: IndexedNetwork) -> FloatArray:
    """Return the weight that each row's node receives from each column's, over all layers."""
    check_dense(len(network))
    return np.sum([layer.dense(len(network)).T for layer in network.layers], axis=0)


def _vector(values: Rates, nodes: tuple[Node, ...], what: str) -> FloatArray:
    """Return a finite number for each node. ``what`` names the values in an error."""
    if hasattr(values, "keys"):
        unknown = set(values.keys()) - set(nodes)
        if unknown:
            raise InputError(f"{what} names {unknown.pop()!r}, which is not among its nodes")
        values = [values.get(node, 0) for node in nodes]
    try:
        vector = np.broadcast_to(np.asarray(values, float), len(nodes))
    except (TypeError, ValueError):
        vector = np.array([np.nan])  # which is refused next
    if not np.isfinite(vector).all():
        raise InputError(f"{what} is one number, {len(nodes)} numbers or a mapping, all finite")
    return vector


class SectorStability(NamedTuple):
    """One row of `RateModel.transverse_stability`."""

    sector: int
    nodes: tuple[Node, ...]
    eigenvalue: float
    scale: float | None


class RateModel(Tabular):
    r"""A linear model of how activity flows through a network.

    Each node has a *rate*, such as the firing rate of a neuron. The rates :math:`u` of the *input*
    nodes are given. The rates :math:`v` of the *recurrent* nodes evolve. Each of these decays by
    itself, and is driven by the nodes that link to it:

    .. math:: \tau \frac{dv}{dt} = -v + M v + W u .

    The matrix :math:`M` holds the links among the recurrent nodes, and :math:`W` holds the links
    from the inputs to them. The weights of all layers are added up.

    The eigenvectors of :math:`M` are patterns of activity, called *modes*. The model is *stable* if
    every eigenvalue has a real part below 1. Otherwise rates can grow without bound, and a
    :class:`Notice` says which scale would make it stable. The model prints as a table of the
    response of each mode.

    Parameters
    ----------
    network : NetworkLike
        The network whose links carry the activity.
    inputs : iterable of Node
        The nodes whose rates are given. There may be none.
    recurrent : iterable of Node, optional
        The nodes whose rates evolve. By default these are all nodes but the inputs. A node that is
        in neither list is left out.
    tau : float, default=1.0
        The time constant :math:`\tau`, in which a lone node's rate decays by the factor :math:`e`.
    scale : float, default=1.0
        A factor on the weights in :math:`M`, but not on those in :math:`W`. Counts of synapses
        usually need a small scale to give a stable model.

    Attributes
    ----------
    inputs : tuple of Node
        The input nodes, in the order of the columns of ``W``.
    recurrent : tuple of Node
        The recurrent nodes, in the order of the rows of ``M`` and ``W``, and of the columns of
        ``M``.
    M : numpy.ndarray
        The scaled weights among the recurrent nodes. ``M[i, j]`` belongs to the link from node
        ``j`` to node ``i``, so rows receive, unlike those of an adjacency matrix.
    W : numpy.ndarray
        The weights from the inputs. ``W[i, j]`` belongs to the link from input ``j`` to node ``i``.
    tau : float
        The time constant.

    Raises
    ------
    InputError
        If a node is unknown, is both an input and recurrent, or if no node is recurrent.
    TooLargeError
        If the model would have more than 3,000 nodes.

    See Also
    --------
    groupnet.synchrony : Compare the activity of a real network with that of its ideal.
    groupnet.irreducible_blocks : Split a network's matrix by its symmetries.

    Examples
    --------
    An input drives a, and a drives b with half that weight.

    >>> import groupnet as gn
    >>> chain = gn.Network([("in", "a", 1), ("a", "b", 0.5)], directed=True)
    >>> model = gn.RateModel(chain, inputs=["in"])
    >>> model.recurrent
    ('a', 'b')
    >>> print(model.M)
    [[0.  0. ]
     [0.5 0. ]]

    Under a constant input of 2, the rates settle at 2 and 1.

    >>> model.steady_state(2)
    {'a': 2.0, 'b': 1.0}
    """

    def __init__(
        self,
        network: NetworkLike,
        inputs: Iterable[Node],
        recurrent: Iterable[Node] | None = None,
        *,
        tau: float = 1.0,
        scale: float = 1.0,
    ) -> None:
        check_number("tau", tau, 1e-12)
        check_number("scale", scale, 0)
        view = indexed(network)
        driven = view.positions(inputs, "the inputs")
        if recurrent is None:
            evolving = np.setdiff1d(np.arange(len(view)), driven)
        else:
            evolving = view.positions(recurrent, "the recurrent nodes")
        if not len(evolving) or np.isin(evolving, driven).any():
            raise InputError("give at least one recurrent node, and none that is also an input")
        count = len(evolving)
        coupling = coupling_of(view.induced(np.r_[evolving, driven]))
        #: The input nodes, in the order of the columns of W.
        self.inputs = view.named(driven)
        #: The recurrent nodes, in the order of the rows and columns of M.
        self.recurrent = view.named(evolving)
        self.M = scale * coupling[:count, :count]
        self.W = coupling[:count, count:]
        self.tau = tau
        self._network = view
        self._evolving = evolving
        self._scale = scale
        if not self.stable:
            largest = self.eigenvalues[0].real
            notify(
                f"the rate model is unstable: M has an eigenvalue of real part {largest:.4g}, so "
                f"rates grow without bound; a scale below {scale / largest:.4g} makes it stable"
            )

    @cached_property
    def _spectrum(self) -> tuple[FloatArray, FloatArray]:
        """The eigenvalues of M and its eigenvectors, by falling real part."""
        solve = np.linalg.eigh if np.array_equal(self.M, self.M.T) else np.linalg.eig
        values, vectors = solve(self.M)
        order = np.argsort(-values.real, kind="stable")
        return values[order], vectors[:, order]

    @property
    def eigenvalues(self) -> ComplexArray:
        r"""The eigenvalues of M, as an array with the largest real part first.

        They may be complex. Left to itself, the mode with the eigenvalue :math:`\lambda` changes as
        :math:`e^{(\lambda - 1) t / \tau}`. So it fades if the real part of :math:`\lambda` is below
        1.

        Examples
        --------
        Two nodes excite each other. The mode in which they agree fades more slowly than the mode in
        which they differ.

        >>> import groupnet as gn
        >>> model = gn.RateModel(gn.Network([("a", "b", 0.5)]), inputs=[])
        >>> print(model.eigenvalues)
        [ 0.5 -0.5]
        """
        return self._spectrum[0]

    @property
    def modes(self) -> ComplexArray:
        """The eigenvectors of M, as the columns of an array.

        The columns follow :attr:`eigenvalues`, and the rows follow the recurrent nodes. Each column
        has the length 1, and its sign is arbitrary. With directed links, the columns may be
        complex.

        Examples
        --------
        In the first mode of two linked nodes, their rates are equal. In the second they are
        opposite. Dividing by the first row removes the arbitrary signs.

        >>> import groupnet as gn
        >>> model = gn.RateModel(gn.Network([("a", "b", 0.5)]), inputs=[])
        >>> print(model.modes / model.modes[0])
        [[ 1.  1.]
         [ 1. -1.]]
        """
        return self._spectrum[1]

    @property
    def stable(self) -> bool:
        """Whether the rates settle under a constant input.

        They do if every eigenvalue of :math:`M` has a real part below 1.

        Examples
        --------
        Two nodes that excite each other with the weight 2 would run away. A scale below one half
        prevents that.

        >>> import groupnet as gn
        >>> pair = gn.Network([("a", "b", 2)])
        >>> gn.RateModel(pair, inputs=[], scale=0.4).stable
        True
        """
        return bool(self.eigenvalues[0].real < _STABLE_BELOW)

    def response(self, frequency: float = 0.0) -> FloatArray:
        r"""Return how strongly each mode responds to an input that oscillates.

        For an input of angular frequency :math:`\omega`, the mode with the eigenvalue
        :math:`\lambda` has the *gain*

        .. math:: \frac{1}{|1 - \lambda + i \omega \tau|} .

        Parameters
        ----------
        frequency : float, default=0.0
            The angular frequency :math:`\omega`, in radians per unit of time. The default is a
            constant input.

        Returns
        -------
        numpy.ndarray
            The gain of each mode, in the order of :attr:`eigenvalues`. It is NaN for a mode that
            does not fade.

        See Also
        --------
        groupnet.RateModel.steady_state : The rates of the nodes under a constant input.

        Examples
        --------
        Two nodes that excite each other amplify what their inputs share, and damp the difference.

        >>> import groupnet as gn
        >>> model = gn.RateModel(gn.Network([("a", "b", 0.5)]), inputs=[])
        >>> print(model.response().round(2))
        [2.   0.67]

        Neither mode can follow a fast input.

        >>> print(model.response(frequency=10).round(2))
        [0.1 0.1]
        """
        check_number("frequency", frequency, 0)
        decay = np.where(self.eigenvalues.real < _STABLE_BELOW, 1 - self.eigenvalues, np.nan)
        return 1 / np.abs(decay + 1j * frequency * self.tau)

    def transverse_stability(self, group: GroupLike) -> Listing:
        """List a group's sectors in the order in which they lose synchrony.

        In a symmetric network, a small difference between the nodes of an orbit may fade or grow.
        Each sector has its own irreducible blocks of :math:`M`, which decide this. As the scale
        rises, the sector's orbits drift apart once the real part of an eigenvalue of these blocks
        reaches 1.

        Parameters
        ----------
        group : GroupLike
            The group, or permutations that generate it. If it is not an exact symmetry, :math:`M`
            is first averaged over the group.

        Returns
        -------
        list of tuple
            A named tuple for each sector that has recurrent nodes, with the least stable first.
            Printing the list shows a table. Each tuple has these fields.

            - ``sector`` is the sector's position in ``group.sectors``.
            - ``nodes`` are its nodes.
            - ``eigenvalue`` is the largest real part of an eigenvalue of its blocks, at the model's
              present scale.
            - ``scale`` is the scale at which that reaches 1, or None if it never does.

        Raises
        ------
        InputError
            If only a part of an orbit is recurrent, or the group moves a node that the network
            lacks.
        TooLargeError
            If the network has more than 3,000 nodes.

        See Also
        --------
        groupnet.irreducible_blocks : The blocks themselves.
        groupnet.synchrony : How far orbits drift apart because the symmetry is not exact.

        Examples
        --------
        In each of two pairs, the nodes inhibit each other, which amplifies any difference between
        them. The pair with the stronger link splits first.

        >>> import groupnet as gn
        >>> net = gn.Network([("a", "b", -0.5), ("c", "d", -0.25)])
        >>> model = gn.RateModel(net, inputs=[])
        >>> for sector in model.transverse_stability(["(a b)", "(c d)"]):
        ...     print(sector.nodes, sector.scale)
        ('a', 'b') 2.0
        ('c', 'd') 4.0
        """
        view = self._network
        symmetries = indexed_group(group)
        for nodes in symmetries.orbits:
            orbit = view.positions(nodes, "the group")
            is_recurrent = np.isin(orbit, self._evolving)
            if is_recurrent.any() and not is_recurrent.all():
                raise InputError(f"make all of the orbit {view.named(orbit)} recurrent, or none")
        sectors = symmetries.sectors
        rows = []
        for k, eigenvalue in self._transverse_eigenvalues(symmetries).items():
            critical_scale = self._scale / eigenvalue if eigenvalue > 0 else None
            rows.append(SectorStability(k, sectors[k].nodes, eigenvalue, critical_scale))
        rows.sort(key=lambda row: -row.eigenvalue)
        title = "Sectors in the order in which they lose synchrony; they count from 0"
        return Listing(Table(title, SectorStability._fields, rows))

    def _transverse_eigenvalues(self, group: IndexedGroup) -> dict[int, float]:
        """Return the largest real part in each sector's blocks of M, averaged over the group."""
        kinds = kinds_of(self._network, group)
        orbital = orbital_numbers(GroupAction(self._network, group), self._evolving)
        totals = np.bincount(orbital.ravel(), self.M.ravel())
        means = totals / np.bincount(orbital.ravel())
        averaged = means[orbital]
        by_sector: dict[int, float] = {}
        for kind in kinds:
            if kind.sector is None:
                continue
            # The blocks of one kind are equal, so one will do. Only its recurrent part counts.
            columns = kind.copies[0][self._evolving]
            columns = columns[:, columns.any(axis=0)]
            if not columns.size:
                continue
            eigenvalues = np.linalg.eigvals(columns.T @ averaged @ columns)
            largest = round(eigenvalues.real.max().item(), 12) + 0.0  # turns -0.0 into 0.0
            by_sector[kind.sector] = max(by_sector.get(kind.sector, largest), largest)
        return by_sector

    def _input_term(self, drive: Rates) -> FloatArray:
        """Return W u."""
        return self.W @ _vector(drive, self.inputs, "the input")

    def steady_state(self, drive: Rates = 1.0) -> dict[Node, float]:
        """Return the rates at which the nodes settle under a constant input.

        These are the rates at which nothing changes any more:

        .. math:: v = (I - M)^{-1} W u .

        Parameters
        ----------
        drive : Rates, default=1.0
            The rates :math:`u` of the inputs. Give one number for all, a number for each in the
            order of ``inputs``, or a mapping ``{node: rate}``. An input that a mapping leaves out
            has the rate 0.

        Returns
        -------
        dict
            The final rate of each recurrent node.

        Raises
        ------
        InputError
            If the model is unstable, or ``drive`` does not fit the inputs.

        See Also
        --------
        groupnet.RateModel.simulate : The rates on their way there.

        Examples
        --------
        One node adds up two inputs, with the weights 3 and 1.

        >>> import groupnet as gn
        >>> net = gn.Network([("left", "a", 3), ("right", "a", 1)], directed=True)
        >>> model = gn.RateModel(net, inputs=["left", "right"])
        >>> model.steady_state()
        {'a': 4.0}

        Now only the left input is on, with the rate 2.

        >>> model.steady_state({"left": 2})
        {'a': 6.0}
        """
        if not self.stable:
            raise InputError("the rate model is unstable, so it never settles; lower its scale")
        rates = np.linalg.solve(np.eye(len(self.M)) - self.M, self._input_term(drive))
        return dict(zip(self.recurrent, rates.tolist(), strict=True))

    def simulate(
        self,
        drive: Rates | Callable[[float], Rates] = 1.0,
        *,
        duration: float = 10.0,
        steps: int = 200,
        start: Rates = 0.0,
    ) -> tuple[FloatArray, FloatArray]:
        """Follow the rates through time.

        For a constant input the solution is exact. For an input that changes, it is computed
        numerically.

        Parameters
        ----------
        drive : Rates or callable, default=1.0
            The rates of the inputs. Give one number for all, a number for each in the order of
            ``inputs``, or a mapping ``{node: rate}`` in which a missing node has 0. For an input
            that changes, give a function that takes the time and returns one of these.
        duration : float, default=10.0
            The time at which to stop, in the same unit as ``tau``.
        steps : int, default=200
            The number of equal steps of time after which the rates are recorded.
        start : Rates, default=0.0
            The rates of the recurrent nodes at time 0. Give one number for all, a number for each
            in the order of ``recurrent``, or a mapping in which a missing node has 0.

        Returns
        -------
        times : numpy.ndarray
            The ``steps + 1`` times, from 0 to ``duration``.
        rates : numpy.ndarray
            The rates, with a row for each time and a column for each recurrent node.

        Raises
        ------
        InputError
            If ``drive`` or ``start`` does not fit the nodes, or the rates would overflow.

        See Also
        --------
        groupnet.RateModel.steady_state : Only the final rates, for a constant input.

        Examples
        --------
        A node with a constant input of 1 rises towards that rate, as :math:`1 - e^{-t}`.

        >>> import groupnet as gn
        >>> model = gn.RateModel(gn.Network([("in", "a")]), inputs=["in"])
        >>> times, rates = model.simulate(1, duration=3, steps=3)
        >>> print(times)
        [0. 1. 2. 3.]
        >>> print(rates[:, 0].round(2))
        [0.   0.63 0.86 0.95]

        If the input is switched off at time 1, the rate decays again.

        >>> times, rates = model.simulate(lambda t: 1 if t < 1 else 0, duration=3, steps=3)
        >>> print(rates[:, 0].round(2))
        [0.   0.63 0.23 0.09]
        """
        check_number("duration", duration, 1e-12)
        check_count("steps", steps, 1)
        check_growth(self.eigenvalues[0].real, duration / self.tau)
        times = np.linspace(0, duration, steps + 1)
        first = _vector(start, self.recurrent, "the start")
        matrix = (self.M - np.eye(len(self.M))) / self.tau
        if not callable(drive):
            forcing = self._input_term(drive) / self.tau
            return times, solve_constant_input(matrix, forcing, first, times)

        def forcing_at(time: float) -> FloatArray:
            return self._input_term(drive(time)) / self.tau

        return times, _solve_varying_input(matrix, forcing_at, first, times)

    def _table(self) -> Table:
        rows: list[tuple[object, ...]] = []
        for value, gain in zip(self.eigenvalues.tolist(), self.response().tolist(), strict=True):
            if math.isnan(gain):  # the mode grows
                rows.append((value, None, None))
            else:
                rows.append((value, gain, self.tau / (1 - value.real)))
        title = f"Rate model, {len(self.inputs)} input and {len(self.recurrent)} recurrent nodes"
        notes = [] if self.stable else ["Unstable: the modes marked - grow without bound."]
        return Table(
            title, ["eigenvalue", "gain", "time constant"], rows, {"eigenvalue": number}, notes
        )

    __repr__ = Tabular.__str__


def check_growth(eigenvalue: float, duration: float) -> None:
    """Refuse a duration, in units of tau, over which the mode of an eigenvalue would overflow."""
    if (eigenvalue - 1) * duration > _MAX_EXPONENT:
        raise InputError("the rates would overflow; lower the scale, or shorten the duration")


def solve_constant_input(
    matrix: FloatArray, forcing: FloatArray, start: FloatArray, times: FloatArray
) -> FloatArray:
    """Solve ``dv/dt = matrix v + forcing`` exactly, at evenly spaced times from 0.

    One more variable, which stays at 1, carries the forcing. A step in time is then a product with
    one matrix exponential.
    """
    from scipy.linalg import expm

    size = len(matrix)
    extended = np.zeros((size + 1, size + 1))
    extended[:size, :size] = matrix
    extended[:size, size] = forcing
    extended *= times[1]
    step = expm(extended)
    states = [np.r_[start, 1]]
    for _ in times[1:]:
        states.append(step @ states[-1])
    return np.array(states)[:, :size]


def _solve_varying_input(
    matrix: FloatArray, forcing: Callable[[float], FloatArray], start: FloatArray, times: FloatArray
) -> FloatArray:
    """Solve ``dv/dt = matrix v + forcing(t)`` numerically, at evenly spaced times from 0."""
    from scipy.integrate import solve_ivp

    solution = solve_ivp(
        lambda time, rates: matrix @ rates + forcing(time),
        (0, times[-1]),
        start,
        method="LSODA",  # a small tau makes the system stiff
        jac=lambda *_: matrix,
        t_eval=times,
        max_step=times[1],
        rtol=1e-9,
        atol=1e-12,
    )
    if not solution.success:
        raise InputError(f"the rates cannot be followed under this drive: {solution.message}")
    return solution.y.T
