"""Diaphragms, and the distortion that they restrain, against closed forms."""

import numpy as np
import pytest

import boxstrip as bs
from girders import STEEL, two_cell

E, NU = STEEL["E"], STEEL["nu"]
WIDTH, DEPTH, T = 3.0, 2.0, 0.002
BOX = {"cells": [WIDTH], "depth": DEPTH, "top": T, "bottom": T, "webs": T}
TOP, BOTTOM, LEFT, RIGHT = WALLS = ("T0", "T1"), ("B0", "B1"), ("B0", "T0"), ("B1", "T1")


def around_the_cell(z, n_x, n_y, n_xy):
    """The edge loads of a uniform state of plane stress, given per unit length."""
    forces = [(n_xy, n_y, 0), (-n_xy, -n_y, 0), (-n_x, -n_xy, 0), (n_x, n_xy, 0)]
    return [{"type": "edge", "wall": w, "z": z, "force": f} for w, f in zip(WALLS, forces, strict=True)]


def test_a_plate_diaphragm_between_soft_walls_obeys_hookes_law():
    t, (n_x, n_y, n_xy) = 0.01, (70, -20, 40)
    section = {
        "nodes": {"T0": [0, DEPTH], "T1": [WIDTH, DEPTH], "B0": [0, 0], "B1": [WIDTH, 0]},
        "walls": [{"from": a, "to": b, "t": 0.01, "E": 1e-5 * E} for a, b in WALLS],
    }
    case = two_cell(
        6, section=section, diaphragms=[{"z": 6, "t": t}], loads=around_the_cell(6, n_x, n_y, n_xy)
    )
    result = bs.solve(case, order=12)  # the walls' rigid joints hinder the shear at a low order
    top, bottom, left, right = (np.array([result.field(u, w, 0.5, 6) for u in ("ux", "uy")]) for w in WALLS)
    d_dx, d_dy = (right - left) / WIDTH, (top - bottom) / DEPTH
    expected = np.array([n_x - NU * n_y, n_y - NU * n_x, 2 * (1 + NU) * n_xy]) / (E * t)
    assert [d_dx[0], d_dy[1], d_dx[1] + d_dy[0]] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("theory", "route"), [("hinged", "cantilever"), ("hinged", "general"), ("vlasov", "general")]
)
def test_a_rigid_diaphragm_takes_all_of_a_distorting_load_on_it(theory, route):
    analysis = {"theory": theory, "route": route, "order": 2}
    case = two_cell(
        section=BOX, diaphragms=[{"z": 20}], loads=around_the_cell(20, 0, 0, 5), analysis=analysis
    )
    found = bs.solve(case).redundants
    expected = {"v T0-T1": -5 * WIDTH, "v B0-B1": 5 * WIDTH, "v B0-T0": 5 * DEPTH, "v B1-T1": -5 * DEPTH}
    assert dict(zip(found.v, found.forces[0], strict=True)) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("theory", ["shell", "vlasov"])
def test_distortion_dies_away_as_in_a_beam_on_an_elastic_foundation(theory):
    """Vlasov's box with the warping x y: omega = (1 +- i) (frame / (4 warping))^(1/4), if shear is small."""
    frame = 96 * E * T**3 / (12 * (1 - NU**2)) / (WIDTH + DEPTH)
    warping = E * T * (WIDTH * DEPTH) ** 2 * (WIDTH + DEPTH) / 24
    modes = bs.solve(two_cell(section=BOX), theory=theory, order=4).modes
    assert modes.decay_lengths[:2] == pytest.approx((4 * warping / frame) ** 0.25, rel=2e-3)
