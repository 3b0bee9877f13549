"""Writing a file so that neither a failure nor a mistyped name harms an older one."""

import errno
import os
import secrets
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from os import PathLike
from pathlib import Path

from boxstrip.errors import InputError
from boxstrip.io.file_kinds import kind_in

_CANNOT_SYNC = (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP)  # what a disk without fsync answers


def check_writable(path: str | PathLike[str]) -> None:
    """Refuse, before any work, a path that cannot be written."""
    with _writing(path):
        _reserve(Path(path)).unlink()


def check_kind(path: str | PathLike[str], kind: str) -> None:
    """Refuse a path that holds something other than `kind`, which is in the words of `kind_in`."""
    with _writing(path):
        if _has_content(Path(path)) and (old := kind_in(_target(Path(path)))) != kind:
            hint = "choose another name, or delete it first"
            raise InputError(f"holds {old}, which would be replaced by {kind}; {hint}", file=str(path))


@contextmanager
def replacing(path: str | PathLike[str], *, any_kind: bool = False) -> Iterator[Path]:
    """Yield a temporary name with the same suffix, and rename it to `path` on success.

    A file that is there must be empty or of the new one's kind, unless `any_kind` is set.
    """
    with _writing(path):
        temporary = _reserve(Path(path))
        try:
            yield temporary
            if not any_kind and _has_content(Path(path)):
                check_kind(path, kind_in(temporary))
            put_in_place(temporary, path)
        finally:
            temporary.unlink(missing_ok=True)


def put_in_place(finished: Path, path: str | PathLike[str]) -> None:
    """Rename a finished file to `path`, so that a power cut leaves the old file or the new one, whole.

    It takes the old file's permissions. If `path` is a link, the link stays and its target is replaced.
    """
    target = _target(Path(path))
    _sync(finished, os.O_RDWR)
    if target.exists():
        _copy_permissions(target.stat(), finished)
    finished.replace(target)
    with suppress(OSError):  # Windows cannot open a folder, and the file is in place by now
        _sync(target.parent, os.O_RDONLY)


@contextmanager
def _writing(path: str | PathLike[str]) -> Iterator[None]:
    """Turn the system's refusal into an InputError."""
    try:
        yield
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno else str(error)
        hint = "check that the folder exists, is writable and has room, and that no program holds the file"
        raise InputError(f"cannot be written ({reason}); {hint}", file=str(path)) from None


def _target(path: Path) -> Path:
    """Where a path leads, through any links."""
    target = Path(os.path.realpath(path))
    if target.is_symlink():
        raise OSError(errno.ELOOP, os.strerror(errno.ELOOP))
    return target


def _reserve(path: Path) -> Path:
    if path.is_dir():
        raise InputError("is a folder; give the name of a file", file=str(path))
    if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
        raise InputError("is read-only or not a plain file; choose another name", file=str(path))
    temporary = _target(path).with_name(f".{secrets.token_hex(6)}.part{path.suffix}")
    # What replaces a private file is private while it is written, too.
    temporary.touch(mode=0o600 if path.exists() else 0o666, exist_ok=False)
    return temporary


def _has_content(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > 0


def _sync(path: Path, access: int) -> None:
    descriptor = os.open(path, access)
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in _CANNOT_SYNC:
            raise
    finally:
        os.close(descriptor)


def _copy_permissions(old: os.stat_result, new: Path) -> None:
    """The group, the owner and the mode, as far as this user and this disk allow."""
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(new, -1, old.st_gid)
            os.chown(new, old.st_uid, -1)
    with suppress(OSError):
        new.chmod(stat.S_IMODE(old.st_mode))
