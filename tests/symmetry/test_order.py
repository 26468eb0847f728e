"""Equal networks give equal results, however their files were laid out."""

import pytest
from hypothesis import given
from makers import fewer, mixed, reordered, seeds
from oracles import sets

import groupnet as gn


def findings(result):
    sectors = {
        frozenset(s.nodes): (s.order, s.verdict, s.p_value, s.stability, round(s.epsilon, 9))
        for s in result.sectors
    }
    return result.ideal, result.saving, result.verdict, sets(result.group.orbits), sectors


@pytest.mark.slow
@fewer(5)
@given(seeds)
def test_any_small_network(seed):
    net = mixed(seed, most=12, least=6)
    other = reordered(net, seed)
    assert other == net
    options = {"restarts": 1, "samples": 19, "search_samples": 3, "rng": seed}
    assert findings(gn.analyze(net, **options)) == findings(gn.analyze(other, **options))
    options = {"restarts": 2, "alpha": 0.5}  # at which a verdict takes up to nine repeats
    assert gn.find_mirror(net, **options) == gn.find_mirror(other, **options)
    target = mixed(seed, most=12, least=6).subnetwork(net.nodes[1:])
    assert gn.match(net, target, **options) == gn.match(other, reordered(target, 1), **options)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["backward-gap", "forward-chemical"])
def test_a_circuit(name):
    nets = [reordered(gn.load(name), seed) for seed in range(2)]
    results = [gn.analyze(x, restarts=1, samples=19, search_samples=3) for x in nets]
    assert findings(results[0]) == findings(results[1])
    assert [x.network.nodes for x in results] == [x.nodes for x in nets]
    one, two = (gn.repair_curve(x, max_edits=6, restarts=1) for x in nets)
    assert (one.edits, one.orbits, one.ideals) == (two.edits, two.orbits, two.ideals)
