"""The batch kernels beside a bare eigensolution and beside `solve`, and how a sweep scales."""

import json
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from typing import Any

import numpy as np

import boxstrip as bs
from benchmarks.shell import CASES
from benchmarks.timing import case_at, seconds, sweep_seconds
from boxstrip.io.examples import shipped

NAME, PATH = next(iter(CASES.items()))
EIGHS = 5000
_ALONE = """
import json, re
from benchmarks.sweeps import NAME, PATH, case_at, sweep_seconds
time = sweep_seconds(case_at(NAME, "hinged", 4), PATH, {rows}, repeats=1)
print(json.dumps([time, int(re.search(r"VmHWM:\\s+(\\d+)", open("/proc/self/status").read())[1]) / 1024]))
"""
# Each girder at order 6, the number that varies, and how many rows.
STUDIES = {
    "another section": (NAME, PATH, 2000),
    "another diaphragm's place": (NAME, "diaphragms.0.z", 2000),
    "another load": (NAME, "loads.0.force.1", 2000),
    "a ribbed deck": ("ribbed_deck", "material.nu", 500),
    "a nosed deck": ("nosed_deck", "material.nu", 200),
    "three spans, another section": ("three_span_plain", "section.walls.3.t", 200),
    "three spans, another load": ("three_span_plain", "loads.2.force.1", 200),
}


def _eighs(matrix: Any) -> None:
    for _ in range(EIGHS):
        np.linalg.eigh(matrix)


def beside_one_by_one(name: str, path: str, rows: int) -> dict[str, float]:
    """A `measure` makes each row take the route of `solve`, without its summary."""
    case = case_at(name, "shell", 6)
    compiled = sweep_seconds(case, path, rows, check=0)
    alone = sweep_seconds(case, path, rows // 4, check=0, measure=lambda _: {})
    return {"seconds": compiled, "one by one": alone, "speedup": alone / compiled}


def two_workers(case: bs.Case, rows: int) -> dict[str, float]:
    """The speed-up over one, from the best of four turns."""
    turns = [[sweep_seconds(case, PATH, rows, workers, repeats=1) for workers in (1, 2)] for _ in range(4)]
    one, two = np.min(turns, axis=0).tolist()
    return {"rows": rows, "seconds": one, "speedup": one / two}


def first_run(*arguments: str) -> float:
    """The seconds that a command takes longer when it has to compile its kernels."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "boxstrip", *arguments]
        settings = {"cwd": folder, "env": os.environ | {"NUMBA_CACHE_DIR": folder}, "capture_output": True}
        times = []
        for _ in range(2):
            start = time.perf_counter()
            subprocess.run(command, check=True, **settings)
            times.append(time.perf_counter() - start)
    return times[0] - times[1]


def measure() -> dict[str, Any]:
    hinged, shell = case_at(NAME, "hinged", 4), case_at(NAME, "shell", 3)
    matrices = bs.solve(hinged).matrices
    inverse = np.linalg.inv(np.linalg.cholesky(matrices.A))
    reduced = inverse @ matrices.H @ inverse.T
    random = np.random.default_rng(0).normal(size=reduced.shape)
    calls = [partial(_eighs, matrix) for matrix in (reduced, random + random.T)]
    # In turns, so that a busy spell of the machine does not fall on one side alone.
    turns = [
        [*(seconds(call, 3) / EIGHS for call in calls), sweep_seconds(hinged, PATH, 100_000, repeats=1)]
        for _ in range(4)
    ]
    eigh, eigh_random, row = np.min(turns, axis=0).tolist()

    found: dict[str, Any] = {
        "eigh": {"size": len(reduced), "seconds": eigh, "of a random matrix": eigh_random}
    }
    found["hinged row"] = {"seconds": row, "eighs": row / eigh, "random eighs": row / eigh_random}
    found["two workers"] = {"hinged": two_workers(hinged, 200_000), "shell": two_workers(shell, 50_000)}
    for rows in (100_000, 1_000_000):  # each in a process of its own, for its peak memory
        command = [sys.executable, "-c", _ALONE.format(rows=rows)]
        output = subprocess.run(command, capture_output=True, check=True)
        found[f"{rows} rows"] = dict(zip(("seconds", "megabytes"), json.loads(output.stdout), strict=True))
    found["beside one by one"] = {name: beside_one_by_one(*study) for name, study in STUDIES.items()}
    sweep = "sweep", str(shipped("depth_study")), "-o", "rows.h5", "--overwrite"
    found["compiling"] = {
        "solve": first_run("solve", str(shipped("cantilever_4"))),
        "sweep": first_run(*sweep),
        "hinged sweep": first_run(*sweep, "--theory", "hinged"),
    }
    return found
