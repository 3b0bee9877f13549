import json

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.sweep.workers import dispatch
from girders import THEORIES, TWO_CELLS, line
from sweeping import PROBES, assert_rows_equal_solve, assert_same_rows, base_data, case_of, study

COUNTED = TWO_CELLS | {"cells": 2, "width": 6.0}


@pytest.fixture
def run(tmp_path):
    def run(given, name="out.h5", **options):
        return bs.run_sweep(given, tmp_path / name, **{"workers": 1} | options)

    return run


@pytest.mark.parametrize("theory", THEORIES)
def test_rows_equal_solve(run, theory):
    vary = {"section.cells": [1, 3], "diaphragms.0.count": [0, 2], "girder.length": [20, 35]}
    sweep = run(study(vary, base_data(section=COUNTED)), theory=theory)
    assert (sweep.summary["theory"], sweep.summary["order"], len(sweep)) == (theory, 4, 8)
    assert_rows_equal_solve(sweep)


def test_text_and_lists_as_values(run):
    sweep = run(study({"section.cells": [[3, 3], [2, 1, 2]], "probes.0.z": ["25%", "50%"]}))
    assert sweep.parameters["probes.0.z"].tolist() == ["25%", "50%"] * 2
    assert json.loads(sweep.parameters["section.cells"][3]) == [2, 1, 2]
    probes = [PROBES[0] | {"z": 15.0}]
    alone = bs.solve(bs.Case(**base_data(section=TWO_CELLS | {"cells": [2, 1, 2]}, probes=probes)))
    assert sweep.probes["deck"]["sigma_z"][3] == pytest.approx(
        alone.summary["probes"]["deck"]["sigma_z"], 1e-9
    )


def test_a_base_case_that_cannot_set_the_order_is_refused(run, tmp_path):
    with pytest.raises(bs.InputError, match="the base case, which sets the order"):
        run(study(base=base_data(order=None, supports=[])))
    assert not list(tmp_path.iterdir())


def test_rows_do_not_depend_on_the_chunks(run, monkeypatch):
    given = study({"section.depth": {"from": -0.2, "to": 3, "num": 12}, "diaphragms.0.count": [1, 2]})
    first = run(given)
    monkeypatch.setattr(dispatch, "MAX_ROWS", 1)
    assert_same_rows(first, run(given, "single.h5"))


def test_a_failed_row_keeps_its_place(run, caplog):
    sweep = run(study({"section.top": [0.01, -0.01, 0.02]}, check=3))
    assert sweep.status.tolist() == [0, 1, 0]
    assert list(sweep.messages) == [1]
    assert "section.top: should be greater than 0" in sweep.messages[1]
    deck = dict(sweep.probes["deck"])
    assert not deck.pop("singular")[1]
    assert np.isnan([values[1] for values in (*deck.values(), *sweep.peak.values())]).all()
    assert "1 of 3 rows failed" in caplog.text
    assert sweep.check["row"].tolist() == [0, 2]
    assert_rows_equal_solve(sweep, [0, 2])


def test_every_row_may_fail(run):
    sweep = run(study({"section.top": [-1, -2]}, check=3, fields={}), measure=lambda result: {"one": 1})
    assert (sweep.summary["failed"], sweep.summary["check"], len(sweep.fields)) == (2, None, 0)


def test_a_case_without_probes_gives_its_peak(run):
    sweep = run(study(base=base_data(probes=[]), check=1))
    assert list(sweep.summary["check"]["quantities"]) == ["peak_uy"]
    assert_rows_equal_solve(sweep)


def test_one_load_case(run, caplog):
    loads = [line("T0", case="dead"), line("T1", (0, -3, 0), case="live")]
    base = base_data(loads=loads, combinations={"ULS": {"dead": 1.35, "live": 1.5}})
    vary = {"combinations.ULS.live": [0, 1.5]}
    assert_rows_equal_solve(run(study(vary, base, load_case="ULS", check=1)), load_case="ULS")
    assert "all loads at once" not in caplog.text
    run(study(vary, base), "all.h5")
    assert "all loads at once" in caplog.text


