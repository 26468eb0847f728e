"""`analyze`: choose a group, build its ideal network, measure each sector, and judge them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from ..._base.tasks import Runner, Scheduler, Seed, seed_of
from ...groups import IndexedGroup, as_group
from ...network import IndexedNetwork, NetworkLike, as_network, indexed
from ...network.wiring import check_size
from ...search import budget, shortest
from ...search.stability import stabilities
from ...stats.confirmation import confirm, nulls_of_others
from ...stats.montecarlo import MonteCarloTest
from ...stats.nulls import NullModel
from ...stats.pvalues import compare_with_nulls, default_samples
from ..hypothesis import Classes, Generators, Hypothesis, note_orphans, note_separate, samples_for
from ..others import OtherNetworks, opened_by_name
from .choice import Choice, choose_group
from .result import Analysis
from .sector import Sector, measured, plain_sectors
from .settings import Settings
from .verdicts import with_verdicts


def analyze(
    network: NetworkLike,
    *,
    generators: Generators | None = None,
    permutations: str | Iterable[str] = (),
    classes: Classes | None = None,
    epsilon: float = 0.25,
    max_edits: float | None = None,
    samples: int | None = None,
    search_samples: int = 0,
    alpha: float = 0.05,
    confirm_in: OtherNetworks = (),
    null: str = "auto",
    weights: str = "shuffle",
    method: str = "median",
    restarts: int | None = None,
    tolerance: float | None = None,
    rng: Seed = 0,
    jobs: int | None = None,
    scheduler: Scheduler = None,
) -> Analysis:
    """Find a network's pseudosymmetries, factorize them into sectors, and test them.

    A real network is hardly ever exactly symmetric. A *pseudosymmetry* is a permutation of the
    nodes that leaves the links nearly unchanged. Its uncertainty constant ε is the share of the
    weight that it fails to preserve. This function takes four steps:

    1. It searches for a group of pseudosymmetries, unless you name one.
    2. It builds the *ideal network*, an edited copy in which these symmetries are exact.
    3. It splits the ideal network's group into *sectors*, which move separate sets of nodes.
    4. It compares the network with random ones, and gives a *verdict* on the whole and on each
       sector.

    A verdict is either "supported" or "not enough evidence". To skip the search and test a symmetry
    of your own, give ``generators``, ``permutations`` or ``classes``. If you give several of these,
    they make up one group together.

    Parameters
    ----------
    network : NetworkLike
        The network, or anything that :func:`~groupnet.load` opens.
    generators : Generators, optional
        Permutations that generate the group to test. ``"paper"`` gives the paper's group for a
        bundled circuit. A ``Path`` is a file with one permutation on each line.
    permutations : str or list of str, optional
        Columns of the node table, each of which holds a permutation to test. A column gives each
        node's image, and a blank leaves the node in place. The bundled worms have ``"partner"``,
        which exchanges left and right.
    classes : Classes, optional
        Classes of nodes to test as interchangeable. Give a column of the node table, a mapping from
        nodes to classes, a list of sets of nodes, or a group for its orbits. The bundled worms have
        the column ``"class"``.
    epsilon : float, default=0.25
        The search reports no sector whose ε is above this. If that leaves out a sector that would
        be supported, the summary says so.
    max_edits : float, optional
        Use another search, which seeks the fewest orbits that this many edits can give. An edit
        changes one link's weight by 1.
    samples : int, optional
        The number of random networks for each sector's :class:`SectorTest`. With 0 these tests are
        skipped, and so is the verdict unless ``search_samples`` is set. The default is 10,000. It
        is lower past about 10,000 links, and may be so earlier with colours or thousands of nodes.
        It is 0 if ``classes`` are cell types that were fitted to this network.
    search_samples : int, default=0
        The number of random networks behind the verdict. The default of 0 lets the test take as
        many as it needs.
    alpha : float, default=0.05
        The level of the verdict. A finding is supported if its p-value is at most this. The aim is
        that at most this share of random networks has anything supported, but that is not proved.
        :doc:`/reference/methods/significance` lists the known exceptions.
    confirm_in : OtherNetworks, optional
        Other animals in which to test the sectors, as if they had been named in advance. Each is
        cut down to the nodes and layers of ``network``, as :func:`transfer` does.
    null : {"auto", "degrees", "space"}, default="auto"
        The null model, which says what the random networks keep of the real one.

        - ``"degrees"`` keeps each node's number of links, and the number of links between each two
          colours.
        - ``"space"`` also keeps the way that links and weights follow the nodes' strengths and
          nearness. Nearness comes from the node table's x, y and z. It also comes from hidden
          positions that are fitted to the network, and that stand for modules too.
        - ``"auto"`` is the same as ``"space"``.
    weights : {"shuffle", "source"}, default="shuffle"
        How the random networks get their weights. ``"shuffle"`` deals out each layer's weights
        anew, among links between the same colours. With ``"source"``, each node of a directed layer
        keeps the weights that it sends.
    method : {"median", "mean", "union"}, default="median"
        How the ideal network gets one weight for the links that a given group exchanges.
        :func:`symmetrize` explains the choices. A search allows only the median.
    restarts : int, optional
        The number of independent runs of the search. The default is 12, or 4 past 500 links, or 2
        past 20,000 links. With ``max_edits`` it is 32.
    tolerance : float, optional
        Two weights of one layer count as equal if they differ by at most this share of their size.
        The default is 1e-9, or 0 for a layer of whole numbers.
    rng : Seed, default=0
        The seed of the random choices, or None for a fresh one. The result does not depend on
        ``jobs``, on ``scheduler``, or on the order of nodes and links.
    jobs : int, optional
        The number of threads. By default all cores are used.
    scheduler : Scheduler, optional
        A Dask cluster to run on, as the address of its scheduler or as a client.

    Returns
    -------
    Analysis
        The ideal network, its group, the sectors and the verdicts. Print it for a summary.

    Raises
    ------
    InputError
        If a given symmetry names a node that the network lacks, or exchanges nodes of different
        colours. Also if ``max_edits`` is combined with a given symmetry.
    TooLargeError
        If a search is asked of more than 50,000 nodes or 2 million links. With ``max_edits``, the
        limits are 600 nodes and 1 million links. The tests take up to 50,000 nodes, or 2,000 with
        ``search_samples``.

    See Also
    --------
    groupnet.analyze_exact : Find only the exact symmetries, at any size.
    groupnet.find_mirror : Search only for the pairing of left with right.
    groupnet.save_report : Write the result as a web page.
    groupnet.plot.circuit : Draw the result.

    Notes
    -----
    The group that is reported is the full automorphism group of the ideal network. So it may be
    larger than the group that you gave.

    The p-values of a given group hold only if you chose it without seeing this network. Those of a
    search allow for the search.

    The manual explains :doc:`pseudosymmetries </explanation/pseudosymmetries>`,
    :doc:`sectors </explanation/factorization>` and :doc:`the verdict </explanation/significance>`
    with pictures.

    Examples
    --------
    Factorize the worm's forward circuit, with the symmetries that the paper gives for it.
    ``samples=0`` skips the tests.

    >>> import groupnet as gn
    >>> result = gn.analyze("forward-gap", generators="paper", samples=0)
    >>> for sector in result.sectors:
    ...     print(sector.name, *sector.nodes)
    C2 AVBL AVBR
    C2 RIBL RIBR
    C2 DB1 DB2 DB3 VB1 VB2 VB4 VB5 VB6
    S5 DB5 DB6 DB7 VB10 VB11
    C2 VB3 VB7
    C2 VB8 VB9

    Without a given group, there is a search. In the backward circuit, it finds from the wiring
    alone that the neurons AVAL and AVAR can be exchanged.

    >>> found = gn.analyze("backward-chemical", restarts=2, samples=0)
    >>> ("AVAL", "AVAR") in found.group.orbits
    True
    """
    given = indexed(network)
    in_order = given.in_order()  # so that the order of a file plays no part
    samples = samples_for(given, classes, samples)
    if samples is None:
        samples = default_samples(in_order)
    if restarts is None:
        restarts = shortest.restarts_for(in_order) if max_edits is None else budget.RESTARTS
    settings = Settings(
        generators=_given_group(given, Hypothesis.of(generators, permutations, classes)),
        seed=seed_of(rng),
        epsilon=epsilon,
        max_edits=max_edits,
        samples=samples,
        search_samples=search_samples,
        alpha=alpha,
        null=null,
        weights=weights,
        method=method,
        restarts=restarts,
        tolerance=tolerance,
    )

    # Refuse what cannot be done, before any work is spent.
    model = NullModel(in_order, null, weights)
    if settings.searched:
        check_size(in_order, shortest.MAX_NODES, shortest.MAX_LINKS, "the search")
    others = nulls_of_others(model, opened_by_name(confirm_in))
    is_judged = bool(samples or search_samples)
    if is_judged or others:
        model.check_sampling()

    # The sectors of a given group list their nodes in the user's order.
    real = in_order if settings.searched else given
    with Runner(jobs, scheduler) as runner:
        choice = choose_group(real, model, settings, runner)
        result = Analysis(
            network=as_network(given),
            ideal=as_network(choice.ideal.aligned_with(given)),
            group=as_group(choice.group),
            sectors=_measured_sectors(real, choice, model, settings, runner),
            saving=choice.saving,
            curve=choice.curve,
            curve_proved=list(choice.curve_proved),
            settings=settings.as_json(),
        )
        if others:
            confirmation = confirm(choice.group, others, alpha, settings.seed, runner)
            result = replace(result, confirmation=confirmation)
        if is_judged:
            test = MonteCarloTest(model, alpha, settings.seed, runner, search_samples)
            result = with_verdicts(result, choice, settings, test)
    return result


def _given_group(network: IndexedNetwork, hypothesis: Hypothesis) -> IndexedGroup | None:
    """Return the group that the user named, with notes on likely slips; or None for a search."""
    if hypothesis.is_empty:
        return None
    is_the_papers = hypothesis.is_the_papers
    hypothesis = hypothesis.with_generators_read(network)
    if hypothesis.generators is not None and not is_the_papers:
        note_separate(network, hypothesis.generators)
    on_network = hypothesis.on(network)
    note_orphans(network, on_network)
    return on_network.group


def _measured_sectors(
    network: IndexedNetwork, choice: Choice, null: NullModel, settings: Settings, runner: Runner
) -> list[Sector]:
    """Return the chosen group's sectors, with all but their verdicts."""
    group = choice.group
    sectors = [measured(sector, network, choice.ideal) for sector in plain_sectors(network, group)]
    if choice.rivals is not None:
        shares = stabilities(network, group, choice.rivals, settings.tolerance, runner)
        sectors = [replace(s, stability=share) for s, share in zip(sectors, shares, strict=True)]
    if settings.samples:
        tests = compare_with_nulls(
            null, group.sectors, settings.samples, settings.seed, runner
        ).sectors
        sectors = [replace(s, test=test) for s, test in zip(sectors, tests, strict=True)]
    return sectors
