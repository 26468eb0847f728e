"""The next command to try, which ends a screenful."""

from typing import NamedTuple

from .screen import command_with


class NextStep(NamedTuple):
    """A suggestion to run the same command line with ``added`` words, or another ``command``."""

    purpose: str
    added: tuple[str, ...] = ()
    command: str | None = None

    def lines(self) -> list[str]:
        return [f"Next, {self.purpose}:", f"  {command_with(*self.added, command=self.command)}"]


REPORT = NextStep("write a web page with pictures and methods", ("--report", "report.html"))
CONFIRM = NextStep(
    "test the finding in another animal (put its file or name for OTHER)", ("--confirm-in", "OTHER")
)
TABLE = NextStep("save the main table", ("--table", "table.csv"))
