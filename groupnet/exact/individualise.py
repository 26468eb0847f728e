"""Symmetries of a part that is too large for pynauty's dense storage.

Large irreducible parts in practice are rings, grids and the like, in which fixing a few nodes
fixes all. This is the plain individualise-and-refine search, on sparse arrays and with a budget:
an isomorphism is sought by refining two graphs side by side, and fixing one node in each.
"""

import numpy as np

from .._base.arrays import IntArray, relabel
from ..groups import action
from .graph import Graph
from .refine import Refiner

_BUDGET = 80_000_000  # nodes and links passed through refinement: a few seconds
_DEPTH = 200


class OverBudgetError(Exception):
    """The search was given up."""


class Search:
    """Isomorphisms from one graph to another."""

    def __init__(self, first: Graph, second: Graph) -> None:
        self._first, self._size = first, first.size
        self._wanted = second.written(np.arange(second.size))
        self._refine = Refiner(first.beside(second))
        self._cost = 2 * (first.size + len(first.source)) + 2000
        self._calls = max(_BUDGET // self._cost, 40)

    def _refined(self, colour: IntArray) -> IntArray:
        self._calls -= 1
        if self._calls < 0:
            raise OverBudgetError
        return self._refine(colour)

    def _fixed(self, colour: IntArray, node: int, image: int) -> IntArray:
        colour = colour.copy()
        colour[[node, self._size + image]] = colour.max() + 1
        return colour

    def isomorphism(self, colour: IntArray, depth: int = 0) -> IntArray | None:
        """Return the image of each node, given the colours of both graphs, or None."""
        cell = self._refined(colour)
        left, right = cell[: self._size], cell[self._size :]
        sources, images = (np.lexsort((left != right, side)) for side in (left, right))
        if not np.array_equal(left[sources], right[images]):
            return None
        guess = images[sources.argsort()]  # moves as few nodes as the cells allow
        if self._first.written(guess) == self._wanted:
            return guess
        if depth > _DEPTH:
            raise OverBudgetError
        for node in _smallest_cell(left)[:1].tolist():
            for image in np.flatnonzero(right == left[node]).tolist():
                found = self.isomorphism(self._fixed(cell, node, image), depth + 1)
                if found is not None:
                    return found
        return None

    def automorphisms(self, colour: IntArray) -> tuple[IntArray, int]:
        """Return strong generators and the order, where the two graphs are the same."""
        levels: list[tuple[IntArray, list[int]]] = []
        cell = self._refined(np.r_[colour, colour])
        while len(members := _smallest_cell(cell[: self._size]).tolist()):
            if len(levels) > _DEPTH:
                raise OverBudgetError
            levels.append((cell, members))
            cell = self._refined(self._fixed(cell, members[0], members[0]))
        generators, order = np.zeros((0, self._size), np.int64), 1
        orbit = np.arange(self._size)
        for cell, (node, *others) in reversed(levels):
            tried = [node]
            for image in others:
                if orbit[image] in orbit[tried]:
                    continue
                if (found := self.isomorphism(self._fixed(cell, node, image))) is None:
                    tried.append(image)
                else:
                    generators = np.vstack([generators, found])
                    orbit = action.orbit_labels(generators)
            order *= int((orbit == orbit[node]).sum())
        return generators, order


def _smallest_cell(cell: IntArray) -> IntArray:
    """List the nodes of a smallest cell that has more than one."""
    size = np.bincount(cell)[cell]
    size[size == 1] = len(cell) + 1
    node = size.argmin()
    return np.flatnonzero((cell == cell[node]) & (size <= len(cell)))


def sharpened(graph: Graph, colour: IntArray) -> IntArray:
    """Split colours by the number of nodes nearby, which every isomorphism preserves."""
    refine = Refiner(graph)
    widest = max(int(np.diff(refine.start[:-1]).max()), 2)
    radius = min(int(np.log(_BUDGET / graph.size) / np.log(widest)), 4)
    return refine(relabel(colour, refine.ball_sizes(radius))) if radius > 1 else colour
