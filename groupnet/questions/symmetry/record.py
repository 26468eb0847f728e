"""The fields of an analysis, approximate or exact."""

from dataclasses import dataclass, field
from functools import cached_property

from ..._base.files import Json
from ...groups import Group, indexed_group
from ...ideal import Comparison, compare
from ...network import Network, indexed
from ...stats import Confirmation, Verdict
from .sector import Sector, numbered, plain_sectors


@dataclass(frozen=True, repr=False)
class AnalysisRecord:
    """`Analysis` documents the fields."""

    network: Network
    ideal: Network
    group: Group
    sectors: list[Sector]
    saving: float | None = None
    search_p_value: float | None = None
    curve: list[tuple[float, int]] = field(default_factory=list)
    settings: Json = field(default_factory=dict)
    verdict: Verdict | None = None
    confirmation: Confirmation | None = None
    beyond_epsilon: list[Sector] = field(default_factory=list)
    curve_proved: list[bool] = field(default_factory=list)

    def __post_init__(self) -> None:
        numbered(self.sectors, was_searched(self))

    @property
    def supported(self) -> bool | None:
        """Whether the network as a whole is more symmetric than chance.

        False means that there is not enough evidence. None means that the test was skipped.
        """
        return None if self.verdict is None else self.verdict.supported

    @cached_property
    def comparison(self) -> Comparison:
        """A :class:`Comparison` of the links that the ideal network adds, removes and reweights."""
        return compare(self.network, self.ideal)

    @property
    def edits(self) -> float:
        """The total change of weight from the real network to the ideal one.

        This is their L1 distance. To change a weight from 5 to 2 takes three edits, so there can be
        more edits than links.
        """
        return self.comparison.edits


@dataclass(frozen=True, repr=False)
class ExactRecord:
    """`ExactAnalysis` documents the fields."""

    group: Group
    size: Json
    settings: Json
    network: Network | None = field(default=None, compare=False)

    @cached_property
    def sectors(self) -> list[Sector]:
        """The factors of the group, as a list of :class:`Sector`, each with its blocks."""
        assert self.network is not None  # a loaded result comes with its sectors
        return numbered(plain_sectors(indexed(self.network), indexed_group(self.group)))


def was_searched(result: AnalysisRecord) -> bool:
    """Say whether a search chose the group, and not the user."""
    return result.settings.get("generators") is None
