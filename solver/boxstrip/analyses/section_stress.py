"""The section of a girder at one z, and the stresses that the solver finds there."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss, legvander

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.girder.stations import Stations
from boxstrip.model.case import Case
from boxstrip.results.places import within
from boxstrip.results.result import Result, solve
from boxstrip.results.singular import Singularities
from boxstrip.section.outline import Outline
from boxstrip.section.stability.initial_stress import InitialStress


class AppliedStress(NamedTuple):
    """A stress, and the same made more compressive everywhere by its estimated error, if it has one."""

    stress: InitialStress
    worst: InitialStress | None
    description: str
    notes: list[str]


def section_at(case: Case, at: float | str | None) -> tuple[Outline, list[str]]:
    """The section at a place; for None, as given. Also what a reader should be told of that."""
    if at is None:
        notes = ["the section is taken as given, without its steps"] if case.steps else []
        return Outline.of(case.section, case.material), notes
    stations = Stations(case)
    return stations.outlines[stations.kind[stations.segment(_z(case, at))]], []


def solved_stress(case: Case, at: float | str, gauge: float | None, load_case: str | None) -> AppliedStress:
    """sigma_z at a place, as the mean over a gauge that crosses no step.
    A singular section has no stress of its own, so there the gauge is by default the widest wall."""
    case.check_load_case(load_case)
    stations, z, notes = Stations(case), float(_z(case, at)), []
    outline, _ = section_at(case, z)
    gauge = 0.0 if gauge is None else float(within(gauge, case.length, "gauge"))
    ends = np.arange(2 * len(outline.ends))
    places = ends // 2, ends % 2.0, np.full(len(ends), z), np.full(len(ends), gauge)
    if Singularities(case, stations, load_case).marks(*places)[:, 0].any():
        gauge = float(outline.widths.max())
        notes.append(f"the stress is singular at z = {z:g}, so its mean over a length is used; see gauge")
    steps = np.array([0, *stations.z[1:-1][np.diff(stations.kind) != 0], case.length])
    start, end = steps[steps[1:-1].searchsorted(stations.z[stations.segment(np.array(z))], "right") :][:2]
    gauge = min(gauge, end - start)
    z = min(max(z, start + gauge / 2), end - gauge / 2)

    # Probes make the solver's order rise until this section has converged.
    walls = [plate[:2] for plate in case.section.plates]
    probe = {"z": z, "gauge": gauge, "quantities": ["sigma_z"]}
    probes = [probe | {"name": f"{i} {s}", "wall": w, "s": s} for i, w in enumerate(walls) for s in (0, 1)]
    result = solve(case.replace(probes=probes))
    result = result if load_case is None else result.load_case(load_case)
    stress, worst, shear, across = _read(result, outline, z, gauge)

    where = f"averaged from z = {z - gauge / 2:g} to {z + gauge / 2:g}" if gauge else f"at z = {z:g}"
    description = f"sigma_z of the {case.analysis.theory} theory {where}"
    scale = max(abs(result.summary["peaks"][f"sigma_z_{side}"]["value"]) for side in ("min", "max"))
    error = worst.peak - stress.peak
    if stress.peak <= max(case.analysis.tolerance * scale, 2 * error):
        problem = f"nothing is in compression {where}, beyond the solver's error, so nothing buckles"
        raise InputError(f"{problem}; try another z or load", "at")
    if error > 0.01 * stress.peak:
        share = f"{100 * error / stress.peak:.0f} %"
        notes.append(
            f"the stress itself is uncertain by {share}, which is in the error; a longer gauge helps"
        )
    notes.append(
        f"sigma_z alone acts, as if constant along z. Shear (up to {shear:.3g} here) and transverse "
        f"compression (up to {across:.3g}) are left out, and lower the true load factor"
    )
    return AppliedStress(
        stress, worst, description + (f", load case '{load_case}'" if load_case else ""), notes
    )


def _z(case: Case, at: float | str) -> Array:
    return within(case.z_of(at), case.length, "at")


def _read(
    result: Result, outline: Outline, z: float, gauge: float
) -> tuple[InitialStress, InitialStress, float, float]:
    """The stress, its worst, the greatest shear and the greatest transverse compression."""
    case, x = result.case, leggauss(max(result.order, 3) + 1)[0]
    walls, s = [plate[:2] for plate in case.section.plates], (x + 1) / 2
    series = np.linalg.inv(legvander(x, len(x) - 1)).T
    sigma_z, sigma_s, tau, m_z, m_s = (
        np.array([result.field(name, wall, s, z, gauge) for wall in walls])
        for name in ("sigma_z", "sigma_s", "tau", "m_z", "m_s")
    )
    t, E, nu, _, offset, _ = outline.plates.T[..., None]
    # Ribs and booms share the plate's strain, but are free to contract sideways.
    bar = (sigma_z - nu * sigma_s) @ series
    tilt = (m_z - nu * m_s) @ series * 12 / t**3 * (case.analysis.theory == "shell")
    heat = result._main.heat(np.array([z]), np.array([gauge]))[0]
    wall, end = np.array([walls_at[0] for walls_at in outline.walls_at]).T
    strain = (bar / E @ legvander([-1, 1], len(x) - 1).T)[wall, end] + heat[wall] - heat[len(walls) :]
    stress = InitialStress(outline, sigma_z @ series, bar + offset * tilt, tilt, outline.E * strain)

    # The error across a wall is taken as the parabola through three readings.
    errors = np.array([result.estimate("sigma_z", w, [0, 0.5, 1], z, gauge).error for w in walls])
    doubt = errors @ np.linalg.inv(legvander([-1, 0, 1], 2)).T @ np.eye(3, len(x))
    booms = stress.booms - outline.E * (errors / E)[wall, 2 * end]
    worst = InitialStress(outline, stress.plates - doubt, stress.ribs - doubt, tilt, booms)
    return stress, worst, abs(tau).max(), max(0.0, -sigma_s.min())
