"""The same chunks on dask.distributed. Only this process writes, so the workers need no shared disk."""

import logging
import time
from concurrent.futures import CancelledError, Future
from typing import Any

from boxstrip._version import __version__
from boxstrip.errors import InputError
from boxstrip.sweep.solving.job import Job
from boxstrip.sweep.workers.pool import Columns, Task, WorkerDied

CONNECT = 10.0  # seconds
RECOUNT = 2.0  # seconds between looks at the number of workers, which may change


class Cluster:
    """`scheduler` is an address, or a Client, which is left open."""

    def __init__(self, job: Job, scheduler: Any) -> None:
        try:
            import distributed
        except ImportError:
            hint = 'install it with: pip install "boxstrip[dask]"'
            raise InputError(f"needs dask.distributed; {hint}", "scheduler") from None
        self.job = job
        self.killed = distributed.KilledWorker
        self.own = isinstance(scheduler, str)  # whether the client is ours to close
        if self.own:
            try:
                scheduler = distributed.Client(scheduler, timeout=CONNECT, set_as_default=False)
            except (OSError, ValueError, RuntimeError) as error:
                hint = "check that it runs, and write its address as tcp://HOST:8786"
                raise InputError(f"cannot reach '{scheduler}' ({error}); {hint}", "scheduler") from None
        elif not isinstance(scheduler, distributed.Client):
            raise InputError(f"is a {type(scheduler).__name__}; give an address or a Client", "scheduler")
        self.client = scheduler
        self.threads = -1  # not yet counted
        self.counted = -RECOUNT  # when
        self.pending: dict[Future[Any], Any] = {}

    def capacity(self) -> int:
        """Two tasks for each thread of the cluster, so that none waits for its next."""
        if time.monotonic() - self.counted > RECOUNT:
            try:
                threads = sum(self.client.nthreads().values())
            except Exception as error:
                raise _lost(error) from None
            if self.threads and not threads:
                logging.getLogger("boxstrip").warning("boxstrip: the cluster has no workers; waiting for one")
            self.threads, self.counted = threads, time.monotonic()
        return 2 * max(self.threads, 1)

    def submit(self, task: Task, columns: Columns) -> Future[Any]:
        """Send a task. The future's value is Dask's own future, which `result` opens."""
        finished: Future[Any] = Future()
        try:
            remote = self.client.submit(_Call(task, self.job, columns), pure=False)
        except Exception as error:
            raise _lost(error) from None
        self.pending[finished] = remote
        remote.add_done_callback(finished.set_result)
        return finished

    def result(self, future: Future[Any]) -> Any:
        """Fetch a finished task's answer. Raises WorkerDied."""
        remote = self.pending.pop(future)
        try:
            return remote.result()
        except self.killed:
            raise WorkerDied from None
        except InputError:
            raise
        except (Exception, CancelledError) as error:
            raise _lost(error) from None
        finally:
            remote.release()

    def close(self) -> None:
        """Give up the unfinished tasks, and close the client if it is ours."""
        for remote in self.pending.values():
            remote.release()
        if self.own:
            self.client.close()


class _Call:
    """One opaque object, because Dask would search a dictionary with tuples as keys for tasks."""

    __name__ = "boxstrip"

    def __init__(self, task: Task, job: Job, columns: Columns) -> None:
        self.task, self.job, self.columns, self.version = task, job, columns, __version__

    def __call__(self) -> Any:
        if self.version != __version__:
            problem = f"a worker has boxstrip {__version__}, and this is {self.version}"
            raise InputError(f"{problem}; install the same version everywhere", "scheduler")
        return self.task(self.job, self.columns)


def _lost(error: BaseException) -> InputError:
    hint = "check that it runs and has boxstrip installed throughout, then run the same sweep to carry on"
    return InputError(f"the cluster failed ({type(error).__name__}: {error}); {hint}", "scheduler")
