"""How a match is drawn, and the page of its report."""

from collections.abc import Iterator
from dataclasses import replace

from ...drawing import pictures
from ...drawing.facing import Facing, facing_of_pairs
from ...drawing.painted import NO_PAIRS, Painted, by_confidence
from ...drawing.pictures import Picture
from ...network import IndexedNetwork, indexed
from ..pairing import DOUBT_CAPTION
from ..protocol import Explorer, Page
from . import wording
from .layers import side_by_side
from .record import MatchRecord, compared, ends_of


def facing(match: MatchRecord) -> Facing:
    """Return the two networks as the sides of one."""
    first = indexed(match.first)
    second = compared(match)
    both = IndexedNetwork(first.nodes + second.nodes, tuple(side_by_side(first, second)))
    found = facing_of_pairs(both, ends_of(match), match.confidence)
    titles = ("piece", "its images") if match.within else ("first network", "second network")
    return replace(found, titles=titles, border=len(first))


def painted(match: MatchRecord) -> list[Painted]:
    """Return each network by itself, coloured by the confidence of its pairs."""
    both = by_confidence(facing(match))
    border = len(match.first)
    first, second = wording.ends(match)
    return [
        Painted(indexed(match.first), both.fills[:border], both.key, NO_PAIRS, f"{first}: "),
        Painted(compared(match), both.fills[border:], both.key, NO_PAIRS, f"{second}: "),
    ]


def _pictures(match: MatchRecord, sides: Facing) -> Iterator[Picture]:
    yield from pictures.anatomy_pictures(painted(match))
    if match.pairs:
        yield from pictures.side_pictures(sides, "" if match.supported else DOUBT_CAPTION)


def page(match: MatchRecord) -> Page:
    links = match.first.link_count + compared(match).link_count
    sides = facing(match) if links <= pictures.MOST_DRAWN_LINKS else None
    return Page(
        wording.title(match),
        tables=[("", wording.pair_table(match))],
        pictures=() if sides is None else _pictures(match, sides),
        explorer=Explorer("pair", None, sides),
    )
