"""Singularity functions of y'' = mu y + f, in forms that neither overflow nor cancel.

pi_k = x^k / k!, and E_k solves E_k'' = mu E_k + pi_(k-2) with E_k' = E_(k-1), so E_k = pi_k + mu E_(k+2).
A mode that is slow over the length in hand takes the power series, and a fast one takes decaying
exponentials.
"""

from typing import Any

import numpy as np

from boxstrip_kernels.compiling import inlined

SLOW = 3.0  # a mode is slow while |lambda| times the length is at most this
NEGLIGIBLE = 40.0  # exp(-40) is below rounding
START, ORDER = range(2)  # an event's z, and whether it is concentrated (0), uniform (1) or rising (2)
_LAST_TERM = 1e-17  # a series ends at a term this small beside its first
_RECIPROCALS = 1 / np.arange(1, 10)


@inlined
def power(x: float, k: int) -> float:
    """pi_k(x), which is zero for a negative k."""
    value = 1.0 if k >= 0 else 0.0
    for i in range(k):
        value *= x * _RECIPROCALS[i]
    return value


@inlined
def ramp(past: float, k: int) -> float:
    """pi_k of the distance `past` the start of a load, or nothing before it."""
    return power(past, k) if past >= 0 else 0.0


@inlined
def series(mu: Any, x: float, k: int, first: float) -> Any:
    """E_k for a slow mode: the sum over i of mu^i pi_(k+2i), where `first` is pi_k."""
    term = total = first + 0 * mu
    while mu != 0 and abs(term.real) + abs(term.imag) > _LAST_TERM * abs(first):
        term *= mu * (x * x / ((k + 1) * (k + 2)))
        total += term
        k += 2
    return total


@inlined
def integrals(mu: float, x: float, k: int) -> tuple[float, float, float, float]:
    """E_k for a slow mode, and its three integrals."""
    pi0 = power(x, k)
    pi1 = pi0 * x * _RECIPROCALS[k]
    pi2 = pi1 * x * _RECIPROCALS[k + 1]
    pi3 = pi2 * x * _RECIPROCALS[k + 2]
    E2, E3 = series(mu, x, k + 2, pi2), series(mu, x, k + 3, pi3)
    return pi0 + mu * E2, pi1 + mu * E3, E2, E3


@inlined
def decay(lam: Any, x: float) -> Any:
    """exp(-lambda x)."""
    return np.exp(-lam * x) if lam.real * x < NEGLIGIBLE else 0 * lam
