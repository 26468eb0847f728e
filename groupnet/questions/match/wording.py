"""A match in words and tables."""

from ..._base.tables import Extent, Table
from ..._base.text import in_paragraphs, percent, plural
from ...network import indexed
from ...stats.verdict import NOT_ENOUGH
from .. import pairing
from ..chance import about_chance
from ..methods import methods_paragraph, name_of
from . import wording_within
from .record import MatchRecord


def ends(match: MatchRecord) -> tuple[str, str]:
    """Return what the first and the second node of a pair are called."""
    return ("piece", "image") if match.within else ("first", "second")


def counts(match: MatchRecord) -> str:
    """Return the number of pairs and their ε, for use within a sentence."""
    own = percent(match.epsilon)
    scaled = percent(match.scaled_epsilon)
    text = f"{plural(len(match.pairs), 'pair')}, with ε = {own}"
    if scaled != own:
        text += f", or {scaled} with the weights on one scale"
    return text


def title(match: MatchRecord) -> str:
    """Return the title of the report."""
    first = name_of(match.first)
    second = name_of(match.second, opening=False)
    if match.within:
        return f"{first} within {second}: {wording_within.headline(match)}"
    if not match.supported:
        return f"{first} and {second}: {NOT_ENOUGH} for a match"
    return f"{first} and {second}: the wiring matches {plural(len(match.pairs), 'pair')} of nodes"


def _about_names(match: MatchRecord) -> list[str]:
    """Say how many pairs have one name, if most of the nodes that could be so paired are."""
    names = set(map(str, match.second))
    could = sum(str(first) in names for first, _ in match.pairs)
    same = sum(str(first) == str(second) for first, second in match.pairs)
    if 2 * same <= could or match.settings.get("known"):
        return []
    return [f"In {same:,} of them both nodes have the same name, which the search did not use."]


def _about_epsilon(match: MatchRecord) -> list[str]:
    own = percent(match.epsilon)
    scaled = percent(match.scaled_epsilon)
    sentences = [
        f"The match has the uncertainty constant ε = {own}.",
        "That is the share of the link weight that has no counterpart in the other network.",
    ]
    if scaled != own:
        sentences.append(f"With the weights of both networks on one scale, it is {scaled}.")
    return sentences


def paragraphs(match: MatchRecord) -> list[str]:
    """Return the finding, how good the pairs are, and what chance is."""
    if match.within:
        return wording_within.paragraphs(match, _about_epsilon(match))
    found = [
        f"The best match between the two networks has {plural(len(match.pairs), 'pair')} of nodes.",
        *_about_names(match),
    ]
    verdict = pairing.against_chance(match.verdict, "this match")
    return in_paragraphs(
        found + verdict if match.supported else verdict + found,
        [
            pairing.confidence_sentence(match.confidence, match.supported),
            *pairing.about_orientation(match.first),
        ],
        _about_epsilon(match),
        about_chance(match.verdict, match.settings, match.first, match.second),
    )


def pair_table(match: MatchRecord, extent: Extent = "usual") -> Table:
    names = ends(match)
    if match.within:
        heading, notes = wording_within.title_and_notes(match, extent)
        return pairing.pair_table(heading, names, match.pairs, match.confidence, notes)
    titles = []
    notes = []
    for k, network in enumerate((match.first, match.second)):
        titles.append(f"{names[k].capitalize()}: {indexed(network).summary()}")
        paired = {pair[k] for pair in match.pairs}
        unpaired = [node for node in network if node not in paired]
        if unpaired:
            listed = pairing.listed_nodes(unpaired, extent)
            notes.append(f"Without a partner in the {names[k]} network: {listed}.")
    return pairing.pair_table("\n".join(titles), names, match.pairs, match.confidence, notes)


def methods(match: MatchRecord) -> str:
    if match.within:
        return methods_paragraph(wording_within.methods(match), match.settings)
    sentences = pairing.about_matching(
        "the two networks' nodes", match.settings, match.verdict, match.first, match.second
    )
    return methods_paragraph(sentences, match.settings)
