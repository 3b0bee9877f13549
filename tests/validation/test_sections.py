"""Section constants and buckling, against cases/papers/section-constants.json and closed forms."""

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.verify.references import sections
from girders import STEEL, TWO_CELLS, general_section

E, NU = STEEL["E"], STEEL["nu"]
G = E / (2 + 2 * NU)
CHANNEL = {"a": [1, 1], "b": [0, 1], "c": [0, -1], "d": [1, -1]}, "a-b b-c c-d"
RIBS = {"area": 0.001, "spacing": 0.2, "eccentricity": 0.06, "inertia": 1.2e-6}


def case(section):
    return bs.Case(material=STEEL, section=section)


def stress_at(section, length, **forces):
    return bs.buckle(case(section), half_wavelengths=length, **forces).critical_stress[0]


@pytest.mark.parametrize("check", list(sections.checks()), ids=lambda check: check.name)
def test_check_value(check):
    assert check.passed, check


def test_constants_of_an_i_section_with_unequal_flanges():
    # Vlasov: the shear centre divides the depth inversely as the flanges' inertias,
    # and Iw = h^2 I1 I2 / (I1 + I2).
    nodes = {"a": [-0.5, 2], "T": [0, 2], "b": [0.5, 2], "c": [-0.25, 0], "B": [0, 0], "d": [0.25, 0]}
    found = bs.section_constants(case(general_section(nodes, "a-T T-b c-B B-d B-T")), modes=0)
    top, bottom = 0.01 / 12, 0.01 * 0.5**3 / 12
    assert found.shear_centre == pytest.approx((0, 2 * top / (top + bottom)))
    assert [found.Iw, found.J] == pytest.approx([4 * top * bottom / (top + bottom), 3.5e-6 / 3], rel=1e-12)


def test_constants_of_a_channel_of_booms():
    # The idealised section of aircraft structures: its shear centre is as far behind the web as
    # the tips' share of the inertia times the flange's width.
    section = general_section(*CHANNEL, t=1e-12) | {"booms": {"a": 1, "d": 1, "b": 3, "c": 3}}
    found = bs.section_constants(case(section), modes=0)
    assert [found.A, found.Ixx, *found.centroid, *found.shear_centre] == pytest.approx(
        [8, 8, 0.25, 0, -0.25, 0]
    )


def test_a_cell_of_two_materials_obeys_bredt():
    section = general_section({"a": [0, 0], "b": [3, 0], "c": [3, 2], "d": [0, 2]}, "a-b b-c c-d d-a")
    section["walls"][2] |= {"t": 0.2, "E": 3e7, "nu": 0.2}
    found, slab = bs.section_constants(case(section), modes=0), 3e7 / 2.4
    walls = (7 * G * 0.01**3 + 3 * slab * 0.2**3) / 3
    assert pytest.approx(4 * 36 / (7 / (G * 0.01) + 3 / (slab * 0.2)) + walls, rel=1e-12) == found.weighted.GJ
    assert pytest.approx([0.67, 0.07 * E + 0.6 * 3e7]) == [found.A, found.weighted.EA]
    assert found.weighted.centroid[1] == pytest.approx((0.04 * E + 1.2 * 3e7) / found.weighted.EA)
    assert "the materials differ" in found.notes[0]


def test_smeared_ribs_are_the_limit_of_many_ribs_as_walls():
    count, height, area = 90, 0.12, 0.01
    y = 1 - 2 * (np.arange(count) + 0.5) / count
    nodes = (
        CHANNEL[0]
        | {f"r{i}": [0, y[i]] for i in range(count)}
        | {f"s{i}": [height, y[i]] for i in range(count)}
    )
    web = ["b", *(f"r{i}" for i in range(count)), "c"]
    ribbed = general_section(nodes, "a-b c-d " + " ".join(map("{}-{}".format, web, web[1:])))
    ribbed["walls"] += [{"from": f"r{i}", "to": f"s{i}", "t": area / count / height} for i in range(count)]
    smeared = general_section(*CHANNEL)
    smeared["walls"][1]["ribs"] = {
        "area": area,
        "spacing": 2,
        "eccentricity": height / 2,
        "inertia": area * height**2 / 12,
    }
    one, other = (bs.section_constants(case(section), modes=0) for section in (ribbed, smeared))
    for name in ("A", "centroid", "Ixx", "Iyy", "Iw", "shear_centre"):
        assert getattr(other, name) == pytest.approx(getattr(one, name), rel=1e-4)  # 1 / count^2
    for forces in ({"N": -1}, {"Mx": 1}, {"My": 1}):
        # The flat ribs add 0.4 % to J, which the smeared ones lack.
        assert stress_at(smeared, 100, **forces) == pytest.approx(stress_at(ribbed, 100, **forces), rel=1e-3)


