"""The line that a long task shows."""

import io
import threading

import pytest

from boxstrip import progress


class Stream(io.StringIO):
    def __init__(self, is_terminal):
        super().__init__()
        self.is_terminal, self.drawn = is_terminal, threading.Event()

    def isatty(self):
        return self.is_terminal

    def write(self, text):
        if "step 2" in text:
            self.drawn.set()
        return super().write(text)


@pytest.fixture
def stderr(monkeypatch):
    def replace(is_terminal, delay):
        monkeypatch.setattr("sys.stderr", stream := Stream(is_terminal))
        monkeypatch.setattr(progress, "DELAY", delay)
        monkeypatch.setenv("TERM", "xterm")
        return stream

    return replace


def test_a_long_task_says_what_it_has_come_to_as_plain_text(stderr):
    stream = stderr(is_terminal=True, delay=0)
    with progress.task("solving"), progress.task("refining"):
        progress.doing("[bold]step 2")
        assert stream.drawn.wait(60)
    assert "[bold]step 2" in stream.getvalue()


@pytest.mark.parametrize(("is_terminal", "delay"), [(True, 600), (False, 0)], ids=["quick", "to a file"])
def test_nothing_is_shown(stderr, is_terminal, delay):
    stream = stderr(is_terminal, delay)
    with progress.task("solving"):
        progress.doing("step 2")
    assert stream.getvalue() == ""


def test_a_silenced_task_starts_no_thread(stderr):
    stderr(is_terminal=True, delay=0)
    before = threading.active_count()
    with progress.silenced(), progress.task("solving"):
        assert threading.active_count() == before


def test_a_task_that_fails_leaves_no_thread(stderr):
    stderr(is_terminal=True, delay=0)
    before = threading.active_count()
    with pytest.raises(KeyboardInterrupt), progress.task("solving"):
        raise KeyboardInterrupt
    assert threading.active_count() == before
