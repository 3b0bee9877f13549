"""The hinged cantilever of Fujii, Suda and Kambe: modes, closed forms and diaphragm redundants.

With H X = A X diag(omega^2), X^T A X = I and K = X^T C R^-1, the modal moments Mt = X^T M obey

    Mt'' - omega^2 Mt = -K q,        Mt(l) = 0,        Mt'(0) = K Q(0)

and U = X int Mt, V = R^-1 int Q - K^T int int Mt, where Q follows from statics. A load is a sum of events
(z, order): concentrated (0), uniform (1) or rising (2) from z on. Each has a closed form, and a
partial load is the difference of two.
"""

import math
from typing import NamedTuple

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import flag, inner, kernel, whole
from boxstrip_kernels.dense import (
    divide,
    null_space,
    product,
    solve,
    symmetric_eigen,
    transposed,
    upper_factor,
)
from boxstrip_kernels.macaulay import ROWS, SLOW, decay, powers, series


class DecayModes(NamedTuple):
    omega: Array
    reach: Array  # 1 / omega, or 0
    X: Array  # a mode to a column
    K: Array  # transposed: (n, m)
    flexibility: Array  # R^-1


class Loaded(NamedTuple):
    events: Array  # (z, order)
    q: Array  # each event's work on V
    Kq: Array
    constants: Array  # (4, m): of two unloaded solutions, and of integration
    root: Array  # Q(0)


@kernel
def modes(A: Array, B: Array, C: Array, R: Array, zeros: int) -> DecayModes:
    """Solve H x = omega^2 A x, H = B - C R^-1 C^T. The `zeros` least eigenvalues are exactly zero."""
    m, n = C.shape
    identity = np.zeros((n, n))
    for k in range(n):
        identity[k, k] = 1.0
    flexibility = solve(R, identity)
    coupling = product(flexibility, transposed(C))
    H = product(C, coupling)
    for i in range(m):
        for j in range(m):
            H[i, j] = B[i, j] - H[i, j]
    F = upper_factor(A)
    divide(F, H, flag(False))
    H = transposed(H)
    divide(F, H, flag(False))
    squares, vectors = symmetric_eigen(H)
    X = transposed(vectors)
    divide(F, X, flag(True))

    omega, reach = np.zeros(m), np.zeros(m)
    for j in range(m):
        below = 0
        for k in range(m):
            below += squares[k] < squares[j]
        if below >= zeros or math.isnan(squares[j]):
            omega[j] = math.sqrt(squares[j])
            reach[j] = 1 / omega[j]
    return DecayModes(omega, reach, X, product(coupling, X), flexibility)


@inner
def _moments(
    s: DecayModes, l: float, load: Loaded, z: float, side: float, top: int, work: Array, out: Array
) -> None:
    """Row k of `out`, up to `top`: Mt integrated k times."""
    omega, reach, constants, events, Kq = s.omega, s.reach, load.constants, load.events, load.Kq
    pi = work[len(events)]
    powers(z, flag(True), pi)
    for e in range(len(events)):
        powers(z - events[e, 0], z - events[e, 0] + side > 0, work[e])
    for j in range(len(omega)):
        w, r = omega[j], reach[j]
        if w * l <= SLOW:
            for k in range(top + 1):
                total = constants[0, j] * series(w * w, z, k, pi[k + 1]) + constants[1, j] * series(
                    w * w, z, k + 1, pi[k + 2]
                )
                for e in range(len(events)):
                    order = int(events[e, 1]) + 1 + k
                    total -= Kq[e, j] * series(w * w, z - events[e, 0], order, work[e, order + 1])
                out[k, j] = total
            continue
        # A fast mode is one wave that dies away from the root, one from the tip, and a polynomial.
        from_root, from_tip = decay(w, z) if z else 1.0, decay(w, l - z) if z != l else 1.0
        root, tip = constants[0, j] * from_root, constants[1, j] * from_tip
        slope = q0 = q1 = q2 = q3 = 0.0  # of K q: its slope, its value and its integrals
        for e in range(len(events)):
            a, order, force = events[e, 0], int(events[e, 1]), Kq[e, j]
            wave = from_root if a == 0 else from_tip if a == l else decay(w, abs(z - a))
            wave *= 0.5 * force * r
            wave *= 1.0 if order == 0 else r if order == 1 else r * r
            if work[e, 1]:
                root += -wave if order == 1 else wave
                slope += force * (order == 2)
                q0, q1 = q0 + force * work[e, order], q1 + force * work[e, order + 1]
                q2, q3 = q2 + force * work[e, order + 2], q3 + force * work[e, order + 3]
            else:
                tip += wave
        even, odd = r * r * q0, r * r * (q1 + r * r * slope)
        out[0, j] = root + tip + even
        out[1, j] = r * (tip - root) + odd + constants[2, j]
        out[2, j] = r * r * (tip + root + q2 + even) + constants[2, j] * z + constants[3, j]
        out[3, j] = r * r * (r * (tip - root) + q3 + odd) + constants[2, j] * pi[3] + constants[3, j] * z


