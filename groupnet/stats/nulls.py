"""Null models: what a network would be like if it had no symmetry.

``degrees`` rewires each layer by itself. It keeps every node's degree, or its in-degree and
out-degree, the self-loops, and the links and weights between each two colours. ``space`` also keeps
the way that links and weights follow strengths and nearness. ``auto`` is the same as ``space``:
where a network shows none of that, the fit finds none, and only the degrees are left.

Verdicts use the fit of `fit` and the samples of `surrogates`. The test of mean ε needs far more
samples and only the degrees, and takes them from the faster `chain`.

References
----------
Maslov and Sneppen (2002). Specificity and stability in topology of protein networks.
Zhang, Levina and Zhu (2017). Estimating network edge probabilities by neighbourhood smoothing.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from .._base.compiled import stream
from .._base.errors import TooLargeError, check_choice, check_count, notify
from .._base.files import Json
from .._base.spelling import option
from .._base.tasks import Seed, seed_of
from ..network import IndexedNetwork, Network, NetworkLike, as_network, indexed
from .chain import BURN_IN, SwapChain
from .fit import Fit
from .regressors import unit_coordinates
from .surrogates import Surrogates

MAX_NODES = 50_000  # a chain keeps a bit for each pair: 300 MB
NULLS = ("auto", "degrees", "space")
# The words by which the name of a null model, in any release, says what else it knew.
_COLOURS = "links between colours"
_POSITIONS = "the given positions"


class NullModel:
    """The null model of one network. Nothing is fitted before it is needed.

    ``weights`` is "shuffle", which permutes the weights among the links, or "source", with which
    each node of a directed layer keeps the weights that it sends.
    """

    def __init__(self, network: IndexedNetwork, choice: str, weights: str = "shuffle") -> None:
        check_choice("null", choice, NULLS)
        check_choice("weights", weights, ("shuffle", "source"))
        self.network = network
        self.name = "space" if choice == "auto" else choice
        self._weights = weights

    def __getstate__(self) -> dict[str, object]:
        """Leave out the fit, which a worker does not need."""
        return {name: vars(self)[name] for name in ("network", "name", "_weights")}

    def of(self, network: IndexedNetwork) -> NullModel:
        """Return the null model that the same options give another network."""
        return NullModel(network, self.name, self._weights)

    @property
    def by_source(self) -> bool:
        """Whether each node of a directed layer keeps the weights that it sends."""
        return self._weights == "source"

    @cached_property
    def fit(self) -> Fit:
        """Each pair's expected link and weight."""
        return Fit(self.network, space=True) if self.name == "space" else self.degree_fit

    @cached_property
    def degree_fit(self) -> Fit:
        """Each pair's expected link and weight, from degrees and colours alone."""
        return Fit(self.network, space=False)

    def surrogates(self) -> Surrogates:
        """Prepare to draw the null networks of a verdict."""
        return Surrogates(self.network, self.fit, self.by_source)

    def check_sampling(self) -> None:
        """Refuse a network that is too large to draw samples of, before any work is spent on it."""
        size = len(self.network)
        if size > MAX_NODES:
            raise TooLargeError(
                f"null models take up to {MAX_NODES:,} nodes, and this network has {size:,}; "
                f"skip p-values with {option('samples', 0)}, "
                f"or choose a part with {option('nodes', of='load')}"
            )
        for layer in self.network.layers:
            if self.by_source and not layer.directed and not layer.unweighted:
                notify(
                    f"links of the undirected layer {layer.name!r} have no source; weights shuffled"
                )

    def chains(self, *key: int) -> list[SwapChain]:
        """Return a chain for each layer, past its burn-in. ``key`` is a seed and some numbers."""
        chains = []
        for k, layer in enumerate(self.network.layers):
            chain = SwapChain(layer, self.network.colour, self.by_source, stream(*key, k))
            chain.advance(BURN_IN)
            chains.append(chain)
        return chains


