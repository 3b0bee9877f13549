"""Solving a chunk of a sweep's rows."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError, ill_conditioned
from boxstrip.girder.batches.girders import Batch
from boxstrip.girder.batches.read import read_batch
from boxstrip.model.case import Case
from boxstrip.results.peak_deflection import first_largest, peak_deflection
from boxstrip.results.refinement import Refinement
from boxstrip.results.result import Result, result_from_refinement
from boxstrip.results.structures import Structures
from boxstrip.sweep.paths import KeyPath
from boxstrip.sweep.solving.batches import RowBatch, for_each_batch
from boxstrip.sweep.solving.output_points import OutputPoints
from boxstrip.sweep.solving.quantities import COLUMNS, MARKS, SHEAR_LAG, WIDTH
from boxstrip.sweep.solving.ratios import Ratios
from boxstrip.sweep.solving.singular_rows import SingularRows
from boxstrip.threads import one_thread

SOLVED, REFUSED, CRASHED = range(3)

Visit = Callable[[int, Result], None]


@dataclass
class Rows:
    """NaN where a row failed. `effective_width` is also NaN for a probe that is on no flange panel."""

    probes: Array  # (probes, COLUMNS, rows)
    peak: Array  # (rows, 2): the peak deflection and its z
    status: Array  # (rows,)
    messages: dict[int, str] = field(default_factory=dict)  # of the rows that failed


def solve_rows(
    base: Case, columns: Mapping[KeyPath, Array], load_case: str | None = None, visit: Visit | None = None
) -> Rows:
    """`base` has a fixed order. Row i replaces the value at each path with columns[path][i]: a column is
    of floats, of integers, or of objects (text, lists). `visit` is given each row's index and result."""
    count = len(next(iter(columns.values())))
    probes = np.full((len(base.probes), COLUMNS, count), np.nan)
    rows = Rows(probes, np.full((count, 2), np.nan), np.zeros(count, np.int8))
    with one_thread():
        for_each_batch(
            base, columns, load_case, partial(_solve_batch, rows, visit), partial(_recording, rows)
        )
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


def _solve_batch(rows: Rows, visit: Visit | None, batch: RowBatch) -> None:
    """Solve its sound rows, and enter them in `rows`."""
    outputs, at = batch.outputs, batch.at
    values, peak = np.empty((len(batch), len(outputs.points.rows), 5)), np.empty((len(batch), 2))
    with np.errstate(all="ignore"):  # an unsound row may divide by zero
        ratios, singular = Ratios(batch), SingularRows(batch)
        compiled = visit is None and bool(batch.numbers) and bool(batch.sound.any())
        done = batch.sound & (
            compiled and _solve_together(batch.case, batch.load_case, outputs, values, peak)
        )
    for i in np.flatnonzero(batch.sound & ~done).tolist():
        with _recording(rows, int(at[i])):
            row = Refinement(Structures(batch.row(i)), batch.load_case)
            values[i] = row.main.response.read(outputs.points, outputs.z[i], outputs.gauge[i], 5)
            if not np.isfinite(values[i]).all():
                raise ill_conditioned("a result is not finite")
            found = peak_deflection(row.main, row.singular, *outputs.deflections(values[i], i))
            peak[i] = found.value, found.z
            ratios.note(i, row.main)
            singular.note(i, row.singular)
            if visit:
                visit(int(at[i]), result_from_refinement(row))
            done[i] = True
    if not done.any():
        return

    # Slices are much quicker than indices, and most batches are a run of rows that were all solved.
    is_a_run = done.all() and at[-1] - at[0] == len(at) - 1
    source, target = (slice(None), slice(at[0], at[-1] + 1)) if is_a_run else (done, at[done])
    with np.errstate(all="ignore"):
        effective_width, shear_lag = ratios.of(values)
        rows.probes[:, :WIDTH, target] = outputs.at_probes(values)[source].transpose(1, 2, 0)
    rows.probes[:, WIDTH, target] = effective_width[source].T
    rows.probes[:, SHEAR_LAG, target] = shear_lag[source].T
    rows.probes[:, MARKS, target] = singular.marks(done).T
    rows.peak[target] = peak[source]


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
