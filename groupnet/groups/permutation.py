"""Permutations of named nodes, and their cycle notation."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np

from .._base.arrays import IntArray, Node
from .._base.collection import is_collection
from .._base.errors import InputError, TooLargeError, notify
from ..network import NetworkLike, indexed

PermutationLike: TypeAlias = str | Mapping[Any, Any] | Iterable[Iterable[Any]]

_MAX_MATRIX_NODES = 10_000  # a dense matrix on so many takes 800 MB

_BARE = r'[^\s(),"]+'  # a name that needs no quotes
_QUOTED = r'(?:[^"]|"")*'  # what stands between quotes, where a quote is written twice
_TOKEN = re.compile(rf'[\s,]*(?:(?P<bracket>[()])|"(?P<quoted>{_QUOTED})"|(?P<bare>{_BARE}))')
_INTEGER = "0|-?[1-9][0-9]*"  # as Python would print it


class Permutation(Mapping[Node, Node]):
    r"""A rearrangement of named nodes.

    A *permutation* sends each node to a node, its *image*, and never sends two nodes to the same
    one. It is usually written in *cycles*. The cycle ``(a b c)`` sends a to b, b to c, and c back
    to a. A node that is not named stays where it is. The *identity* moves nothing, and is written
    ``()``.

    Products are read from left to right, as in GAP and SymPy. So :math:`gh` applies :math:`g`
    first:

    .. math:: (gh)(x) = h(g(x)) .

    Many textbooks read products from right to left. Their :math:`g \circ h` is ``h * g`` here.

    ============  ==================================================================================
    Python        Meaning
    ============  ==================================================================================
    ``g(x)``      The image of the node ``x``. A node that ``g`` does not move is its own image.
    ``g * h``     The product, which applies ``g`` first and then ``h``.
    ``g ** k``    The permutation ``g``, applied ``k`` times. The integer ``k`` may be negative.
    ``g == h``    Whether two permutations send every node to the same image.
    ``len(g)``    The number of nodes that ``g`` moves.
    ``x in g``    Whether ``g`` moves the node ``x``.
    ``dict(g)``   The image of each moved node. A permutation is a mapping that cannot be changed.
    ``str(g)``    The permutation, written in cycles.
    ============  ==================================================================================

    Parameters
    ----------
    description : PermutationLike, default=()
        A cycle string such as ``"(a b)(c d e)"``, a mapping ``{node: image}``, a list of cycles
        such as ``[("a", "b")]``, or a SymPy permutation. No node may be in two cycles. The default
        is the identity.

    Raises
    ------
    InputError
        If the text cannot be read, a node appears twice, or the mapping does not have each of its
        keys as an image exactly once.

    See Also
    --------
    groupnet.Group : All products of some permutations.
    groupnet.Network.permuted : Apply a permutation to a network.
    groupnet.epsilon : Measure how far a permutation is from a symmetry.
    groupnet.plot.permutation : Draw a permutation on a network.

    Notes
    -----
    In a cycle string, a name with spaces, commas or brackets goes in double quotes, as in
    ``'("left eye" "right eye")'``.

    The names in a cycle string are text, but a typed number stands for that integer too. So
    ``"(0 1)"`` can be applied to a network whose nodes are integers. The permutation still holds
    the text, so it does not equal one that was made from integers. Digits may run together as in a
    textbook: ``"(12)(34)"`` is read as ``"(1 2)(3 4)"``, with a :class:`Notice`.

    Examples
    --------
    Make a turn and a flip of a triangle, and follow some nodes.

    >>> import groupnet as gn
    >>> turn = gn.Permutation("(a b c)")
    >>> flip = gn.Permutation({"a": "b", "b": "a"})
    >>> turn("c")
    'a'
    >>> flip("c")
    'c'

    The order of the factors matters. In the first product, the turn sends a to b, and the flip
    sends it back.

    >>> print(turn * flip)
    (b c)
    >>> print(flip * turn)
    (a c)

    Three turns give the identity.

    >>> print(turn**3)
    ()
    """

    __slots__ = ("_images",)
    _images: dict[Node, Node]

    def __init__(self, description: PermutationLike = ()) -> None:
        if hasattr(description, "array_form"):  # SymPy's
            description = dict(enumerate(description.array_form))
        if isinstance(description, Mapping):
            images = _bijection(description)
        else:
            images = _from_cycles(description)
        self._images = {node: image for node, image in images.items() if node != image}

    def __getitem__(self, node: Node) -> Node:
        return self._images[node]

    def __iter__(self) -> Iterator[Node]:
        return iter(self._images)

    def __len__(self) -> int:
        return len(self._images)

    def __hash__(self) -> int:
        return hash(frozenset(self._images.items()))

    def __call__(self, node: Node) -> Node:
        if type(node) is int:  # it also stands for its text, if all nodes were typed as text
            image = self._images.get(str(node))
            if isinstance(image, str) and all(isinstance(x, str) for x in self._images):
                return int(image) if re.fullmatch(_INTEGER, image) else image
        return self._images.get(node, node)

    def __mul__(self, other: PermutationLike) -> Permutation:
        first, second = with_shared_names([self, as_permutation(other)])
        images = {}
        for node in dict.fromkeys([*first, *second]):
            middle = first.get(node, node)
            image = second.get(middle, middle)
            if image != node:
                images[node] = image
        return unchecked_permutation(images)

    def __pow__(self, power: int) -> Permutation:
        images = {}
        for cycle in self.cycles:
            for i, node in enumerate(cycle):
                images[node] = cycle[(i + power) % len(cycle)]
        return Permutation(images)

    @property
    def inverse(self) -> Permutation:
        """The permutation that undoes this one.

        It is written :math:`g^{-1}`, and runs through each cycle backwards. Both :math:`g g^{-1}`
        and :math:`g^{-1} g` are the identity.

        Examples
        --------
        A turn is undone by the opposite turn.

        >>> import groupnet as gn
        >>> turn = gn.Permutation("(a b c)")
        >>> print(turn.inverse)
        (a c b)
        >>> print(turn * turn.inverse)
        ()
        """
        return self**-1

    @property
    def cycles(self) -> list[tuple[Node, ...]]:
        """The cycles of two or more nodes, as a list of tuples.

        Follow a node to its image, then to the image of that, and so on until you are back. The
        nodes on the way form a *cycle*. Each moved node is in exactly one cycle.

        Examples
        --------
        This mapping has two cycles. It fixes the node 6, which is left out.

        >>> import groupnet as gn
        >>> gn.Permutation({1: 3, 2: 4, 3: 5, 4: 2, 5: 1, 6: 6}).cycles
        [(1, 3, 5), (2, 4)]
        """
        seen: set[Node] = set()
        found = []
        for start in self._images:
            if start not in seen:
                cycle = [start]
                while (image := self._images[cycle[-1]]) != start:
                    cycle.append(image)
                seen.update(cycle)
                found.append(tuple(cycle))
        return found

    @property
    def cycle_type(self) -> tuple[int, ...]:
        """The lengths of the cycles, as a tuple with the longest first.

        Fixed nodes are left out. Two permutations have the same cycle type exactly if renaming the
        nodes turns one into the other.

        Examples
        --------
        This permutation has one cycle of three nodes, and two of two.

        >>> import groupnet as gn
        >>> gn.Permutation("(a b)(c d e)(f g)").cycle_type
        (3, 2, 2)
        """
        return tuple(sorted(map(len, self.cycles), reverse=True))

    def matrix(self, network: NetworkLike) -> IntArray:
        """Return the permutation matrix, in the order of a network's nodes.

        The matrix :math:`P` has :math:`P_{ji} = 1` where the permutation sends node :math:`i` to
        node :math:`j`, and 0 elsewhere. If :math:`A` is the network's adjacency matrix, then
        :math:`P A P^T` is that of the permuted network. So the permutation keeps every link exactly
        if :math:`PA = AP`.

        Parameters
        ----------
        network : NetworkLike
            The network whose nodes give the order of the rows and columns. Its links play no part.

        Returns
        -------
        numpy.ndarray
            A square matrix of the integers 0 and 1.

        Raises
        ------
        InputError
            If the permutation moves a node that the network lacks.
        TooLargeError
            If the network has more than 10,000 nodes.

        See Also
        --------
        groupnet.Network.permuted : Move the links without making a matrix.
        groupnet.Network.to_numpy : The adjacency matrix.

        Notes
        -----
        The product ``g * h`` applies ``g`` first. So its matrix is that of ``h`` times that of
        ``g``.

        Examples
        --------
        The first column shows that a is sent to b.

        >>> import groupnet as gn
        >>> path = gn.Network([("a", "b"), ("b", "c")])
        >>> print(gn.Permutation("(a b c)").matrix(path))
        [[0 0 1]
         [1 0 0]
         [0 1 0]]

        Exchanging the ends of the path is a symmetry, so its matrix commutes with the adjacency
        matrix.

        >>> P = gn.Permutation("(a c)").matrix(path)
        >>> A = path.to_numpy()
        >>> print((P @ A == A @ P).all())
        True
        """
        view = indexed(network)
        size = len(view)
        if size > _MAX_MATRIX_NODES:
            raise TooLargeError(
                f"a permutation matrix may have {_MAX_MATRIX_NODES:,} nodes, not {size:,}; "
                "Network.permuted moves the links without one"
            )
        matrix = np.zeros((size, size), np.int64)
        matrix[view.image_under(self, "the permutation"), np.arange(size)] = 1
        return matrix

    @property
    def order(self) -> int:
        r"""The least number of repeats that brings every node back.

        This is the least :math:`k \ge 1` for which :math:`g^k` is the identity. It is the least
        common multiple of the lengths of the cycles.

        Examples
        --------
        A cycle of two nodes and a cycle of three are first back together after six steps.

        >>> import groupnet as gn
        >>> gn.Permutation("(a b)(c d e)").order
        6
        """
        return math.lcm(*map(len, self.cycles))

    @property
    def sign(self) -> int:
        """The number 1 if the permutation is even, and -1 if it is odd.

        Every permutation is a product of exchanges of two nodes, which textbooks call
        *transpositions*. It is *even* if that takes an even number of them, and *odd* otherwise. A
        cycle of :math:`k` nodes takes :math:`k - 1`. The sign of a product is the product of the
        signs.

        Examples
        --------
        One exchange is odd. A cycle of three nodes is two exchanges, so it is even.

        >>> import groupnet as gn
        >>> gn.Permutation("(a b)").sign
        -1
        >>> gn.Permutation("(a b c)").sign
        1
        """
        exchanges = len(self) - len(self.cycles)
        return -1 if exchanges % 2 else 1

    def __str__(self) -> str:
        cycles = (" ".join(map(_quoted, cycle)) for cycle in self.cycles)
        return "".join(f"({cycle})" for cycle in cycles) or "()"

    def __repr__(self) -> str:
        return f"Permutation({str(self)!r})"


def unchecked_permutation(images: dict[Node, Node]) -> Permutation:
    """Wrap a mapping that is known to be a bijection without fixed points."""
    permutation = Permutation.__new__(Permutation)
    permutation._images = images  # noqa: SLF001
    return permutation


def as_permutation(description: PermutationLike) -> Permutation:
    """Return a permutation as it is, or read a description of one."""
    return description if isinstance(description, Permutation) else Permutation(description)


def with_shared_names(permutations: Iterable[Permutation]) -> list[Permutation]:
    """Return the permutations with one name for each node, so that they can be combined.

    A cycle string names the node 0 by the text "0". So if one permutation moves "0" and another
    moves 0, the text is replaced by the node. The two stay different if one permutation moves both.
    """
    listed = list(permutations)
    node_of_text: dict[Node, Node] = {
        str(node): node for g in listed for node in g if not isinstance(node, str)
    }
    for g in listed:
        for text in g:
            if text in node_of_text and node_of_text[text] in g:
                del node_of_text[text]
    if not any(node in node_of_text for g in listed for node in g):
        return listed

    def renamed(node: Node) -> Node:
        return node_of_text.get(node, node)

    return [
        unchecked_permutation({renamed(node): renamed(image) for node, image in g.items()})
        for g in listed
    ]


def _quoted(node: Node) -> str:
    """Return a node's name as it is written in a cycle."""
    text = str(node)
    if re.fullmatch(_BARE, text):
        return text
    return '"' + text.replace('"', '""') + '"'


