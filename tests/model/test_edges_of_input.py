"""Input at the edge of what is allowed: places at the girder's ends, many walls and deep nesting."""

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.plots.input import input_figure
from boxstrip.sweep.solving.rows import REFUSED, solve_rows
from commands import run
from girders import SIMPLE, STEEL, TWO_CELLS, line, point, two_cell, two_cell_data

LENGTH = 33.3333


def spanning(start, end):
    return two_cell(
        LENGTH,
        supports=[{"z": start, "type": "simple"}, {"z": end, "type": "simple"}],
        diaphragms=[{"count": 2, "from": start, "to": end}],
        bearings=[{"node": "B0", "z": start + 0.5, "length": 1, "stiffness": [0, 1e4, 0]}],
        steps=[{"from": 20, "to": end, "t": 0.02}],
        loads=[line(**{"from": start, "to": end}), point("T0", end), point("T2", start)],
        probes=[{"name": "end", "wall": ["B0", "T0"], "s": 0.5, "z": end}],
        analysis={"order": 2},
    )


def test_a_place_within_a_millionth_of_an_end_is_at_it():
    case = spanning(-0.00003, 33.33333)
    rounded, exact = bs.solve(case), bs.solve(spanning(0, LENGTH))
    for name, reaction in exact.summary["reactions"].items():
        assert rounded.summary["reactions"][name]["force"] == pytest.approx(reaction["force"], rel=1e-3)
    found = rounded.field("tau", ("B0", "T0"), 0.5, [-0.00003, 33.33333])
    assert found == pytest.approx(exact.field("tau", ("B0", "T0"), 0.5, [0, LENGTH]), rel=1e-3)
    for at in (33.33333, "100.00009%"):
        area = bs.section_constants(case, at=at, modes=0).A
        assert area == pytest.approx(18 * 0.02)


def test_a_refused_place_is_told_from_the_end():
    with pytest.raises(bs.InputError, match=r"z = 33\.33334, outside .* between 0 and 33\.3333$"):
        spanning(0, 33.33334)
    with pytest.raises(bs.InputError, match=r"33\.33334 is out of range; keep it between 0 and 33\.3333$"):
        bs.section_constants(spanning(0, LENGTH), at=33.33334)


def test_a_row_of_diaphragms_sees_a_support_within_a_millionth():
    supports = [SIMPLE[0], {"z": 29.99999, "type": "simple"}]
    case = two_cell(supports=supports, diaphragms=[{"count": 2}])
    assert [z for z, _ in case.diaphragm_places()] == [10, 20]


@pytest.mark.slow
def test_a_sweep_takes_such_a_place_as_a_solve_does():
    base = two_cell(loads=[point("T1", 30.0)], analysis={"theory": "hinged", "order": 2})
    rows = solve_rows(base, {("loads", 0, "z"): np.array([30, 30.00002, 30.0001])})
    assert rows.peak[1].tolist() == rows.peak[0].tolist()
    assert rows.status.tolist() == [0, 0, REFUSED]


def many_cells(count):
    return two_cell(section=TWO_CELLS | {"cells": count, "cell_width": 1})


def test_constants_past_the_solvers_limit():
    found = bs.section_constants(many_cells(100), theory="vlasov", at=5)
    area = found.A
    assert area == pytest.approx(100 * (0.014 + 0.012) + 101 * 2 * 0.01)
    assert not found.decay_lengths
    assert "301 walls, past the limit of 200" in found.notes[-1]


@pytest.mark.parametrize("analysis", [bs.solve, bs.buckle, bs.compare_widths])
def test_strips_refuse_so_many_walls(analysis):
    with pytest.raises(bs.InputError, match="301 walls, past the limit of 200"):
        analysis(many_cells(100).with_analysis(theory="hinged"))


def test_the_picture_of_so_many_walls_labels_only_the_wide_ones():
    section = input_figure(two_cell(section=TWO_CELLS | {"cells": [50] + [1] * 99})).axes[0]
    labels = {text.get_text() for text in section.texts}
    assert {"T0", "T1", "B0", "B1", "t = 0.014", "t = 0.012"} <= labels
    assert not {"T2", "t = 0.01"} & labels


@pytest.mark.parametrize("command", ["solve", "section", "chord", "patch", "calibrate"])
@pytest.mark.parametrize(
    "text",
    ["title = " + "[" * 300 + "]" * 300, "title = " + "[" * 3000 + "]" * 3000, "title." * 1500 + "a = 1"],
    ids=["lists", "more lists", "tables"],
)
def test_a_deeply_nested_file_gets_one_line(command, text, tmp_path):
    path = tmp_path / "deep.toml"
    path.write_text(text)
    done = run(command, path)
    assert done.exit_code == 2
    assert len(done.output.splitlines()) == 1
    assert "bracket" in done.output


@pytest.mark.parametrize("wrap", [lambda inner: [inner], lambda inner: {"a": inner}], ids=["lists", "tables"])
def test_a_deeply_nested_value_in_python_is_refused(wrap):
    deep = 1
    for _ in range(20_000):
        deep = wrap(deep)
    changes = [{key: deep} for key in bs.Case.model_fields]
    changes += [{"material": STEEL | {"E": deep}}, {"analysis": {"theory": deep}}]
    changes += [{"loads": [{"type": deep}]}, {"loads": [point("T1", deep)]}]
    for change in changes:
        with pytest.raises(bs.InputError):
            bs.Case(**two_cell_data(**change))
        with pytest.raises(bs.InputError):
            two_cell().replace(**change)
