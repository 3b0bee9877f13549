import math
import re

import pytest
from pydantic import Field

import boxstrip as bs
from boxstrip.model import base
from girders import SIMPLE, TWO_CELLS, general_section, line, point, two_cell

SQUARE = {"T0": [0, 1], "T1": [1, 1], "B0": [0, 0], "B1": [1, 0]}
BOX = "T0-T1 B0-B1 B0-T0 B1-T1"
PROBE = {"name": "p", "wall": ["T0", "T1"], "s": 0.5, "z": 1}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"suports": []}, "suports: unknown key; did you mean 'supports'?"),
        ({"section": TWO_CELLS | {"dept": 2}}, "section.dept: unknown key; did you mean 'depth'?"),
        ({"material": {"E": 2e8}}, "material.nu: missing"),
        ({"material": {"E": math.nan, "nu": 0.3}}, "material.E: should be a finite number"),
        ({"material": {"E": -1, "nu": 0.3}}, "material.E: should be greater than 0"),
        ({"material": {"E": 1e308, "nu": 0.3}}, "material.E: is beyond 1e+30"),
        ({"material": {"E": True, "nu": 0.3}}, "material.E: true is not a number"),
        ({"material": {"E": 1, "nu": 0.5}}, "material.nu: should be less than 0.5"),
        ({"section": TWO_CELLS | {"top": [0.01, -1]}}, "section.top.1: should be greater than 0"),
        ({"section": TWO_CELLS | {"webs": [0.01, 0.01]}}, "section.webs: has 2 thicknesses"),
        ({"section": TWO_CELLS | {"top": 14}}, "section.top: a thickness of 14 exceeds the whole section"),
        ({"section": TWO_CELLS | {"cells": []}}, "section.cells: needs at least one cell"),
        ({"section": TWO_CELLS | {"cells": 3}}, "needs one of cell_width and width"),
        ({"section": TWO_CELLS | {"cells": 10**9, "width": 3}}, "past the limit of 2000"),
        ({"section": TWO_CELLS | {"booms": {"B7": 1}}}, "section.booms.B7: unknown node"),
        (
            {"section": general_section(SQUARE, BOX) | {"depth": 1}},
            "section.depth: belongs to the short form",
        ),
        ({"section": general_section(SQUARE, BOX + " T0-X")}, "section.walls.4.to: unknown node 'X'"),
        ({"section": general_section(SQUARE, BOX + " T1-T0")}, "section.walls.4: T1-T0 is doubled"),
        ({"section": general_section(SQUARE, BOX + " T1-T1")}, "section.walls.4: wall T1-T1 has zero length"),
        ({"section": general_section(SQUARE | {"X": [1, 1]}, BOX + " T1-X")}, "has zero length"),
        ({"section": general_section(SQUARE, BOX + " T0-B1 T1-B0")}, "wall T0-B1 crosses T1-B0"),
        ({"section": general_section(SQUARE | {"X": [0.5, 1]}, BOX + " B0-X")}, "touches node X"),
        ({"section": general_section(SQUARE | {"X": [2, 1]}, BOX + " T0-X")}, "touches node T1"),
        ({"section": general_section(SQUARE, "T0-T1 B0-B1")}, "more than one piece"),
        ({"section": general_section(SQUARE | {"X": [5, 5]}, BOX)}, "section.nodes.X: no wall ends"),
        ({"supports": [{"z": 31, "type": "simple"}]}, "supports.0.z: is at z = 31, outside the girder"),
        ({"supports": [{"z": 0, "type": "fixed"}]}, "supports.0.type: should be 'clamped' or 'simple'"),
        ({"supports": [{"z": "half", "type": "simple"}]}, "supports.0.z: 'half' is no place"),
        ({"diaphragms": [{"count": 10**9}]}, "past the limit of 5000"),
        ({"diaphragms": [{"t": 0.01}]}, "diaphragms.0.z: give either z"),
        ({"loads": [line("t1")]}, "loads.0.node: unknown node 't1'; did you mean 'T1'?"),
        ({"loads": [line(force=(0, 1))]}, "loads.0.force"),
        ({"loads": [line(force=(0, math.inf, 0))]}, "loads.0.force.1: should be a finite number"),
        ({"loads": [line(z=3)]}, "loads.0.z: a line load takes"),
        ({"loads": [line(**{"from": 5, "to": 5})]}, "loads.0.from: must be less than to"),
        ({"loads": [point("T1", None)]}, "loads.0.z: missing"),
        ({"loads": [line(case="a"), line()]}, "loads.1.case: missing"),
        ({"loads": [line(case="dead")], "combinations": {"u": {"ded": 1}}}, "did you mean 'dead'"),
        ({"material": {"E": 1, "nu": 0}, "loads": [{"type": "temperature", "change": 1}]}, "add alpha"),
        ({"probes": [PROBE, PROBE]}, "probes.1.name: the name 'p' is used twice"),
        ({"probes": [PROBE | {"wall": ["T0", "T2"]}]}, "probes.0.wall: no wall joins T0 and T2"),
        ({"probes": [PROBE | {"s": 1.2}]}, "probes.0.s: should be less than or equal to 1"),
        ({"probes": [PROBE | {"gauge": 31}]}, "probes.0.gauge: is longer than the girder"),
        ({"bearings": [{"node": "B0", "z": 0, "length": 1, "fixed": "y"}]}, "bearings.0.z: reaches z = -0.5"),
        ({"bearings": [{"node": "B0", "z": 0}]}, "bearings.0.fixed: holds nothing"),
        ({"analysis": {"order": 99}}, "analysis.order: should be less than or equal to 20"),
    ],
)
def test_bad_input_names_the_key_and_the_cause(changes, message):
    with pytest.raises(bs.InputError, match=re.escape(message)):
        two_cell(**changes)


