"""The load factors along a signature curve: their order, their errors and their minima."""

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.errors import InputError, ill_conditioned
from boxstrip.refining import refine
from boxstrip.section.stability.initial_stress import InitialStress
from boxstrip.section.stability.matrices import Roots, Stability
from boxstrip_kernels.skyline import BRACKET

ORDERS = 6, 9, 14, 20, 30
MAX_POINTS = 2000
RANGE = 1e-4, 1e6  # of half-wavelengths, as multiples of the section's size
SEARCH_STEP = 1.15  # minima are sought between lengths that differ by no more than this ratio
LEVEL = 1e-6  # a slope of the logarithms below this is rounding


def checked_lengths(given: ArrayLike, size: float) -> Array:
    """Half-wavelengths as a flat array of floats."""
    key, (low, high) = "half_wavelengths", np.multiply(RANGE, size)
    try:
        lengths = np.array(given, float).ravel()
    except (TypeError, ValueError):
        raise InputError(f"{given!r:.40} is not a number; give a length, or a list of them", key) from None
    if not 0 < len(lengths) <= MAX_POINTS:
        raise InputError(f"there are {len(lengths)}; give between 1 and {MAX_POINTS}", key)
    if len(outside := lengths[~((lengths >= low) & (lengths <= high))]):
        raise InputError(f"{outside[0]:g} is out of range; keep it between {low:g} and {high:g}", key)
    return lengths


def default_lengths(stress: InitialStress, points: int) -> Array:
    """From a quarter of the narrowest compressed width to a hundred times the section's size.
    A narrow wall counts only down to ten thicknesses, where a plate needs a strain of 1 % to buckle."""
    outline = stress.outline
    quarters = outline.widths * (stress.compression > 0.01 * stress.peak).mean(axis=1) / 4
    pressed = quarters > 0
    floors = np.maximum(quarters, 10 * outline.plates.t)[pressed]
    shortest = min(floors.min(), quarters.max()) if pressed.any() else outline.widths.min() / 4
    return np.geomspace(max(shortest, RANGE[0] * outline.size), 100 * outline.size, points)


