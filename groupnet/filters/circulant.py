"""Circulant and block-circulant matrices, and their spectra."""

import itertools
from collections.abc import Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from .._base.arrays import ComplexArray, FloatArray
from .._base.errors import InputError, TooLargeError
from .._base.tables import Table, Tabular, number

Symbolic: TypeAlias = Any  # a number or a matrix of SymPy, which ships no types

_PAPER_LABELS = {
    "circ(0, 1)": "high-pass",
    "circ(1, 1)": "low-pass",
    "circ(0, 1, 0, 1)": "sampling",
}
_EXACT_BLOCK = 4  # no formula gives the eigenvalues of a larger block


def row_of_blocks(circulant: "Circulant") -> FloatArray:
    """Return the first row as plain blocks, from which the circulant can be built again."""
    return circulant._blocks  # noqa: SLF001


def first_blocks(matrix: FloatArray, count: int) -> FloatArray:
    """Return the first row of blocks of a matrix that has ``count`` by ``count`` of them."""
    size = len(matrix) // count
    return matrix[:size].reshape(size, count, size).swapaxes(0, 1)


def cycled(blocks: FloatArray) -> FloatArray:
    """Build the matrix in which each row of blocks is the one above, shifted right."""
    count, size, _ = blocks.shape
    shift = (np.arange(count) - np.arange(count)[:, None]) % count
    return blocks[shift].swapaxes(1, 2).reshape(count * size, count * size)


