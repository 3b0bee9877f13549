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
from boxstrip_kernels.macaulay import ORDER, SLOW, START, decay, integrals, power

INTEGRALS = 4  # Mt is needed with up to three integrals

# A mode's constants: Mt(0) and Mt'(0), and for a fast one the waves that leave the root and the tip.
_VALUE, _SLOPE, _FROM_ROOT, _FROM_TIP = range(4)
_CONSTANTS = 4


@inlined
def shear(l: float, start: float, order: int, z: float, side: float, times: int) -> float:
    """Q at z under a unit event, by statics: integrated `times` from the root, or differentiated if that is
    negative. `side` is a tiny signed length, which says whether an event at z itself has begun."""
    passed = power(z - start, order + times) if z - start + side > 0 else 0.0
    return power(l - start, order) * power(z, times) - passed


@inlined
def _left_after(omega: float, x: float) -> float:
    """What is left of a wave after a distance x."""
    return float(decay(omega, abs(x))) if x else 1.0


@inlined
def _waves(reach: float, order: float) -> tuple[float, float]:
    """The waves that leave a unit event, towards the root and towards the tip. `reach` is 1 / omega."""
    wave = 0.5 * reach * (1.0 if order == 0 else reach if order == 1 else reach * reach)
    return wave, -wave if order == 1 else wave


@inner
def end_conditions(omegas: Array, l: float, events: Array, left: Array) -> Array:
    """(events, 4, modes): the constants that meet the end conditions, when an event has K q = 1.
    `left` (events, 2, modes) gets what is left of a wave between each event and the root, and the tip."""
    constants = np.zeros((len(events), _CONSTANTS, len(omegas)))
    for j in range(len(omegas)):
        omega = omegas[j]
        mu, reach, across = omega * omega, 1 / omega, decay(omega, l)
        for e in range(len(events)):
            start, order = events[e, START], whole(events[e, ORDER])
            constants[e, _SLOPE, j] = slope = power(l - start, order)  # by statics, Q(0) is the whole load
            if omega * l <= SLOW:
                cosh, sinh, _, _ = integrals(mu, l, whole(0))
                constants[e, _VALUE, j] = (integrals(mu, l - start, order + 1)[0] - slope * sinh) / cosh
                continue
            left[e, 0, j] = to_root = across if start == l else _left_after(omega, start)
            left[e, 1, j] = to_tip = across if start == 0 else _left_after(omega, l - start)
            back, forth = _waves(reach, events[e, ORDER])
            at_root, at_tip = back * to_root, forth * to_tip + reach * reach * power(l - start, order - 1)
            root = (at_root - slope * reach - across * at_tip) / (1 + across * across)
            tip = -at_tip - root * across
            constants[e, _VALUE, j] = root + tip * across + at_root
            constants[e, _FROM_ROOT, j], constants[e, _FROM_TIP, j] = root, tip
    return constants


@inner
def influences(omegas: Array, l: float, events: Array, constants: Array, left: Array, first: int) -> Array:
    """(events, places, modes): f = -int int Mt, under each event alone with K q = 1. The places are the
    starts of the events from `first` on. Among those f is reciprocal, so it is found only up to each one."""
    f = np.empty((len(events), len(events) - first, len(omegas)))
    for e in range(len(events)):
        start, order = events[e, START], whole(events[e, ORDER])
        for place in range(len(events) - first if e < first else e - first + 1):
            at = first + place
            z = events[at, START]
            begun = z > start
            q, Q1 = -shear(l, start, order, z, 0.0, whole(-1)), shear(l, start, order, z, 0.0, whole(1))
            for j in range(len(omegas)):
                omega, value = omegas[j], constants[e, _VALUE, j]
                if omega * l <= SLOW:
                    _, _, by_value, by_slope = integrals(omega * omega, z, whole(0))
                    by_load = integrals(omega * omega, z - start, order + 1)[2] if begun else 0.0
                    f[e, place, j] = by_load - value * by_value - constants[e, _SLOPE, j] * by_slope
                    continue
                reach, to_root, to_tip = 1 / omega, left[at, 0, j], left[at, 1, j]
                between = to_root if start == 0 else to_tip if start == l else _left_after(omega, z - start)
                back, forth = _waves(reach, events[e, ORDER])
                moment = constants[e, _FROM_ROOT, j] * to_root + constants[e, _FROM_TIP, j] * to_tip
                moment += (forth if begun else back) * between + reach * reach * q
                f[e, place, j] = reach * reach * (value + Q1 - moment)
    return f


@inner
def moments(
    omegas: Array, l: float, events: Array, Kq: Array, constants: Array, z: Array, side: Array
) -> Array:
    """(points, k, modes): Mt at each z, integrated k times. `constants` are the events' `end_conditions`."""
    Mt = np.empty((len(z), INTEGRALS, len(omegas)))
    statics = np.empty((len(z), len(events), 5))  # each event's `shear`, from its second derivative on
    for i in range(len(z)):
        for e in range(len(events)):
            for k in range(5):
                statics[i, e, k] = shear(l, events[e, START], whole(events[e, ORDER]), z[i], side[i], k - 2)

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
                cosh, sinh = integrals(mu, x, whole(0)), integrals(mu, x, whole(1))
                for k in range(INTEGRALS):
                    Mt[i, k, j] = value * cosh[k] + slope * sinh[k]
                for e in range(len(events)):
                    past = x - events[e, START]
                    if past + side[i] > 0:
                        loaded = integrals(mu, past, whole(events[e, ORDER]) + 1)
                        for k in range(INTEGRALS):
                            Mt[i, k, j] -= Kq[e, j] * loaded[k]
                continue

            to_root, to_tip = _left_after(omega, x), _left_after(omega, l - x)
            root, tip = from_root * to_root, from_tip * to_tip
            dq = q = Q = Q1 = Q2 = 0.0  # the slope of K q and its value; K Q and its integrals
            for e in range(len(events)):
                start, force = events[e, START], Kq[e, j]
                between = to_root if start == 0 else to_tip if start == l else _left_after(omega, x - start)
                back, forth = _waves(reach, events[e, ORDER])
                if x - start + side[i] > 0:
                    root += force * forth * between
                else:
                    tip += force * back * between
                dq -= force * statics[i, e, 0]
                q -= force * statics[i, e, 1]
                Q += force * statics[i, e, 2]
                Q1 += force * statics[i, e, 3]
                Q2 += force * statics[i, e, 4]

            # The equation itself, integrated once to three times, gives the integrals.
            over_mu = reach * reach
            moment = root + tip + over_mu * q
            once = reach * (tip - root) + over_mu * (over_mu * dq - Q)
            Mt[i, 0, j], Mt[i, 1, j] = moment, once
            Mt[i, 2, j] = over_mu * (moment - value - Q1)
            Mt[i, 3, j] = over_mu * (once - value * x - Q2)
    return Mt
