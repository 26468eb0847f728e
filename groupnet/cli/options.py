"""The options that several commands share."""

from typing import Annotated, Any

import typer


def option(name: str, text: str, metavar: str | None = None) -> Any:
    return typer.Option(name, help=text, metavar=metavar, show_default=False)


Source = Annotated[
    str,
    typer.Argument(
        metavar="SOURCE", help="A file, or a name from 'groupnet datasets'.", show_default=False
    ),
]
Directed = Annotated[
    bool | None, option("--directed/--undirected", "Read links as arcs, or ignore direction.")
]
Binary = Annotated[bool, option("--binary", "Ignore weights.")]
NoLoops = Annotated[bool, option("--no-loops", "Drop self-loops.")]
NoColours = Annotated[bool, option("--no-colours", "Ignore node colours.")]
Layer = Annotated[list[str] | None, option("--layer", "Keep this layer; may be repeated.", "NAME")]
Nodes = Annotated[
    str | None, option("--nodes", "Keep these nodes: a,b,c or a file of names.", "NAMES")
]
Sheet = Annotated[str | None, option("--sheet", "A workbook's sheet, by name or number.", "NAME")]
NodeTable = Annotated[str | None, option("--node-table", "Node colours and categories.", "FILE")]
Columns = Annotated[
    str | None, option("--columns", "Source, target, weight and layer columns.", "A,B,...")
]
Encoding = Annotated[
    str | None, option("--encoding", "The encoding of a file that is not Unicode.", "NAME")
]
Tolerance = Annotated[
    float | None,
    option("--tolerance", "Relative gap at which weights are equal (1e-9).", "X"),
]
Json = Annotated[bool, option("--json", "Print JSON instead of tables.")]
Report = Annotated[str | None, option("--report", "Write a self-contained web page.", "FILE.html")]
Save = Annotated[str | None, option("--save", "Write the network with sectors and orbits.", "FILE")]
Restarts = Annotated[int | None, option("--restarts", "Independent runs of the search.", "N")]
Seed = Annotated[int, option("--seed", "The same seed gives the same result (0).", "N")]
Jobs = Annotated[int | None, option("--jobs", "Threads to use (all cores).", "N")]
Scheduler = Annotated[str | None, option("--scheduler", "Run on this Dask scheduler.", "ADDRESS")]
