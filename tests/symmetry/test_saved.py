"""Results as JSON. The files in saved/ were written by a release, and must always open."""

import json
import math
import pickle
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from makers import fewer, mixed, seeds

import groupnet as gn

SAVED = Path(__file__).parents[1] / "saved"


def reloaded(result, folder):
    gn.save_result(result, folder / "result.json")
    return gn.load_result(folder / "result.json")


@fewer(3)
@given(seeds)
def test_every_kind_of_result_loads_back(tmp_path_factory, seed):
    net, folder = mixed(seed), tmp_path_factory.mktemp("out")
    given = gn.automorphism_group(net.unweighted().without_loops())
    for result in (
        gn.analyze(net, generators=given, samples=20),
        gn.analyze_exact(net),
        gn.find_mirror(net, restarts=1),
        gn.find_mirror(net, sides=dict(zip(net, "LR", strict=False)), restarts=1),
        gn.match(net, net.unweighted(), restarts=1),
    ):
        again = reloaded(result, folder)
        assert again == result == pickle.loads(pickle.dumps(result))
        assert getattr(again, "sectors", None) == getattr(result, "sectors", None)
        assert str(again).split("\n")[1:] == str(result).split("\n")[1:]


def test_the_keys_of_an_analysis():
    data = json.loads(gn.to_json(gn.analyze(gn.load("forward-gap"), generators="(VB3 VB7)")))
    (sector,) = (s for s in data["group"]["sectors"] if "VB3" in s["nodes"])
    assert [data["format"], *map(data["network"].get, ("nodes", "links", "directed"))] == [
        1,
        22,
        55,
        False,
    ]
    assert (sector["name"], sector["order"], sector["generators"]) == (
        "C2",
        "2",
        [[["VB3", "VB7"]]],
    )
    assert (sector["epsilon"], sector["mean_epsilon"]) == pytest.approx((10 / 188, 5 / 188))
    assert sector["p_value"] == pytest.approx(0.42, abs=0.03)
    assert sector["blocks"] == [["VB3", "VB7"]]
    assert ["AVBL", "AVBR", 3.0] in data["ideal"]["links"]


def test_asymmetry_in_json_and_in_a_result_saved_without_it(tmp_path):
    other = "cook2019-male"
    result = gn.analyze(
        gn.load("forward-gap"), generators="(RIBL RIBR)", confirm_in=[other], samples=20
    )
    for each in (result, reloaded(result, tmp_path), pickle.loads(pickle.dumps(result))):
        _, _, local, _ = replica = each.confirmation.networks[other][0]
        assert replica.asymmetry == pytest.approx(2 * local) != 0
        assert f"asymmetry {2 * local:.1%}" in str(each.confirmation)
    data = json.loads(gn.to_json(result))
    saved = [sector.pop("asymmetry") for sector in data["group"]["sectors"]]
    del data["confirmation_asymmetry"]
    (tmp_path / "earlier.json").write_text(json.dumps(data))
    earlier = gn.load_result(tmp_path / "earlier.json")
    assert [sector.asymmetry for sector in earlier.sectors] == pytest.approx(saved)
    assert f"local ε {local:.1%}" in str(earlier.confirmation)


def test_an_order_of_many_digits(tmp_path):
    result = reloaded(gn.analyze_exact(nx.star_graph(2000)), tmp_path)
    assert result.sectors[0].order == result.group.order == math.factorial(2000)


def test_large_results_print(tmp_path):
    assert "D3001, order 6,002" in str(reloaded(gn.analyze_exact(nx.cycle_graph(3001)), tmp_path))
    frame = gn.automorphism_group(nx.star_graph(2000)).to_pandas()
    assert frame["order"][0] == math.factorial(2000)
    assert "331627509245" in frame.to_string()


def test_a_name_that_is_too_long(tmp_path):
    with pytest.raises(gn.InputError, match="too long"):
        gn.save(gn.load("forward-gap"), tmp_path / f"{'x' * 300}.csv")


