"""Cell types in words and tables."""

from collections import Counter
from statistics import fmean

from ...._base.arrays import Node
from ...._base.tables import Formats, Table
from ...._base.text import in_paragraphs, percent, plural, series, so_many_have
from ....network import indexed
from ...methods import methods_paragraph, name_of
from . import calibration, counting
from .calibration import CONFIDENT
from .record import TypesRecord
from .stability import repeats_for

_TWO_DECIMALS = "{:.2f}".format
_MOST_NAMED = 5  # cells in one sentence


def _found_confidences(types: TypesRecord) -> list[float]:
    return [value for node, value in types.confidence.items() if node not in types.known]


def _confident_count(types: TypesRecord) -> int:
    return sum(value >= CONFIDENT for value in _found_confidences(types))


def _about_confidence(types: TypesRecord) -> list[str]:
    found = _found_confidences(types)
    if not found:
        return []
    return [
        f"Of these cells, {so_many_have(_confident_count(types))} a confidence of {CONFIDENT} "
        "or more."
    ]


def _about_accuracy(types: TypesRecord) -> str:
    if types.accuracy is None:
        return "There is no cross-validated accuracy, as no type has a second label to test."
    sentence = (
        f"The cross-validated accuracy is {percent(types.accuracy)}, on "
        f"{plural(types.tested, 'label')} hidden in turn."
    )
    if 1 in Counter(types.known.values()).values():
        sentence += " It leaves out the types that have only one label, which are harder."
    return sentence


def _about_doubts(types: TypesRecord) -> list[str]:
    sentences = []
    if types.outliers:
        sentences.append(
            f"No labelled type fits {plural(len(types.outliers), 'cell')}, for which the nearest "
            f"type is given: {series(types.outliers, _MOST_NAMED)}."
        )
    if types.contradicted:
        sentences.append(
            f"The wiring contradicts {plural(len(types.contradicted), 'given label')}: "
            f"{series(list(types.contradicted), _MOST_NAMED)}."
        )
    return sentences


def _about_count(types: TypesRecord) -> list[str]:
    if types.count_scores is None or types.count_range is None:
        return ["The number of types was given, so it is no evidence that there are that many."]
    fewest, most = types.count_range
    sentences = ["The number of types was chosen by how well it predicts links that were left out."]
    if fewest < most:
        sentences.append(f"Numbers from {fewest:,} to {most:,} do about as well.")
    elif len(types.count_scores.counts) > 1:
        sentences.append("No other number that was tried does about as well.")
    if most == types.count_scores.counts[-1]:
        sentences.append("No larger number was tried.")
    if types.count > 1:
        sentences.append("Position and side also shape wiring, so these types may reflect them.")
    return sentences


def title(types: TypesRecord) -> str:
    """Return the title of the report."""
    others = len(types.type_of) - len(types.known)
    kinds = plural(types.count, "type")
    if not types.known:
        finding = f"the wiring sorts {plural(others, 'cell')} into {kinds}"
    elif others:
        finding = f"the wiring gives a type to {plural(others, 'unlabelled cell')}"
    else:
        finding = f"the wiring contradicts {len(types.contradicted):,} of the cells' given types"
    confident = _confident_count(types)
    if confident < others and not types.exact:
        finding += f" ({plural(confident, 'cell')} with high confidence)"
    return f"{name_of(types.network)}: {finding}"


def paragraphs(types: TypesRecord) -> list[str]:
    """Return the finding, and then what limits it."""
    kinds = plural(types.count, "type")
    if not types.known:
        opening = f"By their wiring, the {len(types.type_of):,} cells fall into {kinds}."
        if types.exact:
            return [f"{opening} They are exact: the cells of each send and receive just alike."]
        return in_paragraphs([opening, *_about_confidence(types)], _about_count(types))
    others = len(types.type_of) - len(types.known)
    opening = f"All {len(types.known):,} cells were already labelled, with {kinds}."
    if others:
        opening = (
            f"From {len(types.known):,} labelled cells of {kinds}, the wiring gives a type to "
            f"{others:,} more."
        )
    finding = [opening, *_about_confidence(types), _about_accuracy(types)]
    return in_paragraphs(finding, _about_doubts(types))


