"""The exact solution in a prismatic segment, in modal coordinates.

Statics gives g (minus the shear forces) and mp (the plane-section moments). They drive the decaying
modes (y, w), from which the plane warping up and the rigid motion vg follow by integration:

    g'  = F_g                        y' = w + alpha g + F_y         up' = mp + Py y + F_up
    mp' = Tpg g + F_mp               w' = mu y + beta mp + F_w      vg' = Tpg^T up - g + Tw w + F_vg

These are a' = T b and b' = P a of "The general route" on the manual's theory page, with a = (M, V) as
(mp, vg, y) and b = (U, -Q) as (up, g, w). A modal vector is (vg, mp, y, up, g, w). It is real: a complex pair
of modes shares two entries, and `partner[j]` is the other one.

A forcing is a modal vector F times one singularity function of z. Row `o` of the tables of `macaulay` is that
function integrated once, and each further row integrates once more.
"""

from typing import NamedTuple

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import inner, kernel, step, whole
from boxstrip_kernels.macaulay import ORDER, ROWS, START, about_centre, after_load

FACTOR, FORCING = 2, 3  # the columns of an event, after START and ORDER

# The rows of `work`, in which one step of `_respond` leaves its results for the next.
_LEVER = 0  # Tpg F_g: the moments that the shear forces build up over a unit length
_ALPHA_G = 1  # alpha F_g
_BETA_MP = 2  # beta F_mp
_BETA_LEVER = 3  # beta Tpg F_g
_UP_INTEGRAL = 4  # int up
_WORK_ROWS = 5

_ROWS_READ = 6  # `_respond` reads the tables from row o to row o + 5


class ModalSystem(NamedTuple):
    """The coefficients of the equations, for r decaying modes, kp plane warpings and kg rigid motions."""

    lam: Array  # (r,) sqrt(mu), complex
    reach: Array  # (r,) 1 / lam
    partner: Array  # (r,)
    alpha: Array  # (r, kg)
    beta: Array  # (r, kp)
    Tpg: Array  # (kp, kg)
    Py: Array  # (kp, r)
    Tw: Array  # (kg, r)


class _Parts(NamedTuple):
    """The index at which each part of a modal vector starts."""

    vg: int
    mp: int
    y: int
    up: int
    g: int
    w: int


@step
def _parts(kp: int, kg: int, r: int) -> _Parts:
    half = kg + kp + r
    return _Parts(0, kg, kg + kp, half, half + kp, half + kp + kg)


@step
def _statics(Tpg: Array, at: _Parts, F: Array, o: int, pi: Array, work: Array, out: Array) -> bool:
    """The shear forces and the plane-section moments. Returns whether there are any.

    g' = F_g                so   g  = F_g pi[o]
    mp' = Tpg g + F_mp      so   mp = F_mp pi[o] + Tpg F_g pi[o + 1]
    """
    kp, kg = Tpg.shape
    driven = False
    for i in range(kg):
        F_g = F[at.g + i]
        driven |= F_g != 0
        out[at.g + i] += F_g * pi[o]
    for i in range(kp):
        F_mp = F[at.mp + i]
        driven |= F_mp != 0
        lever = 0.0
        for k in range(kg):
            lever += Tpg[i, k] * F[at.g + k]
        work[_LEVER, i] = lever
        out[at.mp + i] += F_mp * pi[o] + lever * pi[o + 1]
    return driven


@step
def _drive_on_modes(alpha: Array, beta: Array, at: _Parts, F: Array, work: Array) -> None:
    """The coefficients of the polynomials by which statics drives each decaying mode.

    alpha g = (alpha F_g) pi[o]          beta mp = (beta F_mp) pi[o] + (beta Tpg F_g) pi[o + 1]
    """
    r, kg = alpha.shape
    kp = beta.shape[1]
    for j in range(r):
        work[_ALPHA_G, j] = work[_BETA_MP, j] = work[_BETA_LEVER, j] = 0.0
        for k in range(kg):
            work[_ALPHA_G, j] += alpha[j, k] * F[at.g + k]
        for i in range(kp):
            work[_BETA_MP, j] += beta[j, i] * F[at.mp + i]
            work[_BETA_LEVER, j] += beta[j, i] * work[_LEVER, i]


