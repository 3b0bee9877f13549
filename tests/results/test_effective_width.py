"""Effective widths on real decks: sloping, ribbed and braced."""

import numpy as np
import pytest
from numpy.polynomial.legendre import leggauss

import boxstrip as bs
from boxstrip.results.formatting import text_summary
from girders import CLAMPED, SIMPLE, TWO_CELLS, general_section, line, two_cell

RIBS = {"area": 0.006, "spacing": 0.6, "eccentricity": -0.17, "inertia": 5e-5}
RIBBED = {"cells": [6.6], "depth": 3.0, "top": 0.014, "bottom": 0.016, "webs": 0.014, "top_ribs": RIBS}
BOX = {"T0": [-4, 2], "T1": [4, 2], "B0": [-4, 0], "B1": [4, 0]}
SHAPES = {
    "crossfall": general_section(
        BOX | {"TL": [-7, 1.925], "C": [0, 2.1], "TR": [7, 1.925]}, "TL-T0 T0-C C-T1 T1-TR B0-T0 B1-T1 B0-B1"
    ),
    "streamlined": general_section(
        {"T0": [-9, 2], "T1": [9, 2], "B0": [-9, 1.1], "B1": [9, 1.1], "K0": [-5, 0], "K1": [5, 0]},
        "T0-T1 B0-T0 B1-T1 B0-K0 K0-K1 K1-B1",
    ),
    "one overhang": general_section(BOX | {"TL": [-8, 2]}, "TL-T0 T0-T1 B0-T0 B1-T1 B0-B1"),
    "a tee stiffener": general_section(
        BOX | {"C": [1, 2], "S": [1, 1.7], "SL": [0.9, 1.7], "SR": [1.1, 1.7]},
        "T0-C C-T1 C-S SL-S S-SR B0-T0 B1-T1 B0-B1",
    ),
}
ON_WEBS = line("T[01]", (0, -16.5, 0))
ON_DECK = {"type": "surface", "wall": ["T*", "T*"], "force": [0, -5, 0]}


def span(section, length=40.0, **changes):
    return two_cell(length, **{"section": section, "supports": SIMPLE, "loads": [ON_WEBS]} | changes)


@pytest.mark.parametrize("theory", ["shell", "vlasov"])
@pytest.mark.parametrize("shape", SHAPES)
def test_without_shear_lag_the_ratio_is_one_whatever_the_shape(shape, theory):
    # Shear lag falls as (width / span)^2, and the span is over a hundred widths.
    result = bs.solve(span(SHAPES[shape], 2000.0), theory=theory, order=4)
    for gauge in ["bay"] if shape == "one overhang" else ["bay", 0]:
        for panel in result.panels:
            assert result.effective_width(panel, 1000, gauge).value == pytest.approx(1, abs=1e-3), panel


def test_a_crossfall_does_not_read_as_negative_shear_lag():
    result, z = bs.solve(span(SHAPES["crossfall"], 50.0), order=6), 25
    x, weights = leggauss(8)
    half = ("T0", "C"), (x + 1) / 2, z
    mean = (weights @ result.sigma_z(*half)) / (weights @ result.beam_stress(*half))
    ratio = result.effective_width("T0-T1", z).value
    assert ratio == pytest.approx(mean / result.shear_lag(("T0", "C"), 0, z).value)
    assert ratio < 1


def test_a_plain_level_flange_has_its_mean_stress_over_that_at_its_webs():
    result = bs.solve(
        two_cell(section=TWO_CELLS | {"overhang": 1.5}, loads=[line("T1", (3, -10, 0))]), order=6
    )
    x, weights = leggauss(8)
    for wall, webs in ((("T0", "T1"), [0, 1]), (("TL", "T0"), [1])):
        mean = weights @ result.sigma_z(wall, (x + 1) / 2, 4.0) / 2
        expected = mean / result.sigma_z(wall, webs, 4.0).mean()
        assert result.effective_width(wall, 4.0).value == pytest.approx(expected, rel=1e-9)


