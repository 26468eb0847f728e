"""The entry points `repair_fibres` and `fibre_curve`.

Each checks its options, runs a search of `solving`, and builds the result. The search sees the
nodes in a fixed order, so that their order in the user's network changes nothing.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterable

import numpy as np

from ..._base.arrays import IntArray, Node, classes as parts_of, relabel
from ..._base.collection import is_collection
from ..._base.errors import (
    InputError,
    TooLargeError,
    check_count,
    check_level,
    check_number,
    listing,
)
from ..._base.files import Json
from ..._base.software import software
from ..._base.spelling import option
from ..._base.tasks import Runner, Scheduler, Seed, seed_of
from ...groups import action
from ...ideal.parts import part_labels
from ...network import IndexedNetwork, NetworkLike, as_network, indexed
from ...network.layer import pair_ends, pair_keys
from ...stats.montecarlo import MAX_NODES as MAX_JUDGED, MonteCarloTest
from ...stats.nulls import NullModel
from ..hypothesis import Classes, class_members, samples_for
from .equitable import bounds
from .equitable.edits import Repaired
from .equitable.problem import RepairProblem
from .equitable.search import compile_kernels
from .judging import QuickSearch
from .result import FibreCurve, FibreRepair
from .solving import Outcome, add_verdict, repair_given_classes, search_classes, search_curve

MAX_NODES = 20_000
_MOST_INPUTS = 10**7  # nodes times classes times layers, for each of which a thread keeps 24 bytes
_VERDICT_SHARE = 0.15  # of the time limit, which the search leaves for the verdict
_DEFAULT_MAX_COUNT = 30  # classes, at which a curve ends unless the user asks for more


def _forbidden_keys(network: IndexedNetwork, forbid: Iterable[Iterable[Node]]) -> IntArray:
    """Return the keys of the pairs that the user forbids, and refuse what is not a pair."""
    if isinstance(forbid, str):
        raise InputError(f"forbid takes pairs of nodes, not {forbid!r}")
    ends = []
    for pair in forbid:
        nodes = list(pair) if is_collection(pair) else []
        if len(nodes) != 2:
            raise InputError(f"forbid takes pairs of nodes, not {pair!r}")
        ends.append([network.position(node, "the forbidden pairs") for node in nodes])
    source, target = np.array(ends, np.int64).reshape(-1, 2).T
    return np.unique(pair_keys(source, target))


def _problem(
    network: IndexedNetwork, add_only: bool, remove_only: bool, forbid: Iterable[Iterable[Node]]
) -> RepairProblem:
    """Return the problem that the options describe, and refuse one that cannot be posed."""
    if add_only and remove_only:
        raise InputError(
            f"{option('add_only', True)} and {option('remove_only', True)} together allow no edit; "
            "choose one"
        )
    if not len(network):
        raise InputError("the network has no node to repair")
    if len(network) > MAX_NODES:
        raise TooLargeError(f"a repair takes up to {MAX_NODES:,} nodes, not {len(network):,}")
    frozen = _forbidden_keys(network, forbid)
    return RepairProblem(network, add=not remove_only, remove=not add_only, frozen=frozen)


def _given_labels(network: IndexedNetwork, classes: Classes) -> IntArray:
    """Return each node's class, and refuse classes that mix colours."""
    label = part_labels(network, class_members(network, classes))
    for nodes in parts_of(label):
        if np.ptp(network.colour[nodes]):
            raise InputError(
                f"the class of {listing(network.named(nodes), 4)} mixes colours; "
                f"{option('colours', False, of='load')} ignores them"
            )
    return label


def _fits_in_memory(network: IndexedNetwork, count: int) -> bool:
    return len(network) * count * len(network.layers) <= _MOST_INPUTS


def _can_be_judged(network: IndexedNetwork, label: IntArray) -> bool:
    return len(network) <= MAX_JUDGED and _fits_in_memory(network, int(label.max()) + 1)


