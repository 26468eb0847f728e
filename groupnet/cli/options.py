"""The options that several commands share."""

from typing import Annotated, Any

import typer

FILE, OUTPUT, SEARCH, TESTS, RUNNING = (
    "Reading the source",
    "Output",
    "Search",
    "Significance",
    "Running",
)


def option(name: str, text: str, panel: str, metavar: str | None = None) -> Any:
    return typer.Option(name, help=text, rich_help_panel=panel, metavar=metavar, show_default=False)


Source = Annotated[
    str,
    typer.Argument(
        metavar="SOURCE", help="A file, or a name from 'groupnet datasets'.", show_default=False
    ),
]
Directed = Annotated[
    bool | None, option("--directed/--undirected", "Read links as arcs, or ignore direction.", FILE)
]
Binary = Annotated[bool, option("--binary", "Ignore weights.", FILE)]
NoLoops = Annotated[bool, option("--no-loops", "Drop self-loops.", FILE)]
NoColours = Annotated[bool, option("--no-colours", "Ignore node colours.", FILE)]
Layer = Annotated[
    list[str] | None, option("--layer", "Keep this layer; may be repeated.", FILE, "NAME")
]
Nodes = Annotated[
    str | None, option("--nodes", "Keep these nodes: a,b,c or a file of names.", FILE, "NAMES")
]
Sheet = Annotated[
    str | None, option("--sheet", "A workbook's sheet, by name or number.", FILE, "NAME")
]
NodeTable = Annotated[
    str | None, option("--node-table", "Node colours and categories.", FILE, "FILE")
]
Columns = Annotated[
    str | None, option("--columns", "Source, target, weight and layer columns.", FILE, "A,B,...")
]
Encoding = Annotated[
    str | None, option("--encoding", "The encoding of a file that is not Unicode.", FILE, "NAME")
]
Tolerance = Annotated[
    float | None,
    option("--tolerance", "Relative gap at which weights are equal (1e-9).", FILE, "X"),
]
Json = Annotated[bool, option("--json", "Print JSON instead of tables.", OUTPUT)]
Report = Annotated[
    str | None, option("--report", "Write a self-contained web page.", OUTPUT, "FILE.html")
]
Save = Annotated[
    str | None, option("--save", "Write the network with sectors and orbits.", OUTPUT, "FILE")
]
Restarts = Annotated[
    int | None, option("--restarts", "Independent runs of the search.", SEARCH, "N")
]
Seed = Annotated[int, option("--seed", "The same seed gives the same result (0).", RUNNING, "N")]
Jobs = Annotated[int | None, option("--jobs", "Threads to use (all cores).", RUNNING, "N")]
Scheduler = Annotated[
    str | None, option("--scheduler", "Run on this Dask scheduler.", RUNNING, "ADDRESS")
]
