"""Search or take a group, build its ideal network, and measure the sectors of that."""

import functools
from dataclasses import replace
from typing import Any

from .. import datasets
from .._base.errors import InputError, check_count, check_number
from .._base.tasks import Runner, Seed, seed_of
from .._base.version import VERSION
from ..exact import automorphism_group
from ..filters.finding import sector_filters
from ..groups import Group, GroupLike, as_group
from ..ideal import symmetrize
from ..ideal.measure import largest, mean_of
from ..ideal.placed import Placed
from ..network import Network, NetworkLike, as_network
from ..network.wiring import check_size
from ..search import budget, default
from ..stats.nulls import check_null
from ..stats.pvalues import tested
from ..stats.searched import searched_p_values
from .results import Analysis, ExactAnalysis, plain_sectors


def paper_group(network: Network) -> Group:
    """Return the paper's group for the bundled circuit that has these nodes."""
    for circuit in map(datasets.circuit, datasets.CIRCUITS):
        if set(circuit.neurons) == set(network):
            return Group([g for sector in circuit.sectors for g in sector["generators"]])
    raise InputError(f"the paper gives generators only for {', '.join(datasets.CIRCUITS)}, whole")


def _score(options: dict[str, Any], network: Network, seed: int, runner: Runner) -> float:
    """How much symmetry a search finds: nats saved, or orbits removed within the budget."""
    arguments = options["epsilon"], options["tolerance"], seed, options["restarts"], runner
    if options["max_edits"] is None:
        return default.best_group(network, *arguments).saving
    return -budget.curve_of(network, options["max_edits"], *arguments).orbits[-1]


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
    scheduler: Any = None,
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
    network, seed = as_network(network), seed_of(rng)
    if samples is None:
        samples = min(max(100_000_000 // (network.link_count + 1), 200), 10_000)
    if restarts is None:
        restarts = default.restarts_for(network) if max_edits is None else budget.RESTARTS
    if isinstance(generators, str) and generators == "paper":
        generators = paper_group(network)
    given = None if generators is None else as_group(generators)
    settings = {
        "version": VERSION,
        "seed": seed,
        "generators": None if given is None else list(map(str, given.generators)),
        "epsilon": epsilon,
        "max_edits": max_edits,
        "samples": samples,
        "search_samples": search_samples,
        "weights": weights,
        "method": method,
        "restarts": restarts,
        "tolerance": tolerance,
    }
    _check(network, settings)
    with Runner(jobs, scheduler) as runner:
        return _analysis(network, given, settings, runner)


def _check(network: Network, settings: dict[str, Any]) -> None:
    check_number("epsilon", settings["epsilon"], 0, 1)
    for name, low in (("samples", 0), ("search_samples", 0), ("restarts", 1)):
        check_count(name, settings[name], low)
    for name, high in (("max_edits", float("inf")), ("tolerance", 1)):
        if settings[name] is not None:
            check_number(name, settings[name], 0, high)
    searched = settings["generators"] is None
    if not searched and (settings["max_edits"] is not None or settings["search_samples"]):
        raise InputError("--max-edits and --search-samples belong to a search; drop --generators")
    if searched and settings["method"] != "median":
        raise InputError("a search always takes the median; another method needs --generators")
    if searched:
        check_size(network, default.MAX_NODES, "the search")
    if settings["samples"] or settings["search_samples"]:
        check_null(network, settings["weights"])


def _analysis(
    network: Network, given: Group | None, settings: dict[str, Any], runner: Runner
) -> Analysis:
    seed, weights, tolerance = settings["seed"], settings["weights"], settings["tolerance"]
    arguments = settings["epsilon"], tolerance, seed, settings["restarts"], runner
    found, steps = None, []
    if given is not None:
        ideal = symmetrize(network, given, method=settings["method"])
    elif settings["max_edits"] is None:
        found = default.best_group(network, *arguments)
        ideal = symmetrize(network, found.group)
    else:
        curve = budget.curve_of(network, settings["max_edits"], *arguments)
        ideal, steps = curve.ideals[-1], list(zip(curve.edits, curve.orbits, strict=True))
    group = automorphism_group(ideal, tolerance=tolerance)
    sectors = []
    for sector in plain_sectors(network, group):
        placed = Placed(network, sector.group)
        filters = sector_filters(network, ideal, sector.group, sector.blocks)
        sectors.append(
            replace(
                sector, epsilon=largest(placed), mean_epsilon=mean_of(placed), circulants=filters
            )
        )
    if settings["samples"]:
        tests = tested(network, group.sectors, settings["samples"], weights, seed, runner).sectors
        sectors = [replace(sector, test=test) for sector, test in zip(sectors, tests, strict=True)]
    overall = None
    if count := settings["search_samples"]:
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
        network, ideal, group, sectors, found.saving if found else None, overall, steps, settings
    )


def size_of(network: Network) -> dict[str, Any]:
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
    network = as_network(network)
    settings = {"version": VERSION, "tolerance": tolerance}
    return ExactAnalysis(
        automorphism_group(network, tolerance=tolerance), size_of(network), settings, network
    )
