"""The paper's formulas, the numerical buckling loads and EN 1993-1-5, side by side."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from math import nan
from typing import Any

import numpy as np

from boxstrip.arrays import Array
from boxstrip.formulas import en1993_patch, moriwaki
from boxstrip.formulas.moriwaki import EDGES, Edges
from boxstrip.patch.panel import Panel, cautions, code_flange_width
from boxstrip.patch.ritz import ASPECTS, PlateBuckling, PlateLoad, buckle_plate
from boxstrip.patch.units import MM, MPA, force_unit

SUFFIX: dict[Edges, str] = {"SS": "", "FS": "_FS"}

_WEB = ("a", "d", "t_w", "b_f", "t_f", "c", "f_yw", "f_yf", "E", "nu")  # keys of a Panel
_LOADING = ("webs", "sigma_b", "sigma_c", "tau", "P", "gamma_M1")
_NUMERICAL = ("K_numerical", "P_e_numerical", "P_combined_numerical", "error_numerical")
_UNSETTLED = 0.003  # a last change of the numerical load above this is reported
_UNSAFE = 1.05  # as is an interaction rule that leaves this many times the numerical share of the load


@dataclass(frozen=True)
class Assessment:
    """One panel's results by name, as `result["P_u"]`. Forces are for all the webs, in `force_unit`.

    Attributes
    ----------
    panel : Panel
        The input.
    values : dict
        Each result; NaN if it was not computed.

        - Moriwaki et al. (1983): "P_cr", "P_u_a", "P_u_b", "P_u" and "mode".
        - EN 1993-1-5: "k_F", "F_cr", "l_y", "lambda_F", "chi_F", "F_Rk", "F_Rd" and "utilisation".
        - Elastic buckling on simple supports: "k_p", "K", "P_e" and "P_combined" by the paper, and
          "K_numerical", "P_e_numerical", "P_combined_numerical" and "error_numerical" by Ritz's method.
          With "_FS" appended, they are for a web clamped along the flanges.
    warnings : tuple of str
        Why the figures may not hold.
    steps : dict
        The paper's equations (5) to (23) for one web, named as in `formulas.moriwaki.Strength`.
    buckling : dict of str to PlateBuckling
        The numerical solutions for "SS" and "FS", with the girder's stresses acting; empty if there are none.

    Examples
    --------
    >>> from boxstrip import patch
    >>> steel = dict(length_unit="mm", stress_unit="MPa", f_yw=355, f_yf=345, E=205000)
    >>> panel = patch.Panel(a=1600, d=800, t_w=5.5, b_f=250, t_f=15, c=180, **steel)
    >>> result = patch.assess(panel, numerical=False)
    >>> result["k_F"], result.steps["c0"], result.force_unit
    (6.5, 210.0, 'N')
    """

    panel: Panel
    values: dict[str, Any]
    warnings: tuple[str, ...]
    steps: dict[str, Any] = field(repr=False)
    buckling: dict[Edges, PlateBuckling] = field(repr=False)

    def __getitem__(self, name: str) -> Any:
        """The entry of `values` with this name."""
        return self.values[name]

    @property
    def force_unit(self) -> str:
        """The unit of every force.

        Returns
        -------
        str
            The name of stress_unit x length_unit^2, such as "N" for MPa and mm.
        """
        return force_unit(self.panel.stress_unit, self.panel.length_unit)

    def to_dict(self) -> dict[str, Any]:
        """What `boxstrip patch --json` prints.

        Returns
        -------
        dict
            `values`, with "title", "force_unit", "steps", "panel" and "warnings".
        """
        head = {"title": self.panel.title, "force_unit": self.force_unit}
        tail = {"steps": self.steps, "panel": self.panel.to_dict(), "warnings": list(self.warnings)}
        return head | self.values | tail


def assess(panel: Panel, *, numerical: bool = True) -> Assessment:
    """The buckling and ultimate loads of one panel, by Moriwaki et al. (1983), Ritz's method and EN 1993-1-5.

    Parameters
    ----------
    panel : Panel
        The web and its load.
    numerical : bool, default True
        False leaves out Ritz's solution, which takes most of the time.

    Returns
    -------
    Assessment
        Its "P_u" is a mean ultimate load, and no design resistance.

    Examples
    --------
    >>> from boxstrip import patch
    >>> steel = dict(length_unit="mm", stress_unit="MPa", f_yw=355, f_yf=345, E=205000)
    >>> panel = patch.Panel(a=1600, d=800, t_w=5.5, b_f=250, t_f=15, c=180, **steel)
    >>> result = patch.assess(panel)
    >>> [round(result[name] / 1000) for name in ("P_e_numerical", "P_u", "F_Rd")]  # kN
    [93, 431, 227]
    """
    return next(assess_all([panel], numerical=numerical))


def assess_all(panels: Iterable[Panel], *, numerical: bool = True) -> Iterator[Assessment]:
    """`assess` many panels. The closed forms are evaluated for all of them at once.

    Parameters
    ----------
    panels : iterable of Panel
        Each may have its own units.
    numerical : bool, default True
        False leaves out Ritz's solution, which takes most of the time.

    Yields
    ------
    Assessment
        One for each panel, in order.

    Examples
    --------
    >>> from boxstrip import patch
    >>> steel = dict(length_unit="mm", stress_unit="MPa", f_yw=355, f_yf=345, E=205000)
    >>> panel = patch.Panel(a=1600, d=800, t_w=5.5, b_f=250, t_f=15, c=180, **steel)
    >>> panels = [panel.replace(t_w=t_w) for t_w in (5, 6, 7)]
    >>> [round(result["P_u"] / 1000) for result in patch.assess_all(panels, numerical=False)]  # kN
    [356, 514, 672]
    """
    panels = list(panels)
    shortest, longest = ASPECTS
    columns, steps = _closed_forms(panels)
    for row, panel in enumerate(panels):
        values = {name: column[row].item() for name, column in columns.items()}
        warnings = list(cautions(panel))
        buckling = {}
        if numerical and shortest <= panel.a / panel.d <= longest:
            for edges in EDGES:
                found, buckling[edges] = _numerical(panel, edges)
                values |= _suffixed(found, edges)
                warnings += _findings(values, edges, buckling[edges])
        elif numerical:
            warnings.append(f"no numerical solution: it needs an a/d from {shortest:g} to {longest:g}")
        own_steps = {name: step[row].item() for name, step in steps._asdict().items()}
        yield Assessment(panel, values, tuple(warnings), own_steps, buckling)


def _closed_forms(panels: list[Panel]) -> tuple[dict[str, Any], moriwaki.Strength]:
    """Each result as a column with a row for each panel, and the paper's steps for one web."""
    given = {key: _column(panels, key) for key in _WEB + _LOADING}
    paper = _paper_strength(panels, given)
    columns = {name: given["webs"] * getattr(paper, name) for name in ("P_cr", "P_u_a", "P_u_b", "P_u")}
    columns["mode"] = paper.mode
    columns |= _code_resistance(panels, given)
    not_computed = dict.fromkeys(_NUMERICAL, np.full(len(panels), nan))
    for edges in EDGES:
        columns |= _suffixed(_elastic_buckling(given, paper.c0, edges) | not_computed, edges)
    return columns, paper


