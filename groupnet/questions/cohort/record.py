"""The fields of a study."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..._base.arrays import Node
from ..._base.files import Json
from ...groups import Group
from ...stats import Verdict
from .antisymmetry import Antisymmetry
from .effect import Effect


class Subject(NamedTuple):
    name: str
    value: float | str | None
    nodes: int
    links: int
    weight: float
    asymmetry: float | None
    fluctuating: float | None
    horn: float | None
    horn_fluctuating: float | None
    uncorrected: float | None
    left_out: tuple[Node, ...]


class Orbit(NamedTuple):
    nodes: tuple[Node, ...]
    subjects: int
    shares: tuple[float, ...]
    asymmetry: float | None
    directional: float | None
    p_value: float


@dataclass(frozen=True, repr=False)
class StudyRecord:
    """`Study` documents the fields."""

    group: Group
    verdict: Verdict
    subjects: list[Subject]
    directional: float
    directional_p_value: float
    orbits: list[Orbit]
    effect: Effect | None
    uncorrected_effect: Effect | None
    left_out: tuple[Node, ...]
    notes: list[str]
    settings: Json = field(compare=False)
    antisymmetry: Antisymmetry | None = None

    @property
    def supported(self) -> bool:
        """Whether the symmetry is supported in the animals' mean network."""
        return self.verdict.supported

    @property
    def asymmetry(self) -> float:
        """The mean asymmetry of the animals: the directional part plus the fluctuating one."""
        values = [x.asymmetry for x in self.subjects if x.asymmetry is not None]
        return sum(values) / len(values)

    @property
    def fluctuating(self) -> float:
        """The part of the mean asymmetry that the animals do not share.

        It is :attr:`asymmetry` minus ``directional``.
        """
        return self.asymmetry - self.directional
