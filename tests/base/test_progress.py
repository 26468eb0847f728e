"""Where progress shows."""

import sys
import types

from groupnet._base import progress
from groupnet._base.tasks import Runner


def work(monkeypatch):
    monkeypatch.setattr(progress, "_LINE_SECONDS", -1)
    monkeypatch.setattr(progress, "_FRAME_SECONDS", -1)
    assert list(Runner(1).map(pow, 2, range(2), "powers")) == [1, 2]


def test_a_library_call_is_silent_and_a_command_writes_lines(monkeypatch, capsys):
    work(monkeypatch)
    assert capsys.readouterr() == ("", "")
    logged = progress.LOGGED.set(True)
    work(monkeypatch)
    progress.LOGGED.reset(logged)
    assert capsys.readouterr() == ("", "powers: 50%\npowers: 100%\n")


def test_a_terminal_gets_a_bar(monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    work(monkeypatch)
    assert "━" in capsys.readouterr().err


def test_a_notebook_gets_a_bar_that_is_cleared(monkeypatch):
    shown, stub = [], types.SimpleNamespace

    def display(content, **_):
        shown.append(content["text/html"])
        return stub(update=display)

    monkeypatch.setitem(sys.modules, "IPython", stub(get_ipython=lambda: stub(kernel=1)))
    monkeypatch.setitem(sys.modules, "IPython.display", stub(display=display))
    work(monkeypatch)
    assert shown == [f'powers <progress value="{k}" max="2"></progress>' for k in (1, 2)] + [""]
