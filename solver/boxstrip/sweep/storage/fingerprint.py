"""A hash that is the same for the same study, from one run to the next, and differs for any other.

Stored sweeps carry it, so what is hashed for a study, and for a plain function, must stay as it is.
"""

import copyreg
import hashlib
import logging
import secrets
import sys
import threading
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from copy import copy
from functools import cache, cached_property
from importlib.util import resolve_name
from io import IOBase
from itertools import chain
from types import CodeType, FunctionType, MemberDescriptorType, MethodType, ModuleType
from typing import Any, NamedTuple

import numpy as np

from boxstrip.model.base import Model
from boxstrip.sweep.storage.bytecode import READERS, globals_read, imports, unseen_input
from boxstrip.sweep.storage.origins import Origin, installed_files, on_disk, origin

DEEPEST = 200
_PLAIN = str | bytes | int | float | complex | np.generic
_DATA = Model | Mapping | list | tuple | np.ndarray
_HARMLESS = logging.Logger, type(threading.Lock()), type(threading.RLock())  # no result depends on them

_BY_COMPUTED_NAME = {"getattr", "vars", "__dict__", "attrgetter", "methodcaller", "getmembers"}


class Fingerprint(NamedTuple):
    """With a `doubt`, which says what could change unseen, the `mark` is one that never comes again."""

    mark: str
    doubt: str


def fingerprint(*things: Any) -> Fingerprint:
    """Of models, arrays, plain data and functions. A function counts with its code and with all that it
    refers to: values, functions, classes and modules, those that it imports as it runs among them."""
    reader = _Reader()
    reader.add(things, 0)
    reader.add_members_of_modules()
    if reader.doubts:
        return Fingerprint(secrets.token_hex(32), reader.doubts[0])
    return Fingerprint(reader.sha.hexdigest(), "")


