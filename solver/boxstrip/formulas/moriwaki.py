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
    """Every step from (5) to (23), for one web. The arrays have one shape, and compression is positive.

    Attributes
    ----------
    c0, a_eff : array
        The loaded length on the web, c + 2 t_f, and the panel's length limited to a_cr.
    k_p, sigma_pcr : array
        The buckling coefficient (6) and the elastic buckling stress (5), on simple supports.
    sigma_bar, P_cr : array
        The elastic-plastic buckling stress (10), and the buckling load (9).
    M_f, M_w : array
        The plastic moment of the flange (19), and that of a unit length of web (20).
    alpha_0, xi, cos_theta : array
        The depth of the web's fold (15), its parameter (14), and the cosine of its angle (14, 17).
    beta_1, beta_1_capped : array
        The spacing of the flange's hinges in mode (a) (13), and whether the panel's length limits it (16).
    eta : array
        The length that (18) takes off the web's yield line.
    P_w_a, P_f_a, P_u_a : array
        What the web (11) and the flange (12) add to P_cr in mode (a), and the sum of the three.
    beta_2, P_u_b : array
        The spacing of the hinges (23) and the collapse load in mode (b).
    P_u, mode : array
        The smaller collapse load (8), and its letter, "a" or "b".

    Examples
    --------
    >>> from boxstrip.formulas import moriwaki
    >>> web = dict(a=1600, d=800, t_w=5.5, b_f=250, t_f=15, c=180, f_yw=355, f_yf=345, E=205000, nu=0.3)
    >>> found = moriwaki.strength(**web, sigma_star=300, t_star=2.5)
    >>> print(found.c0, found.M_f)
    210.0 4851562.5
    """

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
    """Whether `edges` is "FS"; an InputError if it is neither that nor "SS"."""
    if edges not in EDGES:
        raise InputError(f"is {edges!r}; use 'SS' (simply supported) or 'FS' (flanges clamped)", "edges")
    return edges == "FS"


def euler_stress(d: Values, t_w: Values, E: Values, nu: Values) -> Values:
    """sigma_e, the factor on a buckling coefficient in (5).

    Parameters
    ----------
    d, t_w : float or array
        The web's depth and thickness.
    E, nu : float or array
        Young's modulus and Poisson's ratio.

    Returns
    -------
    float or array
        pi^2 D/(d^2 t_w), in the unit of E.

    Examples
    --------
    >>> from boxstrip.formulas import moriwaki
    >>> print(f"{moriwaki.euler_stress(d=1000, t_w=10, E=210000, nu=0.3):.2f}")
    18.98
    """
    return np.pi**2 * E / (12 * (1 - nu**2)) * (t_w / d) ** 2


def galerkin_constants(aspect: Values, edges: Edges = "SS") -> tuple[Array, Array, Array]:
    """The constants of (6), as printed. For FS the exact A has 40.385, which would raise k_p.

    Parameters
    ----------
    aspect : float or array
        a/d, the panel's length over its depth.
    edges : {"SS", "FS"}, default "SS"
        Simply supported all round, or clamped along the flanges.

    Returns
    -------
    A, B, C : array

    Examples
    --------
    >>> from boxstrip.formulas import moriwaki
    >>> print(*moriwaki.galerkin_constants(1.0))
    3.48 41.0 100.0
    """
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
    """The buckling coefficient of (6), without the limit a_cr.

    Parameters
    ----------
    aspect : float or array
        a/d, the panel's length over its depth.
    c_over_a : float or array
        The loaded share of the edge, above 0.
    edges : {"SS", "FS"}, default "SS"
        Simply supported all round, or clamped along the flanges.
    A : float or array, optional
        Replaces the printed constant.

    Returns
    -------
    array
        k_p: the stress under the patch at buckling, over sigma_e.

    Examples
    --------
    >>> from boxstrip.formulas import moriwaki
    >>> print(f"{moriwaki.two_term_coefficient(1.0, c_over_a=0.25):.2f}")
    14.52
    """
    printed, B, C = galerkin_constants(aspect, edges)
    A = printed if A is None else A
    loaded_share = c_over_a + np.sin(np.pi * c_over_a) / np.pi
    return (B - np.sqrt(B**2 - 4 * A * C)) / (A * loaded_share)


def critical_aspect(c_over_d: Values, edges: Edges = "SS") -> Array:
    """The length of panel beyond which the buckle grows no longer, for use in (6).

    Parameters
    ----------
    c_over_d : float or array
        The loaded length over the web's depth.
    edges : {"SS", "FS"}, default "SS"
        Simply supported all round, or clamped along the flanges.

    Returns
    -------
    array
        a_cr/d.

    Examples
    --------
    >>> from boxstrip.formulas import moriwaki
    >>> print(f"{moriwaki.critical_aspect(0.5):.2f}")  # 1.5 + 0.6 c/d
    1.80
    """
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
    """The buckling coefficient of (6), with `a` limited to a_cr.

    Parameters
    ----------
    a, d : float or array
        The panel's length and depth.
    c : float or array
        The length loaded on the web's edge, above 0.
    edges : {"SS", "FS"}, default "SS"
        Simply supported all round, or clamped along the flanges.

    Returns
    -------
    array
        k_p: the stress under the patch at buckling, over sigma_e.

    Examples
    --------
    >>> from boxstrip.formulas import moriwaki
    >>> print(f"{moriwaki.buckling_coefficient(a=1600, d=800, c=210):.2f}")
    11.16
    """
    a_eff = np.minimum(a, d * critical_aspect(c / d, edges))
    return two_term_coefficient(a_eff / d, c / a_eff, edges)


