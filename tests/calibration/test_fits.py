import numpy as np
import pytest
from numpy.testing import assert_allclose

from boxstrip.calibration.cross_validation import left_out_factors
from boxstrip.calibration.fits import fit_factors, rho_line, scatter


def test_each_girder_counts_once_in_the_interval():
    found = scatter(np.array([[0.9, 1.1, 1.0], [2.0, np.nan, np.nan], [3.0, 3.0, np.nan], [np.nan] * 3]))
    half = 4.3027 / np.sqrt(3)  # Student's t for two degrees of freedom, from tables
    assert_allclose([found.mean, found.low, found.high], [2, 2 - half, 2 + half], rtol=1e-3)
    assert (found.girders, found.least, found.most) == (3, 0.9, 3.0)


def test_the_papers_factors_come_back_with_their_cut_offs():
    L, cells = np.arange(10.0, 100, 7), np.resize([2, 3, 4], 13)
    rho = np.minimum(1, np.c_[0.783 + 0.0031 * L, 0.785 + 0.0043 * L])[..., None]  # equations 26 and 27
    rows = {2: [0.94, 0.94, np.nan, np.nan], 3: [0.94, 0.97, 0.94, np.nan], 4: [0.94, 0.97, 0.97, 0.94]}
    found = fit_factors(cells, L, np.array([rows[n] for n in cells])[:, None, None], rho)
    assert_allclose([found.zeta_end, found.zeta_inner], [0.94, 0.97])
    assert_allclose([found.point, found.uniform], [(0.783, 0.0031), (0.785, 0.0043)])
    assert_allclose([rho_line(L, rho[:, j]).cutoff for j in (0, 1)], [70, 50])
    assert (found.cells, found.l_over_b) == ((2, 4), (10, 94))


@pytest.mark.parametrize("seed", range(8))
def test_no_line_on_a_fine_grid_fits_better(seed):
    rng = np.random.default_rng(seed)
    L = rng.uniform(10, 60, 12)
    rho = 0.98 + rng.uniform(-0.005, 0.005) * (L - 35) + rng.normal(0, 0.03, 12)
    a, b = np.meshgrid(np.linspace(0.5, 1.5, 301), np.linspace(-0.01, 0.01, 301))
    squares = ((rho - np.minimum(1, a[..., None] + b[..., None] * L)) ** 2).mean(axis=-1)
    assert rho_line(L, rho).rms ** 2 <= squares.min() + 1e-15


def test_one_span_or_nothing_below_one_gives_a_level_line():
    assert rho_line(np.array([20.0, 20.0]), np.array([0.8, 0.9]))[:2] == pytest.approx((0.85, 0))
    assert rho_line(np.array([20.0, 30.0]), np.array([1.1, 1.2]))[:2] == (1, 0)


@pytest.mark.parametrize("count", [2, 7, 35])
def test_no_girder_is_in_the_fit_that_predicts_it(count):
    used = np.array(left_out_factors(count, lambda flags: flags))
    assert not used.diagonal().any()
    assert used.sum(axis=1).min() >= count - np.ceil(count / 10)
