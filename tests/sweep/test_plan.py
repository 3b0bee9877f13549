from itertools import product

import numpy as np
import pytest
from scipy.stats import qmc

import boxstrip as bs
from boxstrip.io.examples import shipped
from boxstrip.sweep.plan import Plan
from boxstrip.sweep.sampling import LatinHypercube, Sobol
from girders import TWO_CELLS
from sweeping import base_data, study

DEPTH, COUNT = "section.depth", "diaphragms.0.count"


def table(*given, **more):
    plan = Plan(study(*given, **more))
    return {path: values.tolist() for path, values in plan.parameters(0, plan.count).items()}


def test_the_last_key_runs_fastest():
    found = table({DEPTH: {"from": 1, "to": 2, "num": 3}, COUNT: [1, 2], "section.top": (0.01, 0.02)})
    assert list(zip(*found.values(), strict=True)) == list(product([1, 1.5, 2], [1, 2], [0.01, 0.02]))


@pytest.mark.parametrize(
    ("path", "given", "expected"),
    [
        (DEPTH, {"from": 1, "to": 100, "num": 3, "scale": "LOG"}, [1.0, 10.0, 100.0]),
        (DEPTH, {"from": 3, "to": 2, "step": 0.5}, [3.0, 2.5, 2.0]),
        (DEPTH, 2, [2.0]),
        (DEPTH, np.arange(1, 3), [1.0, 2.0]),
        (COUNT, {"from": 0, "to": 3}, [0, 1, 2, 3]),
        (COUNT, {"from": 1, "to": 8, "num": 4, "scale": "log"}, [1, 2, 4, 8]),
        (COUNT, range(2), [0, 1]),
        ("probes.0.z", {"from": "10%", "to": "30%", "num": 3}, ["10%", "20%", "30%"]),
        ("probes.0.z", ["50%", 3.0], ["50%", 3.0]),
        ("section.cells", [[3, 3], [2, 2, 2]], [[3, 3], [2, 2, 2]]),
        ("loads.0.force", np.eye(3)[:2], [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]),
    ],
)
def test_values(path, given, expected):
    assert repr(table({path: given})[path]) == repr(expected)


def test_paths_that_move_together_stand_where_the_first_does():
    vary = {"section.top": [0.01, 0.02], DEPTH: [2, 3], "section.bottom": [0.03, 0.04]}
    found = table(vary, together=[["section.bottom", "section.top"]])
    expected = [(0.01, 2, 0.03), (0.01, 3, 0.03), (0.02, 2, 0.04), (0.02, 3, 0.04)]
    assert list(zip(*found.values(), strict=True)) == expected


def test_given_rows_are_crossed_with_the_grid():
    found = table({COUNT: [1, 2]}, rows={DEPTH: [2, 3], "section.top": [0.01, 0.02]})
    assert found == {DEPTH: [2, 2, 3, 3], "section.top": [0.01, 0.01, 0.02, 0.02], COUNT: [1, 2, 1, 2]}


@pytest.mark.parametrize("count", [1, 2, 5, 16, 17, 1000])
def test_a_latin_hypercube_has_one_point_in_each_stratum(count):
    points = LatinHypercube(3, count, seed=4).points(0, count)
    np.testing.assert_array_equal(np.sort((points * count).astype(int), axis=0).T, [range(count)] * 3)


def test_a_latin_hypercube_fills_space_as_well_as_scipys():
    ours = [qmc.discrepancy(LatinHypercube(4, 200, seed).points(0, 200)) for seed in range(40)]
    theirs = [qmc.discrepancy(qmc.LatinHypercube(4, seed=seed).random(200)) for seed in range(40)]
    assert np.mean(ours) == pytest.approx(np.mean(theirs), rel=0.15)  # the means' standard error is 4 %


