"""Decide what the page of a class shows: its constructor, its members, and their source."""

import functools
import inspect
import pkgutil

from docutils import nodes
from numpydoc.docscrape import NumpyDocString
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config

import groupnet

BEFORE_VIEWCODE = 400  # it adds the [source] links at Sphinx's usual priority of 500


def _members(kind: type) -> dict[str, object]:
    """Return what a class and its bases define, without the members of Python's own types."""
    members = {}
    for base in reversed(kind.__mro__):
        if base.__module__.startswith("groupnet"):
            members.update(vars(base))
    return members


def own_members(name: str) -> dict[str, list[str]]:
    """Return the public properties and methods of a class, each of which gets a page.

    Fields get no page, as the docstring of the class describes them.
    """
    properties = []
    methods = []
    for key, member in sorted(_members(pkgutil.resolve_name(name)).items()):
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


def hide_constructors(app: Sphinx) -> None:
    """Give an empty signature to each class whose docstring has Attributes and no Parameters.

    Users get such an object from a function, and never construct it. Without a signature, its page
    shows no arguments, and numpydoc asks for none to be described.
    """
    for name in groupnet.__all__:
        kind = getattr(groupnet, name)
        if not inspect.isclass(kind):
            continue
        sections = NumpyDocString(inspect.getdoc(kind))
        if sections["Attributes"] and not sections["Parameters"]:
            kind.__signature__ = inspect.Signature()


def _function_behind(name: str) -> object | None:
    """Return the function of a method or a property, such as "Group.order"; else None."""
    owner, _, key = name.partition(".")
    kind = getattr(groupnet, owner, None)
    if not inspect.isclass(kind):
        return None
    member = _members(kind).get(key)
    if isinstance(member, property):
        return member.fget
    if isinstance(member, functools.cached_property):
        return member.func
    return member if inspect.isfunction(member) else None


def point_at_definitions(app: Sphinx, page: nodes.document) -> None:
    """Name each member by where it is defined, so that an inherited one gets a [source] link."""
    for signature in page.findall(addnodes.desc_signature):
        function = _function_behind(signature.get("fullname", ""))
        if function is not None and function.__qualname__ != signature["fullname"]:
            signature["module"] = function.__module__
            signature["fullname"] = function.__qualname__


def module_of_member(app: Sphinx, module: str, name: str) -> str | None:
    """Tell viewcode the module of a property, which it cannot find by itself."""
    if module not in ("groupnet", "groupnet.plot"):  # `point_at_definitions` has found it
        return module
    function = _function_behind(name)
    return None if function is None else function.__module__


def setup(app: Sphinx) -> dict[str, bool]:
    app.setup_extension("sphinx.ext.viewcode")
    app.connect("config-inited", add_to_templates)
    app.connect("builder-inited", hide_constructors)
    app.connect("doctree-read", point_at_definitions, priority=BEFORE_VIEWCODE)
    app.connect("viewcode-follow-imported", module_of_member)
    return {"parallel_read_safe": True}
