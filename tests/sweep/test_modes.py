"""Frequencies and buckling factors as outputs of a sweep."""

import csv
import json
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray as xr

import boxstrip as bs
from boxstrip import plots
from boxstrip.io.examples import shipped
from boxstrip.sweep import base_modes
from boxstrip.sweep.solving import modes
from boxstrip.sweep.storage.checkpoints import Checkpoints
from boxstrip.verify import diff, schema
from commands import run
from sweeping import assert_rows_equal_solve, case_of

KEPT = Path(__file__).parents[1] / "data" / "sweep_modes"
STUDY = bs.read_study(KEPT / "study.toml")  # its second row has a negative depth
BASE = STUDY.case
BARE = BASE.replace(loads=[], probes=[], combinations={})


def swept(folder, case=BASE, vary=None, **keys):
    study = bs.Study(case=case, vary=vary or {"section.depth": [1.0]}, **{"check": 0} | keys)
    return bs.run_sweep(study, folder / "out.h5", workers=1, overwrite=True)


@pytest.fixture(scope="module")
def sweep(tmp_path_factory):
    return bs.run_sweep(STUDY, tmp_path_factory.mktemp("modes") / "out.h5", workers=1)


def test_rows_equal_the_functions_and_a_failed_one_keeps_its_place(sweep):
    assert sweep.status.tolist() == [0, 1, 0]
    for row in (0, 2):
        case = case_of(sweep, row)
        vibration = bs.vibrate(case, 3, order=4)
        buckling = bs.buckle_under_loads(case, 2, load_case="live", constant="dead", order=4)
        assert sweep.vibration["frequencies"][row] == pytest.approx(vibration.frequencies, rel=1e-9)
        assert sweep.buckling["factors"][row] == pytest.approx(buckling.factors, rel=1e-9)
        assert sweep.vibration["kinds"][row].tolist() == vibration.kinds
        assert sweep.buckling["kinds"][row].tolist() == buckling.kinds
    assert sweep.summary["vibration"]["notes"] == bs.vibrate(BASE, 3).summary["notes"]
    assert_rows_equal_solve(sweep, [0, 2], "live")
    assert np.isnan(sweep.vibration["frequencies"][1]).all()
    assert sweep.buckling["kinds"][1].tolist() == ["", ""]


def test_a_bare_girder_sweeps_a_density_that_its_base_lacks(tmp_path):
    case = BARE.replace(material={"E": 2.1e8, "nu": 0.3})
    found = swept(tmp_path, case, {"material.density": [2.0, 8.0]}, vibration={"modes": 2}, check=1)
    light, heavy = found.vibration["frequencies"]
    assert light == pytest.approx(2 * heavy, rel=1e-8)
    assert not found.buckling
    assert plots.plot_sweep_curves(found).get_ylabel() == "frequency"


def test_the_keys_of_vibration_reach_the_solver(tmp_path):
    keys = {"modes": 2, "girder_only": True, "added_mass": "dead", "gravity": 10.0}
    found = swept(tmp_path, vibration=keys)
    assert found.vibration["frequencies"][0] == pytest.approx(bs.vibrate(BASE, **keys).frequencies, rel=1e-9)


def test_the_order_is_one_at_which_the_modes_converge(tmp_path):
    case = BARE.replace(analysis={})
    found = swept(tmp_path, case, vibration={"modes": 3}, check=1)
    fine = bs.vibrate(case, 3, order=10).frequencies
    assert found.vibration["frequencies"][0] == pytest.approx(fine, rel=case.analysis.tolerance)
    assert found.summary["warnings"] == []


def test_a_checked_row_whose_modes_need_more_than_the_base_case_raises_the_order(tmp_path):
    case = BARE.replace(analysis={})
    usual = swept(tmp_path, case, vibration={"modes": 1}).summary["order"]
    found = swept(tmp_path, case, {"section.depth": [1.0, 6.0]}, vibration={"modes": 1}, check=2)
    assert found.summary["order"] > usual
    assert found.summary["order_choice"]["reason"] == "the modes of row 1"
    fine = bs.vibrate(case_of(found, 1), 1, order=14).frequencies
    assert found.vibration["frequencies"][1] == pytest.approx(fine, rel=case.analysis.tolerance)


