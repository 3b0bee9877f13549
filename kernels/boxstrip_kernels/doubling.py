"""A prismatic segment without its eigenproblem: one short linear element, doubled again and again.

A piece's end displacements d = (U, V) are held as their mean and half their difference, in an even part and
an odd one that do no work on each other:

    even = (half difference of U, mean of V)          odd = (mean of U, half difference of V)

Its energy is even^T E even + odd^T O odd. Two pieces make one of twice the length when the node between them
is condensed: its V by the even part, and its U by the odd. That node's unknown is its offset from the mean of
the ends. So no step subtracts nearly equal numbers, and any number of doublings is safe.

The element is integrated at its middle, which keeps each decaying mode's shape and stiffness exactly. Only
the rates of decay are wrong, by (lambda h)^2 / 12, and `doublings` chooses h so that this does not show.
"""

import math
from typing import NamedTuple

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import flag, inlined, inner
from boxstrip_kernels.lapack import Room, add_square, divide, factorise, multiply
from boxstrip_kernels.prism import EVEN, ODD, Prism

# Elements between a disturbance and the nearest place that is read. With n of them, the disturbance is wrong
# there by at most 0.11 / n^2 of its size at the source.
ELEMENTS = 200
# A mode that dies out within an element decays too slowly, as exp(-4 x / (lambda h^2)). This is the least
# exponent at a place that is read, with room for `Prism.fastest` to be several times too low.
DIED_AWAY = 60


class Segment(NamedTuple):
    """`stiffness` holds E and O. For each of the two parts, and each doubling, R^T R is the stiffness of the
    middle node, and R^T W the forces there from that part of the ends' displacements."""

    m: int  # coordinates in U
    length: float
    stiffness: Array  # (2, n, n)
    R: tuple[Array, Array]  # (doublings, middle, middle)
    W: tuple[Array, Array]  # (doublings, middle, n)


class Loaded(NamedTuple):
    """A segment under some loads that each vary linearly. Their `amounts` are each one's mean intensity, and
    then half of each one's rise. With the ends as (even, odd), the potential energy is

    even^T E even + odd^T O odd - 2 ends^T at_ends amounts - amounts^T flexibility amounts
    """

    works: Array  # (n, loads), of a unit intensity
    at_ends: Array  # (2 n, amounts)
    at_middles: Array  # (doublings, n, amounts): R^-T times the forces on each middle node
    flexibility: Array  # (amounts, amounts); only the rows of the means are kept up


@inlined
def mean_and_difference(i: int, m: int, n: int) -> tuple[int, int]:
    """Where coordinate i has its mean, and its half difference, in (even, odd)."""
    return (n + i, i) if i < m else (i, n + i)


@inlined
def _middle(part: int, m: int, n: int) -> tuple[int, int]:
    """The first and the end of the coordinates that a part moves at the middle node."""
    return (m, n) if part == EVEN else (0, m)


@inlined
def doublings(prism: Prism, length: float, clearance: float) -> int:
    """How many a segment needs, if it is read no nearer than `clearance` to an end, or else on the end."""
    h = min(clearance / ELEMENTS, math.sqrt(4 * clearance / (DIED_AWAY * prism.fastest)))
    return math.ceil(math.log2(length / h)) if h > 0 else 1


@inner
def _double(room: Room, own: Array, other: Array, first: int, R: Array, W: Array, out: Array) -> None:
    """One part's stiffness for twice the length. Its middle node moves in the coordinates f from `first` on,
    and g are the rest. With F and G the mean and half the difference of the two parts' stiffnesses,

    R^T R = F_ff        R^T W = [own_ff, G_fg]        out = [[2 own_ff, own_fg], [own_gf, F_gg]] - W^T W
    """
    n, count = len(own), len(R)
    for i in range(n):
        k = i - first
        if 0 <= k < count:
            for j in range(n):
                W[k, j] = (own[i, j] - other[i, j]) / 2
                out[i, j] = own[i, j]
            own_f, other_f, W_f, out_f = own[i, first:], other[i, first:], W[k, first:], out[i, first:]
            for j in range(count):
                R[k, j] = (own_f[j] + other_f[j]) / 2
                W_f[j] = own_f[j]
                out_f[j] = 2 * own_f[j]
        else:
            for j in range(n):
                out[i, j] = (own[i, j] + other[i, j]) / 2
            own_f, out_f = own[i, first:], out[i, first:]
            for j in range(count):
                out_f[j] = own_f[j]
    if not factorise(room, R):
        W.fill(np.nan)
    divide(room, R, flag(True), W)
    add_square(room, -1.0, W, 1.0, out)
    for i in range(n):
        for j in range(i):
            out[i, j] = out[j, i]


@inner
def doubled(room: Room, prism: Prism, length: float, count: int) -> Segment:
    """The segment of 2^count elements."""
    m, n = prism.m, prism.energy.shape[1]
    h = length / 2.0**count
    stiffness, longer = np.empty((2, n, n)), np.empty((2, n, n))
    for part in range(2):
        per_end = np.full(n, 2 / h)  # a slope, for a unit half difference
        first, end = _middle(part, m, n)
        per_end[first:end].fill(1.0)
        for i in range(n):
            for j in range(n):
                stiffness[part, i, j] = h / 2 * per_end[i] * prism.energy[part, i, j] * per_end[j]

    R = np.empty((count, n - m, n - m)), np.empty((count, m, m))
    W = np.empty((count, n - m, n)), np.empty((count, m, n))
    for level in range(count):
        for part in range(2):
            first = _middle(part, m, n)[0]
            _double(
                room,
                stiffness[part],
                stiffness[1 - part],
                first,
                R[part][level],
                W[part][level],
                longer[part],
            )
        stiffness, longer = longer, stiffness
    return Segment(m, length, stiffness, R, W)


