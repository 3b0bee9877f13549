"""The heights of a girder in its elevation, which are not to the scale of its length."""

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.girder.stations import geometry_of
from boxstrip.model.case import Case
from boxstrip.plots._common.shape import traced

DEEP = 3.0  # times the usual depth in the picture: room to see a haunch or a tendon's drape


class SideView:
    """The girder's highest point is at the level 1, and its lowest at `foot`.
    `z` has enough places to draw it, and `y` is (z, nodes)."""

    def __init__(self, case: Case) -> None:
        self.geometry, self._section = geometry_of(case), case.section
        self.z = traced(self.geometry) if case.haunches else np.array([0, case.length])
        self.y = self.geometry.nodes(self.z)[..., 1]
        self.deepens = bool(np.ptp(self.y, axis=0).any())
        self._depth = DEEP if self.deepens or case.has_tendons else 1.0
        self.foot = 1 - self._depth

    def level(self, y: ArrayLike) -> Array:
        """Where each y is in the picture."""
        share = np.subtract(y, self.y.min()) / (np.ptp(self.y) or 1)
        return np.asarray(self.foot + self._depth * share)

    def node(self, name: str, z: float) -> float:
        """The level of a node at one z."""
        return float(self.level(self.geometry.nodes(z)[self._section.node(name), 1]))

    def edges(self, z: ArrayLike) -> tuple[Array, Array]:
        """The levels of the soffit and of the top, at each z. A flat plate too is given some depth."""
        levels = self.level(self.geometry.nodes(z)[..., 1])
        top = levels.max(axis=-1) if np.ptp(self.y) else np.ones(np.shape(z))
        return levels.min(axis=-1), top

    def face(self, start: float, end: float) -> Array:
        """(corners, 2): the girder between two z, as a polygon."""
        z = np.array([start, *self.z[(start < self.z) & (self.z < end)], end])
        soffit, top = self.edges(z)
        return np.concatenate([np.column_stack([z, soffit]), np.column_stack([z, top])[::-1]])
