"""The exact solution in a prismatic segment, in modal coordinates.

Statics gives g (minus the shear forces) and mp (the plane-section moments). They drive the decaying
modes (y, w), from which the plane warping up and the rigid motion vg follow by integration:

    g'  = F_g                        y' = w + alpha g + F_y         up' = mp + Py y + F_up
    mp' = Tpg g + F_mp               w' = mu y + beta mp + F_w      vg' = Tpg^T up - g + Tw w + F_vg

A modal vector is (vg, mp, y, up, g, w). It is real: a complex pair of modes shares two entries, and
`partner[j]` is the other one.
"""

from typing import NamedTuple

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import inner, kernel, whole
from boxstrip_kernels.macaulay import ROWS, about_centre, after_load


class ModalSystem(NamedTuple):
    lam: Array  # sqrt(mu)
    reach: Array  # 1 / lam
    partner: Array
    alpha: Array
    beta: Array
    Tpg: Array
    Py: Array
    Tw: Array


@inner
def _respond(
    c: ModalSystem, F: Array, o: int, pi: Array, E: Array, Z: Array, work: Array, out: Array
) -> None:
    """Add to `out` the response to a forcing F whose first integral is row `o` of the tables."""
    lam, _, partner, alpha, beta, Tpg, Py, Tw = c
    (kp, kg), r = Tpg.shape, len(lam)
    mp, y, up = kg, kg + kp, kg + kp + r
    g, w = up + kp, up + kp + kg
    driven = False
    for i in range(kg):
        driven |= F[g + i] != 0
        out[g + i] += F[g + i] * pi[o]
        out[i] += F[i] * pi[o] - F[g + i] * pi[o + 1]
    for i in range(kp):
        driven |= F[mp + i] != 0
        lever = 0.0
        for k in range(kg):
            lever += Tpg[i, k] * F[g + k]
        out[mp + i] += F[mp + i] * pi[o] + lever * pi[o + 1]
        out[up + i] += F[up + i] * pi[o] + F[mp + i] * pi[o + 1] + lever * pi[o + 2]
        work[3, i] = lever
        work[4, i] = F[up + i] * pi[o + 1] + F[mp + i] * pi[o + 2] + lever * pi[o + 3]  # the integral of up
    if driven:
        for j in range(r):
            work[0, j] = work[1, j] = work[2, j] = 0.0
            for k in range(kg):
                work[0, j] += alpha[j, k] * F[g + k]
            for i in range(kp):
                work[1, j] += beta[j, i] * F[mp + i]
                work[2, j] += beta[j, i] * work[3, i]

    for j in range(r):
        k = partner[j]
        Fy, Fw = complex(F[y + j], -F[y + k]), complex(F[w + j], -F[w + k])
        if not driven and Fy == 0 and Fw == 0:
            continue
        mu = lam[j] * lam[j]
        y0 = Z[o, j] * Fy + Z[o + 1, j] * Fw
        y1 = Z[o + 1, j] * Fy + Z[o + 2, j] * Fw
        y2 = Z[o + 2, j] * Fy + Z[o + 3, j] * Fw
        w0 = Z[o + 1, j] * mu * Fy + Z[o, j] * Fw
        w1 = Z[o + 2, j] * mu * Fy + Z[o + 1, j] * Fw
        if driven:
            f1, f2 = complex(work[0, j], -work[0, k]), complex(work[1, j], -work[1, k])
            f3 = complex(work[2, j], -work[2, k])
            y0 += E[o + 1, j] * f1 + E[o + 2, j] * f2 + E[o + 3, j] * f3
            y1 += E[o + 2, j] * f1 + E[o + 3, j] * f2 + E[o + 4, j] * f3
            y2 += E[o + 3, j] * f1 + E[o + 4, j] * f2 + E[o + 5, j] * f3
            w0 += E[o + 1, j] * f2 + E[o + 2, j] * (mu * f1 + f3)
            w1 += E[o + 2, j] * f2 + E[o + 3, j] * (mu * f1 + f3)
        out[y + j] += y0.real
        out[w + j] += w0.real
        for i in range(kp):
            out[up + i] += Py[i, j] * y1.real
            work[4, i] += Py[i, j] * y2.real
        for i in range(kg):
            out[i] += Tw[i, j] * w1.real
    for i in range(kp):
        for k in range(kg):
            out[k] += Tpg[i, k] * work[4, i]


@inner
def _tables(c: ModalSystem) -> tuple[Array, Array, Array, Array]:
    r = len(c.lam)
    E, Z = np.zeros((ROWS, r), np.complex128), np.zeros((ROWS, r), np.complex128)
    return np.zeros(ROWS), E, Z, np.zeros((5, r + len(c.Tpg)))


@kernel
def unloaded_ends(c: ModalSystem, h: float) -> Array:
    """Row i is the modal vector at the far end of a segment of length 2 h, for unit amplitude i.
    The first half of the amplitudes gives the even solutions, the second half the odd ones."""
    size = 2 * (len(c.lam) + c.Tpg.shape[0] + c.Tpg.shape[1])
    pi, E, Z, work = _tables(c)
    about_centre(c.lam, c.reach, h, h, whole(7), pi, E, Z)
    out, unit = np.zeros((size, size)), np.zeros(size)
    for i in range(size):
        unit[i] = 1.0
        _respond(c, unit, whole(1), pi, E, Z, work, out[i])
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
    pi, E, Z, work = _tables(c)
    out, F = np.zeros((len(z), depth, forcing.shape[1])), np.zeros(forcing.shape[1])
    for i in range(len(z)):
        s = segment[i]
        length = edges[s + 1] - edges[s]
        if len(amplitudes):
            about_centre(c.lam, c.reach, length / 2, z[i] - edges[s] - length / 2, integral + 7, pi, E, Z)
            for d in range(depth):
                _respond(c, amplitudes[s], 1 + integral - d, pi, E, Z, work, out[i, d])
        for e in range(first[s], first[s + 1]):
            x, o = z[i] - events[e, 0], 1 + integral + int(events[e, 1])
            after_load(c.lam, c.reach, length, x, x + side[i] > 0, o + 6, pi, E)
            for k in range(len(F)):
                F[k] = events[e, 2] * forcing[int(events[e, 3]), k]
            for d in range(depth):
                _respond(c, F, o - d, pi, E, E, work, out[i, d])
    return out
