"""The names of groups that are proved to be simple.

By the classification, the order then settles which one it is, except for A8 and PSL(3,4), and for
PSp(2n,q) and Ω(2n+1,q) with n > 2 and q odd (Kimmerle, Lyons, Sandling and Teague, 1990).
"""

import math
from collections.abc import Iterator

from . import backend
from .table import ElementTable

_OTHERS = {
    7920: "M11",
    25920: "PSp(4,3)",
    29120: "Sz(8)",
    95040: "M12",
    175560: "J1",
    443520: "M22",
    604800: "J2",
    4245696: "G2(3)",
    10200960: "M23",
    44352000: "HS",
    244823040: "M24",
    898128000: "McL",
}
_AMBIGUOUS = 20160
_LARGEST_FIELD = 5000


def _classical(q: int, most: int) -> Iterator[tuple[int, str]]:
    for n in range(2, most.bit_length()):
        if (base := q ** (n * (n - 1) // 2)) > most:
            return
        for name, sign in (("PSL", 1), ("PSU", -1))[: n - 1]:
            order = base * math.prod(q**i - sign**i for i in range(2, n + 1))
            yield order // math.gcd(n, q - sign), f"{name}({n},{q})"
        if n == 2 or q % 2 == 0:
            order = q ** (n * n) * math.prod(q ** (2 * i) - 1 for i in range(1, n + 1))
            yield order // math.gcd(2, q - 1), f"PSp({2 * n},{q})"


def name(order: int) -> str | None:
    """Name the simple group of this order that is not abelian, where one alone is known."""
    if order in _OTHERS or order == _AMBIGUOUS:
        return _OTHERS.get(order)
    n = next(n for n in range(5, order + 6) if math.factorial(n) >= 2 * order)
    if math.factorial(n) == 2 * order:
        return f"A{n}"
    for prime in set(backend.prime_factors(order)):
        q = prime
        while order % q == 0 and q < _LARGEST_FIELD:
            for size, found in _classical(q, order):
                if size == order and found not in ("PSL(2,2)", "PSL(2,3)", "PSU(3,2)", "PSp(4,2)"):
                    return "PSL(2,7)" if order == 168 else found
            q *= prime
    return None


def listed_name(group: ElementTable) -> str:
    """Name a simple group that is small enough to list. A8 has 14 classes, and PSL(3,4) has 10."""
    return name(len(group)) or ("A8" if group.conjugacy.max() + 1 == 14 else "PSL(3,4)")


def is_simple_if_perfect(degree: int, order: int) -> bool:
    """Say whether a perfect primitive group of this degree and order must be simple.

    By the O'Nan-Scott theorem it otherwise has a degree that is a power or a simple group's order,
    and lies in an affine group, in Sm wr Sk, or has that order's square as a divisor.
    """
    primes = backend.prime_factors(degree)
    if order % degree**2 == 0 and degree >= 60 and len(set(primes)) > 2 and name(degree):
        return False
    for k in range(2, len(primes) + 1):
        if (m := round(degree ** (1 / k))) ** k != degree:
            continue
        affine = degree * math.prod(degree - m**i for i in range(k))
        if (math.factorial(m) ** k * math.factorial(k)) % order == 0 or affine % order == 0:
            return False
    return degree != _AMBIGUOUS
