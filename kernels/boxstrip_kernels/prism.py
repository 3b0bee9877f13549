"""A section's matrices in one class of symmetry, arranged for `doubling`."""

import math
from typing import NamedTuple

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import inner
from boxstrip_kernels.dense import product, transposed
from boxstrip_kernels.lapack import Room, factorise

EVEN, ODD = range(2)


class Prism(NamedTuple):
    """Twice the energy of a unit length is

        (U', V) [[A, D], [D^T, S]] (U', V) + (U, V') [[B, C], [C^T, R]] (U, V').

    Under a load w the coordinates d = (U, V) obey root^T root d'' = unbalanced (U', V, U, V') - w.
    """

    m: int  # coordinates in U
    basis: Array  # (n, the section's U V): each coordinate's shape
    energy: Array  # (2, n, n): the even matrix and the odd one
    root: Array  # of diag(A, R)
    unbalanced: Array  # (n, 2 n)
    fastest: float  # about the greatest rate of decay


@inner
def _put(left: Array, matrix: Array, right: Array, out: Array, row: int, column: int) -> None:
    """Put left matrix right^T in a symmetric matrix, from this row and column on."""
    block = product(right, transposed(product(left, matrix)))
    for j in range(len(right)):
        for i in range(len(left)):
            out[row + i, column + j] = out[column + j, row + i] = block[j, i]


@inner
def prism_of(room: Room, matrices: tuple[Array, ...], U: Array, V: Array, rigid: int, hinged: bool) -> Prism:
    """From the section's A, B, C, R, S and D. The rows of `U` and `V` are the coordinates' shapes, and the
    first `rigid` of V's are rigid motions."""
    A, B, C, R, S, D = matrices
    m = len(U)
    n, zero = m + len(V), m - m  # not a constant, for which numba would compile `_put` again
    energy = np.zeros((2, n, n))
    even, odd = energy[EVEN], energy[ODD]
    _put(U, A, U, even, zero, zero)
    _put(U, B, U, odd, zero, zero)
    _put(U, C, V, odd, zero, m)
    _put(V, R, V, odd, m, m)
    if not hinged:  # a rigid motion strains nothing, and rounding there would bed a long girder on springs
        _put(U, D, V[rigid:], even, zero, m + rigid)
        _put(V[rigid:], S, V[rigid:], even, m + rigid, m + rigid)

    # A U'' = B U + (C - D) V' - p, and R V'' = S V + (D - C)^T U' - q.
    root, unbalanced = np.zeros((n, n)), np.zeros((n, 2 * n))
    basis = np.zeros((n, len(A) + len(R)))
    fastest = 0.0
    for i in range(n):
        is_U = i < m
        on_slope, on_value = (even[i], odd[i]) if is_U else (odd[i], even[i])
        row = unbalanced[i, n:] if is_U else unbalanced[i, :n]
        for j in range(n):
            is_like = (j < m) == is_U
            root[i, j] = on_slope[j] if is_like else 0.0
            row[j] = on_value[j] if is_like else on_value[j] - on_slope[j]
        fastest = max(fastest, math.sqrt(abs(on_value[i] / on_slope[i])))

        shape, own = (U[i], basis[i]) if is_U else (V[i - m], basis[i, len(A) :])
        for j in range(len(shape)):
            own[j] = shape[j]
    if not factorise(room, root):
        root.fill(np.nan)
    return Prism(m, basis, energy, root, unbalanced, fastest)
