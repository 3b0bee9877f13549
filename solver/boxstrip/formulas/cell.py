"""A ribbed pi section or single-cell box in the one-term theory, each flange with a lag of its own.

Kondo, Komatsu and Nakai (1962), equations 4 to 46, for any exponent. As there, areas are for half the section
and J is for the whole. Every number may be an array, and they broadcast together.
"""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.formulas import one_term
from boxstrip.formulas.span import Beam, Span
from boxstrip.formulas.validity import Real, one_of, poisson, positive, quotient, within

__all__ = ["Cell", "Plate", "Ribs", "box_width"]

Flange = Literal["top", "bottom"]
Transverse = Literal["restrained", "free"]

TOP, BOTTOM = 0, 1  # along the last axis of an array that holds both flanges


def side(flange: Flange) -> int:
    """TOP or BOTTOM, for a flange's name."""
    one_of("flange", flange, ("top", "bottom"))
    return BOTTOM if flange == "bottom" else TOP


def stiffening(nu: Real, transverse: Transverse) -> Real:
    """A plate's modulus over E. The papers' plates are restrained: they cannot strain across their width."""
    one_of("transverse", transverse, ("restrained", "free"))
    nu = poisson(nu)
    return 1 / (1 - nu**2) if transverse == "restrained" else 1.0


@dataclass(frozen=True)
class Ribs:
    """Equal ribs along a flange.

    Parameters
    ----------
    area : float or array
        The area of one rib.
    spacing : float or array
        The distance between ribs.
    eccentricity : float or array, default 0
        From the plate's mid-plane to the rib's centroid, positive toward the inside of the girder.
    inertia : float or array, default 0
        Of one rib about its own centroid.

    Raises
    ------
    InputError
        If a number is not finite or is outside its range.

    Examples
    --------
    >>> from boxstrip.formulas.cell import Ribs
    >>> Ribs(area=0.003, spacing=0.3, eccentricity=0.12)
    Ribs(area=0.003, spacing=0.3, eccentricity=0.12, inertia=0.0)
    """

    area: Real
    spacing: Real
    eccentricity: Real = 0.0
    inertia: Real = 0.0

    def __post_init__(self) -> None:
        within("ribs.area", self.area, 0)
        positive("ribs.spacing", self.spacing)
        within("ribs.eccentricity", self.eccentricity)
        within("ribs.inertia", self.inertia, 0)


@dataclass(frozen=True)
class Plate:
    """A flange plate.

    Parameters
    ----------
    t : float or array
        Its thickness.
    ribs : Ribs, optional
        They are smeared, and carry no shear.

    Raises
    ------
    InputError
        If t is not above 0.

    Examples
    --------
    >>> from boxstrip.formulas.cell import Plate, Ribs
    >>> area, first, second = Plate(0.012, Ribs(0.003, 0.3, eccentricity=0.1)).moments(1.0)
    >>> print(f"{area:.3f} {first:.3f}")
    0.022 0.001
    """

    t: Real
    ribs: Ribs = Ribs(0.0, 1.0)

    def __post_init__(self) -> None:
        positive("t", self.t)

    def moments(self, stiffening: Real) -> tuple[Real, Real, Real]:
        """The ribbed plate's moments of area, per unit width: equation 4 of Kondo et al. (1962).

        Parameters
        ----------
        stiffening : float or array
            The plate's modulus over E: 1/(1 - nu^2) if it is restrained, and 1 if it is free.

        Returns
        -------
        area, first, second : float or array
            About the mid-plane, with inward positive. The plate's own t^3/12 is left out.
        """
        ribs = self.ribs
        rib_area = ribs.area / ribs.spacing
        area = stiffening * self.t + rib_area
        first = rib_area * ribs.eccentricity
        second = rib_area * ribs.eccentricity**2 + ribs.inertia / ribs.spacing
        return area, first, second


class Constants(NamedTuple):
    """The section constants of a `Cell`. Where the last axis has length 2, the top flange comes first.

    Attributes
    ----------
    F : array
        The area of half the section.
    J : array
        The inertia of the whole section.
    h_1 : array
        From the top plate's mid-plane down to the centroid.
    A : array, shape (..., 2)
        The area of half of each flange.
    lever : array, shape (..., 2)
        h_u and h_l: the distance from the centroid to each flange's own centroid.
    omega : array, shape (..., 2)
        Each flange's axial over twice its shear stiffness.
    kappa : array, shape (..., 2)
        Each flange's share of the section's stiffness.

    Examples
    --------
    >>> from boxstrip.formulas.cell import Cell, Plate
    >>> box = Cell(b=3.0, h=2.0, t_w=0.01, top=Plate(0.016), bottom=Plate(0.012))
    >>> print(box.constants().omega.round(3))  # 1/(1 - nu) without ribs
    [1.429 1.429]
    """

    F: Array
    J: Array
    h_1: Array
    A: Array
    lever: Array
    omega: Array
    kappa: Array


