"""Summaries and reports give the finding first, and claim no more than the data show."""

import html
import pickle
import re
from dataclasses import replace

import networkx as nx
import pytest

import groupnet as gn
from groupnet.cli.screen import everything, screenful

pytestmark = pytest.mark.slow  # most of these draw whole reports

SIDE = [(0, 1, 9), (1, 2, 7), (2, 3, 5), (0, 3, 3), (0, 2, 2)]
SUPPORTED = gn.Verdict(True, 0.01, False, 99)


def two_sides(first="n{}L", second="n{}R", **options):
    """Return a network with an exact mirror of four pairs, and those pairs."""
    links = [(side.format(a), side.format(b), w) for side in (first, second) for a, b, w in SIDE]
    pairs = [(first.format(k), second.format(k)) for k in range(4)]
    return gn.Network([*links, (*pairs[0], 1)], **options), pairs


def mirror_of(network, pairs, **settings):
    """Return a supported mirror with just these pairs."""
    confidence = [0.95] * len(pairs)
    epsilon = gn.epsilon(network, gn.Permutation(pairs))
    return gn.Mirror(network, pairs, confidence, epsilon, settings, None, True, SUPPORTED)


def report(result, folder):
    """Return a report without its scripts, styles and image data."""
    gn.save_report(result, folder / "report.html")
    page = (folder / "report.html").read_text("utf-8")
    return html.unescape(re.sub(r"(?s)<(script|style).*?</\1>|base64,[^\"]*", "", page))


def title(page):
    (heading,) = re.findall("<h1>(.*?)</h1>", page)
    assert f"<title>{heading}</title>" in page
    return heading


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.fixture(scope="module")
def paper():
    return gn.analyze(gn.load("forward-gap"), generators="paper", samples=99)


def test_the_mirror_of_the_worm_opens_with_its_finding(tmp_path):
    worm = gn.load("varshney2011")
    mirror = gn.find_mirror(worm)
    partner = worm.node_data["partner"]
    agreeing = sum(partner.get(a) == b for a, b in mirror.pairs)
    opening = " ".join(screenful(mirror, []).split("\n\n")[0].split())
    assert agreeing > 80
    assert opening.startswith(f"The wiring alone sorts {2 * len(mirror.pairs)} of the 279 nodes")
    assert f"{agreeing} of the 92 left/right pairs given by the node names" in opening
    page = report(mirror, tmp_path)
    assert title(page) == f"varshney2011: the wiring reveals {agreeing} of 92 left/right pairs"
    assert f'<p id="finding">{opening}</p>' in page
    assert page.count(">yes</td>") == agreeing


def test_pairs_are_counted_as_agreeing_contradicting_or_unchecked():
    network, pairs = two_sides(nodes=["x", "y"])
    found = [*pairs[:2], ("n2L", "n3R"), ("x", "y")]
    mirror = mirror_of(network, found)
    assert "include 2 of the 4 left/right pairs" in mirror.summary
    assert "contradicts the node names in 1 pair." in mirror.summary
    assert "In 1 pair, neither node has a stated partner" in mirror.summary
    assert "but not found: n2L/n2R and n3L/n3R" in str(mirror)


def test_what_the_search_was_told_is_not_credited_to_the_wiring():
    network, pairs = two_sides()
    told = gn.find_mirror(network, known=pairs[:1], fixed=0)
    assert "Known pairs aside, these include 3 of the 3 left/right pairs" in told.summary
    coloured = network.annotated(colours={node: node[1] for node in network})
    assert mirror_of(coloured, pairs).summary.startswith("With the nodes' colours, the wiring")


def test_a_column_of_partners_is_checked_but_does_not_show_left_and_right():
    network, pairs = two_sides("a{}", "b{}")
    summary = mirror_of(network.annotated(node_data={"partner": dict(pairs)}), pairs).summary
    assert "4 of the 4 pairs given by the column 'partner'" in summary and "left" not in summary


