"""The number of threads that linear algebra may use."""

from contextlib import AbstractContextManager
from functools import cache

from threadpoolctl import ThreadpoolController

_controller = cache(ThreadpoolController)


def one_thread() -> AbstractContextManager[object]:
    """Hold BLAS to one thread: these matrices gain nothing from more, and rounding then never varies."""
    return _controller().limit(limits=1, user_api="blas")
