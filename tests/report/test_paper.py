"""The paper's results."""

import csv
import json
import re

import pytest
from oracles import bliss, sets

import groupnet as gn
from groupnet.cli.screen import everything
from groupnet.report.paper import recompute_paper

CIRCUITS = list(gn.list_datasets())[:4]


@pytest.mark.parametrize("name", CIRCUITS)
def test_the_reference_values(shared, name):
    expected = json.loads((shared / "paper/expected.json").read_text())[name]
    net = gn.load(name)
    assert (sorted(net), net.link_count, net.directed) == (
        expected["neurons"],
        expected["links"],
        expected["directed"],
    )
    assert gn.automorphism_group(net).order == expected["real_group_order"]
    result = gn.analyze(net, generators="paper", samples=0)
    assert expected["ideal"] == {
        "order": result.group.order,
        "orbits": len(net) - len(result.group.nodes) + len(result.group.orbits),
        "edits": result.edits,
        "binary_edits": gn.analyze(net.unweighted(), generators="paper", samples=0).edits,
    }
    found = {tuple(sorted(sector.nodes)): sector for sector in result.sectors}
    assert len(found) == len(expected["sectors"])
    for row in expected["sectors"]:
        sector = found[tuple(row["nodes"])]
        assert (sector.order, sector.epsilon.exact) == (row["order"], True)
        assert (sector.epsilon, sector.mean_epsilon) == pytest.approx(
            (row["epsilon"], row["mean_epsilon"]), abs=1e-6
        )


@pytest.mark.parametrize("name", CIRCUITS)
def test_the_group_is_that_of_the_ideal_circuit(name):
    result = gn.analyze(gn.load(name), generators="paper", samples=0)
    assert (result.group.order, sets(result.group.orbits)) == bliss(result.ideal)
    assert result.group == gn.Group(result.settings["generators"])


@pytest.mark.parametrize("name", CIRCUITS)
def test_three_ideal_circuits_have_the_links_of_the_authors_files(shared, name):
    text = (shared / f"paper/lab-circuits/{name}-ideal.tsv").read_text()
    rows = [line.split() for line in re.sub(r"([AB])0", r"\1", text).splitlines()[1:]]
    theirs = {(source, target) for source, target, _ in rows if source != target}
    ideal = gn.analyze(gn.load(name), generators="paper", samples=0).ideal
    ours = set(ideal.without_loops().to_networkx().to_directed().edges())
    assert (ours == theirs) == (name != "backward-chemical")


def test_figure_one_and_the_motor_sectors():
    hubs = {"nodes": ["AVBL", "AVBR", "RIBL", "RIBR"]}
    orders = [
        gn.automorphism_group(gn.load("forward-gap", loops=x, **hubs)).order for x in (False, True)
    ]
    assert orders == [8, 4]
    forward, backward = (
        gn.analyze(gn.load(c), generators="paper", samples=0) for c in CIRCUITS[:2]
    )
    (motor,) = (sector for sector in forward.sectors if len(sector.nodes) == 8)
    assert sets(motor.blocks) == sets([("VB2", "DB3", "DB2", "VB1"), ("DB1", "VB4", "VB5", "VB6")])
    assert [sector.name for sector in backward.sectors if sector.order == 48] == ["C2 wr S3"]


@pytest.mark.slow
def test_the_paper_is_recomputed_beside_its_published_values(tmp_path):
    text = everything(recompute_paper(tmp_path / "out", 200, 0))
    assert "7 of 23 published values agree" in text
    with open(tmp_path / "out/table1.csv", encoding="utf-8-sig") as stream:
        rows = {(row["circuit"], row["nodes"]): row for row in csv.DictReader(stream)}
    expected_p = gn.paper_table(samples=200).to_pandas()["p"].tolist()
    assert float(rows["forward-chemical", "PVCL PVCR"]["paper's epsilon"]) == pytest.approx(0.038)
    assert float(rows["forward-chemical", "PVCL PVCR"]["epsilon"]) == pytest.approx(26 / 90)
    assert len(list(tmp_path.glob("out/figure[1-5].p*"))) == 10
    assert [float(row["p"]) for row in rows.values()] == pytest.approx(expected_p)
    page = (tmp_path / "out/index.html").read_text("utf-8")
    figures = page.split("<h2>Figure")[1:]
    assert [figure.count("<img") for figure in figures] == [7, 3, 3, 4, 2]
