"""The values that one path takes."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.rounding import figures
from boxstrip.sweep.study import MAX_LEVELS, Range

STEP_SLACK = 1e-6  # of a step: how near the last one must land to the end
WHOLE_SLACK = 1e-9  # how near a whole number a value must be
RATIO_SLACK = 2e-14  # of a value: more than the rounding of its logarithm leaves
LARGEST_WHOLE = 2**53  # that a float holds exactly


@dataclass(frozen=True)
class Interval:
    """A range that is sampled anywhere between its ends."""

    given: Range
    whole: bool

    def at(self, u: Array) -> Array:
        """The values at shares u of the way, 0 <= u < 1."""
        if not self.whole:
            return _typed(self.given, self._between(*self.given.ends, u))
        low, high = sorted(self.given.ends)
        values = self._between(low, high + 1, u)  # each whole number stands for the stretch up to the next
        return np.floor(values).clip(low, high).astype(int)

    def _between(self, first: float, last: float, u: Array) -> Array:
        if self.given.scale == "log":
            return first * (last / first) ** u
        return first + (last - first) * u


def levels(given: Range | Array, whole: bool, sampled: bool, as_typed: bool = True) -> Array | Interval:
    """Floats, integers if the path takes `whole` numbers, or objects; or an interval to be sampled.
    Unless `as_typed`, a range's values keep the rounding of NumPy's arithmetic, as 1.2000000000000002."""
    if isinstance(given, Range):
        if sampled and given.num is None and given.step is None:
            if whole:
                _whole(np.array(given.ends))
            return Interval(given, whole)
        if given.scale == "log":
            spacing: Callable[[float, float, int], Array] = _in_equal_ratios if as_typed else np.geomspace
        else:
            spacing = _in_equal_steps if as_typed else np.linspace
        given = _typed(given, spacing(*given.ends, _count(given, whole)))
    return _whole(given) if whole and given.dtype == float else given


def _count(given: Range, whole: bool) -> int:
    first, last = given.ends
    if given.num is not None:
        return given.num
    if given.step is None and (not whole or given.scale == "log"):
        raise InputError("a grid needs the number of values; add num, or sample the range with [design]")
    step = given.step or 1.0
    steps = abs(last - first) / step
    if steps >= MAX_LEVELS:
        raise InputError(
            f"makes {figures(steps, 3)} values, past the limit of {MAX_LEVELS:,}; use a longer step"
        )
    if abs(steps - round(steps)) > STEP_SLACK:
        raise InputError(f"steps of {step:g} from {first:g} do not land on {last:g}; move an end, or use num")
    return round(steps) + 1


def _in_equal_steps(first: float, last: float, count: int) -> Array:
    """Worked out exactly from the ends' decimals and rounded once, so each is the number one would type."""
    start = Fraction(repr(first))
    step = (Fraction(repr(last)) - start) / max(count - 1, 1)
    denominator = math.lcm(start.denominator, step.denominator)
    offset, rise = int(start * denominator), int(step * denominator)
    return np.fromiter(((offset + rise * i) / denominator for i in range(count)), float, count)


def _in_equal_ratios(first: float, last: float, count: int) -> Array:
    """One that is a short decimal but for rounding becomes that decimal."""
    values = np.geomspace(first, last, count)
    short = np.fromiter((float(f"{value:.10g}") for value in values.tolist()), float, count)
    return np.where(abs(short - values) <= RATIO_SLACK * abs(values), short, values)


def _typed(given: Range, values: Array) -> Array:
    return np.array([f"{value:.15g}%" for value in values], object) if given.of_shares else values


def _whole(values: Array) -> Array:
    wrong = (abs(values - values.round()) > WHOLE_SLACK) | (abs(values) > LARGEST_WHOLE)
    if wrong.any():
        raise InputError(f"takes whole numbers, but would be {values[wrong][0]:g}; list them, or omit num")
    return values.round().astype(int)
