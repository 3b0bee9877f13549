"""A row must be what `solve` gives or refuses, whichever path solves it."""

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.sweep.paths import changed, resolve
from boxstrip.sweep.solving import rows as module
from boxstrip.sweep.solving.rows import PROBED, REFUSED, solve_rows
from girders import CLAMPED, SIMPLE, TWO_CELLS, line, point, random_data, two_cell

PROBES = [
    {"name": "deck", "wall": ["T1", "T0"], "s": 0.2, "z": "10%"},
    {"name": "root", "wall": ["B0", "B1"], "s": 1, "z": 0, "gauge": 1.0},
    {"name": "web", "wall": ["B1", "T1"], "s": 0.5, "z": 8.0},
]
LOADS = [
    line(force_to=(1, -3, 0), **{"from": 2.0, "to": "80%"}),
    point("T0", "100%"),
    {"type": "surface", "wall": ["T1", "T0"], "s": [0.1, 0.6], "force": (0, -2, 0)},
    {"type": "weight", "force": (0, -78, 0)},
]


def check(base, columns):
    columns = {resolve(base, path): np.array(values) for path, values in columns.items()}
    rows = solve_rows(base, columns)
    for i, status in enumerate(rows.status):
        values = {route: column.tolist()[i] for route, column in columns.items()}
        if status:
            with pytest.raises(bs.InputError) as refusal:
                bs.solve(changed(base, values))
            assert (status, rows.messages[i]) == (REFUSED, str(refusal.value))
            assert np.isnan(rows.probes[i]).all()
            continue
        summary = bs.solve(changed(base, values)).summary
        expected = np.array([[probe.get(q) for q in PROBED] for probe in summary["probes"].values()], float)
        scale = [summary["scale"].get(q, 1) for q in PROBED]
        np.testing.assert_allclose(rows.probes[i] / scale, expected.reshape(-1, 6) / scale, rtol=0, atol=1e-9)
        assert rows.peak[i, 0] == pytest.approx(summary["peaks"]["uy"]["value"], rel=1e-9)
    return rows.status.tolist()


@pytest.mark.parametrize(("theory", "supports"), [("hinged", CLAMPED), ("vlasov", SIMPLE), ("shell", SIMPLE)])
def test_good_and_bad_rows(theory, supports):
    section = TWO_CELLS | {"cells": 2, "width": 6, "booms": {"B0": 0.01}}
    analysis = {"theory": theory, "order": 4}
    base = two_cell(
        section=section,
        supports=supports,
        loads=LOADS,
        probes=PROBES,
        analysis=analysis,
        diaphragms=[{"count": 3}],
    )
    columns = {
        "section.depth": [-1, 2, 2.5, 3, 1.5, 2, 2, 2, np.nan, 2],
        "girder.length": [30, 7, 20, 40, 30, 25, 30, 30, 30, 33],
        "section.cells": [2, 2, 2, 3, 2, 3, 0, 2, 2, 2],
        "diaphragms.0.count": [3, 3, 3, 0, 30, 0, 3, 3, 3, 3],
        "section.top": [0.01, 0.01, 0.02, 0.01, 0.01, 0.03, 0.01, 50, 0.01, 0.01],
        "material.nu": [0.3, 0.3, 0.2, 0.3, 0.3, 0.0, 0.3, 0.3, 0.3, 0.4],
        "loads.0.from": [2, 2, 0, 5, 2, 2, 2, 2, 2, 29],
    }
    assert check(base, columns) == [1, 1, 0, 0, 0, 0, 1, 1, 1, 1]


def test_moving_a_node_through_a_wall():
    data = random_data(4, "hinged", 2) | {"diaphragms": [{"count": 2}], "loads": [line()], "probes": PROBES}
    base = bs.Case(**data | {"analysis": {"theory": "hinged", "order": 3}})
    depth = base.section.points["T1"][1]
    assert check(base, {"section.nodes.T1.1": [depth, depth + 0.2, depth + 1e-5, -1, depth + 3]})[:4] == [
        0,
        0,
        0,
        1,
    ]


def test_an_overhang_that_vanishes_and_a_peak_short_of_the_tip():
    loads = [point("T1", 15), point("T1", 30, (0, 35, 0))]
    base = two_cell(
        section=TWO_CELLS | {"overhang": 1}, loads=loads, analysis={"theory": "hinged", "order": 3}
    )
    assert check(base, {"section.overhang": [0, 0.5, 2], "loads.1.force.1": [35, 35, 0]}) == [0, 0, 0]


def test_hinged_cantilevers_make_no_object_for_each_row(monkeypatch):
    monkeypatch.setattr(module, "Structures", None)
    base = two_cell(
        loads=LOADS, probes=PROBES, diaphragms=[{"count": 3}], analysis={"theory": "hinged", "order": 4}
    )
    rows = solve_rows(base, {("section", "depth"): np.linspace(1, 3, 5000)})
    assert not rows.status.any()
    assert (np.diff(rows.peak[:, 0]) > 0).all()


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("section.dept", "did you mean 'depth'"),
        ("loads.3.force.1", "from 0 to 0"),
        ("section.top.1", "is one value"),
        ("section.top_ribs.area", "is not in the case"),
        ("material", "is a table"),
    ],
)
def test_bad_paths(path, message):
    with pytest.raises(bs.InputError, match=message):
        resolve(two_cell(), path)


def test_a_load_case_in_the_batch_kernel():
    loads = [line(case="dead"), point("T0", 30, case="live"), point("T1", 9, case="other")]
    combinations, analysis = {"ULS": {"dead": 1.35, "live": 1.5}}, {"theory": "hinged", "order": 3}
    base = two_cell(loads=loads, combinations=combinations, probes=PROBES, analysis=analysis)
    rows = solve_rows(base, {("section", "depth"): np.array([2.0, 3.0])}, "ULS")
    expected = bs.solve(base).load_case("ULS").summary["probes"]["deck"]
    assert rows.probes[0, 0] == pytest.approx([expected[name] for name in PROBED], rel=1e-9)


def test_arrays_in_and_arrays_out():
    base = two_cell(probes=PROBES, analysis={"theory": "hinged", "order": 4})
    depth, top = np.linspace(1, 3, 2001)[:, None], [0.014, -1.0, 0.02]
    many = bs.solve_many(base, {"section.depth": depth, "section.top": top}, workers=2)
    assert many.status.sum(axis=0).tolist() == [0, 2001, 0]
    assert "section.top" in many.messages[2000, 1]
    summary = bs.solve(base).summary
    assert many.probes["web"]["tau"][1000, 0] == pytest.approx(summary["probes"]["web"]["tau"], rel=1e-9)
    assert many.peak_deflection[1000, 0] == pytest.approx(summary["peaks"]["uy"]["value"], rel=1e-9)
