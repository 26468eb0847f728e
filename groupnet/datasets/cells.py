"""What the name of a cell of C. elegans says: its bilateral homologue, and its class.

The classes of neurons are those of White, Southgate, Thomson and Brenner (1986).
"""

import re
from collections.abc import Collection

_SIDE = re.compile(r"[LR]$|(?<=BWM|dgl)[LR](?=\d)|(?<=BWM-[DV])[LR]")
_CORD = re.compile(r"(AS|C[AP]|D[ABDX]|EF|V[A-D])\d+")  # repeated along the ventral cord


def partner_of(cell: str, cells: Collection[str]) -> str | None:
    """Some cells of the midline end in L or R too, such as AVL, but have no such namesake."""
    other = _SIDE.sub(lambda side: "RL"[side[0] == "R"], cell, count=1)
    return other if other != cell and other in cells else None


def classes_of(cells: Collection[str]) -> dict[str, str]:
    """Leave out the side, the place along the cord, and dorsal or ventral where both exist."""
    stems = {x: _SIDE.sub("", x, count=1) if partner_of(x, cells) else x for x in cells}
    known = set(stems.values())

    def of(stem: str) -> str:
        if cord := _CORD.fullmatch(stem):
            return cord[1]
        radial = len(stem) > 3 and stem[-1] in "DV" and {stem[:-1] + x for x in "DV"} <= known
        return stem[:-1] if radial else stem

    return {cell: of(stem) for cell, stem in stems.items()}
