"""The Group type: what a user can ask of a group, in the names of its nodes."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from .._base.arrays import IntArray, Node
from .._base.collection import OneThing, is_collection
from .._base.errors import InputError, check_count, notify
from .._base.integers import brief
from .._base.spelling import option
from .._base.tables import Listing, Table, Tabular
from .._base.tasks import Seed, seed_of
from .._base.text import plural
from ..network import Network
from . import (
    action,
    backend,
    centralizers,
    counting,
    display,
    export,
    lattice,
    normal,
    operations,
    quotients,
    results,
    subgroups,
)
from .block_systems import refines, sector_systems
from .character_table import CharacterTable
from .composition import composition_factors, is_solvable
from .elements import random_rows
from .frucht import frucht_links
from .homomorphism import Homomorphism, isomorphic_pairs
from .named import generators_named
from .normal_lattice import NormalSubgroups
from .orbits import Orbits, orbits_of
from .permutation import Permutation, PermutationLike, as_permutation, with_shared_names
from .shape import Move
from .stabilisers import keeping_colours
from .view import IndexedGroup, Partition, SomeNames, members_of, move_matrix, row_moves

if TYPE_CHECKING:
    import networkx as nx

_MAX_PRIME = 2**62  # it must fit NumPy's integers
_MAX_ITERATED = 1_000_000  # elements; a list of so many takes about a gigabyte


class Group(Tabular, OneThing):
    r"""A group of permutations of named nodes.

    A permutation rearranges some nodes. A *group* is a set of permutations, called its *elements*,
    that obeys three rules. It holds the *identity*, which moves nothing. It holds the *inverse* of
    each element, which undoes it. And it holds the *product* of any two elements, which applies one
    after the other. The symmetries of any network form a group, which :func:`automorphism_group`
    finds.

    You can also make a group from a few permutations, its *generators*. The group
    :math:`\langle g_1, \dots, g_k \rangle` consists of all the products that can be made from them.
    Products are read from left to right: :math:`gh`, or ``g * h`` in Python, applies :math:`g`
    first and then :math:`h`.

    In this table ``G``, ``H`` and ``K`` are groups, and ``g`` is a permutation.

    ============  ==================================================================================
    Python        Meaning
    ============  ==================================================================================
    ``len(G)``    The order :math:`|G|`, which is the number of elements.
    ``list(G)``   The elements, with the identity first.
    ``g in G``    Whether :math:`g` is an element of :math:`G`.
    ``H == K``    Whether the two groups have the same elements, whatever their generators.
    ``H <= G``    Whether :math:`H` is a *subgroup* of :math:`G`: a group that lies within it.
    ``H & K``     The intersection :math:`H \cap K`, which has the elements that are in both.
    ``H | K``     The group :math:`\langle H, K \rangle` that the two generate together.
    ``H * K``     The set :math:`HK` of all products :math:`hk`. It is a group exactly if
                  :math:`HK = KH`. Otherwise an :class:`InputError` is raised.
    ``H ** g``    The conjugate :math:`g^{-1} H g`. It does to the images of the nodes under
                  :math:`g` what :math:`H` does to the nodes themselves.
    ============  ==================================================================================

    Parameters
    ----------
    generators : PermutationLike or iterable of PermutationLike, default=()
        The permutations that generate the group. Each is a cycle string such as ``"(a b)(c d)"``, a
        mapping ``{node: image}`` or a :class:`Permutation`. SymPy's permutations and groups are
        accepted too, and act on the nodes 0, 1, 2 and so on. With no generators, the group holds
        only the identity, and is called *trivial*.

    Raises
    ------
    InputError
        If a generator is not a permutation.

    See Also
    --------
    groupnet.Permutation : One element of a group.
    groupnet.Group.named : Build a group from a name such as "D4".
    groupnet.automorphism_group : Find the group of a network.
    groupnet.explore : Click through a group in a notebook.

    Notes
    -----
    A group is stored without listing its elements, so it may be enormous. ``list(G)`` and a loop
    over ``G`` are refused above a million elements, and ``len(G)`` above ``sys.maxsize``.
    :attr:`order` and :meth:`elements` have no such limit. ``bool(G)`` is always True.

    ``print(G)`` shows a table of the group's :attr:`sectors`. Cosets, sectors, subgroups and
    lattices also show as tables, but they are ordinary lists and networkx graphs. A long table
    leaves out the names of large groups, which can be slow to find.

    Examples
    --------
    Call the corners of a square a, b, c and d. A quarter turn and a flip generate all eight of its
    symmetries.

    >>> import groupnet as gn
    >>> square = gn.Group(["(a b c d)", "(a c)"])
    >>> square
    <Group: D4, order 8, moving 4 nodes>

    Exchanging two opposite corners is a symmetry. Exchanging two neighbours alone is not.

    >>> "(b d)" in square
    True
    >>> "(a b)" in square
    False

    The turns form a subgroup, and so does the flip with the identity. These two share only the
    identity, and their products fill the whole group.

    >>> turns = gn.Group("(a b c d)")
    >>> flip = gn.Group("(a c)")
    >>> turns <= square
    True
    >>> list(turns & flip)
    [Permutation('()')]
    >>> turns * flip == square
    True

    Conjugating by a quarter turn gives the flip across the other diagonal.

    >>> list(flip ** "(a b c d)")
    [Permutation('()'), Permutation('(b d)')]
    """

    _indexed: IndexedGroup

    def __init__(self, generators: Iterable[PermutationLike] | PermutationLike = ()) -> None:
        given = with_shared_names(map(as_permutation, _each_generator(generators)))
        nodes = SomeNames(dict.fromkeys(node for g in given for node in g))
        number = {node: i for i, node in enumerate(nodes)}
        moves: list[Move] = []
        for g in dict.fromkeys(given):
            source = np.array([number[node] for node in g])
            image = np.array([number[node] for node in g.values()])
            moves.append((source, image))
        self._indexed = IndexedGroup(nodes, moves=moves)

    @classmethod
    def from_sympy(cls, group: backend.SympyGroup, nodes: Sequence[Node] | None = None) -> Group:
        """Convert one of SymPy's permutation groups.

        SymPy numbers its points from 0. Here you can give each point a name.

        Parameters
        ----------
        group : sympy.combinatorics.perm_groups.PermutationGroup
            The group to convert.
        nodes : sequence of Node, optional
            A different name for each point: the point ``i`` becomes ``nodes[i]``. By default the
            nodes are the numbers themselves.

        Returns
        -------
        Group
            The same group, acting on the named nodes.

        Raises
        ------
        InputError
            If ``group`` is not a SymPy group, or ``nodes`` does not name each point once.

        See Also
        --------
        groupnet.Group.to_sympy : Convert in the other direction.

        Examples
        --------
        Take the symmetries of a square from SymPy, and name its corners.

        >>> import groupnet as gn
        >>> from sympy.combinatorics import DihedralGroup
        >>> square = gn.Group.from_sympy(DihedralGroup(4), ["a", "b", "c", "d"])
        >>> square.name
        'D4'
        >>> square.nodes
        ('a', 'b', 'c', 'd')
        """
        if not hasattr(group, "schreier_sims"):
            raise InputError(f"expected a SymPy PermutationGroup, not {type(group).__name__}")
        names = list(range(group.degree) if nodes is None else nodes)
        if not len(names) == len(set(names)) == group.degree:
            raise InputError(f"give {group.degree} different nodes, one for each point")
        forms = (g.array_form for g in group.generators)
        return cls([{names[i]: names[k] for i, k in enumerate(form)} for form in forms])

    @classmethod
    def named(cls, name: str) -> Group:
        r"""Build a group from its name.

        These names are known, where ``n`` and ``q`` stand for numbers.

        ============================  ==========================================================
        Name                          Group
        ============================  ==========================================================
        ``Cn``                        Cyclic: the n turns of a regular polygon with n corners.
        ``Dn``                        Dihedral: the 2n turns and flips of a regular n-gon.
        ``Sn``                        Symmetric: all n! permutations of n nodes.
        ``An``                        Alternating: the even permutations of n nodes.
        ``Qn``                        Quaternion, or dicyclic, with n elements. 4 must divide n.
        ``V4``                        Klein's four-group, which is ``C2 x C2``.
        ``M11`` to ``M24``            The five Mathieu groups.
        ``PSL(n,q)``, ``PGL(n,q)``    The projective linear groups over a field of q elements.
        ``PΓL(n,q)``                  The projective semilinear group over such a field.
        ``A x B``, ``A^k``            The direct product of A and B, or of k copies of A.
        ``A wr B``                    The wreath product: copies of A, which B permutes.
        ``A : B``                     A semidirect product, if the name leaves only one group.
        ============================  ==========================================================

        Parameters
        ----------
        name : str
            The name, such as ``"D6"`` or ``"C2 x S3"``. :doc:`/reference/group-names` explains the
            notation.

        Returns
        -------
        Group
            The group, acting on the integers 1, 2, 3 and so on.

        Raises
        ------
        InputError
            If the name cannot be read, or does not determine one group.
        TooLargeError
            If the group needs more than 3,000 nodes, or is written ``A : B`` and has more than
            2,000 elements.

        See Also
        --------
        groupnet.Group.name : Find the name of a given group.

        Examples
        --------
        A hexagon has six turns and six flips.

        >>> import groupnet as gn
        >>> gn.Group.named("D6")
        <Group: D6, order 12, moving 6 nodes>

        In this wreath product, each of three pairs can be exchanged alone, and the pairs can be
        rotated. That makes :math:`2^3 \cdot 3` elements.

        >>> pairs = gn.Group.named("C2 wr C3")
        >>> pairs.order
        24
        >>> pairs.nodes
        (1, 2, 3, 4, 5, 6)
        """
        if not isinstance(name, str):
            raise InputError(f"a group's name is text such as 'D6', not {name!r}")
        rows = generators_named(name)
        degree = rows.shape[1]
        moves = row_moves(action.pruned(rows), np.arange(degree))
        return as_group(IndexedGroup(SomeNames(range(1, degree + 1)), moves=moves))

    def _subgroup(self, rows: IntArray, order: int | None = None) -> Group:
        """Return the subgroup that some permutations of this group's points generate."""
        return as_group(self._indexed.subgroup(rows, order))

    @property
    def order(self) -> int:
        """The number of elements, as an exact integer.

        It is written :math:`|G|`. Unlike ``len(group)``, it may be of any size.

        Examples
        --------
        Twenty-five nodes can be arranged in 25! ways.

        >>> import groupnet as gn
        >>> gn.Group.named("S25").order
        15511210043330985984000000
        """
        return self._indexed.order

    @property
    def log10_order(self) -> float:
        """The logarithm of the order, to the base 10.

        The order of a large network's group can have thousands of digits. Its logarithm is a float
        that can always be printed or plotted.

        Examples
        --------
        A hundred nodes can be arranged in about :math:`10^{158}` ways.

        >>> import groupnet as gn
        >>> round(gn.Group.named("S100").log10_order, 2)
        157.97
        """
        return math.log10(self.order)

    @property
    def nodes(self) -> tuple[Node, ...]:
        """The nodes that some element moves, as a tuple.

        Textbooks call this set the *support* of the group. A node that every element leaves in
        place is *fixed*, and is not listed.

        Examples
        --------
        The symmetries of a path exchange its ends, and fix its middle.

        >>> import groupnet as gn
        >>> path = gn.Network([("a", "b"), ("b", "c")])
        >>> gn.automorphism_group(path).nodes
        ('a', 'c')
        """
        return self._indexed.nodes

    @cached_property
    def _orbits(self) -> Orbits:
        return orbits_of(self._indexed)

    @property
    def orbits(self) -> Partition:
        """The orbits of two or more nodes, as a list of tuples.

        The *orbit* of a node is the set of nodes to which the elements can send it. Two orbits
        never overlap. A fixed node is an orbit by itself, and is left out of this list.

        See Also
        --------
        groupnet.Group.orbit : The orbit of one node.
        groupnet.plot.orbits : Colour a network by its orbits.

        Examples
        --------
        In a path of five nodes, the two ends are alike, and so are their two neighbours.

        >>> import groupnet as gn
        >>> path = gn.Network([("a", "b"), ("b", "c"), ("c", "d"), ("d", "e")])
        >>> gn.automorphism_group(path).orbits
        [('a', 'e'), ('b', 'd')]
        """
        return self._indexed.partition(self._orbits.items, self._orbits.label)

    @property
    def generators(self) -> list[Permutation]:
        """A list of permutations whose products give every element.

        If you made the group from generators, these are the ones that you gave, without repeats or
        the identity. Otherwise they are an arbitrary choice, which need not be the shortest. To
        compare two groups, use ``==`` on the groups, and not on their generators.

        Examples
        --------
        Two different lists can generate the same group.

        >>> import groupnet as gn
        >>> group = gn.Group(["(a b)", "(b c)"])
        >>> group.generators
        [Permutation('(a b)'), Permutation('(b c)')]
        >>> group == gn.Group(["(a b)", "(a b c)"])
        True
        """
        return self._indexed.generators

    @property
    def sectors(self) -> list[Group]:
        r"""The independent factors of the group, as a list of groups.

        Divide the moved nodes into as many parts as possible, so that each part is rearranged
        within itself, whatever happens in the others. Each part is a *sector*.

        Each sector has a group of its own, which is a normal subgroup of the whole. The whole group
        is their *direct product*:

        .. math:: G = H_1 \times H_2 \times \dots \times H_k .

        This means that no two factors move the same node, and that each element of :math:`G` is a
        product :math:`h_1 h_2 \cdots h_k` in exactly one way. The list is the finest such
        factorization. It depends only on the group, and not on its generators. Morone and Makse
        (2019) call it the *symmetry group factorization*. :doc:`/explanation/factorization`
        explains it with pictures.

        See Also
        --------
        groupnet.Group.normal_subgroups : All normal subgroups, also those that share nodes.
        groupnet.Group.node_table : The sector of each node.

        Examples
        --------
        Here two pairs can only be exchanged together, so they form one sector.

        >>> import groupnet as gn
        >>> [sector.nodes for sector in gn.Group("(a b)(c d)").sectors]
        [('a', 'b', 'c', 'd')]

        In this network, one hub has three leaves and the other has two. Each set of leaves can be
        rearranged alone.

        >>> links = ["A a1", "A a2", "A a3", "A B", "B b1", "B b2"]
        >>> net = gn.Network(link.split() for link in links)
        >>> for sector in gn.automorphism_group(net).sectors:
        ...     print(sector.name, sector.nodes)
        S3 ('a1', 'a2', 'a3')
        C2 ('b1', 'b2')

        A drawing gives each sector a colour.

        >>> ax = gn.plot.circuit(net)
        """
        return results.sectors(list(map(as_group, self._indexed.sectors)))

    @property
    def name(self) -> str:
        """The name of the group, such as "S5" or "C2 x D4".

        The name tells how the elements multiply, and not which nodes they move. So isomorphic
        groups can share a name, and one group may have several correct names. A name is always
        proved, and never guessed from the order. If none can be proved, the name is "unrecognised
        group of order N".

        ``Dn`` is the dihedral group with 2n elements. :doc:`/reference/group-names` lists all the
        names, and compares them with those of the paper and of GAP.

        See Also
        --------
        groupnet.Group.named : Build a group from a name.
        groupnet.Group.description : The name, with how the group acts.

        Examples
        --------
        The Petersen graph has ten nodes, but its symmetries multiply like the permutations of five
        things.

        >>> import groupnet as gn
        >>> import networkx as nx
        >>> gn.automorphism_group(nx.petersen_graph()).name
        'S5'
        """
        return self._indexed.name

    @property
    def description(self) -> str:
        """The name, with a few words on how the group acts on its orbits.

        If the group is one sector with several orbits, the description counts them. They move *in
        step* if what an element does on one orbit decides what it does on all. For any other group,
        the description is just the :attr:`name`.

        Examples
        --------
        A mirror exchanges three pairs at once. Its name alone does not show that.

        >>> import groupnet as gn
        >>> mirror = gn.Group("(a b)(c d)(e f)")
        >>> mirror.name
        'C2'
        >>> mirror.description
        'C2 in step on 3 orbits'
        """
        return display.description(self._indexed)

    @property
    def is_abelian(self) -> bool:
        """Whether the order of two factors never changes their product.

        A group is *abelian* if :math:`gh = hg` for all its elements :math:`g` and :math:`h`. Two
        such elements are said to *commute*.

        See Also
        --------
        groupnet.Group.centre : The elements that commute with all others.

        Examples
        --------
        The turns of a square commute with each other. A quarter turn and a flip do not.

        >>> import groupnet as gn
        >>> gn.Group("(a b c d)").is_abelian
        True
        >>> gn.Group(["(a b c d)", "(a c)"]).is_abelian
        False
        """
        # A sector is abelian only if nothing moves within a slot, and its top group is abelian.
        return all(
            shape.order == shape.top_order and action.commute(shape.top)
            for shape, _ in self._indexed.kinds
        )

    @property
    def is_transitive(self) -> bool:
        """Whether the elements can take any node to any other.

        A group is *transitive* if all the nodes on which it acts form one orbit.

        Fixed nodes count. A network's group acts on all of the network's nodes, and a subgroup acts
        on all the nodes of its group. ``Group(group.generators)`` acts on the moved nodes alone.

        See Also
        --------
        groupnet.is_vertex_transitive : Ask the same of a network.

        Examples
        --------
        Any corner of a square can be turned onto any other.

        >>> import groupnet as gn
        >>> gn.Group(["(a b c d)", "(a c)"]).is_transitive
        True

        The group of a star is not transitive, because it fixes the hub. On the leaves alone it is.

        >>> star = gn.Network([("hub", "a"), ("hub", "b"), ("hub", "c")])
        >>> group = gn.automorphism_group(star)
        >>> group.is_transitive
        False
        >>> gn.Group(group.generators).is_transitive
        True
        """
        view = self._indexed
        return view.orbit_count(len(view.names)) <= 1

    @property
    def is_primitive(self) -> bool:
        """Whether the group is transitive and has no proper block system.

        A block system divides the nodes into sets that always move as wholes. It is *proper* unless
        the sets are single nodes, or all nodes are in one set. A transitive group that has a proper
        block system is called *imprimitive*.

        See Also
        --------
        groupnet.Group.block_systems : List the block systems.
        groupnet.Group.is_transitive : Whether all nodes form one orbit.

        Examples
        --------
        Opposite corners of a square stay opposite, so its diagonals are blocks. A pentagon has
        nothing of the kind.

        >>> import groupnet as gn
        >>> gn.Group.named("D4").is_primitive
        False
        >>> gn.Group.named("D5").is_primitive
        True
        """
        return self.is_transitive and not self.block_systems()

    @property
    def is_solvable(self) -> bool:
        r"""Whether the group can be built up from abelian groups.

        Take the derived subgroup :math:`G'`, then the derived subgroup of that, and so on. The
        group is *solvable* if this series reaches the trivial group:

        .. math:: G \ge G' \ge G'' \ge \dots \ge 1 .

        That happens exactly if all its composition factors are cyclic.

        See Also
        --------
        groupnet.Group.derived_subgroup : One step of the series.
        groupnet.Group.composition_factors : The simple groups from which a group is built.

        Examples
        --------
        S4 is solvable and S5 is not. This is why a formula in radicals solves equations of degree
        4, but none solves those of degree 5.

        >>> import groupnet as gn
        >>> gn.Group.named("S4").is_solvable
        True
        >>> gn.Group.named("S5").is_solvable
        False
        """
        return is_solvable(self._indexed.shape)

    def elements(self) -> Iterator[Permutation]:
        """Iterate over the elements, starting with the identity.

        Each element is computed only when it is asked for. So this also works for a group that is
        far too large for ``list(group)``.

        Returns
        -------
        iterator of Permutation
            Every element, once.

        See Also
        --------
        groupnet.Group.random_element : Draw one element at random.

        Examples
        --------
        A triangle has three turns. The identity is written ``()``.

        >>> import groupnet as gn
        >>> for g in gn.Group("(a b c)").elements():
        ...     print(g)
        ()
        (a b c)
        (a c b)
        """
        return (self._indexed.element(row) for row in action.elements(self._indexed.matrix()))

    def random_element(self, rng: Seed = 0) -> Permutation:
        """Draw an element at random, giving each the same chance.

        Parameters
        ----------
        rng : Seed, default=0
            The seed. The same integer always gives the same element. To draw several, pass one
            NumPy generator to each call. None takes a fresh seed.

        Returns
        -------
        Permutation
            An element of the group.

        See Also
        --------
        groupnet.Group.elements : Go through all elements in turn.

        Examples
        --------
        Two hundred draws are enough to meet all eight symmetries of a square.

        >>> import groupnet as gn
        >>> import numpy as np
        >>> square = gn.Group(["(a b c d)", "(a c)"])
        >>> rng = np.random.default_rng(1)
        >>> drawn = {square.random_element(rng) for _ in range(200)}
        >>> len(drawn)
        8
        """
        view = self._indexed
        (row,) = random_rows(view.shape, 1, np.random.default_rng(seed_of(rng)))
        return view.element(row)

    def orbit(self, node: Node) -> tuple[Node, ...]:
        r"""Return the nodes to which the elements can send a node.

        This set is the *orbit* of the node :math:`x`:

        .. math:: \operatorname{Orb}(x) = \{\, g(x) : g \in G \,\} .

        In a network, the nodes of one orbit cannot be told apart by their wiring.

        Parameters
        ----------
        node : Node
            The node to follow.

        Returns
        -------
        tuple of Node
            The orbit, which includes the node itself. A fixed node is alone in its orbit.

        Raises
        ------
        InputError
            If the group belongs to a network that has no such node.

        See Also
        --------
        groupnet.Group.orbits : All orbits at once.
        groupnet.Group.stabilizer : The elements that leave a node in place.

        Examples
        --------
        This group exchanges a with b, and rotates c, d and e. It never moves z.

        >>> import groupnet as gn
        >>> group = gn.Group("(a b)(c d e)")
        >>> group.orbit("d")
        ('c', 'd', 'e')
        >>> group.orbit("z")
        ('z',)
        """
        item = self._indexed.item(node)
        if item is None:
            return (node,)
        items, label = self._orbits
        own = label[items == item]
        return self._indexed.named(np.sort(items[label == own]))

    def node_table(self) -> Listing:
        """List each node with the numbers of its orbit and its sector.

        Use this table to join the symmetries to other data on the nodes.

        Returns
        -------
        list of tuple
            A named tuple for each node, with the fields ``node``, ``orbit`` and ``sector``. The
            numbers count from 1 in :attr:`orbits` and :attr:`sectors`, and are 0 for a fixed node.
            The list shows as a table. Its ``to_pandas()`` gives a data frame that can be merged
            with another on the column "node".

        See Also
        --------
        groupnet.save : Write the same numbers into a network's file.

        Examples
        --------
        The mirror of a path makes one sector with two orbits, and fixes the middle node.

        >>> import groupnet as gn
        >>> path = gn.Network([("a", "b"), ("b", "c"), ("c", "d"), ("d", "e")])
        >>> for row in gn.automorphism_group(path).node_table():
        ...     print(row)
        NodeRow(node='a', orbit=1, sector=1)
        NodeRow(node='b', orbit=2, sector=1)
        NodeRow(node='c', orbit=0, sector=0)
        NodeRow(node='d', orbit=2, sector=1)
        NodeRow(node='e', orbit=1, sector=1)
        """
        return results.node_table(self._indexed, self._orbits)

    def stabilizer(self, nodes: Node | Iterable[Node], setwise: bool = False) -> Group:
        r"""Return the subgroup that leaves a node, or several, in place.

        This subgroup is the *stabilizer* of the node :math:`x`:

        .. math:: \operatorname{Stab}(x) = \{\, g \in G : g(x) = x \,\} .

        The larger a node's orbit, the smaller its stabilizer. The *orbit-stabilizer theorem* says
        that :math:`|\operatorname{Orb}(x)| \cdot |\operatorname{Stab}(x)| = |G|`.

        Parameters
        ----------
        nodes : Node or iterable of Node
            One node, or several. A tuple counts as one node if the group has a node of that name,
            as in a grid.
        setwise : bool, default=False
            If False, each of the nodes must stay in its place. If True, they may move among
            themselves, as long as the set stays the same.

        Returns
        -------
        Group
            The stabilizer.

        Raises
        ------
        InputError
            If the group belongs to a network that lacks one of the nodes.
        TooLargeError
            If the search for the stabilizer of a set passes 200,000 steps.

        See Also
        --------
        groupnet.Group.orbit : The nodes to which a node can be sent.

        Examples
        --------
        Only one flip of a square, and the identity, leave the corner a in place.

        >>> import groupnet as gn
        >>> square = gn.Group(["(a b c d)", "(a c)"])
        >>> list(square.stabilizer("a"))
        [Permutation('()'), Permutation('(b d)')]

        The theorem holds: four corners times two elements make eight.

        >>> len(square.orbit("a")) * len(square.stabilizer("a"))
        8

        Two elements fix both ends of a diagonal. Four keep the diagonal as a set.

        >>> square.stabilizer(["a", "c"]).order
        2
        >>> square.stabilizer(["a", "c"], setwise=True).order
        4
        """
        view = self._indexed
        # A tuple is one node if the group has a node of that name, as in a grid.
        is_a_name = isinstance(nodes, tuple | frozenset) and nodes in view.names
        is_one_node = is_a_name or not is_collection(nodes)
        listed: Any = [nodes] if is_one_node else nodes
        items = [item for item in map(view.item, listed) if item is not None]
        colour = np.zeros(len(view.names), np.int64)
        colour[items] = 1 if setwise else 1 + np.arange(len(items))
        return as_group(keeping_colours(view, colour))

    def centre(self) -> Group:
        r"""Return the subgroup of elements that commute with every element.

        This subgroup is the *centre*:

        .. math:: Z(G) = \{\, z \in G : zg = gz \text{ for all } g \in G \,\} .

        It is always normal. It is the whole group exactly if the group is abelian.

        Returns
        -------
        Group
            The centre.

        See Also
        --------
        groupnet.Group.centralizer : The elements that commute with some given ones.

        Examples
        --------
        The centre of a square's group holds the identity and the half turn.

        >>> import groupnet as gn
        >>> square = gn.Group(["(a b c d)", "(a c)"])
        >>> list(square.centre())
        [Permutation('()'), Permutation('(a c)(b d)')]
        """
        return as_group(subgroups.centre(self._indexed))

    def derived_subgroup(self) -> Group:
        r"""Return the subgroup that the commutators generate.

        The *commutator* of two elements is :math:`g^{-1} h^{-1} g h`. It is the identity exactly if
        they commute. All commutators together generate the *derived subgroup*, which is also called
        the commutator subgroup:

        .. math:: G' = \langle\, g^{-1} h^{-1} g h : g, h \in G \,\rangle .

        It is the smallest normal subgroup whose quotient is abelian.

        Returns
        -------
        Group
            The derived subgroup. It is trivial if the group is abelian.

        See Also
        --------
        groupnet.Group.is_solvable : Whether repeating this step reaches the trivial group.

        Examples
        --------
        Starting from S4, three steps lead to the trivial group.

        >>> import groupnet as gn
        >>> group = gn.Group.named("S4")
        >>> while group.order > 1:
        ...     group = group.derived_subgroup()
        ...     print(group.name)
        A4
        C2 x C2
        1
        """
        return as_group(subgroups.derived(self._indexed))

    def subgroups(self) -> results.Subgroups[Group]:
        r"""List all subgroups, from the smallest to the largest.

        A *subgroup* :math:`H \le G` is a subset of the elements that is a group by itself. By
        *Lagrange's theorem*, its order divides the order of the whole group.

        Returns
        -------
        list of Group
            Every subgroup, from the trivial group to the whole. The list shows as a table. That
            table marks the normal subgroups, and gives conjugate subgroups the same class number.

        Raises
        ------
        TooLargeError
            If the group has more than 5,040 elements, or more than 20,000 subgroups.

        See Also
        --------
        groupnet.Group.subgroup_lattice : Which subgroups lie in which.
        groupnet.Group.normal_subgroups : Only the normal ones, also for larger groups.

        Examples
        --------
        The group of a triangle has six subgroups. Each of its three flips makes a C2, and its turns
        make a C3.

        >>> import groupnet as gn
        >>> triangle = gn.Group(["(a b c)", "(a b)"])
        >>> [subgroup.name for subgroup in triangle.subgroups()]
        ['1', 'C2', 'C2', 'C2', 'C3', 'S3']

        A4 has twelve elements, but no subgroup with six. So not every divisor occurs.

        >>> sorted({subgroup.order for subgroup in gn.Group.named("A4").subgroups()})
        [1, 2, 3, 4, 12]
        """
        return results.Subgroups(self._indexed, as_group)

    def subgroup_lattice(self) -> nx.DiGraph:
        """Return a graph that shows which subgroups lie in which.

        An arrow leads from :math:`H` to :math:`K` if :math:`H` lies in :math:`K`, and no other
        subgroup lies between them. Textbooks call this graph the *Hasse diagram* of the lattice of
        subgroups.

        Returns
        -------
        networkx.DiGraph
            A graph whose nodes are positions in :meth:`subgroups`. Each node has the attributes
            ``group``, ``order`` and ``normal``. The graph shows as a table.

        Raises
        ------
        TooLargeError
            If the group has more than 5,040 elements, or more than 20,000 subgroups.

        See Also
        --------
        groupnet.plot.subgroup_lattice : Draw this graph.
        groupnet.Group.normal_lattice : The same for the normal subgroups alone.

        Examples
        --------
        In the group of a triangle, four subgroups lie just above the trivial group, which is node
        0. Only one of them is normal.

        >>> import groupnet as gn
        >>> triangle = gn.Group(["(a b c)", "(a b)"])
        >>> lattice = triangle.subgroup_lattice()
        >>> for k in sorted(lattice.successors(0)):
        ...     print(lattice.nodes[k]["group"].name, lattice.nodes[k]["normal"])
        C2 False
        C2 False
        C2 False
        C3 True

        The drawing has the whole group at the top.

        >>> ax = gn.plot.subgroup_lattice(triangle)
        """
        from .diagrams import lattice_of

        listed = self.subgroups()
        members = np.array([found.members for found in listed.found])
        graph = lattice_of(listed, lattice.covers(members))
        for i, found in enumerate(listed.found):
            graph.nodes[i]["normal"] = listed.conjugates[found.kind] == 1
        return graph

    def sylow_subgroup(self, prime: int) -> Group:
        r"""Return a largest subgroup whose order is a power of a prime.

        Write the group's order as :math:`|G| = p^k m`, where the prime :math:`p` does not divide
        :math:`m`. A *Sylow subgroup* is a subgroup of order :math:`p^k`. Sylow's theorems say that
        one always exists, and that any two for the same prime are conjugate.

        Parameters
        ----------
        prime : int
            The prime :math:`p`.

        Returns
        -------
        Group
            One Sylow subgroup. It is trivial if the prime does not divide the order.

        Raises
        ------
        InputError
            If the number is not a prime.
        TooLargeError
            If a sector is beyond the limits in the notes.

        Notes
        -----
        Sectors that are built from symmetric groups, also nested ones, may be of any size. Any
        other sector may have up to 100,000 elements, or up to :math:`10^{40}` if it moves at most
        100 nodes.

        Examples
        --------
        S4 has :math:`24 = 2^3 \cdot 3` elements. So its Sylow subgroups have 8 and 3.

        >>> import groupnet as gn
        >>> group = gn.Group.named("S4")
        >>> group.sylow_subgroup(2)
        <Group: D4, order 8, moving 4 nodes>
        >>> group.sylow_subgroup(3)
        <Group: C3, order 3, moving 3 nodes>
        """
        check_count("the prime", prime, 2)
        if prime > _MAX_PRIME or not backend.is_prime(int(prime)):
            raise InputError(f"a Sylow subgroup needs a prime, not {prime}")
        return as_group(subgroups.sylow(self._indexed, int(prime)))

    def normalizer(self, subgroup: GroupLike) -> Group:
        r"""Return the largest subgroup in which a given subgroup is normal.

        This is the *normalizer* of :math:`H`. It has the elements that conjugate :math:`H` to
        itself:

        .. math:: N_G(H) = \{\, g \in G : g^{-1} H g = H \,\} .

        The subgroup :math:`H` has :math:`|G| / |N_G(H)|` different conjugates.

        Parameters
        ----------
        subgroup : GroupLike
            The subgroup :math:`H`, or permutations that generate it.

        Returns
        -------
        Group
            The normalizer. It is the whole group exactly if :math:`H` is normal.

        Raises
        ------
        InputError
            If :math:`H` does not lie in this group.
        TooLargeError
            If the search is beyond the limit in the notes.

        See Also
        --------
        groupnet.Group.centralizer : The elements that commute with each element of a subgroup.
        groupnet.Group.normal_closure : The smallest normal subgroup that holds a given one.

        Notes
        -----
        An element of the normalizer sends each orbit of :math:`H` to one of the same length. So
        only elements that keep these lengths are searched. They form a group, with sectors of its
        own. The sectors in which :math:`H` moves a node may generate up to 100,000 elements.

        Examples
        --------
        Within S4, the turns of a square are normal only in the group of that square. So they have
        24 / 8 = 3 conjugates.

        >>> import groupnet as gn
        >>> gn.Group.named("S4").normalizer("(1 2 3 4)")
        <Group: D4, order 8, moving 4 nodes>
        """
        moves, _ = _moves_on_items(self._indexed, self._checked_subgroup(subgroup).generators)
        return as_group(centralizers.normalizer(self._indexed, moves))

    def centralizer(self, elements: GroupLike) -> Group:
        r"""Return the subgroup that commutes with some given permutations.

        This is the *centralizer* of the set :math:`S` of those permutations:

        .. math:: C_G(S) = \{\, g \in G : gs = sg \text{ for all } s \in S \,\} .

        Parameters
        ----------
        elements : GroupLike
            One permutation, several, or a whole group. They need not lie in this group.

        Returns
        -------
        Group
            The centralizer.

        Raises
        ------
        TooLargeError
            If more than :math:`10^{40}` elements would have to be searched. On more than 3,000
            nodes, the limit is at most 100,000 elements. Only the part of this group that touches
            the nodes of the given permutations is searched.

        See Also
        --------
        groupnet.Group.centre : The centralizer of the whole group.
        groupnet.Group.normalizer : The elements that keep a subgroup as a set.

        Examples
        --------
        Four elements of S4 commute with the exchange of 1 and 2.

        >>> import groupnet as gn
        >>> centralizer = gn.Group.named("S4").centralizer("(1 2)")
        >>> sorted(str(g) for g in centralizer)
        ['()', '(1 2)', '(1 2)(3 4)', '(3 4)']
        """
        moves, size = _moves_on_items(self._indexed, _group_from(elements).generators)
        return as_group(centralizers.centralizer(self._indexed, moves, size))

    def _checked_subgroup(self, subgroup: GroupLike) -> Group:
        """Return what the user gave as a Group, or refuse it if it does not lie in this one."""
        part = _group_from(subgroup)
        if not part <= self:
            outsider = next(g for g in part.generators if g not in self)
            raise InputError(f"{outsider} is not an element of the group")
        if set(part.nodes) <= set(self.nodes):
            return part
        # Cycles in text name the node 1 as "1". Give them this group's own nodes.
        own = {str(node): node for node in self.nodes}
        return Group([{own[str(a)]: own[str(b)] for a, b in g.items()} for g in part.generators])

    def homomorphism(
        self, images: Mapping[Any, PermutationLike] | Sequence[PermutationLike]
    ) -> Homomorphism[Group]:
        r"""Make a homomorphism from the images of some generators.

        A *homomorphism* is a map :math:`\varphi` from one group to another that keeps products:

        .. math:: \varphi(gh) = \varphi(g) \, \varphi(h) .

        Every element is a product of generators, so their images decide the whole map. Not every
        choice of images works, and this method checks yours.

        Parameters
        ----------
        images : dict or list of PermutationLike
            A mapping from elements to their images, in which the elements must generate the group.
            Or a list with one image for each of :attr:`generators`, in that order.

        Returns
        -------
        Homomorphism
            The map, which can be called on any element.

        Raises
        ------
        InputError
            If the elements do not generate the group, or no homomorphism has these images.

        See Also
        --------
        groupnet.Group.isomorphism : Search for a homomorphism that is one-to-one and onto.

        Notes
        -----
        The kernel and the images of elements can be computed for a group of up to :math:`10^{300}`
        elements.

        Examples
        --------
        A quarter turn of a square exchanges its two diagonals, x and y. A flip across a diagonal
        keeps both. The half turn is two quarter turns, so it keeps both too.

        >>> import groupnet as gn
        >>> square = gn.Group(["(a b c d)", "(a c)"])
        >>> on_diagonals = square.homomorphism({"(a b c d)": "(x y)", "(a c)": "()"})
        >>> on_diagonals("(a c)(b d)")
        Permutation('()')
        >>> on_diagonals.kernel.name
        'C2 x C2'

        Three turns of a triangle give the identity, but three exchanges do not. So this choice is
        refused.

        >>> try:
        ...     gn.Group("(a b c)").homomorphism(["(x y)"])
        ... except gn.InputError as error:
        ...     print(error)
        this is no homomorphism: (a b c) has order 3, but its image (x y) has order 2
        """
        given = images.items() if isinstance(images, Mapping) else self._with_generators(images)
        pairs = [(as_permutation(element), as_permutation(image)) for element, image in given]
        return self._homomorphism(pairs)

    def _with_generators(self, images: Any) -> Iterable[tuple[Any, PermutationLike]]:
        """Pair each generator with its image. A lone image needs no list around it."""
        listed = list(images) if is_collection(images) else [images]
        generators = self.generators
        if len(listed) != len(generators):
            raise InputError(
                f"give an image for each of the {len(generators)} generators, or a mapping from "
                "elements to their images"
            )
        return zip(generators, listed, strict=True)

    def _homomorphism(self, pairs: list[tuple[Permutation, Permutation]]) -> Homomorphism[Group]:
        image_group = indexed_group([image for _, image in pairs])
        return Homomorphism(self._indexed, image_group, pairs, as_group)

    def isomorphism(self, other: GroupLike) -> Homomorphism[Group] | None:
        r"""Find an isomorphism onto another group, if there is one.

        An *isomorphism* pairs the elements of two groups one to one, so that products are kept:
        :math:`\varphi(gh) = \varphi(g) \, \varphi(h)`. The groups are then *isomorphic*, which is
        written :math:`G \cong H`. They multiply in the same way, although they may move different
        nodes, and even different numbers of nodes.

        Parameters
        ----------
        other : GroupLike
            The other group, or permutations that generate it.

        Returns
        -------
        Homomorphism or None
            An isomorphism from this group onto the other, or None if there is none.

        Raises
        ------
        TooLargeError
            If a search is needed and the groups have more than 100,000 elements each, or if that
            search passes 100,000 steps.

        See Also
        --------
        groupnet.Group.homomorphism : Make a map from images that you choose.
        groupnet.isomorphism : Compare two networks, and not two groups.

        Examples
        --------
        The group of a hexagon is isomorphic to a direct product.

        >>> import groupnet as gn
        >>> gn.Group.named("D6").isomorphism(gn.Group.named("C2 x S3")) is not None
        True

        D4 and Q8 both have eight elements, and neither is abelian. Still they are not isomorphic.

        >>> print(gn.Group.named("D4").isomorphism(gn.Group.named("Q8")))
        None
        """
        target = _group_from(other)
        if self.order == target.order and self.is_abelian != target.is_abelian:
            return None
        pairs = isomorphic_pairs(self._indexed, indexed_group(target))
        return None if pairs is None else self._homomorphism(pairs)

    def cayley_table(self) -> results.CayleyTable:
        """Return the multiplication table of the group.

        The *Cayley table* has a row and a column for each element. The entry in the row of
        :math:`g` and the column of :math:`h` is the product :math:`gh`, which applies :math:`g`
        first. Each element appears once in every row, and once in every column.

        Returns
        -------
        list of list of Permutation
            The rows. The list has an attribute ``elements``, and ``table[i][j]`` is
            ``table.elements[i] * table.elements[j]``. It shows as a table, and its ``to_pandas()``
            gives all entries as cycle strings.

        Raises
        ------
        TooLargeError
            If the group has more than 1,000 elements.

        See Also
        --------
        groupnet.plot.cayley_table : Draw the table in colours.

        Examples
        --------
        Here are the products of the three turns of a triangle.

        >>> import groupnet as gn
        >>> table = gn.Group("(a b c)").cayley_table()
        >>> table
        Cayley table of C3: the row's element, and then the column's
        <BLANKLINE>
        *        ()       (a b c)  (a c b)
        -------  -------  -------  -------
        ()       ()       (a b c)  (a c b)
        (a b c)  (a b c)  (a c b)  ()
        (a c b)  (a c b)  ()       (a b c)
        >>> table[1][1]
        Permutation('(a c b)')
        """
        return results.CayleyTable(self._indexed)

    def count_colourings(self, colours: int, *, nodes: Iterable[Node] | None = None) -> int:
        r"""Count the ways to colour the nodes, up to symmetry.

        Two colourings count as one if some element turns one into the other. By *Burnside's lemma*,
        the count is the mean number of colourings that an element leaves unchanged. With :math:`k`
        colours that is

        .. math:: \frac{1}{|G|} \sum_{g \in G} k^{c(g)} ,

        where :math:`c(g)` is the number of cycles of :math:`g`, and a fixed node counts as a cycle.

        Parameters
        ----------
        colours : int
            The number of colours. A colouring need not use them all.
        nodes : iterable of Node, optional
            The nodes to colour, which must include all that the group moves. By default only the
            moved :attr:`nodes` are coloured. If that leaves out fixed nodes of a network, a
            :class:`Notice` says so.

        Returns
        -------
        int
            The number of different colourings.

        Raises
        ------
        InputError
            If ``nodes`` leaves out a node that the group moves.
        TooLargeError
            If a sector has more than 100,000 elements, and is not built from symmetric groups,
            nested or not.

        Examples
        --------
        Six beads on a ring, each black or white, make 14 necklaces if the ring can only be turned.
        If it can be flipped over too, they make 13.

        >>> import groupnet as gn
        >>> gn.Group.named("C6").count_colourings(2)
        14
        >>> gn.Group.named("D6").count_colourings(2)
        13

        To colour a whole network, give its nodes. The ends of this path can be coloured in three
        ways, and its middle in two.

        >>> path = gn.Network([("a", "b"), ("b", "c")])
        >>> gn.automorphism_group(path).count_colourings(2, nodes=path.nodes)
        6
        """
        check_count("the number of colours", colours)
        view = self._indexed
        moved = set(map(str, self.nodes))
        coloured = moved if nodes is None else set(map(str, nodes))
        if not moved <= coloured:
            node = min(moved - coloured)
            raise InputError(f"the group moves the node {node!r}, so it must be coloured too")
        belongs_to_network = not isinstance(view.names, SomeNames)
        if nodes is None and belongs_to_network and len(view.names) > len(moved):
            fixed = plural(len(view.names) - len(moved), "fixed node")
            notify(f"the count leaves out the network's {fixed}; {option('nodes')} takes them in")

        of_moved_nodes = counting.colourings(view.shape, int(colours))
        of_fixed_nodes = int(colours) ** len(coloured - moved)
        return of_moved_nodes * of_fixed_nodes

    def frucht_network(self) -> Network:
        """Build a network whose symmetries form this group.

        *Frucht's theorem* says that every finite group is isomorphic to the automorphism group of
        some network. The network that is built here has a node for each element. Paths of further
        nodes join these, and stand for the generators.

        Returns
        -------
        Network
            An undirected network without weights, whose whole automorphism group is isomorphic to
            this group. It is seldom the smallest such network.

        Raises
        ------
        TooLargeError
            If the group has more than 1,000 elements.

        See Also
        --------
        groupnet.automorphism_group : Go from a network to its group.
        groupnet.plot.cayley_graph : Draw the elements, joined by the generators.

        Examples
        --------
        Even the quaternion group is the group of a network.

        >>> import groupnet as gn
        >>> net = gn.Group.named("Q8").frucht_network()
        >>> gn.automorphism_group(net).name
        'Q8'
        """
        nodes, links = frucht_links(self._indexed)
        return Network(links, nodes=nodes)

    def cosets(self, subgroup: GroupLike, *, left: bool = False) -> Listing:
        r"""Divide the group into the cosets of a subgroup.

        A *coset* is a copy of the subgroup :math:`H`, shifted by one element :math:`g`. The right
        coset and the left coset of :math:`g` are

        .. math:: Hg = \{\, hg : h \in H \,\}, \qquad gH = \{\, gh : h \in H \,\} .

        Here :math:`hg` applies :math:`h` first. The cosets of one side do not overlap, and each has
        :math:`|H|` elements. So there are :math:`|G| / |H|` of them, which is the *index* of
        :math:`H`. The two sides give the same cosets exactly if :math:`H` is normal.

        Parameters
        ----------
        subgroup : GroupLike
            The subgroup :math:`H`, or permutations that generate it.
        left : bool, default=False
            If True, list the left cosets. By default the right cosets are listed.

        Returns
        -------
        list
            The cosets, starting with the subgroup itself. Each has a ``representative``, which is
            one of its elements, and a ``size``. You can loop over a coset, and test it with ``in``.
            The list shows as a table.

        Raises
        ------
        InputError
            If :math:`H` does not lie in this group.
        TooLargeError
            If there are more than 100,000 cosets, or if their number times the number of nodes is
            above 50 million.

        See Also
        --------
        groupnet.Group.quotient : The group that the cosets of a normal subgroup form.

        Examples
        --------
        One flip divides the six symmetries of a triangle into three cosets.

        >>> import groupnet as gn
        >>> triangle = gn.Group(["(a b c)", "(a b)"])
        >>> cosets = triangle.cosets("(a b)")
        >>> len(cosets)
        3
        >>> list(cosets[0])
        [Permutation('()'), Permutation('(a b)')]

        This subgroup is the stabilizer of c. So all elements of one right coset send c to the same
        corner.

        >>> sorted([g("c") for g in coset] for coset in cosets)
        [['a', 'a'], ['b', 'b'], ['c', 'c']]
        """
        part = self._checked_subgroup(subgroup)
        return results.cosets(self._indexed, indexed_group(part), part, left)

    def conjugacy_classes(self) -> Listing:
        r"""Divide the group into classes of conjugate elements.

        Two elements are *conjugate* if one becomes the other when some element of the group renames
        the nodes. They are then the same kind of symmetry, such as two flips across different
        diagonals. The *conjugacy class* of :math:`h` is

        .. math:: \{\, g^{-1} h g : g \in G \,\} .

        Returns
        -------
        list of tuple
            A named tuple for each class, starting with that of the identity. Its ``representative``
            is one element, ``size`` is the number of elements, and ``order`` is the order of each
            of them. The list shows as a table.

        Raises
        ------
        TooLargeError
            If there are more than 20,000 classes, or a sector is too large to list.

        See Also
        --------
        groupnet.Group.character_table : A table with a column for each class.
        groupnet.Permutation.cycle_type : What conjugate elements have in common.

        Examples
        --------
        A triangle has three kinds of symmetry: the identity, three flips of order 2, and two turns
        of order 3.

        >>> import groupnet as gn
        >>> triangle = gn.Group(["(a b c)", "(a b)"])
        >>> [(c.size, c.order) for c in triangle.conjugacy_classes()]
        [(1, 1), (3, 2), (2, 3)]
        """
        return results.conjugacy_classes(self._indexed)

    def character_table(self) -> CharacterTable:
        """Compute the table of the group's irreducible characters.

        A *representation* gives each element a matrix, so that the matrices multiply as the
        elements do. Its *character* is the trace of each matrix. Every representation splits into
        *irreducible* ones, which cannot be split further. The table has a row for each of these,
        and a column for each conjugacy class.

        Returns
        -------
        CharacterTable
            The table, with exact values.

        Raises
        ------
        TooLargeError
            If there are more than 5,000 conjugacy classes, or a sector is too large to list.

        See Also
        --------
        groupnet.Group.conjugacy_classes : The columns of the table.
        groupnet.irreducible_blocks : Split a network's matrix by these representations.

        Examples
        --------
        The group of a square has five irreducible representations. The squares of their dimensions
        add up to the group's order.

        >>> import groupnet as gn
        >>> table = gn.Group(["(a b c d)", "(a c)"]).character_table()
        >>> table.degrees
        [1, 1, 1, 1, 2]
        >>> sum(degree**2 for degree in table.degrees)
        8
        """
        return CharacterTable(self._indexed)

    def block_systems(self, *, minimal: bool = True) -> list[Partition]:
        r"""List the ways to divide an orbit into blocks that move as wholes.

        A *block of imprimitivity* is a set of nodes :math:`B`, within one orbit, that no element
        tears apart. Each element :math:`g` either keeps the set, or moves all of it elsewhere:

        .. math:: g(B) = B \quad \text{or} \quad g(B) \cap B = \emptyset .

        A block and its images divide an orbit into parts of one size, which form a *block system*.
        Single nodes and the whole orbit are always blocks, so these two systems are left out. The
        others are called *proper*. :doc:`/explanation/blocks` has pictures.

        Parameters
        ----------
        minimal : bool, default=True
            If True, list only the systems whose blocks cannot be divided into smaller blocks of two
            or more nodes. If False, list all proper systems.

        Returns
        -------
        list of list of tuple
            The systems of each orbit in turn, the finest first. A system is a list of blocks, and a
            block is a tuple of nodes. The list is empty if the group is primitive on each of its
            orbits.

        Raises
        ------
        TooLargeError
            If an orbit is too large to search, or has more than 5,000 systems to list.

        See Also
        --------
        groupnet.Group.block_hierarchy : How the systems nest.
        groupnet.Group.on_blocks : How the group moves the blocks.
        groupnet.plot.blocks : Draw the blocks of each sector.

        Examples
        --------
        The diagonals of a square are blocks.

        >>> import groupnet as gn
        >>> gn.Group(["(a b c d)", "(a c)"]).block_systems()
        [[('a', 'c'), ('b', 'd')]]

        The corners of a hexagon form three diagonals, and also two triangles.

        >>> for system in gn.Group("(a b c d e f)").block_systems():
        ...     print(system)
        [('a', 'd'), ('b', 'e'), ('c', 'f')]
        [('a', 'c', 'e'), ('b', 'd', 'f')]
        """
        return [
            self._indexed.partition(items, system)
            for items, systems in self._systems_of_each_orbit(minimal)
            for system in systems
        ]

    def _systems_of_each_orbit(self, minimal: bool) -> Iterator[tuple[IntArray, list[IntArray]]]:
        """Yield each orbit's items and its proper systems. Sectors of one shape share the work."""
        of_shape = {shape: sector_systems(shape, minimal) for shape, _ in self._indexed.kinds}
        for shape, items in self._indexed.sector_rows:
            for orbit, systems in of_shape[shape]:
                yield items[orbit], systems

    def block_hierarchy(self) -> nx.DiGraph:
        """Return a graph that shows how the block systems nest.

        Small blocks may join into larger ones. For each orbit, the graph leads from the single
        nodes, through all its block systems, to the whole orbit.

        Returns
        -------
        networkx.DiGraph
            A graph whose nodes are block systems, each a tuple of blocks. An arrow leads from a
            system to each next coarser one. The graph shows as a table.

        Raises
        ------
        TooLargeError
            If an orbit is too large to search, or has more than 5,000 systems.

        See Also
        --------
        groupnet.Group.block_systems : The systems as a list, and what a block is.

        Examples
        --------
        The corners of an octagon form four diagonals, and those form two squares.

        >>> import groupnet as gn
        >>> for system in gn.Group("(a b c d e f g h)").block_hierarchy():
        ...     print(" | ".join("".join(block) for block in system))
        a | b | c | d | e | f | g | h
        ae | bf | cg | dh
        aceg | bdfh
        abcdefgh
        """
        import networkx as nx

        from .diagrams import BlockHierarchy

        graph = nx.DiGraph()
        for items, proper in self._systems_of_each_orbit(minimal=False):
            single_nodes = np.arange(len(items))
            whole_orbit = np.zeros(len(items), np.int64)
            systems = [single_nodes, *proper, whole_orbit]
            partitions = [tuple(self._indexed.partition(items, system)) for system in systems]
            for i, j in itertools.combinations(range(len(systems)), 2):
                if refines(systems[i], systems[j]):
                    graph.add_edge(partitions[i], partitions[j])
        return BlockHierarchy(nx.transitive_reduction(graph))

    def on_blocks(self, blocks: Iterable[Iterable[Node]]) -> Group:
        """Return the group of the ways in which whole blocks are moved.

        Each element sends blocks to blocks. If you ignore what happens inside them, it is a
        permutation of the blocks. These permutations form the *induced* group.

        Parameters
        ----------
        blocks : iterable of iterable of Node
            Sets of nodes that do not overlap, such as one of :meth:`block_systems`. Every element
            must send each of these sets onto one of them.

        Returns
        -------
        Group
            The induced group. Its nodes are the blocks, as tuples.

        Raises
        ------
        InputError
            If the sets are not blocks, overlap or are empty, or if none holds a node that the group
            moves.

        See Also
        --------
        groupnet.Group.block_systems : Find the blocks.

        Examples
        --------
        The eight symmetries of a square can do only two things to its diagonals: keep them, or
        exchange them.

        >>> import groupnet as gn
        >>> square = gn.Group(["(a b c d)", "(a c)"])
        >>> induced = square.on_blocks([("a", "c"), ("b", "d")])
        >>> induced.name
        'C2'
        >>> induced.nodes
        (('a', 'c'), ('b', 'd'))
        """
        parts = self._checked_blocks(blocks)
        block_with_nodes = {frozenset(part): part for part in parts}
        induced = []
        for g in self.generators:
            images = {}
            for part in parts:
                image = block_with_nodes.get(frozenset(map(g, part)))
                if image is None:
                    raise InputError(f"these are not blocks: {g} maps {part} onto none of them")
                images[part] = image
            induced.append(images)
        return Group(induced)

    def _checked_blocks(self, blocks: Iterable[Iterable[Node]]) -> Partition:
        """Return disjoint blocks in this group's own names, so that "1" becomes its node 1."""
        own = {str(node): node for node in self.nodes} | {node: node for node in self.nodes}

        def own_name(node: Node) -> Node:
            return own[node] if node in own else own.get(str(node), node)

        given: list[Any] = list(blocks) if is_collection(blocks) else [blocks]
        if not all(isinstance(block, str) or is_collection(block) for block in given):
            raise InputError(f"blocks are a list of sets of nodes, not {blocks!r}")
        parts = [tuple(map(own_name, block)) for block in given]
        nodes = [node for part in parts for node in part]
        if own and not any(node in own for node in nodes):
            raise InputError("no block holds a node that the group moves")
        if not all(parts) or len(set(nodes)) < len(nodes):
            raise InputError("blocks must not be empty or share a node")
        return parts

    @cached_property
    def _normal(self) -> NormalSubgroups:
        return NormalSubgroups(self._indexed.shape)

    def normal_subgroups(self) -> list[Group]:
        r"""List the normal subgroups, from the smallest to the largest.

        A subgroup :math:`N` is *normal* if it stays the same when any element of the group renames
        the nodes. This is written :math:`N \trianglelefteq G`, and means that

        .. math:: g^{-1} N g = N \quad \text{for all } g \in G .

        Returns
        -------
        list of Group
            Every normal subgroup, from the trivial group to the whole. The list shows as a table.

        Raises
        ------
        TooLargeError
            If there are more than 10,000 normal subgroups, or a sector is too large to search.

        See Also
        --------
        groupnet.Group.sectors : The normal subgroups that move separate sets of nodes.
        groupnet.Group.is_normal_in : Test one subgroup.
        groupnet.Group.quotient : Divide the group by a normal subgroup.

        Examples
        --------
        S4 has thirty subgroups, but only four are normal.

        >>> import groupnet as gn
        >>> group = gn.Group.named("S4")
        >>> len(group.subgroups())
        30
        >>> [subgroup.name for subgroup in group.normal_subgroups()]
        ['1', 'C2 x C2', 'A4', 'S4']
        """
        groups = [self._subgroup(found.generators, found.order) for found in self._normal.found]
        return results.normal_subgroups(groups, self._normal)

    def normal_lattice(self) -> nx.DiGraph:
        """Return a graph that shows which normal subgroups lie in which.

        An arrow leads from :math:`M` to :math:`N` if :math:`M` lies in :math:`N`, and no other
        normal subgroup lies between them.

        Returns
        -------
        networkx.DiGraph
            A graph whose nodes are positions in :meth:`normal_subgroups`. Each node has the
            attributes ``group`` and ``order``. The graph shows as a table.

        Raises
        ------
        TooLargeError
            If there are more than 10,000 normal subgroups, or a sector is too large to search.

        See Also
        --------
        groupnet.plot.normal_lattice : Draw this graph.
        groupnet.Group.subgroup_lattice : The same for all subgroups.

        Examples
        --------
        The group of a square has six normal subgroups. Three of them lie just below the whole
        group, which is the last node.

        >>> import groupnet as gn
        >>> square = gn.Group(["(a b c d)", "(a c)"])
        >>> lattice = square.normal_lattice()
        >>> len(lattice)
        6
        >>> sorted(lattice.nodes[k]["group"].name for k in lattice.predecessors(5))
        ['C2 x C2', 'C2 x C2', 'C4']

        The drawing shows that all three hold the same C2, which is the centre.

        >>> ax = gn.plot.normal_lattice(square)
        """
        from .diagrams import lattice_of

        return lattice_of(self.normal_subgroups(), self._normal.covers())

    def is_normal_in(self, group: GroupLike) -> bool:
        """Say whether this group is a normal subgroup of another.

        A subgroup :math:`H` of :math:`G` is *normal* if :math:`g^{-1} H g = H` for every element
        :math:`g` of :math:`G`. Its left cosets are then the same as its right cosets.

        Parameters
        ----------
        group : GroupLike
            The larger group :math:`G`, or permutations that generate it.

        Returns
        -------
        bool
            True if this group lies in the other and is normal there. If it is not even a subgroup,
            the answer is False.

        See Also
        --------
        groupnet.Group.normal_subgroups : List all normal subgroups.
        groupnet.Group.normalizer : The largest subgroup in which a given one is normal.

        Examples
        --------
        The turns of a triangle are normal in its group. One flip is not, because a turn conjugates
        it to another flip.

        >>> import groupnet as gn
        >>> triangle = gn.Group(["(a b c)", "(a b)"])
        >>> gn.Group("(a b c)").is_normal_in(triangle)
        True
        >>> gn.Group("(a b)").is_normal_in(triangle)
        False
        """
        whole = _group_from(group)
        if not self <= whole:
            return False
        view = indexed_group(whole)
        subgroup = normal.Subgroup(members_of(view, self.generators))
        return subgroup.is_normalized_by(view.matrix())

    def normal_closure(self, elements: GroupLike) -> Group:
        r"""Return the smallest normal subgroup that holds some elements.

        This is the *normal closure* of the set :math:`S` of those elements. All their conjugates
        generate it:

        .. math:: \langle\, g^{-1} s g : s \in S,\ g \in G \,\rangle .

        Parameters
        ----------
        elements : GroupLike
            One element of this group, several, or a subgroup.

        Returns
        -------
        Group
            The normal closure.

        Raises
        ------
        InputError
            If one of the permutations is not in this group.

        See Also
        --------
        groupnet.Group.normalizer : The largest subgroup in which a given one is normal.

        Examples
        --------
        In S5, the conjugates of one cycle of three nodes generate all even permutations. Those of
        one exchange generate everything.

        >>> import groupnet as gn
        >>> group = gn.Group.named("S5")
        >>> group.normal_closure("(1 2 3)").name
        'A5'
        >>> group.normal_closure("(1 2)").name
        'S5'
        """
        seeds = members_of(self._indexed, _group_from(elements).generators)
        return self._subgroup(normal.closure(self._indexed.matrix(), self.order, seeds))

    def quotient(self, subgroup: GroupLike) -> Group:
        """Return the quotient of the group by a normal subgroup.

        The *quotient* :math:`G / N` is what remains of the group if you ignore all that :math:`N`
        does. Its elements are the cosets of :math:`N`, which multiply by the rule

        .. math:: (Ng)(Nh) = N(gh) .

        It has :math:`|G| / |N|` elements.

        Parameters
        ----------
        subgroup : GroupLike
            The normal subgroup :math:`N`, or permutations that generate it.

        Returns
        -------
        Group
            A group that is isomorphic to the quotient. It acts on new points 0, 1, 2 and so on,
            which are not this group's nodes.

        Raises
        ------
        InputError
            If :math:`N` does not lie in this group, or is not normal.
        TooLargeError
            If the quotient would have to act on more than 2,000 cosets.

        See Also
        --------
        groupnet.Group.cosets : List the cosets themselves.
        groupnet.Group.normal_subgroups : The subgroups by which a group can be divided.

        Examples
        --------
        If you ignore the turns of a square, all that remains is whether it was flipped over.

        >>> import groupnet as gn
        >>> square = gn.Group(["(a b c d)", "(a c)"])
        >>> square.quotient("(a b c d)").name
        'C2'

        S4 has a normal subgroup of four elements, so this quotient has 24 / 4 = 6.

        >>> gn.Group.named("S4").quotient(["(1 2)(3 4)", "(1 3)(2 4)"]).name
        'S3'
        """
        kernel = _group_from(subgroup)
        rows = members_of(self._indexed, kernel.generators)
        if not kernel.is_normal_in(self):
            raise InputError(f"the subgroup {kernel.name} is not normal, so it has no quotient")
        image = quotients.quotient(self._indexed.matrix(), rows, self.order // kernel.order)
        return Group([dict(enumerate(row)) for row in image.tolist()])

    def composition_factors(self) -> list[str]:
        r"""Name the simple groups from which this group is built.

        A *composition series* is a chain of subgroups, each normal in the next, into which no
        further one can be fitted:

        .. math:: 1 = G_0 \triangleleft G_1 \triangleleft \dots \triangleleft G_k = G .

        The quotients :math:`G_i / G_{i-1}` are simple groups, called the *composition factors*. By
        the Jordan-Hölder theorem, every such series has the same factors. They are to a group what
        prime factors are to a number, but different groups can share them.

        Returns
        -------
        list of str
            The names of the factors, the smallest first. A factor is repeated as often as it
            occurs.

        See Also
        --------
        groupnet.Group.is_simple : Whether there is only one factor.
        groupnet.Group.is_solvable : Whether all factors are cyclic.

        Examples
        --------
        S4 breaks down into cyclic groups. S5 does not.

        >>> import groupnet as gn
        >>> gn.Group.named("S4").composition_factors()
        ['C2', 'C2', 'C2', 'C3']
        >>> gn.Group.named("S5").composition_factors()
        ['C2', 'A5']
        """
        return [factor.name for factor in sorted(composition_factors(self._indexed.shape))]

    def is_simple(self) -> bool:
        """Say whether the group has exactly two normal subgroups.

        Such a group is called *simple*. Its only normal subgroups are the trivial group and itself,
        so it cannot be broken into smaller groups. The trivial group is not simple, just as 1 is
        not a prime.

        Returns
        -------
        bool
            True if the group is simple.

        See Also
        --------
        groupnet.Group.composition_factors : The simple groups from which a group is built.

        Examples
        --------
        A5 is the smallest simple group that is not abelian. A4 has a normal subgroup of four
        elements.

        >>> import groupnet as gn
        >>> gn.Group.named("A5").is_simple()
        True
        >>> gn.Group.named("A4").is_simple()
        False
        """
        return len(self.composition_factors()) == 1

    def semidirect_splittings(self) -> list[tuple[Group, Group]]:
        r"""List the ways to write the group as a semidirect product.

        A subgroup :math:`H` is a *complement* of a normal subgroup :math:`N` if

        .. math:: NH = G \quad \text{and} \quad N \cap H = 1 .

        Each element is then a product :math:`nh` in exactly one way, and the group is the
        *semidirect product* :math:`N \rtimes H`. If :math:`H` is normal too, the product is direct.

        Returns
        -------
        list of tuple of Group
            A pair ``(N, H)`` for each normal subgroup that has a complement, with one such
            complement. The trivial group and the whole group are left out. The list shows as a
            table.

        Raises
        ------
        TooLargeError
            If there are too many normal subgroups, or the search for a complement is too long.

        See Also
        --------
        groupnet.Group.normal_subgroups : All normal subgroups, with a complement or without.

        Examples
        --------
        Each symmetry of a triangle is a turn, followed by one chosen flip or by nothing.

        >>> import groupnet as gn
        >>> triangle = gn.Group(["(a b c)", "(a b)"])
        >>> [(n.name, h.name) for n, h in triangle.semidirect_splittings()]
        [('C3', 'C2')]

        C4 has a normal subgroup C2, but that has no complement.

        >>> gn.Group.named("C4").semidirect_splittings()
        []
        """
        splittings = []
        for found in self._normal.found[1:-1]:
            complement = self._normal.complement(found)
            if complement is not None:
                subgroup = self._subgroup(found.generators, found.order)
                splittings.append((subgroup, self._subgroup(complement)))
        return results.splittings(splittings)

    def to_sympy(self) -> backend.SympyGroup:
        """Convert the group to one of SymPy's permutation groups.

        Returns
        -------
        sympy.combinatorics.perm_groups.PermutationGroup
            A new group, whose point ``i`` stands for ``group.nodes[i]``.

        See Also
        --------
        groupnet.Group.from_sympy : Convert in the other direction.
        groupnet.Group.to_gap : Write the group for GAP.

        Examples
        --------
        SymPy can answer further questions, such as whether a group is nilpotent.

        >>> import groupnet as gn
        >>> square = gn.Group(["(a b c d)", "(a c)"])
        >>> square.to_sympy().is_nilpotent
        True
        """
        view = self._indexed
        return backend.sympy_group(move_matrix(view.moves, view.moved_items))

    def to_gap(self) -> str:
        """Write the group as code for GAP, a program for group theory.

        Returns
        -------
        str
            Code that defines the group ``G`` on the points 1, 2, 3 and so on. It also defines the
            list ``nodes``, which has the name of each point.

        See Also
        --------
        groupnet.Group.to_sympy : Convert the group for SymPy.

        Examples
        --------
        These two lines can be pasted into GAP.

        >>> import groupnet as gn
        >>> print(gn.Group("(a b c)").to_gap())
        nodes := ["a", "b", "c"];;
        G := Group([(1,2,3)], ());;
        """
        return export.gap(self.nodes, self.generators)

    def to_latex(self) -> str:
        r"""Write the group's name in LaTeX.

        Returns
        -------
        str
            The :attr:`name` for math mode, without dollar signs around it.

        Examples
        --------
        This group is the direct product of two sectors.

        >>> import groupnet as gn
        >>> print(gn.Group(["(a b)", "(c d)", "(c d e)"]).to_latex())
        C_{2} \times S_{3}
        """
        return export.latex(self.name)

    def __contains__(self, permutation: PermutationLike) -> bool:
        return self._indexed.holds(as_permutation(permutation))

    def __len__(self) -> int:
        return results.as_length(self.order, "order")

    def __bool__(self) -> bool:
        return True  # without this, Python would ask for the length

    def __iter__(self) -> Iterator[Permutation]:
        # list() sets aside room for all elements before it reads one, so being lazy is not enough.
        if self.order > _MAX_ITERATED:
            raise results.TooManyElementsError(
                f"the group has {brief(self.order)} elements, and the limit for listing them is "
                f"{_MAX_ITERATED:,}; .elements() yields them one at a time"
            )
        return self.elements()

    def __and__(self, other: Group) -> Group:
        if not isinstance(other, Group):
            return NotImplemented
        return as_group(operations.intersection(self._indexed, other._indexed))

    def __or__(self, other: Group) -> Group:
        if not isinstance(other, Group):
            return NotImplemented
        return as_group(operations.join(self._indexed, other._indexed))

    def __mul__(self, other: Group) -> Group:
        if not isinstance(other, Group):
            return NotImplemented
        generated = self | other
        product_count = self.order * other.order // (self & other).order
        if product_count < generated.order:
            raise InputError(
                f"H * K is no subgroup, as it differs from K * H: it has {brief(product_count)} "
                f"elements, and H | K, the group that they generate, has {brief(generated.order)}"
            )
        return generated

    def __pow__(self, by: PermutationLike) -> Group:
        return as_group(operations.conjugate(self._indexed, as_permutation(by)))

    def __le__(self, other: Group) -> bool:
        if not isinstance(other, Group):
            return NotImplemented
        return indexed_group(other).holds_all(self.generators)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Group):
            return NotImplemented
        return self.order == other.order and self <= other

    def __hash__(self) -> int:
        return hash((self.order, frozenset(map(str, self.nodes))))

    def __repr__(self) -> str:
        return f"<Group: {display.summary(self._indexed)}>"

    def _table(self) -> Table:
        return display.every_sector(self._indexed)

    def __str__(self) -> str:
        return display.overview(self._indexed).text(display.LISTED_SECTORS)

    def _repr_html_(self) -> str:
        table = display.overview(self._indexed)
        return display.formula(self._indexed) + table.html(display.LISTED_SECTORS)