@dataclass(frozen=True)
class Cell:
    """A single-cell box or a pi section, after Kondo, Komatsu and Nakai (1962), in any consistent units.

    Parameters
    ----------
    b : float or array
        Half the spacing of the two webs.
    h : float or array
        The depth between the plates' mid-planes.
    t_w : float or array
        The thickness of a web.
    top : Plate
        The deck.
    bottom : Plate, optional
        Without it the cell is a pi section.
    F_1, F_2 : float or array, default 0
        Areas lumped at the top and at the bottom of each web.
    nu : float or array, default 0.3
        Poisson's ratio.
    transverse : {"restrained", "free"}, default "restrained"
        Whether the plates are held across their width, as in the papers. Their modulus is then E/(1 - nu^2).

    Raises
    ------
    InputError
        If a number is outside its range. The methods also raise it for the bottom flange of a pi section.

    Examples
    --------
    >>> from boxstrip.formulas.cell import Cell, Plate
    >>> from boxstrip.formulas.span import Span, Uniform
    >>> box = Cell(b=3.0, h=2.0, t_w=0.01, top=Plate(0.016), bottom=Plate(0.012))
    >>> span = Span(30.0, [Uniform(100.0)])
    >>> print(f"{box.width(span, 15.0):.3f} {box.plate_stress(span, 15.0, eta=1.0):.0f}")
    0.929 -59756
    """

    b: Real
    h: Real
    t_w: Real
    top: Plate
    bottom: Plate | None = None
    F_1: Real = 0.0
    F_2: Real = 0.0
    nu: Real = 0.3
    transverse: Transverse = "restrained"

    def __post_init__(self) -> None:
        for key in ("b", "h", "t_w"):
            positive(key, getattr(self, key))
        for key in ("F_1", "F_2"):
            within(key, getattr(self, key), 0)
        stiffening(self.nu, self.transverse)

    def constants(self) -> Constants:
        """The section constants: equations 28 to 30, 45 and 46.

        Returns
        -------
        Constants
            A pi section has zero area and kappa at the bottom.
        """
        b, h = self.b, self.h
        k = stiffening(self.nu, self.transverse)
        lower = self.bottom or self.top
        b_l = b if self.bottom else 0.0

        # Each flange with its ribs (4): u is the upper one and l the lower.
        tbar_u, S_u, I_u = self.top.moments(k)
        tbar_l, S_l, I_l = lower.moments(k)
        e_u = S_u / tbar_u
        e_l = S_l / tbar_l
        A_u = b * tbar_u
        A_l = b_l * tbar_l

        # The area (28) and the centroid (29).
        F_w = k * self.t_w * h
        F = A_u + A_l + self.F_1 + self.F_2 + F_w
        h_1 = ((A_l + self.F_2 + F_w / 2) * h + A_u * e_u - A_l * e_l) / F
        h_2 = h - h_1
        h_u = h_1 - e_u
        h_l = h_2 - e_l

        # The inertia (30).
        flanges = A_u * h_u**2 + A_l * h_l**2
        web = (h**2 / 3 - h_1 * h_2) * F_w
        own = b * (I_u - S_u * e_u) + b_l * (I_l - S_l * e_l)
        lumps = self.F_1 * h_1**2 + self.F_2 * h_2**2
        J = 2 * (flanges + web + own + lumps)

        F, J, h_1 = np.broadcast_arrays(F, J, h_1)
        A = _pair(A_u, A_l)
        lever = _pair(h_u, h_l)
        omega_u = (1 + self.nu) * tbar_u / self.top.t  # (45)
        omega_l = (1 + self.nu) * tbar_l / lower.t
        kappa = A / F[..., None] + 2 * A * lever**2 / J[..., None]  # (46)
        return Constants(F, J, h_1, A, lever, _pair(omega_u, omega_l), kappa)

    def flipped(self) -> "Cell":
        """The box upside down.

        Returns
        -------
        Cell
            With `top` and `bottom`, and F_1 and F_2, exchanged.

        Raises
        ------
        InputError
            For a pi section.
        """
        if self.bottom is None:
            raise InputError("a pi section has no bottom plate; give one", "bottom")
        return replace(self, top=self.bottom, bottom=self.top, F_1=self.F_2, F_2=self.F_1)

    def width(self, beam: Beam, x: Real, flange: Flange = "top", exponent: Real = 2) -> Array:
        """The effective width of one flange, taken at its own centroid: equation 38.

        Parameters
        ----------
        beam : Span or Continuous
            The girder and its loads.
        x : float or array
            The place along it.
        flange : {"top", "bottom"}, default "top"
            The flange wanted.
        exponent : float or array, default 2
            n of the flange's shape, from 1 to 100.

        Returns
        -------
        array
            b_m/b. NaN where there is no stress.

        Warns
        -----
        RangeWarning
            If l/b is below 3, or b_m/b is outside 0 to 2.
        """
        if side(flange) == BOTTOM:
            return self.flipped().width(beam, x, "top", exponent)
        ratio = self._modes(exponent).widths(beam, x)[..., TOP][()]
        one_term.note_doubts(ratio, beam.span(x) / self.b)
        return ratio

    def plate_stress(
        self, beam: Beam, x: Real, eta: Real, flange: Flange = "top", exponent: Real = 2
    ) -> Array:
        """The stress in a flange plate's mid-plane: equations 25, 27 and 36.

        Parameters
        ----------
        beam : Span or Continuous
            The girder and its loads.
        x : float or array
            The place along it.
        eta : float or array
            y/b, from midway between the webs; -1 to 1.
        flange : {"top", "bottom"}, default "top"
            The flange wanted.
        exponent : float or array, default 2
            n of the flange's shape, from 1 to 100.

        Returns
        -------
        array
            The stress along the girder, tension positive.
        """
        return stiffening(self.nu, self.transverse) * self.rib_stress(beam, x, eta, 0.0, flange, exponent)

    def rib_stress(
        self, beam: Beam, x: Real, eta: Real, depth: Real, flange: Flange = "top", exponent: Real = 2
    ) -> Array:
        """The stress in a rib: equations 25, 27 and 36 without the plate's 1 - nu^2.

        Parameters
        ----------
        beam : Span or Continuous
            The girder and its loads.
        x : float or array
            The place along it.
        eta : float or array
            y/b, from midway between the webs; -1 to 1.
        depth : float or array
            The distance inward from the plate's mid-plane.
        flange : {"top", "bottom"}, default "top"
            The flange wanted.
        exponent : float or array, default 2
            n of the flange's shape, from 1 to 100.

        Returns
        -------
        array
            E times the strain along the girder, tension positive.
        """
        if side(flange) == BOTTOM:
            return -self.flipped().rib_stress(beam, x, eta, depth, "top", exponent)
        c = self.constants()
        modes = self._modes(exponent)
        one_term.note_short(beam.span(x) / self.b)
        u = modes.lags(beam, x)
        extra_moment = modes.c1 * (modes.bending * u).sum(-1)
        curvature = (beam.moment(x) + extra_moment) / c.J  # times E, like the other two strains
        uniform = -modes.c1 * (modes.axial * u).sum(-1) / np.sqrt(2 * c.F * c.J)
        warping = one_term.shape(eta, exponent) * u[..., TOP] / np.sqrt(2 * c.A[..., TOP] * c.J)
        above_centroid = c.h_1 - within("depth", depth)
        return uniform - above_centroid * curvature + warping

    def web_stress(self, beam: Beam, x: Real, depth: Real, exponent: Real = 2) -> Array:
        """The stress in a web: equations 26 and 37.

        Parameters
        ----------
        beam : Span or Continuous
            The girder and its loads.
        x : float or array
            The place along it.
        depth : float or array
            The distance below the top plate's mid-plane, from 0 to h.
        exponent : float or array, default 2
            n of the flange's shape, from 1 to 100.

        Returns
        -------
        array
            The stress along the girder, tension positive.
        """
        depth = within("depth", depth, 0, self.h)
        return stiffening(self.nu, self.transverse) * self.rib_stress(beam, x, 1.0, depth, "top", exponent)

    def deflection(self, span: Span, x: Real, E: Real, exponent: Real = 2) -> Array:
        """The deflection with shear lag but without web shear: equations 19, 21, 32 and 34.

        Parameters
        ----------
        span : Span
            The girder and its loads.
        x : float or array
            The place along it.
        E : float or array
            Young's modulus.
        exponent : float or array, default 2
            n of the flange's shape, from 1 to 100.

        Returns
        -------
        array
            The deflection, downward.
        """
        modes = self._modes(exponent)
        one_term.note_short(span.length / self.b)
        lag = modes.lag_deflection(span, x)
        EJ = positive("E", E) * self.constants().J
        return (span.deflection(x) + lag) / EJ

    def _modes(self, exponent: Real) -> "_Modes":
        c = self.constants()
        bending = c.lever * np.sqrt(2 * c.A / c.J[..., None])
        return _Modes(self.b, c.omega, c.A / c.F[..., None], bending, exponent)


