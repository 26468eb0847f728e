"""The test that accounts for the search, by repeating it on each null network."""

from collections.abc import Callable, Sequence

import numpy as np

from .._base.tasks import SERIAL, Runner
from ..network import IndexedNetwork
from .nulls import null_chain

Search = Callable[[IndexedNetwork, int, Runner], float]  # how much symmetry it finds, given a seed


def _on_null(shared: tuple[IndexedNetwork, Search, str, int], number: int) -> float:
    network, search, weights, seed = shared
    null = next(null_chain(network, weights, seed, 2**31, number))
    return search(null, seed + 1 + number, SERIAL)


def searched_p_values(
    network: IndexedNetwork,
    search: Search,
    observed: Sequence[float],
    samples: int,
    weights: str,
    seed: int,
    runner: Runner,
) -> list[float]:
    """Return how often the search finds as much in a null network as each observed score."""
    scores = runner.map(
        _on_null, (network, search, weights, seed), range(samples), "searching nulls"
    )
    hits = sum(score >= np.array(observed) - 1e-6 for score in scores)
    return (np.add(hits, 1) / (samples + 1)).tolist()