def test_a_search_that_runs_out_of_orders_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(base_modes, "HIGHEST", 6)
    found = swept(tmp_path, BARE.replace(analysis={"tolerance": 0.0003}), vibration={"modes": 6})
    assert "have not converged on whole walls at order 6" in found.summary["warnings"][0]


def test_an_order_at_which_no_row_could_have_modes_is_refused(tmp_path, monkeypatch):
    def only_refined(case, order, **keys):
        if order:
            raise bs.InputError("is too large")
        return bs.vibrate(case, **keys)

    monkeypatch.setattr(modes, "vibrate", only_refined)
    with pytest.raises(bs.InputError, match=r"at order 2.*too large.*set a lower"):
        swept(tmp_path, BARE.replace(analysis={}), vibration={"modes": 1})


def test_the_check_finds_an_order_that_is_too_low(tmp_path):
    case = BARE.with_analysis(order=3)
    found = swept(tmp_path, case, vibration={"modes": 3}, check=1)
    low, high = (bs.vibrate(case, 3, order=order) for order in (3, 7))
    check = found.check["vibration"]
    assert check["error"][0] == pytest.approx(abs(high.frequencies / low.frequencies - 1))
    assert check["estimate"][0] == pytest.approx(low.errors / low.frequencies)
    assert found.summary["vibration"]["check"]["error"] == check["error"].max()
    assert "a frequency of the checked rows changes by up to" in found.summary["warnings"][0]
    would_do = found.summary["order_choice"]["would_do"]
    assert f"order {would_do} would do" in found.summary["warnings"][0]
    again = swept(tmp_path, BARE.with_analysis(order=would_do), vibration={"modes": 3}, check=1)
    assert again.summary["warnings"] == []


def test_modes_that_a_row_lacks_are_nan(tmp_path, monkeypatch):
    def only_one(case, **keys):
        return bs.vibrate(case, **keys | {"modes": 1})

    monkeypatch.setattr(modes, "vibrate", only_one)
    found = swept(tmp_path, BARE, vibration={"modes": 2}, check=1)
    assert np.isnan(found.vibration["frequencies"]).tolist() == [[False, True]]
    assert found.status.tolist() == [0]
    assert any("1 of 1 rows have fewer than 2 modes" in text for text in found.summary["warnings"])


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"vibration": {"modes": 0}}, "vibration.modes"),
        ({"vibration": {"mode": 2}}, "vibration.mode: unknown key"),
        ({"vibration": {"added_mass": "deed"}}, "vibration.added_mass: unknown load case"),
        ({"vibration": {"gravity": 9.81}}, "goes with added_mass"),
        ({"buckling": {"constant": "deed"}}, "buckling.constant: unknown load case"),
        ({"buckling": {"load_case": "life"}}, "buckling.load_case: unknown load case"),
        ({"vibration": {}, "case": BASE.replace(material={"E": 2e8, "nu": 0.3})}, "vibration: .*density"),
        ({"vibration": {"added_mass": "dead"}, "case": BASE.replace(units={})}, "vibration: .*gravity"),
        ({"vibration": {}, "case": BASE.with_analysis(theory="hinged")}, "vibration: .*hinged theory"),
        ({"buckling": {"load_case": "dead", "constant": "dead"}}, "cannot both grow and stay constant"),
        ({"buckling": {}, "case": BARE}, "buckling: cannot be solved for the base case"),
    ],
)
def test_bad_input_is_refused_before_the_run(tmp_path, keys, said):
    with pytest.raises(bs.InputError, match=said):
        swept(tmp_path, **keys)
    assert not list(tmp_path.iterdir())


def test_a_stopped_sweep_carries_on_in_workers_and_another_table_is_another_study(sweep, tmp_path):
    out, add = tmp_path / "out.h5", Checkpoints.add

    def stopping(checkpoints, *chunk):
        add(checkpoints, *chunk)
        raise KeyboardInterrupt

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Checkpoints, "add", stopping)
        with pytest.raises(KeyboardInterrupt):
            bs.run_sweep(STUDY, out, workers=1)
    assert bs.run_sweep(STUDY, out, workers=2).reused == 1
    assert diff(out, sweep.path, tolerance=1e-9).same
    for other in (STUDY.replace(vibration={"modes": 4}), STUDY.replace(buckling=None)):
        with pytest.raises(bs.InputError, match="holds another study"):
            bs.run_sweep(other, out)