@pytest.mark.parametrize("method", ["latin-hypercube", "sobol"])
def test_a_sample_is_even_seeded_and_the_same_in_any_chunks(method):
    vary = {
        DEPTH: {"from": 1, "to": 3},
        "section.top": {"from": 0.001, "to": 0.1, "scale": "log"},
        COUNT: {"from": 1, "to": 4},
        "loads.0.node": ["T0", "T1"],
    }
    design = {"method": method, "samples": 64, "seed": 1}
    found, plan = table(vary, design=design), Plan(study(vary, design=design))
    assert np.histogram(found[DEPTH], 8, (1, 3))[0].tolist() == [8] * 8
    assert sum(top < 0.01 for top in found["section.top"]) == 32
    assert np.bincount(found[COUNT]).tolist() == [0, 16, 16, 16, 16]
    assert found["loads.0.node"].count("T0") == 32
    for start, stop in (40, 64), (3, 10), (0, 3), (10, 11), (30, 33):
        assert plan.parameters(start, stop)[DEPTH].tolist() == found[DEPTH][start:stop]
    assert table(vary, design=design | {"seed": 2})[DEPTH] != found[DEPTH]


def test_a_huge_design_is_never_held_whole():
    span = {"from": 1, "to": 3, "num": 1000}
    vary = dict.fromkeys([DEPTH, "girder.length", "material.E"], span)
    assert Plan(study(vary)).parameters(10**9 - 1, 10**9)[DEPTH] == [3]
    plan = Plan(study(vary, design={"method": "latin-hypercube", "samples": 10**9}))
    assert len(plan.parameters(10**9 - 5, 10**9)[DEPTH]) == 5


@pytest.mark.parametrize(
    ("vary", "more", "words"),
    [
        ({}, {}, "vary: missing"),
        ({"section.dept": [2]}, {}, "vary.section.dept: .*did you mean 'depth'"),
        ({DEPTH: []}, {}, "vary.section.depth: is empty"),
        ({DEPTH: [1, float("nan")]}, {}, "holds nan"),
        ({DEPTH: [True]}, {}, "holds True"),
        ({DEPTH: {"from": 1, "to": 2}}, {}, "add num"),
        ({DEPTH: {"from": 1, "too": 2, "num": 2}}, {}, "did you mean 'to'"),
        ({DEPTH: {"start": 1, "stop": 2, "count": 2}}, {}, "start: unknown key"),
        ({DEPTH: {"from": 1, "to": 2, "num": 0}}, {}, "vary.section.depth.num"),
        ({DEPTH: {"from": 1, "to": 2, "step": 0.3}}, {}, "do not land on 2"),
        ({DEPTH: {"from": 0, "to": 2, "num": 2, "scale": "log"}}, {}, "cannot reach or cross zero"),
        ({DEPTH: {"from": "1%", "to": 2, "num": 2}}, {}, "write both alike"),
        ({COUNT: {"from": 1, "to": 4, "num": 3}}, {}, "whole numbers, but would be 2.5"),
        ({DEPTH: [2], "Section.Depth": [3]}, {}, "set the same value"),
        ({"loads.0.force": [[0, 1, 0]], "loads.0.force.1": [3]}, {}, "set the same value"),
        ({DEPTH: [2], COUNT: [1, 2]}, {"together": [[DEPTH, COUNT]]}, "as many values each"),
        ({DEPTH: [2]}, {"together": [[DEPTH, COUNT]]}, "is not in .vary."),
        ({DEPTH: [2]}, {"rows": {DEPTH: [3]}}, "also a column"),
        ({DEPTH: [2]}, {"design": {"method": "sobol"}}, "design.samples: missing"),
        ({DEPTH: [2]}, {"design": {"samples": 4}}, "a grid has every combination"),
        ({DEPTH: [2]}, {"load_case": "dead"}, "load_case: unknown load case 'dead'"),
        (dict.fromkeys([DEPTH, "girder.length"], np.ones(10**5)), {}, "10,000,000,000 rows"),
    ],
)
def test_bad_studies_are_refused(vary, more, words):
    with pytest.raises(bs.InputError, match=words):
        Plan(study(vary, **more))


def test_a_study_survives_being_copied():
    given = study({DEPTH: {"from": 1, "to": 2, "num": 2}, "section.cells": [[3, 3], [6]]}, rows={COUNT: [1]})
    assert bs.Study(**given.to_dict()) == given == given.replace(check=0) != given.replace(check=1)


