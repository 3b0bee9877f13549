"""The second process that a first sweep compiles in."""

import pytest

from boxstrip.sweep import first_run
from girders import two_cell


@pytest.fixture
def _cold(monkeypatch):
    monkeypatch.setattr(first_run, "cores", lambda: 2)
    monkeypatch.setattr(first_run, "will_compile_doubling", lambda *_: True)


@pytest.mark.usefixtures("_cold")
def test_it_solves_its_row_and_is_waited_for(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(first_run, "_START", first_run._START + "; open('finished', 'w')")
    first_run.compile_side_by_side(two_cell(), None)
    assert (tmp_path / "finished").exists()


@pytest.mark.usefixtures("_cold")
def test_one_that_cannot_start_stops_nothing(monkeypatch, tmp_path):
    monkeypatch.setattr(first_run.sys, "executable", str(tmp_path / "absent"))
    assert first_run.compile_side_by_side(two_cell(), None) is None


def test_none_is_started_once_the_kernel_is_kept(monkeypatch):
    first_run.one_row()
    monkeypatch.setattr(first_run.subprocess, "Popen", lambda *_, **__: pytest.fail("a process was started"))
    first_run.compile_side_by_side(two_cell(), None)
