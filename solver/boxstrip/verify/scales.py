"""The scales that differences are measured against."""

from collections.abc import Mapping
from math import dist
from typing import Any

from boxstrip.errors import InputError
from boxstrip.model.case import Case
from boxstrip.model.section import Section

UNCHANGED = 1e-4  # of scale: the least error that the solver ever claims, so anything smaller is no change
LEAST_FORCE = 1e-4  # of the scale of sigma_z times the walls' area
RATIOS = ("effective_width", "shear_lag")


def kind(quantity: str) -> str:
    """The name of a quantity's scale. The displacements share one, and so do the plate moments."""
    return "u" if quantity in ("ux", "uy", "uz") else "m" if quantity.startswith("m_") else quantity


def scales(case: Case, summary: Mapping[str, Any]) -> dict[str, float]:
    """A result's scale of each kind. Reactions that balance to nothing are judged by the stresses."""
    found = {kind(quantity): value for quantity, value in summary["scale"].items()}
    arm = lever_arm(case)
    force = LEAST_FORCE * found["sigma_z"] * _wall_area(case.section)
    for reaction in summary["reactions"].values():
        largest_force = max(map(abs, reaction["force"]))
        largest_moment = max(map(abs, reaction["moment"]))
        force = max(force, largest_force, largest_moment / arm)
    return found | {"force": force, "moment": force * arm} | dict.fromkeys(RATIOS, 1.0)


def lever_arm(case: Case) -> float:
    """The length that turns the scale of the forces into that of the moments."""
    return max(case.length, case.section.size)


def check_tolerance(tolerance: float | None) -> None:
    """Refuse a tolerance that is not a share of scale."""
    if tolerance is not None and not 0 <= tolerance < 1:
        problem = f"is {tolerance:g}; give a share of scale from 0 to less than 1, such as 0.002 for 0.2 %"
        raise InputError(problem, "tolerance")


def _wall_area(section: Section) -> float:
    points = section.points
    return sum(plate.t * dist(points[plate.a], points[plate.b]) for plate in section.plates)
