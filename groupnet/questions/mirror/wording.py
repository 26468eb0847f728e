"""A mirror in words and tables."""

from collections import Counter
from dataclasses import replace

from ..._base.tables import Extent, Table, table_of
from ..._base.text import in_paragraphs, percent, plural, series
from ...network import indexed
from ...network.sides import stated_hands
from ...stats.verdict import NOT_ENOUGH
from .. import pairing
from ..chance import about_chance
from ..methods import about_confirmation, methods_paragraph, name_of
from .check import PairCheck, is_left_and_right, pair_check
from .noise import counting_noise
from .record import MirrorRecord, partners_of

_BRIEF_ROWS = 5  # of the least symmetric pairs or links, on one screen
_USUAL_ROWS = 10


def counts(mirror: MirrorRecord) -> str:
    return (
        f"{plural(len(mirror.pairs), 'pair')} and {plural(len(mirror.unpaired), 'unpaired node')}, "
        f"with ε = {percent(mirror.epsilon)}"
    )


def title(mirror: MirrorRecord) -> str:
    """Return the title of the report."""
    pairs = plural(len(mirror.pairs), "pair")
    check = pair_check(mirror)
    if mirror.supported is False:
        finding = f"{NOT_ENOUGH} for a mirror symmetry"
    elif not mirror.pairs:
        finding = "no mirror symmetry was found"
    elif not is_left_and_right(mirror):
        finding = f"the wiring has a mirror symmetry of {pairs}"
    elif check is None:
        finding = f"left and right mirror each other, in {pairs}"
    else:
        stated = plural(check.stated_count, check.noun)
        finding = f"the wiring reveals {len(check.agreeing):,} of {stated}"
    return f"{name_of(mirror.network)}: {finding}"


def _what_was_paired(mirror: MirrorRecord, check: PairCheck | None) -> str:
    """Say how many nodes were paired, and what the search knew beside the wiring."""
    knowledge = {
        "the given sides": mirror.settings.get("sides"),
        "the known pairs": mirror.settings.get("known"),
        "the nodes' colours": mirror.network.colours,
    }
    used = [words for words, given in knowledge.items() if given]
    subject = f"With {series(used)}, the wiring" if used else "The wiring alone"
    size = len(mirror.network)
    if not mirror.pairs:
        return f"{subject} pairs none of the {plural(size, 'node')}."
    nodes = f"{2 * len(mirror.pairs):,} of the {size:,}" if mirror.unpaired else f"all {size:,}"
    pairs = plural(len(mirror.pairs), "pair")
    if mirror.supported is False:
        return f"The best mirror that was found sorts {nodes} nodes into {pairs}."
    if check is None and is_left_and_right(mirror):
        return f"{subject} sorts {nodes} nodes into {pairs} that mirror left and right."
    return f"{subject} sorts {nodes} nodes into {pairs} of mirror images."


def _what_agrees(mirror: MirrorRecord, check: PairCheck | None) -> list[str]:
    if check is None or not mirror.pairs:
        return []
    opening = "Known pairs aside, these" if mirror.settings.get("known") else "These"
    return [
        f"{opening} include {len(check.agreeing):,} of the "
        f"{plural(check.stated_count, check.noun)} given by {check.source}, which the search did "
        "not use."
    ]


def _what_does_not_agree(check: PairCheck | None) -> list[str]:
    if check is None:
        return []
    sentences = []
    if check.contradicting:
        pairs = plural(len(check.contradicting), "pair")
        sentences.append(f"The mirror contradicts {check.source} in {pairs}.")
    if check.unchecked:
        sentences.append(
            f"In {plural(len(check.unchecked), 'pair')}, neither node has a stated partner, so the "
            "two may merely be wired alike."
        )
    return sentences


def _about_epsilon(mirror: MirrorRecord) -> list[str]:
    if not mirror.pairs:
        return []
    if mirror.epsilon == 0:
        return ["The mirror is exact: its uncertainty constant is ε = 0.0%."]
    opening = "The mirror is a pseudosymmetry, with"
    if mirror.supported is False:
        opening = "This pairing has"
    sentences = [
        f"{opening} the uncertainty constant ε = {percent(mirror.epsilon)}.",
        "That is the share of the link weight that does not match its mirror image.",
    ]
    if mirror.supported:
        sentences += counting_noise(indexed(mirror.network), partners_of(mirror), mirror.epsilon)
    return sentences


