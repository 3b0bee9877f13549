from functools import partial

import numpy as np
import pytest

import boxstrip as bs
from girders import SIMPLE, TWO_CELLS, general_section, line, point, two_cell

DECK = ("T0", "T1")


@pytest.fixture(scope="module")
def result():
    return bs.solve(two_cell(diaphragms=[{"count": 3}]), order=6)


def test_places_broadcast(result):
    assert result.sigma_z(DECK, 0.5, 3).shape == ()
    assert result.tau(wall=DECK, s=np.linspace(0.1, 0.9, 4)[:, None], z=[1, 2, 3]).shape == (4, 3)
    assert result.sigma_z(DECK, [], 3).shape == (0,)
    assert result.section_forces([[1, 2]]).Mx.shape == (1, 2)
    assert result.generalized([1, 2]).M.shape == (2, len(result.matrices.u))
    z = np.linspace(1, 9, 4500)
    assert result.sigma_z(DECK, 0.5, z)[[0, 2500, -1]] == pytest.approx(
        result.sigma_z(DECK, 0.5, z[[0, 2500, -1]])
    )


def test_a_wall_named_backward_turns_s_and_the_normal(result):
    for name, sign in {
        "sigma_z": 1,
        "tau": -1,
        "uy": 1,
        "sigma_s": 1,
        "m_z": -1,
        "m_s": -1,
        "m_sz": 1,
    }.items():
        assert result.field(name, DECK[::-1], 0.8, 4) == pytest.approx(
            sign * result.field(name, DECK, 0.2, 4)
        )


def test_a_jump_is_read_on_the_side_of_smaller_z():
    shear = (
        bs.solve(two_cell(loads=[point("T1", 12), point("T1", 0)]), order=3)
        .section_forces([0, 12, 12.001])
        .Vy
    )
    assert shear == pytest.approx([-100, -100, 0], abs=1e-6)


def test_plate_moments_of_a_wide_cantilevered_slab():
    """A plate along z under pressure, nu = 0: m_z = q (l - z)^2 / 2, with tension on top (left of +x)."""
    section = general_section({"a": [0, 0], "b": [2, 0]}, "a-b", 0.1)
    load = {"type": "surface", "wall": ["a", "b"], "force": (0, -3, 0)}
    slab = bs.solve(two_cell(5, section=section, material={"E": 3e7, "nu": 0}, loads=[load]))
    assert slab.field("m_z", ("a", "b"), 0.5, 1) == pytest.approx(24, rel=1e-6)


def test_plate_moment_at_the_root_of_an_overhang():
    """Statics of a long overhang under pressure: m_s = q b^2 / 2."""
    load = {"type": "surface", "wall": ["T2", "TR"], "force": (0, -3, 0)}
    found = bs.solve(
        two_cell(60, section=TWO_CELLS | {"overhang": 1.0}, supports=SIMPLE, loads=[load]), order=6
    )
    assert found.field("m_s", ("T2", "TR"), 0, 30) == pytest.approx(1.5, rel=2e-3)


def test_effective_width_is_the_mean_stress_over_that_at_the_webs(result):
    s, weights = np.polynomial.legendre.leggauss(8)
    expected = result.sigma_z(DECK, (s + 1) / 2, 3) @ weights / 2 / result.sigma_z(DECK, [0, 1], 3).mean()
    assert result.panels == ["T0-T1", "T1-T2", "B0-B1", "B1-B2"]
    assert result.effective_width(DECK, 3).value == pytest.approx(expected, rel=1e-12)


def test_negative_shear_lag_a_pole_and_a_singular_root():
    section = TWO_CELLS | {"cells": [6.0]}
    found = bs.solve(two_cell(section=section, loads=[line("T*")])).effective_width("T0-T1", [0, 2, 20, 30])
    assert found.singular.tolist() == [True, False, False, False]
    assert found.value[1] < 1 < found.value[2] - found.error[2]
    assert np.isnan(found.value[3])


def test_panels_span_stiffeners_and_overhangs_have_one_web():
    nodes = {"L": [-1, 2], "T0": [0, 2], "r": [1, 2], "f": [1, 1.8], "T1": [3, 2], "B0": [0, 0], "B1": [3, 0]}
    found = bs.solve(
        two_cell(section=general_section(nodes, "T0-L T0-r r-f T1-r B0-B1 B0-T0 B1-T1")), order=4
    )
    assert found.panels == ["L-T0", "T0-T1", "B0-B1"]
    s, weights = np.polynomial.legendre.leggauss(4)
    expected = found.sigma_z(("T0", "L"), (s + 1) / 2, 5) @ weights / 2 / found.sigma_z(("T0", "L"), 0, 5)
    assert found.effective_width("L-T0", 5).value == pytest.approx(expected, rel=1e-12)


def test_modes_satisfy_the_equations_of_equilibrium(result):
    m, modes = result.matrices, result.modes
    assert len(modes.eigenvalues) == len(m.u) + len(m.v) - 6
    for square, U, V in list(zip(modes.eigenvalues, modes.U, modes.V, strict=True))[:12]:
        w = np.sqrt(square)
        assert abs(square * m.A @ U - m.B @ U + w * (m.C - m.D) @ V).max() < 1e-9 * abs(m.B).max()
        assert abs(square * m.R @ V - m.S @ V - w * (m.C - m.D).T @ U).max() < 1e-9 * abs(m.S).max()


