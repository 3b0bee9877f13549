"""Handing out a sweep's rows in chunks, a few at a time."""

import math
import time
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any

from boxstrip.sweep.plan import Plan
from boxstrip.sweep.solving.job import Job, Solved, lost_row, solve_chunk
from boxstrip.sweep.solving.order_check import Checked, check_row
from boxstrip.sweep.storage.checkpoints import Checkpoints
from boxstrip.sweep.workers.pool import Columns, Pool, Task, WorkerDied, at_order

EARLY_SECONDS, LATE_SECONDS = 0.25, 2.0  # that a chunk takes, early and late in a run: what a kill can cost
GROWTH = 4  # the most that a chunk exceeds the last one by, as a factor
UNTIMED_ROWS = 256  # the most in a chunk while rows only fail, which says nothing of their cost
PIECES = 8  # that a chunk is cut into when its worker dies
MAX_BYTES = 8 * 2**20  # of a chunk's results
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


class ReadAhead:
    """Makes the columns of many chunks at once. A sample costs milliseconds a call, however few its rows,
    and the workers would wait for that."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._start = self._stop = 0
        self._columns: Columns = {}

    def columns(self, start: int, stop: int) -> Columns:
        """As `Plan.columns`."""
        if not self._start <= start < stop <= self._stop:
            self._start, self._stop = start, min(max(stop, start + MAX_ROWS), self._plan.count)
            self._columns = self._plan.columns(self._start, self._stop)
        rows = slice(start - self._start, stop - self._start)
        return {key_path: column[rows] for key_path, column in self._columns.items()}


def solve_gaps(pool: Pool, job: Job, plan: Plan, order: int, checkpoints: Checkpoints, tick: Tick) -> None:
    """Solve the rows that the checkpoints lack. A chunk whose worker dies is tried again in pieces,
    until a single row has killed two; that row fails."""
    gaps = deque(checkpoints.gaps(plan.count))
    pace, ahead = Pace(), ReadAhead(plan)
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
            flying[pool.submit(at_order(solve_chunk, order), ahead.columns(start, stop))] = start, stop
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


def gather(pool: Pool, calls: Sequence[tuple[Task, Columns]], tick: Tick) -> list[Any]:
    """The answer to each call. One whose worker dies is tried again, and after a second death gives None."""
    answers: list[Any] = [None] * len(calls)
    waiting = deque(range(len(calls)))
    flying: dict[Future[Any], int] = {}
    suspects: set[int] = set()
    while waiting or flying:
        capacity = pool.capacity()  # also notices a lost cluster
        while waiting and len(flying) < capacity:
            i = waiting.popleft()
            flying[pool.submit(*calls[i])] = i
        for future in wait(flying, TICK, FIRST_COMPLETED).done:
            i = flying.pop(future)
            try:
                answers[i] = pool.result(future)
            except WorkerDied:
                if i not in suspects:
                    suspects.add(i)
                    waiting.append(i)
        tick(sum(answer is not None for answer in answers))
    return answers


def check_rows(
    pool: Pool, plan: Plan, order: int, rows: Sequence[int], wanted: int, tick: Tick
) -> dict[int, Checked]:
    """Check the first `wanted` of these rows, and take the next in place of those that fail."""
    checks: dict[int, Checked] = {}
    while rows and (lacking := wanted - len(checks)):
        turn, rows = sorted(rows[:lacking]), rows[lacking:]
        calls = [(at_order(check_row, order), plan.columns(row, row + 1)) for row in turn]
        found = gather(pool, calls, lambda done: tick(len(checks) + done))
        checks.update((row, checked) for row, checked in zip(turn, found, strict=True) if checked is not None)
    return dict(sorted(checks.items()))
