"""Scores of partitions, against scikit-learn and networkx."""

import networkx as nx
import pytest
from sklearn import metrics

import groupnet as gn


def test_partition_scores_equal_scikit_learn_and_networkx():
    net = gn.load("backward-gap")
    scores = gn.compare_partitions(net, gn.analyze(net, generators="paper", samples=0).group)
    truth = [net.categories[node] for node in net]
    for name, labels in scores.labels.items():
        found = [labels[node] for node in net]
        assert scores.homogeneity[name] == pytest.approx(metrics.homogeneity_score(truth, found))
        assert scores.adjusted_rand[name] == pytest.approx(
            metrics.adjusted_rand_score(truth, found)
        )
    expected = nx.eigenvector_centrality(net.to_networkx(), 5000, 1e-12, weight="weight")
    assert scores.centrality == pytest.approx(expected, abs=1e-6)


def test_fixed_nodes_are_pure_for_free():
    scores = gn.compare_partitions(gn.load("forward-gap"), gn.Group())
    found = [
        x["sectors"]
        for x in (scores.homogeneity, scores.chance, scores.p_value, scores.adjusted_rand)
    ]
    assert found == pytest.approx([1, 1, 1, 0])


def test_centrality_is_equal_on_equal_components():
    graph = nx.disjoint_union_all([nx.star_graph(4)] * 4 + [nx.path_graph(2)])
    kinds = {node: node % 2 for node in graph}
    found = [gn.compare_partitions(graph, "(1 2)", categories=kinds, samples=1) for _ in range(3)]
    assert found[0].centrality == found[1].centrality == found[2].centrality
    expected = [8**-0.5, *[32**-0.5] * 4] * 4 + [0, 0]
    assert list(found[0].centrality.values()) == pytest.approx(expected, abs=1e-8)
