"""Figures of girders with stiffeners, wheels, wind noses and many diaphragms, and what they read."""

import gc
import weakref

import numpy as np
import pytest

import boxstrip as bs
from boxstrip import plots
from boxstrip.plots import figures
from boxstrip.plots._common.page import entitle
from boxstrip.plots._common.readings import places, survey
from boxstrip.plots._common.walls import flanges, outline_of
from boxstrip.results.grid import Sample
from boxstrip.results.summary import Summary
from girders import general_section, line, point, two_cell


@pytest.fixture(scope="module")
def wheel(troughed):
    return bs.solve(troughed, theory="vlasov", order=2).load_case("wheel")


def flange_names(case):
    outline = outline_of(case)
    return {side: list(map(outline.wall_name, walls)) for side, walls in flanges(outline).items()}


def test_troughs_are_no_flange_and_get_no_ordinates(wheel):
    assert [len(walls) for walls in flange_names(wheel.case).values()] == [21, 1]
    ax = plots.plot_stress(wheel, 6.0)
    curve = next(k.get_xdata() for k in ax.lines if len(k.get_xdata()))
    assert "stiffeners: by colour" in ax.get_legend_handles_labels()[1]
    assert len(curve) % 24 == 0  # the deck's 21 walls, the soffit and two webs
    assert len(ax.texts) < 20


def test_the_underside_of_a_wind_nose_is_not_the_top_flange():
    nodes = {"N": [-2.5, 1.9], "T0": [0, 3], "T1": [9, 3], "B0": [0, 1.4], "B1": [9, 0]}
    case = two_cell(section=general_section(nodes, "T0-T1 B0-B1 B0-T0 B1-T1 N-T0 N-B0"))
    assert flange_names(case) == {"top": ["T0-T1"], "bottom": ["N-B0", "B0-B1"]}


def test_curves_have_places_at_the_edges_and_the_middle_of_a_wheel(wheel):
    graph = np.concatenate([k.get_xdata() for k in plots.plot_flange_stress(wheel, 12.2).lines])
    for x in (graph, survey(wheel).points[:, 0, 0]):
        assert np.nanmin(abs(x[:, None] - [4.56, 4.62, 4.68]), axis=0).max() < 1e-9
    assert abs(places(wheel)[:, None] - [12.1, 12.2, 12.3]).min(axis=0).max() < 1e-9


def test_a_thousand_loads_need_no_more_sections_than_a_picture_can_show():
    supports = [{"z": 0, "type": "clamped"}, {"z": 20.011, "type": "simple"}]
    z = places(bs.Result(two_cell(loads=[point("T1", 0.03 * i) for i in range(1000)], supports=supports)))
    assert len(z) < 350
    assert {0, 20.011, 30} <= set(z)
    assert np.diff(z).max() < 0.2


def test_values_are_read_without_their_errors(wheel, monkeypatch):
    expected = wheel.sigma_z(("T0", "T1"), 0.5, 6.0)
    assert wheel.summary
    monkeypatch.setattr(Summary, "read", None)
    assert Sample(wheel, np.array([0.5]), 6.0).value("sigma_z")[0, 0, 0] == pytest.approx(expected)
    assert "greatest" in plots.plot_distortion(wheel).get_title("left")


def test_a_wall_named_backward_keeps_its_own_signs_along_the_girder(wheel):
    lines = [k for k in plots.plot_along(wheel, "tau", ("T21", "B1"), 0.3).lines if len(k.get_xdata()) > 9]
    z, tau = lines[0].get_xydata().T
    sure = np.isfinite(tau)
    assert sure.sum() > 20
    assert tau[sure] == pytest.approx(wheel.tau(("T21", "B1"), 0.3, z[sure]), abs=1e-6)


def test_what_figures_remember_does_not_keep_a_result_alive():
    result = bs.solve(two_cell(), theory="hinged", order=2)
    for draw in (figures.deformed, figures.stress, figures.forces, figures.widths):
        draw({"one": result})
    alive = weakref.ref(result)
    del result
    gc.collect()
    assert alive() is None


def test_a_slender_girder_says_that_it_is_shortened_and_what_is_not_ringed():
    result = bs.solve(two_cell(120.0, diaphragms=[{"count": 40}]), theory="hinged", order=2)
    ax = plots.plot_deformed(result)
    assert ax.get_title("left").endswith("lengths along z \u00f7 3")
    assert any("not ringed" in text for text in ax.get_legend_handles_labels()[1])


def test_a_trace_of_a_force_is_noted_and_not_drawn():
    result = bs.solve(two_cell(loads=[line(force=(0, -10, 0.001))]), theory="hinged", order=2)
    figure = figures.forces({"one": result})
    assert [ax.get_ylabel() for ax in figure.axes] == ["$M_x$", "$V_y$"]
    assert figure.texts[0].get_text().endswith("N 0.03")  # 0.001 over a length of 30


@pytest.mark.parametrize("kind", ["stress", "deformed", "flange", "along", "forces", "widths", "modes"])
def test_labels_stay_on_the_page_and_clear_of_other_rows(wheel, kind):
    figure = entitle(getattr(figures, kind)({"wheel": wheel}), "A title")
    figure.draw_without_rendering()
    parts = [*figure.axes, *figure.legends, *figure.texts]
    boxes = [part.get_tightbbox() for part in parts]
    for i, box in enumerate(boxes):
        assert figure.bbox.contains(*box.min)
        assert figure.bbox.contains(*box.max)
        assert not box.count_overlaps(boxes[:i])


def test_the_widths_of_one_load_case_are_named_for_it():
    result = bs.solve(two_cell(loads=[line(case="kerb")]), theory="hinged", order=2).load_case("kerb")
    assert figures.widths({"hinged theory": result}).axes[0].get_title("left").startswith("kerb\n")
