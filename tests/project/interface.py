"""Describe the public interface. ``python tests/project/interface.py`` prints it as JSON."""

import dataclasses
import inspect
import json
import re

import typer

import groupnet as gn
from groupnet.cli.commands import app

PROTOCOLS = ["call", "contains", "eq", "getitem", "hash", "iter", "le", "len", "mul", "pow"]


def parameters(function):
    """Write each parameter as its name, its kind, and its default if it has one."""
    return [
        f"{p.name} {p.kind.name}" + ("" if p.default is p.empty else f" = {p.default!r}")
        for p in inspect.signature(function).parameters.values()
    ]


def members(kind):
    names = [name for name in dir(kind) if not name.startswith("_")]
    names += [f"__{name}__" for name in PROTOCOLS]
    for name in names:
        owner = next((base for base in kind.__mro__ if name in vars(base)), object)
        if owner.__module__.startswith("groupnet"):
            member = getattr(kind, name)
            yield name, parameters(member) if callable(member) else None
    if dataclasses.is_dataclass(kind):
        yield from ((field.name, None) for field in dataclasses.fields(kind))


def interface():
    """Map each public name to its parameters, or to None, and each flag to its default."""
    found = {}
    for prefix, module in (("", gn), ("plot.", gn.plot)):
        for name in module.__all__:
            value = getattr(module, name)
            plain = callable(value) and not (
                inspect.isclass(value) and issubclass(value, Exception)
            )
            found[prefix + name] = parameters(value) if plain else None
            if inspect.isclass(value):
                found |= {f"{name}.{member}": form for member, form in members(value)}
                bases = (
                    b.__name__ for b in value.__mro__ if re.match("builtins|coll", b.__module__)
                )
                found |= {f"{name} is {base}": None for base in bases}
    root = typer.main.get_command(app)
    for name, command in {"": root, **root.commands}.items():
        for option in command.params:
            for flag in option.opts + option.secondary_opts:
                found[f"groupnet {name} {flag}"] = [f"default = {option.default!r}"]
    return found


if __name__ == "__main__":
    lines = (f" {json.dumps(name)}: {json.dumps(form)}" for name, form in interface().items())
    print("{\n" + ",\n".join(lines) + "\n}")
