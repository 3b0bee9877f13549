"""Figures of results show the result's own numbers, at the right places, and mark what has none."""

import re

import numpy as np
import pytest
from matplotlib.figure import Figure

import boxstrip as bs
from boxstrip import plots
from boxstrip.io.examples import shipped
from boxstrip.plots._common.bands import TRUSTED, Bands, trusted_range
from boxstrip.plots._common.overlay import named
from boxstrip.plots._common.readings import survey
from boxstrip.plots._common.scene import view
from boxstrip.plots._common.walls import flanges, outline_of
from boxstrip.plots.distortion import distortion
from boxstrip.plots.modes import distinct_modes, mode_shape
from boxstrip.results.grid import Sample
from girders import general_section, line, two_cell

RING = "singular: no finite value"


@pytest.fixture(scope="module")
def result():
    return bs.solve(two_cell(units={"force": "kN", "length": "m"}, diaphragms=[{"z": 30}]), order=6)


def drawn(ax):
    """The points of each line that has any."""
    return [line.get_xydata() for line in ax.lines if len(line.get_xdata())]


def rings(ax):
    return np.vstack([np.zeros((0, 2)), *(k.get_xydata() for k in ax.lines if k.get_marker() == "o")])


def entries(ax):
    return ax.get_legend_handles_labels()[1]


def test_every_public_name_exists():
    assert all(callable(getattr(plots, name)) for name in plots.__all__)
    with pytest.raises(AttributeError):
        plots.plot_nothing  # noqa: B018


def test_flange_stress_is_the_results_beside_beam_theory(result):
    ax = Figure().add_subplot()
    assert plots.plot_flange_stress(result, 6.0, ax=ax) is ax
    (x, stress), (_, beam) = (points[:49].T for points in drawn(ax))
    assert stress == pytest.approx(result.sigma_z(("T0", "T1"), (x + 3) / 3, 6.0))
    # M y / I by hand, with M = 10 * 24^2 / 2.
    areas = np.array([6 * 0.014, 6 * 0.012, 6 * 0.01])
    centroid = (areas[0] - areas[1]) / areas.sum()
    inertia = areas[:2].sum() + areas[2] / 3 - areas.sum() * centroid**2
    assert beam == pytest.approx(2880 * (1 - centroid) / inertia, rel=1e-4)
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("$x$ (m)", r"$\sigma_z$ (kN/m²)")


def test_results_share_one_scale_around_the_section(result):
    double = bs.solve(result.case.replace(loads=[line(force=(0, -20, 0))]), order=6)
    ax = plots.plot_stress({"once": result, "twice": double}, 6.0)
    once, _, twice, _ = (points[:49] for points in drawn(ax))
    ratio = (once[:, 1] - 1) / result.sigma_z(("T0", "T1"), (once[:, 0] + 3) / 3, 6.0)
    assert ratio == pytest.approx(ratio[0])
    assert twice[:, 1] - 1 == pytest.approx(2 * (once[:, 1] - 1))
    assert {"once", "twice", "beam theory"} <= set(entries(ax))
    with pytest.raises(bs.InputError, match="give the results together"):
        plots.plot_stress(result, 3.0, ax=ax)


def test_singular_places_are_ringed_and_get_no_number(result):
    ax = plots.plot_stress(bs.solve(result.case, theory="hinged", order=14), 0.0)
    assert len(rings(ax)) == 2 * 7
    assert min(np.hypot(*(rings(ax) - text.xy).T).min() for text in ax.texts) > 0.5
    assert RING not in entries(plots.plot_stress(result, 0.0, gauge=1.0))
    assert rings(plots.plot_along(result, wall=("T0", "T1"), s=1))[:, 0].tolist() == [0, 30]
    assert rings(plots.plot_effective_width(result, "T0-T1", gauge=0))[0, 0] == 0
    assert rings(plots.plot_flange_map(result)).tolist() == [[z, x] for x in (-3, 0, 3) for z in (0, 30)]


def test_shear_keeps_its_sign_when_a_wall_is_typed_backward():
    nodes = {"T0": [0, 1], "T1": [2, 1], "B0": [0, 0], "B1": [2, 0]}
    curves = []
    for top in ("T0-T1", "T1-T0"):
        case = two_cell(10.0, section=general_section(nodes, f"{top} B0-B1 B0-T0 B1-T1"))
        curves.append(
            drawn(plots.plot_flange_stress(bs.solve(case, theory="vlasov", order=8), 5.0, "tau"))[0][:-1]
        )
    assert curves[0] == pytest.approx(curves[1][::-1])


def test_section_forces_follow_statics_and_jump_at_a_load():
    case = two_cell(loads=[{"type": "point", "node": "T1", "z": 12.34, "force": [0, -100, 0]}])
    result = bs.solve(case, theory="hinged", order=2)
    z, moment = drawn(plots.plot_section_force(result, "mx"))[0].T
    assert moment == pytest.approx(100 * (12.34 - z).clip(0), abs=1e-6)
    z, shear = drawn(plots.plot_section_force(result, "Vy"))[0].T
    assert np.diff(z)[abs(np.diff(shear)) > 1] < 1e-3
    assert not drawn(plots.plot_section_force(result, "T"))[0][:, 1].any()


