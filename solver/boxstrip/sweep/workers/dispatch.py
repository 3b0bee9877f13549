"""Handing out a sweep's rows in chunks, a few at a time."""

import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import suppress
from typing import Any

from boxstrip.sweep.plan import Plan
from boxstrip.sweep.solving.job import Job, Solved, lost_row, solve_chunk
from boxstrip.sweep.solving.order_check import Checked, candidates, check_row
from boxstrip.sweep.storage.checkpoints import Checkpoints
from boxstrip.sweep.workers.pool import Pool, WorkerDied

SECONDS = 0.25, 2.0  # that a chunk takes, early and late in a run: what a kill can cost
MAX_BYTES = 4 * 2**20  # of a chunk's results
MAX_ROWS = 16_384
TICK = 0.25  # seconds between calls of `tick` while nothing finishes
DIED = "its worker process died each time, perhaps for want of memory"

Tick = Callable[[int], None]  # is told how many rows are done, and raises to stop the run


class Pace:
    """Sizes each chunk from what the last one cost: a row may take microseconds or seconds."""

    def __init__(self) -> None:
        self.started, self.rows, self.rate = time.monotonic(), 1, 1.0

    def note(self, rows: int, failed: int, solved: Solved) -> None:
        self.rate = rows / max(solved.seconds, 1e-6)
        seconds = min(max(SECONDS[0], (time.monotonic() - self.started) / 100), SECONDS[1])
        growth = min(4 * rows, max(4 * (rows - failed), 256))  # a row that fails says nothing of the cost
        self.rows = int(min(self.rate * seconds, growth, MAX_BYTES * rows / len(solved.data), MAX_ROWS))

    def size(self, share: float) -> int:
        """Near the end chunks shrink to each slot's `share` of the rest, so that all finish together."""
        return max(1, int(min(self.rows, max(share, self.rate * SECONDS[0] / 5))))


def solve_gaps(pool: Pool, job: Job, plan: Plan, checkpoints: Checkpoints, tick: Tick) -> None:
    """Solve the rows that the checkpoints lack. A chunk whose worker dies is tried again in pieces,
    until a single row has killed two; that row fails."""
    gaps, pace = deque(checkpoints.gaps(plan.count)), Pace()
    flying: dict[Future[Any], tuple[int, int]] = {}
    suspects: set[int] = set()
    while gaps or flying:
        capacity = pool.capacity()
        while gaps and len(flying) < capacity:
            start, end = gaps.popleft()
            left = plan.count - checkpoints.done - sum(b - a for a, b in flying.values())
            stop = min(end, start + pace.size(left / capacity))
            if stop < end:
                gaps.appendleft((stop, end))
            flying[pool.submit(solve_chunk, plan.columns(start, stop))] = start, stop
        finished = wait(flying, TICK, FIRST_COMPLETED).done
        tick(checkpoints.done)
        for future in finished:
            start, stop = flying.pop(future)
            try:
                solved = pool.result(future)
            except WorkerDied:
                if stop - start > 1:
                    step = -(-(stop - start) // 8)
                    gaps.extendleft((a, min(a + step, stop)) for a in reversed(range(start, stop, step)))
                elif start in suspects:
                    checkpoints.add(start, stop, lost_row(job, DIED).pack())
                else:
                    suspects.add(start)
                    gaps.appendleft((start, stop))
            else:
                pace.note(stop - start, checkpoints.add(start, stop, solved.data), solved)
    tick(checkpoints.done)


def check_sample(pool: Pool, plan: Plan, wanted: int, tick: Tick) -> dict[int, Checked]:
    """Check `wanted` rows, drawing others in place of those that fail."""
    rows, checks = candidates(plan.count, wanted), dict[int, Checked]()
    while rows and len(checks) < wanted:
        turn, rows = rows[: wanted - len(checks)], rows[wanted - len(checks) :]
        futures = {row: pool.submit(check_row, plan.columns(row, row + 1)) for row in sorted(turn)}
        for row, future in futures.items():
            while not wait([future], TICK).done:
                pool.capacity()  # notices a lost cluster
                tick(len(checks))
            checked = None
            with suppress(WorkerDied):
                checked = pool.result(future)
            if checked is not None:
                checks[row] = checked
            tick(len(checks))
    return dict(sorted(checks.items()))
