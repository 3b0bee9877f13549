"""Many places on a few sections, in the form that the kernel reads."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.section.mesh import MEAN, Mesh
from boxstrip.section.shapes import Shapes

_MOST_KEPT = 128  # places across a wall, in a table of shapes that is kept for the next reading
_NO_OWNERS = np.zeros(0, int)


class StripPoints(NamedTuple):
    """`rows` are (strip, row of `shapes`, section). The first go with the points in turn, and each further
    one adds to the point that is its `owner`."""

    shapes: Array
    rows: Array
    owner: Array


class SectionPoints:
    """`rows` are (wall, index into `s`, index into the sections' z).
    One set can be read on any number of girders, and its shapes are then evaluated only once.

    Where `with_ribs` (one flag, or one for each row), sigma_z is that at the centroid of plate and ribs
    together, which their local bending does not change.
    """

    def __init__(self, s: Array, rows: Array, with_ribs: Array | bool = False) -> None:
        self.s, self.rows, self.with_ribs = s, rows, with_ribs
        self._shapes: dict[Shapes, Array] = {}

    @classmethod
    def across(cls, wall: Array, s: Array, sections: int) -> "SectionPoints":
        """Each (wall, s) on each section, with the sections running slowest."""
        places, index = np.unique(s, return_inverse=True)
        rows = np.empty((sections, len(wall), 3), int)
        rows[..., 0], rows[..., 1], rows[..., 2] = wall, index, np.arange(sections)[:, None]
        return cls(places, rows.reshape(-1, 3))

    def shapes(self, basis: Shapes) -> Array:
        """(s, derivative, shape): the shapes of a whole wall at each s."""
        if basis not in self._shapes:
            table = _kept_shapes if len(self.s) <= _MOST_KEPT else _kept_shapes.__wrapped__
            self._shapes[basis] = table(basis, tuple(self.s.tolist()))
        return self._shapes[basis]

    def on_strips(self, mesh: Mesh, basis: Shapes) -> StripPoints:
        """The points as places on the strips of a mesh."""
        if not mesh.is_cut:
            return StripPoints(self.shapes(basis), self.rows, _NO_OWNERS)
        wall, across, section = self.rows.T
        codes, place = distinct(wall * len(self.s) + across)
        strip, s, weight, owner = mesh.readings(codes // len(self.s), self.s[codes % len(self.s)])
        shapes = _shapes_at(basis, s) * weight[:, None, None]

        # A place that has further readings gives them to each of its points.
        counts = np.bincount(owner, minlength=len(codes))
        point = np.repeat(np.arange(len(place)), counts[place])
        rank = np.arange(len(point)) - point.searchsorted(point)
        further = len(codes) + (counts.cumsum() - counts)[place[point]] + rank
        reading = np.concatenate([place, further])
        rows = np.column_stack([strip[reading], reading, np.concatenate([section, section[point]])])
        return StripPoints(shapes, rows, point)


def distinct(codes: Array) -> tuple[Array, Array]:
    """As `np.unique` with its inverse. Small whole numbers need no sorting."""
    if codes.max(initial=0) > 4 * len(codes):
        return np.unique(codes, return_inverse=True)
    present = np.bincount(codes) > 0
    return np.flatnonzero(present), (present.cumsum() - 1)[codes]


def _shapes_at(basis: Shapes, s: Array) -> Array:
    values = basis.at(s)
    values[s == MEAN] = basis.whole
    return values


@lru_cache(maxsize=128)
def _kept_shapes(basis: Shapes, places: tuple[float, ...]) -> Array:
    return _shapes_at(basis, np.array(places, float))
