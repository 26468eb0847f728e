"""The manual covers the whole interface."""

import ast
import doctest
import inspect
import json
import pkgutil
import re
from pathlib import Path

import pytest
import typer

import groupnet as gn
from groupnet.cli.commands import app

ROOT = Path(__file__).parents[2]
TOP_LEVEL = [name for name in gn.__all__ if name not in ("__version__", "plot")]
TOP_LEVEL += [f"plot.{name}" for name in gn.plot.__all__]


@pytest.mark.parametrize("name", [name for name in gn.__all__ if name != "__version__"])
def test_every_public_name_is_in_the_manual_with_an_example(name):
    index = (ROOT / "docs/reference/api/index.rst").read_text("utf-8")
    assert re.search(rf"^   {name}\b", index, re.M)
    found = getattr(gn, name)
    members = inspect.getmembers(found, inspect.isfunction)
    own = [f for key, f in members if key[0] != "_" and f.__module__.startswith("groupnet")]
    assert [x for x in own + [found] * (name != "plot") if ">>>" not in x.__doc__] == []


def docstring_of(name):
    return inspect.getdoc(pkgutil.resolve_name(f"groupnet.{name}"))


def has_a_page(name):
    """Say whether a dotted name is public, or is a method or property of a public class."""
    name = name.removeprefix("groupnet.")
    if name in TOP_LEVEL:
        return True
    owner, _, member = name.partition(".")
    if owner not in TOP_LEVEL or member.startswith("_"):
        return False
    found = getattr(getattr(gn, owner), member, None)
    return inspect.isroutine(found) or isinstance(found, property)


@pytest.mark.parametrize("name", TOP_LEVEL)
def test_every_public_name_points_to_others_that_exist(name):
    section = re.search(r"^See Also\n-+\n(.*?)(?:\n\n|\Z)", docstring_of(name), re.M | re.S)
    assert section
    lines = [line for line in section[1].splitlines() if not line.startswith(" ")]
    entries = [entry for line in lines for entry in line.split(" :")[0].split(", ")]
    assert entries
    assert [x for x in entries if not (x.startswith("groupnet.") and has_a_page(x))] == []


def with_methods(name):
    """Return a public function alone, or a public class with its own public methods."""
    found = pkgutil.resolve_name(f"groupnet.{name}")
    members = inspect.getmembers(found, inspect.isroutine)
    public = [method for key, method in members if not key.startswith("_")]
    return [found, *(x for x in public if str(getattr(x, "__module__", "")).startswith("groupnet"))]


def documented_types(function):
    """Return the type that a docstring gives for each parameter, such as "int, default=0"."""
    pattern = r"^Parameters\n-+\n(.*?)(?:^[\w ]+\n-+$|\Z)"
    section = re.search(pattern, inspect.getdoc(function), re.M | re.S)
    return dict(re.findall(r"^(\w+) : (.*)", section[1], re.M)) if section else {}


def agrees(documented_type, default):
    """Say whether a documented type states a signature's default, or rightly states none."""
    _, is_stated, stated = documented_type.partition(", default=")
    if is_stated:
        return ast.literal_eval(stated) == default
    if documented_type.endswith(", optional"):
        return default in (None, ())
    return default is inspect.Parameter.empty


def test_documented_defaults_are_those_of_the_signatures():
    agreement = {}
    for function in (x for name in TOP_LEVEL for x in with_methods(name)):
        for parameter, documented_type in documented_types(function).items():
            default = inspect.signature(function).parameters[parameter].default
            agreement[function.__qualname__, parameter] = agrees(documented_type, default)
    assert {("analyze", "alpha"), ("Group.cosets", "left")} <= agreement.keys()
    assert [key for key, is_right in agreement.items() if not is_right] == []


@pytest.mark.parametrize("name", gn.plot.__all__)
def test_every_figure_has_an_example_that_draws_it(name):
    _, _, section = docstring_of(f"plot.{name}").partition("\nExamples\n--------\n")
    examples = doctest.DocTestParser().get_examples(section)
    assert any(f"gn.plot.{name}(" in example.source for example in examples)


def test_every_flag_is_in_the_manual():
    commands = typer.main.get_command(app).commands.values()
    flags = {flag for c in commands for p in c.params for flag in p.opts + p.secondary_opts}
    page = (ROOT / "docs/reference/command-line.md").read_text("utf-8")
    listed = set(re.findall(r"--[a-z][a-z-]*", page))
    assert flags - {"source", "first", "second", "files"} == listed - {"--version"}


@pytest.mark.parametrize(
    "path",
    [
        path
        for folder in ("notebooks", "course", "course/extras", "course/solutions")
        for path in sorted((ROOT / folder).glob("*.ipynb"))
    ],
    ids=lambda path: f"{path.parent.name}/{path.stem}",
)
def test_notebooks_are_stored_with_their_outputs(path):
    cells = [c for c in json.loads(path.read_text("utf-8"))["cells"] if c["cell_type"] == "code"]
    assert all(c["execution_count"] for c in cells if "skip-execution" not in str(c["metadata"]))
    assert path.stat().st_size < 1e6

    if path.parent.name in ("course", "extras"):  # a student's notebook holds no answer
        exercises = [c for c in cells if "check(" in "".join(c["source"])]
        assert exercises
        for cell in exercises:
            assert re.search(r"^(answer =|    return) \.\.\.$", "".join(cell["source"]), re.M)
            (output,) = cell["outputs"]
            assert "".join(output["text"]).startswith("Not answered yet.")


def test_the_gallery_has_every_figure():
    page = (ROOT / "docs/how-to/gallery.md").read_text("utf-8")
    shown = set(re.findall(r"gn\.plot\.(\w+)", page))
    assert shown == set(gn.plot.__all__)
