"""A Monte Carlo test of a given group: how often a network with the same degrees is as symmetric.

The statistic is a sector's mean ε. With k of N samples as low or lower,

    p = (k + 1) / (N + 1)

and Holm's method controls the family-wise error over the sectors. The group must have been chosen
without seeing the network.

References
----------
Phipson and Smyth (2010). Permutation p-values should never be zero.
Holm (1979). A simple sequentially rejective multiple test procedure.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .._base.arrays import FloatArray, IntArray, Node
from .._base.errors import check_count, notify
from .._base.tables import Table, Tabular
from .._base.tasks import Runner, Scheduler, Seed, seed_of
from .._base.text import percent, plural
from ..groups import GroupLike, IndexedGroup, indexed_group
from ..ideal.group_action import GroupAction
from ..ideal.measure import mean_of, warn_of_colours
from ..network import IndexedNetwork, NetworkLike, indexed
from .chain import trials_for
from .notation import written_p
from .nulls import NullModel
from .scoring import MAX_TABLE_PAIRS, Sectors
from .swaps import Scoring

_KEPT_SAMPLES = 10_000  # whose values a result keeps
_HISTOGRAM_BINS = 30  # for a result's figure
_MIN_ACCEPTED_SHARE = 0.02  # of swaps; below it, the user is warned

# The default number of samples takes about this many trials in all, within the two limits.
_DEFAULT_TRIALS = 1_000_000_000
_MIN_DEFAULT_SAMPLES = 60
_MAX_DEFAULT_SAMPLES = 10_000
_COST_WITHOUT_TABLE = 4  # times as long, where each sample's orbitals have to be found anew

# Samples are drawn in blocks, each from chains of its own, so that workers can share them out.
_TRIALS_PER_BLOCK = 20_000_000
_MIN_BLOCK_SAMPLES = 30  # so that the burn-in takes less than half of the time
_MAX_BLOCK_SAMPLES = 20_000  # whose values are held at once

GENERAL_CAVEAT = (
    "These p-values hold for a group chosen without seeing this network. For one that was found "
    "on it, by search or by eye, they are too small by construction."
)


def _trials_per_sample(network: IndexedNetwork) -> int:
    return sum(trials_for(layer, network.colour) for layer in network.layers)


def default_samples(network: IndexedNetwork) -> int:
    """Return the default number of samples: 10,000, or down to 60 where each one is costly.

    The budget is the work of 10,000 samples of a network with 10,000 links and no colours.
    """
    cost = _trials_per_sample(network)
    if len(network) ** 2 > MAX_TABLE_PAIRS:
        cost *= _COST_WITHOUT_TABLE
    affordable = _DEFAULT_TRIALS // (cost + 10)
    return min(max(affordable, _MIN_DEFAULT_SAMPLES), _MAX_DEFAULT_SAMPLES)


@dataclass(frozen=True)
class SectorTest:
    """One sector's mean ε, compared with that in random networks with the same degrees.

    The ``sectors`` of a :class:`Significance` are of this class, and so is the ``test`` of a
    :class:`Sector`. The test allows neither for a search, nor for near nodes being wired alike. A
    :class:`Verdict` allows for both.

    Attributes
    ----------
    nodes : tuple of Node
        The sector's nodes.
    mean_epsilon : float
        The mean ε of the sector's symmetries, in the real network.
    p_value : float
        It is :math:`(k + 1) / (N + 1)`, where :math:`k` of the :math:`N` random networks have a
        mean ε as low or lower.
    interval : tuple of float
        A 95% Clopper-Pearson interval for the p-value that endless sampling would give.
    holm : float
        The p-value after Holm's correction, which allows for testing all the sectors.
    counts : tuple of int
        A histogram of the mean ε in up to 10,000 of the random networks: how many fell in each bin.
    edges : tuple of float
        The edges of the histogram's bins.

    See Also
    --------
    groupnet.significance : Run the test for each sector of a group.
    groupnet.plot.null_distribution : Draw the histogram.

    Examples
    --------
    RIBL and RIBR are wired exactly alike. Random networks with the same degrees seldom make them
    so.

    >>> import groupnet as gn
    >>> test = gn.significance("forward-gap", "(RIBL RIBR)").sectors[0]
    >>> test.mean_epsilon, test.p_value < 0.02
    (0.0, True)
    """

    nodes: tuple[Node, ...]
    mean_epsilon: float
    p_value: float
    interval: tuple[float, float]
    holm: float
    counts: tuple[int, ...] = field(repr=False)
    edges: tuple[float, ...] = field(repr=False)


@dataclass(frozen=True, repr=False)
class Significance(Tabular):
    """The tests of all sectors of a group, against the same random networks.

    :func:`significance` and :func:`transfer` return this. It prints as a table with a row for each
    sector.

    Attributes
    ----------
    samples : int
        The number of random networks.
    sectors : list of SectorTest
        The test of each sector, in the order of ``group.sectors``.
    p_value : float
        One p-value for the whole group, from the sum of its sectors' mean ε.
    null : numpy.ndarray
        The mean ε in the first 10,000 random networks. It has a row for each network and a column
        for each sector.

    See Also
    --------
    groupnet.significance : Run the tests.
    groupnet.plot.null_distribution : Draw one of them.

    Examples
    --------
    Test two pairs of neurons against 99 random networks.

    >>> import groupnet as gn
    >>> result = gn.significance("forward-gap", ["(RIBL RIBR)", "(VB3 VB7)"], samples=99)
    >>> [test.nodes for test in result.sectors]
    [('RIBL', 'RIBR'), ('VB3', 'VB7')]
    >>> result.null.shape
    (99, 2)
    """

    samples: int
    sectors: list[SectorTest]
    p_value: float
    null: FloatArray = field(compare=False)

    def __repr__(self) -> str:
        tested = f"{plural(len(self.sectors), 'sector')}, {plural(self.samples, 'sample')}"
        return f"<Significance: {tested}, p = {written_p(self.p_value)}>"

    def _table(self) -> Table:
        rows = [
            (
                test.nodes,
                test.mean_epsilon,
                float(null.mean()),
                test.p_value,
                test.interval,
                test.holm,
            )
            for test, null in zip(self.sectors, self.null.T, strict=True)
        ]
        return Table(
            f"Against {plural(self.samples, 'network')} with the same degrees: "
            f"p = {written_p(self.p_value)} for all sectors together",
            ["nodes", "mean ε", "null mean", "p", "95% interval", "Holm"],
            rows,
            {
                "mean ε": percent,
                "null mean": percent,
                "p": written_p,
                "95% interval": lambda ends: " to ".join(f"{end:.2g}" for end in ends),
                "Holm": written_p,
            },
            [GENERAL_CAVEAT],
        )


def holm(p_values: FloatArray) -> FloatArray:
    """Return p-values after Holm's correction.

    Of n, the least is multiplied by n, the next by n - 1, and so on. None may then be below one
    that came before it.
    """
    order = np.argsort(p_values, kind="stable")
    factors = np.arange(len(order), 0, -1)
    corrected = np.maximum.accumulate(p_values[order] * factors)
    return np.minimum(corrected, 1)[order.argsort()]


def _clopper_pearson(hits: int, samples: int) -> tuple[float, float]:
    """Return the exact 95% interval for the chance of a hit."""
    from scipy.special import betaincinv

    low = betaincinv(hits, samples - hits + 1, 0.025) if hits else 0
    high = betaincinv(hits + 1, samples - hits, 0.975) if hits < samples else 1
    return float(low), float(high)


@dataclass(frozen=True)
class _SamplingTask:
    """What a worker needs to draw any block of samples."""

    null: NullModel
    sectors: Sectors
    tables: dict[bool, Scoring | None]  # by whether a layer is directed
    observed: FloatArray  # the real mean ε of each sector
    seed: int
    samples: int
    block_samples: int


class _Sampled(NamedTuple):
    """The outcome of one block of samples, or of all."""

    hits: IntArray  # samples with a mean ε as low or lower: for each sector, then for their sum
    kept: FloatArray  # mean ε by sample and sector, of those among the first _KEPT_SAMPLES
    swaps: IntArray  # a row for each layer: the accepted trials, and all trials


def _sample_block(task: _SamplingTask, first: int) -> _Sampled:
    """Draw and score the block that starts with the sample of this number."""
    network = task.null.network
    count = min(task.block_samples, task.samples - first)
    values = np.zeros((count, len(task.observed)))
    swaps = []
    for layer, chain in zip(network.layers, task.null.chains(task.seed, first), strict=True):
        table = task.tables[layer.directed]
        if table is None:
            values += np.vstack([chain.advance_without_table(task.sectors) for _ in range(count)])
        else:
            values += chain.advance(count, table)
        swaps.append((chain.accepted, chain.tried))
    values /= 2 * network.total_weight or 1  # from the L1 change to ε

    observed = np.r_[task.observed, task.observed.sum()]
    with_rounding = observed * (1 + 1e-9) + 1e-13  # so that a tie counts
    as_low = np.c_[values, values.sum(axis=1)] <= with_rounding
    still_to_keep = max(_KEPT_SAMPLES - first, 0)
    return _Sampled(as_low.sum(axis=0), values[:still_to_keep].clip(0), np.array(swaps))


def _sample_all(task: _SamplingTask, runner: Runner) -> _Sampled:
    """Draw all blocks, and add up their outcomes."""
    hits = np.zeros(len(task.observed) + 1, np.int64)
    swaps = np.zeros((len(task.null.network.layers), 2), np.int64)
    kept = []
    firsts = range(0, task.samples, task.block_samples)
    for block in runner.map(_sample_block, task, firsts, "sampling"):
        hits += block.hits
        swaps += block.swaps
        if len(block.kept):
            kept.append(block.kept)
    return _Sampled(hits, np.vstack(kept), swaps)


def _warn_of_few_swaps(network: IndexedNetwork, swaps: IntArray) -> None:
    """Warn of each layer that can hardly be rewired."""
    constraints = "the degrees and colours" if network.colour.any() else "the degrees"
    for name, (accepted, tried) in zip(network.layer_names, swaps, strict=True):
        if accepted < _MIN_ACCEPTED_SHARE * tried:
            of_layer = f" of layer {name!r}" if len(swaps) > 1 else ""
            notify(
                f"{constraints}{of_layer} leave almost nothing to randomise "
                f"({percent(accepted / tried)} of swaps succeed), so p-values say little"
            )


def _sampling_task(
    null: NullModel, sectors: Sequence[IndexedGroup], samples: int, seed: int
) -> _SamplingTask:
    """Measure the sectors on the real network, and prepare to measure them on samples."""
    network = null.network
    scored = Sectors([GroupAction(network, sector, "the group") for sector in sectors])
    observed = []
    for sector in sectors:
        action = GroupAction(network, sector)  # made anew, as each caches a copy of its links
        warn_of_colours(action)
        observed.append(mean_of(action))
    directions = {layer.directed for layer in network.layers}
    affordable = _TRIALS_PER_BLOCK // (_trials_per_sample(network) + 1)
    return _SamplingTask(
        null=null,
        sectors=scored,
        tables={directed: scored.table(directed) for directed in directions},
        observed=np.array(observed),
        seed=seed,
        samples=samples,
        block_samples=min(max(affordable, _MIN_BLOCK_SAMPLES), _MAX_BLOCK_SAMPLES),
    )


def compare_with_nulls(
    null: NullModel, sectors: Sequence[IndexedGroup], samples: int, seed: int, runner: Runner
) -> Significance:
    """Compare each sector's mean ε with that in samples of a null model."""
    if not sectors:
        return Significance(samples, [], 1.0, np.zeros((0, 0)))
    task = _sampling_task(null, sectors, samples, seed)
    sampled = _sample_all(task, runner)
    _warn_of_few_swaps(null.network, sampled.swaps)

    p_values = (sampled.hits + 1) / (samples + 1)  # the last is that of the sum
    corrected = holm(p_values[:-1])
    tests = []
    for k, sector in enumerate(sectors):
        values = sampled.kept[:, k]
        highest = max(values.max(), task.observed[k], 1e-6)
        counts, edges = np.histogram(values, _HISTOGRAM_BINS, (0, highest))
        test = SectorTest(
            nodes=sector.nodes,
            mean_epsilon=float(task.observed[k]),
            p_value=float(p_values[k]),
            interval=_clopper_pearson(int(sampled.hits[k]), samples),
            holm=float(corrected[k]),
            counts=tuple(counts.tolist()),
            edges=tuple(edges.tolist()),
        )
        tests.append(test)
    return Significance(samples, tests, float(p_values[-1]), sampled.kept)


