"""What a running sweep shows on a terminal, and how it hears Ctrl-C."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from datetime import timedelta
from typing import Any

from boxstrip.progress import silenced, task
from boxstrip.sweep.workers.dispatch import Tick

REDRAW = 0.1  # seconds


class Progress:
    """`shown` None means: only if standard error is a terminal."""

    def __init__(self, shown: bool | None) -> None:
        self.shown = bool(sys.stderr and sys.stderr.isatty()) if shown is None else shown
        self.interrupted = False

    @contextmanager
    def listening(self) -> Iterator[None]:
        """Remember a Ctrl-C. Compiled code can turn its exception into another, which would pass for the
        failure of one row, and a finalizer can swallow it."""

        def note(*_: Any) -> None:
            self.interrupted = True
            raise KeyboardInterrupt

        main = threading.current_thread() is threading.main_thread()
        if not main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return
        signal.signal(signal.SIGINT, note)
        try:
            yield
        except Exception:
            self.heed(0)
            raise
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)

    def waiting(self, title: str) -> AbstractContextManager[None]:
        """A line that says what is being done, where there is nothing to count."""
        return task(title) if self.shown else silenced()

    @contextmanager
    def stage(self, title: str, total: int, done: int = 0) -> Iterator[Tick]:
        """A bar with the rate and the time left. It draws only when ticked, and so needs no thread."""
        if not self.shown:
            yield self.heed
            return
        from rich import progress
        from rich.console import Console

        columns: Any = "{task.description}", progress.BarColumn(), "{task.fields[figures]}"
        console = Console(stderr=True)
        with progress.Progress(
            *columns, console=console, auto_refresh=False, transient=True, redirect_stdout=False
        ) as bar:
            line = bar.add_task(title, total=total, completed=done, figures=f"{done:,}/{total:,}")
            started = drawn = time.monotonic()

            def tick(rows: int) -> None:
                nonlocal drawn
                self.heed(rows)
                now = time.monotonic()
                if rows > done and (now - drawn > REDRAW or rows == total):
                    rate, drawn = (rows - done) / max(now - started, 1e-6), now
                    left = timedelta(seconds=round((total - rows) / rate))
                    figures = f"{rows:,}/{total:,}  {rate:,.{int(rate < 10)}f} rows/s  {left} left"
                    bar.update(line, completed=rows, figures=figures, refresh=True)

            yield tick

    def heed(self, rows: int) -> None:
        """A tick that draws nothing, and only stops the run after a Ctrl-C."""
        if self.interrupted:
            raise KeyboardInterrupt
