"""The networks that the exercises are about. Each lesson builds its own under the same names."""

import functools
import re

from ..ideal import symmetrize
from ..network import Network
from ..sources import load


def from_text(links: str) -> Network:
    """Build a network from links such as "a-b b-c"."""
    return Network(tuple(re.split("[-–]", link)) for link in links.replace(",", " ").split())


SQUARE = from_text("a-b b-c c-d d-a")
HEXAGON = from_text("a-b b-c c-d d-e e-f f-a")
BOW_TIE = from_text("a-b a-c b-c c-d c-e d-e")
HOUSE = from_text("a-b b-c c-d d-a a-e b-e")
CUBE = from_text("a-b b-c c-d d-a e-f f-g g-h h-e a-e b-f c-g d-h")
CRAB = from_text("h-a a-b a-c h-d d-e d-f h-k k-x k-y k-z")
TANGLE = from_text("a-c c-f f-b b-e e-g g-d d-a")
CUT_WHEEL = from_text("b-c c-d d-e e-f f-a h-a h-b h-c h-d h-e h-f")

MOTOR_MIRROR = "(VB2 DB1)(DB3 VB4)(DB2 VB5)(VB1 VB6)"
PAPER_GENERATORS = [
    "(AVBL AVBR)",
    "(RIBL RIBR)",
    MOTOR_MIRROR,
    "(DB5 DB6)",
    "(DB5 DB6 DB7 VB10 VB11)",
    "(VB3 VB7)",
    "(VB8 VB9)",
]


@functools.cache
def real_circuit() -> Network:
    return load("forward-gap")


@functools.cache
def ideal_circuit() -> Network:
    return symmetrize(real_circuit(), PAPER_GENERATORS)
