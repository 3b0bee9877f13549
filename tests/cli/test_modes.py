"""`boxstrip vibrate` and `boxstrip buckle --under-loads`, and the commands that take their files."""

import json
from contextlib import chdir
from pathlib import Path

import pytest

import boxstrip as bs
from boxstrip import plots
from commands import run_line

CASE = """
title = "A <b>box</b> [red]"
units = { length = "m", force = "kN" }
material = { E = 2e8, nu = 0.3, density = 7.85 }
section = { cells = [1.5], depth = 1.0, top = 0.03, bottom = 0.03, webs = 0.03 }
girder = { length = 12 }
supports = [{ z = 0, type = "clamped" }]
loads = [
  { type = "line", node = "T0", force = [0, -10, 0], case = "<dead>" },
  { type = "line", node = "T1", force = [0, -20, 0], case = "live" },
]
"""


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("modes")
    (folder / "box.toml").write_text(CASE)
    (folder / "light.toml").write_text(CASE.replace(", density = 7.85", ""))
    with chdir(folder):
        vibrate = run_line("vibrate box.toml --modes 3 --order 4 --added-mass <dead> -o v.h5 --plot v.png")
        buckle = run_line("buckle box.toml --under-loads --modes 2 --order 4 --constant <dead> -o b.h5")
        run_line("solve box.toml --order 2 --theory hinged --load-case live -o result.h5")
    return folder, vibrate.stdout, buckle.stdout


@pytest.fixture(autouse=True)
def _beside_the_files(printed, monkeypatch):
    monkeypatch.chdir(printed[0])


def test_vibrate_prints_each_mode_and_the_sum_of_the_masses(printed):
    text, modes = printed[1], bs.load_modes("v.h5")
    assert text.startswith("A <b>box</b> [red]\n")
    assert ("NOT all within" in text) != modes.summary["converged"]
    assert text.count(" +- ") >= 3
    assert all(mode["description"] in text for mode in modes.summary["modes"])
    assert "includes '<dead>'" in text
    (total,) = (line.replace("%", "").split()[1:] for line in text.splitlines() if line.startswith("sum"))
    shares = 100 * modes.effective_mass.sum(axis=0) / modes.summary["mass"]
    assert list(map(float, total)) == pytest.approx(shares, abs=0.05)
    assert Path("v.png").stat().st_size


def test_buckle_says_which_loads_grow(printed):
    assert "with '<dead>' constant" in printed[2]
    assert "&lt;dead&gt;" in bs.load_modes("b.h5")._repr_html_()


@pytest.mark.parametrize(
    "line", ["vibrate box.toml --girder-only", "buckle box.toml --under-loads --load-case live"]
)
def test_json_is_the_summary(line):
    found = json.loads(run_line(f"{line} --modes 1 --order 4 --json -o one.h5").stdout)
    assert found == bs.load_modes("one.h5").summary
    assert found.get("girder_only") or found["load_case"] == "live"


def test_a_stored_file_is_drawn_exported_and_compared():
    assert run_line("plot b.h5").stdout == "b-shapes.png\n"
    for line in (
        "plot v.h5 --mode 3 -o 3.svg",
        "plot v.h5 -k input",
        "export v.h5 -o v.vtu",
        "export b.h5 -o b.csv",
    ):
        assert Path(run_line(line).stdout.strip()).stat().st_size
    assert "same:" in run_line("diff v.h5 v.h5").stdout


def test_the_report_of_stored_modes():
    page = Path(run_line("report v.h5 --modes b.h5").stdout.strip()).read_text("utf-8")
    assert "Natural frequencies</h2>" in page
    assert "Buckling under the loads</h2>" in page
    assert page.count("<img") == 3
    assert not any(text in page for text in ("<b>", "<dead>", "another input"))


def test_modes_in_the_report_of_a_girder():
    run_line("report box.toml --order 4 --load-case live --frequencies 1 --buckling 1")
    page = Path("box.html").read_text("utf-8")
    assert page.index("Load case: live</h2>") < page.index("Natural frequencies</h2>")
    assert "factors on &#x27;live&#x27;" in page


def test_a_report_says_when_modes_are_another_girders():
    longer = bs.vibrate(bs.read_case("box.toml").replace(girder={"length": 13}), 1, order=4)
    plots.write_report(bs.load_modes("b.h5"), "two.html", modes=longer)
    assert "another input, which differs in: girder." in Path("two.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("vibrate light.toml", "density"),
        ("vibrate box.toml --modes 0", "--modes"),
        ("vibrate box.toml --added-mass snow", "--added-mass"),
        # The output is refused before the solver can miss the density.
        ("vibrate light.toml -o result.h5", "holds a boxstrip result"),
        ("vibrate light.toml -o nowhere/v.h5", "cannot be written"),
        ("vibrate light.toml --plot v.txt", "not the name of a picture"),
        ("buckle box.toml --under-loads -o curve.csv", "end it in .h5"),
        ("buckle box.toml --under-loads --load-case snow", "--load-case"),
        ("buckle box.toml --under-loads --Mx 0", "--Mx: is for the section's signature curve"),
        ("buckle box.toml --under-loads --points 100", "--points: is for the section's"),
        ("buckle box.toml --under-loads --range 1 2", "--range: is for the section's"),
        ("buckle box.toml --modes 3", "--modes: is for the buckling of the whole girder; add --under-loads"),
        ("buckle box.toml --constant live", "--constant: is for"),
        ("plot v.h5 --mode 0", "numbered from 1 to 3"),
        ("plot v.h5 -k modes", "--kind shapes"),
        ("plot v.h5 b.h5", "draws one file"),
        ("plot result.h5 -k shapes", "holds no modes"),
        ("export v.h5 -o v.csv --table forces", "--table: does not apply to stored modes"),
        ("report v.h5 --buckling 2", "--buckling: does not apply to stored modes"),
        ("report box.toml --modes result.h5", "give a modes file"),
        ("diff v.h5 result.h5", "give two of a kind"),
    ],
)
def test_bad_input(line, message):
    ran = run_line(line)
    assert (ran.exit_code, ran.stdout) == (2, "")
    assert message in ran.stderr
