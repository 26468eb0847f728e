"""Progress: a bar in a terminal or a notebook. Elsewhere only the command line reports it."""

import html
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from typing import Any, TypeAlias

Advance: TypeAlias = Callable[[], None]

LOGGED = ContextVar("logged", default=False)  # whether to write lines where there is no bar
_LINE_SECONDS, _FRAME_SECONDS = 10, 0.5


def progress(label: str, total: int, quiet: bool) -> AbstractContextManager[Advance]:
    """Give a function to call after each of ``total`` steps."""
    if not quiet:
        shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
        if hasattr(shell, "kernel"):
            return _in_notebook(label, total)
        if sys.stderr is not None and sys.stderr.isatty():
            return _in_terminal(label, total)
        if LOGGED.get():
            return nullcontext(
                _paced(
                    _LINE_SECONDS,
                    lambda done: print(f"{label}: {done / total:.0%}", file=sys.stderr, flush=True),
                )
            )
    return nullcontext(lambda: None)


def _paced(seconds: float, show: Callable[[int], None]) -> Advance:
    done, last = 0, time.monotonic()

    def advance() -> None:
        nonlocal done, last
        done += 1
        if time.monotonic() - last > seconds:
            last = time.monotonic()
            show(done)

    return advance


@contextmanager
def _in_terminal(label: str, total: int) -> Iterator[Advance]:
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        row = bar.add_task(label, total=total)
        yield lambda: bar.advance(row)


@contextmanager
def _in_notebook(label: str, total: int) -> Iterator[Advance]:
    """Use plain HTML, which needs no widgets, and leave nothing behind."""
    display, handle = sys.modules["IPython.display"].display, None

    def show(done: int) -> None:
        nonlocal handle
        bar: dict[str, Any] = {
            "text/html": f'{html.escape(label)} <progress value="{done}" max="{total}"></progress>'
        }
        if handle is None:
            handle = display(bar, raw=True, display_id=True)
        else:
            handle.update(bar, raw=True)

    try:
        yield _paced(_FRAME_SECONDS, show)
    finally:
        if handle is not None:
            handle.update({"text/html": ""}, raw=True)