def shear_coefficient(aspect: Values, edges: Edges = "SS") -> Array:
    """The buckling coefficient in shear by the classical fits, for (7), which leaves it to the reader.

    Parameters
    ----------
    aspect : float or array
        a/d, the panel's length over its depth.
    edges : {"SS", "FS"}, default "SS"
        Simply supported all round, or clamped along the flanges.

    Returns
    -------
    array
        tau_cr/sigma_e.

    Examples
    --------
    >>> from boxstrip.formulas import moriwaki
    >>> print(f"{moriwaki.shear_coefficient(1.0):.2f}")
    9.34
    """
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
    """The share of the buckling patch load that the girder's stresses leave, by (7).

    The paper has no uniform compression. It joins the bending through the classical rule
    sigma_c/sigma_ccr + (sigma_b/sigma_bcr)^2 = 1, with the coefficients of a long plate.

    Parameters
    ----------
    aspect : float or array
        a/d, the panel's length over its depth.
    bending, shear : float or array
        The edge stress in bending and the shear stress, over sigma_e. Their signs do not matter.
    compression : float or array, default 0
        The uniform stress along the girder over sigma_e, compression positive.
    edges : {"SS", "FS"}, default "SS"
        Simply supported all round, or clamped along the flanges.

    Returns
    -------
    array
        sigma_p/sigma_pcr; 0 where those stresses alone buckle the web.

    Examples
    --------
    >>> from boxstrip.formulas import moriwaki
    >>> print(f"{moriwaki.interaction(1.0, bending=0.6 * 23.9, shear=0.0):.2f}")
    0.80
    """
    k_c, k_b = (6.97, 39.6) if is_clamped(edges) else (4.0, 23.9)
    half = compression / k_c / 2
    longitudinal = half + np.hypot(half, bending / k_b)
    shear_share = shear / shear_coefficient(aspect, edges)
    return np.sqrt(np.maximum(1 - longitudinal**2 - shear_share**2, 0))


def inelastic_stress(sigma_pcr: Values, f_yw: Values) -> Array:
    """The elastic-plastic buckling stress (10).

    Parameters
    ----------
    sigma_pcr : float or array
        The elastic buckling stress, compression positive.
    f_yw : float or array
        The web's yield stress.

    Returns
    -------
    array
        sigma_pcr up to 0.8 f_yw; beyond that it tends to f_yw.

    Examples
    --------
    >>> from boxstrip.formulas import moriwaki
    >>> print(f"{moriwaki.inelastic_stress(300.0, f_yw=300.0):.0f}")
    252
    """
    return np.where(sigma_pcr <= 0.8 * f_yw, sigma_pcr, f_yw - 0.16 * f_yw**2 / sigma_pcr)


def fold_parameter(t_w: Values, b_f: Values, t_f: Values, f_yw: Values, f_yf: Values, E: Values) -> Array:
    """xi of (14), with (19) and (20) inserted.

    Parameters
    ----------
    t_w, b_f, t_f : float or array
        The web's thickness, and the width and thickness of the loaded flange.
    f_yw, f_yf, E : float or array
        The yield stresses of web and flange, and Young's modulus.

    Returns
    -------
    array
        xi. The web can fold as in mode (a) only if it is above 1.

    Examples
    --------
    >>> from boxstrip.formulas import moriwaki
    >>> print(f"{moriwaki.fold_parameter(t_w=5, b_f=200, t_f=10, f_yw=400, f_yf=400, E=2e5):.1f}")
    25.0
    """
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

    Parameters
    ----------
    a, d, t_w : float or array
        The length between stiffeners, and the web's depth and thickness.
    b_f, t_f : float or array
        The width and thickness of the loaded flange.
    c : float or array
        The loaded length on the flange. That in (6) is c0 = c + 2 t_f.
    f_yw, f_yf, E, nu : float or array
        The yield stresses of web and flange, Young's modulus and Poisson's ratio.
    sigma_star, t_star : float or array
        The constants of (15), 300 MPa and 2.5 mm, in the working units.

    Returns
    -------
    Strength
        P_u and the steps to it, with forces in stress x length^2. P_u is no design resistance.

    Raises
    ------
    InputError
        If a <= c0 or xi <= 1 in any panel: the mechanisms do not exist there.

    Examples
    --------
    >>> from boxstrip.formulas import moriwaki
    >>> web = dict(a=1600, d=800, t_w=5.5, b_f=250, t_f=15, c=180, f_yw=355, f_yf=345, E=205000, nu=0.3)
    >>> found = moriwaki.strength(**web, sigma_star=300, t_star=2.5)
    >>> print(f"{found.P_u:.0f} {found.mode}")  # N, from mm and MPa
    431281 a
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
