"""The statistics of a family: equation 23 for zeta, and the lines 26 and 27 for rho_1.

Girders lie along the first axis of every array. The values from one girder are not independent, so each
girder counts once in a mean and in its confidence interval.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import stats

from boxstrip.arrays import Array
from boxstrip.formulas.nakai import Factors

SAME = 1e-6  # girders whose l/b_1 differ by less than this share say nothing of a slope
QUANTILE = 0.975  # of Student's t, for a 95 % interval on both sides


class Scatter(NamedTuple):
    """The mean, its 95 % confidence interval (Student's), and the spread of the single values."""

    mean: float
    low: float
    high: float
    deviation: float
    least: float
    most: float
    girders: int


class RhoLine(NamedTuple):
    """rho_1 = min(1, a + b l/b_1), which meets 1 at l/b_1 = `cutoff`. Residuals are data less line."""

    a: float
    b: float
    cutoff: float
    rms: float
    least: float
    most: float

    def at(self, l_over_b: Array) -> Array:
        """rho_1 at each l/b_1."""
        return np.minimum(1, self.a + self.b * l_over_b)


def scatter(values: Array) -> Scatter:
    """The statistics of values (girders, ...). NaNs are left out."""
    rows = values.reshape(len(values), -1)
    rows = rows[~np.isnan(rows).all(axis=1)]
    girders = len(rows)
    if not girders:
        return Scatter(np.nan, np.nan, np.nan, np.nan, np.nan, np.nan, 0)

    means = np.nanmean(rows, axis=1)
    mean = float(means.mean())
    margin = np.nan
    if girders > 1:
        margin = float(stats.t.ppf(QUANTILE, girders - 1) * stats.sem(means))

    single = rows[~np.isnan(rows)]
    deviation = float(single.std(ddof=1)) if len(single) > 1 else np.nan
    least, most = _range(single)
    return Scatter(mean, mean - margin, mean + margin, deviation, least, most, girders)


def by_place(zeta: Array, cells: Array) -> tuple[Array, Array]:
    """zeta (girders, ..., cell) of the end cells alone, and of the inner cells alone."""
    cell = np.arange(zeta.shape[-1])
    last = _per_girder(cells, zeta) - 1
    is_end = (cell == 0) | (cell == last)
    return np.where(is_end, zeta, np.nan), np.where(is_end, np.nan, zeta)


def rho_line(l_over_b: Array, rho: Array) -> RhoLine:
    """Least squares for the line together with its cut-off, so that girders beyond that do not tilt it."""
    known = ~np.isnan(rho)
    L = _per_girder(l_over_b, rho)[known]
    rho = rho[known]
    if not len(rho):
        return RhoLine(*[np.nan] * len(RhoLine._fields))

    def residuals(line: Array) -> Array:
        a, b = line
        return rho - np.minimum(1, a + b * L)

    best = min(_candidates(L, rho), key=lambda line: (residuals(line) ** 2).sum())
    a, b = best.tolist()
    cutoff = (1 - a) / b if (1 - a) * b > 0 else np.nan
    left = residuals(best)
    rms = float(np.sqrt(np.mean(left**2)))
    return RhoLine(a, b, cutoff, rms, *_range(left))


def _candidates(L: Array, rho: Array) -> Iterator[Array]:
    """Lines (a, b) among which is the best. Its cut-off is either on a girder, and it is the best line
    through that point, or between two, and it is the plain regression of the girders on one side."""
    yield np.array([min(rho.mean(), 1), 0])
    for cut in np.unique(L):
        for side in (cut >= L, cut <= L):
            x, y = L[side], rho[side]
            if np.ptp(x) > SAME * cut:
                for x_0, y_0 in ((x.mean(), y.mean()), (cut, 1)):
                    b = (x - x_0) @ (y - y_0) / ((x - x_0) @ (x - x_0))
                    yield np.array([y_0 - b * x_0, b])


def fit_factors(cells: Array, l_over_b: Array, zeta: Array, rho: Array) -> Factors:
    """The paper's form from zeta (girders, load, flange, cell) and rho (girders, load, flange): one zeta for
    both kinds of load, and a line for each. A factor that has no data is 1."""
    end, inner = by_place(zeta, cells)
    point = _coefficients(rho_line(l_over_b, rho[:, 0]))
    uniform = _coefficients(rho_line(l_over_b, rho[:, 1]))
    return Factors(_mean_or_one(end), _mean_or_one(inner), point, uniform, _range(cells), _range(l_over_b))


def _mean_or_one(zeta: Array) -> float:
    return float(np.nan_to_num(scatter(zeta).mean, nan=1.0))


def _coefficients(line: RhoLine) -> tuple[float, float]:
    return (1.0, 0.0) if np.isnan(line.a) else (line.a, line.b)


def _range(values: Array) -> tuple[float, float]:
    return float(values.min()), float(values.max())


def _per_girder(values: Array, like: Array) -> Array:
    """One value for each girder, spread to the shape of `like`."""
    other_axes = [1] * (like.ndim - 1)
    return np.broadcast_to(values.reshape(-1, *other_axes), like.shape)
