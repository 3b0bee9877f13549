"""Solving a chunk of a sweep's rows."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple, Self

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError, ill_conditioned
from boxstrip.girder.batches.girders import Batch, Found
from boxstrip.girder.batches.read import read_batch
from boxstrip.model.case import Case
from boxstrip.results.peak_deflection import peak_deflection
from boxstrip.results.refinement import Refinement
from boxstrip.results.result import Result, result_from_refinement
from boxstrip.results.structures import Structures
from boxstrip.sweep.paths import KeyPath
from boxstrip.sweep.solving.batches import RowBatch, for_each_batch, row_case
from boxstrip.sweep.solving.details import Details
from boxstrip.sweep.solving.fields import read_fields
from boxstrip.sweep.solving.quantities import COLUMNS, MARKS, SHEAR_LAG, WIDTH
from boxstrip.sweep.solving.ratios import Ratios
from boxstrip.sweep.solving.singular_rows import SingularRows
from boxstrip.sweep.solving.stresses import read_stresses
from boxstrip.sweep.storage.chunk import Key
from boxstrip.sweep.study import Fields
from boxstrip.threads import one_thread

SOLVED, REFUSED, CRASHED = range(3)

Extras = dict[Key, Array]  # fields, modes, extremes, measures, and the stresses that probes list


class Kept(NamedTuple):
    """What is kept of each row besides its probes' values: the stresses that they list, any `fields`, and
    whatever a `visit` finds from the row's result. Only that needs each row to be solved on its own."""

    fields: Fields | None = None
    visit: Callable[[Result], Extras] | None = None

    def read(self, result: Result) -> Extras:
        """All of it, from one row."""
        found = read_stresses(result)
        if self.fields is not None:
            found |= read_fields(result, self.fields)
        return found if self.visit is None else found | self.visit(result)


@dataclass
class Rows:
    """NaN where a row failed. `effective_width` is also NaN for a probe that is on no flange panel."""

    probes: Array  # (probes, COLUMNS, rows)
    peak: Array  # (rows, 2): the peak deflection and its z
    status: Array  # (rows,)
    messages: dict[int, str] = field(default_factory=dict)  # of the rows that failed
    extras: list[tuple[Array, Extras]] = field(default_factory=list)  # some rows, and (those rows, ...)

    @classmethod
    def blank(cls, base: Case, columns: Mapping[KeyPath, Array]) -> Self:
        """Before any is solved."""
        count = len(next(iter(columns.values())))
        probes = np.full((len(base.probes), COLUMNS, count), np.nan)
        return cls(probes, np.full((count, 2), np.nan), np.zeros(count, np.int8))

    def keep(self, row: int, extras: Extras) -> None:
        """Enter the extras of one row."""
        self.extras.append((np.array([row]), {key: value[None] for key, value in extras.items()}))


def solve_rows(
    base: Case, columns: Mapping[KeyPath, Array], load_case: str | None = None, kept: Kept | None = None
) -> Rows:
    """`base` has a fixed order. Row i replaces the value at each path with columns[path][i]: a column is
    of floats, of integers, or of objects (text, lists)."""
    rows = Rows.blank(base, columns)
    with one_thread():
        for_each_batch(base, columns, load_case, partial(_solve_batch, rows, kept), partial(_recording, rows))
    return rows


def visit_rows(base: Case, columns: Mapping[KeyPath, Array], visit: Callable[[Result], Extras]) -> Rows:
    """As `solve_rows`, for a `visit` that wants only each row's case. The rows are validated, not solved."""
    rows = Rows.blank(base, columns)
    with one_thread():
        for i in range(len(rows.status)):
            with _recording(rows, i):
                rows.keep(i, visit(Result(row_case(base, columns, i))))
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


def _solve_batch(rows: Rows, kept: Kept | None, batch: RowBatch) -> None:
    """Solve its sound rows, and enter them in `rows`."""
    outputs, at = batch.outputs, batch.at
    with np.errstate(all="ignore"):  # an unsound row may divide by zero
        ratios, singular = Ratios(batch), SingularRows(batch)
        done, values, peak, sections = _solve_together(rows, kept, batch)
    for own in sections:
        ratios.note_together(own)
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
            if kept is not None:
                rows.keep(int(at[i]), kept.read(result_from_refinement(row)))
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


def _solve_together(rows: Rows, kept: Kept | None, batch: RowBatch) -> Found:
    """Those rows that a compiled route can take, without a Python object for any one of them. Their extras
    are entered in `rows`, and the values that are returned are (rows, the batch's points, 5)."""
    outputs, count = batch.outputs, len(batch)
    points = len(outputs.points.rows)
    if (kept is None or kept.visit is None) and not batch.is_shaped and batch.sound.any():
        details = Details(batch, kept and kept.fields, with_stresses=kept is not None)
        if details.can_be_read:
            girders = Batch(batch.case, outputs.outline, outputs.template, outputs.order)
            found = read_batch(girders, batch.load_case, details.readings, details.columns, batch.sound)
            if found.done.any():
                rows.extras.append((batch.at[found.done], details.of(found)))
            return found._replace(values=found.values[:, :points, :5])
    return Found(np.zeros(count, bool), np.empty((count, points, 5)), np.empty((count, 2)), [])
