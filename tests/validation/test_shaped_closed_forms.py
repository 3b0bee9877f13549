"""Slender curved, tapered and prestressed girders against beam theory's closed forms, derived here.

Section forces come from statics, so each test also integrates the stresses themselves where it can.
"""

import numpy as np
import pytest
from numpy.polynomial.legendre import leggauss

import boxstrip as bs
from girders import CLAMPED, SIMPLE, line, point

E, NU = 2e8, 0.0  # beam theory knows nothing of the diaphragms that stop a section from contracting
G = E / (2 + 2 * NU)
WIDTH, DEPTH, T = 1.0, 1.0, 0.02
BOX = {"cells": [WIDTH], "depth": DEPTH, "top": T, "bottom": T, "webs": T}
INERTIA = 2 * WIDTH * T * DEPTH**2 / 4 + 2 * T * DEPTH**3 / 12 + 2 * WIDTH * T**3 / 12
TORSION = (
    2 * T * (WIDTH * DEPTH) ** 2 / (WIDTH + DEPTH) + 2 * (WIDTH + DEPTH) * T**3 / 3
)  # Bredt, and the plates'
AROUND = ("B0", "B1"), ("B1", "T1"), ("T1", "T0"), ("T0", "B0")  # anticlockwise
X, WEIGHTS = leggauss(12)
S, WEIGHTS = (X + 1) / 2, WEIGHTS / 2


def box(length, **changes):
    return bs.Case(**{"material": {"E": E, "nu": NU}, "section": BOX, "girder": {"length": length}} | changes)


def moment_of_the_stresses(result, z):
    """int sigma y dA of the plain box, with the flanges' own bending."""
    heights = -0.5 + 0 * S, S - 0.5, 0.5 + 0 * S, 0.5 - S
    membrane = sum(
        WEIGHTS @ (result.sigma_z(wall, S, z) * y * DEPTH) for wall, y in zip(AROUND, heights, strict=True)
    )
    plates = sum(WEIGHTS @ result.field("m_z", wall, S, z) for wall in (("B0", "B1"), ("T0", "T1")))
    return membrane * T + plates


def torque_of_the_stresses(result, z):
    """Bredt's 2 A q with the mean shear flow, and the plates' own share."""
    flow = np.mean([WEIGHTS @ result.tau(wall, S, z) for wall in AROUND]) * T
    return 2 * WIDTH * DEPTH * flow / (1 - 2 * (WIDTH + DEPTH) * T**3 / 3 / TORSION)


def test_a_curved_cantilever_under_a_tip_load():
    """At an angle phi from the tip, M = P R sin(phi) and T = P R (1 - cos(phi)). By Castigliano's theorem the
    tip of a quarter circle sinks by P R^3 (pi / 4 EI + (3 pi / 4 - 2) / GJ), and by P L / G A more in shear.
    """
    radius, load = 100.0, 10.0
    length = np.pi / 2 * radius
    tip = [point(node, length, [0, -load / 2, 0]) for node in ("T0", "T1")]
    case = box(length, curves=[{"radius": radius}], supports=CLAMPED, diaphragms=[{"count": 80}], loads=tip)
    result = bs.solve(case, order=6)

    for z in length * np.array([20.5, 50.5]) / 80:
        phi = (length - z) / radius
        moment, torque = load * radius * np.sin(phi), -load * radius * (1 - np.cos(phi))
        forces = result.section_forces(z)
        assert (forces.Mx, forces.T) == pytest.approx((moment, torque), rel=1e-6)
        assert moment_of_the_stresses(result, z) == pytest.approx(moment, rel=2e-3)
        assert torque_of_the_stresses(result, z) == pytest.approx(torque, rel=2e-3)

    sag = load * radius**3 * (np.pi / 4 / (E * INERTIA) + (3 * np.pi / 4 - 2) / (G * TORSION))
    sag += load * length / (G * 2 * DEPTH * T)
    assert result.field("uy", ("B0", "B1"), 0.5, length) == pytest.approx(-sag, rel=2e-3)


