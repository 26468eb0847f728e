"""Mirrors beside SciPy's FAQ with equal time.

Optional arguments: an edge list, and a table of its nodes with the columns node_id and pair.
"""

import csv
import resource
import sys
import time

import numpy as np
from common import heading, row, timed
from makers import blind_recall, planted_mirror, renamed, sided
from scipy.optimize import quadratic_assignment

import groupnet as gn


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


def faq_recall(net, truth, seconds):
    """Count a node as right if it is sent to its partner, whether or not that is mutual."""
    blind, name = renamed(net, 0)
    _, image = max(faq_runs(blind, seconds), key=lambda run: run[0])
    sent = (frozenset((name[a], name[blind.nodes[i]])) for a, i in zip(blind, image, strict=True))
    return sum(pair in truth for pair in sent) / (2 * len(truth))


def cases():
    worm = gn.load("varshney2011")
    truth = sided(worm)
    paired = worm.subnetwork(sorted(node for pair in truth for node in pair), layer="chemical")
    yield "Varshney, chemical, the sided neurons", paired, truth
    yield "Varshney, both layers, all neurons", worm, truth
    if sys.argv[1:]:
        with open(sys.argv[2]) as stream:
            rows = list(csv.DictReader(stream))
        pairs = {frozenset(r["node_id"] for r in rows if r["pair"] == x["pair"]) for x in rows}
        yield "Cook, chemical (Pedigo et al.)", gn.load(sys.argv[1]), pairs
    for size, spread in ((1000, 0.8), (3000, 0)):
        net = planted_mirror(size, 100_000, seed=0, spread=spread)
        yield "Planted, 30% of links differing", net, {frozenset((v, v ^ 1)) for v in net}


if __name__ == "__main__":
    gn.find_mirror(gn.load("forward-gap"))  # compile
    results = [(*case, *timed(blind_recall, *case[1:], 0)) for case in cases()]
    print(
        f"Peak memory before FAQ: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.2f} GB"
    )
    heading("Network", "Nodes", "Links", "Seconds", "Pairs found", "FAQ")
    for name, net, truth, seconds, (recall, _) in results:
        scores = f"{recall:.1%}", f"{faq_recall(net, truth, seconds):.1%}"
        row(name, f"{len(net):,}", f"{net.link_count:,}", f"{seconds:.0f}", *scores)
