"""The default search and repair on a budget: recovery, false sectors, time and agreement."""

import time

import networkx as nx
import numpy as np
from common import heading, row, timed
from makers import PLANTED, orbit_labels, planted
from scipy.optimize import quadratic_assignment
from sklearn.metrics import adjusted_rand_score

import groupnet as gn
from groupnet.network import indexed

CIRCUITS = list(gn.list_datasets())[:4]


def faq_runs(net, seconds):
    """Yield the score and permutation of random starts until the time is up, and at least one.

    Weights are square-rooted. Opposite diagonals would only shift the objective, so fixed points
    are penalised by a seeded anchor for each node, which repels that same node.
    """
    matrix = sum(np.sqrt(np.abs(net.to_numpy(layer))) for layer in net.layers)
    size, rng, end = len(net), np.random.default_rng(0), time.perf_counter() + seconds
    anchors, zeros = (
        np.diag(np.sqrt((matrix**2).sum(axis=0) + (matrix**2).sum(axis=1) + 1)),
        0 * matrix,
    )
    first, second = (np.block([[matrix, sign * anchors], [zeros, zeros]]) for sign in (1, -1))
    seeds = np.repeat(np.arange(size, 2 * size), 2).reshape(-1, 2)
    while True:
        options = {"maximize": True, "partial_match": seeds, "P0": "randomized", "rng": rng}
        found = quadratic_assignment(first, second, options=options)
        yield found.fun, found.col_ind[:size]
        if time.perf_counter() > end:
            return


def faq_orbits(net, seconds):
    """The cycles of the best permutation that FAQ finds in the time."""
    _, image = max(faq_runs(net, seconds), key=lambda run: run[0])
    return gn.Permutation(dict(zip(net.nodes, indexed(net).named(image), strict=True))).cycles


def recovery():
    heading(
        "Planted group",
        "Mean index",
        "Worst",
        "At least 0.95",
        "FAQ's mean",
        "Seconds at 300 nodes",
    )
    for kind in PLANTED:
        ours, theirs = [], []
        for seed, size in enumerate((60, 60, 150, 300)):
            weights = (1, 2, 5) if seed == 2 else (1,)
            net, truth = planted(
                kind, size, 100 + seed, directed=seed == 1, degree=8, weights=weights
            )
            seconds, result = timed(gn.analyze, net, samples=0)
            ours.append(adjusted_rand_score(truth, orbit_labels(net, result.group.orbits)))
            theirs.append(adjusted_rand_score(truth, orbit_labels(net, faq_orbits(net, seconds))))
        passed = f"{sum(x >= 0.95 for x in ours)} of {len(ours)}"
        row(
            kind,
            f"{np.mean(ours):.2f}",
            f"{min(ours):.2f}",
            passed,
            f"{np.mean(theirs):.2f}",
            f"{seconds:.0f}",
        )


def false_sectors():
    heading("Random graphs, mean degree 8", "With any sector")
    models = {
        "Erdős–Rényi": lambda n, seed: nx.gnm_random_graph(n, 4 * n, seed),
        "Barabási–Albert": lambda n, seed: nx.barabasi_albert_graph(n, 4, seed),
    }
    for name, make in models.items():
        found = [
            gn.analyze(make((60, 60, 100, 100, 300)[s % 5], s), samples=0).sectors
            for s in range(10)
        ]
        row(name, f"{sum(map(bool, found))} of {len(found)}")


def worms():
    heading(
        "Network",
        "Seconds",
        "Sectors",
        "Saving, nats",
        "Index with the paper's orbits",
        "Homogeneity (chance)",
    )
    for name in [*CIRCUITS, "varshney2011"]:
        net = gn.load(name)
        seconds, result = timed(gn.analyze, net)
        index, scores = "", gn.compare_partitions(net, result.group)
        if name in CIRCUITS:
            groups = result.group, gn.analyze(net, generators="paper", samples=0).group
            index = f"{adjusted_rand_score(*(orbit_labels(net, g.orbits) for g in groups)):.2f}"
        pure = f"{scores.homogeneity['sectors']:.2f} ({scores.chance['sectors']:.2f})"
        row(name, f"{seconds:.1f}", len(result.sectors), f"{result.saving:,.0f}", index, pure)


def budgets():
    heading("Circuit", "Edits", "Orbits to beat", "groupnet", "Seconds", "FAQ")
    for name, edits, target in zip(CIRCUITS, (8, 10, 7, 30), (9, 8, 6, 10), strict=True):
        net = gn.load(name, binary=True, loops=False)
        seconds, curve = timed(gn.repair_curve, net, max_edits=edits, epsilon=1)
        best, end = gn.automorphism_group(net), time.perf_counter() + seconds
        for _, image in faq_runs(net, seconds):
            ideal = gn.symmetrize(net, dict(zip(net.nodes, indexed(net).named(image), strict=True)))
            if gn.compare(net, ideal).edits <= edits and time.perf_counter() < end:
                best = min(
                    best, gn.automorphism_group(ideal), key=lambda g: len(g.orbits) - len(g.nodes)
                )
        row(
            name,
            edits,
            target,
            curve.orbits[-1],
            f"{seconds:.0f}",
            len(net) + len(best.orbits) - len(best.nodes),
        )


if __name__ == "__main__":
    gn.analyze(gn.load("forward-gap"), restarts=1)  # compile
    worms()
    budgets()
    false_sectors()
    recovery()
