"""Decide what kind of table this is, and read it as that."""

from ..._base.errors import InputError, notify
from ..._base.tables import DataFrame
from ..links import Links
from ..options import Reading
from . import columns, frames, guess, neighbours
from .edges import read_edges
from .layout import Layout, layout_of
from .matrix import read_matrix
from .orientation import senders_by_name
from .rows import Rows


def is_plain(table: Rows) -> bool:
    """Say whether a table is a network without any guessing."""
    return bool(
        columns.recognised(table) or guess.konect_kind(table) or layout_of(table, sure=True)
    )


def table_links(table: Rows, reading: Reading) -> Links:
    if not table.head:
        raise InputError(f"{table.place} holds no links")
    links = _links(table, reading)
    links.hints.kind = table.kind
    return links


def _links(table: Rows, reading: Reading) -> Links:
    found, headed = columns.recognised(table), table.commented_header()
    if reading.columns:
        wanted = [*reading.columns[:2], *(x or "" for x in reading.measures), *reading.columns[4:]]
        if (
            headed
            and columns.header_with(table, wanted) is None
            and columns.header_with(headed, wanted)
        ):
            table = headed
        header_rows = found.first if found else guess.header_rows(table)
        return read_edges(table, columns.chosen(table, wanted, header_rows), reading, False)
    if found:
        found = columns.described(table, found, found.header, reading)
        return read_edges(table, found, reading, not found.first)
    if headed and (layout := layout_of(headed, sure=True)) and layout[:2] == (1, 0):
        return read_matrix(headed, layout, reading)
    if layout := layout_of(table, forced=reading.senders is not None):
        return read_matrix(table, layout, reading)
    if reading.format is None and not guess.header_rows(table):
        if neighbours.has_colons(table):
            return neighbours.read_adjacency_list(table)
        if neighbours.is_sif(table):
            notify(f"{table.place}: column 2 read as the kind of link, as in SIF (see --columns)")
            return neighbours.read_sif(table)
    found = guess.inferred(table, reading)
    return read_edges(table, found, reading, not found.header and not guess.konect_kind(table))


def frame_links(frame: DataFrame, reading: Reading) -> Links:
    """Take the index as the ends of links, as the rows of a matrix, or as mere row numbers."""
    numbers = all(kind.kind in "biuf" for kind in frame.dtypes)
    if frame.index.nlevels > 1:
        return table_links(frames.from_frame(frame.reset_index(allow_duplicates=True)), reading)
    if frame.columns.nlevels == 2 and len(frame.columns.unique(0)) == 1:
        frame = frame.droplevel(0, axis=1)  # a pivot table, under the name of its values
    table = frames.from_frame(frame)
    if reading.columns or columns.recognised(table) or not table.head:
        return table_links(table, reading)
    ids = table.headed and all(str(label).isdecimal() for label in frame.columns)
    named = frame.index.dtype.kind not in "iuf"
    if (numbers and (ids or named or frame.columns.name is not None)) or (
        named and frame.index.isin(frame.columns).any()
    ):
        table = frames.from_frame(frame, labelled=True)
        senders = senders_by_name(frame.index.name, frame.columns.name)
        return read_matrix(table, Layout(1, 0, table.head[0][1], 1, senders), reading)
    return table_links(table, reading)
