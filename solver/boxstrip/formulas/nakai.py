"""Flat multicell boxes as parallel I-girders: Nakai, Taido and Hayashi (1983), section 2.

Cells and webs are counted from the left and lie along an array's last axis. y runs from the left outer web.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.formulas import one_term
from boxstrip.formulas.cell import BOTTOM, Flange, Plate, Transverse, side, stiffening
from boxstrip.formulas.span import Beam, Span
from boxstrip.formulas.validity import Real, note, one_of, positive, within

__all__ = ["NO_FACTORS", "PAPER", "Deck", "DeckStress", "Factors"]

Load = Literal["point", "uniform"]

EXPONENT = 4
_ROUNDING = 1e-9  # as a share of the deck's width, or of b


@dataclass(frozen=True)
class Factors:
    """The empirical factors on the cells' effective widths.

    `PAPER` holds those of Nakai et al. (1983), equations 23, 26 and 27. In `NO_FACTORS` all are 1.

    Parameters
    ----------
    zeta_end, zeta_inner : float
        zeta for the two end cells, and for the others.
    point, uniform : tuple of float
        (a, b) of rho_1 = min(1, a + b l/b_1) under each kind of load; b_1 is half an end cell's width.
    cells, l_over_b : tuple of float, optional
        The least and the most cells, and l/b_1, that they were found for.

    Raises
    ------
    InputError
        If a zeta is not above 0, or a factor is not finite.

    Examples
    --------
    >>> from boxstrip.formulas.nakai import Factors
    >>> mine = Factors(zeta_end=0.95, zeta_inner=0.98, point=(0.85, 0.002), uniform=(0.9, 0.002))
    >>> print(mine.zeta(3), f"{mine.rho(20.0, 'point'):.2f}")
    [0.95 0.98 0.95] 0.89
    """

    zeta_end: float
    zeta_inner: float
    point: tuple[float, float]
    uniform: tuple[float, float]
    cells: tuple[float, float] = (1, np.inf)
    l_over_b: tuple[float, float] = (0, np.inf)

    def __post_init__(self) -> None:
        positive("zeta", (self.zeta_end, self.zeta_inner))
        within("rho", (*self.point, *self.uniform))

    def zeta(self, cells: int) -> Array:
        """The factor on each cell's width: equation 23.

        Parameters
        ----------
        cells : int
            The number of cells.

        Returns
        -------
        array, shape (cells,)

        Warns
        -----
        RangeWarning
            If the factors were not found for so many cells.
        """
        least, most = self.cells
        known = f"{least:g}" if least == most else f"{least:g} to {most:g}"
        note(
            not least <= cells <= most,
            f"zeta and rho were found for {known} cells, and this deck has {cells}",
        )
        zeta = np.full(cells, float(self.zeta_inner))
        zeta[[0, -1]] = self.zeta_end
        return zeta

    def rho(self, l_over_b: Real, load: Load) -> Array:
        """The further factor on an outer girder's flange: equations 26 and 27.

        Parameters
        ----------
        l_over_b : float or array
            The span over half the end cell's width.
        load : {"point", "uniform"}
            Chooses the line of rho_1.

        Returns
        -------
        array
            rho_1, at most 1.

        Warns
        -----
        RangeWarning
            If the factors were not found for this l/b_1.
        """
        one_of("load", load, ("point", "uniform"))
        L = positive("l_over_b", l_over_b)
        least, most = self.l_over_b
        note(least > L, f"l/b_1 is below {least:g}, the least that zeta and rho were found for")
        note(most < L, f"l/b_1 is above {most:g}, the most that zeta and rho were found for")
        a, b = self.point if load == "point" else self.uniform
        return np.minimum(1, a + b * L)


# Equations 23, 26 and 27, from one four-cell plastic model. Table 4's shorter span has l/b_1 of about 17.8.
PAPER = Factors(0.94, 0.97, (0.783, 0.0031), (0.785, 0.0043), cells=(4, 4), l_over_b=(17, np.inf))
NO_FACTORS = Factors(1.0, 1.0, (1.0, 0.0), (1.0, 0.0))


@dataclass(frozen=True)
class DeckStress:
    """The stress in one flange plate's mid-plane, at one section or at many. Tension is positive.

    Attributes
    ----------
    y : array, shape (webs,)
        The webs' places, from the left outer web.
    webs : array, shape (..., webs)
        The stress over each web.
    ratio : array, shape (..., cells)
        zeta b_m/b of each cell.

    Examples
    --------
    >>> from boxstrip.formulas.cell import Plate
    >>> from boxstrip.formulas.nakai import Deck
    >>> deck = Deck([5.0, 6.0, 6.0, 5.0], h=2.5, t_w=0.012, top=Plate(0.016), bottom=Plate(0.012))
    >>> stress = deck.stress_with(M=9e4, ratio=0.9)
    >>> print(stress.across([0.0, 2.5, 5.0]).round())  # a web, the middle of a cell, the next web
    [-108606.  -94280. -106890.]
    """

    y: Array
    webs: Array
    ratio: Array

    def across(self, y: Real) -> Array:
        """The stress between the webs, a tilted quartic in each cell: equation 18.

        Parameters
        ----------
        y : float or array
            Places, from the left outer web.

        Returns
        -------
        array
            The axes of the sections, followed by those of y.

        Raises
        ------
        InputError
            If a place is off the deck.
        """
        breadth = self.y[-1]
        y = within("y", y, -_ROUNDING * breadth, (1 + _ROUNDING) * breadth)
        cell = np.searchsorted(self.y[1:-1], y)
        from_left = y - self.y[cell]
        eta = np.clip(1 - 2 * from_left / np.diff(self.y)[cell], -1, 1)  # +1 at the left web
        left = self.webs[..., cell]
        right = self.webs[..., cell + 1]
        mean = (left + right) / 2
        tilt = (left - right) * eta / 2
        c1, _, _ = one_term.shape_means(EXPONENT)
        drop = (1 - self.ratio[..., cell]) / c1  # sigma_s over the mean (17)
        return mean * (1 - drop * one_term.shape(eta, EXPONENT)) + tilt


class Deck:
    """A row of rectangular cells, after Nakai, Taido and Hayashi (1983), in any consistent units.

    Parameters
    ----------
    cells : array_like, shape (cells,)
        The whole width, 2b, of each cell.
    h : float
        The depth between the plates' mid-planes.
    t_w : float or array_like, shape (webs,)
        The webs' thickness.
    top, bottom : Plate or sequence of Plate
        One plate, or one for each cell.
    F_1, F_2 : float or array_like, shape (webs,), default 0
        Areas lumped at a web's top and bottom: the paper's brackets, or an overhang.
    nu : float, default 0.3
        Poisson's ratio.
    transverse : {"restrained", "free"}, default "restrained"
        Whether the plates are held across their width, as in the papers. Their modulus is then E/(1 - nu^2).

    Attributes
    ----------
    b : array, shape (cells,)
        Half of each cell's width.
    y : array, shape (webs,)
        The webs' places, from the left outer web.

    Raises
    ------
    InputError
        If a number is outside its range, or a list has the wrong length.

    Examples
    --------
    >>> from boxstrip.formulas.span import Span, Uniform
    >>> from boxstrip.formulas.cell import Plate
    >>> from boxstrip.formulas.nakai import Deck
    >>> deck = Deck([5.0, 6.0, 6.0, 5.0], h=2.5, t_w=0.012, top=Plate(0.016), bottom=Plate(0.012))
    >>> print(deck.stress(Span(60.0, [Uniform(200.0)]), 30.0, "uniform").webs.round())
    [-117231. -102204. -100868. -102204. -117231.]
    """

    def __init__(
        self,
        cells: ArrayLike,
        h: float,
        t_w: ArrayLike,
        top: Plate | Sequence[Plate],
        bottom: Plate | Sequence[Plate],
        F_1: ArrayLike = 0.0,
        F_2: ArrayLike = 0.0,
        nu: float = 0.3,
        transverse: Transverse = "restrained",
    ) -> None:
        self.b = positive("cells", cells) / 2
        if self.b.ndim != 1 or not self.b.size:
            raise InputError("give a list with the width of each cell", "cells")
        n = len(self.b)
        self.y = np.concatenate([[0], np.cumsum(2 * self.b)])
        self.h = float(positive("h", h))
        self.t_w = _each("t_w", positive("t_w", t_w), n + 1, "web")
        self._nu = nu
        self._k = stiffening(nu, transverse)
        self._lumps = [
            _each("F_1", within("F_1", F_1, 0), n + 1, "web"),
            _each("F_2", within("F_2", F_2, 0), n + 1, "web"),
        ]
        flanges = [_each("top", top, n, "cell"), _each("bottom", bottom, n, "cell")]
        self._t = np.array([[plate.t for plate in flange] for flange in flanges], float)
        moments = np.array([[plate.moments(self._k) for plate in flange] for flange in flanges])
        self._plates = moments.swapaxes(1, 2)  # (flange, order of the moment, cell)

    def cell_constants(self) -> tuple[Array, Array, Array]:
        """The constants of each cell, cut out and made doubly symmetric: equation 12.

        The paper's figure of the cut is lost. Here an inner web is shared equally, and a cell's two webs, two
        flanges and four corners are averaged.

        Returns
        -------
        omega, kappa : array, shape (cells,)
            As `one_term` takes them.
        I : array, shape (cells,)
            Each cell's inertia.
        """
        t_w = _per_cell(self.t_w)
        F_1, F_2 = self._lumps
        corner = _per_cell((F_1 + F_2) / 2)
        tbar, S, second = self._plates.mean(0)
        half = self.h / 2

        # A quarter of the cell: half a flange, half a web and one corner.
        flange = self.b * (tbar * half**2 - 2 * S * half + second)
        web = self._k * t_w * self.h**3 / 24
        I = 4 * (flange + web + corner * half**2)

        h_u = half - S / tbar
        omega = (1 + self._nu) * tbar / self._t.mean(0)
        kappa = 4 * self.b * tbar * h_u**2 / I
        return omega, kappa, I

    def widths(self, beam: Beam, x: Real) -> Array:
        """The effective width of each cell alone, by equation 13: the C of the paper's T/C.

        Parameters
        ----------
        beam : Span or Continuous
            The girder and its loads.
        x : float or array
            The place along it.

        Returns
        -------
        array, shape (..., cells)
            b_m/b. NaN where there is no stress.
        """
        omega, kappa, _ = self.cell_constants()
        each = zip(self.b, omega, kappa, strict=True)
        return np.stack([one_term.width(beam, x, *cell, EXPONENT) for cell in each], axis=-1)

    def stress(
        self, beam: Beam, x: Real, load: Load, factors: Factors = PAPER, flange: Flange = "top"
    ) -> DeckStress:
        """The stress in a flange by the whole I-girder method: equations 1 to 27.

        Parameters
        ----------
        beam : Span or Continuous
            The girder and its loads.
        x : float or array
            The place along it.
        load : {"point", "uniform"}
            Chooses the line of rho_1.
        factors : Factors, default PAPER
            zeta and rho_1.
        flange : {"top", "bottom"}, default "top"
            The flange wanted.

        Returns
        -------
        DeckStress
            Tension positive, with the axes of x first.

        Warns
        -----
        RangeWarning
            If the deck is outside the factors' range, or the shear lag is negative.
        """
        zeta = factors.zeta(len(self.b))
        span = np.asarray(beam.span(x))
        end_cells = self.b[[0, -1]]
        rho = factors.rho(span[..., None] / end_cells, load)
        M = beam.moment(x)
        C = self.widths(beam, x)
        negative = C > 1 + _ROUNDING
        note(negative, "the shear lag is negative (b_m > b), which the I-girder method was not made for")
        unstressed = np.isnan(C) & (M == 0)[..., None]
        return self.stress_with(M, zeta * np.where(unstressed, 1, C), rho, flange)

    def stress_with(
        self,
        M: Real,
        ratio: ArrayLike,
        rho: ArrayLike = 1.0,
        flange: Flange = "top",
        other: ArrayLike | None = None,
    ) -> DeckStress:
        """Equations 4 and 16 with effective widths from anywhere, such as a design code.

        Parameters
        ----------
        M : float or array
            The moment on the whole section, sagging positive.
        ratio : float or array_like, shape (..., cells)
            zeta b_m/b.
        rho : float or array_like, shape (..., 2), default 1
            rho_1 of the left and the right outer girder.
        flange : {"top", "bottom"}, default "top"
            The flange wanted.
        other : float or array_like, shape (..., cells), optional
            The opposite flange's ratio, if it differs.

        Returns
        -------
        DeckStress
            Tension positive. NaN, with a RangeWarning, beside a cell whose width is not positive.

        Raises
        ------
        InputError
            If a last axis has the wrong length.
        """
        near = self._usable("ratio", ratio)
        far = self._usable("other", ratio if other is None else other)
        ends = _along("rho", within("rho", rho, 0), 2, "outer girder")
        scale = np.ones((*ends.shape[:-1], len(self.y)))
        scale[..., [0, -1]] = ends
        full = self._inertias
        I, depth = self._girders(near, far, scale, flange)
        sign = 1 if side(flange) == BOTTOM else -1
        M = within("M", M)[..., None]
        # Each girder takes M full / sum(full) (4), on its effective modulus I / depth (16).
        webs = sign * self._k * M * full / full.sum() * depth / I
        ratios = np.broadcast_to(near, (*webs.shape[:-1], len(self.b)))
        return DeckStress(self.y, webs, ratios)

    def inertias(self) -> Array:
        """The inertia of each I-girder with its full flanges, about its own centroid.

        Returns
        -------
        array, shape (webs,)
            With restrained plates, their areas count 1/(1 - nu^2) times.
        """
        return self._inertias.copy()

    def web_shear(self, Q: Real) -> Array:
        """The mean shear stress of all the webs: equation 29.

        Parameters
        ----------
        Q : float or array
            The shear force on the whole section.

        Returns
        -------
        array
            Q over the webs' area.
        """
        return within("Q", Q) / (self.h * self.t_w.sum())

    def deflection(self, span: Span, x: Real, E: Real, lag: bool = True) -> Array:
        """Beam theory on the summed I-girders, with the cells' lag terms (Table 1) weighted by inertia.

        Parameters
        ----------
        span : Span
            The girder and its loads.
        x : float or array
            The place along it.
        E : float or array
            Young's modulus.
        lag : bool, default True
            Whether to add the lag terms.

        Returns
        -------
        array
            The deflection, downward, without web shear.
        """
        EI = positive("E", E) * self.inertias().sum()
        if not lag:
            return span.deflection(x) / EI
        omega, kappa, I = self.cell_constants()
        each = [one_term.deflection(span, x, b, omega[j], kappa[j], EXPONENT) for j, b in enumerate(self.b)]
        return np.average(each, axis=0, weights=I) / EI

    @cached_property
    def _inertias(self) -> Array:
        full = np.ones(len(self.b))
        I, _ = self._girders(full, full, 1.0, "top")
        return I

    def _usable(self, key: str, ratio: ArrayLike) -> Array:
        ratios = _along(key, np.asarray(ratio, float), len(self.b), "cell")
        note(
            ~(ratios > 0),
            "a cell has no positive effective width, so the girders beside it have no stress value",
        )
        return np.where(ratios > 0, ratios, np.nan)

    def _girders(self, near: Array, far: Array, scale: Real, flange: Flange) -> tuple[Array, Array]:
        """Each I-girder's inertia, and its centroid's distance from the mid-plane of `flange`."""

        def at_webs(per_width: Array, ratio: Array) -> Array:
            half_cells = self.b * ratio * per_width
            none = np.zeros((*half_cells.shape[:-1], 1))
            on_left = np.concatenate([none, half_cells], -1)
            on_right = np.concatenate([half_cells, none], -1)
            return scale * (on_left + on_right)

        h = self.h
        this = side(flange)
        other = 1 - this
        # The area, first and second moment of the near and the far flange, each about its own mid-plane.
        A_n, S_n, I_n = (at_webs(moment, near) for moment in self._plates[this])
        A_f, S_f, I_f = (at_webs(moment, far) for moment in self._plates[other])
        A_f = A_f + self._lumps[other]
        web = self._k * self.t_w * h

        # The same of the whole girder, about the near mid-plane.
        area = A_n + self._lumps[this] + A_f + web
        first = S_n + A_f * h - S_f + web * h / 2
        second = I_n + A_f * h**2 - 2 * S_f * h + I_f + web * h**2 / 3
        return second - first**2 / area, first / area


def _per_cell(at_webs: Array) -> Array:
    """The mean of a cell's shares of its two webs: all of an outer web, and half of an inner one."""
    share = np.full(len(at_webs), 0.5)
    share[[0, -1]] = 1
    return np.convolve(share * at_webs, [0.5, 0.5], "valid")


def _along(key: str, values: Array, count: int, what: str) -> Array:
    """`values` with `count` entries on the last axis."""
    if values.shape[-1:] not in ((), (1,), (count,)):
        raise InputError(f"has {values.shape[-1]} values; give one, or {count}: one for each {what}", key)
    return np.broadcast_to(values, (*values.shape[:-1], count))


def _each(key: str, values: object, count: int, what: str) -> Array:
    return _along(key, np.ravel(np.asarray(values)), count, what)
