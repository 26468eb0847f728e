"""What a student reads after a blank, a slip, another spelling, or nonsense."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import groupnet as gn
from groupnet.course import check
from groupnet.course.exercises import EXERCISES
from groupnet.course.networks import CUBE

ASYMMETRIC = [tuple(link) for link in ["ab", "bc", "cd", "de", "ef", "bd"]]


@pytest.fixture
def feedback(capsys):
    def run(*arguments):
        check(*arguments)
        (line,) = capsys.readouterr().out.splitlines()
        return line

    return run


@pytest.mark.parametrize("exercise", EXERCISES)
def test_a_blank_is_not_answered_and_nonsense_is_not_right(exercise, feedback):
    for blank in ..., None, "", "...", [..., ...]:
        assert feedback(exercise, blank).startswith("Not answered yet.")
    nonsense = [object(), "no idea", "((", -7, [], {}, [[]], {"a": 1}, float("nan"), True, len]
    for answer in [*nonsense, np.zeros((2, 2)), gn.Group.named("S30")]:
        assert feedback(exercise, answer).startswith("Not right. "), answer


def test_an_unfinished_function_is_not_answered(feedback):
    assert feedback("6.6", lambda matrix, image: ...).startswith("Not answered yet.")


def test_the_number_of_an_exercise(feedback):
    assert feedback("9.9", 1).startswith("There is no exercise 9.9.")
    assert feedback(2.4, 10) == feedback("a.1", 4) == "Right!"


def forgets_the_two(matrix, image):
    return abs(matrix - matrix[image][:, image]).sum() / matrix.sum()


def permutes_only_rows(matrix, image):
    return abs(matrix - matrix[image]).sum() / (2 * matrix.sum())


SLIPS = [
    ("1.1", "(a b)(c d)", "left and right"),
    ("1.1", "(a d)", "All four corners"),
    ("1.1", "a d", "as cycles"),
    ("1.1", "(a d)(d c)", "d appears twice"),
    ("1.1", ["(a d)", "(b c)"], "in one string"),
    ("1.1", "(a d), (b c)", "in one string"),
    ("1.2", "(a e)", "where there is no link"),
    ("1.2", "(a d)(b e)", "sends a to d"),
    ("1.3", "(a b)(c d)", "That is q * p"),
    ("1.4", ["turn", "turn"], "ends at (a c)(b d)"),
    ("1.4", ["flip", "turn"], "ends at (a b)(c d)"),
    ("1.4", ["(a c)"], '"turn" or "flip"'),
    ("1.5", ["(a c)", "(b d)"], "only 4"),
    ("1.5", ["(a b c d)", "(b d)"], "is a rotation"),
    ("1.6", "a-b b-c c-d d-e e-f", "still a symmetry"),
    ("1.6", nx.path_graph(6, nx.DiGraph), "without directions"),
    ("1.6", "a-b a-b b-c c-d d-e e-f", "only once"),
    ("1.6", "a-a a-b b-c c-d d-e e-f", "linked to itself"),
    ("2.1", ["a b", "c d e"], "Compare their neighbours"),
    ("2.1", ["a b", "c d"], "left out e"),
    ("2.1", ["a b", "c", "d", "e"], "another orbit"),
    ("2.2", ["(d e)"], "leaves every node in place"),
    ("2.2", ["()", "(a b)"], "moves a"),
    ("2.2", ["()"], "There is more"),
    ("2.2", ["", "(d e)"], "identity is written"),
    ("2.2", ["a", "b", "c"], "and not nodes"),
    ("2.3", 36, "three neighbours"),
    ("2.4", 5, "reflections"),
    ("2.5", CUBE, "removed 0"),
    ("2.5", CUBE.edited(remove=[("a", "b"), ("b", "c")]), "must be alike"),
    ("2.6", "a-b b-c", "different degrees"),
    ("2.6", "a-b b-c c-a d-e e-f f-d", "one orbit"),
    ("3.1", ["()", "(a c e)(b d f)"], "is missing"),
    ("3.1", gn.Group("(a b c d e f)"), "smaller"),
    ("3.2", ["(a b c d e f)", "(a f)(b e)(c d)"], "left coset"),
    ("3.3", [2, 4, 5, 10], "smallest"),
    ("3.3", [1, 2, 3, 20], "size 3"),
    ("3.4", "(a d)(b e)(c f)", "(b f)(c e), which is in H"),
    ("3.5", ["()", "(b f)(c e)"], "not normal"),
    ("3.6", [gn.Group("(a c)(b d)"), gn.Group("(a b c d)")], "K is normal"),
    ("3.6", [gn.Group("(b d)"), gn.Group(["(a b c d)", "(b d)"])], "not normal in your H"),
    ("3.6", [["(a b)"], ["(a b)", "(c d)"]], "no symmetry"),
    ("4.1", 24, "more than 3"),
    ("4.2", ["a d", "b c e f", "x y z"], "Must others move"),
    ("4.2", ["b c", "e f", "x y z"], "whole orbits"),
    ("4.2", ["a b c d e f x y z"], "splits"),
    ("4.2", ["a b c d e f", "x y z", "h"], "Fixed nodes"),
    ("4.3", "(VB1 VB6)(DB5 VB11)", "no symmetry"),
    ("4.4", 16, "can move"),
    ("4.5", "x-y y-z x-a x-b x-c y-d y-e z-f z-g z-h", "[2, 72]"),
    ("4.6", gn.Group(["(a b)", "(c d)"]), "two sectors"),
    ("4.6", gn.Group("(a b c d)"), "it is C4"),
    ("5.1", "(a d)(b e)(c f)", "clear of itself"),
    ("5.2", "a b c", "only in part"),
    ("5.3", [0, 2, 0, 5, 0, 0], "both ways"),
    ("5.4", "a b c d e f g", "shifted right"),
    ("5.5", [0, 0, 0, 0], "differ from 0"),
    ("5.5", [1, -1, 1, -1], "is not 0"),
    ("5.5", [1, 1j, -1, -1j], "real numbers"),
    ("5.6", "DB1 VB4 VB5 VB6", "paper's own"),
    ("5.6", "DB1 VB2 VB5 VB6", "share DB1, VB2"),
    ("6.1", 33, "from 0 to 1"),
    ("6.1", 2 / 3, "once"),
    ("6.2", 0.8, "twice"),
    ("6.3", ["(a b c d e f)", "(a b c d e f)"], "different links"),
    ("6.3", ["(h a)", "()"], "over the limit"),
    ("6.4", 5, "median"),
    ("6.5", "(DB5 DB6)", "in the paper's group"),
    ("6.5", "(AVBL DB5)", "light links"),
    ("6.5", "(DB5 VB6)(VB3 VB7)", "exactly two"),
    ("6.6", forgets_the_two, "twice as large"),
    ("6.6", permutes_only_rows, "columns"),
    ("6.6", lambda matrix, image: 1 / 0, "ZeroDivisionError"),
    ("6.6", lambda matrix, image: None, "returns nothing"),
    ("A.1", 16, "Count the cycles"),
    ("A.2", 39, "flipping"),
    ("A.3", "BBBWWW", "backwards"),
    ("A.4", 24, "reflections"),
    ("A.5", 12, "hub"),
    ("A.6", lambda k: k**7 / 7, "For k = 2"),
    ("B.1", [1, 1, 1], "eigenvalue 0"),
    ("B.1", [1, 0, 0], "no multiple"),
    ("B.2", [-2, -1, 1, 2, 1, -1], "multiple"),
    ("B.3", [6, 0, 2, 2], "(a b)(c f)(d e)"),
    ("B.4", 6, "number of modes"),
    ("B.5", 3, "twice"),
]


@pytest.mark.parametrize(("exercise", "answer", "hint"), SLIPS)
def test_a_usual_slip_gets_its_own_hint(exercise, answer, hint, feedback):
    line = feedback(exercise, answer)
    assert line.startswith("Not right. ")
    assert hint in line


def test_every_exercise_has_a_slip_above():
    assert {exercise for exercise, _, _ in SLIPS} == set(EXERCISES)


SPELLINGS = {
    "1.1": ["(c b) (d a)", "(ad)(bc)", "(A, D)(B, C)", dict(zip("abcd", "dcba", strict=True))],
    "1.4": ["turn * turn * flip", [gn.Permutation("(b d)"), "Turn", "turn"]],
    "1.5": [("(a c)", gn.Permutation("(a b)(c d)")), "(a c), (a b)(c d)"],
    "1.6": [ASYMMETRIC, nx.Graph(ASYMMETRIC), gn.Network(ASYMMETRIC)],
    "2.1": ["{a, b} {c, d} {e}", "e | dc | ab", [{"a", "b"}, ("c", "d"), ["e"]]],
    "2.2": [["id", "(e d)"], "(), (d e)", gn.Group("(d e)")],
    "2.3": ["12", 12.0, np.int64(12)],
    "3.3": ["20, 10, 5, 4, 2, 1", {1, 2, 4, 5, 10, 20}],
    "3.6": [[["(b d)"], ["(b d)", "(a c)"]], [gn.Permutation("(a c)"), "(a c), (b d)"]],
    "5.2": ["fdb", {"a", "c", "e"}, ["a c e"]],
    "5.3": ["circ(0, 2, 0, 5, 0, 2)", gn.Circulant([0, 2, 0, 5, 0, 2])],
    "5.4": ["a-c-f-b-e-g-d"],
    "5.5": [np.cos(np.arange(4) * np.pi / 2)],
    "6.1": ["1/3", "33%", "33.3 %", 0.33, Fraction(1, 3)],
    "6.5": ["(db5 vb6)", "DB5 VB6", ["DB5", "VB6"], gn.Permutation("(DB5 VB6)")],
    "A.3": ["b b w b w w", "001011", [1, 1, 0, 1, 0, 0]],
    "B.2": [[0, 0.866, 0.866, 0, -0.866, -0.866]],
}


@pytest.mark.parametrize("exercise", SPELLINGS)
def test_other_spellings_are_right(exercise, feedback):
    for answer in SPELLINGS[exercise]:
        assert feedback(exercise, answer) == "Right!", answer
