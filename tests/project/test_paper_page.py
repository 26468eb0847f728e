"""Every call in the manual's map of the paper runs, and gives what the page says of it."""

import re
from pathlib import Path

import numpy as np
import pytest
from matplotlib.axes import Axes

import groupnet as gn
from groupnet.drawing.canvas import untracked

PAGE = (Path(__file__).parents[2] / "docs/explanation/paper.md").read_text("utf-8")
ROWS = dict(re.findall(r"^\| \*\*(.+?)\.\*\*[^|]*<br>([^|]*)\|", PAGE, re.M))
CALLS = {item: re.findall(r"`(.+?)`", cell) for item, cell in ROWS.items()}

# The paper's matrices.
H = [[0, 1], [1, 0]]
L = [[1, 1], [1, 1]]
F = [[0, 1, 0, 1], [1, 0, 1, 0], [0, 1, 0, 1], [1, 0, 1, 0]]
BC = [[0, 1, 1, 1], [1, 0, 1, 1], [1, 1, 0, 1], [1, 1, 1, 0]]
A2 = [[0, 0, 1, 0], [0, 0, 0, 0], [1, 0, 0, 0], [0, 0, 0, 0]]  # as the page corrects it
HUBS = np.array([[0, 3, 1, 1], [3, 0, 1, 1], [1, 1, 0, 3], [1, 1, 3, 0]])
WAVES = np.exp(2j * np.pi * np.outer(range(4), range(4)) / 4) / 2
EIGENVALUES = [2, 0, -2, 0]


def factors(sectors):
    return " ".join(sorted(sector.name for sector in sectors))


def commute(matrices):
    return [np.array_equal(matrix @ HUBS, HUBS @ matrix) for matrix in matrices]


def forms(filters):
    return {(" ".join(found.nodes), found.pattern.notation) for found in filters}


# For each row that draws nothing: what to take from the values of its calls, and what that must be.
EXPECTED = {
    "Eq. 1": (len, 8),
    "Eq. 2": (lambda found: len(list(found)), 8),
    "Eq. 3": (lambda epsilon: round(epsilon, 3), 0.053),
    "Eq. 4": (factors, "C2 C2 C2 C2 C2 S5"),
    "Eq. 5": (np.ndarray.tolist, H),
    "Eq. 6": (np.ndarray.tolist, L),
    "Eq. 7": (lambda pattern: pattern.matrix.tolist(), F),
    "Eq. 8": (lambda found: found[-1].pattern, gn.Circulant([H, L])),
    "Eq. 9": (lambda row: [block.matrix.tolist() for block in row], [F, A2]),
    "Eq. 10": (lambda pattern: pattern, gn.Circulant([F, A2])),
    "Eqs. 11 and 12": (
        lambda found: ("AIBL AIBR RIMR RIML", "bcirc(circ(0, 0), circ(1, 0))") in forms(found),
        True,
    ),
    "Eq. 13": (lambda rates: np.allclose(list(rates.values()), 2 / (1 - 0.4 * 2)), True),
    "Eq. 14": (np.ndarray.tolist, [[1, 1]] * 4),
    "Eq. 15": (
        lambda values, modes: (values.round(9).tolist(), np.allclose(F @ modes, modes * values)),
        (EIGENVALUES, True),
    ),
    "Eq. 16": (np.ndarray.tolist, [[1, 2, 3], [3, 1, 2], [2, 3, 1]]),
    "Eq. 17": (np.ndarray.tolist, BC),
    "Fig. 1c": (commute, [True] * 8),
    "Table 1": (lambda table: table.to_pandas()["remark"].tolist().count("ε agrees"), 7),
    "Supplement, Eqs. 18 and 21": (len, 8),
    "Supplement, Eq. 19 and Fig. 1a": (float, 0),
    "Supplement, Eq. 20 and Fig. 1b": (float, 0.4),
    "Supplement, Eq. 25": (bool, True),
    "Supplement, Eq. 26": (
        lambda nodes: " ".join(sorted(nodes)),
        "DB1 DB2 DB3 VB1 VB2 VB4 VB5 VB6",
    ),
    "Supplement, Eqs. 27 and 28": (factors, "C2 C2 C2 C2 C2 S5"),
    "Supplement, Eqs. 29 to 31": (lambda scores: scores.homogeneity["sectors"], 1),
    "Supplement, Eqs. 32 to 35": (factors, "C2 C2 C2 C2 C2 wr S3 S12"),
    "Supplement, Eqs. 36 to 40": (factors, "C2 C2 C2 S10"),
    "Supplement, Eqs. 41 and 42": (factors, "C2 C2 C2 C2 C2 S3 S4 S5"),
    "Supplement, Eqs. 45 and 48": (
        lambda modes, values: (np.allclose(modes, WAVES), values.round(9).tolist()),
        (True, EIGENVALUES),
    ),
    "Supplement, Tables 1 and 2": (
        lambda kinds: (kinds["AVBL"], kinds["VB1"]),
        ("command", "motor"),
    ),
}


@pytest.fixture(scope="module")
def names():
    defined = {}
    exec(re.search(r"```\{code-cell\}\n(.*?)```", PAGE, re.S)[1], defined)
    return defined


def test_the_map_has_every_equation_panel_and_table_of_the_main_text():
    main = [item for item in CALLS if not item.startswith("Supplement")]
    equations = [int(n) for item in main if item[:2] == "Eq" for n in re.findall(r"\d+", item)]
    assert equations == list(range(1, 18))
    panels = dict.fromkeys("12345", "")
    for number, letters in re.findall(r"Fig\. (\d)([a-g, ]+)", "\n".join(main)):
        panels[number] += letters.replace(", ", "")
    assert ["".join(sorted(letters)) for letters in panels.values()] == ["abcdefg"] + ["abcd"] * 4
    assert "Table 1" in main
    assert set(EXPECTED) <= set(CALLS)


@pytest.mark.slow
@pytest.mark.parametrize("item", CALLS)
def test_a_call_gives_what_the_paper_has(names, item):
    with untracked():
        values = [eval(call, names) for call in CALLS[item]]
    if item in EXPECTED:
        measure, expected = EXPECTED[item]
        assert measure(*values) == expected
    else:
        assert {type(value) for value in values} == {Axes}