def test_a_curved_span_that_is_held_against_twist_at_both_ends():
    """Under q, at an angle phi from mid-span, with alpha half the whole angle:
    M = q R^2 (cos(phi) / cos(alpha) - 1) and T = q R^2 (sin(phi) / cos(alpha) - phi), for any EI / GJ."""
    radius, alpha, q = 100.0, 0.4, 2.0
    length = 2 * alpha * radius
    loads = [line(node, [0, -q / 2, 0]) for node in ("T0", "T1")]
    result = bs.solve(
        box(length, curves=[{"radius": radius}], supports=SIMPLE, diaphragms=[{"count": 39}], loads=loads),
        order=6,
    )

    for z in (11.0, 39.0):
        phi = alpha - z / radius
        moment = -q * radius**2 * (np.cos(phi) / np.cos(alpha) - 1)
        torque = q * radius**2 * (np.sin(phi) / np.cos(alpha) - phi)
        end_torque = q * radius**2 * (np.tan(alpha) - alpha)
        assert result.section_forces(z).Mx == pytest.approx(moment, rel=1e-3)
        assert abs(result.section_forces(z).T) == pytest.approx(torque, abs=2e-3 * end_torque)
        assert moment_of_the_stresses(result, z) == pytest.approx(moment, rel=2e-3)
        assert abs(torque_of_the_stresses(result, z)) == pytest.approx(torque, abs=3e-3 * end_torque)


def test_the_flanges_of_a_tapered_cantilever_take_part_of_the_shear():
    """Resal's effect. With flanges that carry the whole moment, the webs' shear is V - M h' / h. Under a tip
    load that is P h_tip / h. These webs carry a small part of the moment, I_webs / I, and that is left out.
    """
    length, load, root, web, flange = 60.0, 100.0, 3.0, 0.002, 0.1
    haunches = [
        {"at": 0, "nodes": [f"{row}*"], "move": [0, sign * (root - DEPTH) / 2], "power": 1}
        for row, sign in (("T", 1), ("B", -1))
    ]
    tip = [
        {"type": "edge", "wall": [f"B{i}", f"T{i}"], "z": length, "force": [0, -load / 2, 0]} for i in (0, 1)
    ]
    section = BOX | {"top": flange, "bottom": flange, "webs": web}
    result = bs.solve(box(length, section=section, haunches=haunches, supports=CLAMPED, loads=tip), order=6)

    taper = (root - DEPTH) / length
    for z in (15.0, 30.0, 45.0):
        depth, moment = root - taper * z, load * (length - z)
        of_flanges = WIDTH * flange * depth**2 / 2
        share = of_flanges / (of_flanges + web * depth**3 / 6 + WIDTH * flange**3 / 6)
        expected = load - share * moment * taper / depth
        in_webs = -2 * web * depth * WEIGHTS @ result.tau(("B0", "T0"), S, z)
        assert in_webs == pytest.approx(expected, rel=5e-3)
        assert in_webs == pytest.approx(load * DEPTH / depth, rel=0.04)


def two_spans(span, path, shape, force):
    supports = [*SIMPLE, {"z": span, "type": "simple", "name": "pier"}]
    tendon = {"type": "tendon", "wall": ["T*", "B*"], "path": path, "shape": shape, "force": force / 2}
    return bs.solve(box(2 * span, supports=supports, diaphragms=[{"count": 39}], loads=[tendon]), order=6)


