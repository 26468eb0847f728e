"""Exact integers of any length, without touching Python's limit on printed digits."""

import decimal
import math
from collections import Counter
from collections.abc import Iterable

_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)


def product(factors: Iterable[int]) -> int:
    """Multiply many large integers, pairing those of like size."""
    terms = sorted(base**count for base, count in Counter(factors).items())
    while len(terms) > 1:
        terms = [math.prod(terms[i : i + 2]) for i in range(0, len(terms), 2)]
    return terms[0] if terms else 1


def to_digits(number: int) -> str:
    """Write a non-negative integer in decimal."""

    def convert(value: int) -> decimal.Decimal:
        if value.bit_length() < 4096:
            return decimal.Decimal(value)
        half = value.bit_length() // 2
        high, low = convert(value >> half), convert(value & ((1 << half) - 1))
        return _EXACT.fma(high, _EXACT.power(2, half), low)

    return str(convert(number))


def from_digits(digits: str) -> int:
    """Read a decimal integer."""
    if len(digits) < 600:
        return int(digits)
    half = len(digits) // 2
    return from_digits(digits[:-half]) * 10**half + from_digits(digits[-half:])


def brief(number: int) -> str:
    """Write a positive integer in full up to 15 digits, and as a power of ten beyond."""
    return f"{number:,}" if number < 10**15 else f"10^{math.log10(number):.2f}"


class Printable(int):
    """An integer that prints however long it is."""

    def __repr__(self) -> str:
        return to_digits(self)
