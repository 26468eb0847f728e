"""The bundled data."""

import re

import pytest

import groupnet as gn

CIRCUITS = list(gn.list_datasets())[:4]


def test_varshney_has_the_published_counts():
    net = gn.load("varshney2011")
    gap, chemical = net.to_numpy("gap"), net.to_numpy("chemical")
    assert (len(net), chemical.sum(), (chemical > 0).sum()) == (279, 6394, 2194)
    assert (gap.sum(), (gap.diagonal() > 0).sum()) == (1777, 3)
    assert len(net.categories) == 279


@pytest.mark.parametrize("name", list(gn.list_datasets())[4:])
def test_connectomes_share_layers_and_names(name):
    net = gn.load(name)
    assert [net.subnetwork(layer=x).directed for x in ("gap", "chemical")] == [False, True]
    assert net.categories["AVAL"] == "interneuron"
    assert not [node for node in net if re.fullmatch(r"[A-Z]{2}0\d", node)]


def test_cook_equals_an_independent_copy(shared):
    other = gn.load(shared / "networks/herm_chem_adj.csv")
    links = {(*(re.sub(r"^(..)0", r"\1", n) for n in link[:2]), link[2]) for link in other.links}
    assert set(gn.load("cook2019-hermaphrodite", layer="chemical").links) == links
