"""Sphinx settings. ``sphinx-build -t online`` also links to other projects' manuals."""

import os
import re
import sys
from pathlib import Path

from numpydoc.xref import DEFAULT_LINKS

import groupnet

sys.path.insert(0, str(Path(__file__).parent / "_extensions"))

project = "groupnet"
release = groupnet.__version__
exclude_patterns = ["_build", "**/.ipynb_checkpoints"]
templates_path = ["_templates"]
extensions = [
    "matplotlib.sphinxext.plot_directive",
    "myst_nb",
    "numpydoc",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.intersphinx",
    "sphinx.ext.mathjax",
    "sphinx.ext.viewcode",
    "sphinx-mathjax-offline",  # so that formulas are typeset in a classroom without internet
    "sphinx_copybutton",
    "sphinx_design",
    # These are ours, in _extensions/.
    "class_members",
    "example_figures",
    "notebook_downloads",
    "plain_quotes",
    "notebook_links",
    "wrapped_output",
]

# Pages

html_theme = "furo"
html_title = f"groupnet {release}"
html_static_path = ["_static"]
html_css_files = ["manual.css", "api.css"]
html_show_copyright = False
myst_enable_extensions = ["colon_fence", "deflist", "dollarmath"]
myst_heading_anchors = 3
copybutton_exclude = ".linenos, .gp, .go"  # copy code without its prompts and its output

# The API

types_page = Path(__file__).with_name("reference") / "api" / "types.rst"
type_aliases = re.findall(r"py:type:: (\w+)", types_page.read_text("utf-8"))

toc_object_entries = False  # a page has one object, which its title names
autodoc_typehints = "none"  # each type stands beside its parameter instead
autosummary_filename_map = {  # Study and study would be one file on macOS and Windows
    f"groupnet.{name}": f"groupnet.{name}-class"
    for name in groupnet.__all__
    if name[0].isupper() and name.lower() in groupnet.__all__
}
numpydoc_show_class_members = False  # the template of a class lists them
numpydoc_attributes_as_param_list = True
numpydoc_xref_param_type = True
numpydoc_xref_ignore = "all"  # a word in a type is plain text, unless it is listed below
numpydoc_xref_aliases = {
    **{name: f"groupnet.{name}" for name in groupnet.__all__ if name[0].isupper()},
    **{name: f":py:type:`{name}`" for name in type_aliases},
}
numpydoc_validation_checks = {  # all checks but those listed
    "all",
    "ES01",  # a one-line summary may say it all
    "GL01",  # the summary starts on the line of the quotes
    "EX01",  # tests/project/test_docs.py asks for examples, of all but properties
    "SA01",  # and for See Also, of all but members of classes
}

plot_formats = [("png", 144)]
plot_include_source = True
plot_html_show_formats = False
plot_html_show_source_link = False
plot_rcparams = {"savefig.bbox": "tight"}
plot_apply_rcparams = True

if tags.has("online"):  # noqa: F821 (Sphinx provides tags)
    numpydoc_xref_ignore = {"and", "default", "of", "optional", "or", "shape", "to"}
    intersphinx_mapping = {
        "matplotlib": ("https://matplotlib.org/stable/", None),
        "networkx": ("https://networkx.org/documentation/stable/", None),
        "numpy": ("https://numpy.org/doc/stable/", None),
        "pandas": ("https://pandas.pydata.org/docs/", None),
        "python": ("https://docs.python.org/3/", None),
        "scipy": ("https://docs.scipy.org/doc/scipy/", None),
        "sympy": ("https://docs.sympy.org/latest/", None),
    }
else:  # numpydoc's own links, as for int and list, lead to other projects' manuals
    numpydoc_xref_aliases |= {word: word for word in DEFAULT_LINKS}

# Notebooks, and pages with code cells

os.environ["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"
os.environ["PYTHONSTARTUP"] = str(Path(__file__).with_name("kernel_startup.py"))
nb_execution_mode = "cache"
nb_execution_in_temp = True  # what an example saves does not land among the sources
nb_execution_timeout = 600
nb_execution_raise_on_error = True
nb_execution_show_tb = True
nb_merge_streams = True
nb_output_stderr = "remove"
# A widget needs a kernel, so the manual shows its picture.
nb_mime_priority_overrides = [("html", "application/vnd.jupyter.widget-view+json", None)]
nb_ipywidgets_js = {}  # and does not fetch the scripts of widgets from other sites
