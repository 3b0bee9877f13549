"""`buckle`: errors, minima, modes, the solver's stresses and refusals."""

import pickle

import numpy as np
import pytest
from numpy.polynomial.legendre import leggauss

import boxstrip as bs
from boxstrip.analyses.section_stress import solved_stress
from boxstrip.io.examples import shipped
from boxstrip.section.beam_theory import centroid
from boxstrip.section.stability.matrices import Stability
from girders import SIMPLE, STEEL, TWO_CELLS, general_section, line, random_section, two_cell

RIBBED = random_section(np.random.default_rng(1), 1)


# Seed 54 has a mode beside its boom that orders 10 and 12 both miss, by 31 %.
@pytest.mark.parametrize(
    ("seed", "order"), [(31, None), (27, None), (54, None), (59, None), (31, 1), (31, 4)]
)
def test_the_error_covers_a_far_higher_order(seed, order):
    rng = np.random.default_rng(seed)
    case = bs.Case(material=STEEL, section=random_section(rng, 1 + seed % 3, seed % 2 == 0))
    curve = bs.buckle(case, **dict(zip(("N", "Mx", "My"), rng.normal(size=3), strict=True)), order=order)
    best = (
        Stability(curve._curve.stress, 36).roots(curve.half_wavelength[::9]).factor * curve.reference_stress
    )
    assert (abs(curve.critical_stress[::9] - best) <= curve.error[::9]).all()
    assert curve.converged == (order is None) == (not any("tolerance" in note for note in curve.notes))


def test_minima_do_not_depend_on_the_grid():
    case = bs.read_case(shipped("stiffened_box"))
    fine, coarse = bs.buckle(case, Mx=1e9), bs.buckle(case, Mx=1e9, half_wavelengths=[1e5, 100])
    assert len(fine.minima) == 2
    for one, other in zip(fine.minima, coarse.minima, strict=True):
        assert one[:2] == pytest.approx(other[:2], rel=1e-4)
        assert all(fine.at(one.half_wavelength * step).critical_stress > one[1] for step in (0.99, 1.01))
    assert coarse.half_wavelength.tolist() == [1e5, 100]
    assert coarse.critical_stress[1] == pytest.approx(fine.at(100).critical_stress, rel=0.002)


def test_units_and_the_size_of_the_forces_change_nothing():
    in_mm = {key: (1000 * np.array(value)).tolist() for key, value in TWO_CELLS.items()}
    one = bs.buckle(two_cell(), N=-1, Mx=2)
    other = bs.buckle(bs.Case(material={"E": 2e5, "nu": 0.3}, section=in_mm), N=-1e7, Mx=2e10)
    assert other.critical_stress == pytest.approx(one.critical_stress / 1000, rel=1e-6)
    assert other.load_factor == pytest.approx(one.load_factor / 1e4, rel=1e-6)


def test_a_very_narrow_wall_changes_nothing():
    nodes = {"a": [0, 0], "b": [1, 0], "c": [1, 1], "d": [0, 1]}
    sections = (
        general_section(nodes, "a-b b-c c-d d-a"),
        general_section(nodes | {"m": [1e-5, 0]}, "a-m m-b b-c c-d d-a"),
    )
    one, other = (
        bs.buckle(bs.Case(material=STEEL, section=s), half_wavelengths=[1, 10, 1e5]) for s in sections
    )
    assert other.critical_stress == pytest.approx(one.critical_stress, rel=1e-6)


def test_modes():
    curve = pickle.loads(pickle.dumps(bs.buckle(two_cell())))
    local, column = curve.minima[0], curve.at(1e4).mode
    assert local.wall == ("B0", "B1")
    assert local.mode.uy[2].max() == pytest.approx(1)
    assert local.mode.uy[3] == pytest.approx(-local.mode.uy[2, ::-1], abs=1e-6)
    assert column.uy == pytest.approx(1, abs=1e-6)
    assert column.uz == pytest.approx(-np.pi / 1e4 * (column.y - 1 / 18), abs=1e-9)  # sections stay plane


