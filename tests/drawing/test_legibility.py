"""Figures can be read at the width of a page, and their marks keep clear of each other."""

import itertools

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

import groupnet as gn
from groupnet.drawing.canvas import untracked

PAGE_PIXELS = 740


@pytest.fixture(autouse=True)
def _without_pyplot():
    with untracked():
        yield


@pytest.fixture(scope="module")
def forward():
    return gn.analyze("forward-gap", generators="paper", samples=0)


def axes(width, height):
    return Figure((width, height), layout="constrained").add_subplot()


def laid_out(ax):
    ax.figure.draw_without_rendering()
    return ax


def ring():
    links = [(f"E{k}", f"P{k}", 2) for k in range(6)]
    links += [(f"P{k}", f"E{(k + 1) % 6}", 1) for k in range(6)]
    return gn.Network(links, directed=True)


def fibre_repair():
    circuit = gn.load("forward-gap", binary=True, loops=False)
    return gn.repair_fibres(circuit, classes=[("AVBL", "AVBR")], samples=0)


def cell_types():
    circuit = gn.load("forward-gap")
    return gn.cell_types(circuit, known=circuit.categories)


def test_a_proved_step_claims_only_that_its_edits_are_needed():
    curve = gn.repair_curve(nx.path_graph(4), epsilon=1, restarts=2)
    key = gn.plot.repair_curve(curve).get_legend()
    assert [text.get_text() for text in key.get_texts()] == ["proved: no fewer edits will do"]
    assert "may still give fewer orbits" in " ".join(str(curve).split())


def line_widths(weights):
    star = gn.Network([("hub", f"n{k}", weight) for k, weight in enumerate(weights)])
    return np.sort(gn.plot.circuit(star).collections[0].get_linewidths())


@pytest.mark.parametrize("weights", [(1, 1, 1, 3), (1, 2, 2, 3), (1, 3, 3, 3)])
def test_three_times_the_weight_is_over_twice_as_thick(weights):
    widths = line_widths(weights)
    assert widths[-1] > 2 * widths[0]


def test_extreme_weights_keep_their_order_and_a_sensible_width():
    widths = line_widths([1e-6, 1, 2, 3, 1e6])
    ordinary = line_widths([5] * 5)[0]
    assert (np.diff(widths) > 0).all()
    assert ordinary / 5 < widths[0] < widths[-1] < 3 * ordinary


def test_the_panels_of_blocks_share_a_scale_of_weights():
    light, heavy = gn.plot.blocks(gn.Network([("a", "b", 1), ("c", "d", 3)])).child_axes
    widths = sorted(panel.collections[0].get_linewidths()[0] for panel in (light, heavy))
    assert widths[1] > 2 * widths[0]


def test_no_name_round_a_sector_stands_on_end(forward):
    real, _ = gn.plot.sector(forward, "AVBL").child_axes
    turns = [abs((text.get_rotation() + 180) % 360 - 180) for text in real.texts]
    assert 0 < max(turns) <= 45


@pytest.mark.parametrize("width", [2.5, 4, 6])
def test_a_legend_does_not_squeeze_the_sides(forward, width):
    ax = laid_out(gn.plot.sides(forward, ax=axes(width, 5)))
    assert ax.get_position().width > 0.7
    assert ax.get_legend().get_window_extent().width < ax.figure.bbox.width


@pytest.mark.parametrize(
    "draw",
    [
        pytest.param(gn.plot.partitions, id="partitions"),
        pytest.param(gn.plot.blocks, id="blocks"),
        pytest.param(lambda _: gn.plot.ring(ring()), id="ring"),
        pytest.param(lambda _: gn.plot.fibre_repair(fibre_repair()), id="fibre_repair"),
        pytest.param(lambda _: gn.plot.matrix(cell_types()), id="cell_types"),
    ],
)
def test_lettering_is_legible_on_a_page(forward, draw):
    figure = laid_out(draw(forward)).figure
    points = min(text.get_size() for text in figure.findobj(Text) if text.get_text())
    assert points / 72 * PAGE_PIXELS / figure.get_figwidth() >= 10


def test_the_key_of_a_rings_gains_is_clear_of_the_chart():
    gains = laid_out(gn.plot.ring(ring())).child_axes[1]
    key = gains.get_legend().get_window_extent()
    assert not key.overlaps(gains.bbox)
    assert not key.overlaps(gains.xaxis.label.get_window_extent())


def test_the_blocks_of_a_lone_sector_fill_their_figure():
    ax = laid_out(gn.plot.blocks(nx.cycle_graph(4)))
    tallest = max(disc.get_window_extent().height for disc in ax.child_axes[0].patches)
    assert tallest > 0.5 * ax.figure.bbox.height


@pytest.mark.slow
def test_the_panels_of_a_study_are_clear_of_each_other():
    worms = [f"witvliet2021-{k}" for k in range(1, 9)]
    ax = laid_out(gn.plot.study(gn.study(worms, permutations="partner")))
    left, right = (panel.get_tightbbox() for panel in ax.child_axes)
    assert not left.overlaps(right)


def test_a_colour_bar_has_plain_numbers(forward):
    bar = laid_out(gn.plot.side_matrix(forward)).child_axes[-1]
    numbers = {text.get_text() for text in bar.get_yticklabels(which="both")}
    assert {"1", "2", "5"} <= numbers
    assert not any("$" in number for number in numbers)


def test_a_histogram_of_few_values_has_no_gaps():
    links = [("SL", "IL"), ("SR", "IR"), ("SR", "IL"), ("IL", "H"), ("IR", "H")]
    links += [("H", "M1"), ("H", "M2"), ("H", "M3")]
    test = gn.significance(gn.Network(links), "(SL SR)(IL IR)", samples=500)
    ax = gn.plot.null_distribution(test)
    bars = [bar.get_bbox() for bar in ax.patches]
    shares = [count / 500 for count in test.sectors[0].counts if count]
    assert [bar.height for bar in bars] == pytest.approx(shares)
    assert [bar.x1 for bar in bars[:-1]] == pytest.approx([bar.x0 for bar in bars[1:]])
    assert ax.get_xlim()[0] <= 0


@pytest.mark.parametrize("generators", [["(1 2 3)", "(1 2)(3 4)"], ["(1 2 3 4)", "(1 2)"]])
def test_no_line_of_a_lattice_runs_through_a_box(generators):
    ax = laid_out(gn.plot.subgroup_lattice(gn.Group(generators)))
    boxes = [text.get_window_extent().padded(-2) for text in ax.texts]
    paths = [ax.transData.transform_path(line.get_path()) for line in ax.lines]
    for path, box in itertools.product(paths, boxes):
        assert not path.intersects_bbox(box, filled=False)


def test_the_key_of_an_ideal_counts_the_weights_that_changed():
    star = gn.Network([("hub", "a", 1), ("hub", "b", 2), ("hub", "c", 3)])
    _, ideal = gn.plot.real_and_ideal(star, "(a b c)").child_axes
    entries = [text.get_text() for text in ideal.get_legend().get_texts()]
    assert "2 links reweighted, not marked" in entries
