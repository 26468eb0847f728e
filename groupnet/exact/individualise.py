"""Symmetries of a part that is too large for pynauty's dense storage.

Large irreducible parts in practice are rings, grids and the like, in which fixing a few nodes
fixes all. This is the plain individualise-and-refine search, on sparse arrays and with a budget:
an isomorphism is sought by refining two graphs side by side, and fixing one node in each.
"""

import math
from typing import NamedTuple

import numpy as np

from .._base.arrays import IntArray, relabel
from ..groups import action
from .graph import Graph
from .refine import Refiner

_BUDGET = 80_000_000  # nodes and links passed through refinement: a few seconds
_DEPTH = 200


class OverBudgetError(Exception):
    """The search was given up."""


class Found(NamedTuple):
    generators: IntArray  # strong ones
    order: int
    leaf: IntArray  # a number for each node; after a tame search, a canonical one


class Search:
    """Isomorphisms from one graph to another.

    A ``tame`` search never steps back. It succeeds exactly where each cell that it chooses is an
    orbit of what is left of the group, which is a property of the graph and not of its numbering.
    It chooses the largest cells, which fix a graph soonest, and the other the smallest.
    """

    def __init__(self, first: Graph, second: Graph, tame: bool = False) -> None:
        self._first, self._size, self._tame = first, first.size, tame
        self._wanted = second.written(np.arange(second.size))
        self._refine = Refiner(first.beside(second))
        cost = 2 * (first.size + len(first.source)) + 2000
        self._calls = math.inf if tame else max(_BUDGET // cost, 40)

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
        for node in chosen_cell(left, self._tame)[:1].tolist():
            for image in np.flatnonzero(right == left[node]).tolist()[: 1 if self._tame else None]:
                found = self.isomorphism(self._fixed(cell, node, image), depth + 1)
                if found is not None:
                    return found
        return None

    def automorphisms(self, colour: IntArray) -> Found:
        """Search a graph against itself."""
        levels: list[tuple[IntArray, list[int]]] = []
        leaf = self._refined(np.r_[colour, colour])
        while len(members := chosen_cell(leaf[: self._size], self._tame).tolist()):
            if len(levels) > _DEPTH:
                raise OverBudgetError
            levels.append((leaf, members))
            leaf = self._refined(self._fixed(leaf, members[0], members[0]))
        generators, order = np.zeros((0, self._size), np.int64), 1
        orbit = np.arange(self._size)
        for cell, (node, *others) in reversed(levels):
            tried = [node]
            while len(untried := np.flatnonzero(~np.isin(orbit[others], orbit[tried]))):
                image = others[untried[0]]
                if (found := self.isomorphism(self._fixed(cell, node, image))) is not None:
                    generators = np.vstack([generators, found])
                    orbit = action.orbit_labels(generators)
                elif self._tame:
                    raise OverBudgetError
                else:
                    tried.append(image)
            order *= int((orbit == orbit[node]).sum())
        return Found(generators, order, leaf[: self._size])


def chosen_cell(cell: IntArray, largest: bool) -> IntArray:
    """List the nodes of the first largest or smallest cell that has more than one, if any has."""
    size = np.bincount(cell)
    best = size.argmax() if largest else np.where(size > 1, size, len(cell) + 1).argmin()
    return np.flatnonzero(cell == best) if size[best] > 1 else cell[:0]


def sharpened(graph: Graph, colour: IntArray) -> IntArray:
    """Split colours by the number of nodes nearby, which every isomorphism preserves."""
    refine = Refiner(graph)
    widest = max(int(np.diff(refine.start[:-1]).max()), 2)
    radius = min(int(np.log(_BUDGET / graph.size) / np.log(widest)), 4)
    return refine(relabel(colour, refine.ball_sizes(radius))) if radius > 1 else colour
