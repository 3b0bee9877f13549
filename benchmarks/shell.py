"""The shell theory beside shell finite elements, at equal accuracy."""

import json
from functools import partial
from typing import Any

import boxstrip as bs
from benchmarks import peers
from benchmarks.timing import case_at, seconds, spread, sweep_seconds
from boxstrip.io.examples import shipped

# Each case, and the number that a sweep varies to make every row a different section.
CASES = {
    "two_cell_cantilever_4_three_diaphragms": "section.walls.5.t",
    "four_cell_flat": "section.depth",
    "unsymmetric_three_cell": "section.walls.0.t",
}
TOLERANCES = 0.01, 0.002
ORDERS = 2, 3, 4, 5, 6, 8
SWEEP_SECONDS = 5
DEFAULT_ROWS = 3000


def error(name: str, order: int) -> float:
    """The worst probe against the converged shell model, as a share of scale."""
    expected = json.loads(shipped(name).with_suffix(".expected.json").read_text())
    probes = bs.solve(case_at(name, "shell", order)).summary["probes"]
    return max(
        abs(probes[probe][quantity] - entry["value"])
        / expected["scale"]["u" if quantity[0] == "u" else quantity]
        for probe, quantities in expected["probes"].items()
        for quantity, entry in quantities.items()
    )


def by_order(name: str, path: str, order: int) -> dict[str, Any]:
    """A sweep's check costs the same for any number of rows, so it is left out here and timed apart."""
    case = case_at(name, "shell", order)
    each = seconds(partial(bs.solve_many, case, spread(case, path, 50), workers=1), 1) / 50
    time = sweep_seconds(case, path, round(SWEEP_SECONDS / each), check=0)
    return {"order": order, "error": error(name, order), "seconds": time}


def by_default(name: str, path: str, peer_seconds: float) -> dict[str, Any]:
    """With the choice of the order and the check, which a short sweep feels more."""
    case = case_at(name, "shell", None)
    order = bs.solve_many(case, spread(case, path, DEFAULT_ROWS), workers=1).order
    time = sweep_seconds(case, path, DEFAULT_ROWS)
    return {"order": order, "error": error(name, order), "seconds": time, "speedup": peer_seconds / time}


def by_peer(name: str, program: str, tolerance: float, own: list[dict[str, Any]]) -> dict[str, Any]:
    mesh = peers.best_mesh(name, program, tolerance)
    run = partial(peers.solve, peers.read_case(shipped(name)), mesh.program, mesh.sizes)
    ours, time = next(row for row in own if row["error"] <= tolerance), seconds(run, 3)
    return {
        "tolerance": tolerance,
        "unknowns": mesh.unknowns,
        "error": peers.worst_error(run(), shipped(name)),
        "seconds": time,
        "order": ours["order"],
        "speedup": time / ours["seconds"],
    }


def measure() -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name, path in CASES.items():
        own = [by_order(name, path, order) for order in ORDERS]
        found[name] = {"boxstrip": own}
        for program in ("pyfe3d", "opensees"):
            found[name][program] = [by_peer(name, program, tolerance, own) for tolerance in TOLERANCES]
        found[name]["by default"] = by_default(name, path, found[name]["pyfe3d"][0]["seconds"])
    return found
