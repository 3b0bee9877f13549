"""Curves, haunches, walls that thicken across, and tendons, as input."""

import json

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.girder.stations import geometry_of
from girders import SIMPLE, general_section, line, two_cell

DEEPER = {"at": 15, "nodes": ["B*"], "move": [0, -1]}
THICKER = {"at": 15, "walls": [["B0", "B1"]], "t": 0.002}


def tendon(path=((0, 0.5), (30, 0.5)), **more):
    return {"loads": [{"type": "tendon", "wall": ["T0", "B0"], "path": path, "force": 100} | more]}


def haunch(**changes):
    return {"haunches": [DEEPER | changes]}


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"curves": [{"radius": 2.5}]}, "curves.0.radius", "centre of curvature is at x = 2.5.*node T2"),
        ({"curves": [{"radius": np.inf, "radius_to": -3}]}, "curves.0.radius_to", "z = 30 the centre"),
        (
            {"curves": [{"radius": 5}], **haunch(nodes=["T2"], move=[3, 0])},
            "curves.0.radius",
            "reaches x = 6",
        ),
        ({"curves": [{"radius": 0}]}, "curves.0.radius", "no radius"),
        ({"curves": [{"radius": np.nan}]}, "curves.0.radius", "no radius"),
        ({"curves": [{"radius": True}]}, "curves.0.radius", "no radius"),
        ({"curves": [{"to": 10}]}, "curves.0.radius", "missing"),
        ({"curves": [{"radius": 50, "to": 40}]}, "curves.0.to", "outside the girder"),
        (
            {"curves": [{"radius": 50, "to": 20}, {"radius": 90, "from": 15}]},
            "curves.1",
            "curves.0 from z = 15 to 20",
        ),
        (haunch(move=[0, 2]), "haunches.0.move", "closes wall B0-T0 up near z = 15"),
        (haunch(move=[0, 3]), "haunches.0.move", "closes wall B0-T0 up"),
        (haunch(nodes=["B1"], move=[0.5, 2.7]), "haunches.0.move", "takes node B1 into wall T1-T2"),
        (haunch(nodes=["B0"], move=[4, 0]), "haunches.0.move", "closes wall B0-B1"),
        (haunch(to=15), "haunches.0.at", "makes node B0 jump at z = 15"),
        (haunch(**{"from": 20}), "haunches.0.at", "outside the haunch"),
        (haunch(at=[16, 14]), "haunches.0.at", "must rise"),
        (haunch(power=0.5), "haunches.0.power", "greater than or equal to 1"),
        (haunch(nodes=["C*"]), "haunches.0.nodes", "unknown node"),
        (haunch(nodes=[]), "haunches.0.nodes", "is empty"),
        (haunch(move=None), "haunches.0.move", "nodes and move go together"),
        (haunch(t=0.02), "haunches.0.walls", "walls and t go together"),
        ({"haunches": [{"at": 15}]}, "haunches.0.nodes", "changes nothing"),
        ({"haunches": [THICKER | {"t": 20}]}, "haunches.0.t", "same unit"),
        ({"haunches": [THICKER, THICKER]}, "haunches", "leave wall B0-B1 no thickness"),
        (tendon([[0, 0.5], [30, 2.1]]), "loads.0.path", "leaves wall B0-T0: at z = 30 it is 2.1 across"),
        (tendon([[0, 0.1], [10, 1.9], [30, 1.9]], shape="parabolas"), "loads.0.path", "at z = 20 it is 2.5"),
        (tendon([[0, 1.5], [30, 1.5]]) | haunch(move=[0, 1]), "loads.0.path", "between 0 and 1 there"),
        (tendon([[0, 1], [30, 1]], shape="parabolas"), "loads.0.path", "parabolas need 3, 5"),
        (tendon([[0, 1]]), "loads.0.path", "two anchors"),
        (tendon([[0, 1], [20, 1], [10, 1]]), "loads.0.path.2", "with z rising"),
        (tendon([[0, 1], [31, 1]]), "loads.0.path.1", "outside the girder"),
        (tendon(force=-100), "loads.0.force", "greater than 0"),
        (tendon(force=[0, 0, 100]), "loads.0.force", "number"),
        (tendon(wall=["T0", "B1"]), "loads.0.wall", "no wall joins"),
        (tendon(**{"from": 3}), "loads.0.from", "a tendon load takes"),
    ],
)
def test_bad_input(changes, key, words):
    with pytest.raises(bs.InputError, match=words) as refusal:
        two_cell(**changes)
    assert refusal.value.key == key


