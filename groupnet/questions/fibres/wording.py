"""A fibre repair, and a curve of repairs, in words and tables."""

from collections import Counter

from ..._base.arrays import Node
from ..._base.files import Json
from ..._base.tables import Table, table_of
from ..._base.text import edit_count, in_paragraphs, percent, plural, series
from ...network import indexed
from ...stats.notation import written_p
from ..chance import about_chance, verdict_sentences
from ..edits import what_an_edit_is
from ..methods import about_test, methods_paragraph, name_of
from .record import CurveRecord, RepairRecord


def _drift_percent(share: float) -> str:
    return percent(round(share, 6))  # so that rounding noise reads as 0


def repair_title(repair: RepairRecord) -> str:
    fibres = plural(len(repair.classes), "fibre")
    edits = f"after {edit_count(repair.edits)}" if repair.edits else "without any edit"
    doubts = {True: "", False: ", which could be chance", None: ", not tested against chance"}
    return f"{name_of(repair.network)}: {fibres} {edits}{doubts[repair.supported]}"


def _about_edits(repair: RepairRecord) -> list[str]:
    opening = "Without any edit"
    if repair.edits:
        opening = f"After {edit_count(repair.edits)}"
        if repair.settings["add_only"]:
            opening += ", all by adding"
        elif repair.settings["remove_only"]:
            opening += ", all by removing"
    return [
        f"{opening}, the nodes fall into {plural(len(repair.classes), 'class')}, called fibres.",
        "All nodes of a fibre receive the same input from each fibre (an equitable partition).",
    ]


def _about_proof(repair: RepairRecord) -> list[str]:
    if not repair.proved:
        return [
            "It is not proved that so many edits are needed.",
            f"The lower bound is {edit_count(repair.lower_bound)}.",
        ]
    if not repair.edits:
        return []
    count = repair.settings["count"]
    which = "these classes" if count is None else f"{plural(count, 'class')} or fewer"
    return [f"It is proved that no cheaper repair gives {which}."]


def _how_sure(repair: RepairRecord) -> list[str]:
    if repair.verdict is None:
        return ["There is no verdict, and any network can be repaired, so it could be chance."]
    searched = repair.settings["count"] is not None
    sentences = verdict_sentences(repair.verdict, "this repair", searched)
    if repair.supported and not searched:
        sentences.append("That assumes that the classes were chosen without seeing this network.")
    return sentences


def _about_classes(repair: RepairRecord) -> list[str]:
    """Return sentences on how the classes match the categories, and how well they keep in step."""
    sentences = []
    scores = repair.agreement
    if scores is not None:
        sentences += [
            "The classes match the nodes' categories with a homogeneity of "
            f"{scores.homogeneity['classes']:.2f}, where 1 is the most.",
            f"Chance would give {scores.chance['classes']:.2f} "
            f"(p = {written_p(scores.p_value['classes'])}).",
        ]
    drift = repair._drift
    if drift is not None:
        real = _drift_percent(max(drift.real_drift))
        ideal = _drift_percent(max(drift.ideal_drift))
        sentences += [
            "In the rate model of the real network, the nodes of a class drift apart by up to "
            f"{real} of their peak rate.",
            f"In the repaired network, that is {ideal}.",
        ]
    return sentences


def repair_paragraphs(repair: RepairRecord) -> list[str]:
    """Return the finding, the edits, what the classes are like, and what chance is."""
    return in_paragraphs(
        _about_edits(repair) + _how_sure(repair),
        what_an_edit_is(repair.edits, repair.network, repair.ideal) + _about_proof(repair),
        _about_classes(repair),
        about_chance(repair.verdict, repair.settings, repair.network),
    )


def _commonest_categories(repair: RepairRecord, nodes: tuple[Node, ...]) -> str:
    categories = repair.network.categories
    counts = Counter(categories[node] for node in nodes if node in categories)
    return series([f"{count:,} {category}" for category, count in counts.most_common()], 3)


