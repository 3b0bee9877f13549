"""The lowest order at which the static outputs of a sample of rows are within the tolerance.

An output's error at order p is taken from its changes at p + 2 and p + 4, since one change can vanish by
chance. Beside a singular place the error falls only as about 1 / order^2, so the greater change is multiplied
by q^2 / (q^2 - p^2), for what is still left at the highest order q.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.model.case import MAX_ORDER, Case
from boxstrip.rounding import percent
from boxstrip.sweep.order.scales import (
    SCALE_ORDER,
    Scales,
    find_scales,
    solve_refined,
    solve_statics,
)
from boxstrip.sweep.paths import ORDER
from boxstrip.sweep.solving.job import Job
from boxstrip.sweep.solving.order_check import candidates
from boxstrip.sweep.solving.rows import SOLVED
from boxstrip.sweep.storage.chunk import Key
from boxstrip.sweep.workers.dispatch import Tick, gather
from boxstrip.sweep.workers.pool import Columns, Pool, at_order

LOWEST = 2
RISES = (2, 4)
DRAWN = 6  # rows at random, beside the extremes
STALL_ORDERS, STALL = 4, 0.7  # raising does not help if so many more orders leave this share of an error
OUT_OF_REACH = 10  # tolerances: nor does it help if, at its present rate, the highest order would leave more
FIRST_STALL = 8  # below this order an error may stand still and then drop
REMEDIES = (
    "put nodes at the edges of patch loads; and if a probe is close to a support, a diaphragm, an end or a "
    "point load, move it, give it a longer gauge, or list only the quantities that you need there"
)


class Miss(NamedTuple):
    """The largest estimated `error` of a row's outputs, as a share of scale, and which `output` has it."""

    error: float
    output: str
    row: int


def kept_order(base: Case, columns: Columns) -> int | None:
    """The order that leaves nothing to choose: the case's own, or the first row's if each row has its own."""
    if base.analysis.order or ORDER not in columns:
        return base.analysis.order
    first = columns[ORDER].tolist()[0]
    return int(first) if first in range(1, MAX_ORDER + 1) else LOWEST


