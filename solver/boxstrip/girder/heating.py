"""The free thermal strains along a girder."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.geometry import Geometry
from boxstrip.girder.loading import Heating


@dataclass(frozen=True)
class Heatings:
    """The temperature `loads` of one load case. It is false if there are none."""

    geometry: Geometry
    loads: Sequence[Heating]

    def __bool__(self) -> bool:
        return bool(self.loads)

    def strains(self, z: Array, gauge: Array) -> Array:
        """(z, walls + nodes): the sum of the loads, each by the share of the gauge that it covers."""
        outline = self.geometry.outline
        out = np.zeros((len(z), len(outline.ends) + len(outline.xy)))
        for heated, share in zip(self.loads, self.shares(z, gauge).T, strict=True):
            out += share[:, None] * heated.strains
        return out

    def shares(self, z: Array, gauge: Array) -> Array:
        """(z, loads): the share of each gauge that each load covers."""
        shares = np.empty((len(z), len(self.loads)))
        if not self.loads:
            return shares
        low, high = self.geometry.window(z, gauge)
        gauged = high > low
        here = z + self.geometry.side(z)
        for i, (start, end, _) in enumerate(self.loads):
            overlap = np.maximum(np.minimum(high, end) - np.maximum(low, start), 0)
            inside = (start < here) & (here < end)
            shares[:, i] = np.where(gauged, overlap / np.where(gauged, high - low, 1), inside)
        return shares
