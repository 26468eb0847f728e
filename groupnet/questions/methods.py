"""Sentences on data and methods, which the reports of several questions share."""

from .. import datasets
from .._base.files import Json
from .._base.text import plural, printable, series
from ..network import IndexedNetwork, Network, indexed
from ..stats import Confirmation, Verdict
from ..stats.nulls import null_in_sentences


def name_of(network: Network, opening: bool = True) -> str:
    """Return what a title calls a network: its file or data set, or else its size.

    ``opening`` says whether the name opens the title.
    """
    article = "A" if opening else "a"
    unnamed = f"{article} network of {plural(len(network), 'node')}"
    return printable(indexed(network).short_origin) or unnamed


def about_networks(networks: list[Network]) -> list[str]:
    """Return sentences that give the size and the origin of each network."""
    sentences = []
    subjects = ["The first network", "The second network"] if networks[1:] else ["The network"]
    for subject, view in zip(subjects, map(indexed, networks), strict=False):
        size = f"{plural(len(view), 'node')} and {plural(view.link_count, 'link')}"
        if view.origin:
            sentences.append(f"{subject} is {view.origin}.")
            subject = "It"
        sentences.append(f"{subject} has {size}.")
        sentences += _about_links(view)
    return sentences


def _about_links(network: IndexedNetwork) -> list[str]:
    """Return sentences on the layers, weights and colours of a network."""
    kinds = ["directed" if layer.directed else "undirected" for layer in network.layers]
    weighted = not all(layer.unweighted for layer in network.layers)
    weights = "have weights" if weighted else "have no weights"
    if len(kinds) == 1:
        sentences = [f"The links are {kinds[0]}, and {weights}."]
    else:
        layers = [f"{name} ({kind})" for name, kind in zip(network.layer_names, kinds, strict=True)]
        sentences = [f"The links {weights}, and lie in the layers {series(layers)}."]
    if network.colours:
        sentences.append("The nodes have colours, and nodes of different colours are never paired.")
    return sentences


def data_paragraph(sentences: list[str], source: str | None, networks: list[Network]) -> str:
    """Return some sentences on the data, and then their source, unless the networks name it."""
    if source is not None:
        sentences = [*sentences, f"Source: {source}"]
    elif not any(indexed(network).origin for network in networks):
        sentences = [*sentences, "Its source was not recorded."]
    return printable(" ".join(sentences))


def about_test(verdict: Verdict, searched: bool, settings: Json, *networks: Network) -> list[str]:
    """Return sentences on the null model, and on how the p-value of the whole was reached."""
    level = f"{100 * settings.get('alpha', 0.05):g}%"
    sentences = [f"We tested the result against random networks, at the level of {level}."]
    sentences += null_in_sentences(verdict.null, settings, *map(indexed, networks))
    if verdict.null == "space":
        sentences.append("That was fitted with neighbourhood smoothing (Zhang et al., 2017).")
    if verdict.repeats:
        alike = ", each of which was searched as the real one was" if searched else ""
        sentences.append(
            f"The p-value came from a Monte Carlo test (Besag and Clifford, 1991) on "
            f"{plural(verdict.repeats, 'null network')}{alike}."
        )
    else:
        adjusted = ", adjusted for selection by a code length (Grünwald, 2007)" if searched else ""
        sentences.append(f"The p-value is a bound from a likelihood ratio{adjusted}.")
    if not searched:
        sentences.append("It assumes that the symmetry was chosen without seeing the network.")
    return sentences


def about_confirmation(confirmation: Confirmation | None) -> list[str]:
    """Return a sentence that names the other animals, if the finding was tested in any."""
    if confirmation is None:
        return []
    others = [
        f"{name}, from {datasets.credit(name)}" if name in datasets.NAMES else name
        for name in confirmation.networks
    ]
    return [f"For replication, the finding was tested as a given one in {'; '.join(others)}."]


def methods_paragraph(sentences: list[str], settings: Json) -> str:
    """Return some sentences on a method, and then the tolerance, the software and the seed."""
    sentences = list(sentences)
    tolerance = settings.get("tolerance")
    if tolerance is not None:
        sentences.append(f"Weights counted as equal within a relative tolerance of {tolerance:g}.")
    software = f"The software was groupnet {settings.get('version', '')}".strip()
    if "libraries" in settings:
        software += f" on {settings['libraries']}"
    seed = f", with the seed {settings['seed']}" if "seed" in settings else ""
    return printable(" ".join([*sentences, f"{software}{seed}."]))