@pytest.mark.parametrize(
    ("forces", "wall"), [({"Mx": 1}, ("B0", "B1")), ({"Mx": -1}, ("T0", "T1")), ({"My": 1}, ("B2", "T2"))]
)
def test_the_compressed_side_buckles(forces, wall):
    assert bs.buckle(two_cell(), **forces).minima[0].wall == wall


def test_a_curve_is_infinite_where_tension_holds_the_section():
    curve = bs.buckle(two_cell(), N=1, Mx=0.4, My=0.63, half_wavelengths=[0.05, 50])
    assert np.isinf(curve.critical_stress).tolist() == [False, True]
    assert "a tenth of E" in curve.notes[0]
    assert "infinite" in curve.notes[-1]
    with pytest.raises(bs.InputError, match="nothing buckles at 50"):
        curve.at(50)


@pytest.mark.parametrize("theory", ["shell", "vlasov"])
def test_the_solvers_stresses_in_plates_ribs_and_booms_balance_the_loads(theory):
    heat = {"type": "temperature", "walls": [["B0", "B1"]], "change": 20}
    case = two_cell(section=RIBBED, loads=[line(force=(2, -10, -3)), heat], analysis={"theory": theory})
    stress = solved_stress(case, 10, None, None).stress
    outline, (x, weights) = stress.outline, leggauss(20)
    force, moment, _ = stress.moments((x + 1) / 2) * weights / 2 * outline.widths[:, None]
    y = outline.xy[:, 1] - centroid(outline)[1]
    heights = y[np.array(outline.ends)] @ np.array([1 - x, 1 + x]) / 2
    booms = stress.booms * outline.booms
    assert force.sum() + booms.sum() == pytest.approx(-3 * 20, rel=1e-6)
    if theory == "shell":  # but for the plates' own bending
        Mx = (force * heights).sum() + moment.sum(axis=1) @ outline.normals[:, 1] + booms @ y
        assert Mx == pytest.approx(10 * 20**2 / 2 - 3 * 20 * y[1], rel=1e-3)


def test_far_from_any_disturbance_the_solvers_stresses_are_beam_theorys():
    loads = [line("T[0-9]", case="dead"), line("T0", case="live")]
    case = two_cell(600, supports=SIMPLE, loads=loads, combinations={"twice": {"dead": 2}})
    solved, beam = bs.buckle(case, at="50%", load_case="twice"), bs.buckle(case, Mx=-60 * 600**2 / 8)
    assert solved.minima[0].load_factor == pytest.approx(beam.minima[0].load_factor, rel=0.002)
    assert "Shear" in solved.notes[0]


def test_a_singular_section_is_averaged_and_a_gauge_crosses_no_step():
    case = two_cell(steps=[{"to": 2, "t": 0.03}])
    root, beyond = bs.buckle(case, at=0, points=5), bs.buckle(case, at=2.1, gauge=1, points=5)
    assert "from z = 0 to 2" in root.loading
    assert "singular" in root.notes[0]
    assert "from z = 2 to 3" in beyond.loading
    assert root.minima[0].critical_stress > 4 * beyond.minima[0].critical_stress  # as t^2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"N": 5}, "nothing is in compression.*make it negative"),
        ({"Mx": 0}, "nothing is in compression"),
        ({"at": "100%"}, "nothing is in compression at z = 30"),
        ({"at": 31}, "at: 31 is out of range"),
        ({"at": 3, "load_case": "wind"}, "unknown load case"),
        ({"N": float("nan")}, "N: should be a finite number"),
        ({"gauge": 1}, "gauge: is for the solver's stresses"),
        ({"half_wavelengths": [1, 0]}, "0 is out of range"),
        ({"half_wavelengths": 1e9}, "out of range"),
        ({"half_wavelengths": []}, "there are 0"),
        ({"half_wavelengths": "long"}, "not a number"),
        ({"order": 0}, "order"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(bs.InputError, match=message):
        bs.buckle(two_cell(), **options)
