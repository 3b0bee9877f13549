"""Keeping the memory of one batch's arrays for the next."""

from functools import cache

import numpy as np

_BYTES = 31 * 2**20  # just under the most that glibc's threshold rises to


@cache
def keep_freed_memory() -> None:
    """Stop the allocator from giving each batch's memory back, only to have the system clear it for the next.

    glibc keeps up to twice the largest block that has been freed (mallopt(3), M_MMAP_THRESHOLD). The block
    here is never touched, so it costs nothing, whatever the allocator.
    """
    np.empty(_BYTES, np.uint8)
