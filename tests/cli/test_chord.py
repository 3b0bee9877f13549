"""`boxstrip chord`, as a user runs it."""

import json

import pytest

from boxstrip.io.csv_table import read_table
from boxstrip.io.examples import shipped
from commands import run

NAKATANI, PRATT = shipped("nakatani"), shipped("pratt_truss")


# From cases/papers/truss-chord.json.
@pytest.mark.parametrize(
    ("options", "M1", "S"), [([], -8.8794, -74.1353), (["--method", "Kani"], -9.30166, -72.2134)]
)
def test_json(options, M1, S):
    ran = run("chord", NAKATANI, "--json", *options)
    summary = json.loads(ran.stdout)
    assert [summary["moments"]["U1"], summary["member_forces"]["L0-U1"]] == pytest.approx([M1, S], abs=1e-3)
    assert summary["difference"]["U1"] == pytest.approx(-9.30166 + 8.8794, abs=1e-3)
    assert ("the one pass is off" in ran.stderr) == bool(options)


def test_tables_and_steps():
    shown = run("chord", NAKATANI, "--steps", "--influence", "U4").stdout
    for expected in ("Nakatani bridge", "-8.8794", "Step 9, steel", "763.58", "0.59062"):
        assert expected in shown
    assert "Step 1, composite" not in shown  # that stage has no load


def test_one_stage_with_its_steps_and_lines():
    whole = json.loads(run("chord", PRATT, "--json").stdout)
    steel = json.loads(
        run("chord", PRATT, "--json", "--stage", "steel", "--steps", "--influence", "6.5").stdout
    )
    assert steel["moments"] == whole["stages"]["steel"]["moments"] != whole["moments"]
    assert (list(steel["steps"]), steel["influence"]["x = 6.5"]["stage"]) == (["steel"], "steel")


def test_diagrams_and_picture(tmp_path):
    ran = run("chord", NAKATANI, "--influence", "U4", "-o", tmp_path / "a.csv", "--plot", tmp_path / "a.png")
    assert (ran.exit_code, ran.stderr) == (0, "")
    table = read_table(tmp_path / "a.csv")
    assert table.numbers("influence U4").max() == pytest.approx(0.590624, abs=1e-5)
    assert table.numbers("moment").min() == pytest.approx(-8.8794, abs=1e-3)
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_a_file_saved_in_shift_jis(tmp_path):
    text = PRATT.read_text(encoding="utf-8").replace('"U1"', '"上弦1"').replace("U1 =", '"上弦1" =')
    (tmp_path / "a.toml").write_bytes(text.replace("\n", "\r\n").encode("cp932"))
    moments = json.loads(run("chord", tmp_path / "a.toml", "--json").stdout)["moments"]
    assert moments["上弦1"] == json.loads(run("chord", PRATT, "--json").stdout)["moments"]["U1"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--plot", "a.gif"], "end it in .png"),
        (["-o", "a.h5"], "end it in .csv"),
        (["--influence", "U9"], "U9"),
    ],
)
def test_bad_options(options, message):
    ran = run("chord", PRATT, *options)
    assert (ran.exit_code, ran.stdout) == (2, "")
    assert message in ran.stderr


def test_a_mechanism(tmp_path):
    (tmp_path / "a.toml").write_text(PRATT.read_text(encoding="utf-8").replace(', U4 = "y"', ""))
    ran = run("chord", tmp_path / "a.toml")
    assert ran.exit_code == 2
    assert "a.toml: members: " in ran.stderr
    assert "joint 'U4' can move" in ran.stderr
