"""What a command reads and writes."""

from __future__ import annotations

import shlex
import sys
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import groupnet as gn

from .._base.files import check_distinct, check_writable
from .options import Reading

if TYPE_CHECKING:
    from ..analysis.saved import Result


def load_options(reading: Reading) -> dict[str, Any]:
    """Return the arguments of `groupnet.load`."""
    from ..io import read_names

    options = vars(reading) | {
        "layer": reading.layer or None,
        "nodes": None if reading.nodes is None else read_names(reading.nodes),
    }
    options["loops"], options["colours"] = (
        not options.pop("no_loops"),
        not options.pop("no_colours"),
    )
    return options


def opened(source: str, reading: Reading) -> gn.Network:
    return gn.load(source, **load_options(reading))


def opened_beside(source: str, reading: Reading) -> gn.Network:
    """Open another animal in the same way. It may lack nodes, and a data set has no sheets."""
    reading = replace(reading, nodes=None, node_table=reading.pool and reading.node_table)
    if source in gn.list_datasets():
        reading = replace(
            reading, sheet=None, columns=None, senders=None, weight=None, layer_by=None, format=None
        )
    return opened(source, reading)


@dataclass(frozen=True)
class Output:
    """The form of the printed result, and the paths of the files to write."""

    json: bool
    report: str | None
    ideal: str | None = None
    save: str | None = None
    table: str | None = None
    orbit_table: str | None = None

    def check(self, inputs: list[str | None], reading: Reading) -> None:
        """Refuse a destination before any work is spent on it."""
        from ..io import check_format

        plain = [x for x in (self.report, self.table, self.orbit_table) if x is not None]
        for each in plain:
            check_writable(each)
        for path in (self.ideal, self.save):
            if path is not None:
                check_format(path)
        read = filter(None, [*inputs, reading.node_table, reading.nodes])
        check_distinct(read, filter(None, [*plain, self.ideal, self.save]))

    def emit(self, result: Result) -> None:
        try:
            print(gn.to_json(result) if self.json else result, flush=True)
        except BrokenPipeError:  # a reader such as head has seen enough, but the files are wanted
            self._write(result)
            raise
        self._write(result)

    def _write(self, result: Result) -> None:
        if self.ideal is not None and isinstance(result, gn.Analysis):
            gn.save(result.ideal, self.ideal, group=result.group)
        if self.save is not None and isinstance(result, gn.Analysis | gn.ExactAnalysis):
            gn.save(result.network, self.save, group=result.group)
        if (self.table or self.orbit_table) and isinstance(result, gn.Study):  # a dear import
            from ..cohort import wording
            from ..io import write_table

            if self.table is not None:
                write_table(wording.subject_table(result), self.table)
            if self.orbit_table is not None:
                write_table(wording.orbit_table(result), self.orbit_table)
        if self.report is not None:
            gn.save_report(result, self.report, command=shlex.join(["groupnet", *sys.argv[1:]]))
