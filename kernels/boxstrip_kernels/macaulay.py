"""Singularity functions of y'' = mu y + f, in forms that neither overflow nor cancel.

pi_k = x^k / k!, and E_k solves E_k'' = mu E_k + pi_(k-2) with E_k' = E_(k-1), so E_k = pi_k + mu E_(k+2).
A mode that is slow over the length in hand takes the power series, and a fast one takes decaying
exponentials. Tables hold order k in row k + 1, from k = -1.
"""

from typing import Any

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import inlined

SLOW = 3.0  # a mode is slow while |lambda| times the length is at most this
NEGLIGIBLE = 40.0  # exp(-40) is below rounding
ROWS = 10
START, ORDER = range(2)  # an event's z, and whether it is concentrated (0), uniform (1) or rising (2)
_LAST_TERM = 1e-17  # a series ends at a term this small beside its first
_RECIPROCALS = 1 / np.arange(1, ROWS)


@inlined
def powers(x: float, on: bool, pi: Array) -> None:
    """pi_k(x), or zero before the load begins."""
    pi[0], pi[1] = 0.0, 1.0 if on else 0.0
    for k in range(1, len(pi) - 1):
        pi[k + 1] = pi[k] * (x * _RECIPROCALS[k - 1])


@inlined
def series(mu: Any, x: float, k: int, power: float) -> Any:
    """E_k for a slow mode: the sum over i of mu^i pi_(k+2i), where `power` is pi_k."""
    term = total = power + 0 * mu
    while mu != 0 and abs(term.real) + abs(term.imag) > _LAST_TERM * abs(power):
        term *= mu * (x * x / ((k + 1) * (k + 2)))
        total += term
        k += 2
    return total


@inlined
def decay(lam: Any, x: float) -> Any:
    """exp(-lambda x)."""
    return np.exp(-lam * x) if lam.real * x < NEGLIGIBLE else 0 * lam
