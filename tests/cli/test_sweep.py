import json
import shutil

import h5py
import pytest

import boxstrip as bs
from boxstrip.io.examples import shipped
from boxstrip.sweep.storage.checkpoints import Checkpoints
from commands import run

STUDY = """
case = "base.toml"
check = 2

[vary]
"section.depth" = { from = 1.5, to = 3.0, num = 2 }
"section.top" = [0.012, -0.014]
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copy(shipped("swept_cantilever"), tmp_path / "base.toml")
    (tmp_path / "study.toml").write_text(STUDY)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def sweep(*more, output="out.h5"):
    return run("sweep", "study.toml", "-o", output, "--theory=hinged", "--workers=1", *more)


def test_failed_rows_are_counted_and_the_status_is_zero(folder):
    done = sweep("--csv", "out.csv")
    assert done.exit_code == 0
    assert "4 rows in out.h5: 2 solved, 2 failed" in done.stdout
    assert "Largest errors in 2 rows checked at order" in done.stdout
    assert "rows/s" not in done.output
    assert len((folder / "out.csv").read_text().splitlines()) == 5


def test_a_row_equals_the_solve_command(folder):
    summary = json.loads(sweep("--json").stdout)
    assert (summary["rows"], summary["failed"], summary["reused"]) == (4, 2, 0)
    text = (folder / "base.toml").read_text().replace("depth = 2.0", "depth = 3.0").replace("0.014", "0.012")
    (folder / "row.toml").write_text(text)
    command = ["solve", "row.toml", "--theory=hinged", f"--order={summary['order']}", "--json"]
    alone = json.loads(run(*command).stdout)
    with h5py.File("out.h5") as file:
        assert file["/probes/deck/sigma_z"][2] == pytest.approx(alone["probes"]["deck"]["sigma_z"], 1e-9)
    assert json.loads(sweep("--json").stdout) == summary | {"reused": 4}


@pytest.mark.parametrize(
    ("output", "more", "words"),
    [
        ("base.toml", ["--overwrite"], "is also the input"),
        ("out.h5", ["--csv", "study.toml"], "is also the input"),
        ("out.h5", ["--csv", "out.h5"], "is also the HDF5 output"),
        ("missing/out.h5", [], "check that the folder exists"),
    ],
)
def test_bad_outputs(output, more, words):
    done = sweep(*more, output=output)
    assert done.exit_code == 2
    assert words in done.stderr


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("section.top", "section.tops", "study.toml: vary.section.tops: "),
        ("base.toml", "none.toml", "none.toml: cannot be read"),
        ('case = "base.toml"', "", "study.toml: case: missing"),
        ("[vary]", "[varry]", "did you mean 'vary'"),
    ],
)
def test_bad_studies(folder, old, new, words):
    (folder / "study.toml").write_text(STUDY.replace(old, new))
    done = sweep()
    assert done.exit_code == 2
    assert words in done.stderr


def test_ctrl_c_says_how_to_carry_on(monkeypatch):
    def stop(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Checkpoints, "add", stop)
    done = sweep()
    assert done.exit_code == 130
    assert "the same command carries on" in done.stderr


def test_a_terminal_gets_the_rate_and_the_time_left(monkeypatch, capsys):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    bs.run_sweep("study.toml", "out.h5", theory="hinged", workers=1)
    printed = capsys.readouterr()
    assert "rows/s  0:00:00 left" in printed.err
    assert not printed.out
