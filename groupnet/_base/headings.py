"""Finding a column by its heading, however that is spelled."""

import re
from collections.abc import Sequence

LONGEST, _WIDEST = 200, 500  # characters of a heading, and columns, that count


def key(heading: str) -> str:
    """Reduce a heading to lower-case letters and digits, leaving out a unit in brackets."""
    return re.sub(r"\s[(\[].*[)\]]$|[\W_]", "", heading[:LONGEST].lower())


def find(header: Sequence[str], patterns: Sequence[str], skip: object = None) -> int | None:
    """Return the first column that the earliest possible pattern matches."""
    keys = [key(heading) for heading in header[:_WIDEST]]
    found = (i for p in patterns for i, k in enumerate(keys) if i != skip and re.fullmatch(p, k))
    return next(found, None)
