"""The stress along z that a section carries before it buckles. Tension is positive."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.polynomial.legendre import legvander

from boxstrip.arrays import Array
from boxstrip.section.beam_theory import centroid, plane_strain
from boxstrip.section.outline import Outline

SAMPLES = np.linspace(0, 1, 129)  # where a wall is searched for its greatest compression


@dataclass(frozen=True, eq=False)
class InitialStress:
    """`plates`, `ribs` and `tilt` are (walls, degree + 1): Legendre series in 2 s - 1 across each wall."""

    outline: Outline
    plates: Array  # at the mid-surface
    ribs: Array  # at the ribs' centroid
    tilt: Array  # how fast the ribs' stress rises along the wall's normal
    booms: Array  # (nodes,)

    @classmethod
    def plane(cls, outline: Outline, strain: Array) -> Self:
        """The stress of the strain `strain` . (1, x, y), about the centroid."""
        E, offset = outline.plates.E, outline.plates.rib_offset
        nodes = strain[0] + (outline.xy - centroid(outline)) @ strain[1:]
        plates = E[:, None] * nodes[np.array(outline.ends)] @ [[0.5, -0.5], [0.5, 0.5]]
        tilt = np.outer(E * (outline.normals @ strain[1:]), [1, 0])
        return cls(outline, plates, plates + offset[:, None] * tilt, tilt, outline.E * nodes)

    @classmethod
    def uniform(cls, outline: Outline) -> Self:
        """Equal shortening everywhere, with a stress of -1 in the stiffest material."""
        stiffest = max(outline.plates.E.max(), outline.E * outline.booms.any())
        return cls.plane(outline, np.array([-1 / stiffest, 0, 0]))

    @classmethod
    def beam(cls, outline: Outline, N: float, Mx: float, My: float) -> Self:
        """Beam theory's stress, with the signs of `SectionForces`."""
        cold = np.zeros(len(outline.ends) + len(outline.xy))
        return cls.plane(
            outline, plane_strain(outline, centroid(outline), np.array([N, -My, Mx]), cold, True)
        )

    @property
    def degree(self) -> int:
        return self.plates.shape[1] - 1

    def at(self, s: Array) -> Array:
        """(3, walls, places): `plates`, `ribs` and `tilt`."""
        return np.array([self.plates, self.ribs, self.tilt]) @ legvander(2 * s - 1, self.degree).T

    def moments(self, s: Array) -> Array:
        """(3, walls, places): the integrals of sigma, sigma n and sigma n^2 per unit width, with n along the
        normal. A plate's own stress acts in its mid-surface."""
        plates = self.outline.plates
        t, area = plates.t[:, None], plates.rib_area[:, None]
        e, inertia = plates.rib_offset[:, None], plates.rib_inertia[:, None]
        plate, rib, tilt = self.at(s)
        first = area * e * rib + inertia * tilt
        return np.array([t * plate + area * rib, first, e * first + inertia * (rib + e * tilt)])

    @cached_property
    def compression(self) -> Array:
        """(walls, SAMPLES): the compression of the plate or of its ribs, whichever is greater."""
        plate, rib, _ = self.at(SAMPLES)
        return -np.minimum(plate, np.where(self.outline.plates.rib_area[:, None] > 0, rib, np.inf))

    @cached_property
    def peak(self) -> float:
        """The greatest compressive stress, as a positive number; 0 if there is none beyond rounding."""
        peak = max(self.compression.max(), -self.booms[self.outline.booms > 0].min(initial=0))
        scale = max(abs(self.plates).max(), abs(self.tilt * self.outline.plates.t[:, None]).max())
        return float(peak) if peak > 1e-9 * scale else 0.0
