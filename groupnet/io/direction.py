"""The one place that decides the direction of a file's links, and what its repeats mean."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .._base.arrays import FloatArray, IntArray
from .._base.tables import plural
from ..network import Layer
from ..network.layer import pair_keys

UNSTATED, DIRECTED, UNDIRECTED = range(3)
_KINDS = {
    "gap": r"ej|gj|gap|gap ?(junctions?|jn)|electric(al)?( synapses?)?",
    "chemical": r"chem|chemical( synapses?)?",
}


def layer_kind(name: str) -> str | None:
    """Return "gap" or "chemical" for the names that connectomes give those layers."""
    words = re.sub(r"[\s_-]+", " ", name.lower())
    return next((kind for kind, form in _KINDS.items() if re.fullmatch(form, words)), None)


@dataclass(frozen=True)
class Hints:
    """What a format or a header implies about all its links."""

    one_way: bool  # links that all go one way are arcs, not an undirected list
    senders: bool  # the columns name a sender and a receiver
    mirrored: bool  # the format lists an undirected link both ways by nature


@dataclass(frozen=True)
class Listed:
    """One layer's links in the file's order, each with the direction that the file states."""

    name: str
    source: IntArray
    target: IntArray
    weight: FloatArray
    stated: IntArray
    declared: int  # of the whole layer, which overrides that of its links

    @cached_property
    def arcs(self) -> Layer:
        return Layer.build(self.name, True, self.source, self.target, self.weight)

    @cached_property
    def reciprocity(self) -> tuple[int, int, int]:
        return self.arcs.reciprocity()

    @property
    def statements(self) -> set[int]:
        if self.declared or not len(self.stated):
            return {self.declared}
        return set(np.flatnonzero(np.bincount(self.stated)).tolist())

    @property
    def plainly_directed(self) -> bool:
        single, alike, unlike = self.reciprocity
        return layer_kind(self.name) != "gap" and bool(unlike or (single and alike))


def decided(
    listed: list[Listed], hints: Hints, asked: bool | None
) -> tuple[list[Layer], list[str]]:
    """Return the layers, and a remark on each for which something was assumed."""
    several = len(listed) > 1
    if several and any(links.plainly_directed for links in listed):
        hints = replace(hints, one_way=True)  # then a one-way layer is directed too
    layers, remarks = [], []
    for links in listed:
        layer, notes = _layer(links, hints, asked, several)
        layers.append(layer)
        if notes := _repeats(links) + notes:
            prefix = f"layer {links.name!r}: " if several else ""
            remarks.append(prefix + "; ".join(notes))
    return layers, remarks


def _repeats(links: Listed) -> list[str]:
    notes = []
    if len(links.arcs) < len(links.weight):
        keys = np.sort(pair_keys(links.source, links.target)[links.weight != 0])
        if repeats := int((keys[1:] == keys[:-1]).sum()):
            notes.append(f"{plural(repeats, 'repeated link')} added up (--binary counts once)")
        if cancelled := len(keys) - repeats - len(links.arcs):
            notes.append(f"{plural(cancelled, 'link')} cancelled out, even with --binary")
    return notes


def _mixed(links: Listed) -> Layer:
    """Read each undirected link as two arcs, beside the directed ones."""
    plain, columns = links.stated == UNDIRECTED, (links.source, links.target, links.weight)
    both = Layer.build(links.name, True, *(column[plain] for column in columns))
    parts = zip(both.as_undirected().entries(), columns, strict=True)
    return Layer.build(links.name, True, *(np.r_[a, b[~plain]] for a, b in parts))


def _layer(
    links: Listed, hints: Hints, asked: bool | None, several: bool
) -> tuple[Layer, list[str]]:
    stated, notes = links.statements, []
    if stated >= {DIRECTED, UNDIRECTED} and asked is not False:
        return _mixed(links), ["each undirected link among directed ones read as two arcs"]
    if layer_kind(links.name) == "gap" and several and DIRECTED not in stated:
        directed = False
        if UNDIRECTED not in stated or asked:
            notes.append("gap junctions read as undirected")
    elif asked is not None:
        directed = asked
    elif stated - {UNSTATED}:
        directed = DIRECTED in stated
    else:
        directed, reason = _guessed(links, hints)
        kind, other = ("directed", "undirected") if directed else ("undirected", "directed")
        if any(links.reciprocity):
            notes.append(f"read as {kind}, as {reason} (--{other} changes this)")
    if directed:
        return links.arcs, notes
    _, alike, unlike = links.reciprocity
    if unlike:
        notes.append(f"the two directions differ in {plural(unlike, 'pair')}; kept the heavier")
    elif alike and UNDIRECTED in stated and not hints.mirrored:
        notes.append(
            f"{plural(alike, 'link')} listed both ways counted once (--directed keeps both)"
        )
    return links.arcs.as_undirected(), notes


def _guessed(links: Listed, hints: Hints) -> tuple[bool, str]:
    single, alike, unlike = links.reciprocity
    if layer_kind(links.name) == "gap":
        return False, "these are gap junctions"
    if hints.senders or layer_kind(links.name) == "chemical":
        return True, "the links go from sender to receiver"
    if not single and not unlike:
        return False, "every link is listed both ways, and counts once"
    if alike or unlike or hints.one_way:
        return True, "some links have no equal link back"
    return False, "no direction is stated and no link is listed both ways"
