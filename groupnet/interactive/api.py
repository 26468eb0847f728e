"""`explore`, which opens a view in a notebook."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._base.errors import InputError
from ..drawing.positions import Positions
from ..drawing.subjects import Subject, scene_of
from ..groups import Group, GroupLike
from ..network import Network
from .state import State

if TYPE_CHECKING:
    from .widget import View


def explore(
    subject: Subject | Group, group: GroupLike | None = None, *, pos: Positions | None = None
) -> View:
    """Show a network and its symmetries in a notebook, as a view to click on.

    Click a node to see its orbit and its stabilizer. Choose an element of the group to watch the
    nodes move. Click a subgroup to see its orbits and cosets, or a sector to see its blocks and
    circulants. Add or remove a link, and the group changes at once.

    The view is a Jupyter widget. It shows as a still picture where Python is not running, as in
    this manual. :doc:`/how-to/exploring` gives a tour.

    Parameters
    ----------
    subject : Subject or Group
        What to show. This is a network, or a result such as that of :func:`analyze` or
        :func:`find_mirror`. It may also be a :class:`Group`, which is shown on nodes without links.
    group : GroupLike, optional
        The group to show. By default it is the network's exact group, or the result's group.
    pos : Positions, optional
        The place of each node, as ``{node: (x, y)}``, or anything else that :func:`plot.circuit`
        takes. By default the places are chosen so that the symmetry is visible.

    Returns
    -------
    View
        The widget. Its attributes, which the notes list, follow your clicks. Setting one of them
        updates the view.

    Raises
    ------
    InputError
        If anywidget is not installed. The extra ``notebooks`` brings it.
    TooLargeError
        If the network has more than 600 nodes or 12,000 links.

    See Also
    --------
    groupnet.plot.circuit : Draw a still picture.
    groupnet.save_report : Write a web page that needs no Python.

    Notes
    -----
    The view has these attributes.

    ``network``
        The network, with the links that were added and removed.
    ``group``
        The group. After a change to the network, it is that network's exact group.
    ``element``
        The permutation that is applied. At first it is the identity.
    ``selected``
        The selected node, or None.
    ``sector``
        The chosen sector, as its position in ``group.sectors``, or None.
    ``subgroup``
        The chosen subgroup, or None.
    ``pos``
        The place of each node, which the figures of :mod:`groupnet.plot` take.

    ``view.observe(function, "group")`` calls a function whenever the group changes. The other
    attributes can be observed in the same way.

    Examples
    --------
    Open a view of a cube. In a notebook, end a cell with ``view`` to show it.

    >>> import groupnet as gn
    >>> import networkx as nx
    >>> view = gn.explore(nx.cubical_graph())
    >>> view.group.order
    48

    Remove a link from Python, as a click would. Only four symmetries are left.

    >>> view.network = view.network.edited(remove=[(0, 1)])
    >>> view.group.order
    4
    """
    try:
        import anywidget  # noqa: F401
    except ImportError:
        raise InputError("explore needs anywidget: pip install '.[notebooks]'") from None
    from .widget import View

    if isinstance(subject, Group):
        group = subject if group is None else group
        subject = Network(nodes=subject.nodes)
    return View(State.of(scene_of(subject, group), pos))
