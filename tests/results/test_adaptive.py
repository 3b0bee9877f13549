"""Cutting walls into strips where the error is."""

from itertools import pairwise

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.errors import RoundingError
from boxstrip.results import adaptive
from girders import SIMPLE, general_section, line, point, two_cell

DECK, SOFFIT = ("T0", "T1"), ("B0", "B1")
WHEEL = {"type": "surface", "wall": DECK, "s": [0.4538, 0.5462], "from": 19.7, "to": 20.3}


def wheel_on_a_slab(**changes):
    data = {
        "material": {"E": 3.45e7, "nu": 0.2},
        "section": {"cells": [6.5], "depth": 2.5, "top": 0.28, "bottom": 0.25, "webs": 0.45},
        "supports": SIMPLE,
        "loads": [WHEEL | {"force": [0, -416.67, 0]}],
        "probes": [{"name": "p", "wall": DECK, "s": 0.5, "z": 20, "quantities": ["m_s", "uy"]}],
    }
    return two_cell(40.0, **data | changes)


def strips_by_wall(summary):
    return {tuple(own["wall"]): own for own in summary["strips"]}


def test_the_moment_under_a_wheel():
    """From a separate program of classical finite strips: 1,600 odd sine terms along z, and 32 and 64 cubic
    strips across each wall and across the wheel, extrapolated."""
    summary = bs.solve(wheel_on_a_slab()).summary
    found = summary["probes"]["p"]
    assert summary["converged"]
    assert abs(found["m_s"] + 37.7853) <= found["error"]["m_s"] < 0.002 * 37.7853
    for edge in WHEEL["s"]:
        assert pytest.approx(edge) in strips_by_wall(summary)[DECK]["cuts"]


def test_a_stress_in_the_plane_of_a_diaphragm():
    """A snapshot of our own output: 18,666 with the section given as 32 graded walls, at orders 6 and 10."""
    case = two_cell(
        material={"E": 2.1e8, "nu": 0.3},
        section={"cells": [3.0], "depth": 2.0, "top": 0.016, "bottom": 0.016, "webs": 0.012},
        supports=SIMPLE,
        diaphragms=[{"count": 3}],
        loads=[line("T0"), line("T1")],
        probes=[{"name": "p", "wall": SOFFIT, "s": 0.5, "z": "50%"}],
    )
    summary = bs.solve(case).summary
    found = summary["probes"]["p"]
    assert summary["converged"]
    assert abs(found["sigma_z"] - 18666) <= found["error"]["sigma_z"]


def deck_with_troughs(count):
    nodes = {"T0": [0, 2], "T1": [0.6 * count, 2], "B0": [0, 0], "B1": [0.6 * count, 0]}
    corners = {"a": (0.15, 2), "b": (0.45, 2), "c": (0.2325, 1.725), "d": (0.3675, 1.725)}
    nodes |= {f"{name}{i}": [x + 0.6 * i, y] for i in range(count) for name, (x, y) in corners.items()}
    deck = ["T0", *(f"{name}{i}" for i in range(count) for name in "ab"), "T1"]
    plates = " ".join(f"{a}-{b}" for a, b in pairwise(deck)) + " B0-B1 B0-T0 B1-T1"
    troughs = " ".join(f"a{i}-c{i} c{i}-d{i} d{i}-b{i}" for i in range(count))
    walls = general_section(nodes, plates, 0.014)["walls"] + general_section(nodes, troughs, 0.006)["walls"]
    return {"nodes": nodes, "walls": walls}


@pytest.mark.slow
def test_a_trough_does_not_cost_what_a_soffit_does():
    weight = {"type": "weight", "force": [0, -77, 0]}
    bays = [{"count": 9, "t": 0.01}]
    case = two_cell(40.0, section=deck_with_troughs(12), supports=SIMPLE, diaphragms=bays, loads=[weight])
    summary = bs.solve(case).summary
    strips = strips_by_wall(summary)
    assert summary["converged"]
    assert strips["c5", "d5"]["orders"] == [4]
    assert sum(strips[SOFFIT]["orders"]) >= 8


