import numpy as np
import pytest
from numpy.testing import assert_allclose

import boxstrip as bs
from boxstrip.io.examples import shipped
from girders import SIMPLE, TWO_CELLS, general_section, line, point, two_cell

pytestmark = pytest.mark.filterwarnings("error")

MODEL = bs.read_case(shipped("four_cell_model"))
LOADED = two_cell(supports=SIMPLE, loads=[point("T[0-9]", 15)], analysis={"theory": "vlasov"})


def factors(found):
    return np.array([[*f.zeta, f.lambda_1, f.rho_1] for f in (found.top, found.bottom)])


def at_order(case, order):
    return case.replace(analysis=case.analysis.replace(order=order))


def test_the_reduction_is_that_of_the_equations():
    """Equations 21 to 25 written out for plain equal flanges, with the trapezoid rule."""
    found = bs.reduce_section(MODEL, 440)
    result, eta = bs.solve(MODEL, order=found.order), np.linspace(-1, 1, 2001)
    T, webs = [], []
    for wall in (("B0", "B1"), ("B1", "B2")):
        sigma = result.sigma_z(wall, (1 + eta) / 2, 440)
        edge = (sigma[0] + sigma[-1]) / 2
        drop = (1 - eta**4) * (edge - sigma + (sigma[-1] - sigma[0]) * eta / 2)
        T.append(1 - 0.8 * 45 / 64 * drop.sum() * 0.001 / edge)
        webs.append(sigma[[0, -1]])
    lambda_1 = webs[0][0] / ((webs[0][1] + webs[1][0]) / 2)
    b, h, t, t_w = 56.25, 50, 2, 1.5
    I_1, I_2, effective = (t * B * h**2 / 2 + t_w * h**3 / 12 for B in (b, 2 * b, sum(T) * b))
    rho = (I_1 * 2 * effective / h / (I_2 * lambda_1) - t_w * h**2 / 6) / (t * h * T[0] * b)
    assert found.gauge == 0
    assert_allclose(
        [*found.bottom.T[:2], found.bottom.lambda_1, found.bottom.rho_1], [*T, lambda_1, rho], rtol=1e-6
    )


@pytest.mark.parametrize("at", [500, 470, 120])
def test_the_factors_stand_still_when_the_order_rises(at):
    found = bs.reduce_section(MODEL, at)
    higher, highest = (
        factors(bs.reduce_section(at_order(MODEL, order), at)) for order in (found.order + 2, 14)
    )
    assert abs(higher - factors(found)).max() == pytest.approx(found.change)
    assert_allclose(factors(found), highest, atol=0.005)


def test_the_general_form_gives_the_same():
    nodes = {f"{row}{i}": [7 + 3 * i, y] for row, y in (("T", 2), ("B", 0)) for i in range(3)}
    section = general_section(nodes | {"m": [8, 2]}, "m-T0 m-T1 T2-T1 B0-B1 B2-B1 T0-B0 B1-T1 B2-T2")
    short = LOADED.replace(section=TWO_CELLS | {"top": 0.01, "bottom": 0.01})
    found = (
        factors(bs.reduce_section(at_order(case, 10), 13))
        for case in (short, LOADED.replace(section=section))
    )
    assert_allclose(*found, atol=1e-5)


def test_a_singular_section_takes_a_gauge_and_says_so():
    found = bs.reduce_section(LOADED, "50%")
    assert (found.gauge, found.theory, found.transverse) == (0.75, "vlasov", "free")
    assert "gauge of 0.75" in found.notes[0]
    assert (bs.reduce_section(LOADED, 15, gauge=1.5).top.zeta > found.top.zeta).all()


def test_at_a_clamp_the_section_is_the_middle_of_the_gauge():
    assert bs.reduce_section(two_cell(analysis={"theory": "vlasov"}), 0).z == 0.375


def test_a_load_case_is_reduced_alone():
    both = LOADED.replace(loads=[point("T[0-9]", 15, case="wheel"), line(case="dead")])
    found = bs.reduce_section(both, 13, load_case="wheel"), bs.reduce_section(LOADED, 13)
    assert_allclose(*map(factors, found))


def test_one_cell_has_zeta_but_no_rho():
    found = bs.reduce_section(LOADED.replace(section=TWO_CELLS | {"cells": [3.0]}, loads=[line("T*")]), 15)
    assert found.top.exponent == pytest.approx(2, abs=0.01)  # under a uniform load the lag is a parabola
    assert found.top.parabola < found.top.quartic
    assert np.isnan(found.top.rho_1)


@pytest.mark.parametrize(
    ("case", "options", "cause"),
    [
        (LOADED, {"at": 15, "gauge": 0}, "gauge: the factors do not converge"),
        (LOADED, {"at": 15, "gauge": 0.001}, "cannot follow"),
        (LOADED, {"at": 15.001, "gauge": 0}, "cannot follow"),
        (at_order(LOADED, 4), {"at": 15}, "raise the order"),
        (at_order(MODEL, 6), {"at": 500}, "from order 6 to 8 a factor changes"),
        (at_order(LOADED, 20), {"at": 9}, "no higher order"),
        (LOADED, {"at": 0}, "at: there is no bending moment"),
        (LOADED, {"at": 31}, "at: 31 is out of range"),
        (LOADED, {"at": "middle"}, "at: 'middle' is no place"),
        (LOADED, {"at": 9, "gauge": -1}, "gauge: -1 is out of range"),
        (LOADED, {"at": 9, "load_case": "wind"}, "unknown load case"),
    ],
)
def test_refusals(case, options, cause):
    with pytest.raises(bs.InputError, match=cause):
        bs.reduce_section(case, **options)
