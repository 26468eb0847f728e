"""The options that several commands share, in groups that a command receives as one object."""

import dataclasses
import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any

import typer


def option(name: str, text: str, metavar: str | None = None) -> object:
    """Return an option's declaration for Typer. ``metavar`` stands for its value in the help."""
    return typer.Option(name, help=text, metavar=metavar, show_default=False)


def source(metavar: str) -> object:
    """Return the declaration of an argument that names a network."""
    text = "A file, or a name from 'groupnet datasets'."
    return typer.Argument(metavar=metavar, help=text, show_default=False)


Source = Annotated[str, source("SOURCE")]
Tolerance = Annotated[
    float | None,
    option(
        "--tolerance",
        "Weights count as equal if their relative difference is within X. Default: 1e-9.",
        "X",
    ),
]
Json = Annotated[bool, option("--json", "Print JSON instead of tables.")]
Details = Annotated[bool, option("--details", "Print everything, and not just a screenful.")]
Save = Annotated[
    str | None, option("--save", "Write the network, with the findings as node data.", "FILE")
]
Ideal = Annotated[
    str | None,
    option(
        "--ideal",
        "Write the ideal network, in which the finding is exact, as CSV, GraphML or GML.",
        "FILE",
    ),
]
ConfirmIn = Annotated[
    list[str] | None,
    option(
        "--confirm-in", "Test the finding in another animal. You can repeat this option.", "SOURCE"
    ),
]
Known = Annotated[
    str | None, option("--known", "A file of the pairs that you know already.", "FILE")
]
Within = Annotated[bool, option("--within", "Find the first network inside the second.")]
Permutations = Annotated[
    list[str] | None,
    option(
        "--permutation",
        "Test the symmetry in this column of node data, which names the node that each node "
        "goes to. You can repeat this option.",
        "COLUMN",
    ),
]
Classes = Annotated[
    str | None,
    option(
        "--classes",
        "Test whether nodes with the same value in this column are interchangeable.",
        "COLUMN",
    ),
]
Alpha = Annotated[
    float,
    option("--alpha", "A finding is supported if its p-value is at most X. Default: 0.05.", "X"),
]
Null = Annotated[
    str,
    option(
        "--null",
        "The random networks to test against. With degrees, each node keeps its number of "
        "links. With space or auto (the default), they also imitate modules and nearness.",
        "NAME",
    ),
]
Seed = Annotated[
    int,
    option(
        "--seed",
        "The seed of the random numbers. The same seed gives the same result. Default: 0.",
        "N",
    ),
]
Restarts = Annotated[
    int | None, option("--restarts", "How many times to run the search afresh.", "N")
]


@dataclass(frozen=True)
class ReadingFlags:
    """How a source is opened."""

    directed: Annotated[
        bool | None,
        option(
            "--directed/--undirected", "Read each link as having a direction, or as having none."
        ),
    ] = None
    binary: Annotated[bool, option("--binary", "Ignore weights.")] = False
    no_loops: Annotated[bool, option("--no-loops", "Drop self-loops.")] = False
    no_colours: Annotated[bool, option("--no-colours", "Ignore node colours.")] = False
    layer: Annotated[
        list[str] | None,
        option("--layer", "Keep only this layer. You can repeat this option.", "NAME"),
    ] = None
    nodes: Annotated[
        str | None,
        option("--nodes", "Keep only these nodes. Give a,b,c or a file of names.", "NAMES"),
    ] = None
    sheet: Annotated[
        str | None,
        option(
            "--sheet",
            "The part of the file to read: a sheet, a member of an archive, a variable, or one "
            "matrix of a stack.",
            "NAME",
        ),
    ] = None
    node_table: Annotated[
        str | None,
        option(
            "--node-table",
            "A table of node data, with a row for each node. Columns x, y and z are positions.",
            "FILE",
        ),
    ] = None
    pool: Annotated[
        str | None,
        option(
            "--pool",
            "Merge the nodes that have the same values in these columns, and add up their links.",
            "COLUMNS",
        ),
    ] = None
    columns: Annotated[
        str | None,
        option(
            "--columns",
            "The columns that hold the source, target, weight and layer, in that order.",
            "A,B,...",
        ),
    ] = None
    weight: Annotated[
        str | None, option("--weight", "The column or link attribute with the weight.", "NAME")
    ] = None
    layer_by: Annotated[
        str | None, option("--layer-by", "The column or link attribute with the layer.", "NAME")
    ] = None
    senders: Annotated[
        str | None,
        option("--senders", "Which end of a link sends: rows, columns, or HEADING=VALUE.", "WHICH"),
    ] = None
    labels: Annotated[
        str | None,
        option("--labels", "Where a matrix has node names: rows, columns, both or none.", "WHICH"),
    ] = None
    bipartite: Annotated[
        bool | None,
        option(
            "--bipartite/--no-bipartite",
            "Read a matrix's rows and columns as two sets of nodes, or as one.",
        ),
    ] = None
    skip_missing: Annotated[
        bool, option("--skip-missing", "Read a missing weight or end as no link.")
    ] = False
    format: Annotated[
        str | None, option("--format", "Read text as table, adjlist, sif, pajek, ...", "NAME")
    ] = None
    encoding: Annotated[
        str | None, option("--encoding", "The encoding of a file that is not Unicode.", "NAME")
    ] = None


@dataclass(frozen=True)
class Showing:
    """The forms that every result can take."""

    json: Json = False
    details: Details = False
    report: Annotated[
        str | None, option("--report", "Write a self-contained web page.", "FILE.html")
    ] = None
    table: Annotated[str | None, option("--table", "Write the main table as CSV.", "FILE")] = None


@dataclass(frozen=True)
class Running:
    """Where random work runs, and from which seed."""

    seed: Seed = 0
    jobs: Annotated[
        int | None, option("--jobs", "The number of threads. Default: one for each core.", "N")
    ] = None
    scheduler: Annotated[
        str | None, option("--scheduler", "Run on this Dask scheduler.", "ADDRESS")
    ] = None

    @property
    def arguments(self) -> dict[str, Any]:
        """These options, as the library names them."""
        return {"rng": self.seed, "jobs": self.jobs, "scheduler": self.scheduler}


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Return the command with each dataclass among its parameters spread out into options.

    Typer sees one option for each field, such as ``seed``, ``jobs`` and ``scheduler``. The command
    itself still receives one object, such as ``running``.
    """
    groups: dict[str, Any] = {}
    flat: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command).parameters.items():
        if dataclasses.is_dataclass(parameter.annotation):
            groups[name] = parameter.annotation
            flat += inspect.signature(groups[name]).parameters.values()
        else:
            flat.append(parameter)

    @functools.wraps(command)
    def gathered(**given: object) -> None:
        for name, group in groups.items():
            # Take the group's fields out of the arguments, and pass them on as one object.
            given[name] = group(**{f.name: given.pop(f.name) for f in dataclasses.fields(group)})
        command(**given)

    signature = inspect.Signature([p.replace(kind=p.KEYWORD_ONLY) for p in flat])
    gathered.__signature__ = signature  # type: ignore[attr-defined]
    gathered.__annotations__ = {p.name: p.annotation for p in flat}
    return gathered
