"""A tendon's distance across its wall, along the girder."""

from typing import NamedTuple, Self

import numpy as np

from boxstrip.arrays import Array


class TendonPath(NamedTuple):
    """Between two of its `joints`, the distance is d = a + b r + c r^2, with r from the first of them.
    `coefficients` has a row (a, b, c) for each such piece."""

    joints: Array
    coefficients: Array

    @classmethod
    def through(cls, z: Array, d: Array, *, parabolas: bool) -> Self:
        """Lines from point to point, or a parabola through each three."""
        if not parabolas:
            slope = np.diff(d) / np.diff(z)
            return cls(z, np.column_stack([d[:-1], slope, np.zeros(len(slope))]))
        to_middle, to_end = z[1::2] - z[:-1:2], z[2::2] - z[:-1:2]
        middle_chord = (d[1::2] - d[:-1:2]) / to_middle
        end_chord = (d[2::2] - d[:-1:2]) / to_end
        c = (end_chord - middle_chord) / (to_end - to_middle)
        return cls(z[::2], np.column_stack([d[:-1:2], end_chord - c * to_end, c]))

    def at(self, z: Array, side: Array | float = 0.0) -> tuple[Array, Array]:
        """The distance and its slope at each z. At a joint, they are read a tiny step to one side."""
        piece = self.joints[1:-1].searchsorted(z + side)
        a, b, c = np.moveaxis(self.coefficients[piece], -1, 0)
        run = z - self.joints[piece]
        return a + run * (b + run * c), b + 2 * run * c

    @property
    def turning_points(self) -> Array:
        """The joints, and where the distance is greatest or least between two of them."""
        _, b, c = self.coefficients.T
        run = np.divide(-b, 2 * c, out=np.zeros(len(c)), where=c != 0)
        return np.union1d(self.joints, self.joints[:-1] + run.clip(0, np.diff(self.joints)))

    @property
    def kinks(self) -> Array:
        """By how much the slope jumps at each joint between the anchors."""
        _, b, c = self.coefficients.T
        return np.asarray(b[1:] - (b + 2 * c * np.diff(self.joints))[:-1])
