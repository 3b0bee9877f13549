"""What a straight girder's result offers, on a shaped one: influence lines, load cases, files and sweeps."""

import json

import h5py
import numpy as np
import pytest
from numpy.polynomial.legendre import leggauss

import boxstrip as bs
from boxstrip.errors import ill_conditioned
from boxstrip.girder.elements.structure import ElementStructure
from boxstrip.girder.exact.route import ExactRoute
from boxstrip.io.examples import shipped
from boxstrip.sweep.paths import changed, resolve
from boxstrip.verify import record, verify
from girders import line, point, random_shaped_data, two_cell

TENDON = {"type": "tendon", "wall": ["T0", "B0"], "path": [[2, 0.5], [14, 1.5], [27, 0.6]], "force": 300}
PROBES = [
    {"name": "deck", "wall": ["T1", "T0"], "s": 0.3, "z": 11},
    {"name": "soffit", "wall": ["B0", "B1"], "s": 0, "z": 20, "gauge": 1.5},
]
SHAPE = {
    "curves": [{"from": 5, "radius": -70}],
    "haunches": [
        {"at": 20, "from": 8, "nodes": ["B*"], "move": [0, -0.8], "walls": [["B*", "B*"]], "t": 0.03}
    ],
    "supports": [{"z": 0, "type": "clamped", "name": "root"}, {"z": 20, "type": "simple", "name": "pier"}],
    "bearings": [
        {"name": "end", "node": "B2", "z": 29.5, "length": 0.6, "fixed": "y", "stiffness": [1e5, 0, 0]}
    ],
    "diaphragms": [{"z": 14, "t": 0.01}, {"z": 29.5}],
    "probes": PROBES,
}


def shaped(**changes):
    return two_cell(**SHAPE | changes)


@pytest.mark.parametrize(
    ("target", "quantity", "read"),
    [
        ("deck", "tau", lambda summary: summary["probes"]["deck"]["tau"]),
        ("soffit", "sigma_z", lambda summary: summary["probes"]["soffit"]["sigma_z"]),
        ("deck", "ux", lambda summary: summary["probes"]["deck"]["ux"]),
        ("root", "My", lambda summary: summary["reactions"]["root"]["moment"][1]),
        ("pier", "Mz", lambda summary: summary["reactions"]["pier"]["moment"][2]),
        ("pier", "Fx", lambda summary: summary["reactions"]["pier"]["force"][0]),
        ("end", "Fy", lambda summary: summary["reactions"]["end"]["force"][1]),
    ],
)
def test_an_influence_line_is_the_moved_load(target, quantity, read):
    force, places = [0.3, -1, 0.2], [3.0, 16.5, 25.0]
    found = bs.solve(shaped(), order=6).influence(target, quantity, "T2", force).estimate(places)
    moved = [read(bs.solve(shaped(loads=[point("T2", z, force)]), order=6).summary) for z in places]
    assert found.value == pytest.approx(moved, abs=0.01 * np.abs(moved).max())
    assert (found.error < 0.1 * np.abs(moved).max()).all()


def test_a_gauge_is_the_mean_of_the_values_along_it():
    result = bs.solve(shaped(), order=4)
    ends = np.array(result.summary["elements"]["ends"])
    edges = np.union1d([12.0, 22.0], ends[(ends > 12) & (ends < 22)])
    x, weights = leggauss(8)
    z = edges[:-1, None] + np.diff(edges)[:, None] * (x + 1) / 2
    for read in (result.sigma_z, result.beam_stress):
        mean = np.diff(edges) @ read(("B0", "B1"), 0.4, z) @ weights / 2 / 10
        assert read(("B0", "B1"), 0.4, 17, 10) == pytest.approx(mean, rel=1e-4)


def test_a_combination_is_the_sum_of_its_load_cases_and_keeps_its_tendons_apart():
    loads = [line(case="dead"), TENDON | {"case": "prestress"}]
    result = bs.solve(shaped(loads=loads, combinations={"service": {"dead": 1.1, "prestress": 0.8}}), order=4)
    dead, prestress, service = map(result.load_case, ("dead", "prestress", "service"))
    z = np.array([4.0, 18.0, 28.0])
    for read in (lambda each: each.sigma_z(("T0", "T1"), 0.5, z), lambda each: each.section_forces(z).Mx):
        assert read(service) == pytest.approx(1.1 * read(dead) + 0.8 * read(prestress), rel=1e-7)
    assert service.secondary_forces(z).Mx == pytest.approx(0.8 * prestress.secondary_forces(z).Mx, rel=1e-7)
    assert not dead.secondary_forces(z).Mx.any()
    assert "prestress" not in dead.summary
    # Beyond its anchors a tendon leaves only the secondary forces.
    assert pytest.approx(prestress.secondary_forces(28).T, rel=1e-9) == prestress.section_forces(28).T


def test_singular_places():
    result = bs.solve(shaped(loads=[TENDON], haunches=[SHAPE["haunches"][0] | {"at": 17}]), order=4)
    web, fold = ("T0", "B0"), ("B0", "B1")
    assert result.estimate("tau", web, [0.5, 0.55], 8).singular.tolist() == [True, False]
    assert result.estimate("uz", web, 0.25, [2, 2.1]).singular.tolist() == [True, False]
    assert result.estimate("sigma_z", fold, [[0], [0.5]], [17, 8]).singular.tolist() == [
        [True, False],
        [False] * 2,
    ]
    for peak in result.summary["peaks_over_gauge"].values():
        near_anchor = min(abs(peak["z"] - z) for z in (2, 14, 27)) < result.summary["clearance"]
        assert not (near_anchor and peak["wall"] == ["B0", "T0"] and abs(peak["s"] - 0.7) < 0.1)


