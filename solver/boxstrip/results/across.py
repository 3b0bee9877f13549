"""The places across a section at which its peaks are looked for."""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.structure import Structure
from boxstrip.section.mesh import Mesh

FIRST = 13  # places on a whole wall, in the first search
CLOSER = np.linspace(0, 1, 101)  # and then
CLOSER_IN_A_STRIP = 17


class Across(NamedTuple):
    """Places wall by wall, each wall's from s = 0 to s = 1."""

    wall: Array
    s: Array

    @property
    def ends(self) -> Array:
        """(2, walls): the index of each wall's first place, and of its last."""
        return np.array([np.flatnonzero(self.s == 0), np.flatnonzero(self.s == 1)])


def across(structure: Structure, *, closely: bool = False) -> Across:
    """A few places on each strip, which crowd toward its edges; or, `closely`, many."""
    return _across(len(structure.geometry.outline.ends), structure.resolution.mesh, closely)


def crowded(count: int) -> Array:
    """Chebyshev's places from 0 to 1."""
    return (1 - np.cos(np.linspace(0, np.pi, count))) / 2


@lru_cache(maxsize=16)
def _across(walls: int, mesh: Mesh | None, closely: bool) -> Across:
    if mesh is None:
        by_wall = [CLOSER if closely else crowded(FIRST)] * walls
    else:
        by_wall = [_on_a_wall(*strips, closely) for strips in zip(mesh.cuts, mesh.orders, strict=True)]
    return Across(np.repeat(np.arange(walls), [len(s) for s in by_wall]), np.concatenate(by_wall))


def _on_a_wall(cuts: tuple[float, ...], orders: tuple[int, ...], closely: bool) -> Array:
    found = [CLOSER if closely else CLOSER[[0, -1]]]
    if closely and not cuts:
        return found[0]
    for (start, end), order in zip(pairwise((0.0, *cuts, 1.0)), orders, strict=True):
        count = CLOSER_IN_A_STRIP if closely else order // 2 * 2 + 1  # odd, so that one is in the middle
        found.append(start + (end - start) * crowded(count)[:-1])
    return np.unique(np.concatenate(found))