@step
def _integrate_statics(
    kp: int, kg: int, at: _Parts, F: Array, o: int, pi: Array, work: Array, out: Array
) -> None:
    """Beam theory's share of the plane warping and of the rigid motion.

    up' = F_up + mp          vg' = F_vg - g
    """
    for i in range(kp):
        F_up, F_mp = F[at.up + i], F[at.mp + i]
        lever = work[_LEVER, i]
        out[at.up + i] += F_up * pi[o] + F_mp * pi[o + 1] + lever * pi[o + 2]
        work[_UP_INTEGRAL, i] = F_up * pi[o + 1] + F_mp * pi[o + 2] + lever * pi[o + 3]
    for i in range(kg):
        F_vg, F_g = F[at.vg + i], F[at.g + i]
        out[at.vg + i] += F_vg * pi[o] - F_g * pi[o + 1]


@step
def _decaying_modes(
    c: ModalSystem, at: _Parts, F: Array, o: int, E: Array, Z: Array, driven: bool, work: Array, out: Array
) -> None:
    """Each decaying mode, and its share of the plane warping and of the rigid motion.

    y' = w + alpha g + F_y          up' = Py y
    w' = mu y + beta mp + F_w       vg' = Tw w

    The table Z answers F_y and F_w, and E the polynomials of `_drive_on_modes`. y0 is y, and y1 and y2 are
    y integrated once and twice; likewise w.
    """
    lam, partner, Py, Tw = c.lam, c.partner, c.Py, c.Tw
    for j in range(len(lam)):
        k = partner[j]
        F_y = complex(F[at.y + j], -F[at.y + k])
        F_w = complex(F[at.w + j], -F[at.w + k])
        if not driven and F_y == 0 and F_w == 0:
            continue
        mu = lam[j] * lam[j]
        y0 = Z[o, j] * F_y + Z[o + 1, j] * F_w
        y1 = Z[o + 1, j] * F_y + Z[o + 2, j] * F_w
        y2 = Z[o + 2, j] * F_y + Z[o + 3, j] * F_w
        w0 = Z[o + 1, j] * mu * F_y + Z[o, j] * F_w
        w1 = Z[o + 2, j] * mu * F_y + Z[o + 1, j] * F_w
        if driven:
            alpha_g = complex(work[_ALPHA_G, j], -work[_ALPHA_G, k])
            beta_mp = complex(work[_BETA_MP, j], -work[_BETA_MP, k])
            beta_lever = complex(work[_BETA_LEVER, j], -work[_BETA_LEVER, k])
            y0 += E[o + 1, j] * alpha_g + E[o + 2, j] * beta_mp + E[o + 3, j] * beta_lever
            y1 += E[o + 2, j] * alpha_g + E[o + 3, j] * beta_mp + E[o + 4, j] * beta_lever
            y2 += E[o + 3, j] * alpha_g + E[o + 4, j] * beta_mp + E[o + 5, j] * beta_lever
            from_shear = mu * alpha_g + beta_lever
            w0 += E[o + 1, j] * beta_mp + E[o + 2, j] * from_shear
            w1 += E[o + 2, j] * beta_mp + E[o + 3, j] * from_shear
        out[at.y + j] += y0.real
        out[at.w + j] += w0.real
        for i in range(len(Py)):
            out[at.up + i] += Py[i, j] * y1.real
            work[_UP_INTEGRAL, i] += Py[i, j] * y2.real
        for i in range(len(Tw)):
            out[at.vg + i] += Tw[i, j] * w1.real


@step
def _integrate_plane_warping(Tpg: Array, at: _Parts, work: Array, out: Array) -> None:
    """The rigid motion that the plane warping gives, as a beam's rotation gives its deflection.

    vg' = Tpg^T up
    """
    kp, kg = Tpg.shape
    for i in range(kp):
        for k in range(kg):
            out[at.vg + k] += Tpg[i, k] * work[_UP_INTEGRAL, i]


