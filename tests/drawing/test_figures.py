import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from makers import fewer, mixed, seeds, symmetric
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import groupnet as gn
from groupnet.drawing.layout import layout_at
from groupnet.drawing.links import curves
from groupnet.drawing.positions import positions
from groupnet.drawing.subjects import scene_of
from groupnet.network import indexed


@pytest.fixture(scope="module")
def result():
    return gn.analyze(gn.load("forward-gap"), generators="paper", samples=200)


def axes(side=6):
    return Figure((side, side)).add_subplot()


@pytest.mark.slow
@given(seeds)
def test_the_layout_keeps_nodes_apart(seed):
    net = symmetric(seed) if seed % 2 else mixed(seed, most=9, least=1)
    scene = scene_of(net)
    layout = layout_at(scene.network, positions(scene))
    for i, j in itertools.combinations(range(len(net)), 2):
        assert np.hypot(*layout.xy[i] - layout.xy[j]) > layout.radius[i] + layout.radius[j]
    assert all(np.isfinite(part).all() for x in indexed(net).layers for part in curves(layout, x))


def test_a_result_is_drawn_with_a_reflection_of_its_ideal(result):
    pos = gn.plot.layout_of(result)
    node_at = {(round(x, 6), round(y, 6)): node for node, (x, y) in pos.items()}
    mirror = {node: node_at[-x, y] for (x, y), node in node_at.items()}
    assert mirror in result.group
    assert mirror["AVBL"] == "AVBR"


def test_a_sector_has_one_colour_everywhere(result):
    ax = gn.plot.circuit(result, ax=axes())
    fill = {
        n: to_hex(disc.get_facecolor()) for n, disc in zip(result.network, ax.patches, strict=True)
    }
    shades = gn.plot.matrix(result, ax=axes()).patches[::3]
    for k, sector in enumerate(result.sectors):
        histogram = gn.plot.null_distribution(result, k, ax=axes()).patches[0]
        assert (
            {fill[n] for n in sector.nodes}
            == {to_hex(histogram.get_facecolor())}
            == {to_hex(shades[k].get_facecolor())}
        )
    assert len(set(fill.values())) == len(result.sectors) + 1


def test_labels_of_the_whole_worm_are_legible_and_clear_of_each_other(tmp_path):
    ax = gn.plot.circuit(gn.load("varshney2011"), path=tmp_path / "worm.png")
    sizes = [text.get_size() for text in ax.texts]
    assert len(sizes) == 279
    assert min(sizes) > 5.5
    ax.figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_added_links_are_marked(result):
    real, ideal = gn.plot.real_and_ideal(result, ax=axes()).child_axes
    assert [len(panel.collections[1].get_segments()) for panel in (real, ideal)] == [0, 8]


@pytest.mark.parametrize(("draw", "count"), [("real_and_ideal", 2), ("partitions", 4)])
@pytest.mark.parametrize(("size", "columns"), [((10, 10), 2), ((5, 12), 1)])
def test_panels_stand_in_one_column_on_tall_axes(result, draw, count, size, columns):
    ax = getattr(gn.plot, draw)(result, ax=Figure(size).add_subplot())
    boxes = [panel.get_axes_locator()(panel, None) for panel in ax.child_axes]
    assert len(boxes) == count
    assert len({round(box.x0, 6) for box in boxes}) == columns
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * count


def test_a_large_network_falls_back_to_a_summary():
    for draw in (gn.plot.circuit, gn.plot.matrix, gn.plot.real_and_ideal):
        ax = draw(nx.star_graph(1000), ax=axes())
        assert [label.get_text() for label in ax.get_yticklabels()] == ["S1000"]


@pytest.mark.parametrize(
    ("kind", "start"), [("svg", b"<?xml"), ("pdf", b"%PDF"), ("png", b"\x89PNG")]
)
def test_names_stay_text_in_every_format(tmp_path, kind, start):
    names = ["$x_1", r"$\oops{$", "<b>", "_a&b"]
    net = gn.Network(
        nx.utils.pairwise(names, cyclic=True), categories=dict(zip(names, names, strict=True))
    )
    found = gn.analyze(net, generators=[[names]], samples=20)
    drawings = [
        (gn.plot.circuit, found),
        (gn.plot.matrix, found),
        (gn.plot.cayley_graph, found.group),
        (gn.plot.null_distribution, found),
    ]
    for draw, subject in drawings + [(gn.plot.partitions, found)] * (kind == "svg"):
        draw(subject, path=tmp_path / f"figure.{kind}")
        assert (tmp_path / f"figure.{kind}").read_bytes().startswith(start)


@fewer(10)
@given(seeds)
def test_any_small_network_gets_a_report(tmp_path_factory, seed):
    path = tmp_path_factory.mktemp("out") / "report.html"
    result = gn.analyze(mixed(seed), restarts=1, samples=20)
    gn.save_report(result, path)
    assert path.read_text("utf-8").count('<tr data-sector="') == len(result.sectors)


def test_charts_show_their_data():
    assert gn.plot.filter_response(gn.Circulant([0, 1, 0, 1]), ax=axes()).lines[
        0
    ].get_ydata().tolist() == [2, 0, 2, 0]
    square = gn.Group(["(a b c d)", "(a c)"])
    assert len(gn.plot.normal_lattice(square, ax=axes()).lines) == 7
    every = gn.plot.subgroup_lattice(square, ax=axes())
    filled = [box.get_bbox_patch().get_facecolor()[:3] != (1, 1, 1) for box in every.texts]
    assert (len(every.lines), len(filled), sum(filled)) == (15, 10, 6)
    assert len(gn.plot.cayley_graph(square, ax=axes()).lines) == 16
    with pytest.raises(gn.InputError, match=r"\.svg, \.pdf or \.png"):
        gn.plot.normal_lattice(square, path="lattice.bmp")


def test_results_convert_to_pandas(result):
    frame = result.to_pandas()
    assert frame["ε"].tolist() == [sector.epsilon for sector in result.sectors]
    assert "<i>S</i><sub>5</sub>" in result._repr_html_()


def test_a_mirror_is_drawn_as_one_though_the_network_has_exact_twins():
    sides = [("a", "b", 9), ("b", "c", 5), ("A", "B", 8), ("B", "C", 5), ("a", "A", 1)]
    twins = [("c", "x"), ("c", "y")]
    pairs = [("a", "A"), ("b", "B"), ("c", "C"), ("x", "x"), ("y", "y")]
    position = gn.plot.layout_of(gn.find_mirror(gn.Network(sides + twins), known=pairs))
    for left, right in pairs:
        x, y = position[left]
        assert position[right] == pytest.approx((-x, y), abs=1e-6)
