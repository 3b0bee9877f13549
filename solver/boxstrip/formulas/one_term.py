"""The one-term theory of shear lag: a flange adds (1 - |y/b|^n) f(x) to the plane-section displacement.

n = 2 is Kondo, Komatsu and Nakai (1962), n = 3 Reissner (1946), n = 4 Nakai, Taido and Hayashi (1983).
b is half the web spacing. omega is the flange's axial over twice its shear stiffness, and kappa is its share
of the section's stiffness (`Cell` gives both). Every number may be an array, and they broadcast together.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from boxstrip.arrays import Array
from boxstrip.formulas.span import Beam, Span, Uniform
from boxstrip.formulas.validity import Real, note, positive, quotient, within

__all__ = ["constants", "deflection", "negative_lag_start", "stress", "width"]

_SHORTEST = 3 - 1e-9  # the least l/b of the papers' tables, less rounding
_NEAR_TIP = 1 - 1e-6  # a share of a cantilever's length; at the tip itself the lag is zero


class Constants(NamedTuple):
    """The constants of m'' - alpha^2 m = -beta q for the extra moment m, and of EI w'' = -(M + r m).

    Attributes
    ----------
    alpha : array
        The rate at which the lag dies away, per unit length.
    beta : array
        The extra moment over `Span.lag`.
    r : array
        The share of the extra moment that bends the girder, c1 kappa.

    Examples
    --------
    >>> from boxstrip.formulas import one_term
    >>> print(f"{one_term.constants(b=3.0, omega=2.0, kappa=0.75).r:.3f}")  # 2/3 of kappa
    0.500
    """

    alpha: Array
    beta: Array
    r: Array


def shape(eta: Real, exponent: Real) -> Array:
    """The flange's warping at eta = y/b, from midway between the webs."""
    return 1 - np.abs(within("eta", eta, -1, 1)) ** exponent


def shape_means(exponent: Real) -> tuple[Array, Array, Array]:
    """c1, c2, c3: the means over the flange of the shape, its square and the square of its slope."""
    n = within("exponent", exponent, 1, 100)
    c1 = n / (n + 1)
    c2 = 2 * n**2 / ((n + 1) * (2 * n + 1))
    c3 = n**2 / (2 * n - 1)
    return c1, c2, c3


def constants(b: Real, omega: Real, kappa: Real, exponent: Real = 2) -> Constants:
    """Equation 35 of Kondo et al. (1962) and Table 1 of Nakai et al. (1983), for any exponent.

    Parameters
    ----------
    b : float or array
        Half the web spacing.
    omega, kappa : float or array
        The flange's stiffness ratio, above 0, and its share of the section's stiffness, 0 to 1.
    exponent : float or array, default 2
        n of the flange's shape, from 1 to 100.

    Returns
    -------
    Constants
        alpha, beta and r.

    Raises
    ------
    InputError
        If a number is not finite or is outside its range.

    Examples
    --------
    >>> from boxstrip.formulas import one_term
    >>> alpha, beta, r = one_term.constants(b=1.0, omega=3.0, kappa=0.7)
    >>> print(f"{alpha:.3f} {beta:.3f}")  # sqrt(beta/omega)/b and 1.5/(1.2 - kappa)
    1.000 3.000
    """
    b = positive("b", b)
    omega = positive("omega", omega)
    kappa = within("kappa", kappa, 0, 1)
    c1, c2, c3 = shape_means(exponent)
    beta = c1 / (c2 - c1**2 * kappa)
    alpha = np.sqrt(c3 * beta / (2 * c1 * omega)) / b
    return Constants(alpha, beta, r=c1 * kappa)


def width(beam: Beam, x: Real, b: Real, omega: Real, kappa: Real, exponent: Real = 2) -> Array:
    """The effective width: equation 39 of Kondo et al. (1962), and 13 of Nakai et al. (1983).

    Parameters
    ----------
    beam : Span or Continuous
        The girder and its loads.
    x : float or array
        The place along it.
    b : float or array
        Half the web spacing.
    omega, kappa : float or array
        The flange's stiffness ratio, above 0, and its share of the section's stiffness, 0 to 1.
    exponent : float or array, default 2
        n of the flange's shape, from 1 to 100.

    Returns
    -------
    array
        b_m/b, the flange's mean stress over its stress at the web. NaN where there is no stress.

    Raises
    ------
    InputError
        If a number is not finite or is outside its range.

    Warns
    -----
    RangeWarning
        If l/b is below 3, or b_m/b is outside 0 to 2.

    Examples
    --------
    >>> from boxstrip.formulas import one_term
    >>> from boxstrip.formulas.span import Span, Uniform
    >>> span = Span(30.0, [Uniform(10.0)])
    >>> print(f"{one_term.width(span, 15.0, b=3.0, omega=2.0, kappa=0.75):.3f}")
    0.902
    """
    alpha, beta, r = constants(b, omega, kappa, exponent)
    c1, _, _ = shape_means(exponent)
    m = beta * beam.lag(x, alpha)
    at_web = beam.moment(x) + r * m
    ratio = 1 - c1 * quotient(m, at_web)
    note_doubts(ratio, beam.span(x) / b)
    return ratio


