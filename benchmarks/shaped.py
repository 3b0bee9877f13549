"""Curved and haunched girders: a sweep's row beside shell finite elements, and how the cost grows."""

import time
from functools import partial
from typing import Any

import boxstrip as bs
from benchmarks.bridges import summaries
from benchmarks.shell import by_order, by_peer
from benchmarks.timing import seconds
from boxstrip.io.examples import shipped

# Each case, and the number that a sweep varies to make every row a different girder.
CASES = {"curved_box": "section.walls.0.t", "haunched_cantilever": "haunches.0.move.1"}
ORDERS, TOLERANCE = (3, 4, 5), 0.01


def beside_the_peer(name: str) -> dict[str, Any]:
    own = [by_order(name, CASES[name], order) for order in ORDERS]
    return {"boxstrip": own, "pyfe3d": by_peer(name, "pyfe3d", TOLERANCE, own)}


def viaduct(cells: int, spans: int) -> bs.Case:
    """On a clothoid, so that no two elements are alike."""
    return bs.Case(
        material={"E": 3.5e7, "nu": 0.2},
        section={"cells": cells, "cell_width": 3, "depth": 2, "top": 0.25, "bottom": 0.2, "webs": 0.4},
        girder={"length": 30.0 * spans},
        curves=[{"radius": 2000, "radius_to": 500}],
        supports=[{"z": 30.0 * i, "type": "simple"} for i in range(spans + 1)],
        loads=[{"type": "weight", "force": [0, -25, 0]}],
        analysis={"order": 4},
    )


def bridge(name: str, **changes: Any) -> dict[str, Any]:
    """With default settings, to the summary of every load case."""
    case = bs.read_case(shipped(name)).replace(**changes)
    start = time.perf_counter()
    found = summaries(bs.solve(case))
    return {
        "seconds": time.perf_counter() - start,
        "strips": sum(len(wall["orders"]) for wall in found[0]["strips"]),
        "elements": len(found[0].get("elements", {}).get("orders", ())),
        "converged": [summary["converged"] for summary in found],
    }


def bridges() -> dict[str, Any]:
    piers = [{"at": 60.5, "from": 36.5, "to": 88.5}, {"at": 140.5, "from": 112.5, "to": 164.5}]
    haunches = [pier | {"nodes": ["B*"], "move": [0, -1.5]} for pier in piers]
    found = {name: bridge(name) for name in ("prestressed_cantilever", "curved_ramp")}
    for name in ("concrete_box", "twin_tub", "three_span_plain"):
        bridge(name)  # the first run loads the exact route's kernels
        found[name] = {"exact": bridge(name), "on elements": bridge(name, analysis={"route": "elements"})}
    shaped = bridge("three_span_plain", curves=[{"radius": 400}], haunches=haunches)
    return found | {"three_span_plain, curved and haunched": shaped}


def measure() -> dict[str, Any]:
    def timed(cells: int, spans: int) -> float:
        return seconds(partial(bs.solve, viaduct(cells, spans)), 3)

    return {
        **{name: beside_the_peer(name) for name in CASES},
        "seconds by cells, on 2 spans": {cells: timed(cells, 2) for cells in (2, 4, 8, 16, 32)},
        "seconds by spans, with 2 cells": {spans: timed(2, spans) for spans in (2, 4, 8, 16, 32)},
        **bridges(),
    }
