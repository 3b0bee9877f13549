"""Stresses, displacements and moments on a wall, and the work of a force there.

A state is the row (U, V, U', V') at one z. `shapes[place, d, i]` is derivative d of shape i at a place
across a strip of unit width, or its mean over a part of that width.
"""

from typing import Any

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import inlined, kernel, whole
from boxstrip_kernels.law import THICKNESS
from boxstrip_kernels.strips import BETA, COS, HINGED, SHELL, SIN, WIDTH, U, V, W, index, law_of, term_of

QUANTITIES = ("sigma_z", "tau", "ux", "uy", "uz", "sigma_s", "m_z", "m_s", "m_sz")
_SIGMA_Z, _TAU, _UX, _UY, _UZ, _SIGMA_S, _M_Z, _M_S, _M_SZ = range(len(QUANTITIES))


@inlined
def _field(
    factors: Array,
    terms: Array,
    counts: Array,
    shapes: Array,
    states: Array,
    point: Any,
    field: int,
    start: int,
) -> tuple[float, float, float, float, float]:
    """A field f on a strip of unit width, with f_s, f_ss, f_z and f_sz.
    Its coordinates begin in a state at `start`, and their slopes half a state later."""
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
    laws = [law_of(plates[wall], plates[wall, THICKNESS]) for wall in range(len(plates))]
    for i in range(len(points)):
        wall = index(points[i, 0])
        point = wall, index(points[i, 1]), index(points[i, 2])
        b, t, law = factors[wall, WIDTH], plates[wall, THICKNESS], laws[points[i, 0]]
        cos, sin = factors[wall, COS], factors[wall, SIN]
        u, u_s, _, u_z, _ = _field(factors, terms, counts, shapes, states, point, whole(U), whole(0))
        v, v_s, _, v_z, _ = _field(factors, terms, counts, shapes, states, point, whole(V), m)
        w, _, w_ss, _, w_sz = _field(factors, terms, counts, shapes, states, point, whole(W), m)

        eps_z = u_z
        eps_s = v_s / b if theory == SHELL else 0.0
        gamma = u_s / b + v_z
        out[i, _SIGMA_Z] = (law.A_z * eps_z + law.A_c * eps_s if restrained else law.axial * eps_z) / t
        out[i, _TAU] = law.A_zs * gamma / law.under_tau
        out[i, _UX] = cos * v - sin * w
        out[i, _UY] = sin * v + cos * w
        out[i, _UZ] = u
        if with_moments:
            _, beta_s, _, kappa_z, _ = _field(
                factors, terms, counts, shapes, states, point, whole(BETA), whole(0)
            )
            kappa_s = -w_ss / (b * b)
            kappa_sz = (beta_s - w_sz if theory == SHELL else -2 * w_sz) / b
            N_s = law.A_s * eps_s + law.A_c * eps_z if restrained else 0.0
            bends = 0.0 if theory == HINGED else 1.0
            out[i, _SIGMA_S] = N_s / law.under_sigma_s
            out[i, _M_Z] = bends * (law.D_z * kappa_z + law.D_c * kappa_s)
            out[i, _M_S] = bends * (law.D_s * kappa_s + law.D_c * kappa_z)
            out[i, _M_SZ] = bends * law.D_zs * kappa_sz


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
