"""Circulant and block-circulant matrices, and their spectra.

Such a matrix is held as its first row of square blocks, an array of shape (count, size, size). In a
plain circulant the blocks have size 1.

A Fourier transform along the row gives one small matrix for each frequency, and their eigenvalues
are those of the whole. If the blocks are circulants too, the cycles are *nested*, and the transform
runs along each of them.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from .._base.arrays import ComplexArray, FloatArray
from .._base.errors import InputError, TooLargeError
from .._base.tables import Table, Tabular
from .._base.text import number

Symbolic: TypeAlias = Any  # a number or a matrix of SymPy, which ships no types

_PAPER_LABELS = {
    "circ(0, 1)": "high-pass",
    "circ(1, 1)": "low-pass",
    "circ(0, 1, 0, 1)": "sampling",
}
_MOST_EXACT_BLOCK = 4  # nodes; no formula gives the eigenvalues of a larger block
_MOST_EXACT_NODES = 64


def row_of_blocks(circulant: Circulant) -> FloatArray:
    """Return the first row as plain blocks, from which the circulant can be built again."""
    return circulant._blocks  # noqa: SLF001


def first_blocks(matrix: FloatArray, count: int) -> FloatArray:
    """Return the first row of blocks of a matrix that has ``count`` by ``count`` of them."""
    size = len(matrix) // count
    return matrix[:size].reshape(size, count, size).swapaxes(0, 1)


def _whole_matrix(blocks: FloatArray) -> FloatArray:
    """Build the matrix in which each row of blocks is the one above, shifted right."""
    count, size, _ = blocks.shape
    shift = (np.arange(count) - np.arange(count)[:, None]) % count  # column minus row
    # Put the axes in the order: row of blocks, row within, column of blocks, column within.
    return blocks[shift].swapaxes(1, 2).reshape(count * size, count * size)


def _most_blocks(matrices: FloatArray) -> int:
    """Return the most blocks to a row with which a matrix, or all of a stack, is block-circulant.

    It is so if shifting its rows and its columns by one block leaves it as it is.
    """
    size = matrices.shape[-1]
    for count in range(size, 1, -1):
        if size % count == 0:
            step = size // count
            if (np.roll(matrices, (step, step), axis=(-2, -1)) == matrices).all():
                return count
    return 1


def _as_entry(block: FloatArray) -> Circulant | FloatArray:
    """Return a block as a circulant if it is one, and otherwise a copy of it."""
    count = _most_blocks(block)
    return Circulant(first_blocks(block, count)) if count > 1 else block.copy()


def _notation_of(entry: float | Circulant | FloatArray) -> str:
    """Write one entry of a row: a number, a circulant, or a plain block as ``[1 2; 3 4]``."""
    if isinstance(entry, Circulant):
        return entry.notation
    if isinstance(entry, np.ndarray):
        lines = [" ".join(map(_notation_of, line)) for line in entry]
        return f"[{'; '.join(lines)}]"
    return f"{entry:.6g}"


def _exact_eigenpairs(nested: FloatArray) -> list[tuple[Symbolic, Symbolic]]:
    """Return each eigenvalue with its mode, in SymPy. ``nested`` is a `Circulant._nested`."""
    import sympy

    cycles = nested.shape[:-2]
    size = nested.shape[-1]
    places = list(itertools.product(*map(range, cycles)))
    blocks = []
    for place in places:
        # Going through its text makes 0.1 exactly 1/10.
        entries = [sympy.Rational(repr(entry)) for entry in nested[place].ravel().tolist()]
        blocks.append(sympy.Matrix(size, size, entries))

    found = []
    for frequency in places:  # there is one frequency for each place
        wave = [_exact_phase(place, frequency, cycles) for place in places]
        terms = (phase * block for phase, block in zip(wave, blocks, strict=True))
        for value, vector in _exact_block_eigenpairs(sum(terms, sympy.zeros(size))):
            mode = sympy.Matrix.vstack(*(phase * vector for phase in wave))
            found.append((value, mode))
    return found


def _exact_phase(
    place: tuple[int, ...], frequency: tuple[int, ...], cycles: tuple[int, ...]
) -> Symbolic:
    """Return a wave's value at a place: exp(2πi Σ place · frequency / length), over the cycles."""
    import sympy

    turns = sum(
        sympy.Rational(j * k, length) for j, k, length in zip(place, frequency, cycles, strict=True)
    )
    return sympy.expand_complex(sympy.exp(2 * sympy.pi * sympy.I * turns))


