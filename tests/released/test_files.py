"""Files that a release stored still open. Each is a snapshot of our own output, never written again."""

import json
from pathlib import Path

import h5py
import numpy as np
import pytest

import boxstrip as bs
from boxstrip.verify import verify
from commands import run

KEPT = Path(__file__).parents[1] / "data"


def test_a_result_of_format_1_loads_whole():
    result = bs.load(KEPT / "result_v1.h5")
    with h5py.File(KEPT / "result_v1.h5") as file:
        assert result.summary == json.loads(file["summary"][()])
        np.testing.assert_array_equal(result.grid.sigma_z, file["sigma_z"])
        np.testing.assert_array_equal(result.matrices.H, file["matrices/H"])
        np.testing.assert_array_equal(result.modes.U.imag, file["modes/U_imag"])
        np.testing.assert_array_equal(result.redundants.forces, file["redundants/forces"])
    assert result.load_case("dead").summary["reactions"]["supports.0"]["force"][1] == pytest.approx(300)
    assert result.section_forces(0).Vy == pytest.approx(-300)


def test_a_result_of_format_2_loads_whole():
    result = bs.load(KEPT / "result_v2.h5")
    with h5py.File(KEPT / "result_v2.h5") as file:
        assert result.summary == json.loads(file["summary"][()])
        np.testing.assert_array_equal(result.grid.m_s, file["m_s"])
        np.testing.assert_array_equal(result.matrices.H, file["matrices/H"])
    wheel = result.load_case("wheel")
    assert wheel.summary["strips"] == [{"wall": ["A", "B"], "cuts": [0.4, 0.6], "orders": [8, 6, 8]}]
    assert wheel.field("uy", ("A", "B"), 0.45, 1.51) == pytest.approx(-0.001046115, rel=1e-5)


def test_a_result_of_format_3_loads_whole():
    result = bs.load(KEPT / "result_v3.h5")
    with h5py.File(KEPT / "result_v3.h5") as file:
        assert result.summary == json.loads(file["summary"][()])
        np.testing.assert_array_equal(result.grid.tau, file["tau"])
        assert result.secondary_forces(file["z"][:]).Mx == pytest.approx(
            file["secondary_forces/Mx"][:], abs=1e-3
        )
    assert result.case == bs.read_case(KEPT / "snapshot_v3" / "girder.toml")
    assert result.sigma_z(("T", "B"), 1, 3) == pytest.approx(result.summary["probes"]["soffit"]["sigma_z"])


def test_a_sweep_of_format_1_loads_whole(tmp_path):
    sweep = bs.load_sweep(KEPT / "sweep_v1.h5")
    assert sweep.parameters["section.depth"].tolist() == [1.5, -1, 2.5]
    assert (sweep.status != 0).tolist() == [False, True, False]
    with h5py.File(KEPT / "sweep_v1.h5") as file:
        np.testing.assert_array_equal(sweep.probes["deck"]["sigma_z"], file["probes/deck/sigma_z"])
    sweep.to_csv(tmp_path / "rows.csv")
    assert "greater than 0" in (tmp_path / "rows.csv").read_text(encoding="utf-8-sig")


def test_a_calibration_of_format_1_loads_whole():
    path = KEPT / "calibration_v1.h5"
    calibration = bs.load_calibration(path)
    assert calibration.parameters == {"girder.length": [1000, 1500, 2000, -1]}
    with h5py.File(path) as file:
        assert calibration.summary == json.loads(file["summary"][()])
        assert calibration.base == bs.Case(**json.loads(file["input"][()]))
        for name in ("zeta", "rho_1", "l_over_b"):
            np.testing.assert_array_equal(getattr(calibration.girders, name), file[name])
    stored = calibration.summary["fits"]["simple"]["both"]["zeta_end"]["mean"]
    assert calibration.factors().zeta_end == pytest.approx(stored)
    assert "4 girders: 3 solved, 1 failed" in run("calibrate", path).stdout


@pytest.mark.parametrize(
    ("name", "values", "variable"),
    [("vibration", "frequencies", "frequency"), ("buckling", "factors", "factor")],
)
def test_modes_of_format_1_load_whole(name, values, variable, tmp_path):
    path = KEPT / f"modes_v1_{name}.h5"
    modes = bs.load_modes(path)
    with h5py.File(path) as file:
        assert modes.summary == json.loads(file["summary"][()])
        np.testing.assert_array_equal(getattr(modes, values), file[variable])
        np.testing.assert_array_equal(modes.errors, file[f"{variable}_error"])
        np.testing.assert_array_equal(modes.shapes.ux, file["ux"])
    assert run("report", path, "-o", tmp_path / "modes.html").exit_code == 0


@pytest.mark.parametrize("folder", ["snapshot_v1", "snapshot_v2", "snapshot_v3"])
def test_a_snapshot_still_passes(folder):
    found = verify(KEPT / folder)
    recorded = (KEPT / folder / "girder.expected.json").read_text("utf-8").count('"value"')
    assert found.passed
    assert len(found.checks) >= recorded > 0
