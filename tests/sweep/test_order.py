"""How a sweep comes by its order. True values are those of `solve` at a tight tolerance, which cuts walls."""

import json
from itertools import product

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.io.examples import shipped
from boxstrip.results.grid import changes, scale_of
from boxstrip.sweep.order import extreme_rows, search
from boxstrip.sweep.plan import Plan
from boxstrip.sweep.storage.checkpoints import Checkpoints
from boxstrip.sweep.workers import dispatch
from boxstrip.verify import diff
from commands import run
from girders import TWO_CELLS
from sweeping import PROBES, assert_same_choice, base_data, case_of, study

TOLERANCE = 0.002
FREE = base_data("shell", None)

# One girder has far wider cells than the rest. Lists have no least or greatest, so no sample holds it.
CELLS = [[9.0, 9.0] if row == 17 else [1 + row / 100, 1.0] for row in range(40)]
HIDDEN = study({"section.cells": CELLS}, base_data("hinged", None), check=3)


def swept(folder, given, name="out.h5", **options):
    return bs.run_sweep(given, folder / name, **{"workers": 1} | options)


def refined(sweep, row, load_case=None):
    case = case_of(sweep, row)
    result = bs.solve(case.replace(analysis={"theory": case.analysis.theory, "tolerance": 0.0005}))
    return result.load_case(load_case) if load_case else result


def true_error(sweep, row, load_case=None):
    summary = refined(sweep, row, load_case).summary
    return max(
        abs(sweep.probes[probe.name][name][row] - true[name]) / summary["scale"][name]
        for probe, true in zip(sweep.base.probes, summary["probes"].values(), strict=True)
        for name in probe.quantities
        if name not in true["singular"]
    )


@pytest.fixture(scope="module")
def raised(tmp_path_factory):
    return swept(tmp_path_factory.mktemp("raised"), HIDDEN)


def test_the_cantilever_is_within_the_tolerance_of_shell_elements_at_a_low_order(tmp_path):
    path = shipped("two_cell_cantilever_4_three_diaphragms")
    sweep = swept(tmp_path, study({"section.walls.5.t": [0.010, 0.012]}, bs.read_case(path), check=2))
    expected = json.loads(path.with_suffix(".expected.json").read_text())  # a converged shell model
    for probe, quantities in expected["probes"].items():
        for name, entry in quantities.items():
            scale = expected["scale"]["u" if name[0] == "u" else name]
            assert abs(sweep.probes[probe][name][0] - entry["value"]) < TOLERANCE * scale
    assert sweep.summary["order"] <= 6
    assert true_error(sweep, 1) < sweep.summary["order_choice"]["error"] < TOLERANCE
    assert not any("tolerance" in warning for warning in sweep.summary["warnings"])


@pytest.mark.parametrize("theory", ["shell", "vlasov", "hinged"])
def test_an_extreme_row_sets_the_order_and_not_the_base_case(tmp_path, theory):
    base = base_data(theory, None)
    usual = swept(tmp_path, study({"girder.length": [30]}, base))
    sweep = swept(tmp_path, study({"girder.length": [30, 20, 6, 40]}, base), "short.h5")
    assert sweep.summary["order"] > usual.summary["order"]
    assert sweep.summary["order_choice"]["reason"].endswith("in row 2")
    assert true_error(sweep, 2) < TOLERANCE


def test_only_what_a_probe_lists_counts_and_the_tolerance_is_the_cases(tmp_path):
    def order(name, **changes):
        return swept(tmp_path, study(base=FREE | changes), name).summary["order"]

    near_the_root = PROBES[0] | {"z": 0.7}
    stresses = order("a.h5", probes=[near_the_root])
    assert order("b.h5", probes=[near_the_root | {"quantities": ["uz"]}]) < stresses
    assert order("c.h5", probes=[near_the_root], analysis={"tolerance": 0.02}) < stresses
    assert order("d.h5", probes=[*PROBES, PROBES[0] | {"name": "singular", "z": 0.0}]) == order("e.h5")


def test_the_studys_load_case_counts_and_no_other(tmp_path):
    wheel = {"type": "point", "node": "T1", "z": 4.0, "force": [0, -100, 0], "case": "wheel"}
    base = FREE | {"loads": [FREE["loads"][0] | {"case": "dead"}, wheel]}
    dead, wheeled = (
        swept(tmp_path, study({"section.depth": [2]}, base, load_case=name), f"{name}.h5")
        for name in ("dead", "wheel")
    )
    assert dead.summary["order"] < wheeled.summary["order"]
    assert true_error(wheeled, 0, "wheel") < TOLERANCE


def test_a_listed_face_stress_converges(tmp_path):
    probes = [PROBES[0] | {"s": 0.5, "quantities": ["sigma_z", "sigma_s_left"]}]
    assert (
        true_error(swept(tmp_path, study({"section.depth": [2]}, FREE | {"probes": probes})), 0) < TOLERANCE
    )


