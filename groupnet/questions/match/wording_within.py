"""A match of a piece within a whole, in words."""

from ..._base.integers import brief
from ..._base.tables import Extent
from ..._base.text import in_paragraphs, plural
from ...network import indexed
from ...stats.verdict import NOT_ENOUGH
from .. import pairing
from ..chance import about_chance
from ..methods import about_test
from .record import MatchRecord, compared


def _about_copies(match: MatchRecord) -> str:
    """Return a sentence on whether the piece has exact copies, which claims only what is proved."""
    if not match.copies:
        if match.exhaustive:
            return "The piece has no exact copy."
        return "Whether the piece has an exact copy is undecided: the search reached its limit."
    if match.unique:
        return "The piece has an exact copy, and it is unique: no other set of nodes holds one."
    if match.unique is None:
        return (
            "The piece has an exact copy. Whether it is unique is undecided: the search reached "
            "its limit."
        )
    at_least = "" if match.exhaustive else "at least "
    return (
        f"The piece has exact copies on {at_least}{match.copies:,} different sets of nodes, so the "
        "one shown is not unique."
    )


def _about_arrangements(match: MatchRecord) -> list[str]:
    """Return a sentence on the copies that use the same nodes, if there are several."""
    if not match.arrangements or match.arrangements == 1:
        return []
    at_least = "" if match.exhaustive else "at least "
    return [
        f"The piece fits these nodes in {at_least}{brief(match.arrangements)} ways, which differ "
        "only by symmetries of the piece."
    ]


def _verdict(match: MatchRecord) -> list[str]:
    sentences = pairing.against_chance(match.verdict, "this match")
    if match.copies and not match.supported:
        sentences.append("So the copy may be there by chance.")
    return sentences


def _about_chance(match: MatchRecord) -> list[str]:
    """Return sentences on the null model, which name what was rewired."""
    if match.verdict is None:
        return []
    return [
        "For the test, the piece was rewired at random and sought in the same large network.",
        *about_chance(match.verdict, match.settings, match.first),
    ]


def _about_confidence(match: MatchRecord) -> list[str]:
    if not match.copies:
        return [
            pairing.confidence_sentence(match.confidence, match.supported),
            *pairing.about_orientation(match.first),
        ]
    if not match.exhaustive:
        return ["As not all copies were listed, confidences are not known, and are given as 0."]
    return ["A pair's confidence is the share of all exact copies that have it."]


def headline(match: MatchRecord) -> str:
    """Return the finding in a few words, for a title."""
    if not match.copies:
        return "an approximate copy" if match.supported else f"{NOT_ENOUGH} for a copy"
    found = "an exact copy" if match.copies == 1 else "several exact copies"
    return found if match.supported else f"{found}, which could be chance"


def paragraphs(match: MatchRecord, about_epsilon: list[str]) -> list[str]:
    """Return the finding, how good the pairs are, and what chance is."""
    placed = (
        f"The piece is the first network, and the best match places {len(match.pairs):,} of its "
        "nodes in the second."
    )
    return in_paragraphs(
        [_about_copies(match), placed, *_verdict(match)],
        [*_about_arrangements(match), *_about_confidence(match)],
        [*about_epsilon, "Only the links among the matched nodes count."],
        _about_chance(match),
    )


def title_and_notes(match: MatchRecord, extent: Extent) -> tuple[str, list[str]]:
    """Return what stands above the table of pairs, and below it."""
    title = (
        f"Piece: {indexed(match.first).summary()}\n"
        f"Images: {compared(match).summary()}; in a network of {plural(len(match.second), 'node')}"
    )
    placed = {pair[0] for pair in match.pairs}
    unplaced = [node for node in match.first if node not in placed]
    if not unplaced:
        return title, []
    return title, [f"The colours leave no image for: {pairing.listed_nodes(unplaced, extent)}."]


def methods(match: MatchRecord) -> list[str]:
    """Return the sentences of a methods paragraph."""
    seeds = len(match.settings.get("known") or ())
    knowledge = f"from {plural(seeds, 'seed')}" if seeds else "without seeds"
    sentences = [
        f"We sought the first network, the piece, inside the second, {knowledge}. Only the links "
        "among its images counted, and node names played no part.",
        "Exact copies were sought as induced subgraphs, by backtracking with forward checking and "
        "symmetry breaking (Grochow and Kellis, 2007).",
    ]
    if not match.copies:
        sentences.append(
            "As none was found, beam search and simulated annealing maximized the likelihood of "
            "the piece under a proportional odds model (McCullagh, 1980) of the ranks of its "
            "weights, given those of its images and of their mirror images. Confidences came from "
            "placements sampled near the best ones."
        )
    if match.verdict is not None:
        sentences.append("Null networks were made from the piece, and sought in the same whole.")
        sentences += about_test(match.verdict, True, match.settings, match.first)
    return sentences
