"""Describes the public interface of whichever boxstrip is installed: python surface.py > FILE.json"""

import inspect
import json
import pkgutil
import re
import typing
from importlib import import_module

import click
from pydantic import BaseModel

import boxstrip
from boxstrip.cli import main

PACKAGES = ["boxstrip", "boxstrip.plots", "boxstrip.verify", "boxstrip.patch", "boxstrip.chord"]
INPUTS = ["case", "sweep", "calibration", "patch", "chord"]
# The manual calls a case's other methods internal.
OF_A_CASE = {"replace", "to_dict", "length", "load_cases"}


def public_names():
    """Every public function and class, by its dotted name."""
    found = {}
    for package in map(import_module, PACKAGES):
        names = [name for name in package.__all__ if not name.startswith("_")]
        found |= {f"{package.__name__}.{name}": getattr(package, name) for name in names}
    for info in pkgutil.iter_modules(import_module("boxstrip.formulas").__path__, "boxstrip.formulas."):
        for name, value in vars(import_module(info.name)).items():
            if not name.startswith("_") and getattr(value, "__module__", None) == info.name:
                found[f"{info.name}.{name}"] = value
    return found


def arguments(function):
    """Each as "name", or "name=default", with "*" before it if it cannot be given by position."""
    found = []
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is parameter.VAR_KEYWORD:
            found.append("**")
        elif parameter.kind is parameter.VAR_POSITIONAL:
            found.append("*")
        elif not name.startswith("_"):
            star = "*" if parameter.kind is parameter.KEYWORD_ONLY else ""
            plain = isinstance(parameter.default, str | int | float | tuple | None)
            default = f"={parameter.default!r}" if plain else "=..."
            found.append(star + name + ("" if parameter.default is parameter.empty else default))
    return found


def members(kind):
    """A class's public attributes, each with what it is: a function, or None for data."""
    ours = [base for base in kind.__mro__ if base.__module__.startswith("boxstrip")]
    found = {}
    for base in reversed(ours):
        assigned = re.findall(r"^ +((?:self\.\w+(?:, )?)+)(?::.*?)? = ", inspect.getsource(base), re.M)
        found |= dict.fromkeys(re.findall(r"self\.(\w+)", " ".join(assigned)))
        found |= dict.fromkeys(inspect.get_annotations(base))
        for name, value in vars(base).items():
            if name.startswith("_"):
                continue
            wrapped = (getattr(value, key, None) for key in ("fget", "func", "__func__"))
            found[name] = next(filter(None, wrapped), value if inspect.isfunction(value) else None)
    if issubclass(kind, BaseModel) and not kind.__module__.startswith(("boxstrip.patch", "boxstrip.chord")):
        found = {name: value for name, value in found.items() if name in {*kind.model_fields, *OF_A_CASE}}
    return {name: value for name, value in found.items() if not name.startswith(("_", "model_"))}


def classes_in(annotation):
    """Our own classes that an annotation names."""
    if inspect.isclass(annotation) and annotation.__module__.startswith("boxstrip"):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from classes_in(argument)


def returned_classes(names):
    """The public classes, and every class that can be reached from what a public function returns."""
    found, waiting = [], list(names.values())
    while waiting:
        thing = waiting.pop()
        if inspect.isfunction(thing):
            waiting += classes_in(inspect.get_annotations(thing).get("return"))
        elif inspect.isclass(thing) and thing not in found:
            found.append(thing)
            if not issubclass(thing, BaseModel):  # whose parts are the input keys
                public = members(thing)
                waiting += filter(None, public.values())
                annotations = inspect.get_annotations(thing).items()
                waiting += [kind for name, hint in annotations if name in public for kind in classes_in(hint)]
    return found


def class_name(kind):
    """Without its internal module, which may move."""
    parts = kind.__module__.split(".")
    if parts[1] == "formulas":
        return f"{parts[2]}.{kind.__name__}"
    return f"{parts[1]}.{kind.__name__}" if parts[1] in ("patch", "chord") else kind.__name__


def python_surface():
    """The arguments of each function, constructor and method; None for any other name."""
    names = public_names()
    found = {}
    for name, thing in names.items():
        takes_keys = inspect.isclass(thing) and issubclass(thing, BaseModel)
        found[name] = (
            arguments(thing) if callable(thing) and not takes_keys and not _is_plain(thing) else None
        )
    for kind in returned_classes(names):
        for name, value in members(kind).items():
            is_method = inspect.isfunction(inspect.getattr_static(kind, name, None))
            found[f"{class_name(kind)}.{name}"] = arguments(value)[1:] if is_method else None
    return found


def _is_plain(thing):
    return inspect.isclass(thing) and issubclass(thing, Warning)


def command_surface():
    """Each command's arguments and flags, with each choice that a flag takes."""
    found, context = set(), click.Context(main)
    for name in main.list_commands(context):
        positions = 0
        for parameter in main.get_command(context, name).params:
            spellings = [*parameter.opts, *parameter.secondary_opts]
            if isinstance(parameter, click.Argument):
                positions += 1
                spellings = [f"argument {positions}"]
            takes = "" if getattr(parameter, "is_flag", False) else " VALUE"
            values = [takes, *(f" {choice}" for choice in getattr(parameter.type, "choices", ()))]
            found |= {f"{name} {spelling}{value}" for spelling in spellings for value in values}
    return sorted(found)


def _keys(node, path):
    yield from (f"{path} = {word}" for word in node.get("enum", [node["const"]] if "const" in node else []))
    for key, child in node.get("properties", {}).items():
        yield f"{path}.{key}"
        yield from _keys(child, f"{path}.{key}")
    for word in ("items", "additionalProperties", "anyOf", "oneOf", "allOf"):
        children = node.get(word)
        for child in children if isinstance(children, list) else [children]:
            if isinstance(child, dict):
                yield from _keys(child, path)


def input_surface():
    """Each key of each input file, with each keyword that it takes. A study's case is the case's own."""
    from boxstrip.verify import schema

    keys = {key for kind in INPUTS for key in _keys(schema(kind), kind)}
    return sorted(key for key in keys if not key.startswith(("sweep.case.", "calibration.case.")))


if __name__ == "__main__":
    python = dict(sorted(python_surface().items()))
    lines = ",\n".join(f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in python.items())
    rest = {"version": boxstrip.__version__, "commands": command_surface(), "inputs": input_surface()}
    print(json.dumps(rest, indent=1)[:-2] + f',\n "python": {{\n{lines}\n }}\n}}')
