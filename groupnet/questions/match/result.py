"""The result of `match`."""

from dataclasses import dataclass
from typing import Self

from ..._base.errors import InputError
from ..._base.files import Json
from ..._base.tables import Extent, Table
from ...drawing.facing import Facing
from ...drawing.painted import Painted
from ...drawing.scene import Scene
from ...network import Network, as_network, indexed
from ..pairing import doubt_suffix, same_pairing
from ..protocol import Annotated, Page, Result
from . import figures, saved, wording
from .record import MatchRecord


@dataclass(frozen=True, repr=False)
class Match(MatchRecord, Result):
    r"""A pairing of the nodes of two networks, with a confidence for each pair.

    :func:`match` returns this. Wiring cannot tell an animal from its mirror image, so a match may
    exchange left and right throughout. One known pair off the midline decides that.

    Attributes
    ----------
    first, second : Network
        The two networks.
    pairs : list of tuple
        Each is a node of the first network, and its partner in the second.
    confidence : list of float
        For each pair, an estimate of the probability that it is right, apart from an exchange of
        left and right. It assumes that the networks correspond at all, and the verdict says whether
        they do. For an exact copy of a piece, it is the share of all exact copies that have the
        pair, or 0 if they were not all listed.
    epsilon : float
        The share of the weight of both networks that the match fails to preserve. The notes below
        define it.
    supported : bool
        Whether the networks are more alike than chance. False means that there is not enough
        evidence.
    verdict : Verdict or None
        The test behind ``supported``, with its p-value. It is None in a result that was saved
        without it.
    copies : int or None
        With ``within``, the number of different sets of nodes on which an exact copy of the piece
        was found.
    arrangements : int or None
        With ``within``, the number of exact copies that were found on the nodes of ``pairs``. They
        differ by symmetries of the piece.
    exhaustive : bool or None
        With ``within``, whether the search for exact copies ran to its end. If a limit stopped it,
        there may be more than ``copies`` and ``arrangements`` say.
    settings : dict
        The version, options and seed that repeat the run.

    See Also
    --------
    groupnet.match : Search for a match.
    groupnet.plot.side_matrix : Draw the two matrices in matching order.

    Notes
    -----
    Let :math:`A` and :math:`B` be the two matrices of weights, and :math:`P(i)` the partner of node
    :math:`i`. Then

    .. math::

        \varepsilon = \frac{\sum_{i,j} |A_{ij} - B_{P(i)P(j)}|}
                           {\sum_{i,j} |A_{ij}| + \sum_{i,j} |B_{ij}|}.

    The links of a node without a partner count as lost. With ``within``, :math:`B` holds only the
    links among the nodes that the piece is placed on.

    Examples
    --------
    Each of these paths has one heavy link, which shows the way to lay one on the other.

    >>> import groupnet as gn
    >>> letters = gn.Network([("a", "b", 5), ("b", "c", 1)])
    >>> numbers = gn.Network([(1, 2, 1), (2, 3, 5)])
    >>> found = gn.match(letters, numbers)
    >>> dict(found.pairs), found.epsilon
    ({'a': 3, 'b': 2, 'c': 1}, 0.0)

    The match is exact, but two networks so small could be alike by chance.

    >>> found.supported
    False
    """

    _KIND = "match"

    @property
    def summary(self) -> str:
        """The finding, in a few sentences."""
        return " ".join(self._paragraphs())

    def __eq__(self, other: object) -> bool:
        return same_pairing(self, other)

    def __repr__(self) -> str:
        return f"<Match: {wording.counts(self)}{doubt_suffix(self.supported)}>"

    def _paragraphs(self) -> list[str]:
        return wording.paragraphs(self)

    def _table(self) -> Table:
        return wording.pair_table(self)

    def _tables(self, extent: Extent) -> list[Table]:
        return [wording.pair_table(self, extent)]

    def _methods(self) -> str:
        return wording.methods(self)

    def _networks(self) -> list[Network]:
        return [self.first, self.second]

    def _annotated(self, ideal: bool) -> Annotated:
        columns = {"match": dict(self.pairs)}  # a node may be called NA
        return Annotated(as_network(indexed(self.first).labelled(node_data=columns, verbatim=True)))

    def _scene(self) -> Scene:
        raise InputError("a match has two networks; draw it with plot.sides or plot.side_matrix")

    def _facing(self) -> Facing:
        return figures.facing(self)

    def _painted(self) -> list[Painted]:
        return figures.painted(self)

    def _page(self) -> Page:
        return figures.page(self)

    def _to_json(self) -> Json:
        return saved.write_match(self, self.summary)

    @classmethod
    def _from_json(cls, document: Json) -> Self:
        return cls(**saved.read_match(document))
