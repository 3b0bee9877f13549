"""The Ritz basis of a panel of unit depth, sines along it by polynomials across, and its quadrature."""

from dataclasses import dataclass
from math import ceil, pi, sqrt

import numpy as np
from numpy.polynomial import legendre
from scipy.special import roots_legendre

from boxstrip.arrays import Array


@dataclass(frozen=True)
class Grid:
    """A size of basis, with Gauss points (x, y) and weights (dx, dy) that integrate its energies."""

    aspect: float
    sines: int
    degrees: int
    harmonics: int  # of the load
    x: Array
    dx: Array
    y: Array
    dy: Array


def gauss_grid(aspect: float, sines: int, degrees: int) -> Grid:
    """The grid for a basis of `sines` by `degrees` terms, on a panel of a/d = `aspect`."""
    # Beyond twice the sines, a harmonic does almost no work on the basis.
    harmonics = 4 * sines
    most_half_waves = 2 * sines + harmonics  # in the product of two sines and a harmonic
    along = ceil(pi / 4 * most_half_waves) + 16
    # Gauss points crowd at the edge as 1/n^2, so the last harmonic's layer needs about sqrt(k) of them.
    k = harmonics * pi / aspect
    across = degrees + 4 + ceil(2 * sqrt(k))
    x, dx = _gauss_rule(along, aspect)
    y, dy = _gauss_rule(across, 1.0)
    return Grid(aspect, sines, degrees, harmonics, x, dx, y, dy)


def _gauss_rule(count: int, length: float) -> tuple[Array, Array]:
    """Points and weights from 0 to `length`."""
    points, weights = roots_legendre(count)
    return length * (points + 1) / 2, length * weights / 2


def half_waves(xi: Array, count: int, aspect: float) -> Array:
    """sin(m pi x / aspect) at x = xi aspect, and two derivatives in x: (3, points, count)."""
    m = pi * np.arange(1, count + 1)
    phase = np.outer(xi, m)
    k = m / aspect
    return np.array([np.sin(phase), k * np.cos(phase), -(k**2) * np.sin(phase)])


def polynomials(y: Array, count: int, clamped: bool) -> Array:
    """Polynomials that vanish at 0 and 1 (with their slopes, if clamped), and two derivatives.

    Their curvatures are Legendre polynomials, which keeps the stiffness well conditioned at any degree.
    Shape (3, points, count).
    """
    curvatures = np.eye(count + 2)[:, 2:] if clamped else np.eye(count)
    shapes = legendre.legint(curvatures, 2, lbnd=-1)
    shapes[:2] -= legendre.legval(1.0, shapes) / 2  # take away the chord
    derivatives = [legendre.legder(shapes, order, scl=2) for order in range(3)]
    return np.array([legendre.legval(2 * y - 1, series).T for series in derivatives])