def _remarks(types: TypesRecord) -> dict[Node, str]:
    remarks = dict.fromkeys(types.known, "given")
    remarks |= dict.fromkeys(types.outliers, "fits no labelled type")
    for node, suggested in types.contradicted.items():
        remarks[node] = f"given, but wired like {suggested}"
    return remarks


def _cells(types: TypesRecord, heading: str, nodes: list[Node]) -> Table:
    columns = ["node", "type", "confidence"]
    rows: list[list[object]] = [[x, types.type_of[x], types.confidence[x]] for x in nodes]
    if types.known:
        remarks = _remarks(types)
        columns.append("remark")
        for row, node in zip(rows, nodes, strict=True):
            row.append(remarks.get(node, ""))
    return Table(heading, columns, rows, {"node": str, "type": str, "confidence": _TWO_DECIMALS})


def cell_table(types: TypesRecord) -> Table:
    """Return a row for each cell."""
    return _cells(types, f"Network: {indexed(types.network).summary()}", list(types.type_of))


def type_table(types: TypesRecord) -> Table:
    """Return a row for each type."""
    rows = []
    for name, nodes in types.members.items():
        found = [types.confidence[node] for node in nodes if node not in types.known]
        mean = fmean(found) if found else None
        rows.append((name, len(nodes), len(nodes) - len(found), mean, nodes))
    columns = ["type", "cells", "given", "mean confidence", "nodes"]
    formats: Formats = {"type": str, "mean confidence": _TWO_DECIMALS}
    return Table("The types", columns, rows, formats, unprinted=() if types.known else ["given"])


def doubt_tables(types: TypesRecord) -> list[Table]:
    """Return a table of the contradicted labels and the outliers, if there are any."""
    nodes = [*types.contradicted, *types.outliers]
    return [_cells(types, "Cells to look at again", nodes)] if nodes else []


def methods(types: TypesRecord) -> str:
    if types.exact:
        sentence = "The types are the coarsest equitable partition, by inputs and outputs."
        return methods_paragraph([sentence], types.settings)
    sentences = [
        "We sought cell types as an approximately equitable partition (Schwartzman et al., 2026). "
        "A cell's profile was the weight that it sent to and received from each type, and profiles "
        "were compared by the Hellinger distance."
    ]
    if types.known:
        sentences.append(
            f"The labels of {plural(len(types.known), 'cell')} were spread to the others by "
            "repeated kernel ridge regression on the profiles (Rasmussen and Williams, 2006)."
        )
        sentences.append("Confidences came from a logistic regression (Platt, 1999).")
        if types.tested:
            sentences.append(
                f"They were corrected by {calibration.FOLDS}-fold cross-validation on "
                f"{plural(types.tested, 'label')}."
            )
        return methods_paragraph(sentences, types.settings)
    sentences.append(
        "Profiles were clustered repeatedly by Ward's method (Ward, 1963) and k-means, starting "
        "both from coarse classes and from spectral clustering (Qin and Rohe, 2013)."
    )
    if types.count_scores is None:
        sentences.append(f"The number of types, {types.count:,}, was given.")
    else:
        sentences.append(
            f"The number of types was chosen by the one-standard-error rule, from {counting.FOLDS} "
            "trials in which a degree-corrected block model (Karrer and Newman, 2011) predicted "
            "a tenth of the links."
        )
    repeats = plural(repeats_for(len(types.type_of), types.count), "repeat")
    sentences.append(
        f"Confidences came from the stability of the types (Hennig, 2007) in {repeats} without a "
        "tenth of the links."
    )
    return methods_paragraph(sentences, types.settings)
