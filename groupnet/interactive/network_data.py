"""A network and its ideal at their places, as JSON for the scripts. In SVG, y points down."""

import numpy as np

from .._base.files import Json
from .._base.text import printable
from ..drawing.canvas import short
from ..drawing.labels import labels
from ..drawing.layout import Layout
from ..drawing.links import bends, widths
from ..drawing.painter import layer_colour
from ..drawing.scene import Scene
from ..network import Layer

_BEND_PER_LAYER = 0.06  # keeps apart the links of different layers between the same two nodes


def _in_either(real: Layer, ideal: Layer) -> Layer:
    """Return a layer that has the links of both. Its weights mean nothing."""
    source = np.r_[real.source, ideal.source]
    target = np.r_[real.target, ideal.target]
    return Layer.build(real.name, real.directed, source, target, np.ones(len(source)))


def _layer_data(scene: Scene, layout: Layout, number: int) -> Json:
    """Return a layer's links as columns. A link that one of the two networks lacks weighs 0."""
    real = scene.network.layers[number]
    ideal = scene.ideal.layers[number]
    links = _in_either(real, ideal)
    bend = bends(layout, links) + number * _BEND_PER_LAYER
    data: Json = {
        "name": printable(real.name),
        "directed": real.directed,
        "colour": layer_colour(number, len(scene.network.layers)),
        "source": links.source.tolist(),
        "target": links.target.tolist(),
        "bend": (-bend).round(3).tolist(),
    }
    for name, layer in (("real", real), ("ideal", ideal)):
        weighted = links.with_weights(layer.weights_at(links.source, links.target))
        width = widths(weighted, scene.weight_scale, scene.network.link_count)
        data[name] = {"weight": weighted.weight.tolist(), "width": width.round(4).tolist()}
    return data


def _stamp(scene: Scene) -> str:
    """Return a text that changes when the numbers of nodes or of layers change their meaning."""
    layer_names = tuple(layer.name for layer in scene.network.layers)
    return str(hash((scene.network.nodes, layer_names)))


def network_data(scene: Scene, layout: Layout) -> Json:
    """Return the nodes with their places and labels, and the links of each layer."""
    places, reach = labels(layout)
    nodes = []
    for position, node in enumerate(scene.network.nodes):
        x, y = layout.xy[position].round(5).tolist()
        label = places[position]
        nodes.append(
            {
                "name": printable(node),
                "label": short(node),
                "x": x,
                "y": -y,
                "labelX": round(label.dx, 4),
                "labelY": round(-label.dy, 4),
            }
        )
    return {
        "nodes": nodes,
        "stamp": _stamp(scene),
        "radius": float(layout.radius[0]),
        "fontSize": places[0].height,
        "labelsInside": layout.inscribed,
        "drawingRadius": reach,
        "hasIdeal": scene.ideal.layers != scene.network.layers,
        "layers": [_layer_data(scene, layout, k) for k in range(len(scene.network.layers))],
    }