def test_the_number_of_cells_is_whole():
    base = base_data(section=TWO_CELLS | {"cells": 2, "width": 6.0})
    assert repr(table({"section.cells": {"from": 1, "to": 3}}, base)) == "{'section.cells': [1, 2, 3]}"


def write_study(folder, text):
    (folder / "in").mkdir()
    (folder / "in/base.toml").write_bytes(shipped("swept_cantilever").read_bytes())
    (folder / "in/study.toml").write_text(f'case = "base.toml"\n{text}')
    return folder / "in/study.toml"


def test_a_path_needs_no_quotes(tmp_path):
    text = "[vary]\nsection.depth = { from = 1, to = 2, num = 2 }\nloads.0.from = [0]\nloads.0.to = [9]"
    assert list(bs.read_study(write_study(tmp_path, text)).vary) == [DEPTH, "loads.0.from", "loads.0.to"]


def test_rows_from_a_spreadsheet(tmp_path):
    path = write_study(tmp_path, 'rows = "rows.csv"')
    rows = path.with_name("rows.csv")
    rows.write_text("title;Section.Depth;section.cells;probes.0.z\n1;2,5;3;12,5%\nB;3;1;50%\n")
    found = {key: values.tolist() for key, values in Plan(bs.read_study(path)).parameters(0, 2).items()}
    assert list(found) == ["title", "Section.Depth", "section.cells", "probes.0.z"]
    assert repr(list(found.values())) == repr([["1", "B"], [2.5, 3.0], [3, 1], ["12.5%", "50%"]])

    rows.write_text("section.depth,section.top\n2,0.01\n3,thick\n")
    with pytest.raises(bs.InputError, match=r"rows.csv: line 3, column section.top: 'thick'"):
        bs.read_study(path)
    rows.write_text("name,section.top\nA,0.01\n")
    with pytest.raises(bs.InputError, match=r"rows.csv: name: .* title"):
        bs.read_study(path)


@pytest.mark.parametrize(
    ("given", "typed"),
    [
        ({"from": 1.1, "to": 1.7, "step": 0.1}, [1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7]),
        ({"from": 0.01, "to": 0.02, "num": 6}, [0.01, 0.012, 0.014, 0.016, 0.018, 0.02]),
        ({"from": 0.3, "to": -0.1, "step": 0.1}, [0.3, 0.2, 0.1, 0, -0.1]),
        ({"from": 0, "to": 1, "num": 4}, [0, 1 / 3, 2 / 3, 1]),
        ({"from": 1.1e-30, "to": 1.3e-30, "num": 3}, [1.1e-30, 1.2e-30, 1.3e-30]),
        ({"from": 0.002, "to": 0.032, "num": 5, "scale": "log"}, [0.002, 0.004, 0.008, 0.016, 0.032]),
        ({"from": "-0.1%", "to": "0.2%", "num": 4}, ["-0.1%", "0%", "0.1%", "0.2%"]),
    ],
)
def test_levels_are_the_numbers_that_one_would_type(given, typed):
    assert Plan(study({"section.depth": given})).values["section.depth"].tolist() == typed


def test_a_seed_draws_the_same_sobol_points_with_any_scipy():
    points = Sobol(2, 1).points(0, 2) * 2**30
    # From qmc.Sobol(2, seed=default_rng(1)), in scipy 1.12.0 and 1.17.1.
    assert points.tolist() == [[307271798, 174628328], [624685114, 1007131382]]


@pytest.mark.parametrize("depth", [20, 3000])
@pytest.mark.parametrize("key", ["vary", "rows"])
@pytest.mark.parametrize("wrap", [lambda inner: [inner], lambda inner: {"a": inner}])
def test_deep_nesting_is_refused(depth, key, wrap):
    nested = [1]
    for _ in range(depth):
        nested = wrap(nested)
    with pytest.raises(bs.InputError, match=r"too deeply|too many parts"):
        bs.Study(case=base_data(), **{key: {"section.depth": nested}})
