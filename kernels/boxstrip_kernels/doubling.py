"""A prismatic segment without its eigenproblem: one short quadratic element, doubled again and again.

A piece's end displacements d = (U, V) are held as their mean and half their difference, in an even part and
an odd one that do no work on each other:

    even = (half difference of U, mean of V)          odd = (mean of U, half difference of V)

Its energy is even^T E even + odd^T O odd. Two pieces make one of twice the length when the node between them
is condensed: its V by the even part, and its U by the odd. That node's unknown is its offset from the mean of
the ends. So no step subtracts nearly equal numbers, and any number of doublings is safe.

The element is integrated at two Gauss points, which keeps each decaying mode's shape and stiffness exactly.
Only the rates of decay are wrong, by (lambda h)^4 / 720, and `levels_for` keeps that from showing.
Its own middle node is condensed in the same way, from two linear halves: that is level 0.
"""

import math
from typing import NamedTuple

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import flag, inlined, inner
from boxstrip_kernels.lapack import Room, add_square, divide, factorise, multiply
from boxstrip_kernels.prism import EVEN, ODD, Prism

# Elements between a disturbance and the nearest place that is read. With n of them, the disturbance is wrong
# there by about 0.01 / n^3 of its size at the source.
ELEMENTS = 32
# A mode that dies out within an element decays too slowly, as exp(-12 x / (lambda h^2)). This is the least
# exponent at a place that is read.
DIED_AWAY = 24
MOST_LEVELS = 50  # enough for a place that is only just off a station
# xi^2 has the mean 1/3 over a quadratic element, and 1/4 at the middles of two linear halves.
_QUADRATIC = 4 / 3


class Segment(NamedTuple):
    """`stiffness` holds E and O. For each of the two parts, and each level, R^T R is the stiffness of the
    middle node, and R^T W the forces there from that part of the ends' displacements."""

    m: int  # coordinates in U
    length: float
    stiffness: Array  # (2, n, n)
    R: tuple[Array, Array]  # (levels, middle, middle)
    W: tuple[Array, Array]  # (levels, middle, n)


class Loaded(NamedTuple):
    """A segment under some loads that each vary linearly. Their `amounts` are each one's mean intensity, and
    then half of each one's rise. With the ends as (even, odd), the potential energy is

    even^T E even + odd^T O odd - 2 ends^T at_ends amounts - amounts^T flexibility amounts
    """

    works: Array  # (n, loads), of a unit intensity
    at_ends: Array  # (2 n, amounts)
    at_middles: Array  # (levels, n, amounts): R^-T times the forces on each middle node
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
def levels_for(prism: Prism, length: float, clearance: float) -> int:
    """How many a segment needs, if it is read no nearer than `clearance` to an end, or else on the end."""
    h = min(clearance / ELEMENTS, math.sqrt(12 * clearance / (DIED_AWAY * prism.fastest)))
    levels = 1
    while length > h * 2.0 ** (levels - 1) and levels < MOST_LEVELS:
        levels += 1
    return levels


