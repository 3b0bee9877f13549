"""Vibration and buckling of a whole girder: properties, the count of modes, and bad input."""

import pickle

import numpy as np
import pytest
from scipy.linalg import eigvalsh

import boxstrip as bs
from boxstrip import lanczos
from boxstrip.errors import RoundingError
from boxstrip.girder.buckling import Buckling, Loads
from boxstrip.girder.division import division_for
from boxstrip.girder.route import Resolution
from boxstrip.girder.stations import Stations
from boxstrip.girder.vibrating import OwnModes, Vibrating
from girders import CLAMPED, SIMPLE, STEEL, general_section, line, point, random_shaped_data, two_cell

HEAVY = STEEL | {"density": 7.85}
BOX = {"cells": [1.6], "depth": 1.2, "top": 0.016, "bottom": 0.016, "webs": 0.012}


def box(length=16.0, **changes):
    return two_cell(length, **{"material": HEAVY, "section": BOX, "supports": SIMPLE} | changes)


def values(found):
    return found.frequencies if hasattr(found, "frequencies") else found.factors


def coarsest(case):
    stations = Stations(case)
    return stations, Resolution(4, division_for(case, stations, 4))


def test_lanczos_finds_equal_and_close_eigenvalues():
    spectrum = np.concatenate([[5, 5, 5, 4.9999], np.linspace(-20, 4.9, 600)])
    start = np.random.default_rng(0).standard_normal((6, len(spectrum)))
    found = lanczos.greatest(
        lambda rows: rows * spectrum, start, 5, lambda _, residuals: residuals.max() < 1e-7
    )
    assert found.values == pytest.approx([5, 5, 5, 4.9999, 4.9], abs=1e-10)
    assert found.vectors @ found.vectors.T == pytest.approx(np.eye(5), abs=1e-10)


@pytest.mark.parametrize("kind", ["vibration", "girder only", "buckling"])
def test_the_modes_and_their_count_are_those_of_a_dense_solver(kind):
    """LAPACK's, on the same operators, for a curved cantilever with a rigid diaphragm."""
    case = box(6.0, supports=CLAMPED, diaphragms=[{"z": 6}], curves=[{"radius": 30}])
    if kind == "buckling":
        pencil = Buckling(case, *coarsest(case), Loads({None: 1.0}, {}))._pencil(None)
    else:
        pencil = Vibrating(
            case, *coarsest(case), [], OwnModes() if kind == "girder only" else None
        ).frame.pencil()
    motions = pencil.shifted.backward(np.eye(pencil.shifted.unknowns))
    motions = motions[..., motions.any(axis=(0, 1))]
    B, K = (np.tensordot(motions, matrix(motions), ((0, 1), (0, 1))) for matrix in (pencil.B, pencil.K))
    dense = 1 / eigvalsh(B, K)[::-1][:30]
    assert pencil.lowest(8).values == pytest.approx(dense[:8], rel=1e-6)
    between = np.sqrt(dense[:-1] * dense[1:])
    assert [pencil.below(between[i]) for i in (0, 7, 28)] == [1, 8, 29]


def test_equal_bays_are_each_counted():
    case = box(40.0, diaphragms=[{"count": 15}])
    pencil = Vibrating(case, *coarsest(case), []).true.pencil()
    found = pencil.lowest(21).values
    assert pencil.below(np.sqrt(found[19] * found[20])) == 20


@pytest.mark.parametrize("analysis", [bs.vibrate, bs.buckle_under_loads])
def test_a_mode_that_the_iteration_misses_is_noticed(analysis, monkeypatch):
    expected, greatest, blocks = values(analysis(box(), 3, order=4)), lanczos.greatest, []

    def careless(operator, start, count, is_settled):
        blocks.append(len(start))
        found = greatest(operator, start, count + 1, is_settled)
        skipped = 1 if len(start) <= blocks[0] or always else count
        return lanczos.Ritz(*(np.delete(part, skipped, axis=0) for part in found))

    monkeypatch.setattr(lanczos, "greatest", careless)
    always = False
    assert values(analysis(box(), 3, order=4)) == pytest.approx(expected, rel=1e-4)
    always = True
    with pytest.raises(RoundingError, match="not all that there are"):
        analysis(box(), 3, order=4)


