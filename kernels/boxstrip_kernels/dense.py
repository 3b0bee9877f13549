"""Linear algebra for matrices so small that a LAPACK call costs more than its arithmetic."""

import math

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import inner, kernel

_EQUAL_PIVOT = 0.999  # a pivot this near the best counts as equal to it
_DEPENDENT = 1e-9  # a row that elimination shrinks to this share of itself depends on the others
_ROUNDING = 2e-16  # an off-diagonal entry this small beside its neighbours on the diagonal is zero
_MOST_SWEEPS = 60  # for one eigenvalue


@inner
def product(a: Array, b: Array) -> Array:
    """a b, skipping the zeros of a."""
    out = np.zeros((a.shape[0], b.shape[1]))
    for i in range(a.shape[0]):
        for k in range(a.shape[1]):
            if a[i, k] != 0:
                factor = a[i, k]
                for j in range(b.shape[1]):
                    out[i, j] += factor * b[k, j]
    return out


@inner
def dots(a: Array, b: Array) -> Array:
    """a b^T: each row of a with each row of b."""
    out = np.empty((len(a), len(b)))
    for i in range(len(a)):
        for j in range(len(b)):
            total = 0.0
            for k in range(a.shape[1]):
                total += a[i, k] * b[j, k]
            out[i, j] = total
    return out


@inner
def transposed(a: Array) -> Array:
    """a^T, as a new array in C order."""
    out = np.empty((a.shape[1], a.shape[0]))
    for i in range(a.shape[0]):
        for j in range(a.shape[1]):
            out[j, i] = a[i, j]
    return out


@inner
def invert_factor(g: Array) -> None:
    """Overwrite a matrix a with the lower triangle G for which G a G^T = I, or with NaN unless it is positive
    definite. Gauss's elimination, which builds G in the columns that it clears."""
    n = len(g)
    row = np.empty(n)
    for k in range(n):
        inverse = 1 / g[k, k]
        scale = math.sqrt(inverse)
        g[k, k] = 1.0
        for j in range(n):
            row[j] = g[k, j]
            g[k, j] = scale * row[j] if j <= k else 0.0
        for i in range(k + 1, n):
            factor = row[i] * inverse
            if factor != 0:
                for j in range(n):
                    g[i, j] -= factor * row[j]
            g[i, k] = -factor


@inner
def divide(a: Array, b: Array) -> None:
    """Overwrite b with a^-1 b, by Gauss's elimination, which reads only the upper triangle of a
    and destroys it. A matrix that is not positive definite gives NaN."""
    n, columns = b.shape
    for k in range(n):
        a[k, k] = inverse = 1 / a[k, k] if a[k, k] > 0 else np.nan
        for i in range(k + 1, n):
            factor = a[k, i] * inverse
            if factor != 0:
                for j in range(i, n):
                    a[i, j] -= factor * a[k, j]
                for j in range(columns):
                    b[i, j] -= factor * b[k, j]
    for i in range(n - 1, -1, -1):
        for j in range(columns):
            total = b[i, j]
            for k in range(i + 1, n):
                total -= a[i, k] * b[k, j]
            b[i, j] = total * a[i, i]


@inner
def null_space(matrix: Array) -> tuple[Array, Array]:
    """Columns that span the null space, and the unknown that is 1 in each of them and 0 in the others.
    Gauss-Jordan elimination; among equal pivots it keeps the earlier unknowns free."""
    a = matrix.copy()
    rows, columns = a.shape
    pivot_row = np.full(columns, -1)
    rank = 0
    for i in range(rows):
        size, best, pivot = 0.0, 0.0, 0
        for j in range(columns):
            size = max(size, abs(matrix[i, j]))
            if abs(a[i, j]) >= _EQUAL_PIVOT * best:
                best, pivot = max(best, abs(a[i, j])), j
        if best > _DEPENDENT * size:
            pivot_row[pivot] = i
            rank += 1
            for k in range(rows):
                factor = a[k, pivot] / a[i, pivot]
                if k != i and factor != 0:
                    for j in range(columns):
                        a[k, j] -= factor * a[i, j]
    basis = np.zeros((columns, columns - rank))
    free = np.full(columns - rank, 0)
    k = 0
    for j in range(columns):
        if pivot_row[j] < 0:
            basis[j, k], free[k] = 1.0, j
            for other in range(columns):
                if pivot_row[other] >= 0:
                    basis[other, k] = -a[pivot_row[other], j] / a[pivot_row[other], other]
            k += 1
    return basis, free


