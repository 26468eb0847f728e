"""The parts of a saved result that several questions share: networks, groups and verdicts.

Each ``write_`` function has a ``read_`` function that undoes it. Node names become text. A key that
an earlier release did not write is read with ``get``.
"""

import dataclasses
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from .._base.arrays import Node
from .._base.files import Json
from .._base.integers import from_digits
from ..groups import Group, as_group, indexed_group
from ..network import Labels, Network, as_network, indexed
from ..stats import Confirmation, Verdict
from ..stats.confirmation import Replica


def write_nodes(nodes: Iterable[Node]) -> list[str]:
    return [str(node) for node in nodes]


def write_parts(parts: Iterable[Iterable[Node]]) -> list[list[str]]:
    return [write_nodes(part) for part in parts]


def write_label(value: object) -> object:
    """Return a cell of node data as a number or as text, which JSON can hold."""
    if hasattr(value, "item"):  # a NumPy scalar
        value = value.item()
    is_finite = isinstance(value, float) and math.isfinite(value)
    return value if is_finite or isinstance(value, str | int) else str(value)


def _write_column(column: Labels) -> Json:
    return {str(node): write_label(value) for node, value in column.items()}


def write_links(network: Network) -> list[list[Any]]:
    return [[str(source), str(target), *rest] for source, target, *rest in indexed(network).links()]


def write_size(network: Network) -> Json:
    return {"nodes": len(network), "links": network.link_count, "directed": network.directed}


def write_network(network: Network) -> Json:
    view = indexed(network)
    return {
        **write_size(network),
        "names": view.text_names(),
        "layers": {layer.name: layer.directed for layer in view.layers},
        "colours": _write_column(network.colours),
        "categories": _write_column(network.categories),
        "node_data": {name: _write_column(column) for name, column in network.node_data.items()},
        "link_list": write_links(network),
    }


def read_network(written: Json, links: list[list[Any]] | None = None) -> Network:
    """Return a written network. With ``links``, return its nodes with those, as for its ideal."""
    if links is None:
        links = written["link_list"]
    first_layer = list(written["layers"])[:1]  # the links of a lone layer do not name it
    bare = Network(
        [(link + first_layer)[:4] for link in links],
        nodes=written["names"],
        directed=written["layers"],
    )
    labels = written["colours"], written["categories"], written.get("node_data")
    return as_network(indexed(bare).labelled(*labels, verbatim=True))


def write_generators(group: Group) -> list[list[list[str]]]:
    return [write_parts(generator.cycles) for generator in group.generators]


def read_group(sectors: list[Json], nodes: Sequence[Node]) -> Group:
    """Return the product of some written sectors. Their orders spare computing them again."""
    orders = {sector["nodes"][0]: from_digits(sector["order"]) for sector in sectors}
    generators = [generator for sector in sectors for generator in sector["generators"]]
    return as_group(indexed_group(generators).renumbered(nodes, orders))


def write_verdict(verdict: Verdict | None) -> Json:
    if verdict is None:
        return {"supported": None, "verdict": None}
    return {"supported": verdict.supported, "verdict": dataclasses.asdict(verdict)}


def read_verdict(document: Json) -> Verdict | None:
    written = document.get("verdict")
    return Verdict(**written) if written else None


def _of_each_replica(confirmation: Confirmation, get: Callable[[Replica], object]) -> Json:
    return {
        name: [None if replica is None else get(replica) for replica in replicas]
        for name, replicas in confirmation.networks.items()
    }


def write_confirmation(confirmation: Confirmation | None) -> Json:
    """Return three keys. Asymmetries stand apart, as earlier releases refuse more in an entry."""
    if confirmation is None:
        return {"confirmation": None, "confirmation_asymmetry": None, "confirmation_null": None}
    return {
        "confirmation": _of_each_replica(confirmation, Replica._asdict),
        "confirmation_asymmetry": _of_each_replica(confirmation, lambda x: x.asymmetry),
        "confirmation_null": confirmation.nulls,
    }


def read_confirmation(document: Json, sectors: list[tuple[Node, ...]]) -> Confirmation | None:
    written = document.get("confirmation")
    if not written:
        return None
    asymmetries = document.get("confirmation_asymmetry")
    networks = {}
    for name, entries in written.items():
        values = asymmetries[name] if asymmetries else [None] * len(entries)
        networks[name] = [
            Replica.of(**entry, asymmetry=asymmetry) if entry else None
            for entry, asymmetry in zip(entries, values, strict=True)
        ]
    return Confirmation(sectors, networks, document.get("confirmation_null") or {})


def as_summarized(paragraphs: list[str], summary: str) -> list[str]:
    """Return the paragraphs of a summary, or the summary whole if another release worded it."""
    return paragraphs if " ".join(paragraphs) == summary else [summary]