@inner
def loaded(room: Room, segment: Segment, works: Array) -> Loaded:
    """Carry loads up through the doublings. The halves of a piece have the means x - dx / 2 and x + dx / 2,
    and both have the half rise dx / 2."""
    m, count = segment.m, len(segment.W[EVEN])
    n, loads = works.shape
    F = np.zeros((2 * n, 2 * loads))
    at_middles = np.empty((count, n, 2 * loads))
    flexibility = np.zeros((2 * loads, 2 * loads))
    for i in range(n):
        mean = mean_and_difference(i, m, n)[0]
        for k in range(loads):
            F[mean, k] = works[i, k] * segment.length / 2.0 ** (count + 1)

    for level in range(count):
        y = at_middles[level]
        for i in range(n):
            mean, difference = mean_and_difference(i, m, n)
            for k in range(loads):
                rise = loads + k
                y[i, k] = F[mean, k]
                y[i, rise] = (F[mean, rise] - F[difference, k]) / 2
                F[difference, rise] = (F[mean, k] + F[difference, rise]) / 2
                F[mean, k] *= 2
        for part in range(2):
            first, end = _middle(part, m, n)
            divide(room, segment.R[part][level], flag(True), y[first:end])
            multiply(room, -1.0, segment.W[part][level], flag(True), y[first:end], 1.0, F[part * n :][:n])
        for k in range(loads):
            for j in range(loads):
                flexibility[k, j] *= 2
        multiply(room, 1.0, y, flag(True), y, 1.0, flexibility)
    return Loaded(works, F, at_middles, flexibility)


@inner
def _halve(mean: Array, difference: Array, offset: Array, side: Array, summed: Array) -> None:
    """One coordinate of each piece becomes that of its half on one `side`, -1 or 1.
    The last columns are the sums of all the pieces that lie before those that are `summed`."""
    count = len(side)
    for k in range(len(summed)):
        total, own = count + k, summed[k]
        mean[total] = 2 * mean[total] + offset[total]
        if side[own] > 0:
            mean[total] += mean[own] + (offset[own] - difference[own]) / 2
            difference[total] += (difference[own] + offset[own]) / 2
    for k in range(count):
        mean[k] += (side[k] * difference[k] + offset[k]) / 2
        difference[k] = (difference[k] - side[k] * offset[k]) / 2


@inner
def _bisect(room: Room, segment: Segment, load: Loaded, pieces: Array, place: Array, summed: Array) -> None:
    """Undo the doublings. Each column of `pieces` (even, odd, amounts) becomes that of the element which
    holds its `place`, from -1 to 1, and the place becomes that within the element."""
    m = segment.m
    n, loads = load.works.shape
    offset, none = np.empty((n, pieces.shape[1])), np.zeros(pieces.shape[1])
    side = np.empty(len(place))
    for level in range(len(segment.W[EVEN]) - 1, -1, -1):
        offset.fill(0.0)
        multiply(room, 1.0, load.at_middles[level], flag(False), pieces[2 * n :], 1.0, offset)
        for part in range(2):
            first, end = _middle(part, m, n)
            own = pieces[part * n :][:n]
            multiply(room, -1.0, segment.W[part][level], flag(False), own, 1.0, offset[first:end])
            divide(room, segment.R[part][level], flag(False), offset[first:end])
        for k in range(len(place)):
            side[k] = 1.0 if place[k] > 0 else -1.0
            place[k] = 2 * place[k] - side[k]
        for i in range(n):
            mean, difference = mean_and_difference(i, m, n)
            _halve(pieces[mean], pieces[difference], offset[i], side, summed)
        for k in range(2 * n, 2 * n + loads):
            _halve(pieces[k], pieces[k + loads], none, side, summed)


@inner
def inside(
    room: Room, prism: Prism, segment: Segment, load: Loaded, pieces: Array, place: Array, summed: Array
) -> Array:
    """(2, n, places): d and d' at each `place`, from -1 to 1; for those that are `summed`, their integrals
    from the segment's start. `pieces` has a column (even, odd, amounts) for each place, and then one of zeros
    for each that is summed. Both are overwritten."""
    m = segment.m
    n, loads = load.works.shape
    h = segment.length / 2.0 ** len(segment.W[ODD])
    _bisect(room, segment, load, pieces, place, summed)

    # An element's means obey the girder's equations, which give its d''.
    for i in range(n):
        difference = mean_and_difference(i, m, n)[1]
        for k in range(pieces.shape[1]):
            pieces[difference, k] *= 2 / h
    second = np.empty((n, pieces.shape[1]))
    multiply(room, 1.0, prism.unbalanced, flag(False), pieces[: 2 * n], 0.0, second)
    multiply(room, -1.0, load.works, flag(False), pieces[2 * n :][:loads], 1.0, second)
    divide(room, prism.root, flag(True), second)
    divide(room, prism.root, flag(False), second)

    count = len(place)
    out = np.empty((2, n, count))
    for i in range(n):
        mean, slope = mean_and_difference(i, m, n)
        for derivative in range(2):
            value, rate = (pieces[slope], second[i]) if derivative else (pieces[mean], pieces[slope])
            for k in range(count):
                out[derivative, i, k] = value[k] + place[k] * h / 2 * rate[k]
            for j in range(len(summed)):
                k = summed[j]
                in_element = (1 + place[k]) / 2 * value[k] + (place[k] ** 2 - 1) * h / 8 * rate[k]
                out[derivative, i, k] = h * (value[count + j] + in_element)
    return out
