"""Real processes, which are killed on the way."""

import os
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

import boxstrip as bs
from boxstrip.sweep.workers import cluster, local
from sweeping import assert_rows_equal_solve, assert_same_choice, assert_same_rows, base_data, study

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc, and sends POSIX signals")

VARY = {"section.depth": {"from": 1, "to": 3, "num": 21}, "section.top": [0.012, -1, 0.02]}
STUDY = study(VARY, check=2)
NO_ORDER = study(VARY, base_data(order=None), check=2)

# No guard on __main__. Rows past a depth of 2.05 wait for as long as the file `hold` exists.
SCRIPT = f"""
import os, signal, sys, time
import boxstrip as bs
from boxstrip.sweep.workers import local
from sweeping import study

def measure(result):
    while result.case.section.depth > 2.05 and os.path.exists("hold"):
        open(f"waiting-{{os.getpid()}}", "w").close()
        time.sleep(0.01)
    return {{"depth": result.case.section.depth}}

signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts deaf to it
if sys.argv[1] == "spawn":
    local.can_fork = lambda: False
print(bs.run_sweep(study({VARY}, check=2), "out.h5", workers=2, measure=measure).reused)
"""


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    return bs.run_sweep(STUDY, tmp_path_factory.mktemp("whole") / "out.h5", workers=1)


def until(condition):
    deadline = time.monotonic() + 300  # only so that a fault cannot hang the tests
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] not in "ZX"
    except OSError:
        return False


@contextmanager
def script(folder, start="fork"):
    (folder / "script.py").write_text(SCRIPT)
    env = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    command = [sys.executable, "script.py", start]
    with subprocess.Popen(
        command, cwd=folder, env=env, stdout=-1, stderr=-1, start_new_session=True
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def waiting(folder, process):
    """The two workers, once both are held in the middle of a chunk."""
    until(lambda: len(list(folder.glob("waiting-*"))) == 2 or process.poll() is not None)
    assert process.poll() is None, process.stderr.read()
    return [int(path.name.split("-")[1]) for path in folder.glob("waiting-*")]


def test_several_processes_give_the_same_rows(whole, tmp_path):
    sweep = bs.run_sweep(STUDY, tmp_path / "out.h5", workers=2)
    assert_same_rows(sweep, whole)
    assert_rows_equal_solve(sweep, [0, 32, 62])
    assert sweep.check["row"].tolist() == whole.check["row"].tolist()


def stopped(tmp_path, start, stop):
    """Stop the script in mid-run, and see its workers end. Returns the chunks that it left."""
    (tmp_path / "hold").touch()
    with script(tmp_path, start) as process:
        workers = waiting(tmp_path, process)
        with pytest.raises(bs.InputError, match="another sweep is writing it now"):
            bs.run_sweep(STUDY, tmp_path / "out.h5", overwrite=True)
        if stop == "SIGINT":
            os.killpg(process.pid, signal.SIGINT)  # as a terminal does, to the script's own group
        else:
            process.kill()
        process.wait()
        until(lambda: not any(map(alive, workers)))
    assert not (tmp_path / "out.h5").exists()
    return list(tmp_path.glob("out.h5.parts/*-*.rows"))


@pytest.mark.parametrize(("start", "stop"), [("spawn", "SIGKILL"), ("fork", "SIGINT")])
def test_workers_end_with_their_parent(tmp_path, start, stop):
    assert stopped(tmp_path, start, stop)


def test_killed_and_resumed(whole, tmp_path):
    stopped(tmp_path, "fork", "SIGKILL")
    (tmp_path / "hold").unlink()
    with script(tmp_path) as process:
        assert 0 < int(process.communicate()[0]) < 63
    sweep = bs.load_sweep(tmp_path / "out.h5")
    assert_same_rows(sweep, whole)
    assert_rows_equal_solve(sweep, [0, 62])
    solved = sweep.status == 0
    assert (sweep.measures["depth"] == sweep.parameters["section.depth"])[solved].all()


def test_a_killed_worker_loses_no_row(whole, tmp_path):
    (tmp_path / "hold").touch()
    with script(tmp_path) as process:
        os.kill(waiting(tmp_path, process)[0], signal.SIGKILL)
        (tmp_path / "hold").unlink()
        assert process.communicate()[0] == b"0\n"
        assert process.returncode == 0
    assert_same_rows(bs.load_sweep(tmp_path / "out.h5"), whole)


def test_a_row_that_always_kills_its_worker_fails_alone(tmp_path):
    def measure(result):
        return os._exit(9) if result.case.section.depth == 2 else {}

    sweep = bs.run_sweep(study(), tmp_path / "out.h5", workers=2, measure=measure)
    assert sweep.status.tolist() == [0, 2, 0]
    assert "worker process died" in sweep.messages[1]


def test_ctrl_c_is_not_taken_for_a_failed_row(tmp_path):
    def measure(result):
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise SystemError("as compiled code reports it") from None

    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            bs.run_sweep(study(), tmp_path / "out.h5", workers=1, measure=measure)
    finally:
        signal.signal(signal.SIGINT, usual)
    assert not list(tmp_path.iterdir())


def test_a_measure_that_cannot_be_sent_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(local, "can_fork", lambda: False)
    lock = threading.Lock()
    with pytest.raises(bs.InputError, match=r"measure: cannot be sent.*workers=1"):
        bs.run_sweep(study(), tmp_path / "out.h5", workers=2, measure=lambda result: {"a": lock.locked()})


def test_on_dask_with_a_worker_killed(whole, tmp_path):
    distributed = pytest.importorskip("distributed")
    victim = tmp_path / "victim"

    def measure(result):
        if result.case.section.depth > 2 and not victim.exists():
            victim.write_text(str(os.getpid()))
            os.kill(os.getpid(), signal.SIGKILL)
        return {"pid": os.getpid()}

    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",  # it serves its health routes even without a dashboard
        "scheduler_kwargs": {"dashboard": False},
    }
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as nodes:
        with distributed.Client(nodes, set_as_default=False) as client:
            sweep = bs.run_sweep(STUDY, tmp_path / "client.h5", scheduler=client, measure=measure)
            chosen = bs.run_sweep(NO_ORDER, tmp_path / "chosen.h5", scheduler=client)
            assert client.status == "running"
        addressed = bs.run_sweep(STUDY, tmp_path / "address.h5", scheduler=nodes.scheduler_address)
    assert not alive(int(victim.read_text()))
    assert os.getpid() not in sweep.measures["pid"]
    for found in sweep, addressed:
        assert_same_rows(found, whole)
        assert found.summary["check"]["error"] == pytest.approx(whole.summary["check"]["error"])
    assert_rows_equal_solve(sweep, [0, 33, 62])
    alone = bs.run_sweep(NO_ORDER, tmp_path / "alone.h5", workers=1)
    assert_same_choice(chosen, alone)


def test_a_scheduler_that_does_not_answer(tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(bs.InputError, match=f"cannot reach '{address}'"):
            bs.run_sweep(STUDY, tmp_path / "out.h5", scheduler=address)


def test_without_dask_it_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(bs.InputError, match=r'pip install "boxstrip\[dask\]"'):
        bs.run_sweep(STUDY, tmp_path / "out.h5", scheduler=object())
