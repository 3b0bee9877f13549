"""Curved and haunched girders: a sweep's row beside shell finite elements, and how the cost grows."""

from functools import partial
from typing import Any

import boxstrip as bs
from benchmarks.shell import by_order, by_peer
from benchmarks.timing import seconds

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


def measure() -> dict[str, Any]:
    def time(cells: int, spans: int) -> float:
        return seconds(partial(bs.solve, viaduct(cells, spans)), 3)

    return {
        **{name: beside_the_peer(name) for name in CASES},
        "seconds by cells, on 2 spans": {cells: time(cells, 2) for cells in (2, 4, 8, 16, 32)},
        "seconds by spans, with 2 cells": {spans: time(2, spans) for spans in (2, 4, 8, 16, 32)},
    }
