import json

import pytest

from boxstrip.io.examples import shipped
from commands import run, run_line

BASE = "width --omega 2 --kappa 0.75 --l-over-b 10 --load point"


@pytest.mark.parametrize(
    ("options", "ratio"),
    [
        # point-mid-10, point-under-load-0.2l and quartic-uniform-10 of cases/papers/.
        ("", 0.726383614),
        ("--at 0.2", 0.618280514),
        ("--omega 1.5 --kappa 0.9 --load Uniform --exponent 4", 0.936633302),
    ],
)
def test_json(options, ratio):
    result = run_line(f"{BASE} {options} --json")
    assert json.loads(result.stdout) == {"ratio": pytest.approx(ratio)}
    assert result.stderr == ""


def test_table():
    assert "0.72638" in run_line(BASE).stdout


def test_a_warning_goes_to_standard_error():
    result = run_line(f"{BASE} --omega 4 --json")
    assert result.exit_code == 0
    assert "warning: omega is outside" in result.stderr
    assert 0 < json.loads(result.stdout)["ratio"] < 1


@pytest.mark.parametrize(
    "bad",
    [
        "--omega 0",
        "--omega nan",
        "--kappa 1.2",
        "--l-over-b -1",
        "--l-over-b inf",
        "--at 1",
        "--exponent 0.5",
    ],
)
def test_bad_input_names_the_option(bad):
    result = run_line(f"{BASE} {bad}")
    assert result.exit_code == 2
    assert result.stderr.startswith(f"error: {bad.split()[0]}: is ")


def test_a_case_is_compared_panel_by_panel():
    arguments = ["width", str(shipped("four_cell_model")), "--at", "40%", "--at", "500", "--theory", "vlasov"]
    found = json.loads(run(*arguments, "--json").stdout)
    assert (found["z"], found["gauge"]) == ([400, 500], [0, 28.125])
    assert found["panels"]["B0-B1"]["kondo_table"][0] is None
    table = run(*arguments).stdout
    assert all(words in table for words in ("panel B0-B1", "EN 1993-1-5", "I-girder method"))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("width", "--omega: missing"),
        ("width --omega 2 --kappa 0.7 --load point", "--l-over-b: missing"),
        (f"{BASE} --gauge 1", "--gauge: needs a case file"),
        ("width CASE --omega 2", "--omega: does not go with a case file"),
        ("width CASE --at 1001", "--at: 1001 is out of range"),
        ("width CASE --load-case wind", "unknown load case"),
    ],
)
def test_the_two_forms_do_not_mix(line, cause):
    arguments = [str(shipped("four_cell_model")) if word == "CASE" else word for word in line.split()]
    result = run(*arguments)
    assert result.exit_code == 2
    assert cause in result.stderr
