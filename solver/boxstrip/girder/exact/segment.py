"""The exact stiffness of a prismatic segment."""

import numpy as np
from scipy.linalg import lapack

from boxstrip.arrays import Array
from boxstrip.errors import ill_conditioned
from boxstrip.girder.exact.decay_modes import DecayModes

ASYMMETRY = 1e-4  # the exact stiffness is symmetric, so more than this is rounding at work


class Segment:
    """`displacements` and `forces` are those at the far end, a row for each even and then each odd solution.

    An even solution has the same (M, V) at both ends and opposite (U, Q); an odd one the reverse.
    `flip` is -1 on U and +1 on V, and turns a quantity at the far end into its twin at the near one.
    """

    def __init__(self, modes: DecayModes, displacements: Array, forces: Array) -> None:
        size = modes.m + modes.n
        self.flip = np.where(np.arange(size) < modes.m, -1.0, 1.0)
        halves = slice(size), slice(size, None)
        self._factors = [lapack.dgetrf(displacements[half].T)[:2] for half in halves]
        even, odd = (
            lapack.dgetrs(*lu, forces[half], trans=1)[0]
            for lu, half in zip(self._factors, halves, strict=True)
        )
        both = even + odd
        scale = np.sqrt(abs(both.diagonal()))
        if not (abs(both - both.T) <= ASYMMETRY * scale * scale[:, None]).all():
            raise ill_conditioned("a segment's stiffness is not symmetric")
        apart = even - odd
        self.far = (both + both.T) / 4
        self.near = self.far * self.flip * self.flip[:, None]
        self.across = (apart + apart.T) * (self.flip / 4)  # far forces from near displacements

    def forces(self, near: Array, far: Array) -> tuple[Array, Array]:
        """The forces that hold the two ends at these displacements (rows)."""
        return near @ self.near + far @ self.across, near @ self.across.T + far @ self.far

    def amplitudes(self, near: Array, far: Array) -> Array:
        """The amplitudes of the even and the odd solutions that have these displacements (rows)."""
        parts = (far + near * self.flip) / 2, (far - near * self.flip) / 2
        solved = [lapack.dgetrs(*lu, part.T)[0] for lu, part in zip(self._factors, parts, strict=True)]
        return np.concatenate(solved).T
