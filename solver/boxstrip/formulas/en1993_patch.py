"""Resistance of a web to a transverse force: EN 1993-1-5:2006, section 6, no longitudinal stiffeners.

Arguments broadcast, in any consistent units.
"""

from typing import NamedTuple, TypeAlias

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError

Values: TypeAlias = float | Array


class Resistance(NamedTuple):
    """The steps to the characteristic resistance of one web."""

    k_F: Array
    F_cr: Array
    l_y: Array
    lambda_F: Array
    chi_F: Array
    F_Rk: Array


def flange_reach(t_f: Values, f_yf_mpa: Values) -> Values:
    """15 epsilon t_f: the width of a box's flange that counts on each side of a web."""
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
    """F_Rk = gamma_M1 F_Rd. Load type "a" is resisted by shear in the web; "b" passes to the other flange.

    m2 counts only if lambda_F > 0.5, and lambda_F depends on it: it is tried first, then dropped.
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
