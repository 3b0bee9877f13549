"""A stretch of solved rows: how a worker makes it, and its form on the wire and on disk."""

import json
import time
import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.model.case import Case
from boxstrip.results.result import Result
from boxstrip.sweep.paths import KeyPath
from boxstrip.sweep.solving.fields import read_fields
from boxstrip.sweep.solving.rows import CRASHED, PROBED, solve_rows
from boxstrip.sweep.study import Fields

Key = tuple[str, ...]  # (name,) of a measure, or (variable, wall) of a field
Shapes = dict[Key, tuple[int, ...]]
Measure = Callable[[Result], Mapping[str, ArrayLike]]
Packed = bytes | bytearray
TILE = 256  # rows that are transposed at once, within the processor's cache


@dataclass(frozen=True)
class Job:
    """What every row shares. `base` has a fixed order."""

    base: Case
    load_case: str | None = None
    fields: Fields | None = None
    measure: Measure | None = None

    def loaded(self, result: Result) -> Result:
        return result if self.load_case is None else result.load_case(self.load_case)


@dataclass
class Chunk:
    """`probes` is (probes, PROBED, rows), so that each variable of the file is one run of memory."""

    probes: Array
    peak: Array  # (2, rows)
    status: Array
    messages: dict[int, str] = field(default_factory=dict)
    extras: dict[Key, Array] = field(default_factory=dict)  # (rows, ...), NaN where a row has less

    @classmethod
    def lost(cls, job: Job, message: str) -> Self:
        """One row that could not be solved at all."""
        probes = np.full((len(job.base.probes), len(PROBED), 1), np.nan)
        return cls(probes, np.full((2, 1), np.nan), np.full(1, CRASHED, np.int8), {0: message})

    @property
    def shapes(self) -> Shapes:
        return {key: array.shape[1:] for key, array in self.extras.items()}

    def pack(self) -> bytearray:
        """A line of JSON, the arrays' bytes, and a checksum. Never a pickle: this is read back from disk."""
        arrays = [self.probes, self.peak, *self.extras.values(), self.status]
        line = json.dumps(
            [[a.shape for a in arrays], list(self.extras), list(self.messages.items())]
        ).encode()
        line += b" " * (7 - len(line) % 8) + b"\n"  # keeps the floats aligned
        data = bytearray(len(line) + 8 * sum(a.size for a in arrays[:-1]) + len(self.status) + 4)
        data[: len(line)] = line
        packed = self.unpack(data)
        for start in range(0, len(self.status), TILE):
            packed.probes[..., start : start + TILE] = self.probes[..., start : start + TILE]
        for view, array in zip(
            [packed.peak, *packed.extras.values(), packed.status], arrays[1:], strict=True
        ):
            view[...] = array
        data[-4:] = _checksum(data)
        return data

    @classmethod
    def unpack(cls, data: Packed) -> Self:
        """The arrays are views of `data`."""
        offset = data.index(b"\n") + 1
        shapes, keys, messages = json.loads(data[:offset])
        arrays = []
        for i, shape in enumerate(shapes, 1):
            kind = "i1" if i == len(shapes) else "<f8"
            arrays.append(np.frombuffer(data, kind, np.prod(shape), offset).reshape(shape))
            offset += arrays[-1].nbytes
        probes, peak, *extras, status = arrays
        return cls(probes, peak, status, dict(messages), dict(zip(map(tuple, keys), extras, strict=True)))


class Solved(NamedTuple):
    """A packed chunk, and the time that it took."""

    data: Packed
    seconds: float


def is_whole(data: Packed) -> bool:
    return len(data) > 4 and _checksum(data) == data[-4:]


def _checksum(data: Packed) -> bytes:
    return zlib.crc32(memoryview(data)[:-4]).to_bytes(4)


def solve_chunk(job: Job, columns: Mapping[KeyPath, Array]) -> Solved:
    started = time.perf_counter()
    return Solved(solved(job, columns).pack(), time.perf_counter() - started)


def solved(job: Job, columns: Mapping[KeyPath, Array]) -> Chunk:
    """What is read from each row's Result is set aside here, because its shape may differ from row to row."""
    kept: dict[int, dict[Key, Array]] = {}

    def keep(row: int, result: Result) -> None:
        kept[row] = _extras(job, result)

    plain = job.measure is None and job.fields is None
    rows = solve_rows(job.base, columns, job.load_case, None if plain else keep)
    shapes = widest({key: value.shape for key, value in row.items()} for row in kept.values())
    extras = {key: np.full((len(rows.status), *shape), np.nan) for key, shape in shapes.items()}
    for i, row in kept.items():
        for key, value in row.items():
            lay(value[None], extras[key][i : i + 1])
    return Chunk(rows.probes.transpose(1, 2, 0), rows.peak.T, rows.status, rows.messages, extras)


def summary_values(summary: Mapping[str, Any]) -> tuple[Array, Array]:
    """(probes, PROBED) and the peak deflection with its z, from a Result's summary."""
    probes = [[probe.get(name) for name in PROBED] for probe in summary["probes"].values()]
    peak = summary["peaks"]["uy"]
    return np.array(probes, float).reshape(-1, len(PROBED)), np.array([peak["value"], peak["z"]], float)


def widest(every: Iterable[Shapes]) -> Shapes:
    """For each key, the least shape that holds all of its shapes."""
    found: Shapes = {}
    for shapes in every:
        for key, shape in shapes.items():
            known = found.get(key, shape)
            rank = max(len(known), len(shape))
            found[key] = tuple(map(max, _ranked(known, rank), _ranked(shape, rank)))
    return found


def lay(values: Array, into: Array) -> None:
    """Put values into the first corner of an array that is at least as large."""
    shape = _ranked(values.shape, into.ndim)
    into[tuple(map(slice, shape))] = values.reshape(shape)


def _ranked(shape: Sequence[int], rank: int) -> tuple[int, ...]:
    return (*shape, *[1] * (rank - len(shape)))


def _extras(job: Job, result: Result) -> dict[Key, Array]:
    found: dict[Key, Array] = {}
    if job.fields is not None:
        found.update(read_fields(result, job.fields).items())
    measured = {} if job.measure is None else job.measure(result)
    if not isinstance(measured, Mapping):
        raise TypeError(f"measure returned a {type(measured).__name__}; return a dictionary of numbers")
    for name, value in measured.items():
        if np.iscomplexobj(value) or not (isinstance(name, str) and name):
            raise TypeError(f"measure returned {name!r}: {value!r:.40}; return real numbers, named by text")
        found[name,] = np.array(value, float)
    return found
