import networkx as nx
import numpy as np

import groupnet as gn
from groupnet._base.tasks import SERIAL
from groupnet.groups import indexed_group
from groupnet.network import indexed
from groupnet.search.stability import stabilities


def test_stability_is_the_share_of_pairs_that_distinct_rivals_keep_together():
    """Nodes 0 to 2 are near twins, and one rival keeps only one of their three pairs."""
    links = [(v, hub, v + 1) for v in range(3) for hub in (3, 4)] + [(3, 5, 9), (4, 5, 9)]
    network = indexed(gn.Network(links, nodes=range(6)))
    group = indexed_group(["(0 1 2)", "(0 1)", "(3 4)"])
    rival = np.array([[1, 0, 2, 4, 3, 5]])
    shares = stabilities(network, group, [rival, rival], None, SERIAL)
    by_size = {len(s.nodes): x for s, x in zip(group.sectors, shares, strict=True)}
    assert by_size == {3: (1 + 1 / 3) / 2, 2: 1}


def test_given_generators_have_no_stability():
    assert gn.analyze(nx.path_graph(3), generators="(0 2)", samples=0).sectors[0].stability is None
