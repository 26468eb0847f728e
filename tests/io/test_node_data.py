"""Node data: tables with any columns, positions, graphs, and what groupnet saves."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies as st
from makers import mixed, seeds

import groupnet as gn
from groupnet.network import indexed

PATH = gn.Network([("007", "b"), ("b", "c")])
# Headings that a format, or groupnet itself, uses for something else.
HEADINGS = ["x", "Y", "z (µm)", "X", "colour", "Color", "category", "type", "Cell Type", "celltype"]
HEADINGS += ["side", "partner", "id", "name", "label", "weight", "layer", "sector", "column2"]
HEADINGS += ["source", "pos", "groupnetlayers", 'a,"b"', "=1", "größe", "2"]
CELLS = ["007", "1.0", "1", "NA", "n0", "=A1", "#N/A", "a, b", '"', "<&>", "Directed", "é", "a\nb"]


@pytest.fixture
def load(tmp_path):
    def with_table(content, network=PATH, **options):
        (tmp_path / "nodes.csv").write_text(content, "utf-8")
        return gn.load(network, node_table=tmp_path / "nodes.csv", **options)

    return with_table


def with_columns(seed):
    net, rng = mixed(seed, least=1), np.random.default_rng(seed)

    def cell(heading):
        if heading[0] in "xXYz":
            return float(rng.integers(-2, 3) / rng.choice([1, 3]) * 10.0 ** rng.integers(-20, 21))
        return CELLS[rng.integers(len(CELLS))]

    headings = rng.permutation(HEADINGS)[: rng.integers(8)].tolist()
    return net.annotated(
        node_data={h: {n: cell(h) for n in net if rng.random() < 0.8} for h in headings}
    )


@given(seeds, st.sampled_from(["csv", "tsv", "graphml", "gml"]))
def test_saved_columns_read_back(tmp_path_factory, seed, kind):
    net, path = with_columns(seed), tmp_path_factory.mktemp("out") / f"net.{kind}"
    gn.save(net, path, group=gn.automorphism_group(net))
    again = gn.load(path)
    assert (again, again.node_data) == (net, net.node_data)


@given(seeds)
def test_graphs_and_results_keep_the_columns(tmp_path_factory, seed):
    net, path = with_columns(seed), tmp_path_factory.mktemp("out") / "result.json"
    gn.save_result(gn.Mirror(net, [], [], 0.0), path)
    for again in (gn.Network.from_networkx(net.to_networkx()), gn.load_result(path).network):
        assert (again, again.node_data) == (net, net.node_data)


def test_any_columns_keep_their_headings_and_their_text(load):
    net = load("partner,Region,Cell Type,X,y,note\nc,007,m,1,-2.5,\n007,c,m,3,4e1,1.50\n,b,,0,0,\n")
    assert net.node_data == {
        "partner": {"007": "c", "c": "007"},
        "Cell Type": {"007": "m", "c": "m"},
        "X": {"007": 1, "c": 3, "b": 0},
        "y": {"007": -2.5, "c": 40, "b": 0},
        "note": {"c": "1.50"},
    }
    assert net == PATH.annotated(categories={"007": "m", "c": "m"})
    assert indexed(net).coordinates.tolist() == [[1, -2.5], [0, 0], [3, 40]]
    assert net.subnetwork(["b"]).node_data == {"X": {"b": 0}, "y": {"b": 0}}
    net.node_data["X"]["b"] = 9
    assert net.node_data["X"]["b"] == 0


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("node\n007\nb\nc\n", {}),
        ("My regions\n\nregion,lobe\nb,group\n", {"lobe": {"b": "group"}}),
        ("node;x;z\nb;1,5;2,125\n", {"x": {"b": 1.5}, "z": {"b": 2.125}}),
        ("X,node,x\n1,b,5\n2,c,6\n", {"x": {"b": 5, "c": 6}}),
        ("X,colour\nb,red\n", {"colour": {"b": "red"}}),
        ("name,partner\nb,c\nstranger,007\n", {"partner": {"b": "c"}}),
        ("node,note,note\nb,one,two\n", {"note": {"b": "one"}}),
    ],
)
def test_layouts(load, content, expected):
    assert load(content).node_data == expected


def test_nodes_without_positions_get_one_notice(load):
    with pytest.warns(gn.Notice, match=r"no position for 2 nodes \(007, c\)") as notices:
        net = load("node,x,y,z\nb,1,2,\nc,NA,3,NaN\n")
    assert len(notices) == 1
    np.testing.assert_equal(indexed(net).coordinates, [[np.nan] * 2, [1, 2], [np.nan] * 2])
    assert indexed(PATH).coordinates is None


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("node,x\nb,1\nc,far\n", "nodes.csv, line 3: the position 'far' is not a finite number"),
        ("node,x\nb,inf\n", "line 2: the position 'inf'"),
        ('node,x\nb,"1,234"\n', "line 2: the comma in the position '1,234'"),
        ("node,x\nb,1\nb,2\n", "line 3: 'b' already has another x"),
        ("name,partner\nother,b\n", "column 'name' .* names no node"),
        ("x,y\n1,2\n", "no column of names"),
        ("b,red\nc,blue\n", "no header"),
    ],
)
def test_bad_tables(load, content, cause):
    with pytest.raises(gn.InputError, match=cause):
        load(content)


def test_a_bad_cell_costs_only_its_column_if_nothing_needs_that(load):
    with pytest.warns(gn.Notice, match=r"ignored the column 'note' \(line 3: '#REF!'"):
        assert load("node,type,note\nb,m,fine\nc,m,#REF!\n").node_data.keys() == {"type"}


def test_colours_and_categories_are_views_of_the_table(load):
    table = "node,Color,class,type\nb,red,k,t\n"
    net = load(table, PATH.annotated(categories={"c": "old"}))
    assert (net.colours, net.categories) == ({"b": "red"}, {"b": "k"})
    assert load(table, colours=False).colours == {}
    assert net.annotated(categories={}).node_data == {"Color": {"b": "red"}}
    assert net.annotated(colours={"c": 1}).colours == {"c": 1}
    assert load(table).annotated(node_data={"class": {}}).categories == {"b": "t"}
    moved = PATH.annotated(node_data={"x": {"b": 1}}).annotated(node_data={"X": {"b": 2}})
    assert moved.node_data == {"X": {"b": 2}}


def test_a_side_column_does_not_steer_a_mirror(load):
    net = load("node,side\n007,L\nb,R\nc,L\n")
    assert gn.find_mirror(net, restarts=1).pairs == gn.find_mirror(PATH, restarts=1).pairs


def test_a_data_frame_with_an_index_of_ids():
    frame = pd.DataFrame({"body": [2, 0], "x": [0.1, None]}).set_index("body")
    assert gn.load(nx.path_graph(3), node_table=frame).node_data == {"x": {2: 0.1}}


@pytest.mark.parametrize(
    ("node_data", "cause"),
    [
        ({"x": {"b": "far"}}, "node 'b' in the column 'x' has 'far'"),
        ({"note": {"d": 1}}, "unknown node 'd' in the column 'note'"),
        ({"x": [1, 2, 3]}, "must map headings to columns"),
    ],
)
def test_bad_columns(node_data, cause):
    with pytest.raises(gn.InputError, match=cause):
        PATH.annotated(node_data=node_data)


def test_positions_from_networkx():
    graph = nx.random_geometric_graph(5, 0.5, dim=3, seed=0)
    net = gn.load(graph)
    assert indexed(net).coordinates.tolist() == [graph.nodes[n]["pos"] for n in graph]
    assert net.to_networkx().nodes[0] == dict(zip("xyz", graph.nodes[0]["pos"], strict=True))
    nx.set_node_attributes(graph, 7, "x")
    assert gn.load(graph).node_data == {"x": dict.fromkeys(graph, 7)}
    nx.set_node_attributes(graph, [0.5, 1], "x")
    with pytest.warns(gn.Notice, match="ignored the nodes' 'x'"):
        assert gn.load(graph).node_data == {}


@pytest.mark.parametrize("kind", ["graphml", "gml"])
def test_a_layout_is_no_position_and_networkx_passes_columns_on(tmp_path, kind):
    path, write = tmp_path / f"net.{kind}", getattr(nx, f"write_{kind}")
    graph = nx.path_graph("ab")
    nx.set_node_attributes(graph, 1.5, "x")
    write(graph, path)
    assert gn.load(path).node_data == {}
    gn.save(graph, path)
    passed = getattr(nx, f"read_{kind}")(path)
    assert passed.nodes["a"]["x"] == 1.5
    write(passed, path)
    assert gn.load(path).node_data == {"x": {"a": 1.5, "b": 1.5}}


@pytest.mark.parametrize(("kind", "cell"), [("csv", " padded"), ("graphml", "\x01")])
def test_a_column_that_a_format_cannot_hold_gets_a_notice(tmp_path, kind, cell):
    net = PATH.annotated(node_data={"note": {"b": cell}, "x": {"b": 1}})
    with pytest.warns(gn.Notice, match="left out the nodes' column 'note'"):
        gn.save(net, tmp_path / f"net.{kind}")
    assert gn.load(tmp_path / f"net.{kind}").node_data == {"x": {"b": 1}}