def test_a_fixed_order_cuts_nothing_and_says_what_would_help():
    summary = bs.solve(wheel_on_a_slab(), order=8).summary
    assert (summary["order"], summary["strips"], summary["converged"]) == (8, None, False)
    assert "leave the order out" in summary["notes"][0]


@pytest.mark.parametrize("theory", ["vlasov", "hinged"])
def test_the_simpler_theories_keep_whole_walls(theory):
    assert bs.solve(two_cell(), theory=theory).summary["strips"] is None


def test_the_strips_of_a_symmetric_section_are_symmetric_under_any_load():
    patch = WHEEL | {"s": [0.1, 0.2], "force": [0, -400, 0]}
    deck = strips_by_wall(bs.solve(wheel_on_a_slab(loads=[patch])).summary)[DECK]
    assert len(deck["cuts"]) >= 4
    assert deck["cuts"] == pytest.approx(1 - np.array(deck["cuts"][::-1]))
    assert deck["orders"] == deck["orders"][::-1]


def test_a_combination_is_the_sum_of_its_load_cases():
    loads = [WHEEL | {"force": [0, -400, 0], "case": "wheel"}, line("T0", case="kerb")]
    result = bs.solve(wheel_on_a_slab(loads=loads, combinations={"both": {"wheel": 1.5, "kerb": -2}}))
    wheel, kerb, both = (
        result.load_case(name).field("m_s", DECK, [0.1, 0.5], 19.9) for name in ("wheel", "kerb", "both")
    )
    assert both == pytest.approx(1.5 * wheel - 2 * kerb, rel=1e-7)


@pytest.mark.slow
def test_no_value_depends_on_which_load_case_is_asked_for_first():
    loads = [point("T0", 2.0 * i + 1, case=f"at {i}") for i in range(adaptive.TOGETHER + 2)]
    case = two_cell(supports=SIMPLE, loads=loads)
    forward, backward = bs.solve(case), bs.solve(case)
    found = {name: backward.load_case(name).summary for name in case.load_cases[::-1]}
    for name in case.load_cases:
        assert forward.load_case(name).summary == found[name]


def test_a_load_case_that_strains_nothing_refines_nothing():
    alone = bs.solve(wheel_on_a_slab())
    wheel = WHEEL | {"force": [0, -416.67, 0], "case": "wheel"}
    result = bs.solve(wheel_on_a_slab(loads=[wheel, point("B0", 0, (0, -1, 0), case="on the support")]))
    assert result.load_case("on the support").summary["converged"]
    assert len(result.matrices.u) == len(alone.matrices.u)


def spoil_meshes_after(count, monkeypatch):
    solve, meshes = adaptive.mesh_pairs, []

    def spoilt(structures, mesh, load_cases):
        meshes.extend([mesh] * (mesh not in meshes))
        if meshes.index(mesh) >= count:
            raise RoundingError("rounding has spoilt the solution")
        return solve(structures, mesh, load_cases)

    monkeypatch.setattr(adaptive, "mesh_pairs", spoilt)


def test_where_rounding_spoils_finer_strips_the_last_good_ones_are_reported(monkeypatch):
    spoil_meshes_after(1, monkeypatch)
    summary = bs.solve(wheel_on_a_slab(analysis={"tolerance": 2e-4})).summary
    assert not summary["converged"]
    assert "on the finest strips that are tried" in summary["notes"][0]
    assert summary["probes"]["p"]["m_s"] == pytest.approx(
        -37.7853, abs=summary["probes"]["p"]["error"]["m_s"]
    )


def test_where_rounding_spoils_the_first_strips_whole_walls_are_used(monkeypatch):
    spoil_meshes_after(0, monkeypatch)
    summary = bs.solve(two_cell()).summary
    assert (summary["strips"], summary["converged"]) == (None, True)
