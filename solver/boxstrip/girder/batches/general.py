"""A batch of straight girders on any supports, whose segments are found by doubling."""

from contextlib import suppress

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.girder.batches.actions import BatchActions
from boxstrip.girder.batches.beam import follows_from_resultants
from boxstrip.girder.batches.coordinates import classes_of, coordinates_of
from boxstrip.girder.batches.girders import Batch, Found, Readings, Sections, alike, kinds_of
from boxstrip.girder.batches.grouping import Group, groups
from boxstrip.girder.batches.stations import BatchStations
from boxstrip.girder.geometry import window
from boxstrip.girder.response import SHORTEST_GAUGE
from boxstrip.model.case import Case
from boxstrip.section.coordinates import Layout
from boxstrip.section.hinges import flaps
from boxstrip.section.motions import plane_warpings
from boxstrip.section.outline import Outline
from boxstrip.section.strips import MOST_WALLS, THEORIES, layout_of
from boxstrip.section.symmetry import excite
from boxstrip_kernels import girder_arrays as kernel
from boxstrip_kernels.girders import girders

# The exact route pairs equal bays. That makes it the quicker once the stations beyond a few, times the cube
# of their coordinates, are past MOST_WORK.
FEW_STATIONS, MOST_WORK = 32, 1.2e8
MOST_BYTES = 5e8  # of one girder's factors
_PER_KIND, _PER_STATION = 20, 2  # about how many full matrices are held


def can_take(case: Case, load_case: str | None) -> bool:
    """Whether the girders are straight and loaded by forces alone. The case's numbers may be columns."""
    if (
        len(case.section.ends) > MOST_WALLS
        or case.braces
        or case.analysis.route in ("cantilever", "elements")
    ):
        return False
    if case.crossbeams and case.analysis.theory != "shell":
        return False
    return not case.has_tendons and follows_from_resultants(case, load_case)


def read_girders(
    batch: Batch, load_case: str | None, readings: Readings, wanted: Array, found: Found
) -> None:
    """Enter in `found` those of the rows flagged as `wanted` that are solved beyond doubt."""
    with suppress(InputError):  # for a fault in what all the rows share, each is then refused on its own
        for group in groups(batch, load_case, wanted, found.values[0].nbytes):
            _solve(group, load_case, readings.take(group.rows), found)


def _solve(group: Group, load_case: str | None, readings: Readings, found: Found) -> None:
    at, batch, stations, image = group
    outline, analysis = batch.outline, batch.case.analysis
    plan = layout_of(batch.template, analysis.theory, batch.order)
    classes = classes_of(batch, stations, plan, image)
    if _is_too_large(stations, (plan.m + plan.n) / len(classes), len(classes)):
        return
    given = BatchActions(batch, load_case, stations, plan)
    if analysis.theory == "hinged" and _may_be_a_mechanism(batch.template, stations, given):
        return
    coordinates = coordinates_of(batch, stations, plan, classes)

    out = kernel.Answers(
        np.empty((len(at), *found.values.shape[1:])),
        np.full((*readings.z.shape, 3), np.nan),
        np.zeros(readings.z.shape, np.int64),
        np.zeros((len(at), 2)),
    )
    wanted = _wanted(readings, plan, stations.z[:, -1:])
    layout = outline.end_nodes, plan.terms, plan.counts, plan.shapes.integrals
    law = THEORIES.index(analysis.theory), analysis.theory == "shell" or analysis.transverse == "restrained"
    numbers = outline.xy, stations.plates, outline.boom_stiffness, plane_warpings(outline, plan, np.zeros(2))
    section_kind = kinds_of(numbers[:3], len(at))
    girder_kind = kinds_of([stations.z, stations.amounts, coordinates.parts, *wanted[2:6]], len(at))

    # A class that nothing excites is not solved.
    excited = np.stack([excite(given.loads.works, own).any(axis=(1, 2)) for own in classes], axis=1)
    excited[:, 0] |= ~excited.any(axis=1)
    for rows in alike([excited], coordinates.is_sound & ~(given.slides & given.is_pushed)):
        sizes, U, V, parts, _ = coordinates.of_classes(excited[rows[0]])
        m, n, rigid = sizes.T
        free = np.column_stack([m + n, m + rigid, m, 0 * m]).take(stations.restraint, axis=1)
        along = stations.kinds, stations.first_of_kind, stations.section_index
        girders(
            kernel.Sections(*layout, *law, *numbers, sizes, U, V),
            kernel.Stations(stations.z, free, *along, parts, stations.amounts, given.springs),
            given.actions,
            given.loads,
            wanted,
            *_in_turn(rows, section_kind, girder_kind),
            out,
        )

    done = np.flatnonzero(np.isfinite(out.resultants).all(axis=(1, 2)))
    found.done[at[done]] = True
    found.values[at[done]] = out.values[done]
    found.peak[at[done]] = out.peak[done]
    found.sections.append(
        Sections(at[done], stations.plates[done], out.section_index[done], out.resultants[done])
    )


def _is_too_large(stations: BatchStations, size: float, classes: int) -> bool:
    """For memory, or to be quicker than the exact route. `size` is a class's number of coordinates."""
    count = len(stations.restraint)
    matrices = _PER_KIND * len(stations.first_of_kind) + _PER_STATION * count
    return 8 * matrices * classes * size**2 > MOST_BYTES or (count - FEW_STATIONS) * size**3 > MOST_WORK


def _may_be_a_mechanism(template: Outline, stations: BatchStations, given: BatchActions) -> bool:
    """A hinged section needs supports that hold its shape, and carries nothing across an overhang."""
    return not stations.is_held_by_supports or bool(given.nodes & flaps(template).keys())


def _wanted(readings: Readings, plan: Layout, length: Array) -> kernel.Wanted:
    """Each row's sections are put in order, so that those which coincide in it are read once."""
    points, z, gauge, scan = readings
    low, high = window(z, gauge * (gauge > SHORTEST_GAUGE * length), length)
    is_close = np.broadcast_to(True if scan is None else scan.is_close, z.shape)
    ranks = np.lexsort([~is_close, high, low])
    rows = np.arange(len(z))[:, None]
    low, high, is_close = (np.ascontiguousarray(each[rows, ranks]) for each in (low, high, is_close))
    clear = np.zeros((len(z), 0, 0), bool) if scan is None else scan.clear
    return kernel.Wanted(points.shapes(plan.shapes), points.rows, ranks, low, high, is_close, clear)


def _in_turn(rows: Array, section_kind: Array, girder_kind: Array) -> tuple[Array, Array, Array]:
    """The rows with those that can share work together, and where each section and each girder starts."""
    rows = rows[np.lexsort([girder_kind[rows], section_kind[rows]])]
    new_section = np.diff(section_kind[rows], prepend=-1, append=-1) != 0
    new_girder = new_section | (np.diff(girder_kind[rows], prepend=-1, append=-1) != 0)
    return rows, np.flatnonzero(new_section[new_girder]), np.flatnonzero(new_girder)
