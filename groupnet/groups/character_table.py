"""The CharacterTable type, and how it is printed. `characters` computes its values."""

from __future__ import annotations

import functools
import re
import string
from collections import Counter

import numpy as np

from .._base.arrays import ComplexArray
from .._base.errors import InputError
from .._base.integers import brief
from .._base.tables import Formats, Table, Tabular
from . import backend, characters
from .results import conjugacy_classes, short
from .view import IndexedGroup

_TEXT_CLASSES = 16  # columns that are printed
_HTML_CLASSES = 32  # columns in a notebook, which can scroll
_SHOWN_CHARACTERS = 64  # rows in either
_KEPT_DIGITS = 13  # later ones are rounding errors, which would keep a 0 from being 0
_MAX_ROUNDING = 1e-6  # how far from a whole number a multiplicity may be


class CharacterTable(Tabular):
    r"""The irreducible characters of a group.

    A *representation* gives each element :math:`g` a complex matrix :math:`\rho(g)`, so that the
    matrices multiply as the elements do. The size of the matrices is its *degree*. Its *character*
    is their trace:

    .. math:: \chi(g) = \operatorname{tr} \rho(g) .

    Every representation splits into *irreducible* ones, which cannot be split further. The table
    has a row for each of these, by rising degree. The first is the trivial one, which gives every
    element the number 1. Conjugate elements have the same trace, so the table needs only a column
    for each conjugacy class.

    :meth:`Group.character_table` returns this table.

    Attributes
    ----------
    classes : list of tuple
        The conjugacy classes in the order of the columns, as :meth:`Group.conjugacy_classes` lists
        them.
    degrees : list of int
        The degree, or dimension, of the representation in each row.

    See Also
    --------
    groupnet.Group.character_table : Compute the table of a group.
    groupnet.irreducible_blocks : Split a network's matrix by its group's representations.

    Examples
    --------
    Here is the table of a triangle's group. Each column is named by the order of its elements, and
    a letter.

    >>> import groupnet as gn
    >>> table = gn.Group(["(a b)", "(a b c)"]).character_table()
    >>> table
    Characters of S3
    <BLANKLINE>
    character  1a  2a  3a
    ---------  --  --  --
    χ1         1   1   1
    χ2         1   -1  1
    χ3         2   0   -1
    <BLANKLINE>
    1a: size 1, such as ()
    2a: size 3, such as (a b)
    3a: size 2, such as (a b c)

    The first column holds the degrees.

    >>> table.degrees
    [1, 1, 2]
    """

    def __init__(self, group: IndexedGroup) -> None:
        self._group = group
        self._characters = characters.characters_of(group.shape)
        self._numbers: dict[int, backend.SympyNumber] = {}
        self.classes = conjugacy_classes(group)
        self.degrees: list[int] = self._characters.degrees()

    def _number(self, k: int) -> backend.SympyNumber:
        """Return the k-th distinct value as a SymPy number. Each is made only when it is needed."""
        if k not in self._numbers:
            self._numbers[k] = characters.exact_number(self._characters.values[k])
        return self._numbers[k]

    @functools.cached_property
    def values(self) -> list[list[backend.SympyNumber]]:
        """The exact values, as a list of rows of SymPy numbers.

        ``values[i][j]`` is the value of character ``i`` on the class ``classes[j]``.

        See Also
        --------
        groupnet.CharacterTable.to_numpy : The same values as floating-point numbers.

        Examples
        --------
        The last character of a triangle's group is 2 on the identity, 0 on a flip, and -1 on a
        turn.

        >>> import groupnet as gn
        >>> gn.Group(["(a b)", "(a b c)"]).character_table().values[2]
        [2, 0, -1]
        """
        distinct = [self._number(k) for k in range(len(self._characters.values))]
        return np.array(distinct, object)[self._characters.entry].tolist()

    def to_numpy(self) -> ComplexArray:
        """Return the values as complex floating-point numbers.

        Returns
        -------
        numpy.ndarray
            A square complex matrix, with a row for each character and a column for each class.

        See Also
        --------
        groupnet.CharacterTable.values : The exact values.

        Examples
        --------
        The characters of a triangle's group are all real.

        >>> import groupnet as gn
        >>> table = gn.Group(["(a b)", "(a b c)"]).character_table()
        >>> print(table.to_numpy().real)
        [[ 1.  1.  1.]
         [ 1. -1.  1.]
         [ 2.  0. -1.]]
        """
        distinct = np.array(list(map(characters.approximation, self._characters.values)))
        distinct = distinct.round(_KEPT_DIGITS) + 0.0  # adding 0 turns -0.0 into 0.0
        return distinct[self._characters.entry]

    def multiplicities(self, character: list[complex]) -> list[int]:
        r"""Count how often each irreducible representation lies in a given one.

        If the given representation has the character :math:`\chi`, then the irreducible one with
        the character :math:`\chi_i` occurs in it :math:`m_i` times:

        .. math:: m_i = \frac{1}{|G|} \sum_{g \in G} \chi(g) \, \overline{\chi_i(g)} .

        Parameters
        ----------
        character : list of complex
            The value of :math:`\chi` on each conjugacy class, in the order of ``classes``.

        Returns
        -------
        list of int
            The count for each row of the table.

        Raises
        ------
        InputError
            If there is not one value for each class, or no representation has this character.

        Examples
        --------
        The permutation matrices of a triangle's corners are a representation. The trace of each is
        the number of corners that stay in place.

        >>> import groupnet as gn
        >>> table = gn.Group(["(a b)", "(a b c)"]).character_table()
        >>> fixed = [3 - len(c.representative) for c in table.classes]
        >>> fixed
        [3, 1, 0]

        It splits into the trivial representation and the one of degree 2.

        >>> table.multiplicities(fixed)
        [1, 0, 1]
        """
        if len(character) != len(self.classes):
            raise InputError(f"give a value for each of the {len(self.classes)} classes")
        shares = np.array([c.size / self._group.order for c in self.classes])
        found = self.to_numpy().conj() @ (shares * np.array(character, complex))
        whole = found.real.round()
        if np.abs(found - whole).max() > _MAX_ROUNDING or whole.min() < 0:
            raise InputError("these values are not the character of any representation")
        return [int(x) for x in whole]

    def _first_columns(self, count: int) -> Table:
        """Return the table for the first so many classes, with a note on each."""
        shown = self.classes[:count]
        labels = _class_labels([c.order for c in shown])
        rows = (
            (f"χ{i}", *map(self._number, row.tolist()))
            for i, row in enumerate(self._characters.entry[:, :count], 1)
        )
        formats: Formats = dict.fromkeys(labels, _value_text)
        notes = [
            f"{label}: size {brief(c.size)}, such as {short(c.representative)}"
            for label, c in zip(labels, shown, strict=True)
        ]
        if len(shown) < len(self.classes):
            notes.append(f"Only the first {count} of {len(self.classes):,} classes are shown.")
        title = f"Characters of {self._group.name}"
        return Table(title, ["character", *labels], rows, formats, notes)

    def _table(self) -> Table:
        return self._first_columns(len(self.classes))

    def __str__(self) -> str:
        return self._first_columns(_TEXT_CLASSES).text(_SHOWN_CHARACTERS)

    def _repr_html_(self) -> str:
        return self._first_columns(_HTML_CLASSES).html(_SHOWN_CHARACTERS)

    __repr__ = __str__


def _value_text(value: object) -> str:
    """Write a SymPy number as a textbook would, such as 1/2+√5/2."""
    text = str(value)
    for word, sign in {"sqrt": "√", "pi": "π", "I": "i", "*": "", " ": ""}.items():
        text = text.replace(word, sign)
    return re.sub(r"√\((\d+)\)", r"√\1", text)


def _class_labels(orders: list[int]) -> list[str]:
    """Name classes as atlases do: by the order of their elements, and then a, ..., z, a1, ..."""
    seen: Counter[int] = Counter()
    labels = []
    for order in orders:
        alphabets, letter = divmod(seen[order], len(string.ascii_lowercase))
        label = f"{order}{string.ascii_lowercase[letter]}"
        if alphabets:
            label += str(alphabets)
        labels.append(label)
        seen[order] += 1
    return labels
