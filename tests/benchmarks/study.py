"""Studies of made-up cohorts: false effects, power and speed.

Name the parts to run, or none for all: level, power, groups, loss, antisymmetry, speed.
"""

import sys

import numpy as np
from common import heading, row, timed
from made_cohorts import (
    antisymmetry_p,
    cohort,
    compared,
    either_side,
    few_synapses,
    patients,
    studied,
)

RUNS, SEED = 200, 1000  # seeds that chose no constant


def runs(make, **options):
    return [studied(make(SEED + k), samples=999, rng=k, **options) for k in range(RUNS)]


def rate(flags):
    return f"{np.mean(list(flags)):.1%}"


def gapped(seed):
    """Each animal lacks up to six cells, and the young ones more."""
    rng, animals = np.random.default_rng(seed), cohort(seed)
    for age, matrix in enumerate(animals):
        lost = rng.choice(60, 6 - age // 2, replace=False)
        matrix[lost], matrix[:, lost] = 0, 0
    return animals


def level():
    halves = ["young"] * 6 + ["old"] * 6
    kinds = {
        "Poisson counts": (cohort, {}),
        "two groups": (cohort, {"by": halves}),
        "three groups": (lambda k: cohort(k, animals=15), {"by": list("aaaaabbbbbccccc")}),
        "missing cells": (gapped, {}),
        "a rotation of order 5": (lambda k: cohort(k, order=5), {"order": 5}),
        "counts over their total": (lambda k: [x / x.sum() for x in cohort(k)], {}),
        "real weights": (lambda k: cohort(k, noise="real"), {}),
        "underdispersed counts": (lambda k: cohort(k, noise="even"), {}),
    }
    heading(
        "No effect, no side", "Effect", "Uncorrected", "Directional", "Any orbit", "Sides", "Anti"
    )
    for name, (make, options) in kinds.items():
        p = [
            (
                x.effect.p_value,
                x.uncorrected_effect.p_value,
                x.directional_p_value,
                x.orbits[0].p_value,
                x.effect.directional_p_value,
                x.antisymmetry.p_value if x.antisymmetry else 1,
            )
            for x in runs(make, **options)
        ]
        row(name, *map(rate, np.array(p).T <= 0.05))


def power():
    heading("Ageing found", "Biased pairs found", "Runs with another pair")
    aged = [x.effect for x in runs(lambda k: cohort(k, ageing=0.4))]
    biased = runs(lambda k: cohort(k, biased=3))
    found = [{min(o.nodes) for o in x.orbits if o.p_value <= 0.05} for x in biased]
    row(
        rate(x.p_value <= 0.05 and x.size > 0 for x in aged),
        rate(k in x for x in found for k in range(3)),
        rate(max(x, default=0) > 2 for x in found),
    )


def comparisons(made, count=RUNS, samples=199, **options):
    for k in range(count):
        yield compared(patients(SEED + k, **made), samples=samples, jobs=1, rng=k, **options)


def groups():
    adjusted = {"covariates": ["age", "sex"]}
    kinds = {
        "10 and 10": ({}, {}),
        "29 and 3": ({"sizes": (29, 3)}, {}),
        "29 and 3, with a tenth of the counts": ({"sizes": (29, 3), "depth": 0.1}, {}),
        "29 and 3, with ten times the counts": ({"sizes": (29, 3), "depth": 10}, {}),
        "29 and 3, whose links vary more": ({"sizes": (29, 3), "spread": 0.8}, {}),
        "the same with 4 pairs": ({"sizes": (29, 3), "spread": 0.8, "size": 8}, {}),
        "age explains it": ({"ageing": 0.7}, adjusted),
        "the same in 24 and 6": ({"sizes": (24, 6), "ageing": 0.7}, adjusted),
        "the same in 10 and 10, without covariates": ({"ageing": 0.7}, {}),
    }
    heading("No loss", "Amount", "Sides", "Any orbit", "Antisymmetry")
    for name, (made, options) in kinds.items():
        p = []
        for x in comparisons(made, **options):
            of_sides = x.effect.directional_p_value, x.effect.orbits[0].p_value
            p.append((x.effect.p_value, *of_sides, x.antisymmetry.p_value))
        row(name, *map(rate, np.array(p).T <= 0.05))


def loss():
    kinds = {
        "10 and 10": ({}, {}),
        "29 and 3": ({"sizes": (29, 3)}, {}),
        "10 and 10, allowing for age": ({"ageing": 0.7}, {"covariates": ["age", "sex"]}),
    }
    heading("A loss of 30%", "Found", "Pairs named", "Runs with another pair", "Gain", "Amount")
    for name, (made, options) in kinds.items():
        effects = [x.effect for x in comparisons(made | {"loss": 0.3}, RUNS // 2, 999, **options)]
        named = [{x.loses for x in effect.orbits if x.p_value <= 0.05} for effect in effects]
        gains = [x.gain for effect in effects for x in effect.orbits if x.loses < 3]
        row(
            name,
            rate(effect.directional_p_value <= 0.05 for effect in effects),
            rate(k in cells for cells in named for k in range(3)),
            rate(max(cells, default=0) > 2 for cells in named),
            f"{np.median(gains):.0%}",
            rate(effect.p_value <= 0.05 for effect in effects),
        )


def antisymmetry():
    heading("No antisymmetry, and cells of one or two synapses", "Found")
    for animals in (8, 20):
        found = (antisymmetry_p(few_synapses(SEED + k, animals), k) <= 0.05 for k in range(RUNS))
        row(f"{animals} animals", rate(found))
    heading("Three cells of either side are stronger by", "Found")
    for factor in (1.5, 2):
        cohorts = (either_side(SEED + k, factor) for k in range(RUNS // 4))
        row(factor, rate(studied(x, samples=1).antisymmetry.p_value <= 0.05 for x in cohorts))


def speed():
    heading("100 subjects of 400 regions", "Seconds")
    studied(cohort(0), null="auto")  # compile
    for name, density in (("a fifth of the pairs linked", 0.2), ("all linked", 1)):
        animals = cohort(SEED, 400, 100, density=density)
        row(name, f"{timed(studied, animals, samples=None, null='auto')[0]:.0f}")


if __name__ == "__main__":
    for job in sys.argv[1:] or ("level", "power", "groups", "loss", "antisymmetry", "speed"):
        globals()[job]()
