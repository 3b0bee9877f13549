"""Effective width for shear lag by EN 1993-1-5:2006, section 3, for comparison.

Taken from open implementations that agree with each other, not from the standard's own text.
"""

from typing import Literal

import numpy as np

from boxstrip.arrays import Array
from boxstrip.formulas.validity import Real, one_of, positive, within

__all__ = ["width"]

_NO_LAG = 0.02  # the whole flange acts up to this kappa


def width(
    b0: Real,
    Le: Real,
    place: Literal["sagging", "hogging", "cantilever", "end support"],
    rib_share: Real = 0.0,
) -> Array:
    """The effective width for shear lag by EN 1993-1-5:2006, section 3.

    Parameters
    ----------
    b0 : float or array
        The outstand, or half the web spacing.
    Le : float or array
        The length between zeros of the moment: L for a simple span and, unconfirmed, 0.85 L in an end span,
        0.70 L in an inner span, 0.25 (L1 + L2) over a support and 2 L for a cantilever.
    place : {"sagging", "hogging", "cantilever", "end support"}
        Where the section lies.
    rib_share : float or array, default 0
        The ribs' area over the plate's.

    Returns
    -------
    array
        beta = b_eff/b0.

    Raises
    ------
    InputError
        If `place` is unknown, or a number is outside its range.

    Examples
    --------
    >>> from boxstrip.formulas import en1993_width
    >>> print(f"{en1993_width.width(b0=3.0, Le=24.0, place='sagging'):.3f}")  # 1/(1 + 6.4/8^2)
    0.909
    """
    one_of("place", place, ("sagging", "hogging", "cantilever", "end support"))
    alpha_0 = np.sqrt(1 + within("rib_share", rib_share, 0))
    kappa = alpha_0 * positive("b0", b0) / positive("Le", Le)
    k = np.maximum(kappa, _NO_LAG)  # below this the branches are not used, and the hogging one has a pole
    if place in ("hogging", "cantilever"):
        narrow = 1 / (1 + 6 * (k - 1 / (2500 * k)) + 1.6 * k**2)
        wide = 1 / (8.6 * k)
    else:
        narrow = 1 / (1 + 6.4 * k**2)
        wide = 1 / (5.9 * k)
    beta = np.where(k <= 0.7, narrow, wide)
    if place == "end support":
        beta = beta * np.minimum(1, 0.55 + 0.025 / k)
    return np.where(kappa <= _NO_LAG, 1.0, beta)[()]
