"""The manual covers the whole interface."""

import inspect
import json
import re
from pathlib import Path

import pytest
import typer

import groupnet as gn
from groupnet.cli.commands import app

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("name", [name for name in gn.__all__ if name != "__version__"])
def test_every_public_name_is_in_the_manual_with_an_example(name):
    index = (ROOT / "docs/reference/api/index.rst").read_text("utf-8")
    assert re.search(rf"^   {name}\b", index, re.M)
    found = getattr(gn, name)
    members = inspect.getmembers(found, inspect.isfunction)
    own = [f for key, f in members if key[0] != "_" and f.__module__.startswith("groupnet")]
    assert [x for x in own + [found] * (name != "plot") if ">>>" not in x.__doc__] == []


def test_every_flag_is_in_the_manual():
    commands = typer.main.get_command(app).commands.values()
    flags = {flag for c in commands for p in c.params for flag in p.opts + p.secondary_opts}
    page = (ROOT / "docs/reference/command-line.md").read_text("utf-8")
    listed = set(re.findall(r"--[a-z][a-z-]*", page))
    assert flags - {"source", "first", "second", "files"} == listed - {"--version"}


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_notebooks_are_stored_with_their_outputs(path):
    cells = [c for c in json.loads(path.read_text("utf-8"))["cells"] if c["cell_type"] == "code"]
    assert all(c["execution_count"] for c in cells if "skip-execution" not in str(c["metadata"]))
    assert path.stat().st_size < 1e6


def test_the_gallery_has_every_figure():
    page = (ROOT / "docs/how-to/gallery.md").read_text("utf-8")
    shown = set(re.findall(r"gn\.plot\.(\w+)", page))
    assert shown == set(gn.plot.__all__)
