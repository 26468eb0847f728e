"""The paper's Table 1, against values that are computed here from the adjacency matrices."""

import itertools

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

import groupnet as gn

CIRCUITS = list(gn.list_datasets())[:4]
# Table 1 as printed, by the first neuron of each row: ε in percent, the group, and the p-value.
PRINTED = {
    "forward-gap": """RIBL 0.0 C2 0.001; VB3 5.3 C2 0.02; VB8 9.6 C2 0.004; AVBL 24.5 C2 0.0007;
        DB5 5.5 S5 0.0002; DB1 23.4 D1 0.00001""",
    "backward-gap": """AIBL 1.5 D1 0.00001; DA8 6.9 D6 <1e-6; AVEL 1.5 C2 0.005; VA4 3.8 C2 0.005;
        VA2 13.8 S12 <1e-6""",
    "forward-chemical": """VB3 3.8 S10 0.014; VB6 3.8 D1 0.0012; PVCL 3.8 C2 0.0006;
        AVBL 7.6 D1 <1e-6""",
    "backward-chemical": """VA2 4.5 D1 0.002; VA8 0.8 C2 9e-5; DA5 10.8 S5 <1e-6; AVAL 21.5 C2 4e-6;
        AVEL 15.5 C2 8e-5; AVDL 24.5 C2 0.004; DA1 2.3 S4 4e-6; VA10 3.8 S3 0.002""",
}
# The sectors that are not all the permutations of their neurons, by one of these neurons.
IN_STEP = {
    ("forward-gap", "DB1"): "VB2 DB1, DB3 VB4, DB2 VB5, VB1 VB6",
    ("backward-gap", "AIBL"): "AIBL AIBR, RIML RIMR",
    ("forward-chemical", "VB6"): "VB6 VB8, VB7 VB9",
    ("forward-chemical", "AVBL"): "AVBL AVBR, RIBL RIBR",
    ("backward-chemical", "VA2"): "VA2 VA3, VA4 VA5",
}
LINKED_PAIRS = [("DA8", "DA9"), ("DA2", "VA1"), ("DA1", "DA4")]


@pytest.fixture(scope="module")
def frame():
    return gn.paper_table(samples=0).to_pandas()


def broken_share(net, mapping):
    """The paper's equation 3, over twice the sum of the matrix."""
    matrix = net.to_numpy()
    image = [net.nodes.index(mapping.get(node, node)) for node in net.nodes]
    return np.abs(matrix - matrix[np.ix_(image, image)]).sum() / (2 * matrix.sum())


def worst_rearrangement(net, nodes):
    """Among nodes that have no links to each other, this is an assignment problem."""
    matrix = net.to_numpy()
    inside = [net.nodes.index(node) for node in nodes]
    loops = matrix.diagonal()
    links = matrix - np.diag(loops)
    assert not links[np.ix_(inside, inside)].any()
    wiring = np.column_stack([links, links.T, loops])[inside]
    cost = np.abs(wiring[:, None] - wiring[None]).sum(axis=2)
    _, images = linear_sum_assignment(cost, maximize=True)
    return dict(zip(nodes, [nodes[k] for k in images], strict=True))


def permutations_of(circuit, nodes):
    """Yield a sector's permutations, or of a large sector only the one that breaks the most."""
    for node in nodes:
        if (circuit, node) in IN_STEP:
            pairs = [pair.split() for pair in IN_STEP[circuit, node].split(",")]
            yield dict(pairs) | {b: a for a, b in pairs}
            return
    if (circuit, len(nodes)) == ("backward-gap", 6):
        for pairs in itertools.permutations(LINKED_PAIRS):
            for turned in itertools.product(*[(pair, pair[::-1]) for pair in pairs]):
                yield dict(zip(sum(LINKED_PAIRS, ()), sum(turned, ()), strict=True))
    elif len(nodes) <= 5:
        for images in itertools.permutations(nodes):
            yield dict(zip(nodes, images, strict=True))
    else:
        yield worst_rearrangement(gn.load(circuit), nodes)


