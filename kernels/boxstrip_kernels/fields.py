"""Stresses, displacements and moments on a wall, and the work of a force there.

A state is the row (U, V, U', V') at one z. `shapes[place, d, i]` is derivative d of shape i at a place
across a strip of unit width, or its mean over a part of that width.
"""

from typing import Any

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import inlined, inner, kernel, whole
from boxstrip_kernels.law import THICKNESS
from boxstrip_kernels.strips import BETA, COS, HINGED, SHELL, SIN, WIDTH, U, V, W, index, law_of, term_of

QUANTITIES = ("sigma_z", "tau", "ux", "uy", "uz", "sigma_s", "m_z", "m_s", "m_sz")
_SIGMA_Z, _TAU, _UX, _UY, _UZ, _SIGMA_S, _M_Z, _M_S, _M_SZ = range(len(QUANTITIES))


# A wall's moduli: each stress and moment for a unit of each strain and curvature that causes it.
_ALONG, _ALONG_BY_ACROSS, _SHEAR, _ACROSS, _ACROSS_BY_ALONG, _D_Z, _D_S, _D_C, _D_ZS = range(9)


@inner
def _moduli(plates: Array, theory: int, restrained: bool) -> Array:
    """(walls, 9): _ALONG to _D_ZS. A theory leaves at zero those that it does without."""
    moduli = np.zeros((len(plates), _D_ZS + 1))
    for wall in range(len(plates)):
        t = plates[wall, THICKNESS]
        law = law_of(plates[wall], t)
        moduli[wall, _ALONG] = (law.A_z if restrained else law.axial) / t
        moduli[wall, _SHEAR] = law.A_zs / law.under_tau
        if restrained:
            moduli[wall, _ALONG_BY_ACROSS] = law.A_c / t
            moduli[wall, _ACROSS] = law.A_s / law.under_sigma_s
            moduli[wall, _ACROSS_BY_ALONG] = law.A_c / law.under_sigma_s
        if theory != HINGED:
            moduli[wall, _D_Z], moduli[wall, _D_S] = law.D_z, law.D_s
            moduli[wall, _D_C], moduli[wall, _D_ZS] = law.D_c, law.D_zs
    return moduli


@inlined
def _field(
    strips: Any, shapes: Array, states: Array, point: Any, field: int, start: int
) -> tuple[float, ...]:
    """A field f on a strip of unit width, with f_s, f_ss, f_z and f_sz.
    Its coordinates begin in a state at `start`, and their slopes half a state later."""
    factors, terms, counts = strips
    wall, place, at = point
    first, first_slope = index(start), index(start + states.shape[1] // 2)
    f = f_s = f_ss = f_z = f_sz = 0.0
    for k in range(counts[wall, field]):
        dof, shape, kind = term_of(terms, wall, field, k)
        value = factors[wall, kind] * states[at, first + dof]
        slope = factors[wall, kind] * states[at, first_slope + dof]
        f += shapes[place, 0, shape] * value
        f_s += shapes[place, 1, shape] * value
        f_ss += shapes[place, 2, shape] * value
        f_z += shapes[place, 0, shape] * slope
        f_sz += shapes[place, 1, shape] * slope
    return f, f_s, f_ss, f_z, f_sz


@kernel
def read(
    factors: Array,
    plates: Array,
    terms: Array,
    counts: Array,
    m: int,
    theory: int,
    restrained: bool,
    shapes: Array,
    states: Array,
    points: Array,
    out: Array,
) -> None:
    """Fill `out[i]` with the QUANTITIES at `points[i]` = (wall, row of shapes, row of states).
    With only five columns in `out`, the rest are not worked out."""
    with_moments = out.shape[1] > _SIGMA_S
    strips, k = (factors, terms, counts), _moduli(plates, theory, restrained)
    for i in range(len(points)):
        wall = index(points[i, 0])
        point = wall, index(points[i, 1]), index(points[i, 2])
        u, u_s, _, eps_z, _ = _field(strips, shapes, states, point, whole(U), whole(0))
        v, v_s, _, v_z, _ = _field(strips, shapes, states, point, whole(V), m)
        w = _field(strips, shapes, states, point, whole(W), m)[0]

        cos, sin, over_b = factors[wall, COS], factors[wall, SIN], 1 / factors[wall, WIDTH]
        eps_s = v_s * over_b if theory == SHELL else 0.0
        gamma = u_s * over_b + v_z
        out[i, _SIGMA_Z] = k[wall, _ALONG] * eps_z + k[wall, _ALONG_BY_ACROSS] * eps_s
        out[i, _TAU] = k[wall, _SHEAR] * gamma
        out[i, _UX] = cos * v - sin * w
        out[i, _UY] = sin * v + cos * w
        out[i, _UZ] = u
        if with_moments:
            _, _, w_ss, _, w_sz = _field(strips, shapes, states, point, whole(W), m)
            _, beta_s, _, kappa_z, _ = _field(strips, shapes, states, point, whole(BETA), whole(0))
            kappa_s = -w_ss * over_b * over_b
            kappa_sz = (beta_s - w_sz if theory == SHELL else -2 * w_sz) * over_b
            out[i, _SIGMA_S] = k[wall, _ACROSS] * eps_s + k[wall, _ACROSS_BY_ALONG] * eps_z
            out[i, _M_Z] = k[wall, _D_Z] * kappa_z + k[wall, _D_C] * kappa_s
            out[i, _M_S] = k[wall, _D_S] * kappa_s + k[wall, _D_C] * kappa_z
            out[i, _M_SZ] = k[wall, _D_ZS] * kappa_sz


@kernel
def add_work(
    factors: Array,
    terms: Array,
    counts: Array,
    wall: int,
    field: int,
    shapes: Array,
    force: float,
    out: Array,
) -> None:
    """Add to `out` (over U or V) the work of `force` on one field, given its shapes' values."""
    for k in range(counts[wall, field]):
        dof, shape, kind = term_of(terms, wall, field, k)
        out[dof] += force * factors[wall, kind] * shapes[shape]


@kernel
def add_force(
    factors: Array, terms: Array, counts: Array, wall: int, shapes: Array, force: Array, p: Array, q: Array
) -> None:
    """Add to p and q the work on U and V of a force (x, y, z) on a wall's mid-surface."""
    cos, sin = factors[wall, COS], factors[wall, SIN]
    f_x, f_y, f_z = force[0], force[1], force[2]
    along_wall = cos * f_x + sin * f_y
    normal = cos * f_y - sin * f_x
    add_work(factors, terms, counts, wall, whole(U), shapes, f_z, p)
    add_work(factors, terms, counts, wall, whole(V), shapes, along_wall, q)
    add_work(factors, terms, counts, wall, whole(W), shapes, normal, q)