def test_fields_converge_clear_of_supports_and_diaphragms(tmp_path):
    sweep = swept(tmp_path, study({"section.depth": [2]}, FREE, fields={"quantities": ["tau"]}))
    assert "the field of tau" in sweep.summary["order_choice"]["reason"]
    result, z = refined(sweep, 0), 30 * sweep.fields["along"]
    clear = abs(z[:, None] - changes(result)).min(axis=1) >= result.summary["clearance"]
    for wall, values in zip(sweep.fields["wall"], sweep.fields["tau"][0], strict=True):
        true = result.estimate("tau", wall.split("-"), sweep.fields["s"][:, None], z[clear]).value
        assert abs(values[:, clear] - true).max() < TOLERANCE * scale_of(result, "tau")


def test_a_measure_gets_the_order_that_all_of_a_summary_needs(tmp_path):
    base = base_data("vlasov", None)
    sweep = swept(tmp_path, study(base=base), measure=lambda result: {"order": result.order})
    assert set(sweep.measures["order"]) == {bs.solve(bs.Case(**base)).order}
    assert sweep.summary["order"] > swept(tmp_path, study(base=base), "plain.h5").summary["order"]


def test_an_envelope_raises_the_order(tmp_path):
    lane = {"name": "lane", "lanes": [{"x": 0, "width": 5, "pressure": 4}], "divisions": 2}
    base = base_data("vlasov", None, envelopes=[lane], loads=[])
    sweep = swept(tmp_path, study({"section.depth": [2]}, base, check=1))
    assert sweep.summary["order_choice"]["reason"] == "the envelopes of row 0"
    assert sweep.summary["envelopes"]["lane"]["check"]["estimate"] < TOLERANCE


def test_rows_that_fail_leave_the_choice_to_the_others(tmp_path):
    sweep = swept(tmp_path, study({"section.depth": [-1, 2, 2.5, -2]}, FREE, check=4))
    assert (sweep.status.tolist(), sweep.summary["order_choice"]["rows"]) == ([1, 0, 0, 1], 2)
    assert true_error(sweep, 1) < TOLERANCE
    assert swept(tmp_path, study({"section.depth": [-1]}, FREE, check=4), "none.h5").summary["failed"] == 1


def test_where_raising_does_not_help_it_stops_and_names_the_probe(tmp_path):
    corner = {"name": "free corner", "wall": ["T0", "T1"], "s": 0.0, "z": "100%"}
    base = FREE | {"diaphragms": [], "probes": [corner]}
    sweep = swept(tmp_path, study({"section.depth": [2]}, base, check=1))
    (warning,) = sweep.summary["warnings"]
    assert "at probe 'free corner' in row 0" in warning
    assert "a higher order would not mend it" in warning
    assert sweep.summary["order"] < 16


def test_an_estimate_warns_unless_the_refined_solution_bears_the_order_out(tmp_path, monkeypatch):
    given = study(base=base_data("shell", 4), check=1)
    sweep = swept(tmp_path, given)
    assert sweep.summary["check"]["estimate"] > TOLERANCE > true_error(sweep, 0)
    assert (sweep.summary["warnings"], sweep.summary["order_choice"]["agrees_with_solve"]) == ([], 0)

    monkeypatch.setattr(search, "solve_refined", lambda job, columns: None)  # as when it is too large
    assert "estimated error is up to" in swept(tmp_path, given, "unsure.h5").summary["warnings"][0]


def test_a_given_order_is_kept_and_the_one_that_is_named_would_do(tmp_path):
    sweep = swept(tmp_path, study(base=base_data("shell", 2), check=3))
    order = sweep.summary["order_choice"]["would_do"]
    assert sweep.summary["order"] == 2
    assert f"order {order} would do" in sweep.summary["warnings"][0]
    again = swept(tmp_path, study(base=base_data("shell", order), check=3), "again.h5")
    assert again.summary["warnings"] == []
    assert true_error(again, 0) < TOLERANCE < true_error(sweep, 0)


def test_a_row_with_extreme_outputs_has_all_solved_again(raised):
    (before,) = raised.summary["order_choice"]["solved_before_at"]
    assert before < raised.summary["order"]
    assert raised.summary["warnings"] == []
    wide = bs.solve(bs.Case(**base_data("hinged", 16, section=TWO_CELLS | {"cells": CELLS[17]}))).summary
    for name in ("sigma_z", "tau"):
        error = raised.probes["deck"][name][17] - wide["probes"]["deck"][name]
        assert abs(error) < TOLERANCE * wide["scale"][name]