@inner
def _tridiagonalise(a: Array, d: Array, e: Array, q: Array) -> None:
    """Householder reduction of a (destroyed) to diagonal d and off-diagonal e. q, zero on entry, gets Q^T."""
    n = len(a)
    p, scale = np.empty(n), np.zeros(n)
    for i in range(n - 1, 0, -1):
        d[i] = a[i, i]
        norm = 0.0
        for k in range(i):
            norm += a[i, k] * a[i, k]
        if norm == 0:
            continue
        e[i - 1] = -math.copysign(math.sqrt(norm), a[i, i - 1])
        scale[i] = 1 / (norm - a[i, i - 1] * e[i - 1])
        a[i, i - 1] -= e[i - 1]  # row i now holds the reflector
        along = 0.0
        for j in range(i):
            total = 0.0
            for k in range(i):
                total += a[j, k] * a[i, k]
            p[j] = total * scale[i]
            along += p[j] * a[i, j]
        for j in range(i):
            p[j] -= 0.5 * along * scale[i] * a[i, j]
        for j in range(i):
            first, second = a[i, j], p[j]
            for k in range(i):
                a[j, k] -= first * p[k] + second * a[i, k]
    d[0] = a[0, 0]
    for i in range(n):
        q[i, i] = 1.0
        for j in range(i):
            total = 0.0
            for k in range(i):
                total += q[j, k] * a[i, k]
            total *= scale[i]
            for k in range(i):
                q[j, k] -= total * a[i, k]


@kernel
def symmetric_eigen(a: Array) -> tuple[Array, Array]:
    """Eigenvalues of a symmetric a (destroyed) in no order, and the eigenvectors as rows.
    Implicit QL with Wilkinson's shift; if it does not converge, the eigenvalue is NaN."""
    n = len(a)
    d, e, q = np.zeros(n), np.zeros(n), np.zeros((n, n))
    _tridiagonalise(a, d, e, q)
    for low in range(n):
        for sweep in range(_MOST_SWEEPS + 1):
            high = low
            while high < n - 1 and abs(e[high]) > _ROUNDING * (abs(d[high]) + abs(d[high + 1])):
                high += 1
            if high == low:
                break
            if sweep == _MOST_SWEEPS:
                d[low] = np.nan
                break
            g = (d[low + 1] - d[low]) / (2 * e[low])
            g = d[high] - d[low] + e[low] / (g + math.copysign(math.sqrt(g * g + 1), g))
            s, c, p = 1.0, 1.0, 0.0
            for i in range(high - 1, low - 1, -1):
                f, b = s * e[i], c * e[i]
                square = f * f + g * g
                r, inverse = math.sqrt(square), 1 / square  # neither waits for the other
                shifted = d[i + 1] - p
                turned = ((d[i] - shifted) * f + 2 * g * b) * inverse
                s, c = f * inverse * r, g * inverse * r
                p, g = f * turned, g * turned - b
                e[i + 1], d[i + 1] = r, shifted + p
                for k in range(n):  # the same plane rotation, on the eigenvectors
                    upper, lower = q[i, k], q[i + 1, k]
                    q[i, k] = c * upper - s * lower
                    q[i + 1, k] = s * upper + c * lower
            d[low] -= p
            e[low], e[high] = g, 0.0
    return d, q
