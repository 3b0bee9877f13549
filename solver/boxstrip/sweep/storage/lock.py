"""One run at a time on an output. The system drops the lock when its holder dies, however it dies.

filelock is not used: it fails on a disk that has no locks (ENOLCK, EOPNOTSUPP), and it leaves its file
behind, whose safe removal is most of this module.
"""

import errno
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

# A record lock is not inherited by forked workers, but neither does it bar a second thread.
_held: dict[Path, int] = {}


class Busy(Exception):
    """Another run holds the lock."""


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Hold a lock file, and remove it afterwards."""
    if path in _held or _held.setdefault(path, threading.get_ident()) != threading.get_ident():
        raise Busy
    try:
        with path.open("ab") as file:
            try:
                _lock(file.fileno())
            except OSError as error:
                if error.errno in (errno.EACCES, errno.EAGAIN):
                    raise Busy from None
                if error.errno not in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP):  # a disk without locks
                    raise
            if not (path.exists() and os.path.samestat(path.stat(), os.fstat(file.fileno()))):
                raise Busy  # its last holder has just removed it
            try:
                yield
            finally:
                if sys.platform == "win32":  # which cannot remove an open file
                    file.close()
                with suppress(OSError):
                    path.unlink()
    finally:
        del _held[path]


def _lock(descriptor: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
