"""Section constants and buckling loads, against other programs and closed forms."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from boxstrip.analyses.section_constants import section_constants
from boxstrip.analyses.signature_curve import buckle
from boxstrip.io.examples import read_paper
from boxstrip.model.case import Case
from boxstrip.verify.check import Check

EXACT = 1e-9
BUCKLING = 0.002
BOOK = "Timoshenko and Gere (1961)"


def checks() -> Iterator[Check]:
    """Each number of `cases/papers/section-constants.json` beside ours, and a square tube's closed forms."""
    data = read_paper("section-constants")
    cases = {name: Case(material=data["material"], section=s) for name, s in data["sections"].items()}
    for entry in data["constants"]:
        yield from _constants(cases[entry["section"]], entry, data["sources"])
    for entry in data["minima"]:
        least = buckle(cases[entry["section"]]).minima[0]
        for key in ("critical_stress", "half_wavelength"):
            name = f"{entry['section']}: {key} at the minimum"
            yield _buckling(name, getattr(least, key), entry[key], data["sources"]["minima"])
    for entry in data["curves"]:
        curve = buckle(cases[entry["section"]], **entry["forces"], half_wavelengths=entry["half_wavelengths"])
        for i, reference in enumerate(entry["load_factors"]):
            name = f"{entry['section']}: {curve.loading}, half-wavelength {curve.half_wavelength[i]:g}"
            yield _buckling(name, curve.load_factor[i], reference, data["sources"]["curves"])
    yield from _tube(cases["square tube"])


def _constants(case: Case, entry: dict[str, Any], sources: dict[str, str]) -> Iterator[Check]:
    found = section_constants(case, modes=0)
    for kind in ("midline", "solid"):
        for key, expected in entry[kind].items():
            point = isinstance(expected, list)
            pairs = zip(np.atleast_1d(getattr(found, key)), np.atleast_1d(expected), strict=True)
            for axis, (value, reference) in zip([" x", " y"] if point else [""], pairs, strict=True):
                allowed = entry["solid_tolerance"][key] if kind == "solid" else {"rel": EXACT}
                # What symmetry makes zero is measured against the section's size, or its inertia.
                scale = abs(reference) or (case.section.size if point else entry[kind]["Ixx"])
                tolerance = allowed["abs"] if "abs" in allowed else allowed["rel"] * scale
                name = f"{entry['section']}: {key}{axis}, {kind}"
                yield Check("section", name, float(value), float(reference), float(tolerance), sources[kind])


def _tube(case: Case) -> Iterator[Check]:
    """Each wall of a thin square tube buckles as a simply supported plate, and a long tube as a column."""
    E, nu = case.material.E, case.material.nu
    b = case.section.size
    t = case.section.plates[0].t
    curve = buckle(case)
    local = curve.minima[0]
    sigma_e = np.pi**2 * E / (12 * (1 - nu**2)) * (t / b) ** 2
    yield _buckling("square tube: k", local.critical_stress / sigma_e, 4.0, BOOK)
    yield _buckling("square tube: half-wavelength / b", local.half_wavelength / b, 1.0, BOOK)
    for ratio in (10_000, 1_000_000):
        euler = np.pi**2 * E / 6 / ratio**2  # r^2 = b^2 / 6
        name = f"square tube: stress over Euler's at {ratio} widths"
        yield _buckling(name, curve.at(ratio * b).critical_stress / euler, 1.0, BOOK)


def _buckling(name: str, value: float, reference: float, source: str) -> Check:
    return Check("buckling", name, float(value), reference, BUCKLING * reference, source)