def _finest_cycle(matrices: FloatArray) -> int:
    """Return the largest number of blocks in which all the matrices are block-circulant."""
    size = matrices.shape[-1]
    counts = (count for count in range(size, 0, -1) if size % count == 0)
    return next(
        c for c in counts if (np.roll(matrices, (size // c,) * 2, (-2, -1)) == matrices).all()
    )


class Circulant(Tabular):
    """A matrix in which each row is the one above, shifted right. Its entries may be blocks.

    It prints as a table of its modes.

    Parameters
    ----------
    row
        The first row: numbers, or square blocks of one size, which may be circulants themselves.

    Examples
    --------
    >>> import groupnet as gn
    >>> high, low = gn.Circulant([0, 1]), gn.Circulant([1, 1])
    >>> gn.Circulant([high, low])
    bcirc(circ(0, 1), circ(1, 1))
    >>> high.gains.tolist(), high.kind, high.paper_label
    ([1.0, 1.0], 'all-pass', 'high-pass')
    """

    def __init__(self, row: Sequence[Any] | FloatArray) -> None:
        try:
            blocks = np.array([np.atleast_2d(getattr(x, "matrix", x)) for x in row], float)
            valid = blocks.ndim == 3 and blocks.shape[1] == blocks.shape[2] > 0
        except (TypeError, ValueError):
            valid = False
        if not valid or not np.isfinite(blocks).all():
            raise InputError("a circulant's row holds finite numbers, or square blocks of one size")
        self._blocks = blocks

    @property
    def matrix(self) -> FloatArray:
        """The whole matrix."""
        return cycled(self._blocks)

    @property
    def row(self) -> list[Any]:
        """The first row: numbers, or blocks, which are circulants where they can be."""
        if self._blocks.shape[1] == 1:
            return self._blocks.ravel().tolist()
        counts = (_finest_cycle(block) for block in self._blocks)
        pairs = zip(self._blocks, counts, strict=True)
        return [Circulant(first_blocks(b, c)) if c > 1 else b.copy() for b, c in pairs]

    @property
    def notation(self) -> str:
        """The matrix written as ``circ(...)`` or ``bcirc(...)``; a plain block is in brackets."""

        def written(entry: "float | Circulant | FloatArray") -> str:
            if isinstance(entry, np.ndarray):
                return f"[{'; '.join(' '.join(f'{x:.6g}' for x in line) for line in entry)}]"
            return entry.notation if isinstance(entry, Circulant) else f"{entry:.6g}"

        kind = "bcirc" if self._blocks.shape[1] > 1 else "circ"
        return f"{kind}({', '.join(map(written, self.row))})"

    @cached_property
    def _nested(self) -> FloatArray:
        """The first row with an axis for each nested cycle, and two for what is left."""
        row = self._blocks
        while (count := _finest_cycle(row)) > 1:
            parts = np.array([first_blocks(b, count) for b in row.reshape(-1, *row.shape[-2:])])
            row = parts.reshape(*row.shape[:-2], *parts.shape[1:])
        return row

    @cached_property
    def _spectrum(self) -> tuple[ComplexArray, ComplexArray]:
        cycles, size = self._nested.shape[:-2], self._nested.shape[-1]
        reduced = np.fft.ifftn(self._nested, axes=range(len(cycles)), norm="forward")
        values, vectors = np.linalg.eig(reduced.reshape(-1, size, size))
        order = np.argsort(-values.round(9), axis=1)
        values = np.take_along_axis(values, order, axis=1)
        vectors = np.take_along_axis(vectors, order[:, None], axis=2)
        waves: ComplexArray = np.ones((1, 1))
        for count in cycles:
            waves = np.kron(waves, np.fft.ifft(np.eye(count), norm="ortho"))
        modes = np.hstack([np.kron(waves[:, [k]], vector) for k, vector in enumerate(vectors)])
        return np.real_if_close(values.ravel(), 1000), modes

    @property
    def eigenvalues(self) -> ComplexArray:
        """The eigenvalue of each mode, by FFT."""
        return self._spectrum[0].copy()

    @property
    def modes(self) -> ComplexArray:
        """The eigenvectors as columns of length 1, in order of frequency."""
        return self._spectrum[1].copy()

    @property
    def gains(self) -> FloatArray:
        """How much the matrix amplifies each mode: the size of its eigenvalue."""
        return np.abs(self._spectrum[0]).round(12)

    @property
    def frequencies(self) -> list[tuple[int, ...]]:
        """How many turns each mode makes around each nested cycle."""
        turns = itertools.product(*map(range, self._nested.shape[:-2]))
        return [k for k in turns for _ in range(self._nested.shape[-1])]

    @property
    def kind(self) -> str:
        """What the gains make it: all-pass, low-pass, high-pass, band-pass, band-stop or zero."""
        cycles = np.array(self._nested.shape[:-2])
        pitch = (np.minimum(self.frequencies, cycles - self.frequencies) / cycles).sum(axis=1)
        passed = self.gains > self.gains.max() / 2**0.5
        if passed.all() or not passed.any():
            return "all-pass" if passed.any() else "zero"
        low, high = passed[pitch == 0].any(), passed[pitch == pitch.max()].any()
        if low:
            return "band-stop" if high else "low-pass"
        return "high-pass" if high else "band-pass"

    @property
    def paper_label(self) -> str | None:
        """What Morone and Makse call this filter, if they name it."""
        return _PAPER_LABELS.get(self.notation)

    def _exact(self) -> list[tuple[Symbolic, Symbolic]]:
        import sympy

        cycles, size = self._nested.shape[:-2], self._nested.shape[-1]
        if size > _EXACT_BLOCK or len(self.frequencies) > 64:
            raise TooLargeError("exact spectra take up to 64 nodes, in plain blocks of up to 4")
        places, found = list(itertools.product(*map(range, cycles))), []
        blocks = [
            sympy.Matrix(
                size, size, [sympy.Rational(repr(x)) for x in self._nested[j].ravel().tolist()]
            )
            for j in places
        ]
        for k in places:
            turns = [sum(map(sympy.Rational, np.multiply(j, k).tolist(), cycles)) for j in places]
            wave = [sympy.expand_complex(sympy.exp(2 * sympy.pi * sympy.I * t)) for t in turns]
            reduced = sum((w * b for w, b in zip(wave, blocks, strict=True)), sympy.zeros(size))
            pairs = (
                [(reduced[0].expand(), 1, [sympy.ones(1)])] if size == 1 else reduced.eigenvects()
            )
            falling = np.argsort([-np.round(complex(pair[0]), 9) for pair in pairs])
            for value, count, vectors in (pairs[i] for i in falling):
                modes = [sympy.Matrix.vstack(*(w * v for w in wave)) for v in vectors]
                found += [(value, modes[min(i, len(modes) - 1)]) for i in range(count)]
        return found

    def exact_eigenvalues(self) -> list[Symbolic]:
        """Return the eigenvalues as SymPy numbers, in order of frequency.

        >>> import groupnet as gn
        >>> gn.Circulant([0, 1, 0, 0, 1]).exact_eigenvalues()[:2]
        [2, -1/2 + sqrt(5)/2]
        """
        return [value for value, _ in self._exact()]

    def exact_modes(self) -> list[Symbolic]:
        """Return a SymPy column for each of :meth:`exact_eigenvalues`, not normalised.

        >>> import groupnet as gn
        >>> gn.Circulant([0, 1, 0, 1]).exact_modes()[1].T
        Matrix([[1, I, -1, -I]])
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
