"""The wording that a mirror and a match share, and the test of whether two results are equal."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from .._base.arrays import Node
from .._base.files import Json
from .._base.tables import Extent, Formats, Table
from .._base.text import plural, series, so_many_have
from ..matching.confidence import CONFIDENT
from ..network import Network, indexed
from ..network.sides import stated_hands
from ..stats.verdict import NOT_ENOUGH, Verdict
from .chance import verdict_sentences
from .methods import about_test

DOUBT_CAPTION = "There is not enough evidence for this pairing. "  # opens a caption


def confidence_sentence(confidence: Sequence[float], supported: bool) -> str:
    """Return a sentence on how many pairs are confident, or that all of them are a guess."""
    if not supported:
        return (
            "The pairs are only a best guess, and their confidences assume that true pairs exist."
        )
    count = sum(value >= CONFIDENT for value in confidence)
    return (
        f"Of the {plural(len(confidence), 'pair')}, {so_many_have(count)} a confidence of "
        f"{CONFIDENT:.0%} or more."
    )


def against_chance(verdict: Verdict | None, finding: str) -> list[str]:
    """Return the verdict on a finding, or nothing if an earlier release saved it without one."""
    return [] if verdict is None else verdict_sentences(verdict, finding, searched=True)


def about_orientation(network: Network) -> list[str]:
    """Return the warning that a match may be the mirror image of the true one."""
    consequence = "So if it has two sides, the match may have them exchanged throughout."
    if stated_hands(indexed(network)):
        consequence = "So the match may have left and right exchanged throughout."
    return [
        "Wiring can hardly tell a network from its mirror image.",
        consequence,
        "A known pair off the midline helps to decide.",
    ]


def doubt_suffix(supported: bool | None) -> str:
    """Return the words that end the one-line form of a result, if it is not supported."""
    return f"; {NOT_ENOUGH}" if supported is False else ""


def listed_nodes(nodes: Sequence[Node], extent: Extent) -> str:
    """Return a list of nodes in words, cut to a length that suits the extent of the output."""
    most_shown = {"brief": 8, "usual": 40, "all": len(nodes)}
    return series(nodes, most_shown[extent])


def floored(confidence: float) -> str:
    """Return a confidence as a percentage, rounded down so that only a known pair shows 100%."""
    return f"{int(confidence * 100 + 1e-9)}%"


def pair_table(
    title: str,
    ends: tuple[str, str],
    pairs: Sequence[tuple[Node, Node]],
    confidence: Sequence[float],
    notes: Sequence[str],
) -> Table:
    """Return the table of pairs with their confidences. ``ends`` head the two nodes' columns."""
    rows = [(*pair, value) for pair, value in zip(pairs, confidence, strict=True)]
    formats: Formats = {ends[0]: str, ends[1]: str, "confidence": floored}
    return Table(title, list(formats), rows, formats, notes)


def about_matching(
    what: str, settings: Json, verdict: Verdict | None, *networks: Network
) -> list[str]:
    """Return the sentences of a methods paragraph on how ``what`` was paired and tested."""
    seeds = len(settings.get("known") or ())
    sides = len(settings.get("sides") or ())
    knowledge = f"from {plural(seeds, 'seed')}" if seeds else "without seeds"
    if sides:
        knowledge += f", given the sides of {plural(sides, 'node')}"
    sentences = [
        f"We paired {what} by graph matching, {knowledge}. Node names played no part.",
        "Percolation matching (Yartseva and Grossglauser, 2013) from degree profiles (Ding et al., "
        "2021) and soft assignment (Gold and Rangarajan, 1996) proposed pairings, and a local "
        "search refined them. Confidences came from a logistic model, fitted on brains.",
    ]
    if verdict is not None:
        sentences += about_test(verdict, True, settings, *networks)
    return sentences


def _comparable(result: Any) -> dict[str, object]:
    """Return the fields of a mirror or match, with each pair mapped to its confidence."""
    values = {field.name: getattr(result, field.name) for field in fields(result)}
    confidence = values.pop("confidence")
    values["pairs"] = dict(zip(result.pairs, confidence, strict=True))
    return values


def same_pairing(first: object, second: object) -> bool:
    """Say whether two results are equal, though their pairs may be listed in different orders."""
    return type(first) is type(second) and _comparable(first) == _comparable(second)
