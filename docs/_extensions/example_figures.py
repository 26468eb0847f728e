"""Show the figure that a docstring's example draws, below that example."""

from textwrap import indent

from sphinx.application import Sphinx

HEADING = ".. rubric:: Examples"
# Without a context, Matplotlib would reuse the old figure after an example was edited.
DIRECTIVE = [".. plot::", "   :context: reset"]
AFTER_NUMPYDOC = 600  # numpydoc writes that heading, at Sphinx's usual priority of 500


def show_figures(
    app: Sphinx, what: str, name: str, obj: object, options: object, lines: list[str]
) -> None:
    """Put an example that draws into Matplotlib's ``plot`` directive, which runs it."""
    if HEADING not in lines:
        return
    start = lines.index(HEADING) + 1
    example = "\n".join(lines[start:])
    example = example.partition("\n..\n")[0]  # numpydoc closes with a comment of its own
    if "gn.plot." in example:
        end = start + len(example.split("\n"))
        lines[start:end] = ["", *DIRECTIVE, *indent(example, "   ").split("\n")]


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("autodoc-process-docstring", show_figures, priority=AFTER_NUMPYDOC)
    return {"parallel_read_safe": True}
