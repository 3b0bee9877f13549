"""Buckling and ultimate strength of a web under a patch load: Moriwaki, Takimoto and Mimura (1983).

Numbers in brackets are the paper's equations. Arguments broadcast, in any consistent units.
Edges are "SS" (all simply supported) or "FS" (clamped along the flanges).
"""

from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError

Edges: TypeAlias = Literal["SS", "FS"]
Values: TypeAlias = float | Array

EDGES: tuple[Edges, ...] = ("SS", "FS")
SIGMA_STAR_MPA = 300.0  # the two dimensional constants of (15)
T_STAR_MM = 2.5


class Strength(NamedTuple):
    """Every step from (5) to (23), for one web."""

    c0: Array
    a_eff: Array
    k_p: Array
    sigma_pcr: Array
    sigma_bar: Array
    P_cr: Array
    M_f: Array
    M_w: Array
    alpha_0: Array
    xi: Array
    cos_theta: Array
    beta_1: Array
    beta_1_capped: Array
    eta: Array
    P_w_a: Array
    P_f_a: Array
    P_u_a: Array
    beta_2: Array
    P_u_b: Array
    P_u: Array
    mode: Array


def is_clamped(edges: str) -> bool:
    if edges not in EDGES:
        raise InputError(f"is {edges!r}; use 'SS' (simply supported) or 'FS' (flanges clamped)", "edges")
    return edges == "FS"


def euler_stress(d: Values, t_w: Values, E: Values, nu: Values) -> Values:
    """sigma_e, the factor on a buckling coefficient in (5)."""
    return np.pi**2 * E / (12 * (1 - nu**2)) * (t_w / d) ** 2


def galerkin_constants(aspect: Values, edges: Edges = "SS") -> tuple[Array, Array, Array]:
    """A, B and C of (6), as printed. For FS the exact A has 40.385, which would raise k_p."""
    s = np.asarray(aspect, dtype=float) ** 2
    if is_clamped(edges):
        A = 39.91 * s**4
        B = 38 * s**2 + 160 * s**3 + 488 * s**4
        C = (3 + 8 * s + 16 * s**2) * (2 + 20 * s + 82 * s**2)
    else:
        A = 3.48 * s**4
        B = 5 * s**2 + 16 * s**3 + 20 * s**4
        C = (1 + s) ** 2 * (1 + 4 * s) ** 2
    return A, B, C


def two_term_coefficient(
    aspect: Values, c_over_a: Values, edges: Edges = "SS", A: Values | None = None
) -> Array:
    """k_p of (6), without the limit a_cr. `A` replaces the printed constant."""
    printed, B, C = galerkin_constants(aspect, edges)
    A = printed if A is None else A
    loaded_share = c_over_a + np.sin(np.pi * c_over_a) / np.pi
    return (B - np.sqrt(B**2 - 4 * A * C)) / (A * loaded_share)


def critical_aspect(c_over_d: Values, edges: Edges = "SS") -> Array:
    """a_cr/d: the length of panel beyond which the buckle grows no longer."""
    r = np.asarray(c_over_d, dtype=float)
    if is_clamped(edges):
        limit = 1 / 3
        short_patch = 1 + 0.25 * r
        long_patch = 0.45 + r + 0.1 / np.maximum(r, limit)
    else:
        limit = 1
        short_patch = 1.5 + 0.6 * r
        long_patch = 1 + r + 0.1 / np.maximum(r, limit)
    return np.where(r <= limit, short_patch, long_patch)


def buckling_coefficient(a: Values, d: Values, c: Values, edges: Edges = "SS") -> Array:
    """k_p of (6) with `a` limited to a_cr, for a length c > 0 loaded on the web's edge."""
    a_eff = np.minimum(a, d * critical_aspect(c / d, edges))
    return two_term_coefficient(a_eff / d, c / a_eff, edges)


def shear_coefficient(aspect: Values, edges: Edges = "SS") -> Array:
    """tau_cr / sigma_e by the classical fits; the paper leaves the denominators of (7) to the reader."""
    alpha = np.asarray(aspect, dtype=float)
    if is_clamped(edges):
        short = 5.34 / alpha**2 + 2.31 / alpha - 3.44 + 8.39 * alpha
        long = 8.98 + 5.61 / alpha**2 - 1.99 / alpha**3
    else:
        short = 4 + 5.34 / alpha**2
        long = 5.34 + 4 / alpha**2
    return np.where(alpha < 1, short, long)


