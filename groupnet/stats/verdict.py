"""The verdict on a symmetry, and how it is written."""

from dataclasses import dataclass

from .notation import Approximate, Bound, Undecided, written_p

NOT_ENOUGH = "not enough evidence"


@dataclass(frozen=True)
class Verdict:
    """Whether a finding is more symmetric than chance would make it.

    Even a random network has some near symmetries. So groupnet compares each finding with random
    networks that resemble the real one. The rule for making those is the *null model*. You get a
    verdict as the attribute ``verdict`` of a result or of a :class:`Sector`.

    There are two outcomes: supported, and not enough evidence. Neither says that a symmetry is
    absent.

    Attributes
    ----------
    supported : bool
        Whether the p-value is at most the level ``alpha``.
    p_value : float
        The p-value to publish. It allows for groupnet's own search, and for the number of sectors.
        It cannot allow for a symmetry that you chose by looking at this network, or for other runs
        that you made.

        If ``supported`` is False and ``repeats`` is 0, it is only an upper bound, and is often 1.
        The verdict then prints as "not enough evidence", with no p-value.
    bound : bool
        Whether the p-value is an upper bound from a formula, which stands in for random networks.
    repeats : int
        The number of random networks behind the p-value. It is 0 if none were drawn.
    null : {"degrees", "space"}
        The null model. :func:`analyze` says what each one keeps.
    approximate : bool
        Whether the p-value rests on a fitted model. It is then printed with one digit.

    See Also
    --------
    groupnet.analyze : Give a verdict on a network and on each of its sectors.
    groupnet.SectorTest : A simpler test, which allows neither for a search nor for space.

    Notes
    -----
    :doc:`/explanation/significance` explains the test. :doc:`/reference/methods/significance` gives
    its details and its known limits.

    Examples
    --------
    The left and right sides of the worm are more alike than chance.

    >>> import groupnet as gn
    >>> result = gn.analyze("varshney2011", permutations="partner", samples=9)
    >>> result.verdict.supported, result.verdict.p_value < 0.05
    (True, True)

    The default null model allows for near nodes being wired alike.

    >>> result.verdict.null
    'space'
    """

    supported: bool
    p_value: float
    bound: bool
    repeats: int
    null: str = "degrees"
    approximate: bool = False

    def __str__(self) -> str:
        if isinstance(marked_p(self), Undecided):
            return NOT_ENOUGH
        return f"{outcome_in_words(self)}, {stated_p(self)}"


def outcome_in_words(verdict: Verdict) -> str:
    """Return the outcome without its p-value."""
    return "supported" if verdict.supported else NOT_ENOUGH


def marked_p(verdict: Verdict) -> float:
    """Return the p-value in the type that says how to write it."""
    if not verdict.supported and not verdict.repeats:
        return Undecided(verdict.p_value)
    if verdict.approximate:
        return Approximate(verdict.p_value)
    return Bound(verdict.p_value) if verdict.bound else verdict.p_value


def stated_p(verdict: Verdict, remark: str = "") -> str:
    """Write the p-value for use in brackets, with a remark on it."""
    p = marked_p(verdict)
    if isinstance(p, Undecided):
        figure = "too weak for a p-value"
    elif isinstance(p, Approximate | Bound):
        figure = f"p {written_p(p)}"  # which brings its own sign
    else:
        figure = f"p = {written_p(p)}"
    return f"{figure}, {remark}" if remark else figure
