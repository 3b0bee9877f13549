"""The exact stiffness of a prismatic segment."""

import numpy as np
from scipy.linalg import lapack

from boxstrip.arrays import Array
from boxstrip.errors import ill_conditioned
from boxstrip.girder.exact.chain import Stiffness

ASYMMETRY = 1e-4  # the exact stiffness is symmetric, so more than this is rounding at work


class Segment:
    """`displacements` and `forces` are those at the far end, a row for each even and then each odd solution.

    An even solution has the same (M, V) at both ends and opposite (U, Q); an odd one the reverse.
    `flip` is -1 on the m of U and +1 on V, and turns a quantity at the far end into its twin at the near one.
    """

    def __init__(self, m: int, displacements: Array, forces: Array) -> None:
        size = displacements.shape[1]
        self.flip = np.where(np.arange(size) < m, -1.0, 1.0)
        halves = slice(size), slice(size, None)
        self._factors = [lapack.dgetrf(displacements[half].T)[:2] for half in halves]
        even, odd = (
            lapack.dgetrs(*lu, forces[half], trans=1)[0]
            for lu, half in zip(self._factors, halves, strict=True)
        )
        both, apart = even + odd, even - odd
        scale = 1 / np.sqrt(abs(both.diagonal()))
        if not ((abs(both - both.T) * scale).max(axis=1) * scale <= ASYMMETRY).all():
            raise ill_conditioned("a segment's stiffness is not symmetric")
        self.stiffness = Stiffness((both + both.T) / 4, (apart + apart.T) * (self.flip / 4), self.flip)

    def forces(self, near: Array, far: Array) -> tuple[Array, Array]:
        """The forces that hold the two ends at these displacements (rows)."""
        own, across, flip = self.stiffness
        return (near * flip) @ own * flip + far @ across, near @ across.T + far @ own

    def amplitudes(self, near: Array, far: Array) -> Array:
        """The amplitudes of the even and odd solutions that have these displacements (..., coordinate)."""
        parts = (far + near * self.flip) / 2, (far - near * self.flip) / 2
        columns = (part.reshape(-1, len(self.flip)).T for part in parts)
        solved = [lapack.dgetrs(*lu, part)[0] for lu, part in zip(self._factors, columns, strict=True)]
        return np.concatenate(solved).T.reshape(*near.shape[:-1], -1)
