"""Frequencies and buckling factors against closed forms, and against the project's other methods."""

import numpy as np
import pytest
from scipy.optimize import brentq

import boxstrip as bs
from girders import CLAMPED, SIMPLE, general_section

E, NU, DENSITY = 2e8, 0.3, 7.85
STEEL = {"E": E, "nu": NU, "density": DENSITY, "alpha": 1.2e-5}
TUBE = {"cells": [0.3], "depth": 0.2, "top": 0.02, "bottom": 0.02, "webs": 0.02}
CANTILEVER_ROOTS = np.array([1.87510407, 4.69409113, 7.85475744])  # of cos x cosh x = -1


def girder(length, section, **more):
    return bs.Case(
        **{"material": STEEL, "section": section, "girder": {"length": length}, "supports": SIMPLE} | more
    )


def of_kind(found, kind):
    return found.frequencies[np.array(found.kinds) == kind]


def squeezed(stress, section):
    """An even compression on both ends. `section` lists each wall with its thickness."""
    return [
        {"type": "edge", "wall": wall, "z": z, "force": [0, 0, way * stress * t]}
        for wall, t in section
        for z, way in ((0, 1), ("100%", -1))
    ]


def rigidity(t):
    return E * t**3 / (12 * (1 - NU**2))


@pytest.mark.parametrize(
    ("supports", "roots"),
    [(SIMPLE, np.pi * np.arange(1, 4)), (CLAMPED, CANTILEVER_ROOTS)],
    ids=["simple", "clamped"],
)
def test_a_slender_beam(supports, roots):
    """Euler and Bernoulli: omega = (root / L)^2 sqrt(EI / m)."""
    case = girder(80.0, TUBE, supports=supports)
    constants, found = bs.section_constants(case, modes=0), bs.vibrate(case)
    own = np.array([0.6, 0.4]) * 0.02**3 / 12  # the plates' own bending, which the constants leave out
    for kind, inertia in zip(
        ("vertical", "lateral"), np.add([constants.Ixx, constants.Iyy], own), strict=True
    ):
        expected = (roots / 80) ** 2 * np.sqrt(E * inertia / (DENSITY * constants.A)) / (2 * np.pi)
        assert of_kind(found, kind) == pytest.approx(expected, rel=2e-3)
    assert found.summary["mass"] == pytest.approx(DENSITY * constants.A * 80, rel=1e-9)


def test_the_effective_masses_of_a_simple_span():
    """8 / (n pi)^2 of the whole for an odd number n of half waves, and none for an even one."""
    found = bs.vibrate(girder(80.0, TUBE))
    shares = found.effective_mass[np.array(found.kinds) == "vertical"] / found.summary["mass"]
    assert shares[:, 1] == pytest.approx([8 / np.pi**2, 0, 8 / (3 * np.pi) ** 2], abs=1e-3)
    assert shares[:, [0, 2]] == pytest.approx(0, abs=1e-6)


def test_a_cantilever_with_a_mass_at_its_tip():
    """Laura, Pombo and Susemihl (1974): 1 + cos x cosh x + r x (cos x sinh x - sin x cosh x) = 0."""
    weight = {"type": "edge", "wall": ["T0", "T1"], "z": 40, "force": [0, -100, 0], "case": "tank"}
    case = girder(40.0, TUBE, supports=CLAMPED, loads=[weight], combinations={"half": {"tank": 0.5}})
    r = 0.5 * 100 * 0.3 / 10 / (DENSITY * 0.02 * 40)
    root = brentq(
        lambda x: 1 + np.cos(x) * np.cosh(x) + r * x * (np.cos(x) * np.sinh(x) - np.sin(x) * np.cosh(x)),
        0.5,
        2,
    )
    bare, laden = bs.vibrate(case, 1), bs.vibrate(case, 1, added_mass="half", gravity=10)
    assert laden.frequencies / bare.frequencies == pytest.approx((root / CANTILEVER_ROOTS[0]) ** 2, rel=3e-4)


