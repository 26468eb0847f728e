"""The registry of file formats. To add one, write a module with a `Format`, and list it here."""

import re

from ..._base.errors import InputError
from . import delimited, gml, graph6, graphml, matrix_market, numpy_files, pajek, refused, workbook
from .base import Attributes, File, Format, suffix_of

__all__ = ["FORMATS", "Attributes", "File", "Format", "format_of", "suffix_of"]

FORMATS = (  # where several fit, the first wins
    numpy_files.NUMPY,
    workbook.WORKBOOK,
    refused.PICKLE,
    refused.JSON,
    delimited.CSV,
    delimited.TSV,
    graphml.GRAPHML,
    matrix_market.MATRIX_MARKET,
    pajek.PAJEK,
    gml.GML,
    graph6.GRAPH6,
)


def format_of(file: File) -> Format:
    """Tell a file's format. Text that nothing else claims is a delimited table."""
    suffix = suffix_of(file.place)
    if suffix in refused.SUFFIXES and not file.reading.columns:
        raise InputError(f"{file.place}: {suffix} is not a format that groupnet reads; try GraphML")
    binary = next((f for f in FORMATS if f.magic and f.magic(file.data)), None)
    if file.reading.sheet is not None and not (binary and binary.has_sheets):
        raise InputError(
            f"{file.place} is not a workbook, so it has no sheet {file.reading.sheet!r}"
        )
    if binary:
        return binary
    named = next((f for f in FORMATS if suffix in f.suffixes), delimited.CSV)
    if named.magic:
        raise InputError(f"{file.place} is damaged, or is not the kind of file that its name says")
    start = file.text[:20_000].lstrip()
    return next((f for f in FORMATS if f.opening and re.match(f.opening, start, re.I)), named)
