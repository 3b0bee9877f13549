import numpy as np
import pytest
from numpy.testing import assert_allclose

import boxstrip as bs
from boxstrip.formulas.cell import Plate, Ribs
from boxstrip.formulas.nakai import Deck
from boxstrip.section.outline import Outline
from boxstrip.width.cell_row import row_of
from girders import STEEL, TWO_CELLS, general_section

BOX = {"a": [0, 2], "b": [4, 2], "c": [0, 0], "d": [4, 0]}


def row(section, **options):
    case = bs.Case(material=STEEL, section=section)
    return row_of(Outline.of(case.section, case.material), **options)


def assert_same(deck, expected):
    assert_allclose(deck.cell_constants(), expected.cell_constants())
    assert_allclose(deck.stress_with(1.0, 0.8, 0.9).webs, expected.stress_with(1.0, 0.8, 0.9).webs)


def test_the_short_form_with_ribs_overhangs_and_a_boom():
    ribs = {"area": 0.003, "spacing": 0.3, "inertia": 1e-5}
    more = {"top_ribs": ribs | {"eccentricity": -0.12}, "bottom_ribs": ribs | {"eccentricity": 0.08}}
    deck = row(TWO_CELLS | more | {"cells": [3.0, 4.0], "overhang": 1.5, "booms": {"B1": 0.004}}).deck()
    top, bottom = Plate(0.014, Ribs(0.003, 0.3, 0.12, 1e-5)), Plate(0.012, Ribs(0.003, 0.3, 0.08, 1e-5))
    wing = 1.5 * (0.014 / 0.91 + 0.01)
    assert_same(deck, Deck([3, 4], 2, 0.01, top, bottom, [wing, 0, wing], [0, 0.004, 0]))


def test_names_directions_and_extra_nodes_do_not_matter():
    nodes = {"p": [17, 5], "q": [13, 5], "r": [10, 5], "m": [11, 5], "u": [10, 3], "v": [13, 3], "w": [17, 3]}
    section = general_section(nodes | {"k": [13, 4.5]}, "p-q r-m q-m w-v u-v r-u k-q k-v w-p")
    for wall, eccentricity in zip(section["walls"], (0.1, -0.1, 0.1), strict=False):
        wall["ribs"] = {"area": 0.003, "spacing": 0.3, "eccentricity": eccentricity}
    found = row(section)
    assert [sheet.nodes for sheet in found.top] == [("r", "m", "q"), ("q", "p")]
    assert_same(found.deck(), Deck([3, 4], 2, 0.01, Plate(0.01, Ribs(0.003, 0.3, 0.1)), Plate(0.01)))


def test_a_second_material_is_scaled_by_its_modular_ratio():
    section = general_section(BOX, "a-b c-d a-c b-d")
    section["walls"][0] |= {"t": 0.2, "E": 2.5e7}
    assert_same(row(section).deck(), Deck([4], 2, 0.01, Plate(0.025), Plate(0.01)))


def test_the_flanges_of_i_girders_are_lumped_and_a_sloping_web_keeps_its_area():
    nodes = BOX | {"d": [2.5, 0], "e": [-0.3, 0], "f": [0.2, 0]}
    found = row(general_section(nodes, "a-b a-c b-d e-c c-f"), transverse="free")
    assert_allclose(found.lumps, [[0, 0], [0.005, 0]])
    assert_allclose(found.t_w, [0.01, 0.0125])
    assert found.bottom == [None]


@pytest.mark.parametrize(
    ("nodes", "walls", "cause"),
    [
        ({}, "a-b a-c b-d", "the bay under a-b is open"),
        ({"d": [3, 0]}, "a-b c-d a-c b-d", "web 2 from the left slopes"),
        ({"b": [4, 2.1]}, "a-b c-d a-c b-d", "wall a-b is neither"),
        ({"m": [2, 2], "n": [2, 1.8]}, "a-m m-b m-n c-d a-c b-d", "wall m-n is neither"),
        ({"m": [-0.5, 1]}, "a-b c-d a-m m-c b-d", "straight web"),
        ({}, "c-d a-c b-d", "top flange does not run"),
        ({"c": [8, 2], "d": [9, 2]}, "a-b b-c c-d", "no web"),
    ],
)
def test_what_the_method_does_not_cover_is_refused(nodes, walls, cause):
    with pytest.raises(bs.InputError, match=cause):
        row(general_section(BOX | nodes, walls)).deck()


def test_a_panel_of_two_thicknesses_and_a_stray_boom_are_refused():
    section = general_section(BOX | {"m": [2, 2]}, "a-m m-b c-d a-c b-d")
    assert np.isclose(row(section).top[0].width, 4)
    with pytest.raises(bs.InputError, match="boom at m"):
        row(section | {"booms": {"m": 0.01}})
    section["walls"][1]["t"] = 0.02
    with pytest.raises(bs.InputError, match="walls a-m and m-b differ"):
        row(section)