@inner
def _double(
    room: Room, own: Array, other: Array, weight: float, first: int, R: Array, W: Array, out: Array
) -> None:
    """One part's stiffness for twice the length. Its middle node moves in the coordinates f from `first` on,
    and g are the rest. With F and G the mean and half the difference of the two parts' stiffnesses,

    R^T R = F_ff        R^T W = [own_ff, G_fg]        out = [[2 own_ff, own_fg], [own_gf, F_gg]] - W^T W

    The other part counts `weight` times in gg, and is divided by that in ff.
    """
    n, count = len(own), len(R)
    in_ff = 1 / weight
    for i in range(n):
        k = i - first
        if 0 <= k < count:
            for j in range(n):
                W[k, j] = (own[i, j] - other[i, j]) / 2
                out[i, j] = own[i, j]
            own_f, other_f, W_f, out_f = own[i, first:], other[i, first:], W[k, first:], out[i, first:]
            for j in range(count):
                R[k, j] = (own_f[j] + in_ff * other_f[j]) / 2
                W_f[j] = own_f[j]
                out_f[j] = 2 * own_f[j]
        else:
            for j in range(n):
                out[i, j] = (own[i, j] + weight * other[i, j]) / 2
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
    """The segment with this `count` of levels."""
    m, n = prism.m, prism.energy.shape[1]
    h = length / 2.0**count  # of a linear half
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
        weight = 1.0 if level else _QUADRATIC
        for part in range(2):
            own, other, first = stiffness[part], stiffness[1 - part], _middle(part, m, n)[0]
            _double(room, own, other, weight, first, R[part][level], W[part][level], longer[part])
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
        y, weight = at_middles[level], 1.0 if level else _QUADRATIC
        for i in range(n):
            mean, difference = mean_and_difference(i, m, n)
            for k in range(loads):
                rise = loads + k
                y[i, k] = F[mean, k]
                y[i, rise] = (F[mean, rise] - F[difference, k]) / 2
                F[difference, rise] = (weight * F[mean, k] + F[difference, rise]) / 2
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
def _bisect(room: Room, segment: Segment, load: Loaded, pieces: Array, place: Array, summed: Array) -> Array:
    """Undo the doublings. Each column of `pieces` (even, odd, amounts) becomes that of the element which
    holds its `place`, from -1 to 1, and the place becomes that within the element.
    Returns the offsets (n, columns) of those elements' middle nodes."""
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
        if not level:
            break
        for k in range(len(place)):
            side[k] = 1.0 if place[k] > 0 else -1.0
            place[k] = 2 * place[k] - side[k]
        for i in range(n):
            mean, difference = mean_and_difference(i, m, n)
            _halve(pieces[mean], pieces[difference], offset[i], side, summed)
        for k in range(2 * n, 2 * n + loads):
            _halve(pieces[k], pieces[k + loads], none, side, summed)
    return offset


@inner
def inside(
    room: Room, prism: Prism, segment: Segment, load: Loaded, pieces: Array, place: Array, summed: Array
) -> Array:
    """(2, n, places): d and d' at each `place`, from -1 to 1; for those that are `summed`, their integrals
    from the segment's start. `pieces` has a column (even, odd, amounts) for each place, and then one of zeros
    for each that is summed. Both are overwritten."""
    m = segment.m
    n, loads = load.works.shape
    h = segment.length / 2.0 ** (len(segment.W[ODD]) - 1)
    offset = _bisect(room, segment, load, pieces, place, summed)

    # In an element d and d' are Legendre series of three terms. The last of d' follows from the girder's
    # equations, which hold for the terms in xi.
    columns, count = pieces.shape[1], len(place)
    in_xi, second = np.empty((2 * n, columns)), np.empty((n, columns))
    for i in range(n):
        mean, difference = mean_and_difference(i, m, n)
        for k in range(columns):
            in_xi[mean, k], in_xi[difference, k] = pieces[difference, k], -3 * offset[i, k] / h
    multiply(room, 1.0, prism.unbalanced, flag(False), in_xi, 0.0, second)
    multiply(room, -1.0, load.works, flag(False), pieces[2 * n + loads :], 1.0, second)
    divide(room, prism.root, flag(True), second)
    divide(room, prism.root, flag(False), second)

    # What each term counts at a place: its polynomial, or that integrated from the element's start.
    weights, total = np.empty((4, count)), np.zeros(count, np.int64)
    for k in range(count):
        xi = place[k]
        weights[0, k], weights[1, k], weights[2, k], weights[3, k] = 1.0, xi, (3 * xi * xi - 1) / 2, 0.0
    for j in range(len(summed)):
        k = summed[j]
        xi, total[k] = place[k], count + j
        weights[0, k], weights[1, k] = h * (xi + 1) / 2, h * (xi * xi - 1) / 4
        weights[2, k], weights[3, k] = xi * weights[1, k], h

    out = np.empty((2, n, count))
    for i in range(n):
        mean, difference = mean_and_difference(i, m, n)
        for k in range(count):
            j = total[k]
            of_mean, of_xi, of_square, of_total = weights[0, k], weights[1, k], weights[2, k], weights[3, k]
            value = of_mean * (pieces[mean, k] + offset[i, k] / 2) + of_total * (
                pieces[mean, j] + offset[i, j] / 2
            )
            slope = (of_mean * pieces[difference, k] + of_total * pieces[difference, j]) * 2 / h
            out[0, i, k] = value + of_xi * pieces[difference, k] - of_square * offset[i, k] / 2
            out[1, i, k] = slope + of_xi * in_xi[difference, k] + of_square * second[i, k] * h / 6
    return out
