"""Put a link below the title of every notebook, which downloads that notebook."""

from pathlib import Path

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

BEFORE_FILES_ARE_COLLECTED = 400  # Sphinx collects downloads at its usual priority of 500


def add_link(app: Sphinx, page: nodes.document) -> None:
    path = Path(app.env.doc2path(app.env.docname))
    if path.suffix != ".ipynb":
        return
    link = addnodes.download_reference(reftarget=path.name, refdoc=app.env.docname)
    link += nodes.inline(text="Download this notebook")
    title = next(page.findall(nodes.title))
    title.parent.insert(1, nodes.paragraph("", "", link, classes=["notebook-download"]))


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", add_link, priority=BEFORE_FILES_ARE_COLLECTED)
    return {"parallel_read_safe": True}