GroupLike: TypeAlias = Group | PermutationLike | Iterable[PermutationLike]


def _each_generator(given: Any) -> Iterable[PermutationLike]:
    """Return the permutations in a collection or a SymPy group, or a lone one in a list."""
    if hasattr(given, "schreier_sims") and hasattr(given, "generators"):  # SymPy's group
        return given.generators
    is_one = isinstance(given, Mapping) or hasattr(given, "array_form")  # or SymPy's
    if is_one or not is_collection(given):
        return [given]
    return given


def _group_from(group: GroupLike) -> Group:
    """Return a Group as it is, or the one that some permutations generate."""
    return group if isinstance(group, Group) else Group(group)


def indexed_group(group: GroupLike) -> IndexedGroup:
    """Return the integer view of a Group, of one permutation or of generators."""
    return _group_from(group)._indexed  # noqa: SLF001


def as_group(view: IndexedGroup) -> Group:
    """Return a view as a Group for the user, without copying it."""
    group = Group.__new__(Group)
    group._indexed = view  # noqa: SLF001
    return group


def _moves_on_items(group: IndexedGroup, permutations: list[Permutation]) -> tuple[list[Move], int]:
    """Return permutations written on a group's items, and the number of items that this takes.

    A node that the group does not move gets a new item, after the group's own.
    """
    new_items: dict[str, int] = {}

    def item_of(node: Node) -> int:
        item = group.item(node)
        if item is None:
            return new_items.setdefault(str(node), len(group.names) + len(new_items))
        return item

    moves = []
    for g in permutations:
        source = np.array([item_of(node) for node in g])
        image = np.array([item_of(node) for node in g.values()])
        moves.append((source, image))
    return moves, len(group.names) + len(new_items)
