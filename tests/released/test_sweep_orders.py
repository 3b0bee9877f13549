"""Sweeps with no order in their case, which 0.1 and 0.2 finished, or were stopped in after five rows.

They are those versions' own output. Both took order 8, at which all of `solve`'s summary converges.
"""

import shutil
from pathlib import Path

import numpy as np
import pytest

import boxstrip as bs

KEPT = Path(__file__).parents[1] / "data" / "sweeps_without_order"
VERSIONS = ["v0_1", "v0_2"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(KEPT, tmp_path / "sweeps"))


def run(output, **options):
    return bs.run_sweep("study.toml", output, workers=1, **options)


@pytest.mark.parametrize("version", VERSIONS)
def test_a_stopped_sweep_carries_on_at_the_order_that_it_began_with(version):
    sweep, then = run(f"{version}.h5"), bs.load_sweep(f"{version}_finished.h5")
    assert (sweep.reused, sweep.summary["order"], sweep.summary["order_choice"]["source"]) == (5, 8, "begun")
    for name in ("sigma_z", "uy"):
        np.testing.assert_allclose(sweep.probes["deck"][name], then.probes["deck"][name], rtol=1e-5)
    assert not Path(f"{version}.h5.parts").exists()
    assert run(f"{version}.h5", overwrite=True).summary["order"] < 8


@pytest.mark.parametrize("version", VERSIONS)
def test_a_finished_sweep_stays_finished(version):
    path = Path(f"{version}_finished.h5")
    before = path.read_bytes()
    assert run(path).reused == 8
    assert path.read_bytes() == before
