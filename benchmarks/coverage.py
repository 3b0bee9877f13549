"""How often the error estimate covers the error.

The truth for whole walls is order 30, and for chosen strips the same strips at twice their orders.
On elements it is that too for a straight girder, by the exact route. For a shaped one it is the same strips
at one and a half times their orders, on elements that are halved and two orders higher.
The random girders' seeds are not those on which the estimates' constants were chosen.
"""

from typing import Any

import numpy as np
from tests.girders import much_finer, random_data, random_shaped_data

import boxstrip as bs
from boxstrip.girder.route import Resolution
from boxstrip.io.examples import shipped
from boxstrip.results.fields import solutions
from boxstrip.results.places import Places
from boxstrip.results.result import refinement_of
from boxstrip.results.structures import Structures

SHIPPED = "cantilever_1", "cantilever_4", "wheel_patch", "box_on_bearings", "heated_deck", "stepped_plates"
BRIDGES = "three_span_plain", "three_span_ribbed", "stayed_deck", "nosed_deck", "twin_tub", "concrete_box"
SHAPED = "curved_box", "haunched_cantilever", "prestressed_two_span", "free_kink", "curved_ramp_on_bearings"
PLACES = 3000
KINDS = {"sigma_z, tau and displacements": slice(5), "sigma_s and plate moments": slice(5, None)}


def random_places(case: bs.Case, rng: np.random.Generator, gauge: float = 0.0) -> Places:
    """Two fifths are on a wall's edge."""
    s = np.where(rng.random(PLACES) < 0.4, rng.integers(2, size=PLACES), rng.random(PLACES))
    z = rng.uniform(0, case.length, PLACES // 10).repeat(10)
    return Places(rng.integers(len(case.section.plates), size=PLACES), s, z, np.full(PLACES, gauge))


def tally(found: list[Any], columns: slice) -> dict[str, float]:
    """From arrays (error or estimate, places, quantities), as shares of scale."""
    error, estimate = np.concatenate(found, axis=1)[..., columns]
    return {
        "values": error.size,
        "covered": float(np.mean(error <= estimate)),
        "worst error over estimate": float((error / estimate).max()),
        "worst error where the estimate is within 0.2 %": float(error[estimate <= 0.002].max()),
        "median estimate over error, where that is past 0.02 %": float(
            np.median((estimate / error.clip(2e-4))[error > 2e-4])
        ),
    }


def on_whole_walls(cases: list[bs.Case]) -> dict[str, Any]:
    pairs: dict[int, list[Any]] = {6: [], 8: [], 12: []}
    rng = np.random.default_rng(2)
    for case in cases:
        refinement = refinement_of(bs.solve(case, order=8))
        places = random_places(case, rng)
        truth = refinement.solution(Resolution(30)).read(places)
        for order, found in pairs.items():
            sequence = [Resolution(order - step) for step in (4, 2, 0)]
            summary = refinement.summarise(sequence, sequence[-1])
            values, estimates, _ = summary.read(places)
            found.append(np.array([abs(values - truth), estimates]) / summary.scale)
    return {f"order {order}": tally(found, slice(5)) for order, found in pairs.items()}


def errors_on_chosen_strips(case: bs.Case, rng: np.random.Generator) -> list[Any]:
    """Of each load case: at points, and over a gauge of a hundredth of the length."""
    result = bs.solve(case)
    names = [name for name in case.load_cases if name not in case.combinations] or [None]
    summaries = [refinement_of(result.load_case(name) if name else result).summary for name in names]
    structures = Structures(case.with_analysis(route="auto"))
    finer = much_finer(refinement_of(result).resolution, on_elements=structures.needs_elements)
    found = []
    for summary, truth in zip(summaries, solutions(structures.at(finer), names), strict=True):
        for gauge in (0.0, case.length / 100):
            places = random_places(case, rng, gauge)
            values, estimates, _ = summary.read(places)
            found.append(np.array([abs(values - truth.read(places)), estimates]) / summary.scale)
    return found


def on_chosen_strips(cases: list[bs.Case]) -> dict[str, Any]:
    rng = np.random.default_rng(2)
    found = [each for case in cases for each in errors_on_chosen_strips(case, rng)]
    return {kind: tally(found, columns) for kind, columns in KINDS.items()}


def measure() -> dict[str, Any]:
    shell, vlasov = (
        [bs.Case(**random_data(seed, theory)) for seed in range(200, 212)] for theory in ("shell", "vlasov")
    )
    plain, bridges = ([bs.read_case(shipped(name)) for name in names] for names in (SHIPPED, BRIDGES))
    shaped = [bs.Case(**random_shaped_data(seed)) for seed in range(200, 206)]
    shaped += [bs.read_case(shipped(name)) for name in SHAPED]
    return {
        "whole walls": on_whole_walls(shell + vlasov + plain),
        "chosen strips": on_chosen_strips(shell + plain),
        "chosen strips, bridges": on_chosen_strips(bridges),
        "elements, straight": on_chosen_strips(
            [case.with_analysis(route="elements") for case in shell + plain]
        ),
        "elements, shaped": on_chosen_strips(shaped),
    }