@pytest.mark.parametrize(
    ("names", "sides", "expected"),
    [
        (("n{}L", "n{}R"), None, True),
        (("lh.{}", "rh.{}"), None, True),
        (("a{}", "b{}"), ("left", "right"), True),
        (("a{}", "b{}"), ("dorsal", "ventral"), False),
        (("a{}", "b{}"), None, False),
        (("a{}L", "b{}L"), ("L", "L"), False),
    ],
)
def test_left_and_right_are_named_only_where_the_data_show_them(tmp_path, names, sides, expected):
    network, pairs = two_sides(*names)
    if sides:
        column = {node: side for pair in pairs for node, side in zip(pair, sides, strict=True)}
        network = network.annotated(node_data={"side": column})
    mirror = mirror_of(network, pairs)
    analysis = gn.analyze(network, generators=gn.Permutation(pairs), samples=0)
    for result in (mirror, analysis, gn.analyze_exact(network)):
        assert ("left" in result.summary) == expected
        assert ("left" in title(report(result, tmp_path))) == expected
    assert ("left" in [text.get_text() for text in gn.plot.sides(mirror).texts]) == expected


def test_a_left_node_is_drawn_on_the_left():
    network, pairs = two_sides()
    turned = [pairs[0][::-1], *pairs[1:]]
    ax = gn.plot.sides(mirror_of(network, turned))
    on_left = {text.get_text() for text in ax.texts if text.get_position()[0] < 0}
    assert on_left == {"left", *(left for left, _ in pairs)}
    assert {"pair agrees with the node names", "thicker is heavier"} <= set(legend(ax))


RUNS = {
    "exact": (gn.analyze_exact, "2 exact symmetries"),
    "given": (lambda net: gn.analyze(net, generators="(n1L n1R)", samples=0), "not tested"),
    "mirror": (lambda net: gn.find_mirror(net, restarts=1), "mirror|left/right"),
    "match": (lambda net: gn.match(net, net, restarts=1), "match"),
    "within": (lambda net: gn.match(net, net, within=True), "exact copy"),
    "repair": (lambda net: gn.repair_fibres(net, count=4, samples=0), "4 fibres without any edit"),
    "curve": (gn.fibre_curve, "0 edits for 4 fibres"),
    "types": (lambda net: gn.cell_types(net, 4), "8 cells into 4 types"),
}


@pytest.mark.parametrize("kind", RUNS)
def test_a_report_has_title_finding_picture_and_then_definitions(tmp_path, kind):
    run, finding = RUNS[kind]
    gn.save(two_sides()[0], tmp_path / "brain.graphml")
    page = report(run(gn.load(tmp_path / "brain.graphml")), tmp_path)
    assert re.match(f"brain.graphml.*: .*({finding})", title(page))
    assert page.index('id="finding"') < page.index("<img") < page.index("<dl")
    captions = re.findall(r'(?s)<img.*?<figcaption>(?:<b>.*?</b>)?(.*?)<span class="tap"', page)
    assert len(captions) == page.count("<img") and all(map(str.strip, captions))


def test_a_study_names_its_animals_and_its_finding(tmp_path):
    animals = ["witvliet2021-1", "witvliet2021-2"]
    study = gn.study(animals, permutations="partner", layer="chemical")
    assert pickle.loads(pickle.dumps(study)).summary == study.summary
    page = report(study, tmp_path)
    finding = "the symmetry between left and right is supported"
    assert title(page) == f"witvliet2021-1 and 1 more animal: {finding}"
    assert page.index("<img") < page.index("<dl")


def test_a_title_says_which_part_was_read_or_else_gives_the_size(tmp_path):
    part = gn.load("varshney2011", layer="gap", nodes=["AVAL", "AVAR"])
    assert title(report(gn.analyze_exact(part), tmp_path)).startswith(
        "varshney2011 (gap) (in part)"
    )
    unnamed = gn.analyze_exact(nx.frucht_graph())
    assert title(report(unnamed, tmp_path)) == "A network of 12 nodes: no exact symmetry"


def test_a_doubt_comes_before_what_is_doubted(tmp_path):
    doubted = replace(
        mirror_of(*two_sides()), supported=False, verdict=gn.Verdict(False, 1, False, 9)
    )
    assert doubted.summary.startswith("There is not enough evidence for this mirror")
    assert "not enough evidence" in title(report(doubted, tmp_path))


