"""How groupnet refuses bad input and tells the user what it assumed.

Bad input raises an `InputError`. An assumption is stated with `notify`, which gives a `Notice`
warning, unless a caller is collecting the notes with `held_notes` to show them in its own way.
"""

import difflib
import inspect
import itertools
import math
import numbers
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from .spelling import option, spelled

# `suggestion` compares with so many known words at most, to stay quick on a large network.
_MAX_COMPARED = 5000


class InputError(ValueError):
    """The error that groupnet raises when it cannot use what it was given.

    The message names the cause and the place, such as a line of a file. This is a kind of
    :class:`ValueError`, so code that catches those catches this too.

    See Also
    --------
    groupnet.TooLargeError : The kind of this error for a request that is too large.
    groupnet.Notice : The warning for input that could be used, with an assumption.

    Examples
    --------
    A cycle cannot name a node twice.

    >>> import groupnet as gn
    >>> try:
    ...     gn.Permutation("(a b a)")
    ... except gn.InputError as error:
    ...     print(error)
    node 'a' appears twice in '(a b a)'
    """


class TooLargeError(InputError):
    """The error that groupnet raises when a request is too large to finish.

    Some questions would take too much time or memory, such as a list of all elements of a huge
    group. groupnet refuses them. The message gives the size or the limit, and often what to do
    instead. :doc:`/reference/methods/limits` lists the limits.

    This is a kind of :class:`InputError`.

    See Also
    --------
    groupnet.InputError : The error for any input that cannot be used.

    Examples
    --------
    The permutations of ten nodes are too many for a list.

    >>> import groupnet as gn
    >>> group = gn.Group.named("S10")
    >>> try:
    ...     elements = list(group)
    ... except gn.TooLargeError:
    ...     elements = group.elements()

    They can still be taken one at a time.

    >>> next(elements)
    Permutation('()')
    """


class Notice(UserWarning):
    """A warning that tells you what groupnet assumed.

    Input often leaves something open, such as whether a file's links are directed. groupnet then
    makes a choice, carries on, and says what it chose. Read each notice once, because a wrong
    assumption gives a wrong result.

    This is a kind of :class:`UserWarning`, so Python's :mod:`warnings` module can hide notices, or
    turn them into errors.

    See Also
    --------
    groupnet.InputError : The error for input that cannot be used at all.

    Examples
    --------
    A cycle that is typed without spaces gets a notice. Here it is caught and printed.

    >>> import groupnet as gn
    >>> import warnings
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always", gn.Notice)
    ...     g = gn.Permutation("(123)")
    >>> print(caught[0].message)
    '(123)' is read as (1 2 3), with a node for each digit

    Once you have read a notice, you can hide it.

    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("ignore", gn.Notice)
    ...     g = gn.Permutation("(123)")
    """


class Note(NamedTuple):
    """A message that `held_notes` collected."""

    text: str
    topic: str  # the line of ``groupnet inspect`` that shows it, if any
    aloud: bool  # whether it would have been a warning


_HELD: ContextVar[list[Note] | None] = ContextVar("held", default=None)


def notify(message: str, topic: str = "notes", aloud: bool = True) -> None:
    """Tell the user what was assumed. The command line prints it to standard error.

    ``topic`` is the heading under which ``groupnet inspect`` shows it, or "" for none. Without
    ``aloud`` there is no warning, and only `held_notes` gets the message.
    """
    held = _HELD.get()
    if held is not None:
        held.append(Note(message, topic, aloud))
    elif aloud:
        warnings.warn(message, Notice, stacklevel=_user_stack_level())


def _user_stack_level() -> int:
    """Return the ``stacklevel`` with which the caller's warning points at the user's own line."""
    level = 0  # this function's frame; its caller is level 1
    frame = inspect.currentframe()
    while frame is not None:
        module = frame.f_globals.get("__name__", "")
        if module.split(".")[0] != "groupnet":
            break
        frame = frame.f_back
        level += 1
    return max(level, 1)


def record(message: str, topic: str) -> None:
    """Note a fact that was no guess and needs no warning. Only ``groupnet inspect`` shows it."""
    notify(message, topic, aloud=False)


@contextmanager
def held_notes() -> Iterator[list[Note]]:
    """Collect this thread's notes in a list, instead of warning."""
    notes: list[Note] = []
    token = _HELD.set(notes)
    try:
        yield notes
    finally:
        _HELD.reset(token)


def suggestion(word: object, known: Iterable[object]) -> str:
    """Return "; did you mean ...?" for the nearest known word, or nothing."""
    compared = itertools.islice(known, _MAX_COMPARED)
    by_lower_case = {str(candidate).lower(): candidate for candidate in compared}
    nearest = difflib.get_close_matches(str(word).lower(), by_lower_case, n=1)
    if not nearest:
        return ""
    return f"; did you mean {by_lower_case[nearest[0]]!r}?"


def listing(items: Iterable[object], most: int = 8) -> str:
    """Join items with commas for a message, cutting a long list short."""
    words = [str(item) for item in items]
    text = ", ".join(words[:most])
    if len(words) > most:
        text += f" and {len(words) - most:,} more"
    return text


# Checks of options


def _subject(name: str) -> str:
    """Return how a refusal names what it checked.

    A single word is a keyword, which the shell spells as a flag. A phrase stays as it is.
    """
    return spelled(python=name, shell=option(name)) if name.isidentifier() else name


def check_number(name: str, value: float, low: float, high: float = math.inf) -> None:
    """Refuse an option that is not a finite number in ``[low, high]``."""
    if not (isinstance(value, numbers.Real) and low <= value <= high and math.isfinite(value)):
        span = f"of at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"
        raise InputError(f"{_subject(name)} must be a number {span}, not {value!r}")


def check_level(alpha: float) -> None:
    """Refuse a significance level that is not strictly between 0 and 1."""
    if not (isinstance(alpha, numbers.Real) and 0 < alpha < 1):
        raise InputError(f"{_subject('alpha')} must be a number above 0 and below 1, not {alpha!r}")


def check_count(name: str, value: int, low: int = 0) -> None:
    """Refuse an option that is not a whole number of at least ``low``."""
    if not isinstance(value, numbers.Integral) or value < low:
        raise InputError(
            f"{_subject(name)} must be a whole number of at least {low}, not {value!r}"
        )


def check_choice(name: str, value: object, choices: Iterable[str]) -> None:
    """Refuse an option that is none of the choices."""
    if value not in list(choices):
        raise InputError(f"{_subject(name)} must be one of {listing(choices)}, not {value!r}")
