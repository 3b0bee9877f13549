"""Solving all of a sweep's rows: once at an order that is kept, and again whenever a chosen one is raised."""

import logging

from boxstrip.progress import silenced
from boxstrip.sweep.base_modes import BaseModes
from boxstrip.sweep.order.choice import OrderChoice, Outcome, Source
from boxstrip.sweep.order.search import kept_order
from boxstrip.sweep.paths import ORDER
from boxstrip.sweep.plan import Plan
from boxstrip.sweep.reuse import Begun, Reuse
from boxstrip.sweep.solving.job import Job
from boxstrip.sweep.solving.order_check import candidates
from boxstrip.sweep.storage.checkpoints import Checkpoints
from boxstrip.sweep.study import Study
from boxstrip.sweep.workers.dispatch import check_rows, solve_gaps
from boxstrip.sweep.workers.pool import Pool
from boxstrip.sweep.workers.progress import Progress

_log = logging.getLogger("boxstrip")


class Passes:
    """Fills the checkpoints. `reused` then counts the rows in them that an earlier run solved."""

    def __init__(
        self,
        pool: Pool,
        study: Study,
        job: Job,
        plan: Plan,
        reuse: Reuse,
        checkpoints: Checkpoints,
        display: Progress,
    ) -> None:
        self._pool, self._job, self._plan, self._wanted = pool, job, plan, study.check
        self._reuse, self._checkpoints, self._display = reuse, checkpoints, display
        self._choice = OrderChoice(pool, job, plan, study.check, display.heed)
        self.reused = 0

    def solve(self, begun: Begun | None, modes: BaseModes) -> Outcome:
        """Solve and check every row, carrying on from what was `begun`."""
        first_row = self._plan.columns(0, 1)
        if order := kept_order(self._job.base, first_row):
            return self._keeping(begun.order if begun else order, "varied" if ORDER in first_row else "given")
        if begun and begun.afterwards is None:
            return self._keeping(begun.order, "begun")
        return self._choosing(begun, modes)

    def _keeping(self, order: int, source: Source) -> Outcome:
        plan = self._plan
        self._solve_all(order, None)
        wanted = min(self._wanted, plan.count - self._checkpoints.failed)
        with silenced(), self._display.stage("checking", wanted) as tick:
            checks = check_rows(self._pool, plan, order, candidates(plan.count, wanted), wanted, tick)
        with self._display.waiting("looking for an order that would do"):
            return self._choice.kept(order, source, checks)

    def _choosing(self, begun: Begun | None, modes: BaseModes) -> Outcome:
        choice = self._choice
        with self._display.waiting("choosing the order"):
            choice.choose(modes)
            if begun:
                choice.repeat(begun.afterwards or [], begun.order)
        while True:
            order = choice.order
            self._solve_all(order, choice.afterwards)
            with self._display.waiting("checking the rows with extreme outputs"):
                if not choice.is_raised_by(self._checkpoints.chunks()):
                    return choice.outcome()
            _log.warning(
                f"boxstrip: a row with extreme outputs is outside the tolerance at order {order}; "
                f"solving all rows again at order {choice.order}"
            )

    def _solve_all(self, order: int, afterwards: list[list[int]] | None) -> None:
        plan, checkpoints = self._plan, self._checkpoints
        self._reuse.resume(checkpoints, order, afterwards)
        self.reused = checkpoints.done
        if self.reused:
            _log.warning(f"boxstrip: carrying on from {self.reused:,} finished rows of {plan.count:,}")
        with silenced(), self._display.stage("solving", plan.count, checkpoints.done) as tick:
            solve_gaps(self._pool, self._job, plan, order, checkpoints, tick)
