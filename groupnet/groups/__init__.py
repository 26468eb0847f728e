"""Permutation groups on named nodes: sectors, names, blocks and normal subgroups."""

from .group import Group, GroupLike, as_group
from .permutation import Permutation, PermutationLike

__all__ = ["Group", "GroupLike", "Permutation", "PermutationLike", "as_group"]
