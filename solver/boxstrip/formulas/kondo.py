"""Effective width of a ribbed steel deck: Kondo, Komatsu and Nakai (1962).

The paper's formulas in l/b, its design table, and its rules that reduce other girders to the pi section.
The pi section and the box themselves are `cell.Cell`, and continuous girders `continuous.Continuous`.
"""

from dataclasses import replace
from typing import Literal

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.formulas import one_term
from boxstrip.formulas.cell import BOTTOM, TOP, Cell, Flange, Plate, side
from boxstrip.formulas.span import Beam, Point, Span, Uniform
from boxstrip.formulas.validity import Real, note, one_of, positive, quotient, within

__all__ = ["as_pi", "between_boxes", "design_table", "overhang", "practical_width", "tee", "width"]

Load = Literal["point", "uniform", "combined"]

_TABLE_4 = {3: 0.41, 4: 0.51, 5: 0.59, 7: 0.70, 10: 0.81, 15: 0.90, 20: 0.95, 25: 0.98, 30: 1.00}


def width(
    omega: Real,
    kappa: Real,
    l_over_b: Real,
    load: Load,
    at: Real = 0.5,
    s: Real | None = None,
    exponent: Real = 2,
) -> Array:
    """The effective width on a simple span, with the exact hyperbolic factors: equations 42 to 44.

    Parameters
    ----------
    omega, kappa : float or array
        The flange's stiffness ratio (45), and its share of the section's stiffness (46).
    l_over_b : float or array
        The span over half the web spacing.
    load : {"point", "uniform", "combined"}
        A point load stands at the section, and a uniform one covers the span.
    at : float or array, default 0.5
        The section's place, as a share of the span.
    s : float or array, optional
        q l/P, for a combined load only. It is negative where P is the reaction of a continuous girder.
    exponent : float or array, default 2
        n of the flange's shape, from 1 to 100.

    Returns
    -------
    array
        b_m/b. NaN on a support.

    Raises
    ------
    InputError
        If a number is outside its range, or only one of `s` and a combined load is given.

    Warns
    -----
    RangeWarning
        If omega is outside 1.5 to 2.5, l/b is below 3, or b_m/b is outside 0 to 2.

    Examples
    --------
    >>> from boxstrip.formulas import kondo
    >>> print(f"{kondo.width(omega=2.24, kappa=0.845, l_over_b=10, load='point'):.3f}")
    0.695
    """
    P, q = _loads(load, s)
    L = positive("l_over_b", l_over_b)
    at = within("at", at, 0, 1)
    unit_span = Span(1.0, [Point(P, at), Uniform(q)])
    ratio = one_term.width(unit_span, at, 1 / L, omega, kappa, exponent)
    note(
        np.less(omega, 1.5) | np.greater(omega, 2.5),
        "omega is outside 1.5 to 2.5, the range that Kondo et al. give for steel decks",
    )
    return ratio


def practical_width(
    omega: Real, kappa: Real, l_over_b: Real, load: Load, at: Real = 0.5, s: Real | None = None
) -> Array:
    """`width` by the practical formulas 48 to 52: mid-span factors, set to 1 from l/b = 5 and 10.

    Parameters
    ----------
    omega, kappa : float or array
        The flange's stiffness ratio (45), and its share of the section's stiffness (46).
    l_over_b : float or array
        The span over half the web spacing.
    load : {"point", "uniform", "combined"}
        A point load stands at the section, and a uniform one covers the span.
    at : float or array, default 0.5
        The section's place, as a share of the span.
    s : float or array, optional
        q l/P, for a combined load only. It is negative where P is the reaction of a continuous girder.

    Returns
    -------
    array
        b_m/b.

    Raises
    ------
    InputError
        As `width` does.

    Warns
    -----
    RangeWarning
        As `width` does, and if the two differ by more than 0.03.

    Examples
    --------
    >>> from boxstrip.formulas import kondo
    >>> print(f"{kondo.practical_width(omega=2.0, kappa=0.75, l_over_b=10, load='uniform'):.3f}")
    0.901
    """
    exact = width(omega, kappa, l_over_b, load, at, s)
    P, q = _loads(load, s)
    L = np.asarray(l_over_b, float)
    alpha, beta, _ = one_term.constants(1.0, omega, kappa)
    decay = np.exp(-alpha * L / 2)
    lam = np.where(L >= 5, 1, np.tanh(alpha * L / 2))
    chi = np.where(L >= 10, 1, (1 - decay) ** 2 / (1 + decay**2))  # 1 - sech(alpha l/2)
    N = P * np.sqrt(omega * beta) * lam + q * 2 * omega * chi / L
    D = (0.75 * P + 0.375 * q) * L * 4 * at * (1 - at)
    ratio = 1 - quotient(N, D + kappa * N)
    # Within the paper's range the cut-offs alone move b_m/b by up to 0.027.
    note(
        ~(np.abs(ratio - exact) <= 0.03),
        "the practical formula is more than 0.03 off, as happens near a support; use the exact formula",
    )
    return ratio


