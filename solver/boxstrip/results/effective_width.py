"""Ratios of stresses: a flange panel's effective width, and the poles at which a ratio has no meaning."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.response import MEAN, SIGMA_Z, UX
from boxstrip.results.places import Places
from boxstrip.section.outline import Outline
from boxstrip.section.panels import Panel, panels

NOISE = 1e-5  # of a related quantity: the least scale of one that is zero but for rounding
POLE = 2e-3  # a ratio is not given where its divisor is less than this share of the largest stress


def probe_panels(outline: Outline, walls: Array) -> dict[int, Panel]:
    """The flange panel of each probe that lies on one."""
    owner = {wall: panel for panel in panels(outline) for wall in panel.walls}
    return {i: owner[wall] for i, wall in enumerate(walls.tolist()) if wall in owner}


def panel_places(wanted: Sequence[Panel], z: Array, gauge: Array) -> tuple[Places, Array]:
    """The places that these panels need, each at its own z, and their slots: 2 i for panel i's mean,
    2 i + 1 for its webs."""
    rows = [(wall, MEAN, 2 * i) for i, panel in enumerate(wanted) for wall in panel.walls]
    rows += [(wall, s, 2 * i + 1) for i, panel in enumerate(wanted) for wall, s in panel.webs]
    wall, s, slot = np.array(rows, float).reshape(-1, 3).T.copy()
    slot = slot.astype(int)
    return Places(wall.astype(int), s, z[..., slot // 2], gauge[..., slot // 2]), slot


def panel_means(stresses: Array, places: Places, slot: Array, widths: Array) -> tuple[Array, Array]:
    """Each panel's mean stress, and the mean at its webs. `stresses` and `widths` may have leading axes."""
    weights = np.where(places.s == MEAN, widths[..., places.wall], 1.0)
    order = slot.argsort(kind="stable")
    starts = np.flatnonzero(np.diff(slot[order], prepend=-1))
    totals = np.add.reduceat((weights * stresses)[..., order], starts, axis=-1)
    means = totals / np.add.reduceat(weights[..., order], starts, axis=-1)
    return means[..., ::2], means[..., 1::2]


def stress_level(scan: Array, outline: Outline, length: Any) -> Array:
    """The largest sigma_z of (..., points, 5); in a girder that only moves, a trace above rounding."""
    stress = abs(scan[..., SIGMA_Z]).max(axis=-1)
    motion = abs(scan[..., UX:]).max(axis=(-2, -1))
    return np.maximum(stress, NOISE * outline.plates.E.max(axis=-1) * motion / length)


def ratio(stress: Array, divisor: Array, level: Any) -> Array:
    """stress / divisor; NaN at a pole, where the divisor all but vanishes beside the stress `level`."""
    return stress / np.where(abs(divisor) > POLE * level, divisor, np.nan)
