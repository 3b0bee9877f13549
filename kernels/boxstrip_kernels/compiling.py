"""How every kernel is compiled and cached."""

import logging
import os
import tempfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

F = TypeVar("F", bound=Callable[..., Any])

# numba checks only a function's own file, so a kernel would outlive a change to one that it calls.
_STAMP = zlib.crc32(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))))
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"contract", "reassoc", "nsz"}}

# numba compiles a callee afresh for each constant that it is passed. These hide the constant.
whole: Callable[[int], Any] = np.int64
flag: Callable[[bool], Any] = np.bool_


def kernel(function: F) -> F:
    """Compile on first use and keep the result: beside the source, in the user's cache folder,
    or in a private temporary folder, whichever can be written first."""
    function.__qualname__ += f"_{_STAMP:08x}"
    with suppress(RuntimeError):
        return cast(F, numba.njit(function, cache=True, no_cfunc_wrapper=True, **_OPTIONS))
    usual = numba.config.CACHE_DIR
    try:
        numba.config.CACHE_DIR = _private_folder()
        return cast(F, numba.njit(function, cache=True, no_cfunc_wrapper=True, **_OPTIONS))
    except (RuntimeError, OSError):
        return cast(F, numba.njit(function, **_OPTIONS))
    finally:
        numba.config.CACHE_DIR = usual


def inner(function: F) -> F:
    """A function that only kernels call. Without a Python entry it compiles sooner."""
    return cast(F, numba.njit(function, no_cpython_wrapper=True, no_cfunc_wrapper=True, **_OPTIONS))


def inlined(function: F) -> F:
    """An inner function of a few lines, which a call would cost more than."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True}
    return cast(F, numba.njit(function, **options, **_OPTIONS))


def step(function: F) -> F:
    """A named step of a hot function, which numba pastes into its caller before compiling either.
    As `inner` or `inlined`, it would count references to its array arguments at every call."""
    return cast(F, numba.njit(function, inline="always", **_OPTIONS))


def _private_folder() -> str:
    user = os.getuid() if hasattr(os, "getuid") else None
    folder = Path(tempfile.gettempdir(), f"boxstrip-kernels-{user}")
    folder.mkdir(mode=0o700, exist_ok=True)
    status = folder.lstat()
    if user is not None and (status.st_uid != user or status.st_mode & 0o077):
        raise PermissionError(f"{folder} is open to others, and a cache holds code")
    return str(folder)


class _Notice(event.Listener):  # type: ignore[misc, unused-ignore]
    """Says once that the kernels are being compiled, since the wait would look like a hang."""

    given = False

    def on_start(self, started: Any) -> None:
        """Called by numba before it compiles any function."""
        if not self.given and started.data["dispatcher"].__module__.startswith(__package__):
            self.given = True
            logging.getLogger("boxstrip").warning("boxstrip: compiling its kernels; later runs skip this")

    def on_end(self, ended: Any) -> None:
        """A listener must have this method."""


event.register("numba:compile", _Notice())
