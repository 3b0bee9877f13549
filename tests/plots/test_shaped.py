"""Pictures of curved, haunched and prestressed girders. Places are checked against circles and parabolas."""

import numpy as np
import pytest

import boxstrip as bs
from boxstrip import plots
from boxstrip.plots import figures
from boxstrip.plots._common.facets import Facets
from boxstrip.plots._common.scene import view
from boxstrip.plots.input import input_figure
from boxstrip.plots.modes import mode_shape
from girders import SIMPLE, STEEL, TWO_CELLS, line, two_cell

# The two cells have their webs at x = -3, 0 and 3, and their flanges at y = -1 and 1.
RADIUS = -40.0
CURVE = [{"radius": RADIUS}]
DEEPER = {"at": 0, "to": 20, "nodes": ["B*"], "move": [0, -2]}
WIDER = {"at": 30, "nodes": ["T2"], "move": [1.5, 0], "power": 1}
DRAPED = {"type": "tendon", "wall": ["T0", "B0"], "shape": "parabolas", "force": 900, "force_to": 800}
DRAPED |= {"path": [[4, 0.5], [15, 1.7], [26, 0.5]]}


def on_arc(x, z):
    """The fixed z and x of a place in a section."""
    turn = np.divide(z, RADIUS)
    return np.stack([(RADIUS - x) * np.sin(turn), RADIUS - (RADIUS - x) * np.cos(turn)], axis=-1)


def soffit(z):
    return -1 - 2 * np.clip(1 - np.divide(z, 20), 0, 1) ** 2


def texts(ax):
    return {text.get_text() for text in ax.texts}


def marked(ax, marker):
    return [each.get_xydata() for each in ax.lines if each.get_marker() == marker and len(each.get_xdata())]


def strokes(ax):
    """Every line of the collections that has two ends and no more."""
    lines = [each for part in ax.collections if hasattr(part, "get_segments") for each in part.get_segments()]
    return np.array([each for each in lines if len(each) == 2])


def has(found, wanted):
    return any(np.allclose(each, wanted, atol=1e-9) for each in found)


@pytest.fixture(scope="module")
def shaped():
    case = two_cell(curves=CURVE, haunches=[DEEPER, WIDER], diaphragms=[{"z": 30}], loads=[line("T0")])
    return bs.solve(case, order=4)


@pytest.fixture(scope="module")
def prestressed():
    """Two spans of 15, under a straight tendon at the foot of the middle web."""
    tendon = {"type": "tendon", "wall": ["B1", "T1"], "force": 1000, "path": [[0, 0.5], [30, 0.5]]}
    return bs.solve(two_cell(supports=[*SIMPLE, {"z": 15, "type": "simple"}], loads=[tendon]), order=4)


def test_the_plan_is_on_the_arc_and_its_stations_on_radii():
    bearings = [{"node": "B2", "z": 28, "fixed": "xy"}]
    ax = plots.plot_plan(two_cell(curves=CURVE, diaphragms=[{"z": 12}], bearings=bearings))
    border = ax.patches[0].get_xy()
    assert set(np.hypot(*(border - (0, RADIUS)).T).round(9)) == {37, 43}
    assert has(strokes(ax), on_arc(np.array([-3, 3]), 12))
    assert has(marked(ax, "^"), on_arc(3, [28]))
    assert {"R = \u221240", "z = 30", "B2 xy"} <= texts(ax)


def test_a_clothoid_has_both_its_radii():
    case = two_cell(units={"length": "m"}, curves=[{"from": 10, "radius": "inf", "radius_to": 50}])
    assert {"R = ∞ to 50 m", "z = 10"} <= texts(plots.plot_plan(case))


@pytest.mark.parametrize(
    ("changes", "views"),
    [
        ({"curves": CURVE}, 3),
        ({"haunches": [WIDER]}, 3),
        ({"loads": [DRAPED | {"wall": ["T0", "T1"]}]}, 3),
        ({"haunches": [DEEPER], "loads": [DRAPED]}, 2),
        ({"curves": [{"radius": "inf"}]}, 2),
    ],
)
def test_there_is_a_plan_where_it_tells_more(changes, views):
    assert len(input_figure(two_cell(**changes)).axes) == views


def test_the_elevation_has_the_haunch_and_the_tendon_at_their_heights():
    ax = plots.plot_elevation(two_cell(haunches=[DEEPER], loads=[DRAPED]))
    ticks = [float(tick.get_text().replace("\u2212", "-")) for tick in ax.get_yticklabels()]
    to_y = np.poly1d(np.polyfit(ax.get_yticks(), ticks, 1))
    z, level = ax.patches[0].get_xy().T
    below = to_y(level) < 0
    assert below.sum() > 20
    assert to_y(level[below]) == pytest.approx(soffit(z[below]))
    ((z, level),) = (each.T for each in marked(ax, "s"))
    assert z[[0, -1]].tolist() == [4, 26]
    assert to_y(level) == pytest.approx(1 - 1.7 + 1.2 * ((z - 15) / 11) ** 2)
    assert {"tendon in T0-B0: 900 to 800", "haunch: B* by (0, \u22122)"} <= texts(ax)


def test_a_combination_factors_its_tendons():
    loads = [DRAPED | {"case": "P"}, line(case="dead")]
    case = two_cell(loads=loads, combinations={"late": {"P": 0.5, "dead": 1}})
    assert "450 to 400" in texts(plots.plot_section(case, load_case="late"))
    assert not marked(plots.plot_elevation(case, load_case="dead"), "s")


def test_no_tendon_is_left_out_of_many():
    ax = plots.plot_elevation(two_cell(loads=[DRAPED | {"force": 900 + i} for i in range(30)]))
    assert len(marked(ax, "s")) == 30
    assert "tendon in T0-B0: 800 … 929" in texts(ax)