def class_table(repair: RepairRecord) -> Table:
    """Return a row for each class. A column without any value is left out."""
    drift = repair._drift
    drift_of = dict(zip(drift.orbits, drift.real_drift, strict=True)) if drift else {}
    columns = {
        "class": range(1, len(repair.classes) + 1),
        "size": [len(nodes) for nodes in repair.classes],
        "nodes": repair.classes,
        "categories": [_commonest_categories(repair, nodes) for nodes in repair.classes],
        "real drift": [drift_of.get(nodes) for nodes in repair.classes],
    }
    used = {
        heading: cells
        for heading, cells in columns.items()
        if any(cell not in (None, "") for cell in cells)
    }
    title = f"Network: {indexed(repair.network).summary()}"
    rows = zip(*used.values(), strict=True)
    return Table(title, list(used), rows, {"real drift": _drift_percent}, repair.notes)


def repair_tables(repair: RepairRecord) -> list[Table]:
    tables = [class_table(repair)]
    if repair.edits:
        tables.append(table_of(repair.comparison))
    if repair.agreement:
        tables.append(table_of(repair.agreement))
    return tables


def _about_search(settings: Json, searched: bool) -> list[str]:
    kinds = "edits"
    if settings["add_only"]:
        kinds = "additions"
    elif settings["remove_only"]:
        kinds = "removals"
    sentences = [
        f"We sought the fewest {kinds} that give the network an equitable partition "
        f"(Leifer et al., 2022), within {settings['time_limit']:g} seconds."
    ]
    if settings["forbid"]:
        sentences.append(f"No edit could touch {plural(len(settings['forbid']), 'given pair')}.")
    if searched:
        sentences.append(
            "The classes were chosen by simulated annealing (Kirkpatrick et al., 1983) and, in a "
            "small network, by branch and bound (Land and Doig, 1960)."
        )
    else:
        sentences.append("The classes were given.")
    return sentences


def repair_methods(repair: RepairRecord) -> str:
    searched = repair.settings["count"] is not None
    sentences = _about_search(repair.settings, searched)
    if repair.verdict is not None:
        sentences.append("The statistic of the test came from a lower bound on the edits.")
        sentences += about_test(repair.verdict, searched, repair.settings, repair.network)
    if repair.agreement is not None:
        sentences.append(
            "Classes were scored by their homogeneity (Rosenberg and Hirschberg, 2007)."
        )
    return methods_paragraph(sentences, repair.settings)


def _ends_of_curve(curve: CurveRecord, noun: str) -> list[str]:
    ends = [f"{edit_count(curve.edits[k])} for {plural(curve.counts[k], noun)}" for k in (0, -1)]
    return list(dict.fromkeys(ends))


def curve_title(curve: CurveRecord) -> str:
    ends = series(_ends_of_curve(curve, "fibre"))
    return f"{name_of(curve.repairs[0].network)}: it takes {ends}"


def curve_summary(curve: CurveRecord) -> str:
    dearest = curve.repairs[0]
    proved = sum(curve.proved)
    sentences = [
        f"The network takes {series(_ends_of_curve(curve, 'class'))}.",
        "The classes are fibres: all nodes of one receive the same input from each class.",
        *what_an_edit_is(dearest.edits, dearest.network, dearest.ideal),
        f"Of the {plural(len(curve.repairs), 'repair')}, {proved:,} "
        f"{'is' if proved == 1 else 'are'} proved to be the cheapest.",
        "Any network can be repaired, so this alone is no evidence of fibres.",
        "For a verdict, ask for one number of classes.",
    ]
    return " ".join(sentences)


def curve_table(curve: CurveRecord) -> Table:
    rows = []
    for count, repair in zip(curve.counts, curve.repairs, strict=True):
        sizes = sorted(map(len, repair.classes), reverse=True)
        rows.append((count, repair.edits, repair.lower_bound, repair.proved, sizes))
    title = f"Network: {indexed(curve.repairs[0].network).summary()}"
    columns = ["classes", "edits", "lower bound", "proved", "sizes"]
    formats = dict.fromkeys(["edits", "lower bound"], "{:,.6g}".format)
    return Table(title, columns, rows, formats, curve.notes)


def curve_methods(curve: CurveRecord) -> str:
    return methods_paragraph(_about_search(curve.settings, searched=True), curve.settings)
