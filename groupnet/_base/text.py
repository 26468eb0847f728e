"""Write numbers, counts, lists of names and paragraphs for people to read."""

import re
import textwrap
from collections.abc import Sequence
from typing import Any

# The characters in one line of printed output.
WIDTH = 110
# What follows the last name of a list that `names` has cut short.
CUT_MARK = " ... ("


def printable(text: object) -> str:
    """Spell out control characters, so that a node's name cannot drive the terminal."""
    # `ascii` puts its result in quotes, which the slice removes.
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in str(text))


def _as_word(name: object) -> str:
    """Write a name for a list that spaces divide. One with a space or a quote is put in quotes."""
    if isinstance(name, str) and re.search(r'[\s"{}]', name):
        return '"' + name.replace('"', '""') + '"'
    return str(name)


def names(nodes: Sequence[object], most: int = 40) -> str:
    """Join node names with spaces, cutting a long list short.

    >>> names("abcde", most=2)
    'a b ... (5 in all)'
    """
    text = " ".join(map(_as_word, nodes[:most]))
    if len(nodes) > most:
        text += f"{CUT_MARK}{len(nodes):,} in all)"
    return text


def in_full(items: Sequence[Any]) -> str:
    """Write a list of names, or a list of such lists, without cutting it short.

    >>> in_full([("a", "b"), "c"])
    '{a b} c'
    >>> print(in_full(["left insula", "pole"]))
    "left insula" pole
    """
    words = []
    for item in items:
        if type(item) in (tuple, list):  # a named tuple prints as itself
            words.append("{" + in_full(item) + "}")
        else:
            words.append(_as_word(item))
    return " ".join(words)


def series(items: Sequence[object], most: int = 8) -> str:
    """Write "a, b and c", cutting a long list short."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    if not words:
        return ""
    first_words = ", ".join(words[:-1])
    last_word = words[-1]
    if first_words and last_word:
        return f"{first_words} and {last_word}"
    return first_words or last_word


def percent(share: float) -> str:
    """Write a share as a percentage. A small one does not round to zero."""
    if share == 0 or share >= 0.001:
        return f"{share:.1%}"
    return f"{100 * share:.2g}%"


def number(value: complex) -> str:
    """Write a real or complex number, without rounding noise."""
    real = round(value.real, 9) + 0.0  # adding zero turns -0.0 into 0.0
    imaginary = round(value.imag, 9)
    return f"{real:.4g}{imaginary:+.4g}i" if imaginary else f"{real:.4g}"


def plural(count: float, noun: str) -> str:
    """Write "1 node" or "2,000 nodes"."""
    if count != 1:
        noun += "es" if noun.endswith("ss") else "s"
    return f"{count:,.12g} {noun}"


def so_many_have(count: int) -> str:
    """Write "none has", "1 has" or "2 have"."""
    if count == 0:
        return "none has"
    return "1 has" if count == 1 else f"{count:,} have"


def edit_count(edits: float) -> str:
    """Write "1 edit" or "2.5 edits", to six digits."""
    rounded = float(f"{edits:.6g}")
    return plural(rounded, "edit")


def wrap(text: str, width: int = WIDTH) -> list[str]:
    """Return a text as one or more lines. It breaks only at spaces, so a name stays whole."""
    return textwrap.wrap(text, width, break_long_words=False, break_on_hyphens=False) or [""]


def in_paragraphs(*parts: Sequence[str]) -> list[str]:
    """Join each list of sentences into a paragraph, and leave out the empty ones."""
    return [" ".join(sentences) for sentences in parts if sentences]


def paragraph(text: str) -> str:
    """Wrap sentences for a terminal."""
    return "\n".join(wrap(printable(text)))
