"""The result of `find_mirror`."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from ..._base.files import Json
from ..._base.tables import Extent, Table
from ...drawing.facing import Facing
from ...drawing.painted import Painted, by_confidence
from ...drawing.scene import Scene
from ...ideal import symmetrize
from ...network import Labels, Network
from ..documents import as_summarized
from ..pairing import doubt_suffix, same_pairing
from ..protocol import Annotated, Page, Result
from . import figures, saved, wording
from .record import MirrorRecord


@dataclass(frozen=True, repr=False)
class Mirror(MirrorRecord, Result):
    """A pairing of left with right, with a confidence for each pair.

    :func:`find_mirror` returns this. Print it, or show it in a notebook, for a summary and a table
    of the pairs.

    Attributes
    ----------
    network : Network
        The network that was paired.
    pairs : list of tuple
        The pairs of nodes. If there are sides, the first nodes of all pairs lie on one side. That
        is the left, if the sides are named so.
    confidence : list of float
        For each pair, an estimate of the probability that it is right, if the network has a mirror
        at all. The verdict says whether it does. A known pair has 1.
    epsilon : float
        The uncertainty constant ε of the mirror: the share of the weight that it fails to preserve.
    sides : dict or None
        Each node's side, given or found, with None for a node that has none. Wiring cannot tell
        left from right, so sides that you did not name are "A" and "B". The attribute itself is
        None if you gave no side and the wiring shows none.
    supported : bool or None
        Whether the mirror is better than chance. False means that there is not enough evidence. It
        is None in a result that was saved without a test.
    verdict : Verdict or None
        The test behind ``supported``, with its p-value. It is None in a result that was saved
        without it.
    confirmation : Confirmation or None
        Whether the mirror holds in the networks of ``confirm_in``, if any were given.
    settings : dict
        The version, options and seed that repeat the run.

    See Also
    --------
    groupnet.find_mirror : Search for a mirror.
    groupnet.plot.sides : Draw the two sides facing each other.
    groupnet.plot.side_matrix : Draw the matrix, sorted by side.

    Examples
    --------
    This path is the same from both ends, so its mirror is exact.

    >>> import groupnet as gn
    >>> path = gn.Network([("a", "b", 2), ("b", "c", 1), ("c", "d", 2)])
    >>> mirror = gn.find_mirror(path)
    >>> mirror.permutation, mirror.epsilon
    (Permutation('(a d)(b c)'), 0.0)

    But so small a network could be symmetric by chance.

    >>> mirror.supported
    False
    """

    _KIND = "mirror"

    @cached_property
    def summary(self) -> str:
        """The finding, in a few sentences."""
        return " ".join(wording.paragraphs(self))

    def __eq__(self, other: object) -> bool:
        return same_pairing(self, other)

    def __repr__(self) -> str:
        return f"<Mirror: {wording.counts(self)}{doubt_suffix(self.supported)}>"

    def _paragraphs(self) -> list[str]:
        return as_summarized(wording.paragraphs(self), self.summary)

    def _table(self) -> Table:
        return wording.pair_table(self)

    def _tables(self, extent: Extent) -> list[Table]:
        return wording.tables(self, extent)

    def _methods(self) -> str:
        return wording.methods(self)

    def _networks(self) -> list[Network]:
        return [self.network]

    def _annotated(self, ideal: bool) -> Annotated:
        network = self.network
        if ideal:  # without colours, as a node that has none may pair with any
            network = symmetrize(network.annotated(colours={}), self.permutation)
        columns: dict[str, Labels] = {"partner": dict(self.permutation)}
        if self.sides:
            columns["side"] = self.sides
        return Annotated(network.annotated(node_data=columns), self.permutation)

    def _scene(self) -> Scene:
        return figures.scene(self)

    def _facing(self) -> Facing:
        return figures.facing(self)

    def _painted(self) -> list[Painted]:
        return [by_confidence(self._facing())]

    def _page(self) -> Page:
        return figures.page(self)

    def _to_json(self) -> Json:
        return saved.write_mirror(self, self.summary)

    @classmethod
    def _from_json(cls, document: Json) -> Self:
        mirror = cls(**saved.read_mirror(document))
        if "summary" in document:  # a saved finding is quoted in the words in which it was saved
            vars(mirror)["summary"] = document["summary"]
        return mirror
