"""The finished chunks of a sweep, in a folder beside its output.

Each is a file of its own that takes its name only once it is whole, so no kill can harm an earlier one.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np

from boxstrip.errors import InputError
from boxstrip.sweep.storage.chunk import Chunk, Packed, Shapes, is_whole, widest
from boxstrip.sweep.storage.lock import Busy, locked

_CHUNK = re.compile(r"(?P<stamp>[0-9a-f]{20})-(?P<start>\d+)-(?P<stop>\d+)\.rows")
_SCRAPS = re.compile(r"unfinished\.rows|whole\.h5|\.[0-9a-f]{12}\.part\.h5")


class Checkpoints:
    """`spans` are the (start, stop) of the chunks, and `shapes` the largest of each of their extras."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.whole = folder, folder / "whole.h5"
        self.stamp = ""
        self.spans: list[tuple[int, int]] = []
        self.shapes: Shapes = {}
        self.done = self.failed = 0

    def resume(self, study: str, solver: str, overwrite: bool) -> None:
        """Take up the chunks that bear these two fingerprints. A damaged one is dropped, and solved again."""
        self.stamp = f"{study[:12]}{solver[:8]}"
        found = [match for path in self.folder.iterdir() if (match := _CHUNK.fullmatch(path.name))]
        if not overwrite and any(match["stamp"] != self.stamp for match in found):
            problem = "holds unfinished rows of another study, theory or version of boxstrip"
            hint = "finish that one, choose another output, or add --overwrite to discard them"
            raise InputError(f"{problem}; {hint}", file=str(self.folder))
        self._remove(_SCRAPS)
        reached = 0
        for match in sorted(found, key=lambda match: int(match["start"])):
            path = self.folder / match.group()
            start, stop = int(match["start"]), int(match["stop"])
            usable = match["stamp"] == self.stamp and start >= reached
            if usable and is_whole(data := path.read_bytes()):
                self._enter(start, stop, data)
                reached = stop
            else:
                path.unlink()

    def gaps(self, count: int) -> list[tuple[int, int]]:
        """The stretches of rows that are still to be solved."""
        gaps = []
        reached = 0
        for start, stop in sorted(self.spans):
            if reached < start:
                gaps.append((reached, start))
            reached = stop
        if reached < count:
            gaps.append((reached, count))
        return gaps

    def add(self, start: int, stop: int, data: Packed) -> int:
        """Keep a packed chunk. Returns the number of its rows that failed."""
        unfinished = self.folder / "unfinished.rows"
        unfinished.write_bytes(data)
        unfinished.replace(self._path(start, stop))
        return self._enter(start, stop, data)

    def chunks(self) -> Iterator[Chunk]:
        """In the order of their rows."""
        return (Chunk.unpack(self._path(*span).read_bytes()) for span in sorted(self.spans))

    def clear(self, study: str) -> None:
        """Remove the chunks of a study whose file is written."""
        self._remove(re.compile(f"(?={study[:12]}){_CHUNK.pattern}"))

    def _enter(self, start: int, stop: int, data: Packed) -> int:
        chunk = Chunk.unpack(data)
        self.spans.append((start, stop))
        self.shapes = widest([self.shapes, chunk.shapes])
        self.done += stop - start
        self.failed += (failed := int(np.count_nonzero(chunk.status)))
        return failed

    def _path(self, start: int, stop: int) -> Path:
        return self.folder / f"{self.stamp}-{start}-{stop}.rows"

    def _remove(self, pattern: re.Pattern[str]) -> None:
        for path in self.folder.iterdir():
            if pattern.fullmatch(path.name):
                path.unlink()


def folder_of(output: Path) -> Path:
    """Where an output's checkpoints are kept."""
    return output.with_name(f"{output.name}.parts")


@contextmanager
def keeping(output: Path) -> Iterator[Checkpoints]:
    """The checkpoints of an output, for this run alone. Its folder goes once nothing is left in it."""
    checkpoints = Checkpoints(folder_of(output.resolve()))
    if checkpoints.folder.is_file():
        raise InputError("is in the way of the sweep's folder; move it", file=str(checkpoints.folder))
    checkpoints.folder.mkdir(exist_ok=True)
    try:
        with locked(checkpoints.folder / ".lock"):
            try:
                yield checkpoints
            finally:
                with suppress(OSError):
                    checkpoints._remove(_SCRAPS)
    except Busy:
        problem = "another sweep is writing it now; wait for that one, or choose another output"
        raise InputError(problem, file=str(output)) from None
    finally:
        with suppress(OSError):
            checkpoints.folder.rmdir()
