"""How often the error estimate covers the error, with order 30 for the truth."""

from typing import Any

import numpy as np
from tests.girders import random_data

import boxstrip as bs
from boxstrip.girder.route import Resolution
from boxstrip.io.examples import shipped
from boxstrip.results.places import Places
from boxstrip.results.result import refinement_of

SHIPPED = "cantilever_1", "cantilever_4", "wheel_patch", "box_on_bearings", "heated_deck", "stepped_plates"
PLACES = 3000


def measure() -> dict[str, Any]:
    """The girders' seeds are not those on which the estimate's constants were chosen."""
    cases = [
        bs.Case(**random_data(seed, theory)) for seed in range(200, 212) for theory in ("shell", "vlasov")
    ]
    pairs: dict[int, list[Any]] = {6: [], 8: [], 12: []}
    rng = np.random.default_rng(2)
    for case in cases + [bs.read_case(shipped(name)) for name in SHIPPED]:
        refinement = refinement_of(bs.solve(case, order=8))
        s = np.where(rng.random(PLACES) < 0.4, rng.integers(2, size=PLACES), rng.random(PLACES))
        z = rng.uniform(0, case.length, PLACES // 10).repeat(10)
        places = Places(rng.integers(len(case.section.plates), size=PLACES), s, z, np.zeros(PLACES))
        truth = refinement.solution(Resolution(30)).read(places)
        for order, found in pairs.items():
            sequence = [Resolution(order - step) for step in (4, 2, 0)]
            summary = refinement.summarise(sequence, sequence[-1])
            values, estimates, _ = summary.read(places)
            found.append((np.array([abs(values - truth), estimates]) / summary.scale)[..., :5])
    report = {}
    for order, found in pairs.items():
        error, estimate = np.concatenate(found, axis=1)
        report[f"order {order}"] = {
            "values": error.size,
            "covered": float(np.mean(error <= estimate)),
            "worst error over estimate": float((error / estimate).max()),
            "worst error where the estimate is within 0.2 %": float(error[estimate <= 0.002].max()),
        }
    return report
