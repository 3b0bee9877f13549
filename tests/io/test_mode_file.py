"""Modes as HDF5, CSV and VTU."""

import shutil

import h5py
import meshio
import numpy as np
import pytest
import xarray as xr

import boxstrip as bs
from boxstrip.io.csv_table import read_table
from boxstrip.verify import diff
from girders import STEEL, two_cell

RADIUS, LENGTH = 20.0, 12.0
BOX = {"cells": [1.5], "depth": 1.0, "top": 0.03, "bottom": 0.03, "webs": 0.03}
CASE = two_cell(
    LENGTH,
    title="箱桁 <b>",
    material=STEEL | {"density": 7.85},
    section=BOX,
    curves=[{"radius": RADIUS}],
    haunches=[{"at": 0, "to": LENGTH, "nodes": ["B*"], "move": [0, -0.5]}],
)


@pytest.fixture(scope="module")
def both(tmp_path_factory):
    folder, found = tmp_path_factory.mktemp("modes"), {}
    for name in ("vibrate", "buckle_under_loads"):
        found[name] = getattr(bs, name)(CASE, 2, order=4), folder / f"{name}.h5"
        bs.save(*found[name])
    return found


@pytest.fixture(params=["vibrate", "buckle_under_loads"])
def saved(request, both):
    return both[request.param]


def changed_copy(path, folder, change):
    with h5py.File(shutil.copy(path, folder / "changed.h5"), "r+") as file:
        change(file)
    return folder / "changed.h5"


def test_load_modes_gives_back_what_was_saved(saved):
    modes, path = saved
    loaded = bs.load_modes(path)
    assert (type(loaded), loaded.case, loaded.summary) == (type(modes), modes.case, modes.summary)
    np.testing.assert_equal(loaded.shapes._asdict(), modes.shapes._asdict())
    assert (repr(loaded), loaded._repr_html_()) == (repr(modes), modes._repr_html_())


def test_it_opens_in_xarray_with_the_true_shape(both):
    modes, path = both["vibrate"]
    with xr.open_datatree(path, engine="h5netcdf") as tree:
        assert tree["uy"].dims == ("mode", "wall", "s", "z")
        assert tree["frequency"].sel(mode=2) == modes.frequencies[1]
        assert tree["effective_mass"].sel(mode=1, axis="y") == modes.effective_mass[0, 1]
        assert tree["shape/heading"][-1] == pytest.approx(LENGTH / RADIUS)
        soffit = tree["shape/section_y"].sel(wall="B0-B1", s=0)
        assert soffit[-1] - soffit[0] == pytest.approx(0.5)
        assert (tree.attrs["format"], tree.attrs["format_version"]) == ("boxstrip modes", 1)
        assert all(v.attrs["description"] for node in tree.subtree for v in node.dataset.variables.values())


def test_modes_and_results_are_not_taken_for_each_other(both, tmp_path):
    modes, path = both["vibrate"]
    result = bs.solve(two_cell(), theory="hinged", order=2)
    bs.save(result, tmp_path / "result.h5")
    with pytest.raises(bs.InputError, match=r"holds a set of modes; .*load_modes"):
        bs.load(path)
    with pytest.raises(bs.InputError, match="holds a result; give a modes file"):
        bs.load_modes(tmp_path / "result.h5")
    with pytest.raises(bs.InputError, match="replaced by a boxstrip set of modes"):
        bs.save(modes, tmp_path / "result.h5")
    with pytest.raises(bs.InputError, match="holds a boxstrip set of modes"):
        bs.save(result, path)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda file: file.attrs.update(format_version=2), "upgrade boxstrip"),
        (lambda file: file.pop("uz"), "is damaged"),
        (lambda file: (file.pop("uz"), file.create_dataset("uz", data=[1.0])), "do not fit"),
    ],
)
def test_a_file_that_cannot_be_used(both, tmp_path, change, message):
    with pytest.raises(bs.InputError, match=message):
        bs.load_modes(changed_copy(both["vibrate"][1], tmp_path, change))


def test_vtu_has_a_vector_for_each_mode_in_fixed_axes(saved, tmp_path):
    modes, _ = saved
    bs.export(modes, tmp_path / "modes.vtu")
    mesh = meshio.read(tmp_path / "modes.vtu")
    assert set(mesh.point_data) == {"mode_1", "mode_2", "z"}
    # A section's own x points at the centre of the curve.
    inward = [RADIUS, 0, 0] - mesh.points * [1, 0, 1]
    inward /= np.linalg.norm(inward, axis=1, keepdims=True)
    vectors = mesh.point_data["mode_2"]
    assert (vectors * inward).sum(axis=1) == pytest.approx(modes.shapes.ux[1].ravel(), abs=1e-9)
    assert vectors[:, 1] == pytest.approx(modes.shapes.uy[1].ravel())


def test_csv_has_a_row_for_each_mode(both, tmp_path):
    (vibration, _), (buckling, _) = both.values()
    bs.export(vibration, tmp_path / "modes.csv")
    table = read_table(tmp_path / "modes.csv")
    assert table.numbers("frequency").tolist() == vibration.frequencies.tolist()
    assert table.numbers("mass_share_y") * vibration.summary["mass"] == pytest.approx(
        vibration.effective_mass[:, 1]
    )
    bs.export(buckling, tmp_path / "modes.csv")
    table = read_table(tmp_path / "modes.csv")
    assert (table.numbers("factor").tolist(), table.text("kind")) == (
        buckling.factors.tolist(),
        buckling.kinds,
    )
    with pytest.raises(bs.InputError, match="exported whole"):
        bs.export(buckling, tmp_path / "modes.csv", z=[1])


def test_diff(both, tmp_path):
    (_, vibration), (_, buckling) = both.values()
    assert diff(vibration, vibration).same
    assert diff(buckling, buckling).same
    bs.save(
        bs.vibrate(CASE.replace(material=STEEL | {"density": 4 * 7.85}), 3, order=4), tmp_path / "heavy.h5"
    )
    found = diff(vibration, tmp_path / "heavy.h5", only="frequency")
    assert found.worst.share == pytest.approx(0.5, rel=1e-3)  # four times the mass halves a frequency
    assert (found.unmatched, list(found.inputs)) == (["only in B: mode 3"], ["material.density"])
    with pytest.raises(bs.InputError, match=r"holds buckling factors, but .* holds natural frequencies"):
        diff(vibration, buckling)
