"""One web panel under a patch load, and the limits of what the methods know."""

from collections.abc import Iterator
from math import hypot, sqrt
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from boxstrip.errors import InputError
from boxstrip.formulas.en1993_patch import flange_reach
from boxstrip.formulas.moriwaki import fold_parameter
from boxstrip.model.base import Count, Model, NonNegative, Number, Poisson, Positive
from boxstrip.patch.units import MM, MPA, LengthUnit, StressUnit


class Panel(Model):
    """A web between two transverse stiffeners, loaded through one flange at mid-length.

    Forces are in stress_unit x length_unit^2, and are those on all the webs together.

    Parameters
    ----------
    title, note : str, optional
        A name, and any remark.
    length_unit : {"mm", "cm", "m", "in"}
        The unit of every length.
    stress_unit : {"MPa", "N/mm2", "kgf/mm2", "kN/m2", "ksi"}
        The unit of every stress, and of E.
    a, d, t_w : float
        The length between the stiffeners, and the web's depth and thickness.
    b_f, t_f : float
        The width and thickness of the loaded flange, for each web: half the flange of a single-cell box.
    c : float
        The loaded length on the flange.
    f_yw, f_yf, E : float
        The yield stresses of web and flange, and Young's modulus.
    nu : float, default 0.3
        Poisson's ratio.
    webs : int, default 1
        How many equal webs share the load.
    outstand : float, optional
        In a box, the part of b_f outside the web; by default half.
    sigma_b : float, default 0
        The bending stress at the web's edges, positive if it compresses the loaded edge.
    sigma_c : float, default 0
        The uniform stress along the girder, compression positive.
    tau : float, default 0
        The uniform shear stress, besides the patch's own.
    load_type : {"a", "b"}, default "a"
        Of EN 1993-1-5: resisted by shear, or passed to the other flange.
    gamma_M1 : float, default 1.1
        The partial factor in F_Rd.
    P, P_test, P_cr_test : float, optional
        The applied load, and a test's ultimate and buckling loads; all positive.

    Raises
    ------
    InputError
        If a key is unknown, missing or out of range, or the paper's mechanism does not exist: a <= c0, or
        xi <= 1 in equation 14 of Moriwaki et al. (1983).

    Examples
    --------
    >>> from boxstrip import patch
    >>> steel = dict(length_unit="mm", stress_unit="MPa", f_yw=355, f_yf=345, E=205000)
    >>> panel = patch.Panel(a=1600, d=800, t_w=5.5, b_f=250, t_f=15, c=180, **steel)
    >>> panel.c0, panel.replace(tau=15).stressed
    (210.0, True)
    """

    title: Annotated[str, Field(description="A name for the panel.")] = ""
    note: Annotated[str, Field(description="Any remark.")] = ""
    length_unit: Annotated[
        LengthUnit, Field(description="The unit of every length. The strength formula needs it.")
    ]
    stress_unit: Annotated[StressUnit, Field(description="The unit of every stress, and of E.")]
    a: Annotated[Positive, Field(description="length between the stiffeners")]
    d: Annotated[Positive, Field(description="depth of the web")]
    t_w: Annotated[Positive, Field(description="thickness of the web")]
    b_f: Annotated[Positive, Field(description="width of the loaded flange, for each web")]
    t_f: Annotated[Positive, Field(description="thickness of the loaded flange")]
    c: Annotated[NonNegative, Field(description="loaded length on the flange")]
    f_yw: Annotated[Positive, Field(description="yield stress of the web")]
    f_yf: Annotated[Positive, Field(description="yield stress of the flange")]
    E: Annotated[Positive, Field(description="Young's modulus.")]
    nu: Annotated[Poisson, Field(description="Poisson's ratio.")] = 0.3
    webs: Annotated[
        Count, Field(ge=1, le=1000, description="How many equal webs share the load; 2 for a box.")
    ] = 1
    outstand: NonNegative | None = Field(default=None, description="the part of b_f outside the web of a box")
    sigma_b: Number = Field(
        default=0.0, description="bending stress, positive if it compresses the loaded edge"
    )
    sigma_c: Number = Field(default=0.0, description="uniform stress along the girder, compression positive")
    tau: Annotated[Number, Field(description="uniform shear stress")] = 0.0
    load_type: Annotated[
        Literal["a", "b"],
        Field(description="Of EN 1993-1-5: a is resisted by shear, and b is passed to the other flange."),
    ] = "a"
    gamma_M1: Annotated[Positive, Field(description="The partial factor in F_Rd.")] = 1.1
    P: Annotated[Positive | None, Field(description="the applied load")] = None
    P_test: Annotated[Positive | None, Field(description="the ultimate load of a test")] = None
    P_cr_test: Annotated[Positive | None, Field(description="the buckling load of a test")] = None

    @field_validator("stress_unit", mode="before")
    @classmethod
    def _plain_square(cls, unit: Any) -> Any:
        if not isinstance(unit, str):
            return unit
        plain = unit.replace("²", "2").replace("^", "").replace(" ", "").casefold()
        return next((name for name in MPA if name.casefold() == plain), unit)

    @model_validator(mode="after")
    def _can_collapse(self) -> Self:
        for key in ("a", "d", "t_w", "b_f", "t_f", "f_yw", "f_yf", "E"):
            if not 1e-12 < getattr(self, key) < 1e15:
                raise InputError(f"{getattr(self, key):g} is not that of a girder; check the units", key)
        if self.t_w >= self.d:
            raise InputError(f"is not less than the depth d = {self.d:g}; give both in one unit", "t_w")
        if self.a <= self.c0:
            problem = f"the loaded length c + 2 t_f = {self.c0:g} fills the panel (a = {self.a:g})"
            raise InputError(f"{problem}; shorten c or lengthen a", "c")
        if self.outstand is not None and self.outstand > self.b_f:
            raise InputError(f"exceeds b_f = {self.b_f:g}, of which it is a part; reduce it", "outstand")
        xi = fold_parameter(self.t_w, self.b_f, self.t_f, self.f_yw, self.f_yf, self.E)
        if xi <= 1:
            problem = f"the flange is too heavy for the paper's mechanism (xi = {xi:.3g}, must exceed 1)"
            hint = "give only the width that acts with one web, and check that E is in stress_unit"
            raise InputError(f"{problem}; {hint}", "b_f")
        return self

    @property
    def c0(self) -> float:
        """The loaded length on the web's edge.

        Returns
        -------
        float
            c + 2 t_f.
        """
        return self.c + 2 * self.t_f

    @property
    def stressed(self) -> bool:
        """Whether the girder's own stresses act together with the patch.

        Returns
        -------
        bool
            True if sigma_b, sigma_c or tau is not zero.
        """
        return bool(self.sigma_b or self.sigma_c or self.tau)


