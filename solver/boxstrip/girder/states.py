"""The state (U, V, U', V') along a girder, as a sum of functions that can be integrated exactly."""

from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.response import SHORTEST_GAUGE
from boxstrip.girder.stations import Stations


class Evaluator(Protocol):
    """One part of a solution along z."""

    def __call__(self, segment: Array, z: Array, side: Array, integral: int, only: Array | None) -> Array:
        """Rows of (U, V, U', V') just to one `side` of each z, integrated along z that many times; or `only`
        these entries of (U, V)."""


@dataclass(frozen=True)
class States:
    """The sum of the `parts`, and the forces that go with it, which are as in `Response`."""

    stations: Stations
    parts: list[Evaluator]
    station_forces: Array
    restraint_forces: Array = field(default_factory=lambda: np.zeros(0))

    def at(
        self, z: Array, gauge: Array | None = None, beyond: bool = False, only: Array | None = None
    ) -> Array:
        """Rows of (U, V, U', V') at each z, or their means over a gauge length.
        Where a value jumps it is read before the jump, unless `beyond`. `only` is as in `Evaluator`."""
        stations = self.stations
        side = stations.geometry.side(z) * (-1 if beyond else 1)
        if gauge is None or not (long := gauge > SHORTEST_GAUGE * stations.length).any():
            return self._sum(stations.segment(z), z, side, 0, only)
        out = np.empty((len(z), self._width(only)))
        out[~long] = self._sum(stations.segment(z[~long]), z[~long], side[~long], 0, only)
        out[long] = self._means(*stations.geometry.window(z[long], gauge[long]), only)
        return out

    def _means(self, start: Array, end: Array, only: Array | None) -> Array:
        """A part's integral runs on within a segment, and jumps at a station. Only the jumps that a gauge
        crosses are worked out, and a place at which two gauges meet is read once."""
        places, which = np.unique(np.concatenate([start, end]), return_inverse=True)
        segment = self.stations.segment(places)
        first, last = segment[which].reshape(2, -1)
        count = len(self.stations.z)
        begun, ended = np.bincount(first + 1, minlength=count), np.bincount(last + 1, minlength=count)
        crossed = np.flatnonzero((begun - ended).cumsum())

        segments = np.concatenate([segment, crossed - 1, crossed])
        z = np.concatenate([places, *[self.stations.z[crossed]] * 2])
        found = self._sum(segments, z, np.zeros(len(z)), 1, only)
        integrals, before, after = np.split(found, [len(places), len(places) + len(crossed)])
        jumps = np.vstack([np.zeros(found.shape[1]), (after - before).cumsum(axis=0)])
        integrals -= jumps[crossed.searchsorted(segment, "right")]
        return (integrals[which[len(start) :]] - integrals[which[: len(start)]]) / (end - start)[:, None]

    def _sum(self, segment: Array, z: Array, side: Array, integral: int, only: Array | None) -> Array:
        out = np.zeros((len(z), self._width(only)))
        for part in self.parts if len(z) else ():
            out += part(segment, z, side, integral, only)
        return out

    def _width(self, only: Array | None) -> int:
        return 2 * self.station_forces.shape[1] if only is None else len(only)
