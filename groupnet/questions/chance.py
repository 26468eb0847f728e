"""A verdict in words, and the random networks behind it. Every question's summary uses these."""

from .._base.files import Json
from ..network import Network, indexed
from ..stats.notation import Undecided
from ..stats.nulls import null_in_sentences, null_limits
from ..stats.verdict import NOT_ENOUGH, Verdict, marked_p, stated_p


def verdict_sentences(verdict: Verdict, finding: str, searched: bool) -> list[str]:
    """Say whether a finding, such as "this mirror", is supported, and give its p-value."""
    if verdict.supported:
        outcome = f"{finding.capitalize()} is supported: it stands out from random networks"
    else:
        outcome = f"There is {NOT_ENOUGH} for {finding}: it does not stand out from random networks"
    if isinstance(marked_p(verdict), Undecided):
        opening = "Allowing for the search, it" if searched else "It"
        return [f"{outcome}.", f"{opening} is too weak to get a p-value."]
    remark = "allowing for the search" if searched else ""
    return [f"{outcome} ({stated_p(verdict, remark)})."]


def about_chance(verdict: Verdict | None, settings: Json, *networks: Network) -> list[str]:
    """Return sentences on the null model, and on its limits if the finding stands out from it."""
    if verdict is None:
        return []
    sentences = null_in_sentences(verdict.null, settings, *map(indexed, networks))
    if verdict.supported:
        sentences.append(null_limits(verdict.null))
    return sentences
