"""What is bundled, who made it, and how it is opened.

Each connectome is a compressed table of links in the folder ``data``. The four circuits of Morone
and Makse (2019) are cut out of one of them, by the lists of neurons in ``data/paper.toml``.
"""

from __future__ import annotations

import csv
import functools
import gzip
import json
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import resources

from .._base.arrays import Node
from .._base.files import Json
from .._base.tables import Table, Tabular, table_of
from ..network import Network
from ..network.columns import NodeData
from .cells import classes_of, partner_of

CIRCUITS = ("forward-gap", "backward-gap", "forward-chemical", "backward-chemical")
# The stage of life of each of the eight animals of Witvliet et al. (2021).
_STAGES = ("L1", "L1", "L1", "L1", "L2", "L3", "adult", "adult")
# What each connectome holds.
CONNECTOMES = {
    "varshney2011": "adult hermaphrodite, somatic neurons",
    "cook2019-hermaphrodite": "adult hermaphrodite, with end organs",
    "cook2019-male": "adult male, with end organs",
    **{
        f"witvliet2021-{animal}": f"brain of animal {animal} ({stage})"
        for animal, stage in enumerate(_STAGES, 1)
    },
}
NAMES = (*CIRCUITS, *CONNECTOMES)
_CREDITS = {
    "Varshney 2011": "Varshney, Chen, Paniagua, Hall and Chklovskii, PLoS Computational Biology 7, "
    "e1001066 (2011), after White, Southgate, Thomson and Brenner (1986).",
    "Cook 2019": "Cook et al., Nature 571, 63 (2019), as corrected in July 2020. Cell categories "
    "follow that work.",
    "Witvliet 2021": "Witvliet et al., Nature 596, 257 (2021).",
    "Morone 2019": "Morone and Makse, Nature Communications 10, 4961 (2019), chose the circuits' "
    "neurons and their classes; the links are from Varshney 2011.",
}


@dataclass(frozen=True)
class Circuit:
    """A circuit of the paper. Each sector has generators, and what Table 1 printed for it."""

    layer: str
    neurons: list[str]
    sectors: list[Json]


def credit(name: str) -> str:
    """Cite the source of a bundled network by author and year."""
    if name in CIRCUITS:
        return "Varshney et al. (2011), on the neurons that Morone and Makse (2019) chose"
    author, year = _author_and_year(name)
    return f"{author} et al. ({year})"


def _author_and_year(connectome: str) -> tuple[str, str]:
    """Return ("Cook", "2019") for "cook2019-male"."""
    author, year = re.findall(r"^([a-z]+)(\d+)", connectome)[0]
    return author.capitalize(), year


def _read_file(name: str) -> bytes:
    return (resources.files(__package__) / "data" / name).read_bytes()


def _read_rows(name: str) -> list[list[str]]:
    """Return the rows of a bundled table, without its header."""
    text = gzip.decompress(_read_file(f"{name}.csv.gz")).decode()
    rows = list(csv.reader(text.splitlines()))
    return rows[1:]


@functools.cache
def _paper() -> Json:
    return tomllib.loads(_read_file("paper.toml").decode())


def circuit(name: str) -> Circuit:
    """Return what the paper says of one of its `CIRCUITS`."""
    entry = _paper()[name]
    return Circuit(entry["layer"], entry["neurons"].split(), entry["sectors"])


@functools.cache
def network(name: str) -> Network:
    """Return the bundled network with one of the `NAMES`."""
    return _circuit_network(name) if name in CIRCUITS else _connectome(name)


def _circuit_network(name: str) -> Network:
    """Return a circuit's neurons and links, with the paper's classes as categories."""
    described = circuit(name)
    part = network("varshney2011").subnetwork(described.neurons, layer=described.layer)
    categories: dict[Node, str] = {}
    for neuron in part:
        for category, prefixes in _paper()["classes"].items():
            if str(neuron).startswith(tuple(prefixes)):
                categories[neuron] = category
    return part.annotated(categories=categories)


def _connectome(name: str) -> Network:
    """Return a whole connectome, with each cell's category, bilateral partner and class."""
    rows = _read_rows(name)
    links = [(source, target, float(weight), layer) for source, target, weight, layer in rows]
    cells = _cells_in(rows)
    nodes = sorted(cells)
    categories = _read_rows("categories")
    table: NodeData = {
        "category": {cell: category for cell, category in categories if cell in cells},
        "partner": {cell: partner_of(cell, cells) for cell in nodes},
        "class": {cell: _cell_classes()[cell] for cell in nodes},
    }
    return Network(links, nodes=nodes, directed={"gap": False, "chemical": True}, node_data=table)


def _cells_in(rows: list[list[str]]) -> set[str]:
    """Return the sources and targets of a table of links."""
    return {cell for row in rows for cell in row[:2]}


@functools.cache
def _cell_classes() -> dict[str, str]:
    """Return the class of every cell of any animal.

    A class is read from the names of several cells, and one animal may lack some of them.
    """
    cells: set[str] = set()
    for name in CONNECTOMES:
        cells |= _cells_in(_read_rows(name))
    return classes_of(cells)


class Catalogue(Tabular):
    """The names of the bundled data sets, which print as a table with credits."""

    def __iter__(self) -> Iterator[str]:
        return iter(NAMES)

    def _table(self) -> Table:
        rows = []
        for name in NAMES:
            if name in CIRCUITS:
                content = "locomotion circuit"
                source = "Morone 2019"
            else:
                content = CONNECTOMES[name]
                source = " ".join(_author_and_year(name))
            rows.append((name, len(network(name)), network(name).link_count, content, source))
        notes = [f"{source}: {text}" for source, text in _CREDITS.items()]
        notes.append("The tables derive from the files that OpenWorm's cect package collects.")
        columns = ["name", "nodes", "links", "content", "credit"]
        return Table("Bundled data sets of C. elegans", columns, rows, notes=notes)

    __repr__ = Tabular.__str__


def list_datasets() -> Catalogue:
    """List the networks that come with groupnet.

    All are wiring diagrams of the worm *C. elegans*. Four are the locomotion circuits of Morone and
    Makse (2019). The others are the connectomes of Varshney et al. (2011), Cook et al. (2019) and
    Witvliet et al. (2021). :doc:`/reference/credits` says whom to cite.

    Returns
    -------
    iterable of str
        The names, each of which :func:`load` opens. Print the result for a table with the size, the
        content and the credit of each data set.

    See Also
    --------
    groupnet.load : Open a data set by its name.

    Examples
    --------
    The paper's four circuits come first.

    >>> import groupnet as gn
    >>> names = list(gn.list_datasets())
    >>> names[:4]
    ['forward-gap', 'backward-gap', 'forward-chemical', 'backward-chemical']
    >>> gn.load(names[0])
    <Network: 22 nodes, 55 links, undirected, weighted>
    """
    return Catalogue()


def catalogue_json() -> str:
    """Return the table of data sets and their credits as JSON."""
    table = table_of(Catalogue())
    entries = [dict(zip(table.columns, row, strict=True)) for row in table.rows]
    return json.dumps({"format": 1, "datasets": entries, "credits": _CREDITS})
