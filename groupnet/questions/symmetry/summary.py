"""An analysis in a few sentences that can be quoted: what is symmetric, how nearly, how sure."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

from ..._base.integers import in_a_sentence
from ..._base.spelling import option
from ..._base.text import edit_count, in_paragraphs, percent, plural, series
from ...groups import Group, indexed_group
from ...groups.explanation import explanation, ring_name
from ...groups.rings import evident_ring
from ...ideal import Epsilon
from ...ideal.measure import written_epsilon
from ...network import Network, indexed
from ...network.sides import named_pairs, orbits_are_left_and_right
from ...stats.verdict import NOT_ENOUGH
from ..chance import about_chance, verdict_sentences
from ..edits import what_an_edit_is
from ..methods import name_of
from .record import AnalysisRecord, ExactRecord, was_searched
from .sector import Sector

_DESCRIBED = 3  # sectors that get a sentence each
_EPSILON_STEP = 0.05  # a limit on ε is suggested in such steps,
_EPSILON_ROOM = 0.02  # and with this much room for another run to differ
_FEWEST_NAMED_PAIRS = 3  # fewer are plain from the sectors themselves


def _shown(result: AnalysisRecord) -> dict[int, Sector]:
    """Return the sectors by number, without those that have not enough evidence."""
    numbered = enumerate(result.sectors, 1)
    return {number: sector for number, sector in numbered if sector.supported is not False}


def _exchange_left_and_right(network: Network, groups: Iterable[Group]) -> bool:
    # The shapes know their orbits. `Group.orbits` would import SymPy, which is slow to load.
    views = map(indexed_group, groups)
    orbits = [orbit for view in views for orbit in view.partition(view.items, view.shape.orbit)]
    return orbits_are_left_and_right(indexed(network), orbits)


def _is_left_and_right(result: AnalysisRecord) -> bool:
    """Say whether the whole exchanges left and right, and the sectors that are not doubted too."""
    groups = (sector.group for sector in _shown(result).values())
    of_whole = _exchange_left_and_right(result.network, [result.group])
    return of_whole and _exchange_left_and_right(result.network, groups)


def _kind(result: AnalysisRecord) -> str:
    return "a pseudosymmetry" if result.edits else "an exact symmetry"


def title(result: AnalysisRecord) -> str:
    """Return the title of the report."""
    return f"{name_of(result.network)}: {_headline(result)}"


def _headline(result: AnalysisRecord) -> str:
    count = len(result.sectors)
    within = " within the limit on ε" if result.beyond_epsilon else ""
    if not count:
        return f"no symmetry was found{within}"
    if result.supported is False:
        which = "a symmetry" if was_searched(result) else "the given symmetry"
        return f"{NOT_ENOUGH} for {which}{within}"
    text = _kind(result)
    if _is_left_and_right(result):
        text += " between left and right"
    elif count == 1:
        ring = evident_ring(indexed_group(result.group))
        text += f" in {ring_name(ring)}" if ring else f" of {len(result.group.nodes):,} nodes"
    if count > 1:
        text += f", in {count:,} sectors"
    supported = len(_shown(result))
    if result.supported is None:
        return f"{text}, not tested against chance"
    if count > 1 and supported < count:
        return f"{text} ({supported:,} supported)"
    return text


def _what_was_found(result: AnalysisRecord) -> list[str]:
    """Return the finding and its verdict. A doubt comes before what is doubted."""
    count = len(result.sectors)
    moved = f"{len(result.group.nodes):,} of the {len(result.network):,} nodes"
    if count > 1:
        moved += f", in {count:,} independent sectors"
    searched = was_searched(result)
    if result.verdict is not None and not result.supported:
        doubted = "the best symmetry that was found" if searched else "the given symmetry"
        if result.beyond_epsilon:
            doubted = "what lies within that limit"
        verdict = verdict_sentences(result.verdict, doubted, searched)
        return [*verdict, f"That symmetry moves {moved}."]

    between = " between left and right" if _is_left_and_right(result) else ""
    found = [f"The network has {_kind(result)}{between}.", f"It moves {moved}."]
    if result.verdict is None:
        return [*found, "There is no verdict on this result, so any of it could be chance."]
    whole = "the symmetry as a whole" if count > 1 else "this symmetry"
    found += verdict_sentences(result.verdict, whole, searched)
    if not searched:
        found.append("That assumes that the symmetry was chosen without seeing this network.")
    return found


def _how_many_are_supported(result: AnalysisRecord) -> list[str]:
    count = len(result.sectors)
    supported = len([sector for sector in result.sectors if sector.supported])
    if not result.supported or supported == count == 1:
        return []
    if supported == 0:
        return ["No sector is supported by itself."]
    if supported == count:
        return ["Each sector is supported by itself too."]
    verb = "is" if supported == 1 else "are"
    return [f"Taken singly, {plural(supported, 'sector')} {verb} supported."]


def _about_sector(result: AnalysisRecord, number: int, sector: Sector) -> list[str]:
    sentences = [f"Sector {number} holds {explanation(indexed_group(sector.group))}."]
    if len(result.sectors) > 1 and _exchange_left_and_right(result.network, [sector.group]):
        sentences.append("It exchanges left and right.")
    if sector.asymmetry is None or sector.epsilon is None:
        return sentences
    if not sector.asymmetry:
        return [*sentences, "It is exact."]
    return [
        *sentences,
        f"Its uncertainty constant is {_stated_epsilon(sector.epsilon)}, and "
        f"{percent(sector.asymmetry)} of its own wiring is broken (asymmetry).",
    ]


def _direct_product(count: int) -> str:
    return f"the direct product of {count:,} normal subgroups, one for each sector"


def _about_ideal(result: AnalysisRecord) -> list[str]:
    """Return sentences on the edits, and on the factorization of the group."""
    sentences = []
    if result.edits:
        sentences.append(
            f"It takes {edit_count(result.edits)} to reach the ideal network, in which the "
            "symmetry is exact."
        )
    if len(result.sectors) > 1:
        group = "Its symmetry group" if result.edits else "The symmetry group"
        sentences.append(f"{group} is {_direct_product(len(result.sectors))}.")
    return sentences + what_an_edit_is(result.edits, result.network, result.ideal)


def _sides(result: AnalysisRecord, shown: list[Sector]) -> Iterator[str]:
    """Yield a sentence on the pairs such as AVAL and AVAR, if the sectors join enough of them."""
    pairs = named_pairs(result.network.nodes)
    orbit_of = {node: orbit for sector in shown for orbit in sector.group.orbits for node in orbit}
    joined = sum(right in orbit_of.get(left, ()) for left, right in pairs)
    if joined >= _FEWEST_NAMED_PAIRS:
        subject = "Supported sectors" if result.supported else "The sectors"
        yield (
            f"{subject} join {joined:,} of the {len(pairs):,} left/right pairs that the names "
            "suggest."
        )


def _confirmed(result: AnalysisRecord) -> Iterator[str]:
    if result.confirmation is None:
        return
    counts = []
    for name, replicas in result.confirmation.networks.items():
        tested = [replica for replica in replicas if replica]
        holding = sum(replica.holds for replica in tested)
        counts.append(f"{holding:,} of {len(tested):,} in {name}")
    yield f"The sectors were tested again in other networks. Those that hold are {series(counts)}."


def _stated_epsilon(epsilon: Epsilon) -> str:
    sign = "= " if epsilon.exact else ""  # a bound is written with its own sign
    return f"ε {sign}{written_epsilon(epsilon)}"


def _with_epsilon(sector: Sector, epsilon: Epsilon) -> str:
    what = explanation(indexed_group(sector.group), briefly=True)
    return f"{what} ({_stated_epsilon(epsilon)})"


def _beyond(result: AnalysisRecord) -> Iterator[str]:
    """Yield a sentence on the supported sectors that the limit on ε left out, if there are any."""
    largest_first = sorted(result.beyond_epsilon, key=lambda sector: -len(sector.nodes))
    sectors = [(sector, sector.epsilon) for sector in largest_first if sector.epsilon is not None]
    if not sectors:
        return
    described = "; ".join(_with_epsilon(*each) for each in sectors[:_DESCRIBED])
    highest = max(epsilon for _, epsilon in sectors)
    steps = math.floor((highest + _EPSILON_ROOM) / _EPSILON_STEP) + 1
    enough = min(1, round(steps * _EPSILON_STEP, 2))
    yield (
        f"The limit of {percent(result.settings['epsilon'])} on ε leaves out a symmetry that "
        f"would be supported: {described}. Use {option('epsilon', enough)} to see it."
    )


def _narrower_test(result: AnalysisRecord) -> Iterator[str]:
    """Point to the test of a mirror, after a search that supported nothing."""
    if was_searched(result) and result.supported is False and not result.beyond_epsilon:
        yield (
            "If you expect left and right to mirror each other, test that alone with groupnet "
            "mirror, or find_mirror in Python. That needs less evidence."
        )


def paragraphs(result: AnalysisRecord) -> list[str]:
    """Return the finding, its largest sectors, the ideal network, and what chance is."""
    beyond = list(_beyond(result))
    advice = list(_narrower_test(result))
    if not result.sectors:
        within = " within the limit on ε" if result.beyond_epsilon else ""
        if was_searched(result):
            return in_paragraphs([f"The search moved no node{within}.", *beyond, *advice])
        return ["The given symmetry moves no node."]

    finding = _what_was_found(result) + _how_many_are_supported(result)
    shown = _shown(result)
    largest = sorted(shown, key=lambda number: -len(shown[number].nodes))[:_DESCRIBED]
    on_sectors = []
    for number in largest:
        on_sectors += _about_sector(result, number, shown[number])
    on_sectors += _sides(result, list(shown.values()))
    on_sectors += _confirmed(result)
    if result.supported:
        on_sectors += beyond
    else:  # what is supported comes first
        finding = beyond + finding
    on_chance = about_chance(result.verdict, result.settings, result.network)
    return in_paragraphs(finding + advice, on_sectors, _about_ideal(result), on_chance)


def _between_left_and_right(result: ExactRecord) -> bool:
    return result.network is not None and _exchange_left_and_right(result.network, [result.group])


def exact_title(result: ExactRecord) -> str:
    """Return the title of the report."""
    name = f"A network of {plural(result.size['nodes'], 'node')}"
    if result.network is not None:
        name = name_of(result.network)
    if result.group.order == 1:
        return f"{name}: no exact symmetry"
    sectors = plural(indexed_group(result.group).sector_count, "sector")
    between = " between left and right" if _between_left_and_right(result) else ""
    return f"{name}: {in_a_sentence(result.group.order)} exact symmetries{between}, in {sectors}"


def exact_summary(result: ExactRecord) -> str:
    group = result.group
    if group.order == 1:
        return "The network has no exact symmetry: every node is fixed."
    count = indexed_group(group).sector_count
    sentences = [
        f"The network has {in_a_sentence(group.order)} exact symmetries, counting the one "
        "that moves nothing.",
        f"They move {len(group.nodes):,} of its {result.size['nodes']:,} nodes, in "
        f"{plural(count, 'independent sector')}.",
    ]
    if _between_left_and_right(result):
        sentences.append("They exchange left and right.")
    if count > 1:
        sentences.append(f"The symmetry group is {_direct_product(count)}.")
    return " ".join(sentences)
