"""The entries that legends share: for the colours of sectors, and for the lines of links."""

import numpy as np

from .._base.arrays import joined
from .._base.text import plural
from ..network import IndexedNetwork
from .canvas import FIXED, LINK, PALETTE, Key, dot, short
from .painter import layer_colour
from .scene import Scene

_MOST_LISTED_LAYERS = 4  # with more, their colours repeat


def sector_label(scene: Scene, sector: int) -> str:
    """Return what a legend calls a sector, as "sector 1: C2". ``sector`` counts from 0."""
    return f"sector {sector + 1}: {short(scene.group.sectors[sector].name, 22)}"


def sector_key(scene: Scene) -> Key:
    """Return entries for as many sectors as have colours of their own, and for the fixed nodes."""
    count = len(scene.members)
    doubted_last = sorted(range(count), key=set(scene.doubted).__contains__)
    listed = sorted(doubted_last[: len(PALETTE)])
    key = []
    for k in listed:
        text = sector_label(scene, k)
        style = dot(scene.fill(k))
        if scene.supported and scene.supported[k]:
            style["markeredgewidth"] = 1.5
        key.append((text, style))
    if (scene.sector < 0).any():
        key.append(("fixed", dot(FIXED)))
    if count > len(listed):
        others = plural(count - len(listed), "more sector")
        key.append((f"{others}; colours repeat", {"linestyle": ""}))
    return key + verdict_key(scene)


def verdict_key(scene: Scene) -> Key:
    """Return entries for heavy rims and pale colours, if the scene has any."""
    key: Key = []
    if any(scene.supported):
        key.append(("heavy rim: supported", dot("#FFFFFF") | {"markeredgewidth": 1.5}))
    if scene.doubted:
        key.append(("pale: not enough evidence", {"linestyle": ""}))
    return key


def weight_key(network: IndexedNetwork) -> Key:
    """Return entries for thick and dotted lines, if the network has any."""
    weights = joined([layer.weight for layer in network.layers])
    key: Key = []
    if len(np.unique(np.abs(weights))) > 1:
        key.append(("thicker is heavier", {"color": LINK, "linewidth": 3}))
    if (weights < 0).any():
        key.append(("negative", {"color": LINK, "linestyle": ":"}))
    return key


def link_key(network: IndexedNetwork) -> Key:
    """Return entries for the layers, if there are several, and for the weights."""
    names = network.layer_names
    key: Key = []
    if len(names) > 1:
        for k, name in enumerate(names[:_MOST_LISTED_LAYERS]):
            key.append((short(name), {"color": layer_colour(k, len(names))}))
    return key + weight_key(network)