@inner
def _respond(
    c: ModalSystem, F: Array, o: int, pi: Array, E: Array, Z: Array, work: Array, out: Array
) -> None:
    """Add to `out` the response to a forcing F whose first integral is row `o` of the tables."""
    kp, kg = c.Tpg.shape
    at = _parts(kp, kg, len(c.lam))
    driven = _statics(c.Tpg, at, F, o, pi, work, out)
    _integrate_statics(kp, kg, at, F, o, pi, work, out)
    if driven:
        _drive_on_modes(c.alpha, c.beta, at, F, work)
    _decaying_modes(c, at, F, o, E, Z, driven, work, out)
    _integrate_plane_warping(c.Tpg, at, work, out)


@inner
def _tables(c: ModalSystem) -> tuple[Array, Array, Array, Array]:
    """Room for pi, E, Z and `work`."""
    r, kp = len(c.lam), len(c.Tpg)
    pi = np.zeros(ROWS)
    E = np.zeros((ROWS, r), np.complex128)
    Z = np.zeros((ROWS, r), np.complex128)
    work = np.zeros((_WORK_ROWS, r + kp))
    return pi, E, Z, work


@kernel
def unloaded_ends(c: ModalSystem, h: float) -> Array:
    """Row i is the modal vector at the far end of a segment of length 2 h, for unit amplitude i.
    The first half of the amplitudes gives the even solutions, the second half the odd ones."""
    kp, kg = c.Tpg.shape
    size = 2 * (len(c.lam) + kp + kg)
    o = whole(1)
    pi, E, Z, work = _tables(c)
    about_centre(c.lam, c.reach, h, h, o + _ROWS_READ, pi, E, Z)
    out = np.zeros((size, size))
    unit = np.zeros(size)
    for i in range(size):
        unit[i] = 1.0
        _respond(c, unit, o, pi, E, Z, work, out[i])
        unit[i] = 0.0
    return out


@kernel
def states(
    c: ModalSystem,
    edges: Array,
    amplitudes: Array,
    first: Array,
    events: Array,
    forcing: Array,
    segment: Array,
    z: Array,
    side: Array,
    integral: int,
    depth: int,
) -> Array:
    """(points, depth, modal vector) at each z, integrated `integral` times; with depth 2, also its slope.

    Segment s lies between edges[s] and edges[s + 1], and has the events first[s] to first[s + 1]. An event
    (z, order, factor, row of forcing) is a load that starts there: concentrated, uniform or rising for
    order 0, 1 or 2. `side` is a tiny signed length, which says whether a load at z itself has begun.
    With no rows in `amplitudes`, the result is the loads' particular solution alone.
    """
    size = forcing.shape[1]
    pi, E, Z, work = _tables(c)
    out = np.zeros((len(z), depth, size))
    F = np.zeros(size)
    for i in range(len(z)):
        s = segment[i]
        length = edges[s + 1] - edges[s]
        if len(amplitudes):  # the unloaded solution
            from_centre = z[i] - edges[s] - length / 2
            o = 1 + integral
            about_centre(c.lam, c.reach, length / 2, from_centre, o + _ROWS_READ, pi, E, Z)
            for derivative in range(depth):
                _respond(c, amplitudes[s], o - derivative, pi, E, Z, work, out[i, derivative])
        for e in range(first[s], first[s + 1]):  # each load's particular solution
            past_load = z[i] - events[e, START]
            begun = past_load + side[i] > 0
            o = 1 + integral + int(events[e, ORDER])
            after_load(c.lam, c.reach, length, past_load, begun, o + _ROWS_READ, pi, E)
            for k in range(size):
                F[k] = events[e, FACTOR] * forcing[int(events[e, FORCING]), k]
            for derivative in range(depth):
                _respond(c, F, o - derivative, pi, E, E, work, out[i, derivative])
    return out
