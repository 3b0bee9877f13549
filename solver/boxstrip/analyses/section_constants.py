"""A section's constants, and the lengths over which its disturbances die away."""

from dataclasses import asdict, dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from boxstrip.analyses.section_stress import section_at
from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.girder.spectrum import decay_lengths, spectrum
from boxstrip.model.base import Count, Model
from boxstrip.model.case import Case
from boxstrip.model.girder import Place
from boxstrip.refining import refine
from boxstrip.results.refinement import AFFORDABLE, HIGHEST
from boxstrip.section.constants import integrals
from boxstrip.section.outline import Outline
from boxstrip.section.strips import coordinate_count, strips
from boxstrip.threads import one_thread

Point = tuple[float, float]


@dataclass(frozen=True)
class Stiffnesses:
    """The constants with each wall's own E or G inside the integral. A girder obeys these."""

    EA: float
    centroid: Point
    EIxx: float
    EIyy: float
    EIxy: float
    EI1: float
    EI2: float
    angle: float
    GJ: float
    EIw: float
    shear_centre: Point


@dataclass(frozen=True)
class SectionConstants:
    """The constants of the shape alone, by mid-line theory; `weighted` has those that count the moduli.

    Inertias are about the centroid: `Ixx` of y^2, `Iyy` of x^2, `Ixy` of x y. `I1` >= `I2` are the principal
    ones, and the axis of `I1` lies `angle` degrees anticlockwise from x. `Iw` is about the shear centre.
    """

    A: float
    centroid: Point
    Ixx: float
    Iyy: float
    Ixy: float
    I1: float
    I2: float
    angle: float
    J: float
    Iw: float
    shear_centre: Point
    weighted: Stiffnesses
    theory: str  # of the decay lengths
    decay_lengths: tuple[float, ...]
    decay_errors: tuple[float, ...]
    notes: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """What `boxstrip section --json` prints."""
        return asdict(self)


class _Options(Model):
    at: Place | None
    modes: Annotated[Count, Field(le=100)]


def section_constants(
    case: Case, *, at: float | str | None = None, theory: str | None = None, modes: int = 6
) -> SectionConstants:
    """The constants of `case.section`, or with `at` of the section as its steps leave it at that z.

    `modes` is how many of the longest decay lengths to find, in `theory` or else the case's.
    """
    options = _Options(at=at, modes=modes)
    case = case.with_analysis(theory=theory)
    outline, notes = section_at(case, options.at)
    t, E, nu = outline.plates.t, outline.plates.E, outline.plates.nu
    shape = integrals(outline, np.ones_like(t), np.ones_like(t), 1.0)
    weighted = integrals(outline, E, E / (2 + 2 * nu), outline.E)

    if np.ptp(E) or np.ptp(nu) or (outline.booms.any() and E[0] != outline.E):
        notes.append("the materials differ: the girder obeys the weighted values, not those of the shape")
    across = outline.normals @ (np.cos(np.radians(weighted.angle)), np.sin(np.radians(weighted.angle)))
    own = (E * outline.widths * t**3 / 12) @ across**2
    if own > 0.01 * weighted.minor:
        share = 100 * own / (own + weighted.minor)
        notes.append(f"mid-line theory omits the walls' own b t^3 / 12, {share:.0f} % of the lesser inertia")

    lengths = errors = np.zeros(0)
    try:
        if options.modes:
            with one_thread():
                lengths, errors = _decay(case, outline, options.modes)
    except InputError as error:
        notes.append(f"no decay lengths in the {case.analysis.theory} theory: {error}")
    decay = case.analysis.theory, tuple(lengths.tolist()), tuple(errors.tolist())
    return SectionConstants(*shape, Stiffnesses(*weighted), *decay, tuple(notes))


def _decay(case: Case, outline: Outline, count: int) -> tuple[Array, Array]:
    """The longest finite decay lengths, a complex pair once, and how far each moved with the last order."""
    analysis = case.analysis

    def slowest(order: int) -> tuple[Array, Array]:
        squares = spectrum(strips(outline, analysis.theory, analysis.transverse == "restrained", order))[0]
        lengths = decay_lengths(squares)
        finite = np.isfinite(lengths)
        # Rounding may split a double real root into a pair. That is still two modes.
        return lengths[finite], np.flatnonzero((squares.imag >= -1e-6 * abs(squares))[finite])[:count]

    def estimate(found: list[tuple[Array, Array]]) -> tuple[Array, Array]:
        (before, _), (lengths, wanted) = found[-2:]
        before = np.append(before, np.zeros(len(lengths)))
        return lengths[wanted], abs(lengths[wanted] - before[wanted])

    def is_settled(found: list[tuple[Array, Array]]) -> bool:
        lengths, errors = estimate(found)
        return bool((errors <= analysis.tolerance * lengths).all())

    every = range(2, HIGHEST[analysis.theory] + 1, 2)
    orders = [order for order in every if coordinate_count(outline, analysis.theory, order) <= AFFORDABLE]
    if len(orders) < 2:
        raise InputError("the section has too many walls; use the vlasov theory")
    return estimate(refine(map(slowest, orders), is_settled, at_least=2).answers)
