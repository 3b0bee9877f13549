"""`boxstrip diff`. The expected differences are planted in the files, or follow from linearity."""

import json
import shutil

import h5py
import numpy as np
import pytest

import boxstrip as bs
from boxstrip.results.structures import Structures
from boxstrip.verify import diff
from boxstrip.verify.compare import comparison
from commands import run
from girders import TWO_CELLS, line, two_cell

PROBES = [{"name": "L/2", "wall": ["T0", "T1"], "s": 0.5, "z": "50%"}]
LOAD_CASES = [line(case="dead"), line("T0", case="live")]


def girder(**changes):
    return two_cell(**{"probes": PROBES, "analysis": {"order": 3}} | changes)


@pytest.fixture(scope="module")
def base(tmp_path_factory):
    path = tmp_path_factory.mktemp("diff") / "base.h5"
    bs.save(bs.solve(girder()), path)
    return path


@pytest.fixture
def saved(tmp_path):
    def save(name="other", **changes):
        bs.save(bs.solve(girder(**changes)), tmp_path / f"{name}.h5")
        return tmp_path / f"{name}.h5"

    return save


@pytest.fixture
def planted(tmp_path):
    def plant(source, variable, index, change):
        path = shutil.copy(source, tmp_path / "planted.h5")
        with h5py.File(path, "r+") as file:
            file[variable][index] += change
        return path

    return plant


def test_a_planted_difference_is_found_where_it_is_without_solving(base, planted, monkeypatch):
    result = bs.load(base)
    other = planted(base, "tau", (4, 2, 20), 0.003 * result.summary["scale"]["tau"])
    monkeypatch.setattr(Structures, "at", None)
    ran = run("diff", base, other, "--json")
    worst = json.loads(ran.stdout)["worst"]
    assert (ran.exit_code, worst["quantity"], worst["beyond"]) == (1, "tau", 1)
    assert worst["where"] == {"wall": "B0-T0", "s": 0.25, "z": 10}
    assert worst["share"] == pytest.approx(0.003)
    assert "differ most in tau at wall B0-T0, s 0.25, z 10: 0.3 % of scale" in run("diff", base, other).stdout
    assert run("diff", base, other, "--tolerance", 0.004).exit_code == 0
    assert run("diff", base, other, "--only", "sigma").exit_code == 0
    assert run("diff", base, base, "--tolerance", 0).exit_code == 0


@pytest.mark.parametrize(
    ("variable", "index"),
    [("probes/uy", 0), ("reactions/moment", (0, 2)), ("section_forces/T", 5), ("effective_width", (0, 9))],
)
def test_the_other_tables_are_compared(base, planted, variable, index):
    found = diff(base, planted(base, variable, index, 5.0))
    assert [d.quantity for d in found.differences if d.differs] == [variable]


def test_a_stiffer_girder_differs_only_in_its_displacements(base, saved):
    found = diff(base, saved(material={"E": 2.5e8, "nu": 0.3, "alpha": 1.2e-5}))
    assert {d.quantity.removeprefix("probes/")[0] for d in found.differences if d.differs} == {"u"}
    assert (found.worst.quantity, found.worst.where["z"]) == ("uy", 30)
    assert found.worst.share == pytest.approx(0.2, rel=0.01)
    assert found.inputs == {"material.E": (2e8, 2.5e8)}


def test_reordered_walls_and_rounding_are_no_difference(base, saved):
    section = girder().section
    walls = [{"from": plate.a, "to": plate.b, "t": plate.t} for plate in reversed(section.plates)]
    found = diff(base, saved(length=30 + 1e-12, section={"nodes": section.points, "walls": walls}))
    assert found.same
    assert found.worst.share > 0


def test_singular_values_are_left_out_and_counted(base, planted):
    found = diff(base, planted(base, "sigma_z", (0, 0, 0), 1e9))  # the clamped corner
    assert found.same
    assert (
        next(d.left_out for d in found.differences if d.quantity == "sigma_z") == 14
    )  # both ends of 7 walls
    beside = planted(base, "sigma_z", (0, 1, 0), 1e9)
    assert not diff(base, beside).same
    assert diff(base, beside, clear=True).same


