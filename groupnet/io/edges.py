"""Edge lists: one link to a row."""

import ast
import itertools
import re
from collections.abc import Iterable

from .._base.errors import notify
from ..network import DEFAULT_LAYER
from .columns import Columns, key, konect_kind
from .links import DIRECTED, UNDIRECTED, UNSTATED, Links
from .rows import Row, Rows

GUARDED = re.compile(r"[=+\-@#%']")  # a name that starts so is written after an apostrophe
_ROUNDED_ID = re.compile(r"\d\.\d+[eE]\+(?:1[1-9]|[2-9]\d)")
_DIRECTIONS = {"directed": DIRECTED, "undirected": UNDIRECTED}

# WormAtlas lists each chemical synapse twice, as sent (S, Sp) and as received (R, Rp).
_WORMATLAS = {"ej": "gap", "s": "chemical", "sp": "chemical", "r": "", "rp": "", "nmj": ""}


def unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and GUARDED.match(cell, 1) else cell


def read_edges(rows: Rows, columns: Columns, guess_counts: bool) -> Links:
    links = Links(rows.place)
    links.senders = columns.senders
    links.one_way = any(re.match(r"#\s*directed graph", c, re.IGNORECASE) for c in rows.comments)
    body: Iterable[Row] = itertools.islice(rows, columns.first, None)
    if [key(cell) for cell in columns.header] == ["neuron1", "neuron2", "type", "nbr"]:
        body = _wormatlas(rows, body)
    first = rows.head[columns.first : columns.first + 1]
    if guess_counts and first and len(first[0][1]) <= 3 and all(map(str.isdecimal, first[0][1])):
        body = _unless_counts(rows, body)
    _add(links, rows, columns, body)
    return links


def _add(links: Links, rows: Rows, columns: Columns, body: Iterable[Row | int]) -> None:
    kind = konect_kind(rows)
    stated = {None: UNSTATED, "asym": DIRECTED}.get(kind, UNDIRECTED)
    numbers, layers = rows.numbers(), _LayerNames()
    at_weight, at_layer, at_direction = columns.weight, columns.layer, columns.direction
    used = (columns.source, columns.target, at_weight, at_layer, at_direction)
    needed = max(len(columns.header), 1 + max(i for i in used if i is not None))
    widest = needed if columns.header else max(needed, len(rows.head[-1][1]))
    labels = [
        (i, getattr(columns, found[1]), links.colours if found[2] == "colour" else links.categories)
        for i, heading in enumerate(columns.header)
        if (found := re.fullmatch("(source|target)_(colour|category)", heading))
    ]
    known, weight, layer, declared = links.index, 1.0, DEFAULT_LAYER, 0
    for row in body:
        if isinstance(row, int):
            declared = row
            continue
        number, cells = row
        if len(cells) > widest:
            raise rows.error(number, f"{len(cells)} cells where the table has {widest} columns")
        if cells == columns.header:
            continue
        cells = cells + [""] * (needed - len(cells))
        source, target = cells[columns.source], cells[columns.target]
        if kind == "bip":
            source, target = f"L{source}", f"R{target}"
            links.colours.update({source: "left", target: "right"})
        if source not in known or source[0] == "'":
            source = _name(rows, number, source, "source")
        if target not in known or target[0] == "'":
            target = _name(rows, number, target, "target")
        if at_weight is not None:
            weight = numbers(cells[at_weight], number)
        if at_direction is not None:
            stated = _DIRECTIONS.get(cells[at_direction].lower(), UNSTATED)
            if not stated and cells[at_direction]:
                raise rows.error(number, f"{cells[at_direction]!r} is not Directed or Undirected")
        if at_layer is not None:
            layer = cells[at_layer]
            if layer.startswith("{"):
                text, layer = _attributes(rows, number, layer)
                weight = numbers(text, number)
            elif not layer:
                raise rows.error(number, "the link's type is missing")
            layer = layers[layer]
        links.add(source, target, weight, layer, stated)
        for position, end, found in labels:
            if cells[position]:
                found[unguarded(cells[end])] = unguarded(cells[position])
    numbers.check()
    if declared > len(known):
        links.number_nodes(declared, 0 if "0" in known else 1)


class _LayerNames(dict[str, str]):
    """Types that differ only in letter case are one layer, named as it first appears."""

    def __missing__(self, text: str) -> str:
        same = (name for seen, name in self.items() if seen.lower() == text.lower())
        self[text] = unguarded(text) if text[0] == "'" else next(same, text)
        return self[text]


def _name(rows: Rows, number: int, cell: str, role: str) -> str:
    if not cell:
        raise rows.error(number, f"the {role} is missing; a link needs two nodes")
    if "+" in cell and _ROUNDED_ID.fullmatch(cell):
        raise rows.error(
            number, f"the node {cell} is a long id that was rounded to a number; save ids as text"
        )
    return unguarded(cell)


def _attributes(rows: Rows, number: int, text: str) -> tuple[str, str]:
    """Read the weight and layer from the dictionary that networkx writes after a link."""
    try:
        found = dict(ast.literal_eval(text))
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        raise rows.error(number, f"cannot read the attributes {text[:60]!r}") from None
    return str(found.get("weight", 1)), str(found.get("layer", DEFAULT_LAYER))


def _unless_counts(rows: Rows, body: Iterable[Row]) -> Iterable[Row | int]:
    """Drop a first line that counts the nodes and links, and yield its number of nodes last."""
    (number, top), *rest = list(itertools.islice(body, 2))
    counts, links, nodes = [int(cell[:18]) for cell in top], 0, set()
    shaped = not rest or len(top) == len(rest[0][1])  # it could be a link
    held: list[Row] = []
    for row in itertools.chain(rest, body):
        held.append(row)
        if len(held) > max(counts) and shaped:
            yield (number, top)
            yield from held
            yield from body
            return
    for _, cells in held:
        links += 1
        nodes.update(cells[:2])
    highest = max(int(n[:18]) if n.isdecimal() else 10**19 for n in nodes) if nodes else 0
    others = (
        {*counts[:-1]}
        if counts[-1] == links
        else {*counts[1:]}
        if counts[0] == links
        else {*counts}
    )
    size = max(others, default=len(nodes))
    fits = size == len(nodes) or (highest <= size and not shaped)
    if links and len(others) <= 1 and fits and (links in counts or len(top) == 1):
        notify(
            f"{rows.place}: {rows.unit} {number} read as counts of nodes and links"
            + " (--columns 1,2 reads it as a link)" * shaped
        )
        yield from held
        yield size
    elif shaped:
        yield (number, top)
        yield from held
    else:
        raise rows.error(
            number,
            f"{' '.join(top)!r} is neither a link nor the counts of the {len(nodes):,} nodes and "
            f"{links:,} links that follow",
        )


def _wormatlas(rows: Rows, body: Iterable[Row]) -> Iterable[Row]:
    """Translate the synapse codes of NeuronConnect.xls, and drop the zero in names like VB01."""
    skipped = 0
    for number, cells in body:
        layer = _WORMATLAS.get(cells[2].lower()) if len(cells) == 4 else None
        if layer is None:
            yield number, cells
        elif layer:
            names = [re.sub(r"^([A-Z]{2})0(\d)$", r"\1\2", name.upper()) for name in cells[:2]]
            yield number, [*names, layer, cells[3]]
        else:
            skipped += 1
    if skipped:
        notify(
            f"{rows.place}: S and Sp read as chemical, EJ as gap; skipped {skipped:,} rows of "
            "R and Rp, which repeat them, and NMJ, which end on muscle"
        )
