"""The Cholesky factors of a girder's stiffness, front by front (Duff and Reid, 1983).

SuperLU, the sparse solver that SciPy has, uses neither the symmetry nor the equal bays.
LAPACK is given each matrix's transpose, so its lower triangles are the upper ones here.
"""

from collections import Counter
from collections.abc import Callable

import numpy as np
from scipy.linalg.blas import dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf

from boxstrip.arrays import Array
from boxstrip.errors import ill_conditioned
from boxstrip.girder.elements.dissection import Front
from boxstrip_kernels.fronts import add_to_front, subtract_rows


class Factors:
    """For each front [[K, C], [C^T, ...]]: L with K = L L^T, and W = L^-1 C."""

    def __init__(self, fronts: list[Front], matrix_of: Callable[[int], Array]) -> None:
        """`matrix_of` gives a piece's stiffness, of which the upper triangle is enough."""
        self._steps: list[tuple[Front, Array, Array]] = []
        uses = Counter(part for front in fronts for part in front.parts)
        held: dict[int, Array] = {}
        for number, front in enumerate(fronts):
            inner, outer = len(front.inner), len(front.outer)
            K, C, rest = np.zeros((inner, inner)), np.zeros((inner, outer)), np.zeros((outer, outer))
            for part, places in zip(front.parts, front.places, strict=True):
                if part not in held:
                    held[part] = matrix_of(-1 - part)
                uses[part] -= 1
                add_to_front(held[part] if uses[part] else held.pop(part), places, K, C, rest)
            if inner:
                self._steps.append((front, *_eliminate(K, C, rest)))
            held[number] = rest

    def solve(self, loads: Array) -> Array:
        """(unknowns, columns): the displacements. An unknown that is in no front keeps its entry."""
        x = loads.copy()
        columns = x.shape[1]
        for front, L, W in self._steps:
            y = _divided(L, x[front.inner], transposed=False)
            x[front.inner] = y.reshape(-1, front.inner.shape[1], columns)
            subtract_rows(x, front.outer.ravel(), (W.T @ y).reshape(-1, columns))
        for front, L, W in reversed(self._steps):
            y = x[front.inner].reshape(len(L), -1)
            y -= W @ x[front.outer].reshape(len(front.outer), y.shape[1])
            x[front.inner] = _divided(L, y, transposed=True).reshape(-1, front.inner.shape[1], columns)
        return x


def _eliminate(K: Array, C: Array, rest: Array) -> tuple[Array, Array]:
    """L and W, in the room of K and C. W^T W is taken from the `rest`."""
    L, failed = dpotrf(K.T, lower=True, overwrite_a=True, clean=False)
    if failed:
        raise ill_conditioned("the stiffness is not positive")
    if not len(rest):
        return L, C
    W = _divided(L, C, transposed=False)
    dsyrk(-1.0, W.T, beta=1.0, c=rest.T, lower=True, overwrite_c=True)
    return L, W


def _divided(L: Array, b: Array, *, transposed: bool) -> Array:
    """L^-1 b or L^-T b, in the room of b, whose later axes become one."""
    columns = b.reshape(len(L), -1).T
    return np.asarray(dtrsm(1.0, L, columns, side=1, lower=True, trans_a=not transposed, overwrite_b=True).T)
