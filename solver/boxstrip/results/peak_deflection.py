"""The greatest deflection of any node, which a solve and a sweep both report."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.response import UY, UZ
from boxstrip.model.case import Case
from boxstrip.model.loads import Load
from boxstrip.results.fields import Solution
from boxstrip.results.singular import Singularities
from boxstrip.section.points import SectionPoints
from boxstrip_kernels.peak import TIE, greatest_in_rows

DIVISIONS = 8  # of each span
MOST_BAYS = 64  # more are too short to distort


class PeakDeflection(NamedTuple):
    """The uy of greatest magnitude, and where it is."""

    value: float
    node: int
    z: float


def first_largest(values: Array) -> Array:
    """The first index on the last axis that ties for the largest value, so rounding never picks the side."""
    most = values.max(axis=-1, keepdims=True)
    return (values >= most - TIE * abs(most)).argmax(axis=-1)


def scan_sections(case: Case, loads: Iterable[Load]) -> list[Any]:
    """Where the peak deflection is looked for. The case's numbers may be columns.

    Each span is divided equally, and an arm beyond the last support half as finely. Then come the middle of
    each load, the diaphragms, and the middle of each bay between them; of a cantilever, only its last bay.
    """
    held = [case.z_of(item.z) for _, item in case.restraints()]
    ends = np.sort(np.broadcast_arrays(0.0, case.length, *held), axis=0)
    counts = [DIVISIONS // 2, *[DIVISIONS] * (len(held) - 1), DIVISIONS // 2]
    found = []
    for (start, end), count in zip(pairwise(ends), counts, strict=False):
        found += [start + (end - start) * (k / count) for k in range(count)]

    braced = np.sort(np.broadcast_arrays(ends[0], *held, *case.braced_places()), axis=0)
    bays = list((braced[1:] + braced[:-1]) / 2)
    if len(bays) <= MOST_BAYS:
        is_cantilever = len(held) == 1 and not np.any(held[0])
        found += bays[-1:] if is_cantilever else [*bays, *braced]
    return [*found, case.length, *(sum(case.extent(load)) / 2 for load in loads)]


def peak_deflection(solution: Solution, singular: Singularities, z: Array, uy: Array) -> PeakDeflection:
    """From uy (sections, nodes) at the `scan_sections`. A node is passed over near its own point load."""
    rows = z[None].copy(), np.array([uy]), singular.clear_nodes(z)[None], np.full(1, solution.geometry.length)
    at, node, turn = (found.item() for found in greatest_in_rows(*rows))
    peak = PeakDeflection(float(uy[at, node]), node, float(z[at]))
    if turn == peak.z:
        return peak

    # Look once more, where the parabola through three sections turns.
    wall, end = solution.geometry.outline.walls_at[node][0]
    point = SectionPoints(np.array([float(end)]), np.array([[wall, 0, 0]]))
    value = solution.response.read(point, np.array([turn]), np.zeros(1), UZ + 1)[0, UY]
    return PeakDeflection(float(value), node, turn) if abs(value) > abs(peak.value) else peak
