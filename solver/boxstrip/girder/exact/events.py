"""Loads as singularity functions, segment by segment."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.loading import Action, ramp_events
from boxstrip.girder.stations import Stations
from boxstrip.model.case import ROUNDING


class Events(NamedTuple):
    """Each row of `table` is (z, order, factor, index of the load): a load that starts at z and runs to the
    end of its segment, concentrated, uniform or rising for order 0, 1 or 2. Segment s has the rows
    `first[s]` to `first[s + 1]`."""

    table: Array
    first: Array


def events(loads: Sequence[Action], stations: Stations) -> Events:
    """The events of these loads."""
    edges = stations.z.tolist()
    by_segment: list[list[tuple[float, ...]]] = [[] for _ in stations.section_index]
    extents = np.array([(load.start, load.end) for load in loads])
    for i, (first_segment, last_segment) in enumerate(stations.segment(extents).tolist()):
        start, end, first, last, _ = loads[i]
        if end - start <= ROUNDING * stations.length:
            by_segment[first_segment].append((start, 0, first * ((end - start) or 1), i))
            continue
        slope = (last - first) / (end - start)
        for s in range(first_segment, last_segment + 1):
            low, high = max(start, edges[s]), min(end, edges[s + 1])
            if high > low:
                at_low, at_high = first + slope * (low - start), last - slope * (end - high)
                part = ramp_events(low, high, at_low, at_high, edges[s + 1])
                by_segment[s] += [(*event, i) for event in part]
    table = np.array([row for rows in by_segment for row in rows], float).reshape(-1, 4)
    return Events(table, np.array([0, *accumulate(map(len, by_segment))]))
