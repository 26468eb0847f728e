"""Null models: random networks with the degrees of a given one.

Each layer is rewired by itself, keeping every node's degree, or its in-degree and out-degree.
Self-loops and colours stay where they are. With ``weights="shuffle"`` a layer's weights are dealt
at random to its links, and those of loops to its loops. With ``weights="source"`` each node of a
directed layer keeps the weights that it sends, and so its out-strength.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from .._base.arrays import FloatArray
from .._base.compiled import Stream, stream
from .._base.errors import TooLargeError, check_choice, check_count, notify
from .._base.tasks import Seed, seed_of
from ..network import IndexedNetwork, Layer, Network, NetworkLike, as_network, indexed
from . import swaps
from .swaps import Scoring

TRIALS_PER_LINK = 10
BURN_IN = 20  # samples thrown away when a chain leaves the real network
MAX_NODES = 6000


_NO_SCORING = Scoring(
    np.zeros((2, 1, 1), np.int32), np.zeros(1, np.int64), np.zeros(1), np.zeros(1)
)


def check_null(network: IndexedNetwork, weights: str) -> None:
    check_choice("weights", weights, ("shuffle", "source"))
    if len(network) > MAX_NODES:
        raise TooLargeError(
            f"null models take up to {MAX_NODES:,} nodes, and this network has {len(network):,}; "
            "skip p-values with --samples 0, or choose a part with --nodes"
        )
    for layer in network.layers:
        if weights == "source" and not layer.directed and not layer.unweighted:
            notify(f"links of the undirected layer {layer.name!r} have no source; weights shuffled")


class Chain:
    """The Markov chain of one layer, which starts at the real layer."""

    def __init__(self, layer: Layer, size: int, weights: str, rng: Stream) -> None:
        loop = layer.source == layer.target
        self._layer = layer = layer.where(np.lexsort((layer.weight, loop)))
        taken = np.eye(size, dtype=np.uint8)  # so that no swap makes a loop
        taken[layer.entries()[:2]] = 1
        self._links = swaps.Links(
            ends=np.column_stack([layer.source, layer.target]).ravel().astype(np.uint64),
            rewired=int((~loop).sum()),
            size=size,
            taken=taken.ravel(),
            directed=layer.directed,
            weight=layer.weight,
            holder=np.arange(len(layer)),
            shuffle=(weights == "shuffle" or not layer.directed) and not layer.unweighted,
        )
        self._rng = rng
        self.accepted = self.tried = 0

    def advance(self, samples: int, scoring: Scoring = _NO_SCORING) -> FloatArray:
        """Return each sector's mean L1 change on each new sample."""
        changes = np.zeros((samples, scoring.sector.max() + 1))
        trials, sums = (
            TRIALS_PER_LINK * self._links.rewired,
            np.zeros(len(scoring.sector), swaps.SUMS),
        )
        self.accepted += swaps.sample(self._links, trials, scoring, sums, changes, self._rng)
        self.tried += samples * trials
        return changes

    def layer(self) -> Layer:
        source, target = self._links.ends.reshape(-1, 2)[self._links.holder].T.astype(np.int64)
        return Layer.build(
            self._layer.name, self._layer.directed, source, target, self._layer.weight
        )


def null_chain(network: IndexedNetwork, weights: str, *key: int) -> Iterator[IndexedNetwork]:
    """Yield samples without end."""
    layers = enumerate(network.layers)
    chains = [Chain(layer, len(network), weights, stream(*key, k)) for k, layer in layers]
    steps = BURN_IN + 1
    while True:
        for chain in chains:
            chain.advance(steps)
        steps = 1
        yield network.with_layers(chain.layer() for chain in chains)


def null_networks(
    network: NetworkLike, samples: int, *, weights: str = "shuffle", rng: Seed = 0
) -> Iterator[Network]:
    """Yield random networks in which every node has the same degrees in every layer.

    They come from one Markov chain, ten swap trials per link apart, whose limit is uniform over
    all such networks. Self-loops stay in place.

    Parameters
    ----------
    weights
        ``"shuffle"`` deals each layer's weights to its links at random. ``"source"`` lets each
        node of a directed layer keep the weights that it sends.

    Examples
    --------
    >>> import groupnet as gn
    >>> [null.link_count for null in gn.null_networks(gn.load("forward-gap"), 3)]
    [55, 55, 55]
    """
    view = indexed(network)
    check_count("samples", samples)
    check_null(view, weights)
    return map(as_network, itertools.islice(null_chain(view, weights, seed_of(rng)), samples))
