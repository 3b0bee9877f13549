"""One load case solved at one resolution: its fields at any places, and its reactions."""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.response import SectionPoints
from boxstrip.girder.stations import SIMPLE
from boxstrip.girder.structure import Structure
from boxstrip.results.places import Places
from boxstrip_kernels.fields import QUANTITIES

REACTIONS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
_AT_ONCE = 2000  # sections whose states are held together


class Solution:
    """A `structure` and its `response` to one load case."""

    def __init__(self, structure: Structure, load_case: str | None) -> None:
        self.structure, self.geometry = structure, structure.geometry
        self.response = structure.respond(load_case)

    def read(self, places: Places, columns: int = len(QUANTITIES), *, with_ribs: bool = False) -> Array:
        """(places, QUANTITIES). Five columns give the first five, for less work.
        With ribs, sigma_z is that at the centroid of plate and ribs together."""
        sections, section = np.unique(places.z + 1j * places.gauge, return_inverse=True)
        s, across = np.unique(places.s, return_inverse=True)
        out = np.empty((len(section), columns))
        for start in range(0, len(sections), _AT_ONCE):
            part = sections[start : start + _AT_ONCE]
            at = (section >= start) & (section < start + _AT_ONCE)
            rows = np.column_stack([places.wall[at], across[at], section[at] - start])
            points = SectionPoints(s, rows, with_ribs)
            out[at] = self.response.read(points, part.real.copy(), part.imag, columns)
        return out

    def reactions(self) -> dict[str, Array]:
        """The force and the moment (x, y, z) that each support, bearing and spring puts on the girder.
        Of supports at one place, the first reports for all."""
        structure, stations, case = self.structure, self.structure.stations, self.structure.case
        supported = stations.restraint >= SIMPLE
        totals = structure.resultants(self.response.station_forces) * supported[:, None]
        found = {}
        for name, support in case.named_supports():
            station = stations.nearest(case.z_of(support.z))
            found[name] = totals[station].copy()
            totals[station] = 0
        for held, force in zip(structure.restraints, self.response.restraint_forces, strict=True):
            found.setdefault(held.name, np.zeros(6))[:3] += force * held.direction
        return found
