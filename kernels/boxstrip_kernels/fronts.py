"""The Cholesky factors of a girder's stiffness, as a chain of dense fronts (Duff and Reid, 1983).
SuperLU, the sparse solver that SciPy has, would use neither the symmetry nor the equal bays.

A front is [[K, C], [C^T, rest]]. Its factors are R, with K = R^T R, and then W = R^-T C. They follow each
other in one flat array. Of a symmetric matrix only the upper triangle is used.
"""

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import flag, inner, kernel
from boxstrip_kernels.element_stiffness import stiffness
from boxstrip_kernels.lapack import add_square, divide, factorise, multiply, new_room
from boxstrip_kernels.surface import Coordinates, Surface

# A row of a table of fronts: its sizes, at how many places it stands, and where its numbers start.
INNER, OUTER, PLACES, FACTORS, UNKNOWNS = range(5)
# A row of a table of the parts that fronts are sums of. Its source is an earlier front, whose rest it is; or
# if that is negative, piece -1 - source. It is kept in a slot until its last use. Its rows' places in the
# front are listed from a start.
FRONT, SOURCE, SLOT, IS_LAST, START, ROWS = range(6)
_ONE = np.uint64(1)


@inner
def _factors(factors: Array, front: Array) -> tuple[Array, Array]:
    """The room of K or R, and that of C or W."""
    inner, outer, start = front[INNER], front[OUTER], front[FACTORS]
    middle = start + inner * inner
    return factors[start:middle].reshape((inner, inner)), factors[middle : middle + inner * outer].reshape(
        (inner, outer)
    )


@inner
def _add_part(part: Array, places: Array, factors: Array, front: Array, rest: Array) -> None:
    """Add a symmetric matrix, whose rows belong at these `places` in the front.
    The places in K rise, and so do those in the rest."""
    K, C = _factors(factors, front)
    count, inner = np.uint64(len(K)), np.uint64(0)  # unsigned indices need no check for wrapping round
    for place in places:
        inner += np.uint64(place < count)
    rows, targets = np.empty(len(places), np.uint64), np.empty(len(places), np.uint64)  # K's come first
    in_K, in_rest, size = np.uint64(0), inner, np.uint64(len(places))
    for i in range(size):
        if places[i] < count:
            rows[in_K], targets[in_K] = i, places[i]
            in_K += _ONE
        else:
            rows[in_rest], targets[in_rest] = i, places[i] - count
            in_rest += _ONE

    for a in range(inner):
        i, target = rows[a], targets[a]
        for b in range(a, inner):
            K[target, targets[b]] += part[i, rows[b]]
        for b in range(inner, size):
            C[target, targets[b]] += part[min(i, rows[b]), max(i, rows[b])]
    for a in range(inner, size):
        i, target = rows[a], targets[a]
        for b in range(a, size):
            rest[target, targets[b]] += part[i, rows[b]]


@kernel
def factorise_fronts(
    walls: tuple[Surface, Coordinates, Array, Array],
    others: Array,
    fronts: Array,
    parts: Array,
    places: Array,
    factors: Array,
) -> bool:
    """Fill the `factors`, which start as zeros. Returns whether the stiffness is positive definite.

    `walls` are what `stiffness` takes. The pieces are the strips of each element in turn, and then `others`,
    whose matrices follow each other. A piece that is numbered past the strips starts that far into them.
    """
    surface, coordinates, rules, booms = walls
    strips = len(booms)
    of_walls = strips * (len(surface.ends) - 1)
    room, nothing = new_room(), np.empty((0, 0))
    held = [nothing] * (parts[:, SLOT].max() + 1)
    rests = np.full(len(fronts), -1)  # each one's slot
    for part in parts:
        if part[SOURCE] >= 0:
            rests[part[SOURCE]] = part[SLOT]

    at = 0
    for number in range(len(fronts)):
        front = fronts[number]
        rest = np.zeros((front[OUTER], front[OUTER]))
        while at < len(parts) and parts[at, FRONT] == number:
            part, slot = parts[at], parts[at, SLOT]
            piece, count = -1 - part[SOURCE], part[ROWS]
            if piece >= of_walls:
                held[slot] = others[piece - of_walls :][: count * count].reshape((count, count))
            elif piece >= 0 and len(held[slot]) == 0:
                held[slot] = stiffness(surface, coordinates, rules, booms, piece // strips, piece % strips)
            _add_part(held[slot], places[part[START] : part[START] + count], factors, front, rest)
            if part[IS_LAST]:
                held[slot] = nothing
            at += 1

        K, C = _factors(factors, front)
        if len(K):
            if not factorise(room, K):
                return False
            divide(room, K, flag(True), C)
            add_square(room, -1.0, C, 1.0, rest)
        if rests[number] >= 0:
            held[rests[number]] = rest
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