def box_width(
    beam: Beam,
    x: Real,
    b: Real,
    omega: ArrayLike,
    kappa: ArrayLike,
    area_share: ArrayLike,
    exponent: Real = 2,
) -> Array:
    """The effective widths of a box from its ratios alone: equations 15, 16 and 38 of Kondo et al. (1962).

    Parameters
    ----------
    beam : Span or Continuous
        The girder and its loads.
    x : float or array
        The place along it.
    b : float or array
        Half the web spacing.
    omega, kappa, area_share : array_like, shape (..., 2)
        omega, kappa and A/F of the top and the bottom flange, as in `Constants`.
    exponent : float or array, default 2
        n of the flange's shape, from 1 to 100.

    Returns
    -------
    array, shape (..., 2)
        b_m/b of the top and the bottom flange. NaN where there is no stress.

    Raises
    ------
    InputError
        If a kappa is below its A/F, or the flanges have more area or inertia than the whole section.

    Examples
    --------
    >>> from boxstrip.formulas.cell import box_width
    >>> from boxstrip.formulas.span import Span, Uniform
    >>> span = Span(30.0, [Uniform(1.0)])
    >>> ratios = box_width(span, 15.0, 3.0, omega=[2.2, 1.5], kappa=[0.8, 0.8], area_share=[0.5, 0.3])
    >>> print(ratios.round(3))
    [0.893 0.925]
    """
    share = positive("area_share", area_share)
    bending = np.sqrt(within("kappa", kappa, share, 1) - share)
    if ((share.sum(-1) > 1) | ((bending**2).sum(-1) > 1)).any():
        raise InputError("the flanges have more area or inertia than the whole section; check kappa and A/F")
    ratio = _Modes(positive("b", b), positive("omega", omega), share, bending, exponent).widths(beam, x)
    one_term.note_doubts(ratio, beam.span(x) / b)
    return ratio


