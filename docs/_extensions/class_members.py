"""Tell the template of a class which of its members get a page."""

import functools
import inspect
import pkgutil

from sphinx.application import Sphinx
from sphinx.config import Config


def own_members(name: str) -> dict[str, list[str]]:
    """Return the public properties and methods of a class, without those of Python's own types.

    Fields get no page, as the docstring of the class describes them.
    """
    members = {}
    for base in reversed(pkgutil.resolve_name(name).__mro__):
        if base.__module__.startswith("groupnet"):
            members.update(vars(base))

    properties = []
    methods = []
    for key, member in sorted(members.items()):
        if key.startswith("_"):
            continue
        if isinstance(member, property | functools.cached_property):
            properties.append(key)
        elif inspect.isroutine(member):
            methods.append(key)
    return {"Properties": properties, "Methods": methods}


def add_to_templates(app: Sphinx, config: Config) -> None:
    config.autosummary_context["own_members"] = own_members
    config.suppress_warnings.append("config.cache")  # a function cannot be stored between builds


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", add_to_templates)
    return {"parallel_read_safe": True}
