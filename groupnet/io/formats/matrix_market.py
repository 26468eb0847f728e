"""Matrix Market, in coordinates or as an array."""

import itertools

from ..direction import UNDIRECTED, UNSTATED
from ..links import Links, check_nodes
from ..tables.rows import from_text
from .base import File, Format


def _read(file: File) -> Links:
    text, place = file.text, file.place
    rows = from_text(text.replace("\t", " "), place)
    banner = text.lstrip().partition("\n")[0].lower().split()
    if len(banner) != 5 or banner[2] not in ("coordinate", "array") or banner[3] == "complex":
        raise rows.error(1, "expected '%%MatrixMarket matrix coordinate real general' or the like")
    sparse, symmetry = banner[2] == "coordinate", banner[4]
    number, sizes = rows.head[0] if rows.head else (1, [])
    if len(sizes) != 2 + sparse or not all(map(str.isdecimal, sizes)):
        raise rows.error(number, "expected the numbers of rows, columns and entries")
    size, width, *count = (int(cell[:18]) for cell in sizes)
    check_nodes(max(size, width), place)
    if size != width:
        raise rows.error(number, f"an adjacency matrix is square, not {size} by {width}")
    links, numbers = Links(place), rows.numbers()
    links.one_way = links.mirrored = True
    links.number_nodes(size, 1)
    sign = {"general": 0, "skew-symmetric": -1}.get(symmetry, 1)
    stated = UNDIRECTED if sign == 1 else UNSTATED
    below = {0: size * size, 1: size * (size + 1) // 2, -1: size * (size - 1) // 2}
    expected = count[0] if sparse else below[sign]
    places = ((i, j) for j in range(size) for i in range((j + (sign < 0)) * abs(sign), size))
    found, seen = 0, set()
    for found, (number, cells) in enumerate(itertools.islice(rows, 1, None), 1):
        if found > expected:
            raise rows.error(number, f"more entries than the {expected:,} that were declared")
        if not sparse:
            cells = [*(str(i + 1) for i in next(places)), *cells]
        wanted = 2 if banner[3] == "pattern" else 3
        if len(cells) < wanted or cells[0] not in links.index or cells[1] not in links.index:
            value = " and a value" if wanted == 3 else ""
            raise rows.error(number, f"expected a row and a column from 1 to {size}{value}")
        weight = numbers(cells[2], number) if wanted == 3 else 1.0
        pair = links.index[cells[0]], links.index[cells[1]]
        if sign and pair[0] != pair[1]:
            if pair[1] * size + pair[0] in seen:
                raise rows.error(number, f"a {symmetry} matrix lists each pair once")
            seen.add(pair[0] * size + pair[1])
            links.add(cells[1], cells[0], sign * weight, stated=stated)
        links.add(cells[0], cells[1], weight, stated=stated)
    if found < expected:
        raise rows.error(number, f"the file ends after {found:,} of {expected:,} entries")
    numbers.check()
    return links


MATRIX_MARKET = Format(read=_read, suffixes=(".mtx",), opening="%%MatrixMarket")
