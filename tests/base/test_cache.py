"""Cached kernels never outlive their sources, and a broken cache costs only time."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import groupnet as gn
from groupnet.exact import refine

NO_ROOM = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000)); "


@pytest.fixture
def package(tmp_path):
    """A package with groupnet's base, and a kernel whose helper lies in another file."""
    folder = tmp_path / "copy_"
    skipped = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(gn.__file__).parent / "_base", folder / "_base", ignore=skipped)
    (folder / "outer.py").write_text(
        "from ._base.compiled import kernel\nfrom .helper import answer\n"
        "@kernel\ndef ask():\n    return answer()\n"
    )
    release(folder, 41)
    return folder


def release(folder, answer):
    (folder / "helper.py").write_text(
        f"from ._base.compiled import inner\n@inner\ndef answer():\n    return {answer}\n"
    )


def ask(folder, before="", variable="NUMBA_CACHE_DIR"):
    """Return the kernel's answer in a new process, and whether it came from the cache.

    Compiling must be announced once, and nothing else may be said.
    """
    code = before + "from copy_.outer import ask; print(ask(), len(ask.compiled.stats.cache_hits))"
    environment = os.environ | {"NUMBA_CACHE_DIR": ""} | {variable: str(folder.parent / "cache")}
    command = [sys.executable, "-B", "-c", code]
    done = subprocess.run(command, cwd=folder.parent, env=environment, capture_output=True)
    assert done.returncode == 0, done.stderr
    answer, cached = map(int, done.stdout.split())
    assert done.stderr.count(b"Compiling the") == 1 - cached
    assert done.stderr.count(b"\n") == 1 - cached
    return answer, cached


@pytest.mark.slow
def test_a_changed_helper_renews_the_kernel_even_on_a_full_disk(package):
    assert [ask(package), ask(package)] == [(41, 0), (41, 1)]
    release(package, 42)
    assert ask(package, NO_ROOM) == (42, 0)  # the index fits, and the machine code does not
    assert [ask(package), ask(package)] == [(42, 0), (42, 1)]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have no XDG_CACHE_HOME")
def test_the_cache_lies_outside_the_package_and_keeps_no_old_version(package):
    root = package.parent / "cache" / "groupnet"
    for name in ("kernels-in-use", "kernels-forgotten"):
        (root / name).mkdir(parents=True)
    os.utime(root / "kernels-forgotten", (0, 0))
    for answer in (41, 42):
        release(package, answer)
        assert ask(package, variable="XDG_CACHE_HOME") == (answer, 0)
    (code,) = package.parent.rglob("*.nbc")
    assert set(root.iterdir()) == {code.parents[1], root / "kernels-in-use"}


def test_a_damaged_file_is_replaced(package):
    damages = [
        ("*.nbi", lambda data: data[:30]),
        ("*.nbc", lambda data: b""),
        ("*.nbc", lambda data: data[:600] + bytes(200) + data[800:]),
    ]
    ask(package)
    for pattern, damage in damages:
        (path,) = package.parent.rglob(pattern)
        path.write_bytes(broken := damage(path.read_bytes()))
        assert ask(package) == (41, 0) and path.read_bytes() != broken
    assert ask(package) == (41, 1)


def run(code, folder):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder)}
    done = subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done


def test_small_exact_groups_need_no_numba_and_get_the_same_answer(tmp_path):
    code = (
        "import sys, groupnet as gn; net = gn.load('varshney2011', layer='gap', binary=True);"
        "group = gn.automorphism_group(net); group.sectors[0].character_table();"
        "print(group.order, gn.canonical_form(net), 'numba' in sys.modules)"
    )
    assert refine._refine.compiled  # from now on this process runs the compiled form
    net = gn.load("varshney2011", layer="gap", binary=True)
    expected = [str(gn.automorphism_group(net).order), gn.canonical_form(net), "False"]
    assert run(code, tmp_path).stdout.split() == expected
