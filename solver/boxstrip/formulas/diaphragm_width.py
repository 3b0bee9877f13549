"""The flange width that acts with a diaphragm: Nakai, Taido and Hayashi (1983), section 3, corrected.

l is the span across the girder between its outer webs, and the diaphragms are 2b apart. All carry the same
half-sine load, and the flange is in plane stress. eps_0 is the strain along a diaphragm's edge.
"""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.formulas.validity import Real, note, poisson, positive, within

__all__ = ["stress", "wide_limit", "width"]


def width(b: Real, l: Real, nu: Real = 0.3) -> Array:
    """The flange width that acts with a diaphragm: equation 33 of Nakai et al. (1983).

    Parameters
    ----------
    b : float or array
        Half the spacing of the diaphragms.
    l : float or array
        The span across the girder, between its outer webs.
    nu : float or array, default 0.3
        Poisson's ratio.

    Returns
    -------
    array
        b_m on one side, a length. It is the flange's force over t E eps_0, so it tends to b/(1 - nu^2)
        for close diaphragms.

    Raises
    ------
    InputError
        If a number is not finite or is outside its range.

    Examples
    --------
    >>> from boxstrip.formulas import diaphragm_width
    >>> print(f"{diaphragm_width.width(b=2.5, l=22.0):.3f}")
    2.454
    """
    z, D = _scaled(b, l, nu)
    return l / (np.pi * (1 + nu)) * np.expm1(-2 * z) ** 2 / D


def wide_limit(b: Real, l: Real, nu: Real = 0.3) -> Array:
    """`width` for diaphragms far apart: equation 34 of Nakai et al. (1983).

    Parameters
    ----------
    b : float or array
        Half the spacing of the diaphragms.
    l : float or array
        The span across the girder, between its outer webs.
    nu : float or array, default 0.3
        Poisson's ratio.

    Returns
    -------
    array
        b_m = 2 l/(pi (1 + nu) (3 - nu)). b only decides whether it applies.

    Raises
    ------
    InputError
        If a number is not finite or is outside its range.

    Warns
    -----
    RangeWarning
        If it is more than 10 % above `width`.

    Examples
    --------
    >>> from boxstrip.formulas import diaphragm_width
    >>> print(f"{diaphragm_width.wide_limit(b=10.0, l=22.0):.3f}")
    3.990
    """
    exact = width(b, l, nu)
    limit = np.ones_like(exact) * 2 * l / (np.pi * (1 + nu) * (3 - nu))
    note(
        limit > 1.1 * exact, "the diaphragms are close, so the wide limit is much too large; use equation 33"
    )
    return limit


def stress(eta: Real, b: Real, l: Real, nu: Real = 0.3) -> Array:
    """The flange's stress parallel to the diaphragms: equation 32 of Nakai et al. (1983).

    Parameters
    ----------
    eta : float or array
        x/b, from midway between two diaphragms; -1 to 1.
    b : float or array
        Half the spacing of the diaphragms.
    l : float or array
        The span across the girder, between its outer webs.
    nu : float or array, default 0.3
        Poisson's ratio.

    Returns
    -------
    array
        The stress over E eps_0.

    Raises
    ------
    InputError
        If a number is not finite or is outside its range.

    Examples
    --------
    >>> import numpy as np
    >>> from boxstrip.formulas import diaphragm_width
    >>> print(diaphragm_width.stress(np.array([0, 0.5, 1]), b=2.5, l=22.0).round(3))
    [0.935 0.97  1.076]
    """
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
