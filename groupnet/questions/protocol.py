"""The one protocol of results. The command line, the report and `save_result` know only this.

A new kind of result subclasses `Result`, in a module ``questions/NAME/result.py``. It must give:

    _KIND        its name in saved JSON
    settings     the version, options and seed that repeat the run
    summary      the finding in a few sentences
    _table       its main table; override `_tables` if there are more
    _methods     a paragraph for a paper
    _to_json     its own keys of the JSON document
    _from_json   itself, from such a document

The other hooks are optional. `_paragraphs` parts a long summary, so that a report can put its
picture after the finding and before the caveats. Without `_scene` a result cannot be given to a
figure of a network, and without `_annotated` its command cannot save one. All hooks start with an
underscore, because every other member of a public class is a promise to users.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, Self

from .._base.errors import InputError
from .._base.files import Json
from .._base.tables import Finding, Table
from ..drawing.facing import Facing
from ..drawing.pictures import Picture
from ..drawing.scene import Scene
from ..drawing.subjects import Drawable
from ..groups import GroupLike
from ..network import Network
from .methods import about_networks, data_paragraph


class Explorer(NamedTuple):
    """What a report needs to let its reader click on a row of the main table, and see it drawn.

    A table of sectors has their numbers, from 1, in a first column that is headed "#".
    """

    noun: str  # what a row is: "sector" or "pair"
    scene: Scene | None
    facing: Facing | None
    factorization: str = ""  # the group as a formula, in HTML
    charts: Iterable[Picture] = ()  # these come after the drawings of the network


@dataclass(frozen=True)
class Page:
    """What a result's report shows between its summary and its methods.

    The title names the network and the finding. The first picture is the one that shows it.

    Each table is listed after its heading, which may be empty. The first is the main one. A page
    with an explorer has fixed headings.
    """

    title: str
    tables: Sequence[tuple[str, Table]]
    pictures: Iterable[Picture] = ()
    notes: Sequence[str] = ()
    explorer: Explorer | None = None


class Annotated(NamedTuple):
    """A network with findings as columns of its nodes, and a group whose orbits are to be added."""

    network: Network
    group: GroupLike | None = None


class Result(Finding, Drawable):
    """Base of the answer to a question."""

    _KIND: ClassVar[str]
    settings: Json

    def _methods(self) -> str:
        """Return a paragraph for a paper, filled in from the run."""
        raise NotImplementedError

    def _to_json(self) -> Json:
        """Return the keys of the saved document, apart from its format, kind and settings."""
        raise NotImplementedError

    @classmethod
    def _from_json(cls, document: Json) -> Self:
        """Return the result that a saved document holds, whichever release wrote it."""
        raise NotImplementedError

    def _networks(self) -> list[Network]:
        """Return the networks that were analysed, if the result keeps them."""
        return []

    def _data(self, source: str | None) -> str:
        """Return a paragraph that names the data. ``source`` is where the user says it is from."""
        networks = self._networks()
        return data_paragraph(about_networks(networks), source, networks)

    def _page(self) -> Page:
        """Return the body of the report."""
        return Page(type(self).__name__, [("", table) for table in self._tables("all")])

    def _annotated(self, ideal: bool) -> Annotated:
        """Return the real or the ideal network, for a command to save with what was found."""
        raise InputError(f"a {type(self).__name__} has no network to save")
