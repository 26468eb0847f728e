"""Numba set-up, and the random numbers that compiled loops draw.

Each task carries its own generator state, so a result depends on the seed alone and not on the
thread or machine that ran it.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from .arrays import Array


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function on first use. It releases the GIL, and is cached on disk if possible."""
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:  # no writable cache folder
        return numba.njit(**options)(function)


def inner(function: Callable[..., Any]) -> Any:
    """Compile a helper that only kernels call, and that allocates nothing.

    Leaving out the Python wrapper shortens compilation. Leaving out reference counts makes
    calls that pass many arrays several times cheaper.
    """
    options: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return numba.njit(error_model="numpy", **options)(function)


def stream(*key: int) -> Array:
    """Return the generator state that belongs to a seed and a task's number."""
    return np.random.SeedSequence(key).generate_state(1, np.uint64)


@inner
def bits(state: Array) -> Any:
    """Draw 64 random bits (SplitMix64: Steele, Lea and Flood, 2014)."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    z = state[0]
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@inner
def below(state: Array, bound: int) -> Any:
    """Draw a whole number from 0 to ``bound - 1``."""
    return np.int64(((bits(state) >> np.uint64(32)) * np.uint64(bound)) >> np.uint64(32))


@inner
def uniform(state: Array) -> float:
    """Draw a number above 0 and at most 1."""
    return (np.int64(bits(state) >> np.uint64(11)) + 1) * 2.0**-53
