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
from boxstrip_kernels.macaulay import ORDER, ROWS, SLOW, START, decay, powers, series

# The rows of `Loaded.constants`. The first two are the amplitudes of a mode's unloaded solutions.
_COSH, _SINH = 0, 1  # of a slow mode
_FROM_ROOT, _FROM_TIP = 0, 1  # of a fast one
_ONCE, _TWICE = 2, 3  # a fast mode's constants from integrating Mt once and twice
_CONSTANTS = 4

_INTEGRALS = 4  # Mt is needed with up to three integrals


class DecayModes(NamedTuple):
    """The m solutions of H X = A X diag(omega^2), in a section with n coordinates V."""

    omega: Array
    reach: Array  # 1 / omega, or 0
    X: Array  # a mode to a column
    K: Array  # transposed: (n, m)
    flexibility: Array  # R^-1


class Loaded(NamedTuple):
    """The cantilever under a set of events, with the constants that meet its end conditions."""

    events: Array  # (z, order)
    q: Array  # each event's work on V
    Kq: Array  # each event's load on the modes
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

    # With A = F F^T, F^-1 H F^-T is symmetric and has the eigenvectors F^T x.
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
    s: DecayModes, l: float, load: Loaded, z: float, side: float, top: int, pi: Array, Mt: Array
) -> None:
    """Fill row k of `Mt`, up to `top`, with the modal moments at z integrated k times.

    slow mode:  Mt = a cosh(omega z) + b sinh(omega z) / omega - sum over the events of K q E_(order+1)
    fast mode:  Mt = root + tip + K q / omega^2,   with root' = -omega root and tip' = omega tip

    Row e of `pi` is filled with the powers of the distance past event e, and the next with those of z.
    """
    omegas, reaches = s.omega, s.reach
    constants, events, Kq = load.constants, load.events, load.Kq
    of_z = pi[len(events)]
    powers(z, flag(True), of_z)
    for e in range(len(events)):
        past_load = z - events[e, START]
        powers(past_load, past_load + side > 0, pi[e])
    for j in range(len(omegas)):
        omega, reach = omegas[j], reaches[j]
        if omega * l <= SLOW:
            mu = omega * omega
            for k in range(top + 1):
                cosh = series(mu, z, k, of_z[k + 1])
                sinh = series(mu, z, k + 1, of_z[k + 2])
                total = constants[_COSH, j] * cosh + constants[_SINH, j] * sinh
                for e in range(len(events)):
                    order = int(events[e, ORDER]) + 1 + k
                    total -= Kq[e, j] * series(mu, z - events[e, START], order, pi[e, order + 1])
                Mt[k, j] = total
            continue

        # The waves that die away from the root and from the tip.
        from_root = decay(omega, z) if z else 1.0
        from_tip = decay(omega, l - z) if z != l else 1.0
        root = constants[_FROM_ROOT, j] * from_root
        tip = constants[_FROM_TIP, j] * from_tip

        # Each event sends a wave both ways: past the event it joins `root`, and before it `tip`.
        slope = q0 = q1 = q2 = q3 = 0.0  # of K q: its slope, its value and its integrals
        for e in range(len(events)):
            start = events[e, START]
            order = int(events[e, ORDER])
            force = Kq[e, j]
            wave = from_root if start == 0 else from_tip if start == l else decay(omega, abs(z - start))
            wave *= 0.5 * force * reach
            wave *= 1.0 if order == 0 else reach if order == 1 else reach * reach
            begun = pi[e, 1]
            if begun:
                root += -wave if order == 1 else wave
                slope += force * (order == 2)
                q0 += force * pi[e, order]
                q1 += force * pi[e, order + 1]
                q2 += force * pi[e, order + 2]
                q3 += force * pi[e, order + 3]
            else:
                tip += wave

        # Add the polynomial and the constants of integration.
        even = reach * reach * q0
        odd = reach * reach * (q1 + reach * reach * slope)
        Mt[0, j] = root + tip + even
        Mt[1, j] = reach * (tip - root) + odd + constants[_ONCE, j]
        Mt[2, j] = reach * reach * (tip + root + q2 + even) + constants[_ONCE, j] * z + constants[_TWICE, j]
        third = reach * reach * (reach * (tip - root) + q3 + odd)
        Mt[3, j] = third + constants[_ONCE, j] * of_z[3] + constants[_TWICE, j] * z


@inner
def _meet_end_conditions(
    s: DecayModes, l: float, load: Loaded, slope: Array, pi: Array, at_root: Array
) -> None:
    """Fill the constants, which are zero on entry, so that Mt(l) = 0, Mt'(0) = slope and U(0) = V(0) = 0."""
    constants = load.constants
    at_tip = np.empty_like(at_root)
    _moments(s, l, load, l, l, whole(0), pi, at_tip)
    _moments(s, l, load, 0.0, -l, whole(0), pi, at_root)
    for j in range(len(s.omega)):
        omega, reach = s.omega[j], s.reach[j]
        if omega * l <= SLOW:  # no load has begun at the root
            cosh = series(omega**2, l, whole(0), 1.0)
            sinh = series(omega**2, l, whole(1), l)
            constants[_COSH, j] = -(at_tip[0, j] + slope[j] * sinh) / cosh
            constants[_SINH, j] = slope[j]
        else:  # before its loads, the particular solution grows as exp(omega z)
            across = decay(omega, l)  # what is left of a wave at the other end
            missing_slope = slope[j] * reach - at_root[0, j]  # over omega
            root = -(missing_slope + across * at_tip[0, j]) / (1 + across * across)
            tip = -at_tip[0, j] - root * across
            constants[_FROM_ROOT, j] = root
            constants[_FROM_TIP, j] = tip
            constants[_ONCE, j] = -at_root[1, j] - (tip * across - root) * reach
            constants[_TWICE, j] = -at_root[2, j] - (tip * across + root) * reach * reach


