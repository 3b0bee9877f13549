"""Vlasov's matrices A, B, C, R, with the frame stiffness S and the Poisson coupling D.

Here a wall is one strip, with four fields: u along z, the plate's rotation beta, v along the wall and w
across it. Field f of a wall is the sum over k < counts[wall, f] of

    coordinate[terms[wall, f, k, DOF]] * factor[terms[wall, f, k, KIND]] * shape[terms[wall, f, k, SHAPE]]

where the coordinates are U for u and beta, and V for v and w.
"""

import math
from typing import Any

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import inlined, inner, kernel
from boxstrip_kernels.law import RIB_AREA, RIB_INERTIA, RIB_OFFSET, THICKNESS, YOUNG, Rigidities, rigidities

HINGED, VLASOV, SHELL = range(3)
U, BETA, V, W = range(4)
DOF, SHAPE, KIND = range(3)
ONE, MINUS_ONE, COS, SIN, MINUS_SIN, WIDTH = range(6)
A, B, C, R, S, D = range(6)

# Holds beta to -w', in units of the wall's rigidity along z (ribs included) times (degree / width)^2.
# Growing with the degree, it tends to thin-plate theory, and the error estimate sees what is left.
# The physical 5/6 G t would cost narrow strips their twisting stiffness.
PENALTY = 1e4

law_of = inlined(rigidities)
index = np.uintp  # without a sign, numba need not test whether it counts from the end


@inlined
def term_of(terms: Array, wall: int, field: int, k: int) -> tuple[Any, Any, Any]:
    """The coordinate, the shape and the kind of factor in term k of a wall's field, each as an `index`."""
    at = index(wall), index(field), index(k)
    return index(terms[(*at, DOF)]), index(terms[(*at, SHAPE)]), index(terms[(*at, KIND)])


@inlined
def tie_of(k: Rigidities, of_ribs: float, wave: float) -> float:
    """The penalty on beta + w'. `of_ribs` is what they add to D_z, and `wave` the width over the degree of w.
    A plate that is stiffer in twist, or across, has shorter waves along z, and needs a tighter tie."""
    rigidity = max(k.D_z + of_ribs, k.D_zs + k.rib_twist, math.sqrt(k.D_z * k.D_s))
    return float(PENALTY * rigidity / (wave * wave))


@kernel
def wall_factors(xy: Array, ends: Array) -> Array:
    """(walls, 6): the factors ONE to WIDTH."""
    factors = np.empty((len(ends), 6))
    for wall in range(len(ends)):
        start, end = ends[wall, 0], ends[wall, 1]
        dx = xy[end, 0] - xy[start, 0]
        dy = xy[end, 1] - xy[start, 1]
        b = math.sqrt(dx * dx + dy * dy)
        factors[wall, ONE] = 1.0
        factors[wall, MINUS_ONE] = -1.0
        factors[wall, COS] = dx / b
        factors[wall, SIN] = dy / b
        factors[wall, MINUS_SIN] = -dy / b
        factors[wall, WIDTH] = b
    return factors


# The energy, a term to a row: the matrix, then each of two fields with its derivative along s.
_ENERGY = np.array(
    [
        (A, U, 0, U, 0),
        (B, U, 1, U, 1),
        (C, U, 1, V, 0),
        (R, V, 0, V, 0),
        (S, W, 2, W, 2),
        (R, W, 1, W, 1),  # the hinged theory stops before this row
        (D, U, 0, V, 1),  # and Vlasov's before this one
        (S, V, 1, V, 1),
        (A, BETA, 0, BETA, 0),
        (A, U, 0, BETA, 0),
        (A, BETA, 0, U, 0),
        (D, BETA, 0, W, 2),
        (B, BETA, 1, BETA, 1),
        (C, BETA, 1, W, 1),
        (B, BETA, 0, BETA, 0),
        (C, BETA, 0, W, 0),
        (R, W, 0, W, 0),
    ]
)
_MATRIX, _LEFT, _LEFT_DERIVATIVE, _RIGHT, _RIGHT_DERIVATIVE = range(5)
_HINGED_TERMS, _VLASOV_TERMS = 5, 6


@inner
def _stiffnesses(plates: Array, wall: int, wave: float, theory: int, restrained: bool) -> tuple[float, ...]:
    """The coefficient of each row of _ENERGY. `wave` is the width over the degree of w."""
    k, E = law_of(plates[wall], plates[wall, THICKNESS]), plates[wall, YOUNG]
    rib = E * plates[wall, RIB_AREA]
    e = plates[wall, RIB_OFFSET]
    rib_bending = rib * e * e + E * plates[wall, RIB_INERTIA]
    twist = k.D_zs + k.rib_twist
    tie = tie_of(k, rib_bending, wave)
    return (
        (k.A_z if restrained else k.axial) + rib,
        k.A_zs,
        k.A_zs,
        k.A_zs,
        k.D_s,
        twist if theory == SHELL else 4 * twist,  # without beta, the twist is -2 w_s'
        k.A_c,
        k.A_s,
        k.D_z + rib_bending,
        rib * e,
        rib * e,
        -k.D_c,
        twist,
        -twist,
        tie,
        tie,
        tie,
    )


@kernel
def assemble(
    factors: Array,
    plates: Array,
    booms: Array,
    terms: Array,
    counts: Array,
    integrals: Array,
    m: int,
    n: int,
    theory: int,
    restrained: bool,
) -> tuple[Array, Array, Array, Array, Array, Array]:
    """A, B (m, m), C (m, n), R, S (n, n) and D (m, n), moduli included.

    `integrals[d, e, i, j]` is that of shape i's derivative d times shape j's derivative e over 0..1.
    `booms` is the axial stiffness at each node.
    """
    warp, mixed, plane = (m, m), (m, n), (n, n)
    out = np.zeros(warp), np.zeros(warp), np.zeros(mixed), np.zeros(plane), np.zeros(plane), np.zeros(mixed)
    rows = _HINGED_TERMS if theory == HINGED else _VLASOV_TERMS if theory == VLASOV else len(_ENERGY)
    stiffnesses = np.empty((len(plates), len(_ENERGY)))
    for wall in range(len(plates)):
        wave = factors[wall, WIDTH] / (counts[wall, W] - 3)
        for row, stiffness in enumerate(_stiffnesses(plates, wall, wave, theory, restrained)):
            stiffnesses[wall, row] = stiffness
    for row in range(rows):
        matrix = out[_ENERGY[row, _MATRIX]]
        f, d = _ENERGY[row, _LEFT], _ENERGY[row, _LEFT_DERIVATIVE]
        g, e = _ENERGY[row, _RIGHT], _ENERGY[row, _RIGHT_DERIVATIVE]
        for wall in range(len(plates)):
            b = factors[wall, WIDTH]
            stiffness = stiffnesses[wall, row] * b
            for _ in range(d + e):  # the shapes are those of a unit width
                stiffness /= b
            for k in range(counts[wall, f]):
                i, shape, kind = term_of(terms, wall, f, k)
                left = stiffness * factors[wall, kind]
                for l in range(counts[wall, g] if left != 0 else 0):
                    j, other_shape, other_kind = term_of(terms, wall, g, l)
                    product = integrals[index(d), index(e), shape, other_shape]
                    matrix[i, j] += left * factors[wall, other_kind] * product
    for node in range(len(booms)):
        out[A][node, node] += booms[node]
    return out