def _bijection(mapping: Mapping[Any, Any]) -> Mapping[Node, Node]:
    """Return a mapping as it is, or refuse it if it is no permutation."""
    sources: dict[Node, Node] = {}
    for node, image in mapping.items():
        if image in sources:
            raise InputError(f"both {sources[image]!r} and {node!r} are sent to {image!r}")
        if image not in mapping:
            raise InputError(f"{node!r} is sent to {image!r}, which is sent nowhere")
        sources[image] = node
    return mapping


def _from_cycles(description: str | Iterable[Iterable[Any]]) -> Mapping[Node, Node]:
    """Return the image of each node in a cycle string, or in a list of cycles."""
    cycles: Any = _parse(description) if isinstance(description, str) else description
    cycles = list(cycles) if is_collection(cycles) else [cycles]
    if not all(map(is_collection, cycles)):
        raise InputError(
            f"a permutation is a string like '(a b)(c d)', a mapping or a list of cycles, "
            f"not {description!r}"
        )
    images: dict[Node, Node] = {}
    for cycle in map(list, cycles):
        for node, image in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            if node in images:
                raise InputError(f"node {node!r} appears twice in {description!r}")
            images[node] = image
    return images


def _parse(text: str) -> list[list[str]]:
    """Return the names in each cycle of a string such as "(a b)(c d e)"."""
    cycles: list[list[str]] = []
    in_cycle = False
    position = 0
    end = len(text.rstrip(", \t\r\n"))
    while position < end:
        token = _TOKEN.match(text, position)
        # An opening bracket must come outside a cycle, and everything else inside one.
        if token is None or (token["bracket"] == "(") == in_cycle:
            raise InputError(
                f"cannot read {text!r} at character {position + 1}; write cycles like (a b)(c d e)"
            )
        if token["bracket"] == "(":
            cycles.append([])
            in_cycle = True
        elif token["bracket"] == ")":
            in_cycle = False
        else:
            cycles[-1].append(token["bare"] or token["quoted"].replace('""', '"'))
        position = token.end()
    if in_cycle:
        raise InputError(f"a bracket is not closed in {text!r}")
    return cycles if '"' in text else _split_digits(cycles, text)


def _is_distinct_digits(name: str) -> bool:
    return re.fullmatch("[0-9]+", name) is not None and len(set(name)) == len(name)


def _split_digits(cycles: list[list[str]], text: str) -> list[list[str]]:
    """Read (12)(34) as (1 2)(3 4), and return any other cycles as they are.

    Cycles of one name each would move nothing, so they were probably typed without spaces.
    """
    names = [cycle[0] for cycle in cycles if len(cycle) == 1]
    if len(names) < len(cycles) or all(len(name) == 1 for name in names):
        return cycles
    if all(map(_is_distinct_digits, names)):
        spaced = "".join(f"({' '.join(name)})" for name in names)
        notify(f"{text!r} is read as {spaced}, with a node for each digit")
        return list(map(list, names))
    notify(
        f"{text!r} moves nothing, as each cycle names one node; part names by spaces, as in (a b)"
    )
    return cycles