class OrderSearch:
    """`columns_of(start, stop)` gives the study's rows. Each row of the sample is solved once at any order.
    `raised_by` is the output that last needed a higher order, and `refined_row` is held to `solve`."""

    def __init__(self, pool: Pool, job: Job, columns_of: Callable[[int, int], Columns], tick: Tick) -> None:
        self._pool, self._base, self._columns_of, self._tick = pool, job.base, columns_of, tick
        self._tolerance = job.base.analysis.tolerance
        self._columns: dict[int, Columns] = {}  # of every row that was tried
        self._scales: dict[int, Scales] = {}  # of those that can be solved
        self._shares: dict[tuple[int, int], Array | None] = {}  # by row and order
        self._refined: dict[Key, Array] | None = None
        self._stalled: set[int] = set()
        self.raised_by: Miss | None = None
        self.refined_row: int | None = None

    @property
    def rows(self) -> list[int]:
        """Those of the sample that can be solved."""
        return list(self._scales)

    @property
    def highest(self) -> int:
        """The highest order that they can all afford."""
        return min((scales.highest for scales in self._scales.values()), default=LOWEST)

    def add(self, rows: Iterable[int]) -> None:
        """Take these rows into the sample."""
        new = sorted(set(rows) - self._columns.keys())
        self._columns |= {row: self._columns_of(row, row + 1) for row in new}
        found = gather(self._pool, [(find_scales, self._columns[row]) for row in new], self._tick)
        self._scales |= {row: scales for row, scales in zip(new, found, strict=True) if scales}

    def add_sample(self, extremes: Sequence[int], count: int) -> None:
        """Take the extremes of `count` rows, and others at random, also in place of any that fail."""
        others = [row for row in candidates(count, DRAWN) if row not in extremes]
        self.add(extremes)
        while others and (lacking := len(extremes) + DRAWN - len(self._scales)) > 0:
            self.add(others[:lacking])
            others = others[lacking:]

    def hold_to_solve(self, row: int) -> None:
        """Compare this row with `solve` too. Close beside a support or a diaphragm, every order of whole
        walls can give the same wrong value, which only narrower strips show."""
        self.add([row])
        if row in self._scales:
            (self._refined,) = gather(self._pool, [(solve_refined, self._columns[row])], self._tick)
            self.refined_row = row if self._refined else None

    def lowest(self, order: int) -> int:
        """The lowest from this one up that will do; or else that at which raising stopped.
        Only the worst row climbs, and the others are then tried where it has come to."""
        climber = next(iter(self._scales), None)
        while climber is not None:
            while self._needing_more([climber], order):
                self._solve_at([climber], [order + 1])
                if order >= SCALE_ORDER and not self._solved_at(climber, [order + 1]):
                    self._stalled.add(climber)  # a number with a warning is better than none
                    break
                self.raised_by = self._miss(climber, order)
                order += 1
            needing = self._needing_more(self.rows, order)
            climber = max(needing, key=lambda row: self._miss(row, order).error, default=None)
        return order

    def misses(self, order: int) -> list[Miss]:
        """Each row's largest error, the worst first."""
        self._solve(self.rows, [order])
        return sorted((self._miss(row, order) for row in self.rows), key=lambda miss: -miss.error)

    def warning(self, order: int) -> str | None:
        """Of the outputs that are still outside the tolerance at the order where raising stopped."""
        outside = [miss for miss in self.misses(order) if miss.error > self._tolerance]
        if not outside:
            return None
        error, output, row = outside[0]
        why = "the order can rise no further" if order >= self.highest else "a higher order would not mend it"
        return (
            f"{len(outside)} of {len(self.rows)} sampled rows are outside the tolerance of "
            f"{percent(self._tolerance)} at order {order}, and so may others be: {output} in row {row} has "
            f"an estimated error of {percent(error)} of scale, and {why}; {REMEDIES}"
        )

    def _needing_more(self, rows: Sequence[int], order: int) -> list[int]:
        """Those that are outside the tolerance, and that a higher order would help."""
        if order >= self.highest:
            return []
        rows = [row for row in rows if row not in self._stalled]
        self._solve(rows, [order])
        outside = [row for row in rows if self._errors(row, order).max() > self._tolerance]
        if order >= FIRST_STALL:
            self._solve(outside, [order - 1, order - STALL_ORDERS, order - STALL_ORDERS - 1])
            self._stalled |= {row for row in outside if self._has_stalled(row, order)}
        return [row for row in outside if row not in self._stalled]

    def _has_stalled(self, row: int, order: int) -> bool:
        """Whether every output that misses has. Odd and even orders differ, so they count in pairs."""
        now, before = (
            np.maximum(self._errors(row, each), self._errors(row, each - 1))
            for each in (order, order - STALL_ORDERS)
        )
        outside = self._errors(row, order) > self._tolerance
        now, before = now[outside], before[outside]
        rate = now / np.maximum(before, now)
        at_highest = now * rate ** ((self.highest - order) / STALL_ORDERS)
        return bool(((rate > STALL) | (at_highest > OUT_OF_REACH * self._tolerance)).all())

    def _miss(self, row: int, order: int) -> Miss:
        errors = self._errors(row, order)
        worst = int(errors.argmax())
        return Miss(float(errors[worst]), self._scales[row].name(self._base, worst), row)

    def _errors(self, row: int, order: int) -> Array:
        """Of each output, as a share of its scale. Zero for one that does not count."""
        scales, own = self._scales[row], self._shares[row, order]
        if own is None:  # it was solved for its scales, so below their order it fails for want of more
            return np.array([np.inf if order < SCALE_ORDER else 0.0])
        others = self._solved_at(row, [order + rise for rise in RISES])
        if not others:  # nothing higher can be solved, so the last step has to serve
            self._solve_at([row], [order - RISES[0]])
            others = self._solved_at(row, [order - RISES[0]])
        errors = np.zeros(len(own))
        for other in others.values():
            errors = np.fmax(errors, abs(other - own))
        if others:
            errors /= abs(1 - (order / max(others)) ** 2)
        if row == self.refined_row and self._refined:
            errors = np.fmax(errors, abs(scales.joined(self._refined) - own))
        return errors

    def _solved_at(self, row: int, orders: Iterable[int]) -> dict[int, Array]:
        return {order: shares for order in orders if (shares := self._shares.get((row, order))) is not None}

    def _solve(self, rows: Sequence[int], orders: Iterable[int]) -> None:
        """Solve what the errors of these rows at these orders need."""
        self._solve_at(rows, {order + rise for order in orders for rise in (0, *RISES)})

    def _solve_at(self, rows: Sequence[int], orders: Iterable[int]) -> None:
        pieces = []
        for order in sorted(orders, reverse=True):  # the slowest first, so that the workers finish together
            lacking = [row for row in rows if (row, order) not in self._shares]
            if lacking and 0 < order <= MAX_ORDER:
                size = math.ceil(len(lacking) / self._pool.capacity())
                pieces += [(order, lacking[i : i + size]) for i in range(0, len(lacking), size)]
        calls = [(at_order(solve_statics, order), self._together(piece)) for order, piece in pieces]
        for (order, piece), chunk in zip(pieces, gather(self._pool, calls, self._tick), strict=True):
            for i, row in enumerate(piece):
                is_solved = chunk is not None and chunk.status[i] == SOLVED
                self._shares[row, order] = self._scales[row].shares(chunk, i) if is_solved else None

    def _together(self, rows: Sequence[int]) -> Columns:
        each = [self._columns[row] for row in rows]
        return {key_path: np.concatenate([columns[key_path] for columns in each]) for key_path in each[0]}
