"""Where the tendons lie, and what they pull with."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.girder.geometry import KINK, Geometry
from boxstrip.model.case import Case
from boxstrip.model.loads import Load, TendonLoad
from boxstrip.model.tendon_path import TendonPath


class Tendon(NamedTuple):
    """A tendon in one `wall`. If it is `against` the wall, its path is measured from the wall's second node.
    Its tension runs from `first` to `last`."""

    geometry: Geometry
    wall: int
    against: bool
    path: TendonPath
    first: float
    last: float

    @property
    def anchors(self) -> tuple[float, float]:
        """The z of its two ends."""
        return float(self.path.joints[0]), float(self.path.joints[-1])

    @property
    def kinks(self) -> Array:
        """The z at which its path turns suddenly, and so puts a point force on the wall."""
        return np.asarray(self.path.joints[1:-1][abs(self.path.kinks) > KINK])

    def tension(self, z: Array) -> Array:
        """At each z between its anchors."""
        return np.interp(z, self.anchors, [self.first, self.last])

    def s(self, z: ArrayLike) -> Array:
        """Its place across the wall at each z, from 0 at the wall's own first node."""
        z = np.asarray(z, float)
        first, second = self._edges(self.geometry.nodes(z))
        share = self.path.at(z)[0] / np.linalg.norm(second - first, axis=-1)
        return np.asarray(1 - share if self.against else share).clip(0, 1)

    def drift(self, z: Array) -> Array:
        """ds/dz, before any kink."""
        geometry = self.geometry
        first, second = self._edges(geometry.nodes(z))
        first_slope, second_slope = self._edges(geometry.slopes(z, -1))
        width = np.linalg.norm(second - first, axis=-1)
        widening = ((second - first) * (second_slope - first_slope)).sum(axis=-1) / width**2
        d, slope = self.path.at(z, geometry.side(z))
        return np.asarray((slope - d * widening) / width * (-1 if self.against else 1))

    def pull(self, z: Array) -> tuple[Array, Array]:
        """Its (x, y) in each section, and the force (x, y, z) that it carries through there.
        At an anchor, that is the force just before it."""
        geometry, s = self.geometry, self.s(z)[:, None]
        first, second = self._edges(geometry.nodes(z))
        first_slope, second_slope = self._edges(geometry.slopes(z, -1))
        xy = first + s * (second - first)
        slope = first_slope + s * (second_slope - first_slope) + self.drift(z)[:, None] * (second - first)
        tangent = np.column_stack([slope, 1 - geometry.alignment.curvature(z) * xy[:, 0]])

        start, end = self.anchors
        here = z + geometry.side(z)
        tension = self.tension(z) * ((start < here) & (here < end))
        return xy, tangent * (tension / np.linalg.norm(tangent, axis=1))[:, None]

    def _edges(self, by_node: Array) -> tuple[Array, Array]:
        first, second = self.geometry.outline.ends[self.wall]
        return by_node[..., first, :], by_node[..., second, :]


def tendons_of(case: Case, geometry: Geometry, loads: Iterable[Load]) -> list[Tendon]:
    """The tendons among some loads: one for each wall that a load names."""
    return [
        Tendon(geometry, wall, against, case.tendon_path(load), *load.end_tensions)
        for load in loads
        if isinstance(load, TendonLoad)
        for wall, against in case.section.walls_like(load.wall)
    ]