def stress(beam: Beam, x: Real, eta: Real, b: Real, omega: Real, kappa: Real, exponent: Real = 2) -> Array:
    """The stress across a flange: equations 7, 10 and 11 of Nakai et al. (1983).

    Parameters
    ----------
    beam : Span or Continuous
        The girder and its loads.
    x : float or array
        The place along it.
    eta : float or array
        y/b, from midway between the webs; -1 to 1.
    b : float or array
        Half the web spacing.
    omega, kappa : float or array
        The flange's stiffness ratio, above 0, and its share of the section's stiffness, 0 to 1.
    exponent : float or array, default 2
        n of the flange's shape, from 1 to 100.

    Returns
    -------
    array
        The moment, sagging positive, that would give this stress in beam theory. Divide it by the
        section modulus W.

    Raises
    ------
    InputError
        If a number is not finite or is outside its range.

    Examples
    --------
    >>> import numpy as np
    >>> from boxstrip.formulas import one_term
    >>> from boxstrip.formulas.span import Span, Uniform
    >>> span = Span(30.0, [Uniform(8.0)])  # M = 900 at mid-span
    >>> print(one_term.stress(span, 15.0, np.array([0, 1]), b=3.0, omega=2.0, kappa=0.75).round())
    [828. 972.]
    """
    alpha, beta, r = constants(b, omega, kappa, exponent)
    note_short(beam.span(x) / b)
    return beam.moment(x) + (r - shape(eta, exponent)) * beta * beam.lag(x, alpha)


def deflection(span: Span, x: Real, b: Real, omega: Real, kappa: Real, exponent: Real = 2) -> Array:
    """The deflection of a doubly symmetric box: Table 1 of Nakai et al. (1983).

    Parameters
    ----------
    span : Span
        The girder and its loads.
    x : float or array
        The place along it.
    b : float or array
        Half the web spacing.
    omega, kappa : float or array
        The flange's stiffness ratio, above 0, and its share of the section's stiffness, 0 to 1.
    exponent : float or array, default 2
        n of the flange's shape, from 1 to 100.

    Returns
    -------
    array
        EI times the deflection, downward, with shear lag but without web shear.

    Raises
    ------
    InputError
        If a number is not finite or is outside its range.

    Examples
    --------
    >>> from boxstrip.formulas import one_term
    >>> from boxstrip.formulas.span import Span, Uniform
    >>> span = Span(30.0, [Uniform(10.0)])
    >>> with_lag = one_term.deflection(span, 15.0, b=3.0, omega=2.0, kappa=0.75)
    >>> print(f"{with_lag / span.deflection(15.0):.3f}")
    1.091
    """
    alpha, beta, r = constants(b, omega, kappa, exponent)
    note_short(span.length / b)
    return span.deflection(x) + r * beta * span.lag_deflection(x, alpha)


def negative_lag_start(length: Real, b: Real, omega: Real, kappa: Real, exponent: Real = 2) -> Array:
    """Where negative shear lag begins on a uniformly loaded cantilever.

    Parameters
    ----------
    length : float or array
        The cantilever's length.
    b : float or array
        Half the web spacing.
    omega, kappa : float or array
        The flange's stiffness ratio, above 0, and its share of the section's stiffness, 0 to 1.
    exponent : float or array, default 2
        n of the flange's shape, from 1 to 100.

    Returns
    -------
    array
        The distance from the clamp beyond which mid-flange carries more than the web line.

    Raises
    ------
    InputError
        If a number is not finite or is outside its range.

    Examples
    --------
    >>> from boxstrip.formulas import one_term
    >>> print(f"{one_term.negative_lag_start(12.0, b=2.0, omega=1.3, kappa=0.9):.2f}")
    2.51
    """

    def share(alpha_l: float) -> float:
        # The lag changes sign once, at a place that tends to the tip as alpha l vanishes.
        unit = Span(1.0, [Uniform(1.0)], "cantilever")
        if unit.lag(_NEAR_TIP, alpha_l) <= 0:
            return 1.0
        return brentq(unit.lag, 0, _NEAR_TIP, args=(alpha_l,), xtol=1e-15)

    alpha = constants(b, omega, kappa, exponent).alpha
    note_short(length / b)
    return length * np.vectorize(share, otypes=[float])(alpha * positive("length", length))


def note_short(l_over_b: Real) -> None:
    """Warn of a span too short for the one-term theory."""
    note(
        l_over_b < _SHORTEST,
        "l/b is below 3, the shortest span of the papers' tables: one shape cannot follow the stress there, "
        "and the width does not fall to zero with the span as it should",
    )


def note_doubts(ratio: Array, l_over_b: Real) -> None:
    """Warn of a short span, and of a b_m/b near its pole."""
    note_short(l_over_b)
    note(
        (ratio <= 0) | (ratio > 2),
        "b_m/b is outside 0 to 2: the stress at the web is near its change of sign, where a width means "
        "nothing; compare stresses there",
    )
