"""What the rows of a batch must agree in, though their numbers decide it.

So whatever reads a case of columns may ask once for all its rows whether a support is at an end of the
girder, or of a row of diaphragms; and the same steps end in a change of section in all of them.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.stations import MERGED
from boxstrip.model.case import Case
from boxstrip.section.outline import Outline, table
from boxstrip.section.plates import smeared
from boxstrip.sweep.paths import KeyPath, changed
from boxstrip_kernels.law import RIB_AREA, THICKNESS, YOUNG

_PLACING = {"girder", "supports", "bearings", "springs", "diaphragms"}


def arrangement(template: Case, numbers: Mapping[KeyPath, Array], count: int) -> list[Array]:
    """Facts, (rows, ...) each, of the `count` rows that are the template with other `numbers`."""
    tables = {key_path[0] for key_path in numbers}
    if count == 1 or not (tables & _PLACING or template.steps):
        return []
    case = changed(template, numbers, check=False)
    with np.errstate(all="ignore"):  # an unsound row may divide by zero before it is set aside
        return [*_restraints(case, count), *(_steps(case, count) if case.steps else ())]


def _restraints(case: Case, count: int) -> Iterator[Array]:
    """Which are at an end of the girder, and which ends of rows of diaphragms or beams have a support."""
    length = _columns([case.length], count)
    held = _columns([case.z_of(item.z) for _, item in case.restraints()], count)
    yield held == 0
    yield held == length
    supports = held[:, : len(case.supports)]
    for row in (*case.diaphragms, *case.crossbeams):
        for end in case.extent(row) if row.z is None else ():
            on_it = abs(supports - _columns([end], count)) <= _columns([case.same_place], count)
            yield np.asarray(on_it.any(axis=1))


def _steps(case: Case, count: int) -> Iterator[Array]:
    """The order of their ends along z, and which of their numbers equal a wall's or another step's."""
    ends = _columns([0.0, case.length, *(z for step in case.steps for z in case.extent(step))], count)
    yield ends.argsort(axis=1, kind="stable")
    yield np.diff(np.sort(ends), axis=1) <= MERGED * _columns([case.length], count)

    given: dict[int, list[Any]] = {}  # by the column of the plates' table
    for step in case.steps:
        own = {THICKNESS: step.t, YOUNG: step.E}
        own |= dict(enumerate(smeared(step.ribs), RIB_AREA)) if step.ribs else {}
        for column, value in own.items():
            if value is not None:
                given.setdefault(column, []).append(value)
    plates = Outline.of(case.section, case.material, count).plate_table
    for column, values in given.items():
        stepped = _columns(values, count)
        every = np.hstack([plates[..., column], stepped])
        for one in stepped.T:
            yield every == one[:, None]


def _columns(entries: list[Any], count: int) -> Array:
    """(rows, entries), of which any may be a column."""
    return table([entries], count)[:, 0]