def _about_sides(mirror: MirrorRecord) -> list[str]:
    if mirror.sides is None:
        return ["The wiring does not show which nodes lie on the same side."]
    counts = Counter(side for side in mirror.sides.values() if side is not None)
    sizes = series([f"side {side} has {plural(count, 'node')}" for side, count in counts.items()])
    if mirror.settings.get("sides"):
        return [f"Of the two sides, {sizes}."] if counts else []
    sentences = [f"The wiring also suggests sides: {sizes}."]
    hands = stated_hands(indexed(mirror.network))
    sides_of_left = Counter(mirror.sides.get(node) for node in hands if hands[node] < 0)
    left_count = sides_of_left.total()
    del sides_of_left[None]
    if sides_of_left and is_left_and_right(mirror):
        ((side, count),) = sides_of_left.most_common(1)
        left = plural(left_count, "node")
        sentences.append(f"Of the {left} known to be on the left, side {side} holds {count:,}.")
    return sentences


def _about_other_animals(mirror: MirrorRecord) -> list[str]:
    if mirror.confirmation is None or not mirror.pairs:
        return []
    return [
        f"It {'holds' if replica.holds else 'is not confirmed'} in {name}."
        for name, (replica,) in mirror.confirmation.networks.items()
        if replica
    ]


def paragraphs(mirror: MirrorRecord) -> list[str]:
    """Return the finding, how good the pairs are, how exact the mirror is, and what chance is."""
    check = pair_check(mirror)
    found = [_what_was_paired(mirror, check), *_what_agrees(mirror, check)]
    verdict = pairing.against_chance(mirror.verdict, "this mirror")
    finding = verdict + found if mirror.supported is False else found + verdict

    on_pairs = []
    if mirror.supported is not None and mirror.pairs:
        on_pairs.append(pairing.confidence_sentence(mirror.confidence, mirror.supported))
        on_pairs += _what_does_not_agree(check)
        on_pairs += _about_sides(mirror)
    if mirror.supported is False and not mirror.settings.get("sides"):
        on_pairs.append("If you know the sides, give them: the test then needs less evidence.")
    return in_paragraphs(
        finding + _about_other_animals(mirror),
        on_pairs,
        _about_epsilon(mirror),
        about_chance(mirror.verdict, mirror.settings, mirror.network),
    )


def pair_table(mirror: MirrorRecord, extent: Extent = "usual") -> Table:
    heading = f"Network: {indexed(mirror.network).summary()}"
    notes = []
    side = mirror.sides or {}
    first_sides = {side.get(node) for node, _ in mirror.pairs}
    if len(first_sides) == 1 and None not in first_sides and extent != "brief":
        notes.append(f"The first node of each pair is on side {first_sides.pop()}.")
    check = pair_check(mirror)
    if check is not None and check.missed and mirror.pairs:
        missed = pairing.listed_nodes([f"{a}/{b}" for a, b in check.missed], extent)
        notes.append(f"Given by {check.source}, but not found: {missed}.")
    if mirror.unpaired and mirror.pairs:
        notes.append(f"Unpaired: {pairing.listed_nodes(mirror.unpaired, extent)}.")
    return pairing.pair_table(heading, ("node", "partner"), mirror.pairs, mirror.confidence, notes)


def with_check(table: Table, mirror: MirrorRecord) -> Table:
    """Return the table of pairs with a column that says which are stated too, if any are."""
    check = pair_check(mirror)
    if check is None:
        return table
    outcome = dict.fromkeys(check.agreeing, "yes")
    outcome |= dict.fromkeys(check.contradicting, "no")
    outcome |= dict.fromkeys(check.unchecked, "no partner is stated")
    rows = [(*row, outcome.get((row[0], row[1]), "known in advance")) for row in table.rows]
    return replace(table, columns=[*table.columns, f"agrees with {check.source}"], rows=rows)


def tables(mirror: MirrorRecord, extent: Extent) -> list[Table]:
    """Return the pairs, any confirmation, and the least symmetric parts of a supported mirror."""
    found = [pair_table(mirror, extent)]
    if mirror.confirmation is not None:
        found.append(table_of(mirror.confirmation))
    if mirror.supported is not False:
        count = _BRIEF_ROWS if extent == "brief" else _USUAL_ROWS
        listings = mirror.least_symmetric_pairs(count), mirror.least_symmetric_links(count)
        found += [table_of(listing) for listing in listings if listing]
    return found


def methods(mirror: MirrorRecord) -> str:
    what = "left and right homologues" if is_left_and_right(mirror) else "the nodes"
    sentences = pairing.about_matching(what, mirror.settings, mirror.verdict, mirror.network)
    sentences += about_confirmation(mirror.confirmation)
    return methods_paragraph(sentences, mirror.settings)