def test_a_simply_supported_plate():
    """Navier: omega = pi^2 (m^2 / a^2 + n^2 / b^2) sqrt(D / rho t). In a square tube the walls of the
    lowest modes go in and out by turns, so that each is a plate whose edges turn freely."""
    t, width, length = 0.002, 1.0, 1.5
    found = bs.vibrate(
        girder(length, {"cells": [width], "depth": width, "top": t, "bottom": t, "webs": t}), 8
    )
    for half_waves in (1, 2):
        expected = (
            np.pi / 2 * (half_waves**2 / length**2 + 1 / width**2) * np.sqrt(rigidity(t) / (DENSITY * t))
        )
        assert abs(found.frequencies / expected - 1).min() < 3e-4
        assert half_waves > 1 or found.frequencies[0] == pytest.approx(expected, rel=3e-4)
    assert set(found.kinds) == {"local"}


def test_a_free_slide_is_not_listed_and_does_not_stiffen_the_axial_mode():
    """A free bar: f = sqrt(E / rho) / 2 L. Many supports keep it from bending."""
    supports = [{"z": z, "type": "simple"} for z in np.linspace(0, 60, 31)]
    found = bs.vibrate(girder(60.0, TUBE, supports=supports, material=STEEL | {"nu": 0.0}), 2)
    assert found.kinds == ["axial", "axial"]
    assert found.frequencies == pytest.approx(np.sqrt(E / DENSITY) / 120 * np.array([1, 2]), rel=2e-4)


def test_eulers_load():
    """With Engesser's allowance for the shear strain of the two walls that carry the shear."""
    walls = [(["T0", "T1"], 0.02), (["B0", "B1"], 0.02), (["B0", "T0"], 0.02), (["B1", "T1"], 0.02)]
    case = girder(30.0, TUBE, loads=squeezed(1.0, walls))
    constants, found = bs.section_constants(case, modes=0), bs.buckle_under_loads(case)
    Ixx, Iyy = [constants.Ixx, constants.Iyy] + np.array([0.6, 0.4]) * 0.02**3 / 12
    euler = np.pi**2 * E * np.array([Ixx, Iyy, 4 * Ixx]) / 30**2
    in_shear = E / 2.6 * 2 * 0.02 * np.array([0.2, 0.3, 0.2])
    assert found.factors * constants.A == pytest.approx(1 / (1 / euler + 1 / in_shear), rel=2e-3)
    assert found.kinds == ["vertical", "lateral", "vertical"]


def test_a_heated_bar_buckles_and_a_constant_load_uses_up_its_share():
    """Between two clamps the stress is E alpha T, and Euler's is 4 pi^2 E r^2 / L^2."""
    heat = [{"type": "temperature", "change": change, "case": name} for name, change in (("a", 1), ("b", 5))]
    supports = [{"z": z, "type": "clamped"} for z in (0, 40)]
    case = girder(40.0, TUBE, supports=supports, loads=heat, material=STEEL | {"nu": 0.0})
    constants = bs.section_constants(case, modes=0)
    critical = 4 * np.pi**2 * (constants.Ixx + 0.6 * 0.02**3 / 12) / constants.A / 40**2 / 1.2e-5
    assert bs.buckle_under_loads(case, 1, load_case="a").factors == pytest.approx(critical, rel=3e-3)
    assert bs.buckle_under_loads(case, 1, constant="b").factors == pytest.approx(critical - 5, rel=4e-3)


