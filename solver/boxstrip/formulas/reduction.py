"""A flange's stresses reduced as Nakai, Taido and Hayashi (1983) reduce their gauges (equations 21 to 25)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq, minimize_scalar

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.formulas import one_term
from boxstrip.formulas.cell import Flange
from boxstrip.formulas.nakai import EXPONENT, Deck
from boxstrip.formulas.validity import note, quotient, within

__all__ = ["Profile", "Reduction", "best_exponent", "lambda_1", "quadrature", "reduce", "rho_1", "split"]

_EXPONENTS = np.geomspace(1, 20, 41)
_ON_WEB = 1e-9  # an eta this near to -1 or 1 is on the web
_ALIKE = 1e-9  # squared misfits that differ by this share of the largest are the same
_NO_MISFIT = 1e-24  # the square of rounding


def quadrature(points: int = 16) -> tuple[Array, Array]:
    """eta and the weights of the continuous form: a Gauss rule on each half of the cell, and the two webs."""
    x, w = np.polynomial.legendre.leggauss(points)
    eta = np.r_[-1, (x - 1) / 2, (x + 1) / 2, 1]
    weights = np.r_[0, w, w, 0] / 2
    return eta, weights


class Profile:
    """The stress across one cell's flange, at eta from -1 (the left web) to +1 (the right), both included.

    Gauges weigh the same. With the places and weights of `quadrature`, the sums become integrals.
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
        """From a function of eta."""
        eta, weights = quadrature(points)
        return cls(eta, stress(eta), weights)

    def T(self, exponent: float = EXPONENT) -> float:
        """b_m/b of the least-squares shape, pinned to the stress at the webs; not the integral width."""
        c1, _, _ = one_term.shape_means(exponent)
        depth, _ = self._fit(exponent)
        return float(1 - c1 * depth)

    def misfit(self, exponent: float = EXPONENT) -> float:
        """The root mean square of what that shape leaves, over the stress at the webs."""
        _, residuals = self._fit(exponent)
        return float(np.sqrt(self._weights @ residuals**2))

    def _fit(self, exponent: float) -> tuple[float, Array]:
        """sigma_s/sigma_e, and the residuals."""
        g = one_term.shape(self._eta, exponent)
        depth = self._weights @ (g * self._drop) / (self._weights @ g**2)
        return depth, self._drop - depth * g


def split(
    deck: Deck, y: ArrayLike, sigma: ArrayLike, tolerance: float = 1e-3, origin: float = 0.0
) -> list[Profile]:
    """One row of gauges across the deck, as a profile for each cell. The left outer web is at y = `origin`,
    and a gauge within `tolerance` times b of a web is on it."""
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
    """The exponent, from 1 to 20, with the least misfit in these cells together; NaN if all fit alike."""

    def squares(exponent: float) -> float:
        return sum(profile.misfit(exponent) ** 2 for profile in profiles)

    coarse = np.array([squares(n) for n in _EXPONENTS])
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
    """Equation 25: the left outer web's stress over the next one's. `ratio` is zeta C for each cell."""
    webs = deck.stress_with(1.0, ratio, rho, flange).webs
    return float(webs[0] / webs[1])


def rho_1(deck: Deck, ratio: ArrayLike, lambda_: float, flange: Flange = "top") -> float:
    """Equation 25 solved for rho_1, with the true, unequal I-girders; NaN if there is no root.

    Both flanges of a girder take the same `ratio` and rho_1. The root is not held to 1.
    """

    def excess(rho: float) -> float:
        return lambda_1(deck, ratio, rho, flange) - lambda_

    if len(deck.b) == 1:
        note(True, "a single cell has no inner web, so rho_1 has no value")
        return np.nan
    if not excess(0) >= 0 >= excess(100):
        note(True, "no rho_1 from 0 to 100 gives this lambda_1")
        return np.nan
    return brentq(excess, 0, 100, xtol=1e-13)


@dataclass(frozen=True)
class Reduction:
    """One flange at one section. The arrays have an entry for each cell, from the left."""

    T: Array
    C: Array
    zeta: Array
    lambda_1: float
    rho_1: float


def reduce(deck: Deck, profiles: Sequence[Profile], C: ArrayLike, flange: Flange = "top") -> Reduction:
    """T, zeta = T/C, and lambda_1 and rho_1 at the left outer web. C is `deck.widths(beam, x)`.

    Where the two cells beside the second web give it different stresses, lambda_1 takes their mean.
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
