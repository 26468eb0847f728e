import pytest

from groupnet.groups import indexed_group
from groupnet.groups.explanation import explanation
from groupnet.network.sides import named_pairs


@pytest.mark.parametrize(
    ("generators", "words"),
    [
        (["(a b)"], "the exchange of a and b"),
        (["(a b)(c d)(e f)(g h)"], "a mirror of 4 pairs"),
        (["(a b c)(d e f)"], "a rotation of order 3 that moves 6 nodes"),
        (["(a b c d e f g)", "(a b)"], "any exchange among 7 nodes"),
        (["(a b)(c d)(e f)(g h)", "(a c)"], "a mirror of 4 pairs, and 2 smaller exchanges"),
    ],
)
def test_a_sector_is_explained_by_what_it_does(generators, words):
    assert explanation(indexed_group(generators)).startswith(words)


def test_names_suggest_pairs_only_where_both_sides_exist():
    names = [
        "AVAL",
        "AVAR",
        "AVL",
        "ctx-lh-insula",
        "ctx-rh-insula",
        "L_V1",
        "R_V1",
        "all",
        "alr",
        3,
    ]
    assert named_pairs(names) == [("AVAL", "AVAR"), tuple(names[3:5]), ("L_V1", "R_V1")]