def null_of_result(name: str, settings: Json, *networks: IndexedNetwork) -> str:
    """Name the null model of a result in one phrase, which a study keeps in its settings.

    A saved result whose settings lack ``null`` had a null model that ignored colours.
    """
    phrase = "random networks with the same degrees"
    if "null" in settings and any(network.colour.any() for network in networks):
        phrase += f" and {_COLOURS}"
    if name == "degrees":
        return phrase
    phrase += ", fitted to the real strengths, modules and nearness"
    if any(unit_coordinates(network) is not None for network in networks):
        phrase += f", using {_POSITIONS}"
    return phrase


def null_spelled_out(name: str, phrase: str) -> list[str]:
    """Return sentences on what the null networks keep. ``phrase`` is from `null_of_result`."""
    sentences = ["In the random networks, each node keeps its number of links."]
    if _COLOURS in phrase:
        sentences.append(f"The numbers of {_COLOURS} stay the same too.")
    if name == "space":
        source = f"{_POSITIONS} and the wiring" if _POSITIONS in phrase else "the wiring"
        sentences.append(
            "They also imitate how the real links depend on the nodes' total weights, on modules, "
            f"and on which nodes lie close together, as judged from {source}."
        )
    return sentences


def null_in_sentences(name: str, settings: Json, *networks: IndexedNetwork) -> list[str]:
    """Return sentences on what the null networks of a result keep."""
    return null_spelled_out(name, null_of_result(name, settings, *networks))


def null_limits(name: str) -> str:
    """Say what a null model may have missed, or where its p-values are no more than estimates."""
    if name == "space":
        return "The random networks come from a fitted model, so p-values are approximate."
    return "Wiring that merely follows space or modules can stand out from these networks too."


def null_networks(
    network: NetworkLike, samples: int, *, weights: str = "shuffle", rng: Seed = 0
) -> Iterator[Network]:
    """Make random networks in which every node keeps its number of links.

    Use them to see what any measure of your own would be by chance. Each layer is rewired by
    itself, by letting pairs of links trade ends. In a directed layer, every node keeps both its
    in-degree and its out-degree. Self-loops stay in place, and each two colours keep the number of
    links between them.

    Parameters
    ----------
    network : NetworkLike
        The network, or anything that :func:`~groupnet.load` opens.
    samples : int
        The number of networks to make.
    weights : {"shuffle", "source"}, default="shuffle"
        How the random networks get their weights. ``"shuffle"`` deals out each layer's weights
        anew, among links between the same colours. With ``"source"``, each node of a directed layer
        keeps the weights that it sends.
    rng : Seed, default=0
        The seed of the random choices. The same seed gives the same result, and None draws a fresh
        one.

    Returns
    -------
    iterator of Network
        The random networks. They are made as you ask for them.

    Raises
    ------
    TooLargeError
        If the network has more than 50,000 nodes.

    See Also
    --------
    groupnet.significance : Test a group against such networks.

    Notes
    -----
    Each network is made by rewiring the one before, so they form a Markov chain and are not quite
    independent. Between two networks, at least ten trades are tried for each link. A directed
    triangle may also be reversed. In the long run, all networks with these degrees are equally
    likely. With colours, that is not proved.

    Examples
    --------
    The rewired circuits have as many links as the real one, but not the same links.

    >>> import groupnet as gn
    >>> circuit = gn.load("forward-gap")
    >>> for rewired in gn.null_networks(circuit, 3):
    ...     print(rewired.link_count, rewired == circuit)
    55 False
    55 False
    55 False
    """
    check_count("samples", samples)
    null = NullModel(indexed(network), "degrees", weights)
    null.check_sampling()
    return _rewired(null, samples, seed_of(rng))


def _rewired(null: NullModel, samples: int, seed: int) -> Iterator[Network]:
    """Yield the samples. This stands apart so that bad arguments raise before the first one."""
    chains = null.chains(seed)
    for _ in range(samples):
        for chain in chains:
            chain.advance(1)
        yield as_network(null.network.with_layers(chain.layer() for chain in chains))