def _checked_count(network: IndexedNetwork, name: str, count: int) -> int:
    """Return a number of classes, at most that of the nodes. Refuse one that cannot be sought."""
    check_count(name, count, 1)
    colours = network.colour.max() + 1
    if count < colours:
        raise InputError(
            f"the nodes have {colours:,} colours, so they need as many classes; "
            f"{option('colours', False, of='load')} ignores them"
        )
    count = min(int(count), len(network))
    if not _fits_in_memory(network, count):
        raise TooLargeError(
            f"a search takes up to {_MOST_INPUTS:,} for nodes times classes times layers; "
            "ask for fewer classes, or give them"
        )
    return count


def _settings(problem: RepairProblem, time_limit: float, seed: int) -> Json:
    """Return the settings that a repair and a curve both record."""
    check_number("time_limit", time_limit, 0)
    names = [str(node) for node in problem.network.nodes]
    source, target = pair_ends(problem.frozen)
    return {
        **software(),
        "seed": seed,
        "add_only": not problem.remove,
        "remove_only": not problem.add,
        "forbid": [[names[u], names[v]] for u, v in zip(source, target, strict=True)],
        "time_limit": time_limit,
    }


def _why_no_repair(repaired: Repaired, count: int | None) -> str:
    what = "these classes" if count is None else f"{count:,} classes"
    if repaired.lower_bound == math.inf:
        return f"no edits of the kinds that are allowed can give the network {what}"
    return f"no repair with {what} was found in time; allow more edits, or more time"


def _fewest_classes(ideal: IndexedNetwork, label: IntArray) -> IntArray:
    """Return the ideal network's coarsest equitable partition, or else ``label`` itself.

    The coarsest is taken if it has fewer classes, and splits none of those of ``label``.
    """
    coarsest = bounds.coarsest(ideal)
    has_fewer = coarsest.max() < label.max()
    splits_none = relabel(label, coarsest).max() == label.max()
    return coarsest if has_fewer and splits_none else label


def _result(
    given: IndexedNetwork, problem: RepairProblem, outcome: Outcome, settings: Json
) -> FibreRepair:
    """Return an outcome as a result, with the nodes in their given order.

    An outcome without a repair raises an `InputError` that says why.
    """
    repaired = outcome.repaired
    if repaired.ideal is None:
        raise InputError(_why_no_repair(repaired, settings["count"]))
    label = repaired.label
    if settings["count"] is not None:
        label = _fewest_classes(repaired.ideal, label)
    position = problem.network.positions(given.nodes, "the network")
    label = action.by_first_point(label[position])
    proved = problem.proves(repaired.lower_bound, repaired.edits)
    return FibreRepair(
        network=as_network(given),
        ideal=as_network(repaired.ideal.aligned_with(given)),
        classes=[given.named(nodes) for nodes in parts_of(label)],
        edits=float(repaired.edits),
        lower_bound=float(repaired.edits if proved else repaired.lower_bound),
        verdict=outcome.judgement.verdict,
        null_edits=outcome.judgement.null_edits,
        notes=outcome.notes,
        settings=settings,
    )