def test_a_section_alone_has_its_tendon():
    case = bs.Case(material=STEEL, section=TWO_CELLS, loads=[DRAPED], haunches=[DEEPER], curves=CURVE)
    (ax,) = input_figure(case).axes
    assert has(marked(ax, "s"), [[-3, 0.5], [-3, -0.7], [-3, 0.5]])


def test_a_tapered_wall_is_drawn_and_labelled_from_the_left():
    section = {"nodes": {"L": [0, 0], "R": [2, 0]}, "walls": [{"from": "R", "to": "L", "t": [0.4, 0.2]}]}
    ax = plots.plot_section(bs.Case(material=STEEL, section=section))
    corners = ax.collections[0].get_paths()[0].vertices.round(9)
    assert set(map(tuple, corners)) == {(0, 0.1), (0, -0.1), (2, 0.2), (2, -0.2)}
    assert "t = 0.2 to 0.4" in texts(ax)


@pytest.mark.parametrize("draw", [plots.plot_stress, plots.plot_distortion])
def test_a_section_is_the_true_one_at_its_z(shaped, draw):
    walls = strokes(draw(shaped, 10))
    assert has(walls, [[-3, soffit(10)], [0, soffit(10)]])
    assert has(walls, [[0, 1], [3.5, 1]])


def test_a_flange_is_graphed_and_mapped_at_its_true_width(shaped):
    curve = plots.plot_flange_stress(shaped, 10).lines[1].get_xdata()
    assert (np.nanmin(curve), np.nanmax(curve)) == pytest.approx((-3, 3.5))
    ax = plots.plot_flange_map(shaped)
    z, x = np.concatenate([path.vertices for path in ax.collections[0].get_paths()]).T
    assert (x - (3 + 1.5 * z / 30)).max() == pytest.approx(0, abs=1e-9)
    assert x.max() == pytest.approx(4.5)
    assert "unrolled" in ax.get_title("left")


def test_distortion_is_in_the_axes_of_its_own_section(shaped):
    assert plots.plot_distortion(shaped, 30).get_title("left").endswith("none")  # at a rigid diaphragm
    moved = plots.plot_distortion(shaped, 20, rigid=True, magnify=10).lines[1].get_xydata()
    u = np.array([shaped.field(name, ("T0", "T1"), 0, 20) for name in ("ux", "uy")])
    assert moved[0] == pytest.approx([-3, 1] + 10 * u)


def test_the_deformed_girder_is_curved_and_moves_in_fixed_axes(shaped):
    ax = plots.plot_deformed(shaped, magnify=10)
    ux, uy, uz = (shaped.estimate(name, ("T0", "T1"), 0, 30).value for name in ("ux", "uy", "uz"))
    turn = 30 / RADIUS
    z, x = on_arc(-3 + 10 * ux, 30) + 10 * uz * np.array([np.cos(turn), np.sin(turn)])
    corner = view(-70, 24)[:2] @ [x, 1 + 10 * uy, z]
    (facets,) = ax.findobj(Facets)
    assert np.linalg.norm(facets._triangles - corner, axis=-1).min() < 1e-9


@pytest.mark.parametrize("kind", ["along", "forces", "widths", "flange"])
def test_an_axis_says_that_z_follows_the_curve(shaped, prestressed, kind):
    for result in shaped, prestressed:
        first = getattr(figures, kind)({"one": result}).axes[0]
        assert ("along the curved line" in first.get_xlabel()) == (result is shaped)


@pytest.mark.parametrize(
    "draw",
    [
        plots.plot_mode,
        plots.plot_distortional_force,
        lambda result: plots.plot_distortional_shape(result, 0),
        lambda result: plots.plot_generalized(result, "M", "u T1"),
    ],
)
def test_what_only_a_prism_has_is_refused(shaped, draw):
    with pytest.raises(bs.InputError, match="needs a straight girder"):
        draw(shaped)


def test_the_secondary_moment_is_beside_the_total(prestressed, shaped):
    ax = plots.plot_section_force(prestressed, "Mx")
    ((z, secondary),) = (each.T for each in marked(ax, "o"))
    at_pier = prestressed.secondary_forces(15).Mx
    assert secondary == pytest.approx(at_pier * (1 - abs(z - 15) / 15), abs=1e-3 * abs(at_pier))
    primary = ax.lines[1].get_ydata() - secondary
    assert primary[1:] == pytest.approx(1000 * (0.5 + 0.006 * 2 / 0.216), rel=1e-6)  # P e
    assert not marked(plots.plot_section_force(shaped, "Mx"), "o")


def test_a_line_that_is_all_on_a_tendon(prestressed):
    ax = plots.plot_along(prestressed, "tau", ("B1", "T1"), 0.25)
    assert "singular: no finite value" in ax.get_legend_handles_labels()[1]


def test_the_modes_are_the_same_on_the_elements(prestressed):
    exact = bs.solve(two_cell(), order=4)
    assert abs(mode_shape(prestressed, 0)) == pytest.approx(abs(mode_shape(exact, 0)), abs=1e-6)
    z, force = plots.plot_generalized(prestressed, "M", "u T1").lines[1].get_xydata().T
    assert force == pytest.approx(prestressed.generalized(z).M[:, 1])


def test_the_report_is_whole(tmp_path):
    result = bs.solve(two_cell(curves=CURVE, haunches=[DEEPER], loads=[DRAPED]), order=4)
    plots.write_report(result, tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert page.count("<figure>") == 9
    for words in ("Curves in plan", "Haunches", "(4, 0.5), (15, 1.7), (26, 0.5)", "along the curved line"):
        assert words in page
