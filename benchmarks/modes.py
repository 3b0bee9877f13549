"""Frequencies beside shell finite elements, the modes of whole bridges, and how often the estimates hold."""

import time
from collections.abc import Callable
from functools import partial
from itertools import count
from typing import Any

import numpy as np
from tests.girders import random_data, random_shaped_data

import boxstrip as bs
from benchmarks import peers
from benchmarks.timing import seconds
from boxstrip.io.examples import shipped

NAME, MODES = "curved_box", 6
BRIDGES = "concrete_box", "twin_tub", "nosed_deck", "stayed_deck", "three_span_plain"
_NUDGE = count(1)


def beside_the_peer() -> dict[str, Any]:
    path = shipped(NAME)
    model = peers.read_case(path)
    case, mesh = bs.read_case(path), peers.best_mesh(NAME, "pyfe3d", 0.01)

    def ours(*, with_errors: bool, **analysis: Any) -> Any:
        """With a radius that no earlier run has had."""
        found = bs.vibrate(
            case.replace(curves=[{"radius": 60 + 1e-6 * next(_NUDGE)}], analysis=analysis), MODES
        )
        return found.summary["frequencies"] if with_errors else found.frequencies

    def theirs() -> Any:
        return peers.frequencies(model, mesh.program, mesh.sizes, MODES).values

    def row(run: Callable[[], Any]) -> dict[str, float]:
        return {
            "seconds": seconds(run, 10),
            "error": peers.mode_errors({"frequencies": np.array(run())}, path)["frequencies"],
        }

    peer = row(theirs)
    own = {
        "order 4": row(partial(ours, with_errors=False, order=4)),
        "order 4, with the summary": row(partial(ours, with_errors=True, order=4)),
        "a tolerance of 1 %, with the summary": row(partial(ours, with_errors=True, tolerance=0.01)),
    }
    return {"pyfe3d": peer} | {
        name: each | {"speedup": peer["seconds"] / each["seconds"]} for name, each in own.items()
    }


def bridge(name: str) -> dict[str, Any]:
    """With default settings. The slab of a composite bridge is given the steel's density."""
    case = bs.read_case(shipped(name))
    case = case.replace(material=case.material.replace(density=2.5 if name == "concrete_box" else 7.85))
    found = {}
    for analysis in bs.vibrate, partial(bs.vibrate, girder_only=True), bs.buckle_under_loads:
        start = time.perf_counter()
        summary = analysis(case).summary
        kind = (
            "buckling"
            if "factors" in summary
            else "own frequencies"
            if summary["girder_only"]
            else "frequencies"
        )
        found[kind] = {"seconds": time.perf_counter() - start, "converged": summary["converged"]}
    return found


def coverage(analysis: Callable[..., Any], key: str) -> dict[str, float]:
    """Three modes of random girders, straight and shaped. The truth is at a sixth of the tolerance."""
    pairs = []
    for seed in range(200, 216):
        data = random_shaped_data(seed) if seed % 2 else random_data(seed)
        case = bs.Case(**data | {"material": data["material"] | {"density": 7.85}})
        truth = np.array(analysis(case.with_analysis(tolerance=0.002 / 6), 3).summary[key])
        for found in analysis(case, 3), analysis(case, 3, order=6):
            pairs.append(np.array([abs(found.summary[key] - truth), found.errors]) / truth)
    by_default = np.concatenate(pairs[::2], axis=1)[0]
    error, estimate = np.concatenate(pairs, axis=1)
    return {
        "values": len(error),
        "covered": float(np.mean(error <= estimate)),
        "worst error over estimate": float((error / estimate).max()),
        "worst error with default settings": float(by_default.max()),
    }


def measure() -> dict[str, Any]:
    return {
        "beside pyfe3d": beside_the_peer(),
        **{name: bridge(name) for name in BRIDGES},
        "estimates of frequencies": coverage(bs.vibrate, "frequencies"),
        "estimates of factors": coverage(bs.buckle_under_loads, "factors"),
    }
