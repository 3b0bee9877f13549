"""The modal moments Mt = X^T M of the hinged cantilever, in closed form. They obey

    Mt'' - omega^2 Mt = -K q,        Mt(l) = 0,        Mt'(0) = K Q(0)

A load is a sum of events (z, order): concentrated (0), uniform (1) or rising (2) from z on.

    slow mode:  Mt = Mt(0) E_0 + Mt'(0) E_1 - sum over the events of K q E_(order+1)
    fast mode:  Mt = root + tip + K q / omega^2,   with root' = -omega root and tip' = omega tip

Each event sends a fast mode's wave both ways: past the event it joins `root`, and before it `tip`.
"""

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import inlined, inner, whole
from boxstrip_kernels.macaulay import ORDER, SLOW, START, decay, power, series

INTEGRALS = 4  # Mt is needed with up to three integrals

# A mode's constants: Mt(0) and Mt'(0), and for a fast one the waves that leave the root and the tip.
_VALUE, _SLOPE, _FROM_ROOT, _FROM_TIP = range(4)
_CONSTANTS = 4


@inlined
def _left_after(omega: float, x: float) -> float:
    """What is left of a wave after a distance x."""
    return decay(omega, x) if x else 1.0


@inlined
def _waves(reach: float, order: float) -> tuple[float, float]:
    """The waves that leave a unit event, towards the root and towards the tip. `reach` is 1 / omega."""
    wave = 0.5 * reach * (1.0 if order == 0 else reach if order == 1 else reach * reach)
    return wave, -wave if order == 1 else wave


@inner
def end_conditions(omegas: Array, l: float, events: Array) -> Array:
    """(events, 4, modes): the constants that meet the end conditions, when an event has K q = 1."""
    constants = np.zeros((len(events), _CONSTANTS, len(omegas)))
    for j in range(len(omegas)):
        omega = omegas[j]
        mu, reach = omega * omega, 1 / omega
        across = decay(omega, l)
        for e in range(len(events)):
            start, order = events[e, START], whole(events[e, ORDER])
            beyond = l - start
            constants[e, _SLOPE, j] = slope = power(beyond, order)  # by statics, Q(0) is the whole load
            if omega * l <= SLOW:
                cosh, sinh = series(mu, l, whole(0), 1.0), series(mu, l, whole(1), l)
                loaded = series(mu, beyond, order + 1, power(beyond, order + 1))
                constants[e, _VALUE, j] = (loaded - slope * sinh) / cosh
                continue
            back, forth = _waves(reach, events[e, ORDER])
            at_root = back * (across if start == l else _left_after(omega, start))
            at_tip = forth * (across if start == 0 else _left_after(omega, beyond))
            at_tip += reach * reach * power(beyond, order - 1)
            root = (at_root - slope * reach - across * at_tip) / (1 + across * across)
            tip = -at_tip - root * across
            constants[e, _VALUE, j] = root + tip * across + at_root
            constants[e, _FROM_ROOT, j], constants[e, _FROM_TIP, j] = root, tip
    return constants


@inlined
def _slow_integrals(mu: float, x: float, order: int) -> tuple[float, float, float, float]:
    """E_order at x, and its three integrals."""
    pi0 = power(x, order)
    pi1 = pi0 * (x / (order + 1))
    pi2 = pi1 * (x / (order + 2))
    pi3 = pi2 * (x / (order + 3))
    E2, E3 = series(mu, x, order + 2, pi2), series(mu, x, order + 3, pi3)
    return pi0 + mu * E2, pi1 + mu * E3, E2, E3


@inner
def moments(
    omegas: Array, l: float, events: Array, Kq: Array, constants: Array, z: Array, side: Array
) -> Array:
    """(points, k, modes): Mt at each z, integrated k times. `constants` are the events' `end_conditions`.
    `side` is a tiny signed length, which says whether an event at z itself has begun."""
    Mt = np.empty((len(z), INTEGRALS, len(omegas)))
    pi = np.empty(
        (len(z), len(events), 5)
    )  # pi_(order-2) to pi_(order+2): a load's slope, value and integrals
    for i in range(len(z)):
        for e in range(len(events)):
            for k in range(5):
                pi[i, e, k] = power(z[i] - events[e, START], whole(events[e, ORDER]) + k - 2)

    for j in range(len(omegas)):
        omega = omegas[j]
        mu, reach = omega * omega, 1 / omega
        value = slope = from_root = from_tip = 0.0
        for e in range(len(events)):
            value += Kq[e, j] * constants[e, _VALUE, j]
            slope += Kq[e, j] * constants[e, _SLOPE, j]
            from_root += Kq[e, j] * constants[e, _FROM_ROOT, j]
            from_tip += Kq[e, j] * constants[e, _FROM_TIP, j]

        for i in range(len(z)):
            x = z[i]
            if omega * l <= SLOW:
                cosh, sinh = _slow_integrals(mu, x, whole(0)), _slow_integrals(mu, x, whole(1))
                for k in range(INTEGRALS):
                    Mt[i, k, j] = value * cosh[k] + slope * sinh[k]
                for e in range(len(events)):
                    past = x - events[e, START]
                    if past + side[i] > 0:
                        loaded = _slow_integrals(mu, past, whole(events[e, ORDER]) + 1)
                        for k in range(INTEGRALS):
                            Mt[i, k, j] -= Kq[e, j] * loaded[k]
                continue

            near_root, near_tip = _left_after(omega, x), _left_after(omega, l - x)
            root, tip = from_root * near_root, from_tip * near_tip
            dq = q = 0.0  # K q and its slope
            Q, Q1, Q2 = slope, slope * x, slope * x * x / 2  # K Q and its integrals
            for e in range(len(events)):
                start, force = events[e, START], Kq[e, j]
                past = x - start
                left = near_root if start == 0 else near_tip if start == l else _left_after(omega, abs(past))
                back, forth = _waves(reach, events[e, ORDER])
                if past + side[i] > 0:
                    root += force * forth * left
                    dq += force * pi[i, e, 0]
                    q += force * pi[i, e, 1]
                    Q -= force * pi[i, e, 2]
                    Q1 -= force * pi[i, e, 3]
                    Q2 -= force * pi[i, e, 4]
                else:
                    tip += force * back * left

            # The equation itself, integrated once to three times, gives the integrals.
            over_mu = reach * reach
            moment = root + tip + over_mu * q
            once = reach * (tip - root) + over_mu * (over_mu * dq - Q)
            Mt[i, 0, j], Mt[i, 1, j] = moment, once
            Mt[i, 2, j] = over_mu * (moment - value - Q1)
            Mt[i, 3, j] = over_mu * (once - value * x - Q2)
    return Mt
