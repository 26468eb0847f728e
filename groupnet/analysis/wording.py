"""How results read, as sentences and as tables."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from .._base.arrays import Node
from .._base.errors import listing
from .._base.integers import brief
from .._base.tables import Table, names, percent, plural, table_of
from ..filters.finding import filter_table
from ..groups import Group, display, indexed_group
from ..ideal.measure import SLACK, written
from ..network import indexed
from ..stats.pvalues import GENERAL_CAVEAT, SEARCH_CAVEAT, written_p

if TYPE_CHECKING:
    from .results import Analysis, ExactAnalysis, Sector


def _blocks(blocks: list[tuple[Node, ...]]) -> str:
    shown = " ".join(f"{{{names(block, 8)}}}" for block in blocks[:8])
    if len(blocks) > 8:
        return f"{shown} ... ({len(blocks):,})"
    return "one" if len(blocks) == 1 else shown


def sector_table(sectors: list[Sector], title: str, notes: list[str] | None = None) -> Table:
    """Make a table of the columns that some sector has a value for."""
    columns: dict[str, Callable[[Sector], Any]] = {
        "nodes": lambda s: s.nodes,
        "group": lambda s: s.description,
        "order": lambda s: s.order,
        "ε": lambda s: s.epsilon,
        "mean ε": lambda s: s.mean_epsilon,
        "p": lambda s: s.p_value,
        "Holm": lambda s: s.test and s.test.holm,
        "search p": lambda s: s.search_p_value,
        "blocks": lambda s: s.blocks,
    }
    used = {k: get for k, get in columns.items() if any(get(s) is not None for s in sectors)}
    rows = ((i, *(get(s) for get in used.values())) for i, s in enumerate(sectors, 1))
    formats: dict[str, Callable[[Any], str]] = {"ε": written, "mean ε": percent, "blocks": _blocks}
    formats |= dict.fromkeys(["p", "Holm", "search p"], written_p)
    return Table(title, ["#", *used], rows, formats, notes or [])


def _symmetries(group: Group, size: int) -> str:
    sectors = plural(indexed_group(group).sector_count, "independent sector")
    moved = f"{len(group.nodes):,} of {size:,} nodes"
    return f"{brief(group.order)} symmetries in {sectors}, moving {moved}"


def _title(network: str, group: Group, size: int) -> str:
    view = indexed_group(group)
    orbits = plural(view.orbit_count(size), "orbit")
    return f"Network: {network}\nGroup:   {display.summary(view)}; {orbits}, fixed nodes included"


def analysis_finding(result: Analysis) -> str:
    if not result.sectors:
        return "No symmetry was found: every node is fixed."
    worst = max((s.epsilon for s in result.sectors if s.epsilon is not None), default=0)
    edits = plural(float(f"{result.edits:.6g}"), "edit")
    return (
        f"{f'After {edits}' if result.edits else 'Without any edit'}, the network has "
        f"{_symmetries(result.group, len(result.network))}. The largest ε is {written(worst)}."
    )


def analysis_notes(result: Analysis) -> list[str]:
    settings, notes = result.settings, []
    values = [s.epsilon for s in result.sectors if s.epsilon is not None]
    if not all(value.exact for value in values):
        notes.append("≤ marks an upper bound on ε.")
    if above := [i for i, v in enumerate(values, 1) if v > settings["epsilon"] + SLACK]:
        notes.append(
            f"Above the threshold of {percent(settings['epsilon'])}: sector {listing(above)}."
        )
    if any(s.test for s in result.sectors):
        notes.append(
            f"p compares mean ε with {plural(settings['samples'], 'random network')} of the "
            f"same degrees; Holm corrects for testing {plural(len(result.sectors), 'sector')}."
        )
        notes.append(SEARCH_CAVEAT if settings["generators"] is None else GENERAL_CAVEAT)
    if result.search_p_value is not None:
        notes.append(
            f"With the search repeated on {plural(settings['search_samples'], 'null network')},"
            f" p = {written_p(result.search_p_value)} for the whole group."
        )
        if result.saving is not None:
            notes[-1] += " The column 'search p' needs no further correction."
    return notes


def analysis_table(result: Analysis) -> Table:
    title = _title(indexed(result.network).summary(), result.group, len(result.network))
    notes = analysis_notes(result) if result.sectors else [analysis_finding(result)]
    return sector_table(result.sectors, title, notes)


def analysis_tables(result: Analysis) -> list[Table]:
    tables = [analysis_table(result)]
    if filters := [f for s in result.sectors for f in s.circulants if f.pattern.matrix.any()]:
        tables.append(filter_table(filters, len(result.network.layers) > 1))
    return [*tables, table_of(result.comparison)]


def exact_finding(result: ExactAnalysis) -> str:
    if result.group.order == 1:
        return "The network has no exact symmetry: every node is fixed."
    return f"The network has exactly {_symmetries(result.group, result.size['nodes'])}."


def exact_title(result: ExactAnalysis) -> str:
    if result.network is None:
        network = f"{plural(result.size['nodes'], 'node')}, {plural(result.size['links'], 'link')}"
    else:
        network = indexed(result.network).summary()
    return _title(network, result.group, result.size["nodes"])


def exact_overview(result: ExactAnalysis) -> Table:
    """Return the sectors one by one, or counted by type where they are many."""
    group = indexed_group(result.group)
    if display.has_few_sectors(group):
        return table_of(result)
    return replace(display.overview(group), title=exact_title(result))
