"""The coordinates of a section that moves as a whole. An outline's numbers may have a leading axis of rows,
and so may the `origin`."""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.section.coordinates import Layout
from boxstrip.section.outline import Outline
from boxstrip_kernels import strips as k

_BETA_VALUES = slice(0, 3, 2)  # beta's terms start with its value and its slope at one end, then at the other


def plane_warpings(outline: Outline, plan: Layout, origin: Array) -> Array:
    """(..., 3, m): the U of the warping 1, x and y about `origin`."""
    *rows, nodes, _ = outline.xy.shape
    U = np.zeros((*rows, 3, plan.m))
    U[..., 0, :nodes] = 1
    U[..., 1:, :nodes] = (outline.xy - origin[..., None, :]).swapaxes(-1, -2)
    if plan.lines:  # beta = du / dn: the normal's x, or its y
        end_values = plan.terms[:, k.BETA, _BETA_VALUES]
        signs = np.where(end_values[..., k.KIND] == k.ONE, 1.0, -1.0)
        U[..., 1:, end_values[..., k.DOF]] = outline.normals.swapaxes(-1, -2)[..., None] * signs
    return U


def rigid_motions(outline: Outline, plan: Layout, origin: Array) -> Array:
    """(..., 3, n): the nodes' own motions, and no bubbles, in a unit ux, uy and turn about `origin`."""
    *rows, nodes, _ = outline.xy.shape
    arms = outline.xy - origin[..., None, :]
    ux, uy, theta = (slice(first, 3 * nodes, 3) for first in range(3))
    V = np.zeros((*rows, 3, plan.n))
    V[..., 0, ux] = 1
    V[..., 1, uy] = 1
    V[..., 2, ux] = -arms[..., 1]
    V[..., 2, uy] = arms[..., 0]
    V[..., 2, theta] = 1
    return V