def test_the_slowest_decay_of_a_channel_is_that_of_warping_torsion():
    found = bs.section_constants(case(general_section(*CHANNEL)))
    assert found.decay_lengths[0] == pytest.approx(np.sqrt(E * found.Iw / (G * found.J)), rel=0.002)


def test_a_ribbed_tube_buckles_as_an_orthotropic_plate():
    # Timoshenko and Gere (1961), the simply supported orthotropic plate: N = 2 pi^2 / b^2 (sqrt(D1 D2) + D3).
    t, ribs = 0.002, {"area": 1e-5, "spacing": 0.1, "inertia": 1e-9}
    section = general_section({"a": [0, 0], "b": [1, 0], "c": [1, 1], "d": [0, 1]}, "a-b b-c c-d d-a", t)
    section["walls"] = [wall | {"ribs": ribs} for wall in section["walls"]]
    D = E * t**3 / (12 * (1 - NU**2))
    along = D + E * 1e-8
    least = bs.buckle(case(section)).minima[0]
    assert least.critical_stress == pytest.approx(
        2 * np.pi**2 * (np.sqrt(along * D) + D) / (t + 1e-4), rel=1e-3
    )
    assert least.half_wavelength == pytest.approx((along / D) ** 0.25, rel=1e-3)


@pytest.mark.parametrize("length", [1e4, 1e6])
def test_a_long_column_with_ribs_booms_and_two_materials_gives_eulers_load(length):
    section = general_section(*CHANNEL) | {"booms": {"a": 0.004}}
    section["walls"][1] |= {"ribs": RIBS, "E": 1e8, "nu": 0.1}
    weighted = bs.section_constants(case(section), modes=0).weighted
    curve = bs.buckle(case(section), N=-1, half_wavelengths=length)
    assert curve.load_factor[0] == pytest.approx(np.pi**2 * weighted.EI2 / length**2, rel=1e-4)
    uniform = stress_at(section, length)
    assert uniform / E == pytest.approx(curve.load_factor[0] / weighted.EA, rel=1e-6)


def test_a_ribbed_channel_buckles_by_bending_and_twisting():
    # Timoshenko and Gere (1961): r0^2 (P - Px) (P - Pz) = P^2 x0^2 for a section symmetric about x.
    section, length = general_section(*CHANNEL), 100.0
    section["walls"][1]["ribs"] = RIBS
    c = bs.section_constants(case(section), modes=0)
    x0, euler = c.shear_centre[0] - c.centroid[0], np.pi**2 * E / length**2
    r2 = (c.Ixx + c.Iyy) / c.A + x0**2
    Px, Pz = euler * c.Ixx, (G * c.J + euler * c.Iw) / r2
    load = np.roots([r2 - x0**2, -r2 * (Px + Pz), r2 * Px * Pz]).min()
    assert load < euler * c.Iyy
    assert stress_at(section, length) == pytest.approx(load / c.A, rel=0.002)


@pytest.mark.parametrize("length", [1e5, 1e6])
def test_a_long_box_tips_sideways(length):
    # Prandtl's M = pi / l sqrt(E I G J), for a box with two axes of symmetry bent about the stiffer.
    # Distortion lowers it as 1 / l^2, by 0.2 % at l = 1e4.
    box = case(TWO_CELLS | {"bottom": TWO_CELLS["top"]})
    c = bs.section_constants(box, modes=0)
    moment = bs.buckle(box, My=1, half_wavelengths=length).load_factor[0]
    assert moment == pytest.approx(np.pi / length * np.sqrt(E * c.Ixx * G * c.J), rel=1e-4)
