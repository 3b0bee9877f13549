"""`boxstrip section` and `boxstrip buckle`, as a user runs them."""

import json

import pytest

from boxstrip.io.csv_table import read_table
from boxstrip.io.examples import shipped
from commands import run

BOX, STIFFENED = shipped("cantilever_1"), shipped("stiffened_box")


# The values are from cases/papers/section-constants.json.
def test_section():
    found = json.loads(run("section", BOX, "--json").stdout)
    assert [found["A"], found["J"], *found["shear_centre"]] == pytest.approx(
        [0.216, 0.43355933, 0, 0.09022908]
    )
    assert found["weighted"]["EIw"] == pytest.approx(2e8 * 0.092823357312)
    assert "0.433559" in run("section", BOX, "--theory", "Hinged").stdout


def test_buckle(tmp_path):
    ran = run("buckle", BOX, "--json", "--range", 1, 10, "--points", 7, "-o", tmp_path / "curve.csv")
    found = json.loads(ran.stdout)
    (least,) = found["minima"]
    assert [least["half_wavelength"], least["critical_stress"]] == pytest.approx([2.683, 13423], rel=0.002)
    assert read_table(tmp_path / "curve.csv").numbers("critical_stress") == pytest.approx(
        found["critical_stress"]
    )
    assert len(found["half_wavelength"]) == 7
    assert "13423" in run("buckle", BOX, "--length", 2.683).stdout


def test_a_section_alone_is_enough(tmp_path):
    assert run("section", STIFFENED).exit_code == 0
    assert "B1-B2" in run("buckle", STIFFENED, "--Mx", 1e9, "--plot", tmp_path / "curve.svg").stdout
    assert (tmp_path / "curve.svg").stat().st_size


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["buckle", STIFFENED, "--N", 1], "stiffened_box.toml: nothing is in compression"),
        (["buckle", STIFFENED, "--at", 1], "add a [girder] table"),
        (["buckle", BOX, "--range", 5, 1], "--range"),
        (["buckle", BOX, "--plot", "curve.txt"], "not the name of a picture"),
        (["buckle", BOX, "-o", "curve.h5"], "end it in .csv"),
        (["section", BOX, "--at", "middle"], "is no place"),
        (["section", BOX, "--modes", -1], "modes"),
    ],
)
def test_bad_input(arguments, message):
    ran = run(*arguments)
    assert (ran.exit_code, ran.stdout) == (2, "")
    assert message in ran.stderr
