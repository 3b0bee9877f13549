"""Singularity functions of y'' = mu y + f, in forms that neither overflow nor cancel.

pi_k = x^k / k!, and E_k solves E_k'' = mu E_k + pi_(k-2) with E_k' = E_(k-1), so E_k = pi_k + mu E_(k+2).
A mode that is slow over the length in hand takes the power series, downward. A fast one takes decaying
exponentials, upward. Tables hold order k in row k + 1, from k = -1.
"""

from typing import Any

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import flag, inlined, inner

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
def _is_slow(lam: complex, length: float) -> bool:
    return (lam.real**2 + lam.imag**2) * length**2 <= SLOW**2


@inner
def _slow(mu: complex, x: float, pi: Array, rows: int, E: Array, j: int) -> None:
    """Column j of E for a slow mode: the series in its last two rows, then E_k = pi_k + mu E_(k+2)."""
    for row in range(rows - 1, -1, -1):
        if row >= rows - 2:
            E[row, j] = series(mu, x, row - 1, pi[row])
        else:
            E[row, j] = pi[row] + mu * E[row + 2, j]


@inlined
def decay(lam: Any, x: float) -> Any:
    """exp(-lambda x)."""
    return np.exp(-lam * x) if lam.real * x < NEGLIGIBLE else 0 * lam


@inner
def after_load(
    lam: Array, reach: Array, length: float, x: float, on: bool, rows: int, pi: Array, E: Array
) -> None:
    """pi and E at a distance x past a load. `reach` is 1 / lambda, or 0 for lambda = 0."""
    powers(x, on, pi)
    for j in range(len(lam)):
        if _is_slow(lam[j], length):
            _slow(lam[j] * lam[j], x, pi, rows, E, j)
        else:
            half = 0.5 * decay(lam[j], abs(x))
            E[0, j] = -half * lam[j]
            E[1, j] = half if on else -half  # E_0 jumps by 1 at the load
            inverse_mu = reach[j] * reach[j]
            for row in range(2, rows):
                E[row, j] = (E[row - 2, j] - pi[row - 2]) * inverse_mu


@inner
def about_centre(
    lam: Array, reach: Array, h: float, x: float, rows: int, pi: Array, E: Array, Z: Array
) -> None:
    """Functions that are even or odd about the middle of a length 2 h, at x from there:
    E follows the polynomials pi, and Z is unforced: cosh and sinh."""
    powers(x, flag(True), pi)
    for j in range(len(lam)):
        if _is_slow(lam[j], 2 * h):
            _slow(lam[j] * lam[j], x, pi, rows, E, j)
            for row in range(rows):
                Z[row, j] = E[row, j]
        else:
            from_right = decay(lam[j], h - x)
            from_left = decay(lam[j], h + x)
            Z[0, j] = (from_right - from_left) * lam[j]  # lambda sinh
            Z[1, j] = from_right + from_left  # cosh
            E[0, j] = E[1, j] = 0.0
            inverse_mu = reach[j] * reach[j]
            for row in range(2, rows):
                Z[row, j] = Z[row - 2, j] * inverse_mu
                E[row, j] = (E[row - 2, j] - pi[row - 2]) * inverse_mu
