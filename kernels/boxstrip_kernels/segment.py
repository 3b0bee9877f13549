"""The exact solution in a prismatic segment, as stretches that its loads' events divide it into.

The series and the exponentials from the left are carried forward from stretch to stretch, and those from the
right are carried back. So the work grows with the loads plus the places read, not with their product.

The unloaded solutions are even or odd about the segment's middle. Their amplitudes form a modal vector: the
values in the middle, but for a fast mode y = (a + b) / 2 and w = (b - a) / 2.
"""

from typing import NamedTuple

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import inner, kernel, step, whole
from boxstrip_kernels.macaulay import ORDER, START, decay
from boxstrip_kernels.stretch import (
    CUBIC,
    TERMS,
    ModalSystem,
    add_exponentials,
    expand,
    parts,
    slow_count,
    sum_series,
    times,
)

FACTOR, FORCING = 2, 3  # the columns of an event, after START and ORDER


class _Stretches(NamedTuple):
    """Those of one segment. The first series is about the segment's middle, each other about its start."""

    edges: Array
    origins: Array
    values: Array  # (stretches, modal vector), as `expand` takes them
    loads: Array  # (stretches, 2, modal vector), likewise
    tails: Array  # (stretches, modal vector), as `add_exponentials` takes them


class _Room(NamedTuple):
    """Arrays to work in."""

    F: Array
    T: Array
    lack: Array
    fast: Array


@inner
def _room(count: int, size: int, depth: int) -> tuple[_Stretches, _Room]:
    """For a segment of up to `count` stretches."""
    places = np.zeros((2, count + 1))
    vectors = np.zeros((2, count, size))
    stretches = _Stretches(places[0], places[1], vectors[0], np.zeros((count, 2, size)), vectors[1])
    rows = np.zeros((CUBIC + TERMS + 1 + depth, size))
    return stretches, _Room(rows[:CUBIC], rows[CUBIC : CUBIC + TERMS], rows[-depth - 1], rows[-depth:])


@step
def _begin(c: ModalSystem, slow: int, start: float, end: float, amplitudes: Array, s: _Stretches) -> None:
    """The first stretch, unloaded."""
    at = parts(c.Tpg.shape[0], c.Tpg.shape[1], len(c.lam))
    s.edges[0], s.origins[0] = start, (start + end) / 2
    for i in range(at.size):
        s.values[0, i] = amplitudes[i]
        s.loads[0, 0, i] = s.loads[0, 1, i] = 0.0
    for j in range(slow, len(c.lam)):
        s.values[0, at.y + j] = s.values[0, at.w + j] = 0.0
        s.tails[0, at.y + j] = amplitudes[at.y + j] - amplitudes[at.w + j]


@inner
def _add_event(event: Array, forcing: Array, origin: float, values: Array, load: Array) -> None:
    """A concentrated load makes the `values` jump. A uniform or a rising one adds to the `load`."""
    F, factor = forcing[int(event[FORCING])], event[FACTOR]
    for i in range(len(F)):
        if event[ORDER] == 0:
            values[i] += factor * F[i]
        elif event[ORDER] == 1:
            load[0, i] += factor * F[i]
        else:
            load[0, i] += factor * F[i] * (origin - event[START])
            load[1, i] += factor * F[i]


@step
def _carry_forward(c: ModalSystem, slow: int, p: int, lack: Array, s: _Stretches) -> None:
    """At the start of stretch p the exponentials jump by `lack`: a by (y - w / lambda) / 2, and b by
    (y + w / lambda) / 2. The jump of b waits in the stretch before, for `_carry_back`."""
    at = parts(c.Tpg.shape[0], c.Tpg.shape[1], len(c.lam))
    for j in range(slow, len(c.lam)):
        k = c.partner[j]
        y, w = lack[at.y + j], times(c.reach[j], lack[at.w + j], lack[at.w + k])
        left = decay(c.lam[j], s.edges[p] - s.edges[p - 1])
        s.tails[p, at.y + j] = times(left, s.tails[p - 1, at.y + j], s.tails[p - 1, at.y + k]) + (y - w) / 2
        s.tails[p - 1, at.w + j] = -(y + w) / 2


@step
def _carry_back(c: ModalSystem, slow: int, count: int, amplitudes: Array, s: _Stretches) -> None:
    """Each stretch's b: what is left of the next one's, less the jump between them."""
    at = parts(c.Tpg.shape[0], c.Tpg.shape[1], len(c.lam))
    for j in range(slow, len(c.lam)):
        s.tails[count - 1, at.w + j] = amplitudes[at.y + j] + amplitudes[at.w + j]
    for p in range(count - 1, 0, -1):
        for j in range(slow, len(c.lam)):
            left = decay(c.lam[j], s.edges[p + 1] - s.edges[p])
            s.tails[p - 1, at.w + j] += times(left, s.tails[p, at.w + j], s.tails[p, at.w + c.partner[j]])


@inner
def _divide(
    c: ModalSystem,
    slow: int,
    ends: tuple[float, float],
    amplitudes: Array,
    events: Array,
    forcing: Array,
    s: _Stretches,
    room: _Room,
) -> int:
    """Fill in a segment's stretches, and return their number. `room.T` is left with the last one's series."""
    at = parts(c.Tpg.shape[0], c.Tpg.shape[1], len(c.lam))
    start, end = ends
    length = end - start
    _begin(c, slow, start, end, amplitudes, s)
    e = 0
    while e < len(events) and events[e, ORDER] > 0 and events[e, START] <= start:
        _add_event(events[e], forcing, s.origins[0], s.values[0], s.loads[0])
        e += 1
    expand(c, slow, length, s.values[0], s.loads[0], room.F, room.T, room.lack)

    p = 0
    while e < len(events):
        p += 1
        z = s.edges[p] = s.origins[p] = events[e, START]
        run = z - s.origins[p - 1]
        sum_series(at, slow, length, room.T, run, whole(0), s.values[p])
        for i in range(at.size):
            s.loads[p, 0, i] = s.loads[p - 1, 0, i] + run * s.loads[p - 1, 1, i]
            s.loads[p, 1, i] = s.loads[p - 1, 1, i]
        while e < len(events) and events[e, START] == z:
            _add_event(events[e], forcing, z, s.values[p], s.loads[p])
            e += 1
        expand(c, slow, length, s.values[p], s.loads[p], room.F, room.T, room.lack)
        _carry_forward(c, slow, p, room.lack, s)
    s.edges[p + 1] = end
    _carry_back(c, slow, p + 1, amplitudes, s)
    return p + 1