def _column(panels: list[Panel], key: str) -> Array:
    return np.array([getattr(panel, key) for panel in panels], dtype=float)  # None becomes NaN


def _suffixed(values: dict[str, Any], edges: Edges) -> dict[str, Any]:
    return {name + SUFFIX[edges]: value for name, value in values.items()}


def _paper_strength(panels: list[Panel], given: dict[str, Array]) -> moriwaki.Strength:
    """Equations 5 to 23, with the two constants of (15) in each panel's own units."""
    mpa = np.array([MPA[panel.stress_unit] for panel in panels])
    mm = np.array([MM[panel.length_unit] for panel in panels])
    web = {key: given[key] for key in _WEB}
    return moriwaki.strength(**web, sigma_star=moriwaki.SIGMA_STAR_MPA / mpa, t_star=moriwaki.T_STAR_MM / mm)


def _code_resistance(panels: list[Panel], given: dict[str, Array]) -> dict[str, Array]:
    """EN 1993-1-5, section 6, with the forces for all the webs."""
    web = {key: given[key] for key in ("a", "t_w", "t_f", "f_yw", "f_yf", "E")}
    b_f = np.array([code_flange_width(panel) for panel in panels])
    load_type = np.array([panel.load_type for panel in panels])
    one_web = en1993_patch.resistance(**web, h_w=given["d"], s_s=given["c"], b_f=b_f, load_type=load_type)
    F_cr = given["webs"] * one_web.F_cr
    F_Rk = given["webs"] * one_web.F_Rk
    F_Rd = F_Rk / given["gamma_M1"]
    return one_web._asdict() | {"F_cr": F_cr, "F_Rk": F_Rk, "F_Rd": F_Rd, "utilisation": given["P"] / F_Rd}


