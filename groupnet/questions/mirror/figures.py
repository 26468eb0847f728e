"""How a mirror is drawn, and the page of its report."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..._base.arrays import IntArray
from ...drawing import pictures
from ...drawing.canvas import FIXED, LINK, dot, legend
from ...drawing.facing import LEFT_AND_RIGHT, Facing, NameInk, facing_of_pairs
from ...drawing.painted import by_confidence
from ...drawing.pictures import Picture
from ...drawing.quotients import LINK_OF_QUOTIENT
from ...drawing.scene import Scene
from ...groups import indexed_group
from ...network import indexed
from ...network.sides import stated_hands
from ..pairing import DOUBT_CAPTION
from ..protocol import Explorer, Page
from . import wording
from .check import is_left_and_right, pair_check
from .record import MirrorRecord, ends_of

_AGREES = "#00704F"
_CONTRADICTS = "#C2185B"
_FOLDED = (
    "Each pair is merged into one dot, and keeps its two strongest links. A dot is named after "
    "one of its nodes, and “+1” stands for the partner."
)


def scene(mirror: MirrorRecord) -> Scene:
    """Return the network with the group that the mirror generates."""
    # The colours are dropped, as a mirror may pair a node that has none with a node of any colour.
    plain = indexed(mirror.network).labelled(colours={})
    return Scene(plain, indexed_group(mirror.permutation), None, (mirror.supported,))


def _left_node_first(mirror: MirrorRecord) -> IntArray:
    """Return `ends_of`, with each pair turned so that a node that is said to be left is first.

    The pairs without stated sides all turn, or all stay, as most of the others do.
    """
    hands = stated_hands(indexed(mirror.network), mirror.sides)
    lean = np.array([hands.get(first, 0) - hands.get(second, 0) for first, second in mirror.pairs])
    is_turned = np.where(lean == 0, lean.sum() > 0, lean > 0)
    ends = ends_of(mirror)
    return np.where(is_turned, ends[::-1], ends)


def _titles(mirror: MirrorRecord) -> tuple[str, str]:
    """Return the names of the sides, if all pairs join the same two."""
    side = mirror.sides or {}
    sides_of_pairs = {(side.get(first), side.get(second)) for first, second in mirror.pairs}
    if len(sides_of_pairs) == 1:
        left, right = sides_of_pairs.pop()
        if left is not None and right is not None:
            return f"side {left}", f"side {right}"
    return Facing.titles


def _inks(mirror: MirrorRecord) -> list[NameInk]:
    """Return the colours of the names, which show how the pairs compare with stated ones."""
    check = pair_check(mirror)
    if check is None:
        return []
    kinds = (
        (check.agreeing, _AGREES, f"pair agrees with {check.source}"),
        (check.contradicting, _CONTRADICTS, f"pair contradicts {check.source}"),
        (check.unchecked, LINK, "no partner is stated"),
    )
    return [
        NameInk({node for pair in pairs for node in pair}, ink, meaning)
        for pairs, ink, meaning in kinds
        if pairs
    ]


def facing(mirror: MirrorRecord) -> Facing:
    """Return the two sides. They are left and right where names or node data show that."""
    if is_left_and_right(mirror):
        ends = _left_node_first(mirror)
        titles = LEFT_AND_RIGHT
    else:
        ends = ends_of(mirror)
        titles = _titles(mirror)
    found = facing_of_pairs(indexed(mirror.network), ends, mirror.confidence)
    return replace(found, titles=titles, inks=_inks(mirror))


def _folded(whole: Scene) -> Picture:
    """Return the quotient network, in the words of a mirror."""
    picture = pictures.quotient_picture(whole)
    key = [("a pair", dot(whole.fill(0)))]
    if (whole.sector < 0).any():
        key.append(("an unpaired node", dot(FIXED)))
    legend(picture.axes, [*key, LINK_OF_QUOTIENT])
    return picture._replace(title="The network, folded along its mirror", caption=_FOLDED)


def _pictures(mirror: MirrorRecord, whole: Scene, sides: Facing) -> Iterator[Picture]:
    doubted = mirror.supported is False
    yield from pictures.anatomy_pictures([by_confidence(sides)])
    if mirror.pairs:
        yield from pictures.side_pictures(sides, DOUBT_CAPTION if doubted else "")
    elif pictures.is_small(whole):
        yield pictures.circuit_picture(whole)
    if mirror.pairs and not pictures.is_small(whole) and not doubted:
        yield _folded(whole)


def page(mirror: MirrorRecord) -> Page:
    whole = scene(mirror)
    sides = facing(mirror) if mirror.network.link_count <= pictures.MOST_DRAWN_LINKS else None
    pairs, *others = wording.tables(mirror, "usual")
    return Page(
        wording.title(mirror),
        tables=[("", table) for table in (wording.with_check(pairs, mirror), *others)],
        pictures=() if sides is None else _pictures(mirror, whole, sides),
        explorer=Explorer("pair", whole, sides),
    )
