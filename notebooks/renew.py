"""Run notebooks, and store them with their outputs: ``python notebooks/renew.py [FILES]``.

Without FILES, it renews the research tutorials in notebooks/ and the whole of course/.
"""

import sys
import tempfile
from base64 import b64decode, b64encode
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from groupnet._base.files import write_atomically
from groupnet.drawing.canvas import paletted

ROOT = Path(__file__).parents[1]
FOLDERS = ["notebooks", "course", "course/extras", "course/solutions"]
WIDGET = "application/vnd.jupyter.widget-view+json"


def is_lasting(output: nbformat.NotebookNode) -> bool:
    """Leave out warnings, which name this machine's folders, and bars of progress."""
    return output.get("name") != "stderr" and output.get("data") != {"text/html": ""}


def renew(path: Path) -> None:
    notebook = nbformat.read(path, 4)
    with tempfile.TemporaryDirectory() as folder:
        options = {"metadata": {"path": folder}}
        client = NotebookClient(
            notebook, timeout=600, record_timing=False, coalesce_streams=True, resources=options
        )
        client.execute()
    notebook.metadata.pop("widgets", None)
    notebook.metadata["language_info"] = {"name": "python"}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = list(filter(is_lasting, cell.outputs))
            for data in (x.data for x in cell.outputs if "image/png" in x.get("data", ())):
                data.pop(WIDGET, None)  # its picture stands in for it, until the cell is run
                data["image/png"] = b64encode(paletted(b64decode(data["image/png"]))).decode()
    write_atomically(path, nbformat.writes(notebook) + "\n")


def all_notebooks() -> list[Path]:
    return [path for folder in FOLDERS for path in sorted((ROOT / folder).glob("*.ipynb"))]


if __name__ == "__main__":
    for each in map(Path, sys.argv[1:] or all_notebooks()):
        renew(each)
        print(f"{each.name}: {each.stat().st_size // 1000} kB")
