"""The VTU of a curved and haunched girder, read back with meshio."""

import numpy as np
import pytest

import boxstrip as bs
from girders import line, two_cell

RADIUS = -8.0  # so tight that the girder turns by more than half a circle


@pytest.fixture(scope="module")
def result():
    haunch = {"at": 0, "to": 1, "nodes": ["B*"], "move": [0, -0.2]}
    return bs.solve(two_cell(curves=[{"radius": RADIUS}], haunches=[haunch], loads=[line("T0")]), order=4)


@pytest.fixture(scope="module")
def mesh(result, tmp_path_factory):
    meshio = pytest.importorskip("meshio")
    path = tmp_path_factory.mktemp("vtu") / "out.vtu"
    bs.export(result, path)
    return meshio.read(path)


def points_of(mesh, wall):
    return np.unique(mesh.cells_dict["quad"][mesh.cell_data["wall"][0] == wall])


def radial(z):
    return np.column_stack([np.cos(z / RADIUS), 0 * z, -np.sin(z / RADIUS)])


def test_points_are_on_the_arc_and_the_haunch(result, mesh):
    web = points_of(mesh, result.case.section.wall(("B2", "T2"))[0])
    points, z = mesh.points[web], mesh.point_data["z"][web]
    in_plan = [RADIUS, 0, 0] + (3 - RADIUS) * radial(z)
    assert points[:, [0, 2]] == pytest.approx(in_plan[:, [0, 2]])
    sections = np.unique(z)
    soffit = [points[z == each, 1].min() for each in sections]
    assert soffit == pytest.approx(-1 - 0.2 * (1 - sections).clip(0) ** 2)


def test_there_are_sections_enough_to_look_smooth(mesh):
    z = np.unique(mesh.point_data["z"])
    assert np.degrees(np.diff(z).max() / abs(RADIUS)) <= 2
    assert np.diff(z[z <= 1]).max() < 1 / 11


def test_displacements_are_in_fixed_axes(result, mesh):
    deck = points_of(mesh, 0)
    z = mesh.point_data["z"][deck]
    x = RADIUS + ((mesh.points[deck] - [RADIUS, 0, 0]) * radial(z)).sum(axis=1)
    s = ((x + 3) / 3).clip(0, 1)
    ux, uy, uz = (result.estimate(name, ("T0", "T1"), s, z).value[:, None] for name in ("ux", "uy", "uz"))
    up = np.array([0, 1, 0])
    expected = ux * radial(z) + uy * up + uz * np.cross(radial(z), up)
    assert mesh.point_data["displacement"][deck] == pytest.approx(expected, abs=1e-9 * abs(expected).max())