@inner
def _read(
    c: ModalSystem,
    slow: int,
    length: float,
    s: _Stretches,
    p: int,
    room: _Room,
    z: float,
    derivative: int,
    out: Array,
) -> None:
    """Fill the rows of `out` from `derivative` on, at z in stretch p, whose series is in `room.T`."""
    at = parts(c.Tpg.shape[0], c.Tpg.shape[1], len(c.lam))
    for row in range(len(out)):
        sum_series(at, slow, length, room.T, z - s.origins[p], derivative + row, out[row])
    from_start, to_end = z - s.edges[p], s.edges[p + 1] - z
    add_exponentials(c, (slow, len(c.lam)), s.tails[p], from_start, to_end, derivative, room.fast, out)


@kernel
def unloaded_ends(c: ModalSystem, length: float, to_ends: Array) -> Array:
    """Row i is the modal vector at the far end of a segment for unit amplitude i, times `to_ends`.
    The first half of the amplitudes gives the even solutions, the second half the odd ones."""
    at = parts(c.Tpg.shape[0], c.Tpg.shape[1], len(c.lam))
    slow = slow_count(c.lam, length)
    s, room = _room(whole(1), at.size, whole(1))
    out = np.zeros((at.size, at.size))
    unit, modal, no_events = np.zeros(at.size), np.zeros((1, at.size)), np.zeros((0, 4))
    for i in range(at.size):
        j = i - (at.w if i >= at.up else at.y)
        if j >= slow:  # a fast mode has no series
            unit[at.y + j], unit[at.w + j] = -1.0 if i >= at.up else 1.0, 1.0
            pair = min(j, c.partner[j]), max(j, c.partner[j]) + 1
            modal.fill(0.0)
            add_exponentials(c, pair, unit, length, 0.0, whole(0), room.fast, modal)
            unit[at.y + j] = unit[at.w + j] = 0.0
        else:
            unit[i] = 1.0
            _divide(c, slow, (0.0, length), unit, no_events, no_events, s, room)
            _read(c, slow, length, s, whole(0), room, length, whole(0), modal)
            unit[i] = 0.0
        for k in range(at.size):
            entry = modal[0, k]
            for column in range(at.size if entry else 0):  # few entries are not zero
                out[i, column] += entry * to_ends[k, column]
    return out


@kernel
def states(
    c: ModalSystem,
    edges: Array,
    amplitudes: Array,
    first: Array,
    events: Array,
    forcing: Array,
    segment: Array,
    z: Array,
    side: Array,
    ranks: Array,
    integral: int,
    depth: int,
) -> Array:
    """(points, depth, modal vector) at each z, integrated `integral` times; with depth 2, also its slope.

    The segments of several loadings may follow each other, so segment i lies between edges[k] and
    edges[k + 1] for k = i modulo their number. It has the events first[i] to first[i + 1], in order along z.
    An event (z, order, factor, row of forcing) is a load that starts there: concentrated, uniform or rising
    for order 0, 1 or 2. `side` is a tiny signed length, which says whether a load at z itself has begun.
    `ranks` lists the points by segment, and then along z. With no rows in `amplitudes`, the result is the
    loads' particular solution alone.
    """
    size = forcing.shape[1]
    most_events = 0
    for i in segment:
        most_events = max(most_events, first[i + 1] - first[i])
    s, room = _room(most_events + 1, size, depth)
    out = np.zeros((len(z), depth, size))
    none, so_far, at_edge = np.zeros(size), np.zeros(size), np.zeros((2, depth, size))
    current, slow, count, p, expanded, length = -1, 0, 0, 0, 0, 0.0

    for point in ranks:
        if segment[point] != current:
            current = segment[point]
            k = current % (len(edges) - 1)
            length = edges[k + 1] - edges[k]
            slow = slow_count(c.lam, length)
            own = amplitudes[current] if len(amplitudes) else none
            own_events = events[first[current] : first[current + 1]]
            count = _divide(c, slow, (edges[k], edges[k + 1]), own, own_events, forcing, s, room)
            p, expanded = 0, count - 1
            so_far.fill(0.0)

        while p + 1 < count and z[point] - s.edges[p + 1] + side[point] > 0:
            for half in range(2 if integral else 0):  # so that the integral runs on across the edge
                if expanded != p + half:
                    expanded = p + half
                    expand(c, slow, length, s.values[expanded], s.loads[expanded], room.F, room.T, room.lack)
                _read(c, slow, length, s, expanded, room, s.edges[p + 1], -integral, at_edge[half])
            for i in range(size if integral else 0):
                so_far[i] += at_edge[0, 0, i] - at_edge[1, 0, i]
            p += 1

        if expanded != p:
            expanded = p
            expand(c, slow, length, s.values[p], s.loads[p], room.F, room.T, room.lack)
        _read(c, slow, length, s, p, room, z[point], -integral, out[point])
        for i in range(size if integral else 0):
            out[point, 0, i] += so_far[i]
    return out