def test_lateral_torsional_buckling():
    """Timoshenko and Gere (1961), under an even moment: M = pi / L sqrt(E Iy (G J + pi^2 E Iw / L^2))."""
    b, h, t, length = 0.2, 0.4, 0.012, 16.0
    nodes = {f"{row}{i}": [x, y] for row, y in (("T", h), ("B", 0)) for i, x in enumerate((-b / 2, 0, b / 2))}
    section = general_section(nodes, "T0-T1 T1-T2 B0-B1 B1-B2 B1-T1", t)
    couple = squeezed(1 / (b * t * h), [(["T*", "T*"], t)]) + squeezed(-1 / (b * t * h), [(["B*", "B*"], t)])
    found = bs.buckle_under_loads(girder(length, section, loads=couple), 1)
    Iy, J, Iw = t * b**3 / 6 + h * t**3 / 12, (2 * b + h) * t**3 / 3, t * b**3 * h**2 / 24
    expected = np.pi / length * np.sqrt(E * Iy * (E / 2.6 * J + np.pi**2 * E * Iw / length**2))
    assert found.factors == pytest.approx(expected, rel=3e-3)
    assert found.kinds == ["lateral"]


def sheared_panel(a, d, t):
    """A square tube's walls under an even shear flow, from a torque at the free end. They buckle by turns."""
    nodes = {"A": [0, 0], "B": [d, 0], "C": [d, d], "D": [0, d]}
    flows = {"A-B": [t, 0, 0], "B-C": [0, t, 0], "C-D": [-t, 0, 0], "D-A": [0, -t, 0]}
    loads = [
        {"type": "edge", "wall": wall.split("-"), "z": a, "force": force} for wall, force in flows.items()
    ]
    return girder(
        a, general_section(nodes, " ".join(flows), t), supports=SIMPLE[:1], diaphragms=[{"z": a}], loads=loads
    )


def test_a_long_panel_in_shear():
    """Southwell and Skan (1924): k = 5.34 for an endless plate. Stein and Neff (1947) add 4 (d / a)^2."""
    case = sheared_panel(12.0, 1.0, 0.002).replace(supports=CLAMPED)
    k = bs.buckle_under_loads(case, 1).factors[0] * 0.002 / (np.pi**2 * rigidity(0.002))
    assert k == pytest.approx(5.34 + 4 / 144, rel=0.01)


def test_a_long_strut_has_the_signature_curves_minimum():
    """The channel's half wave is a 130th of its length, and no coarse mesh shows it."""
    nodes = {"a": [0.06, 0], "b": [0, 0], "c": [0, 0.15], "d": [0.06, 0.15]}
    section = general_section(nodes, "a-b b-c c-d", 0.001)
    supports = [{"z": z, "type": "simple"} for z in np.linspace(0, 20, 11)]
    loads = squeezed(1.0, [(["*", "*"], 0.001)])
    case = girder(20.0, section, supports=supports, loads=loads, material=STEEL | {"nu": 0.0})
    found = bs.buckle_under_loads(case, 1)
    assert found.factors == pytest.approx(bs.buckle(case).minima[0].critical_stress, rel=2e-3)
    assert found.kinds == ["local"]


@pytest.mark.parametrize(("a", "loaded", "K"), [(1.0, 0.25, 3.397), (2.0, 0.5, 2.592)])
def test_a_web_under_a_patch(a, loaded, K):
    """K = P d / (pi^2 D) of `boxstrip patch`, by Ritz's method, for a bare web on simple supports.
    Rows of bearings hold its long edges sideways."""
    t, count = 0.005, round(16 * a)
    bearings = [
        {"node": node, "z": (i + 0.5) * a / count, "length": a / count, "fixed": "x"}
        for node in "TB"
        for i in range(count)
    ]
    patch = {
        "type": "line",
        "node": "T",
        "from": (a - loaded) / 2,
        "to": (a + loaded) / 2,
        "force": [0, -1 / loaded, 0],
    }
    web = general_section({"B": [0, 0], "T": [0, 1]}, "B-T", t)
    found = bs.buckle_under_loads(girder(a, web, bearings=bearings, loads=[patch]), 1)
    assert found.factors / (np.pi**2 * rigidity(t)) == pytest.approx(K, rel=1e-3)
