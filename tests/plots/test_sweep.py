"""A sweep's curves and maps show its rows, and say what they leave out."""

import numpy as np
import pytest

import boxstrip as bs
from boxstrip import plots
from sweeping import base_data, study

DEPTHS, TOPS = [1.5, 2.0, 2.5, 3.0], [0.012, 0.016, 0.02]


def swept(folder, *vary, **more):
    return bs.run_sweep(study(*vary, **more), folder / "sweep.h5", workers=1)


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    vary = {"section.depth": DEPTHS, "section.top": TOPS, "diaphragms.0.count": [1, 3]}
    return swept(tmp_path_factory.mktemp("grid"), vary, base_data(units={"force": "kN", "length": "m"}))


def curves(ax):
    return [line.get_xydata() for line in ax.lines if len(line.get_xdata())]


def test_a_curve_for_each_combination(grid):
    stress = grid.probes["deck"]["sigma_z"].reshape(4, 3, 2)
    assert len(curves(plots.plot_sweep_curves(grid))) == 6
    ax = plots.plot_sweep_curves(grid, "deck/sigma_z", where={"diaphragms.0.count": 3})
    assert np.array(curves(ax)).T.tolist() == [np.tile(DEPTHS, (3, 1)).T.tolist(), stress[..., 1].tolist()]
    assert ax.get_legend_handles_labels()[1][0] == "section.top = 0.012 m"
    assert ax.get_xlabel() == "section.depth (m)"


def test_a_map_names_what_it_holds_fixed(grid):
    ax = plots.plot_sweep_map(grid, "peak_uy", "section.top", "section.depth")
    assert ax.collections[0].get_array().tolist() == grid.peak["uy"].reshape(4, 3, 2)[..., 0].tolist()
    assert "diaphragms.0.count = 1" in ax.get_title("left")


def test_a_sample_is_dots(tmp_path):
    vary = {"section.depth": {"from": 1.5, "to": 3.0}, "section.top": {"from": 0.01, "to": 0.02}}
    sweep = swept(tmp_path, vary, design={"method": "sobol", "samples": 16})
    dots = plots.plot_sweep_map(sweep, "web/tau").collections[0]
    assert dots.get_offsets().T.tolist() == [column.tolist() for column in sweep.parameters.values()]
    assert dots.get_array().tolist() == sweep.probes["web"]["tau"].tolist()
    assert not curves(plots.plot_sweep_curves(sweep))


def test_parameters_that_move_together_make_one_curve(tmp_path):
    vary = {"section.depth": DEPTHS[:3], "section.top": TOPS}
    sweep = swept(tmp_path, vary, together=[list(vary)])
    assert len(curves(plots.plot_sweep_curves(sweep))) == 1
    with pytest.raises(bs.InputError, match="draw curves instead"):
        plots.plot_sweep_map(sweep)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("check", [0, 2])
def test_failed_rows_and_singular_probes_are_owned_up_to(tmp_path, check):
    base = base_data(probes=[{"name": "L/2 $x$", "wall": ["T0", "T1"], "s": 1, "z": 0}])
    sweep = swept(tmp_path, {"section.depth": [-1.0, 2.0, 3.0]}, base, check=check)
    title = plots.plot_sweep_curves(sweep).get_title("left")
    assert r"'L/2 \$x\$'; 1 of 3 rows failed" in title
    assert "Singular in 2 of 3 rows" in title
    assert plots.plot_sweep_curves(sweep).lines[-2].get_xdata().tolist() == [2, 3]  # their rings
    assert "Singular" not in plots.plot_sweep_curves(sweep, "L/2 $x$/uy").get_title("left")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"output": "deck/sigma"}, "did you mean"),
        ({"x": "depth"}, "unknown parameter"),
        ({"x": "section.top", "y": "section.top"}, "both axes"),
        ({"where": {"section.depth": 9}}, "from 1.5 to 3"),
    ],
)
def test_bad_requests(grid, options, message):
    with pytest.raises(bs.InputError, match=message):
        plots.plot_sweep_map(grid, **options)