def test_a_short_buckle_is_found_below_a_long_one():
    """Euler's stress is a tenth above the walls' 4 pi^2 D / b^2 t, whose half wave is a 180th of the length.
    Without Poisson's ratio the supports start no buckle of their own."""
    b, t = 0.1, 0.1 / 270
    local = 4 * np.pi**2 * STEEL["E"] / 12 * (t / b) ** 2
    length = np.pi * b * np.sqrt(STEEL["E"] / 6 / (1.1 * local))
    loads = [
        {"type": "edge", "wall": ["*", "*"], "z": z, "force": [0, 0, way * t]}
        for z, way in ((0, 1), (length, -1))
    ]
    tube = {"cells": [b], "depth": b, "top": t, "bottom": t, "webs": t}
    found = bs.buckle_under_loads(box(length, section=tube, loads=loads, material=STEEL | {"nu": 0}), 2)
    assert found.factors == pytest.approx(local, rel=2e-3)
    assert found.kinds == ["local", "local"]


@pytest.mark.slow
@pytest.mark.parametrize(("analysis", "seed"), [(bs.vibrate, 0), (bs.vibrate, 1), (bs.buckle_under_loads, 2)])
def test_the_estimate_covers_the_error(analysis, seed):
    data = random_shaped_data(seed)
    case = bs.Case(**data | {"material": data["material"] | {"density": 7.85}})
    truth = values(analysis(case.with_analysis(tolerance=0.001), 2))
    for found in analysis(case.with_analysis(tolerance=0.02), 2), analysis(case, 2, order=4):
        assert (abs(values(found) - truth) <= found.errors).all()


@pytest.mark.parametrize("analysis", [bs.vibrate, bs.buckle_under_loads])
def test_other_units_and_a_mirrored_curve_change_nothing(analysis):
    def case(mm, hand):
        return box(
            16 * mm,
            section={key: np.multiply(value, mm).tolist() for key, value in BOX.items()},
            material={"E": 2e8 / mm, "nu": 0.3, "density": 7.85 / mm**3},
            curves=[{"radius": 40 * mm * hand}],
            haunches=[{"at": 0, "nodes": ["B*"], "move": [0, -0.5 * mm]}],
            loads=[line("T1" if hand > 0 else "T0")],
        )

    assert values(analysis(case(1000, -1), 3, order=4)) == pytest.approx(
        values(analysis(case(1, 1), 3, order=4)), rel=1e-5
    )


def test_the_girders_own_modes_are_true_ones_where_those_stand_apart():
    case = box(40.0, diaphragms=[{"count": 9}])
    true, own = bs.vibrate(case, 60, order=4), bs.vibrate(case, 6, girder_only=True, order=4)
    assert "local" in true.kinds[:6]
    assert "local" not in own.kinds
    assert own.kinds[:2] == ["vertical", "lateral"]
    assert own.summary["mass"] == pytest.approx(true.summary["mass"])
    exact = [i for i, mode in enumerate(own.summary["modes"]) if not mode["approximate"]]
    assert len(exact) > 3
    for i in exact:
        same = abs(true.frequencies - own.frequencies[i]).argmin()
        assert own.frequencies[i] == pytest.approx(true.frequencies[same], abs=own.errors[i])
        assert own.effective_mass[i] == pytest.approx(
            true.effective_mass[same], abs=1e-3 * own.summary["mass"]
        )


def test_a_mode_above_a_band_of_panels_is_approximate():
    """A thin deck has hundreds of modes below the beam's, which is Euler and Bernoulli's."""
    case = box(60.0, section=BOX | {"overhang": 1.0, "top": 0.0005}, diaphragms=[{"count": 29, "t": 0.01}])
    own, constants = bs.vibrate(case, 1, girder_only=True, order=4), bs.section_constants(case, modes=0)
    assert own.summary["modes"][0]["description"] == "vertical (approximate)"
    assert "its error leaves that out" in " ".join(own.summary["notes"])
    beam = np.pi / 2 / 60**2 * np.sqrt(2e8 * constants.Ixx / (7.85 * constants.A))
    assert own.frequencies == pytest.approx(beam, rel=0.01)


def test_an_added_weight_is_as_much_more_density():
    loads = [{"type": "weight", "force": [0, -3 * 7.85 * 9.80665, 0], "case": "more"}]
    case = box(loads=loads, units={"length": "m"})
    laden = bs.vibrate(case, 3, added_mass="more", order=4)
    assert laden.frequencies == pytest.approx(bs.vibrate(case, 3, order=4).frequencies / 2, rel=1e-6)
    assert "there twice" in " ".join(laden.summary["notes"])


def test_one_mass_on_a_girder_that_has_none_has_three_modes():
    """By the girder's own flexibility at that point, in statics."""
    case = box(material=STEEL | {"density": 0}, supports=CLAMPED, diaphragms=[{"z": 16}])
    found = bs.vibrate(case.replace(loads=[point("T1", 16, case="m")]), added_mass="m", gravity=10, order=6)
    pushed = [
        bs.solve(case.replace(loads=[point("T1", 16, force.tolist())]), order=6) for force in np.eye(3)[:2]
    ]
    flexibility = [[each.field(name, ("T0", "T1"), 1, 16) for name in ("ux", "uy")] for each in pushed]
    assert len(found.frequencies) == 3
    assert found.frequencies[:2] == pytest.approx(
        (10 * eigvalsh(flexibility)[::-1]) ** -0.5 / (2 * np.pi), rel=0.01
    )