def _exact_block_eigenpairs(block: Symbolic) -> list[tuple[Symbolic, Symbolic]]:
    """Return each eigenvalue of a small matrix with a vector, the highest first.

    A repeated eigenvalue that has too few vectors repeats its last one.
    """
    import sympy

    if block.rows == 1:
        return [(block[0].expand(), sympy.ones(1))]
    eigenspaces = block.eigenvects()
    falling = np.argsort([-np.round(complex(value), 9) for value, _, _ in eigenspaces])
    found = []
    for k in falling:
        value, multiplicity, vectors = eigenspaces[k]
        found += [(value, vectors[min(i, len(vectors) - 1)]) for i in range(multiplicity)]
    return found


class Circulant(Tabular):
    r"""A matrix in which each row is the row above, shifted one place to the right.

    The entry that drops off the end of a row comes back at its start. So the first row decides the
    whole *circulant matrix*:

    .. math::

        \operatorname{circ}(a, b, c) =
        \begin{pmatrix} a & b & c \\ c & a & b \\ b & c & a \end{pmatrix} .

    It is the adjacency matrix of nodes on a ring, each of which is wired in the same way. If the
    entries are square blocks and not numbers, the matrix is *block-circulant*, and is written
    ``bcirc(A, B)``.

    A circulant acts as a filter. Its eigenvectors, the *modes*, are waves around the ring. It
    multiplies each wave by a number, so that some waves are amplified and others are damped. A
    circulant prints as a table of its modes. :doc:`/explanation/circulants` explains the idea with
    pictures.

    Parameters
    ----------
    row : sequence
        The first row. Its entries are numbers, or square blocks of one size. A block is a matrix,
        or another :class:`Circulant`.

    Raises
    ------
    InputError
        If an entry is not finite, or the blocks are not square and of one size.

    See Also
    --------
    groupnet.circulants : Find the circulants in a network.
    groupnet.plot.filter_response : Draw the gain of each mode.

    Examples
    --------
    Build a block-circulant matrix from two small circulants.

    >>> import groupnet as gn
    >>> gn.Circulant([gn.Circulant([0, 1]), gn.Circulant([1, 1])])
    bcirc(circ(0, 1), circ(1, 1))

    On this ring of six, each node adds the values of its two neighbours to twice its own.

    >>> smoothing = gn.Circulant([2, 1, 0, 0, 0, 1])
    >>> print(smoothing.matrix)
    [[2. 1. 0. 0. 0. 1.]
     [1. 2. 1. 0. 0. 0.]
     [0. 1. 2. 1. 0. 0.]
     [0. 0. 1. 2. 1. 0.]
     [0. 0. 0. 1. 2. 1.]
     [1. 0. 0. 0. 1. 2.]]

    That amplifies slow waves, and removes the fastest wave, in which neighbours have opposite
    signs. The fastest has the frequency 3, because the waves 4 and 5 are the waves 2 and 1 running
    backwards.

    >>> print(smoothing.gains)
    [4. 3. 1. 0. 1. 3.]
    >>> smoothing.kind
    'low-pass'
    >>> ax = gn.plot.filter_response(smoothing)
    """

    def __init__(self, row: Sequence[Any] | FloatArray) -> None:
        try:
            entries = [getattr(entry, "matrix", entry) for entry in row]
            blocks = np.array([np.atleast_2d(entry) for entry in entries], float)
            valid = blocks.ndim == 3 and blocks.shape[1] == blocks.shape[2] > 0
        except (TypeError, ValueError):
            valid = False
        if not valid or not np.isfinite(blocks).all():
            raise InputError("a circulant's row holds finite numbers, or square blocks of one size")
        self._blocks = blocks

    @property
    def matrix(self) -> FloatArray:
        """The whole matrix, as a NumPy array.

        Examples
        --------
        Each row is the one above, shifted to the right.

        >>> import groupnet as gn
        >>> print(gn.Circulant([1, 2, 3]).matrix)
        [[1. 2. 3.]
         [3. 1. 2.]
         [2. 3. 1.]]
        """
        return _whole_matrix(self._blocks)

    @property
    def row(self) -> list[Any]:
        """The first row, as a list of numbers or of blocks.

        A block is a :class:`Circulant` if it can be written as one, and otherwise a NumPy array.

        Examples
        --------
        Both of these blocks are circulants themselves.

        >>> import groupnet as gn
        >>> gn.Circulant([[[0, 1], [1, 0]], [[1, 1], [1, 1]]]).row
        [circ(0, 1), circ(1, 1)]
        """
        if self._blocks.shape[1] == 1:
            return self._blocks.ravel().tolist()
        return [_as_entry(block) for block in self._blocks]

    @property
    def notation(self) -> str:
        """The matrix in short notation, such as "circ(0, 1)".

        ``circ(...)`` lists the numbers of the first row, and ``bcirc(...)`` lists its blocks. A
        block that is not a circulant is written in square brackets, with a semicolon between its
        rows.

        Examples
        --------
        The first of these blocks is a circulant, and the second is not.

        >>> import groupnet as gn
        >>> gn.Circulant([[[0, 1], [1, 0]], [[1, 0], [0, 0]]]).notation
        'bcirc(circ(0, 1), [1 0; 0 0])'
        """
        kind = "bcirc" if self._blocks.shape[1] > 1 else "circ"
        return f"{kind}({', '.join(map(_notation_of, self.row))})"

    @cached_property
    def _nested(self) -> FloatArray:
        """The first row with an axis for each nested cycle, and two for the plain blocks left.

        For example, three blocks that are each a circulant of 4 nodes give the shape (3, 4, 1, 1).
        """
        row = self._blocks
        while (count := _most_blocks(row)) > 1:
            blocks = row.reshape(-1, *row.shape[-2:])
            inner_rows = np.array([first_blocks(block, count) for block in blocks])
            row = inner_rows.reshape(*row.shape[:-2], *inner_rows.shape[1:])
        return row

    @property
    def _cycles(self) -> tuple[int, ...]:
        """The length of each nested cycle, the outermost first."""
        return self._nested.shape[:-2]

    @cached_property
    def _spectrum(self) -> tuple[ComplexArray, ComplexArray]:
        """The eigenvalues, and the modes as columns: by frequency, and then the highest first."""
        size = self._nested.shape[-1]
        by_frequency = np.fft.ifftn(self._nested, axes=range(len(self._cycles)), norm="forward")
        values, vectors = np.linalg.eig(by_frequency.reshape(-1, size, size))
        falling = np.argsort(-values.round(9), axis=1)
        values = np.take_along_axis(values, falling, axis=1)
        vectors = np.take_along_axis(vectors, falling[:, None], axis=2)

        # A mode is a wave around the cycles, times an eigenvector within the blocks.
        waves: ComplexArray = np.ones((1, 1))
        for length in self._cycles:
            waves = np.kron(waves, np.fft.ifft(np.eye(length), norm="ortho"))
        modes = np.hstack([np.kron(waves[:, [k]], within) for k, within in enumerate(vectors)])
        return np.real_if_close(values.ravel(), tol=1000), modes

    @property
    def eigenvalues(self) -> ComplexArray:
        r"""The number by which the matrix multiplies each mode, as an array.

        For a first row of :math:`n` numbers :math:`c_0, \dots, c_{n-1}`, the mode of frequency
        :math:`k` has the eigenvalue

        .. math:: \lambda_k = \sum_{j=0}^{n-1} c_j \, e^{2 \pi i j k / n} .

        They are computed by the fast Fourier transform, and come in the order of
        :attr:`frequencies`. The array is real if all of them are, and complex otherwise.

        See Also
        --------
        groupnet.Circulant.exact_eigenvalues : The same numbers without rounding.

        Examples
        --------
        Exchanging two nodes keeps the mode in which they are equal. It reverses the mode in which
        they are opposite.

        >>> import groupnet as gn
        >>> print(gn.Circulant([0, 1]).eigenvalues)
        [ 1. -1.]
        """
        return self._spectrum[0].copy()

    @property
    def modes(self) -> ComplexArray:
        r"""The eigenvectors, as the columns of a complex array.

        Each *mode* is a wave around the ring, and has the length 1. For a first row of :math:`n`
        numbers, the mode of frequency :math:`k` has the value
        :math:`e^{2 \pi i j k / n} / \sqrt{n}` at node :math:`j`. The columns come in the order of
        :attr:`frequencies`.

        See Also
        --------
        groupnet.Circulant.exact_modes : The modes without rounding.

        Examples
        --------
        On a ring of four nodes, the mode of frequency 0 is constant. The mode of frequency 2
        alternates.

        >>> import groupnet as gn
        >>> modes = gn.Circulant([0, 1, 0, 1]).modes
        >>> print(modes[:, 0].real)
        [0.5 0.5 0.5 0.5]
        >>> print(modes[:, 2].real)
        [ 0.5 -0.5  0.5 -0.5]
        """
        return self._spectrum[1].copy()

    @property
    def gains(self) -> FloatArray:
        """How much the matrix amplifies each mode, as an array.

        The *gain* of a mode is the absolute value of its eigenvalue. The gains come in the order of
        :attr:`frequencies`.

        Examples
        --------
        A ring of four nodes doubles the constant wave and the alternating one. It removes the other
        two.

        >>> import groupnet as gn
        >>> print(gn.Circulant([0, 1, 0, 1]).gains)
        [2. 0. 2. 0.]
        """
        return np.abs(self._spectrum[0]).round(12)

    @property
    def frequencies(self) -> list[tuple[int, ...]]:
        """The number of turns that each mode makes around the ring, as a list of tuples.

        For a plain circulant each tuple holds one number. If the blocks are circulants too, there
        are rings within a ring. The tuple then has a number for each level, with the outermost
        first. Blocks that are not circulants give several modes with the same frequency.

        On a ring of :math:`n` places, a wave of :math:`n - k` turns is a wave of :math:`k` turns
        that runs backwards. So the fastest waves have about :math:`n / 2` turns.

        Examples
        --------
        Compare one ring of four nodes with two rings of two.

        >>> import groupnet as gn
        >>> gn.Circulant([0, 1, 0, 1]).frequencies
        [(0,), (1,), (2,), (3,)]
        >>> gn.Circulant([gn.Circulant([0, 1]), gn.Circulant([1, 1])]).frequencies
        [(0, 0), (0, 1), (1, 0), (1, 1)]
        """
        size = self._nested.shape[-1]
        distinct = itertools.product(*map(range, self._cycles))
        return [frequency for frequency in distinct for _ in range(size)]

    @property
    def kind(self) -> str:
        r"""The kind of filter that the gains make, such as "low-pass".

        A mode *passes* if its gain is above :math:`1 / \sqrt{2}` of the largest gain. The kind
        tells which modes pass.

        =============  ===========================================================
        Kind           Meaning
        =============  ===========================================================
        "all-pass"     Every mode passes.
        "low-pass"     A slowest mode passes, and no fastest mode does.
        "high-pass"    A fastest mode passes, and no slowest mode does.
        "band-pass"    Only modes between the slowest and the fastest pass.
        "band-stop"    A slowest and a fastest mode pass, but some other does not.
        "zero"         Every gain is 0.
        =============  ===========================================================

        See Also
        --------
        groupnet.Circulant.paper_label : The paper's name for the filter, which may differ.

        Examples
        --------
        A sum of two nodes keeps what they share. A difference keeps what sets them apart.

        >>> import groupnet as gn
        >>> gn.Circulant([1, 1]).kind
        'low-pass'
        >>> gn.Circulant([1, -1]).kind
        'high-pass'
        """
        passed = self.gains > self.gains.max() / 2**0.5  # over half of the greatest power
        if not passed.any():
            return "zero"
        if passed.all():
            return "all-pass"
        # On a cycle of n places, a wave of n - k turns is one of k turns that runs backwards.
        cycles = np.array(self._cycles)
        turns = np.minimum(self.frequencies, cycles - self.frequencies)
        turns_per_step = (turns / cycles).sum(axis=1)
        passes_lowest = passed[turns_per_step == 0].any()
        passes_highest = passed[turns_per_step == turns_per_step.max()].any()
        if passes_lowest:
            return "band-stop" if passes_highest else "low-pass"
        return "high-pass" if passes_highest else "band-pass"

    @property
    def paper_label(self) -> str | None:
        """The name that Morone and Makse (2019) give this filter, or None.

        The paper calls circ(0, 1) "high-pass", circ(1, 1) "low-pass" and circ(0, 1, 0, 1)
        "sampling". Such a name need not agree with :attr:`kind`, which is computed from the gains.

        Examples
        --------
        The paper's high-pass filter has the eigenvalues 1 and -1. So it passes both of its modes
        with the same gain.

        >>> import groupnet as gn
        >>> exchange = gn.Circulant([0, 1])
        >>> exchange.paper_label
        'high-pass'
        >>> exchange.kind
        'all-pass'
        """
        return _PAPER_LABELS.get(self.notation)

    def _exact(self) -> list[tuple[Symbolic, Symbolic]]:
        """Return each exact eigenvalue with its mode, or refuse a matrix that is too large."""
        if self._nested.shape[-1] > _MOST_EXACT_BLOCK or len(self.frequencies) > _MOST_EXACT_NODES:
            raise TooLargeError(
                f"exact spectra take up to {_MOST_EXACT_NODES} nodes, in plain blocks of up to "
                f"{_MOST_EXACT_BLOCK}"
            )
        return _exact_eigenpairs(self._nested)

    def exact_eigenvalues(self) -> list[Symbolic]:
        """Return the eigenvalues as exact SymPy numbers.

        An entry such as 0.1 is taken to be exactly 1/10.

        Returns
        -------
        list of sympy.core.expr.Expr
            An eigenvalue for each mode, in the order of :attr:`frequencies`.

        Raises
        ------
        TooLargeError
            If the matrix has more than 64 rows, or has blocks of more than 4 rows that are not
            circulants.

        See Also
        --------
        groupnet.Circulant.eigenvalues : The same numbers as floats, for a matrix of any size.
        groupnet.Circulant.exact_modes : The eigenvectors that belong to them.

        Examples
        --------
        The eigenvalues of a pentagon hold the golden ratio.

        >>> import groupnet as gn
        >>> gn.Circulant([0, 1, 0, 0, 1]).exact_eigenvalues()[:3]
        [2, -1/2 + sqrt(5)/2, -sqrt(5)/2 - 1/2]
        """
        return [value for value, _ in self._exact()]

    def exact_modes(self) -> list[Symbolic]:
        """Return the eigenvectors as exact SymPy columns.

        Returns
        -------
        list of sympy.matrices.dense.Matrix
            A column for each of :meth:`exact_eigenvalues`. The columns are not scaled to the length
            1.

        Raises
        ------
        TooLargeError
            If the matrix has more than 64 rows, or has blocks of more than 4 rows that are not
            circulants.

        See Also
        --------
        groupnet.Circulant.modes : The modes as floats, for a matrix of any size.

        Examples
        --------
        These are the four waves on a ring of four nodes. SymPy writes the imaginary unit as ``I``.

        >>> import groupnet as gn
        >>> for mode in gn.Circulant([0, 1, 0, 1]).exact_modes():
        ...     print(list(mode))
        [1, 1, 1, 1]
        [1, I, -1, -I]
        [1, -1, 1, -1]
        [1, -I, -1, I]
        """
        return [mode for _, mode in self._exact()]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Circulant) and np.array_equal(self._blocks, row_of_blocks(other))

    def __hash__(self) -> int:
        return hash(self._blocks.shape)

    def __repr__(self) -> str:
        return self.notation

    def _table(self) -> Table:
        label = f"; the paper calls it {self.paper_label}" if self.paper_label else ""
        rows = zip(self.frequencies, self.eigenvalues.tolist(), self.gains.tolist(), strict=True)
        columns = ["frequency", "eigenvalue", "gain"]
        return Table(f"{self.notation}: {self.kind}{label}", columns, rows, {"eigenvalue": number})
