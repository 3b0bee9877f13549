"""The inside of a local worker process. Messages are pickles on two pipes.

The first message is the job, unless the worker was forked with it, and each later one is (function, columns).
Each gets the answer (True, value) or (False, traceback).
"""

import os
import pickle
import signal
import sys
import threading
import traceback
from contextlib import suppress
from queue import SimpleQueue
from typing import IO, Any, NoReturn

from boxstrip.progress import silenced


def main() -> NoReturn:
    """Start in a new interpreter. What a measure prints goes to standard error, clear of the answers."""
    tasks, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    try:
        serve(tasks, answers, None)
    finally:
        os._exit(1)  # a plain exit would wait on the listening thread's pipe


def serve(tasks: IO[bytes], answers: IO[bytes], job: Any) -> NoReturn:
    """Answer each task in turn, until the parent closes the pipe or dies."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    inbox: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(tasks, inbox), daemon=True).start()
    while True:
        answer: tuple[bool, Any]
        try:
            message = pickle.loads(inbox.get())
            if job is None:
                job, answer = message, (True, None)
            else:
                task, columns = message
                with silenced():  # the parent draws the bar
                    answer = True, task(job, columns)
        except Exception:
            answer = False, traceback.format_exc()
        with suppress(Exception):
            sys.stdout.flush()
        pickle.dump(answer, answers, pickle.HIGHEST_PROTOCOL)
        answers.flush()


def _listen(tasks: IO[bytes], inbox: SimpleQueue[bytes]) -> NoReturn:
    """The pipe closes when the parent dies, however it dies, and the worker then ends even in mid-chunk."""
    try:
        while True:
            inbox.put(pickle.load(tasks))
    finally:
        os._exit(0)
