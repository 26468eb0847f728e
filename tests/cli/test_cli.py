import csv
import gzip
import json
import os
import signal
import subprocess
import sys

import pytest
from makers import planted_mirror
from oracles import bliss

import groupnet as gn
from groupnet.cli import main


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)

    def command(line, **files):
        for name, text in files.items():
            (tmp_path / name).write_text(text)
        monkeypatch.setattr(sys, "argv", ["groupnet", *line.split()])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code or 0, *capsys.readouterr()

    return command


def test_the_main_job_prints_sectors_and_edits(run):
    status, out, err = run("analyze forward-gap --generators paper")
    not_progress = [
        line for line in err.splitlines() if not line.endswith("%")
    ]  # on a slow machine
    assert (status, not_progress) == (0, [])
    for expected in ("order 3,840", "S5", "24.5%", "38 edits", "Circulants", "reweighted"):
        assert expected in out
    assert "circ(0, 1, 0, 1)" in run("analyze forward-gap --generators paper --details")[1]


def test_the_printed_group_is_that_of_the_printed_and_the_saved_ideal(run):
    _, out, _ = run("analyze forward-chemical --restarts 2 --json --ideal ideal.csv")
    result = json.loads(out)
    ideal = gn.Network(result["ideal"]["links"], nodes=result["network"]["names"], directed=True)
    assert int(result["group"]["order"]) == bliss(ideal)[0] == bliss(gn.load("ideal.csv"))[0] > 1
    assert result["supported"] == (result["search_p_value"] <= 0.05)
    assert "allowing for the search" in result["summary"].lower()
    for sector in result["group"]["sectors"]:
        assert sector["supported"] == (sector["search_p_value"] <= 0.05)
        assert sector["mean_epsilon"] <= sector["local_epsilon"] <= 1
        assert 0 < sector["stability"] <= 1


def test_exact_with_reading_options(run):
    links = "from,to,n,type\na,b,1,x\nb,c,2,x\nc,c,1,x\nc,d,1,x\na,c,1,y\n"
    options = "--undirected --binary --no-loops --layer x --nodes a,b,c --json --save out.gml"
    status, out, err = run(f"exact net {options}", net=links)
    result = json.loads(out)
    assert (status, result["network"]) == (0, {"nodes": 3, "links": 2, "directed": False})
    assert result["group"]["sectors"][0]["generators"] == [[["a", "c"]]]
    assert "ideal" not in result
    assert "epsilon" not in result["group"]["sectors"][0]
    assert err == "groupnet: note: net: column 'n' read as the weight (--columns changes this)\n"
    assert gn.load("out.gml").link_count == 2


def test_a_large_network_prints_as_a_summary(run):
    _, out, _ = run(
        "exact net", net="".join(f"h{i} {i}_{k} {i + 1}\n" for i in range(500) for k in range(3))
    )
    assert "500 sectors, order 10^389.08" in out
    assert ["S3", "6", "3", "500"] in map(str.split, out.splitlines())


def test_mirror(run):
    ring = "".join(f"n{i} n{(i + 1) % 6}\n" for i in range(6))
    _, out, _ = run(
        "mirror net --fixed 2 --known pairs --json", net=ring, pairs="left,right\nn1,n5\n"
    )
    assert (json.loads(out)["pairs"], json.loads(out)["epsilon"]) == (
        [["n1", "n5"], ["n2", "n4"]],
        0,
    )


def test_mirror_with_sides(run):
    files = {"net": "a b 3\nb c 1\nc d 3\n", "sides": "partner,node,side\nd,a,right\na,d,\n"}
    status, out, err = run("mirror net --sides sides --json", **files)
    found = json.loads(out)
    assert (status, found["pairs"]) == (0, [["c", "b"], ["d", "a"]])
    assert found["sides"]["a"] == "right"
    assert "no row for 2 nodes" in err
    assert "no column headed 'side'" in run("mirror net --sides t", t="node,x\na,L\n")[2]


def test_match(run, tmp_path):
    files = {"one": "a b 3\nb c 3\n", "two": "x <y> 3\n<y> z 3\n", "k": "first,second\na,z\n"}
    found = json.loads(run("match one two --known k --json --report r.html", **files)[1])
    assert (found["pairs"], found["epsilon"]) == ([["a", "z"], ["b", "<y>"], ["c", "x"]], 0)
    assert "&lt;y&gt;" in (tmp_path / "r.html").read_text()
    assert "mirror image" in " ".join(run("match one two")[1].split())
    assert "unknown node 'z' in k, line 1" in run("match one two --known k", k="z,a\n")[2]


