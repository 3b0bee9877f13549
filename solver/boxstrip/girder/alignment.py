"""The line x = 0 of the girder in plan, along which z is measured."""

from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.model.shape import PlacedCurve

_GAUSS, _WEIGHTS = leggauss(8)  # exact to rounding over a turn of one radian


class Alignment:
    """Fixed axes are those of the section at z = 0. `joints` are where curves start and end."""

    def __init__(self, curves: list[PlacedCurve], length: float) -> None:
        self.curves = [curve for curve in curves if curve.first or curve.last]
        self.joints = np.unique([z for curve in self.curves for z in (curve.start, curve.end)])
        self._length = length

    def curvature(self, z: ArrayLike) -> Array:
        """1 / radius at each z; where it jumps, that before the jump."""
        z = np.asarray(z, float)
        curvature = np.zeros(z.shape)
        for curve in self.curves:
            on_it = ((curve.start < z) | (curve.start == 0)) & (z <= curve.end)
            curvature += on_it * curve.curvature(z)
        return curvature

    def heading(self, z: ArrayLike) -> Array:
        """The angle through which the girder has turned toward +x, at each z."""
        z = np.asarray(z, float)
        return sum((curve.turn(z) for curve in self.curves), np.zeros(z.shape))

    def axes(self, z: ArrayLike) -> Array:
        """(..., 3, 3): as rows, the section's own x, y and z in fixed axes."""
        heading = self.heading(z)
        axes = np.zeros((*heading.shape, 3, 3))
        axes[..., 0, 0] = axes[..., 2, 2] = np.cos(heading)
        axes[..., 2, 0] = np.sin(heading)
        axes[..., 0, 2] = -axes[..., 2, 0]
        axes[..., 1, 1] = 1
        return axes

    def position(self, z: ArrayLike) -> Array:
        """(..., 3): where the section's x = y = 0 is, in fixed axes."""
        z = np.asarray(z, float)
        if not self.curves:
            return z[..., None] * [0.0, 0.0, 1.0]
        marks, positions = self._marks
        last = marks[1:].searchsorted(z)
        return np.asarray(positions[last] + self._run(marks[last], z))

    def place(self, xy: Array, z: ArrayLike) -> Array:
        """(..., 3): points (..., 2) of the sections at z, in fixed axes."""
        if not self.curves:
            return np.asarray(self.position(z) + xy @ np.eye(2, 3))
        return np.asarray(self.position(z) + (xy[..., None, :] @ self.axes(z)[..., :2, :])[..., 0, :])

    @cached_property
    def _marks(self) -> tuple[Array, Array]:
        """Places along z with no joint and little turn between them, and the position of each."""
        tightest = max(max(abs(curve.first), abs(curve.last)) for curve in self.curves)
        joints = np.union1d(self.joints, [0.0, self._length])
        steps = [np.linspace(a, b, 2 + int(tightest * (b - a))) for a, b in pairwise(joints)]
        marks = np.unique(np.concatenate(steps))
        return marks, np.vstack([np.zeros(3), self._run(marks[:-1], marks[1:]).cumsum(axis=0)])

    def _run(self, start: Array, end: Array) -> Array:
        """(..., 3): the integral of the tangent between two z."""
        half = (end - start) / 2
        heading = self.heading(start[..., None] + half[..., None] * (1 + _GAUSS))
        run = np.zeros((*half.shape, 3))
        run[..., 0] = half * (np.sin(heading) @ _WEIGHTS)
        run[..., 2] = half * (np.cos(heading) @ _WEIGHTS)
        return run
