"""Decide whether a table is an edge list or a matrix, and read it as that."""

from ..._base.errors import InputError
from ..._base.tables import DataFrame
from ..links import Links, Reading
from . import columns, frames, guess, matrix
from .edges import read_edges
from .rows import Rows


def table_links(table: Rows, reading: Reading) -> Links:
    if not table.head:
        raise InputError(f"{table.place} holds no links")
    found = columns.recognised(table)
    if reading.columns:
        header_rows = found.first if found else guess.header_rows(table)
        return read_edges(table, columns.chosen(table, reading.columns, header_rows), False)
    if found:
        return read_edges(table, columns.described(table, found, found.header), not found.first)
    if layout := matrix.layout_of(table):
        return matrix.read_matrix(table, layout)
    found = guess.inferred(table)
    return read_edges(table, found, not found.header and not guess.konect_kind(table))


def frame_links(frame: DataFrame, reading: Reading) -> Links:
    """Take the index as the ends of links, as the rows of a matrix, or as mere row numbers."""
    numbers = all(kind.kind in "biuf" for kind in frame.dtypes)
    if frame.index.nlevels > 1:
        return table_links(frames.from_frame(frame.reset_index(allow_duplicates=True)), reading)
    table = frames.from_frame(frame)
    ids = table.headed and all(str(label).isdecimal() for label in frame.columns)
    labelled = ids or frame.index.dtype.kind not in "iuf" or frame.columns.name is not None
    if numbers and labelled and not reading.columns and not columns.recognised(table):
        table = frames.from_frame(frame, labelled=True)
        return matrix.read_matrix(table, matrix.Layout(1, 0, table.head[0][1], 1))
    return table_links(table, reading)
