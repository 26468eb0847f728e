"""What a sector does to most of its nodes, in plain words that no choice of generators changes."""

import numpy as np

from .._base.arrays import IntArray
from .._base.integers import brief
from .._base.tables import names, plural, series
from .rings import Motions, Ring, cycle_length_at, evident_ring, motions_of, unfolded
from .shape import Wreath
from .view import IndexedGroup

_NAMED = 6  # nodes that a sentence spells out
_INNER = 4  # smaller symmetries that a sentence spells out
_FURTHER = ", and further symmetries"
_NUMBERS = (
    "three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen"
)


def ring_name(ring: Ring) -> str:
    """Return a phrase such as "a ring of eight places with a mirror"."""
    places = dict(enumerate(_NUMBERS.split(), 3)).get(ring.places, f"{ring.places:,}")
    return f"a ring of {places} places {'with' if ring.mirrored else 'without'} a mirror"


def _ring(ring: Ring) -> str:
    text = f"{plural(ring.width, 'node')} at each place"
    if rest := len(ring.motions.items) - ring.places * ring.width:
        text += f", and {rest:,} more moving with them"
    further = ring.motions.order > ring.places * (1 + ring.mirrored)
    return f"{ring_name(ring)} ({text}){_FURTHER * further}"


def _mirror(motions: Motions) -> str | None:
    """Describe the element that exchanges most pairs, if most nodes are never on a longer cycle."""
    turned, pairs = np.zeros(len(motions.items), bool), 0
    for length in map(cycle_length_at, motions.elements()):
        turned |= length > 2
        pairs = max(pairs, int((length == 2).sum()) // 2)
    if 2 * turned.sum() >= len(turned):
        return None
    text = f"a mirror of {plural(pairs, 'pair')}"
    if rest := len(turned) - 2 * pairs:
        return f"{text}, and symmetries that move {plural(rest, 'more node')}"
    return text + _FURTHER


def _exchange(sector: IndexedGroup, shape: Wreath, items: IntArray) -> str:
    """Say how a full symmetric group moves its slots."""
    count, each = len(shape.slots), int(shape.slot_size[0])
    if each == 1 and count <= _NAMED:
        return f"the exchange of {series(sector.nodes)}"
    if each == 1:
        return f"any exchange among {count:,} nodes ({names(sector.nodes, _NAMED)})"
    if count > 2:
        return f"any exchange of {count:,} sets of {each:,} nodes"
    halves = map(sector.named, items.reshape(2, -1))
    listed = " with ".join(map(names, halves))
    return f"a mirror of {each:,} pairs" + (f" ({listed})" if 2 * each <= _NAMED else "")


def explanation(sector: IndexedGroup, briefly: bool = False) -> str:
    """Return what one sector holds, as a phrase such as "a mirror of 12 pairs".

    ``briefly`` leaves out the smaller exchanges within it.
    """
    shape, items = unfolded(sector)
    ring = evident_ring(sector)
    motions = ring.motions if ring else motions_of(shape, items)
    if ring or shape.symmetric:
        top = _ring(ring) if ring else _exchange(sector, shape, items)
    elif not (top := _mirror(motions) or ""):
        orbits = plural(int(shape.orbit.max()) + 1, "orbit")
        return f"{brief(shape.order)} symmetries that move {shape.size:,} nodes in {orbits}"
    inner = sorted((np.sort(items[at : at + part.size]) for part, at in motions.inner), key=min)
    if briefly or not inner:
        return top
    listed = "; ".join(names(sector.named(part), _NAMED) for part in inner[:_INNER])
    listed += "; ..." * (len(inner) > _INNER)
    return f"{top}, and {len(inner):,} smaller exchanges that each work alone ({listed})"
