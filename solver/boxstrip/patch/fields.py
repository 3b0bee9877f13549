"""In-plane stresses of a panel under a unit patch load.

The panel has unit depth and thickness: 0 <= x <= aspect, and y runs from the loaded edge (0) to the other.
Compression is positive. The pressure is a sine series, sum p sin(k x), and each term has the Airy function
-p sin(k x) F(y) / k^2, so sigma_x vanishes on the stiffeners, which react in shear.
A field is an array (3, x, y) of sigma_x, sigma_y and tau.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from scipy.linalg import solve

from boxstrip.arrays import Array
from boxstrip.patch.basis import Grid, polynomials

Field: TypeAlias = Callable[[Grid, float], Array]

SIGMA_X, SIGMA_Y, TAU = range(3)


def plane_stress(grid: Grid, c_over_a: float) -> Array:
    """The elastic solution: F'''' - 2 k^2 F'' + k^4 F = 0, with F(0) = 1 and F'(0) = F(1) = F'(1) = 0."""
    k, p = _pressure(grid, c_over_a)
    # For each harmonic, the rows F(0), F(1), F'(0) and F'(1) of the four solutions.
    value, slope, _ = _biharmonic(k, np.array([0.0, 1.0]))
    conditions = np.concatenate([value, slope], axis=1)
    amplitudes = np.linalg.inv(conditions)[:, :, 0]  # for the right-hand side (1, 0, 0, 0)
    F = np.einsum("dnyb,nb->dny", _biharmonic(k, grid.y), amplitudes)
    return _series(grid, k, p, F)


def column(grid: Grid, c_over_a: float) -> Array:
    """The paper's field (1): sigma_y alone, falling linearly beneath the patch. It is not in equilibrium."""
    k, p = _pressure(grid, c_over_a)
    zero = np.zeros_like(grid.y)
    return _series(grid, k, p, np.array([1 - grid.y, zero, zero])[:, None])


def parabolic_reactions(grid: Grid, c_over_a: float) -> Array:
    """The elastic solution when the stiffeners' shear is parabolic, found independently of `plane_stress`.

    It is beam theory's field, plus the self-equilibrated polynomial one of least complementary energy.
    """
    k, p = _pressure(grid, c_over_a)
    y = grid.y
    F = 1 - 3 * y**2 + 2 * y**3
    F_y = 6 * y * (y - 1)
    F_yy = 12 * y - 6
    beam = _series(grid, k, p, np.array([F, F_y, F_yy])[:, None])

    # The Airy function X phi Y^T, which puts no stress on any edge.
    along = polynomials(grid.x / grid.aspect, grid.sines, clamped=True)
    X, X_x, X_xx = along / grid.aspect ** np.arange(3)[:, None, None]
    Y, Y_y, Y_yy = polynomials(y, grid.degrees, clamped=True)

    # The energy is least where the integral of (sigma_x + sigma_y)^2 is.
    laplacian = np.kron(X_xx, Y) + np.kron(X, Y_yy)
    weighted = laplacian.T * np.kron(grid.dx, grid.dy)
    beam_sum = (beam[SIGMA_X] + beam[SIGMA_Y]).ravel()
    phi = solve(weighted @ laplacian, -weighted @ beam_sum, assume_a="pos")
    phi = phi.reshape(grid.sines, grid.degrees)

    sigma_x = X @ phi @ Y_yy.T
    sigma_y = X_xx @ phi @ Y.T
    tau = -X_x @ phi @ Y_y.T
    return beam + np.array([sigma_x, sigma_y, tau])


def _pressure(grid: Grid, c_over_a: float) -> tuple[Array, Array]:
    """The wave number k and amplitude p of each odd harmonic of a unit load, centred on the edge."""
    n = np.arange(1, grid.harmonics + 1, 2)
    k = n * np.pi / grid.aspect
    at_middle = (-1) ** (n // 2)  # sin(n pi / 2)
    p = 2 / grid.aspect * at_middle * np.sinc(n * c_over_a / 2)
    return k, p


def _biharmonic(k: Array, y: Array) -> Array:
    """exp(-u) and u exp(-u), u being k times the distance from either edge: (derivative, k, y, 4)."""
    k = k[:, None]
    shapes = []
    for u, slope in ((k * y, -k), (k * (1 - y), k)):
        decay = np.exp(-u)
        shapes.append([slope**i * decay for i in range(3)])
        shapes.append([slope**i * (u - i) * decay for i in range(3)])
    return np.moveaxis(np.array(shapes), 0, -1)


def _series(grid: Grid, k: Array, p: Array, F: Array) -> Array:
    """Sum the harmonics, given F, F' and F'' as (3, k or 1, y)."""
    F, F_y, F_yy = np.broadcast_to(F, (3, k.size, grid.y.size))
    phase = np.outer(grid.x, k)
    sin, cos = np.sin(phase), np.cos(phase)
    sigma_x = -(sin * p / k**2) @ F_yy
    sigma_y = (sin * p) @ F
    tau = (cos * p / k) @ F_y
    return np.array([sigma_x, sigma_y, tau])