def design_table(l_over_b: Real) -> Array:
    """Table 4, linear between its entries: a proposal for mid-span of a simple girder under the L load.

    That is the Japanese highway load. The table is a look-up, up to 0.04 above the formulas.

    Parameters
    ----------
    l_over_b : float or array
        The span over half the web spacing.

    Returns
    -------
    array
        b_m/b.

    Raises
    ------
    InputError
        If l/b is not above 0.

    Examples
    --------
    >>> from boxstrip.formulas import kondo
    >>> print(kondo.design_table(10))
    0.81
    """
    L = positive("l_over_b", l_over_b)
    return np.where(L < 3, 0.137 * L, np.interp(L, list(_TABLE_4), list(_TABLE_4.values())))[()]


def as_pi(box: Cell, flange: Flange = "top") -> Cell:
    """The pi section for one flange of a box: the other is lumped on the webs, fully effective.

    Parameters
    ----------
    box : Cell
        The box.
    flange : {"top", "bottom"}, default "top"
        The flange that lags.

    Returns
    -------
    Cell
        A pi section with that flange on top. For the bottom flange it is upside down, which leaves the
        width as it is.

    Raises
    ------
    InputError
        For the bottom flange of a pi section.

    Examples
    --------
    >>> from boxstrip.formulas import kondo
    >>> from boxstrip.formulas.cell import Cell, Plate
    >>> box = Cell(b=3.0, h=2.0, t_w=0.01, top=Plate(0.016), bottom=Plate(0.012))
    >>> pi = kondo.as_pi(box)
    >>> print(pi.bottom, f"{pi.F_2:.4f}")  # b t/(1 - nu^2)
    None 0.0396
    """
    box = box.flipped() if side(flange) == BOTTOM else box
    return replace(box, bottom=None, F_2=box.F_2 + box.constants().A[..., BOTTOM])


def tee(b: Real, h: Real, t_w: Real, deck: Plate, bottom_flange: Real = 0.0, nu: Real = 0.3) -> Cell:
    """The pi section for a T girder or parallel I-girders: each web is cut down the middle.

    Parameters
    ----------
    b : float or array
        The outstand of a T girder, or half the spacing of I-girders.
    h, t_w : float or array
        The depth and thickness of one girder's web.
    deck : Plate
        The top flange.
    bottom_flange : float or array, default 0
        The area of one girder's bottom flange.
    nu : float or array, default 0.3
        Poisson's ratio.

    Returns
    -------
    Cell
        Its stresses follow from the loads on one girder.

    Raises
    ------
    InputError
        If a number is not finite or is outside its range.

    Examples
    --------
    >>> from boxstrip.formulas import kondo
    >>> from boxstrip.formulas.cell import Plate
    >>> pi = kondo.tee(b=1.5, h=2.0, t_w=0.012, deck=Plate(0.016), bottom_flange=0.02)
    >>> print(pi.t_w, pi.F_2)
    0.006 0.01
    """
    return Cell(b, h, t_w / 2, deck, F_2=bottom_flange / 2, nu=nu)


