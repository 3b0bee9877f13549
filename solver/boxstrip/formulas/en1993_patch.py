"""Resistance of a web to a transverse force: EN 1993-1-5:2006, section 6, no longitudinal stiffeners.

Arguments broadcast, in any consistent units.
"""

from typing import NamedTuple, TypeAlias

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError

Values: TypeAlias = float | Array


class Resistance(NamedTuple):
    """The steps to the characteristic resistance of one web. The arrays have one shape.

    Attributes
    ----------
    k_F, F_cr : array
        The buckling coefficient, and the elastic critical force.
    l_y : array
        The effective loaded length.
    lambda_F, chi_F : array
        The slenderness, and the reduction factor.
    F_Rk : array
        The resistance, gamma_M1 times F_Rd.

    Examples
    --------
    >>> from boxstrip.formulas import en1993_patch
    >>> web = dict(a=1600, h_w=800, t_w=5.5, b_f=250, t_f=15, s_s=180, f_yw=355, f_yf=345, E=205000)
    >>> print(en1993_patch.resistance(**web).k_F)  # 6 + 2 (h_w/a)^2
    6.5
    """

    k_F: Array
    F_cr: Array
    l_y: Array
    lambda_F: Array
    chi_F: Array
    F_Rk: Array


def flange_reach(t_f: Values, f_yf_mpa: Values) -> Values:
    """The width of a box's flange that counts on each side of a web.

    Parameters
    ----------
    t_f : float or array
        The flange's thickness.
    f_yf_mpa : float or array
        Its yield stress, in MPa.

    Returns
    -------
    float or array
        15 epsilon t_f, in the unit of t_f.

    Examples
    --------
    >>> from boxstrip.formulas import en1993_patch
    >>> print(en1993_patch.flange_reach(t_f=20.0, f_yf_mpa=235.0))
    300.0
    """
    return 15 * np.sqrt(235 / f_yf_mpa) * t_f


def resistance(
    *,
    a: Values,
    h_w: Values,
    t_w: Values,
    b_f: Values,
    t_f: Values,
    s_s: Values,
    f_yw: Values,
    f_yf: Values,
    E: Values,
    load_type: str | Array = "a",
) -> Resistance:
    """The resistance of one web to a transverse force, by EN 1993-1-5:2006, section 6.

    m2 counts only if lambda_F > 0.5, and lambda_F depends on it: it is tried first, then dropped.

    Parameters
    ----------
    a, h_w, t_w : float or array
        The length between stiffeners, and the web's depth and thickness.
    b_f, t_f : float or array
        The width and thickness of the loaded flange.
    s_s : float or array
        The length of stiff bearing; it counts up to h_w.
    f_yw, f_yf, E : float or array
        The yield stresses of web and flange, and Young's modulus.
    load_type : {"a", "b"} or array of them, default "a"
        "a" is resisted by shear in the web, and "b" passes to the other flange.

    Returns
    -------
    Resistance
        F_Rk and the steps to it, with forces in stress x length^2.

    Raises
    ------
    InputError
        If `load_type` is unknown. The numbers are not checked; `boxstrip.patch.Panel` does that.

    Examples
    --------
    >>> from boxstrip.formulas import en1993_patch
    >>> web = dict(a=1600, h_w=800, t_w=5.5, b_f=250, t_f=15, s_s=180, f_yw=355, f_yf=345, E=205000)
    >>> print(f"{en1993_patch.resistance(**web).F_Rk:.0f}")  # N, from mm and MPa
    249563
    """
    if not np.isin(load_type, ("a", "b")).all():
        raise InputError("should be 'a' or 'b'; correct it", "load_type")
    k_F = np.where(np.asarray(load_type) == "a", 6.0, 3.5) + 2 * (h_w / a) ** 2
    F_cr = 0.9 * k_F * E * t_w**3 / h_w
    m1 = f_yf * b_f / (f_yw * t_w)
    m2 = 0.02 * (h_w / t_f) ** 2

    def loaded_length(m: Values) -> Array:
        return np.minimum(a, np.minimum(s_s, h_w) + 2 * t_f * (1 + np.sqrt(m)))

    def slenderness(l_y: Array) -> Array:
        return np.sqrt(l_y * t_w * f_yw / F_cr)

    m2_counts = slenderness(loaded_length(m1 + m2)) > 0.5
    l_y = loaded_length(m1 + np.where(m2_counts, m2, 0))
    lambda_F = slenderness(l_y)
    chi_F = np.minimum(1, 0.5 / lambda_F)
    F_Rk = f_yw * chi_F * l_y * t_w
    return Resistance(*np.broadcast_arrays(k_F, F_cr, l_y, lambda_F, chi_F, F_Rk))
