"""Run by each kernel before a page's first cell. Figures get twice the pixels, to stay sharp."""

from matplotlib_inline.config import InlineBackend

InlineBackend.instance().figure_formats = {"retina"}
