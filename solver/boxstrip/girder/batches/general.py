"""A batch of straight girders on any supports, whose segments are found by doubling.

The kernel takes girders that agree in all their whole numbers: the order of their stations, the kinds of
their segments and the layout of their coordinates. So the rows are grouped, each by its own facts, and a
row's result never depends on which others are with it.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.girder.batches.actions import BatchActions
from boxstrip.girder.batches.beam import follows_from_resultants
from boxstrip.girder.batches.coordinates import classes_of, coordinates_of
from boxstrip.girder.batches.girders import Batch, Found, Readings, Sections, alike, kinds_of
from boxstrip.girder.batches.stations import BatchStations, Segments, places_of, station_numbers
from boxstrip.girder.geometry import window
from boxstrip.girder.response import SHORTEST_GAUGE
from boxstrip.girder.stations import CLAMPED, SIMPLE
from boxstrip.model.case import Case
from boxstrip.section.coordinates import Layout, in_line
from boxstrip.section.hinges import flaps
from boxstrip.section.motions import plane_warpings
from boxstrip.section.outline import Outline
from boxstrip.section.strips import THEORIES, coordinate_count, layout_of
from boxstrip.section.symmetry import excite, row_images
from boxstrip_kernels import girder_arrays as kernel
from boxstrip_kernels.girders import girders

# The exact route pairs equal bays. That makes it the quicker once the stations beyond a few, times the cube
# of their coordinates, are past MOST_WORK.
FEW_STATIONS, MOST_STATIONS, MOST_WORK = 32, 400, 1.2e8
# Length squared, over the depth and the narrowest wall. A deflection is so many times a strain times that
# wall's width, and past this its rounding would show in the stresses.
MOST_SLENDER = 1e6
MOST_BYTES = 5e8  # of one girder's factors
BYTES_AT_ONCE = 2e7  # of the arrays that are made for some rows together
_PER_KIND, _PER_STATION = 20, 2  # about how many full matrices are held


def can_take(case: Case, load_case: str | None) -> bool:
    """Whether the girders are straight and loaded by forces alone. The case's numbers may be columns."""
    if case.braces or case.analysis.route in ("cantilever", "elements"):
        return False
    if case.crossbeams and case.analysis.theory != "shell":
        return False
    return not case.has_tendons and follows_from_resultants(case, load_case)


def read_girders(
    batch: Batch, load_case: str | None, readings: Readings, wanted: Array, found: Found
) -> None:
    """Enter in `found` those of the rows flagged as `wanted` that are solved beyond doubt."""
    _keep_freed_memory()
    places = places_of(batch.case, load_case, len(wanted))
    numbers, are_apart = station_numbers(places)
    wanted = wanted & are_apart & (numbers[:, 1] < MOST_STATIONS) & ~_is_too_slender(batch)
    for group in alike([numbers, in_line(batch.outline)], wanted):
        with suppress(InputError):  # each row is then refused on its own
            size = coordinate_count(batch.outline.take(group[0]), "shell", batch.order)
            for rows in _slices(batch.case, group, size, numbers[group[0], 1], found):
                some = batch.take(rows)
                segments = Segments(some, places[rows], numbers[rows[0]])
                image = _common_images(some, segments)
                facts = [segments.stretch, segments.kind, image, *_facts_of_parts(some)]
                for own in alike(facts, np.ones(len(rows), bool)):
                    girders = some.take(own)
                    stations = BatchStations(girders, segments, own)
                    _solve(
                        girders,
                        load_case,
                        stations,
                        image[own[0]],
                        readings.take(rows[own]),
                        rows[own],
                        found,
                    )


def _keep_freed_memory() -> None:
    """Once glibc has freed a block this large, it keeps smaller ones for the next request. Otherwise each
    row's matrices go back to the system, and fetching them again takes a quarter of a large row."""
    np.empty(31 * 2**20, np.uint8)


def _is_too_slender(batch: Batch) -> Array:
    outline = batch.outline
    depth = np.maximum(np.ptp(outline.xy, axis=1).min(axis=1), outline.plates.t.max(axis=1))
    return np.asarray(batch.case.length**2 > MOST_SLENDER * depth * outline.widths.min(axis=1))


def _slices(case: Case, rows: Array, size: int, segments: int, found: Found) -> Iterator[Array]:
    """So many rows at a time as take little memory."""
    matrices = (
        1
        + len(case.steps)
        + len({row.cells for row in case.diaphragms if row.t is not None})
        + len(case.crossbeams)
    )
    each = 2 * size**2 * matrices + 8 * segments**2 + 2 * found.values[0].nbytes
    step = max(int(BYTES_AT_ONCE / each), 1)
    return (rows[start : start + step] for start in range(0, len(rows), step))


def _common_images(batch: Batch, segments: Segments) -> Array:
    """The `row_images` of girders whose sections are all symmetric. Only the shell theory gains by them."""
    if batch.case.analysis.theory != "shell":
        return np.full(batch.outline.booms.shape, -1)
    each = [row_images(replace(batch.outline, plate_table=own)) for own in segments.plates.swapaxes(0, 1)]
    return np.asarray(np.min(each, axis=0))


def _facts_of_parts(batch: Batch) -> Iterator[Array]:
    """What decides whether a manhole is on the axis, the crossbeams' moduli, and which wall each of their
    ends bears against."""
    case, outline = batch.case, batch.outline
    x = outline.xy[..., 0]
    for diaphragm in case.diaphragms:
        if diaphragm.manhole is not None and diaphragm.manhole.at is not None:
            yield 2 * diaphragm.manhole.at[0] == x.min(axis=1) + x.max(axis=1)
    if case.crossbeams:
        yield np.full(len(x), case.material.E)
        for walls in outline.walls_at:
            wall, end = np.array(walls).T
            leaving = outline.runs[:, wall] * ((1 - 2 * end) / outline.widths[:, wall])[..., None]
            yield np.argsort(outline.normals[:, wall] @ leaving.swapaxes(1, 2), kind="stable")


def _solve(
    batch: Batch,
    load_case: str | None,
    stations: BatchStations,
    image: Array,
    readings: Readings,
    at: Array,
    found: Found,
) -> None:
    """Rows that agree in their facts, which are those `at` of `found`."""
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
    is_held = CLAMPED in stations.restraint or np.count_nonzero(stations.restraint == SIMPLE) > 1
    return not is_held or bool(given.nodes & flaps(template).keys())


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
