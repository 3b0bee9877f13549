"""The stations of a batch's girders, and the sections and the kinds of the segments between them.

A doubled segment takes only a load that varies linearly over it, so each end of a load is a station too.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.batches.girders import Batch
from boxstrip.girder.loading import SHORTEST_RAMP
from boxstrip.girder.stations import CLAMPED, FREE, SIMPLE, Stations
from boxstrip.model.case import ROUNDING, Case
from boxstrip.section.cell_plates import CellPlate
from boxstrip.section.outline import Outline, table
from boxstrip.section.parts import Beam, Part, Stiffening

SHORTEST = SHORTEST_RAMP  # of the length: a girder with a shorter segment is left to the exact route


def places_of(case: Case, load_case: str | None, count: int) -> Array:
    """(rows, places): every z at which a restraint, a load or the section changes, from the girder's ends."""
    items = *case.supports, *case.bearings, *case.springs, *case.steps, *case.loads_in(load_case)
    places = [0.0, case.length, *case.braced_places(), *(z for item in items for z in case.extent(item))]
    return table([places], count)[:, 0]


def station_numbers(places: Array) -> tuple[Array, Array]:
    """The station of each of the `places_of`, and whether each row's stations are clearly apart."""
    ranks = places.argsort(axis=1)
    gaps = np.diff(np.take_along_axis(places, ranks, axis=1), prepend=0.0) / places[:, 1:2]
    is_new = gaps > ROUNDING
    numbers = np.empty_like(ranks)
    np.put_along_axis(numbers, ranks, is_new.cumsum(axis=1), axis=1)
    return numbers, np.asarray(~(is_new & (gaps <= SHORTEST)).any(axis=1))


class Segments:
    """Of rows whose places have the same station `numbers`. `z` is (rows, stations).

    `plates` (rows, stretches, walls, columns) are those of each stretch that the same steps cover.
    `stretch` and `kind` are (rows, segments): the first stretch that has a segment's plates, and the first
    segment that has its plates and its length.
    """

    def __init__(self, batch: Batch, places: Array, numbers: Array) -> None:
        self.z = np.ascontiguousarray(places[:, np.unique(numbers, return_index=True)[1]])
        case, middles = batch.case, (self.z[0, 1:] + self.z[0, :-1]) / 2
        extents = [[_first(z) for z in case.extent(step)] for step in case.steps]
        covering = [tuple(i for i, (low, high) in enumerate(extents) if low < z < high) for z in middles]
        distinct = list(dict.fromkeys(covering))
        self.plates = np.stack([_stepped(batch, steps).plate_table for steps in distinct], axis=1)

        has_the_plates = (self.plates[:, :, None] == self.plates[:, None]).all(axis=(3, 4))
        self.stretch = has_the_plates.argmax(axis=2)[:, [distinct.index(steps) for steps in covering]]
        lengths = np.diff(self.z) / self.z[:, -1:]
        has_the_length = abs(lengths[:, :, None] - lengths[:, None]) <= 4 * ROUNDING
        self.kind = (has_the_length & (self.stretch[:, :, None] == self.stretch[:, None])).argmax(axis=2)


class BatchStations:
    """Of rows that also agree in their `Segments.stretch` and `kind`. The arrays without a row axis are as
    the kernel's `Stations`, and `outlines` are the distinct sections, from the one at z = 0."""

    def __init__(self, batch: Batch, segments: Segments, rows: Array) -> None:
        """The `batch` is those `rows` of the `segments`."""
        self.z = segments.z[rows]
        stretches, self.section_index = np.unique(segments.stretch[rows[0]], return_inverse=True)
        self.first_of_kind, self.kinds = np.unique(segments.kind[rows[0]], return_inverse=True)
        self.plates = np.ascontiguousarray(segments.plates[rows][:, stretches])
        self.outlines = [replace(batch.outline, plate_table=own) for own in self.plates.swapaxes(0, 1)]

        first = Stations(batch.row(0))
        own = [self.at(z) for z in first.z]
        self.restraint = np.full(self.z.shape[1], FREE)
        self.restraint[own] = first.restraint
        self.stiffening: list[Stiffening] = list(dict.fromkeys(first.stiffening))
        self.parts: list[Part] = first.parts
        self.amounts = np.zeros((*self.z.shape, len(self.parts)))
        for station, stiffening in zip(own, first.stiffening, strict=True):
            for part, count in stiffening:
                if isinstance(part, Beam):
                    self.amounts[:, station, self.parts.index(part)] += count
        self._add_plates(batch.case)

    @property
    def is_held_by_supports(self) -> bool:
        """Whether the supports alone leave no motion free, but perhaps a slide along z."""
        return CLAMPED in self.restraint or int(np.count_nonzero(self.restraint == SIMPLE)) > 1

    def at(self, z: Any) -> int:
        """The station at a z, which may be a column."""
        return int(abs(self.z[0] - _first(z)).argmin())

    def _add_plates(self, case: Case) -> None:
        """Their thickness may differ from row to row."""
        for diaphragm in case.diaphragms:
            if diaphragm.t is not None:
                plate = CellPlate.of(case.section, diaphragm)
                for z in diaphragm.places(case):
                    self.amounts[:, self.at(z), self.parts.index(plate)] += diaphragm.t


def _first(number: Any) -> float:
    return float(number[0] if isinstance(number, np.ndarray) else number)


def _stepped(batch: Batch, steps: tuple[int, ...]) -> Outline:
    outline, case = batch.outline, batch.case
    for step in (case.steps[i] for i in steps):
        outline = outline.stepped(case.section.walls_among(step.walls), step.t, step.ribs, step.E)
    return outline