def test_the_size_of_the_json_is_linear():
    small, large = (len(gn.to_json(gn.analyze_exact(nx.balanced_tree(2, h)))) for h in (8, 11))
    assert large < 11 * small


def test_saved_sides_and_matches():
    mirror, match = (gn.load_result(SAVED / f"{name}.json") for name in ("mirror-2", "match-1"))
    assert (mirror.sides, mirror.supported) == (dict(zip("abcd", "LLRR", strict=True)), True)
    assert (match.pairs, match.second.nodes) == (
        list(zip("abcd", "zyxw", strict=True)),
        tuple("wxyz"),
    )


def test_a_verdict_that_was_saved_without_its_null_model():
    result = gn.load_result(SAVED / "analysis-2.json")
    assert (
        result.verdict == result.sectors[0].verdict == gn.Verdict(True, 0.01, False, 99, "degrees")
    )
    assert "random networks (p = 0.01)" in result.summary
    assert "keeps its number of links. Wiring" in result.summary  # colours played no part then
    assert "follows space or modules can stand out" in result.summary
    assert gn.load_result(SAVED / "match-1.json").verdict is None


def test_a_saved_verdict_against_space():
    mirror = gn.load_result(SAVED / "mirror-3.json")
    assert mirror.verdict == gn.Verdict(True, 1e-4, False, 0, "space", True)
    assert mirror.summary == json.loads((SAVED / "mirror-3.json").read_text("utf-8"))["summary"]


def cut_to(now, saved):
    """Leave out the keys that later releases added."""
    if isinstance(saved, dict):
        return {key: cut_to(now[key], saved[key]) for key in saved}
    return [cut_to(*x) for x in zip(now, saved, strict=True)] if isinstance(saved, list) else now


def test_a_saved_repair_and_its_curve():
    paths = [SAVED / f"{kind}-1.json" for kind in ("repair", "fibre-curve")]
    repair, curve = results = list(map(gn.load_result, paths))
    assert (repair.classes, repair.edits, repair.proved) == ([("a",), tuple("bcde")], 1, True)
    assert (curve.counts, curve.edits) == ([1, 2, 3, 4], [2, 1, 1, 0])
    for path, result in zip(paths, results, strict=True):
        saved = json.loads(path.read_text("utf-8"))
        assert cut_to(json.loads(gn.to_json(result)), saved) == saved


def test_files_of_format_one():
    analysis, exact, mirror = (
        gn.load_result(SAVED / f"{kind}-1.json") for kind in ("analysis", "exact", "mirror")
    )
    assert (analysis.group.order, analysis.edits, analysis.curve) == (2, 1, [(0, 5), (1, 3)])
    assert analysis.sectors[0].asymmetry == pytest.approx(analysis.sectors[0].epsilon)
    assert analysis.sectors[0].test.holm == analysis.sectors[0].p_value
    assert (exact.group.name, exact.sectors[0].blocks) == ("C2", [("a", "b"), ("c", "d")])
    assert (mirror.pairs, mirror.unpaired) == ([("a", "d"), ("b", "c")], ("=e",))
    for kind in ("csv", "graphml", "gml"):
        assert gn.load(SAVED / f"network-1.{kind}") == analysis.network == mirror.network
    for kind, result in (("analysis", analysis), ("exact", exact), ("mirror", mirror)):
        saved, now = (
            json.loads((SAVED / f"{kind}-1.json").read_text()),
            json.loads(gn.to_json(result)),
        )
        saved.pop("notes", None)
        assert cut_to(now, saved) == saved


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{\n,", "line 2"),
        ('{"format": 99}', "upgrade"),
        ('{"format": 1}', "lacks 'kind'"),
        ("[1]", "not a valid"),
    ],
)
def test_bad_files(tmp_path, text, cause):
    (tmp_path / "result.json").write_text(text)
    with pytest.raises(gn.InputError, match=cause):
        gn.load_result(tmp_path / "result.json")
