"""The hinged cantilever of Fujii, Suda and Kambe: its states, and the redundants of its diaphragms.

With H X = A X diag(omega^2), X^T A X = I and K = X^T C R^-1, the modal moments Mt = X^T M have closed forms.
Then U = X int Mt and V = R^-1 int Q - K^T int int Mt, where Q follows from statics. A load is a sum of events
(z, order): concentrated (0), uniform (1) or rising (2) from z on. A partial load is the difference of two.
"""

from typing import NamedTuple

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import kernel, whole
from boxstrip_kernels.dense import divide, null_space, product, transposed
from boxstrip_kernels.hinged_modes import DecayModes
from boxstrip_kernels.macaulay import ORDER, START
from boxstrip_kernels.modal_moments import end_conditions, influences, moments, shear


class Loaded(NamedTuple):
    """The cantilever under a set of events."""

    events: Array  # (z, order)
    q: Array  # each event's work on V
    Kq: Array  # each event's load on the modes
    constants: Array  # their `end_conditions`


@kernel
def states(s: DecayModes, l: float, load: Loaded, z: Array, side: Array, integral: int) -> Array:
    """(points, U V U' V') at each z, integrated `integral` times, which is 0 or 1.
    `side` is a tiny signed length, which says whether a load at z itself has begun."""
    X, K, flexibility = s.X, s.K, s.flexibility
    events, q = load.events, load.q
    (m, count), n = X.shape, len(K)
    Mt = moments(s.omega, l, events, load.Kq, load.constants, z, side)
    sheared = product(q, flexibility)
    plain, once, twice = integral, integral + 1, integral + 2
    out = np.empty((len(z), 2, m + n))  # a state, and its slope
    for i in range(len(z)):
        for k in range(m):  # U = X int Mt
            U = dU = 0.0
            for j in range(count):
                U += X[k, j] * Mt[i, once, j]
                dU += X[k, j] * Mt[i, plain, j]
            out[i, 0, k], out[i, 1, k] = U, dU
        for k in range(n):  # V = R^-1 int Q - K^T int int Mt
            bent = turned = 0.0
            for j in range(count):
                bent += K[k, j] * Mt[i, twice, j]
                turned += K[k, j] * Mt[i, once, j]
            out[i, 0, m + k], out[i, 1, m + k] = -bent, -turned
        for e in range(len(events)):
            event = l, events[e, START], whole(events[e, ORDER]), z[i], side[i]
            length, Q = shear(*event, once), shear(*event, plain)
            for k in range(n):
                out[i, 0, m + k] += length * sheared[e, k]
                out[i, 1, m + k] += Q * sheared[e, k]
    return out.reshape(len(z), 2 * (m + n))


@kernel
def self_equilibrated(rigid: Array) -> Array:
    """Rows that span the forces on V which do no work on the `rigid` motions."""
    return transposed(null_space(rigid)[0])


@kernel
def carry(s: DecayModes, l: float, Gamma: Array, diaphragms: Array, events: Array, q: Array) -> Loaded:
    """The cantilever under its loads and the redundants of its rigid diaphragms, which are the last events.

    With Gamma `self_equilibrated`, sum_g Gamma^T F(z_k, z_g) Gamma X_g = -Gamma^T V_0(z_k),
    where F(z, a) = R^-1 min(z, a) + K^T diag(f(z, a)) K.
    """
    omega, K = s.omega, s.K
    n, modes = K.shape
    given, count = len(events), len(diaphragms)
    all_events, forces = np.zeros((given + count, 2)), np.zeros((given + count, n))
    for e in range(given):
        all_events[e, START], all_events[e, ORDER] = events[e, START], events[e, ORDER]
        for k in range(n):
            forces[e, k] = q[e, k]
    for g in range(count):
        all_events[given + g, START] = diaphragms[g]
    left = np.empty((given + count, 2, modes))
    constants = end_conditions(omega, l, all_events, left)
    f = influences(omega, l, all_events, constants, left, given)

    r = len(Gamma)  # the redundants of one diaphragm
    Kq, GammaK, sheared = product(q, K), product(Gamma, K), product(Gamma, s.flexibility)

    # The distortion Gamma^T V_0 that each diaphragm must undo, which becomes its redundants.
    redundants = np.zeros((count * r, 1))
    for g in range(count):
        for e in range(given):
            length = shear(l, events[e, START], whole(events[e, ORDER]), diaphragms[g], 0.0, whole(1))
            for a in range(r):
                total = 0.0
                for k in range(n):
                    total += sheared[a, k] * q[e, k] * length
                for j in range(modes):
                    total += GammaK[a, j] * f[e, g, j] * Kq[e, j]
                redundants[g * r + a, 0] -= total

    F = np.zeros((count * r, count * r))  # the upper triangle of Gamma^T F Gamma
    for g in range(count):
        for h in range(g + 1):
            length = min(diaphragms[h], diaphragms[g])
            for a in range(r):
                for b in range(a + 1):
                    total = 0.0
                    for k in range(n):
                        total += sheared[a, k] * Gamma[b, k] * length
                    for j in range(modes):
                        total += GammaK[a, j] * f[given + g, h, j] * GammaK[b, j]
                    F[h * r + a, g * r + b] = F[h * r + b, g * r + a] = total
    divide(F, redundants)

    # Each diaphragm is a concentrated force Gamma X_g.
    for g in range(count):
        for a in range(r):
            for k in range(n):
                forces[given + g, k] += Gamma[a, k] * redundants[g * r + a, 0]
    return Loaded(all_events, forces, product(forces, K), constants)
