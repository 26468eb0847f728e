"""graph6 and sparse6."""

from ..._base.errors import InputError
from ...network import indexed
from ..direction import UNDIRECTED
from ..links import Links, check_nodes, numbered_links
from .base import File, Format


def _read(file: File) -> Links:
    import networkx as nx

    text, place = file.text, file.place
    lines = text.replace(">>graph6<<", "").replace(">>sparse6<<", "").split()
    if len(lines) != 1:
        raise InputError(f"{place} holds {len(lines)} graphs; keep one graph to a file")
    code = lines[0].encode()
    values = [byte - 63 for byte in code.removeprefix(b":")]
    if not values or not all(0 <= value < 64 for value in values):
        raise InputError(f"{place}, line 1: not graph6, whose characters run from ? to ~")
    digits = (
        values[2:8] if values[:2] == [63, 63] else values[1:4] if values[0] == 63 else values[:1]
    )
    check_nodes(sum(digit << 6 * i for i, digit in enumerate(reversed(digits))), place)
    try:
        graph = (nx.from_sparse6_bytes if code[:1] == b":" else nx.from_graph6_bytes)(code)
    except (nx.NetworkXError, ValueError, IndexError) as error:
        raise InputError(f"{place}, line 1: broken graph6 ({error})") from None
    return numbered_links(indexed(graph), place, UNDIRECTED)


GRAPH6 = Format(
    read=_read, suffixes=(".g6", ".s6", ".graph6", ".sparse6"), opening=">>(graph|sparse)6<<"
)