def test_effective_width_and_generalized_force_are_the_results(result):
    z, ratio = drawn(plots.plot_effective_width(result, "B0-B1", gauge=0))[0][30:120].T
    assert ratio == pytest.approx(result.effective_width("B0-B1", z).value)
    ax = plots.plot_effective_width(result, "B0-B1")
    z, ratio = np.transpose([point for point in drawn(ax)[0] if 4.5 <= point[0] <= 13.5])
    assert ratio == pytest.approx(result.effective_width("B0-B1", z, "bay").value)
    assert "averaged over 0.75" in ax.get_title("left")
    z, force = drawn(plots.plot_generalized(result, "M", "u T1"))[0].T
    assert force == pytest.approx(result.generalized(z).M[:, 1])
    assert "shape 1" in plots.plot_distortional_force(result).get_title("left")


def test_distortion_leaves_out_the_rigid_motion():
    twisted = bs.solve(two_cell(loads=[line("T0", (4, -10, 0))], diaphragms=[{"z": 30}]), order=4)
    sample = Sample(twisted, np.linspace(0, 1, 5), [15, 30])
    left = abs(distortion(twisted, sample)).max(axis=(0, 1, 3)) / abs(sample.displacements).max()
    assert left[0] > 0.01
    assert left[1] < 1e-9
    assert plots.plot_distortion(twisted, 30).get_title("left").endswith("none")
    moved = drawn(plots.plot_distortion(twisted, 15, rigid=True, magnify=40))[0][0]
    assert moved == pytest.approx(np.add((-3, 1), 40 * sample.displacements[0, 0, 0, :2]))


def test_a_modes_picture_has_its_nodal_values(result):
    first, second, third = distinct_modes(result)[:3]
    assert not np.isclose(result.modes.eigenvalues[second], result.modes.eigenvalues[third].conj())
    (ux, uy, uz), modes = mode_shape(result, first)[0, -1], result.modes
    stored = [modes.V[first, 3], modes.V[first, 4], modes.U[first, 1]]  # of T1
    assert np.array([ux, uy, uz]) / uy == pytest.approx(np.array(stored) / stored[1], abs=1e-9)
    length = float(re.search(r"length (\S+) m", plots.plot_mode(result).get_title("left"))[1])
    assert length == pytest.approx(modes.decay_lengths[first], rel=5e-3)


def test_colours_are_ranged_by_converged_values(result):
    bands, found = Bands.of(result, "sigma_z"), trusted_range(result, "sigma_z", slice(None))
    field = survey(result)["sigma_z"]  # with the errors of every section, where the range took only a few
    trusted = field.value[field.error <= TRUSTED * result.summary["scale"]["sigma_z"]]
    assert found == pytest.approx((trusted.min(), trusted.max()))
    assert bands.levels[-1] < field.value.max()
    assert bands.extend == "both"
    (red, _, blue, _), (cold_red, _, cold_blue, _) = bands.paint(np.array([2e4, -2e4]))
    assert red > blue
    assert cold_blue > cold_red


def test_the_view_is_right_handed():
    assert np.linalg.det(view(-52, 24)) == pytest.approx(1)


def test_the_peak_of_a_plate_moment_is_found():
    wheel = bs.solve(bs.read_case(shipped("wheel_patch")), order=6)
    z = float(re.search(r"z = (\S+)", plots.plot_stress(wheel, quantity="m_s").get_title("left"))[1])
    assert 2.8 <= z <= 3.2


def test_flanges_of_an_open_section():
    outline = outline_of(bs.read_case(shipped("composite_pi")))
    names = {side: " ".join(map(outline.wall_name, walls)) for side, walls in flanges(outline).items()}
    assert names == {"top": "TL-T0 T0-T1 T1-TR", "bottom": "F0L-B0 B0-F0R F1L-B1 B1-F1R"}


def test_results_are_named_by_what_differs(result):
    hinged = bs.solve(result.case, theory="hinged", order=2)
    assert [name for name, _ in named([result, hinged])] == ["shell theory", "hinged theory"]
    assert [name for name, _ in named([result, result])] == ["1", "2"]
    other = bs.solve(result.case.replace(units={"force": "N", "length": "mm"}), theory="hinged", order=2)
    with pytest.raises(bs.InputError, match="nothing is converted"):
        named([result, other])


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("plot_stress", {"z": 31}, "between 0 and 30"),
        ("plot_stress", {"quantity": "sigmaz"}, "did you mean 'sigma_z'"),
        ("plot_flange_map", {"flange": "side"}, "no 'side' flange"),
        ("plot_along", {"s": 0.5}, "name the wall"),
        ("plot_distortion", {"z": 3, "magnify": float("nan")}, "finite factor"),
        ("plot_effective_width", {"panels": "T0-T2"}, "no flange panel 'T0-T2'"),
        ("plot_distortional_force", {"shape": 2}, "has 2"),
        ("plot_mode", {"index": -1}, "count them from 0"),
    ],
)
def test_bad_requests(result, name, options, message):
    with pytest.raises(bs.InputError, match=message):
        getattr(plots, name)(result, **options)
