"""Exact groups beside BLISS, and at scale. Arguments: network files to time against BLISS."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
from common import heading, row, timed
from textbook import hamming, latin_square, paley, projective_plane

import groupnet as gn

MEASURED = """import atexit, sys
from groupnet.cli import main
peak = lambda: [x.split()[1] for x in open("/proc/self/status") if x.startswith("VmHWM")][0]
atexit.register(lambda: print(peak(), file=sys.stderr))
main()"""


def factorized(net):
    group = gn.automorphism_group(net)
    return group.order, group.orbits, group.sectors, group.name


def against_bliss(paths):
    heading("Network", "Nodes", "groupnet: order, orbits, named sectors", "BLISS: order", "Ratio")
    for path in paths:
        net = gn.load(path, binary=True, loops=False)
        ours, (order, *_) = timed(factorized, net, repeats=7)
        index = {node: i for i, node in enumerate(net)}
        graph = igraph.Graph(
            len(net), [(index[s], index[t]) for s, t, _ in net.links], net.directed
        )
        theirs, expected = timed(graph.count_automorphisms, repeats=2)
        assert order == expected
        row(
            Path(path).stem,
            f"{len(net):,}",
            f"{ours * 1e3:.1f} ms",
            f"{theirs * 1e3:,.0f} ms",
            f"{theirs / ours:.0f}",
        )


def hard_families():
    heading("Graph", "Nodes", "Order", "groupnet", "BLISS", "Ratio", "Canonical form")
    cyclic = np.add.outer(range(30), range(30)) % 30
    xor = np.bitwise_xor.outer(range(16), range(16))
    switched = xor.copy()
    for i, j in ((0, 0), (2, 4), (6, 10)):  # turn three squares of two symbols
        switched[i : i + 2, j : j + 2] = xor[i : i + 2, j : j + 2][::-1]
    cases = {
        **{f"plane of order {p}": lambda p=p: projective_plane(p) for p in (7, 13, 23, 31)},
        "Latin square, cyclic": lambda: latin_square(cyclic),
        "Latin square, three switches": lambda: latin_square(switched),
        "Paley": lambda: paley(461),
        "triangular": lambda: nx.line_graph(nx.complete_graph(30)),
        "rook": lambda: hamming(2, 25),
        "Hoffman-Singleton": nx.hoffman_singleton_graph,
    }
    for name, make in cases.items():
        net = gn.load(graph := make())
        ours, order = timed(lambda net=net: gn.automorphism_group(net).order, repeats=2)
        theirs, expected = timed(igraph.Graph.from_networkx(graph).count_automorphisms, repeats=2)
        assert order == expected
        times = (
            f"{1e3 * x:,.1f} ms"
            for x in (ours, theirs, timed(gn.canonical_form, net, repeats=2)[0])
        )
        row(
            name,
            f"{len(net):,}",
            f"{order:.2g}",
            next(times),
            next(times),
            f"{ours / theirs:.2g}",
            *times,
        )


def group_theory(paths):
    heading("Network", "Exact group", "Canonical form", "Slowest stabilizer of 50 nodes")
    for path in paths:
        net = gn.load(path, binary=True, loops=False)
        seconds, group = timed(gn.automorphism_group, net, repeats=5)
        nodes = [orbit[0] for orbit in sorted(group.orbits, key=len)[-50:]]
        slowest = max(timed(lambda v, g=group: g.stabilizer(v).order, v)[0] for v in nodes)
        times = seconds, timed(gn.canonical_form, net, repeats=5)[0], slowest
        row(Path(path).stem, *(f"{1e3 * x:.1f} ms" for x in times))


def scale_free(size):
    """Preferential attachment in which most newcomers bring one link, and two on average."""
    counts = np.random.default_rng(0).choice([1, 2, 6], size, p=[0.64, 0.2, 0.16])
    return igraph.Graph.Barabasi(size, counts.tolist()).get_edgelist()


def from_file_to_answer():
    heading("Nodes", "Links", "Options", "Seconds", "Peak memory")
    for size, options in ((100_000, []), (300_000, []), (1_000_000, []), (1_000_000, ["--json"])):
        with tempfile.TemporaryDirectory() as folder:
            np.savetxt(f"{folder}/net.txt", links := scale_free(size), "%d")
            start = time.perf_counter()
            command = [sys.executable, "-c", MEASURED, "exact", f"{folder}/net.txt", *options]
            done = subprocess.run(command, capture_output=True, text=True, check=True)
            seconds, peak = time.perf_counter() - start, int(done.stderr.split()[-1]) / 1e6
        row(f"{size:,}", f"{len(links):,}", " ".join(options), f"{seconds:.1f}", f"{peak:.2f} GB")


def quick_start():
    heading("groupnet exact on three nodes", "import networkx, scipy", "Ratio")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "net.txt").write_text("a b\nb c\n")
        ours, theirs = (
            timed(subprocess.run, [sys.executable, *words], capture_output=True, repeats=7)[0]
            for words in (
                ["-m", "groupnet", "exact", f"{folder}/net.txt"],
                ["-c", "import networkx, scipy"],
            )
        )
    row(f"{ours:.2f} s", f"{theirs:.2f} s", f"{ours / theirs:.1f}")


def families(size=100_000):
    def copies(graph):
        k = len(graph)
        return gn.Network((u + i, v + i) for i in range(0, size, k) for u, v in graph.edges)

    cases = {
        "path": lambda: nx.path_graph(size),
        "star": lambda: nx.star_graph(size - 1),
        "binary tree": lambda: nx.balanced_tree(2, 16),
        "copies of the Petersen graph": lambda: copies(nx.petersen_graph()),
        "disjoint arcs": lambda: nx.DiGraph((i, i + 1) for i in range(0, size, 2)),
        "ring": lambda: nx.cycle_graph(size),
        "square grid": lambda: nx.grid_2d_graph(316, 316),
        "torus": lambda: nx.grid_2d_graph(316, 316, periodic=True),
        "random 3-regular graph": lambda: nx.random_regular_graph(3, size, seed=0),
        "hypercube": lambda: nx.hypercube_graph(14),
    }

    def answer(net):
        try:
            result = gn.analyze_exact(net)
            return result.sectors and gn.to_json(
                result
            ), f"order 10^{result.group.log10_order:,.1f}"
        except gn.TooLargeError:
            return None, "refused"

    heading("Network", "Nodes", "Seconds to JSON", "Answer")
    for name, make in cases.items():
        net = gn.load(make())
        seconds, (_, said) = timed(answer, net)
        row(name, f"{len(net):,}", f"{seconds:.1f}", said)


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)  # igraph reads BLISS's order from text
    against_bliss(sys.argv[1:])
    group_theory(sys.argv[1:])
    hard_families()
    quick_start()
    from_file_to_answer()
    families()