def repair_fibres(
    network: NetworkLike,
    *,
    count: int | None = None,
    classes: Classes | None = None,
    add_only: bool = False,
    remove_only: bool = False,
    forbid: Iterable[Iterable[Node]] = (),
    time_limit: float = 60.0,
    samples: int | None = None,
    alpha: float = 0.05,
    null: str = "auto",
    rng: Seed = 0,
    jobs: int | None = None,
    scheduler: Scheduler = None,
) -> FibreRepair:
    """Find the fewest edits after which the nodes of each class receive the same input.

    In the repaired network, all nodes of a class receive the same total weight from each class, in
    every layer. Such nodes can stay in step with each other. The classes are then called *fibres*,
    an *equitable partition* or a *balanced colouring*.

    Give either the ``classes`` themselves, or their ``count``. Where it can, the function proves
    that no repair takes fewer edits. Ctrl-C stops the search and returns the best repair so far.

    Parameters
    ----------
    network : NetworkLike
        The network, or anything that :func:`~groupnet.load` opens.
    count : int, optional
        Search for the division into at most this many classes that is cheapest to repair.
    classes : Classes, optional
        Use these classes: a column of the node table, a mapping from nodes to classes, a list of
        sets of nodes, a group for its orbits, or the result of :func:`cell_types`. A node that is
        in none is a class by itself.
    add_only : bool, default=False
        Only add links, or strengthen them.
    remove_only : bool, default=False
        Only remove links, or weaken them.
    forbid : list of tuple, optional
        Pairs of source and target that must stay as they are, whether they are linked or not.
    time_limit : float, default=60.0
        The seconds allowed for the search and the verdict. If this cuts the work short, the result
        depends on the speed of the machine.
    samples : int, optional
        The number of random networks behind the verdict. By default the test takes as many as it
        needs. With 0 it is skipped. That is the default if ``classes`` are cell types that were
        fitted to this network.
    alpha : float, default=0.05
        The level of the verdict. A finding is supported if its p-value is at most this.
    null : {"auto", "degrees", "space"}, default="auto"
        What the random networks behind the verdict keep. ``"degrees"`` keeps each node's number of
        links. ``"space"`` and ``"auto"`` also keep the way that near nodes are wired alike.
        :func:`analyze` has the details.
    rng : Seed, default=0
        The seed of the random choices. The same seed gives the same result, and None draws a fresh
        one.
    jobs : int, optional
        The number of threads. By default all cores are used.
    scheduler : Scheduler, optional
        A Dask cluster, as the address of its scheduler or as a client. Only the random networks of
        the verdict run there.

    Returns
    -------
    FibreRepair
        The classes, the repaired network, a lower bound on the edits, and the verdict.

    Raises
    ------
    InputError
        If both or neither of ``count`` and ``classes`` are given, or a class would have to mix
        colours. Also if the edits that are allowed give no repair, or none was found in time.
    TooLargeError
        If the network has more than 20,000 nodes, or a search would have too many classes for its
        size.

    See Also
    --------
    groupnet.fibre_curve : Repair for every number of classes.
    groupnet.fibres : Find the fibres that are exact without any edit.
    groupnet.cell_types : Find classes that are only nearly alike, and edit nothing.
    groupnet.plot.fibre_repair : Draw the repair.

    Notes
    -----
    Edits are the total change of weight, or L1 distance, with an undirected link counted once. A
    layer whose weights are all 1 stays so. Other weights may take any real value, but become
    negative only where some already are. No self-loop is added, and nodes of different colours
    never share a class.

    Only the total weights must agree. :func:`fibres` compares the links one by one, so it may split
    a class of a repaired network that has weights.

    References
    ----------
    Leifer, Phillips, Sorrentino and Makse (2022). Symmetry-driven network reconstruction through
    pseudobalanced coloring optimization. arXiv:2111.07821.

    Examples
    --------
    Without its weights, the forward circuit needs six edits to fall into six fibres.

    >>> import groupnet as gn
    >>> circuit = gn.load("forward-gap", binary=True, loops=False)
    >>> repair = gn.repair_fibres(circuit, count=6, samples=0)
    >>> repair.edits, len(repair.classes)
    (6.0, 6)

    It is proved that five edits would not do.

    >>> repair.proved
    True
    """
    if (count is None) == (classes is None):
        raise InputError("give either count or classes; fibre_curve tries every count")
    given = indexed(network)
    view = given.in_order()
    problem = _problem(view, add_only, remove_only, forbid)
    seed = seed_of(rng)
    samples = samples_for(given, classes, samples)
    check_count("samples", samples or 0)
    check_level(alpha)
    null_model = NullModel(view, null)
    settings = _settings(problem, time_limit, seed)
    settings |= {"count": count, "samples": samples, "alpha": alpha, "null": null}
    label = view.colour if classes is None else _given_labels(view, classes)
    if count is not None:
        count = _checked_count(view, "count", count)
    gets_verdict = samples != 0 and _can_be_judged(view, label)

    with Runner(jobs, scheduler) as cluster:
        if gets_verdict or count is not None:
            compile_kernels()
        deadline = time.monotonic() + time_limit
        search_deadline = deadline - _VERDICT_SHARE * time_limit if gets_verdict else deadline
        if count is None:
            outcome = repair_given_classes(problem, label, search_deadline)
        else:
            outcome = search_classes(problem, count, seed, search_deadline, Runner(jobs))
        if gets_verdict:
            test = MonteCarloTest(null_model, alpha, seed, cluster, samples or 0)
            outcome = add_verdict(outcome, QuickSearch(problem, count, label), test, deadline)
        elif samples != 0:
            outcome.notes.insert(0, "There are too many nodes and classes for a verdict.")
    return _result(given, problem, outcome, settings)