def test_the_check_is_the_change_at_a_higher_order(run, caplog):
    corner = {"name": "root", "wall": ["T0", "T1"], "s": 1.0, "z": 0.0}
    base = base_data("shell", 2, probes=[*PROBES, corner])
    sweep = run(study({"section.depth": {"from": 1.5, "to": 3, "num": 9}}, base, check=3))
    check, rows = sweep.summary["check"], sweep.check["row"].tolist()
    assert (check["rows"], check["order"], rows[0], rows[-1]) == (3, 6, 0, 8)

    changes = []
    for row in rows:
        low, high = (bs.solve(case_of(sweep, row), order=order).summary for order in (2, 6))
        change = [
            high["probes"][name]["sigma_z"] - low["probes"][name]["sigma_z"] for name in ("deck", "web")
        ]
        changes.append(np.abs(change) / low["scale"]["sigma_z"])
    np.testing.assert_allclose(
        sweep.check["error"][:, :2, 0], changes, atol=1e-5
    )  # a row is `solve`'s to that
    assert check["quantities"]["sigma_z"]["error"] == pytest.approx(np.max(changes), abs=1e-5)
    assert "past the tolerance" in caplog.text

    assert np.isnan(sweep.check["error"][:, 2, 0]).all()
    assert list(check["singular"]) == ["root"]
    assert "have a probe at a singular place" in caplog.text


def test_the_order_itself_may_vary(run):
    sweep = run(study({"analysis.order": [2, 18, 20]}, base_data(order=None), check=3))
    assert sweep.check["order"].tolist() == [6, 20]
    assert_rows_equal_solve(sweep)


@pytest.mark.parametrize("rows_in_a_chunk", [1, 100])
def test_measures_of_unequal_shape_are_padded(run, monkeypatch, rows_in_a_chunk):
    def measure(result):
        cells = result.case.section.cells
        if cells == 4:
            raise RuntimeError("too many")
        return {
            "V/2": result.section_forces(15.0).Vy,
            "each": np.arange(cells),
            **({"single": 1} if cells == 1 else {}),
        }

    monkeypatch.setattr(dispatch, "MAX_ROWS", rows_in_a_chunk)
    sweep = run(study({"section.cells": [2, 1, 3, 4]}, base_data(section=COUNTED)), measure=measure)
    nan = np.nan
    assert set(sweep.measures) == {"V/2", "each", "single"}
    np.testing.assert_allclose(sweep.measures["V/2"], [-150, -150, -150, nan])  # 10 kN/m on the outer 15 m
    np.testing.assert_array_equal(sweep.measures["each"], [[0, 1, nan], [0, nan, nan], [0, 1, 2], [nan] * 3])
    np.testing.assert_array_equal(sweep.measures["single"], [nan, 1, nan, nan])
    assert (sweep.status[3], sweep.messages) == (2, {3: "RuntimeError: too many"})
    assert np.isnan(sweep.probes["deck"]["uy"][3])


@pytest.mark.parametrize("returned", [1.0, {"a": 1j}, {"a": "text"}, {1: 1.0}])
def test_a_measure_must_return_named_real_numbers(run, returned):
    assert run(study(), measure=lambda result: returned).status.tolist() == [2, 2, 2]


def test_fields_keep_each_wall_under_its_name(run):
    fields = {"quantities": ["sigma_z", "uy"], "s": 3, "z": 5}
    vary = {"section.cells": [3, 1], "girder.length": [20, 40]}
    sweep = run(study(vary, base_data(section=COUNTED), fields=fields))
    walls, stress = sweep.fields["wall"].tolist(), sweep.fields["sigma_z"]
    assert stress.shape == (4, 10, 3, 5)
    for row in range(4):
        result = bs.solve(case_of(sweep, row))
        for i, wall in enumerate(walls):
            if wall not in result.grid.wall:
                assert np.isnan(stress[row, i]).all()
                continue
            z = sweep.fields["along"] * result.case.length
            value, _, singular = result.estimate("sigma_z", wall.split("-"), sweep.fields["s"][:, None], z)
            np.testing.assert_allclose(stress[row, i], value, atol=1e-9 * np.nanmax(stress))
            np.testing.assert_array_equal(sweep.fields["sigma_z_singular"][row, i], singular)
    assert sweep.fields["sigma_z_singular"].any()
    assert sweep.fields["x"][0, walls.index("T0-T1")].tolist() == [-3, -2, -1]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"workers": 0}, "workers: is 0"),
        ({"workers": 2, "scheduler": "tcp://127.0.0.1:1"}, "a cluster has its own"),
        ({"theory": "beam"}, "theory: should be"),
        ({"measure": "uy"}, "measure: is not a function"),
    ],
)
def test_bad_options(run, options, words):
    with pytest.raises(bs.InputError, match=words):
        run(study(), **options)
