"""The README's quoted output and its pictures are those of today's code."""

import re

import pictures
import pytest
import readme

TEXT = readme.README.read_text("utf-8")
REDRAW = "the picture is stale; run python tests/project/pictures.py"


@pytest.mark.slow
def test_the_quoted_output_is_fresh(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert readme.renewed(TEXT) == TEXT, "run python tests/project/readme.py"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["forward.html", "worm.html"]


def test_all_output_and_all_python_is_checked():
    languages = [quote["language"] for quote in readme.QUOTE.finditer(TEXT)]
    assert len(languages) == TEXT.count("```text")
    assert languages.count("python") == TEXT.count("```python")


def test_stale_output_is_replaced():
    page = "```python\nprint(1 + 1)\n```\n\n```text\n{}\n```\n"
    assert readme.renewed(page.format(3)) == page.format(2)


def test_the_forward_circuit_is_fresh():
    shown = pictures.digest_of_figure(pictures.forward_circuit())
    assert pictures.stored_digest("forward-gap.png") == shown, REDRAW


def test_the_screenshot_of_the_widget_is_fresh():
    assert pictures.stored_digest("explore.png") == pictures.digest_of_widget(), REDRAW


def test_a_new_colour_or_word_makes_a_picture_stale():
    figure = pictures.forward_circuit()
    digests = {pictures.digest_of_figure(figure)}
    real = figure.axes[0].child_axes[0]
    real.patches[0].set_edgecolor("red")
    digests.add(pictures.digest_of_figure(figure))
    real.texts[0].set_text("another neuron")
    digests.add(pictures.digest_of_figure(figure))
    assert len(digests) == 3


def test_every_link_leads_to_a_file():
    targets = re.findall(r"\]\(([^)#]+)", TEXT)
    assert targets
    assert [path for path in targets if not (readme.README.parent / path).exists()] == []
