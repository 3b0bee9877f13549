"""The highest shapes of each strip, which its coarser twin lacks. They show where the error comes from."""

from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.section.strips import Strips
from boxstrip_kernels import strips as k


class Highest(NamedTuple):
    """(strips, 5, 2) twice: where in a state the two highest shapes of five strains stand, and the stiffness
    of each. The strains are du/ds, du/dz, dv/ds, the curvature across and the curvature along z.
    A shape that the strip does not have has no stiffness."""

    place: Array
    stiffness: Array


def highest_shapes(strips: Strips) -> Highest:
    """Of a section in the shell theory. The shapes are nearly orthogonal, so their energies add up."""
    plan, m, n = strips.layout, strips.m, strips.n
    strains = [(k.U, strips.B, 0), (k.U, strips.A, m + n), (k.V, strips.S, m), (k.W, strips.S, m)]
    strains.append((k.BETA, strips.A, m + n))
    strip = np.arange(len(plan.ends))[:, None]
    place, stiffness = [], []
    for field, matrix, start in strains:
        term = plan.counts[:, [field]] - [2, 1]
        dof = plan.terms[strip, field, term, k.DOF]
        bubbles = np.array(plan.orders)[:, None] - (1 if field in (k.U, k.V) else 3)
        place.append(start + dof)
        stiffness.append(matrix.diagonal()[dof] * (bubbles >= [2, 1]))
    return Highest(np.stack(place, axis=1), np.stack(stiffness, axis=1))