@pytest.mark.parametrize(("weights", "more"), [((9, 1), True), ((2, 1), False)])
def test_an_edit_is_explained(weights, more):
    network = gn.Network([("hub", "a", weights[0]), ("hub", "b", weights[1])])
    analysis = gn.analyze(network, generators="(a b)", samples=0)
    repair = gn.repair_fibres(network, classes=[["hub"], ["a", "b"]], samples=0)
    for result in (analysis, repair):
        assert (result.edits > network.link_count) == more
        assert "An edit adds or removes one unit of weight" in result.summary
        assert ("more edits than the network has links (2)" in result.summary) == more


def test_without_weights_an_edit_is_a_link():
    result = gn.analyze(nx.path_graph(3), generators="(0 1)", method="union", samples=0)
    assert "An edit adds or removes one link." in result.summary


def test_a_sector_alone_keeps_its_number_and_colour(paper, tmp_path):
    gn.save_result(paper, tmp_path / "saved.json")
    fills = dict(re.findall(r'data-sector="(\d)" data-fill="(#\w+)"', report(paper, tmp_path)))
    for k in (1, 3):
        for result in (paper, gn.load_result(tmp_path / "saved.json")):
            sector = result.sectors[k]
            assert str(sector).startswith(f"Sector {k + 1}\n")
            assert sector.to_pandas()["#"].tolist() == [k + 1]
            assert f'color:{fills[str(k)]}">●</span> Sector {k + 1}' in sector._repr_html_()
        ax = gn.plot.sector(paper, k)
        assert legend(ax)[0].startswith(f"sector {k + 1}: {sector.name}")
        assert ax.get_legend().legend_handles[0].get_color() == fills[str(k)]
        assert gn.plot.null_distribution(paper, k).get_title().startswith(f"Sector {k + 1}:")
    assert str(gn.analyze_exact(paper.network).sectors[1]).startswith("Sector 2\n")


def test_a_chosen_sector_keeps_its_number_in_the_report_and_its_view(paper, browser, tmp_path):
    gn.save_report(paper, tmp_path / "report.html")
    page = browser.new_page()
    page.goto((tmp_path / "report.html").as_uri())
    row = page.locator("tr[data-sector='4']")
    row.click()
    assert page.inner_text("#chosen") == "Sector 5"
    assert page.locator(f"#real circle[fill='{row.get_attribute('data-fill')}']").count() == 2
    assert "Sector 5." in page.inner_text(".gn-panel")


def test_no_search_is_mentioned_where_none_ran(paper, tmp_path):
    network = paper.network
    with_extra_sector = gn.analyze(network, generators="(RIBL RIBR)", samples=99)
    classes = gn.repair_fibres(network, classes="category", samples=3)
    for result in (paper, with_extra_sector, classes):
        shown = everything(result) + result._repr_html_() + report(result, tmp_path)
        assert not re.search(r"search p\b|for the search|chosen by search", shown, re.I)
    assert "search p" not in paper.sectors[3].to_pandas()
    assert "search p" in with_extra_sector.to_pandas()  # programs read this column of saved tables


def test_the_summary_uses_the_paper_s_words_and_keeps_chance_apart(paper):
    finding, *_, chance = str(paper).split("\n\nNetwork:")[0].split("\n\n")
    assert finding.startswith("The network has a pseudosymmetry.")
    assert "chosen without seeing this network" in " ".join(finding.split())
    assert chance.startswith("In the random networks, each node keeps its number of links.")
    for words in ("uncertainty constant is ε", "direct product of 6 normal subgroups"):
        assert words in paper.summary
    assert max(len(sentence.split()) for sentence in paper.summary.split(". ")) <= 32


def test_a_rounded_number_of_symmetries_is_marked():
    small = gn.analyze_exact(gn.Network([("hub", leaf) for leaf in range(5)]))
    large = gn.analyze_exact(gn.Network([("hub", leaf) for leaf in range(30)]))
    assert "has 120 exact symmetries" in small.summary
    assert "has about 10^32.42 exact symmetries" in large.summary  # 30! = 2.65e32
