"""Clocks, and the studies that the benchmarks share."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

import boxstrip as bs
from boxstrip.io.examples import shipped
from boxstrip.sweep.paths import resolve, value_at


def seconds(run: Callable[[], object], repeats: int = 5) -> float:
    """The least wall time, after one run that pays for imports and caches."""
    run()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return min(times)


def case_at(name: str, theory: str, order: int | None) -> bs.Case:
    return bs.read_case(shipped(name)).replace(analysis={"theory": theory, "order": order})


def spread(case: bs.Case, path: str, rows: int) -> dict[str, Any]:
    """Every row is a different section, so none shares a decomposition."""
    return {path: value_at(case, resolve(case, path)) * np.linspace(1, 1.2, rows)}


def sweep_seconds(
    case: bs.Case, path: str, rows: int, workers: int = 1, repeats: int = 2, measure: Any = None, **study: Any
) -> float:
    """The least wall time a row of a whole sweep, from the study to its finished file."""
    times = []
    for count in (min(rows, 20), *[rows] * repeats):
        with tempfile.TemporaryDirectory() as folder:
            start = time.perf_counter()
            plan = bs.Study(case=case, rows=spread(case, path, count), **study)
            sweep = bs.run_sweep(
                plan, Path(folder, "rows.h5"), workers=workers, measure=measure, progress=False
            )
            times.append((time.perf_counter() - start) / count)
            if sweep.summary["failed"]:
                raise RuntimeError("some rows failed, so their time means nothing")
    return min(times[1:])
