"""The flange width that acts with a diaphragm: Nakai, Taido and Hayashi (1983), section 3, corrected.

l is the span across the girder between its outer webs, and the diaphragms are 2b apart. All carry the same
half-sine load, and the flange is in plane stress. eps_0 is the strain along a diaphragm's edge.
"""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.formulas.validity import Real, note, poisson, positive, within

__all__ = ["stress", "wide_limit", "width"]


def width(b: Real, l: Real, nu: Real = 0.3) -> Array:
    """b_m on one side (equation 33): the flange's force over t E eps_0, so it tends to b/(1 - nu^2)."""
    z, D = _scaled(b, l, nu)
    return l / (np.pi * (1 + nu)) * np.expm1(-2 * z) ** 2 / D


def wide_limit(b: Real, l: Real, nu: Real = 0.3) -> Array:
    """`width` for diaphragms far apart (equation 34). b only decides whether it applies."""
    exact = width(b, l, nu)
    limit = np.ones_like(exact) * 2 * l / (np.pi * (1 + nu) * (3 - nu))
    note(
        limit > 1.1 * exact, "the diaphragms are close, so the wide limit is much too large; use equation 33"
    )
    return limit


def stress(eta: Real, b: Real, l: Real, nu: Real = 0.3) -> Array:
    """The stress along the diaphragms over E eps_0 (equation 32), at eta = x/b from midway between them."""
    z, D = _scaled(b, l, nu)
    kx = z * np.abs(within("eta", eta, -1, 1))
    # Each hyperbolic function is taken without its growing exponential, so nothing overflows.
    sinh_z = -np.expm1(-2 * z) / 2
    cosh_z = 1 - sinh_z
    sinh_kx = -np.expm1(-2 * kx) / 2
    cosh_kx = 1 - sinh_kx
    A = sinh_z
    B = (1 - nu) / (1 + nu) * sinh_z - z * cosh_z
    profile = A * kx * sinh_kx + (2 * A + B) * cosh_kx
    return 2 / D * np.exp(kx - z) * profile


def _scaled(b: Real, l: Real, nu: Real) -> tuple[Array, Array]:
    """z = pi b/l, and the denominator D times exp(-2z), which cannot overflow."""
    z = np.pi * positive("b", b) / positive("l", l)
    nu = poisson(nu)
    D = -(3 - nu) * np.expm1(-4 * z) / 2 - 2 * (1 + nu) * z * np.exp(-2 * z)
    return z, D
