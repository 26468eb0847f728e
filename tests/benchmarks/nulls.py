"""Null samples beside a loop over igraph's rewire, and the level and power of the plain test."""

import itertools

import igraph
import numpy as np
from common import heading, row, timed
from makers import planted, planted_generators

import groupnet as gn


def peer(net, generators, samples):
    """Ten swap trials per link, shuffled weights, and the ε of one generator of each sector."""
    matrix, rng = net.to_numpy(), np.random.default_rng(0)
    loops, (source, target) = np.diag(matrix.diagonal()), np.nonzero(np.triu(matrix, 1))
    graph, weight = igraph.Graph(len(net), np.c_[source, target].tolist()), matrix[source, target]
    images = np.array([[net.nodes.index(g(node)) for node in net] for g in generators])
    values = np.empty((samples, len(images)))
    for i in range(samples):
        graph.rewire(10 * len(weight))
        a, b = np.array(graph.get_edgelist()).T
        null = loops.copy()
        null[a, b] = null[b, a] = rng.permutation(weight)
        values[i] = np.abs(null - null[images[:, :, None], images[:, None]]).sum(axis=(1, 2))
    return values / (2 * matrix.sum())


def speed():
    heading("forward-gap, one core", "groupnet, samples/s", "igraph and NumPy", "Ratio")
    weighted = gn.load("forward-gap")
    whole = gn.analyze(weighted, generators="paper", samples=10).group
    for name, net, group in (
        ("one sector, no weights", weighted.unweighted(), gn.Group("(VB3 VB7)")),
        ("six sectors, weights", weighted, whole),
    ):
        ours = 400_000 / timed(gn.significance, net, group, samples=400_000, jobs=1, repeats=3)[0]
        generators = [sector.generators[0] for sector in group.sectors]
        theirs = 10_000 / timed(peer, net, generators, 10_000, repeats=3)[0]
        row(name, f"{ours:,.0f}", f"{theirs:,.0f}", f"{ours / theirs:.0f}")
    seconds, _ = timed(gn.significance, weighted, whole, samples=10**6)
    print(f"\nA million samples, all cores: {seconds:.1f} s")


def level_and_power():
    def share(p_values):
        return f"{sum(p <= 0.05 for p in p_values)} of {len(p_values)}"

    heading("Networks", "Rejections at 5%")
    net = gn.load("backward-chemical")
    drawn = enumerate(itertools.islice(gn.null_networks(net, 20_000), 0, None, 10))
    p = [gn.significance(x, "(AVDL AVDR)(VA2 VA3)", samples=199, rng=i).p_value for i, x in drawn]
    row("null", share(p))
    mirrors = [planted("mirror", 24, seed, degree=6, noise=0.05)[0] for seed in range(20)]
    p = [gn.significance(x, planted_generators("mirror", 24), samples=199).p_value for x in mirrors]
    row("planted mirror", share(p))


if __name__ == "__main__":
    speed()
    level_and_power()
