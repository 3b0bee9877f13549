"""A plane-stress triangle of any order, with its inner nodes condensed."""

from functools import cache

import numpy as np
from scipy.special import eval_jacobi, roots_jacobi, roots_legendre

from boxstrip.arrays import Array
from boxstrip.section.condensation import condensed
from boxstrip_kernels.plane_stress import triangle_stiffnesses


@cache
def lobatto(order: int) -> Array:
    """The order + 1 Gauss-Lobatto points on 0..1."""
    inner, _ = roots_jacobi(order - 1, 1, 1)
    return np.concatenate([[0], (inner + 1) / 2, [1]])


def stiffness(corners: Array, order: int, E: float | Array, nu: float | Array) -> Array:
    """For unit thickness, over (ux, uy) around the edge: at each side's Lobatto points but its last.
    `corners` is (..., 3, 2), and `E` and `nu` broadcast over the triangles."""
    moduli = _moduli(corners, np.asarray(E), np.asarray(nu)).reshape(-1, 2, 2, 2, 2)
    products = _gradient_products(order)
    size, on_edge = 2 * products.shape[-1], 6 * order
    K = np.empty((len(moduli), size, size))
    triangle_stiffnesses(np.ascontiguousarray(moduli), products, K)
    return condensed(K, on_edge).reshape(*corners.shape[:-2], on_edge, on_edge)


def _moduli(corners: Array, E: Array, nu: Array) -> Array:
    """[..., a, b, r, s]: the plate's law in the unit triangle's axes r and s, for forces and motions along
    x and y."""
    x, y = np.moveaxis(corners[..., 1:, :] - corners[..., :1, :], -1, 0)
    jacobian = x[..., 0] * y[..., 1] - x[..., 1] * y[..., 0]
    d_dx, d_dy = y[..., ::-1] * (1, -1), x[..., ::-1] * (-1, 1)  # of r and s, times the jacobian
    xx, xy, yx, yy = (
        left[..., None] * right[..., None, :] for left in (d_dx, d_dy) for right in (d_dx, d_dy)
    )

    plate = (E / (1 - nu * nu) / jacobian)[..., None, None]
    nu = nu[..., None, None]
    shear = (1 - nu) / 2  # G over the plate modulus
    along_x = [xx + shear * yy, nu * xy + shear * yx]
    along_y = [nu * yx + shear * xy, yy + shear * xx]
    return np.moveaxis(plate * np.array([along_x, along_y]), (0, 1), (-4, -3))


@cache
def _gradient_products(order: int) -> Array:
    """[r, s, i, j]: the integral over the unit triangle of shape i's derivative r times shape j's s."""
    at_nodes = _orthogonal(*_nodes(order), order)[0]
    to_nodal = np.linalg.inv(at_nodes)  # each shape is 1 at its own node, and 0 at the others
    x, y, weights = _quadrature(order + 1)
    gradients = _orthogonal(x, y, order)[1:] @ to_nodal
    weighted = gradients * weights[:, None]
    return weighted.swapaxes(1, 2)[:, None] @ gradients


def _nodes(order: int) -> tuple[Array, Array]:
    """x and y on the unit triangle: around its edge, then the inner grid of Blyth and Pozrikidis (2006)."""
    steps = lobatto(order)
    edge = steps[:-1]
    zero = np.zeros(order)
    inner = [(i, j, order - i - j) for i in range(1, order) for j in range(1, order - i)]
    a, b, c = steps[np.array(inner).T]
    inner_x = (1 + 2 * a - b - c) / 3
    inner_y = (1 + 2 * b - a - c) / 3
    x = np.concatenate([edge, 1 - edge, zero, inner_x])
    y = np.concatenate([zero, edge, 1 - edge, inner_y])
    return x, y


def _quadrature(count: int) -> tuple[Array, Array, Array]:
    """x, y and weights: Gauss's points on the unit square (r, y), collapsed by x = r (1 - y)."""
    points, weights = roots_legendre(count)
    places = (points + 1) / 2
    r = np.tile(places, count)
    y = np.repeat(places, count)
    on_square = np.outer(weights, weights).ravel()
    return r * (1 - y), y, on_square * (1 - y) / 4


def _orthogonal(x: Array, y: Array, order: int) -> Array:
    """(value, d/dx, d/dy) x points x polynomials: the orthogonal basis of Dubiner (1991),

    f(a) g(b) (1 - y)^i,    f = P_i,    g = P_j^(2i+1, 0),    a = 2 x / (1 - y) - 1,    b = 2 y - 1
    """
    degrees = [(i, j) for i in range(order + 1) for j in range(order + 1 - i)]
    i, j = np.array(degrees).T
    x, y = x[:, None], y[:, None]
    width = np.maximum(1 - y, 1e-30)  # at the apex every term with a power of it vanishes
    a = np.clip(2 * x / width - 1, -1, 1)
    b = 2 * y - 1
    f, df = _jacobi(i, 0, a)
    g, dg = _jacobi(j, 2 * i + 1, b)

    power = width**i
    power_below = width ** np.maximum(i - 1, 0)
    value = f * g * power
    d_dx = 2 * df * g * power_below
    d_dy = (df * (1 + a) - i * f) * g * power_below + 2 * f * dg * power
    norm = np.sqrt((2 * i + 1) * (i + j + 1))
    return np.array([value, d_dx, d_dy]) * norm


def _jacobi(n: Array, alpha: Array | int, at: Array) -> tuple[Array, Array]:
    """P_n^(alpha, 0), and its slope (n + alpha + 1) / 2 P_(n-1)^(alpha+1, 1)."""
    factor = (n > 0) * (n + alpha + 1) / 2
    lower = eval_jacobi(np.maximum(n - 1, 0), alpha + 1, 1, at)
    return eval_jacobi(n, alpha, 0, at), factor * lower