@inner
def _loaded(s: DecayModes, l: float, events: Array, q: Array, pi: Array, Mt: Array) -> Loaded:
    """The cantilever without diaphragms. By statics, Q(0) is the sum of the loads."""
    n, m = s.K.shape
    root_shear = np.zeros((1, n))
    to_tip = pi[0]
    for e in range(len(events)):
        powers(l - events[e, START], flag(True), to_tip)
        resultant = to_tip[int(events[e, ORDER]) + 1]
        for k in range(n):
            root_shear[0, k] += q[e, k] * resultant
    constants = np.zeros((_CONSTANTS, m))
    load = Loaded(events, q, product(q, s.K), constants, root_shear[0])
    root_slope = product(root_shear, s.K)[0]
    _meet_end_conditions(s, l, load, root_slope, pi, Mt)
    return load


@kernel
def states(s: DecayModes, l: float, load: Loaded, z: Array, side: Array, integral: int) -> Array:
    """(points, U V U' V') at each z, integrated `integral` times. `side` is a tiny signed length,
    which says whether a load at z itself has begun."""
    X, K, flexibility = s.X, s.K, s.flexibility
    events, q = load.events, load.q
    n, m = K.shape
    rate = m + n  # where U' and V' start in a state
    pi = np.zeros((len(events) + 1, ROWS))
    Mt = np.zeros((_INTEGRALS, m))
    out = np.zeros((len(z), 2 * rate))
    for i in range(len(z)):
        _moments(s, l, load, z[i], side[i], integral + 2, pi, Mt)
        for k in range(m):  # U = X int Mt
            U = dU = 0.0
            for j in range(m):
                U += X[k, j] * Mt[integral + 1, j]
                dU += X[k, j] * Mt[integral, j]
            out[i, k] = U
            out[i, rate + k] = dU
        for k in range(n):  # V = R^-1 int Q - K^T int int Mt
            bent = turned = 0.0
            for j in range(m):
                bent += K[k, j] * Mt[integral + 2, j]
                turned += K[k, j] * Mt[integral + 1, j]
            out[i, m + k] -= bent
            out[i, rate + m + k] -= turned
            for derivative in range(2):  # the shear's part of V, then of its slope
                row = integral + 2 - derivative
                Q = load.root[k] * pi[len(events), row]
                for e in range(len(events)):
                    Q -= q[e, k] * pi[e, row + int(events[e, ORDER])]
                for j in range(n):
                    out[i, derivative * rate + m + j] += flexibility[j, k] * Q
    return out


@kernel
def carry(s: DecayModes, l: float, rigid: Array, diaphragms: Array, events: Array, q: Array) -> Loaded:
    """The cantilever under its loads and the redundants of its rigid diaphragms, which are the last events.

    Gamma spans the self-equilibrated forces, and sum_g Gamma^T F(z_k, z_g) Gamma X_g = -Gamma^T V_0(z_k),
    where F(z, a) = R^-1 min(z, a) + K^T diag(f(z, a)) K.
    """
    n, m = s.K.shape
    count = len(diaphragms)
    pi = np.zeros((len(events) + count + 1, ROWS))
    Mt = np.zeros((_INTEGRALS, m))
    Gamma = null_space(rigid)[0]
    GammaT = transposed(Gamma)
    r = len(GammaT)  # the redundants of one diaphragm

    # The distortion Gamma^T V_0 that each diaphragm must undo.
    free = _loaded(s, l, events, q, pi, Mt)
    free_states = states(s, l, free, diaphragms, np.zeros(count), whole(0))
    gap = np.zeros((count * r, 1))
    for g in range(count):
        for a in range(r):
            for k in range(n):
                gap[g * r + a, 0] -= GammaT[a, k] * free_states[g, m + k]

    # Gamma^T F Gamma. f(z, a) is minus the second integral of Mt, for a unit load on every mode at a.
    GammaK = product(GammaT, s.K)
    shear = product(product(GammaT, s.flexibility), Gamma)
    F = np.zeros((count * r, count * r))
    ones = np.full((1, m), 1.0)
    for g in range(count):
        unit = Loaded(np.zeros((1, 2)), q, ones, np.zeros((_CONSTANTS, m)), free.root)
        unit.events[0, START] = diaphragms[g]
        _meet_end_conditions(s, l, unit, ones[0], pi, Mt)
        for k in range(g + 1):
            _moments(s, l, unit, diaphragms[k], 0.0, whole(2), pi, Mt)
            sheared_length = min(diaphragms[k], diaphragms[g])
            for a in range(r):
                for b in range(r):
                    total = shear[a, b] * sheared_length
                    for j in range(m):
                        total -= GammaK[a, j] * Mt[2, j] * GammaK[b, j]
                    row, column = k * r + a, g * r + b
                    F[row, column] = F[column, row] = total
    redundants = solve(F, gap)

    # The loads, followed by a concentrated force Gamma X_g at each diaphragm.
    given = len(events)
    all_events = np.zeros((given + count, 2))
    forces = np.zeros((given + count, n))
    for e in range(given):
        all_events[e, START] = events[e, START]
        all_events[e, ORDER] = events[e, ORDER]
        for k in range(n):
            forces[e, k] = q[e, k]
    for g in range(count):
        all_events[given + g, START] = diaphragms[g]
        for a in range(r):
            for k in range(n):
                forces[given + g, k] += GammaT[a, k] * redundants[g * r + a, 0]
    return _loaded(s, l, all_events, forces, pi, Mt)