@inner
def _settle(s: DecayModes, l: float, load: Loaded, slope: Array, work: Array, out: Array) -> None:
    """Fill the constants, which are zero on entry, so that Mt(l) = 0, Mt'(0) = slope and U(0) = V(0) = 0."""
    omega, reach, constants = s.omega, s.reach, load.constants
    tip = np.empty_like(out)
    _moments(s, l, load, l, l, whole(0), work, tip)
    _moments(s, l, load, 0.0, -l, whole(0), work, out)
    for j in range(len(omega)):
        if omega[j] * l <= SLOW:  # no load has begun at the root
            cosh, sinh = series(omega[j] ** 2, l, whole(0), 1.0), series(omega[j] ** 2, l, whole(1), l)
            constants[0, j], constants[1, j] = -(tip[0, j] + slope[j] * sinh) / cosh, slope[j]
        else:  # before its loads, the particular solution grows as exp(omega z)
            far, need = decay(omega[j], l), slope[j] * reach[j] - out[0, j]
            a = -(need + far * tip[0, j]) / (1 + far * far)
            b = -tip[0, j] - a * far
            constants[0, j], constants[1, j] = a, b
            constants[2, j] = -out[1, j] - (b * far - a) * reach[j]
            constants[3, j] = -out[2, j] - (b * far + a) * reach[j] * reach[j]


@inner
def _loaded(s: DecayModes, l: float, events: Array, q: Array, work: Array, out: Array) -> Loaded:
    root, pi = np.zeros((1, q.shape[1])), work[0]
    for e in range(len(events)):
        powers(l - events[e, 0], flag(True), pi)
        for k in range(q.shape[1]):
            root[0, k] += q[e, k] * pi[int(events[e, 1]) + 1]
    load = Loaded(events, q, product(q, s.K), np.zeros((4, len(s.omega))), root[0])
    _settle(s, l, load, product(root, s.K)[0], work, out)
    return load


@kernel
def states(s: DecayModes, l: float, load: Loaded, z: Array, side: Array, integral: int) -> Array:
    """(points, U V U' V') at each z, integrated `integral` times. `side` is a tiny signed length,
    which says whether a load at z itself has begun."""
    X, K, flexibility, events, q = s.X, s.K, s.flexibility, load.events, load.q
    n, m = K.shape
    work, Mt = np.zeros((len(events) + 1, ROWS)), np.zeros((4, m))
    out = np.zeros((len(z), 2 * (m + n)))
    for i in range(len(z)):
        _moments(s, l, load, z[i], side[i], integral + 2, work, Mt)
        for k in range(m):
            U = dU = 0.0
            for j in range(m):
                U, dU = U + X[k, j] * Mt[integral + 1, j], dU + X[k, j] * Mt[integral, j]
            out[i, k], out[i, m + n + k] = U, dU
        for k in range(n):
            bent = turned = 0.0
            for j in range(m):
                bent, turned = bent + K[k, j] * Mt[integral + 2, j], turned + K[k, j] * Mt[integral + 1, j]
            out[i, m + k] -= bent
            out[i, 2 * m + n + k] -= turned
            for d in range(2):  # the shear's part of V, then of its slope
                Q = load.root[k] * work[len(events), integral + 2 - d]
                for e in range(len(events)):
                    Q -= q[e, k] * work[e, int(events[e, 1]) + integral + 2 - d]
                for j in range(n):
                    out[i, d * (m + n) + m + j] += flexibility[j, k] * Q
    return out


@kernel
def carry(s: DecayModes, l: float, rigid: Array, diaphragms: Array, events: Array, q: Array) -> Loaded:
    """The cantilever under its loads and the redundants of its rigid diaphragms, which are the last events.

    Gamma spans the self-equilibrated forces, and sum_g Gamma^T F(z_k, z_g) Gamma X_g = -Gamma^T V_0(z_k),
    where F(z, a) = R^-1 min(z, a) + K^T diag(f(z, a)) K.
    """
    n, m = s.K.shape
    work, Mt = np.zeros((len(events) + len(diaphragms) + 1, ROWS)), np.zeros((4, m))
    free = _loaded(s, l, events, q, work, Mt)
    Gamma = null_space(rigid)[0]
    GammaT = transposed(Gamma)
    count, r = len(diaphragms), len(GammaT)
    GK, shear = product(GammaT, s.K), product(product(GammaT, s.flexibility), Gamma)
    basic = states(s, l, free, diaphragms, np.zeros(count), whole(0))

    F, gap = np.zeros((count * r, count * r)), np.zeros((count * r, 1))
    ones = np.full((1, m), 1.0)
    for g in range(count):
        unit = Loaded(np.zeros((1, 2)), q, ones, np.zeros((4, m)), free.root)
        unit.events[0, 0] = diaphragms[g]
        _settle(s, l, unit, ones[0], work, Mt)
        for k in range(g + 1):
            _moments(s, l, unit, diaphragms[k], 0.0, whole(2), work, Mt)
            for a in range(r):
                for b in range(r):
                    total = shear[a, b] * min(diaphragms[k], diaphragms[g])
                    for j in range(m):
                        total -= GK[a, j] * Mt[2, j] * GK[b, j]
                    F[k * r + a, g * r + b] = F[g * r + b, k * r + a] = total
        for a in range(r):
            for k in range(n):
                gap[g * r + a, 0] -= GammaT[a, k] * basic[g, m + k]
    X = solve(F, gap)

    every, forces = np.zeros((len(events) + count, 2)), np.zeros((len(events) + count, n))
    for e in range(len(events)):
        every[e, 0], every[e, 1] = events[e, 0], events[e, 1]
        for k in range(n):
            forces[e, k] = q[e, k]
    for g in range(count):
        every[len(events) + g, 0] = diaphragms[g]
        for a in range(r):
            for k in range(n):
                forces[len(events) + g, k] += GammaT[a, k] * X[g * r + a, 0]
    return _loaded(s, l, every, forces, work, Mt)
