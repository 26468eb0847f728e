"""Studies of made-up cohorts: false effects, power and speed.

Name the parts to run, or none for all: level, power, speed.
"""

import sys

import numpy as np
from common import heading, row, timed
from made_cohorts import cohort, studied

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
    heading("No effect, no side", "Effect", "Uncorrected", "Directional", "Any orbit")
    for name, (make, options) in kinds.items():
        p = [
            (
                x.effect.p_value,
                x.uncorrected_effect.p_value,
                x.directional_p_value,
                x.orbits[0].p_value,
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


def speed():
    heading("100 subjects of 400 regions", "Seconds")
    studied(cohort(0), null="auto")  # compile
    for name, density in (("a fifth of the pairs linked", 0.2), ("all linked", 1)):
        animals = cohort(SEED, 400, 100, density=density)
        row(name, f"{timed(studied, animals, samples=None, null='auto')[0]:.0f}")


if __name__ == "__main__":
    for job in sys.argv[1:] or ("level", "power", "speed"):
        globals()[job]()
