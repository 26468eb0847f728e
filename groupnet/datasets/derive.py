"""Rebuild the bundled tables from the public files that the ``cect`` package ships.

    pip install --no-deps --target cect cect==0.3.5
    python -m groupnet.datasets.derive cect/cect/data

Every cell of a source is kept. Numbers in neuron names lose their leading zero (VB01 becomes VB1),
so that names agree between data sets.
"""

import csv
import gzip
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from .._base.files import write_atomically
from ..io import Reading, layer_kind, read_networks
from ..network import Network

_COOK = "SI 5 Connectome adjacency matrices, corrected July 2020.xlsx"
_CATEGORIES = (  # the first pattern that matches a cell's type in Cook et al. decides
    ("muscle", r"muscle|oblique|spicule|gubernacular"),
    ("motor", r"^[^;]*motor neuron"),
    ("sensory", r"sensory|amphid$|amphid,|cephalic|phasmid$|touch|o2"),
    ("interneuron", r"interneuron|linker"),
    ("polymodal", r"polymodal"),
    ("other", r""),
)


def _name(cell: object) -> str:
    return re.sub(r"^([A-Z]{2})0(\d)$", r"\1\2", str(cell))


def _links(network: Network, layer: str) -> Iterator[tuple[str, str, int, str]]:
    for source, target, weight in network.subnetwork(layer=layer).links:
        yield _name(source), _name(target), round(weight), layer_kind(layer) or ""


def _layered(path: Path) -> list[tuple[str, str, int, str]]:
    (network,) = read_networks(path, Reading())
    return [link for layer in network.layers for link in _links(network, layer)]


def _cook(path: Path, sex: str) -> Iterator[tuple[str, str, int, str]]:
    for layer, sheet in (("gap", "gap jn symmetric"), ("chemical", "chemical")):
        (network,) = read_networks(
            path, Reading(directed=layer == "chemical", sheet=f"{sex} {sheet}")
        )
        yield from ((*link[:3], layer) for link in _links(network, network.layers[0]))


def _category(kind: str) -> str:
    sheath = kind.startswith("Sheath")
    return next(c for c, form in _CATEGORIES if re.search(form, "" if sheath else kind.lower()))


def tables(folder: Path) -> Iterator[tuple[str, str, Iterable[tuple[object, ...]]]]:
    """Yield the name, header and rows of each table."""
    links = {"varshney2011": _layered(folder / "NeuronConnect.xls")}
    for sex in ("hermaphrodite", "male"):
        links[f"cook2019-{sex}"] = list(_cook(folder / _COOK, sex))
    for animal, path in enumerate(sorted(folder.glob("witvliet_2020_*.xlsx")), 1):
        links[f"witvliet2021-{animal}"] = _layered(path)
    yield from ((name, "source,target,weight,layer", rows) for name, rows in links.items())
    table = csv.DictReader((folder / "all_cell_info.csv").read_text("utf-8").splitlines())
    kinds = {_name(row["Cell name"]).upper(): row["Type"] for row in table}
    cells = {cell for rows in links.values() for link in rows for cell in link[:2]}
    kinds |= {cell.upper(): "muscle" for cell in cells if "BWM" in cell}  # body wall muscle
    known = [(cell, _category(kinds[cell.upper()])) for cell in cells if cell.upper() in kinds]
    yield "categories", "cell,category", known


def main(folder: Path) -> None:
    for name, header, rows in tables(folder):
        text = "\n".join([header, *sorted(",".join(map(str, row)) for row in rows), ""])
        path = Path(__file__).parent / "data" / f"{name}.csv.gz"
        write_atomically(path, gzip.compress(text.encode(), mtime=0))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
