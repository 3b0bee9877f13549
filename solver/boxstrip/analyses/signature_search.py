"""The load factors along a signature curve: their order, their errors and their minima."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array
from boxstrip.errors import InputError, ill_conditioned
from boxstrip.model.case import SAME_PLACE
from boxstrip.refining import refine
from boxstrip.rounding import figures
from boxstrip.section.stability.initial_stress import InitialStress
from boxstrip.section.stability.matrices import Roots, Stability
from boxstrip_kernels.skyline import BRACKET

ORDERS = 6, 9, 14, 20, 30
MAX_POINTS = 2000
RANGE = 1e-4, 1e6  # of half-wavelengths, as multiples of the section's size
SEARCH_STEP = 1.15  # minima are sought between lengths that differ by no more than this ratio
LEVEL = 1e-6  # a slope of the logarithms below this is rounding
CHECK_STEP = 1.4  # a fixed order is checked against one at least this many times as high
SLOWEST = 0.8  # each fall of a factor is taken to be at most this share of the fall before
COMPRESSED = 0.01  # of the greatest compression: with less, a place does not count as compressed
LOST = 0.01  # of a factor: with more rounding than this it is refused
PRECISION = 1e-7  # of a minimum's length


def checked_lengths(given: ArrayLike, size: float) -> Array:
    """Half-wavelengths as a flat array of floats."""
    key = "half_wavelengths"
    try:
        lengths = np.array(given, float).ravel()
    except (TypeError, ValueError):
        raise InputError(f"{given!r:.40} is not a number; give a length, or a list of them", key) from None
    if not 0 < len(lengths) <= MAX_POINTS:
        raise InputError(f"there are {len(lengths)}; give between 1 and {MAX_POINTS}", key)
    low, high = np.multiply(RANGE, size)
    inside = (lengths >= (1 - SAME_PLACE) * low) & (lengths <= (1 + SAME_PLACE) * high)
    if len(outside := lengths[~inside]):
        problem = f"{outside[0]:.10g} is out of range"
        raise InputError(f"{problem}; keep it between {low:.10g} and {high:.10g}", key)
    return lengths


def default_lengths(stress: InitialStress, points: int) -> Array:
    """From a quarter of the narrowest compressed width to a hundred times the section's size.
    A narrow wall counts only down to ten thicknesses, where a plate needs a strain of 1 % to buckle."""
    outline = stress.outline
    compressed_share = (stress.compression > COMPRESSED * stress.peak).mean(axis=1)
    quarters = outline.widths * compressed_share / 4
    compressed = quarters > 0
    if compressed.any():
        of_each_wall = np.maximum(quarters, 10 * outline.plates.t)[compressed]
        shortest = min(of_each_wall.min(), quarters.max())
    else:  # only booms are
        shortest = outline.widths.min() / 4
    shortest = max(shortest, RANGE[0] * outline.size)
    return np.geomspace(shortest, 100 * outline.size, points)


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
        self.stress = stress
        self._searched = _filled(lengths)
        self._orders: list[Stability] = []
        self._main = -1 if order is None else 0  # which of `_orders` is reported: the last, or the fixed one

        found, unsettled = self._raise_order(order, tolerance)
        self._roots = found[self._main]
        self._worst = None if worst is None else Stability(worst, self.order)

        error = self._error(found) + self._doubt(self._searched, self._roots)
        asked = self._searched.searchsorted(lengths)
        self.factor = self._roots.factor[asked]
        self.error = error[asked]
        self.converged = not len(unsettled)
        self.notes = list(self._notes(unsettled, is_fixed=order is not None))

    @property
    def order(self) -> int:
        """That of the factors which are reported."""
        return self._orders[self._main].order

    def minima(self) -> list[float]:
        """Each length at which the slope turns from falling to rising. The eigenvector gives the slope,
        so a minimum is a root. Where two modes cross, the curve has a peak and never a trough."""
        slope = self._roots.slope
        sloping = np.flatnonzero(abs(slope) > LEVEL).tolist()
        return [self._trough(low, high) for low, high in pairwise(sloping) if slope[low] < 0 < slope[high]]

    def at(self, length: float, s: Array) -> tuple[float, float, Array]:
        """The factor, its error, and the mode's displacements (3, walls, s)."""
        lengths = np.array([length])
        found = [_checked(stability.roots(lengths)) for stability in self._orders]
        main = found[self._main]
        error = self._error(found) + self._doubt(lengths, main)
        moved = self._orders[self._main].displacements(main.mode[0], length, s)
        return float(main.factor[0]), float(error[0]), moved

    def _raise_order(self, fixed: int | None, tolerance: float) -> tuple[list[Roots], Array]:
        """The roots at each order that is tried, and the lengths at which a finite factor has not settled."""
        outside = np.full(len(self._searched), True)

        def solve(order: int) -> Roots:
            stability = Stability(self.stress, order)
            self._orders.append(stability)
            return _checked(stability.roots(self._searched))

        def is_settled(found: list[Roots]) -> bool:
            outside[:] = self._unsettled(found, tolerance)
            return not outside.any()

        found, _ = refine(map(solve, _orders_to_try(fixed)), is_settled, at_least=2)
        buckles = np.isfinite(found[-1].factor)
        return found, self._searched[outside & buckles]

    def _notes(self, unsettled: Array, is_fixed: bool) -> Iterator[str]:
        if len(unsettled):
            why = "fixed" if is_fixed else "the highest that is tried"
            where = f"at half-wavelengths between {figures(unsettled[0], 4)} and {figures(unsettled[-1], 4)}"
            yield f"outside the tolerance at order {self.order}, which is {why}, {where}"
        if np.isinf(self.factor).any():
            yield "the curve is infinite where no mode was found: tension outweighs compression"

    def _trough(self, low: int, high: int) -> float:
        """The length at which the slope is zero, between two of those searched."""
        from scipy.optimize import brentq

        stability = self._orders[self._main]
        guess = self._roots.mode[low]
        shorter, longer = self._searched[[low, high]].tolist()
        known = {shorter: self._roots.slope[low], longer: self._roots.slope[high]}

        def slope(length: float) -> float:
            if length in known:
                return known[length]
            roots = stability.roots(np.array([length]), guess)
            return _checked(roots).slope[0]

        return float(brentq(slope, shorter, longer, xtol=PRECISION * shorter))

    def _error(self, found: list[Roots]) -> Array:
        """The error that a higher order would lessen, with rounding."""
        main = found[self._main]
        factors = np.array([roots.factor for roots in found])
        with np.errstate(all="ignore"):
            falls = abs(np.diff(factors, axis=0))
            ratio = np.fmin(falls[-1] / falls[-2], SLOWEST) if len(falls) > 1 else 0.5
            rest_of_series = ratio / (1 - ratio)  # in units of the last fall
            beyond_last = falls[-1] * np.maximum(1, rest_of_series)
            down_to_last = abs(main.factor - factors[-1])
            error = beyond_last + down_to_last
        known = np.isfinite(factors[-2]) & np.isfinite(main.factor)
        return np.where(known, error + main.rounding, np.inf)

    def _unsettled(self, found: list[Roots], tolerance: float) -> Array:
        """Which lengths are outside the tolerance.

        Two orders also agree if both miss a mode too fine for them, as beside a boom. That happens first
        at the shortest length, so twice the order is tried there.
        """
        factor = found[-1].factor
        error = self._error(found)
        outside = ~(error <= tolerance * factor) | np.isinf(error)

        last, highest = self._orders[-1].order, ORDERS[-1]
        if not outside.any() and last < highest:
            doubled = Stability(self.stress, min(2 * last + 2, highest))
            finer = doubled.roots(self._searched[:1]).factor[0]
            outside[0] = factor[0] - finer > error[0] + BRACKET * finer
        return outside

    def _doubt(self, lengths: Array, roots: Roots) -> Array:
        """The error that no order lessens. More compression lowers the factor and raises the peak."""
        if self._worst is None:
            return BRACKET * roots.factor
        with np.errstate(invalid="ignore"):
            worst = _checked(self._worst.roots(lengths))
            fall = abs(roots.factor - worst.factor)
            peak_rise = abs(self._worst.stress.peak / self.stress.peak - 1)
            doubt = fall + roots.factor * (BRACKET + peak_rise)
        return np.where(np.isfinite(roots.factor), doubt, np.inf)


def _orders_to_try(fixed: int | None) -> tuple[int, ...]:
    """All of them; or a fixed one, and another to check it against."""
    if fixed is None:
        return ORDERS
    return fixed, next(order for order in ORDERS if order >= CHECK_STEP * fixed)


def _filled(lengths: Array) -> Array:
    """The lengths in rising order, with more in any gap wide enough to hide a minimum."""
    known = np.unique(lengths)
    gaps = np.diff(np.log(known))
    steps = np.ceil(gaps / np.log(SEARCH_STEP)).astype(int)
    pieces = [known]
    for i in np.flatnonzero(steps > 1):
        with_ends = np.geomspace(known[i], known[i + 1], steps[i] + 1)
        pieces.append(with_ends[1:-1])
    return np.sort(np.concatenate(pieces))


def _checked(roots: Roots) -> Roots:
    if np.isnan(roots.factor).any() or (roots.rounding > LOST * roots.factor).any():
        raise ill_conditioned("the buckling load is lost in it")
    return roots
