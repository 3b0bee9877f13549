"""Plates that act in their own plane: the stiffness of triangles, and of what they make up together."""

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import flag, kernel
from boxstrip_kernels.lapack import add_square, divide, factorise, new_room


@kernel
def triangle_stiffnesses(moduli: Array, products: Array, out: Array) -> None:
    """Fill `out` (triangles, 2 nodes, 2 nodes), over each node's (ux, uy).

    `products[r, s, i, j]` is the unit triangle's integral of shape i's derivative r times shape j's s.
    `moduli[triangle, a, b, r, s]` is what that adds to the force along a, for a motion along b.
    """
    nodes = products.shape[2]
    for triangle in range(len(moduli)):
        for a in range(2):
            for b in range(2):
                c00, c01 = moduli[triangle, a, b, 0, 0], moduli[triangle, a, b, 0, 1]
                c10, c11 = moduli[triangle, a, b, 1, 0], moduli[triangle, a, b, 1, 1]
                for i in range(nodes):
                    for j in range(nodes):
                        by_first = c00 * products[0, 0, i, j] + c01 * products[0, 1, i, j]
                        by_second = c10 * products[1, 0, i, j] + c11 * products[1, 1, i, j]
                        out[triangle, 2 * i + a, 2 * j + b] = by_first + by_second


@kernel
def condense(pieces: Array, dofs: Array, size: int, out: Array) -> None:
    """Add up each row's `pieces` (rows, pieces, d, d) on their `dofs` (pieces, d), which are `size` in all.
    Fill `out` (rows, kept, kept) with the stiffness on the first of them, a, when the rest, b, carry no load:

        K_aa - K_ab K_bb^-1 K_ba

    It is NaN if K_bb is not positive definite.
    """
    kept = out.shape[1]
    rest = size - kept
    K, K_bb, K_ba = np.empty((size, size)), np.empty((rest, rest)), np.empty((rest, kept))
    room = new_room()
    for row in range(len(pieces)):
        for i in range(size):
            for j in range(size):
                K[i, j] = 0.0
        for piece in range(len(dofs)):
            for i in range(dofs.shape[1]):
                force = np.uintp(dofs[piece, i])  # unsigned, to spare the test for an index from the end
                for j in range(dofs.shape[1]):
                    K[force, np.uintp(dofs[piece, j])] += pieces[row, piece, i, j]

        K_aa = out[row]
        for i in range(kept):
            for j in range(kept):
                K_aa[i, j] = K[i, j]
        for i in range(rest):
            for j in range(kept):
                K_ba[i, j] = K[kept + i, j]
            for j in range(rest):
                K_bb[i, j] = K[kept + i, kept + j]

        is_definite = factorise(room, K_bb)
        divide(room, K_bb, flag(True), K_ba)
        add_square(room, -1.0, K_ba, 1.0, K_aa)
        for i in range(kept):
            for j in range(i + 1):
                K_aa[i, j] = K_aa[j, i] = K_aa[j, i] if is_definite else np.nan
