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
    """The effective share of b, the outstand or half the web spacing, in a span or over an inner support.

    l is L for a simple span, 0.8 L in an end span, 0.6 L in an inner span and 0.2 (L1 + L2) over a support.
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
