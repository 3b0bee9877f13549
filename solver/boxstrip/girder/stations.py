"""The sections at which the girder is held or braced, or its plates change, and the segments between them."""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.geometry import Geometry
from boxstrip.model.case import ROUNDING, Case

# What restrains a station. Each holds all that the one before it does.
FREE, RIGID, SIMPLE, CLAMPED = range(4)

# Stations closer than this share of the length are one. Merging them moves the result by about that share,
# and keeping so short a segment would lose more to rounding.
MERGED = 1e-6


class Stations:
    """`z`, `restraint` and `diaphragm_thickness` have an entry for each station.
    `section_index` has one for each segment, and points into `geometry.outlines`."""

    def __init__(self, case: Case) -> None:
        self.length = case.length
        z, restraint, thickness = [0.0], [FREE], [0.0]
        for place, held, t in _wanted_stations(case):
            if place - z[-1] > MERGED * self.length:
                z.append(place)
                restraint.append(FREE)
                thickness.append(0.0)
            if held > restraint[-1] and len(z) > 1:  # of merged stations, the firmest keeps its place
                z[-1] = place
            restraint[-1] = max(restraint[-1], held)
            thickness[-1] += t
        z[-1] = self.length

        self.z = np.array(z)
        self.restraint = np.array(restraint)
        self.diaphragm_thickness = np.array(thickness)
        self.geometry = Geometry(case, z)
        self.section_index = self.geometry.section_index(self.z[1:])

    def nearest(self, z: float) -> int:
        """The index of the station nearest to z."""
        return int(abs(self.z - z).argmin())

    def segment(self, z: Array) -> Array:
        """The segment that holds each z; at a station, the one before it."""
        return self.z[1:-1].searchsorted(z - ROUNDING * self.length)


def geometry_of(case: Case) -> Geometry:
    """The shape of a case's girder, exactly as the solver sees it."""
    return Stations(case).geometry


def _wanted_stations(case: Case) -> list[tuple[float, int, float]]:
    """Each one's z, restraint and plate diaphragm's thickness, in order along the girder."""
    supports = [(case.z_of(s.z), CLAMPED if s.type == "clamped" else SIMPLE, 0.0) for s in case.supports]
    diaphragms = [(z, RIGID if t is None else FREE, t or 0.0) for z, t in case.diaphragm_places()]
    steps = [(z, FREE, 0.0) for step in case.steps for z in case.extent(step)]
    return sorted([*supports, *diaphragms, *steps, (case.length, FREE, 0.0)])
