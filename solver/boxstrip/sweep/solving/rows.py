"""Solving a chunk of a sweep's rows."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError, ill_conditioned
from boxstrip.girder.batch import Batch, read_batch
from boxstrip.model.case import Case
from boxstrip.results.peak_deflection import first_largest, peak_deflection
from boxstrip.results.refinement import Refinement, Structures
from boxstrip.results.result import Result, result_from_refinement
from boxstrip.sweep.paths import KeyPath, changed
from boxstrip.sweep.solving.output_points import OutputPoints
from boxstrip.sweep.solving.screening import sound_girders, sound_values
from boxstrip.threads import one_thread

SOLVED, REFUSED, CRASHED = range(3)
PROBED = ("sigma_z", "tau", "ux", "uy", "uz", "effective_width")
BLOCK = 2048  # rows whose readings are held at once

Visit = Callable[[int, Result], None]


@dataclass
class Rows:
    """NaN where a row failed. `effective_width` is also NaN for a probe that is on no flange panel."""

    probes: Array  # (rows, probes, PROBED)
    peak: Array  # (rows, 2): the peak deflection and its z
    status: Array  # (rows,)
    messages: dict[int, str] = field(default_factory=dict)  # of the rows that failed


def solve_rows(
    base: Case, columns: Mapping[KeyPath, Array], load_case: str | None = None, visit: Visit | None = None
) -> Rows:
    """`base` has a fixed order. Row i replaces the value at each path with columns[path][i]: a column is
    of floats, of integers, or of objects (text, lists). `visit` is given each row's index and result."""
    count = len(next(iter(columns.values())))
    probes = np.full((count, len(base.probes), len(PROBED)), np.nan)
    rows = Rows(probes, np.full((count, 2), np.nan), np.zeros(count, np.int8))
    pending = np.ones(count, bool)
    with one_thread():
        for template, at, numbers in _batches(base, columns):
            pending[at] = ~_solve_batch(template, numbers, at, load_case, visit, rows)
        for i in np.flatnonzero(pending).tolist():
            with _recording(rows, i):
                _solve_batch(_row(base, columns, i), {}, np.array([i]), load_case, visit, rows)
    return rows


@contextmanager
def _recording(rows: Rows, i: int) -> Iterator[None]:
    """One row must not end the sweep."""
    try:
        yield
    except InputError as error:
        rows.status[i], rows.messages[i] = REFUSED, str(error)
    except Exception as error:
        rows.status[i], rows.messages[i] = CRASHED, f"{type(error).__name__}: {error}"


def _row(base: Case, columns: Mapping[KeyPath, Array], i: int, *, check: bool = True) -> Case:
    return changed(
        base, {key_path: column[i : i + 1].tolist()[0] for key_path, column in columns.items()}, check=check
    )


def _batches(
    base: Case, columns: Mapping[KeyPath, Array]
) -> Iterator[tuple[Case, Array, dict[KeyPath, Array]]]:
    """Rows that differ only in numbers: one of them as a case, their indices, and those numbers."""
    count = len(next(iter(columns.values())))
    sound, group, numbers = np.ones(count, bool), np.zeros(count, int), {}
    joined = base.section.join_within is not None or ("section", "join_within") in columns
    for key_path, column in columns.items():
        moves_a_joint = joined and key_path[:2] == ("section", "nodes")  # so the layout may change
        if not moves_a_joint and (in_range := sound_values(key_path, column)) is not None:
            sound, numbers[key_path] = sound & in_range, column.astype(float)
        else:
            labels = column if column.dtype != object else np.array([repr(value) for value in column])
            pairs = group * count + np.unique(labels, return_inverse=True)[1]
            group = np.unique(pairs, return_inverse=True)[1]
    for label in np.unique(group[sound]):
        members = np.flatnonzero(sound & (group == label))
        for first, i in enumerate(members.tolist()):
            try:
                template = _row(base, columns, i)
            except InputError:
                continue
            for start in range(first, len(members), BLOCK):
                at = members[start : start + BLOCK]
                yield template, at, {key_path: column[at] for key_path, column in numbers.items()}
            break


def _solve_batch(
    template: Case,
    numbers: Mapping[KeyPath, Array],
    at: Array,
    load_case: str | None,
    visit: Visit | None,
    rows: Rows,
) -> Array:
    """Solve those of the rows `at` that need no validation of their own, and say which they were."""
    case, count = changed(template, numbers, check=False), len(at)
    with np.errstate(all="ignore"):  # an unsound row may divide by zero before it is set aside
        outputs = OutputPoints(template, case, count, load_case)
        sound = sound_girders(case, outputs.template, outputs.outline) if numbers else np.ones(count, bool)
        values, peak = np.empty((count, len(outputs.points.rows), 5)), np.empty((count, 2))
        compiled = visit is None and bool(numbers) and bool(sound.any())
        done = sound & (compiled and _solve_together(case, load_case, outputs, values, peak))
    for i in np.flatnonzero(sound & ~done).tolist():
        with _recording(rows, int(at[i])):
            row = Refinement(Structures(_row(template, numbers, i, check=False)), load_case)
            values[i] = row.main.response.read(outputs.points, outputs.z[i], outputs.gauge[i], 5)
            if not np.isfinite(values[i]).all():
                raise ill_conditioned("a result is not finite")
            found = peak_deflection(row.main, row.singular, *outputs.deflections(values[i], i))
            peak[i] = found.value, found.z
            if visit:
                visit(int(at[i]), result_from_refinement(row))
            done[i] = True
    values[~done] = np.nan
    with np.errstate(invalid="ignore", divide="ignore"):
        rows.probes[at[done]], rows.peak[at[done]] = outputs.probes(values)[done], peak[done]
    return sound


def _solve_together(
    case: Case, load_case: str | None, outputs: OutputPoints, values: Array, peak: Array
) -> Array:
    """Fill `values` (rows, points, 5) and `peak` (rows, 2) without a Python object for any row, where that
    can be done, and say for which rows it was."""
    batch = Batch(case, outputs.outline, outputs.template, outputs.order)
    done = read_batch(batch, load_case, outputs.points, outputs.z, outputs.gauge, values)
    if not done.any():
        return done
    z, uy = outputs.deflections(values)
    rows = np.arange(len(values))
    section, node = np.divmod(first_largest(abs(uy).reshape(len(rows), -1)), uy.shape[2])
    peak[:, 0], peak[:, 1] = uy[rows, section, node], z[rows, section]
    return done & (peak[:, 1] == case.length)  # a peak short of the end has to be searched for
