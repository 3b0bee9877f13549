"""A flange's stresses reduced as Nakai, Taido and Hayashi (1983) reduce their gauges (equations 21 to 25)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq, minimize_scalar

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.formulas import one_term
from boxstrip.formulas.cell import Flange
from boxstrip.formulas.nakai import EXPONENT, Deck
from boxstrip.formulas.validity import Real, note, quotient, within

__all__ = ["Profile", "Reduction", "best_exponent", "lambda_1", "quadrature", "reduce", "rho_1", "split"]

_EXPONENTS = np.geomspace(1, 20, 41)
_ON_WEB = 1e-9  # an eta this near to -1 or 1 is on the web
_ALIKE = 1e-9  # squared misfits that differ by this share of the largest are the same
_NO_MISFIT = 1e-24  # the square of rounding


def quadrature(points: int = 16) -> tuple[Array, Array]:
    """The places and weights that turn a `Profile`'s sums into integrals.

    Parameters
    ----------
    points : int, default 16
        The size of the Gauss rule on each half of the cell.

    Returns
    -------
    eta, weights : array, shape (2 points + 2,)
        From -1 to 1. The two webs are included, with no weight.

    Examples
    --------
    >>> from boxstrip.formulas import reduction
    >>> eta, weights = reduction.quadrature(2)
    >>> print(eta.size, f"{weights @ eta**2:.4f}")
    6 0.6667
    """
    x, w = np.polynomial.legendre.leggauss(points)
    eta = np.r_[-1, (x - 1) / 2, (x + 1) / 2, 1]
    weights = np.r_[0, w, w, 0] / 2
    return eta, weights


class Profile:
    """The stress across one cell's flange, with its tilt removed by equations 21 and 22.

    Parameters
    ----------
    eta : array_like, shape (gauges,)
        The places, from -1 (the left web) to +1 (the right).
    sigma : array_like, shape (gauges,)
        The stresses, in any unit and either sign.
    weights : array_like, shape (gauges,), optional
        By default the gauges weigh the same.

    Attributes
    ----------
    left, right : float
        The stress over each web.

    Raises
    ------
    InputError
        Unless the lists are equally long, with a stress on each web and one between them.

    Examples
    --------
    >>> from boxstrip.formulas import reduction
    >>> print(f"{reduction.Profile([-1, 0, 1], [100, 75, 100]).T():.3f}")  # 1 - 0.8 x 0.25
    0.800
    """

    def __init__(self, eta: ArrayLike, sigma: ArrayLike, weights: ArrayLike | None = None) -> None:
        eta = within("eta", eta, -1 - _ON_WEB, 1 + _ON_WEB)
        self.eta = np.clip(eta, -1, 1)
        self.sigma = within("sigma", sigma)
        weights = np.ones_like(self.eta) if weights is None else within("weights", weights, 0)
        if self.eta.ndim != 1 or not self.eta.shape == self.sigma.shape == weights.shape:
            raise InputError("give lists of equal length: one stress, and one weight, for each eta", "sigma")
        on_left = self.eta <= -1 + _ON_WEB
        on_right = self.eta >= 1 - _ON_WEB
        inside = ~(on_left | on_right) & (weights > 0)
        if not (on_left.any() and on_right.any() and inside.any()):
            raise InputError(
                "give a stress on each web (eta = -1 and 1) and at least one between them", "eta"
            )
        self.left = float(self.sigma[on_left].mean())
        self.right = float(self.sigma[on_right].mean())
        sigma_e = (self.left + self.right) / 2  # (21)
        tilt = (self.right - self.left) * self.eta / 2
        level = self.sigma - tilt  # (22)
        self._eta = self.eta[inside]
        self._drop = quotient(sigma_e - level[inside], sigma_e)
        self._weights = weights[inside] / weights[inside].sum()
        note(sigma_e == 0, "a cell has no mean stress at its webs, so its T has no value")

    @classmethod
    def continuous(cls, stress: Callable[[Array], Array], points: int = 16) -> "Profile":
        """The profile of a function, sampled by `quadrature`.

        Parameters
        ----------
        stress : callable
            Gives the stresses at an array of eta.
        points : int, default 16
            As for `quadrature`.

        Returns
        -------
        Profile
        """
        eta, weights = quadrature(points)
        return cls(eta, stress(eta), weights)

    def T(self, exponent: float = EXPONENT) -> float:
        """The effective width of the least-squares shape, pinned to the stress at the webs: equation 17.

        Parameters
        ----------
        exponent : float, default 4
            n of the shape 1 - |eta|^n.

        Returns
        -------
        float
            b_m/b of that shape, which is not the integral width. NaN if the webs have no mean stress.
        """
        c1, _, _ = one_term.shape_means(exponent)
        depth, _ = self._fit(exponent)
        return float(1 - c1 * depth)

    def misfit(self, exponent: float = EXPONENT) -> float:
        """How far the stresses lie from the shape of `T`.

        Parameters
        ----------
        exponent : float, default 4
            n of the shape 1 - |eta|^n.

        Returns
        -------
        float
            The root mean square of the residuals, over the mean stress at the webs.
        """
        _, mean_square = self._fit(exponent)
        return float(np.sqrt(mean_square))

    def _fit(self, exponent: Real) -> tuple[Array, Array]:
        """For each exponent: sigma_s/sigma_e, and the mean square of the residuals."""
        g = one_term.shape(self._eta, np.asarray(exponent)[..., None])
        depth = (g * self._drop) @ self._weights / (g**2 @ self._weights)
        return depth, (self._drop - depth[..., None] * g) ** 2 @ self._weights


def split(
    deck: Deck, y: ArrayLike, sigma: ArrayLike, tolerance: float = 1e-3, origin: float = 0.0
) -> list[Profile]:
    """One row of gauges across the deck, as a profile for each cell.

    Parameters
    ----------
    deck : Deck
        The section.
    y, sigma : array_like, shape (gauges,)
        The gauges' places and stresses.
    tolerance : float, default 1e-3
        A gauge within this share of b from a web is on it.
    origin : float, default 0
        The y of the left outer web.

    Returns
    -------
    list of Profile
        From the left.

    Raises
    ------
    InputError
        If a gauge is off the deck, or a cell lacks one on a web or between its webs.

    Examples
    --------
    >>> from boxstrip.formulas import reduction
    >>> from boxstrip.formulas.cell import Plate
    >>> from boxstrip.formulas.nakai import Deck
    >>> deck = Deck([5.0, 6.0, 6.0, 5.0], h=2.5, t_w=0.012, top=Plate(0.016), bottom=Plate(0.012))
    >>> y = [0, 2.5, 5, 8, 11, 14, 17, 19.5, 22]
    >>> profiles = reduction.split(deck, y, [110, 90, 100, 85, 98, 85, 100, 90, 110])
    >>> print(len(profiles), profiles[0].left, profiles[0].right)
    4 110.0 100.0
    """
    slack = tolerance * deck.b
    webs = origin + deck.y
    places = within("y", y, webs[0] - slack[0], webs[-1] + slack[-1])
    stresses = within("sigma", sigma)
    if places.ndim != 1 or places.shape != stresses.shape:
        raise InputError("give lists of equal length: one stress for each y", "sigma")
    profiles = []
    for j, (left, right, b) in enumerate(zip(webs, webs[1:], deck.b, strict=False)):
        eta = (places - (left + right) / 2) / b
        on_web = np.abs(np.abs(eta) - 1) <= tolerance
        eta = np.where(on_web, np.sign(eta), eta)
        mine = np.abs(eta) <= 1
        if not (-1 in eta and 1 in eta and (np.abs(eta) < 1).any()):
            wanted = f"a gauge on each web (at {left:g} and {right:g}) and at least one between them"
            raise InputError(f"cell {j + 1} lacks a gauge; give {wanted}", "y")
        profiles.append(Profile(eta[mine], stresses[mine]))
    return profiles


def best_exponent(*profiles: Profile) -> float:
    """The exponent of the shape that fits some cells best.

    Parameters
    ----------
    *profiles : Profile
        The cells, whose squared misfits are added.

    Returns
    -------
    float
        From 1 to 20. NaN if all fit alike.

    Warns
    -----
    RangeWarning
        If it is NaN, or at an end of the search.

    Examples
    --------
    >>> from boxstrip.formulas import reduction
    >>> profile = reduction.Profile.continuous(lambda eta: 1 - 0.3 * (1 - eta**2))
    >>> print(f"{reduction.best_exponent(profile):.2f}")
    2.00
    """

    def squares(exponent: Real) -> Array:
        return sum((profile._fit(exponent)[1] for profile in profiles), np.zeros(np.shape(exponent)))

    coarse = squares(_EXPONENTS)
    if not np.ptp(coarse) > _NO_MISFIT + _ALIKE * coarse.max():
        note(True, "every exponent fits alike: there is no shear lag, or the gauges are too few")
        return np.nan
    i = int(coarse.argmin())
    bounds = _EXPONENTS[max(i - 1, 0)], _EXPONENTS[min(i + 1, len(coarse) - 1)]
    best = float(minimize_scalar(squares, bounds=bounds, method="bounded", options={"xatol": 1e-9}).x)
    note(
        not 1.001 < best < 19.99, "the best exponent is at an end of the search, 1 to 20: no such shape fits"
    )
    return best


def lambda_1(deck: Deck, ratio: ArrayLike, rho: float, flange: Flange = "top") -> float:
    """The left outer web's stress over the next one's, by the I-girder method: equation 25.

    Parameters
    ----------
    deck : Deck
        The section.
    ratio : float or array_like, shape (cells,)
        zeta C of each cell, for both flanges.
    rho : float
        rho_1.
    flange : {"top", "bottom"}, default "top"
        The flange wanted.

    Returns
    -------
    float

    Examples
    --------
    >>> from boxstrip.formulas import reduction
    >>> from boxstrip.formulas.cell import Plate
    >>> from boxstrip.formulas.nakai import Deck
    >>> deck = Deck([5.0, 6.0, 6.0, 5.0], h=2.5, t_w=0.012, top=Plate(0.016), bottom=Plate(0.012))
    >>> print(f"{reduction.lambda_1(deck, ratio=0.9, rho=0.85):.3f}")
    1.173
    """
    webs = deck.stress_with(1.0, ratio, rho, flange).webs
    return float(webs[0] / webs[1])


def rho_1(deck: Deck, ratio: ArrayLike, lambda_: float, flange: Flange = "top") -> float:
    """Equation 25 solved for rho_1, with the true, unequal I-girders.

    Parameters
    ----------
    deck : Deck
        The section.
    ratio : float or array_like, shape (cells,)
        zeta C of each cell, for both flanges.
    lambda_ : float
        The left outer web's stress over the next one's.
    flange : {"top", "bottom"}, default "top"
        The flange wanted.

    Returns
    -------
    float
        rho_1, for both flanges. It is not held to 1.

    Warns
    -----
    RangeWarning
        For a single cell, or if there is no root from 0 to 100. The result is then NaN.

    Examples
    --------
    >>> from boxstrip.formulas import reduction
    >>> from boxstrip.formulas.cell import Plate
    >>> from boxstrip.formulas.nakai import Deck
    >>> deck = Deck([5.0, 6.0, 6.0, 5.0], h=2.5, t_w=0.012, top=Plate(0.016), bottom=Plate(0.012))
    >>> print(f"{reduction.rho_1(deck, ratio=0.9, lambda_=1.1):.3f}")
    0.914
    """

    @cache
    def excess(rho: float) -> float:
        """A share, since 1 / lambda_1 is all but linear in rho, and so its root is soon found."""
        return 1 - lambda_ / lambda_1(deck, ratio, rho, flange)

    if len(deck.b) == 1:
        note(True, "a single cell has no inner web, so rho_1 has no value")
        return np.nan
    if not excess(0) >= 0 >= excess(100):
        note(True, "no rho_1 from 0 to 100 gives this lambda_1")
        return np.nan
    return brentq(excess, 0, 100, xtol=1e-13)


@dataclass(frozen=True)
class Reduction:
    """The factors of one flange at one section. Cells are counted from the left.

    Attributes
    ----------
    T : array, shape (cells,)
        b_m/b of the quartic fitted to each cell's stresses.
    C : array, shape (cells,)
        b_m/b of each cell alone.
    zeta : array, shape (cells,)
        T/C.
    lambda_1 : float
        The stress over the left outer web, over that at the next.
    rho_1 : float
        The root of equation 25; it may exceed 1, and is NaN if there is none.

    Examples
    --------
    >>> from boxstrip.formulas import reduction
    >>> from boxstrip.formulas.cell import Plate
    >>> from boxstrip.formulas.nakai import Deck
    >>> deck = Deck([5.0, 6.0, 6.0, 5.0], h=2.5, t_w=0.012, top=Plate(0.016), bottom=Plate(0.012))
    >>> y = [0, 2.5, 5, 8, 11, 14, 17, 19.5, 22]
    >>> sigma = deck.stress_with(M=9e4, ratio=0.855, rho=0.9).across(y)
    >>> found = reduction.reduce(deck, reduction.split(deck, y, sigma), C=[0.9] * 4)
    >>> print(found.T.round(3))
    [0.855 0.855 0.855 0.855]
    """

    T: Array
    C: Array
    zeta: Array
    lambda_1: float
    rho_1: float


def reduce(deck: Deck, profiles: Sequence[Profile], C: ArrayLike, flange: Flange = "top") -> Reduction:
    """zeta and rho_1 from a flange's stresses: equations 21 to 25 of Nakai et al. (1983).

    Where the two cells beside the second web give it different stresses, lambda_1 takes their mean.

    Parameters
    ----------
    deck : Deck
        The section.
    profiles : sequence of Profile
        One for each cell, from the left.
    C : array_like, shape (cells,)
        `deck.widths(beam, x)` at this section.
    flange : {"top", "bottom"}, default "top"
        The flange that the stresses belong to.

    Returns
    -------
    Reduction

    Raises
    ------
    InputError
        Unless there is one profile and one C for each cell.

    Examples
    --------
    >>> from boxstrip.formulas import reduction
    >>> from boxstrip.formulas.cell import Plate
    >>> from boxstrip.formulas.nakai import Deck
    >>> deck = Deck([5.0, 6.0, 6.0, 5.0], h=2.5, t_w=0.012, top=Plate(0.016), bottom=Plate(0.012))
    >>> y = [0, 2.5, 5, 8, 11, 14, 17, 19.5, 22]
    >>> sigma = deck.stress_with(M=9e4, ratio=0.855, rho=0.9).across(y)
    >>> found = reduction.reduce(deck, reduction.split(deck, y, sigma), C=[0.9] * 4)
    >>> print(f"{found.zeta[0]:.3f} {found.rho_1:.3f}")
    0.950 0.900
    """
    C = np.asarray(C, float)
    for key, shape in (("profiles", (len(profiles),)), ("C", C.shape)):
        if shape != deck.b.shape:
            raise InputError(f"give {len(deck.b)}: one for each cell, at one section", key)
    T = np.array([profile.T() for profile in profiles])
    zeta = quotient(T, C)  # (23)
    outer_web = profiles[0].left
    next_web = profiles[0].right
    if len(profiles) > 1:
        next_web = (next_web + profiles[1].left) / 2
    lambda_ = float(quotient(outer_web, next_web))  # (24)
    return Reduction(T, C, zeta, lambda_, rho_1(deck, T, lambda_, flange))
