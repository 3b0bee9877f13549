"""The triangular factor of a station's stiffness."""

import numpy as np
from scipy.linalg import blas, lapack

from boxstrip.arrays import Array
from boxstrip.errors import ill_conditioned

PACKED_FROM = 600  # coordinates; a smaller factor is quicker to use as a full matrix


class Cholesky:
    """L, with L L^T = K. It overwrites K, and reads only its upper triangle."""

    def __init__(self, K: Array) -> None:
        self.size = len(K)
        self._L: Array
        self._L, failed = lapack.dpotrf(K.T, lower=1, overwrite_a=1) if self.size else (K, 0)
        if failed:
            raise ill_conditioned("the girder's stiffness is not positive definite")
        if self.size >= PACKED_FROM:  # LAPACK's rectangular packing, which takes half the memory
            self._L, _ = lapack.dtrttf(self._L, uplo="L")

    def divide(self, rows: Array, *, transposed: bool = False) -> Array:
        """L^-1, or L^-T, times each row."""
        if self.size >= PACKED_FROM:
            return np.asarray(
                lapack.dtfsm(1.0, self._L, rows.T, uplo="L", trans="T" if transposed else "N")
            ).T
        if len(rows) == 1:  # the routine for vectors is much the quicker
            return np.asarray(blas.dtrsv(self._L, rows[0], lower=1, trans=transposed))[None]
        return np.asarray(blas.dtrsm(1.0, self._L, rows.T, lower=1, trans_a=transposed)).T

    def solve(self, rows: Array) -> Array:
        """K^-1 times each row."""
        return self.divide(self.divide(rows), transposed=True)
