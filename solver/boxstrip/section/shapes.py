"""Hierarchical shapes across a strip, on 0 <= s <= 1.

Shapes 0 to p are continuous at the ends: two lines, then integrated Legendre bubbles. The rest have
continuous slopes too: the cubic Hermite values and slopes, then bubbles up to degree q.
"""

from functools import cache

import numpy as np
from numpy.polynomial.legendre import legder, leggauss, legint, legvander

from boxstrip.arrays import Array

# As Legendre series in 2 s - 1.
_LINES = np.array([[1, -1], [1, 1]]) / 2
_HERMITE = np.array([[30, -36, 0, 6], [30, 36, 0, -6], [5, -3, -5, 3], [-5, -3, 5, 3]]) / 60

ORTHOGONAL = 1e-13  # of two shapes' norms: a smaller integral of their product is rounding


class Shapes:
    """The shapes of u and v up to degree p, and then those of w and beta up to degree q.

    `integrals[d, e, i, j]` is that of shape i's derivative d times shape j's derivative e.
    `series` (term, shape) are the shapes as Legendre series in 2 s - 1.
    `ends` holds the shapes `at` s = 0 and 1, and `whole` their `mean` over the strip.
    """

    def __init__(self, p: int, q: int) -> None:
        self._degree = max(p, q)
        self.series = _legendre_series(p, q)
        self._series = _with_derivatives(self.series)
        x, weights = leggauss(self._degree + 1)
        self._gauss = (x + 1) / 2, weights / 2
        self.integrals = self._products()
        self.ends = self.at(np.array([0.0, 1.0]))
        self.whole = self.mean(0.0, 1.0)

    def at(self, s: Array) -> Array:
        """(places, derivative 0 to 2, shape)."""
        values = legvander(2 * s - 1, self._degree) @ self._series.reshape(self._degree + 1, -1)
        return values.reshape(len(s), *self._series.shape[1:])

    def mean(self, start: float, end: float) -> Array:
        """(derivative, shape): the means between two places."""
        s, weights = self._gauss
        return np.tensordot(weights, self.at(start + (end - start) * s), 1)

    def over(self, start: float, end: float) -> Array:
        """As `mean`. Two places that are equal are at one of the strip's ends."""
        if start == end:
            return self.ends[int(start)]
        return self.whole if end - start == 1 else self.mean(start, end)

    def _products(self) -> Array:
        """`integrals`. What orthogonality makes zero is kept exactly zero, so the matrices stay sparse."""
        s, weights = self._gauss
        values = self.at(s)
        integrals = np.einsum("g,gdi,gej->deij", weights, values, values)
        norms = np.sqrt(np.einsum("ddii->di", integrals))
        rounding = ORTHOGONAL * norms[:, None, :, None] * norms[None, :, None, :]
        integrals[abs(integrals) < rounding] = 0
        return np.ascontiguousarray(integrals)


@cache
def shapes(p: int, q: int) -> Shapes:
    """The `Shapes` of these degrees, made once."""
    return Shapes(p, q)


def _legendre_series(p: int, q: int) -> Array:
    """(term, shape): each shape as a Legendre series in 2 s - 1."""
    terms = max(p, q) + 1
    legendre = np.eye(terms)
    integrated_once = legint(legendre, 1, lbnd=-1, scl=0.5)[:terms]
    integrated_twice = legint(legendre, 2, lbnd=-1, scl=0.5)[:terms]

    lines = legendre[:, :2] @ _LINES.T
    bubbles = integrated_once[:, 1:p]  # no value at either end
    hermite = legendre[:, :4] @ _HERMITE.T
    level_bubbles = integrated_twice[:, 2 : q - 1]  # and no slope
    return np.hstack([lines, bubbles, hermite, level_bubbles])


def _with_derivatives(series: Array) -> Array:
    """(term, derivative 0 to 2 by s, shape)."""
    each = []
    for times in range(3):
        derivative = legder(series, times, scl=2)
        each.append(np.pad(derivative, ((0, times), (0, 0))))
    return np.stack(each, axis=1)
