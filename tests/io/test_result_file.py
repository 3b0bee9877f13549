import dataclasses
import errno
import json
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray as xr

import boxstrip as bs
from boxstrip.io import hdf5
from girders import line, point, two_cell

DECK = ("T0", "T1")
PROBES = [
    {"name": "上フランジ a/b", "wall": DECK, "s": 1, "z": 2.2},
    {"name": "root", "wall": DECK, "s": 1, "z": 0},
]


@pytest.fixture(scope="module", params=["shell", "hinged"])
def saved(request, tmp_path_factory):
    loads = [line(case="dead"), point("T0", 20, case="live/1")]
    case = two_cell(title="箱桁", probes=PROBES, loads=loads, diaphragms=[{"count": 2}])
    result, path = (
        bs.solve(case, theory=request.param, order=3),
        tmp_path_factory.mktemp("result") / "girder.h5",
    )
    bs.save(result, path)
    return result, path


def test_load_gives_back_what_was_saved(saved):
    result, path = saved
    loaded = bs.load(path)
    assert loaded.case.to_dict() == result.case.to_dict()
    for before, after in ((result, loaded), (result.load_case("live/1"), loaded.load_case("live/1"))):
        assert after.summary == before.summary
        for record in ("grid", "matrices", "modes", "redundants"):
            np.testing.assert_equal(*(dataclasses.asdict(getattr(r, record)) for r in (after, before)))
        assert after.sigma_z(DECK, 0.37, 4.1) == before.sigma_z(DECK, 0.37, 4.1)


def test_it_opens_in_xarray(saved):
    result, path = saved
    with xr.open_datatree(path, engine="h5netcdf") as tree:
        assert tree["sigma_z"].dims == ("wall", "s", "z")
        assert tree["sigma_z"].sel(wall="T0-T1", s=1, z=2.2) == pytest.approx(result.sigma_z(DECK, 1, 2.2))
        assert np.isinf(tree["sigma_z_error"].sel(wall="T0-T1", s=1, z=0))
        assert (
            tree["probes/tau"].sel(probe="上フランジ a/b")
            == result.summary["probes"]["上フランジ a/b"]["tau"]
        )
        assert tree["section_forces/Mx"].sel(z=0) == pytest.approx(4500 + 2000)
        assert (tree.attrs["format_version"], tree.attrs["boxstrip_version"]) == (3, bs.__version__)
        assert all(v.attrs["description"] for node in tree.subtree for v in node.dataset.variables.values())


def test_a_girder_with_no_probe_panel_or_diaphragm(tmp_path):
    section = {"nodes": {"a": [0, 0], "T1": [0, 1]}, "walls": [{"from": "a", "to": "T1", "t": 0.1}]}
    result = bs.solve(two_cell(section=section))
    bs.save(result, tmp_path / "plate.h5")
    assert bs.load(tmp_path / "plate.h5").summary == result.summary
    with xr.open_datatree(tmp_path / "plate.h5", engine="h5netcdf") as tree:
        assert tree["effective_width"].sizes["panel"] == 0


def test_a_failure_leaves_the_older_file(saved, tmp_path, monkeypatch):
    result, path = saved
    older = Path(shutil.copy(path, tmp_path))

    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(hdf5, "write_record", full)
    with pytest.raises(bs.InputError, match="No space left"):
        bs.save(result, older)
    assert older.read_bytes() == path.read_bytes()
    assert list(tmp_path.iterdir()) == [older]


def changing(change):
    def spoil(path):
        with h5py.File(path, "r+") as file:
            change(file)

    return spoil


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.unlink(), "No such file"),
        (lambda path: path.write_text("title = 1"), "not an HDF5 file"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "truncated"),
        (lambda path: h5py.File(path, "w").close(), "not one of boxstrip's"),
        (changing(lambda file: file.attrs.update(format_version=4)), "format version 4.*upgrade"),
        (changing(lambda file: file.attrs.update(format="boxstrip sweep")), "holds a sweep"),
        (changing(lambda file: file.pop("tau")), "damaged or incomplete"),
    ],
)
def test_a_file_that_cannot_be_read(saved, tmp_path, spoil, message):
    path = Path(shutil.copy(saved[1], tmp_path))
    spoil(path)
    with pytest.raises(bs.InputError, match=f"girder.h5: .*{message}"):
        bs.load(path)


def test_a_locked_file(saved):
    fcntl = pytest.importorskip("fcntl")
    with saved[1].open("rb") as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        with pytest.raises(bs.InputError, match="locked by another program"):
            bs.load(saved[1])


def test_a_disk_without_locks(saved, monkeypatch):
    real = h5py.File.__init__

    def without_locks(file, name, *arguments):
        if isinstance(name, str | Path):  # HDF5 locks only what it opens by name
            raise OSError(errno.ENOLCK, "Unable to open file (unable to lock file, errno = 37)")
        real(file, name, *arguments)

    monkeypatch.setattr(h5py.File, "__init__", without_locks)
    assert bs.load(saved[1]).summary == saved[0].summary


@pytest.mark.filterwarnings("ignore:numpy.ndarray size changed")  # from importing netCDF4
@pytest.mark.parametrize("kind", ["result", "calibration"])
def test_netcdf_adds_to_a_file_and_saves_it_again(kind, tmp_path):
    netcdf = pytest.importorskip("netCDF4")
    path = tmp_path / "stored.h5"
    if kind == "result":  # with no probe or diaphragm, which leaves dimensions of no length
        stored, load = bs.solve(two_cell(loads=[line(case="dead")]), order=2), bs.load
        bs.save(stored, path)
    else:
        load = bs.load_calibration
        stored = load(Path(__file__).parents[1] / "data" / "calibration_v1.h5")
        stored.save(path)
    with netcdf.Dataset(path, "a") as file:
        file.createVariable("added", float)[...] = 2.5
    with xr.open_datatree(path, engine="netcdf4") as tree:
        tree.load().to_netcdf(tmp_path / "again.nc", engine="netcdf4")
    with xr.open_datatree(tmp_path / "again.nc", engine="netcdf4") as again:
        assert again["added"] == 2.5
    assert json.dumps(load(path).summary) == json.dumps(stored.summary)
