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


def studied(matrices, order=2, by=None, **options):
    """Study matrices by their age, or by the given values."""
    subjects = {"age": range(len(matrices)) if by is None else by}
    options = {"samples": 199, "null": "degrees", "subjects": subjects, "by": "age"} | options
    nodes = table(len(matrices[0]), order)
    return gn.study(matrices, node_table=nodes, permutations="partner", **options)
