"""The compiled kernels on disk. The cache only saves time, so no fault in it may stop or change a result."""

import logging
import os
import pickle
import re
import tempfile
import time
import zlib
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, NullCache
from numba.core.serialize import dumps

# numba checks only a function's own file, so a kernel would outlive a change to one that it calls.
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
STAMP = f"{zlib.crc32(_SOURCES):08x}"
STALE_AFTER = 7 * 24 * 3600  # seconds without use

# As strips.assemble_841bb871-100.py311.1.nbc, and what a killed run leaves of one.
_FILE_NAME = re.compile(r"\w+\.\w+_(?P<stamp>[0-9a-f]{8})-\d+\.py\w+(\.\d+)?\.nb[ic](\.tmp\.\w+)?")


def cache_for(function: Callable[..., Any]) -> Any:
    """A cache beside the source, in the user's cache folder or in a private temporary folder,
    whichever can be written first. If none can, it keeps nothing."""
    with suppress(RuntimeError):
        return _KernelCache(function)
    usual = numba.config.CACHE_DIR
    try:
        numba.config.CACHE_DIR = _private_folder()
        return _KernelCache(function)
    except (RuntimeError, OSError):
        return NullCache()
    finally:
        numba.config.CACHE_DIR = usual


def remove_stale(folder: Path) -> None:
    """Remove the kernels of other sources, once none of them has been read or written for a week.

    numba gives each installation a folder of its own, so they are those of the versions that it replaced.
    The week spares a run that began before the upgrade.
    """
    by_stamp = defaultdict(list)
    for path in folder.iterdir():
        if (name := _FILE_NAME.fullmatch(path.name)) and name["stamp"] != STAMP:
            by_stamp[name["stamp"]].append(path)
    for paths in by_stamp.values():
        last_used = max(max(status.st_atime, status.st_mtime) for status in map(Path.stat, paths))
        if time.time() - last_used > STALE_AFTER:
            for path in paths:
                path.unlink(missing_ok=True)


class _KernelCache(FunctionCache):  # type: ignore[misc, unused-ignore]
    """numba's cache, except that a damaged entry is a miss and a failure to save is a warning."""

    warned = False

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file: Any = _CheckedFiles(self._cache_file)

    def save_overload(self, sig: Any, data: Any) -> None:
        """Called by numba once it has compiled a kernel."""
        with suppress(OSError):
            remove_stale(Path(self.cache_path))
        try:
            super().save_overload(sig, data)
        except OSError as error:
            if not _KernelCache.warned:
                _KernelCache.warned = True
                logging.getLogger("boxstrip").warning(
                    f"warning: the kernels cannot be kept in {self.cache_path} ({error.strerror}), so the "
                    "next run compiles them again; make room there, or set NUMBA_CACHE_DIR to another folder"
                )


class _CheckedFiles:
    """A kernel's index and data files, with a checksum in each entry.

    numba neither syncs nor checks them, and would run machine code that a power cut has left with a hole.
    """

    def __init__(self, files: Any) -> None:
        self.files = files

    def load(self, key: Any) -> Any:
        """The entry for these argument types and this processor, or None."""
        try:
            checksum, packed = self.files.load(key)
            if zlib.crc32(packed) != checksum:
                return None
            saved_key, data = pickle.loads(packed)
        except Exception:  # there is no entry, or a damaged pickle, which can raise anything
            return None
        # The index is saved first. If the disk then fills, it may point to an older file for other types.
        return data if saved_key == key else None

    def save(self, key: Any, data: Any) -> None:
        """Add an entry, to a new index if the old one cannot be read."""
        packed = dumps((key, data))
        entry = zlib.crc32(packed), packed
        try:
            self.files.save(key, entry)
        except Exception as error:
            if isinstance(error, OSError) and not isinstance(error, PermissionError):
                raise
            self.flush()
            self.files.save(key, entry)

    def flush(self) -> None:
        """Empty the index."""
        self.files.flush()


def _private_folder() -> str:
    user = os.getuid() if hasattr(os, "getuid") else None
    folder = Path(tempfile.gettempdir(), f"boxstrip-kernels-{user}")
    folder.mkdir(mode=0o700, exist_ok=True)
    status = folder.lstat()
    if user is not None and (status.st_uid != user or status.st_mode & 0o077):
        raise PermissionError(f"{folder} is open to others, and a cache holds code")
    return str(folder)
