"""The pairing of nodes that best preserves a network, found without sides or names.

The objective is the sum over links of ``min(sqrt A[i,j], sqrt A[Pi,Pj])``, for an involution P.
Square roots keep a few heavy links from deciding everything. A link of an unpaired node earns only
part of its weight, or else leaving all nodes unpaired would win. Each restart takes a
noisy greedy pairing from a soft matching, and anneals it.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from .._base.arrays import FloatArray, IntArray, Node, classes
from .._base.compiled import stream
from .._base.errors import InputError, check_count
from .._base.files import Json
from .._base.tables import Table, Tabular, percent, plural
from .._base.tasks import Runner, Scheduler, Seed, checkpoint, seed_of
from .._base.version import VERSION
from ..groups import Permutation
from ..ideal.measure import changes
from ..network import IndexedNetwork, Network, NetworkLike, as_network, indexed
from ..network.likeness import best_in_rows, likeness
from ..network.wiring import Wiring, check_size, wiring_of
from .pairing import anneal_pairs

MAX_NODES = 5000
RESTARTS = 12


@dataclass(frozen=True, repr=False)
class Mirror(Tabular):
    """A left/right pairing. It does not say which node of a pair is on which side.

    Attributes
    ----------
    network
        The network that was paired.
    pairs
        The pairs of nodes.
    confidence
        For each pair, the share of restarts that found it. It measures how repeatable the search
        is, and is not the probability that the pair is right.
    epsilon
        The ε of the permutation that exchanges all pairs.
    settings
        The version, options and seed that repeat the run.

    Examples
    --------
    >>> import groupnet as gn
    >>> gn.find_mirror(gn.Network([("a", "b", 2), ("c", "d", 2), ("b", "c")])).permutation
    Permutation('(a d)(b c)')
    """

    network: Network
    pairs: list[tuple[Node, Node]]
    confidence: list[float]
    epsilon: float
    settings: Json = field(default_factory=dict)

    @property
    def unpaired(self) -> tuple[Node, ...]:
        """The nodes that have no partner."""
        paired = self.permutation
        return tuple(node for node in self.network if node not in paired)

    @property
    def permutation(self) -> Permutation:
        """The permutation that exchanges all pairs."""
        return Permutation(self.pairs)

    def __repr__(self) -> str:
        return f"<Mirror: {finding(self)}>"

    def _table(self) -> Table:
        return Table(
            f"Network: {indexed(self.network).summary()}\nMirror: {finding(self)}",
            ["node", "partner", "confidence"],
            [(*pair, share) for pair, share in zip(self.pairs, self.confidence, strict=True)],
            {"node": str, "partner": str, "confidence": "{:.0%}".format},
            ["Confidence is the share of restarts that found the pair."] if self.pairs else [],
        )


def finding(mirror: Mirror) -> str:
    return (
        f"{plural(len(mirror.pairs), 'pair')} and {plural(len(mirror.unpaired), 'unpaired node')}, "
        f"with ε = {percent(mirror.epsilon)}"
    )


@dataclass(frozen=True)
class _Task:
    wiring: Wiring
    kind: IntArray
    start: IntArray  # the known pairs
    near: IntArray
    nearness: FloatArray
    fixed: int | None
    seed: int


def find_mirror(
    network: NetworkLike,
    *,
    fixed: int | None = None,
    known: Iterable[Sequence[Node]] = (),
    restarts: int | None = None,
    rng: Seed = 0,
    jobs: int | None = None,
    scheduler: Scheduler = None,
) -> Mirror:
    """Find the pairing of nodes that best preserves the network. Partners have one colour.

    Parameters
    ----------
    fixed
        Leave exactly this many nodes unpaired. By default a pair is dropped if most restarts
        miss it and the pairing keeps less than three quarters of its weight.
    known
        Pairs that are certain. A node paired with itself stays unpaired.
    restarts, rng, jobs, scheduler
        As in :func:`analyze`. The default is 12 restarts.

    Examples
    --------
    >>> import groupnet as gn, networkx as nx
    >>> mirror = gn.find_mirror(nx.path_graph(5))
    >>> mirror.pairs, mirror.unpaired, mirror.epsilon
    ([(0, 4), (1, 3)], (2,), 0.0)
    """
    view, seed = indexed(network), seed_of(rng)
    check_size(view, MAX_NODES, "the search for a mirror")
    check_count("restarts", restarts := RESTARTS if restarts is None else restarts, 1)
    given = [tuple(pair) for pair in (known.items() if hasattr(known, "items") else known)]
    start, kind = _known(view, given)
    if fixed is not None:
        _check_fixed(fixed, start, kind)
    # Shuffled, so that the order of the nodes cannot hint at the answer.
    order = np.random.default_rng(seed).permutation(len(view))
    shuffled, place = view.induced(order), order.argsort()
    with Runner(jobs, scheduler) as runner:
        runs = _search(shuffled, place[start[order]], kind[order], fixed, seed, restarts, runner)
    found = order[np.array([partner for _, partner in runs])][:, place]
    partner = found[np.argmax([score for score, _ in runs])]
    confidence, nodes = (found == partner).mean(axis=0), np.arange(len(view))
    if fixed is None:
        kept, kept_alone = (_kept_share(view, partner, alone) for alone in (False, True))
        doubtful = ((kept < 0.75) & (confidence <= 0.5)) | ((kept < 1) & (kept_alone == 1))
        partner = np.where(doubtful & (kind >= 0), nodes, partner)
    first = np.flatnonzero(partner > nodes)
    settings = {"version": VERSION, "seed": seed, "restarts": restarts, "fixed": fixed}
    return Mirror(
        as_network(view),
        list(zip(view.named(first), view.named(partner[first]), strict=True)),
        confidence[first].tolist(),
        float(changes(view, partner[None])[0]),
        settings | {"known": [list(map(str, pair)) for pair in given]},
    )


def _known(network: IndexedNetwork, pairs: list[tuple[Node, ...]]) -> tuple[IntArray, IntArray]:
    """Return each node's known partner, and its colour, or -1 where its partner is known."""
    partner, kind = np.arange(len(network)), network.colour.astype(np.int64)
    for pair in pairs:
        if len(pair) != 2:
            raise InputError(f"a known pair has two nodes, not {pair!r}")
        a, b = (network.position(node, "the known pairs") for node in pair)
        if min(kind[a], kind[b]) < 0 and not (partner[a] == b and kind[a] < 0):
            raise InputError(f"node {pair[int(kind[a] >= 0)]!r} has two known partners")
        if kind[a] != kind[b]:
            raise InputError(f"the known pair {pair!r} has two colours")
        partner[[a, b]], kind[[a, b]] = (b, a), -1
    return partner, kind