def interaction(
    aspect: Values, bending: Values, shear: Values, compression: Values = 0.0, edges: Edges = "SS"
) -> Array:
    """sigma_p / sigma_pcr from (7), for stresses in units of sigma_e; 0 where they alone buckle the web.

    The paper has no uniform compression. It joins the bending through the classical rule
    sigma_c/sigma_ccr + (sigma_b/sigma_bcr)^2 = 1, with the coefficients of a long plate.
    """
    k_c, k_b = (6.97, 39.6) if is_clamped(edges) else (4.0, 23.9)
    half = compression / k_c / 2
    longitudinal = half + np.hypot(half, bending / k_b)
    shear_share = shear / shear_coefficient(aspect, edges)
    return np.sqrt(np.maximum(1 - longitudinal**2 - shear_share**2, 0))


def inelastic_stress(sigma_pcr: Values, f_yw: Values) -> Array:
    """The elastic-plastic buckling stress (10)."""
    return np.where(sigma_pcr <= 0.8 * f_yw, sigma_pcr, f_yw - 0.16 * f_yw**2 / sigma_pcr)


def fold_parameter(t_w: Values, b_f: Values, t_f: Values, f_yw: Values, f_yf: Values, E: Values) -> Array:
    """xi of (14), with (19) and (20) inserted. The web can fold as in mode (a) only if xi > 1."""
    return np.asarray(4 * E * f_yw * t_w**2 / (f_yf**2 * b_f * t_f))


def strength(
    *,
    a: Values,
    d: Values,
    t_w: Values,
    b_f: Values,
    t_f: Values,
    c: Values,
    f_yw: Values,
    f_yf: Values,
    E: Values,
    nu: Values,
    sigma_star: Values,
    t_star: Values,
) -> Strength:
    """The mean ultimate load (8) of one web: buckling, plus the weaker of two collapse mechanisms.

    `sigma_star` and `t_star` are 300 MPa and 2.5 mm in the working units. The loaded length in (6) is c0.
    """
    a, d, t_w, b_f, t_f, c, f_yw, f_yf, E, nu = np.broadcast_arrays(
        *(np.asarray(v, dtype=float) for v in (a, d, t_w, b_f, t_f, c, f_yw, f_yf, E, nu))
    )
    c0 = c + 2 * t_f
    xi = fold_parameter(t_w, b_f, t_f, f_yw, f_yf, E)
    if np.any(a <= c0) or np.any(xi <= 1):
        raise InputError("the mechanisms need a > c + 2 t_f and xi > 1; leave out the panels without")

    a_eff = np.minimum(a, d * critical_aspect(c0 / d))
    k_p = buckling_coefficient(a, d, c0)
    sigma_pcr = k_p * euler_stress(d, t_w, E, nu)  # (5)
    sigma_bar = inelastic_stress(sigma_pcr, f_yw)
    P_cr = sigma_bar * c0 * t_w  # (9)
    M_f = f_yf * b_f * t_f**2 / 4  # (19)
    M_w = f_yw * t_w**2 / 4  # (20)

    # Mode (a): three yield lines in the web, four hinges in the flange.
    alpha_0 = d * t_w * sigma_star / (18 * t_star * f_yf) + 0.13 * c0  # (15)
    cos_free = 2 * xi / (1 + xi**2)  # (14)
    beta_free = np.sqrt(M_f * alpha_0 * cos_free / M_w)  # (13)
    beta_1 = np.minimum(beta_free, (a - c0) / 2)  # (16)
    capped = beta_1 < beta_free
    r = 1 - beta_1**2 * f_yf / (4 * alpha_0 * t_f * E)
    cos_theta = np.where(capped, np.sqrt(1 - r**2), cos_free)  # (17)
    hinge_line = 2 * beta_1 + c0 * (1 - (sigma_bar / f_yw) ** 2)
    eta = hinge_line / (1 + 2 * alpha_0 * cos_theta / t_w)  # (18)
    P_w_a = 2 * M_w * (hinge_line - eta) / (alpha_0 * cos_theta)  # (11)
    P_f_a = 4 * M_f / beta_1  # (12)
    P_u_a = P_cr + P_w_a + P_f_a

    # Mode (b): the web yields in its plane, four hinges in the flange.
    beta_2 = 2 * np.sqrt(M_f / (f_yw * t_w))  # (23)
    P_u_b = P_cr + f_yw * t_w * beta_2 + 4 * M_f / beta_2  # (21), (22)

    P_u = np.minimum(P_u_a, P_u_b)  # (8)
    mode = np.where(P_u_a <= P_u_b, "a", "b")
    return Strength(
        c0, a_eff, k_p, sigma_pcr, sigma_bar, P_cr, M_f, M_w,
        alpha_0, xi, cos_theta, beta_1, capped, eta, P_w_a, P_f_a, P_u_a,
        beta_2, P_u_b, P_u, mode,
    )  # fmt: skip
