"""What GraphML, GEXF and GML share: declared nodes, and attributes on nodes and links."""

import json
import re
from collections.abc import Iterator, Mapping

from ..._base.errors import InputError, listing, notify
from ...network import DEFAULT_LAYER, IndexedNetwork
from ..direction import DIRECTED, UNDIRECTED
from ..headings import LAYER_WORDS, WEIGHT_WORDS
from ..links import Links
from ..numbers import Numbers, is_number

LAYERS_KEY = "groupnetlayers"  # a graph attribute: whether each layer is directed, as JSON


def plain(name: str) -> str:
    """Reduce an attribute's name to lower case without separators."""
    return re.sub(r"[\s_]", "", name.lower())


class Attributed:
    """Collects nodes and links whose attributes are text under `plain` names."""

    def __init__(self, place: str) -> None:
        self._links, self._numbers = Links(place), Numbers(place)
        self._nodes: dict[str, Mapping[str, str]] = {}
        self._mentioned: dict[str, int] = {}
        self._ignored: set[str] = set()

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self._links.place}, line {line}: {cause}")

    def node(self, key: str | None, attributes: Mapping[str, str], line: int) -> None:
        if key is None or key in self._nodes:
            raise self.error(
                line, "a node has no id" if key is None else f"two nodes have id {key!r}"
            )
        self._nodes[key] = attributes
        self._links.node(key)

    def link(
        self,
        source: str | None,
        target: str | None,
        attributes: Mapping[str, str],
        directed: bool,
        line: int,
    ) -> None:
        if source is None or target is None:
            raise self.error(line, "a link lacks its source or its target")
        for end in (source, target):
            if end not in self._nodes:
                self._mentioned.setdefault(end, line)
        weight = next((attributes[w.plain] for w in WEIGHT_WORDS if w.plain in attributes), None)
        if weight is None:
            self._ignored.update(k for k, v in attributes.items() if k != "id" and is_number(v))
        types = (attributes[w.plain] for w in LAYER_WORDS if attributes.get(w.plain))
        kinds = (t for t in types if t.lower() not in ("directed", "undirected"))
        layer = attributes.get("layer") or next(kinds, DEFAULT_LAYER)
        value = 1.0 if weight is None else self._numbers(weight.strip(), line)
        self._links.add(source, target, value, layer, DIRECTED if directed else UNDIRECTED)

    def layers(self, text: str, line: int) -> None:
        """Read the directions that groupnet wrote for a mix of directed and undirected layers."""
        try:
            stated = dict(json.loads(text))
        except (ValueError, TypeError):
            raise self.error(line, f"cannot read the layers {text[:60]!r}") from None
        for name, directed in stated.items():
            self._links.layer(str(name), DIRECTED if directed else UNDIRECTED)
        self._links.mirrored = True

    def finished(self, prefer_labels: bool) -> Links:
        """Name nodes by label where all have their own, and if ids are mere numbers otherwise."""
        links, nodes = self._links, self._nodes
        self._numbers.check()
        for key, line in self._mentioned.items():
            if key not in nodes:
                raise self.error(line, f"a link refers to the node {key!r}, which is not declared")
        names = list(links.index)
        if prefer_labels or all(re.fullmatch(r"n?\d+", key) for key in names):
            for attribute in ("label", "name") if prefer_labels else ("name", "label"):
                labels = [nodes[key].get(attribute) for key in names]
                if None not in labels and len(set(labels)) == len(labels):
                    links.names = names = [str(label) for label in labels]
                    break

        def column(attribute: str) -> dict[str, str]:
            pairs = zip(names, links.index, strict=True)
            return {name: nodes[key][attribute] for name, key in pairs if attribute in nodes[key]}

        links.colours, links.categories = column("colour"), column("category")
        if not links.colours and column("color"):
            links.colours = column("color")
            notify(f"{links.place}: nodes of different 'color' are never exchanged (--no-colours)")
        if self._ignored:
            notify(f"{links.place}: ignored {listing(sorted(self._ignored))}; a weight is 'weight'")
        return links


def listed_links(network: IndexedNetwork) -> Iterator[tuple[int, int, float, str]]:
    """Beside a directed layer, list an undirected link both ways: few programs read a mix."""
    for x in network.layers:
        arrays = x.entries() if network.directed else (x.source, x.target, x.weight)
        for source, target, weight in zip(*(array.tolist() for array in arrays), strict=True):
            yield source, target, weight, x.name


def directions(network: IndexedNetwork) -> str:
    return json.dumps({layer.name: layer.directed for layer in network.layers})
