"""An analysis as tables with their notes, and as a methods paragraph."""

from __future__ import annotations

from dataclasses import replace

from ..._base.errors import listing
from ..._base.files import Json
from ..._base.spelling import spelled
from ..._base.tables import Extent, Table, table_of
from ..._base.text import edit_count, names, percent, plural, series
from ...filters.finding import Filter, filter_table, is_informative
from ...groups import Group, display, indexed_group
from ...ideal.measure import SLACK
from ...network import indexed
from ...stats.notation import Approximate, Bound, Undecided, written_p
from ...stats.pvalues import GENERAL_CAVEAT
from ...stats.verdict import NOT_ENOUGH, marked_p
from ..methods import about_confirmation, about_test, methods_paragraph
from .curve import PROVED
from .record import AnalysisRecord, ExactRecord, was_searched
from .sector import chosen_by_data, sector_table

_ENGINES = {"nauty": "nauty (McKay and Piperno, 2014)", "bliss": "BLISS (Junttila and Kaski, 2007)"}
_UNFOLDED = 10  # sectors without support that are still listed
_APPROXIMATE = "A p-value with ≈, < or > is approximate, as it rests on a fitted model."
_SAID_IN_SUMMARY = _APPROXIMATE, GENERAL_CAVEAT  # of a supported result


def title_of(network: str, group: Group, size: int) -> str:
    view = indexed_group(group)
    orbits = plural(view.orbit_count(size), "orbit")
    return f"Network: {network}\nGroup:   {display.summary(view)}; {orbits}, fixed nodes included"


def _on_p_values(result: AnalysisRecord) -> list[str]:
    """Say what the p-values of the sectors allow for."""
    if result.settings["generators"] is not None:
        notes = ["The p-values allow for the number of sectors.", GENERAL_CAVEAT]
        extra = [k for k, sector in enumerate(result.sectors, 1) if chosen_by_data(sector)]
        if extra:
            notes.append(
                f"Not among the given generators: sector {listing(extra)}. The ideal network has "
                "more symmetry than was given, and the p-values allow for that."
            )
        return notes
    notes = ["The p-values allow for the search and for the number of sectors."]
    if result.verdict is None and result.search_p_value is not None:
        notes.append(f"For the whole, p = {written_p(result.search_p_value)}.")
    return notes


def _on_marks(result: AnalysisRecord) -> list[str]:
    """Explain the signs that stand before some values in the table."""
    p_values = [marked_p(sector.verdict) for sector in result.sectors if sector.verdict]
    bounded_p = any(isinstance(p, Bound) for p in p_values)
    bounded_epsilon = any(s.epsilon is not None and not s.epsilon.exact for s in result.sectors)
    notes = []
    if bounded_p or bounded_epsilon:
        notes.append("≤ marks an upper bound.")
    if any(isinstance(p, Approximate) for p in p_values):
        notes.append(_APPROXIMATE)
    if any(isinstance(p, Undecided) for p in p_values):
        notes.append("A dash marks a sector that is too weak to get a p-value.")
    return notes


def _on_curve(result: AnalysisRecord) -> str:
    steps = []
    for (edits, orbits), proved in zip(result.curve, result.curve_proved, strict=True):
        mark = " (proved)" if proved else ""
        steps.append(f"{orbits:,} for {edit_count(edits)}{mark}")
    return f"The fewest orbits found for each budget are {series(steps, len(steps))}. {PROVED}"


def analysis_notes(result: AnalysisRecord) -> list[str]:
    """Return the notes under the table of sectors."""
    settings = result.settings
    notes = _on_marks(result)
    limit = settings["epsilon"]
    above = [k for k, s in enumerate(result.sectors, 1) if (s.epsilon or 0) > limit + SLACK]
    if above:
        notes.append(f"ε is above the threshold of {percent(limit)} in sector {listing(above)}.")
    if any(s.verdict or s.search_p_value is not None for s in result.sectors):
        notes += _on_p_values(result)
    if result.curve_proved:
        notes.append(_on_curve(result))
    if result.verdict is not None and result.sectors:
        notes.append(f"A sector is supported if p ≤ {settings['alpha']:g}.")
    return notes


def analysis_table(result: AnalysisRecord) -> Table:
    """List every sector, in the order of ``result.sectors``."""
    title = title_of(indexed(result.network).summary(), result.group, len(result.network))
    table = sector_table(result.sectors, title, was_searched(result))
    return replace(table, notes=analysis_notes(result))


def ranked_table(result: AnalysisRecord) -> tuple[Table, Table | None]:
    """Return the sectors with the supported ones first. Many others go into a second table."""
    table = analysis_table(result)
    table = replace(table, unprinted=[*table.unprinted, "mean ε"]).printed()
    rows = list(zip(result.sectors, table.rows, strict=True))
    first = [row for sector, row in rows if sector.supported is not False]
    rest = [row for sector, row in rows if sector.supported is False]
    if len(rest) <= _UNFOLDED:
        return replace(table, rows=first + rest), None
    title = f"{plural(len(rest), 'sector')} with {NOT_ENOUGH}"
    return replace(table, rows=first), replace(table, title=title, rows=rest, notes=[])


