"""Read a student's answer, in any of the usual spellings, or say what form it should have."""

import re
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any

import networkx as nx
import numpy as np

from .._base.arrays import Node
from .._base.errors import InputError
from ..groups import Group, Permutation
from ..network import Network
from .networks import from_text

_IDENTITY = {"e", "id", "identity"}
_MOST_LISTED = 12  # nodes in a hint


class WrongAnswer(Exception):
    """An answer is not right. The message is a hint, which must not give the answer away."""


class NotAnswered(Exception):
    """The placeholder of an exercise is still there."""


def require(condition: object, hint: str) -> None:
    if not condition:
        raise WrongAnswer(hint)


def _is_empty_text(answer: object) -> bool:
    return isinstance(answer, str) and not answer.strip()


def is_blank(answer: object) -> bool:
    """Say whether the answer is missing, or still holds a placeholder."""
    if isinstance(answer, str):
        return answer.strip() in ("", "...")
    if isinstance(answer, list | tuple | set):
        return any(is_blank(part) for part in answer if not _is_empty_text(part))
    return answer is ... or answer is None


def listed(nodes: Iterable[Node]) -> str:
    return ", ".join(sorted(map(str, nodes)))


def written(permutation: Permutation) -> str:
    """Write cycles as the lessons do, each from its first node in the alphabet."""
    return str(Permutation({node: permutation(node) for node in sorted(permutation, key=str)}))


# Numbers


def read_number(answer: Any) -> float:
    """Read 0.25, "1/4" or "25%"."""
    text = str(answer).replace(" ", "").replace("−", "-")
    try:
        if text.endswith("%"):
            return float(Fraction(text[:-1]) / 100)
        return float(Fraction(text))
    except (ValueError, ZeroDivisionError):
        raise WrongAnswer("Give a single number.") from None


def read_numbers(answer: Any) -> list[float]:
    """Read [1, 0], "1 0" or "circ(1, 0)"."""
    hint = "Give a list of numbers, in square brackets and with commas between them."
    if isinstance(answer, str):
        answer = _words(answer.strip().removeprefix("circ"))
    require(isinstance(answer, Iterable), hint)
    parts = list(answer)
    require(not any(isinstance(part, complex) for part in parts), "Use real numbers only.")
    try:
        return [read_number(part) for part in parts]
    except WrongAnswer:
        raise WrongAnswer(hint) from None


def read_pattern(answer: Any, size: int) -> np.ndarray:
    """Read a number for each node. They must not all be zero. The largest is scaled to 1."""
    pattern = np.array(read_numbers(answer))
    require(len(pattern) == size, f"Give {size} numbers, one for each node.")
    require(pattern.any(), "At least one of the numbers must differ from 0.")
    return pattern / abs(pattern).max()


def require_number(
    answer: Any, right: float, hint: str, slips: Mapping[float, str], tolerance: float = 1e-9
) -> None:
    """Require one number. ``slips`` has a better hint for each of the usual wrong ones."""
    number = read_number(answer)
    for slip, its_hint in slips.items():
        require(abs(number - slip) > tolerance, its_hint)
    require(abs(number - right) <= tolerance, hint)


# Nodes


def _words(text: str) -> list[str]:
    return re.findall(r"[^\s,;()\[\]{}'\"]+", text)


def read_nodes(answer: Any, network: Network) -> list[Node]:
    """Read ["a", "b"], "a b", "{A, B}", "a-b" or "ab"."""
    require(isinstance(answer, Iterable), 'Give the names of nodes in quotes, such as "a b".')
    text = answer if isinstance(answer, str) else " ".join(map(str, answer))
    words = _words(re.sub("[-–]", " ", text))
    known = {str(node).lower(): node for node in network.nodes}
    nodes = []
    for word in words:
        if word.lower() in known:
            nodes.append(known[word.lower()])
        elif all(letter in known for letter in word.lower()):
            nodes.extend(known[letter] for letter in word.lower())
        elif len(known) <= _MOST_LISTED:
            raise WrongAnswer(f"There is no node {word} here. The nodes are {listed(network)}.")
        else:
            raise WrongAnswer(f"There is no node {word} here. See the picture for the names.")
    _require_distinct(nodes)
    return nodes


def _require_distinct(nodes: list[Node]) -> None:
    for node in nodes:
        require(nodes.count(node) == 1, f"The node {node} appears twice. Name it only once.")


def read_node_sets(answer: Any, network: Network) -> set[frozenset[Node]]:
    """Read sets of nodes that do not overlap: ["a b", "c"], "{a b} {c}" or "a b | c"."""
    if isinstance(answer, str):
        answer = [part for part in re.split(r"[|;)\]}]", answer) if _words(part)]
    require(isinstance(answer, Iterable), 'Give a list of sets of nodes, such as ["a b", "c"].')
    parts = [read_nodes(getattr(part, "nodes", part), network) for part in answer]
    _require_distinct([node for part in parts for node in part])
    return {frozenset(part) for part in parts}


# Permutations and groups