def test_a_buckle_is_placed_and_its_shape_scaled():
    thin = [{"walls": [["T0", "T1"]], "from": 3, "to": 6, "t": 0.006}]
    found = bs.buckle_under_loads(box(steps=thin, loads=[line("T*")]), 1, order=6)
    mode = found.summary["modes"][0]
    assert (mode["kind"], mode["wall"], mode["s"]) == ("local", ["T0", "T1"], 0.5)
    assert 3 < mode["z"] < 6
    assert mode["sigma_z"] < 0
    assert found.shapes.uy.max() == pytest.approx(1, abs=1e-4)
    assert pickle.loads(pickle.dumps(found)).summary == found.summary


def test_a_point_force_on_a_stocky_girder_makes_no_buckle_of_its_own():
    """A flat bar near Euler's load, with a stress that has no limit at the middle of each end."""
    section = general_section({"a": [0, 0], "b": [0, 0.1], "c": [0, 0.2]}, "a-b b-c", 0.1)
    loads = [point("b", z, (0, 0, way)) for z, way in ((0, 1), ("100%", -1))]
    case = box(1.0, section=section, loads=loads, material=STEEL | {"nu": 0})
    coarse, fine = (bs.buckle_under_loads(case, 1, order=order) for order in (4, 16))
    assert fine.kinds == ["lateral"]
    assert fine.factors == pytest.approx(np.pi**2 * STEEL["E"] * 0.2 * 0.1**3 / 12, rel=0.05)
    assert fine.factors == pytest.approx(coarse.factors, rel=0.02)
    assert "give way first" in " ".join(fine.summary["notes"])


BAR = {"section": general_section({"a": [0, 0], "b": [0, 0.2]}, "a-b"), "supports": CLAMPED}
PULLED = [{"type": "edge", "wall": ["a", "b"], "z": "100%", "force": [0, 0, 1]}]
FREE_TO_GROW = [
    {"node": "B0", "z": 0, "fixed": "xyz"},
    {"node": "B1", "z": 0, "fixed": "y"},
    {"node": "B0", "z": 16, "fixed": "xy"},
]
TWO_CASES = [line(case="live"), line(force=(0, -1e4, 0), case="dead"), line(force=(0, 5, 0), case="wind")]


@pytest.mark.parametrize(
    ("analysis", "changes", "options", "message"),
    [
        (bs.vibrate, {"material": STEEL}, {}, "material.density: missing"),
        (bs.vibrate, {"material": STEEL | {"density": 0}}, {}, "nothing has mass"),
        (bs.vibrate, {"supports": SIMPLE[:1]}, {}, "mechanism"),
        (bs.vibrate, {"analysis": {"theory": "hinged"}}, {}, 'use "shell"'),
        (bs.vibrate, {}, {"modes": 0}, "modes"),
        (bs.vibrate, {}, {"gravity": 9.8}, "name its load case"),
        (bs.vibrate, {"loads": TWO_CASES}, {"added_mass": "live"}, "gravity: missing"),
        (bs.vibrate, {"loads": TWO_CASES}, {"added_mass": "lve", "gravity": 9.8}, "did you mean 'live'"),
        (bs.vibrate, {"loads": TWO_CASES}, {"added_mass": "wind", "gravity": 9.8}, "pushes upward"),
        (bs.buckle_under_loads, {"supports": SIMPLE[:1]}, {}, "mechanism"),
        (bs.buckle_under_loads, {"loads": []}, {}, "compress nothing"),
        (bs.buckle_under_loads, BAR | {"loads": PULLED}, {}, "compress nothing"),
        (bs.buckle_under_loads, BAR | {"loads": [line("b", (1, 0, 0))]}, {}, "compress nothing"),
        (
            bs.buckle_under_loads,
            {"supports": [], "bearings": FREE_TO_GROW, "loads": [{"type": "temperature", "change": 20}]},
            {},
            "compress nothing",
        ),
        (bs.buckle_under_loads, {"loads": TWO_CASES}, {"constant": "dead"}, "buckles the girder by itself"),
        (bs.buckle_under_loads, {"loads": TWO_CASES}, {"constant": "live", "load_case": "live"}, "both grow"),
    ],
)
def test_bad_input(analysis, changes, options, message):
    with pytest.raises(bs.InputError, match=message):
        analysis(box(**changes), **options)
