"""The result of a study."""

from dataclasses import dataclass, replace
from typing import Self

from ..._base.files import Json
from ..._base.tables import Extent, Listing, Table
from ..._base.text import plural
from ..protocol import Page, Result
from . import figures, saved, wording
from .record import StudyRecord


@dataclass(frozen=True, repr=False)
class Study(StudyRecord, Result):
    """One symmetry in many animals: whether it is real, and how they break it.

    :func:`study` returns this. It prints as a summary, a table of the animals, and a table of the
    orbits that are stronger on one side.

    Asymmetry is 1 where no link has an image. For counts, it is about 0 where the sides differ only
    by the noise of counting. The part of the asymmetry that the animals share is *directional*. The
    rest is *fluctuating*.

    Attributes
    ----------
    group : Group
        The group that was tested.
    verdict : Verdict
        Whether the animals' mean network is more symmetric than chance.
    subjects : list of tuple
        A named tuple for each animal. The list also shows as a table. The asymmetries are None for
        an animal that could not be measured.

        - ``name`` is the animal's name, and ``value`` its value in the column ``by``.
        - ``nodes``, ``links`` and ``weight`` say how much of it was measured.
        - ``asymmetry`` is its asymmetry, and ``fluctuating`` the part that is its own.
        - ``horn`` and ``horn_fluctuating`` are those two by Horn's index.
        - ``uncorrected`` is the asymmetry that :func:`analyze` would give.
        - ``left_out`` holds the nodes that were left out of this animal alone.
    directional : float
        The part of the mean asymmetry that the animals share.
    directional_p_value : float
        The p-value of the test that they share any.
    orbits : list of tuple
        A named tuple for each orbit, such as a pair of left and right, with the surest directional
        asymmetry first. The list also shows as a table.

        - ``nodes`` are its nodes, and ``shares`` their mean shares of its weight.
        - ``subjects`` is the number of animals that have the whole orbit.
        - ``asymmetry`` is that of its links, and ``directional`` the part that the animals share.
        - ``p_value`` tests that part. It is family-wise: it allows for the number of orbits.
    effect : object or None
        With ``by``, how asymmetry changes with that column. It has these attributes:

        - ``size`` is the change of fluctuating asymmetry for each unit of the ``column``, or from
          the first of two ``groups`` to the second. Among more groups, these are the two
          with the smallest p-value.
        - ``interval`` bounds the size, at the confidence 1 - ``alpha``. It is None if the subjects
          are too few.
        - ``p_value`` is two-sided. It and the interval allow for the number of groups.
        - ``contrasts`` has the size, interval and p-value for every two groups.
        - ``bounds`` has the change by Morisita's index and by Horn's, if the counts are
          underdispersed.
        - ``directional_p_value`` tests for a change in which side is the stronger.
        - ``orbits`` says where that change is, the surest first. The notes below describe it.
    uncorrected_effect : object or None
        The change of the uncorrected asymmetry. It shows what one would conclude without allowing
        for how fully each animal was counted.
    antisymmetry : tuple or None
        The test of whether each animal leans to one side, which may be either. It has a
        ``p_value``, and the ``pairs`` that show this by themselves. It is None if there are no
        pairs, or too few animals.
    left_out : tuple of Node
        The nodes that were measured in no animal.
    notes : list of str
        What limits the answer.
    settings : dict
        The version, options and seed that repeat the run.

    See Also
    --------
    groupnet.study : Make a study.
    groupnet.plot.study : Draw it.

    Notes
    -----
    If the weights are counts, asymmetry is 1 minus Morisita's index. That takes out the noise of
    Poisson counts, so it is negative where partners are more alike than such counts would be. For
    other weights it is 1 minus Horn's index, which takes out no noise. ``settings["counts"]`` says
    whether the weights were taken for counts.

    Counts that are clearly more alike than Poisson counts are called *underdispersed*. An effect
    must then hold by both indices, and the orbits are measured by Horn's.

    Each entry of ``effect.orbits`` has the orbit's ``nodes``, a family-wise ``p_value``, and the
    number of ``subjects`` that were compared. One node ``gains`` on another, which ``loses``. It
    does so ``between`` two groups, or between the least and the greatest number. The ratio of the
    two nodes' strengths is fitted as ``before`` and ``after``, and grows by the share ``gain``.
    ``ratios`` has that ratio for each animal. All of these allow for the ``covariates``, except
    ``ratios``.

    Examples
    --------
    Even two worms show that left and right are alike.

    >>> import groupnet as gn
    >>> result = gn.study(["witvliet2021-1", "witvliet2021-2"], permutations="partner")
    >>> result.supported
    True

    The lists of animals and of orbits turn into data frames.

    >>> table = result.subjects.to_pandas()
    >>> table["subject"].tolist()
    ['witvliet2021-1', 'witvliet2021-2']
    """

    _KIND = "study"

    def __post_init__(self) -> None:
        object.__setattr__(self, "subjects", Listing(wording.subject_table(self), self.subjects))
        object.__setattr__(self, "orbits", Listing(wording.orbit_table(self)))
        if self.effect is not None:
            changes = Listing(wording.change_table(self.effect), self.effect.orbits)
            object.__setattr__(self, "effect", replace(self.effect, orbits=changes))

    @property
    def summary(self) -> str:
        """The finding in words."""
        return wording.summary(self)

    @property
    def methods(self) -> str:
        """A paragraph for a paper, filled in from this run."""
        return wording.methods(self)

    def __repr__(self) -> str:
        return f"<Study: {plural(len(self.subjects), 'subject')}, {self.verdict}>"

    def _paragraphs(self) -> list[str]:
        return wording.paragraphs(self)

    def _table(self) -> Table:
        return wording.subject_table(self)

    def _tables(self, extent: Extent) -> list[Table]:
        return wording.shown(self, extent)

    def _methods(self) -> str:
        return self.methods

    def _data(self, source: str | None) -> str:
        return wording.data(self, source)

    def _page(self) -> Page:
        return figures.page(self)

    def _to_json(self) -> Json:
        return saved.write_study(self)

    @classmethod
    def _from_json(cls, document: Json) -> Self:
        study = cls(**saved.read_study(document))
        str(study), study.methods  # a damaged value fails here, and not when it is shown
        return study
