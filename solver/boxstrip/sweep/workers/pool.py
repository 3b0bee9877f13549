"""What the engine asks of whatever solves its chunks, and the simplest such thing."""

from collections.abc import Callable, Mapping
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from typing import Any, Protocol

from boxstrip.arrays import Array
from boxstrip.sweep.paths import ORDER, KeyPath, changed
from boxstrip.sweep.solving.job import Job

Columns = Mapping[KeyPath, Array]
Task = Callable[[Job, Columns], Any]


def at_order(task: Task, order: int) -> Task:
    """The same task at this order. A pool starts before the order is chosen, so its job may have none."""
    return partial(_at_order, task, order)


def _at_order(task: Task, order: int, job: Job, columns: Columns) -> Any:
    base = changed(job.base, {ORDER: order}, check=False)  # every row is validated in its turn
    return task(replace(job, base=base), columns)


class WorkerDied(Exception):
    """The process that had a task ended without an answer."""


class Pool(Protocol):
    """Whatever does a job's tasks: this process, local workers or a cluster."""

    def capacity(self) -> int:
        """How many tasks to keep in hand."""

    def submit(self, task: Task, columns: Columns) -> Future[Any]:
        """Have task(job, columns) done."""

    def result(self, future: Future[Any]) -> Any:
        """The answer to a finished task. Raises WorkerDied."""

    def close(self) -> None:
        """Give up whatever is not finished."""


class InProcess:
    """Does each task at once, in the calling process."""

    def __init__(self, job: Job) -> None:
        self.job = job

    def capacity(self) -> int:
        """One task at a time."""
        return 1

    def submit(self, task: Task, columns: Columns) -> Future[Any]:
        """Do the task now."""
        future: Future[Any] = Future()
        future.set_result(task(self.job, columns))
        return future

    def result(self, future: Future[Any]) -> Any:
        """The task's answer."""
        return future.result()

    def close(self) -> None:
        """Nothing is ever left unfinished."""
        pass
