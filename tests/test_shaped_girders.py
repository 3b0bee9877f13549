"""Nothing answers for a girder of another shape as if it were straight and prismatic.

No key gives a girder another shape yet, so these cases have one added, as a later release's would.
"""

from typing import Any

import pytest

import boxstrip as bs
import boxstrip.io.case
from boxstrip import patch, plots
from boxstrip.cli import main
from boxstrip.girder.cantilever import why_not_applicable
from boxstrip.io.examples import shipped
from commands import run_line
from girders import two_cell, two_cell_data

SHAPES = {"curves": [{"radius": 120.0}], "haunches": [{"at": 0, "nodes": ["B*"], "move": [0, -1]}]}
REFUSAL = "needs a straight girder whose section changes only at steps"
LINES = {
    "solve": ["solve case.toml", "solve case.toml --theory hinged"],
    "influence": ["influence case.toml --of root --quantity Fy --node T1"],
    "section": ["section case.toml", "section case.toml --at 5"],
    "buckle": ["buckle case.toml", "buckle case.toml --at 5"],
    "width": ["width case.toml"],
    "calibrate": ["calibrate case.toml --at 5"],
    "plot": ["plot case.toml -k input -o a.png", "plot case.toml -k stress -o a.png"],
    "report": ["report case.toml -o a.html"],
    "export": ["export case.toml -o a.csv"],
    "verify": ["verify case.toml --record"],
}
IN_PYTHON = {"sweep", "patch"}  # whose files name a case, rather than being one
WITHOUT_A_GIRDER = {"chord", "diff", "example", "schema"}


class Shaped(bs.Case):
    curves: tuple[dict[str, Any], ...] = ()
    haunches: tuple[dict[str, Any], ...] = ()


@pytest.fixture(params=SHAPES)
def key(request):
    return request.param


@pytest.fixture
def case(key):
    return Shaped(**two_cell_data(analysis={"theory": "hinged", "order": 2}), **{key: SHAPES[key]})


def test_a_girder_with_steps_or_with_no_curves_is_prismatic():
    assert two_cell(steps=[{"to": 5, "t": 0.02}]).is_prismatic
    assert Shaped(**two_cell_data()).is_prismatic


def test_every_command_is_tried():
    assert {*LINES, *IN_PYTHON, *WITHOUT_A_GIRDER} == set(main.list_commands(None))


@pytest.mark.parametrize("line", [line for lines in LINES.values() for line in lines])
def test_a_command_refuses(line, key, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(boxstrip.io.case, "Case", Shaped)
    added = {"curves": "curves = [{ radius = 120 }]", "haunches": "haunches = [{ at = 0 }]"}[key]
    (tmp_path / "case.toml").write_text(f"{added}\n{shipped('cantilever_4').read_text('utf-8')}", "utf-8")
    ran = run_line(line)
    assert ran.exit_code != 0
    assert f"{REFUSAL}; remove {key}" in ran.output
    assert [path.name for path in tmp_path.iterdir()] == ["case.toml"]


@pytest.mark.parametrize(
    ("subject", "call"),
    [
        ("a width formula", bs.compare_widths),
        ("the I-girder method", lambda case: bs.reduce_section(case, at=5)),
        ("the analysis of one section", bs.section_constants),
        ("the analysis of one section", bs.buckle),
        ("a web panel", lambda case: patch.panel_from_girder(bs.Result(case), ("T0", "B0"), 5)),
        ("a distortional force", lambda case: plots.distortional_forces(bs.Result(case), 5)),
        ("a decay mode", lambda case: plots.plot_mode(bs.Result(case))),
        ("a picture", plots.plot_section),
    ],
)
def test_each_method_asks_for_itself_and_does_not_rely_on_the_solver(subject, call, case):
    with pytest.raises(bs.InputError, match=f"{subject} {REFUSAL}"):
        call(case)


def test_a_sweep_and_its_compiled_batch_refuse(case, tmp_path):
    assert why_not_applicable(case) == "a straight, prismatic girder"
    many = bs.solve_many(case, {"section.depth": [1.5, 2.5]})
    assert many.status.all()
    assert all(REFUSAL in message for message in many.messages.values())
    with pytest.raises(bs.InputError, match=REFUSAL):
        bs.calibrate(bs.Study(case=case, vary={"girder.length": [30, 40]}), workers=1)
