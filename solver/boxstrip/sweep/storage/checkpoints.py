"""The finished chunks of a sweep, in a folder beside its output.

Each is a file of its own that takes its name only once it is whole, so no kill can harm an earlier one.
"""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np

from boxstrip.errors import InputError
from boxstrip.sweep.storage.chunk import Chunk, Packed, Shapes, is_whole, widest
from boxstrip.sweep.storage.lock import Busy, locked

_CHUNK = re.compile(r"(?P<stamp>[0-9a-f]{20})-(?P<start>\d+)-(?P<stop>\d+)\.rows")
_CHOICE = re.compile(r"[0-9a-f]{20}\.order")
_SCRAPS = re.compile(r"unfinished\.rows|whole\.h5|\.[0-9a-f]{12}\.part\.h5")


class Checkpoints:
    """`spans` are the chunks' files by (start, stop), and `shapes` the largest of each of their extras."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.whole = folder, folder / "whole.h5"
        self.stamp = ""
        self.spans: dict[tuple[int, int], Path] = {}
        self.shapes: Shapes = {}
        self.done = self.failed = 0

    def held(self) -> dict[str, list[tuple[int, int]]]:
        """The (start, stop) of every chunk in the folder, by its stamp."""
        found: dict[str, list[tuple[int, int]]] = {}
        for match in self._listing():
            found.setdefault(match["stamp"], []).append((int(match["start"]), int(match["stop"])))
        return found

    def choice(self, stamp: str) -> list[list[int]] | None:
        """What `keep_choice` kept under this stamp. None if it kept nothing, or that is damaged."""
        with suppress(OSError, ValueError, TypeError):
            kept = json.loads((self.folder / f"{stamp}.order").read_bytes())
            return [[int(row) for row in rows] for rows in kept]
        return None

    def keep_choice(self, stamp: str, afterwards: list[list[int]]) -> None:
        """Note that the sweep chose this stamp's order itself, and which finished rows raised it so far."""
        self._write(f"{stamp}.order", json.dumps(afterwards).encode())

    def resume(self, stamps: Sequence[str]) -> None:
        """Take up the chunks that bear these stamps, and give new ones the first. Any other is discarded,
        and so is a damaged one, which is solved again."""
        self.stamp, found = stamps[0], self._listing()
        self.spans, self.shapes = {}, {}
        self.done = self.failed = 0
        self._remove(_SCRAPS)
        self._remove(re.compile(f"(?!{self.stamp}){_CHOICE.pattern}"))
        reached = 0
        for match in sorted(found, key=lambda match: int(match["start"])):
            path = self.folder / match.group()
            start, stop = int(match["start"]), int(match["stop"])
            usable = match["stamp"] in stamps and start >= reached
            if usable and is_whole(data := path.read_bytes()):
                self._enter(start, stop, path, data)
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
        return self._enter(start, stop, self._write(f"{self.stamp}-{start}-{stop}.rows", data), data)

    def chunks(self) -> Iterator[Chunk]:
        """In the order of their rows."""
        return (Chunk.unpack(self.spans[span].read_bytes()) for span in sorted(self.spans))

    def clear(self, study: str) -> None:
        """Remove the chunks of a study whose file is written."""
        self._remove(re.compile(f"(?={study[:12]}){_CHUNK.pattern}"))
        self._remove(re.compile(f"(?={study[:12]}){_CHOICE.pattern}"))

    def _write(self, name: str, data: Packed) -> Path:
        unfinished = self.folder / "unfinished.rows"
        unfinished.write_bytes(data)
        return unfinished.replace(self.folder / name)

    def _enter(self, start: int, stop: int, path: Path, data: Packed) -> int:
        chunk = Chunk.unpack(data)
        self.spans[start, stop] = path
        self.shapes = widest([self.shapes, chunk.shapes])
        self.done += stop - start
        self.failed += (failed := int(np.count_nonzero(chunk.status)))
        return failed

    def _listing(self) -> list[re.Match[str]]:
        return [match for path in self.folder.iterdir() if (match := _CHUNK.fullmatch(path.name))]

    def _remove(self, pattern: re.Pattern[str]) -> None:
        for path in self.folder.iterdir():
            if pattern.fullmatch(path.name):
                path.unlink()


def stamp_of(study: str, solver: str) -> str:
    """What marks the chunks of a study and a solver, from their fingerprints."""
    return f"{study[:12]}{solver[:8]}"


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
