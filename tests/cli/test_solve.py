import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import boxstrip as bs
import boxstrip_kernels
from boxstrip.io.examples import cases_folder, shipped
from commands import run

CASE = shipped("cantilever_4")


def test_json_is_the_summary_and_the_file_holds_it(tmp_path):
    printed = json.loads(run("solve", CASE, "--json", "--theory", "Hinged", "-o", tmp_path / "out.h5").stdout)
    assert printed == bs.load(tmp_path / "out.h5").summary
    assert (printed["theory"], printed["route"]) == ("hinged", "cantilever")
    assert {"sigma_z", "tau", "ux", "uy", "uz"} < set(printed["probes"]["middle web"])


def test_the_summary_for_people():
    text = run("solve", CASE).stdout
    assert "errors within 0.2 % of scale" in text
    # cases/shell/two_cell_cantilever_4_three_diaphragms.expected.json has 21309.7 +- 7.2.
    assert float(text.split("middle web")[1].split("+-")[0]) == pytest.approx(21309.7, abs=7.2)


def test_load_cases_of_the_cable_stayed_deck():
    path = shipped("cable_stayed_deck")
    cases = json.loads(run("solve", path, "--json", "--order", 4).stdout)["load_cases"]
    lift = {name: sum(r["force"][1] for r in found["reactions"].values()) for name, found in cases.items()}
    assert lift == pytest.approx({"traffic": 2 * 22 * 72, "sun": 0, "service": 2 * 22 * 72}, abs=1e-4)
    assert "== sun ==" in run("solve", path, "--order", 2, "--load-case", "sun").stdout


def test_influence(tmp_path):
    options = "--of", "root", "--quantity", "Mx", "--node", "T1", "--points", 3, "--order", 3, "--axle", 2
    found = json.loads(run("influence", CASE, *options, "--json", "-o", tmp_path / "line.csv").stdout)
    assert found["value"] == pytest.approx([0, -15, -30], abs=1e-7)
    assert found["envelope"]["min"]["value"] == pytest.approx(-60)
    assert len((tmp_path / "line.csv").read_bytes().splitlines()) == 4
    assert "Under the train" in run("influence", CASE, *options).stdout


@pytest.mark.parametrize(
    ("old", "new", "options", "message"),
    [
        ("depth =", "dept =", (), "case.toml: section.dept: unknown key; did you mean 'depth'?"),
        ("depth =", "depth", (), "case.toml: "),
        ('"clamped"', '"simple"', (), "case.toml: supports: the girder is a mechanism"),
        ("[girder]\nlength = 30.0", "", (), "case.toml: girder: missing"),
        ("", "", ("--theory", "beam"), "theory: should be"),
        ("", "", ("-o", "nowhere/out.h5"), "out.h5: cannot be written"),
        ("", "", ("-o", "case.toml"), "is also the input"),
    ],
)
def test_bad_input_is_one_message_and_status_2(tmp_path, monkeypatch, old, new, options, message):
    monkeypatch.chdir(tmp_path)
    Path("case.toml").write_text(CASE.read_text().replace(old, new))
    found = run("solve", "case.toml", "--json", *options)
    assert (found.exit_code, found.stdout, found.stderr.count("\n")) == (2, "", 1)
    assert message in found.stderr


def test_example_copies_and_keeps_a_changed_file(tmp_path):
    assert "cantilever_4" in run("example").stdout
    assert run("example", "cantilever_4", "--to", tmp_path).exit_code == 0
    copy = tmp_path / CASE.name
    assert copy.read_bytes() == CASE.read_bytes()
    copy.write_text("mine")
    assert "--force" in run("example", "cantilever_4", "--to", tmp_path).stderr
    assert copy.read_text() == "mine"
    assert "did you mean 'cantilever_4'" in run("example", "cantilever4").stderr


def test_every_example_has_its_own_name():
    stems = [path.stem for path in cases_folder().rglob("*") if path.suffix in (".toml", ".csv")]
    assert len(stems) == len(set(stems))


def test_help_imports_nothing_heavy():
    code = "import sys, boxstrip.cli as c; c.main(['--help'], standalone_mode=False); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "solve" in loaded
    assert not {"numba", "numpy", "pydantic", "matplotlib"} & set(loaded)


def test_kernels_are_cached_with_no_writable_install_or_home(tmp_path):
    package = tmp_path / "site" / "boxstrip_kernels"
    shutil.copytree(
        Path(boxstrip_kernels.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__")
    )
    (package / "__pycache__").touch()  # a file in the folder's place stops even root
    blocked = str(package / "__pycache__" / "home")
    environment = {key: value for key, value in os.environ.items() if not key.startswith("NUMBA")}
    environment |= {
        "PYTHONPATH": str(package.parent),
        "HOME": blocked,
        "XDG_CACHE_HOME": blocked,
        "TMPDIR": str(tmp_path),
    }
    code = "import numpy as n, boxstrip_kernels.strips as k;"
    code += "print(k.wall_factors(5 * n.eye(2), n.array([[0, 1]]))[0, 2])"
    first, second = (
        subprocess.run(
            [sys.executable, "-c", code], capture_output=True, text=True, env=environment, check=True
        )
        for _ in range(2)
    )
    assert float(first.stdout) == float(second.stdout) == pytest.approx(-(0.5**0.5))
    assert "compiling" in first.stderr
    assert not second.stderr