def test_a_girder_that_is_free_to_turn_about_its_centre_takes_no_load_that_turns_it():
    curved = {"supports": SIMPLE, "curves": [{"radius": 60}]}
    with pytest.raises(bs.InputError, match=r'free to turn in plan.*fixed = "z"'):
        bs.solve(two_cell(**curved, loads=[line(force=[0, 0, 1])]), order=3)
    radial = bs.solve(two_cell(**curved, loads=[line(force=[-1, -10, 0])]), order=3)
    # A ring under pressure, cut: each radial reaction is p R tan(half the angle).
    assert radial.summary["reactions"]["supports.0"]["force"][0] == pytest.approx(60 * np.tan(0.25), rel=1e-6)


def test_a_girder_that_only_its_curve_holds_along_z_says_so():
    supports = [*SIMPLE, {"z": 15, "type": "simple"}]
    summary = bs.solve(two_cell(supports=supports, curves=[{"from": 15, "radius": 60}]), order=3).summary
    assert any("only the curve keeps the girder from sliding" in note for note in summary["notes"])


@pytest.mark.parametrize("shape", [{"curves": [{"radius": 60}]}, haunch()])
def test_a_mechanism_is_named(shape):
    with pytest.raises(bs.InputError, match=r"mechanism, free to .*turn about x"):
        bs.solve(two_cell(supports=SIMPLE[:1], **shape), order=3)


def test_a_haunch_is_the_contracts():
    table = {"at": [12, 16], "from": 4, "to": "100%", "power": 3, "walls": [["B0", "B1"]], "t": 0.052}
    steps = [{"from": 20, "walls": [["B0", "B1"]], "t": 0.02}]
    geometry = geometry_of(
        two_cell(haunches=[DEEPER | table, DEEPER | {"move": [0, -0.5], "power": 1}], steps=steps)
    )
    sections = geometry.sections(np.array([3.0, 8.0, 15.0, 23.0]))
    first, second = np.array([0, 1 / 8, 1, 1 / 8]), np.array([3, 8, 15, 7]) / 15
    assert sections.xy[:, 3, 1] == pytest.approx(-1 - first - 0.5 * second)
    assert sections.plates.t[:, 2] == pytest.approx([0.012, 0.017, 0.052, 0.024])
    assert geometry.kinks.tolist() == [12, 15, 16]


def test_two_haunches_may_meet_where_both_are_whole():
    geometry = geometry_of(two_cell(haunches=[DEEPER | {"to": 15}, DEEPER | {"from": 15, "power": 1}]))
    assert geometry.nodes([7.5, 15, 22.5])[:, 3, 1] == pytest.approx([-1.25, -2, -1.5])


def test_a_clothoid_is_fresnels():
    from scipy.special import fresnel

    geometry = geometry_of(two_cell(curves=[{"radius": np.inf, "radius_to": -10}]))
    unit = np.sqrt(np.pi * 10 * 30)
    sine, cosine = fresnel(30 / unit)
    assert geometry.alignment.position(30) == pytest.approx([-unit * sine, 0, unit * cosine], abs=1e-12)


def test_a_split_wall_keeps_its_taper():
    section = general_section({"a": [0, 0], "b": [4, 0], "c": [1, 0.001], "d": [1, 2]}, "a-b c-d") | {
        "join_within": 0.01
    }
    section["walls"][0]["t"] = [0.02, 0.06]
    plates = bs.Case(material={"E": 1, "nu": 0}, section=section).section.plates
    assert [plate.edge_thickness for plate in plates[:2]] == [
        pytest.approx((0.02, 0.03)),
        pytest.approx((0.03, 0.06)),
    ]


def test_a_case_survives_strict_json():
    case = two_cell(curves=[{"radius": np.inf, "radius_to": 80}], **haunch(at=["40%", 14]), **tendon())
    assert bs.Case(**json.loads(json.dumps(case.to_dict(), allow_nan=False))) == case
    assert not {"curves", "haunches"} & set(two_cell().to_dict())