def test_a_probe_that_passes_a_load_in_mid_range_is_in_the_sample(tmp_path):
    wheel = {"type": "point", "node": "T1", "z": 20.0, "force": [0, -100, 0]}
    probe = PROBES[0] | {"s": 0.5, "z": 10.0, "quantities": ["sigma_z", "tau"]}
    base = FREE | {"diaphragms": [], "loads": [wheel], "probes": [probe]}
    sweep = swept(tmp_path, study({"probes.0.z": {"from": 6, "to": 26, "num": 81}}, base))
    assert "sigma_z at probe 'deck' in row 56" in sweep.summary["warnings"][-1]  # on the load's own section
    for row in (54, 55, 57):
        assert true_error(sweep, row) < TOLERANCE


def test_workers_choose_alike(raised, tmp_path):
    assert_same_choice(swept(tmp_path, HIDDEN, workers=2), raised)


def test_solve_many_chooses_alike(raised):
    many = bs.solve_many(HIDDEN.case, {"section.cells": np.fromiter(CELLS, object)})
    assert many.order == raised.summary["order"]
    np.testing.assert_array_equal(many.probes["deck"]["tau"], raised.probes["deck"]["tau"])


def stop(folder, method, passes, rows):
    """Stop the sweep at a method of its checkpoints, in that pass and with so many rows done."""
    usual, stamps, done = getattr(Checkpoints, method), set(), []

    def stopping(checkpoints, *given):
        stamps.add(given[0][0] if method == "resume" else checkpoints.stamp)
        if len(stamps) == passes and checkpoints.done >= rows:
            done.append(checkpoints.done)
            raise KeyboardInterrupt
        return usual(checkpoints, *given)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(dispatch, "MAX_ROWS", 5)
        patch.setattr(Checkpoints, method, stopping)
        with pytest.raises(KeyboardInterrupt):
            swept(folder, HIDDEN)
    return done[0]


@pytest.mark.parametrize(("method", "passes"), [("add", 1), ("resume", 2), ("add", 2)])
def test_stopped_before_as_or_after_the_order_is_raised(raised, tmp_path, caplog, method, passes):
    done = stop(tmp_path, method, passes, 10)
    caplog.clear()
    sweep = swept(tmp_path, HIDDEN)
    assert sweep.summary == raised.summary
    assert diff(sweep.path, raised.path, tolerance=1e-12).same
    assert sweep.reused == (done if (method, passes) == ("add", 2) else 0)
    assert ("solving all rows again" in caplog.text) == (passes == 1)
    assert list(tmp_path.iterdir()) == [sweep.path]


@pytest.mark.parametrize("damage", [b"", b"3", b"[[1000]]"])
def test_a_damaged_note_of_the_choice_loses_no_row(raised, tmp_path, damage):
    done = stop(tmp_path, "add", 2, 10)
    (note,) = tmp_path.glob("out.h5.parts/*.order")
    note.write_bytes(damage)
    sweep = swept(tmp_path, HIDDEN)
    assert (sweep.reused, sweep.summary["order"]) == (done, raised.summary["order"])
    assert list(tmp_path.iterdir()) == [sweep.path]


def test_the_command_says_how_the_order_came_about(tmp_path):
    printed = run("sweep", shipped("depth_study"), "-o", tmp_path / "out.h5", "--workers", "1").stdout
    assert "the order was chosen for tau at probe 'deck' in row" in printed
    assert "sampled rows are within" in printed


def values_in(given, rows):
    plan = Plan(given)
    return np.column_stack(list(plan.parameters(0, plan.count).values()))[rows]


def test_the_extremes_of_a_grid_are_its_corners():
    given = study(
        {"section.depth": [2, 3, 1, 2.5], "girder.length": [30, 20, 25], "probes.0.z": ["9%", "10%"]}
    )
    found = values_in(given, extreme_rows.extremes_of_plan(Plan(given))).tolist()
    assert sorted(map(tuple, found)) == sorted(product([1, 3], [20, 30], ["9%", "10%"]))


@pytest.mark.parametrize("method", ["sobol", "latin-hypercube", "rows"])
def test_the_extremes_of_a_sample_hold_each_least_and_greatest(monkeypatch, method):
    monkeypatch.setattr(extreme_rows, "STRETCH", 100)
    paths = "section.depth", "section.top", "section.bottom", "section.webs", "girder.length"
    if method == "rows":
        given = study({}, rows=dict(zip(paths, np.random.default_rng(1).random((5, 256)), strict=True)))
    else:
        vary = {path: {"from": 2, "to": 1} for path in paths} | {"material.nu": [0.3, 0.1, 0.2]}
        given = study(vary, design={"method": method, "samples": 256})
    found, every = values_in(given, extreme_rows.extremes_of_plan(Plan(given))), values_in(given, slice(None))
    assert found.min(axis=0).tolist() == every.min(axis=0).tolist()
    assert found.max(axis=0).tolist() == every.max(axis=0).tolist()
    assert len(found) <= 16 + 2 * every.shape[1]
