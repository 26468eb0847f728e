"""One self-contained web page for a result. It knows results only by their protocol."""

from __future__ import annotations

import json
from dataclasses import replace

import numpy as np

from .._base.arrays import IntArray
from .._base.files import Json, PathLike, check_writable, write_atomically
from .._base.tables import Table, paragraphs_of
from .._base.text import names, printable
from ..drawing import canvas
from ..drawing.pictures import is_small
from ..drawing.scene import Scene
from ..interactive import assets
from ..interactive.recorded import recorded_view
from ..questions.protocol import Explorer, Page, Result
from ..saving import check_result
from .data import explorer_data
from .html import embedded_pictures, filled
from .terms import Definitions, references_in

_MOST_ROWS = 5000  # of a main table
_MOST_FURTHER_ROWS = 500  # of a table under "Details"
_MOST_EXPLORED_LINKS = 250_000  # that a page holds for its scripts
_LARGEST_KEY = 1e300  # a group's order may be too large for a float


def save_report(
    result: Result, path: PathLike, *, command: str | None = None, source: str | None = None
) -> None:
    """Write a result as one web page, for a reader who has never run groupnet.

    The page opens with the finding and its data, defines each term, and ends with methods and
    references. The reader can sort and search the sectors or pairs, and see which links break the
    symmetry. It is a single file that works offline, so you can send it by email.

    Parameters
    ----------
    result : Result
        What to report, such as the result of :func:`analyze`, :func:`find_mirror` or :func:`study`.
    path : PathLike
        The file to write, such as ``"report.html"``.
    command : str, optional
        The command or code that made the result. It is shown beside the version, options and seed,
        as the way to repeat the run.
    source : str, optional
        Where the data come from, such as a citation. A network that is just as :func:`load` opened
        it already names its file or data set.

    Raises
    ------
    InputError
        If ``result`` is not a result, or the file cannot be written.

    See Also
    --------
    groupnet.save_result : Save a result so that groupnet can open it again.

    Examples
    --------
    Write a report on the exact symmetries of a circuit. This example puts it in a temporary folder.

    >>> import groupnet as gn
    >>> import tempfile
    >>> result = gn.analyze_exact("forward-gap")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     gn.save_report(result, f"{folder}/report.html")
    """
    check_result(result)
    check_writable(path)
    data = result._data(source)
    methods = result._methods()
    finding, *qualifications = paragraphs_of(result)
    with canvas.untracked():
        page = result._page()
        common = {
            "title": page.title,
            "finding": finding,
            "qualifications": qualifications,
            "about_data": data,
            "pictures": embedded_pictures(page.pictures),
            "command": None if command is None else printable(command),
            "settings": {name: _written(value) for name, value in result.settings.items()},
            "methods": methods,
            "references": references_in(f"{data} {methods}"),
            "define": Definitions(),
        }
        if page.explorer is None:
            text = _plain_page(page, common)
        else:
            text = _interactive_page(page, page.explorer, common)
    write_atomically(path, text)


def _written(setting: object) -> str:
    if isinstance(setting, list):
        return names(setting, 100)
    return json.dumps(setting, default=float).strip('"')


def _plain_page(page: Page, common: Json) -> str:
    tables = [(heading, table.html(_MOST_ROWS)) for heading, table in page.tables]
    return filled("plain.html", notes=page.notes, tables=tables, **common)


def _interactive_page(page: Page, explorer: Explorer, common: Json) -> str:
    """Return a page whose main table can be sorted and searched, and its rows clicked."""
    main, *others = (table for _, table in page.tables)
    main = replace(main, rows=list(main.rows))
    _, notes = main.cells(_MOST_ROWS)
    return filled(
        "report.html",
        factorization=explorer.factorization,
        heading=[printable(line) for line in main.title.splitlines()],
        noun=explorer.noun,
        columns=main.columns,
        rows=_rows(main, explorer.scene),
        notes=[*notes, *page.notes],
        data=_script_data(explorer, main),
        view_script=assets.script("report"),
        view_style=assets.style(),
        charts=embedded_pictures(explorer.charts),
        tables=[table.html(_MOST_FURTHER_ROWS) for table in others],
        **common,
    )


def _lists_sectors(table: Table) -> bool:
    """Say whether each row is a sector, with its number from 1 in the first column."""
    return table.columns[0] == "#"


def _nodes_of_rows(explorer: Explorer, table: Table) -> list[IntArray]:
    """Return the nodes of each row of the main table, or none if its rows are no sets of nodes."""
    facing = explorer.facing
    if facing is None or facing.network.link_count > _MOST_EXPLORED_LINKS:
        return []
    if explorer.noun == "pair":
        pairs = np.c_[facing.first, facing.partner[facing.first]]
        return list(pairs[:_MOST_ROWS])
    if explorer.scene is None or not _lists_sectors(table):
        return []
    return [explorer.scene.members[row[0] - 1] for row in list(table.rows)[:_MOST_ROWS]]


def _script_data(explorer: Explorer, table: Table) -> Json:
    """Return what the page's two pictures draw from. One whose data is None is left out."""
    scene = explorer.scene
    data: Json = {"view": None, "explorer": None}
    if scene is not None and is_small(scene):
        data["view"] = recorded_view(scene)
    rows = _nodes_of_rows(explorer, table)
    if explorer.facing is not None and rows:
        with_sectors = scene if explorer.noun == "sector" else None
        data["explorer"] = explorer_data(explorer.facing, with_sectors, rows)
    return data


def _sort_key(value: object) -> float | str:
    """Return the number by which a cell sorts, or nothing if it sorts by its text."""
    if isinstance(value, tuple | list):
        return len(value)
    if isinstance(value, int | float):
        return float(min(value, _LARGEST_KEY))
    return ""


def _marks_of_sector(sector: int, scene: Scene | None) -> Json:
    """Return the colour of a sector's row, and its class in the style sheet."""
    fill = scene.fill(sector) if scene else canvas.colour(sector)
    supported = scene.supported[sector] if scene and scene.supported else None
    verdict = {True: "supported", False: "chance", None: ""}[supported]
    return {"sector": sector, "fill": fill, "verdict": verdict}


def _rows(table: Table, scene: Scene | None) -> list[Json]:
    """Return the rows of the main table, in which each cell has its text and its sort key."""
    written_rows, _ = table.cells(_MOST_ROWS)
    rows = []
    for values, texts in zip(table.rows, written_rows, strict=False):
        cells = list(zip(texts, map(_sort_key, values), strict=True))
        row: Json = {"cells": cells, "sector": None, "verdict": ""}
        if _lists_sectors(table):
            row |= _marks_of_sector(values[0] - 1, scene)
        rows.append(row)
    return rows
