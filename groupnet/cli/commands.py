"""The commands. Each imports what it needs when it runs, so that help comes at once."""

from typing import Annotated, Any

import typer

import groupnet as gn

from . import options as o
from .advice import NextStep
from .files import generators_of, known_pairs, known_sides, load_options, opened, opened_beside
from .help import Grouped
from .options import option
from .output import Output
from .screen import everything, screenful

_SEARCHED_NODES = 5000  # past this a search takes minutes, so `exact` does not suggest one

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


@app.command(cls=Grouped)
@o.with_groups
def analyze(
    source: o.Source,
    *,
    generators: Annotated[
        str | None,
        option(
            "--generators",
            "Test a given symmetry, with no search. Give a file with one permutation on each "
            "line, or 'paper' for the paper's symmetries of a bundled circuit.",
            "FILE",
        ),
    ] = None,
    permutations: o.Permutations = None,
    classes: o.Classes = None,
    epsilon: Annotated[
        float,
        option(
            "--epsilon",
            "The largest uncertainty constant ε that a sector may have. Default: 0.25.",
            "X",
        ),
    ] = 0.25,
    max_edits: Annotated[
        float | None,
        option(
            "--max-edits",
            "Make the network as symmetric as K edits allow. An edit is one link, or one unit "
            "of weight.",
            "K",
        ),
    ] = None,
    restarts: o.Restarts = None,
    method: Annotated[
        str,
        option(
            "--method",
            "How a given symmetry sets the ideal weights: median (the default), mean or union.",
            "NAME",
        ),
    ] = "median",
    samples: Annotated[
        int | None,
        option(
            "--samples",
            "The number of random networks for the test of mean ε. With 0, there is no verdict "
            "either.",
            "N",
        ),
    ] = None,
    search_samples: Annotated[
        int,
        option(
            "--search-samples",
            "The number of random networks behind the verdict. By default it is chosen for you.",
            "N",
        ),
    ] = 0,
    alpha: o.Alpha = 0.05,
    confirm_in: o.ConfirmIn = None,
    null: o.Null = "auto",
    weights: Annotated[
        str,
        option(
            "--null-weights",
            "How random networks get their weights: shuffle (the default) mixes them, and "
            "source lets each node keep the weights that it sends.",
            "NAME",
        ),
    ] = "shuffle",
    showing: o.Showing,
    ideal: o.Ideal = None,
    save: o.Save = None,
    reading: o.ReadingFlags,
    tolerance: o.Tolerance = None,
    running: o.Running,
) -> None:
    """Find pseudosymmetries, and test them against chance.

    A pseudosymmetry is an approximate symmetry. Its uncertainty constant ε is the share of the
    link weight that it fails to keep. The symmetries are split into independent sectors.

    \b
    Examples:
      groupnet analyze backward-chemical
      groupnet analyze links.csv --report links.html
      groupnet analyze witvliet2021-8 --permutation partner
      groupnet analyze varshney2011 --confirm-in witvliet2021-8
    """
    output = Output(showing, ideal, save)
    output.check([source, generators, *(confirm_in or [])], reading)
    network = opened(source, reading)
    result = gn.analyze(
        network,
        generators=generators_of(generators),
        permutations=permutations or (),
        classes=classes,
        epsilon=epsilon,
        max_edits=max_edits,
        restarts=restarts,
        method=method,
        samples=samples,
        search_samples=search_samples,
        alpha=alpha,
        confirm_in={name: opened_beside(name, reading) for name in confirm_in or []},
        null=null,
        weights=weights,
        tolerance=tolerance,
        **running.arguments,
    )
    output.emit(result, output.next_step(bool(result.supported) and not confirm_in))


@app.command(cls=Grouped)
@o.with_groups
def exact(
    source: o.Source,
    *,
    showing: o.Showing,
    save: o.Save = None,
    reading: o.ReadingFlags,
    tolerance: o.Tolerance = None,
) -> None:
    """Find all exact symmetries, and split them into sectors.

    Together they are the automorphism group. This command suits large networks too.

    \b
    Examples:
      groupnet exact links.csv
      groupnet exact links.csv --binary --save sectors.graphml
    """
    output = Output(showing, save=save)
    output.check([source], reading)
    network = opened(source, reading)
    step = None
    if len(network) <= _SEARCHED_NODES:
        step = NextStep("look for pseudosymmetries, which need not be exact", command="analyze")
    output.emit(gn.analyze_exact(network, tolerance=tolerance), step)