def overhang(box: Cell, length: Real, deck: Plate, beam: Beam, x: Real) -> Array:
    """The effective width of an overhang on each side of a box.

    The box's widths are found with the overhang lumped whole; its effective areas are then lumped on the web.

    Parameters
    ----------
    box : Cell
        The box. Its F_1 must not include the overhang.
    length : float or array
        From the web to the free edge.
    deck : Plate
        The overhang's plate.
    beam : Span or Continuous
        The girder and its loads.
    x : float or array
        The place along it.

    Returns
    -------
    array
        The effective share of `length`. NaN where there is no stress.

    Raises
    ------
    InputError
        If a number is not finite or is outside its range.

    Warns
    -----
    RangeWarning
        At a concentrated load or reaction, where the rule is unsafe.

    Examples
    --------
    >>> from boxstrip.formulas import kondo
    >>> from boxstrip.formulas.cell import Cell, Plate
    >>> from boxstrip.formulas.span import Span, Uniform
    >>> box = Cell(b=3.0, h=2.0, t_w=0.01, top=Plate(0.016), bottom=Plate(0.012))
    >>> print(f"{kondo.overhang(box, 2.0, Plate(0.016), Span(30.0, [Uniform(1.0)]), 15.0):.3f}")
    0.967
    """
    alone = replace(box, b=positive("length", length), top=deck, bottom=None)
    overhang_area = alone.constants().A[..., TOP]
    with_overhang = replace(box, F_1=box.F_1 + overhang_area)
    top, bottom = _effective_areas(with_overhang, beam, x)
    pi = replace(alone, F_1=box.F_1 + top, F_2=box.F_2 + bottom)
    return _beside_a_box(pi, beam, x)


def between_boxes(box: Cell, gap: Real, deck: Plate, beam: Beam, x: Real) -> Array:
    """The effective width of the deck between two equal boxes, each lumped on its inner web.

    Parameters
    ----------
    box : Cell
        One of the boxes.
    gap : float or array
        The distance between their inner webs.
    deck : Plate
        The plate across the gap.
    beam : Span or Continuous
        The girder and its loads.
    x : float or array
        The place along it.

    Returns
    -------
    array
        b_m/b, where b is half the gap. NaN where there is no stress.

    Raises
    ------
    InputError
        If a number is not finite or is outside its range.

    Warns
    -----
    RangeWarning
        At a concentrated load or reaction, where the rule is unsafe.

    Examples
    --------
    >>> from boxstrip.formulas import kondo
    >>> from boxstrip.formulas.cell import Cell, Plate
    >>> from boxstrip.formulas.span import Span, Uniform
    >>> box = Cell(b=3.0, h=2.0, t_w=0.01, top=Plate(0.016), bottom=Plate(0.012))
    >>> print(f"{kondo.between_boxes(box, 5.0, Plate(0.016), Span(30.0, [Uniform(1.0)]), 15.0):.3f}")
    0.948
    """
    top, bottom = _effective_areas(box, beam, x)
    lumped = replace(box, t_w=2 * box.t_w, F_1=2 * (box.F_1 + top), F_2=2 * (box.F_2 + bottom))
    pi = replace(lumped, b=positive("gap", gap) / 2, top=deck, bottom=None)
    return _beside_a_box(pi, beam, x)


def _beside_a_box(pi: Cell, beam: Beam, x: Real) -> Array:
    """The width of `pi`. Lumped areas cannot warp along with the panel, which matters under a sharp load."""
    c = pi.constants()
    alpha = one_term.constants(pi.b, c.omega[..., TOP], c.kappa[..., TOP]).alpha
    # Doubling alpha halves the lag under a point load or at a clamp, and quarters it under a spread load.
    note(
        np.abs(beam.lag(x, 2 * alpha)) > 0.35 * np.abs(beam.lag(x, alpha)),
        "at a concentrated load or reaction, the rules for overhangs and twin boxes can give a width "
        "10 % too large, which is unsafe",
    )
    return pi.width(beam, x)


def _effective_areas(box: Cell, beam: Beam, x: Real) -> tuple[Array, Array]:
    """Of half of each flange. Near a zero of the stress a width means nothing, so it is held to 0..b."""

    def area(flange: Flange) -> Array:
        pi = as_pi(box, flange)
        ratio = np.nan_to_num(pi.width(beam, x), nan=1.0)
        return pi.constants().A[..., TOP] * np.clip(ratio, 0, 1)

    return area("top"), area("bottom") if box.bottom else np.zeros(())


def _loads(load: Load, s: Real | None) -> tuple[Real, Real]:
    """P and q on a span of 1."""
    one_of("load", load, ("point", "uniform", "combined"))
    if (load == "combined") != (s is not None):
        raise InputError("s = q l/P belongs to a combined load; give both or neither", "s")
    if s is not None:
        return 1.0, within("s", s)
    return (1.0, 0.0) if load == "point" else (0.0, 1.0)
