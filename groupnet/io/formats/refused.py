"""Files that are recognised only to say why they are not read."""

import re
from typing import NoReturn

from ..._base.errors import InputError
from .base import File, Format

SUFFIXES = (".sif", ".lgl", ".tgf", ".dot", ".gv", ".dl", ".mat", ".h5", ".parquet", ".feather")


def _pickle(file: File) -> NoReturn:
    raise InputError(f"{file.place} is a pickle, which is never loaded; save it as GraphML or CSV")


def _json(file: File) -> NoReturn:
    raise InputError(f"{file.place} is JSON; groupnet.load_result opens a saved result")


PICKLE = Format(read=_pickle, magic=lambda data: bool(re.match(rb"\x80[\x02-\x05]", data)))
JSON = Format(read=_json, opening=r'[{\[]\s*["{]')
