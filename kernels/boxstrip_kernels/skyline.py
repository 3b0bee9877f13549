"""The least positive eigenvalue of K x = lambda G x, for sparse symmetric K > 0 and any symmetric G.

A matrix is its lower triangle, row by row, each row from its first entry that is not zero:
row i is `matrix[starts[i] : starts[i + 1]]`, and ends on the diagonal. `starts` is unsigned.

K - shift G has a Cholesky factor exactly when the shift is below the eigenvalue. So every trial narrows a
bracket, and no mode can be missed, however close its neighbours lie.
"""

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import inner, kernel

BRACKET = 1e-6  # its final relative width; the Rayleigh quotient inside it is usually good to rounding
_ONE = np.uint64(1)  # unsigned indices need no check for wrapping round
_MOST_TRIALS = 400
_FIRST_MARGIN = 0.02  # the first shift lies this share below the guess's Rayleigh quotient
_INVERSE_ITERATIONS = 3  # with each factor


@inner
def _factor(L: Array, starts: Array, x: Array) -> bool:
    """Cholesky in place, with the diagonal inverted. If that fails, x becomes a vector with x^T L x <= 0."""
    for i in range(np.uint64(len(x))):
        begin, end = starts[i], starts[i + _ONE] - _ONE
        pivot = L[end]
        for at in range(begin, end):
            last = starts[i + _ONE - (end - at)] - _ONE
            shared = min(at - begin, last - starts[i - (end - at)])
            total = L[at]
            for c in range(shared):
                total -= L[at - shared + c] * L[last - shared + c]
            L[at] = total * L[last]
            pivot -= L[at] * L[at]
        if not pivot > 0:
            x[:] = 0
            x[i] = L[end] = 1
            _back(L, starts, x, i + _ONE)
            return False
        L[end] = 1 / np.sqrt(pivot)
    return True


@inner
def _forward(L: Array, starts: Array, b: Array, x: Array) -> None:
    """x = L^-1 b."""
    for i in range(np.uint64(len(x))):
        total, end = b[i], starts[i + _ONE] - _ONE
        for at in range(starts[i], end):
            total -= L[at] * x[i + at - end]
        x[i] = total * L[end]


@inner
def _back(L: Array, starts: Array, x: Array, rows: np.uint64) -> None:
    """x = L^-T x, in the first `rows`."""
    for done in range(rows):
        i = rows - _ONE - done
        end = starts[i + _ONE] - _ONE
        x[i] = value = x[i] * L[end]
        for at in range(starts[i], end):
            x[i + at - end] -= L[at] * value


@inner
def _times(matrix: Array, starts: Array, x: Array, out: Array) -> float:
    """out = matrix x. Returns x^T matrix x."""
    form = 0.0
    for i in range(np.uint64(len(x))):
        total, value, end = 0.0, x[i], starts[i + _ONE] - _ONE
        for at in range(starts[i], end):
            total += matrix[at] * x[i + at - end]
            out[i + at - end] += matrix[at] * value
        out[i] = total + matrix[end] * value
        form += (total + out[i]) * value
    return form


@inner
def _least(K: Array, G: Array, starts: Array, ceiling: float, x: Array) -> float:
    """The eigenvalue, or infinity if it is above `ceiling`. The guess x becomes the mode: x^T G x = 1."""
    L, pull = np.empty(len(K)), np.empty(len(x))
    work = _times(G, starts, x, pull)
    energy = _times(K, starts, x, pull)
    guessed = 0 < energy < ceiling * work
    low = 0.0
    high = energy / work if guessed else np.inf
    margin = _FIRST_MARGIN
    for _ in range(_MOST_TRIALS):
        # Past the middle of the bracket, no negative eigenvalue is nearer to the shift than the one wanted.
        shift = min(max(high * (1 - margin), (low + high) / 2), ceiling)
        for at in range(len(K)):
            L[at] = K[at] - shift * G[at]
        if not _factor(L, starts, x):  # the shift is above the eigenvalue
            work = _times(G, starts, x, pull)
            energy = _times(K, starts, x, pull)
            if not (work > 0 and energy > 0):
                return np.nan
            high = min(shift, energy / work)
            margin = min(8 * margin, 0.5)
            low = low if low < high else high * (1 - margin)  # rounding can close the bracket too far
            continue
        if shift == ceiling:
            return np.inf
        low = shift
        done = high - low <= BRACKET * high
        _times(G, starts, x, pull)
        for _ in range(1 if done else _INVERSE_ITERATIONS):
            _forward(L, starts, pull, x)
            energy = 0.0
            for i in range(len(x)):
                energy += x[i] * x[i]
            _back(L, starts, x, np.uint64(len(x)))
            work = _times(G, starts, x, pull)
            if not work > 0:
                return np.nan
            scale = 1 / np.sqrt(work)
            for i in range(len(x)):
                x[i] *= scale
                pull[i] *= scale
            quotient = min(high, shift + energy / work)
            margin = max(4 * (1 - quotient / high), BRACKET / 2)
            high = quotient
        if done:
            return high
    return np.nan


@kernel
def least_eigenvalues(
    K: Array, G: Array, starts: Array, ceiling: float, t: Array, x: Array, out: Array, modes: Array
) -> None:
    """For each t, the eigenvalue of (K[0] / t + K[1] + t K[2]) x = lambda (G[0] + t G[1]) x.

    Fills `out` (2, len(t)) with lambda and d lambda / d ln t, and `modes` (len(t), size). Each mode is the
    guess for the next, and `x` for the first. NaN means that rounding has left K indefinite.
    """
    entries = K.shape[1]
    Kt, Gt = np.empty(entries), np.empty(entries)
    spare = np.empty(len(x))
    for j in range(len(t)):
        tj = t[j]
        for at in range(entries):
            Kt[at] = K[0, at] / tj + K[1, at] + tj * K[2, at]
            Gt[at] = G[0, at] + tj * G[1, at]
        lam = _least(Kt, Gt, starts, ceiling, x)
        out[0, j] = lam

        # With x^T G x = 1, d lambda / d ln t = x^T t (dK/dt - lambda dG/dt) x.
        for at in range(entries):
            Kt[at] = tj * (K[2, at] - lam * G[1, at]) - K[0, at] / tj
        out[1, j] = _times(Kt, starts, x, spare)
        for i in range(len(x)):
            modes[j, i] = x[i]
