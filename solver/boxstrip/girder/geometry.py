"""The girder's shape: its axis, and its section at each z."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.model.case import ROUNDING, Case
from boxstrip.section.beam_theory import centroid
from boxstrip.section.outline import Outline


class Prism(NamedTuple):
    """A stretch with one section, which is `Geometry.outlines[section]`."""

    start: float
    end: float
    section: int


class Geometry:
    """The one owner of what stands where. Nodes, walls and panels keep their names and numbers along z.

    `outline` is the section as given, and `origin` its centroid, about which moments are taken. `outlines`
    are the distinct sections, from the one at z = 0. They change at the `breaks`, each of which is one of
    the `cuts` that the girder is divided at. Exactly at a break, the section is the one before it.
    """

    def __init__(self, case: Case, cuts: list[float]) -> None:
        case.require_prismatic("the solver")
        self.length = case.length
        self.outline = Outline.of(case.section, case.material)
        self.origin = centroid(self.outline)

        steps = [(*case.extent(step), case.section.walls_among(step.walls), step) for step in case.steps]
        indices: dict[Outline, int] = {}
        self.prisms: list[Prism] = []
        for start, end in pairwise(cuts):
            outline = self.outline
            for first, last, walls, step in steps:
                if first < (start + end) / 2 < last:
                    outline = outline.stepped(walls, step.t, step.ribs)
            index = indices.setdefault(outline, len(indices))
            if self.prisms and self.prisms[-1].section == index:
                start = self.prisms.pop().start
            self.prisms.append(Prism(start, end, index))

        self.outlines = list(indices)
        self.breaks = np.array([prism.start for prism in self.prisms[1:]])
        self._sections = np.array([prism.section for prism in self.prisms])

    @property
    def varies(self) -> bool:
        """Whether the section changes along the girder."""
        return len(self.outlines) > 1

    def section_index(self, z: ArrayLike) -> Array:
        """The index into `outlines` of the section at each z."""
        if len(self.prisms) == 1:
            return np.zeros(np.shape(z), int)[()]
        return self._sections[self._prism_index(z)]

    def outline_at(self, z: float) -> Outline:
        """The section at one z."""
        return self.outlines[self.section_index(z)]

    def prism_at(self, z: float) -> Prism:
        """The stretch around z in which the section does not change."""
        return self.prisms[self._prism_index(z)]

    def axes(self, z: Array) -> Array:
        """(..., 3, 3): as rows, the section's own x, y and z in fixed axes, which are those at z = 0."""
        return np.broadcast_to(np.eye(3), (*np.shape(z), 3, 3))

    def points(self, wall: Array, s: Array, z: Array) -> Array:
        """(..., 3): places on the walls' mid-surfaces, in fixed axes. The arguments broadcast."""
        xy = self.outline.points(wall, s)
        return np.stack(np.broadcast_arrays(xy[..., 0], xy[..., 1], z), axis=-1)

    def in_fixed_axes(self, resultants: Array, z: Array) -> Array:
        """Rows of a force and a moment about the origin of the section at z, moved to the origin at z = 0."""
        moved = resultants.copy()
        moved[:, 3] -= z * resultants[:, 1]  # Mx - z Fy
        moved[:, 4] += z * resultants[:, 0]  # My + z Fx
        return moved

    def side(self, z: Array) -> Array:
        """As `side`, on this girder."""
        return side(z, self.length)

    def window(self, z: Array, gauge: Array) -> tuple[Array, Array]:
        """As `window`, on this girder."""
        return window(z, gauge, self.length)

    def _prism_index(self, z: ArrayLike) -> Array:
        return self.breaks.searchsorted(np.subtract(z, ROUNDING * self.length))


def side(z: Array, length: Array | float) -> Array:
    """The tiny step from each z to where a value that jumps is read: back, except at the start."""
    near = ROUNDING * length
    return np.where(z > near, -near, 2 * near)


def window(z: Array, gauge: Array, length: Array | float) -> tuple[Array, Array]:
    """The start and end of a gauge centred on z, or as near as keeps it on the girder."""
    start = np.clip(z - gauge / 2, 0, length - gauge)
    return start, start + gauge
