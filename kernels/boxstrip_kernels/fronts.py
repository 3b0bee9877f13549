"""The Cholesky factors of a girder's stiffness, as a chain of dense fronts (Duff and Reid, 1983).
SuperLU, the sparse solver that SciPy has, would use neither the symmetry nor the equal bays.

A front is [[K, C], [C^T, rest]]. Its factors are R, with K = R^T R, and then W = R^-T C. R's triangle and W
follow each other in one flat array, which may be of single precision; all arithmetic is in double.
Of a symmetric matrix only the upper triangle is used.
"""

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import flag, inner, kernel
from boxstrip_kernels.element_products import block_of
from boxstrip_kernels.element_stiffness import stiffness
from boxstrip_kernels.lapack import Room, add_square, divide, factorise, multiply, new_room, solve_indefinite
from boxstrip_kernels.surface import Coordinates, Surface

# A row of a table of fronts: its sizes, at how many places it stands, and where its numbers start.
INNER, OUTER, PLACES, FACTORS, UNKNOWNS = range(5)
# A row of a table of the parts that fronts are sums of. Its source is an earlier front, whose rest it is; or
# if that is negative, piece -1 - source. It is kept in a slot until its last use. Its rows' places in the
# front are listed from a start.
FRONT, SOURCE, SLOT, IS_LAST, START, ROWS = range(6)
_ONE = np.uint64(1)


@inner
def _blocks(scratch: Array, front: Array) -> tuple[Array, Array]:
    """The room of K or R, and that of C or W."""
    inner, outer = front[INNER], front[OUTER]
    first, second = scratch[: inner * inner], scratch[inner * inner : inner * (inner + outer)]
    return first.reshape((inner, inner)), second.reshape((inner, outer))


@inner
def _new_scratch(fronts: Array) -> Array:
    size = 0
    for front in fronts:
        size = max(size, front[INNER] * (front[INNER] + front[OUTER]))
    return np.empty(size)


@inner
def _copy(source: Array, target: Array) -> None:
    for i in range(np.uint64(len(source))):
        target[i] = source[i]


@inner
def _store(R: Array, W: Array, stored: Array) -> None:
    at = 0
    for i in range(len(R)):
        _copy(R[i, i:], stored[at:])
        at += len(R) - i
    _copy(W.ravel(), stored[at:])


@inner
def _recall(R: Array, W: Array, stored: Array) -> None:
    at = 0
    for i in range(len(R)):
        _copy(stored[at : at + len(R) - i], R[i, i:])
        at += len(R) - i
    _copy(stored[at : at + W.size], W.ravel())


@inner
def _add_part(part: Array, places: Array, K: Array, C: Array, rest: Array) -> None:
    """Add a symmetric matrix, whose rows belong at these `places` in the front.
    The places in K rise, and so do those in the rest."""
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


@inner
def _eliminate(room: Room, K: Array, C: Array, rest: Array) -> bool:
    """Make K and C into R and W, and take W^T W from the rest. Returns whether K is positive definite."""
    if not factorise(room, K):
        return False
    divide(room, K, flag(True), C)
    add_square(room, -1.0, C, 1.0, rest)
    return True


@inner
def _eliminate_any(room: Room, K: Array, C: Array, rest: Array) -> int:
    """Take C^T K^-1 C from the rest, whatever K's signs. Returns how many of its eigenvalues are negative."""
    if _eliminate(room, K.copy(), C, rest):
        return 0
    solved = np.empty((C.shape[1], len(C)))
    for i in range(len(C)):
        for j in range(C.shape[1]):
            solved[j, i] = C[i, j]
    negative = solve_indefinite(room, K, solved)
    multiply(room, -1.0, solved, flag(False), C, 1.0, rest)
    return negative


@kernel
def factorise_fronts(
    walls: tuple[Surface, Coordinates, Array, Array],
    added: tuple[Array, Array],
    others: Array,
    fronts: Array,
    parts: Array,
    places: Array,
    factors: Array,
) -> int:
    """Fill the `factors` and return 0, or return 1 if the stiffness is not positive definite. Given no room
    for factors, return how many of its eigenvalues are negative, which is the sum of the fronts' own.

    `added` are the blocks of `element_products`, if any, and where they start.
    `walls` are what `stiffness` takes. The pieces are the strips of each element in turn, and then `others`,
    whose matrices follow each other. A piece that is numbered past the strips starts that far into them.
    """
    surface, coordinates, rules, booms = walls
    strips = len(booms)
    of_walls = strips * (len(surface.ends) - 1)
    room, scratch, nothing = new_room(), _new_scratch(fronts), np.empty((0, 0))
    held = [nothing] * (parts[:, SLOT].max() + 1)
    rests = np.full(len(fronts), -1)  # each one's slot
    for part in parts:
        if part[SOURCE] >= 0:
            rests[part[SOURCE]] = part[SLOT]

    at, negative = 0, 0
    for number in range(len(fronts)):
        front = fronts[number]
        K, C = _blocks(scratch, front)
        scratch[: K.size + C.size] = 0.0
        rest = np.zeros((front[OUTER], front[OUTER]))
        while at < len(parts) and parts[at, FRONT] == number:
            part, slot = parts[at], parts[at, SLOT]
            piece, count = -1 - part[SOURCE], part[ROWS]
            if piece >= of_walls:
                held[slot] = others[piece - of_walls :][: count * count].reshape((count, count))
            elif piece >= 0 and len(held[slot]) == 0:
                element, strip = piece // strips, piece % strips
                block = block_of(surface, added[0], added[1], element, strip) if len(added[0]) else nothing
                held[slot] = stiffness(surface, coordinates, rules, booms, element, strip, block)
            _add_part(held[slot], places[part[START] : part[START] + count], K, C, rest)
            if part[IS_LAST]:
                held[slot] = nothing
            at += 1

        if len(K) and not len(factors):
            negative += front[PLACES] * _eliminate_any(room, K, C, rest)
        elif len(K):
            if not _eliminate(room, K, C, rest):
                return 1
            _store(K, C, factors[front[FACTORS] :])
        if rests[number] >= 0:
            held[rests[number]] = rest
    return negative


@kernel
def substitute(factors: Array, fronts: Array, unknowns: Array, x: Array, first: bool, second: bool) -> None:
    """Overwrite the loads x (unknowns, columns) with the displacements. The `first` half goes forward, and
    multiplies by R^-T. The `second` goes back, and multiplies by R^-1.
    `unknowns` are each front's, (inner and then outer, places)."""
    room, scratch, columns = new_room(), _new_scratch(fronts), x.shape[1]
    for step in range(0 if first else len(fronts), (2 if second else 1) * len(fronts)):
        forward = step < len(fronts)
        front = fronts[step if forward else 2 * len(fronts) - 1 - step]
        inner, places = front[INNER], front[PLACES]
        own = unknowns[front[UNKNOWNS] : front[UNKNOWNS] + (inner + front[OUTER]) * places]
        if inner == 0:
            continue
        R, W = _blocks(scratch, front)
        _recall(R, W, factors[front[FACTORS] :])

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
