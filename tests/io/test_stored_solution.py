"""A result file holds its strips and its solution."""

import h5py
import numpy as np
import pytest

import boxstrip as bs
from boxstrip import plots
from boxstrip.girder import archive
from boxstrip.girder.prism_structure import PrismStructure
from girders import SIMPLE, line, two_cell

DECK = ("T0", "T1")


@pytest.fixture(scope="module")
def solved():
    wheel = {"type": "surface", "wall": DECK, "s": [0.4, 0.6], "from": 14, "to": 15, "force": [0, -9, 0]}
    heat = {"type": "temperature", "walls": [DECK], "change": 5}
    case = two_cell(
        supports=SIMPLE,
        springs=[{"node": "B0", "z": 10, "length": 1, "direction": [0, 1, 0], "stiffness": 1e4}],
        steps=[{"from": 20, "to": 25, "t": 0.02}],
        loads=[line(case="dead"), wheel | {"case": "wheel"}, heat | {"case": "sun"}],
        combinations={"both": {"dead": 1.35, "wheel": 1.5}},
    )
    return bs.solve(case)


@pytest.fixture
def path(solved, tmp_path):
    bs.save(solved, tmp_path / "girder.h5")
    return tmp_path / "girder.h5"


@pytest.fixture
def solves(monkeypatch):
    calls, respond = [], PrismStructure.respond
    monkeypatch.setattr(PrismStructure, "respond", lambda *given: calls.append(given) or respond(*given))
    return calls


def off_the_grid(result):
    parts = [result, *map(result.load_case, result.case.load_cases)]
    return np.array([part.estimate("sigma_z", DECK, 0.437, 14.321, gauge=0.2)[:2] for part in parts])


def test_any_value_and_its_error_are_read_without_solving(solved, path, solves):
    np.testing.assert_allclose(off_the_grid(bs.load(path)), off_the_grid(solved), rtol=1e-9)
    assert solves == []


@pytest.mark.slow
def test_a_report_and_an_export_solve_nothing(path, solves):
    result = bs.load(path)
    plots.write_report(result, path.with_suffix(".html"))
    bs.export(result, path.with_suffix(".csv"))
    assert solves == []


def damage(path, _):
    with h5py.File(path, "r+") as file:
        stored = file["solutions/archive"]
        stored[len(stored) // 10 : -len(stored) // 10] = 0


def remove(path, _):
    with h5py.File(path, "r+") as file:
        del file["solutions"]


def age(_, monkeypatch):
    monkeypatch.setattr(archive, "__version__", "99")


@pytest.mark.parametrize("spoil", [damage, remove, age])
def test_a_solution_that_cannot_be_used_is_found_again_on_the_same_strips(
    solved, path, solves, spoil, monkeypatch
):
    spoil(path, monkeypatch)
    np.testing.assert_allclose(off_the_grid(bs.load(path)), off_the_grid(solved), rtol=1e-4)
    assert solves


def test_the_strips_cover_each_wall_once(solved, path):
    with h5py.File(path) as file:
        wall, start, end, order = (file["strips"][name][()] for name in ("of_wall", "start", "end", "order"))
    assert order.tolist() == [each for own in solved.summary["strips"] for each in own["orders"]]
    assert 0.4 in start[wall == b"T0-T1"]
    for name in set(wall):
        assert [0, *end[wall == name]] == [*start[wall == name], 1]
