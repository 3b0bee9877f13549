"""The greatest eigenvalues of a large symmetric operator, by block Lanczos with thick restarts (Wu and Simon,
2000). SciPy's ARPACK takes one vector at a time, which costs a sparse solve several times as much a vector,
and can miss one of two equal eigenvalues."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array

BLOCKS = 10  # that are added to the basis before it is restarted
MOST_STEPS = 400


class Ritz(NamedTuple):
    """The `values`, greatest first, and their unit `vectors` as rows. A value's `residual` bounds its
    distance from an eigenvalue."""

    values: Array
    vectors: Array
    residuals: Array


def basis_size(count: int, block: int) -> int:
    """The most vectors that are held."""
    return count + (1 + BLOCKS) * block


def greatest(
    operator: Callable[[Array], Array], start: Array, count: int, is_settled: Callable[[Array, Array], bool]
) -> Ritz:
    """The operator acts on rows, and `start` has a block of them. `is_settled` is given the `count` greatest
    values and their residuals. If it never holds, the last ones are returned."""
    block = len(start)
    basis = np.empty((basis_size(count, block), start.shape[1]))
    projected = np.zeros((len(basis), len(basis)))
    new, size, oldest = _orthonormal(start, basis[:0]), 0, 0
    for step in range(MOST_STEPS):
        last, size = slice(size, size + block), size + block
        basis[last] = new
        image = operator(new)
        # But for rounding, the image has no part along older vectors, except for those kept at a restart.
        near = slice(oldest, size)
        projected[last] = 0
        projected[last, near] = image @ basis[near].T
        image -= projected[last, near] @ basis[near]
        oldest = last.start
        values, mixes = (part[..., ::-1] for part in np.linalg.eigh(projected[:size, :size]))

        tails = mixes[last, :count]
        residuals = np.sqrt(abs(np.einsum("ik,ij,jk->k", tails, image @ image.T, tails)))
        if step == MOST_STEPS - 1 or (size >= count and is_settled(values[:count], residuals)):
            break
        new = _orthonormal(image, basis[:size])
        if size + block > len(basis):
            kept = count + 2 * block
            basis[:kept] = mixes[:, :kept].T @ basis[:size]
            projected[:kept, :kept], size, oldest = np.diag(values[:kept]), kept, 0
    return Ritz(values[:count], mixes[:, :count].T @ basis[:size], residuals)


def _orthonormal(rows: Array, basis: Array) -> Array:
    """Unit rows that span the same, square to each other and to the basis. If some rows have all but
    vanished, a further pass mends what rounding makes of them."""
    for _ in range(3):
        rows = rows - rows @ basis.T @ basis
        squares, turn = np.linalg.eigh(rows @ rows.T)
        rows = (turn / np.sqrt(squares.clip(1e-15 * squares[-1] + 1e-300))).T @ rows
        if squares[0] > 1e-5 * squares[-1]:
            break
    return rows
