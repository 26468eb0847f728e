"""`study`: open the animals, measure each one's asymmetry, and test what they share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from ... import io
from ..._base.errors import InputError, check_count, check_level, held_notes, notify
from ..._base.software import software
from ..._base.spelling import option
from ..._base.tasks import Runner, Scheduler, Seed, seed_of
from ...exact import engine
from ...groups import as_group
from ...ideal.group_action import GroupAction
from ...stats.given import judge_group
from ...stats.montecarlo import MonteCarloTest
from ...stats.nulls import NullModel, null_limits, null_of_result
from ..hypothesis import Classes, Generators, Hypothesis, note_separate
from . import directional, notes
from .animals import Animals, Cohort, cohort_of
from .antisymmetry import antisymmetry_of
from .comparison import Effects, compare, design_of
from .folders import participants_of
from .measurement import measure, orbit_rows, subject_rows
from .presence import mean_network, presence_of
from .result import Study
from .strengths import strengths_of


def study(
    animals: Animals,
    *,
    permutations: str | Iterable[str] = (),
    classes: Classes | None = None,
    generators: Generators | None = None,
    subjects: io.SubjectTable = None,
    by: str | None = None,
    covariates: str | Iterable[str] | None = (),
    node_table: Any = None,
    keep_fixed: bool | None = None,
    counts: bool | None = None,
    diagonal: bool | None = None,
    samples: int | None = None,
    alpha: float = 0.05,
    null: str = "auto",
    rng: Seed = 0,
    jobs: int | None = None,
    scheduler: Scheduler = None,
    **reading: Any,
) -> Study:
    """Test one symmetry in many animals, and measure how they break it.

    You name the symmetry, such as the exchange of left and right, by ``permutations``, ``classes``
    or ``generators``. The study then answers four questions:

    - Is the symmetry real, in the mean network of the animals?
    - Do the animals break it in the same way? That is *directional asymmetry*.
    - How much does each break it in its own way? That is *fluctuating asymmetry*.
    - Does either kind change with a column that you choose, such as age or genotype?

    Parameters
    ----------
    animals : Animals
        The networks: a list, a mapping from names to networks, a folder, a stack of matrices, or a
        table of vectorised triangles. A node's name must mean the same in every animal. A file's
        name, without its ending, names its subject. All sessions of a subject count as one animal.
    permutations : str or list of str, optional
        Columns of the node table, each of which holds a permutation to test. A column gives each
        node's image. The bundled worms have ``"partner"``, which exchanges left and right.
    classes : Classes, optional
        Classes of nodes to test as interchangeable, such as a column of the node table.
    generators : Generators, optional
        Permutations that generate the group to test. Together with ``permutations`` and
        ``classes``, they make up one group.
    subjects : SubjectTable, optional
        A file or data frame with a row for each subject, or a dictionary of columns. Rows are
        matched to the animals by name, or by their order if the animals have no names.
    by : str, optional
        A column of ``subjects`` that holds numbers or the names of groups. The study tests whether
        asymmetry changes with it, in amount or in which side is the stronger.
    covariates : str or list of str, optional
        Other columns of ``subjects`` to allow for, such as age and sex. Each holds numbers or the
        names of categories. An animal that lacks one of them is left out of the comparison.
    node_table : PathLike or pandas.DataFrame, optional
        One table for the nodes of all animals.
    keep_fixed : bool, optional
        Whether to keep the nodes that the symmetry does not name. They may be cells whose partner
        was not traced. So by default they are left out, unless they are half of the nodes or more.
        A cell that is its own partner is always kept.
    counts : bool, optional
        Whether the weights are counts, whose sampling noise can be taken out. By default whole
        numbers are taken for counts, and so are multiples of an animal's least weight. Weights that
        are all 1 are not.
    diagonal : bool, optional
        Whether vectorised triangles include the diagonal of the matrix. By default the size of the
        node table decides, or else the values do.
    samples : int, optional
        The number of random draws in the tests of directional asymmetry, and of a change in it. The
        default is 9,999, and down to 999 for large data.
    alpha : float, default=0.05
        The level of the verdict. A finding is supported if its p-value is at most this.
    null : {"auto", "degrees", "space"}, default="auto"
        What the random networks keep, in the verdict on the animals' mean network. :func:`analyze`
        explains the choices.
    rng : Seed, default=0
        The seed of the random choices. The same seed gives the same result, and None draws a fresh
        one.
    jobs : int, optional
        The number of threads. By default all cores are used.
    scheduler : Scheduler, optional
        A Dask cluster to run on, as the address of its scheduler or as a client.
    **reading : dict
        Any other option of :func:`load`, such as ``layer`` or ``pool``. It applies to every animal.

    Returns
    -------
    Study
        The verdict, the asymmetry of each animal and each orbit, and any effect of ``by``.

    Raises
    ------
    InputError
        If no symmetry is named, or there is only one animal. Also if ``by`` comes without a table
        of subjects, or ``covariates`` without ``by``.

    See Also
    --------
    groupnet.analyze : Test a symmetry in one animal.
    groupnet.find_mirror : Find the pairs of left and right, if you have none.
    groupnet.plot.study : Draw the result.

    Notes
    -----
    If the weights are counts, an animal's asymmetry is 1 minus Morisita's index of overlap between
    its weights and their images. Missing some synapses at random does not change what that index
    estimates. Other weights are measured by Horn's index, which takes out no noise. The directional
    part is tested by moving each animal by a random element of the group.
    :doc:`/explanation/cohorts` explains the measures.

    References
    ----------
    Palmer and Strobeck (1986). Fluctuating asymmetry: measurement, analysis, patterns.

    Savriama and Klingenberg (2011). Beyond bilateral symmetry: geometric morphometric methods for
    any type of symmetry.

    Examples
    --------
    Test left against right in the chemical synapses of eight worms.

    >>> import groupnet as gn
    >>> worms = [f"witvliet2021-{k}" for k in range(1, 9)]
    >>> result = gn.study(worms, permutations="partner", layer="chemical")
    >>> result.supported
    True

    Each worm has a row. The youngest has a negative asymmetry, because its two sides differ less
    than the noise of counting would make them.

    >>> first = result.subjects[0]
    >>> first.name, round(first.asymmetry, 2)
    ('witvliet2021-1', -0.36)
    """
    if by is not None and subjects is None:
        subjects = participants_of(animals)
    check_level(alpha)
    if samples is not None:
        check_count("samples", samples, 1)
    hypothesis = Hypothesis.of(generators, permutations, classes)
    covariates = _headings(covariates)
    _check_options(hypothesis, subjects, by, covariates)
    keep_fixed = _yes_or_no("keep_fixed", keep_fixed)
    counts = _yes_or_no("counts", counts)
    seed = seed_of(rng)

    # Open the animals, and find the nodes on which each can be measured.
    cohort = cohort_of(animals, node_table, [subjects, generators], reading, subjects, diagonal)
    network = cohort.network
    table, *of_covariates = _columns(cohort, subjects, [by, *covariates], reading.get("encoding"))
    given = hypothesis.on(network)
    group = as_group(given.group)
    action = GroupAction(network, given.group)
    _check_group(action, len(cohort.names), alpha)
    presence = presence_of(cohort.linked, action, given, keep_fixed)

    # Measure them, and test their directional asymmetry and the symmetry itself.
    with Runner(jobs, scheduler) as runner:
        measured = measure(cohort, presence, given.group, counts, runner)
        design = design_of(table, of_covariates, measured.used)
        mean = mean_network(
            [cohort.animals[a] for a in measured.used], cohort.linked[measured.used]
        )
        mean = mean.induced(np.flatnonzero(presence.kept))
        model = NullModel(mean, null)
        model.check_sampling()
        if not hypothesis.has_columns and not hypothesis.is_the_papers:
            note_separate(mean, group)
        samples = samples or directional.default_samples(measured.main)
        sampling = directional.Sampling(samples, seed, alpha, runner)
        p_values = directional.directional_p_values(
            measured.pairs, measured.usable(measured.main), action, sampling
        )
        verdict, _ = judge_group(MonteCarloTest(model, alpha, seed, runner), given.group)

    # Compare them with each other.
    rows = subject_rows(measured, table, presence)
    strengths = strengths_of(measured.pairs, measured.main, measured.are_counts, action)
    jitter = np.random.default_rng([seed, 1])  # a stream apart from that of the test's samples
    jittered = strengths_of(measured.pairs, measured.main, measured.are_counts, action, jitter)
    if design is None:
        effects = Effects()
        tested = measured.used
        predictors: np.ndarray = np.ones((len(tested), 1))  # only a constant
    else:
        effects = compare(design, rows, measured, strengths, sampling)
        tested = design.animals
        predictors = design.whole
    antisymmetry = antisymmetry_of(strengths, jittered, tested, predictors, alpha, seed)

    has_generators = generators is not None or not isinstance(classes, str | None)
    settings = {
        **software(),
        "engine": engine().name,
        "seed": seed,
        "permutations": list(hypothesis.permutations),
        "classes": classes if isinstance(classes, str) else None,
        "generators": list(map(str, group.generators)) if has_generators else None,
        "by": table.column,
        "covariates": [column.column for column in of_covariates],
        "keep_fixed": keep_fixed,
        "counts": measured.are_counts,
        "underdispersed": measured.underdispersed,
        "confounded": effects.confounded,
        "unequal_groups": design is not None and design.has_unequal_groups,
        "samples": samples,
        "alpha": alpha,
        "null": null,
    }
    settings["null_model"] = null_of_result(model.name, settings, mean)

    orbits = orbit_rows(measured, action, presence, p_values.by_orbit)
    left_out = network.named(np.flatnonzero(~presence.whole.any(axis=0)))
    unnamed = network.named(np.flatnonzero(presence.kept & ~given.named))
    limits = [*notes.on_omissions(rows, left_out, unnamed), *notes.on_animals(rows, measured)]
    limits += notes.on_samples(samples, alpha)
    if design is not None and effects.effect is not None:
        limits += notes.on_design(design, [table, *of_covariates])
        limits += notes.on_effect(design, effects.effect, len(orbits), alpha)
    if verdict.supported:
        limits.append(null_limits(model.name))
    return Study(
        group=group,
        verdict=verdict,
        subjects=rows,
        directional=measured.directional,
        directional_p_value=p_values.whole,
        orbits=orbits,
        effect=effects.effect,
        uncorrected_effect=effects.uncorrected,
        left_out=left_out,
        notes=limits,
        settings=settings,
        antisymmetry=antisymmetry,
    )


def _headings(covariates: str | Iterable[str] | None) -> list[str]:
    if covariates is None:
        return []
    is_list = isinstance(covariates, Iterable) and not isinstance(covariates, str)
    headings: list[Any] = list(covariates) if is_list else [covariates]
    has_values = isinstance(covariates, Mapping) or hasattr(covariates, "columns")
    if has_values or not all(isinstance(heading, str) and heading for heading in headings):
        raise InputError(
            f"{option('covariates')} takes the names of columns of {option('subjects')}, "
            "such as age and sex"
        )
    return headings


def _yes_or_no(name: str, value: object) -> bool | None:
    """Return Python's truth value for NumPy's, or for 0 or 1."""
    if value is None:
        return None
    if not np.isscalar(value) or value not in (False, True):
        raise InputError(f"{option(name)} must be True, False or None, not {value!r}")
    return bool(value)


def _check_options(
    hypothesis: Hypothesis, subjects: io.SubjectTable, by: str | None, covariates: list[str]
) -> None:
    if hypothesis.is_empty:
        raise InputError(
            f"a study needs a group: give {option('permutations')}, {option('classes')} or "
            f"{option('generators')}"
        )
    if by is not None and subjects is None:
        raise InputError(
            f"{option('by')} names a column of the subjects' table; give that with "
            f"{option('subjects')}"
        )
    if covariates and not by:
        raise InputError(
            f"{option('covariates')} are allowed for in a comparison; name the column to compare "
            f"by with {option('by')}"
        )


def _columns(
    cohort: Cohort, subjects: io.SubjectTable, headings: list[str | None], encoding: str | None
) -> list[io.Subjects]:
    """Return the animals' names and values under each heading. None asks for the names alone."""
    if subjects is None:
        return [io.Subjects(cohort.names, None, [None] * len(cohort.names))]
    if isinstance(subjects, Mapping):  # an iterator could be read only once
        subjects = {key: list(x) if isinstance(x, Iterator) else x for key, x in subjects.items()}
    with held_notes() as held:
        columns = [
            io.read_subjects(subjects, cohort.names, cohort.named, heading, encoding)
            for heading in headings
        ]
    for text in dict.fromkeys(note.text for note in held if note.aloud):
        notify(text)
    found = [column.column for column in columns]
    for heading in found:
        if found.count(heading) > 1:
            options = f"{option('by')} and {option('covariates')}"
            raise InputError(f"the column {heading!r} is named twice among {options}")
    return columns


def _check_group(action: GroupAction, animals: int, alpha: float) -> None:
    breach = action.colour_breach()
    if breach:
        raise InputError(f"{breach}; drop the colours with {option('colours', False)}")
    order = action.shape.order
    if order == 1:
        raise InputError("the generators exchange no two nodes")
    if animals < 2:
        raise InputError(
            f"one animal is no study: it takes {directional.animals_needed(order, alpha)} to show "
            "directional asymmetry. Test the group in one animal with analyze"
        )
