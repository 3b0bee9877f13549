"""The signature curve: the least elastic buckling stress of a prismatic section at each half-wavelength."""

from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from boxstrip.analyses.section_stress import AppliedStress, section_at, solved_stress
from boxstrip.analyses.signature_search import MAX_POINTS, Signature, checked_lengths, default_lengths
from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.model.base import Count, Model, NonNegative, Number
from boxstrip.model.case import Case
from boxstrip.model.girder import Place
from boxstrip.section.stability.initial_stress import InitialStress
from boxstrip.threads import one_thread

_ACROSS = np.linspace(0, 1, 33)
_RIBS = (
    "ribs are smeared, so neither they nor the plate between them can buckle locally here; "
    "that may come first: check it apart, or model the ribs as walls"
)
_BOOMS = (
    "booms carry stress but resist neither bending nor twist, which lowers the curve; model a flange as walls"
)


class BuckledShape(NamedTuple):
    """Arrays (walls, 33), from each wall's first node to its second. `ux` and `uy` vary along z as a sine
    and `uz` as a cosine. The greatest displacement is 1."""

    x: Array
    y: Array
    ux: Array
    uy: Array
    uz: Array


class Buckle(NamedTuple):
    """One point of the curve. `error` is that of `critical_stress`, and `wall` is the one that moves most."""

    half_wavelength: float
    critical_stress: float
    load_factor: float
    error: float
    wall: tuple[str, str]
    mode: BuckledShape


@dataclass(frozen=True, eq=False, repr=False)
class Buckling:
    """Made by `buckle`. `critical_stress` is the greatest compression in the section when it buckles, as a
    positive number: `load_factor` times `reference_stress`. It is infinite where nothing buckles."""

    case: Case
    loading: str
    reference_stress: float
    half_wavelength: Array
    critical_stress: Array
    load_factor: Array
    error: Array  # of critical_stress
    minima: tuple[Buckle, ...]  # by rising length
    order: int
    converged: bool
    notes: tuple[str, ...]
    _curve: Signature

    def at(self, half_wavelength: float) -> Buckle:
        """The stress and the mode at any one half-wavelength, at this curve's order."""
        lengths = checked_lengths(half_wavelength, self.case.section.size)
        if len(lengths) != 1:
            raise InputError("takes one length; give a number", "half_wavelength")
        return _buckle(self.case, self._curve, float(lengths[0]))

    def to_dict(self) -> dict[str, Any]:
        """What `boxstrip buckle --json` prints."""
        data = {name: value for name, value in vars(self).items() if name not in ("case", "_curve")}
        return data | {"minima": [m._asdict() | {"mode": m.mode._asdict()} for m in self.minima]}

    def __repr__(self) -> str:
        minima = ", ".join(f"{m.critical_stress:.5g} at {m.half_wavelength:.4g}" for m in self.minima)
        return f"<Buckling under {self.loading}; minima: {minima or 'none'}>"


class _Options(Model):
    N: Number | None
    Mx: Number | None
    My: Number | None
    at: Place | None
    gauge: NonNegative | None
    load_case: str | None
    points: Annotated[Count, Field(ge=2, le=MAX_POINTS)]

    @property
    def forces(self) -> dict[str, float]:
        return {name: force for name in ("N", "Mx", "My") if (force := getattr(self, name)) is not None}

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key in ("gauge", "load_case"):
            if getattr(self, key) is not None and (self.at is None or self.forces):
                raise InputError("is for the solver's stresses; give at, without N, Mx and My", key)
        return self


def buckle(
    case: Case,
    *,
    N: float | None = None,
    Mx: float | None = None,
    My: float | None = None,
    at: float | str | None = None,
    gauge: float | None = None,
    load_case: str | None = None,
    half_wavelengths: ArrayLike | None = None,
    points: int = 100,
    order: int | None = None,
) -> Buckling:
    """The signature curve of the case's section, between simple supports one half-wave apart.

    The stress is uniform compression; or beam theory's under `N` (tension positive), `Mx` (tension on top)
    and `My` (tension at negative x); or with `at` alone, the sigma_z that the solver finds at that z, over
    `gauge` and under `load_case`. With forces, `at` only picks the section of a stepped girder.

    Without `half_wavelengths`, `points` of them run from local to overall buckling. Without an order, here
    or in the case, it rises until the whole curve is within the case's tolerance.
    """
    options = _Options(N=N, Mx=Mx, My=My, at=at, gauge=gauge, load_case=load_case, points=points)
    case = case.with_analysis(order=order)
    given = None if half_wavelengths is None else checked_lengths(half_wavelengths, case.section.size)
    stress, worst, loading, notes = _applied_stress(case, options)
    if not stress.peak:
        hint = (
            "N is positive in tension; make it negative"
            if N and N > 0
            else "give a force that compresses a wall"
        )
        raise InputError(f"nothing is in compression under {loading}, so nothing buckles; {hint}")
    lengths = default_lengths(stress, options.points) if given is None else given

    with one_thread():
        curve = Signature(stress, worst, lengths, case.analysis.order, case.analysis.tolerance)
        minima = tuple(_buckle(case, curve, length) for length in curve.minima())
    notes += [_RIBS] * bool(stress.outline.plates.rib_area.any()) + [_BOOMS] * bool(
        stress.outline.booms.any()
    )
    if (np.nan_to_num(curve.factor, posinf=0) * stress.peak > stress.outline.plates.E.max() / 10).any():
        notes.append("where the stress passes a tenth of E, it means only that the section does not buckle")
    values = lengths, curve.factor * stress.peak, curve.factor, curve.error * stress.peak
    verdict = curve.order, curve.converged, (*notes, *curve.notes)
    return Buckling(case, loading, stress.peak, *values, minima, *verdict, curve)


def _applied_stress(case: Case, options: _Options) -> AppliedStress:
    if options.at is not None and not options.forces:
        return solved_stress(case, options.at, options.gauge, options.load_case)
    outline, notes = section_at(case, options.at)
    if options.forces:
        stress = InitialStress.beam(outline, options.N or 0.0, options.Mx or 0.0, options.My or 0.0)
        return AppliedStress(
            stress, None, ", ".join(f"{k} = {v:g}" for k, v in options.forces.items()), notes
        )
    stress = InitialStress.uniform(outline)
    if np.ptp([*stress.plates[:, 0], *stress.booms[outline.booms > 0]]):
        notes.append("every material shortens alike; the critical stress is that in the stiffest")
    return AppliedStress(stress, None, "uniform compression", notes)


def _buckle(case: Case, curve: Signature, length: float) -> Buckle:
    outline, peak = curve.stress.outline, curve.stress.peak
    factor, error, moved = curve.at(length, _ACROSS)
    if not np.isfinite(factor):
        raise InputError(f"nothing buckles at {length:g}; choose a length at which the curve is finite")
    sizes = np.linalg.norm(moved, axis=0)
    # Of places that symmetry makes equal the first is taken, so that rounding picks neither wall nor sign.
    wall, place = np.argwhere(sizes >= (1 - 1e-4) * sizes.max())[0]
    moved /= sizes.max() * np.sign(max(moved[:, wall, place], key=abs))
    xy = outline.across(_ACROSS)
    shape = BuckledShape(xy[..., 0], xy[..., 1], *moved)
    return Buckle(length, factor * peak, factor, error * peak, case.section.plates[wall][:2], shape)
