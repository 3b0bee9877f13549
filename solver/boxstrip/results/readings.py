"""What a solve and a sweep both report: probes, effective widths and the peak deflection."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.model.case import Case
from boxstrip.model.loads import Load
from boxstrip.results.fields import MEAN, REVERSED, SIGMA_Z, UX, UY, Solution
from boxstrip.results.singular import Singularities
from boxstrip.section.outline import Outline
from boxstrip.section.panels import Panel, panels
from boxstrip_kernels.strips import YOUNG

DIVISIONS = 8  # of each span, in the search for the peak deflection
MOST_BAYS = 64  # more are too short to distort
NOISE = 1e-5  # of a related quantity: the least scale of one that is zero but for rounding
POLE = 2e-3  # a ratio is not given where its divisor is less than this share of the largest stress


class Places(NamedTuple):
    wall: Array
    s: Array  # in the wall's own direction
    z: Array
    gauge: Array

    @classmethod
    def grid(cls, wall: Array, s: Array, z: Array) -> "Places":
        """Every z at each (wall, s), with z running fastest."""
        return cls(wall.repeat(len(z)), s.repeat(len(z)), np.tile(z, len(s)), np.zeros(len(s) * len(z)))


def probe_places(case: Case) -> tuple[Places, Array]:
    """The probes' places, and the signs (probes, QUANTITIES) for the way in which each names its wall."""
    rows = [(*case.section.wall(p.wall), p.s, case.z_of(p.z), p.gauge) for p in case.probes]
    wall, against, s, z, gauge = np.array(rows, float).reshape(-1, 5).T.copy()
    return Places(wall.astype(int), abs(against - s), z, gauge), np.where(against[:, None], REVERSED, 1.0)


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
    total, weight = (np.add.reduceat(a[..., order], starts, axis=-1) for a in (weights * stresses, weights))
    means = total / weight
    return means[..., ::2], means[..., 1::2]


def stress_level(scan: Array, outline: Outline, length: Any) -> Array:
    """The largest sigma_z of (..., points, 5); in a girder that only moves, a trace above rounding."""
    stress, motion = abs(scan[..., SIGMA_Z]).max(axis=-1), abs(scan[..., UX:]).max(axis=(-2, -1))
    return np.maximum(stress, NOISE * outline.plates[..., YOUNG].max(axis=-1) * motion / length)


def ratio(stress: Array, divisor: Array, level: Any) -> Array:
    """stress / divisor; NaN at a pole, where the divisor all but vanishes beside the stress `level`."""
    return stress / np.where(abs(divisor) > POLE * level, divisor, np.nan)


def node_places(outline: Outline) -> tuple[Array, Array]:
    """A wall and an s for each node."""
    wall, s = np.array([walls[0] for walls in outline.walls_at]).T
    return wall, s.astype(float)


def first_largest(values: Array) -> Array:
    """The first index on the last axis that ties for the largest value, so rounding never picks the side."""
    most = values.max(axis=-1, keepdims=True)
    return (values >= most - 1e-10 * abs(most)).argmax(axis=-1)


def scan_sections(case: Case, loads: Iterable[Load]) -> list[Any]:
    """Where the peak deflection is looked for. The case's numbers may be columns.

    Each span is divided equally, and an arm beyond the last support half as finely. Then come the middle of
    each load, the diaphragms, and the middle of each bay between them; of a cantilever, only its last bay.
    """
    held = [case.z_of(item.z) for _, item in case.restraints()]
    ends = np.sort(np.broadcast_arrays(0.0, case.length, *held), axis=0)
    counts = [DIVISIONS // 2, *[DIVISIONS] * (len(held) - 1), DIVISIONS // 2]
    spans = zip(pairwise(ends), counts, strict=False)
    found = [start + (end - start) * (k / count) for (start, end), count in spans for k in range(count)]
    braced = np.sort(np.broadcast_arrays(ends[0], *held, *(z for z, _ in case.diaphragm_places())), axis=0)
    bays = list((braced[1:] + braced[:-1]) / 2)
    if len(bays) <= MOST_BAYS:
        found += bays[-1:] if len(held) == 1 and not np.any(held[0]) else [*bays, *braced]
    return [*found, case.length, *(sum(case.extent(load)) / 2 for load in loads)]


def peak_deflection(
    solution: Solution, singular: Singularities, z: Array, uy: Array
) -> tuple[float, int, float]:
    """The uy of greatest magnitude, its node and its z, from uy (sections, nodes) at the `scan_sections`.
    A node is passed over near its own point load."""
    first = np.unique((z / solution.stations.length).round(9), return_index=True)[1]
    z, uy = z[first], uy[first]
    clear = np.ones(uy.shape, bool)
    for place, nodes in singular.motion:
        clear[np.ix_(abs(z - place) < singular.clearance, nodes)] = False
    at, node = divmod(int(first_largest((abs(uy) * clear).ravel())), uy.shape[1])
    peak = float(uy[at, node]), node, float(z[at])
    if not (0 < at < len(z) - 1 and clear[at - 1 : at + 2, node].all()):
        return peak
    # Look once more, where the parabola through the three turns.
    (a, b), (f, g) = z[[at - 1, at + 1]] - z[at], uy[[at - 1, at + 1], node] - peak[0]
    turn = peak[2] + (
        min(max((f * b * b - g * a * a) / (2 * (f * b - g * a)), a), b) if f * b != g * a else 0
    )
    if abs(turn - peak[2]) < 1e-6 * (b - a):
        return peak
    wall, end = solution.stations.outline.walls_at[node][0]
    shapes, point = solution.structure.sections[0].layout.shapes.ends, np.array([[wall, end, 0]])
    value = solution.read_sections(np.array([turn]), np.zeros(1), shapes, point, 5)[0, UY]
    return (float(value), node, float(turn)) if abs(value) > abs(peak[0]) else peak
