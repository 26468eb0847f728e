"""A program written against any release keeps working. saved/ holds each one's interface."""

import json
from pathlib import Path

import pytest
from interface import interface

import groupnet as gn

RELEASES = sorted((Path(__file__).parents[1] / "saved").glob("interface-*.json"))


def accepts_every_call(now, then):
    """Old parameters keep their kinds, defaults and positions, and new ones are optional."""
    positional = [p for p in then if "POSITIONAL" in p]
    optional = all(" = " in p or "VAR_" in p for p in now if p not in then)
    return set(then) <= set(now) and now[: len(positional)] == positional and optional


@pytest.mark.parametrize("path", RELEASES, ids=lambda path: path.stem)
def test_every_released_name_parameter_and_flag_is_kept(path):
    now, then = interface(), json.loads(path.read_text("utf-8"))
    assert sorted(set(then) - set(now)) == []
    called = {name: form for name, form in then.items() if form is not None}
    assert [name for name in called if not accepts_every_call(now[name], called[name])] == []


def test_the_whole_interface_is_pinned():
    pinned = {name for path in RELEASES for name in json.loads(path.read_text("utf-8"))}
    assert sorted(set(interface()) - pinned) == []


@pytest.mark.parametrize(
    ("now", "accepted"),
    [
        (["a POSITIONAL_OR_KEYWORD", "c KEYWORD_ONLY = 2", "b KEYWORD_ONLY = 1"], True),
        (["a POSITIONAL_OR_KEYWORD", "b KEYWORD_ONLY = 2"], False),
        (["a POSITIONAL_OR_KEYWORD", "b KEYWORD_ONLY = 1", "c KEYWORD_ONLY"], False),
        (["c POSITIONAL_OR_KEYWORD = 0", "a POSITIONAL_OR_KEYWORD", "b KEYWORD_ONLY = 1"], False),
        (["a POSITIONAL_OR_KEYWORD"], False),
    ],
)
def test_a_break_is_noticed(now, accepted):
    assert accepts_every_call(now, ["a POSITIONAL_OR_KEYWORD", "b KEYWORD_ONLY = 1"]) == accepted


def test_attributes_that_only_instances_have():
    model = gn.RateModel(gn.Network([("in", "a", 3)]), ["in"], tau=2)
    assert (model.inputs, model.recurrent, model.tau) == (("in",), ("a",), 2)
    assert (model.M.tolist(), model.W.tolist(), gn.Epsilon(0.5).exact) == ([[0]], [[3]], True)
