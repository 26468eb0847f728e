"""GraphML and GEXF. A document that declares entities is refused, so none is ever expanded."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from .._base.errors import InputError
from .attributed import LAYERS_KEY, Attributed, plain
from .links import Links


@dataclass
class _Element:
    tag: str
    line: int
    given: dict[str, str]
    parent: "_Element | None"
    text: list[str] = field(default_factory=list)
    data: dict[str, str] = field(default_factory=dict)


def _elements(text: str, place: str) -> Iterator[_Element]:
    """Yield each element as it closes."""
    parser = expat.ParserCreate("utf-8")
    stack: list[_Element] = []
    closed: list[_Element] = []

    def refuse(*_: object) -> NoReturn:
        raise InputError(
            f"{place}, line {parser.CurrentLineNumber}: XML entities are not expanded; "
            "remove the DOCTYPE"
        )

    parser.StartElementHandler = lambda tag, given: stack.append(
        _Element(tag, parser.CurrentLineNumber, given, stack[-1] if stack else None)
    )
    parser.EndElementHandler = lambda _: closed.append(stack.pop())
    parser.CharacterDataHandler = lambda data: (
        stack[-1].text.append(data) if stack[-1].tag not in ("graph", "nodes", "edges") else None
    )
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse
    data = text.lstrip().encode()
    try:
        for start in range(0, len(data), 2**20):
            parser.Parse(data[start : start + 2**20], start + 2**20 >= len(data))
            yield from closed
            closed.clear()
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(f"{place}, line {error.lineno}: broken XML ({cause})") from None


def _inherited(element: _Element | None, attribute: str, default: str) -> str:
    while element is not None and attribute not in element.given:
        element = element.parent
    return default if element is None else element.given[attribute].lower()


def read_markup(text: str, place: str) -> Links:
    """Read either format: their elements have different names, apart from node and edge."""
    graph = Attributed(place)
    names: dict[tuple[str, str], str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    graphs, gexf = 0, False
    for element in _elements(text, place):
        tag, given, parent = element.tag.rpartition(":")[2], element.given, element.parent
        if parent is None:
            if tag not in ("graphml", "gexf") or not graphs:
                raise graph.error(element.line, "this XML holds no GraphML or GEXF graph")
            gexf = tag == "gexf"
        elif tag in ("key", "attribute"):
            scope = given.get("for") or parent.given.get("class", "all")
            name = plain(given.get("attr.name") or given.get("title") or given.get("id", ""))
            for kind in ("node", "edge", "graph") if scope == "all" else (scope,):
                names[kind, given.get("id", "")] = name
                if "default" in element.data:
                    defaults.setdefault(kind, {})[name] = element.data["default"]
        elif tag == "default":
            parent.data["default"] = "".join(element.text)
        elif tag in ("data", "attvalue"):
            owner = parent if tag == "data" else parent.parent or parent
            key = given.get("key") or given.get("for") or given.get("id", "")
            name = names.get((owner.tag.rpartition(":")[2], key), plain(key))
            owner.data[name] = given.get("value", "".join(element.text))
            if name == LAYERS_KEY:
                graph.layers(owner.data[name], element.line)
        elif tag == "node":
            label = {"label": given["label"]} if "label" in given else {}
            graph.node(given.get("id"), defaults["node"] | label | element.data, element.line)
        elif tag == "edge":
            _link(graph, element, defaults["edge"])
        elif tag == "hyperedge":
            raise graph.error(element.line, "a hyperedge is not a link between two nodes")
        elif tag == "graph" and parent.parent is None and (graphs := graphs + 1) > 1:
            raise graph.error(element.line, "a second graph; keep one graph to a file")
    return graph.finished(prefer_labels=gexf)


def _link(graph: Attributed, element: _Element, defaults: dict[str, str]) -> None:
    given = element.given
    default = _inherited(element, "edgedefault", _inherited(element, "defaultedgetype", ""))
    kind = given.get("directed", given.get("type", default)).lower()
    own = {name: given[name] for name in ("weight", "kind") if name in given}
    ends = given.get("source"), given.get("target")
    directed = kind in ("true", "1", "directed")
    graph.link(*ends, defaults | own | element.data, directed, element.line)
