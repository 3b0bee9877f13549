"""The picture of an input."""

import subprocess
import sys
from itertools import combinations

import numpy as np
import pytest

import boxstrip as bs
from boxstrip import plots
from boxstrip.io.examples import shipped
from boxstrip.plots.input import input_figure
from girders import STEEL, TWO_CELLS, line, point, two_cell


def texts(ax):
    return [text.get_text() for text in ax.texts]


def test_it_needs_neither_a_solve_nor_numba(tmp_path):
    script = (
        "import sys; from boxstrip.cli import main\n"
        f"main(['plot', {str(shipped('stayed_cantilever'))!r}, '-o', 'a.png'], standalone_mode=False)\n"
        "assert not {'numba', 'boxstrip_kernels', 'scipy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    assert (tmp_path / "a.png").stat().st_size > 10_000


def test_nodes_loads_and_probes_are_where_they_were_typed():
    probes = [{"name": "p", "wall": ["T1", "T0"], "s": 0.25, "z": "50%"}]
    case = two_cell(units={"force": "kN", "length": "m"}, loads=[line("T2", (3, -4, 0))], probes=probes)
    ax = plots.plot_section(case)
    assert {"T0", "T1", "T2", "B0", "B1", "B2", "(3, \u22124, 0) kN/m", "t = 0.014"} <= set(texts(ax))
    (arrow,) = (text for text in ax.texts if text.arrow_patch)
    run = np.subtract(arrow.xy, arrow.xyann)
    assert run / np.hypot(*run) == pytest.approx([0.6, -0.8])
    assert arrow.xyann == pytest.approx([3, 1], abs=0.05)
    for drawn, place in (ax, [-0.75, 1]), (plots.plot_elevation(case), [15, 1]):
        assert next(k for k in drawn.lines if k.get_marker() == "D").get_xydata().tolist() == [place]


def test_labels_keep_off_each_other():
    ax = plots.plot_section(bs.read_case(shipped("composite_pi")))
    ax.figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in ax.texts if text.get_text() and text.get_visible()]
    assert len(boxes) > 20
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_a_train_shares_a_row_and_loads_left_out_are_counted():
    loads = [point("T1", z) for z in range(30)] + [line(force=(0, -q, 0)) for q in range(1, 21)]
    ax = plots.plot_elevation(two_cell(loads=loads))
    assert texts(ax).count("point on T1: (0, \u2212100, 0)") == 1
    assert "5 more loads are not drawn" in ax.get_legend_handles_labels()[1]


def test_a_section_alone():
    assert len(input_figure(bs.Case(material=STEEL, section=TWO_CELLS)).axes) == 1


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("box_on_bearings", "B0 xyz, B1 y settles"),
        ("heated_deck", "temperature on T1-B1: ΔT = 8"),
        ("stepped_plates", "line on T1: (0, \u221210, 0) to (0, \u221240, 0)"),
        ("wheel_patch", "surface on T1-T0 (s = 0.2 to 0.6): (0, \u2212400, 0)"),
    ],
)
def test_every_kind_of_load_and_restraint(name, shown):
    assert shown in texts(input_figure(bs.read_case(shipped(name))).axes[1])
