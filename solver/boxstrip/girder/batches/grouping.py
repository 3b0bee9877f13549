"""The groups in which a batch's straight girders go to the kernel.

It takes girders that agree in all their whole numbers: the order of their stations, the kinds of their
segments and the layout of their coordinates. Each row's own facts decide its group, so its result never
depends on which others are with it.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.batches.girders import Batch, alike
from boxstrip.girder.batches.stations import BatchStations, Segments, places_of, station_numbers
from boxstrip.section.coordinates import in_line
from boxstrip.section.strips import layout_of
from boxstrip.section.symmetry import row_images

MOST_STATIONS = 400
# Length squared, over the depth and the narrowest wall. A deflection is so many times a strain times that
# wall's width, and past this its rounding would show in the stresses.
MOST_SLENDER = 1e6
BYTES_AT_ONCE = 2e7  # of the arrays that are made for some rows together


class Group(NamedTuple):
    """The `rows` of a batch, as a `batch` of their own. `image` is that of `row_images`, for all of them."""

    rows: Array
    batch: Batch
    stations: BatchStations
    image: Array


def groups(batch: Batch, load_case: str | None, wanted: Array, bytes_read: int) -> Iterator[Group]:
    """Of the rows flagged as `wanted`, less those whose proportions are beyond the kernel. `bytes_read` is
    the size of one row's readings."""
    places = places_of(batch.case, load_case, len(wanted))
    numbers, are_apart = station_numbers(places)
    segments_of = numbers[:, 1]  # the number of the last station
    wanted = wanted & are_apart & (segments_of < MOST_STATIONS) & ~_is_too_slender(batch)
    for same_order in alike([numbers, in_line(batch.outline)], wanted):
        first = same_order[0]
        step = max(int(BYTES_AT_ONCE / (_bytes(batch, first, segments_of[first]) + 2 * bytes_read)), 1)
        for rows in np.split(same_order, range(step, len(same_order), step)):
            some = batch.take(rows)
            segments = Segments(some, places[rows], numbers[first])
            image = _common_images(some, segments)
            facts = [segments.stretch, segments.kind, image, *_facts_of_parts(some)]
            for own in alike(facts, np.ones(len(rows), bool)):
                girders = some.take(own)
                yield Group(rows[own], girders, BatchStations(girders, segments, own), image[own[0]])


def _bytes(batch: Batch, row: int, segments: int) -> int:
    """About how many a row takes, in its coordinates, its parts and the comparison of its segments."""
    case = batch.case
    plan = layout_of(batch.outline.take(row), case.analysis.theory, batch.order)
    plates = {(own.cells, own.manhole) for own in case.diaphragms if own.t is not None}
    matrices = 1 + len(case.steps) + len(plates) + len(case.crossbeams)
    return 8 * (matrices * plan.n**2 + segments**2)


def _is_too_slender(batch: Batch) -> Array:
    outline = batch.outline
    depth = np.maximum(np.ptp(outline.xy, axis=1).min(axis=1), outline.plates.t.max(axis=1))
    return np.asarray(batch.case.length**2 > MOST_SLENDER * depth * outline.widths.min(axis=1))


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
