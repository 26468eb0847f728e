"""The commands. Each imports what it needs when it runs, so that help comes at once."""

import shlex
import sys
from typing import Annotated, Any

import typer

import groupnet as gn

from .._base.files import check_distinct, check_writable
from . import options as o
from .options import option

app = typer.Typer(
    help="Find and explain the exact and approximate symmetries of networks.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,  # Rich would double the time that help takes
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _version(asked: bool) -> None:
    if asked:
        print(f"groupnet {gn.__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def _network(given: dict[str, Any]) -> Any:
    """Check where output will go, then open the source."""
    from ..io import check_format, read_names

    outputs = {"report": check_writable, "ideal": check_format, "save": check_format}
    for key, check in outputs.items():
        if given.get(key) is not None:
            check(given[key])
    inputs = [given.get(key) for key in ("source", "node_table", "generators", "known", "nodes")]
    check_distinct(filter(None, inputs), filter(None, map(given.get, outputs)))
    passed = ("directed", "binary", "sheet", "node_table", "columns", "encoding")
    return gn.load(
        given["source"],
        loops=not given["no_loops"],
        colours=not given["no_colours"],
        layer=given["layer"] or None,
        nodes=None if given["nodes"] is None else read_names(given["nodes"]),
        **{key: given[key] for key in passed},
    )


def _emit(result: Any, given: dict[str, Any]) -> None:
    print(gn.to_json(result) if given["json"] else result, flush=True)
    for key, network in (("ideal", "ideal"), ("save", "network")):
        if given.get(key) is not None:
            gn.save(getattr(result, network), given[key], group=result.group)
    if given["report"] is not None:
        gn.save_report(result, given["report"], command=shlex.join(["groupnet", *sys.argv[1:]]))


@app.command()
def analyze(
    source: o.Source,
    generators: Annotated[
        str | None,
        option("--generators", "Skip the search: a permutation a line, or 'paper'.", "FILE"),
    ] = None,
    epsilon: Annotated[float, option("--epsilon", "The largest ε of a sector (0.25).", "X")] = 0.25,
    max_edits: Annotated[
        float | None, option("--max-edits", "Seek the fewest orbits within K edits.", "K")
    ] = None,
    restarts: o.Restarts = None,
    method: Annotated[
        str, option("--method", "With --generators: median, mean or union.", "NAME")
    ] = "median",
    samples: Annotated[
        int | None, option("--samples", "Null networks (10,000); 0 skips p-values.", "N")
    ] = None,
    search_samples: Annotated[
        int, option("--search-samples", "Repeat the search on N null networks.", "N")
    ] = 0,
    weights: Annotated[
        str, option("--null-weights", "shuffle, or keep with their source.", "NAME")
    ] = "shuffle",
    json: o.Json = False,
    report: o.Report = None,
    ideal: Annotated[
        str | None,
        option("--ideal", "Write the ideal network: CSV, GraphML or GML.", "FILE"),
    ] = None,
    save: o.Save = None,
    directed: o.Directed = None,
    binary: o.Binary = False,
    no_loops: o.NoLoops = False,
    no_colours: o.NoColours = False,
    layer: o.Layer = None,
    nodes: o.Nodes = None,
    sheet: o.Sheet = None,
    node_table: o.NodeTable = None,
    columns: o.Columns = None,
    encoding: o.Encoding = None,
    tolerance: o.Tolerance = None,
    seed: o.Seed = 0,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
) -> None:
    """Find approximate symmetries, and factorize them into sectors."""
    given = dict(locals())
    from ..sources import read_generators

    network = _network(given)
    group = generators if generators in (None, "paper") else read_generators(generators, network)
    passed = (
        "epsilon",
        "max_edits",
        "restarts",
        "method",
        "samples",
        "search_samples",
        "weights",
        "tolerance",
        "jobs",
        "scheduler",
    )
    _emit(
        gn.analyze(network, generators=group, rng=seed, **{key: given[key] for key in passed}),
        given,
    )


@app.command()
def exact(
    source: o.Source,
    json: o.Json = False,
    report: o.Report = None,
    save: o.Save = None,
    directed: o.Directed = None,
    binary: o.Binary = False,
    no_loops: o.NoLoops = False,
    no_colours: o.NoColours = False,
    layer: o.Layer = None,
    nodes: o.Nodes = None,
    sheet: o.Sheet = None,
    node_table: o.NodeTable = None,
    columns: o.Columns = None,
    encoding: o.Encoding = None,
    tolerance: o.Tolerance = None,
) -> None:
    """Give the exact automorphism group and its sectors, at any size."""
    given = dict(locals())
    _emit(gn.analyze_exact(_network(given), tolerance=tolerance), given)


@app.command()
def mirror(
    source: o.Source,
    fixed: Annotated[int | None, option("--fixed", "Leave exactly N nodes unpaired.", "N")] = None,
    known: Annotated[
        str | None, option("--known", "Pairs that are certain, one a line.", "FILE")
    ] = None,
    restarts: o.Restarts = None,
    json: o.Json = False,
    report: o.Report = None,
    directed: o.Directed = None,
    binary: o.Binary = False,
    no_loops: o.NoLoops = False,
    no_colours: o.NoColours = False,
    layer: o.Layer = None,
    nodes: o.Nodes = None,
    sheet: o.Sheet = None,
    node_table: o.NodeTable = None,
    columns: o.Columns = None,
    encoding: o.Encoding = None,
    seed: o.Seed = 0,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
) -> None:
    """Find the best left/right pairing, from wiring alone."""
    given = dict(locals())
    from ..io import read_pairs

    network = _network(given)
    pairs = [] if known is None else read_pairs(known, network)
    passed = {key: given[key] for key in ("fixed", "restarts", "jobs", "scheduler")}
    _emit(gn.find_mirror(network, known=pairs, rng=seed, **passed), given)


@app.command()
def paper(
    out: Annotated[str, option("--out", "The folder to write to.", "DIR")],
    samples: Annotated[int, option("--samples", "Null networks (100,000).", "N")] = 100_000,
    seed: o.Seed = 0,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
) -> None:
    """Recompute Table 1 and Figures 1 to 5 of Morone and Makse (2019)."""
    from ..report.paper import recompute_paper

    print(recompute_paper(out, samples, seed, jobs=jobs, scheduler=scheduler))


@app.command()
def datasets(json: o.Json = False) -> None:
    """List the bundled networks, with credits."""
    from ..datasets.catalogue import catalogue_json

    print(catalogue_json() if json else gn.list_datasets())