def troughed(count=4, width=4.8):
    """A deck with troughs as walls."""
    pitch, nodes = width / count, {"T0": [0, 2], "T1": [width, 2], "B0": [0, 0], "B1": [width, 0]}
    deck, walls = ["T0"], "B0-T0 B1-T1 B0-B1"
    for i in range(count):
        x = (i + 0.5) * pitch
        nodes |= {f"Ta{i}": [x - 0.3, 2], f"Tb{i}": [x + 0.3, 2]}
        nodes |= {f"Ra{i}": [x - 0.15, 1.75], f"Rb{i}": [x + 0.15, 1.75]}
        deck += [f"Ta{i}", f"Tb{i}"]
        walls += f" Ta{i}-Ra{i} Ra{i}-Rb{i} Rb{i}-Tb{i}"
    plates = (f"{a}-{b}" for a, b in zip(deck, [*deck[1:], "T1"], strict=True))
    return general_section(nodes, " ".join([walls, *plates]), 0.012)


@pytest.mark.parametrize(("section", "order"), [(RIBBED, 8), (troughed(), 4)], ids=["smeared", "as walls"])
def test_the_local_bending_of_stiffeners_is_not_shear_lag(section, order):
    # A uniformly loaded simple span has positive shear lag, wherever across it the load stands.
    case = span(section, diaphragms=[{"count": 9, "t": 0.012}], loads=[ON_DECK])
    result = bs.solve(case, order=order)
    on_webs = bs.solve(case.replace(loads=[ON_WEBS]), order=order).effective_width("T0-T1", 18).value
    ratio = result.effective_width("T0-T1", 18).value
    assert ratio < 1
    assert ratio == pytest.approx(on_webs, abs=0.03)


def test_the_bay_mean_has_no_ripple_and_the_summary_says_what_it_was_averaged_over():
    case = span(RIBBED, diaphragms=[{"count": 9, "t": 0.012}], loads=[ON_DECK])
    result, z = bs.solve(case, order=8), np.linspace(16, 20, 17)
    over_bay = result.effective_width("T0-T1", z, "bay").value
    np.testing.assert_allclose(over_bay, result.effective_width("T0-T1", z, 4.0).value)
    assert np.ptp(over_bay) < 0.005 < 0.1 < np.ptp(result.effective_width("T0-T1", z).value)

    found = result.summary["panels_over_gauge"]["T0-T1"]
    assert list(found) == ["sagging"]
    assert (found["sagging"]["z"], found["sagging"]["gauge"]) == pytest.approx((20, 4))
    assert found["sagging"]["effective_width"] == pytest.approx(over_bay[-1])
    table = next(t for t in text_summary(result.summary, case).tables if "Effective" in t.title)
    assert table.rows[0][table.header.index("averaged over")] == "4"


def test_long_bays_are_not_averaged_over_since_that_would_hide_the_root():
    result = bs.solve(two_cell(supports=CLAMPED, diaphragms=[{"count": 3}]), order=6)
    (root,) = result.summary["panels_over_gauge"]["T0-T1"].values()
    assert (root["z"], root["gauge"]) == (0.375, 0.75)


def test_a_continuous_girder_has_a_width_at_the_pier_and_in_the_span():
    case = span(TWO_CELLS, 80.0, supports=[*SIMPLE, {"z": 40, "type": "simple"}], loads=[line()])
    found = bs.solve(case, order=6).summary["panels_over_gauge"]["B0-B1"]
    assert found["hogging"]["z"] == 40
    assert found["sagging"]["z"] == pytest.approx(15, abs=1)  # 3 l / 8
    assert found["hogging"]["effective_width"] < found["sagging"]["effective_width"] < 1


def test_torsion_alone_gives_no_width():
    case = two_cell(loads=[line("T0"), line("T2", (0, 10, 0))])
    summary = bs.solve(case, order=4).summary
    assert summary["panels_over_gauge"] == {}
    assert any("no effective width is given" in note for note in text_summary(summary, case).notes)


def test_a_soffit_that_meets_its_webs_near_the_neutral_axis_is_named_and_not_given():
    case = span(SHAPES["streamlined"], 60.0, diaphragms=[{"count": 9, "t": 0.01}])
    summary = bs.solve(case, order=4).summary
    assert list(summary["panels_over_gauge"]) == ["T0-T1"]
    assert "no effective width is given for B0-B1" in text_summary(summary, case).notes[-1]
