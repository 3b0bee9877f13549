"""The six rigid motions of a section. The work of generalized forces on them is their resultant."""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.geometry import Geometry
from boxstrip.section.strips import Strips

NAMES = ("slide along x", "slide along y", "slide along z", "turn about x", "turn about y", "twist about z")
SLIDE_X, SLIDE_Y, AXIAL, TURN_X, TURN_Y, TWIST = range(6)
IN_PLANE = [SLIDE_X, SLIDE_Y, TWIST]


def section_motions(strips: Strips, origin: Array) -> Array:
    """(6, U V): unit motions in the order of NAMES, turning about `origin`."""
    one, x, y = strips.plane(origin)
    motions = np.zeros((6, strips.m + strips.n))
    motions[AXIAL, : strips.m] = one
    motions[TURN_X, : strips.m] = y
    motions[TURN_Y, : strips.m] = -x
    motions[IN_PLANE, strips.m :] = strips.rigid(origin)
    return motions


def lever_arms(geometry: Geometry) -> Array:
    """About how far each unit motion moves the girder at most."""
    size = geometry.outline.size
    reach = max(geometry.length, size)
    return np.array([1, 1, 1, reach, reach, size])


def in_plane_motions(geometry: Geometry, strips: Strips, z: float) -> Array:
    """(3, V): the motions of the section at z that are in its own plane, each of about unit size."""
    if geometry.haunches:
        strips = Strips(geometry.outline_at(z), strips.theory, True, strips.mesh, own_beta=True)
    return strips.rigid(geometry.origin) / lever_arms(geometry)[IN_PLANE, None]
