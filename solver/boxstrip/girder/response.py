"""What can be read from a girder under one loading, whichever route solved it."""

from functools import lru_cache
from typing import Protocol

import numpy as np

from boxstrip.arrays import Array
from boxstrip.section.shapes import Shapes

SHORTEST_GAUGE = 1e-8  # of the length; a shorter mean would be lost to rounding
MEAN = -1.0  # as an s: the mean over the wall's width
SIGMA_Z, TAU, UX, UY, UZ, SIGMA_S = range(6)  # the first of the QUANTITIES
_MOST_KEPT = 128  # places across a wall, in a table of shapes that is kept for the next reading


@lru_cache(maxsize=128)
def _shapes_at(basis: Shapes, places: tuple[float, ...]) -> Array:
    s = np.array(places, float)
    values = basis.at(s)
    values[s == MEAN] = basis.whole
    return values


class SectionPoints:
    """Many places on a few sections. `rows` are (wall, index into `s`, index into the sections' z).
    One set can be read on any number of girders, and its shapes are then evaluated only once.

    Where `with_ribs` (one flag, or one for each row), sigma_z is that at the centroid of plate and ribs
    together, which their local bending does not change.
    """

    def __init__(self, s: Array, rows: Array, with_ribs: Array | bool = False) -> None:
        self.s, self.rows, self.with_ribs = s, rows, with_ribs
        self._shapes: dict[Shapes, Array] = {}

    def shapes(self, basis: Shapes) -> Array:
        """(s, derivative, shape): the strips' shapes at each s."""
        if basis not in self._shapes:
            table = _shapes_at if len(self.s) <= _MOST_KEPT else _shapes_at.__wrapped__
            self._shapes[basis] = table(basis, tuple(self.s.tolist()))
        return self._shapes[basis]

    @classmethod
    def everywhere(cls, walls: int, s: Array, sections: int) -> "SectionPoints":
        """Each s on each wall of each section, with the sections running fastest."""
        return cls(s, np.indices((walls, len(s), sections)).reshape(3, -1).T.copy())


class Response(Protocol):
    """`z` and `gauge` are flat arrays of equal length. With a gauge, a value is its mean over that length.
    Where a value jumps, it is read before the jump. Every vector is in the axes of its own section."""

    station_forces: Array
    """(stations, M Q): what supports and diaphragms put on the girder."""

    restraint_forces: Array
    """The force in each direction that a bearing or a spring holds."""

    def read(self, points: SectionPoints, z: Array, gauge: Array, columns: int) -> Array:
        """(points, columns): the first `columns` of the QUANTITIES."""

    def state(self, z: Array, gauge: Array | None = None, beyond: bool = False) -> Array:
        """Rows of (U, V, U', V'). With `beyond`, a value that jumps is read after the jump."""

    def generalized(self, z: Array, gauge: Array) -> tuple[Array, Array, Array, Array]:
        """U, V, M and Q, with a row for each z."""

    def section_forces(self, z: Array, gauge: Array) -> Array:
        """(z, 6): the force and the moment (x, y, z) on the face whose normal is +z."""

    def beam_stress(
        self, wall: Array, s: Array, z: Array, gauge: Array, with_ribs: Array | bool = False
    ) -> Array:
        """sigma_z at each place, if sections stayed plane under the same axial force and moments.
        `with_ribs` is as in `SectionPoints`."""

    def thermal_strains(self, z: Array, gauge: Array) -> Array:
        """(z, walls + nodes): the free thermal strain of each wall and of each node's boom."""
