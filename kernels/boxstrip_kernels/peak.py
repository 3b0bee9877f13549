"""Where to look for the greatest deflection, among sections that have been scanned."""

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import inlined, inner, kernel

TIE = 1e-8  # values that differ by less than this share are equal, so that rounding never picks the side
SAME = 1e-9  # of the length: sections nearer than this are one


@inlined
def _turning_point(a: float, b: float, f: float, g: float) -> float:
    """Of the parabola through (a, f), (0, 0) and (b, g), kept between a and b."""
    if f * b == g * a:
        return 0.0
    return min(max((f * b * b - g * a * a) / (2 * (f * b - g * a)), a), b)


@inner
def greatest(z: Array, uy: Array, clear: Array, length: float) -> tuple[int, int, float]:
    """The section and the node of the greatest of `uy` (sections, nodes), among those that are `clear`; and
    the z at which that node's may be greater still, or else the section's own. Of equals, it is the first."""
    sections, nodes = uy.shape
    most = 0.0
    for i in range(sections):
        for j in range(nodes):
            most = max(most, abs(uy[i, j]) * clear[i, j])
    at, node, same = -1, 0, SAME * length
    for i in range(sections):
        for j in range(nodes):
            if abs(uy[i, j]) * clear[i, j] >= most - TIE * most and (at < 0 or z[i] < z[at] - same):
                at, node = i, j

    before = after = -1
    for i in range(sections):
        if z[i] < z[at] - same and (before < 0 or z[i] > z[before]):
            before = i
        if z[i] > z[at] + same and (after < 0 or z[i] < z[after]):
            after = i
    if before < 0 or after < 0 or not (clear[before, node] and clear[after, node]):
        return at, node, z[at]
    a, b = z[before] - z[at], z[after] - z[at]
    shift = _turning_point(a, b, uy[before, node] - uy[at, node], uy[after, node] - uy[at, node])
    return at, node, z[at] + (shift if abs(shift) >= 1e-6 * (b - a) else 0.0)


@kernel
def greatest_in_rows(z: Array, uy: Array, clear: Array, length: Array) -> tuple[Array, Array, Array]:
    """`greatest` for many girders, which are the first axis of each array."""
    at, node, turn = np.zeros(len(z), np.int64), np.zeros(len(z), np.int64), np.empty(len(z))
    for row in range(len(z)):
        at[row], node[row], turn[row] = greatest(z[row], uy[row], clear[row], length[row])
    return at, node, turn
