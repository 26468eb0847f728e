"""Wrap a printed paragraph, such as a summary, which would otherwise be one very long line."""

from docutils import nodes
from sphinx.application import Sphinx

LONGEST_ROW = 120  # no table that groupnet prints is wider, and tables must not wrap


def mark_paragraphs(app: Sphinx, page: nodes.document, docname: str) -> None:
    for block in page.findall(nodes.literal_block):
        longest = max(map(len, block.astext().split("\n")))
        if "output" in block["classes"] and longest > LONGEST_ROW:
            block["classes"].append("wrapped")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-resolved", mark_paragraphs)
    return {"parallel_read_safe": True}