def test_the_command_prints_the_modes_and_writes_their_columns(sweep, tmp_path):
    ran = run("sweep", KEPT / "study.toml", "-o", sweep.path, "--csv", tmp_path / "rows.csv")
    assert 'buckling factor over the rows, load_case = "live", constant = "dead"' in ran.stdout
    assert "Largest errors of their modes" in ran.stdout
    with (tmp_path / "rows.csv").open(encoding="utf-8-sig") as file:
        last = list(csv.DictReader(file))[-1]
    assert float(last["frequency_3"]) == sweep.vibration["frequencies"][2, 2]
    assert float(last["buckling_factor_1"]) == sweep.buckling["factors"][2, 0]
    assert last["frequency_2_kind"] == sweep.vibration["kinds"][2, 1]
    first = sweep.summary["vibration"]["modes"][0]
    assert [first["least"], first["greatest"]] == sorted(sweep.vibration["frequencies"][[0, 2], 0])


def test_a_mode_can_be_plotted_and_read_by_xarray(sweep):
    ax = plots.plot_sweep_curves(sweep, "buckling_factor_2")
    np.testing.assert_array_equal(ax.lines[-1].get_ydata(), sweep.buckling["factors"][[1, 0, 2], 1])
    assert ax.get_title("left").startswith("Mode 2 of buckling; live; dead constant")
    with xr.open_datatree(sweep.path, engine="h5netcdf") as tree:
        np.testing.assert_array_equal(
            tree["vibration/frequencies"].sel(mode=1), sweep.vibration["frequencies"][:, 0]
        )


def test_diff_holds_each_mode_to_its_own_value(sweep, tmp_path):
    other = shutil.copy(sweep.path, tmp_path)
    with h5py.File(other, "r+") as file:
        file["vibration/frequencies"][2, 0] *= 0.999
        file["buckling/kinds"][0, 1] = "axial"
    found = {d.quantity: d for d in diff(sweep.path, other).differences if d.differs}
    assert list(found) == ["buckling/kinds", "vibration/frequencies"]
    assert found["vibration/frequencies"].share == pytest.approx(0.001)
    assert found["vibration/frequencies"].where == {"row": 2, "mode": 1}
    without = bs.run_sweep(STUDY.replace(buckling=None, check=0), tmp_path / "without.h5", workers=1)
    assert "buckling/factors" in diff(sweep.path, without.path).unmatched[0]


def test_the_schema_has_the_tables_only_for_a_sweep():
    keys = schema("sweep")["properties"]
    assert list(keys["vibration"]["properties"]) == ["modes", "girder_only", "added_mass", "gravity"]
    assert list(keys["buckling"]["properties"]) == ["modes", "load_case", "constant"]
    assert not {"vibration", "buckling"} & set(schema("calibration")["properties"])


def test_a_sweep_of_format_2_loads_whole_and_is_reused(tmp_path):
    """The file is a snapshot of our own output, and is never written again."""
    path = shutil.copy(KEPT / "sweep_v2.h5", tmp_path)
    kept = bs.run_sweep(STUDY, path)
    assert kept.reused == 3
    with h5py.File(path) as file:
        assert (file.attrs["format_version"], kept.summary) == (2, json.loads(file["summary"][()]))
        np.testing.assert_array_equal(kept.vibration["frequencies"], file["vibration/frequencies"])
        np.testing.assert_array_equal(kept.check["buckling"]["error"], file["check/buckling/error"])
    kept.to_csv(tmp_path / "rows.csv")
    assert "buckling_factor_2_kind" in (tmp_path / "rows.csv").read_text(encoding="utf-8-sig")


def test_an_approximate_mode_is_marked_in_its_kind():
    case = bs.read_case(shipped("curved_box")).with_analysis(order=4)
    _, kinds = modes.read_modes(case, modes.VibrationTable(modes=3, girder_only=True)).values()
    assert [modes.KINDS[int(kind)] for kind in kinds] == ["vertical", "lateral", "vertical (approximate)"]
