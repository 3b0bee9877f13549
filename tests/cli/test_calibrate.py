import json
import shutil

import pytest

from boxstrip.io.examples import shipped
from commands import run_line

STUDY = """case = "model.toml"
[vary]
"girder.length" = [1000, 2000, -1]
[Calibration]
supports = ["Simple"]
gauge = 0.5
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model = shipped("four_cell_model")
    shutil.copy(model, "model.toml")
    shutil.copy(model.with_name("four_cell_gauges.csv"), "gauges.csv")
    (tmp_path / "study.toml").write_text(STUDY)
    return tmp_path


def test_one_section_has_the_contracts_keys():
    result = run_line("calibrate model.toml --at 50% --theory vlasov --json")
    found = json.loads(result.stdout)
    assert (found["z"], found["gauge"], found["theory"]) == (500, 28.125, "vlasov")
    for flange in (found["top"], found["bottom"]):
        assert [cell["T"] / cell["C"] for cell in flange["cells"]] == [
            cell["zeta"] for cell in flange["cells"]
        ]
        assert flange["rho_1"] < 1 < flange["lambda_1"]
    assert "warning: z = 500 is at or near" in result.stderr
    assert "lambda_1" in run_line("calibrate model.toml --at 400 --theory vlasov").stdout


def test_the_shipped_gauges_give_the_papers_factors():
    top = json.loads(run_line("calibrate model.toml --at 500 --measured gauges.csv --json").stdout)["top"]
    found = [*(cell["zeta"] for cell in top["cells"]), top["rho_1"]]
    assert found == pytest.approx([0.94, 0.97, 0.97, 0.94, 0.838], abs=3e-4)  # its equation 23 and Table 4


def test_a_family_is_fitted_shown_again_and_handed_back(folder):
    first = run_line("calibrate study.toml -o out.h5 --theory vlasov --workers 1")
    assert "3 girders: 2 solved, 1 failed" in first.stdout
    assert "girder.length = -1" in first.stdout
    assert run_line("calibrate out.h5 --plot out.svg").stdout == first.stdout
    assert (folder / "out.svg").stat().st_size
    summary = json.loads(run_line("calibrate out.h5 --json").stdout)
    assert summary["settings"]["gauge"] == 0.5
    panel = json.loads(run_line("width model.toml --at 400 --theory vlasov --factors out.h5 --json").stdout)[
        "panels"
    ]["T0-T1"]
    zeta = summary["fits"]["simple"]["both"]["zeta_end"]["mean"]
    assert panel["nakai"][0] == pytest.approx(zeta * panel["nakai_cell"][0])


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("model.toml", "model.toml: --at: missing"),
        ("model.toml --at 2000", "model.toml: --at: 2000 is out of range"),
        ("model.toml --at 500 --gauge 0", "model.toml: --gauge: the factors do not converge"),
        ("model.toml --at 500 --theory beam", "model.toml: --theory: "),
        ("model.toml --at 500 -o out.h5", "model.toml: --output: does not go with a case file"),
        ("model.toml --at 500 --measured none.csv", "none.csv: cannot be read"),
        ("study.toml --at 500", "study.toml: --at: does not go with a study file"),
        ("study.toml -o model.toml", "model.toml: is also the input"),
        ("study.toml --plot out.doc", "out.doc: is not the name of a picture"),
        ("none.h5", "none.h5: cannot be read"),
    ],
)
def test_bad_input(line, start):
    result = run_line(f"calibrate {line}")
    assert result.exit_code == 2
    assert result.stderr.startswith(f"error: {start}")