def _elastic_buckling(given: dict[str, Array], c0: Array, edges: Edges) -> dict[str, Array]:
    """The paper's elastic load (5, 6), alone and while the girder's stresses act (7)."""
    a, d, t_w = given["a"], given["d"], given["t_w"]
    sigma_e = moriwaki.euler_stress(d, t_w, given["E"], given["nu"])
    k_p = moriwaki.buckling_coefficient(a, d, c0, edges)
    P_e = given["webs"] * k_p * sigma_e * c0 * t_w
    share_left = moriwaki.interaction(
        aspect=a / d,
        bending=given["sigma_b"] / sigma_e,
        shear=given["tau"] / sigma_e,
        compression=given["sigma_c"] / sigma_e,
        edges=edges,
    )
    return {"k_p": k_p, "K": k_p * c0 / d, "P_e": P_e, "P_combined": share_left * P_e}


def _numerical(p: Panel, edges: Edges) -> tuple[dict[str, float], PlateBuckling]:
    """Ritz's loads by name, and the solution with the girder's stresses acting."""
    sigma_e = float(moriwaki.euler_stress(p.d, p.t_w, p.E, p.nu))
    patch = PlateLoad(patch=1, c_over_a=p.c0 / p.a)
    alone = combined = buckle_plate(p.a / p.d, patch, edges=edges)
    if p.stressed:
        held = PlateLoad(bending=p.sigma_b / sigma_e, compression=p.sigma_c / sigma_e, shear=p.tau / sigma_e)
        combined = buckle_plate(p.a / p.d, patch, held=held, edges=edges)
    force = p.webs * sigma_e * p.t_w * p.d  # of K = 1
    values = {
        "K_numerical": alone.factor,
        "P_e_numerical": alone.factor * force,
        "P_combined_numerical": combined.factor * force,
        "error_numerical": max(alone.error, combined.error),
    }
    return values, combined


def _findings(values: dict[str, Any], edges: Edges, combined: PlateBuckling) -> Iterator[str]:
    """Warnings about one numerical solution, and about the paper's rule (7) beside it."""

    def value(name: str) -> float:
        return values[name + SUFFIX[edges]]

    if value("error_numerical") > _UNSETTLED:
        yield f"{edges}: the numerical load still changed by {value('error_numerical'):.1%} and is too high"
    # The share of the buckling load that the girder's stresses leave.
    paper = value("P_combined") / value("P_e")
    exact = combined.factor / value("K_numerical")
    if exact == 0:
        yield f"{edges}: the girder's stresses alone buckle the web, before any patch load"
    elif paper > _UNSAFE * exact:
        shares = f"it leaves {paper:.0%} of the buckling load, the numerical solution {exact:.0%}"
        yield f"{edges}: the paper's interaction rule is unsafe here: {shares}"
