"""A hash that is the same for the same study, from one run to the next, and differs for any other."""

import dis
import hashlib
import sysconfig
from collections.abc import Iterator, Mapping
from contextlib import suppress
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from boxstrip.model.base import Model

DEEPEST = 60


def fingerprint(*things: Any) -> str:
    """Of models, arrays, plain data and functions. A function counts with its code and with the values
    that it refers to; but the code of an installed library counts by its name alone."""
    sha = hashlib.sha256()
    for piece in _pieces(things, {}, 0):
        sha.update(piece if isinstance(piece, bytes) else piece.encode(errors="replace"))
        sha.update(b"\0")
    return sha.hexdigest()


def _pieces(thing: Any, seen: dict[int, Any], depth: int) -> Iterator[str | bytes]:
    if thing is None or isinstance(thing, str | bytes | int | float | complex | np.generic):
        yield repr(thing)
    elif isinstance(thing, np.ndarray) and thing.dtype != object:
        yield from (f"{thing.dtype} {thing.shape}", thing.tobytes())
    elif isinstance(thing, set | frozenset):
        yield from sorted(map(fingerprint, thing))
    elif id(thing) not in seen and depth < DEEPEST:
        seen[id(thing)] = thing
        yield "("
        for part in _parts(thing):
            yield from _pieces(part, seen, depth + 1)
        yield ")"
        if isinstance(thing, Model | Mapping | list | tuple | np.ndarray):
            del seen[id(thing)]  # data counts the same whether it is shared or repeated


def _parts(thing: Any) -> Any:
    if isinstance(thing, Model):  # without its defaults, so that a key added in a later version is no change
        return list(_given_keys(thing))
    if isinstance(thing, Mapping):
        return list(thing.items())
    if isinstance(thing, list | tuple | np.ndarray):
        return thing
    if isinstance(thing, CodeType):
        return thing.co_code, thing.co_consts, thing.co_names
    if isinstance(thing, FunctionType):
        return _function(thing)
    if isinstance(thing, MethodType):
        return thing.__func__, thing.__self__
    if isinstance(thing, ModuleType | type):
        return [thing.__name__]
    state = None
    with suppress(Exception):  # an open file, a lock
        state = thing.__reduce_ex__(4)
    return type(thing).__name__, type(thing).__call__ if callable(thing) else None, state


def _function(function: FunctionType) -> Iterator[Any]:
    code, names = function.__code__, function.__globals__
    libraries = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))
    if code.co_filename.startswith(libraries) or str(function.__module__).startswith("boxstrip."):
        yield function.__module__, function.__qualname__
    else:
        yield code, function.__defaults__, function.__kwdefaults__
        yield {name: names[name] for name in _names(code) if name in names}
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # not yet bound
            yield cell.cell_contents


def _given_keys(model: Model) -> Iterator[tuple[str, Any]]:
    """The keys that differ from their defaults, with their values."""
    for key, field in type(model).model_fields.items():
        value = getattr(model, key)
        default = field.get_default(call_default_factory=True)
        if not (type(value) is type(default) and value == default):
            yield key, value


def _names(code: CodeType) -> Iterator[str]:
    """The globals that it reads."""
    yield from (op.argval for op in dis.get_instructions(code) if op.opname in ("LOAD_GLOBAL", "LOAD_NAME"))
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
