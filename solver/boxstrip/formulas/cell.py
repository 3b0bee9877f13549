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
    one_of("flange", flange, ("top", "bottom"))
    return BOTTOM if flange == "bottom" else TOP


def stiffening(nu: Real, transverse: Transverse) -> Real:
    """A plate's modulus over E. The papers' plates are restrained: they cannot strain across their width."""
    one_of("transverse", transverse, ("restrained", "free"))
    nu = poisson(nu)
    return 1 / (1 - nu**2) if transverse == "restrained" else 1.0


@dataclass(frozen=True)
class Ribs:
    """One rib's area, and its inertia about its own centroid, which lies `eccentricity` from the plate's
    mid-plane toward the inside of the girder."""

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
    """A flange plate of thickness t. Its ribs are smeared, and carry no shear."""

    t: Real
    ribs: Ribs = Ribs(0.0, 1.0)

    def __post_init__(self) -> None:
        positive("t", self.t)

    def moments(self, stiffening: Real) -> tuple[Real, Real, Real]:
        """Area, first and second moment per unit width, about the mid-plane and inward."""
        ribs = self.ribs
        rib_area = ribs.area / ribs.spacing
        area = stiffening * self.t + rib_area
        first = rib_area * ribs.eccentricity
        second = rib_area * ribs.eccentricity**2 + ribs.inertia / ribs.spacing
        return area, first, second


class Constants(NamedTuple):
    """In the arrays whose last axis has length 2, the top flange comes first."""

    F: Array
    J: Array
    h_1: Array
    A: Array
    lever: Array
    omega: Array
    kappa: Array


@dataclass(frozen=True)
class Cell:
    """Two webs 2b apart, of thickness t_w and depth h between the plates' mid-planes; a pi section if
    `bottom` is None. F_1 and F_2 are areas lumped at the top and the bottom of each web."""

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
        """Equations 28 to 30, 45 and 46. A pi section has zero area and kappa at the bottom."""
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
        """The box upside down."""
        if self.bottom is None:
            raise InputError("a pi section has no bottom plate; give one", "bottom")
        return replace(self, top=self.bottom, bottom=self.top, F_1=self.F_2, F_2=self.F_1)

    def width(self, beam: Beam, x: Real, flange: Flange = "top", exponent: Real = 2) -> Array:
        """b_m/b of one flange, taken at its own centroid (equation 38). NaN where there is no stress."""
        if side(flange) == BOTTOM:
            return self.flipped().width(beam, x, "top", exponent)
        ratio = self._modes(exponent).widths(beam, x)[..., TOP][()]
        one_term.note_doubts(ratio, beam.span(x) / self.b)
        return ratio

    def plate_stress(
        self, beam: Beam, x: Real, eta: Real, flange: Flange = "top", exponent: Real = 2
    ) -> Array:
        """The stress in a plate's mid-plane at eta = y/b from its middle (equations 25, 27 and 36)."""
        return stiffening(self.nu, self.transverse) * self.rib_stress(beam, x, eta, 0.0, flange, exponent)

    def rib_stress(
        self, beam: Beam, x: Real, eta: Real, depth: Real, flange: Flange = "top", exponent: Real = 2
    ) -> Array:
        """E times the strain, `depth` inward from a plate's mid-plane."""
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
        """The stress in a web, `depth` below the top plate's mid-plane (equations 26 and 37)."""
        depth = within("depth", depth, 0, self.h)
        return stiffening(self.nu, self.transverse) * self.rib_stress(beam, x, 1.0, depth, "top", exponent)

    def deflection(self, span: Span, x: Real, E: Real, exponent: Real = 2) -> Array:
        """With shear lag but without web shear (equations 19, 21, 32 and 34)."""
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
    """b_m/b (..., 2) of a box's top and bottom flange, from the pairs omega, kappa and A/F alone."""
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