class _Modes:
    """The two coupled lags as two single ones. The paper's equation 24 divides by zero for equal flanges.

    With u_i = E f_i' sqrt(2 A_i J), equations 15 and 16 are symmetric: B u'' - D u = -bending q/c1, where
    B = c2/c1^2 - K and K = axial axial^T + bending bending^T has the two kappas on its diagonal.
    """

    def __init__(self, b: Real, omega: Array, area_share: Array, bending: Array, exponent: Real) -> None:
        c1, c2, c3 = one_term.shape_means(exponent)
        self.c1 = c1
        self.axial = np.sqrt(area_share) * (1, -1)
        self.bending = bending
        self.K = _outer(self.axial) + _outer(bending)
        B = (c2 / c1**2)[..., None, None] * np.eye(2) - self.K

        # B v = D v / alpha^2, made an ordinary eigenproblem by scale = D^(-1/2).
        scale = np.sqrt(2 * omega / c3[..., None]) * (c1 * b)[..., None]
        squared_length, vectors = np.linalg.eigh(B * _outer(scale))
        vectors = scale[..., None] * vectors
        self.alpha = 1 / np.sqrt(squared_length)

        # Mode j adds shapes[..., j] times the beam's lag function for alpha[..., j].
        modal_load = (vectors * bending[..., None]).sum(-2)
        participation = modal_load / (c1[..., None] * squared_length)
        self.shapes = vectors * participation[..., None, :]  # (..., flange, mode)

    def lags(self, beam: Beam, x: Real) -> Array:
        """u, (..., 2)."""
        first, second = (self.shapes[..., j] * beam.lag(x, self.alpha[..., j])[..., None] for j in range(2))
        return first + second

    def lag_deflection(self, span: Span, x: Real) -> Array:
        """EJ times the deflection that the two lags add."""
        total = np.zeros(())
        for j in range(2):
            moment = (self.bending * self.shapes[..., j]).sum(-1)
            total = total + moment * span.lag_deflection(x, self.alpha[..., j])
        return self.c1 * total

    def widths(self, beam: Beam, x: Real) -> Array:
        """b_m/b, (..., 2): one less the mean drop across the flange over the stress at the web."""
        mean_drop = self.c1[..., None] * self.lags(beam, x)
        plane = self.bending * beam.moment(x)[..., None]
        at_web = plane + (self.K * mean_drop[..., None, :]).sum(-1)
        return 1 - quotient(mean_drop, at_web)


def _pair(top: Real, bottom: Real) -> Array:
    return np.stack(np.broadcast_arrays(top, bottom), axis=-1)


def _outer(v: Array) -> Array:
    return v[..., :, None] * v[..., None, :]