def analysis_tables(result: AnalysisRecord, extent: Extent) -> list[Table]:
    """Return what is printed after the summary."""
    table, folded = ranked_table(result)
    if folded is not None and extent == "all":
        table = replace(table, rows=[*table.rows, *folded.rows])
    elif folded is not None:
        where = spelled(python="to_pandas() lists", shell="--details and --json list")
        note = f"Not shown: {folded.title}. {where} them."
        table = replace(table, notes=[note, *table.notes])
    if extent == "brief":  # in which a sector takes one line, or two
        formats = {**table.formats, "nodes": lambda nodes: names(nodes, 6)}
        repeated = _SAID_IN_SUMMARY if result.supported else ()
        notes = [note for note in table.notes if note not in repeated]
        one_paragraph = [" ".join(notes)] if notes else []
        unprinted = ["blocks", "order"] if "stability" in table.columns else ["blocks"]
        table = replace(table, formats=formats, unprinted=unprinted, notes=one_paragraph)
    return [table, *further_tables(result)]


def listed_filters(result: AnalysisRecord) -> list[Filter]:
    """Return the circulants that tell something, from the sectors that are shown."""
    hidden = ranked_table(result)[1] is not None
    sectors = [s for s in result.sectors if not (hidden and s.supported is False)]
    return [f for sector in sectors for f in sector.circulants if is_informative(f)]


def further_tables(result: AnalysisRecord) -> list[Table]:
    """Return the tables after the sectors: any confirmation, the circulants, and the edits."""
    tables = [] if result.confirmation is None else [table_of(result.confirmation)]
    filters = listed_filters(result)
    if filters:
        tables.append(filter_table(filters, len(result.network.layers) > 1))
    return [*tables, table_of(result.comparison)]


def analysis_html(result: AnalysisRecord, summary: str) -> str:
    """Return what a notebook shows, in which many sectors without support are folded away.

    ``summary`` is already HTML.
    """
    table, folded = ranked_table(result)
    parts = [summary, display.formula(indexed_group(result.group))]
    parts.append(table.html())
    if folded is not None:
        inside = replace(folded, title="").html()
        parts.append(f"<details><summary>{folded.title}</summary>{inside}</details>")
    if result.confirmation is not None:
        parts.append(table_of(result.confirmation).html())
    return "".join(parts)


def _exact_title(result: ExactRecord) -> str:
    if result.network is None:
        size = f"{plural(result.size['nodes'], 'node')}, {plural(result.size['links'], 'link')}"
    else:
        size = indexed(result.network).summary()
    return title_of(size, result.group, result.size["nodes"])


def exact_table(result: ExactRecord) -> Table:
    """Return a row for each sector."""
    return sector_table(result.sectors, _exact_title(result))


def exact_overview(result: ExactRecord) -> Table:
    """Return the sectors one by one, or counted by type where they are many."""
    group = indexed_group(result.group)
    if display.has_few_sectors(group):
        return exact_table(result)
    return replace(display.overview(group), title=_exact_title(result))


def _engine(settings: Json) -> str:
    return _ENGINES[settings.get("engine", "nauty")]


def _about_search(settings: Json) -> str:
    """Return how the group was chosen."""
    if settings["generators"] is not None:
        count = len(settings["generators"])
        return f"We tested a group that was given by {plural(count, 'generator')}."
    goal = "the minimum description length (Grünwald, 2007)"
    if settings["max_edits"] is not None:
        goal = f"the fewest orbits within {settings['max_edits']:g} edits"
    text = (
        f"We searched for the group of approximate symmetries with {goal}, by simulated "
        f"annealing (Kirkpatrick et al., 1983) with {plural(settings['restarts'], 'restart')}, "
        f"and with ε at most {percent(settings['epsilon'])}."
    )
    if settings.get("ranked"):
        text += (
            " Its results, and candidates from graph matching, were ranked by their evidence "
            "against the null model."
        )
    return text


def analysis_methods(result: AnalysisRecord) -> str:
    settings = result.settings
    sentences = [
        _about_search(settings),
        f"The ideal network took the {settings['method']} of each orbit of links. Its group was "
        f"computed with {_engine(settings)}, and factorized into sectors "
        "(Morone and Makse, 2019).",
    ]
    if result.verdict is None:
        sentences.append("The result was not tested against chance.")
    else:
        searched = was_searched(result)
        sentences += about_test(result.verdict, searched, settings, result.network)
    sentences += about_confirmation(result.confirmation)
    return methods_paragraph(sentences, settings)


def exact_methods(result: ExactRecord) -> str:
    text = (
        f"We computed all exact symmetries with {_engine(result.settings)}, and factorized their "
        "group into sectors (Morone and Makse, 2019). They were not tested against chance."
    )
    return methods_paragraph([text], result.settings)
