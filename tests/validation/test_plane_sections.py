"""A box with ribs, a boom and two materials, against statics and the theory of plane sections."""

from typing import NamedTuple

import numpy as np
import pytest

import boxstrip as bs
from girders import SIMPLE, STEEL, THEORIES, line, point, two_cell

E, ALPHA, SOFT, T = STEEL["E"], STEEL["alpha"], 1e8, 0.03
NODES = {"T0": [0, 2], "T1": [3, 2], "B0": [0, 0], "B1": [3, 0]}
RIBS = {"area": 0.004, "spacing": 0.4, "eccentricity": -0.15, "inertia": 2e-5}
SECTION = {
    "nodes": NODES,
    "walls": [
        {"from": "T0", "to": "T1", "t": T, "ribs": RIBS},
        {"from": "B0", "to": "B1", "t": T},
        {"from": "B0", "to": "T0", "t": T, "ribs": RIBS},
        {"from": "B1", "to": "T1", "t": T, "E": SOFT},
    ],
    "booms": {"T0": 0.02},
}
# The middle of each wall, and its modulus.
MIDDLES = {
    ("T0", "T1"): (1.5, 2, E),
    ("B0", "B1"): (1.5, 0, E),
    ("B0", "T0"): (0, 1, E),
    ("B1", "T1"): (3, 1, SOFT),
}


class Part(NamedTuple):
    """An area, its centre, and the squares of its radii of gyration along x and along y."""

    E: float
    area: float
    x: float
    y: float
    xx: float = 0.0
    yy: float = 0.0

    @property
    def centre(self):
        return np.array([1, self.x, self.y])


def parts_of(theory):
    """SECTION, part by part. Only in the shell theory have plates and ribs a depth of their own."""
    plate, rib, offset = (T**2 / 12, 2e-5 / 0.004, 0.15) if theory == "shell" else (0, 0, 0)
    return {
        "deck": Part(E, 3 * T, 1.5, 2, 9 / 12, plate),
        "deck ribs": Part(E, 0.03, 1.5, 2 - offset, 9 / 12, rib),
        "soffit": Part(E, 3 * T, 1.5, 0, 9 / 12, plate),
        "left web": Part(E, 2 * T, 0, 1, plate, 4 / 12),
        "web ribs": Part(E, 0.02, offset, 1, rib, 4 / 12),
        "right web": Part(SOFT, 2 * T, 3, 1, plate, 4 / 12),
        "boom": Part(E, 0.02, 0, 2),
    }


def plane_stresses(theory, resultants):
    """At the MIDDLES, from the integrals of the stress times 1, x and y."""
    parts = parts_of(theory).values()
    stiffness = sum(p.E * p.area * (np.outer(p.centre, p.centre) + np.diag([0, p.xx, p.yy])) for p in parts)
    strain = np.linalg.solve(stiffness, resultants)
    return np.array([modulus * strain @ [1, x, y] for x, y, modulus in MIDDLES.values()])


def centroid(by_modulus):
    """(x, y, 0), with the ribs where they really are."""
    parts = parts_of("shell").values()
    weights = [part.area * (part.E if by_modulus else 1) for part in parts]
    return np.average([[part.x, part.y, 0] for part in parts], axis=0, weights=weights)


@pytest.mark.parametrize("theory", THEORIES)
def test_beam_stress_under_an_axial_force_and_both_moments(theory):
    (Fx, Fy, Fz), (x, y), arm = (30, -100, 2000), NODES["T1"], 18
    case = two_cell(section=SECTION, loads=[point("T1", 30, (Fx, Fy, Fz))])
    result = bs.solve(case, theory=theory, order=3)
    expected = plane_stresses(theory, [Fz, Fz * x - Fx * arm, Fz * y - Fy * arm])
    assert [result.beam_stress(wall, 0.5, 30 - arm) for wall in MIDDLES] == pytest.approx(expected, rel=1e-8)


def test_the_weight_of_ribs_and_booms_acts_where_they_lie():
    unit_weight = np.array([20, -77, 30])
    case = two_cell(4, section=SECTION, loads=[{"type": "weight", "force": unit_weight.tolist()}])
    result = bs.solve(case, order=3)
    force = unit_weight * 4 * sum(part.area for part in parts_of("shell").values())
    moment = np.cross(centroid(by_modulus=False) - centroid(by_modulus=True) + [0, 0, 2], force)
    root, (reaction,) = result.section_forces(0), result.summary["reactions"].values()
    assert [root.Vx, root.Vy, root.N] == pytest.approx(force, rel=1e-7)
    assert [root.Mx, root.My, root.T] == pytest.approx(moment, rel=1e-7)
    assert reaction["force"] == pytest.approx(-force, rel=1e-7)
    assert reaction["moment"] == pytest.approx(-moment, rel=1e-7)


@pytest.mark.parametrize("theory", THEORIES)
def test_a_boom_between_a_warm_wall_and_a_cold_one_takes_half_the_change(theory):
    heat = {"type": "temperature", "walls": [["T0", "T1"]], "change": 20}
    case = two_cell(400, section=SECTION, loads=[heat], diaphragms=[{"count": 8}])
    result = bs.solve(case, theory=theory, order=4)
    parts, prevented = parts_of(theory), E * ALPHA * 20
    warmth = {"deck": 1, "deck ribs": 1, "boom": 0.5}
    pull = sum(prevented * share * parts[name].area * parts[name].centre for name, share in warmth.items())
    expected = plane_stresses(theory, pull) - [prevented, 0, 0, 0]
    assert [result.beam_stress(wall, 0.5, 225) for wall in MIDDLES] == pytest.approx(expected, rel=1e-7)
    found = [result.sigma_z(wall, 0.5, 225) for wall in MIDDLES]
    assert found == pytest.approx(expected, abs=1e-3 * prevented)


def test_uz_vanishes_at_the_centre_of_area_where_nothing_holds_a_slender_girder_along_z():
    case = two_cell(3000, section=SECTION, supports=SIMPLE, loads=[line("T0", (8, -10, 0))])
    result = bs.solve(case, order=3)
    (B0, B1), T0 = result.field("uz", ("B0", "B1"), [0, 1], 0), result.field("uz", ("T0", "T1"), 0, 0)
    x, y, _ = centroid(by_modulus=False)
    assert B0 + (B1 - B0) * x / 3 + (T0 - B0) * y / 2 == pytest.approx(0, abs=1e-5 * abs(T0 - B0))


@pytest.mark.parametrize("theory", ["vlasov", "hinged"])
def test_generalized_coordinates_and_forces_of_a_bar_in_tension(theory):
    """Each corner of a square tube is pulled by P, so U = 4 P z / (E A) and M = P."""
    tube = {"cells": [2.0], "depth": 2.0, "top": T, "bottom": T, "webs": T}
    case = two_cell(section=tube, loads=[point("*", 30, (0, 0, 50))])
    found = bs.solve(case, theory=theory, order=1).generalized(12.0)
    np.testing.assert_allclose(found.U, np.full(4, 4 * 50 * 12 / (E * 8 * T)), rtol=1e-9)
    np.testing.assert_allclose(found.M, np.full(4, 50), rtol=1e-9)
    np.testing.assert_allclose(found.Q, 0, atol=1e-8)
