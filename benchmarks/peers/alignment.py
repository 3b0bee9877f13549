"""The girder's line in plan: straights, arcs and clothoids."""

import numpy as np

from .case import Array, Case

GAUSS_PLACES, GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(6)


def heading(case: Case, z: Array) -> Array:
    """The angle through which the girder has turned toward +x at each z."""
    angle = np.zeros(z.shape)
    for curve in case.curves:
        start, end = case.extent(curve)
        first = 1 / curve["radius"]
        last = 1 / curve.get("radius_to", curve["radius"])
        run = np.clip(z, start, end) - start
        angle += first * run + (last - first) * run**2 / (2 * (end - start))
    return angle


def section_axes(case: Case, z: Array) -> Array:
    """Each section's x, y and z as the columns of a matrix, in fixed axes: (sections, 3, 3)."""
    angle = heading(case, z)
    axes = np.zeros((len(z), 3, 3))
    axes[:, 0, 0] = axes[:, 2, 2] = np.cos(angle)
    axes[:, 0, 2] = np.sin(angle)
    axes[:, 2, 0] = -np.sin(angle)
    axes[:, 1, 1] = 1.0
    return axes


def section_origins(case: Case, z: Array) -> Array:
    """Each section's point x = y = 0 in fixed axes, (sections, 3). `z` ascends from 0."""
    origins = np.zeros((len(z), 3))
    if not case.curves:
        origins[:, 2] = z
        return origins
    half = np.diff(z) / 2
    angle = heading(case, z[:-1, None] + np.outer(half, 1 + GAUSS_PLACES))
    origins[1:, 0] = np.cumsum(half * (np.sin(angle) @ GAUSS_WEIGHTS))
    origins[1:, 2] = np.cumsum(half * (np.cos(angle) @ GAUSS_WEIGHTS))
    return origins
