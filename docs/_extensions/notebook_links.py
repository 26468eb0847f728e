"""Make a notebook's links to the manual work both in a checkout and in the manual.

In a checkout the notebooks lie beside ``docs``, so they link to ``../docs/install.md``. The manual
sees them through links inside ``docs``, from where the same page is ``../install.md``.
"""

from pathlib import Path

from sphinx.application import Sphinx


def shorten_links(app: Sphinx, docname: str, source: list[str]) -> None:
    lies_outside = not Path(app.env.doc2path(docname)).resolve().is_relative_to(app.srcdir)
    if lies_outside:
        source[0] = source[0].replace("../docs/", "../")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("source-read", shorten_links)
    return {"parallel_read_safe": True}
