"""The buckling figures."""

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.plots._common.canvas import save_figure
from boxstrip.plots.buckling import buckling_figure, plot_buckled_section, plot_signature
from girders import two_cell


def test_the_curve_and_the_mode_are_drawn_with_their_units():
    curve = bs.buckle(two_cell(units={"force": "kN", "length": "m"}))
    ax = plot_signature(curve)
    assert ax.lines[0].get_ydata() == pytest.approx(curve.critical_stress)
    assert ax.get_ylabel() == "critical stress (kN/m\u00b2)"
    ax = plot_buckled_section(curve)
    moved = [
        abs(b.get_ydata() - a.get_ydata()).max() for a, b in zip(ax.lines[:7], ax.lines[7:], strict=True)
    ]
    assert np.argmax(np.round(moved, 6)) == 2  # the bottom flange
    assert ax.get_title() == "13423 at 2.683"


@pytest.mark.parametrize(
    "options", [{"half_wavelengths": 500}, {"N": 1, "Mx": 0.4, "My": 0.63, "half_wavelengths": [50, 60]}]
)
def test_a_single_point_or_an_infinite_curve_can_be_drawn(options, tmp_path):
    save_figure(buckling_figure(bs.buckle(two_cell(title="$x^$"), **options)), tmp_path / "curve.png")
    assert (tmp_path / "curve.png").stat().st_size
