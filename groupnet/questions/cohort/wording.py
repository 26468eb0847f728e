"""A study in words and tables."""

from __future__ import annotations

import statistics
from collections.abc import Sequence
from dataclasses import replace

from ... import datasets
from ..._base.spelling import spelled
from ..._base.tables import Extent, Formats, Table
from ..._base.text import in_paragraphs, names, plural, printable, series
from ...network import IndexedNetwork
from ...network.sides import orbits_are_left_and_right
from ...stats.nulls import null_spelled_out
from ...stats.verdict import NOT_ENOUGH
from ..chance import verdict_sentences
from .directional import animals_needed
from .effect import Contrast, Effect
from .record import Orbit, StudyRecord
from .sides import OrbitChange

_NAMED = 4  # orbits in the summary, and nodes of each
_SHOWN = 20  # rows of a printed table
_MEASURES = "asymmetry", "fluctuating", "Horn", "Horn fluctuating", "uncorrected", "directional"
_BELOW_ZERO = (
    "These estimates subtract the expected noise, and the fluctuating one the shared part too. A "
    "value is below 0 where that is more than the difference that was seen."
)


def _share(value: float) -> str:
    return f"{value:.1%}"


def _shares(values: Sequence[float]) -> str:
    return names([f"{value:.0%}" for value in values])


def _points(value: float) -> str:
    """Write a change of asymmetry in percentage points."""
    return f"{100 * value:+.3g}"


def one_sided(study: StudyRecord) -> list[Orbit]:
    """Return the orbits whose directional asymmetry is significant."""
    return [orbit for orbit in study.orbits if orbit.p_value <= study.settings["alpha"]]


def changed(study: StudyRecord) -> list[OrbitChange]:
    """Return the orbits whose sides change significantly with the compared column."""
    changes = study.effect.orbits if study.effect else ()
    return [change for change in changes if change.p_value <= study.settings["alpha"]]


def measured_count(study: StudyRecord) -> int:
    """Return the number of animals that had enough links to be measured."""
    return sum(subject.asymmetry is not None for subject in study.subjects)


def level(value: float | str) -> str:
    """Write a group's name, or a value of a column of numbers."""
    return value if isinstance(value, str) else f"{value:g}"


def subject_table(study: StudyRecord) -> Table:
    columns = ["subject", "nodes", "links", "weight", *_MEASURES[:-1], "left out"]
    rows = [[name, *measures] for name, _, *measures in study.subjects]
    if study.effect:
        by = study.effect.column
        columns.insert(1, f"by {by}" if by in columns else by)
        rows = [list(subject) for subject in study.subjects]
    formats = dict.fromkeys(_MEASURES, _share) | {"weight": "{:,.6g}".format}
    unprinted = ["left out", "Horn fluctuating"]
    if not study.settings["underdispersed"]:
        unprinted.append("Horn")
    notes = []
    if any(min(x.asymmetry or 0, x.fluctuating or 0) < 0 for x in study.subjects):
        notes.append(_BELOW_ZERO)
    return Table("", columns, rows, formats, notes, unprinted)


def orbit_table(study: StudyRecord) -> Table:
    notes = ["Orbits are measured by Horn's index."] if study.settings["underdispersed"] else []
    columns = ["nodes", "subjects", "shares of weight", "asymmetry", "directional", "family-wise p"]
    formats = dict.fromkeys(_MEASURES, _share) | {
        "shares of weight": _shares,
        "family-wise p": "{:.2g}".format,
    }
    return Table("", columns, study.orbits, formats, notes)


def change_table(effect: Effect) -> Table:
    columns = ["nodes", "subjects", "from", "to", "gains", "loses", "ratio before", "ratio after"]
    rows = [
        (x.nodes, x.subjects, *x.between, x.gains, x.loses, x.before, x.after, x.gain, x.p_value)
        for x in effect.orbits
    ]
    formats: Formats = {
        "from": level,
        "to": level,
        "gains": str,
        "loses": str,
        "ratio before": "{:.2f}".format,
        "ratio after": "{:.2f}".format,
        "gain": "{:+.0%}".format,
        "family-wise p": "{:.2g}".format,
    }
    note = "A ratio is the strength of the node that gains over that of the node that loses."
    heading = f"Change of directional asymmetry with {effect.column}"
    return Table(heading, [*columns, "gain", "family-wise p"], rows, formats, [note])


