"""Finding a column by its heading, however that is spelled."""

import re
from collections.abc import Collection, Sequence

from .errors import InputError, listing

LONGEST, _WIDEST = 200, 500  # characters of a heading, and columns, that count


def key(heading: str) -> str:
    """Reduce a heading to lower-case letters and digits, leaving out a unit in brackets."""
    return re.sub(r"\s[(\[].*[)\]]$|[\W_]", "", heading[:LONGEST].lower())


def find(header: Sequence[str], patterns: Sequence[str], skip: object = None) -> int | None:
    """Return the first column that the earliest possible pattern matches."""
    keys = [key(heading) for heading in header[:_WIDEST]]
    found = (i for p in patterns for i, k in enumerate(keys) if i != skip and re.fullmatch(p, k))
    return next(found, None)


def chosen(heading: str, headings: Collection[str], table: str, option: str) -> str:
    """Return the one heading that the user means."""
    alike = [x for x in headings if x == heading] or [x for x in headings if key(x) == key(heading)]
    if len(alike) != 1:
        has = f"it has {listing(headings, 20)}" if headings else f"give one with {option}"
        raise InputError(f"{table} has no column {heading!r} with values in it; {has}")
    return alike[0]
