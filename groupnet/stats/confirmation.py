"""Replication: test a group on other networks, which no search has seen.

On those networks the group counts as given in advance, so `given` judges its sectors.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from .._base.arrays import Node
from .._base.errors import InputError, listing, notify
from .._base.tables import Table, Tabular
from .._base.tasks import Runner
from .._base.text import names, percent, series
from ..groups import GroupLike, IndexedGroup, as_group, indexed_group
from ..ideal.group_action import GroupAction
from ..ideal.measure import asymmetry_of, local_of
from ..network import IndexedNetwork, NetworkLike, as_network, indexed
from .given import judge_each
from .montecarlo import MonteCarloTest
from .notation import Approximate, written_p
from .nulls import NullModel
from .pvalues import Significance, significance
from .verdict import NOT_ENOUGH, Verdict


class _ReplicaFields(NamedTuple):
    holds: bool
    p_value: float  # it allows for the number of sectors tested in that network
    local_epsilon: float
    nodes: int  # that were tested


class Replica(_ReplicaFields):
    """The outcome of one sector in one other network.

    It unpacks into four values. ``asymmetry`` is an attribute, and no part of the tuple.
    """

    asymmetry: float | None = None

    @classmethod
    def of(cls, *fields: Any, asymmetry: float | None, **named: Any) -> Replica:
        """Make a replica from its four fields and its asymmetry."""
        replica = cls(*fields, **named)
        replica.asymmetry = asymmetry
        return replica


def _written_replica(null: str, replica: Replica) -> str:
    """Write one cell of the table of a `Confirmation`."""
    if replica.holds:
        p = Approximate(replica.p_value) if null == "space" else replica.p_value
        outcome = f"holds: p {written_p(p)},"
    else:
        outcome = f"{NOT_ENOUGH}:"
    if replica.asymmetry is None:
        effect = f"local ε {percent(replica.local_epsilon)}"
    else:
        effect = f"asymmetry {percent(replica.asymmetry)}"
    return f"{outcome} {effect}, {replica.nodes:,} nodes"


@dataclass(frozen=True, repr=False)
class Confirmation(Tabular):
    """Which sectors of one animal also hold in other animals.

    Give ``confirm_in`` to :func:`analyze` or :func:`find_mirror`, and the result has this as its
    ``confirmation``. It prints as a table with a row for each sector and a column for each network.

    Attributes
    ----------
    sectors : list of tuple
        The nodes of each sector.
    networks : dict of list
        Under each network's name, an entry for each sector. It is None if that network has no whole
        orbit of the sector. Otherwise it is a named tuple:

        - ``holds`` says whether the sector is more symmetric there than chance.
        - ``p_value`` allows for the number of sectors, but not for the number of networks.
        - ``local_epsilon`` is measured there, as for a :class:`Sector`.
        - ``nodes`` is the number of nodes that were tested.

        An entry also has the attribute ``asymmetry``, which is no part of the tuple. That is None
        in a result that was saved without it.
    nulls : dict of str
        Under each network's name, the null model of its test. If a name is missing here, its test
        used ``"degrees"``.

    See Also
    --------
    groupnet.analyze : Make a confirmation, with ``confirm_in``.
    groupnet.transfer : A simpler test of a group in a second network.

    Examples
    --------
    Test a pair of neurons from the hermaphrodite's forward circuit in the male worm.

    >>> import groupnet as gn
    >>> result = gn.analyze("forward-gap", generators="(RIBL RIBR)", confirm_in="cook2019-male")
    >>> result.confirmation.sectors[0]
    ('RIBL', 'RIBR')

    The male has both neurons, so both were tested.

    >>> in_male = result.confirmation.networks["cook2019-male"]
    >>> in_male[0].nodes
    2
    """

    sectors: list[tuple[Node, ...]]
    networks: dict[str, list[Replica | None]]
    nulls: dict[str, str] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Confirmation in {listing(self.networks)}>"

    def _table(self) -> Table:
        nulls = {name: self.nulls.get(name, "degrees") for name in self.networks}
        note = (
            "A sector holds if it stands out from random networks in which each node keeps its "
            "number of links. The p-values allow for the number of sectors."
        )
        fitted = [name for name, null in nulls.items() if null == "space"]
        if fitted:
            note += (
                f" In {series(fitted)}, the random networks also imitate modules and nearness, so "
                "p is approximate."
            )
        note += (
            " Orbits that a network lacks are left out, and - marks a sector that has none left."
        )

        numbers = range(1, len(self.sectors) + 1)
        rows = list(zip(numbers, self.sectors, *self.networks.values(), strict=True))
        formats = {name: partial(_written_replica, null) for name, null in nulls.items()}
        return Table(
            "Confirmation in other networks",
            ["#", "nodes", *self.networks],
            rows,
            {"nodes": lambda nodes: names(nodes, 8), **formats},
            [note],
        )


def _layers_to_keep(first: IndexedNetwork, second: IndexedNetwork) -> list[str] | None:
    """Return the names of the second network's layers that match the first's, or None for all."""
    common = [name for name in first.layer_names if name in second.layer_names]
    if common:
        return common
    if len(first.layers) <= 1 and len(second.layers) <= 1:
        return None
    same_kind = [
        name
        for name, layer in zip(second.layer_names, second.layers, strict=True)
        if layer.directed == first.directed
    ]
    if len(first.layers) > 1 or len(same_kind) != 1:
        raise InputError(
            f"the layers differ: {listing(first.layer_names)} and {listing(second.layer_names)}"
        )
    kind = "directed" if first.directed else "undirected"
    notify(f"the second network's layer {same_kind[0]!r} is used, as its only {kind} one")
    return same_kind


def cut_to(first: IndexedNetwork, second: IndexedNetwork) -> IndexedNetwork:
    """Return the second network with only the nodes and layers that the first has too."""
    present = set(map(str, second.nodes))
    common = [node for node in first.nodes if str(node) in present]
    if not common:
        raise InputError("the two networks have no node name in common")
    layers = _layers_to_keep(first, second)
    return indexed(as_network(second).subnetwork(common, layer=layers))


def _within(group: IndexedGroup, network: IndexedNetwork) -> IndexedGroup:
    """Return the group without each orbit of which the network lacks a node."""
    present = set(map(str, network.nodes))
    lost: set[Node] = set()
    for orbit in group.orbits:
        if not present.issuperset(map(str, orbit)):
            lost.update(orbit)
    if not lost:
        return group
    generators = []
    for generator in group.generators:
        generators.append({node: generator[node] for node in generator if node not in lost})
    return indexed_group(generators)


def transfer(
    group: GroupLike, source: NetworkLike, target: NetworkLike, **options: Any
) -> Significance:
    """Test a group that was found in one network on a second network.

    A group that a search found will fit its own network well, even by chance. A second animal is a
    fair test, because no search has seen it. So these p-values need no correction for a search. A
    second reconstruction of the same animal is not such a test.

    The nodes of both networks must have the same names. The second network is cut down to the nodes
    and layers of the first. An orbit is left out if the second network lacks one of its nodes.

    Parameters
    ----------
    group : GroupLike
        The group to test.
    source : NetworkLike
        The network in which the group was found.
    target : NetworkLike
        The network in which to test it.
    **options : dict
        Any keyword of :func:`significance`, such as ``samples`` or ``rng``.

    Returns
    -------
    Significance
        A p-value for each sector in the second network, and one for the whole group.

    Raises
    ------
    InputError
        If the group names a node that ``source`` lacks, the networks have no node in common, or
        their layers cannot be matched.

    See Also
    --------
    groupnet.significance : The test that this runs. It does not allow for space.
    groupnet.analyze : With ``confirm_in``, give a full verdict in other animals.

    Examples
    --------
    Exchange left and right in two pairs of the hermaphrodite's forward circuit. Then test that
    exchange in a male worm.

    >>> import groupnet as gn
    >>> test = gn.transfer("(AVBL AVBR)(RIBL RIBR)", "forward-gap", "cook2019-male")
    >>> test.p_value < 0.05
    True
    """
    whole = indexed_group(group)
    first = indexed(source)
    cut = cut_to(first, indexed(target))
    first.positions(whole.nodes, "the group")  # raises if the first network lacks a node
    present = set(map(str, cut.nodes))
    absent = [node for node in whole.nodes if str(node) not in present]
    if absent:
        notify(f"the second network lacks {listing(absent)}; their orbits are left out")
    return significance(as_network(cut), as_group(_within(whole, cut)), **options)


def nulls_of_others(null: NullModel, others: Mapping[str, IndexedNetwork]) -> dict[str, NullModel]:
    """Return the null models of other networks, each cut to the analysed network.

    Call this before a search, so that an unsuitable network is refused before any work is spent.
    """
    nulls = {}
    for name, other in others.items():
        try:
            cut = cut_to(null.network, other.in_order())
        except InputError as error:
            raise InputError(f"cannot confirm in {name}: {error}") from None
        nulls[str(name)] = null.of(cut)
        _check_independent(null.network, cut, str(name))
    return nulls


def _link_sets(network: IndexedNetwork) -> set[bytes]:
    """Return the linked pairs of each layer that has any, in a form that can be compared."""
    return {layer.keys.tobytes() for layer in network.layers if len(layer)}


def _check_independent(first: IndexedNetwork, cut: IndexedNetwork, name: str) -> None:
    """Warn of a network that only repeats the wiring in which the sectors were found."""
    analysed = first.induced(first.positions(cut.nodes, name))
    link_sets = _link_sets(cut)
    if link_sets and link_sets <= _link_sets(analysed):
        notify(f"{name} has the very links of the analysed network, so it confirms nothing")


def _replica(action: GroupAction, verdict: Verdict) -> Replica:
    return Replica.of(
        holds=verdict.supported,
        p_value=verdict.p_value,
        local_epsilon=local_of(action),
        nodes=len(action.moved),
        asymmetry=asymmetry_of(action),
    )


def _replicas(group: IndexedGroup, test: MonteCarloTest) -> list[Replica | None]:
    """Return each sector's outcome in one network, or None if that has no whole orbit of it."""
    network = test.null.network
    sectors = [_within(sector, network) for sector in group.sectors]
    testable = [k for k, sector in enumerate(sectors) if sector.nodes]
    verdicts = judge_each(test, [sectors[k] for k in testable])
    replicas: list[Replica | None] = [None] * len(sectors)
    for k, verdict in zip(testable, verdicts, strict=True):
        replicas[k] = _replica(GroupAction(network, sectors[k]), verdict)
    return replicas


def confirm(
    group: IndexedGroup,
    others: Mapping[str, NullModel],
    alpha: float,
    seed: int,
    runner: Runner,
) -> Confirmation:
    """Test each sector against the null models that `nulls_of_others` returned."""
    networks = {}
    for name, null in others.items():
        networks[name] = _replicas(group, MonteCarloTest(null, alpha, seed, runner))
    nulls = {name: null.name for name, null in others.items()}
    return Confirmation([sector.nodes for sector in group.sectors], networks, nulls)
