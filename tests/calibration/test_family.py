import numpy as np
import pytest
import xarray
from numpy.testing import assert_allclose

import boxstrip as bs
from boxstrip.calibration.study import girders_alone, study_and_trial
from boxstrip.formulas.cell import Plate
from boxstrip.formulas.nakai import NO_FACTORS, PAPER, Deck
from boxstrip.formulas.span import Span, Uniform
from boxstrip.io.examples import shipped
from boxstrip.plots.calibration import plot_calibration
from boxstrip.sweep.plan import Plan
from girders import CLAMPED, SIMPLE, TWO_CELLS, line, two_cell

SECTION = TWO_CELLS | {"cells": 2, "cell_width": 3.0}
BASE = two_cell(section=SECTION, diaphragms=[{"count": 3}], analysis={"theory": "vlasov"})
ROWS = {"section.cells": [3, 2, 3, 1, 3], "girder.length": [30, 45, 60, 30, -1]}
TWO = bs.Study(case=BASE, vary={"girder.length": [30, 60]})


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("calibration") / "family.h5"


@pytest.fixture(scope="module")
def family(file):
    return bs.calibrate(bs.Study(case=BASE, rows=ROWS), file, workers=1)


def test_failed_rows_are_counted_and_named(family):
    summary = family.summary
    assert (summary["rows"], summary["solved"], summary["failed"]) == (5, 3, 2)
    one_cell, negative = summary["failures"]
    assert (one_cell["row"], one_cell["parameters"]) == (3, {"section.cells": 1, "girder.length": 30})
    assert "one cell" in one_cell["message"]
    assert "girder.length" in negative["message"]


@pytest.mark.parametrize(
    ("support", "load", "supports", "count", "extent", "z"),
    [
        (0, 0, SIMPLE, 3, {"from": 14.625, "to": 15.375}, 15),
        (0, 1, SIMPLE, 3, {}, 15),
        (1, 0, CLAMPED, 4, {"from": 29.25}, 0.375),
        (1, 1, CLAMPED, 4, {}, 0.375),
    ],
)
def test_a_row_is_the_girder_that_the_manual_describes(family, support, load, supports, count, extent, z):
    g, loads = family.girders, [line("T[03]", (0, -1, 0), **extent), line("T[12]", (0, -2, 0), **extent)]
    case = BASE.replace(
        section=SECTION | {"cells": 3}, supports=supports, diaphragms=[{"count": count}], loads=loads
    )
    case = case.replace(analysis=case.analysis.replace(order=g.order[0, support].item()))
    alone = bs.reduce_section(case, z, gauge=0.75).bottom
    assert_allclose([*g.zeta[0, support, load, 1], g.rho_1[0, support, load, 1]], [*alone.zeta, alone.rho_1])


def test_the_errors_are_those_of_the_i_girder_method(family):
    g, span = family.girders, Span(30.0, [Uniform(1.0)])
    deck, free = (
        Deck([3.0] * 3, 2.0, 0.01, Plate(0.014), Plate(0.012), transverse=t) for t in ("restrained", "free")
    )
    others = bs.calibrate(
        bs.Study(case=BASE, rows={k: v[1:3] for k, v in ROWS.items()}), workers=1, supports=["simple"]
    )
    with pytest.warns(UserWarning, match="found for"):
        design = [deck.stress(span, 15.0, "uniform", f).webs for f in (NO_FACTORS, PAPER, others.factors())]
    design.append(free.stress_with(30**2 / 8, 1 / (1 + 6.4 * 0.05**2)).webs)
    assert_allclose(g.error[:, 0, 0, 1, 0], design / g.webs[0, 0, 1, 0] - 1, atol=1e-10)

    found, errors = family.summary["errors"]["cantilever"]["none"], g.error[0, :, 1]
    expected = np.nanmean(errors), np.nanpercentile(abs(errors), 95), np.nanmin(errors)
    assert (found["mean"], found["percentile_95"], found["worst_unsafe"]) == pytest.approx(expected)


def test_the_fitted_factors_change_little_when_the_order_rises():
    low, high = (bs.calibrate(TWO, workers=1, order=order, supports=["simple"]) for order in (8, 10))
    values = [
        [f.zeta_end, *f.rho([20, 40], "point"), *f.rho([20, 40], "uniform")]
        for f in (low.factors(), high.factors())
    ]
    assert abs(np.subtract(*values)).max() == pytest.approx(low.summary["change"])
    assert low.summary["change"] < 0.005


def test_a_family_that_is_only_partly_read_on_diaphragms_says_so(family):
    mixed = bs.Study(case=BASE, vary={"diaphragms.0.count": [2, 3]})
    notes = bs.calibrate(mixed, workers=1, supports=["simple"]).summary["notes"]
    assert any("in only some" in note for note in notes)
    assert not family.summary["notes"]


def test_the_file_holds_it_all(family, file):
    loaded = bs.load_calibration(file)
    assert (loaded.summary, loaded.parameters, loaded.base) == (family.summary, family.parameters, BASE)
    assert loaded.factors("cantilever") == family.factors("cantilever")
    assert loaded.factors().zeta_end == family.summary["fits"]["simple"]["both"]["zeta_end"]["mean"]
    with xarray.open_dataset(file, engine="h5netcdf") as data:
        assert (data.theory, data.transverse, data.attrs["gauge"], data.attrs["patch"]) == (
            "vlasov",
            "free",
            0.25,
            0.25,
        )
        assert_allclose(data.rho_1.sel(support="cantilever", load="point"), family.girders.rho_1[:, 1, 0])


@pytest.mark.parametrize(
    ("quantity", "paper"), [("zeta", "0.94"), ("lambda_1", "paper's"), ("rho_1", "0.783")]
)
def test_figures_show_the_paper_beside_the_fit(family, quantity, paper):
    ax = plot_calibration(family, quantity, "cantilever")
    assert any(paper in drawn.get_label() for drawn in ax.lines)
    assert set(ax.lines[0].get_xdata()) == {20, 30, 40}


@pytest.mark.parametrize(
    ("study", "options", "cause"),
    [
        (
            TWO,
            {"order": 6, "theory": "shell", "supports": ["simple"]},
            r"girders \(rows 0.*have not converged",
        ),
        (TWO, {"gauge": 0}, "0 of 2 girders solved.*do not converge"),
        (TWO, {"patch": 30}, "calibration.patch: comes to 90"),
        (TWO, {"gage": 1}, "calibration.gage: unknown key"),
        (
            bs.Study(case=BASE, vary={"loads.0.force.1": [1, 2]}),
            {},
            "vary.loads.0.force.1: a calibration sets",
        ),
        (bs.Study(case=BASE, vary={"girder.length": [30]}), {"supports": ["simple"]}, "two or more"),
        (TWO.replace(case=BASE.replace(steps=[{"to": 9, "t": 0.02}])), {}, "case.steps"),
    ],
)
def test_refusals_leave_no_file(tmp_path, study, options, cause):
    with pytest.raises(bs.InputError, match=cause):
        bs.calibrate(study, tmp_path / "out.h5", workers=1, **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "count", "cells"), [("four_cell_study", 21, {4}), ("steel_deck_study", 28, {*range(2, 9)})]
)
def test_the_shipped_studies_are_what_the_manual_says(name, count, cells):
    plan = Plan(girders_alone(study_and_trial(shipped(name), {})[0]))
    assert plan.count == count
    assert set(plan.parameters(0, count).get("section.cells", [4])) == cells