def code_flange_width(p: Panel) -> float:
    """b_f for EN 1993-1-5: in a box, at most 15 epsilon t_f on each side of the web."""
    if p.webs == 1 and p.outstand is None:
        return p.b_f
    reach = flange_reach(p.t_f, p.f_yf * MPA[p.stress_unit])
    outstand = p.b_f / 2 if p.outstand is None else p.outstand
    return float(min(outstand, reach) + min(p.b_f - outstand, reach))


def cautions(p: Panel) -> Iterator[str]:
    """Why the figures for this panel may not hold."""
    mm = MM[p.length_unit]
    mpa = MPA[p.stress_unit]
    if not 150e3 < p.E * mpa < 250e3:
        yield f"E is {p.E * mpa:.5g} MPa, but both strength formulas are for steel; check stress_unit"
    stated = _outside(
        ("d/t_w", p.d / p.t_w, 75, 400),
        ("a/d", p.a / p.d, 1, 14),
        ("c/a", p.c / p.a, 0, 0.24),
        ("c/d", p.c / p.d, 0, 0.71),
        ("f_yw/f_yf", p.f_yw / p.f_yf, 0.65, 1.41),
        ("M_f/M_w in mm", mm * p.f_yf * p.b_f * p.t_f**2 / (p.f_yw * p.t_w**2), 296, 33600),
    )
    if stated:
        yield f"P_u is outside the paper's stated range: {stated}"
    tested = _outside(  # the paper's Table 4
        ("t_w in mm", p.t_w * mm, 2.0, 5.8),
        ("d in mm", p.d * mm, 300, 1000),
        ("b_f/t_f", p.b_f / p.t_f, 2.03, 29.09),
    )
    if tested:
        yield f"P_u is extrapolated beyond the paper's test girders: {tested}"
    if p.webs > 1 and p.outstand is None and p.b_f > flange_reach(p.t_f, p.f_yf * mpa):
        yield "F_Rk takes half of b_f to lie outside each web; give `outstand`, which may lower it"
    if p.load_type == "b":
        yield "load_type 'b' changes only EN 1993-1-5; the other figures are for a load resisted by shear"
    if hypot(abs(p.sigma_b) + abs(p.sigma_c), sqrt(3) * p.tau) > p.f_yw:
        yield "the girder's stresses alone yield the web; check that they are in stress_unit"
    if p.stressed:
        yield "P_u and F_Rk are not reduced for bending or shear; check EN 1993-1-5, section 7, as well"


def _outside(*ranges: tuple[str, float, float, float]) -> str:
    # The limits are the tests' own extremes, rounded: 1 % keeps those tests inside.
    return ", ".join(
        f"{name} = {value:.5g} ({low:g} to {high:g})"
        for name, value, low, high in ranges
        if not 0.99 * low <= value <= 1.01 * high
    )