def test_the_short_form():
    section = two_cell(section=TWO_CELLS | {"cells": [2, 4], "top": [0.02, 0.03], "overhang": 1}).section
    assert [section.points[name] for name in ("TL", "T1", "B2", "TR")] == [(-4, 1), (-1, 1), (3, -1), (4, 1)]
    assert [plate[:3] for plate in section.plates[-2:]] == [("TL", "T0", 0.02), ("T2", "TR", 0.03)]
    for more in ({"cell_width": 3}, {"width": 6}):
        assert two_cell(section=TWO_CELLS | {"cells": 2} | more).section.points == two_cell().section.points


@pytest.mark.parametrize(
    ("changes", "row", "places"),
    [
        ({}, {"count": 3}, [10, 20, 30]),
        ({"supports": SIMPLE}, {"count": 2}, [10, 20]),
        ({"supports": SIMPLE}, {"count": 3, "from": 5, "to": "50%"}, [5, 10, 15]),
        ({"supports": []}, {"count": 1}, [15]),
        ({}, {"count": 0}, []),
    ],
)
def test_a_row_of_diaphragms(changes, row, places):
    assert [z for z, _ in two_cell(diaphragms=[row], **changes).diaphragm_places()] == places


def test_keys_and_keywords_in_any_letter_case():
    case = two_cell(material={"e": 2e8, "NU": 0.3}, supports=[{"Z": 0, "Type": "CLAMPED"}])
    assert (case.material.E, case.supports[0].type) == (2e8, "clamped")


def test_a_case_survives_its_own_dictionary():
    case = two_cell(loads=[line(**{"from": "10%"})], probes=[PROBE])
    assert bs.Case(**case.to_dict()).to_dict() == case.to_dict()
    assert "join_within" not in case.to_dict()["section"]
    assert case.replace(girder={"length": 50}).extent(case.loads[0]) == (5, 50)


@pytest.mark.parametrize("name", ["Number", "Positive", "NonNegative", "Share", "Poisson", "Count"])
def test_one_keys_default_does_not_pass_to_a_required_key_of_its_type(name):
    class Keys(base.Model):
        optional: getattr(base, name) = 1
        required: getattr(base, name) = Field(description="It has no default.")

    with pytest.raises(bs.InputError, match="required: missing"):
        Keys()
