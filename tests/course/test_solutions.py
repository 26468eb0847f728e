"""Every exercise has a check and a solution, and the solution passes."""

import json
import re
from pathlib import Path

import pytest

from groupnet.course import networks
from groupnet.course.exercises import EXERCISES

COURSE = Path(__file__).parents[2] / "course"
LESSONS = sorted([*COURSE.glob("*.ipynb"), *COURSE.glob("extras/*.ipynb")])


def sources(path, kind):
    cells = json.loads(path.read_text("utf-8"))["cells"]
    return "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == kind)


def checked(path):
    return re.findall(r'^check\("(\w\.\d)"', sources(path, "code"), re.M)


def headed(path):
    return re.findall(r"^#+ Exercise (\w\.\d)", sources(path, "markdown"), re.M)


def test_the_lessons_use_each_check_once_and_in_order():
    assert [number for path in LESSONS for number in checked(path)] == list(EXERCISES)


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_every_exercise_has_a_solution_that_passes(lesson, capsys):
    solutions = COURSE / "solutions" / lesson.name
    assert headed(lesson) == checked(lesson) == headed(solutions)
    assert set(checked(solutions)) == set(checked(lesson))

    exec(sources(solutions, "code"), {})
    assert capsys.readouterr().out.splitlines().count("Right!") == len(checked(solutions))


def test_the_lessons_show_the_networks_that_the_checks_use():
    def pairs(network):
        return {frozenset(link[:2]) for link in network.links}

    code = "\n".join(sources(path, "code") for path in LESSONS)
    compared = set()
    for name, links in re.findall(r'^(\w+) = network\("(.*)"\)$', code, re.M):
        if hasattr(networks, name.upper()):
            assert pairs(networks.from_text(links)) == pairs(getattr(networks, name.upper()))
            compared.add(name.upper())
    in_checks = {name for name, value in vars(networks).items() if hasattr(value, "link_count")}
    assert compared == in_checks - {"Network"}
