"""Numba set-up, and the random numbers that compiled loops draw.

Each task carries its own generator state, so a result depends on the seed alone and not on the
thread or machine that ran it.
"""

import contextlib
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from .cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., object])
Stream: TypeAlias = NDArray[np.uint64]  # the state of a generator of random numbers

# Numba compiles a helper anew for each literal or kind of integer that it is given. This cast gives
# it the one kind that all kernels use.
signed = cast(Callable[[Any], int], np.int64)

_ALWAYS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile a function on first use. It releases the GIL, and is cached on disk if possible."""
    compiled = numba.njit(nogil=True, **_ALWAYS)(function)
    # There may be no folder to write to, or a Numba whose cache is built in another way.
    with contextlib.suppress(RuntimeError, OSError, AttributeError, TypeError):
        compiled._cache = KernelCache(function)  # noqa: SLF001
    return cast(Function, compiled)


def inner(function: Function) -> Function:
    """Compile a helper that only kernels call, and that allocates nothing.

    Leaving out the Python wrapper shortens compilation. Leaving out reference counts, and
    inlining, make a call free however many arrays it passes.
    """
    options: dict[str, Any] = {
        **_ALWAYS,
        "no_cpython_wrapper": True,
        "_nrt": False,
        "forceinline": True,
    }
    return cast(Function, numba.njit(**options)(function))


def stream(*key: int) -> Stream:
    """Return the generator state that belongs to a seed and a task's number."""
    return np.random.SeedSequence(key).generate_state(1, np.uint64).view(np.uint64)


@inner
def bits(state: Stream) -> np.uint64:
    """Draw 64 random bits (SplitMix64: Steele, Lea and Flood, 2014)."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    z = state[0]
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@inner
def below(state: Stream, bound: int) -> int:
    """Draw a whole number from 0 to ``bound - 1``."""
    return signed(((bits(state) >> np.uint64(32)) * np.uint64(bound)) >> np.uint64(32))


@inner
def uniform(state: Stream) -> float:
    """Draw a number above 0 and at most 1."""
    return (signed(bits(state) >> np.uint64(11)) + 1) * 2.0**-53
