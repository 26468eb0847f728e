"""Exact automorphisms: reduce the network, give what is left to pynauty, and lift the answer."""

from .automorphisms import automorphism_group, equitable_labels, exact_group

__all__ = ["automorphism_group", "equitable_labels", "exact_group"]
