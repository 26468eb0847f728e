"""Labels that differ in spelling alone, and were probably meant as one."""

import re
import unicodedata
from collections.abc import Collection, Iterable

from .._base.errors import notify

_SCIENTIFIC = re.compile(r"\d(?:\.\d{1,15})?e\+?\d{1,2}")


def _key(label: str) -> str:
    key = " ".join(unicodedata.normalize("NFKC", label).casefold().split())
    if _SCIENTIFIC.fullmatch(key) and float(key).is_integer():
        return str(int(float(key)))
    return re.sub(r"\.0*+$| [#%] .*", "", key)


def look_alikes(labels: Collection[str], shortest: int = 1) -> tuple[str, str] | None:
    """Find two that differ in case, spacing, Unicode form, a number's notation, or a remark."""
    seen: dict[str, str] = {}
    for label in (x for x in labels if len(x) >= shortest and not x.isdecimal()):
        if seen.setdefault(key := _key(label), label) != label:
            return seen[key], label
    return next(((x, seen[x]) for x in labels if seen.get(x, x) != x), None)


def note_alike(labels: Iterable[object], kind: str) -> None:
    if alike := look_alikes(dict.fromkeys(x for x in labels if isinstance(x, str))):
        notify(f"{alike[0]!a} and {alike[1]!a} look alike, but are two {kind}")
