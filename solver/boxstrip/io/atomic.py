"""Writing a file so that a failure never harms an older one."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

from boxstrip.errors import InputError


def check_writable(path: str | PathLike[str]) -> None:
    """Refuse, before any work, a path that cannot be written."""
    _reserve(Path(path)).unlink()


@contextmanager
def replacing(path: str | PathLike[str]) -> Iterator[Path]:
    """Yield a temporary name with the same suffix, and rename it to `path` on success."""
    temporary = _reserve(Path(path))
    try:
        yield temporary
        temporary.replace(Path(path).resolve())
    except OSError as error:
        raise _unwritable(Path(path), error) from None
    finally:
        temporary.unlink(missing_ok=True)


def _reserve(path: Path) -> Path:
    if path.is_dir():
        raise InputError("is a folder; give the name of a file", file=str(path))
    if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
        raise InputError("is read-only or not a plain file; choose another name", file=str(path))
    temporary = path.resolve().with_name(f".{secrets.token_hex(6)}.part{path.suffix}")
    try:
        temporary.touch(exist_ok=False)
    except OSError as error:
        raise _unwritable(path, error) from None
    return temporary


def _unwritable(path: Path, error: OSError) -> InputError:
    reason = os.strerror(error.errno) if error.errno else str(error)
    hint = "check that the folder exists, is writable and has room, and that no program holds the file"
    return InputError(f"cannot be written ({reason}); {hint}", file=str(path))