def orbits_with_changes(study: StudyRecord) -> Table:
    """Return the table of orbits, with each one's change beside it if the animals were compared."""
    orbits = orbit_table(study)
    if not (study.effect and study.effect.orbits):
        return orbits
    changes = change_table(study.effect)
    added = [*changes.columns[2:-1], "family-wise p of change"]
    by_nodes = {nodes: cells for nodes, _, *cells in changes.rows}
    rows = [[*row, *by_nodes.get(row.nodes, [None] * len(added))] for row in study.orbits]
    return replace(orbits, columns=[*orbits.columns, *added], rows=rows)


def _interval(ends: tuple[float, float]) -> str:
    return " to ".join(map(_points, ends))


def contrast_table(effect: Effect) -> Table:
    return Table(
        f"Fluctuating asymmetry by {effect.column}, in percentage points",
        ["from", "to", "change", "interval", "adjusted p"],
        [(*x.groups, x.size, x.interval, x.p_value) for x in effect.contrasts],
        {"change": _points, "interval": _interval, "adjusted p": "{:.2g}".format},
    )


def _cut_short(table: Table, whole_table: str) -> Table:
    """Return the first rows of a long table, with a note that says where the rest are."""
    rows = list(table.rows)
    if len(rows) <= _SHOWN:
        return table
    note = f"{len(rows) - _SHOWN:,} more are in {whole_table}."
    return replace(table, rows=rows[:_SHOWN], notes=[*table.notes, note])


def shown(study: StudyRecord, extent: Extent) -> list[Table]:
    """Return the tables that a study prints. On a screen, the command line cuts them itself."""
    subjects = subject_table(study)
    orbits = replace(orbit_table(study), title="Orbits")
    if extent != "all":
        orbits = replace(orbits, title="Orbits with directional asymmetry", rows=one_sided(study))
    if extent == "usual":
        subjects = _cut_short(
            subjects, spelled(python="subjects.to_pandas()", shell="--table FILE")
        )
        orbits = _cut_short(
            orbits, spelled(python="orbits.to_pandas()", shell="--orbit-table FILE")
        )
    tables = [replace(subjects, notes=[*subjects.notes, *study.notes])]
    if extent == "all" or one_sided(study):
        tables.append(orbits)
    if study.effect and len(study.effect.contrasts) > 1:
        tables.append(contrast_table(study.effect))
    if study.effect and study.effect.orbits and extent == "all":
        tables.append(change_table(study.effect))
    elif study.effect and changed(study):
        changes = change_table(replace(study.effect, orbits=changed(study)))
        if extent == "usual":
            where = spelled(python="effect.orbits.to_pandas()", shell="--orbit-table FILE")
            changes = _cut_short(changes, where)
        tables.append(changes)
    return tables


def stated_change(column: str, found: Contrast | Effect, alpha: float) -> str:
    """Return the size of a change with its interval and p-value, for use within a sentence."""
    step = "from {} to {}".format(*found.groups) if found.groups else f"for each unit of {column}"
    how_sure = f"p = {found.p_value:.2g}"
    if found.interval:
        how_sure = f"{100 * (1 - alpha):g}% interval {_interval(found.interval)}, {how_sure}"
    return f"{_points(found.size)} percentage points {step} ({how_sure})"


def _is_left_and_right(study: StudyRecord) -> bool:
    """Say whether the names show that. A study keeps no other node data."""
    named = IndexedNetwork(tuple(study.group.nodes), ())
    return orbits_are_left_and_right(named, study.group.orbits)


def _symmetry(study: StudyRecord) -> str:
    between = _is_left_and_right(study)
    return "the symmetry between left and right" if between else "the given symmetry"


def title(study: StudyRecord) -> str:
    """Return the title of the report."""
    animals = [subject.name for subject in study.subjects if subject.asymmetry is not None]
    finding = f"{_symmetry(study)} is supported"
    if not study.supported:
        finding = f"{NOT_ENOUGH} for {_symmetry(study)}"
    return printable(f"{animals[0]} and {plural(len(animals) - 1, 'more animal')}: {finding}")


def _verdict(study: StudyRecord) -> list[str]:
    return [
        *verdict_sentences(study.verdict, _symmetry(study), searched=False),
        f"It was tested in the mean network of {measured_count(study):,} animals.",
    ]


def _about_null(study: StudyRecord) -> list[str]:
    return null_spelled_out(study.verdict.null, study.settings["null_model"])


def _name_of_orbit(nodes: Sequence[object]) -> str:
    name = "/".join(map(str, nodes[:_NAMED]))
    return f"{name}/…" if len(nodes) > _NAMED else name


