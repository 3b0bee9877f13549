"""The state of a chain of doubled segments at some sections, or its mean over a gauge at each."""

from typing import NamedTuple

import numpy as np

from boxstrip_kernels.arrays import Array
from boxstrip_kernels.compiling import flag, inlined, inner
from boxstrip_kernels.doubling import Loaded, Segment, inside, mean_and_difference
from boxstrip_kernels.lapack import Room, multiply
from boxstrip_kernels.prism import Prism

NEAR = 1e-12  # of the length: a section this near a station is on it


class Samples(NamedTuple):
    """Each is the value at a `place` from -1 to 1 in a `segment`, or if it has a `weight`, that times the
    integral from the segment's start. Those with one `owner` add up to a section's state."""

    owner: Array
    segment: Array
    place: Array
    weight: Array


@inlined
def segment_at(stations: Array, z: float, beyond: bool) -> int:
    """At a station it is the one before, unless `beyond`."""
    near = NEAR * stations[-1]
    segment = 0
    while segment < len(stations) - 2 and stations[segment + 1] < z + (near if beyond else -near):
        segment += 1
    return segment


@inner
def samples_of(stations: Array, low: Array, high: Array) -> Samples:
    """For the means from `low` to `high`. A section that is the same as the one before it gets none."""
    most = 0
    for i in range(len(low)):
        most += len(stations) if high[i] > low[i] else 1
    indices, numbers = np.zeros((2, most), np.int64), np.zeros((2, most))
    count, near = 0, NEAR * stations[-1]
    for i in range(len(low)):
        if i and low[i] == low[i - 1] and high[i] == high[i - 1]:
            continue
        has_gauge = high[i] > low[i]
        last = segment_at(stations, high[i], False)
        first = segment_at(stations, low[i], True) if has_gauge else last
        # The integral to the gauge's start is taken away, and that to its end in each segment is added.
        for step in range(first - has_gauge, last + 1):
            segment, z = (first, low[i]) if step < first else (step, high[i])
            start, end = stations[segment], stations[segment + 1]
            place = (
                1.0 if z > end - near else -1.0 if z < start + near else 2 * (z - start) / (end - start) - 1
            )
            weight = (-1.0 if step < first else 1.0) / (high[i] - low[i]) if has_gauge else 0.0
            indices[0, count], indices[1, count] = i, segment
            numbers[0, count], numbers[1, count] = place, weight
            count += 1
    return Samples(indices[0, :count], indices[1, :count], numbers[0, :count], numbers[1, :count])


@inner
def clearances(stations: Array, kinds: Array, samples: Samples, is_close: Array, out: Array) -> None:
    """For each kind of segment, how near to an end it is read in the sections that are read closely."""
    for segment in range(len(kinds)):
        out[kinds[segment]] = (stations[segment + 1] - stations[segment]) / 2
    for i in range(len(samples.owner)):
        segment, from_end = samples.segment[i], 1 - abs(samples.place[i])
        if from_end and is_close[samples.owner[i]]:
            distance = from_end * (stations[segment + 1] - stations[segment]) / 2
            out[kinds[segment]] = min(out[kinds[segment]], distance)


@inner
def add_states(
    room: Room,
    prism: Prism,
    segment: Segment,
    load: Loaded,
    d: Array,
    intensities: Array,
    spread: Array,
    kinds: Array,
    kind: int,
    samples: Samples,
    states: Array,
) -> None:
    """Add to `states` (sections, U V U' V') one class of symmetry, in the segments of one `kind`.

    `d` (stations, n, 1) are the displacements, and `intensities` (segments, mean or half rise, actions).
    The `load` is of the first actions that are listed in `spread`.
    """
    m, size = prism.m, prism.basis.shape[1]
    n, loads = load.works.shape
    chosen, summed = np.zeros(len(samples.owner), np.int64), np.zeros(len(samples.owner), np.int64)
    count = sums = 0
    for i in range(len(samples.owner)):
        if kinds[samples.segment[i]] == kind:
            chosen[count], summed[sums] = i, count
            sums += samples.weight[i] != 0
            count += 1
    if not count:
        return

    pieces, place = np.zeros((2 * (n + loads), count + sums)), np.empty(count)
    for k in range(count):
        own, place[k] = samples.segment[chosen[k]], samples.place[chosen[k]]
        for i in range(n):
            mean, difference = mean_and_difference(i, m, n)
            pieces[mean, k] = (d[own + 1, i, 0] + d[own, i, 0]) / 2
            pieces[difference, k] = (d[own + 1, i, 0] - d[own, i, 0]) / 2
        for i in range(2 * loads):
            pieces[2 * n + i, k] = intensities[own, i // loads, spread[i % loads]]
    found = inside(room, prism, segment, load, pieces, place, summed[:sums])

    in_section = np.empty((count, size))
    for derivative in range(2):
        multiply(room, 1.0, found[derivative], flag(True), prism.basis, 0.0, in_section)
        for k in range(count):
            owner, weight = samples.owner[chosen[k]], samples.weight[chosen[k]]
            state = states[owner, derivative * size :]
            for j in range(size):
                state[j] += (weight if weight else 1.0) * in_section[k, j]
