"""Made-up cohorts whose truth is known."""

import numpy as np
import pandas as pd

import groupnet as gn


def turn(size, order=2):
    return (np.arange(size) + size // order) % size


def table(size, order=2):
    return pd.DataFrame({"node": range(size), "partner": turn(size, order)})


def cohort(seed, size=60, animals=12, order=2, biased=0, ageing=0.0, noise="poisson", density=0.2):
    """Return a matrix for each age. Weights grow sixfold, and the first nodes may be doubled."""
    rng, step = np.random.default_rng(seed), size // order
    part = rng.lognormal(0, 0.8, (step, size)) * (rng.random((step, size)) < density)
    plan = np.vstack([np.roll(part, k * step, axis=1) for k in range(order)])
    np.fill_diagonal(plan, 0)
    gain = np.where(np.arange(size) < biased, 2, 1)
    draw = {
        "poisson": rng.poisson,
        "even": lambda rate: np.floor(rate + rng.random(rate.shape)),  # the least that counts vary
        "real": lambda rate: rate,
    }[noise]
    return [
        draw(
            plan * np.outer(gain, gain) * 6**age * rng.lognormal(0, 0.4 + ageing * age, plan.shape)
        )
        for age in np.linspace(0, 1, animals)
    ]


def patients(seed, sizes=(10, 10), loss=0.0, ageing=0.0, spread=0.3, depth=1.0, size=60, weak=3):
    """Return the matrices of some groups, and a table with each animal's group, age and sex.

    All animals share a plan that is a little lopsided. In the last group, the first ``weak`` left
    cells lose the share ``loss`` of their synapses. With ``ageing`` they lose synapses with age in
    all groups, and the last group is older. ``spread`` is the log-normal noise of the last group's
    links, and ``depth`` the share of its synapses that are counted.
    """
    rng = np.random.default_rng(seed)
    left = rng.lognormal(2, 0.8, (size // 2, size)) * (rng.random((size // 2, size)) < 12 / size)
    plan = np.vstack([left, np.roll(left, size // 2, axis=1)]) * rng.lognormal(0, 0.2, (size, size))
    np.fill_diagonal(plan, 0)
    group = np.repeat(list("abcdefgh")[: len(sizes)], sizes)
    is_last = group == group[-1]
    age = rng.random(len(group)) + (0.5 * is_last if ageing else 0)
    matrices = []
    for last, years in zip(is_last, age, strict=True):
        kept = np.ones(size)
        kept[:weak] = (1 - loss * last) * np.exp(-ageing * years)
        noise = rng.lognormal(0, spread if last else 0.3, plan.shape)
        matrices.append(rng.poisson(plan * np.outer(kept, kept) * noise * (depth if last else 1)))
    sex = rng.permutation(np.resize(["f", "m"], len(group)))
    return matrices, {"group": group.tolist(), "age": age.tolist(), "sex": sex.tolist()}


def compared(made, **options):
    """Study what `patients` returned, by group."""
    matrices, subjects = made
    options = {"samples": 199, "null": "degrees", "subjects": subjects, "by": "group"} | options
    return gn.study(matrices, node_table=table(len(matrices[0])), permutations="partner", **options)


def either_side(seed, factor, animals=20, cells=3):
    """Return matrices in which some cells are stronger by a factor, on the left or on the right."""
    matrices, _ = patients(seed, (animals,))
    rng = np.random.default_rng(seed + 1)
    for k, matrix in enumerate(matrices):
        kept = np.ones(60)
        kept[np.arange(cells) + 30 * rng.integers(2)] = 1 / factor
        matrices[k] = rng.binomial(matrix, np.outer(kept, kept))
    return matrices


def few_synapses(seed, animals=8):
    """Return matrices in which ten pairs of cells have one or two synapses each, by chance."""
    matrices, _ = patients(seed, (animals,))
    rng = np.random.default_rng(seed + 1)
    cells = np.r_[0:10, 30:40]
    for matrix in matrices:
        matrix[cells] = 0
        matrix[:, cells] = 0
        matrix[cells, cells + 10] = 1 + (rng.random(len(cells)) < 0.3)
    return matrices


def antisymmetry_p(matrices, seed):
    """Return the p-value of antisymmetry, in a study without ages or groups."""
    nodes = table(len(matrices[0]), 2)
    options = {"samples": 1, "null": "degrees", "rng": seed}
    result = gn.study(matrices, node_table=nodes, permutations="partner", **options)
    return result.antisymmetry.p_value


def studied(matrices, order=2, by=None, **options):
    """Study matrices by their age, or by the given values."""
    subjects = {"age": range(len(matrices)) if by is None else by}
    options = {"samples": 199, "null": "degrees", "subjects": subjects, "by": "age"} | options
    nodes = table(len(matrices[0]), order)
    return gn.study(matrices, node_table=nodes, permutations="partner", **options)
