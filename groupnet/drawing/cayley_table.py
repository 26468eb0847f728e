"""A group's table of products, in which the cosets of a subgroup show as areas of one colour."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .._base.arrays import IntArray
from .._base.errors import TooLargeError
from .._base.files import PathLike
from .._base.integers import brief
from ..groups import Group, GroupLike, Permutation, as_group, indexed_group
from .canvas import PALETTE, Key, Style, canvas, dot, ink_on, legend, literal, short

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_ELEMENTS = 120  # enough for S5
_MOST_WRITTEN_ELEMENTS = 24  # with more, a cell has no room for text
_MOST_LETTERS_IN_ROW = 110  # with more, cells hold the elements' numbers and not their cycles


def _right_cosets(whole: Group, part: Group) -> list[list[Permutation]]:
    """Return the elements of each coset, the subgroup first, with the whole group's node names."""
    cosets = whole.cosets(part)  # which refuses what is no subgroup
    members = [element for element in whole.elements() if element in part]
    return [[coset.product_with(member) for member in members] for coset in cosets]


def _coset_fills(count: int) -> list[str]:
    """Return so many different colours: from the palette if it has enough, or else a spectrum."""
    from matplotlib import colormaps
    from matplotlib.colors import to_hex

    if count <= len(PALETTE):
        return list(PALETTE[:count])
    return [to_hex(colormaps["turbo"](share)) for share in np.linspace(0.05, 0.95, count)]


def _write_products(ax: Axes, products: IntArray, symbols: list[str], fills: list[str]) -> None:
    """Write each product's symbol in its cell. ``symbols`` and ``fills`` go by element."""
    style: Style = {"ha": "center", "va": "center", "size": 8, "parse_math": False}
    for (row, column), product in np.ndenumerate(products):
        ax.text(column, row, symbols[product], color=ink_on(fills[product]), **style)


def _label_axes(ax: Axes, row_labels: list[str], column_labels: list[str], coset_size: int) -> None:
    """Name the rows and columns, and draw a white line between each two cosets."""
    order = len(row_labels)
    size = 8 if order <= _MOST_WRITTEN_ELEMENTS else 5
    turn = 0 if order <= _MOST_WRITTEN_ELEMENTS else 90
    ax.set_yticks(range(order), [literal(text) for text in row_labels], size=size)
    ax.set_xticks(range(order), [literal(text) for text in column_labels], size=size, rotation=turn)
    ax.xaxis.tick_top()
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    borders = np.arange(coset_size, order, coset_size) - 0.5
    width = min(1.5, 36 / order)
    ax.hlines(borders, -0.5, order - 0.5, color="white", linewidth=width)
    ax.vlines(borders, -0.5, order - 0.5, color="white", linewidth=width)


def _coset_key(representatives: list[Permutation], fills: list[str]) -> Key:
    """Return an entry for each coset of a subgroup H, or a hint if they are too many."""
    if len(fills) > len(PALETTE):
        return [("each coset of H has the colour that starts its rows", {"linestyle": ""})]
    names = ["H", *(f"H * {short(g, 24)}" for g in representatives[1:])]
    return [(name, dot(fill)) for name, fill in zip(names, fills, strict=True)]


def cayley_table(
    group: GroupLike,
    subgroup: GroupLike | None = None,
    *,
    ax: Axes | None = None,
    path: PathLike | None = None,
) -> Axes:
    """Draw the multiplication table of a group.

    Each cell holds the product ``row * column``, in which the row is applied first. Each element
    has a colour of its own.

    If you give a subgroup, the elements are sorted and coloured by its right cosets instead. The
    table falls into squares of one colour exactly if the subgroup is normal. Those squares are then
    the table of the quotient group.

    Parameters
    ----------
    group : GroupLike
        The group, with up to 120 elements.
    subgroup : GroupLike, optional
        The subgroup whose cosets are to be shown.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    path : PathLike, optional
        A file in which to save the figure. Its name must end in .svg, .pdf or .png.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that hold the picture.

    Raises
    ------
    InputError
        If ``subgroup`` is not a subgroup of ``group``.
    TooLargeError
        If the group has more than 120 elements.

    See Also
    --------
    groupnet.Group.cosets : List the cosets of a subgroup.
    groupnet.plot.cayley_graph : Draw only the products with the generators.

    Examples
    --------
    The three rotations of a triangle are a normal subgroup of its six symmetries. So the table
    falls into four squares.

    >>> import groupnet as gn
    >>> triangle = gn.Group(["(a b)", "(a b c)"])
    >>> ax = gn.plot.cayley_table(triangle, "(a b c)")
    """
    from matplotlib.colors import to_rgb

    whole = as_group(indexed_group(group))
    if whole.order > _MOST_ELEMENTS:
        raise TooLargeError(
            f"cannot draw {brief(whole.order)} elements; the limit is {_MOST_ELEMENTS}"
        )
    part = as_group(indexed_group([] if subgroup is None else subgroup))
    cosets = _right_cosets(whole, part)
    elements = [element for coset in cosets for element in coset]
    number = {element: k for k, element in enumerate(elements)}
    products = np.array([[number[p * q] for q in elements] for p in elements])
    coset_fills = _coset_fills(len(cosets))
    fills = np.repeat(coset_fills, part.order).tolist()

    names = [short(element, 40) for element in elements]
    symbols = names
    if len(names) * max(map(len, names)) > _MOST_LETTERS_IN_ROW:
        symbols = [str(k) for k in range(len(names))]
        names = [f"{name} = {k}" for k, name in enumerate(names)]
    cell = 0.07 * max(map(len, symbols)) + 0.15  # in inches
    side = float(np.clip(cell * len(names), 3.5, 11))
    margin = 0.07 * max(map(len, names))
    with canvas(ax, path, side + margin + 0.3, side + 1.3) as ax:
        ax.imshow(np.array([to_rgb(fill) for fill in fills])[products], interpolation="nearest")
        if len(elements) <= _MOST_WRITTEN_ELEMENTS:
            _write_products(ax, products, symbols, fills)
        _label_axes(ax, names, symbols, part.order)
        ax.set_ylabel("row * column: the row is applied first", size=9)
        title = short(whole.name, 30)
        if subgroup is None:
            legend(ax, [("each element has the colour that starts its row", {"linestyle": ""})])
        else:
            normality = "normal" if part.is_normal_in(whole) else "not normal"
            title += f", by the cosets of H = {short(part.name, 30)}, which is {normality}"
            legend(ax, _coset_key([coset[0] for coset in cosets], coset_fills), 3)
        ax.set_title(literal(title), size=11)
    return ax
