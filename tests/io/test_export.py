"""CSV and VTU, read back."""

import sys

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.io.csv_table import read_table
from girders import line, two_cell

ODD = '=活 <"&">'


@pytest.fixture(scope="module")
def result():
    probes = [{"name": "=1+1", "wall": ["T0", "T1"], "s": 1, "z": 0}]
    return bs.solve(two_cell(probes=probes, diaphragms=[{"z": 12.34}]), order=4)


@pytest.fixture(scope="module")
def cases():
    loads = [line(case="dead"), line(force=(0, -30, 0), case=ODD)]
    return bs.solve(two_cell(loads=loads), theory="hinged", order=2)


def exported(result, folder, *options):
    bs.export(result, folder / "out.csv", *options)
    return read_table(folder / "out.csv")


def test_fields(result, tmp_path):
    table = exported(result, tmp_path)
    assert 12.34 in table.numbers("z")
    rows = (np.array(table.text("wall")) == "B1-T1") & (table.numbers("z") == 6)
    s = table.numbers("s")[rows]
    assert table.numbers("y")[rows] == pytest.approx(2 * s - 1)
    for name in ("sigma_z", "tau", "uz"):
        value, error, _ = result.estimate(name, ("B1", "T1"), s, 6.0)
        assert table.numbers(name)[rows] == pytest.approx(value, abs=1e-9 * abs(value).max())
        assert table.numbers(f"{name}_error", 0)[rows] == pytest.approx(error)
    singular = np.array(table.text("singular")) == "stress"
    assert set(table.numbers("z")[singular]) == {0, 12.34}
    assert (singular == (np.array(table.text("sigma_z_error")) == "")).all()


def test_forces_and_reactions_follow_statics(result, tmp_path):
    assert exported(result, tmp_path, "forces", [0, 10]).numbers("Mx") == pytest.approx([4500, 2000])
    table = exported(result, tmp_path, "Reactions")
    assert [table.numbers(name)[0] for name in ("Fy", "Mx")] == pytest.approx([300, -4500])


def test_widths(result, tmp_path):
    table = exported(result, tmp_path, "widths", [0, 5])
    assert table.text("panel")[4:6] == ["B0-B1"] * 2
    assert table.numbers("effective_width")[5] == pytest.approx(result.effective_width("B0-B1", 5).value)
    assert table.text("singular")[4:6] == ["stress", ""]


def test_names_never_become_formulas(result, cases, tmp_path):
    assert exported(result, tmp_path, "probes").text("probe") == ["=1+1"]
    assert "\n'=1+1," in (tmp_path / "out.csv").read_text()
    table = exported(cases, tmp_path, "reactions")
    assert table.text("load_case") == ["dead", ODD]
    assert table.numbers("Fy") == pytest.approx([300, 900])


def test_vtu(result, tmp_path):
    meshio = pytest.importorskip("meshio")
    bs.export(result, tmp_path / "out.vtu")
    mesh = meshio.read(tmp_path / "out.vtu")
    corners, wall = mesh.points[mesh.cells_dict["quad"]], mesh.cell_data["wall"][0]
    areas = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2
    assert np.linalg.norm(areas, axis=1).sum() == pytest.approx(18 * 30)
    assert areas[wall == 0].sum(axis=0) == pytest.approx([0, 90, 0])  # n is up on the deck
    deck = np.unique(mesh.cells_dict["quad"][wall == 0])
    x, _, z = mesh.points[deck].T
    for name, stored in (
        ("sigma_z", mesh.point_data["sigma_z"]),
        ("uy", mesh.point_data["displacement"][:, 1]),
    ):
        value = result.estimate(name, ("T0", "T1"), (x + 3) / 3, z).value
        assert stored[deck] == pytest.approx(value, abs=1e-9 * abs(value).max())
    assert set(mesh.points[mesh.point_data["singular"] == 1, 2]) == {0, 12.34}


def test_vtu_of_load_cases(cases, tmp_path):
    meshio = pytest.importorskip("meshio")
    bs.export(cases, tmp_path / "out.vtu")
    arrays = meshio.read(tmp_path / "out.vtu").point_data
    assert arrays[f"sigma_z [{ODD}]"] == pytest.approx(3 * arrays["sigma_z [dead]"], abs=1e-6)


def test_without_meshio(result, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "meshio", None)
    with pytest.raises(bs.InputError, match=r'pip install "\.\[vtk\]"'):
        bs.export(result, tmp_path / "out.vtu")


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.xlsx", (), "end it in .csv or .vtu"),
        ("a.vtu", ("probes",), "whole girder"),
        ("a.csv", ("force",), "did you mean 'forces'"),
        ("a.csv", ("reactions", 3), "their own places"),
        ("a.csv", ("fields", 31), "between 0 and 30"),
        ("a.csv", ("probes",), "there are none"),
    ],
)
def test_bad_requests(cases, tmp_path, name, options, message):
    with pytest.raises(bs.InputError, match=message):
        bs.export(cases, tmp_path / name, *options)
    assert not list(tmp_path.iterdir())
