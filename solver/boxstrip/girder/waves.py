"""How short a buckle can be, so that the elements are fine enough to show it before it is looked for.

A wave of number k bends a plate by D k^4, and a compression N gives back N k^2. So no wave shorter than
k = sqrt(N / D) takes part in a buckle. That is twice the number of a long plate's own. A ribbed plate is
isotropic once each direction is scaled by the fourth root of its D.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.section.coordinates import folds
from boxstrip.section.outline import Outline

# The least buckling coefficients of a long, simply supported plate: compressed across, along, and in shear.
# The last two are for one that has no stiffness in torsion, as ribs nearly make it.
LEAST_COEFFICIENTS = np.array([1.0, 2.0, 3.3])
OUTSTAND = 2.4  # times its width: that of a plate that is held at both edges, and buckles as soon
NEARLY = 0.8  # of that buckling stress: from here on a wall may buckle between its folds
WITH_ITS_FOLDS = 1 / 3  # of the wave number: below that stress, a buckle must move a fold, and so is long


class Plating(NamedTuple):
    """The walls at Gauss's points. Each place across has its `wall` and its `share` of that; a boom has none.
    `length` (elements, count) is each section's along z. The rest are (sections, places): the wall's `width`,
    its E t with its ribs, and its rigidities across and along."""

    wall: Array
    share: Array
    length: Array
    width: Array
    stretching: Array
    D_s: Array
    D_z: Array


def compression(forces: Array) -> Array:
    """The greatest principal compression of (N_s, N_z, N_sz); zero if there is none."""
    N_s, N_z, N_sz = forces
    return np.asarray((np.hypot((N_s - N_z) / 2, N_sz) - (N_s + N_z) / 2).clip(0))


class Waves:
    """Under membrane forces (N_s, N_z, N_sz) that are `constant` plus a factor times `growing`."""

    def __init__(self, outline: Outline, plating: Plating, constant: Array, growing: Array) -> None:
        self._plating, self._constant, self._growing = plating, constant, growing
        self._in_wall = (plating.wall == np.arange(len(outline.ends))[:, None]) * plating.share
        root_s, root_z = plating.D_s**0.25, plating.D_z**0.25
        self._roots = root_s, root_z
        self._isotropic = (plating.share > 0) / np.array([root_s**2, root_z**2, root_s * root_z])

        at_fold = np.array(folds(outline))[outline.end_nodes].sum(axis=1)
        is_free = np.array([len(walls) == 1 for walls in outline.walls_at])[outline.end_nodes].any(axis=1)
        times = np.where(at_fold == 2, 1.0, np.where(is_free & (at_fold == 1), OUTSTAND, 0.0))[plating.wall]
        between_folds = np.where(times > 0, times * plating.width, OUTSTAND * outline.size)
        self._critical = LEAST_COEFFICIENTS[:, None, None] * (np.pi * root_s / between_folds) ** 2

    @cached_property
    def strain(self) -> float:
        """The greatest that the growing forces give, as a mean across a wall."""
        strains = abs(self._growing).max(axis=0) / self._plating.stretching
        return float((strains @ self._in_wall.T).max())

    @property
    def first_factor(self) -> float:
        """No wall buckles between its folds much below this, but for the constant forces."""
        return float(1 / max(self._usage(self._growing).max(), 1e-300))

    def phases(self, factor: float) -> tuple[Array, Array]:
        """The radians that the shortest wave makes across each wall, and along each element."""
        forces, plating = self._constant + factor * self._growing, self._plating
        number = np.sqrt(compression(forces * self._isotropic))
        is_near = (self._usage(forces) >= NEARLY) @ self._in_wall.T > 0
        number *= np.where(is_near[:, plating.wall], 1.0, WITH_ITS_FOLDS)

        across = ((number / self._roots[0] * plating.width) @ self._in_wall.T).max(axis=0)
        along = (number / self._roots[1]).max(axis=1).reshape(plating.length.shape)
        return across, (along * plating.length).sum(axis=1)

    def _usage(self, forces: Array) -> Array:
        """Each point's stress, as a share of that which would buckle its wall if it acted all over it."""
        N_s, N_z, N_sz = forces * self._isotropic
        return np.asarray((np.array([-N_s, -N_z, abs(N_sz)]).clip(0) / self._critical).sum(axis=0))
