"""Ratios of stresses: a flange panel's effective width, and the poles at which a ratio has no meaning.

    ratio = (mean stress / beam theory's mean) / (stress at the webs / beam theory's there)

So without shear lag it is 1, whatever the panel's shape. The stresses are those of plate and stiffeners
together, in which their local bending cancels.

Beam theory drops out of a plain level panel, except on an overhang that also bends sideways. There the ratio
at a place stays the codes' own, mean over web, and only the one over a bay is taken relative to beam theory.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.geometry import Geometry
from boxstrip.girder.response import SIGMA_Z, UX, UY, UZ
from boxstrip.results.places import Places
from boxstrip.section.mesh import MEAN
from boxstrip.section.outline import Outline
from boxstrip.section.panels import Panel, panels

NOISE = 1e-5  # of a related quantity: the least scale of one that is zero but for rounding
POLE = 2e-3  # a ratio is not given where its divisor is less than this share of the largest stress
UNIFORM = 1e-6  # of the largest stress: a smaller difference in beam theory's stress is rounding
LEVEL = 1e-9  # a smaller slope is rounding


class PanelPlaces:
    """The `places` at which panels are read, each at its own z: the mean of each wall, and the webs."""

    def __init__(self, wanted: Sequence[Panel], z: Array, gauge: Array) -> None:
        # Slot 2 i is panel i's mean, and slot 2 i + 1 its webs.
        rows = []
        for i, panel in enumerate(wanted):
            rows += [(wall, MEAN, 2 * i, bool(panel.stiffeners)) for wall in panel.walls + panel.stiffeners]
            rows += [(wall, s, 2 * i + 1, False) for wall, s in panel.webs]
        wall, s, slot, by_area = np.array(rows, float).reshape(-1, 4).T.copy()
        owner = slot.astype(int) // 2
        self.places = Places(wall.astype(int), s, z[..., owner], gauge[..., owner])
        self._by_area = by_area > 0
        self._starts = np.flatnonzero(np.diff(slot, prepend=-1))
        self._sizes = np.diff(self._starts, append=len(slot))

    def weights(self, outline: Outline) -> Array:
        """(..., places): a wall counts by its width, or by its area in a panel with stiffeners as walls."""
        return self._weights(outline, (..., self.places.wall))

    def shaped(self, outline: Outline) -> Array:
        """(..., places): whether the wall slopes or is stiffened to one side, so is no plain level plate."""
        return self._shaped(outline, (..., self.places.wall))

    def in_own_sections(self, geometry: Geometry, z: Array | None = None) -> tuple[Array, Array]:
        """The `weights` and whether `shaped`, with each place in the section at its own z, or at these."""
        distinct, section = np.unique(self.places.z if z is None else z, return_inverse=True)
        sections, own = geometry.sections(distinct), (section, self.places.wall)
        return self._weights(sections, own), self._shaped(sections, own)

    def _weights(self, outline: Outline, own: Any) -> Array:
        thickness = np.where(self._by_area, outline.plates.volume[own], 1.0)
        return np.where(self.places.s == MEAN, outline.widths[own] * thickness, 1.0)

    def _shaped(self, outline: Outline, own: Any) -> Array:
        slopes = abs(outline.runs[..., 1]) > LEVEL * outline.widths
        eccentric = outline.plates.centroid_offset != 0
        return np.asarray((slopes | eccentric)[own] | self._by_area)

    def means(self, values: Array, weights: Array) -> tuple[Array, Array]:
        """(..., panels) twice: the mean over each panel, and the mean at its webs."""
        means = self._totals(weights * values) / self._totals(weights)
        return means[..., ::2], means[..., 1::2]

    def _totals(self, values: Array) -> Array:
        """(..., slots). A slot has few places, so for a batch this is quicker than `np.add.reduceat`."""
        totals = values[..., self._starts]
        for rank in range(1, self._sizes.max(initial=0)):
            longer = np.flatnonzero(self._sizes > rank)
            totals[..., longer] += values[..., self._starts[longer] + rank]
        return totals


def probe_panels(outline: Outline, walls: Array) -> dict[int, Panel]:
    """The flange panel of each probe that lies on one."""
    owner = {wall: panel for panel in panels(outline) for wall in panel.walls}
    return {i: owner[wall] for i, wall in enumerate(walls.tolist()) if wall in owner}


def beam_correction(beam_mean: Array, beam_at_webs: Array, level: Any) -> Array:
    """The factor that takes beam theory's own gradient out of a panel's mean stress over that at its webs."""
    uniform = abs(beam_at_webs - beam_mean) <= UNIFORM * level
    return np.where(uniform, 1.0, ratio(beam_at_webs, beam_mean, level))


def is_a_width(value: Any) -> Any:
    """Whether a ratio is one that shear lag could give."""
    return (value > 0.05) & (value < 2.0)


def stress_level(scan: Array, outline: Outline, length: Any) -> Array:
    """The largest sigma_z of (..., points, 5); in a girder that only moves, a trace above rounding."""
    # With the points outermost in memory, numpy compares all the rows of a batch at once.
    by_point = np.moveaxis(scan, -2, 0)
    stress, *motions = (np.abs(by_point[..., k], order="C").max(axis=0) for k in (SIGMA_Z, UX, UY, UZ))
    motion = np.max(motions, axis=0)
    return np.maximum(stress, NOISE * outline.plates.E.max(axis=-1) * motion / length)


def ratio(stress: Array, divisor: Array, level: Any) -> Array:
    """stress / divisor; NaN at a pole, where the divisor all but vanishes beside the stress `level`."""
    return stress / np.where(abs(divisor) > POLE * level, divisor, np.nan)
