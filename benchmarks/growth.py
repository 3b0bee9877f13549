"""How one solve's cost grows, and what load cases and influence lines add to it."""

import json
import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from itertools import count, pairwise
from pathlib import Path
from typing import Any

import numpy as np

import boxstrip as bs
from benchmarks.timing import case_at, seconds
from boxstrip.io.examples import shipped

_NUDGE = count(1)


def fresh(cells: int = 2, order: int | None = 4, **changes: Any) -> bs.Case:
    """The two-cell cantilever with changes, and a depth that no earlier case has had."""
    case = case_at("cantilever_4", "shell", order)
    section = case.section.replace(cells=[3.0] * cells, depth=2 + 1e-9 * next(_NUDGE))
    return case.replace(section=section, **changes)


def timed(work: Callable[[bs.Case], object], **changes: Any) -> float:
    cases = iter([fresh(**changes) for _ in range(6)])
    return seconds(lambda: work(next(cases)))


def summaries(case: bs.Case) -> list[dict[str, Any]]:
    result = bs.solve(case)
    return [result.load_case(name).summary for name in case.load_cases] or [result.summary]


def stresses(case: bs.Case) -> list[Any]:
    result = bs.solve(case)
    return [
        result.load_case(name, refine=False).sigma_z(("T0", "T1"), 0.5, [2, 15]) for name in case.load_cases
    ]


def megabytes(case: bs.Case) -> float:
    tracemalloc.start()
    summaries(case)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def many(kind: str, n: int) -> dict[str, Any]:
    """Changes that spread so many of one thing evenly along the cantilever."""
    edges = np.linspace(0, 30, n + 1).tolist()
    middles = [(start + end) / 2 for start, end in pairwise(edges)]
    wheels = [{"type": "point", "node": "T0", "z": z, "force": (0, -1, 0)} for z in middles]
    steps = [{"from": start, "to": end, "t": 0.02 - start / 3000} for start, end in pairwise(edges)]
    return {
        "loads": {"loads": wheels},
        "load cases": {"loads": [wheel | {"case": f"{i}"} for i, wheel in enumerate(wheels)]},
        "bearings": {"bearings": [{"node": "B0", "z": z, "length": 0.1, "fixed": "xyz"} for z in middles]},
        "steps": {"steps": steps},
    }[kind]


def tenfold(kind: str, n: int, order: int | None) -> dict[str, Any]:
    """The time and memory of ten times `n` of one thing, and their ratios to those of `n`."""
    few, more = (partial(fresh, order=order, diaphragms=[], **many(kind, each)) for each in (n, 10 * n))
    times = [seconds(lambda make=make: summaries(make()), 1) for make in (few, more)]
    memory = [megabytes(make()) for make in (few, more)]
    return {
        "seconds": times[1],
        "time": times[1] / times[0],
        "MB": memory[1],
        "memory": memory[1] / memory[0],
    }


def command(*arguments: str, **environment: str) -> None:
    line = [sys.executable, "-m", "boxstrip", *arguments]
    subprocess.run(line, capture_output=True, check=True, env=os.environ | environment)


def command_seconds(loads: list[dict[str, Any]]) -> float:
    """Of `boxstrip solve` on the cantilever under other loads."""
    tables = [
        "".join(["[[loads]]\n", *(f"{k} = {json.dumps(v)}\n" for k, v in load.items())]) for load in loads
    ]
    text = shipped("cantilever_4").read_text().replace("[[loads]]\n", '[[loads]]\ncase = "0"\n')
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.toml")
        path.write_text("\n".join([text, *tables]))
        return seconds(partial(command, "solve", str(path)))


def first_run(theory: str) -> float:
    with tempfile.TemporaryDirectory() as empty:
        start = time.perf_counter()
        command("solve", str(shipped("cantilever_4")), "--theory", theory, NUMBA_CACHE_DIR=empty)
        return time.perf_counter() - start


def measure() -> dict[str, Any]:
    rows = {n: {"order": None, "diaphragms": [{"count": n}]} for n in (4, 40, 400)}
    wheels = [
        {"type": "point", "node": "T0", "z": 10.5 + i, "force": (0, -9, 0), "case": f"{i}"} for i in range(20)
    ]

    def line(case: bs.Case) -> Any:
        return bs.solve(case).influence("outer web", "sigma_z", "T0")(np.linspace(0, 30, 200))

    return {
        "cells": {n: timed(bs.solve, cells=n) for n in (1, 2, 4, 8, 12)},
        "order": {p: timed(bs.solve, order=p) for p in (2, 4, 8, 12, 16)},
        "diaphragms": {
            n: {"seconds": timed(summaries, **c), "megabytes": megabytes(fresh(**c))} for n, c in rows.items()
        },
        "ten times as many": {
            f"{kind} from {n}, order {order or 'automatic'}": tenfold(kind, n, order)
            for kind, n in (("loads", 100), ("load cases", 10), ("bearings", 10), ("steps", 10))
            for order in (8, None)
        },
        "twenty load cases over one": {
            f"{work.__name__}, order {order or 'automatic'}": timed(work, order=order, loads=wheels)
            / timed(work, order=order, loads=wheels[:1])
            for work in (stresses, summaries)
            for order in (8, None)
        },
        "twenty load cases over one, whole process": command_seconds(wheels) / command_seconds(wheels[:1]),
        "solve and 200 ordinates over a solve": {
            f"order {order or 'automatic'}": timed(line, order=order, loads=wheels[:1])
            / timed(bs.solve, order=order, loads=wheels[:1])
            for order in (4, None)
        },
        "whole process": {
            "help": seconds(partial(command, "--help")),
            "solve": seconds(partial(command, "solve", str(shipped("cantilever_4")))),
            "first solve": first_run("shell"),
            "first solve, hinged": first_run("hinged"),
        },
    }
