"""What a worker does with some of a sweep's rows: solve them, and gather what is kept of each."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.model.case import Case
from boxstrip.results.result import Result, refinement_of
from boxstrip.sweep.mode_tables import ModeTable
from boxstrip.sweep.paths import KeyPath
from boxstrip.sweep.solving.extremes import GROUPS, read_extremes
from boxstrip.sweep.solving.modes import read_modes
from boxstrip.sweep.solving.quantities import COLUMNS, PROBED
from boxstrip.sweep.solving.rows import CRASHED, Extras, Kept, Rows, solve_rows, visit_rows
from boxstrip.sweep.storage.chunk import Chunk, Packed, lay, widest
from boxstrip.sweep.study import Fields

Measure = Callable[[Result], Mapping[str, ArrayLike]]


@dataclass(frozen=True)
class Job:
    """What every row shares. `base` has a fixed order. Of `envelopes`, None means all that a row has."""

    base: Case
    load_case: str | None = None
    fields: Fields | None = None
    measure: Measure | None = None
    modes: tuple[ModeTable, ...] = ()
    envelopes: tuple[str, ...] | None = ()

    def loaded(self, result: Result) -> Result:
        """A row's result under the job's load case."""
        return result if self.load_case is None else result.load_case(self.load_case)


class Solved(NamedTuple):
    """A packed chunk, and the time that it took."""

    data: Packed
    seconds: float


def solve_chunk(job: Job, columns: Mapping[KeyPath, Array]) -> Solved:
    """A worker's task: the rows solved, packed and timed."""
    started = time.perf_counter()
    data = solved(job, columns).pack()
    return Solved(data, time.perf_counter() - started)


def solved(job: Job, columns: Mapping[KeyPath, Array]) -> Chunk:
    """The rows, solved. Their extras are stacked only at the end, since each may have its own shape."""
    needs_results = job.measure is not None or bool(job.modes)
    needs_results |= any(getattr(job.base, key) or (key,) in columns for key in GROUPS)
    visit = partial(_from_result, job)
    if getattr(job.measure, "solves_for_itself", False):
        rows = visit_rows(job.base, columns, visit)
    else:
        rows = solve_rows(
            job.base, columns, job.load_case, Kept(job.fields, visit if needs_results else None)
        )
    return Chunk(rows.probes, rows.peak.T, rows.status, rows.messages, _stacked(rows))


def lost_row(job: Job, message: str) -> Chunk:
    """One row that could not be solved at all."""
    probes = np.full((len(job.base.probes), COLUMNS, 1), np.nan)
    peak = np.full((2, 1), np.nan)
    status = np.full(1, CRASHED, np.int8)
    return Chunk(probes, peak, status, {0: message})


def summary_values(summary: Mapping[str, Any]) -> tuple[Array, Array]:
    """(probes, PROBED) and the peak deflection with its z, from a Result's summary."""
    probes = np.empty((len(summary["probes"]), len(PROBED)))
    for i, probe in enumerate(summary["probes"].values()):
        probes[i] = [probe.get(name) for name in PROBED]
    peak = summary["peaks"]["uy"]
    return probes, np.array([peak["value"], peak["z"]], float)


def _stacked(rows: Rows) -> Extras:
    """Each extra as (rows, ...), with NaN where a row has less of it or none."""
    pieces = sorted(rows.extras, key=lambda piece: piece[0][0])
    shapes = widest({key: values.shape[1:] for key, values in extras.items()} for _, extras in pieces)
    stacked = {key: np.full((len(rows.status), *shape), np.nan) for key, shape in shapes.items()}
    for at, extras in pieces:
        for key, values in extras.items():
            padded = stacked[key][at]
            lay(values, padded)
            stacked[key][at] = padded
    return stacked


def _from_result(job: Job, result: Result) -> Extras:
    """A row's modes, extremes and measures."""
    found: Extras = {}
    for table in job.modes:
        found |= read_modes(result.case, table)
    found |= {
        key: np.array(value, float) for key, value in read_extremes(refinement_of(result), job.envelopes)
    }
    measured = {} if job.measure is None else job.measure(result)
    if not isinstance(measured, Mapping):
        raise TypeError(f"measure returned a {type(measured).__name__}; return a dictionary of numbers")
    for name, value in measured.items():
        if np.iscomplexobj(value) or not (isinstance(name, str) and name):
            raise TypeError(f"measure returned {name!r}: {value!r:.40}; return real numbers, named by text")
        found[name,] = np.array(value, float)
    return found
