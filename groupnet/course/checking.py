"""`check`, which turns whatever a student gives it into one line of feedback."""

from .._base.errors import held_notes
from .answers import NotAnswered, WrongAnswer, is_blank
from .exercises import EXERCISES

_BLANK = "Not answered yet. Put your answer in place of the three dots, and run the cell again."
_UNREADABLE = "The check cannot read this answer. Give it in the form that the exercise shows."


def check(exercise: str, answer: object = ...) -> None:
    """Print whether the answer to an exercise of the course is right, with a hint if it is not.

    Parameters
    ----------
    exercise : str
        The number of the exercise, such as ``"1.3"``.
    answer : object
        The answer, in the form that the exercise asks for. Three dots mean that there is none yet.

    Examples
    --------
    >>> from groupnet.course import check
    >>> check("1.1", ...)
    Not answered yet. Put your answer in place of the three dots, and run the cell again.
    >>> check("1.1", "(a z)")
    Not right. There is no node z here. The nodes are a, b, c, d.
    """
    print(_feedback(str(exercise).strip().upper(), answer))


def _feedback(exercise: str, answer: object) -> str:
    if exercise not in EXERCISES:
        return f'There is no exercise {exercise}. Give its number first, such as "1.3".'
    try:
        if is_blank(answer):
            raise NotAnswered
        with held_notes():
            EXERCISES[exercise](answer)
    except NotAnswered:
        return _BLANK
    except WrongAnswer as hint:
        return f"Not right. {hint}"
    except Exception:  # an answer can be any object, and a traceback would not help its author
        return f"Not right. {_UNREADABLE}"
    return "Right!"
