"""Compiling a first sweep's two large kernels side by side.

Its rows need the kernel that doubles, and its check needs those of `solve`. A process compiles only one thing
at a time, so a second process compiles the first of them into the cache.
"""

import os
import subprocess
import sys
from contextlib import suppress
from typing import Any

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.batches.read import will_compile_doubling
from boxstrip.model.case import Case
from boxstrip.results.result import Result
from boxstrip.sweep.paths import KeyPath
from boxstrip.sweep.solving.rows import Extras, Kept, solve_rows
from boxstrip.sweep.workers.cores import cores
from boxstrip_kernels.compiling import give_notice

_START = "import sys; sys.path[:] = sys.argv[1:]; from boxstrip.sweep.first_run import one_row; one_row()"
_ONE_ROW: dict[KeyPath, Array] = {("section", "depth"): np.ones(1)}
_PROBE = {"name": "deck", "wall": ("T0", "T1"), "s": 0.5, "z": 5.0}


def compile_side_by_side(case: Case, load_case: str | None) -> None:
    """It does nothing once the kernel is kept. If the second process fails, this one compiles it later."""
    if cores() == 1 or not will_compile_doubling(case, load_case):
        return
    give_notice()
    command = [sys.executable, "-c", _START, *map(os.fspath, sys.path)]
    quiet = subprocess.DEVNULL
    with suppress(OSError), subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet) as second:
        try:
            solve_rows(_small_box(_PROBE), _ONE_ROW, kept=Kept(visit=_summarise))
            second.wait()
        finally:
            second.kill()


def one_row() -> None:
    """The second process's work."""
    solve_rows(_small_box(), _ONE_ROW)


def _summarise(result: Result) -> Extras:
    return {("error",): np.array(result.summary["peaks"]["uy"]["error"], float)}


def _small_box(*probes: dict[str, Any]) -> Case:
    keys: dict[str, Any] = {
        "material": {"E": 1.0, "nu": 0.3},
        "section": {"cells": 1, "width": 2.0, "depth": 1.0, "top": 0.1, "bottom": 0.1, "webs": 0.1},
        "girder": {"length": 10.0},
        "supports": [{"z": 0.0, "type": "clamped"}],
        "loads": [{"type": "weight", "force": (0, -1, 0)}],
        "probes": probes,
        "analysis": {"order": 2},
    }
    return Case(**keys)
