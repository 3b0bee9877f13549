"""Doubled segments end to end: the stations' stiffness, factorised block by block.

A station's free coordinates are its first ones. Arrays over the stations are (stations, n, loadings).
"""

from typing import NamedTuple

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import flag, inlined, inner
from boxstrip_kernels.doubling import Segment
from boxstrip_kernels.lapack import Room, add_square, divide, factorise, multiply
from boxstrip_kernels.prism import EVEN, ODD

MOST_LOST = 1e10  # a pivot that shrinks by more than this keeps too few digits


class Chain(NamedTuple):
    """R_i^T R_i = K_ii - W_(i-1)^T W_(i-1) and R_i^T W_i = K_i(i+1), each packed in a row of its array."""

    free: Array  # (stations,)
    R: Array
    W: Array
    is_sound: bool


@inlined
def _block(packed: Array, rows: int, columns: int) -> Array:
    return packed[: rows * columns].reshape(rows, columns)


@inner
def _add_ends(segment: Segment, near_row: bool, near_column: bool, out: Array) -> None:
    """Add the forces at one end from the displacements of one end. Seen from the near end, U changes sign."""
    stiffness, m = segment.stiffness, segment.m
    odd = 1.0 if near_row == near_column else -1.0
    for i in range(out.shape[0]):
        half = -0.5 if near_row and i < m else 0.5
        for j in range(out.shape[1]):
            factor = -half if near_column and j < m else half
            out[i, j] += factor * (stiffness[EVEN, i, j] + odd * stiffness[ODD, i, j])


@inner
def chain_of(
    room: Room,
    segments: list[Segment],
    kinds: Array,
    free: Array,
    parts: Array,
    amounts: Array,
    springs: Array,
) -> Chain:
    """Segment i is `segments[kinds[i]]`. A station that is wholly free has its `amounts` of the
    `parts`, on V. The first one also has a spring of unit stiffness on each row of `springs`."""
    m, n = segments[0].m, springs.shape[1]
    all_R, all_W = np.zeros((len(free), n * n)), np.zeros((len(free), n * n))
    whole, is_sound = np.empty(n), True
    for i in range(len(free)):
        K = _block(all_R[i], free[i], free[i])
        is_last = i == len(kinds)
        if not is_last:
            _add_ends(segments[kinds[i]], flag(True), flag(True), K)
        if i:
            _add_ends(segments[kinds[i - 1]], flag(False), flag(False), K)
        for spring in range(0 if i else len(springs)):
            for j in range(len(K)):
                for k in range(len(K)):
                    K[j, k] += springs[spring, j] * springs[spring, k]
        for part in range(len(parts) if len(K) == n else 0):
            for j in range(n - m if amounts[i, part] else 0):
                row = K[m + j, m:]
                for k in range(n - m):
                    row[k] += amounts[i, part] * parts[part, j, k]
        if not len(K):
            continue

        for j in range(len(K)):
            whole[j] = K[j, j]
        if i and free[i - 1]:
            add_square(room, -1.0, _block(all_W[i - 1], free[i - 1], free[i]), 1.0, K)
        is_sound &= factorise(room, K)
        for j in range(len(K)):
            is_sound &= K[j, j] ** 2 * MOST_LOST > whole[j]
        if not is_last:
            W = _block(all_W[i], free[i], free[i + 1])
            _add_ends(segments[kinds[i]], flag(True), flag(False), W)
            divide(room, K, flag(True), W)
    return Chain(free, all_R, all_W, is_sound)


@inner
def forward(room: Room, chain: Chain, forces: Array) -> None:
    """Overwrite forces f with y, such that f^T K^-1 f = y^T y. It is zero where a station is held."""
    free = chain.free
    for i in range(len(free)):
        own = forces[i, : free[i]]
        forces[i, free[i] :].fill(0.0)
        if i:
            W = _block(chain.W[i - 1], free[i - 1], free[i])
            multiply(room, -1.0, W, flag(True), forces[i - 1, : free[i - 1]], 1.0, own)
        divide(room, _block(chain.R[i], free[i], free[i]), flag(True), own)


@inner
def back(room: Room, chain: Chain, y: Array) -> None:
    """Overwrite what `forward` gave with the displacements."""
    free = chain.free
    for i in range(len(free) - 1, -1, -1):
        own = y[i, : free[i]]
        if i + 1 < len(free):
            W = _block(chain.W[i], free[i], free[i + 1])
            multiply(room, -1.0, W, flag(False), y[i + 1, : free[i + 1]], 1.0, own)
        divide(room, _block(chain.R[i], free[i], free[i]), flag(False), own)
