"""Write CSV, TSV, GraphML and GML that read back as the same network."""

import csv
import gzip
import io
import json
import re
from collections.abc import Iterator, Mapping
from typing import TypeAlias
from xml.sax.saxutils import escape

from .._base.errors import InputError
from .._base.files import PathLike, check_writable, write_atomically
from ..network import DEFAULT_LAYER, Network, indexed
from .attributed import LAYERS_KEY
from .formats import suffix_of
from .names import GUARDED

Attributes: TypeAlias = Mapping[str, Mapping[int, str | int]]  # by name, then by node's position
_SUFFIXES = (".csv", ".tsv", ".graphml", ".gml")


def check_format(path: PathLike) -> None:
    """Refuse a destination before any work is spent on it."""
    if suffix_of(path) not in _SUFFIXES:
        raise InputError(f"cannot write {path}: end its name in {', '.join(_SUFFIXES)}")
    check_writable(path)


def write_network(network: Network, path: PathLike, extra: Attributes) -> None:
    check_format(path)
    labels = {"colour": network.colours, "category": network.categories}
    own = {
        k: {indexed(network).index[n]: str(v) for n, v in found.items()}
        for k, found in labels.items()
    }
    attributes = {name: values for name, values in {**own, **extra}.items() if values}
    suffix = suffix_of(path)
    if suffix in (".csv", ".tsv"):
        text = _delimited(network, attributes, "," if suffix == ".csv" else "\t")
    else:
        text = "\n".join((_gml if suffix == ".gml" else _graphml)(network, attributes)) + "\n"
    data = text.encode(errors="backslashreplace")
    write_atomically(
        path, gzip.compress(data, mtime=0) if str(path).lower().endswith(".gz") else data
    )


def _layered(network: Network) -> bool:
    return network.layers != (DEFAULT_LAYER,)


def _cell(value: str | int) -> str | int:
    """Keep a spreadsheet from running a name as a formula, and a reader from skipping it."""
    if isinstance(value, str) and (value != value.strip() or not value or "\r" in value):
        raise InputError(f"a table cannot keep the white space of {value!r}; write GraphML or GML")
    return f"'{value}" if isinstance(value, str) and GUARDED.match(value) else value


def _delimited(network: Network, attributes: Attributes, delimiter: str) -> str:
    """A row of weight 0 declares a node, or a layer, that has no links."""
    names = [_cell(name) for name in indexed(network).text_names()]
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    header = ["source", "target", "weight", "type", *["layer"] * _layered(network)]
    writer.writerow(header + [f"{end}_{name}" for name in attributes for end in header[:2]])
    alone = set(range(len(network))).difference(
        *(
            ends.tolist()
            for layer in indexed(network).layers
            for ends in (layer.source, layer.target)
        )
    )
    for layer in indexed(network).layers:
        links = list(
            zip(layer.source.tolist(), layer.target.tolist(), layer.weight.tolist(), strict=True)
        )
        links += [(v, v, 0.0) for v in sorted(alone) or range(min(len(network), not links))]
        alone = set()
        kind = ["Directed" if layer.directed else "Undirected"] + [_cell(layer.name)] * _layered(
            network
        )
        for s, t, w in links:
            labels = [
                _cell(values.get(v, "")) if v in values else ""
                for values in attributes.values()
                for v in (s, t)
            ]
            writer.writerow([names[s], names[t], repr(w).removesuffix(".0"), *kind, *labels])
    return stream.getvalue()


def _links(network: Network) -> Iterator[tuple[int, int, float, str]]:
    """Beside a directed layer, list an undirected link both ways: few programs read a mix."""
    for x in indexed(network).layers:
        arrays = x.entries() if network.directed else (x.source, x.target, x.weight)
        for source, target, weight in zip(*(array.tolist() for array in arrays), strict=True):
            yield source, target, weight, x.name


def _directions(network: Network) -> str:
    return json.dumps({layer.name: layer.directed for layer in indexed(network).layers})


def _xml(value: object) -> str:
    if re.search("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", str(value)):
        raise InputError(f"XML cannot hold the control character in {value!r}; write GML")
    return escape(str(value), {'"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"})


def _graphml(network: Network, attributes: Attributes) -> Iterator[str]:
    names = [_xml(name) for name in indexed(network).text_names()]
    keys = [("graph", LAYERS_KEY, "string"), ("edge", "weight", "double")]
    keys += [("edge", "layer", "string")] * _layered(network)
    for name, values in attributes.items():
        keys.append(
            ("node", name, "int" if isinstance(next(iter(values.values())), int) else "string")
        )
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    for scope, name, kind in keys:
        yield f'  <key id="{name}" for="{scope}" attr.name="{name}" attr.type="{kind}"/>'
    yield f'  <graph edgedefault="{"directed" if network.directed else "undirected"}">'
    yield f'    <data key="{LAYERS_KEY}">{_xml(_directions(network))}</data>'
    for i, name in enumerate(names):
        data = (f'<data key="{k}">{_xml(v[i])}</data>' for k, v in attributes.items() if i in v)
        yield f'    <node id="{name}">{"".join(data)}</node>'
    for s, t, weight, layer in _links(network):
        more = f'<data key="layer">{_xml(layer)}</data>' if _layered(network) else ""
        ends = f'source="{names[s]}" target="{names[t]}"'
        yield f'    <edge {ends}><data key="weight">{weight!r}</data>{more}</edge>'
    yield "  </graph>\n</graphml>"


def _gml_value(value: str | int) -> str:
    if isinstance(value, int):
        return str(value)
    return '"' + re.sub(r'[^ -~]|["&]', lambda c: f"&#{ord(c[0])};", value) + '"'


def _gml(network: Network, attributes: Attributes) -> Iterator[str]:
    yield f"graph [\n  directed {int(network.directed)}"
    yield from ["  multigraph 1"] * (len(network.layers) > 1)
    yield f"  {LAYERS_KEY} {_gml_value(_directions(network))}"
    for i, name in enumerate(indexed(network).text_names()):
        data = "".join(f" {k} {_gml_value(v[i])}" for k, v in attributes.items() if i in v)
        yield f"  node [ id {i} label {_gml_value(name)}{data} ]"
    for s, t, weight, layer in _links(network):
        more = f" layer {_gml_value(layer)}" if _layered(network) else ""
        real = repr(weight) if "." in repr(weight) else repr(weight).replace("e", ".0e")
        yield f"  edge [ source {s} target {t} weight {real}{more} ]"
    yield "]"
