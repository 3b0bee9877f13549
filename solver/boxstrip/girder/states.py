"""The state (U, V, U', V') along a girder, as a sum of functions that can be integrated exactly."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.response import SHORTEST_GAUGE
from boxstrip.girder.stations import Stations

# (segment, z, side, times integrated along z) -> rows of (U, V, U', V')
Evaluator = Callable[[Array, Array, Array, int], Array]


@dataclass(frozen=True)
class States:
    """The sum of the `parts`, and the forces that go with it, which are as in `Response`."""

    stations: Stations
    parts: list[Evaluator]
    station_forces: Array
    restraint_forces: Array = field(default_factory=lambda: np.zeros(0))

    def at(self, z: Array, gauge: Array | None = None, beyond: bool = False) -> Array:
        """Rows of (U, V, U', V') at each z, or their means over a gauge length.
        Where a value jumps it is read before the jump, unless `beyond`."""
        stations = self.stations
        side = stations.geometry.side(z) * (-1 if beyond else 1)
        if gauge is None or not (long := gauge > SHORTEST_GAUGE * stations.length).any():
            return self._sum(stations.segment(z), z, side, 0)
        out = np.empty((len(z), 2 * self.station_forces.shape[1]))
        out[~long] = self._sum(stations.segment(z[~long]), z[~long], side[~long], 0)
        out[long] = self._means(*stations.geometry.window(z[long], gauge[long]))
        return out

    def _means(self, start: Array, end: Array) -> Array:
        ends = np.concatenate([start, end])
        segment = self.stations.segment(ends)
        integrals = self._sum(segment, ends, np.zeros(len(ends)), 1) + self._offsets[segment]
        to_start, to_end = np.split(integrals, 2)
        return (to_end - to_start) / (end - start)[:, None]

    @cached_property
    def _offsets(self) -> Array:
        """What each segment's own integral lacks of the integral from z = 0."""
        edges = self.stations.z
        segments = np.tile(np.arange(len(edges) - 1), 2)
        places = np.concatenate([edges[:-1], edges[1:]])
        starts, ends = np.split(self._sum(segments, places, np.zeros(len(places)), 1), 2)
        return np.cumsum(ends - starts, axis=0) - ends

    def _sum(self, segment: Array, z: Array, side: Array, integral: int) -> Array:
        out = np.zeros((len(z), 2 * self.station_forces.shape[1]))
        for part in self.parts if len(z) else ():
            out += part(segment, z, side, integral)
        return out