def read_permutation(answer: Any, network: Network) -> Permutation:
    """Read cycles such as "(a b)(c d)" or "(ab)(cd)", a mapping, or a `Permutation`."""
    hint = 'Write a permutation as cycles, in quotes, such as "(a b c)".'
    if isinstance(answer, Mapping):
        sources = read_nodes(list(answer), network)
        images = read_nodes(list(answer.values()), network)
        require(set(sources) == set(images), "Say where each node that moves is sent.")
        return Permutation(dict(zip(sources, images, strict=True)))
    parts = _split_at_commas(answer)
    if isinstance(parts, list | tuple) and len(parts) > 1:
        are_cycles = all(str(part).strip().startswith("(") for part in parts)
        require(not are_cycles, 'Write the cycles side by side in one string, as in "(a b)(c d)".')
    require(isinstance(answer, str), hint)
    require(answer.strip(), 'The identity is written "()".')
    if answer.strip().lower() in _IDENTITY:
        return Permutation("()")
    require(re.fullmatch(r"\s*(\([^()]*\)\s*)+", answer), hint)
    cycles = [read_nodes(text, network) for text in re.findall(r"\(([^()]*)\)", answer)]
    _require_distinct([node for cycle in cycles for node in cycle])
    return Permutation([cycle for cycle in cycles if len(cycle) > 1])


def _split_at_commas(answer: Any) -> Any:
    """Turn one string of several permutations into a list. Leave anything else as it is."""
    if isinstance(answer, str):
        return re.split(r"(?<=\))\s*[,;]", answer.strip("{}[] "))
    return answer


def read_permutations(answer: Any, network: Network) -> set[Permutation]:
    """Read a list of permutations, a coset or a `Group`."""
    answer = _split_at_commas(answer)
    hint = 'Give a list of permutations, each in quotes, such as ["()", "(a b)"].'
    require(isinstance(answer, Iterable) and not isinstance(answer, Mapping), hint)
    if isinstance(answer, Group):
        read_nodes(answer.nodes, network)  # a group on other nodes may be too large to list
    return {read_permutation(part, network) for part in answer}


def read_group(answer: Any, network: Network) -> Group:
    """Read a `Group`, or a list of all its elements."""
    elements = read_permutations(answer, network)
    require(Permutation("()") in elements, 'Every group holds the identity, written "()".')
    for first in sorted(elements, key=str):
        for second in sorted(elements, key=str):
            hint = f"The product {first} * {second} is missing, so this is not a group."
            require(first * second in elements, hint)
    return Group(sorted(elements, key=str))


def read_two(answer: Any, what: str) -> tuple[Any, Any]:
    """Read a pair of answers."""
    answer = _split_at_commas(answer)
    hint = f"Give two {what}, in square brackets and with a comma between them."
    require(isinstance(answer, list | tuple | set) and len(answer) == 2, hint)
    first, second = answer
    return first, second


def require_symmetry(permutation: Permutation, network: Network) -> None:
    """Require a symmetry of an undirected network, or name a link that is broken."""
    weights = {frozenset(link[:2]): link[2] for link in network.links}
    for source, target, weight, *_ in network.links:
        image = permutation(source), permutation(target)
        landing = weights.get(frozenset(image))
        moved = f"{permutation} is no symmetry. It sends the link {source}–{target}"
        moved += f" to {image[0]}–{image[1]}"
        require(landing is not None, f"{moved}, where there is no link.")
        require(landing == weight, f"{moved}, which has another weight.")


# Networks and functions


def read_network(answer: Any) -> Network:
    """Read a network of plain links: a `Network`, a view, a graph, pairs, or "a-b b-c"."""
    answer = getattr(answer, "network", answer)
    try:
        if isinstance(answer, str):
            answer = from_text(answer)
        elif isinstance(answer, nx.Graph):
            answer = Network.from_networkx(answer)
        elif not isinstance(answer, Network):
            answer = Network(answer)
    except (InputError, TypeError, ValueError):
        raise WrongAnswer('Give a network, such as network("a-b b-c") or view.network.') from None
    require(len(answer.nodes) > 0, "This network has no nodes.")
    is_plain = not answer.directed and not answer.colours and len(answer.layers) == 1
    require(is_plain, "Use a plain network, without directions, colours or layers.")
    for source, target, weight in answer.links:
        require(source != target, f"The node {source} is linked to itself. Remove that link.")
        require(weight == 1, f"Give the link {source}–{target} only once, with the weight 1.")
    return answer


def call(function: Callable[..., object], *arguments: object) -> float:
    """Return the number that a student's function gives."""
    require(callable(function), "Give the function itself: its name, with no brackets after it.")
    try:
        value = function(*arguments)
    except Exception as error:
        raise WrongAnswer(f"Your function stopped with {type(error).__name__}: {error}") from None
    if value is ...:
        raise NotAnswered
    require(value is not None, "Your function returns nothing. Does it end with return?")
    try:
        return read_number(value)
    except WrongAnswer:
        raise WrongAnswer("Your function must return a single number.") from None
