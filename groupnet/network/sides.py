"""The sides that names and labels give away. They describe a finding, and never steer a search."""

import re
from collections.abc import Iterable

from .._base.arrays import Node

_PARTNERS = {"left": "right", "lh": "rh", "l": "r"}
# A word of its own, such as ctx-lh-insula or L_V1, or a capital that ends a name, such as AVAL.
_LEFT = re.compile(r"(?i:(?<![a-z])(?:left|lh|l)(?![a-z]))|Left|L$")


def _partner(word: str) -> str:
    other = _PARTNERS[word.lower()]
    return other.upper() if word.isupper() else other.capitalize() if word.istitle() else other


def named_pairs(nodes: Iterable[Node]) -> list[tuple[Node, Node]]:
    """List the pairs whose names differ only in saying left or right."""
    by_text, pairs = {str(node): node for node in nodes}, []
    for text, node in by_text.items():
        others = (
            text[: m.start()] + _partner(m[0]) + text[m.end() :] for m in _LEFT.finditer(text)
        )
        if (other := next((x for x in others if x in by_text), None)) is not None:
            pairs.append((node, by_text[other]))
    return pairs
