"""Keep the quotes in a parameter's type straight, as in ``default="auto"``, since they are code."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxSmartQuotes, SphinxTransform


class PlainQuotes(SphinxTransform):
    default_priority = SphinxSmartQuotes.default_priority - 1

    def apply(self) -> None:
        for kind in self.document.findall(nodes.classifier):  # what follows "name :"
            kind["support_smartquotes"] = False


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_transform(PlainQuotes)
    return {"parallel_read_safe": True}
