"""Search or take a group, build its ideal network, and measure the sectors of that."""

import functools
from dataclasses import replace

from .. import datasets
from .._base.errors import InputError
from .._base.files import Json
from .._base.tasks import Runner, Scheduler, Seed, seed_of
from .._base.version import VERSION
from ..exact import exact_group
from ..filters.finding import sector_filters
from ..groups import Group, GroupLike, as_group, indexed_group
from ..ideal import ideal_of
from ..ideal.measure import largest, mean_of
from ..ideal.placed import Placed
from ..network import IndexedNetwork, NetworkLike, as_network, indexed
from ..network.wiring import check_size
from ..search import budget, default
from ..stats.nulls import check_null
from ..stats.pvalues import tested
from ..stats.searched import searched_p_values
from .results import Analysis, ExactAnalysis, plain_sectors
from .settings import Settings


def paper_group(network: IndexedNetwork) -> Group:
    """Return the paper's group for the bundled circuit that has these nodes."""
    for circuit in map(datasets.circuit, datasets.CIRCUITS):
        if set(circuit.neurons) == set(network.nodes):
            return Group([g for sector in circuit.sectors for g in sector["generators"]])
    raise InputError(f"the paper gives generators only for {', '.join(datasets.CIRCUITS)}, whole")


def _score(settings: Settings, network: IndexedNetwork, seed: int, runner: Runner) -> float:
    """How much symmetry a search finds: nats saved, or orbits removed within the budget."""
    settings = replace(settings, seed=seed)
    if settings.max_edits is None:
        return default.best_group(network, settings, runner).saving
    return -budget.curve_of(network, settings, runner).orbits[-1]


def analyze(
    network: NetworkLike,
    *,
    generators: GroupLike | None = None,
    epsilon: float = 0.25,
    max_edits: float | None = None,
    samples: int | None = None,
    search_samples: int = 0,
    weights: str = "shuffle",
    method: str = "median",
    restarts: int | None = None,
    tolerance: float | None = None,
    rng: Seed = 0,
    jobs: int | None = None,
    scheduler: Scheduler = None,
) -> Analysis:
    """Find a network's approximate symmetries, and factorize them into sectors.

    The group that is reported is the full automorphism group of the ideal network.

    Parameters
    ----------
    generators
        Skip the search and use this group. ``"paper"`` gives the paper's, for a bundled circuit.
    epsilon
        The search reports no sector whose ε is above this.
    max_edits
        Search for the fewest orbits within this many edits, and not the shortest description.
    samples
        Null networks for the p-values; 0 skips them. The default is 10,000, and fewer for a
        network of more than 10,000 links.
    search_samples
        Null networks on which the whole search is repeated, for p-values that account for it.
    weights
        The null model, as in :func:`null_networks`.
    method
        How given generators are symmetrized, as in :func:`symmetrize`.
    restarts
        Independent runs of the search. The default is 16, or 8 past 500 links, or 32 with
        ``max_edits``.
    tolerance
        As in :func:`automorphism_group`.
    rng
        A seed, a NumPy generator, or None for a fresh seed. A seed gives the same result
        whatever ``jobs`` and ``scheduler`` are.
    jobs
        The number of threads. The default is all cores.
    scheduler
        The address of a Dask scheduler, or a Dask client, to run on.

    Examples
    --------
    >>> import groupnet as gn
    >>> result = gn.analyze(gn.load("backward-chemical"), restarts=2)
    >>> ("AVAL", "AVAR") in result.group.orbits
    True

    See Also
    --------
    analyze_exact : Exact symmetries, at any size.
    """
    view = indexed(network)
    if samples is None:
        samples = min(max(100_000_000 // (view.link_count + 1), 200), 10_000)
    if restarts is None:
        restarts = default.restarts_for(view) if max_edits is None else budget.RESTARTS
    if isinstance(generators, str) and generators == "paper":
        generators = paper_group(view)
    settings = Settings(
        seed=seed_of(rng),
        generators=None if generators is None else indexed_group(generators),
        epsilon=epsilon,
        max_edits=max_edits,
        samples=samples,
        search_samples=search_samples,
        weights=weights,
        method=method,
        restarts=restarts,
        tolerance=tolerance,
    )
    if settings.searched:
        check_size(view, default.MAX_NODES, "the search")
    if samples or search_samples:
        check_null(view, weights)
    with Runner(jobs, scheduler) as runner:
        return _analysis(view, settings, runner)


def _analysis(network: IndexedNetwork, settings: Settings, runner: Runner) -> Analysis:
    seed, weights = settings.seed, settings.weights
    found, steps = None, []
    if settings.generators is not None:
        ideal = ideal_of(network, settings.generators, settings.method)
    elif settings.max_edits is None:
        found = default.best_group(network, settings, runner)
        ideal = ideal_of(network, found.group)
    else:
        curve = budget.curve_of(network, settings, runner)
        ideal, steps = indexed(curve.ideals[-1]), list(zip(curve.edits, curve.orbits, strict=True))
    group = exact_group(ideal, settings.tolerance)
    sectors = []
    for sector in plain_sectors(network, group):
        factor = indexed_group(sector.group)
        placed = Placed(network, factor)
        filters = sector_filters(network, ideal, factor, sector.blocks)
        sectors.append(
            replace(
                sector, epsilon=largest(placed), mean_epsilon=mean_of(placed), circulants=filters
            )
        )
    if settings.samples:
        tests = tested(network, group.sectors, settings.samples, weights, seed, runner).sectors
        sectors = [replace(sector, test=test) for sector, test in zip(sectors, tests, strict=True)]
    overall = None
    if count := settings.search_samples:
        scores = (
            [-steps[-1][1]]
            if found is None
            else [found.saving, *(found.saving_on(s.nodes) for s in sectors)]
        )
        search = functools.partial(_score, settings)
        overall, *each = searched_p_values(network, search, scores, count, weights, seed, runner)
        for k, value in enumerate(each):
            sectors[k] = replace(sectors[k], search_p_value=value)
    return Analysis(
        as_network(network),
        as_network(ideal),
        as_group(group),
        sectors,
        found.saving if found else None,
        overall,
        steps,
        settings.as_json(),
    )


def size_of(network: IndexedNetwork) -> Json:
    return {"nodes": len(network), "links": network.link_count, "directed": network.directed}


def analyze_exact(network: NetworkLike, *, tolerance: float | None = None) -> ExactAnalysis:
    """Return the exact group with its sectors and their blocks, as a result that can be saved.

    >>> import groupnet as gn, networkx as nx
    >>> gn.analyze_exact(nx.path_graph(4)).sectors[0].blocks
    [(0, 1), (2, 3)]

    See Also
    --------
    automorphism_group : The group alone.
    """
    view = indexed(network)
    group, settings = exact_group(view, tolerance), {"version": VERSION, "tolerance": tolerance}
    return ExactAnalysis(as_group(group), size_of(view), settings, as_network(view))
