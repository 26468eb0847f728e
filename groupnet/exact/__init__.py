"""Exact automorphisms: reduce the network, give what is left to pynauty, and lift the answer."""

from .automorphisms import automorphism_group, equitable_labels, exact_group
from .canonical import canonical_form, isomorphism

__all__ = ["automorphism_group", "canonical_form", "equitable_labels", "exact_group", "isomorphism"]
