"""The lattice of a group's subgroups, for the user to click on."""

import itertools
from typing import NamedTuple

import numpy as np

from .._base.errors import TooLargeError
from .._base.files import Json
from ..drawing.algebra import MOST_SUBGROUPS
from ..drawing.canvas import short
from ..drawing.lattice_layout import lattice_places
from ..groups import Group, as_group, indexed_group
from ..groups.lattice import covers
from ..groups.results import Subgroups

_MOST_ELEMENTS = 1000  # a larger group seldom has few subgroups, and is slow to list
_MOST_NAMED = 9  # subgroups in one row; more are drawn as dots


class ShownLattice(NamedTuple):
    """A group's subgroups, and their drawing as JSON. Too large a group has only a message."""

    group: Group
    subgroups: list[Group]
    data: Json

    def position_of(self, subgroup: Group | None) -> int | None:
        if subgroup is None or not self.subgroups:
            return None
        return self.subgroups.index(subgroup)


def _drawing(subgroups: Subgroups[Group]) -> Json:
    """Return a box for each subgroup, with a row for each order, and the lines between them."""
    import networkx as nx

    lines = covers(np.array([found.members for found in subgroups.found]))
    graph = nx.empty_graph(len(subgroups), nx.DiGraph)
    graph.add_edges_from(lines)
    by_order = itertools.groupby(range(len(subgroups)), key=lambda k: subgroups[k].order)
    rows = [list(row) for _, row in by_order]
    places = lattice_places(graph, rows)
    widest = max(map(len, rows))
    boxes = []
    for k, found in enumerate(subgroups.found):
        x, row = places[k]
        boxes.append(
            {
                "x": round(x / widest + 0.5, 4),
                "row": row,
                "name": short(subgroups[k].name, 12) if widest <= _MOST_NAMED else "",
                "conjugacyClass": found.kind,
                "isNormal": subgroups.conjugates[found.kind] == 1,
            }
        )
    orders = [subgroups[row[0]].order for row in rows]
    return {"boxes": boxes, "lines": lines, "orders": orders, "widest": widest}


def lattice_of(group: Group) -> ShownLattice:
    """Return the lattice of a group, or a message if it is too large to draw."""
    message = (
        f"The lattice is drawn up to {MOST_SUBGROUPS} subgroups and {_MOST_ELEMENTS:,} elements."
    )
    too_large = ShownLattice(group, [], {"message": message})
    if group.order > _MOST_ELEMENTS:
        return too_large
    try:
        subgroups = Subgroups(indexed_group(group), as_group, most=MOST_SUBGROUPS)
    except TooLargeError:
        return too_large
    return ShownLattice(group, subgroups, _drawing(subgroups))