def significance(
    network: NetworkLike,
    group: GroupLike,
    *,
    samples: int = 10_000,
    weights: str = "shuffle",
    rng: Seed = 0,
    jobs: int | None = None,
    scheduler: Scheduler = None,
) -> Significance:
    r"""Test each sector's mean ε against random networks with the same degrees.

    The network is rewired at random many times, and each node keeps its number of links. If
    :math:`k` of :math:`N` rewired networks give a sector a mean ε as low as the real one does, then

    .. math:: p = \frac{k + 1}{N + 1}.

    The test is valid only for a group that you chose without seeing this network. For a group that
    a search found in it, use the verdict of :func:`analyze`, or :func:`transfer`. That verdict also
    allows for space and modules, which make near nodes alike. This test does not.

    Parameters
    ----------
    network : NetworkLike
        The network, or anything that :func:`~groupnet.load` opens.
    group : GroupLike
        The group whose sectors are tested.
    samples : int, default=10000
        The number of random networks. The least possible p-value is ``1 / (samples + 1)``.
    weights : {"shuffle", "source"}, default="shuffle"
        How the random networks get their weights. ``"shuffle"`` deals out each layer's weights
        anew, among links between the same colours. With ``"source"``, each node of a directed layer
        keeps the weights that it sends.
    rng : Seed, default=0
        The seed of the random choices. The same seed gives the same result, and None draws a fresh
        one.
    jobs : int, optional
        The number of threads. By default all cores are used.
    scheduler : Scheduler, optional
        A Dask cluster to run on, as the address of its scheduler or as a client.

    Returns
    -------
    Significance
        A p-value for each sector, and one for the whole group.

    Raises
    ------
    InputError
        If the group names a node that the network lacks.
    TooLargeError
        If the network has more than 50,000 nodes.

    See Also
    --------
    groupnet.analyze : Give a verdict that allows for a search and for space.
    groupnet.transfer : Test a group in a second network.
    groupnet.null_networks : Make the random networks, for a test of your own.
    groupnet.plot.null_distribution : Draw the test of one sector.

    Examples
    --------
    Exchanging VB3 and VB7 breaks only 5% of the forward circuit's weight.

    >>> import groupnet as gn
    >>> round(gn.epsilon("forward-gap", "(VB3 VB7)"), 2)
    0.05

    But these two neurons have few links, so random networks often do as well.

    >>> result = gn.significance("forward-gap", "(VB3 VB7)", samples=100_000)
    >>> round(result.p_value, 1)
    0.4
    """
    check_count("samples", samples, 1)
    null = NullModel(indexed(network), "degrees", weights)
    null.check_sampling()
    with Runner(jobs, scheduler) as runner:
        return compare_with_nulls(null, indexed_group(group).sectors, samples, seed_of(rng), runner)
