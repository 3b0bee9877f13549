"""Worker processes on this machine.

multiprocessing is not used: it runs the caller's script again in each worker, cannot send a notebook's
functions, and its pools hang or give up when a worker is killed.
Nor is loky: one killed worker fails every task in its pool, and its workers outlive a killed parent.
They also take seconds to start, where a fork takes a tenth of one.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from importlib import import_module
from queue import SimpleQueue
from typing import IO, Any

from boxstrip.errors import InputError
from boxstrip.sweep.solving.job import Job
from boxstrip.sweep.workers.pool import Columns, Task, WorkerDied
from boxstrip.sweep.workers.worker import serve

_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_START = "import sys; sys.path[:] = sys.argv[1:]; from boxstrip.sweep.workers.worker import main; main()"


def can_fork() -> bool:
    """A fork starts at once and shares the loaded kernels, but is safe only on Linux, in one thread."""
    return sys.platform == "linux" and threading.active_count() == 1


class Worker:
    """One process, which is forked or else starts a new interpreter."""

    def __init__(self, job: Job, fork: bool, others: list["Worker"]) -> None:
        self.process: subprocess.Popen[bytes] | None = None
        self.ended = threading.Lock()
        self.greeting = None if fork else _packed(job)
        self.tasks, self.answers = self._fork(job, others) if fork else self._spawn()
        if sys.platform == "linux":
            import fcntl

            with suppress(OSError):  # a chunk then passes in a few pieces, not in dozens
                fcntl.fcntl(self.answers, fcntl.F_SETPIPE_SZ, 2**20)

    def call(self, task: Task, columns: Columns) -> Any:
        """Have the process do a task, and wait for its answer. Raises WorkerDied."""
        if self.greeting is not None:
            self._exchange(self.greeting)
            self.greeting = None
        return self._exchange(pickle.dumps((task, columns), pickle.HIGHEST_PROTOCOL))

    def kill(self) -> None:
        """End the process. A second call does nothing."""
        if not self.ended.acquire(blocking=False):  # its number may be another process's by now
            return
        if self.process is not None:
            self.process.kill()
            self.process.wait()
        else:
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(self.pid, signal.SIGKILL)
                os.waitpid(self.pid, 0)

    def close(self) -> None:
        """End the process, and close its pipes."""
        self.kill()
        for pipe in (self.tasks, self.answers):
            with suppress(OSError):
                pipe.close()

    def _exchange(self, message: bytes) -> Any:
        try:
            pickle.dump(message, self.tasks, pickle.HIGHEST_PROTOCOL)
            self.tasks.flush()
            done, answer = pickle.load(self.answers)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise WorkerDied from None
        if not done:
            raise InputError(f"a worker process failed; try one worker. Its report:\n{answer}", "workers")
        return answer

    def _fork(self, job: Job, others: list["Worker"]) -> tuple[IO[bytes], IO[bytes]]:
        (task_out, task_in), (answer_out, answer_in) = os.pipe(), os.pipe()
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
        self.pid = os.fork()
        if not self.pid:
            try:
                inherited = [pipe.fileno() for other in others for pipe in (other.tasks, other.answers)]
                for descriptor in (task_in, answer_out, *inherited):
                    os.close(descriptor)
                serve(os.fdopen(task_out, "rb"), os.fdopen(answer_in, "wb"), job)
            finally:
                os._exit(1)  # it must never unwind into its parent's code
        os.close(task_out)
        os.close(answer_in)
        return os.fdopen(task_in, "wb"), os.fdopen(answer_out, "rb")

    def _spawn(self) -> tuple[IO[bytes], IO[bytes]]:
        self.process = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | dict.fromkeys(_THREADS, "1"),
            start_new_session=True,  # out of reach of Ctrl-C while it starts
        )
        assert self.process.stdin
        assert self.process.stdout
        return self.process.stdin, self.process.stdout


class Processes:
    """A thread of this process waits on each worker. A worker that dies is replaced."""

    def __init__(self, job: Job, count: int) -> None:
        self.job, self.count = job, count
        self.closed = False
        self.failed_starts = 0  # in succession
        self.workers: list[Worker] = []
        self.idle: SimpleQueue[Worker | None] = SimpleQueue()
        self.threads = ThreadPoolExecutor(count, "boxstrip")
        self.starting = threading.Lock()
        fork = can_fork()
        try:
            for _ in range(count):
                self.idle.put(self._start(fork))
        except BaseException:
            self.close()
            raise

    def capacity(self) -> int:
        """Two tasks for each worker, so that none waits for its next."""
        return 2 * self.count

    def submit(self, task: Task, columns: Columns) -> Future[Any]:
        """Queue a task for the next idle worker."""
        return self.threads.submit(self._call, task, columns)

    def result(self, future: Future[Any]) -> Any:
        """A finished task's answer. Raises WorkerDied."""
        return future.result()

    def close(self) -> None:
        """End every worker, even in the middle of a task."""
        with self.starting:
            self.closed = True
        for worker in self.workers:
            worker.kill()
        self.threads.shutdown(cancel_futures=True)
        for worker in self.workers:
            worker.close()

    def _start(self, fork: bool) -> Worker:
        with self.starting:
            if self.closed:
                raise WorkerDied
            try:
                self.workers.append(Worker(self.job, fork, self.workers))
            except OSError as error:
                raise InputError(f"no more can be started ({error.strerror}); use fewer", "workers") from None
            return self.workers[-1]

    def _call(self, task: Task, columns: Columns) -> Any:
        worker = self.idle.get()
        try:
            worker = worker or self._start(fork=False)
            return worker.call(task, columns)
        except WorkerDied:
            if worker is not None:
                worker.close()
                self.failed_starts = self.failed_starts + 1 if worker.greeting else 0
            worker = None
            if self.failed_starts > self.count + 1:
                raise InputError("they die as they start; free some memory, or use one", "workers") from None
            raise
        finally:
            self.idle.put(worker)


def _packed(job: Job) -> bytes:
    if job.measure is None:
        return pickle.dumps(job)
    cloudpickle = import_module("cloudpickle")  # sends a function of a script or a notebook by value
    try:
        return cloudpickle.dumps(job)
    except Exception as error:
        hint = "keep open files and locks out of it, or use workers=1"
        raise InputError(f"cannot be sent to a worker process ({error}); {hint}", "measure") from None