@pytest.mark.parametrize(("variable", "change"), [("uy", np.nan), ("uy", np.inf), ("u_error", np.inf)])
def test_a_value_in_one_file_only_is_a_difference(base, planted, variable, change):
    ran = run("diff", planted(base, variable, (0, 4, 30), change), base, "--tolerance", 0.9)
    assert ran.exit_code == 1
    assert "wall T0-T1, s 0.5, z 15" in ran.stdout


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"probes": []}, "only in A: probe 'L/2'"),
        ({"probes": [PROBES[0] | {"z": 15.1}]}, "only in B: z 15.1"),
        ({"length": 31}, "only in A: z 0.5, 1, 1.5"),
        ({"section": TWO_CELLS | {"overhang": 1}}, "only in B: wall 'TL-T0', 'T2-TR'"),
        ({"supports": [{"z": 0, "type": "clamped", "name": "root"}]}, "only in B: support 'root'"),
        ({"loads": [line(case="dead")]}, "only in B: load case 'dead'"),
    ],
)
def test_what_one_file_lacks_is_a_difference_at_any_tolerance(base, saved, changes, said):
    ran = run("diff", base, saved(**changes), "--tolerance", 0.99)
    assert ran.exit_code == 1
    assert said in ran.stdout


def test_load_cases_are_paired_by_name(saved):
    first = saved("first", loads=LOAD_CASES)
    assert diff(first, saved(loads=LOAD_CASES[::-1])).same
    found = diff(first, saved(loads=[line("T0", (0, -11, 0), case="live"), LOAD_CASES[0]]))
    assert {d.load_case for d in found.differences if d.differs} == {None, "live"}


@pytest.fixture
def swept(tmp_path):
    def sweep(name, depths, **more):
        vary = {"section.depth": depths, "supports.0.type": ["clamped"]}
        study = bs.Study(case=girder(), vary=vary, check=0, **more)
        return bs.run_sweep(study, tmp_path / f"{name}.h5", workers=1).path

    return sweep


def test_sweeps_are_compared_in_blocks_of_rows(swept, planted, monkeypatch):
    monkeypatch.setattr(comparison, "BLOCK", 1)
    a = swept("a", [1.5, 2, -1, 3], fields={"s": 3, "z": 4})
    assert diff(a, a).same
    assert "1 of 4 rows failed" in diff(a, a).warnings[0]
    assert diff(a, planted(a, "probes/L%2F2/ux", 1, 1e-12)).same  # against the row's deflection
    assert diff(a, planted(a, "probes/L%2F2/uy", 3, 1.0)).worst.where == {"row": 3, "probe": "L/2"}
    worst = diff(a, planted(a, "fields/tau", (1, 0, 1, 3), 1e5)).worst
    assert worst.where == {"row": 1, "wall": "T0-T1", "s": 0.5, "along": 1}

    found = diff(a, swept("b", [1.5, 2, 2.5]))
    assert "only in A: row 3" in found.unmatched
    assert any("only in A: variable 'fields/" in text for text in found.unmatched)
    by_name = {d.quantity: d for d in found.differences}
    assert by_name["status"].where == {"row": 2}
    assert by_name["probes/uy"].first_one_sided == {"row": 2, "probe": "L/2"}
    assert not by_name["parameters/supports.0.type"].differs
    assert json.loads(run("diff", a, a.with_name("b.h5"), "--json").stdout)["same"] is False


def test_calibrations(tmp_path, planted):
    study = bs.Study(case=two_cell(diaphragms=[{"count": 3}]), vary={"girder.length": [30, 45]})
    bs.calibrate(study, path := tmp_path / "fit.h5", workers=1, supports=["simple"])
    assert diff(path, path).same
    worst = diff(path, planted(path, "zeta", (1, 0, 1, 0, 1), 0.01)).worst
    assert worst.where == {"girder": 1, "support": "simple", "load": "uniform", "flange": "top", "cell": 1}


def test_bad_input_names_the_right_file(base, swept, tmp_path):
    cut, gutted = tmp_path / "cut.h5", shutil.copy(base, tmp_path / "gutted.h5")
    cut.write_bytes(base.read_bytes()[:5000])
    with h5py.File(gutted, "r+") as file:
        del file["tau"]
    for bad in (cut, gutted, tmp_path / "none.h5", swept("sweep", [2])):
        for files in ((base, bad), (bad, base)):
            ran = run("diff", *files)
            assert (ran.exit_code, ran.stdout) == (2, "")
            assert bad.name in ran.stderr
    assert run("diff", base, base, "--tolerance", -1).exit_code == 2
    assert run("diff", base, base, "--only", "nothing").exit_code == 2
