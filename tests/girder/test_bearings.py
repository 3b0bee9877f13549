"""Bearings, springs and mechanisms."""

import numpy as np
import pytest

import boxstrip as bs
from girders import SIMPLE, THEORIES, TWO_CELLS, general_section, line, two_cell

EI = 2e8 * 0.175333333333  # the two-cell box, as in cases/papers/section-constants.json


def bearing(node, z, fixed="y", **more):
    return {"node": node, "z": z, "fixed": fixed, **more}


def on_bearings(length, places, theory="shell", **changes):
    """A bearing under each outer web at each place, with a rigid diaphragm there."""
    bearings = [bearing(node, z, fixed) for z in places for node, fixed in (("B0", "xy"), ("B2", "y"))]
    data = {"supports": [], "bearings": bearings, "diaphragms": [{"z": z} for z in places]}
    return two_cell(length, **data | {"analysis": {"theory": theory, "order": 4}} | changes)


def vertical(case):
    return np.array([reaction["force"][1] for reaction in bs.solve(case).summary["reactions"].values()])


@pytest.mark.parametrize("theory", THEORIES)
def test_two_long_spans_on_bearings(theory):
    assert vertical(on_bearings(2000, [0, 1000, 2000], theory)) / 5000 == pytest.approx(
        np.repeat([3, 10, 3], 2) / 8, rel=1e-3
    )


def test_a_settled_pier():
    """Pulling the middle of a span 2 l down by d takes 6 E I d / l^3."""
    case = on_bearings(2000, [0, 1000, 2000], loads=[])
    bearings = [b.replace(settlement=(0, -0.1 * (b.z == 1000), 0)) for b in case.bearings]
    assert vertical(case.replace(bearings=bearings))[2:4].sum() == pytest.approx(
        -6 * EI * 0.1 / 1e9, rel=1e-3
    )


@pytest.mark.parametrize("theory", THEORIES)
def test_a_settlement_that_only_tilts_a_simple_span(theory):
    case = on_bearings(30, [0, 30], theory, loads=[])
    result = bs.solve(
        case.replace(bearings=[b.replace(settlement=(0, -0.02 * b.z / 30, 0)) for b in case.bearings])
    )
    assert result.field("uy", ("T0", "T1"), 0.5, 15) == pytest.approx(-0.01, rel=1e-8)
    assert not np.any([reaction["force"] for reaction in result.summary["reactions"].values()])
    assert result.summary["converged"]


def test_a_spring_under_the_tip_of_a_long_cantilever():
    l, k = 1000.0, 0.2
    spring = {"name": "stay", "node": "T1", "z": l, "direction": (0, 5, 0), "stiffness": k}
    case = two_cell(l, springs=[spring], diaphragms=[{"z": l}], analysis={"order": 4})
    assert vertical(case)[1] == pytest.approx(10 * l**4 / (8 * EI) / (l**3 / (3 * EI) + 1 / k), rel=1e-3)


def test_a_bearing_holds_the_mean_displacement_over_its_length():
    result = bs.solve(two_cell(bearings=[bearing("B1", 20, length=2.0, settlement=(0, -0.001, 0))]), order=6)
    assert result.field("uy", ("B1", "T1"), 0, 20, gauge=2.0) == pytest.approx(-0.001, rel=1e-9)


def test_a_girder_that_nothing_holds_along_z_has_no_mean_uz_at_its_start():
    result = bs.solve(two_cell(supports=SIMPLE), order=4)
    s, weights = np.polynomial.legendre.leggauss(4)
    areas = [0.042, 0.042, 0.036, 0.036, 0.02, 0.02, 0.02]
    uz = np.array([result.field("uz", plate[:2], (s + 1) / 2, 0) for plate in result.case.section.plates])
    assert abs(areas @ uz @ weights) < 1e-12 * abs(uz).max()


def test_bearings_that_hold_the_same_motion_share_it_and_say_so():
    case = on_bearings(30, [0, 30], loads=[line(force=(4, 0, 0))])
    summary = bs.solve(case.replace(bearings=[b.replace(fixed="xy") for b in case.bearings])).summary
    assert [r["force"][0] for r in summary["reactions"].values()] == pytest.approx([-30] * 4)
    assert any("held twice" in note for note in summary["notes"])


