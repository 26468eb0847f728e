"""Exact integers of any length, such as the orders of groups.

Python refuses to convert between text and an integer of more than 4,300 digits. That limit belongs
to the user's whole process, so it is left as it is, and long numbers are converted in halves.
"""

import decimal
import math
from collections import Counter
from collections.abc import Iterable

_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)  # never rounds
# A number with fewer bits is converted at once. Beyond that, halving it is faster.
_SHORT_BITS = 4096
# A text with fewer digits is read at once. Python's limit cannot be set below 640.
_SHORT_DIGITS = 600


def product(factors: Iterable[int]) -> int:
    """Return the product of many large integers.

    They are multiplied in pairs of like size, which is far faster than one by one.
    """
    terms = sorted(base**count for base, count in Counter(factors).items())
    while len(terms) > 1:
        terms = [math.prod(terms[i : i + 2]) for i in range(0, len(terms), 2)]
    return terms[0] if terms else 1


def to_digits(number: int) -> str:
    """Write a non-negative integer in decimal."""
    return str(_to_decimal(number))


def _to_decimal(number: int) -> decimal.Decimal:
    if number.bit_length() < _SHORT_BITS:
        return decimal.Decimal(number)
    half = number.bit_length() // 2
    high = _to_decimal(number >> half)
    low = _to_decimal(number & ((1 << half) - 1))
    return _EXACT.fma(high, _EXACT.power(2, half), low)  # high * 2**half + low


def from_digits(digits: str) -> int:
    """Read a decimal integer."""
    if len(digits) < _SHORT_DIGITS:
        return int(digits)
    half = len(digits) // 2
    high = from_digits(digits[:-half])
    low = from_digits(digits[-half:])
    return high * 10**half + low


def brief(number: int) -> str:
    """Write a positive integer in full up to 15 digits, and as a power of ten beyond."""
    return f"{number:,}" if number < 10**15 else f"10^{math.log10(number):.2f}"


def in_a_sentence(number: int) -> str:
    """Write a positive integer briefly, and say "about" where that rounds it."""
    written = brief(number)
    return f"about {written}" if "^" in written else written


class Printable(int):
    """An integer that prints however long it is."""

    def __repr__(self) -> str:
        return to_digits(self)
