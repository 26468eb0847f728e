"""Graphs from textbooks, with the names of their groups, and families that are hard for solvers."""

import itertools

import networkx as nx
import numpy as np


def paley(q):
    return nx.circulant_graph(q, {x * x % q for x in range(1, q)})


def hamming(length, letters):
    graph = nx.complete_graph(letters)
    for _ in range(length - 1):
        graph = nx.cartesian_product(graph, nx.complete_graph(letters))
    return graph


def cayley(modulus, steps):
    points = itertools.product(range(modulus), repeat=len(steps[0]))
    return nx.Graph((x, tuple((np.add(x, s) % modulus).tolist())) for x in points for s in steps)


def projective_plane(prime):
    """The graph of points and lines."""
    points = np.array(
        [x for x in itertools.product(range(prime), repeat=3) if next(filter(None, x), 0) == 1]
    )
    point, line = np.nonzero(points @ points.T % prime == 0)
    return nx.Graph(zip(point.tolist(), (line + len(points)).tolist(), strict=True))


def latin_square(square):
    """Cells are linked if they share a row, a column or a symbol."""
    cells = [(i, j, x) for (i, j), x in np.ndenumerate(square)]
    pairs = itertools.combinations(enumerate(cells), 2)
    return nx.Graph(
        (u, v) for (u, a), (v, b) in pairs if any(x == y for x, y in zip(a, b, strict=True))
    )


TEXTBOOK = {
    "4-cube": (lambda: nx.hypercube_graph(4), "C2 wr S4"),
    "edges of the 4-cube": (lambda: nx.line_graph(nx.hypercube_graph(4)), "C2 wr S4"),
    "7-cube": (lambda: nx.hypercube_graph(7), "C2 wr S7"),
    "rook": (lambda: hamming(2, 4), "S4 wr C2"),
    "Hamming": (lambda: hamming(3, 5), "S5 wr S3"),
    "torus": (lambda: nx.grid_2d_graph(5, 5, periodic=True), "D5 wr C2"),
    "large torus": (lambda: nx.grid_2d_graph(20, 20, periodic=True), "D20 wr C2"),
    "Johnson": (lambda: nx.line_graph(nx.complete_graph(10)), "S10"),
    "Heawood": (nx.heawood_graph, "PGL(2,7)"),
    "Paley": (lambda: paley(13), "C13 : C6"),
    "large Paley": (lambda: paley(461), "C461 : C230"),
    "large Johnson": (lambda: nx.line_graph(nx.complete_graph(26)), "S26"),
    "Tutte-Coxeter": (lambda: nx.LCF_graph(30, [-13, -9, 7, -7, 9, 13], 5), "PΓL(2,9)"),
    "Clebsch": (lambda: cayley(2, [*np.eye(4, dtype=int), [1] * 4]), "C2^4 : S5"),
    "Shrikhande": (lambda: cayley(4, [(0, 1), (1, 0), (1, 1)]), "(C4 x C4) : D6"),
    "dodecahedron": (nx.dodecahedral_graph, "C2 x A5"),
    "Pappus": (nx.pappus_graph, None),
    "Möbius-Kantor": (nx.moebius_kantor_graph, None),
    "Hoffman-Singleton": (nx.hoffman_singleton_graph, "PSU(3,5) . C2"),
    "plane of order 5": (lambda: projective_plane(5), "PSL(3,5) . C2"),
}
