"""The chord's figures draw the result that they are given."""

import pytest
from matplotlib.figure import Figure

from boxstrip.chord import influence_line, read_chord, solve_chord
from boxstrip.io.examples import shipped
from boxstrip.plots.chord import plot_chord_moment, plot_influence, plot_truss

CASE = read_chord(shipped("pratt_truss"))


@pytest.fixture
def ax():
    return Figure().add_subplot()


def test_the_truss_names_its_joints(ax):
    assert [label.get_text() for label in plot_truss(CASE, ax).texts] == list(CASE.nodes)
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("x (m)", "y (m)")


def test_both_methods_are_drawn_for_the_same_stage(ax):
    plot_chord_moment(solve_chord(CASE).stage("steel"), ax)
    for line, method in zip(ax.lines[:2], ("exact", "kani"), strict=True):
        assert line.get_ydata() == pytest.approx(
            solve_chord(CASE, method).stage("steel").moment(line.get_xdata())
        )
    assert ax.get_ylabel() == "sagging moment (kN m)"


def test_influence_lines_share_axes(ax):
    for at in ("U2", 6.5):
        plot_influence(influence_line(CASE, at), ax)
    labels = [label.get_text() for label in ax.get_legend().texts]
    assert labels == ["U2: composite, exact", "x = 6.5: composite, exact"]