def test_a_table_has_its_columns_its_names_and_the_format_of_its_ending(run, tmp_path):
    run("exact a.csv --table a.tsv.gz", **{"a.csv": "source,target\nhub,left insula\nhub,pole\n"})
    with gzip.open(tmp_path / "a.tsv.gz", "rt") as table:
        (row,) = csv.DictReader(table, delimiter="\t")
    assert next(csv.reader([row["nodes"]], delimiter=" ")) == ["left insula", "pole"]
    run("exact backward-chemical --table none.csv")
    assert (tmp_path / "none.csv").read_text() == "'#,nodes,group,order,blocks\n"
    code, out, err = run("exact a.csv --table a.xlsx")
    assert (code, out) == (2, "")
    assert ".csv or .tsv" in err


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no full device")
def test_printing_to_a_full_disk_gives_one_message():
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-m", "groupnet", "datasets"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "cannot write the output" in done.stderr


def test_types(run, tmp_path):
    links = "source,target\n" + "".join(f"{a},{b}\n" for a in "abc" for b in "uvwxyz")
    files = {"links.csv": links, "cells.csv": "node,kind\na,in\nb,\nu,out\nv,out\n"}
    line = "types links.csv --node-table cells.csv"
    code, out, _ = run(f"{line} --known-types kind --json --table t.csv --save t.gml", **files)
    expected = dict.fromkeys("abc", "in") | dict.fromkeys("uvwxyz", "out")
    assert (code, json.loads(out)["type_of"]) == (0, expected)
    with (tmp_path / "t.csv").open(encoding="utf-8-sig") as table:
        assert {row["node"]: row["type"] for row in csv.DictReader(table)} == expected
    assert gn.load(tmp_path / "t.gml").node_data["found type"] == expected
    code, out, err = run(f"{line} --count 10")
    assert (code, out) == (2, "")
    assert "--count 10 asks for more types than the network's 9 cells" in err


def test_datasets_are_listed_with_credit(run):
    assert "Chklovskii" in run("datasets")[1]
    assert len(json.loads(run("datasets --json")[1])["datasets"]) == 15


@pytest.mark.parametrize(
    ("line", "text", "cause"),
    [
        (
            "analyze forward-gap --generators f",
            "# mine\n(VB3 VB77)",
            "f, line 2: unknown node 'VB77'",
        ),
        (
            "analyze forward-gap --generators f",
            "(VB3 VB7 VB3)",
            "f, line 1: node 'VB3' appears twice",
        ),
        ("analyze forward-gap --generators g", "", "cannot read g"),
        ("analyze varshney2011 --generators paper", "", "only for forward-gap"),
        ("exact f", "a,b,NaN", "f, line 1: the weight 'NaN'"),
        ("exact f --report f", "a,b", "already reads"),
        ("analyze forward-gap --ideal x.csv --save x.csv", "", "already reads or writes"),
        ("exact forward-gap --nodes missing.txt", "", "missing.txt: no such file"),
        ("exact missing.csv", "", "missing.csv: no such file"),
        ("exact forward_gap", "", "did you mean 'forward-gap'"),
        ("exact .", "", "directory"),
        ("exact varshney2011 --layer fast", "", "gap, chemical"),
        ("exact forward-gap --nodes AVBL,X", "", "unknown node 'X'"),
        ("exact forward-gap --tolerance nan", "", "tolerance"),
        ("analyze forward-gap --epsilon 25", "", "from 0 to 1"),
        ("analyze forward-gap --samples -1", "", "samples"),
        ("analyze forward-gap --seed -1", "", "seed"),
        ("analyze forward-gap --jobs 0", "", "jobs"),
        ("analyze forward-gap --max-edits 2 --generators paper", "", "drop --generators"),
        ("analyze forward-gap --ideal out.pdf", "", ".graphml"),
        ("analyze forward-gap --report no/out.html", "", "no folder no"),
        ("mirror forward-gap --fixed 1", "", "even number"),
        ("paper --out f", "", "cannot make the folder"),
    ],
)
def test_bad_input_gets_one_line_and_status_two(run, line, text, cause):
    status, out, err = run(line, f=text)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_help_imports_no_heavy_library():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "groupnet", "--help"],
        capture_output=True,
        text=True,
    )
    assert "mirror" in done.stdout
    assert not [name for name in ("numpy", "numba", "sympy", "networkx") if name in done.stderr]


def test_ctrl_c_stops_a_long_run_without_a_traceback():
    code = (
        "import os, signal, sys, threading, groupnet.search.annealer as a, groupnet.cli as c\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "once, run = threading.Lock(), a.Annealer.run\n"
        "def endless(self, work, *rest):\n"
        "    if once.acquire(False): os.kill(os.getpid(), signal.SIGINT)\n"
        "    return run(self, 1e12, *rest)\n"
        "a.Annealer.run = endless\n"
        "c.main()"
    )
    command = [sys.executable, "-c", code, "analyze", "forward-gap", "--jobs", "2"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=200)
    assert (done.returncode, done.stdout) == (128 + signal.SIGINT, "")
    assert "Traceback" not in done.stderr


def test_help_leads_with_examples_and_groups_every_option(run):
    out = run("analyze --help")[1]
    opening, arguments = out[: out.index("Naming a group")].split("Arguments:")
    assert (opening.count("  groupnet analyze "), "--" in arguments) == (4, False)
    assert out.index("Testing against chance:") < out.index("--alpha") < out.index("Output:")