def _direction(study: StudyRecord) -> str:
    alpha = study.settings["alpha"]
    count = measured_count(study)
    needed = animals_needed(study.group.order, alpha)
    if count < needed:
        return f"Directional asymmetry cannot be shown in {count} animals; that takes {needed}."
    p = study.directional_p_value
    outcome = "is beyond chance" if p <= alpha else "could be chance"
    whole = f"Over all orbits, the directional part {outcome} (p = {p:.2g})."
    of_all = f"Of the {plural(len(study.orbits), 'orbit')}"
    found = one_sided(study)
    if not found:
        return f"{whole} {of_all}, none shows it by itself."
    listed = series([_name_of_orbit(orbit.nodes) for orbit in found], _NAMED)
    shows = "shows" if len(found) == 1 else "show"
    return f"{whole} {of_all}, {len(found):,} {shows} it: {listed}."


def _change(study: StudyRecord, effect: Effect) -> str:
    alpha = study.settings["alpha"]
    column = effect.column
    change = stated_change(column, effect, alpha)
    if effect.p_value > alpha and any(x.p_value <= alpha for x in effect.bounds):
        low, high = (stated_change(column, x, alpha) for x in effect.bounds)
        return (
            f"Whether fluctuating asymmetry changes with {column} cannot be told: it changes by "
            f"{low} if Poisson noise is taken out, and by {high} if none is."
        )
    if effect.p_value > alpha:
        return f"Fluctuating asymmetry shows no sure change with {column}: {change}."
    if study.settings["confounded"]:
        return (
            f"Fluctuating asymmetry changes by {change}. But the number of links changes with "
            f"{column} too, and without counts that cannot be told from a change in sampling."
        )
    return f"Fluctuating asymmetry changes with {column}: {change}."


def _change_of_sides(study: StudyRecord, effect: Effect, p: float) -> str:
    if not effect.orbits:
        return f"No orbit has links in enough animals to compare its sides by {effect.column}."
    is_sure = p <= study.settings["alpha"]
    whole = "changes" if is_sure else "as a whole shows no sure change"
    text = f"Directional asymmetry {whole} with {effect.column} (p = {p:.2g})"
    found = changed(study)
    if not found:
        return f"{text}, though no orbit shows that by itself." if is_sure else f"{text}."
    gains = []
    previous = None
    for change in found[:_NAMED]:
        gain = f"{change.gains} gains {change.gain:.0%} on {change.loses}"
        if change.between != previous:
            gain = "from {} to {}, {}".format(*map(level, change.between), gain)
        gains.append(gain)
        previous = change.between
    if len(found) > _NAMED:
        gains.append(f"{len(found) - _NAMED:,} more")
    count = f"{len(found):,} of {plural(len(effect.orbits), 'orbit')}"
    link = ", and" if is_sure else ", but"
    shows = "shows" if len(found) == 1 else "show"
    return f"{text}{link} {count} {shows} a change: {series(gains)}."


def _antisymmetry(study: StudyRecord) -> list[str]:
    """Return a warning if the animals lean to either side, and otherwise nothing."""
    found = study.antisymmetry
    if found is None or found.p_value > study.settings["alpha"]:
        return []
    where = series(list(map(_name_of_orbit, found.pairs)), _NAMED) or "many pairs together"
    return [
        f"There are signs of antisymmetry in {where} (p = {found.p_value:.2g}). Some animals lean "
        "to one side and some to the other, with few between. The fluctuating part includes this, "
        "so it is no measure of noise in development."
    ]


def _sizes(study: StudyRecord) -> list[str]:
    directional = f"The directional part, which the animals share, is {_share(study.directional)}."
    if study.settings["underdispersed"]:
        horn = statistics.fmean(x.horn for x in study.subjects if x.horn is not None)
        return [
            f"An animal's asymmetry is {_share(horn)} on average by Horn's index, which includes "
            "the noise of counting.",
            f"Subtracting Poisson noise would leave {_share(study.asymmetry)}.",
            "That subtracts too much, as some animals' homologues are more alike than Poisson "
            "counts would be.",
            directional,
        ]
    sentences = [
        f"An animal's asymmetry is {_share(study.asymmetry)} on average.",
        f"The fluctuating part, which is each animal's own, is {_share(study.fluctuating)}.",
        directional,
    ]
    if min(study.fluctuating, study.directional) < 0:
        sentences.append(
            "Noise is subtracted, so an estimate can fall below 0. That means that none was seen."
        )
    return sentences


def _about_effect(study: StudyRecord) -> list[str]:
    effect = study.effect
    if effect is None:
        return []
    sentences = [_change(study, effect)]
    if effect.directional_p_value is not None:
        sentences.append(_change_of_sides(study, effect, effect.directional_p_value))
    covariates = study.settings.get("covariates")
    if covariates:
        sentences.append(f"This comparison allows for {series(covariates)}.")
    return sentences