class _Reader:
    def __init__(self) -> None:
        self.sha = hashlib.sha256()
        self.doubts: list[str] = []
        self._seen: dict[int, tuple[int, Any]] = {}  # by id: its number, and itself, to keep that id its own
        self._names: set[str] = set()  # that the code and its text mention
        self._modules: list[ModuleType] = []
        self._package_origin, self._installed_files = cache(origin), cache(installed_files)

    def add(self, thing: Any, depth: int) -> None:
        """Hash a thing and its parts."""
        if isinstance(thing, str) and thing.isidentifier():
            self._names.add(thing)
        if thing is None or isinstance(thing, _PLAIN):
            self._write(repr(thing))
            if self._origin(type(thing).__module__) is Origin.OWN:  # as a member of an IntEnum
                self.add(type(thing), depth + 1)
        elif isinstance(thing, np.ndarray) and thing.dtype != object:
            self._write(f"{thing.dtype} {thing.shape}", thing.tobytes())
        elif isinstance(thing, set | frozenset):
            self._write(*sorted(self._apart(item, depth + 1) for item in thing))
        elif id(thing) in self._seen:
            if not isinstance(thing, ModuleType) or self._origin(thing.__name__) is not Origin.TRUSTED:
                self._write(f"again {self._seen[id(thing)][0]}")
        elif depth >= DEEPEST:
            self.doubts.append("what it refers to is nested too deeply to follow")
        else:
            self._seen[id(thing)] = len(self._seen), thing
            self._write("(")
            for part in chain(self._parts(thing), self._of_its_class(thing)):
                self.add(part, depth + 1)
            self._write(")")
            if isinstance(thing, _DATA):
                del self._seen[id(thing)]  # data counts the same whether it is shared or repeated

    def add_members_of_modules(self) -> None:
        """Only those that some code names, so that the rest of a module may do as it likes.
        Each may bring in more names and more modules."""
        added: set[tuple[str, str]] = set()
        while members := {
            (module.__name__, name): value
            for module in self._modules
            for name, value in vars(module).items()
            if (module.__name__, name) not in added and self._may_be_read(module, name)
        }:
            added.update(members)
            for key in sorted(members):
                self.add((key, members[key]), 0)

    def _may_be_read(self, module: ModuleType, name: str) -> bool:
        if self._origin(module.__name__) is Origin.INSTALLED:  # its files stand for all but its settings
            return name in self._names and isinstance(vars(module)[name], _PLAIN)
        if name.startswith("__"):
            return name == "__getattr__"
        return name in self._names or bool(self._names & _BY_COMPUTED_NAME)

    def _write(self, *pieces: str | bytes) -> None:
        for piece in pieces:
            self.sha.update(piece if isinstance(piece, bytes) else piece.encode(errors="replace"))
            self.sha.update(b"\0")

    def _apart(self, item: Any, depth: int) -> str:
        """The hash of a member of a set, which must not depend on the order of the others."""
        reader = copy(self)
        reader.sha, reader._seen = hashlib.sha256(), dict(self._seen)
        reader.add((item,), depth)
        return reader.sha.hexdigest()

    def _origin(self, module: Any) -> Origin:
        return self._package_origin(str(module).partition(".")[0])

    def _files(self, module: Any) -> list[str]:
        """What stands for the code of a module that is not read through."""
        package = str(module).partition(".")[0]
        return [self._installed_files(package)] if self._origin(package) is Origin.INSTALLED else []

    def _parts(self, thing: Any) -> Any:
        if isinstance(thing, Model):  # without its defaults, so that a key added later is no change
            return list(_given_keys(thing))
        if isinstance(thing, defaultdict):
            return [*thing.items(), thing.default_factory]
        if isinstance(thing, Mapping):
            return list(thing.items())
        if isinstance(thing, list | tuple | np.ndarray):
            return thing
        if isinstance(thing, CodeType):
            arguments = thing.co_varnames[: thing.co_argcount + thing.co_kwonlyargcount]
            return thing.co_code, thing.co_consts, thing.co_names, *(arguments if len(arguments) > 1 else ())
        if isinstance(thing, FunctionType):
            return self._function(thing)
        if isinstance(thing, MethodType):
            return thing.__func__, thing.__self__
        if isinstance(thing, ModuleType):
            return self._module(thing)
        if isinstance(thing, type):
            return self._class(thing)
        return self._object(thing)

    def _of_its_class(self, thing: Any) -> list[Any]:
        """An object of the user's own class counts with that class, and with all of its attributes."""
        if isinstance(thing, type) or self._origin(type(thing).__module__) is not Origin.OWN:
            return []
        return [type(thing), getattr(thing, "__dict__", None)]

    def _function(self, function: FunctionType) -> Iterator[Any]:
        code, space = function.__code__, function.__globals__
        module = space.get("__name__")  # its __module__ may be that of a function that it wraps
        if self._origin(module) is Origin.OWN:
            yield code, function.__defaults__, function.__kwdefaults__
            yield {name: space[name] for name in globals_read(code) if name in space}
            yield from self._imported(function)
            if vars(function):
                yield vars(function)
            if name := unseen_input(code, space):
                self.doubts.append(f"{function.__qualname__} uses '{name}', which may take in something new")
        else:
            yield function.__module__, function.__qualname__
            yield from self._files(module)
            if function.__name__ in (*READERS, "load"):  # under another name, or in a partial
                self.doubts.append(f"it uses '{function.__name__}', which may take in something new")
            if "__wrapped__" in vars(function):
                yield vars(function)
        for cell in function.__closure__ or ():
            with suppress(ValueError):  # not yet bound
                yield cell.cell_contents

    def _imported(self, function: FunctionType) -> Iterator[Any]:
        """What it imports as it runs. The user's own modules are imported now, to be read."""
        for name, members in imports(function.__code__):
            try:
                name = resolve_name(name, function.__globals__.get("__package__"))
                if self._origin(name) is not Origin.OWN:
                    yield from self._files(name)
                    continue
                __import__(name, fromlist=members)
            except Exception:
                self.doubts.append(f"{function.__qualname__} imports '{name}', which cannot be imported here")
            else:
                yield sys.modules[name], sys.modules.get(name.partition(".")[0])

    def _module(self, module: ModuleType) -> list[Any]:
        found = self._origin(module.__name__)
        if found is not Origin.TRUSTED:
            self._modules.append(module)
        if found is not Origin.OWN:
            return [module.__name__, *self._files(module.__name__)]
        return [module.__name__, _hash_of(on_disk(module))]

    def _class(self, kind: type) -> list[Any]:
        if self._origin(kind.__module__) is not Origin.OWN:
            return [kind.__name__, *self._files(kind.__module__)]
        members = {name: member for name, member in vars(kind).items() if not _is_bookkeeping(name, member)}
        return [kind.__name__, kind.__bases__, type(kind), members]

    def _object(self, thing: Any) -> list[Any]:
        kind = type(thing)
        if isinstance(thing, property):
            return [thing.fget]
        if isinstance(thing, staticmethod | classmethod):
            return [kind, thing.__func__]
        if isinstance(thing, MemberDescriptorType):  # a slot
            return [thing.__name__]
        if isinstance(thing, cached_property):
            return [thing.func]
        if kind.__module__.startswith("numba.") and hasattr(thing, "py_func"):  # its state is new in each run
            return [thing.py_func]
        if isinstance(thing, _HARMLESS) or (isinstance(thing, IOBase) and _is_only_written(thing)):
            return [kind.__name__, None, None]

        state = None
        try:
            reducer = copyreg.dispatch_table.get(kind)
            state = reducer(thing) if reducer else thing.__reduce_ex__(4)
        except Exception:
            self.doubts.append(f"it refers to a {kind.__name__}, whose content cannot be compared")
        parts = [kind.__name__, kind.__call__ if callable(thing) else None, state]
        if isinstance(state, str):  # only a name, as of a function with a cache or a compiled one
            module = getattr(thing, "__module__", None) or "builtins"
            if self._origin(module) is Origin.OWN:
                parts.append(getattr(thing, "__wrapped__", None) or sys.modules.get(module))
            parts += self._files(module)
        return parts


def _hash_of(code: CodeType | bytes | None) -> str:
    """By a reader of its own, so that the names in a whole file do not count as read."""
    reader = _Reader()
    reader.add(code, 0)
    return reader.sha.hexdigest()


def _given_keys(model: Model) -> Iterator[tuple[str, Any]]:
    """The keys that differ from their defaults, with their values."""
    for key, field in type(model).model_fields.items():
        value = getattr(model, key)
        default = field.get_default(call_default_factory=True)
        if not (type(value) is type(default) and value == default):
            yield key, value


def _is_bookkeeping(name: str, member: Any) -> bool:
    """Whether Python or a library put it in a class. Such members may differ from one run to the next."""
    if name == "__pydantic_fields__" or isinstance(member, FunctionType | staticmethod | classmethod):
        return False
    return name == "_abc_impl" or (name.startswith("__") and name.endswith("__"))


def _is_only_written(file: IOBase) -> bool:
    return file.closed or file in (sys.stdout, sys.stderr) or not file.readable()
