"""Handing out a sweep's rows in chunks, a few at a time."""

import math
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

EARLY_SECONDS, LATE_SECONDS = 0.25, 2.0  # that a chunk takes, early and late in a run: what a kill can cost
GROWTH = 4  # the most that a chunk exceeds the last one by, as a factor
UNTIMED_ROWS = 256  # the most in a chunk while rows only fail, which says nothing of their cost
PIECES = 8  # that a chunk is cut into when its worker dies
MAX_BYTES = 4 * 2**20  # of a chunk's results
MAX_ROWS = 16_384
TICK = 0.25  # seconds between calls of `tick` while nothing finishes
DIED = "its worker process died each time, perhaps for want of memory"

Tick = Callable[[int], None]  # is told how many rows are done, and raises to stop the run


class Pace:
    """Sizes each chunk from what the last one cost: a row may take microseconds or seconds."""

    def __init__(self) -> None:
        self.started = time.monotonic()
        self.rows = 1  # in the next chunk
        self.rate = 1.0  # rows a second

    def note(self, rows: int, failed: int, solved: Solved) -> None:
        """Learn from a finished chunk."""
        self.rate = rows / max(solved.seconds, 1e-6)
        elapsed = time.monotonic() - self.started
        seconds = min(max(EARLY_SECONDS, elapsed / 100), LATE_SECONDS)
        by_time = self.rate * seconds
        by_growth = min(GROWTH * rows, max(GROWTH * (rows - failed), UNTIMED_ROWS))
        by_memory = MAX_BYTES * rows / len(solved.data)
        self.rows = int(min(by_time, by_growth, by_memory, MAX_ROWS))

    def size(self, share: float) -> int:
        """Near the end chunks shrink to each slot's `share` of the rest, so that all finish together."""
        fewest = self.rate * EARLY_SECONDS / 5
        return max(1, int(min(self.rows, max(share, fewest))))


def solve_gaps(pool: Pool, job: Job, plan: Plan, checkpoints: Checkpoints, tick: Tick) -> None:
    """Solve the rows that the checkpoints lack. A chunk whose worker dies is tried again in pieces,
    until a single row has killed two; that row fails."""
    gaps = deque(checkpoints.gaps(plan.count))
    pace = Pace()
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
                    gaps.extendleft(reversed(_pieces(start, stop)))
                elif start in suspects:
                    checkpoints.add(start, stop, lost_row(job, DIED).pack())
                else:
                    suspects.add(start)
                    gaps.appendleft((start, stop))
            else:
                failed = checkpoints.add(start, stop, solved.data)
                pace.note(stop - start, failed, solved)
    tick(checkpoints.done)


def _pieces(start: int, stop: int) -> list[tuple[int, int]]:
    step = math.ceil((stop - start) / PIECES)
    return [(first, min(first + step, stop)) for first in range(start, stop, step)]


def check_sample(pool: Pool, plan: Plan, wanted: int, tick: Tick) -> dict[int, Checked]:
    """Check `wanted` rows, drawing others in place of those that fail."""
    rows = candidates(plan.count, wanted)
    checks: dict[int, Checked] = {}
    while rows and len(checks) < wanted:
        lacking = wanted - len(checks)
        turn, rows = rows[:lacking], rows[lacking:]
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
