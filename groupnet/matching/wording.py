"""What a mirror and a match print alike."""

from collections.abc import Sequence

from .._base.arrays import Node
from .._base.tables import Formats, Table

CONFIDENT = 0.9


def confident_count(confidence: Sequence[float]) -> str:
    count = sum(x >= CONFIDENT for x in confidence)
    return f"{count:,} of the pairs {'has' if count == 1 else 'have'} a confidence of 90% or more."


def _floored(confidence: float) -> str:
    """Round down, so that only a known pair shows 100%."""
    return f"{int(confidence * 100 + 1e-9)}%"


def pair_table(
    title: str,
    ends: tuple[str, str],
    pairs: Sequence[tuple[Node, Node]],
    confidence: Sequence[float],
    notes: Sequence[str],
) -> Table:
    rows = [(*pair, share) for pair, share in zip(pairs, confidence, strict=True)]
    formats: Formats = {ends[0]: str, ends[1]: str, "confidence": _floored}
    return Table(title, list(formats), rows, formats, notes)