@pytest.mark.parametrize("order", [4, None])
def test_a_stored_result_is_read_without_being_solved_again(order, tmp_path, monkeypatch):
    loads = [line(case="dead"), TENDON | {"case": "prestress"}]
    result = bs.solve(shaped(loads=loads, analysis={"tolerance": 0.05}), order=order)
    bs.save(result, tmp_path / "a.h5")
    monkeypatch.setattr(ElementStructure, "respond", None)
    stored = bs.load(tmp_path / "a.h5")
    assert stored.summary == result.summary
    for read in (
        lambda each: each.estimate("m_s", ("T0", "T1"), 0.37, 9.1)[:2],
        lambda each: each.load_case("prestress").secondary_forces(9.1).Mx,
        lambda each: each.load_case("dead").beam_stress(("T0", "T1"), 0.37, 9.1),
    ):
        assert read(stored) == pytest.approx(read(result), rel=1e-12)

    with h5py.File(tmp_path / "a.h5") as file:
        at = list(file["z"]).index(20)
        assert file["shape/section_y"][2, 0, at] == pytest.approx(-1.8)
        assert file["shape/thickness"][2, 0, at] == pytest.approx(0.03)
        assert file["shape/fixed_z"][2, 0, at] == pytest.approx(5 + 67 * np.sin(15 / 70))
        assert {"elements", "secondary_forces"} <= set(file)
        assert not {"matrices", "modes", "generalized"} & set(file)


def test_a_snapshot_holds_its_elements(tmp_path):
    text = "curves = [{ radius = 80 }]\n" + shipped("trapezoid_concrete").read_text("utf-8")
    path = tmp_path / "a.toml"
    path.write_text(text, "utf-8")
    record(path)
    assert json.loads(path.with_suffix(".expected.json").read_text("utf-8"))["elements"]["ends"][0] == 0
    assert verify(path).passed
    path.write_text(text.replace("radius = 80 }", "radius = 80, from = 1.234 }"), "utf-8")
    assert not verify(path).passed


@pytest.mark.parametrize(
    ("path", "values"),
    [
        ("curves.0.radius", [-70, 45, np.inf]),
        ("haunches.0.move.1", [-0.8, -1.5]),
        ("haunches.0.power", [1, 2.5]),
        ("haunches.0.t", [0.02, 0.05]),
        ("haunches.0.at", [12, 20]),
        ("loads.1.force", [100, 900]),
        ("loads.1.path.1.1", [1.0, 1.8]),
        ("section.depth", [1.8, 2.4]),
        ("girder.length", [30, 34]),
    ],
)
def test_a_sweeps_row_is_the_solve(path, values):
    case = shaped(loads=[line(), TENDON], analysis={"order": 3})
    many = bs.solve_many(case, {path: values})
    assert not many.status.any(), many.messages
    for row, value in enumerate(values):
        summary = bs.solve(changed(case, {resolve(case, path): value})).summary
        for name, probe in summary["probes"].items():
            for quantity in ("sigma_z", "tau", "uy", "shear_lag", "effective_width"):
                assert many.probes[name][quantity][row] == pytest.approx(probe[quantity], rel=1e-8)


def test_a_row_whose_shape_cannot_be_built_fails_alone():
    case = shaped(loads=[TENDON], analysis={"order": 3})
    rows = {"curves.0.radius": [-70, 2, 0, -70, -70], "haunches.0.move.1": [-1, -1, -1, 3, 1.9]}
    many = bs.solve_many(case, rows)
    assert many.status.tolist() == [0, 1, 1, 1, 1]
    for row, words in enumerate(["centre of curvature", "no radius", "closes wall", "leaves wall"], 1):
        assert words in many.messages[(row,)]


@pytest.mark.parametrize("order", [4, None])
def test_elements_take_over_where_rounding_spoils_the_exact_route(order, monkeypatch):
    case = two_cell(probes=PROBES, analysis={"tolerance": 0.02})
    exact = bs.solve(case, order=order).summary["probes"]["deck"]

    def spoilt(*_):
        raise ill_conditioned("as a test")

    monkeypatch.setattr(ExactRoute, "respond", spoilt)
    result = bs.solve(case, order=order)
    assert result.summary["route"] == "elements"
    assert result.summary["probes"]["deck"]["sigma_z"] == pytest.approx(exact["sigma_z"], rel=2e-3)
    assert result.influence("supports.0", "Fy", "T1")(12.0) == pytest.approx(1)
    with pytest.raises(bs.InputError, match="rounding has spoilt"):
        bs.solve(case.with_analysis(route="general"), order=order)


def test_vlasovs_forces_of_a_prism_are_the_same_on_elements():
    """The section's resultants, as the work of Q on a slide along y."""
    result = bs.solve(two_cell(analysis={"route": "elements"}), order=6)
    along_y = np.char.startswith(result.matrices.v, "uy ")
    assert result.generalized(12.3).Q[along_y].sum() == pytest.approx(-10 * 17.7, rel=1e-3)
    assert result.modes.decay_lengths[0] == pytest.approx(
        bs.solve(two_cell(), order=6).modes.decay_lengths[0]
    )


def test_a_diaphragms_forces_are_in_equilibrium():
    result = bs.solve(bs.Case(**random_shaped_data(0)), order=4)
    for axis in ("ux ", "uy "):
        forces = result.redundants.forces[:, np.char.startswith(result.redundants.v, axis)]
        assert abs(forces.sum(axis=1)).max() < 1e-6 * abs(forces).max()
