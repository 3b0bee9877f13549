"""Sweeps that the first release finished, or was stopped in after five rows. They are its own output."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import boxstrip as bs
from boxstrip import plots
from boxstrip.verify import diff
from sweeping import assert_same_rows

KEPT = Path(__file__).parents[1] / "data" / "sweeps_v1"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(KEPT, tmp_path / "sweeps"))


def run(name, output=None, **options):
    return bs.run_sweep(f"{name}.toml", output or f"{name}.h5", workers=1, **options)


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_right_rows_are_carried_on_from_and_gain_the_new_columns():
    sweep = run("level")
    assert sweep.reused == 5
    assert_same_rows(sweep, run("level", "fresh.h5"), 1e-5)  # that release's rows are those of `solve`
    assert sweep.parameters["probes.0.z"][sweep.probes["deck"]["singular"]].tolist() == [12]
    assert not Path("level.h5.parts").exists()


def test_a_shear_lag_that_statics_cannot_give_is_owned_up_to(caplog):
    deck = run("clamped").probes["deck"]
    assert np.isnan(deck["shear_lag"]).tolist() == [True] * 5 + [False]
    assert np.flatnonzero(deck["singular"]).tolist() == [1]
    assert "5 rows that an earlier release solved have NaN for shear_lag" in caplog.text


@pytest.mark.parametrize(
    ("name", "output", "cause"),
    [("sloping", None, "sloping"), ("sloping", "sloping_finished.h5", "sloping"), ("boom", None, "a boom")],
)
def test_rows_that_are_now_corrected_are_neither_reused_nor_lost(name, output, cause):
    before = contents()
    with pytest.raises(bs.InputError, match=f"this one corrects .*{cause}.*--overwrite"):
        run(name, output)
    assert contents() == before
    assert run(name, output, overwrite=True).reused == 0


def test_a_finished_sweep_that_is_right_says_what_it_lacks(caplog):
    shutil.copytree("level.h5.parts", "level_finished.h5.parts")
    before = contents()
    assert run("level", "level_finished.h5").reused == 8
    assert "singular rows are not flagged, and its ranges hold values such as" in caplog.text
    assert contents() == before


def test_it_is_still_drawn_and_compared():
    assert "Singular" in plots.plot_sweep_curves(bs.load_sweep("level_finished.h5")).get_title("left")
    run("level")
    for pair in (("level_finished.h5", "level.h5"), ("level.h5", "level_finished.h5")):
        found = diff(*pair)
        assert found.same
        assert "no singular flags" in found.warnings[0]
        left_out = {d.quantity: d.left_out for d in found.differences}
        assert (left_out["probes/sigma_z"], left_out["probes/uy"]) == (1, 0)
    assert {d.quantity: d.left_out for d in diff("level.h5", "level.h5").differences}["probes/shear_lag"] == 1
