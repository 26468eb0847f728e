"""What a command reads and writes."""

from __future__ import annotations

import shlex
import sys
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import groupnet as gn

from .._base.files import check_distinct, check_writable
from .options import Reading

if TYPE_CHECKING:
    from ..analysis.saved import Result


def opened(source: str, reading: Reading) -> gn.Network:
    from ..io import read_names

    return gn.load(
        source,
        directed=reading.directed,
        binary=reading.binary,
        loops=not reading.no_loops,
        colours=not reading.no_colours,
        layer=reading.layer or None,
        nodes=None if reading.nodes is None else read_names(reading.nodes),
        sheet=reading.sheet,
        node_table=reading.node_table,
        columns=reading.columns,
        encoding=reading.encoding,
        senders=reading.senders,
        weight=reading.weight,
        layer_by=reading.layer_by,
        format=reading.format,
        pool=reading.pool,
    )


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

    def check(self, inputs: list[str | None], reading: Reading) -> None:
        """Refuse a destination before any work is spent on it."""
        from ..io import check_format

        if self.report is not None:
            check_writable(self.report)
        for path in (self.ideal, self.save):
            if path is not None:
                check_format(path)
        read = filter(None, [*inputs, reading.node_table, reading.nodes])
        check_distinct(read, filter(None, [self.report, self.ideal, self.save]))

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
        if self.report is not None:
            gn.save_report(result, self.report, command=shlex.join(["groupnet", *sys.argv[1:]]))
