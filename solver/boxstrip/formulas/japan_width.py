"""Effective width by the Japanese highway bridge rule, for comparison.

Taken from open implementations that agree with each other. That it is the rule of the Specifications for
Highway Bridges is unconfirmed.
"""

from typing import Literal

import numpy as np

from boxstrip.arrays import Array
from boxstrip.formulas.validity import Real, one_of, positive

__all__ = ["width"]


def width(b: Real, l: Real, place: Literal["span", "support"]) -> Array:
    """The effective width by the Japanese highway bridge rule.

    Parameters
    ----------
    b : float or array
        The outstand, or half the web spacing.
    l : float or array
        L for a simple span, 0.8 L in an end span, 0.6 L in an inner span and 0.2 (L1 + L2) over a support.
    place : {"span", "support"}
        In a span, or over an inner support.

    Returns
    -------
    array
        The effective share of b.

    Raises
    ------
    InputError
        If `place` is unknown, or a length is not above 0.

    Examples
    --------
    >>> from boxstrip.formulas import japan_width
    >>> print(f"{japan_width.width(b=3.0, l=24.0, place='span'):.3f}")  # 1.1 - 2 b/l
    0.850
    """
    one_of("place", place, ("span", "support"))
    r = positive("b", b) / positive("l", l)
    if place == "span":
        no_lag = r <= 0.05
        narrow = 1.1 - 2 * r
    else:
        no_lag = r <= 0.02
        narrow = 1.06 - 3.2 * r + 4.5 * r**2
    wide = 0.15 / r
    return np.select([no_lag, r < 0.3], [1.0, narrow], wide)[()]
