"""Pajek: vertices, arcs and edges, their lists, matrices, and relations as layers."""

from ..._base.errors import InputError
from ...network import DEFAULT_LAYER
from ..direction import DIRECTED, UNDIRECTED, UNSTATED
from ..links import Links
from ..numbers import Numbers, is_number
from ..tables.rows import words
from .base import File, Format

_SECTIONS = {
    "*arcs": DIRECTED,
    "*edges": UNDIRECTED,
    "*arcslist": DIRECTED,
    "*edgeslist": UNDIRECTED,
    "*matrix": UNSTATED,
}
_OTHERS = ("*network", "*partition", "*vector", "*permutation", "*cluster")


def _read(file: File) -> Links:
    text, place = file.text, file.place
    links, numbers = Links(place), Numbers(place)
    links.one_way = True
    labels: dict[str, str] = {}
    section, layer, row, first_mode = "", DEFAULT_LAYER, 0, 0

    def error(cause: str) -> InputError:
        return InputError(f"{place}, line {line}: {cause}")

    def vertex(cell: str) -> str:
        if (key := cell.lstrip("0")) not in links.index:
            raise error(f"{cell!r} is not a vertex from 1 to {len(links.index)}")
        return key

    def check_rows() -> None:
        if section == "*matrix" and row < (height := first_mode or len(links.index)):
            raise error(f"the matrix ends after {row} of {height} rows")

    for line, cells in enumerate(map(words, text.rstrip().split("\n")), 1):
        if not cells or cells[0].startswith(("%", "#")):
            continue
        if cells[0].startswith("*"):
            check_rows()
            section, row = cells[0].lower(), 0
            if section in _OTHERS[1:]:
                break  # a project file goes on with other kinds of data
            if section == "*vertices":
                if links.index or len(cells) < 2 or not cells[1].isdecimal():
                    raise error("expected one '*Vertices N', with the number of vertices")
                links.number_nodes(int(cells[1][:18]), 1)
                first_mode = int(cells[2][:18]) if "".join(cells[2:3]).isdecimal() else 0
            elif section not in _SECTIONS and section not in _OTHERS:
                raise error(f"unknown section {cells[0]!r}")
            related = section in _SECTIONS and cells[1:] and cells[1].startswith(":")
            layer = cells[-1].lstrip(":") if related else DEFAULT_LAYER
        elif section == "*vertices":
            labels[vertex(cells[0])] = cells[min(1, len(cells) - 1)]
        elif section == "*matrix":
            if len(cells) != len(links.index) - first_mode:
                raise error(f"{len(cells)} numbers in a matrix of {len(links.index)} vertices")
            source = vertex(str(row := row + 1))
            for column, cell in enumerate(cells, first_mode + 1):
                if weight := numbers(cell, line):
                    links.add(source, str(column), weight, layer)
        elif section.endswith("list"):
            for cell in cells[1:]:
                links.add(vertex(cells[0]), vertex(cell), 1.0, layer, _SECTIONS[section])
        elif section in _SECTIONS and len(cells) > 1:
            styled = len(cells) > 3 and cells[2].isalpha() and not is_number(cells[2])
            weight = 1.0 if len(cells) == 2 or styled else numbers(cells[2], line)
            links.add(vertex(cells[0]), vertex(cells[1]), weight, layer, _SECTIONS[section])
        else:
            raise error("expected two vertices, under *Arcs or *Edges")
    check_rows()
    numbers.check()
    names = [labels.get(key, key) for key in links.index]
    links.names = names if len(set(names)) == len(names) else None
    if first_mode:
        modes = enumerate(links.names or links.index)
        links.colours = {name: "left" if i < first_mode else "right" for i, name in modes}
    return links


PAJEK = Format(read=_read, suffixes=(".paj",), opening=r"([%#].*+\s++)*+\*(vertices|network)\b")