def test_files_are_written_though_the_reader_has_gone(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    command = [
        sys.executable,
        "-m",
        "groupnet",
        "exact",
        "forward-gap",
        "--save",
        tmp_path / "a.csv",
    ]
    assert subprocess.run(command, stdout=writer, stderr=subprocess.PIPE).stderr == b""
    os.close(writer)
    assert gn.load(tmp_path / "a.csv") == gn.load("forward-gap")


def test_repair_reads_classes_and_forbidden_pairs_and_writes_the_ideal(run):
    files = {
        "net.csv": "from,to\na,x\na,y\nb,x\nb,z\nc,y\n",
        "cells.csv": "node,kind\na,in\nb,in\nc,in\nx,out\ny,out\nz,out\n",
        "keep.txt": "c z\n",
    }
    line = "repair net.csv --directed --node-table cells.csv --samples 0 --classes kind --add-only"
    status, out, _ = run(f"{line} --forbid keep.txt --ideal ideal.csv --json", **files)
    assert (status, json.loads(out)["edits"], json.loads(out)["proved"]) == (0, 1, True)
    assert set(gn.load("ideal.csv").links) - set(gn.load("net.csv", directed=True).links) == {
        ("a", "z", 1)
    }
    assert "5 edits for 1 class" in run("repair net.csv --directed --remove-only")[1]


@pytest.fixture
def brain(tmp_path):
    """Two sides of 60 nodes, with names that a spreadsheet would run."""
    net = planted_mirror(120, 500, seed=0)
    links = "".join(f"=n{a},=n{b},{w}\n" for a, b, w in net.links)
    (tmp_path / "brain.csv").write_text(f"from,to,weight\n{links}")
    return "brain.csv --directed" if net.directed else "brain.csv --undirected"


@pytest.mark.parametrize(
    ("command", "rows"),
    [
        ("analyze backward-chemical --generators paper --samples 99", 8),
        ("exact varshney2011 --layer gap --binary", None),
        ("mirror {} --restarts 1", 60),
        ("match brain.csv {} --restarts 1", 120),
        ("repair {} --count 50 --time-limit 0.5 --samples 0", None),
        ("repair forward-chemical --binary", None),
    ],
)
def test_a_screenful_by_default_and_everything_on_request(run, brain, tmp_path, command, rows):
    status, out, _ = run(f"{command.format(brain)} --table main.csv")
    assert status == 0 and len(out.splitlines()) <= 40
    assert out.splitlines()[-1].startswith("  groupnet ") and "main.csv" not in out
    with open(tmp_path / "main.csv", encoding="utf-8-sig", newline="") as stream:
        header, *table = csv.reader(stream)
    assert {len(row) for row in table} == {len(header)} and "ε" not in header
    assert not any(cell.startswith("=") for row in table for cell in row)
    if "time-limit" not in command:
        details = run(f"{command.format(brain)} --details")[1]
        assert len(details.splitlines()) > len(table) == (rows or len(table))
        assert "Only the first" not in details and " in all)" not in details


def test_the_next_command_runs(run):
    out = run("exact forward-chemical --binary --save copy.csv")[1]
    status, again, _ = run(out.splitlines()[-1].removeprefix("  groupnet") + " --samples 0")
    assert status == 0 and "Network: 20 nodes, 35 links, directed\n" in again


def test_a_mirror_takes_the_options_of_an_analysis(run):
    links = "from,to,weight\na,b,2\nc,d,2.001\nb,c,1\n"
    line = "mirror net.csv --tolerance 0.01 --alpha 0.5 --confirm-in net.csv --json"
    result = json.loads(run(f"{line} --save real.csv --ideal ideal.csv", **{"net.csv": links})[1])
    assert sorted(map(sorted, result["pairs"])) == [["a", "d"], ["b", "c"]]
    assert (result["settings"]["alpha"], result["confirmation"]["net.csv"][0]["nodes"]) == (0.5, 4)
    assert gn.load("real.csv").node_data["partner"] == dict(zip("abcd", "dcba", strict=True))
    assert gn.epsilon(gn.load("ideal.csv"), "(a d)(b c)") == 0


def test_match_within(run):
    files = {"piece.csv": "source,target,weight\na,b,2\nb,c,3\n"}
    files["whole.csv"] = "source,target,weight\n" + "".join(
        f"n{k},n{k + 1},{k}\n" for k in range(1, 9)
    )
    code, out, _ = run("match piece.csv whole.csv --within --json", **files)
    found = json.loads(out)
    assert (code, found["epsilon"], found["unique"]) == (0, 0, True)
    assert found["pairs"] == [["a", "n2"], ["b", "n3"], ["c", "n4"]]
    assert "use --within" in run("match piece.csv whole.csv")[2]
    code, _, error = run("match whole.csv piece.csv --within")
    assert code != 0 and "give the smaller one first" in " ".join(error.split())


@pytest.mark.slow
def test_paper_advises_only_flags_that_it_has(run):
    _, out, _ = run("paper --out folder --samples 20")
    assert "--details" in out
    assert "--table" not in out
