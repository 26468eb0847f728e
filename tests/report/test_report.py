"""The report in a headless Chromium, where one is installed."""

import re

import networkx as nx
import pytest
from makers import sided

import groupnet as gn

NAMES = ["<script>", "a&b", "$x_1", "</script><img src=x onerror=alert(1)>", "{{ 7 * 7 }}"]


@pytest.fixture
def opened(browser, tmp_path):
    troubles = []

    def open_report(result):
        gn.save_report(result, tmp_path / "report.html", command=f"groupnet {NAMES[3]}")
        page = browser.new_context(offline=True, reduced_motion="reduce").new_page()
        for event in ("pageerror", "dialog", "console"):
            page.on(event, lambda trouble: troubles.append(trouble))
        page.on("request", lambda r: r.url.startswith(("file:", "data:")) or troubles.append(r.url))
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield open_report
    assert troubles == []


def test_selecting_a_sector_and_applying_a_generator(opened):
    a, b, hub, c, d = NAMES
    net = gn.Network([(hub, a, 4), (hub, b, 3), (hub, c), (hub, d), (c, d)])
    page = opened(gn.analyze(net, generators=[{a: b, b: a}], samples=50, rng=7))
    assert page.locator(".gn-node title").all_text_contents() == list(net.nodes)
    assert page.locator("script").count() == 2
    assert "2 independent sectors" in page.inner_text("body")
    assert "seed\t7" in page.inner_text("#settings")
    assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 0)")

    page.click("tr[data-sector='0']")
    assert page.locator(".gn-node:not(.gn-dim) title").all_text_contents() == [a, b]
    assert page.locator(".gn-blocks li").all_text_contents() == [f"{a}, {b}"]

    def places():
        return [node.get_attribute("transform") for node in page.locator(".gn-node").all()]

    before = places()
    page.get_by_role("tab", name="Element").click()
    page.locator(".gn-elements button").last.click()
    assert places() == [before[i] for i in (0, 2, 1, 3, 4)]
    assert page.locator(".gn-link[data-mark=changed]").count() == 2
    assert "breaks 2 of 5 real links; ε = 10.0%" in page.inner_text(".gn-status")

    page.click("tr[data-sector='1']")
    page.get_by_role("button", name="Sector 2").click()  # lets it go, and so shows the whole matrix
    page.get_by_role("tab", name="Sector").click()
    assert page.locator(".gn-cell[data-mark=changed]").count() == 4
    page.locator(".gn-slider input").fill("1")
    assert page.locator("[data-mark=changed]").count() == 0
    assert "breaks 0 of 5 ideal links; ε = 0.0%" in page.inner_text(".gn-status")
    page.get_by_role("button", name="Reset").click()
    assert places() == before


def test_a_node_s_orbit_and_stabilizer_need_no_python(opened):
    page = opened(gn.analyze_exact(nx.petersen_graph()))
    page.locator(".gn-node").nth(3).click()
    assert "10 × 12 = 120" in page.inner_text(".gn-panel")


@pytest.mark.parametrize(
    ("make", "finding", "nodes"),
    [
        (lambda: gn.find_mirror(nx.path_graph(NAMES)), "2 pairs", 5),
        (lambda: gn.analyze_exact(nx.frucht_graph()), "no exact symmetry", 12),
        (lambda: gn.analyze_exact(nx.star_graph(700)), "10^1689.38 exact symmetries", 0),
    ],
)
def test_other_results(opened, make, finding, nodes):
    page = opened(make())
    assert finding in page.inner_text("body")
    assert page.locator(".gn-node").count() == nodes


def names_drawn(page, view):
    return set(page.locator(f"#{view} text title").all_text_contents())


def test_sorting_searching_and_choosing_a_sector(opened):
    a, b, hub, c, d = NAMES
    links = [(hub, a, 9), (hub, b, 1), (c, "far"), (d, "far"), ("e", "far"), (hub, "far", 2)]
    page = opened(gn.analyze(gn.Network(links), generators=[{a: b, b: a}], samples=0))

    def listed():
        return page.locator("#sectors tbody tr:visible td:nth-child(3)").all_inner_texts()

    assert names_drawn(page, "real") == {a, b, hub}
    assert (page.locator("#real .breaks").count(), page.locator("#ideal .breaks").count()) == (2, 0)
    page.click("#sectors th button:text-is('order')")
    assert listed() == ["C2", "S3"]
    page.click("#sectors th button:text-is('order')")
    assert listed() == ["S3", "C2"]
    page.fill("#search", d)
    assert (listed(), names_drawn(page, "ideal")) == (["S3"], {c, d, "e", "far"})
    assert page.locator("#real .breaks").count() == 0


@pytest.mark.slow
def test_a_whole_connectome_is_small_and_fits_a_phone(opened, tmp_path):
    worm = gn.load("varshney2011")
    page = opened(gn.analyze(worm, generators=gn.Permutation(map(sorted, sided(worm))), samples=0))
    assert (tmp_path / "report.html").stat().st_size < 3e6
    assert page.locator("img").first.get_attribute("alt") == "Left and right, face to face"
    page.fill("#search", "ashl")
    assert page.locator("#real text.haloed title").all_text_contents() == ["ASHL", "ASHR"]
    for width in (1280, 360):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") == width


def test_a_match_shows_each_network_in_its_own_names(opened):
    first = gn.Network([("a", "b", 9), ("b", "c", 1), ("c", "d", 4)])
    second = gn.Network([("w", "x", 1), ("x", "y", 1), ("y", "z", 4)])
    page = opened(gn.match(first, second, known=list(zip("abcd", "wxyz", strict=True))))
    page.fill("#search", "x")
    assert (names_drawn(page, "real"), names_drawn(page, "ideal")) == (set("abc"), set("wxy"))
    assert "1 of the 2 links" in page.inner_text("#said")


@pytest.mark.parametrize("supported", [True, False])
def test_a_ring_leads_the_report_unless_it_could_be_chance(supported, tmp_path, monkeypatch):
    ring = [(NAMES[p], NAMES[(p + 1) % 5], 2, "<i>") for p in range(5)]
    net = gn.Network([*ring, *((name, "hub", 1, "other") for name in NAMES)], directed=True)
    result = gn.analyze(net, generators=[{a: b for a, b, *_ in ring}], samples=0)
    monkeypatch.setattr(gn.Sector, "supported", supported)
    gn.save_report(result, tmp_path / "report.html")
    shown = re.findall(
        r'<img src="[^"]*" alt="(.*?)"', (tmp_path / "report.html").read_text("utf-8")
    )
    rings = ["Sector 1 as a ring, in the layer &lt;i&gt;"] * supported
    assert shown[: 1 + supported] == [*rings, "The network"]
