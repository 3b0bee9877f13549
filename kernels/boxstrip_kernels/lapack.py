"""SciPy's BLAS and LAPACK, for kernels to call on matrices in C order.

They see each matrix as its transpose, so their lower triangles are the upper ones here. Each routine is
linked by name when a kernel is loaded. A pointer to it could not be kept in the cache.
"""

from typing import Any, NamedTuple

import numpy as np
from llvmlite import binding
from numba import types
from numba.extending import get_cython_function_address

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import inlined, inner

_RIGHT, _LOWER, _PLAIN, _TRANSPOSED = ord("R"), ord("L"), ord("N"), ord("T")


def _linked(module: str, name: str, arguments: int) -> Any:
    binding.add_symbol(f"boxstrip_{name}", get_cython_function_address(f"scipy.linalg.cython_{module}", name))
    return types.ExternalFunction(f"boxstrip_{name}", types.void(*[types.uintp] * arguments))


_dgemm = _linked("blas", "dgemm", 13)
_dsyrk = _linked("blas", "dsyrk", 10)
_dtrsm = _linked("blas", "dtrsm", 11)
_dpotrf = _linked("lapack", "dpotrf", 5)
_dsysv = _linked("lapack", "dsysv", 11)


class Room(NamedTuple):
    """For a routine's scalars, which it takes by address. The caller holds it, which keeps it alive."""

    letters: Array
    sizes: Array
    numbers: Array


@inner
def new_room() -> Room:
    """One is enough for any number of calls."""
    return Room(np.zeros(4, np.uint8), np.zeros(4, np.int32), np.zeros(2))


@inlined
def _put(array: Array, index: int, value: float) -> Any:
    """Put a value in an array, and give its address."""
    array[index] = value
    return array.ctypes.data + np.uintp(index * array.itemsize)


@inner
def multiply(room: Room, x: float, a: Array, transposed: bool, b: Array, y: float, out: Array) -> None:
    """out = x a b + y out, or with a^T for a."""
    if out.size == 0 or len(b) == 0:
        return
    plain, turn = _put(room.letters, 0, _PLAIN), _put(room.letters, 1, _TRANSPOSED if transposed else _PLAIN)
    m, n = _put(room.sizes, 0, out.shape[1]), _put(room.sizes, 1, len(out))
    k, lda = _put(room.sizes, 2, len(b)), _put(room.sizes, 3, a.shape[1])
    alpha, beta = _put(room.numbers, 0, x), _put(room.numbers, 1, y)
    _dgemm(plain, turn, m, n, k, alpha, b.ctypes.data, m, a.ctypes.data, lda, beta, out.ctypes.data, m)


@inner
def multiply_columns(room: Room, a: Array, b: Array, first: int, out: Array) -> None:
    """out = a b, in the columns from `first` on."""
    if len(out) == 0 or first >= out.shape[1]:
        return
    plain, skipped = _put(room.letters, 0, _PLAIN), np.uintp(first * out.itemsize)
    m, n = _put(room.sizes, 0, out.shape[1] - first), _put(room.sizes, 1, len(out))
    k, whole = _put(room.sizes, 2, len(b)), _put(room.sizes, 3, out.shape[1])
    one, zero = _put(room.numbers, 0, 1.0), _put(room.numbers, 1, 0.0)
    b_start, out_start = b.ctypes.data + skipped, out.ctypes.data + skipped
    _dgemm(plain, plain, m, n, k, one, b_start, whole, a.ctypes.data, k, zero, out_start, whole)


@inner
def add_square(room: Room, x: float, a: Array, y: float, out: Array) -> None:
    """The upper triangle of out = x a^T a + y out."""
    if out.size == 0:
        return
    lower, plain = _put(room.letters, 0, _LOWER), _put(room.letters, 1, _PLAIN)
    n, k = _put(room.sizes, 0, len(out)), _put(room.sizes, 1, len(a))
    alpha, beta = _put(room.numbers, 0, x), _put(room.numbers, 1, y)
    _dsyrk(lower, plain, n, k, alpha, a.ctypes.data, n, beta, out.ctypes.data, n)


@inner
def factorise(room: Room, a: Array) -> bool:
    """Overwrite a's upper triangle with R, for a = R^T R. Returns whether a is positive definite."""
    n, failed = _put(room.sizes, 0, len(a)), _put(room.sizes, 1, 0)
    _dpotrf(_put(room.letters, 0, _LOWER), n, a.ctypes.data, n, failed)
    return bool(room.sizes[1] == 0)


@inner
def solve_indefinite(room: Room, a: Array, b: Array) -> int:
    """Overwrite each row of b with a^-1 times it, and a's upper triangle with the factors of Bunch and
    Kaufman. Returns how many of a's eigenvalues are negative: a pivot of two rows always holds one."""
    pivots, work = np.empty(len(a), np.int32), np.empty(64 * len(a))
    lower, n, rows = _put(room.letters, 0, _LOWER), _put(room.sizes, 0, len(a)), _put(room.sizes, 1, len(b))
    size, failed = _put(room.sizes, 2, len(work)), _put(room.sizes, 3, 0)
    _dsysv(
        lower, n, rows, a.ctypes.data, n, pivots.ctypes.data, b.ctypes.data, n, work.ctypes.data, size, failed
    )
    work[0] = 0.0  # a later use keeps it alive through the call
    halves = 0
    for i in range(len(a)):
        halves += 1 if pivots[i] < 0 else 2 * (a[i, i] < 0)
    return halves // 2


@inlined
def was_singular(room: Room) -> bool:
    """Whether the last `solve_indefinite` met a pivot of exactly zero, and so left its b as it was."""
    return bool(room.sizes[3] != 0)


@inner
def _divide_one(R: Array, transposed: bool, b: Array) -> None:
    count = len(b)
    for step in range(count):
        i = step if transposed else count - 1 - step
        later, beyond = b[i + 1 :], R[i, i + 1 :]
        total = b[i]
        for k in range(0 if transposed else len(later)):
            total -= beyond[k] * later[k]
        b[i] = total = total / R[i, i]
        for k in range(len(later) if transposed else 0):
            later[k] -= beyond[k] * total


@inner
def divide(room: Room, R: Array, transposed: bool, b: Array) -> None:
    """Overwrite b with R^-1 b, or R^-T b."""
    if b.size == 0:
        return
    if b.shape[1] == 1:  # BLAS would take longer to set out than to do it
        _divide_one(R, transposed, b.reshape(-1))
        return
    right, lower = _put(room.letters, 0, _RIGHT), _put(room.letters, 1, _LOWER)
    turn, plain = _put(room.letters, 2, _TRANSPOSED if transposed else _PLAIN), _put(room.letters, 3, _PLAIN)
    m, n = _put(room.sizes, 0, b.shape[1]), _put(room.sizes, 1, len(R))
    _dtrsm(right, lower, turn, plain, m, n, _put(room.numbers, 0, 1.0), R.ctypes.data, n, b.ctypes.data, m)