def fibre_curve(
    network: NetworkLike,
    *,
    max_count: int | None = None,
    add_only: bool = False,
    remove_only: bool = False,
    forbid: Iterable[Iterable[Node]] = (),
    time_limit: float = 60.0,
    rng: Seed = 0,
    jobs: int | None = None,
) -> FibreCurve:
    """Find the fewest edits that give exact fibres, for each number of classes.

    The more classes there are, the fewer edits they need. This function repairs the network as
    :func:`repair_fibres` does, for one number of classes after another, until no edit is needed.
    Use it to choose that number. It gives no verdict.

    Parameters
    ----------
    network : NetworkLike
        The network, or anything that :func:`~groupnet.load` opens.
    max_count : int, optional
        End the curve at this many classes at the latest. The default is 30, or the number of
        colours if that is greater.
    add_only : bool, default=False
        Only add links, or strengthen them.
    remove_only : bool, default=False
        Only remove links, or weaken them.
    forbid : list of tuple, optional
        Pairs of source and target that must stay as they are, whether they are linked or not.
    time_limit : float, default=60.0
        The seconds allowed for the whole curve. If this cuts the work short, the result depends on
        the speed of the machine.
    rng : Seed, default=0
        The seed of the random choices. The same seed gives the same result, and None draws a fresh
        one.
    jobs : int, optional
        The number of threads. By default all cores are used.

    Returns
    -------
    FibreCurve
        A repair for each number of classes.

    Raises
    ------
    InputError
        If even the largest number of classes has no repair with the edits that are allowed.
    TooLargeError
        If the network has more than 20,000 nodes, or ``max_count`` is too high for its size.

    See Also
    --------
    groupnet.repair_fibres : Repair for one number of classes, with a verdict.
    groupnet.repair_curve : The same question for the orbits of a group.
    groupnet.plot.repair_curve : Draw the curve.

    Examples
    --------
    A path of five nodes has three exact fibres: its ends, their neighbours and its middle. Fewer
    classes take one edit, which can close the path into a ring.

    >>> import groupnet as gn
    >>> import networkx as nx
    >>> curve = gn.fibre_curve(nx.path_graph(5))
    >>> curve.counts, curve.edits
    ([1, 2, 3], [1.0, 1.0, 0.0])
    >>> all(curve.proved)
    True
    """
    given = indexed(network)
    view = given.in_order()
    problem = _problem(view, add_only, remove_only, forbid)
    seed = seed_of(rng)
    runner = Runner(jobs)
    settings = _settings(problem, time_limit, seed)
    default_count = max(_DEFAULT_MAX_COUNT, int(view.colour.max()) + 1)
    last_count = _checked_count(
        view, "max_count", default_count if max_count is None else max_count
    )

    compile_kernels()
    by_count, notes = search_curve(problem, last_count, seed, time_limit, runner)
    # A count without a repair is left out. If even the largest has none, `_result` says why.
    repairs = [
        _result(given, problem, Outcome(repaired, []), settings | {"count": count})
        for count, repaired in by_count.items()
        if repaired.ideal is not None or count == max(by_count)
    ]
    return FibreCurve(repairs, notes, settings | {"max_count": max_count})
