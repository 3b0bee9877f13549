"""A sweep's order: how it comes about, its check, and what follows when the check finds it too low."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.results.result import on_whole_walls
from boxstrip.sweep import base_modes
from boxstrip.sweep.base_modes import BaseModes
from boxstrip.sweep.order.extreme_rows import extremes_of_outputs, extremes_of_plan
from boxstrip.sweep.order.near_rows import SCANNED, near_rows, scattered
from boxstrip.sweep.order.search import FIRST_STALL, LOWEST, STALL, STALL_ORDERS, Miss, OrderSearch
from boxstrip.sweep.plan import Plan
from boxstrip.sweep.solving.job import Job
from boxstrip.sweep.solving.order_check import (
    Checked,
    candidates,
    estimate_modes_and_envelopes,
    listed_errors,
    mode_and_envelope_errors,
)
from boxstrip.sweep.storage.chunk import Chunk
from boxstrip.sweep.workers.dispatch import Tick, check_rows, gather
from boxstrip.sweep.workers.pool import Columns, Pool, at_order

Source = Literal["chosen", "given", "varied", "begun"]


@dataclass
class Outcome:
    """A sweep's `order` and its `checks`.

    Its `source` is "chosen" by the sweep, "given" in the case, "varied" by the study, or "begun" by an
    earlier release. One that was chosen has the `reason` that no lower one would do, the number of `sampled`
    rows, the `worst` error among them, and the orders that all rows were `solved_before` at. One that was
    kept has the order that `would_do`, if the check cast doubt on it and there is one.
    """

    order: int
    source: Source
    checks: dict[int, Checked]
    reason: str | None = None
    sampled: int = 0
    solved_before: tuple[int, ...] = ()
    would_do: int | None = None
    worst: Miss | None = None
    warning: str | None = None  # of static outputs that a chosen order leaves outside the tolerance
    agrees_with_solve: int | None = None  # the row that was held to `solve`, if the statics are all within


def order_of_whole_summary(job: Job) -> int:
    """The order at which all that `solve` reports of the base case converges on whole walls."""
    try:
        return job.loaded(on_whole_walls(job.base)).order
    except InputError as error:
        problem = f"the base case, which sets the order, cannot be solved: {error}"
        raise InputError(problem, "case") from None


class OrderChoice:
    """`wanted` rows are checked. The order only ever rises, and depends on nothing but the study.
    `afterwards` lists the rows that raised it once all were solved, for each time that this happened."""

    def __init__(self, pool: Pool, job: Job, plan: Plan, wanted: int, tick: Tick) -> None:
        self._pool, self._job, self._plan, self._tick = pool, job, plan, tick
        self._wanted, self._tolerance = min(wanted, plan.count), job.base.analysis.tolerance
        self._search = OrderSearch(pool, job, plan.columns, tick)
        self._is_held_to_solve = False
        self._has_stalled = False  # in its modes or its envelopes
        self._checks: dict[int, Checked] = {}
        self._reason: str | None = None
        self._near: list[int] = []
        self._solved_before: list[int] = []
        self.order = LOWEST
        self.afterwards: list[list[int]] = []

    def choose(self, modes: BaseModes) -> None:
        """Choose the order and check it, before any of the rows are solved for the file."""
        self._search.add_sample(extremes_of_plan(self._plan), self._plan.count)
        self._near = near_rows(self._pool, *_scanned(self._plan), self._tick)
        self._search.add(self._near)
        if self._job.measure is not None:
            self._raise_to(order_of_whole_summary(self._job), "the measure, which may read anything")
        elif not self._search.rows:
            self._raise_to(
                order_of_whole_summary(self._job), "the base case, as no sampled row could be solved"
            )
        self._raise_for_statics()
        self._raise_to(modes.lowest_order(self.order), "the modes of the base case")
        self._settle()

    def repeat(self, afterwards: Iterable[list[int]], order: int) -> None:
        """Come to the `order` that a stopped run had reached, by the same steps."""
        for rows in afterwards:
            self._look_at(rows)
        if order > self.order:  # another machine's rounding may have tipped the balance
            self._raise_to(order, "the rows that were already solved")
            self._settle()

    def is_raised_by(self, chunks: Iterable[Chunk]) -> bool:
        """Look at the finished rows whose outputs are extreme, and say whether they need a higher order."""
        if not self._wanted:
            return False
        extremes = extremes_of_outputs(
            self._job.base.probes, ((each.probes, each.peak[0]) for each in chunks)
        )
        known = set(self._search.rows)
        return self._look_at([row for row in extremes if row not in known][: self._wanted])

    def outcome(self) -> Outcome:
        """Of an order that was chosen."""
        return Outcome(
            self.order,
            "chosen",
            self._checks,
            reason=self._reason,
            sampled=len(self._search.rows),
            solved_before=tuple(self._solved_before),
            worst=self._worst(),
            warning=self._search.warning(self.order),
            agrees_with_solve=self._agreeing_row(),
        )

    def kept(self, order: int, source: Source, checks: dict[int, Checked]) -> Outcome:
        """Of an order that stays as it is. If its checks are outside the tolerance, another is looked for."""
        self.order, self._checks = order, checks
        outcome = Outcome(order, source, checks)
        found, estimated = self._static_errors()
        statics = max([*found.values(), *estimated.values()], default=0.0)
        others = max((max(mode_and_envelope_errors(check)) for check in checks.values()), default=0.0)
        if source == "varied" or max(statics, others) <= self._tolerance:
            return outcome
        self._search.add(checks)
        if max(found.values()) <= self._tolerance:
            self._hold_to_solve(estimated)
        outcome.agrees_with_solve = self._agreeing_row()
        is_enough = self._raise_for_modes_and_envelopes()
        self._raise_for_statics()
        if is_enough and self._is_within():
            outcome.would_do = self.order
        return outcome

    def _look_at(self, rows: list[int]) -> bool:
        before = self.order
        self._search.add(rows)
        self._raise_for_statics()
        if self.order == before:
            return False
        self.afterwards.append(rows)
        self._solved_before.append(before)
        self._settle()
        return True

    def _settle(self) -> None:
        """Check the order and raise it, until the check has nothing against it that raising would help."""
        self._raise_for_statics()
        checked = 0
        while checked != self.order:
            checked = self.order
            self._checks = check_rows(
                self._pool, self._plan, checked, self._to_check(), self._wanted, self._tick
            )
            found, estimated = self._static_errors()
            # A change shows only a part of the error, and so half the tolerance is cause for a closer look.
            self._search.add(row for row, error in found.items() if error > self._tolerance / 2)
            self._hold_to_solve(estimated)
            self._raise_for_modes_and_envelopes()
            self._raise_for_statics()

    def _to_check(self) -> list[int]:
        """The first row and the last; then the worst of the sample, in turns with those whose probes come
        near a section where something changes; and then others at random."""
        worst, count = [miss.row for miss in self._search.misses(self.order)], self._plan.count
        in_turns = [row for pair in zip(worst, self._near, strict=False) for row in pair]
        return list(dict.fromkeys([0, count - 1, *in_turns, *worst, *candidates(count, self._wanted)]))

    def _static_errors(self) -> tuple[dict[int, float], dict[int, float]]:
        """The largest that was found in each checked row, and the largest that is estimated."""
        both = {row: listed_errors(self._job.base, check) for row, check in self._checks.items()}
        return {row: pair[0] for row, pair in both.items()}, {row: pair[1] for row, pair in both.items()}

    def _hold_to_solve(self, estimated: Mapping[int, float]) -> None:
        """The estimate at one order is often ten times too large, so its worst row is put to the test."""
        if estimated and max(estimated.values()) > self._tolerance and not self._is_held_to_solve:
            self._is_held_to_solve = True
            self._search.hold_to_solve(max(estimated, key=estimated.__getitem__))

    def _raise_for_statics(self) -> None:
        order = self._search.lowest(self.order)
        if miss := self._search.raised_by:
            self._raise_to(order, f"{miss.output} in row {miss.row}")

    def _raise_for_modes_and_envelopes(self) -> bool:
        """These are slow, so only the worst of the checked rows climbs. Says whether it is then within."""
        if not self._checks:
            return True
        by_row = {row: mode_and_envelope_errors(check) for row, check in self._checks.items()}
        row = max(by_row, key=lambda row: max(by_row[row]))
        found, columns = by_row[row], self._plan.columns(row, row + 1)
        errors = [max(found)]
        while errors[-1] > self._tolerance and not self._has_stalled:
            is_of_modes = found[0] > self._tolerance
            if self.order >= (base_modes.HIGHEST if is_of_modes else self._search.highest):
                break
            task = at_order(estimate_modes_and_envelopes, self.order + 1)
            (found,) = gather(self._pool, [(task, columns)], self._tick)
            if found is None:
                break
            self._raise_to(self.order + 1, f"the {'modes' if is_of_modes else 'envelopes'} of row {row}")
            errors.append(max(found))
            if self.order >= FIRST_STALL and len(errors) > STALL_ORDERS + 1:
                self._has_stalled = max(errors[-2:]) > STALL * max(errors[-STALL_ORDERS - 2 : -STALL_ORDERS])
        return errors[-1] <= self._tolerance

    def _raise_to(self, order: int, reason: str) -> None:
        if order > self.order:
            self.order, self._reason = order, reason

    def _worst(self) -> Miss | None:
        return next(iter(self._search.misses(self.order)), None)

    def _is_within(self) -> bool:
        worst = self._worst()
        return worst is not None and worst.error <= self._tolerance

    def _agreeing_row(self) -> int | None:
        return self._search.refined_row if self._is_within() else None


def _scanned(plan: Plan) -> tuple[Array, Columns]:
    """Some rows from all over a study, and their columns. A sample's first rows are that already."""
    if plan.is_grid:
        rows = scattered(plan.count)
        return rows, plan.grid_columns(rows)
    count = min(plan.count, SCANNED)
    return np.arange(count), plan.columns(0, count)