def _check_fixed(fixed: int, start: IntArray, kind: IntArray) -> None:
    check_count("the number of unpaired nodes", fixed)
    alone = start == np.arange(len(start))
    least = int((alone & (kind < 0)).sum() + (np.bincount(kind[kind >= 0]) % 2).sum())
    if not least <= fixed <= alone.sum() or (fixed - least) % 2:
        raise InputError(
            f"cannot leave exactly {fixed} of {len(start)} nodes unpaired; choose an "
            f"{'odd' if least % 2 else 'even'} number from {least} to {alone.sum()}"
        )


def _kept_share(network: IndexedNetwork, partner: IntArray, alone: bool) -> FloatArray:
    """Return the share of each pair's weight that is preserved, or would be were it left alone."""
    kept, total = np.zeros((2, len(network)))
    for layer in network.layers:
        for end in (layer.source, layer.target):
            images = (
                np.where(alone & ((x == end) | (x == partner[end])), x, partner[x])
                for x in (layer.source, layer.target)
            )
            there = layer.weights_at(*images) * np.sign(layer.weight)
            kept += np.bincount(end, np.sqrt(there.clip(0, np.abs(layer.weight))), len(network))
            total += np.bincount(end, np.sqrt(np.abs(layer.weight)), len(network))
    return ((kept + kept[partner]) / np.maximum(total + total[partner], 1e-300)).round(9)


def _nearest(network: IndexedNetwork, anchored: bool) -> tuple[IntArray, FloatArray]:
    share = likeness(network, 0.3, anchored)
    near = best_in_rows(share, 12)
    return near, np.take_along_axis(share, near, axis=1)


def _search(
    network: IndexedNetwork,
    start: IntArray,
    kind: IntArray,
    fixed: int | None,
    seed: int,
    restarts: int,
    runner: Runner,
) -> list[tuple[float, IntArray]]:
    if len(network) < 2:
        return [(0.0, start)]
    roots = [x.with_weights(np.sign(x.weight) * np.sqrt(np.abs(x.weight))) for x in network.layers]
    wiring = wiring_of([layer for layer in roots if len(layer)], len(network))
    # A known pair gets a colour of its own, so that the soft matching builds on it.
    colour = np.where(kind < 0, -1 - np.minimum(start, np.arange(len(start))), kind)
    coloured = network.labelled(dict(zip(network.nodes, colour.tolist(), strict=True)))
    near, nearness = zip(*runner.map(_nearest, coloured, (False, True), "matching"), strict=True)
    task = _Task(wiring, kind, start, np.array(near), np.array(nearness), fixed, seed)
    return list(runner.map(_restart, task, range(restarts), "pairing"))


def _greedy(task: _Task, view: int, rng: np.random.Generator) -> IntArray:
    """Pair like nodes, the likest first, then any nodes if a number of pairs is required."""
    partner, size = task.start.copy(), len(task.start)
    wanted = size if task.fixed is None else ((partner == np.arange(size)).sum() - task.fixed) // 2
    noisy = (task.nearness[view] * rng.lognormal(0, 1, task.near[view].shape)).ravel()
    order = np.argsort(-noisy, kind="stable")[: (noisy > 0.02).sum()]
    offers = list(zip(order // task.near.shape[2], task.near[view].ravel()[order], strict=True))
    for last in (False, True):
        for v, u in offers:
            if wanted and partner[v] == v and partner[u] == u and task.kind[u] == task.kind[v] >= 0:
                partner[v], partner[u], wanted = u, v, wanted - 1
        if last or task.fixed is None:
            break
        free = rng.permutation(np.flatnonzero(partner == np.arange(size)))
        offers = [
            x
            for c in classes(task.kind[free])
            for x in zip(free[c[::2]], free[c[1::2]], strict=False)
        ]
    return partner


def _restart(task: _Task, number: int) -> tuple[float, IntArray]:
    wiring, view = task.wiring, int(number % 4 == 3)
    partner, rng = (
        _greedy(task, view, np.random.default_rng([task.seed, number])),
        stream(task.seed, number),
    )
    size, degree = len(partner), len(wiring.incident) / len(partner) + 2
    unit = np.abs(wiring.weight).mean() if len(wiring.weight) else 1.0
    moves = min(1500 * size, 30_000_000 / degree)
    heat = unit * np.r_[np.geomspace(3, 0.15, 45), np.zeros(3)]
    scratch, score = np.zeros((3, size + 6), np.int64), 0.0
    for stage in np.split(heat, 24):
        checkpoint()
        arguments = task.near[view], task.fixed is not None, stage, int(moves / len(heat)) + 1
        score = anneal_pairs(wiring, partner, task.kind, *arguments, scratch, rng)
    return round(score / unit, 6), partner