ANGLE = general_section({"T1": [0, 0], "a": [1, 0], "b": [0, 1]}, "T1-a T1-b")
PLATE = general_section({"T1": [0, 0], "a": [1, 0]}, "T1-a")
KINKED = general_section(
    {"T0": [0, 1], "m": [1, 1.00001], "T1": [2, 1], "a": [2, 0], "b": [0, 0]}, "T0-m m-T1 T1-a a-b b-T0"
)
FOUR = [bearing(node, z) for z in (0, 30) for node in ("B0", "B2")]
HELD = [b | {"fixed": "xy"} for b in FOUR[::2]] + FOUR[1::2]


@pytest.mark.parametrize(
    ("theory", "changes", "message"),
    [
        *((theory, {"supports": SIMPLE[:1]}, "free to turn about x, turn about y") for theory in THEORIES),
        ("shell", {"supports": [{"z": 12, "type": "simple"}]}, "free to turn about x, turn about y;"),
        (
            "shell",
            {"supports": []},
            "free to slide along x, slide along y, turn about x, turn about y, twist",
        ),
        ("shell", {"supports": [], "bearings": FOUR}, "free to slide along x, turn about y;"),
        ("shell", {"supports": [], "bearings": HELD[:2]}, "free to twist about z;"),
        ("hinged", {"supports": [], "bearings": HELD}, "distort at its hinges"),
        ("hinged", {"supports": SIMPLE[:1], "bearings": HELD[1:2]}, "distort at its hinges"),
        ("shell", {"supports": SIMPLE, "loads": [line(force=(0, 0, 1))]}, "along z against a net load of 30"),
        (
            "hinged",
            {"section": TWO_CELLS | {"overhang": 1}, "loads": [line("TL")]},
            "loads.0: acts across the overhang",
        ),
        ("hinged", {"section": ANGLE}, "free to twist"),
        ("vlasov", {"section": PLATE}, "is flat"),
        ("vlasov", {"section": KINKED}, "at m are almost in line"),
        ("shell", {"section": ANGLE, "diaphragms": [{"z": 3, "t": 0.01}]}, "no closed cell"),
        ("shell", {"bearings": [bearing("B0", 0, settlement=(0, -1, 0))]}, "bearings.0.settlement: settles"),
        ("shell", {"section": TWO_CELLS | {"overhang": 1e-5}}, "rounding has spoilt"),
        ("shell", {"section": TWO_CELLS | {"cells": [3.0] * 60}, "analysis": {"order": 12}}, "limit of 4000"),
    ],
)
def test_what_cannot_be_solved_is_refused(theory, changes, message):
    with pytest.raises(bs.InputError, match=message):
        bs.solve(two_cell(**changes), theory=theory)


def test_a_flat_plate_and_an_angle_are_beams_in_the_theories_that_take_them():
    strip = bs.solve(two_cell(40, section=PLATE, material={"E": 2e8, "nu": 0}), order=4)
    assert strip.field("uy", ("T1", "a"), 0.5, 40) == pytest.approx(
        -10 * 40**4 / (8 * 2e8 * 1e-6 / 12), rel=1e-3
    )
    # Equal legs: Ixx = Iyy = 5 t / 24 and Ixy = -t / 8, loaded through the shear centre.
    angle = bs.solve(two_cell(200, section=ANGLE), theory="vlasov", order=4)
    flexibility = (5 / 24) / ((5 / 24) ** 2 - 1 / 64) / 0.01
    assert angle.field("uy", ("T1", "a"), 0, 200) == pytest.approx(
        -10 * 200**4 / (8 * 2e8) * flexibility, rel=1e-3
    )


@pytest.mark.slow
def test_many_rigid_bearings_on_narrow_strips_do_not_move():
    """Their flexibility matrix is ill-conditioned, and magnifies any rounding that it does not share."""
    places = 1.5 * np.arange(20) + 0.75
    seats = [bearing("B0", z, "xyz", length=0.1) for z in places]
    result = bs.solve(two_cell(bearings=seats, loads=[line("T0")]))
    assert result.summary["converged"]
    moved = result.field("uy", ("B0", "B1"), 0, places, gauge=0.1)
    assert abs(moved).max() < 1e-4 * result.summary["scale"]["uy"]
