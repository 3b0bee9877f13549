"""The dense fronts of a sparse Cholesky factorisation.

A front is [[K, C], [C^T, rest]]. Its factors are R, with K = R^T R, and then W = R^-T C. They follow each
other in one flat array. Of a symmetric matrix only the upper triangle is used.
"""

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import flag, inner, kernel
from boxstrip_kernels.lapack import add_square, divide, factorise, multiply, new_room

# A row of a table of fronts: its sizes, at how many places it stands, and where its numbers start.
INNER, OUTER, PLACES, FACTORS, UNKNOWNS = range(5)


@inner
def _factors(factors: Array, front: Array) -> tuple[Array, Array]:
    """The room of K or R, and that of C or W."""
    inner, outer, start = front[INNER], front[OUTER], front[FACTORS]
    middle = start + inner * inner
    return factors[start:middle].reshape((inner, inner)), factors[middle : middle + inner * outer].reshape(
        (inner, outer)
    )


@kernel
def add_part(part: Array, places: Array, factors: Array, front: Array, rest: Array) -> None:
    """Add a symmetric matrix, whose rows belong at these `places` in the front."""
    K, C = _factors(factors, front)
    count = np.uint64(len(K))
    for i in range(np.uint64(len(places))):
        for j in range(i, np.uint64(len(places))):
            low, high = min(places[i], places[j]), max(places[i], places[j])
            if low >= count:
                rest[low - count, high - count] += part[i, j]
            elif high >= count:
                C[low, high - count] += part[i, j]
            else:
                K[low, high] += part[i, j]


@kernel
def eliminate(factors: Array, front: Array, rest: Array) -> bool:
    """Factorise the front, and take W^T W from the `rest`. Returns whether K is positive definite."""
    K, C = _factors(factors, front)
    room = new_room()
    if len(K) == 0:
        return True
    if not factorise(room, K):
        return False
    divide(room, K, flag(True), C)
    add_square(room, -1.0, C, 1.0, rest)
    return True


@kernel
def substitute(factors: Array, fronts: Array, unknowns: Array, x: Array) -> None:
    """Overwrite the loads x (unknowns, columns) with the displacements, going forward and then back.
    `unknowns` are each front's, (inner and then outer, places)."""
    room, columns = new_room(), x.shape[1]
    for step in range(2 * len(fronts)):
        forward = step < len(fronts)
        front = fronts[step if forward else 2 * len(fronts) - 1 - step]
        R, W = _factors(factors, front)
        inner, places = front[INNER], front[PLACES]
        own = unknowns[front[UNKNOWNS] : front[UNKNOWNS] + (inner + front[OUTER]) * places]
        if inner == 0:
            continue

        y = np.zeros((len(own), columns))
        for i in range(inner * places if forward else len(own)):
            for column in range(columns):
                y[i, column] = x[own[i], column]
        both = y.reshape((inner + front[OUTER], places * columns))
        if forward:
            divide(room, R, flag(True), both[:inner])
            multiply(room, 1.0, W, flag(True), both[:inner], 0.0, both[inner:])
        else:
            multiply(room, -1.0, W, flag(False), both[inner:], 1.0, both[:inner])
            divide(room, R, flag(False), both[:inner])

        for i in range(inner * places):
            for column in range(columns):
                x[own[i], column] = y[i, column]
        for i in range(inner * places, len(own) if forward else 0):
            for column in range(columns):
                x[own[i], column] -= y[i, column]
