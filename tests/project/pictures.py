"""The pictures of the README. ``python tests/project/pictures.py`` draws them again.

Pixels change with every version of Matplotlib and of its fonts. So each file also holds a digest
of what it shows, and a picture is stale when a fresh drawing has another digest.
"""

import hashlib
import io
import shutil
import sys
import tempfile
import textwrap
from collections import Counter
from pathlib import Path

from matplotlib.collections import Collection
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text
from PIL import Image
from PIL.PngImagePlugin import PngInfo

import groupnet as gn
from groupnet._base.files import write_atomically
from groupnet.drawing import canvas
from groupnet.interactive import assets

FOLDER = Path(__file__).parents[2] / "docs/pictures"

# The neurons of a sector stand together, and the two sides face each other.
LEFT_AND_RIGHT = {
    ("AVBL", "AVBR"): (1.1, -0.6),
    ("DB1", "VB2"): (1.7, 1.9),
    ("VB4", "DB3"): (2.4, 3.4),
    ("VB5", "DB2"): (4.0, 2.7),
    ("VB6", "VB1"): (4.0, 1.0),
    ("VB3", "VB7"): (0.6, 0.9),
    ("DB5", "VB11"): (2.5, -3.3),
    ("DB6", "VB10"): (1.3, -3.7),
}
OTHER_PLACES = {
    "DB4": (0, 3.6),
    "DB7": (0, -3.8),
    "RIBL": (-4.2, -0.8),
    "RIBR": (-3.8, -2.2),
    "VB8": (4.2, -0.8),
    "VB9": (3.8, -2.2),
}


def forward_circuit():
    """Draw the paper's forward circuit, its ideal, and the sectors of the ideal."""
    places = dict(OTHER_PLACES)
    for (left, right), (x, y) in LEFT_AND_RIGHT.items():
        places[left] = (-x, y)
        places[right] = (x, y)
    result = gn.analyze(gn.load("forward-gap"), generators="paper", samples=0)

    figure = Figure((11, 6))
    circuits = figure.add_axes((0, 0.17, 1, 0.83))
    gn.plot.real_and_ideal(result, pos=places, ax=circuits)
    real, ideal = circuits.child_axes
    real.set_title("The real circuit", size=15)
    ideal.set_title("Its ideal: weights evened out, blue links added", size=15)
    real.get_legend().remove()
    ideal.get_legend().remove()
    draw_factors(figure.add_axes((0, 0, 1, 0.17)), result.sectors)
    return figure


def draw_factors(ax, sectors):
    """Write the group as a direct product, with each sector's neurons below its factor."""
    ax.set_axis_off()
    ax.set_xlim(-1.35, len(sectors) - 0.5)
    ax.text(-0.85, 0.72, "The ideal's\ngroup", size=14, ha="center", va="center")
    ax.text(-0.85, 0.2, "Its sectors", size=14, ha="center", va="center")
    for number, sector in enumerate(sectors):
        fill = canvas.colour(number)
        box = {"boxstyle": "round,pad=0.35", "facecolor": fill, "edgecolor": canvas.INK}
        centred = {"ha": "center", "va": "center"}
        ax.text(number, 0.72, sector.name, size=16, color=canvas.ink_on(fill), bbox=box, **centred)
        ax.text(number, 0.2, wrapped(sector.nodes), size=10.5, **centred)
        if number > 0:
            ax.text(number - 0.5, 0.72, "×", size=18, **centred)


def wrapped(names):
    return textwrap.fill(" ".join(names), 15)


def digest_of_figure(figure):
    """Sum up a figure's words, and how many marks it has in each colour."""
    marks = Counter()
    for artist in figure.findobj():
        if isinstance(artist, Text):
            marks["text " + artist.get_text()] += 1
        elif isinstance(artist, Line2D):
            marks["line " + to_hex(artist.get_color())] += 1
        elif isinstance(artist, Patch):
            marks["patch " + to_hex(artist.get_facecolor()) + to_hex(artist.get_edgecolor())] += 1
        elif isinstance(artist, Collection):
            colours = [*artist.get_facecolor(), *artist.get_edgecolor()]
            marks.update("collection " + to_hex(colour) for colour in colours)
            marks["paths"] += len(artist.get_paths())
    del marks["text "]  # Matplotlib's own empty labels
    return digest(repr(sorted(marks.items())))


def digest_of_widget():
    """Sum up the scripts and the style sheet, which draw the widget."""
    return digest(assets.script("widget") + assets.style())


def digest(text):
    return hashlib.sha256(text.encode()).hexdigest()


def stored_digest(name):
    with Image.open(FOLDER / name) as image:
        return image.info["digest"]


def widget_screenshot():
    """Open the cube in JupyterLab, choose the symmetries of one face, and return the picture."""
    from playwright.sync_api import sync_playwright

    sys.path.append(str(Path(__file__).parents[1]))
    from notebook_driver import Notebook, server

    with (
        tempfile.TemporaryDirectory() as name,
        server(Path(name)) as (address, token),
        sync_playwright() as driver,
    ):
        browser = driver.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-background-networking"]
        )
        notebook = Notebook(browser, Path(name), address, token)
        view = notebook.explore("nx.cubical_graph()")
        notebook.run('view.subgroup = ["(0 1 2 3)(4 7 6 5)", "(1 3)(5 7)"]')
        view.get_by_text("right cosets in the group").wait_for()
        return view.screenshot()


def save(name, png, shown):
    """Save a picture in 256 colours, with the digest of what it shows."""
    notes = PngInfo()
    notes.add_text("digest", shown)
    stream = io.BytesIO()
    Image.open(io.BytesIO(canvas.paletted(png))).save(stream, "png", pnginfo=notes)
    write_atomically(FOLDER / name, stream.getvalue())


if __name__ == "__main__":
    figure = forward_circuit()
    shown = digest_of_figure(figure)  # before rendering, which adds the ticks
    save("forward-gap.png", canvas.rendered(figure, "png", dpi=150), shown)
    save("explore.png", widget_screenshot(), digest_of_widget())
