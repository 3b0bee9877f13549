import json

import pytest

from boxstrip.io.csv_table import read_table
from boxstrip.io.examples import shipped
from commands import run

ROLLER = shipped("launching_roller")
GIRDERS = shipped("moriwaki_tests")
UNITS = ("--length-unit", "mm", "--stress-unit", "MPa", "--no-numerical")
HEADER, ROW = "a,d,t_w,b_f,t_f,c,f_yw,f_yf,E", "2000,1000,3,200,12,100,280,280,205000"
P_U = 91898.4  # of ROW: chain-slender in cases/papers/patch-loading.json


@pytest.fixture
def table(tmp_path):
    def write(*lines):
        (tmp_path / "panels.csv").write_text("\n".join(lines))
        return tmp_path / "panels.csv"

    return write


def test_json_has_the_fixed_keys_and_warnings_go_to_standard_error(tmp_path):
    lines = map(" = ".join, zip(HEADER.split(","), ROW.split(","), strict=True))
    (tmp_path / "p.toml").write_text(
        "\n".join(["length_unit = 'mm'", "stress_unit = 'MPa'", "tau = 1", *lines])
    )
    result = run("patch", tmp_path / "p.toml", "--json")
    data = json.loads(result.stdout)
    assert {"k_p", "P_cr", "P_u", "mode", "F_Rk", "K_numerical"} <= data.keys()
    assert (data["P_u"], data["mode"], data["force_unit"]) == (pytest.approx(P_U, rel=1e-5), "a", "N")
    assert "not reduced for bending" in result.stderr


def test_the_report_says_what_the_strength_is_and_draws_the_mode(tmp_path):
    result = run("patch", ROLLER, "--plot", tmp_path / "mode.svg")
    assert "mean strength, not a design resistance" in result.stdout
    assert "P_combined_numerical" in result.stdout
    assert "Flanges clamped" in (tmp_path / "mode.svg").read_text()


def test_a_table_with_tests_gives_statistics_and_a_file(tmp_path):
    result = run("patch", GIRDERS, "-o", tmp_path / "out.csv")
    assert "P_cr_test/P_e_numerical_FS" in result.stdout
    assert result.stderr == ""
    written = read_table(tmp_path / "out.csv")
    assert written.text("title") == ["PB-1", "PB-2", "PI-1"]
    assert written.numbers("P_test/P_u") == pytest.approx([0.991347, 1.02153, 0.806316], rel=1e-4)


def test_options_and_defaults_fill_what_a_table_leaves_out(table):
    path = table(f"Name,{HEADER},webs,P_test,Remarks", f"=one,{ROW},,,", f",{ROW},2,{4 * P_U},box")
    data = json.loads(run("patch", path, *UNITS, "--json").stdout)
    assert [panel["title"] for panel in data["panels"]] == ["=one", "line 3"]
    assert [panel["P_u"] for panel in data["panels"]] == pytest.approx([P_U, 2 * P_U], rel=1e-5)
    assert data["panels"][0]["K_numerical"] is None
    summary = data["statistics"]["P_test/P_u"]
    assert (summary["n"], summary["mean"], summary["sd"]) == (1, pytest.approx(2, rel=1e-5), None)


@pytest.mark.parametrize(
    ("lines", "options", "words"),
    [
        ([HEADER, ROW], (), "line 2, column length_unit: missing"),
        ([HEADER, ROW, ROW.replace(",3,", ",-3,")], UNITS, "line 3, column t_w"),
        ([HEADER, ROW.replace(",3,", ",,")], UNITS, "line 2, column t_w: missing"),
        ([HEADER + ",sigmab", ROW + ",50"], UNITS, "did you mean 'sigma_b'"),
        ([HEADER + ",name,title", ROW + ",x,y"], UNITS, "second column"),
        ([HEADER], UNITS, "panels.csv"),
        ([HEADER, ROW, ROW], (*UNITS[:4], "--plot", "m.png"), "draws one panel"),
        ([HEADER, ROW], (*UNITS, "--plot", "m.png"), "leave out --no-numerical"),
        ([HEADER, ROW], (*UNITS, "-o", "out.h5"), "end it in .csv"),
        ([HEADER, ROW], (*UNITS, "-o", "panels.csv"), "is also the input"),
    ],
)
def test_bad_input_exits_with_one_message(table, tmp_path, monkeypatch, lines, options, words):
    monkeypatch.chdir(tmp_path)
    result = run("patch", table(*lines), *options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr
