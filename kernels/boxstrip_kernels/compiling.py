"""How every kernel is compiled."""

import gc
import logging
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from boxstrip_kernels.cache import STAMP, cache_for
from boxstrip_kernels.linking import InnerCompiler, KernelCompiler

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"contract", "reassoc", "nsz"}}
_INNER = _OPTIONS | {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "pipeline_class": InnerCompiler}

# numba compiles a callee afresh for each constant that it is passed. These hide the constant.
whole: Callable[[int], Any] = np.int64
flag: Callable[[bool], Any] = np.bool_


def kernel(function: F) -> F:
    """Compile on first use, and keep the result on disk for later runs."""
    function.__qualname__ += f"_{STAMP}"
    compiled: Any = numba.njit(function, no_cfunc_wrapper=True, pipeline_class=KernelCompiler, **_OPTIONS)
    compiled._cache = cache_for(function)  # where cache=True would put numba's own
    return cast(F, compiled)


def inner(function: F) -> F:
    """A function that only kernels call. Without a Python entry it compiles sooner."""
    return cast(F, numba.njit(function, **_INNER))


def inlined(function: F) -> F:
    """An inner function of a few lines, which a call would cost more than."""
    return cast(F, numba.njit(function, forceinline=True, **_INNER))


def step(function: F) -> F:
    """A named step of a hot function, which numba pastes into its caller before compiling either.
    As `inner` or `inlined`, it would count references to its array arguments at every call."""
    return cast(F, numba.njit(function, inline="always", **_OPTIONS))


def awaits_caching(compiled: Any) -> bool:
    """Whether a kernel has yet to be compiled, and will then be kept on disk."""
    folder, index = compiled._cache.cache_path, f"*.{compiled.py_func.__name__}_{STAMP}-*.nbi"
    return not (compiled.signatures or folder is None or any(Path(folder).glob(index)))


@cache
def give_notice() -> None:
    """Say once that the kernels are being compiled, since the wait would look like a hang."""
    logging.getLogger("boxstrip").warning("boxstrip: compiling its kernels; later runs skip this")


class _Notice(event.Listener):  # type: ignore[misc, unused-ignore]
    """Gives the notice when any kernel is compiled."""

    def on_start(self, started: Any) -> None:
        """Called by numba before it compiles any function."""
        if started.data["dispatcher"].__module__.startswith(__package__):
            give_notice()

    def on_end(self, ended: Any) -> None:
        """A listener must have this method."""


class _FewerCollections(event.Listener):  # type: ignore[misc, unused-ignore]
    """Compiling makes millions of objects that live on, and looking them over would take a sixth of it."""

    def __init__(self) -> None:
        self._usual: list[tuple[int, int, int]] = []  # one for each compilation that is under way

    def on_start(self, started: Any) -> None:
        """Called by numba before it compiles any function, with its lock held."""
        self._usual.append(gc.get_threshold())
        if started.data["dispatcher"].__module__.startswith(__package__) and gc.get_threshold()[0]:
            gc.set_threshold(100_000)

    def on_end(self, ended: Any) -> None:
        """Called after it, even if it fails."""
        if self._usual:
            gc.set_threshold(*self._usual.pop())


event.register("numba:compile", _Notice())
event.register("numba:compile", _FewerCollections())
