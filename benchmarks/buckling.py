"""The signature curve beside cufsm-rs-py's, at equal accuracy.

Both draw 80 points for the two-cell box under uniform compression. The reference is the peer's own curve at
32 strips a wall. The peer gets the fewest strips that meet the tolerance, found with that answer in hand.

There are two goals. For the whole `curve`, boxstrip runs as it does by default and finds its own order. For
the local `minimum` alone it too gets its lowest adequate order. Its times always include the error estimates.
"""

import json
import time
import timeit
from collections.abc import Callable, Sequence
from itertools import pairwise, product
from typing import Any

import cufsm_rs
import numpy as np

import boxstrip as bs
from boxstrip.io.examples import cases_folder

LENGTHS = np.geomspace(0.5, 600, 80)
TOLERANCE = 0.002


def peer_model(case: bs.Case, strips: Sequence[int], stress: Callable[[Any], float]) -> cufsm_rs.Model:
    """Each wall cut into equal strips. `stress` is the compression at an (x, y)."""
    points, elements = [np.array(xy) for xy in case.section.points.values()], []
    for (a, b), plate, count in zip(case.section.ends, case.section.plates, strips, strict=True):
        chain = [a, *range(len(points), len(points) + count - 1), b]
        points += list(np.linspace(points[a], points[b], count + 1)[1:-1])
        elements += [(i + 1, j + 1, plate.t, 1) for i, j in pairwise(chain)]
    E, nu = case.material.E, case.material.nu
    return cufsm_rs.Model(
        prop=[[1, E, E, nu, nu, E / (2 + 2 * nu)]],
        node=[[i + 1, *xy, 1, 1, 1, 1, stress(xy)] for i, xy in enumerate(points)],
        elem=[[i + 1, *element] for i, element in enumerate(elements)],
    )


def measure(repeats: int = 7) -> dict[str, Any]:
    """For each goal, each program's relative error and its best times. The peer spreads its work over every
    core and boxstrip uses one, so `speedup` compares CPU time and `wall_speedup` the clock."""
    case = bs.read_case(cases_folder() / "examples" / "cantilever_1.toml")

    def model(mesh: Sequence[int]) -> cufsm_rs.Model:
        """`mesh` is the strips in each top plate, each bottom plate and each web."""
        return peer_model(case, np.repeat(mesh, [2, 2, 3]).tolist(), lambda _: 1.0)

    def times(run: Callable[[], object]) -> dict[str, float]:
        clocks = {"cpu_seconds": time.process_time, "seconds": time.perf_counter}
        return {key: min(timeit.repeat(run, timer=c, number=1, repeat=repeats)) for key, c in clocks.items()}

    reference = cufsm_rs.signature(model((32, 32, 32)), LENGTHS).curve
    meshes = sorted(product(range(1, 9), repeat=3), key=lambda mesh: np.dot(mesh, [2, 2, 3]))

    def compare(at: Any, orders: Sequence[int | None]) -> dict[str, Any]:
        """With the points `at` within the tolerance."""

        def peer_error(mesh: Sequence[int], at: Any) -> float:
            return float(abs(cufsm_rs.signature(model(mesh), LENGTHS[at]).curve / reference[at] - 1).max())

        def ours(order: int | None) -> Any:
            return bs.buckle(case, half_wavelengths=LENGTHS, order=order)

        def our_error(order: int | None) -> float:
            return float(abs(ours(order).critical_stress / reference - 1)[at].max())

        # One point turns most meshes down before the whole curve is drawn.
        mesh = next(m for m in meshes if all(peer_error(m, part) <= TOLERANCE for part in (at[:1], at)))
        order, built = next(p for p in orders if our_error(p) <= TOLERANCE), model(mesh)
        own = {"order": ours(order).order, "error": our_error(order)} | times(lambda: ours(order))
        peer = {"strips": list(mesh), "nodes": len(built.node), "error": peer_error(mesh, at)}
        peer |= times(lambda: cufsm_rs.signature(built, LENGTHS))
        ratios = {"speedup": "cpu_seconds", "wall_speedup": "seconds"}
        return {"boxstrip": own, "peer": peer} | {name: peer[key] / own[key] for name, key in ratios.items()}

    return {
        "peer": f"cufsm-rs-py {cufsm_rs.__version__}",
        "points": len(LENGTHS),
        "tolerance": TOLERANCE,
        "curve": compare(np.arange(len(LENGTHS)), [None]),
        "minimum": compare([reference[LENGTHS < 30].argmin()], range(2, 10)),
    }


if __name__ == "__main__":
    print(json.dumps(measure(), indent=2))