def paragraphs(study: StudyRecord) -> list[str]:
    """Return the verdict with any comparison, the kinds of asymmetry, and what chance is."""
    return in_paragraphs(
        _verdict(study) + _about_effect(study),
        [*_sizes(study), _direction(study)],
        _antisymmetry(study),
        _about_null(study),
    )


def summary(study: StudyRecord) -> str:
    return " ".join(paragraphs(study))


def _method_of_effect(study: StudyRecord, effect: Effect) -> list[str]:
    covariates = study.settings.get("covariates")
    corrected = ", with Bonferroni's correction" if len(effect.contrasts) > 1 else ""
    if covariates:
        how = (
            f"by least squares, with {series(covariates, len(covariates))} as covariates and the "
            f"permutations of Freedman and Lane (1983; Winkler et al. 2014){corrected}"
        )
    elif effect.groups:
        how = f"by the Hodges-Lehmann shift and the Mann-Whitney test{corrected}"
    else:
        how = "by the slope of Sen (1968), with a permutation test of Kendall's tau"
    sentences = [f"The second was related to {effect.column} {how}."]
    if effect.groups and effect.directional_p_value is not None:  # earlier releases did neither
        sentences.append(
            "A shift had to hold about each group's own directional part and about the pooled one."
        )
        if study.settings["unequal_groups"]:
            sentences.append(
                "As the groups differed in size, it also had to pass the test of Welch (1947)."
            )
    if effect.bounds:
        sentences.append(
            "As the counts were underdispersed, a change also had to hold by the index of Horn "
            "(1966), which takes out no noise."
        )
    return sentences


def _method_of_sides(study: StudyRecord, effect: Effect) -> list[str]:
    covariates = " and the same covariates" if study.settings["covariates"] else ""
    return [
        "For a change in directional asymmetry, the log ratios of the nodes' strengths within "
        f"each orbit were regressed on {effect.column}{covariates}, with each animal weighted by "
        "the inverse of its variance over all orbits (Lange et al. 1989).",
        f"The F statistics were tested by {study.settings['samples']:,} permutations of the "
        "residuals (Freedman and Lane 1983), with step-down control over orbits, and as a whole "
        "by the lesser p-value of their maximum and their sum. The sizes are unweighted.",
    ]


def methods(study: StudyRecord) -> str:
    settings = study.settings
    sentences = [
        f"We tested the group {study.group.name}, which moves {len(study.group.nodes):,} nodes in "
        f"{plural(len(study.orbits), 'orbit')}, in {measured_count(study):,} animals with groupnet "
        f"{settings['version']} (seed {settings['seed']})."
    ]
    if study.left_out:
        sentences.append(f"We left out {plural(len(study.left_out), 'node')} without a homologue.")
    if any(subject.left_out for subject in study.subjects):
        sentences.append(
            "Where an animal lacked a member of an orbit, that orbit was left out of that animal."
        )
    index = "the index of Horn (1966), which does not depend on the scale of the weights"
    if settings["counts"]:
        index = "the index of Morisita (1959), which does not depend on the depth of counting"
    sentences += [
        "The mean network was compared with random networks.",
        *_about_null(study),
        f"Asymmetry was one less the similarity of the weights to their images, by {index}.",
        "It was divided into a directional part, which animals share, and a fluctuating part "
        "(Palmer and Strobeck 1986; Savriama and Klingenberg 2011).",
        "The first was tested by moving each animal by a random element of the group, "
        f"{settings['samples']:,} times, with step-down control of the family-wise error over "
        f"orbits at {100 * settings['alpha']:g}% (Westfall and Young 1993).",
    ]
    if one_sided(study):
        sentences.append(
            "An orbit also had to pass without its links to orbits of over twice its departure."
        )
    if study.effect:
        sentences += _method_of_effect(study, study.effect)
        if study.effect.orbits:
            sentences += _method_of_sides(study, study.effect)
    if study.antisymmetry:
        sentences.append(
            "We checked for antisymmetry by the kurtosis of the pairs' log ratios and of their "
            f"first principal component (p = {study.antisymmetry.p_value:.2g}). Any counts "
            "were first jittered, by adding a uniform random fraction of a count."
        )
    return " ".join(sentences)


def data(study: StudyRecord, source: str | None) -> str:
    """Return a paragraph that names the animals, and where they come from."""
    animals = [subject.name for subject in study.subjects]
    sentences = [f"The animals' networks are {series(animals, 12)}."]
    credits = dict.fromkeys(datasets.credit(name) for name in animals if name in datasets.NAMES)
    if credits:
        sentences.append(f"They come from {series(list(credits))}.")
    if source is not None:
        sentences.append(f"Source: {source}")
    return printable(" ".join(sentences))