@app.command(cls=Grouped)
@o.with_groups
def mirror(
    source: o.Source,
    *,
    fixed: Annotated[int | None, option("--fixed", "Leave exactly N nodes unpaired.", "N")] = None,
    sides: Annotated[
        str | None,
        option(
            "--sides", "A table of the sides that you know, with the columns node and side.", "FILE"
        ),
    ] = None,
    known: o.Known = None,
    null: o.Null = "auto",
    alpha: o.Alpha = 0.05,
    confirm_in: o.ConfirmIn = None,
    restarts: o.Restarts = None,
    showing: o.Showing,
    ideal: o.Ideal = None,
    save: o.Save = None,
    reading: o.ReadingFlags,
    tolerance: o.Tolerance = None,
    running: o.Running,
) -> None:
    """Pair each node with its mirror image, such as left with right.

    The pairs come from the wiring. Node names are used only to check them afterwards.

    \b
    Examples:
      groupnet mirror varshney2011
      groupnet mirror brain.csv --sides regions.csv --report brain.html
    """
    output = Output(showing, ideal, save)
    output.check([source, known, sides, *(confirm_in or [])], reading)
    network = opened(source, reading)
    sided, aliases = known_sides(sides, network, reading)
    result = gn.find_mirror(
        network,
        sides=sided,
        fixed=fixed,
        known=known_pairs(known, (network, network), reading, aliases),
        null=null,
        alpha=alpha,
        confirm_in={name: opened_beside(name, reading) for name in confirm_in or []},
        tolerance=tolerance,
        restarts=restarts,
        **running.arguments,
    )
    output.emit(result, output.next_step(bool(result.supported) and not confirm_in))


@app.command(cls=Grouped)
@o.with_groups
def match(
    first: Annotated[str, o.source("FIRST")],
    second: Annotated[str, o.source("SECOND")],
    *,
    within: o.Within = False,
    known: o.Known = None,
    null: o.Null = "auto",
    alpha: o.Alpha = 0.05,
    restarts: o.Restarts = None,
    showing: o.Showing,
    save: o.Save = None,
    reading: o.ReadingFlags,
    tolerance: o.Tolerance = None,
    running: o.Running,
) -> None:
    """Match the nodes of two networks by their wiring.

    \b
    Examples:
      groupnet match witvliet2021-7 witvliet2021-8 --layer chemical
      groupnet match forward-gap varshney2011 --layer gap --within
    """
    output = Output(showing, save=save)
    output.check([first, second, known], reading)
    one = opened(first, reading)
    other = opened(second, reading)
    result = gn.match(
        one,
        other,
        known=known_pairs(known, (one, other), reading),
        within=within,
        null=null,
        alpha=alpha,
        tolerance=tolerance,
        restarts=restarts,
        **running.arguments,
    )
    output.emit(result)


@app.command(cls=Grouped)
@o.with_groups
def study(
    files: Annotated[
        list[str],
        typer.Argument(
            metavar="FILES...", help="A file for each animal, a folder of them, or one 3-D stack."
        ),
    ],
    *,
    permutations: o.Permutations = None,
    classes: o.Classes = None,
    generators: Annotated[
        str | None,
        option(
            "--generators", "The symmetry, as a file with one permutation on each line.", "FILE"
        ),
    ] = None,
    subjects: Annotated[
        str | None, option("--subjects", "A table with a row for each animal.", "FILE")
    ] = None,
    by: Annotated[
        str | None,
        option(
            "--by",
            "Compare the animals by this column of --subjects. It may hold numbers or groups.",
            "COLUMN",
        ),
    ] = None,
    covariates: Annotated[
        list[str] | None,
        option("--covariates", "Columns of --subjects to allow for, such as age,sex.", "A,B"),
    ] = None,
    keep_fixed: Annotated[
        bool | None,
        option(
            "--keep-fixed/--no-keep-fixed",
            "Keep the nodes that the symmetry does not name, or leave them out.",
        ),
    ] = None,
    counts: Annotated[
        bool | None, option("--counts/--no-counts", "Whether the weights are counts.")
    ] = None,
    diagonal: Annotated[
        bool | None,
        option(
            "--diagonal/--no-diagonal",
            "Whether a triangle of a matrix, stored as one vector, includes the diagonal.",
        ),
    ] = None,
    samples: Annotated[
        int | None,
        option("--samples", "The number of random permutations in each test. Default: 9,999.", "N"),
    ] = None,
    alpha: o.Alpha = 0.05,
    null: o.Null = "auto",
    showing: o.Showing,
    orbit_table: Annotated[
        str | None, option("--orbit-table", "Write the table of orbits as CSV.", "FILE")
    ] = None,
    reading: o.ReadingFlags,
    running: o.Running,
) -> None:
    """Test one symmetry in many animals, and see how they break it.

    \b
    Examples:
      groupnet study witvliet2021-{1..8} --permutation partner --layer chemical
      groupnet study animals/ --node-table cells.csv --permutation partner \\
        --subjects subjects.csv --by genotype --covariates age,sex --report study.html
    """
    from ..questions.cohort import wording
    from ..questions.cohort.folders import files_in

    output = Output(showing, second_table=orbit_table)
    others = [subjects, generators, reading.node_table, reading.nodes]
    files = list(map(str, files_in(files, others)))
    output.check([*files, *others], reading)
    result = gn.study(
        files,
        permutations=permutations or (),
        classes=classes,
        generators=generators_of(generators),
        subjects=subjects,
        by=by,
        covariates=[name.strip() for listed in covariates or () for name in listed.split(",")],
        keep_fixed=keep_fixed,
        counts=counts,
        diagonal=diagonal,
        samples=samples,
        alpha=alpha,
        null=null,
        **running.arguments,
        **load_options(reading),
    )
    output.emit(result, second_table=wording.orbits_with_changes(result))