@pytest.mark.parametrize(
    ("below", "shape", "share"),
    [([0.3, 0.3], "straight", 1.5), ([0.0, 0.3, 0.0, 0.3, 0.0], "parabolas", 1.0)],
    ids=["straight", "a parabola in each span"],
)
def test_the_secondary_moment_of_two_equal_spans(below, shape, share):
    """By the three-moment equation, the pier's secondary moment is 3 / L^2 int P e z dz, sagging: 1.5 P e for
    a straight tendon, and P e for a parabola of drape e. Shear strain lowers it by 1 / (1 + 3 EI / G A L^2).
    """
    span, force = 100.0, 1000.0
    path = [
        [z, DEPTH / 2 + e] for z, e in zip(np.linspace(0, 2 * span, len(below)).tolist(), below, strict=True)
    ]
    result = two_spans(span, path, shape, force)
    expected = -share * force * 0.3 / (1 + 3 * E * INERTIA / (G * 2 * DEPTH * T * span**2))

    assert result.secondary_forces([span / 2, span]).Mx == pytest.approx([expected / 2, expected], rel=1e-3)
    at_pier = next(row for row in result.summary["prestress"] if row["z"] == span)
    assert at_pier["secondary"]["Mx"] == pytest.approx(expected, rel=1e-3)
    assert at_pier["primary"]["Mx"] == pytest.approx(force * below[len(below) // 2], abs=1e-3 * force * 0.3)

    z = 0.525 * span
    primary = force * (0.3 if shape == "straight" else 4 * 0.3 * 0.525 * 0.475)
    assert result.section_forces(z).Mx == pytest.approx(primary + 0.525 * expected, rel=2e-3)
    assert moment_of_the_stresses(result, z) == pytest.approx(primary + 0.525 * expected, rel=2e-3)


def test_a_tendon_with_losses_on_a_simple_span_has_no_secondary_forces():
    """The walls carry minus the tendon's own force, which falls from 1000 to 800."""
    tendon = {
        "type": "tendon",
        "wall": ["B0", "B1"],
        "path": [[10, 0.5], [50, 0.5]],
        "force": 1000,
        "force_to": 800,
    }
    result = bs.solve(box(60.0, supports=SIMPLE, loads=[tendon]), order=6)
    z = np.array([5.0, 20.0, 40.0, 55.0])
    assert pytest.approx([0, -950, -850, 0], abs=1e-4) == result.section_forces(z).N
    assert abs(result.secondary_forces(z).Mx).max() < 1e-4
    axial = sum(WEIGHTS @ result.sigma_z(wall, S, 20.0) for wall in AROUND) * T
    assert axial == pytest.approx(-950, rel=1e-4)


def test_beam_stress_is_that_of_the_section_where_it_is_read():
    """M y / I, at a depth of 2 on a haunch, and with webs that thicken from 0.01 below to 0.03 above."""
    nodes = {"T0": [-0.5, 1], "T1": [0.5, 1], "B0": [-0.5, 0], "B1": [0.5, 0]}
    walls = [{"from": f"{row}0", "to": f"{row}1", "t": T} for row in "TB"]
    walls += [{"from": f"B{i}", "to": f"T{i}", "t": [0.01, 0.03]} for i in (0, 1)]
    haunch = {"at": 0, "nodes": ["B*"], "move": [0, -2], "power": 1}
    tip = [point("T*", 100, [0, -1, 0])]
    result = bs.solve(
        box(100.0, section={"nodes": nodes, "walls": walls}, haunches=[haunch], supports=CLAMPED, loads=tip),
        order=4,
    )

    area, first = 2 * T + 2 * 2 * 0.02, 2 * T + 2 * (0.01 * 2 + 0.01 * 8 / 3)  # about the soffit
    second = 4 * T + 2 * (0.01 * 8 / 3 + 0.01 * 4) + 2 * T**3 / 12
    expected = 2 * 50 * (2 - first / area) / (second - first**2 / area)
    assert result.beam_stress(("T0", "T1"), 0.5, 50) == pytest.approx(expected, rel=1e-6)
    assert result.shear_lag(("T0", "T1"), 0.25, 50).value == pytest.approx(1, abs=2e-3)
    assert result.effective_width("T0-T1", 50).value == pytest.approx(1, abs=2e-3)
