"""Results as JSON. The manual's page on the JSON format lists the keys."""

from __future__ import annotations

import importlib
import json
import pkgutil
from typing import Any

from . import questions
from ._base.errors import InputError, check_choice
from ._base.files import PathLike, write_atomically
from .io.text import decode, read_bytes
from .questions.documents import write_label
from .questions.protocol import Result

FORMAT = 1


def _kinds() -> dict[str, type[Result]]:
    """Return every class of result by its name in JSON, from each question's module ``result``."""
    for package in pkgutil.iter_modules(questions.__path__):
        if package.ispkg:
            importlib.import_module(f"{questions.__name__}.{package.name}.result")
    return {kind._KIND: kind for kind in Result.__subclasses__()}


def check_result(result: object) -> None:
    """Refuse anything that is not the answer to a question."""
    if not isinstance(result, Result):
        *others, last = sorted(kind.__name__ for kind in _kinds().values())
        raise InputError(f"expected an {', '.join(others)} or {last}, not {type(result).__name__}")


def to_json(result: Result) -> str:
    """Return a result as JSON text.

    This is the text that a command prints with ``--json``. :doc:`/reference/json` lists its keys.

    Parameters
    ----------
    result : Result
        What :func:`analyze`, :func:`analyze_exact`, :func:`find_mirror`, :func:`match`,
        :func:`study`, :func:`cell_types`, :func:`repair_fibres` or :func:`fibre_curve` returned.

    Returns
    -------
    str
        One JSON object. All node names in it are text.

    Raises
    ------
    InputError
        If ``result`` is not such a result.

    See Also
    --------
    groupnet.save_result : Write the same text to a file.

    Examples
    --------
    Read a group's order from the JSON. It is written as text, because an order may be too large for
    other programs to read as a number.

    >>> import groupnet as gn
    >>> import json
    >>> result = gn.analyze_exact(gn.load("forward-gap"))
    >>> document = json.loads(gn.to_json(result))
    >>> document["group"]["order"]
    '48'
    """
    check_result(result)
    document = {
        "format": FORMAT,
        "kind": result._KIND,
        **result._to_json(),
        "settings": result.settings,
    }
    return json.dumps(document, default=write_label, allow_nan=False)


def save_result(result: Result, path: PathLike) -> None:
    """Write a result to a file, as JSON.

    Save a result that took long to compute, so that you can print it, draw it or report on it
    later. :func:`load_result` opens the file in this release and in every later one.

    Parameters
    ----------
    result : Result
        What :func:`analyze`, :func:`analyze_exact`, :func:`find_mirror`, :func:`match`,
        :func:`study`, :func:`cell_types`, :func:`repair_fibres` or :func:`fibre_curve` returned.
    path : PathLike
        The file to write, which is replaced if it exists.

    Raises
    ------
    InputError
        If ``result`` is not such a result, or the file cannot be written.

    See Also
    --------
    groupnet.load_result : Open the file again.
    groupnet.to_json : The same JSON as a string.
    groupnet.save_report : Write a web page for people to read.

    Examples
    --------
    A saved result comes back equal to the original.

    >>> import groupnet as gn
    >>> import tempfile
    >>> result = gn.analyze_exact(gn.load("forward-gap"))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     gn.save_result(result, f"{folder}/result.json")
    ...     again = gn.load_result(f"{folder}/result.json")
    >>> again == result
    True
    """
    write_atomically(path, to_json(result) + "\n")


def load_result(path: PathLike) -> Any:
    """Open a result that was saved as JSON.

    Parameters
    ----------
    path : PathLike
        A file that :func:`save_result` wrote, or that holds what a command printed with ``--json``.

    Returns
    -------
    Result
        An object of the class that was saved, such as :class:`Analysis` or :class:`Mirror`. Its
        node names are text.

    Raises
    ------
    InputError
        If the file cannot be read, does not hold a whole result, or has a newer format than this
        release knows.

    See Also
    --------
    groupnet.save_result : Write such a file.
    groupnet.load : Open a network, and not a result.

    Examples
    --------
    The result comes back with its group, which can be used like any other.

    >>> import groupnet as gn
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     gn.save_result(gn.analyze_exact(gn.load("forward-gap")), f"{folder}/result.json")
    ...     result = gn.load_result(f"{folder}/result.json")
    >>> result.group.order
    48
    """
    text = decode(read_bytes(path), path)
    try:
        document = json.loads(text)
        version = int(document["format"])
        if version == FORMAT:
            kinds = _kinds()
            check_choice("its kind", document["kind"], kinds)
            return kinds[document["kind"]]._from_json(document)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: not JSON ({error.msg})") from None
    except KeyError as error:
        raise InputError(f"{path} is not a whole groupnet result: it lacks {error}") from None
    except (TypeError, ValueError, AttributeError, IndexError, RecursionError) as error:
        raise InputError(f"{path} is not a valid groupnet result: {error}") from None
    raise InputError(f"{path} has format {version!r}, and this groupnet reads {FORMAT}; upgrade it")