@app.command(cls=Grouped)
@o.with_groups
def repair(
    source: o.Source,
    *,
    count: Annotated[int | None, option("--count", "Look for at most K classes.", "K")] = None,
    classes: Annotated[
        str | None, option("--classes", "A column that gives each node's class.", "COLUMN")
    ] = None,
    add_only: Annotated[bool, option("--add-only", "Only add or strengthen links.")] = False,
    remove_only: Annotated[bool, option("--remove-only", "Only remove or weaken links.")] = False,
    forbid: Annotated[
        str | None,
        option("--forbid", "A file of the pairs that no edit may touch, one on each line.", "FILE"),
    ] = None,
    time_limit: Annotated[
        float, option("--time-limit", "Stop after about S seconds. Default: 60.", "S")
    ] = 60.0,
    samples: Annotated[
        int | None,
        option(
            "--samples",
            "The number of random networks behind the verdict. With 0, there is no verdict.",
            "N",
        ),
    ] = None,
    alpha: o.Alpha = 0.05,
    null: o.Null = "auto",
    showing: o.Showing,
    ideal: o.Ideal = None,
    save: o.Save = None,
    reading: o.ReadingFlags,
    running: o.Running,
) -> None:
    """Find the fewest edits that sort the nodes into fibres.

    Fibres are classes whose nodes all receive the same input from each class. An edit is one
    link, or one unit of weight. The result says whether its edits are proved to be the fewest.
    Without --count or --classes, it gives the edits for every number of classes.

    \b
    Examples:
      groupnet repair forward-gap --binary --no-loops
      groupnet repair forward-gap --binary --no-loops --count 6 --add-only
      groupnet repair links.csv --node-table cells.csv --classes type
    """
    from ..io import read_pairs

    whole_curve = count is None and classes is None
    output = Output(showing, ideal, save)
    if count is not None and classes is not None:
        raise gn.InputError("give --count or --classes, not both")
    if whole_curve and (ideal or save or samples):
        raise gn.InputError("--ideal, --save and --samples need --count or --classes")
    output.check([source, forbid], reading)
    network = opened(source, reading)
    options: dict[str, Any] = running.arguments | {
        "add_only": add_only,
        "remove_only": remove_only,
        "forbid": [] if forbid is None else read_pairs(forbid, network, network, reading.encoding),
        "time_limit": time_limit,
    }
    if whole_curve:
        del options["scheduler"]  # it serves only the null networks
        curve = gn.fibre_curve(network, **options)
        middle = curve.counts[len(curve.counts) // 2]
        output.emit(curve, NextStep("see one repair, with its verdict", ("--count", str(middle))))
    else:
        options |= {"samples": samples, "alpha": alpha, "null": null}
        output.emit(gn.repair_fibres(network, count=count, classes=classes, **options))


@app.command(cls=Grouped)
@o.with_groups
def types(
    source: o.Source,
    *,
    count: Annotated[int | None, option("--count", "Find K types.", "K")] = None,
    known_types: Annotated[
        str | None, option("--known-types", "A column with the types of some cells.", "COLUMN")
    ] = None,
    showing: o.Showing,
    save: o.Save = None,
    reading: o.ReadingFlags,
    seed: o.Seed = 0,
) -> None:
    """Sort cells into types by their wiring.

    Each cell gets a confidence. Without --count or --known-types, the number of types is chosen
    for you.

    \b
    Examples:
      groupnet types varshney2011 --count 100
      groupnet types links.csv --node-table cells.csv --known-types type --table types.csv
    """
    output = Output(showing, save=save)
    output.check([source], reading)
    output.emit(gn.cell_types(opened(source, reading), count, known_types, rng=seed))


@app.command(cls=Grouped)
@o.with_groups
def inspect(source: o.Source, *, json: o.Json = False, reading: o.ReadingFlags) -> None:
    """Show how a file is read, without analysing it.

    \b
    Examples:
      groupnet inspect connectome.csv --node-table atlas.csv
      groupnet inspect subjects.mat --sheet 3
    """
    from .inspection import inspected

    found = inspected(source, reading)
    print(found.json() if json else found.text())


@app.command(cls=Grouped)
@o.with_groups
def paper(
    *,
    out: Annotated[str, option("--out", "The folder to write to.", "DIR")],
    samples: Annotated[
        int, option("--samples", "The number of random networks. Default: 100,000.", "N")
    ] = 100_000,
    details: o.Details = False,
    running: o.Running,
) -> None:
    """Recompute Table 1 and Figures 1 to 5 of Morone and Makse (2019)."""
    from ..report.paper import recompute_paper

    found = recompute_paper(out, samples, running.seed, running.jobs, running.scheduler)
    print(everything(found) if details else screenful(found, [], has_table_flag=False))


@app.command()
def datasets(json: o.Json = False) -> None:
    """List the bundled networks, with credits."""
    from ..datasets.catalogue import catalogue_json

    print(catalogue_json() if json else gn.list_datasets())
