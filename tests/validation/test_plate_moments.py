"""The walls' own moments, against statics and Saint-Venant's torsion."""

import pytest

import boxstrip as bs
from girders import SIMPLE, STEEL, TWO_CELLS, general_section, line, point, two_cell

NU = STEEL["nu"]
G = STEEL["E"] / (2 + 2 * NU)


def test_a_twisted_strip_carries_half_its_torque_as_a_twisting_moment():
    """Kirchhoff's edge forces carry the other half, so m_sz = -T / (2 b)."""
    strip = general_section({"a": [0, 0], "b": [1, 0]}, "a-b", 0.02)
    couple = [point("a", 30, (0, -1, 0)), point("b", 30, (0, 1, 0))]
    result = bs.solve(two_cell(section=strip, loads=couple), order=6)
    assert result.field("m_sz", ("a", "b"), 0.5, 15) == pytest.approx(-0.5, rel=1e-3)


@pytest.mark.parametrize("theory", ["shell", "vlasov"])
def test_an_angle_in_uniform_torsion(theory):
    """The rate of twist is T / (G J), with J = sum(b t^3) / 3, and m_sz is -G t^3 / 6 times that."""
    t, torque = 0.02, 0.5
    angle = general_section({"heel": [0, 0], "toe": [1, 0], "top": [0, 0.6]}, "heel-toe top-heel", t)
    couple = [point("heel", 60, (0, -torque, 0)), point("toe", 60, (0, torque, 0))]
    result = bs.solve(two_cell(60, section=angle, loads=couple), theory=theory, order=6)
    rate = torque / (G * 1.6 * t**3 / 3)
    near, far = result.field("uy", ("heel", "toe"), 1, [25, 35])
    assert (far - near) / 10 == pytest.approx(rate, rel=1e-3)
    for leg in (("heel", "toe"), ("top", "heel")):
        assert result.field("m_sz", leg, 0.5, 30) == pytest.approx(-G * t**3 / 6 * rate, rel=1e-3)


def test_a_long_overhang_bends_as_a_cylinder():
    """m_s is the load times its arm. With next to no curvature along z, m_z = nu m_s."""
    case = two_cell(
        60, section=TWO_CELLS | {"overhang": 1.0}, supports=SIMPLE, loads=[line("TR", (0, -3, 0))]
    )
    result = bs.solve(case, order=6)
    assert result.field("m_s", ("T2", "TR"), 0.2, 30) == pytest.approx(3 * 0.8, rel=2e-3)
    assert result.field("m_z", ("T2", "TR"), 0.2, 30) == pytest.approx(NU * 3 * 0.8, rel=1e-2)


def test_hinged_walls_have_no_moments():
    result = bs.solve(two_cell(loads=[line("T0")]), theory="hinged", order=3)
    assert [result.field(name, ("T0", "T1"), 0.2, 15) for name in ("m_z", "m_s", "m_sz")] == [0, 0, 0]
