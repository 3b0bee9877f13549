"""Loads as singularity functions, segment by segment."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.loading import Action, ramp_events
from boxstrip.girder.stations import Stations
from boxstrip.model.case import ROUNDING


class Events(NamedTuple):
    """Each row of `table` is (z, order, factor, index of the load): a load that starts at z and runs to the
    end of its segment, concentrated, uniform or rising for order 0, 1 or 2. The segments of one loading
    follow those of the loading before. Segment i has the rows `first[i]` to `first[i + 1]`, in order along z,
    and at one z with the concentrated loads last."""

    table: Array
    first: Array


def events(loadings: Sequence[Sequence[Action]], stations: Stations) -> Events:
    """The events of these loadings, whose loads are numbered straight through."""
    edges, count = stations.z.tolist(), len(stations.section_index)
    loads = [(k * count, load) for k, loading in enumerate(loadings) for load in loading]
    extents = np.reshape([(load.start, load.end) for _, load in loads], (-1, 2))
    rows: list[tuple[float, ...]] = []
    for i, (first_segment, last_segment) in enumerate(stations.segment(extents).tolist()):
        before, (start, end, first, last, _) = loads[i]
        if end - start <= ROUNDING * stations.length:
            rows.append((start, 0, first * ((end - start) or 1), i, before + first_segment))
            continue
        slope = (last - first) / (end - start)
        for s in range(first_segment, last_segment + 1):
            low, high = max(start, edges[s]), min(end, edges[s + 1])
            if high > low:
                at_low, at_high = first + slope * (low - start), last - slope * (end - high)
                part = ramp_events(low, high, at_low, at_high, edges[s + 1])
                rows += [(*event, i, before + s) for event in part]

    table = np.array(rows, float).reshape(-1, 5)
    z, order, _, _, segment = table.T
    table = table[np.lexsort((-order, z, segment))]
    first_rows = table[:, 4].searchsorted(np.arange(len(loadings) * count + 1))
    return Events(np.ascontiguousarray(table[:, :4]), first_rows)
