"""The distortional shapes and their generalized force, against closed forms."""

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.analyses.distortion import distortional_shapes
from boxstrip.io.examples import shipped
from boxstrip.plots import distortional_forces
from boxstrip.plots._common.walls import outline_of
from girders import general_section, line, random_section, two_cell

B, H, T, TW, L, Q = 3.0, 2.0, 0.014, 0.01, 30.0, 10.0
EVEN = {"cells": [B, B], "depth": H, "top": T, "bottom": T, "webs": TW}
Z = np.linspace(0, L, 13)


def test_load_on_the_middle_web_follows_vlasovs_equation():
    """By hand, for a section with two axes of symmetry and warping y (1, -k) at the (middle, outer) webs."""
    result = bs.solve(two_cell(section=EVEN), theory="hinged", order=1)
    flange, web = T * B * H**2 / 6, TW * H**3 / 12  # of int t phi^2 ds

    def product(a, b):
        (a1, a0), (b1, b0) = a, b
        return flange * (2 * a1 * b1 + a1 * b0 + a0 * b1 + 2 * a0 * b0) + web * (a1 * b1 + 2 * a0 * b0)

    k = product((1, 0), (1, 1)) / product((0, 1), (1, 1))
    a, inertia = product((1, -k), (1, -k)), product((1, 1), (1, 1))
    omega = np.sqrt(T * H**2 / B * (1 + k) ** 2 / (2.6 * a))  # only the flanges shear; E / G = 2.6
    # M'' - omega^2 M = q with M(l) = 0 and M'(0) = -q l.
    g = omega * L * np.sinh(omega * (L - Z)) + np.cosh(omega * Z) - np.cosh(omega * L)
    expected = Q * g / (omega**2 * np.cosh(omega * L)) * np.sqrt(inertia / a)
    shear_free, sinking = distortional_forces(result, Z).T
    assert sinking == pytest.approx(expected, abs=1e-9 * expected[0])
    assert abs(shear_free).max() < 1e-9 * expected[0]


def test_the_shear_free_force_of_one_cell_follows_from_statics():
    """phi = c x y, so a load q on one web gives M_d = c (b / 2) q (l - z)^2 / 2."""
    result = bs.solve(two_cell(section=EVEN | {"cells": [B]}, loads=[line("T0")]), theory="hinged", order=3)
    inertia = T * B * H**2 / 2 + TW * H**3 / 6
    c = np.sqrt(inertia / (B**2 * H**2 * (T * B + TW * H) / 24))
    expected = c * B / 2 * Q * (L - Z) ** 2 / 2
    assert distortional_forces(result, Z)[:, 0] == pytest.approx(expected, abs=1e-9 * expected[0])


def test_it_is_the_integral_of_the_stress_in_the_shell_theory():
    case = bs.read_case(shipped("unsymmetric_three_cell"))
    result, shapes = bs.solve(case, order=4), distortional_shapes(outline_of(case))
    points, weights = np.polynomial.legendre.leggauss(5)
    s, total = (points + 1) / 2, 0
    for plate, ends, width in zip(
        case.section.plates, case.section.ends, outline_of(case).widths, strict=True
    ):
        phi = shapes[:, ends] @ [1 - s, s]
        total += phi @ (result.sigma_z(plate[:2], s, 9.0) * weights) * plate.t * width / 2
    assert distortional_forces(result, 9.0) == pytest.approx(total, rel=1e-9)


def test_bending_does_not_leak_in_where_the_plates_step():
    """Far from the step and the ends a constant shear leaves plane sections, under a large moment."""
    steps = [{"walls": [["B1", "T1"]], "from": 100, "t": 0.04}]
    loads = [{"type": "point", "node": "T*", "z": 300, "force": [0, -10, 0]}]
    result = bs.solve(two_cell(300.0, steps=steps, loads=loads), theory="hinged", order=2)
    assert abs(distortional_forces(result, [50, 200])).max() < 1e-8 * 30 * 100


@pytest.mark.parametrize("cells", [1, 2, 4])
def test_one_shape_for_each_cell(cells):
    section = random_section(np.random.default_rng(cells), cells, overhang=True)
    assert len(distortional_shapes(outline_of(two_cell(section=section)))) == cells


def test_a_channel_warps_in_torsion_but_cannot_distort():
    nodes = {"T1": [1, 1], "a": [0, 1], "b": [0, -1], "c": [1, -1]}
    with pytest.raises(bs.InputError, match="cannot distort"):
        distortional_shapes(outline_of(two_cell(section=general_section(nodes, "T1-a a-b b-c"))))
