"""The figures of whole connectomes, read back from their axes."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from makers import fewer, mixed, planted_mirror, seeds
from matplotlib.figure import Figure
from matplotlib.text import Text

import groupnet as gn

SWAP = [(v, v + 1) for v in range(0, 40, 2)]


def axes():
    return Figure().add_subplot()


def test_partners_are_level_and_a_link_without_an_image_is_marked():
    links = [*planted_mirror(40, 150, seed=0, differing=0).links, (0, 22, 50)]
    net = gn.Network(links, nodes=range(40), directed=True)
    kept, broken, nodes, *_ = gn.plot.sides(net, gn.Permutation(SWAP), ax=axes()).collections
    xy = np.asarray(nodes.get_offsets())
    assert xy[::2] == pytest.approx(xy[1::2] * [-1, 1])
    assert np.array_equal(broken.get_segments(), [xy[[0, 22]]])
    assert len(kept.get_segments()) > 100


def test_an_exact_mirror_gives_equal_blocks():
    net = planted_mirror(40, 200, seed=0, differing=0)
    panels = gn.plot.side_matrix(net, gn.Permutation(SWAP), ax=axes()).child_axes[:4]
    a, b, c, d = (panel.images[0].get_array().filled(0) for panel in panels)
    assert np.array_equal(a, d)
    assert np.array_equal(b, c)
    assert 2 * (a.sum() + b.sum()) == net.link_count


def test_the_quotient_names_each_orbit():
    ax = gn.plot.quotient(nx.balanced_tree(2, 2), ax=axes())
    assert sorted(text.get_text() for text in ax.texts) == ["0", "1 +1", "3 +3"]


def test_a_sector_shows_only_its_neighbours():
    net = gn.Network([("hub", "a", 9), ("hub", "b"), ("hub", "far")])
    real, _ = gn.plot.sector(net, 0, "(a b)", ax=axes()).child_axes
    assert {text.get_text() for text in real.texts} == {"a", "b", "hub"}
    assert [len(lines.get_segments()) for lines in real.collections] == [0, 0, 2]
    with pytest.raises(gn.InputError, match="no sector 1"):
        gn.plot.sector(net, 1, "(a b)")


@pytest.mark.slow
@fewer(6)
@given(seeds)
def test_any_small_result_has_a_report(tmp_path_factory, seed):
    net, path = mixed(seed), tmp_path_factory.mktemp("out") / "report.html"
    make = (gn.analyze_exact, gn.find_mirror, lambda x: gn.match(x, x.unweighted()))[seed % 3]
    gn.save_report(make(net), path)
    assert 'id="finding"' in path.read_text("utf-8")


def test_a_sector_may_be_named_by_one_node():
    result = gn.analyze_exact(gn.load("forward-gap"))
    by_name, by_list = (gn.plot.sector(result, which) for which in ("RIBL", ["RIBL"]))
    texts = [[x.get_text() for x in ax.findobj(Text)] for ax in (by_name, by_list)]
    assert texts[0] == texts[1]
    assert "RIBR" in texts[0]
