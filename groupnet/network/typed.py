"""The base of `CellTypes`, by which the packages below the questions recognise it."""

from collections.abc import Hashable, Mapping
from functools import cached_property
from typing import Any

from .._base.arrays import Node
from .view import sorting_key


def members_of(type_of: Mapping[Node, Hashable]) -> dict[Hashable, tuple[Node, ...]]:
    """Return the nodes of each type, with the types in order of their names."""
    nodes_of: dict[Hashable, list[Node]] = {}
    for node, name in type_of.items():
        nodes_of.setdefault(name, []).append(node)
    return {name: tuple(nodes_of[name]) for name in sorted(nodes_of, key=sorting_key)}


class Typed:
    """A network whose every node has a type."""

    network: Any  # a `Network`, whose module imports this one
    type_of: dict[Node, Hashable]

    @property
    def _is_fitted(self) -> bool:
        """Whether the wiring chose any of the types."""
        return True

    @cached_property
    def members(self) -> dict[Hashable, tuple[Node, ...]]:
        """The nodes of each type, as a dictionary from the type's name to a tuple.

        The types come in the order of their names.
        """
        return members_of(self.type_of)

    @property
    def classes(self) -> list[tuple[Node, ...]]:
        """The nodes of each type, as a list of tuples.

        This is :attr:`members` without the names of the types, in the same order.
        """
        return list(self.members.values())
