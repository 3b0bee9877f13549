"""The girder cut into prismatic segments at its supports, diaphragms and steps."""

from functools import cached_property
from itertools import pairwise

import numpy as np

from boxstrip.arrays import Array
from boxstrip.model.case import ROUNDING, Case
from boxstrip.section.beam_theory import centroid
from boxstrip.section.outline import Outline

FREE, RIGID, SIMPLE, CLAMPED = range(4)

# Stations closer than this share of the length are one. Merging them moves the result by about that share,
# and keeping so short a segment would lose more to rounding.
MERGED = 1e-6


class Stations:
    """`z`, `hold` and `plate` (the diaphragm's thickness) are for stations. `kind` is each segment's index
    into `outlines`. Moments are taken about `origin`, the centroid of the section as given."""

    def __init__(self, case: Case) -> None:
        self.length = length = case.length
        self.outline = Outline.of(case.section, case.material)
        self.origin = centroid(self.outline)
        marks = [(case.z_of(s.z), CLAMPED if s.type == "clamped" else SIMPLE, 0.0) for s in case.supports]
        marks += [(z, RIGID if t is None else FREE, t or 0.0) for z, t in case.diaphragm_places()]
        marks += [(z, FREE, 0.0) for step in case.steps for z in case.extent(step)]

        z, hold, plate = [0.0], [FREE], [0.0]
        for place, level, thickness in sorted([*marks, (length, FREE, 0.0)]):
            if place - z[-1] > MERGED * length:
                z.append(place)
                hold.append(FREE)
                plate.append(0.0)
            if level > hold[-1] and len(z) > 1:
                z[-1] = place
            hold[-1], plate[-1] = max(hold[-1], level), plate[-1] + thickness
        z[-1] = length
        self.z, self.hold, self.plate = np.array(z), np.array(hold), np.array(plate)

        steps = [(*case.extent(s), case.section.walls_among(s.walls), s.t, s.ribs) for s in case.steps]
        kinds: dict[Outline, int] = {}
        kind = []
        for start, end in pairwise(z):
            outline = self.outline
            for first, last, walls, t, ribs in steps:
                if first < (start + end) / 2 < last:
                    outline = outline.stepped(walls, t, ribs)
            kind.append(kinds.setdefault(outline, len(kinds)))
        self.outlines, self.kind = list(kinds), np.array(kind)

    @cached_property
    def prisms(self) -> list[tuple[float, float, int]]:
        """The start, end and kind of each stretch between steps."""
        kind, z = self.kind.tolist(), self.z.tolist()
        cuts = [0, *(s for s in range(1, len(kind)) if kind[s] != kind[s - 1]), len(kind)]
        return [(z[first], z[last], kind[first]) for first, last in pairwise(cuts)]

    def nearest(self, z: float) -> int:
        return int(abs(self.z - z).argmin())

    def segment(self, z: Array) -> Array:
        """The segment that holds each z; at a station, the one before it."""
        return self.z[1:-1].searchsorted(z - ROUNDING * self.length)

    def side(self, z: Array) -> Array:
        return side(z, self.length)

    def window(self, z: Array, gauge: Array) -> tuple[Array, Array]:
        return window(z, gauge, self.length)


def side(z: Array, length: Array | float) -> Array:
    """The tiny step from each z to where a value that jumps is read: back, except at the start."""
    near = ROUNDING * length
    return np.where(z > near, -near, 2 * near)


def window(z: Array, gauge: Array, length: Array | float) -> tuple[Array, Array]:
    """The start and end of a gauge centred on z, or as near as keeps it on the girder."""
    start = np.clip(z - gauge / 2, 0, length - gauge)
    return start, start + gauge
