"""The decay modes of a hinged section: H x = omega^2 A x, with H = B - C R^-1 C^T.

U is u at the nodes, and then the bubbles. A bubble has no mean slope, so it is coupled in H to nothing else.
"""

import math
from typing import NamedTuple

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import flag, inner, kernel
from boxstrip_kernels.dense import divide, dots, invert_factor, product, symmetric_eigen, transposed
from boxstrip_kernels.lapack import Room, multiply, new_room

SYMMETRIC, ANTISYMMETRIC = 1, 2  # as bits. A section that is solved whole has only the first.


class DecayModes(NamedTuple):
    """Some or all of the solutions, with X^T A X = I, for m coordinates U and n coordinates V."""

    omega: Array
    X: Array  # a mode to a column
    K: Array  # X^T C R^-1, transposed: (n, modes)
    flexibility: Array  # R^-1


@inner
def _times(room: Room, a: Array, b: Array) -> Array:
    """a b, for matrices too full and too large for `product`."""
    out = np.empty((len(a), b.shape[1]))
    multiply(room, 1.0, a, flag(False), b, 0.0, out)
    return out


@inner
def _uncouple(B: Array, C: Array, coupling: Array, zeros: int, warpings: Array, classes: Array) -> Array:
    """Combine the nodal `warpings` of each class, so that H is diagonal in them, and return that diagonal.
    The stiffest are eliminated first. The `zeros` that are left are free of shear, and get exactly 0."""
    nodes, m = len(C), len(B)
    H = product(C, coupling)
    nodal = np.empty((nodes, nodes))
    for i in range(nodes):
        for j in range(nodes):
            H[i, j] = B[i, j] - H[i, j]
            nodal[i, j] = warpings[i, j]
    H = dots(product(nodal, H), nodal)

    stiffness = np.zeros(m)
    for _ in range(nodes - zeros):
        pivot, best = 0, 0.0
        for i in range(nodes):
            if stiffness[i] == 0 and H[i, i] > best:
                pivot, best = i, H[i, i]
        if best == 0:
            break
        stiffness[pivot] = best
        for i in range(nodes):
            if stiffness[i] == 0 and classes[i] == classes[pivot]:
                factor = H[i, pivot] / best
                for j in range(nodes):
                    H[i, j] -= factor * H[pivot, j]
                    warpings[i, j] -= factor * warpings[pivot, j]

    for j in range(nodes, m):
        for i in range(nodes, m):
            stiffness[i] += warpings[i, j] * B[j, j] * warpings[i, j]
    return stiffness


@inner
def _modes_of_class(
    room: Room, A: Array, warpings: Array, stiffness: Array, members: Array
) -> tuple[Array, Array]:
    """omega^2 and the columns of X, in the span of some `warpings`. Those free of shear come first."""
    count, m = len(members), len(A)
    P = np.empty((count, m))
    for i in range(count):
        for j in range(m):
            P[i, j] = warpings[members[i], j]

    # In the shapes G P, A is the identity and H is G diag(stiffness) G^T. G is a lower triangle,
    # so the first rows and columns of that are exactly zero, and so are their eigenvalues.
    G = product(P, transposed(product(P, A)))
    invert_factor(G)
    weighted = transposed(G)
    for i in range(count):
        own = stiffness[members[i]]
        for j in range(count):
            weighted[i, j] *= own
    squares, vectors = symmetric_eigen(_times(room, G, weighted))
    return squares, product(transposed(P), transposed(_times(room, vectors, G)))


@kernel
def modes(
    A: Array, B: Array, C: Array, R: Array, zeros: int, warpings: Array, classes: Array, wanted: int
) -> DecayModes:
    """The modes of the `wanted` classes of symmetry. Of all the modes, `zeros` are free of shear.

    C         its rows for the nodes alone
    warpings  (m, m): shapes U as rows, the nodal ones first; orthonormal, and each wholly in one class
    classes   (m,): the class of each, SYMMETRIC or ANTISYMMETRIC
    wanted    one of those, or their sum
    """
    m, (nodes, n) = len(A), C.shape
    flexibility = np.zeros((n, n))
    for k in range(n):
        flexibility[k, k] = 1.0
    divide(R.copy(), flexibility)
    coupling = dots(flexibility, C)
    warpings = warpings.copy()
    stiffness = _uncouple(B, C, coupling, zeros, warpings, classes)

    count = 0
    for i in range(m):
        count += classes[i] & wanted != 0
    omega, X, K = np.empty(count), np.empty((m, count)), np.empty((n, count))
    room, members = new_room(), np.full(m, 0)
    mode = 0
    for each in range(SYMMETRIC, ANTISYMMETRIC + 1):
        if not each & wanted:
            continue
        size = 0
        for sheared in range(2):
            for i in range(m):
                if classes[i] == each and (stiffness[i] != 0) == sheared:
                    members[size] = i
                    size += 1
        squares, shapes = _modes_of_class(room, A, warpings, stiffness, members[:size])
        for j in range(size):
            omega[mode] = math.sqrt(squares[j])
            for i in range(m):
                X[i, mode] = shapes[i, j]
            for k in range(n):
                total = 0.0
                for i in range(nodes):
                    total += coupling[k, i] * shapes[i, j]
                K[k, mode] = total
            mode += 1
    return DecayModes(omega, X, K, flexibility)
