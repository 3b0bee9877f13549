"""A line on the terminal that says what a long task is doing. A quick task shows nothing."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import TextIO

DELAY = 2.0  # seconds before it appears
REDRAW = 0.2  # seconds

_local = threading.local()


class _Line(threading.Thread):
    """It draws from a thread of its own, so that its clock runs during a long factorisation."""

    def __init__(self, stream: TextIO) -> None:
        super().__init__(daemon=True)
        self.stream, self.text = stream, ""
        self.started, self.finished = time.monotonic(), threading.Event()

    def run(self) -> None:
        if self.finished.wait(DELAY):
            return
        from rich.console import Console
        from rich.live import Live
        from rich.spinner import Spinner
        from rich.text import Text

        console = Console(file=self.stream)
        spinner = Spinner("line")
        options = {
            "auto_refresh": False,
            "transient": True,
            "redirect_stdout": False,
            "redirect_stderr": False,
        }
        with Live(spinner, console=console, **options) as live:  # type: ignore[arg-type]
            while not self.finished.is_set():
                elapsed = timedelta(seconds=int(time.monotonic() - self.started))
                spinner.text = Text(f"{elapsed}  {self.text}", no_wrap=True, overflow="ellipsis")
                live.refresh()
                self.finished.wait(REDRAW)


@contextmanager
def task(text: str) -> Iterator[None]:
    """Show `text` once the outermost task has taken DELAY seconds, if standard error is a terminal."""
    if hasattr(_local, "line"):
        before = _local.line.text if _local.line else ""
        doing(text)
        try:
            yield
        finally:
            doing(before)
        return
    stream = getattr(sys.stderr, "rich_proxied_file", sys.stderr)
    is_shown = threading.current_thread() is threading.main_thread() and stream and stream.isatty()
    _local.line = line = _Line(stream) if is_shown else None
    try:
        if line:
            line.text = text
            line.start()
        yield
    finally:
        del _local.line
        if line and line.ident:
            line.finished.set()
            line.join()


def doing(text: str) -> None:
    """Say what the present task has come to."""
    if line := getattr(_local, "line", None):
        line.text = text


@contextmanager
def silenced() -> Iterator[None]:
    """Show no task that begins in here, as when a sweep draws its own bar."""
    if hasattr(_local, "line"):
        yield
        return
    _local.line = None
    try:
        yield
    finally:
        del _local.line
