"""The number of threads that linear algebra may use."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController

_controller = cache(ThreadpoolController)
_local = threading.local()


@contextmanager
def one_thread() -> Iterator[None]:
    """Hold BLAS to one thread: these matrices gain nothing from more, and rounding then never varies."""
    if getattr(_local, "held", False):  # asking BLAS again would cost a sweep's row 2 %
        yield
        return
    with _controller().limit(limits=1, user_api="blas"):
        _local.held = True
        try:
            yield
        finally:
            _local.held = False