class Signature:
    """`factor` and `error` at each of `lengths`.

    Each order's shapes hold those of the one before, so a factor can only fall as the order rises. Its error
    is the last fall, or the rest of the geometric series if that is more. To this are added rounding, the
    eigenvalue's bracket, and the change under `worst`, the stress at the limit of its own error.
    """

    def __init__(
        self,
        stress: InitialStress,
        worst: InitialStress | None,
        lengths: Array,
        order: int | None,
        tolerance: float,
    ) -> None:
        self.stress, self._searched = stress, _filled(lengths)
        self._orders: list[Stability] = []
        unsettled = lengths

        def solve(p: int) -> Roots:
            self._orders.append(Stability(stress, p))
            self._main = len(self._orders) - 1 if order is None else 0
            return _checked(self._orders[-1].roots(self._searched))

        def is_settled(found: list[Roots]) -> bool:
            nonlocal unsettled
            unsettled = self._searched[self._unsettled(found, tolerance)]
            return not len(unsettled)

        orders = ORDERS if order is None else [order, next(p for p in ORDERS if p >= 1.4 * order)]
        found, _ = refine(map(solve, orders), is_settled, at_least=2)
        self._worst = None if worst is None else Stability(worst, self.order)
        self._roots, asked = found[self._main], self._searched.searchsorted(lengths)
        self.factor = self._roots.factor[asked]
        self.error = (self._error(found) + self._doubt(self._searched, self._roots))[asked]

        unsettled = np.setdiff1d(unsettled, self._searched[np.isinf(found[-1].factor)])
        self.converged, self.notes = not len(unsettled), []
        if not self.converged:
            why = "the highest that is tried" if order is None else "fixed"
            where = f"at half-wavelengths between {unsettled[0]:.4g} and {unsettled[-1]:.4g}"
            self.notes.append(f"outside the tolerance at order {self.order}, which is {why}, {where}")
        if np.isinf(self.factor).any():
            self.notes.append("the curve is infinite where no mode was found: tension outweighs compression")

    @property
    def order(self) -> int:
        return self._orders[self._main].order

    def minima(self) -> list[float]:
        """Each length at which the slope turns from falling to rising. The eigenvector gives the slope,
        so a minimum is a root. Where two modes cross, the curve has a peak and never a trough."""
        slope = self._roots.slope
        sloping = np.flatnonzero(abs(slope) > LEVEL)
        turns = np.flatnonzero((slope[sloping[:-1]] < 0) & (slope[sloping[1:]] > 0))
        return [self._trough(sloping[i], sloping[i + 1]) for i in turns]

    def at(self, length: float, s: Array) -> tuple[float, float, Array]:
        """The factor, its error, and the mode's displacements (3, walls, s)."""
        lengths = np.array([length])
        found = [_checked(stability.roots(lengths)) for stability in self._orders]
        main = found[self._main]
        error = self._error(found) + self._doubt(lengths, main)
        moved = self._orders[self._main].displacements(main.mode[0], length, s)
        return float(main.factor[0]), float(error[0]), moved

    def _trough(self, low: int, high: int) -> float:
        from scipy.optimize import brentq

        stability, guess = self._orders[self._main], self._roots.mode[low]
        ends = dict(zip(self._searched[[low, high]].tolist(), self._roots.slope[[low, high]], strict=True))

        def slope(length: float) -> float:
            return ends.get(length) or _checked(stability.roots(np.array([length]), guess)).slope[0]

        return float(brentq(slope, *ends, xtol=1e-7 * min(ends)))

    def _error(self, found: list[Roots]) -> Array:
        main, factors = found[self._main], np.array([roots.factor for roots in found])
        with np.errstate(all="ignore"):
            falls = abs(np.diff(factors, axis=0))
            ratio = np.fmin(falls[-1] / falls[-2], 0.8) if len(falls) > 1 else 0.5
            error = falls[-1] * np.maximum(1, ratio / (1 - ratio)) + abs(main.factor - factors[-1])
        return np.where(np.isfinite(factors[-2]) & np.isfinite(main.factor), error + main.rounding, np.inf)

    def _unsettled(self, found: list[Roots], tolerance: float) -> Array:
        """Two orders also agree if both miss a mode too fine for them, as beside a boom. That happens first
        at the shortest length, so twice the order is tried there."""
        error, last = self._error(found), self._orders[-1].order
        outside = ~(error <= tolerance * found[-1].factor) | np.isinf(error)
        if not outside.any() and last < ORDERS[-1]:
            finer = Stability(self.stress, min(2 * last + 2, ORDERS[-1])).roots(self._searched[:1]).factor[0]
            outside[0] = found[-1].factor[0] - finer > error[0] + BRACKET * finer
        return outside

    def _doubt(self, lengths: Array, roots: Roots) -> Array:
        """The error that no order lessens. More compression lowers the factor and raises the peak."""
        if self._worst is None:
            return BRACKET * roots.factor
        with np.errstate(invalid="ignore"):
            fall = abs(roots.factor - _checked(self._worst.roots(lengths)).factor)
            doubt = fall + roots.factor * (BRACKET + abs(self._worst.stress.peak / self.stress.peak - 1))
        return np.where(np.isfinite(roots.factor), doubt, np.inf)


def _filled(lengths: Array) -> Array:
    """The lengths in rising order, with more in any gap wide enough to hide a minimum."""
    known = np.unique(lengths)
    parts = np.ceil(np.diff(np.log(known)) / np.log(SEARCH_STEP)).astype(int)
    more = [np.geomspace(known[i], known[i + 1], parts[i] + 1)[1:-1] for i in np.flatnonzero(parts > 1)]
    return np.sort(np.concatenate([known, *more]))


def _checked(roots: Roots) -> Roots:
    if np.isnan(roots.factor).any() or (roots.rounding > 0.01 * roots.factor).any():
        raise ill_conditioned("the buckling load is lost in it")
    return roots
