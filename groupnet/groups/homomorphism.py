"""The Homomorphism type.

A map is known by its graph: the group of all pairs of an element and its image, acting on the
points of both groups side by side. Images of generators give a homomorphism exactly if that group
is no larger than the domain.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Generic

import numpy as np

from .._base.errors import InputError
from .._base.tables import Table, Tabular
from . import display, maps, quotients
from .chain import StabilizerChain
from .permutation import Permutation, PermutationLike, as_permutation
from .results import Wrapped, short
from .shape import Wreath
from .structure import order_of
from .table import ElementTable
from .view import IndexedGroup, members_of


class Homomorphism(Tabular, Generic[Wrapped]):
    r"""A map from one group to another that keeps products.

    A map :math:`\varphi` is a *homomorphism* if, for all elements :math:`g` and :math:`h`,

    .. math:: \varphi(gh) = \varphi(g) \, \varphi(h) .

    :meth:`Group.homomorphism` and :meth:`Group.isomorphism` return one. Call it like a function to
    get the image of an element, as a :class:`Permutation`. It prints as a table of the generators
    and their images.

    Attributes
    ----------
    domain : Group
        The group whose elements are mapped.
    image : Group
        The group of all their images.

    See Also
    --------
    groupnet.Group.homomorphism : Make one from the images of generators.
    groupnet.Group.isomorphism : Search for one that is one-to-one and onto.

    Examples
    --------
    Send each odd permutation of four nodes to an exchange, and each even one to the identity. It is
    enough to say so for two generators, which are both odd.

    >>> import groupnet as gn
    >>> group = gn.Group.named("S4")
    >>> sign = group.homomorphism({"(1 2)": "(a b)", "(1 2 3 4)": "(a b)"})
    >>> sign
    <Homomorphism from S4 onto C2, with the kernel A4>

    Now any element can be mapped.

    >>> sign("(2 4)")
    Permutation('(a b)')
    >>> sign("(1 2 3)")
    Permutation('()')
    """

    def __init__(
        self,
        domain: IndexedGroup,
        image: IndexedGroup,
        pairs: Sequence[tuple[Permutation, Permutation]],
        wrap: Callable[[IndexedGroup], Wrapped],
    ) -> None:
        self._from = domain
        self._to = image
        self._pairs = list(pairs)
        self._wrap = wrap
        self.domain = wrap(domain)
        self.image = wrap(image)

        element_rows = members_of(domain, [element for element, _ in pairs])
        image_rows = image.rows(element for _, element in pairs)
        assert image_rows is not None
        if order_of(element_rows) < domain.order:
            raise InputError("the elements that are given images do not generate the group")
        self._graph = np.hstack([element_rows, image_rows + element_rows.shape[1]])
        if order_of(self._graph) > domain.order:
            raise InputError(f"this is no homomorphism: {_why_no_homomorphism(pairs)}")

    @cached_property
    def _chain(self) -> StabilizerChain:
        return StabilizerChain(self._graph, self.domain.order)

    @cached_property
    def kernel(self) -> Wrapped:
        r"""The group of all elements that are sent to the identity.

        The *kernel* is always a normal subgroup of the domain :math:`G`. The *first isomorphism
        theorem* says that the quotient by it is isomorphic to the image:

        .. math:: G / \ker \varphi \cong \varphi(G) .

        So the map is one-to-one exactly if its kernel is trivial.

        Examples
        --------
        The even permutations are the kernel of the sign. The quotient by them is the image, C2.

        >>> import groupnet as gn
        >>> group = gn.Group.named("S4")
        >>> sign = group.homomorphism({"(1 2)": "(a b)", "(1 2 3 4)": "(a b)"})
        >>> sign.kernel.name
        'A4'
        >>> group.quotient(sign.kernel).name, sign.image.name
        ('C2', 'C2')
        """
        if self.image.order == 1:
            return self.domain
        if self.image.order == self.domain.order:
            return self._wrap(IndexedGroup(self._from.names))
        degree = len(self._from.items)
        element_rows, image_rows = np.hsplit(self._graph, [degree])
        rows, _ = quotients.kernel(element_rows, self.domain.order, image_rows - degree)
        return self._wrap(self._from.subgroup(rows))

    def __call__(self, element: PermutationLike) -> Permutation:
        (row,) = members_of(self._from, [as_permutation(element)])
        degree = len(row)
        # For the element g, sifting the pair (g, identity) divides it by (g, image of g).
        # What is left on the points of the second group is the inverse of the image.
        with_identity = np.r_[row, degree : self._graph.shape[1]]
        _, rest = self._chain.sifted(with_identity)
        return self._to.element(rest[degree:].argsort())

    def _summary(self) -> str:
        ends = f"from {display.brief_name(self._from)} onto {display.brief_name(self._to)}"
        if self.image.order == self.domain.order:
            return f"Isomorphism {ends}"
        return f"Homomorphism {ends}, with the kernel {self.kernel.name}"

    def _table(self) -> Table:
        formats = dict.fromkeys(("element", "image"), short)
        return Table(self._summary(), ["element", "image"], self._pairs, formats)

    def __repr__(self) -> str:
        return f"<{self._summary()}>"


def _why_no_homomorphism(pairs: Sequence[tuple[Permutation, Permutation]]) -> str:
    """Return the plainest reason why these images extend to no homomorphism."""
    for element, image in pairs:
        if element.order % image.order:
            return (
                f"{element} has order {element.order}, "
                f"but its image {image} has order {image.order}"
            )
    return "some product of the elements is the identity, and that of their images is not"


def _layout(group: IndexedGroup) -> list[tuple[Wreath, int]]:
    """Return each shape of sector with its count. Equal layouts have the same group of points."""
    return [(shape, len(items)) for shape, items in group.kinds]


def isomorphic_pairs(
    first: IndexedGroup, second: IndexedGroup
) -> list[tuple[Permutation, Permutation]] | None:
    """Return generators with their images under an isomorphism, if there is one."""
    if first.order != second.order:
        return None
    generators = first.matrix()
    if _layout(first) == _layout(second):
        images = generators
    else:
        source = ElementTable(generators, first.order)
        target = ElementTable(second.matrix(), second.order)
        image_of = maps.isomorphism(source, target)
        if image_of is None:
            return None
        images = target.rows[image_of[source.generators]]
    pairs = zip(generators, images, strict=True)
    return [(first.element(row), second.element(image)) for row, image in pairs]
