import codecs
import csv

import h5py
import numpy as np
import pytest
import xarray as xr

import boxstrip as bs
from boxstrip.sweep.storage import csv_table, hdf5
from boxstrip.sweep.workers import dispatch
from sweeping import PROBED, PROBES, base_data, study

NAMES = ["deck", "L/2", "L%2F2", "/", ".", "..", "case", "at 50%", "=1+1", " 上床版 ", "a\nb", "[b]"]
NAMES += ["床" * 90, "床" * 90 + "2", "/" * 100]


@pytest.fixture(scope="module")
def sweep(tmp_path_factory):
    probes = [PROBES[0] | {"name": name, "z": 1.0 + i} for i, name in enumerate(NAMES)]
    vary = {"loads.0.to": ["50%", "100%"], "section.top": [0.01, 0.02, -1], "diaphragms.0.count": [2]}
    given = study(vary, base_data(probes=probes), fields={"s": 2, "z": 3}, check=2)
    path = tmp_path_factory.mktemp("sweep") / "out.h5"
    with pytest.MonkeyPatch.context() as patch:  # several chunks to a block, and several blocks
        patch.setattr(dispatch, "MAX_ROWS", 2)
        patch.setattr(hdf5, "BLOCK_ROWS", 3)
        return bs.run_sweep(given, path, workers=1, measure=lambda r: {"pair": [r.order, 7], "case": 1})


def test_the_layout_of_the_contract(sweep):
    with h5py.File(sweep.path) as file:
        assert file["/parameters/section.top"][()].tolist() == [0.01, 0.02, -1] * 2
        assert file["/parameters/diaphragms.0.count"].dtype == int
        assert file["/status"][()].tolist() == [0, 0, 1] * 2
        assert [bool(text) for text in file["/message"]] == [False, False, True] * 2
        assert set(file["/probes/deck"]) == {*PROBED, "shear_lag", "singular"}
        assert file["/probes/at 50%/uy"].shape == (6,)
        assert file["/probes/deck/uy"].compression is None
        assert [group.attrs["name"] for group in file["probes"].values()] == NAMES


def test_any_name_stays_text(sweep):
    assert list(sweep.probes) == NAMES
    assert (np.diff([sweep.probes[name]["uy"][0] for name in NAMES]) != 0).all()
    assert set(sweep.measures) == {"pair", "case"}
    with pytest.raises(KeyError, match="did you mean 'deck'"):
        sweep.probes["dek"]


def test_it_opens_in_xarray(sweep):
    with xr.open_datatree(sweep.path, engine="h5netcdf") as tree:
        tree.load()
        assert tree["probes/L%2F2/sigma_z"].dims == tree["parameters/loads.0.to"].dims == ("case",)
        assert tree["fields/uy"].dims == ("case", "wall", "s", "along")
        assert tree["check/error"].sel(probe="L/2", quantity="uy").shape == (2,)
        assert "greater than 0" in tree["message"].sel(case=2).item()
        np.testing.assert_array_equal(tree["probes/deck/uy"], sweep.probes["deck"]["uy"])
    with xr.open_dataset(sweep.path, engine="h5netcdf", group="parameters") as parameters:
        assert parameters.sizes == {"case": 6}


@pytest.mark.parametrize("cells", [1, 10**6])
def test_csv_holds_every_digit_in_any_blocks(sweep, tmp_path, monkeypatch, cells):
    monkeypatch.setattr(csv_table, "CELLS", cells)
    sweep.to_csv(path := tmp_path / "rows.csv")
    assert [*tmp_path.iterdir()] == [path]
    assert path.read_bytes().count(codecs.BOM_UTF8) == 1
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["case"] for row in rows] == list("012345")
    assert float(rows[4]["L/2/tau"]) == sweep.probes["L/2"]["tau"][4]
    assert (rows[3]["loads.0.to"], rows[3]["measures/pair[1]"]) == ("100%", "7.0")
    assert (rows[5]["'=1+1/uy"], rows[5]["status"], rows[5]["message"]) == ("", "1", sweep.messages[5])


def test_csv_never_replaces_its_sweep(sweep):
    with pytest.raises(bs.InputError, match="is the sweep itself"):
        sweep.to_csv(sweep.path)


def test_an_open_sweep_does_not_read_its_successor(tmp_path):
    first = bs.run_sweep(study(), tmp_path / "out.h5", workers=1)
    bs.run_sweep(study({"section.depth": [3]}), first.path, overwrite=True)
    with pytest.raises(bs.InputError, match="now holds another study"):
        first.peak["uy"]
    assert len(bs.load_sweep(first.path)) == 1


def test_no_name_is_too_long_for_netcdf(tmp_path):
    node, measured = "n" * 300, "値" * 84
    nodes = {node: [0, 1], "B": [0, 0], "C": [1, 0]}
    section = {"nodes": nodes, "walls": [{"from": "B", "to": end, "t": 0.1} for end in (node, "C")]}
    probes = [{"name": "床" * 90, "wall": ["B", "C"], "s": 0.5, "z": 3}]
    base = base_data("shell", 2, section=section, probes=probes, loads=[])
    path = f"section.nodes.{node}.1"
    values = {measured: [1, 2], measured + "値値": 3}
    sweep = bs.run_sweep(study({path: [1.5]}, base), tmp_path / "long.h5", measure=lambda _: values)
    names = []
    with h5py.File(sweep.path) as file:
        file.visit(names.append)
    assert max(len(part.encode()) for name in names for part in name.split("/")) < 256  # NC_MAX_NAME
    assert (list(sweep.parameters), list(sweep.probes)) == ([path], ["床" * 90])
    assert {name: found[0].tolist() for name, found in sweep.measures.items()} == values
    sweep.to_csv(tmp_path / "long.csv")
    assert f"case,{path},{'床' * 90}/sigma_z," in (tmp_path / "long.csv").read_text("utf-8-sig")


@pytest.mark.slow
def test_the_file_grows_in_proportion_to_the_probes(tmp_path):
    sizes = []
    for count in (100, 800):
        probes = [PROBES[0] | {"name": f"p{i}"} for i in range(count)]
        sweep = bs.run_sweep(study(base=base_data(probes=probes)), tmp_path / f"{count}.h5", workers=1)
        sizes.append(sweep.path.stat().st_size)
    assert sizes[1] < 8 * sizes[0]
    with h5py.File(sweep.path) as file:
        assert h5py.h5ds.is_attached(file["probes/p799/uy"].id, file["case"].id, 0)


def test_a_row_with_a_diaphragm_on_its_probe_is_flagged_though_not_checked(tmp_path, caplog):
    probes = [{"name": "web", "wall": ["B0", "B1"], "s": 0, "z": "50%", "quantities": ["sigma_z"]}]
    given = study({"diaphragms.0.count": [3, 4, 5, -1]}, base_data(probes=probes))
    sweep = bs.run_sweep(given, tmp_path / "out.h5", workers=1)
    assert np.arange(4)[sweep.probes["web"]["singular"]].tolist() == [1]  # four equal bays
    assert sweep.singular["flags"][1, 0].tolist() == [True, True, False, False, False, True, True]
    assert (sweep.summary["singular_rows"], sweep.summary["singular_probes"]) == (1, {"web": 1})
    assert "1 of 4 rows have a probe at a singular place" in caplog.text
    sweep.to_csv(path := tmp_path / "rows.csv")
    with path.open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    assert header[-4:] == ["status", "message", "web/shear_lag", "web/singular"]
    assert [row[-1] for row in rows] == list("0100")