def test_the_simpler_theories_say_what_they_leave_out():
    section = TWO_CELLS | {"top_ribs": {"area": 0.002, "spacing": 0.5, "eccentricity": -0.1}}
    case = two_cell(section=section, loads=[{"type": "surface", "wall": DECK, "force": (0, -1, 0)}])
    notes = " ".join(bs.solve(case, theory="vlasov").summary["notes"])
    assert "loses its local plate bending" in notes
    assert "ribs in the mid-surface" in notes


def test_a_notebook_shows_names_as_text():
    html = bs.solve(two_cell(probes=[{"name": "<b>", "wall": DECK, "s": 0, "z": 3}]), order=2)._repr_html_()
    assert "<table>" in html
    assert "&lt;b&gt;" in html


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda r: r.sigma_z(DECK, 1.5, 3), "s: 1.5 is out of range"),
        (lambda r: r.sigma_z(DECK, 0.5, [3, np.nan]), "z: nan is out of range"),
        (lambda r: r.sigma_z(("T0", "T2"), 0.5, 3), "no wall joins"),
        (lambda r: r.sigma_z(DECK, [0.1, 0.2], [1, 2, 3]), "do not broadcast"),
        (lambda r: r.field("sigmaz", DECK, 0.5, 3), "did you mean 'sigma_z'"),
        (lambda r: r.effective_width("B0-T0", 3), "no flange panel"),
        (lambda r: bs.solve(r.case, theory="beam"), "theory: should be 'shell', 'vlasov' or 'hinged'"),
    ],
)
def test_bad_requests(result, call, message):
    with pytest.raises(bs.InputError, match=message):
        call(result)


def test_a_peak_between_the_webs_is_found(result):
    """Beside a clamp, the greatest stress lies a little way out from the web."""
    peak = result.summary["peaks"]["sigma_z_max"]
    s = np.linspace(0, 1, 401)
    most = max(result.sigma_z(plate[:2], s, peak["z"]).max() for plate in result.case.section.plates)
    assert 0 < peak["s"] < 1
    assert peak["value"] == pytest.approx(most, rel=1e-4)


@pytest.mark.parametrize(
    "changes",
    [
        {"supports": SIMPLE, "diaphragms": [{"count": 7}]},
        {"supports": SIMPLE, "diaphragms": [{"count": 3}], "loads": [line("T0", **{"from": 9, "to": 10})]},
        {"length": 8, "diaphragms": [{"count": 1}]},
    ],
)
def test_the_peak_deflection_between_diaphragms_is_found(changes):
    result = bs.solve(two_cell(**changes), theory="vlasov", order=6)
    z = np.linspace(0, result.case.length, 1001)
    deepest = min(result.field("uy", (f"B{i}", f"T{i}"), 0, z).min() for i in range(3))
    assert result.summary["peaks"]["uy"]["value"] == pytest.approx(deepest, rel=1e-3)


@pytest.mark.parametrize(
    "loads",
    [
        [line("T*", **{"from": z, "to": z + 1}) for z in range(5, 25)],
        [line("T*", **{"from": z / 20, "to": (z + 1) / 20}) for z in range(100, 500)],
        [point("T*", z + 0.5, (0, -10, 0)) for z in range(5, 25)],
        [line("T*", **{"from": 14.5, "to": 15.5})],
    ],
)
@pytest.mark.slow
def test_closely_spaced_or_short_loads_do_not_hide_the_peak(loads):
    result = bs.solve(two_cell(supports=SIMPLE, loads=loads), order=6)
    soffit = result.sigma_z(("B0", "B1"), np.linspace(0.01, 0.99, 9), 15).max()
    assert result.summary["peaks"]["sigma_z_max"]["value"] > 0.995 * soffit


def test_the_peak_stress_in_one_of_many_spans():
    supports = [{"z": 40 * i, "type": "simple"} for i in range(21)]
    case = two_cell(800, supports=supports, loads=[line("T*", force_to=(0, 0, 0), to=40)])
    result = bs.solve(case, theory="vlasov", order=6)
    most = result.sigma_z(("B0", "B1"), [[0], [1]], np.linspace(5, 35, 601)).max()
    assert result.summary["peaks"]["sigma_z_max"]["value"] == pytest.approx(most, rel=5e-4)


@pytest.mark.parametrize("theory", ["shell", "vlasov"])
def test_a_gauge_across_a_step_is_the_mean_of_both_sides(theory):
    result = bs.solve(two_cell(steps=[{"walls": [DECK], "from": 10, "t": 0.03}]), theory=theory, order=4)
    for read in (partial(result.field, "m_s"), partial(result.field, "uy"), result.beam_stress):
        sides = read(DECK, 0.2, [9.45, 10.45], [1.1, 0.9]) @ [0.55, 0.45]
        assert read(DECK, 0.2, [9.9, 5], [2.0, 0]) == pytest.approx([sides, read(DECK, 0.2, 5)], rel=1e-9)