@pytest.mark.parametrize("circuit", CIRCUITS)
def test_the_published_columns_are_as_printed(frame, circuit):
    rows = frame[frame["circuit"] == circuit].dropna(subset="paper's ε").to_dict("records")
    for row, printed in zip(rows, PRINTED[circuit].split(";"), strict=True):
        neuron, percentage, group, p_value = printed.split()
        assert neuron in row["nodes"]
        assert row["paper's ε"] == pytest.approx(float(percentage) / 100)
        assert (row["paper's group"], row["paper's p"]) == (group, p_value)


def test_epsilon_is_that_of_the_worst_permutation_and_is_not_rounded(frame):
    assert len(frame) == 24
    for circuit, nodes, epsilon in frame[["circuit", "nodes", "ε"]].values:
        net = gn.load(circuit)
        worst = max(broken_share(net, mapping) for mapping in permutations_of(circuit, nodes))
        assert epsilon == pytest.approx(worst, abs=1e-12), (circuit, nodes)


def test_each_difference_is_remarked_on(frame):
    assert frame["remark"].value_counts().to_dict() == {
        "ε agrees": 7,
        "ε differs": 14,
        "ε differs; above 25%": 2,
        "not in the paper's table; above 25%": 1,
    }
    renamed = frame[frame["paper's group"] != frame["group"]]
    assert set(zip(renamed["paper's group"], renamed["group"], strict=True)) == {
        ("D1", "C2"),
        ("D6", "C2 wr S3"),
    }


def test_p_values_agree_with_rewiring_by_networkx():
    net = gn.load("forward-gap")
    loops = [link for link in net.links if link[0] == link[1]]
    links = [link for link in net.links if link[0] != link[1]]
    graph = nx.Graph(link[:2] for link in links)
    weights = [weight for *_, weight in links]
    rows = gn.paper_table("forward-gap", samples=5000).to_pandas()
    rows = rows[rows["group"] == "C2"]  # whose mean ε is half that of their one exchange
    swaps = [list(permutations_of("forward-gap", nodes))[-1] for nodes in rows["nodes"]]
    rng = np.random.default_rng(0)
    as_low = []
    for seed in range(600):
        nx.double_edge_swap(graph, 60, max_tries=100_000, seed=seed)
        shuffled = zip(graph.edges, rng.permutation(weights), strict=True)
        rewired = gn.Network(loops + [(*edge, weight) for edge, weight in shuffled])
        as_low.append([broken_share(rewired, swap) for swap in swaps] <= rows["ε"] + 1e-12)
    assert rows["p"].tolist() == pytest.approx(np.mean(as_low, axis=0), abs=0.07)


def test_a_circuit_alone_has_its_rows_of_the_whole_table():
    whole = gn.paper_table(samples=300, rng=1).to_pandas()
    alone = gn.paper_table("backward-chemical", samples=300, rng=1).to_pandas()
    assert alone.values.tolist() == whole.tail(8).values.tolist()
    assert not alone["p"].equals(gn.paper_table("backward-chemical", samples=300).to_pandas()["p"])


@pytest.mark.slow
def test_p_values_are_those_of_an_analysis_with_the_same_seed():
    table = gn.paper_table("forward-gap", samples=300, rng=2).to_pandas()
    result = gn.analyze("forward-gap", generators="paper", samples=300, null="degrees", rng=2)
    assert dict(table[["nodes", "p"]].values) == {x.nodes: x.p_value for x in result.sectors}


def test_it_prints_and_displays():
    table = gn.paper_table("forward-gap", samples=0)
    assert repr(table) == str(table)
    for shown in (str(table), table._repr_html_()):
        assert "24.5%" in shown
        assert "5 of 6 published values agree" in " ".join(shown.split())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"circuit": "varshney2011"}, "forward-gap, backward-gap"),
        ({"circuit": gn.Network([("a", "b")])}, "name one of the paper's circuits"),
        ({"samples": -1}, "samples"),
        ({"samples": 0.5}, "samples"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(gn.InputError, match=message):
        gn.paper_table(**options)
