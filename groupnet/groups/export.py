"""Groups written for GAP, LaTeX and web pages."""

import re
from collections.abc import Sequence

from .._base.arrays import Node
from .names import UNRECOGNISED
from .permutation import Permutation


def gap(nodes: Sequence[Node], generators: Sequence[Permutation]) -> str:
    point = {node: str(i) for i, node in enumerate(nodes, 1)}
    words = ["".join(f"({','.join(point[n] for n in c)})" for c in g.cycles) for g in generators]
    quoted = ", ".join(_gap_string(str(node)) for node in nodes)
    return f"nodes := [{quoted}];;\nG := Group([{', '.join(words)}], ());;"


def _gap_string(text: str) -> str:
    """Quote text, writing every byte that GAP could read as code in octal."""
    data = text.encode(errors="replace")
    plain = set(range(32, 127)) - set(b'"\\')
    return '"' + "".join(chr(byte) if byte in plain else f"\\{byte:03o}" for byte in data) + '"'


def _typeset(name: str, below: str, above: str, signs: Sequence[str]) -> str:
    name = re.sub(r"\b([SACDQMJ])(\d+)", below, name)
    name = re.sub(r"\^(\d+(?:\.\d+)?)", above, name)
    for word, sign in zip((" x ", " wr ", " : ", " . "), signs, strict=True):
        name = name.replace(word, f" {sign} ")
    return name


def latex(name: str) -> str:
    text = _typeset(name, r"\1_{\2}", r"^{\1}", (r"\times", r"\wr", r"\rtimes", r"\cdot"))
    text = re.sub(r"P[SGΓ][LUp]|HS|McL|Sz", r"\\mathrm{\g<0>}", text).replace("Γ", r"\Gamma ")
    return text.replace(",", "{,}").replace(f"{UNRECOGNISED} ", rf"\text{{{UNRECOGNISED} }}")


def html(name: str) -> str:
    """Typeset a name without MathJax, so that it shows offline too."""
    text = _typeset(name, r"<i>\1</i><sub>\2</sub>", r"<sup>\1</sup>", "×≀⋊·")
    return f'<p class="factorization" style="font:1.3em serif"><i>G</i> = {text}</p>'
